"""Telling whoever trains a pipeline what it has learnt, and what seems to be wrong with it."""

import re
import warnings
from pathlib import Path

from spacy.lang.en.stop_words import STOP_WORDS
from spacy.language import Language

from ..corpora import Sentence
from ..errors import CountingWarning, HMMTagError
from ..evaluation.raw_text import score_raw
from ..pipeline.counting_tokenizer import NO_SPACING, CountingTokenizer
from ..pipeline.tagger import find_tagger
from ..tagger import chunker
from .learners import text_learners
from .whole_treebank import NAMES

MOST_MISSED = 0.01  # of the corpus's words, that a tokenizer may miss without a notice
ENOUGH_WORDS = 200  # to judge a language by
LEAST_STOP_WORDS = 0.15  # English has three times this share
_UD_NAME = re.compile(r"([a-z]{2,3})_\w+-ud-")


def describe_learnt(nlp: Language) -> str:
    tokenizer, learnt = nlp.tokenizer, []
    if isinstance(tokenizer, CountingTokenizer) and tokenizer.knows_spacing:
        learnt.append("tokens")
    if multiwords := find_tagger(nlp).counts.tallies.get("multiwords"):
        learnt.append(f"{multiwords.rows.counts.sum():,} multiword tokens")
    if "sentences" in text_learners(nlp):
        learnt.append("sentence ends")
    attrs = {attr for _, pipe in nlp.pipeline for attr in getattr(pipe, "attrs", ())}
    learnt += [name for attr, name in NAMES.items() if attr in attrs]
    learnt += ["noun chunks"] * (chunker.TALLY in find_tagger(nlp).counts.tallies)
    lacking = [name for attr, name in NAMES.items() if attr not in attrs]
    return f"Learnt {', '.join(learnt)}." + (f" No {' or '.join(lacking)}." if lacking else "")


def check_tokenizer(nlp: Language, sample: list[Sentence]) -> None:
    if isinstance(nlp.tokenizer, CountingTokenizer):
        if not nlp.tokenizer.knows_spacing:
            _notice(NO_SPACING)
        return
    if all(all(sentence.spaces or ()) and not sentence.multiwords for sentence in sample):
        return  # the corpus does not show its raw text
    split = [Sentence([token.text for token in nlp.tokenizer(each.text)]) for each in sample]
    try:
        missed = 1 - score_raw(sample, split)["words"].recall
    except HMMTagError:  # the tokenizer changes the text
        return
    if missed > MOST_MISSED:
        _notice(
            f"The tokenizer disagrees with the corpus on {missed:.1%} of its first words, so raw "
            "text will be tagged worse. With --attrs all, the model learns the corpus's tokens."
        )


def check_english(files: list[Path], sample: list[Sentence]) -> None:
    """For a pipeline that is English only because nobody named a language."""
    named = {match[1] for file in files if (match := _UD_NAME.match(file.name))} - {"en"}
    words = [word.lower() for sentence in sample for word in sentence.words if word.isalpha()]
    n_english = sum(word in STOP_WORDS for word in words)
    if named:
        _notice(f"The pipeline is English, but a file's name says {min(named)}. Give --lang.")
    elif len(words) >= ENOUGH_WORDS and n_english < LEAST_STOP_WORDS * len(words):
        _notice("The pipeline is English, but the corpus's words do not seem to be. Give --lang.")


def _notice(message: str) -> None:
    warnings.warn(message, CountingWarning, stacklevel=1)
