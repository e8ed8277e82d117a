"""The scores that `nlp.evaluate` and `spacy train` report."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from spacy.scorer import Scorer
from spacy.training import Example

from ..store.arrays import Bools, Ints


class _Comparison(NamedTuple):
    """An example's gold tokens."""

    words: list[str]
    labelled: Bools
    right: Bools
    sentences: Ints
    is_plain: bool  # the prediction has the same tokens, none of them whitespace, and labels all


def score(
    examples: Iterable[Example], *, attrs: Sequence[str], knows: Callable[[str], bool], **_: Any
) -> dict[str, Any]:
    """spaCy's accuracy for each attribute, and the first one's on unknown words and sentences."""
    examples = list(examples)
    scores: dict[str, Any] = {}
    compared = {attr: [_compare(example, attr) for example in examples] for attr in attrs}
    for attr, comparisons in compared.items():
        if all(each.is_plain for each in comparisons):  # spaCy's figure, many times sooner
            labelled = sum(each.labelled.sum(dtype=np.int64) for each in comparisons)
            right = sum(each.right[each.labelled].sum(dtype=np.int64) for each in comparisons)
            scores[f"{attr}_acc"] = float(right / labelled) if labelled else None
        else:
            scores |= Scorer.score_token_attr(examples, attr, getter=key_of)
    if "morph" in attrs:
        scores |= Scorer.score_token_attr_per_feat(examples, "morph", getter=key_of)
    unknown_words, sentences = list[bool](), []
    knows = cache(knows)
    for words, labelled, right, numbers, _plain in compared[attrs[0]]:
        is_unknown = [not knows(word) for word in compress(words, labelled)]
        unknown_words += compress(right[labelled], is_unknown)
        wrong = np.bincount(numbers, labelled & ~right)
        sentences += list(wrong[np.bincount(numbers, labelled) > 0] == 0)
    scores["oov_acc"] = float(np.mean(unknown_words)) if unknown_words else None
    scores["sentence_acc"] = float(np.mean(sentences)) if sentences else None
    return scores


def create_scorer() -> Callable[..., dict[str, Any]]:
    return score


def key_of(token: Any, attr: str) -> Any:
    return token.morph.key if attr == "morph" else getattr(token, attr)


def _compare(example: Example, attr: str) -> _Comparison:
    columns: Any = ["ORTH", attr.upper(), "SENT_START", "IS_SPACE"]
    orths, gold, starts, is_space = example.reference.to_array(columns).T
    predicted_orths, predicted = example.predicted.to_array(columns).T[:2]
    if same_tokens := np.array_equal(orths, predicted_orths):
        right = gold == predicted
    else:  # a token that the tokenizer did not find is wrong
        right = np.zeros(len(gold), bool)
        to_predicted, to_gold = example.alignment.y2x, example.alignment.x2y
        for i in np.flatnonzero(to_predicted.lengths == 1).tolist():
            (j,) = to_predicted[i]
            right[i] = to_gold.lengths[j] == 1 and gold[i] == predicted[j]
    words = [example.reference.vocab.strings[orth] for orth in orths.tolist()]
    labelled = (gold != 0) & (is_space == 0)
    is_plain = same_tokens and predicted.all() and not is_space.any()
    return _Comparison(words, labelled, right, (starts == 1).cumsum(dtype=np.int64), bool(is_plain))
