"""Giving a dictionary to every component of a pipeline that reads one."""

import warnings
from collections.abc import Sequence
from functools import cache

from spacy.language import Language

from ..dictionary.saved import Dictionary
from ..pipeline.counting_pipe import language_of
from ..pipeline.counting_tokenizer import CountingTokenizer
from ..pipeline.dictionary_sources import GivenDictionary, credit, package_of
from ..pipeline.learner import Learner
from ..pipeline.lemmatizer import find_lemmatizer
from ..pipeline.tagger import find_tagger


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
