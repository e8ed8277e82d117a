"""Comparing predicted tags with gold sentences."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache

import numpy as np

from ..corpora import Sentence
from ..corpora.tagsets import Merge, TagSet
from ..errors import HMMTagError
from .scores import Occurrence, Outcome, Scores

Known = Callable[[str], bool]


def score(
    gold: Iterable[Sentence],
    predicted: Iterable[Sequence[str]],
    *,
    attr: str = "tag",
    known: Known | None = None,
    tagset: TagSet | None = None,
) -> Scores:
    """Score one sequence of predicted tags for each gold sentence.

    `known` says whether the tagger saw a word in training. `tagset` relabels both sides before
    they are compared. Tokens without a gold tag are left out.
    """

    @cache
    def judge(word: str, gold_tag: str, tag: str) -> tuple[Outcome, Merge | None]:
        merge = None
        if attr == "morph":
            tag = _sort_features(tag)
            if gold_tag:  # without one, the token stays unscored
                gold_tag = _sort_features(gold_tag)
        if tagset:
            gold_tag, merge = tagset.label(word, gold_tag)
            tag, _ = tagset.label(word, tag)
        return Outcome(word, gold_tag, tag, bool(known(word)) if known else None), merge

    outcomes: Counter[Outcome] = Counter()
    merged: Counter[Merge] = Counter()
    first_seen: dict[Outcome, Occurrence] = {}
    by_sentence = []
    unscored = 0
    for sentence, tags in zip(gold, predicted, strict=True):
        words = sentence.words
        gold_tags = sentence.column(attr) or [""] * len(words)
        tokens = errors = 0
        for i, token in enumerate(zip(words, gold_tags, tags, strict=True)):
            outcome, merge = judge(*token)
            if not outcome.gold:
                unscored += 1
                continue
            tokens += 1
            outcomes[outcome] += 1
            if merge:
                merged[merge] += 1
            if outcome.gold != outcome.predicted:
                errors += 1
                first_seen.setdefault(outcome, Occurrence(words, i))
        if tokens:
            by_sentence.append((tokens, errors))
    if not by_sentence:
        raise HMMTagError(f"No token has a gold {attr} to score against. Give a tagged corpus.")
    sentence_tokens, sentence_errors = np.array(by_sentence, dtype=np.int64).T
    return Scores(outcomes, first_seen, sentence_tokens, sentence_errors, merged, unscored)


def _sort_features(morph: str) -> str:
    """One spelling for a set of features, "_" for the empty set, as in CoNLL-U."""
    return "|".join(sorted(morph.split("|"))) or "_"
