"""The names that configs use. Each also has an entry point, so no user needs an import."""

from collections.abc import Callable
from typing import Any

from spacy.language import Language
from spacy.util import registry

from ..tagger.models.hmm import HMM
from ..tagger.models.papers.morphology import word_list
from . import example_counter, lemmatizer, noun_chunks, one_trip
from .architectures import ARCHITECTURES
from .scorer import create_scorer
from .sentencizer import make_sentencizer as make_sentencizer  # for its entry point
from .tagger import HMMTagger
from .tokenizer import create_tokenizer as create_tokenizer  # for its entry point

for _name, _architecture in ARCHITECTURES.items():
    registry.architectures.register(_name, func=_architecture)
for _module in noun_chunks, example_counter, one_trip:
    registry.callbacks.register(_module.CALLBACK, func=_module.create_callback)
registry.misc.register("spacy_hmmtag.WordList.v1", func=word_list)
registry.scorers.register("spacy_hmmtag.lemma_scorer.v1", func=lemmatizer.create_scorer)
registry.scorers.register("spacy_hmmtag.scorer.v1", func=create_scorer)


@Language.factory(
    "hmm_tagger",
    assigns=["token.tag", "token.pos", "token.morph"],
    default_config={
        "model": {
            "@architectures": "spacy_hmmtag.HMM.v1",
            "transitions": {"@architectures": "spacy_hmmtag.Trigram.v2"},
            "emissions": {"@architectures": "spacy_hmmtag.WordsInContext.v2"},
        },
        "attrs": ["tag"],
        "overwrite": False,
        "scorer": {"@scorers": "spacy_hmmtag.scorer.v1"},
        "decode": "viterbi",
        "confidence": False,
        "style": "ud",
    },
    default_score_weights={"tag_acc": 1.0, "pos_acc": 0.0, "oov_acc": 0.0, "sentence_acc": 0.0},
)
def make_hmm_tagger(
    nlp: Language,
    name: str,
    model: HMM,
    attrs: list[str],
    overwrite: bool,
    scorer: Callable[..., Any] | None,
    decode: str,
    confidence: bool,
    style: str,
) -> HMMTagger:
    settings: Any = {"attrs": attrs, "overwrite": overwrite, "scorer": scorer, "style": style}
    tagger = HMMTagger(nlp.vocab, model, name, decode=decode, confidence=confidence, **settings)
    if "pos" in attrs:
        noun_chunks.offer_chunks(nlp.vocab, tagger.core)
    return tagger.made_by(nlp)


@Language.factory(
    lemmatizer.FACTORY,
    assigns=["token.lemma", "token.morph"],
    default_config={
        "attrs": ["lemma"],
        "overwrite": False,
        "scorer": {"@scorers": "spacy_hmmtag.lemma_scorer.v1"},
        "style": "ud",
        "rules": "v1",
    },
    default_score_weights={"lemma_acc": 1.0},
)
def make_hmm_lemmatizer(
    nlp: Language,
    name: str,
    attrs: list[str],
    overwrite: bool,
    scorer: Callable[..., Any] | None,
    style: str,
    rules: str,
) -> lemmatizer.HMMLemmatizer:
    settings: Any = {"attrs": attrs, "overwrite": overwrite, "scorer": scorer, "style": style}
    return lemmatizer.HMMLemmatizer(nlp.vocab, name, rules=rules, **settings).made_by(nlp)
