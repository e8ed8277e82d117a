"""The names that configs use. Each also has an entry point, so no user needs an import."""

from collections.abc import Callable
from typing import Any

from spacy.language import Language
from spacy.util import registry

from ..models.emissions.charniak import NewTags, RelativeFrequency
from ..models.emissions.conversion import TagConversion
from ..models.emissions.default import WordsInContext
from ..models.emissions.guesser import Guesser
from ..models.emissions.legotag import LegoTag
from ..models.emissions.morphology import Morphology
from ..models.hmm import HMM
from ..models.transitions.charniak import Bigram, NoTransitions
from ..models.transitions.memory import Memory
from ..models.transitions.trigram import Trigram
from ..models.transitions.variable_memory import VariableMemory
from ..word_lists import word_list
from . import one_pass, sentencizer
from .scorer import create_scorer
from .tagger import HMMTagger
from .tokenizer import create_tokenizer

TRANSITIONS = Trigram, NoTransitions, Bigram, VariableMemory, Memory
EMISSIONS = WordsInContext, RelativeFrequency, NewTags, Morphology, TagConversion, LegoTag

for _architecture in (HMM, Guesser, *TRANSITIONS, *EMISSIONS):
    registry.architectures.register(f"spacy_hmmtag.{_architecture.__name__}.v1", func=_architecture)
registry.callbacks.register(one_pass.CALLBACK, func=one_pass.create_callback)
registry.misc.register("spacy_hmmtag.WordList.v1", func=word_list)
registry.scorers.register("spacy_hmmtag.scorer.v1", func=create_scorer)
registry.tokenizers.register("spacy_hmmtag.Tokenizer.v1", func=create_tokenizer)


@Language.factory(
    "hmm_tagger",
    assigns=["token.tag"],
    default_config={
        "model": {
            "@architectures": "spacy_hmmtag.HMM.v1",
            "transitions": {"@architectures": "spacy_hmmtag.Trigram.v1"},
            "emissions": {"@architectures": "spacy_hmmtag.WordsInContext.v1"},
        },
        "attrs": ["tag"],
        "overwrite": False,
        "scorer": {"@scorers": "spacy_hmmtag.scorer.v1"},
        "decode": "viterbi",
        "confidence": False,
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
) -> HMMTagger:
    return HMMTagger(
        nlp.vocab,
        model,
        name,
        attrs=attrs,
        overwrite=overwrite,
        scorer=scorer,
        decode=decode,
        confidence=confidence,
    )


@Language.factory(
    sentencizer.FACTORY,
    assigns=["token.is_sent_start", "doc.sents"],
    default_score_weights={"sents_f": 1.0, "sents_p": 0.0, "sents_r": 0.0},
)
def make_sentencizer(nlp: Language, name: str) -> sentencizer.OpeningSentencizer:
    return sentencizer.OpeningSentencizer(name)
