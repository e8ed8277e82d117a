"""The parts of a pipeline that learn: what each is to count, and giving it what it learns."""

import warnings
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from spacy.language import Language

from ..dictionary.saved import Dictionary
from ..pipeline.component import language_of
from ..pipeline.counting_tokenizer import CountingTokenizer
from ..pipeline.learner import Learner
from ..pipeline.lemmatizer import HMMLemmatizer, find_lemmatizer
from ..pipeline.tagger import HMMTagger, find_tagger
from ..pipeline.word_sources import GivenDictionary, credit, package_of
from ..store.counts import Counts, CountSpec
from ..store.counts.counting import SEGMENTS
from ..tagger.models.statistics import check_label_count

# A learner's *role* is one of these two, or else what it finds in text: "tokens" or "sentences".
TAGGER, LEMMATIZER = "hmm_tagger", "hmm_lemmatizer"


class CountingPlan(NamedTuple):
    specs: dict[str, CountSpec]  # by role, with the tagger's first
    attrs: tuple[str, ...]  # those to read from the corpus
    requires_attrs: bool  # or else it may lack some of them
    has_chunks: bool  # whether to count noun chunks too


def labellers_of(nlp: Language) -> dict[str, Learner]:
    """The tagger, and the lemmatizer if there is one, by role."""
    tagger, lemmatizer = find_tagger(nlp), find_lemmatizer(nlp)
    return {TAGGER: tagger, LEMMATIZER: lemmatizer} if lemmatizer else {TAGGER: tagger}


def text_learners(nlp: Language, more: Iterable[object] = ()) -> dict[str, Learner]:
    """The tokenizer and the sentencizer, if they count, by role. `more` are further components."""
    parts = [nlp.tokenizer, *(pipe for _, pipe in nlp.pipeline), *more]
    return {p.attrs[0]: p for p in parts if isinstance(p, Learner) and p.attrs[0] in SEGMENTS}


def label_specs(
    tagger: HMMTagger, lemmatizer: HMMLemmatizer | None, named: tuple[str, ...]
) -> dict[str, CountSpec]:
    """What each is to count: the attributes that were named, or without any all of its own."""
    specs: dict[str, CountSpec] = {}
    own, history = tagger.count_spec
    if attrs := tuple(attr for attr in named or own if attr in own):
        specs[TAGGER] = attrs, history
    if lemmatizer and (attrs := tuple(a for a in lemmatizer.attrs if a in named or not named)):
        specs[LEMMATIZER] = ("tag", "pos", *attrs), 0
    return specs


def add_counts(nlp: Language, counted: dict[str, Counts], weight: int = 1) -> None:
    """`counted` is by role. A learner gets none if the corpus had nothing that it sets."""
    learners = labellers_of(nlp) | text_learners(nlp)
    for role, new in counted.items():
        if role == TAGGER:
            check_label_count(sum(map(any, new.labels)), new.attrs)
        if any(new.has(a) for a in new.attrs if role == TAGGER or a in learners[role].attrs):
            learners[role].add_counts(new.times(weight))


def add_dictionaries(nlp: Language, given: Sequence[GivenDictionary]) -> None:
    """Add to those that the trained components have, and credit them. A later list outranks."""
    tagger, lemmatizer = find_tagger(nlp), find_lemmatizer(nlp)
    readers = list(labellers_of(nlp).values())
    if isinstance(nlp.tokenizer, CountingTokenizer) and nlp.tokenizer.core.version > 1:
        readers.append(nlp.tokenizer)
    joined = cache(Dictionary.__or__)  # the components mostly have the same one
    for each in given:
        each.check_tags(tagger.counts.values)
        for component in readers:
            component.dictionary = joined(each.dictionary, component.dictionary)
        each.check_tokens(lambda form: len(nlp.make_doc(form)))
        if package_of(each.name):
            new = credit(each.name, language_of(nlp))
            nlp.meta["sources"] = [*(s for s in nlp.meta.get("sources", ()) if s != new), new]
        elif not lemmatizer:
            message = f"The pipeline sets no lemmas, so it uses only the POS of {each.name}."
            warnings.warn(f"{message} To have them, add lemma to --attrs.", stacklevel=1)
