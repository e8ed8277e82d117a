"""What each component of a pipeline counts of a corpus, and giving it those and a dictionary."""

import warnings
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain

from spacy.language import Language

from ..corpora import Sentence
from ..corpora.counting import add_up, count_for_each
from ..dictionary.saved import Dictionary
from ..errors import HMMTagError
from ..pipeline.counting_pipe import language_of
from ..pipeline.counting_tokenizer import CountingTokenizer
from ..pipeline.dictionary_sources import GivenDictionary, credit, package_of
from ..pipeline.learner import Learner
from ..pipeline.lemmatizer import find_lemmatizer
from ..pipeline.tagger import HMMTagger, find_tagger
from ..progress import progress
from ..store.counts import Counts, CountSpec
from ..tagger.models.statistics import check_label_count
from .new_pipeline import LEMMATIZER, add_component, new_pipeline
from .whole_treebank import fit_to_corpus, text_learners


def count_specs(
    nlp: Language, wanted: tuple[str, ...], base: str | None, learns_all: bool
) -> dict[Learner, CountSpec]:
    """What each component is to count. A base that lacks a lemmatizer gets one if it is wanted."""
    tagger, lemmatizer = find_tagger(nlp), find_lemmatizer(nlp)
    attrs, history = tagger.count_spec
    learnt = dict.fromkeys([*attrs, *(lemmatizer.attrs if lemmatizer else ())])
    if not set(wanted) <= {*learnt, "lemma"}:
        raise HMMTagError(f"{base} learnt {','.join(learnt)}. Give --attrs from those, or lemma.")
    if "lemma" in wanted and not lemmatizer:
        lemmatizer = add_component(nlp, LEMMATIZER, {})
    specs: dict[Learner, CountSpec] = {}
    if attrs := tuple(attr for attr in wanted or attrs if attr in attrs):
        specs[tagger] = attrs, history
    if lemmatizer and (own := [attr for attr in lemmatizer.attrs if attr in wanted or not wanted]):
        specs[lemmatizer] = ("tag", "pos", *own), 0
    if lemmatizer and learns_all:  # it gives the features if they are too many for the tagger
        specs[lemmatizer] = ("tag", "pos", "lemma", "morph"), 0
    if not (base and wanted):
        specs |= {learner: learner.count_spec for learner in text_learners(nlp).values()}
    return specs


def add_counts(counted: dict[Learner, Counts], weight: int = 1) -> None:
    """A component gets none if the corpus had nothing that it sets."""
    for learner, new in counted.items():
        is_tagger = isinstance(learner, HMMTagger)
        if is_tagger:
            check_label_count(sum(map(any, new.labels)), new.attrs)
        if any(new.has(attr) for attr in new.attrs if is_tagger or attr in learner.attrs):
            learner.add_counts(new.times(weight))


def train_on_treebanks(
    treebanks: Sequence[Iterable[Sentence]], posts: Sequence[Iterable[Sentence]], lang: str
) -> Language:
    """The pipeline that `train --attrs all` makes of some treebanks, but with POS first.

    Those in `posts` teach sentence ends only if there are no others.
    """
    nlp, _ = new_pipeline(None, lang, ("pos", "tag", "morph", "lemma"), learns_text=True)
    specs = count_specs(nlp, (), None, learns_all=True)
    wanted = list(specs.values())
    parts = [
        count_for_each(
            progress(chain.from_iterable(some), description="Counting"), wanted, nlp.lang
        )
        for some in (treebanks, posts)
        if some
    ]
    counted = dict(zip(specs, add_up(parts, wanted), strict=True))
    sentencizer = text_learners(nlp)["sentences"]
    counted[sentencizer] = parts[0][list(specs).index(sentencizer)]
    add_counts(fit_to_corpus(nlp, counted))
    return nlp


def add_dictionaries(nlp: Language, given: Sequence[GivenDictionary]) -> None:
    """Add to those that the trained components have, and credit them. A later list outranks."""
    tagger, lemmatizer = find_tagger(nlp), find_lemmatizer(nlp)
    readers: list[Learner] = [tagger, *filter(None, [lemmatizer])]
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
