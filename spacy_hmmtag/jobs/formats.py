"""Writing tagged sentences as text, CoNLL-U or JSON Lines."""

import json
from collections.abc import Callable
from typing import NamedTuple

from ..corpora import Sentence
from ..corpora.sentence import FIELDS
from ..tagging.answers import Tagging


class Tagged(NamedTuple):
    sentence: Sentence
    attr: str | None  # the tagger's first attribute, which the fields below are about
    confidences: list[float] | None = None
    n_best: list[Tagging] | None = None


def as_text(tagged: Tagged) -> str:
    sentence = tagged.sentence
    first = sentence.column(tagged.attr) if tagged.attr else None
    columns = [sentence.words, first or sentence.tags or sentence.pos or sentence.morphs or []]
    if tagged.confidences:
        columns.append([f"{confidence:.3f}" for confidence in tagged.confidences])
    return " ".join(map("/".join, zip(*columns, strict=True))) + "\n"


def as_conllu(tagged: Tagged) -> str:
    words, tags, pos, morphs, spaces, _ = tagged.sentence
    blank, spaces = [""] * len(words), [*(spaces or [True] * len(words))]
    text = "".join(word + " " * space for word, space in zip(words, spaces, strict=True))
    lines = [f"# text = {text.rstrip()}"]
    columns = zip(words, pos or blank, tags or blank, morphs or blank, strict=True)
    for i, (word, *labels) in enumerate(columns):
        misc = [f"Confidence={tagged.confidences[i]:.3f}"] if tagged.confidences else []
        misc += [] if spaces[i] else ["SpaceAfter=No"]
        cells = [str(i + 1), word, "", *labels, "", "", "", "|".join(misc)]
        lines.append("\t".join(cell or "_" for cell in cells))
    return "\n".join(lines) + "\n\n"


def as_jsonl(tagged: Tagged) -> str:
    words, tags, pos, morphs, _, _ = tagged.sentence
    field = FIELDS[tagged.attr or "tag"]
    fields = {
        "words": words,
        "tags": tags,
        "pos": pos,
        "morphs": morphs,
        "confidence": [round(each, 4) for each in tagged.confidences or ()],
        "n_best": [{field: each.tags, "score": each.score} for each in tagged.n_best or ()],
    }
    return json.dumps({k: v for k, v in fields.items() if v}, ensure_ascii=False) + "\n"


WRITERS: dict[str, Callable[[Tagged], str]] = {
    "text": as_text,
    "conllu": as_conllu,
    "jsonl": as_jsonl,
}
