"""Writing a batch as text or as JSON Lines, and making its strings fit for a file."""

import json
import re
from collections.abc import Sequence
from typing import Any

from ...corpora.files.decoding import FILE_MARKS
from ...corpora.sentence import FIELDS
from ...text.batch import Batch, in_ud_order
from .offsets import Span

FORMATS = ("text", "conllu", "jsonl", "vertical")

to_json = json.JSONEncoder(ensure_ascii=False).encode
_WHITESPACE = re.compile(r"\s")
_BREAK = re.compile(r"\s{2,}|[\t-\r\x1c-\x1f\x85\u2028\u2029]")  # what CoNLL-U bars from a cell


def as_text(batch: Batch, attr: str) -> str:
    """A sentence a line, as word/TAG, with `_` for any whitespace inside a word or a tag."""
    words, tags = _unspaced(batch.texts()), _unspaced(batch.as_written(attr))
    if batch.confidences:
        tags = list(map("{}/{:.3f}".format, tags, batch.confidences))
    tagged = list(map("/".join, zip(words, tags, strict=True)))
    return "".join([" ".join(tagged[at]) + "\n" for at in batch.sentences()])


def as_jsonl(batch: Batch, attr: str, records: Sequence[str], spans: Sequence[Span]) -> str:
    """A JSON object a line for each sentence, with lists of its words and their labels.

    `records` has, for each input, a JSON object whose keys are added to its sentences.
    """
    confidences = [round(each, 4) for each in batch.confidences or ()]
    labels = {field: batch.as_written(a) for a, field in FIELDS.items() if batch.has(a)}
    lines, words = [], batch.texts()
    for at in batch.sentences():
        fields: dict[str, Any] = {"words": words[at]}
        fields |= {field: values[at] for field, values in labels.items() if any(values[at])}
        if multiwords := batch.multiwords_in(at):
            fields["multiwords"] = [each._asdict() for each in multiwords]
        if spans:
            fields["offsets"] = spans[at]
        if confidences:
            fields["confidence"] = confidences[at]
        if batch.n_best:
            written = in_ud_order if attr == "morph" else str
            fields["n_best"] = [
                {FIELDS[attr]: [written(tag) for tag, _ in tagging], "score": tagging[0][1]}
                for tagging in zip(*batch.n_best[at], strict=True)
            ]
        line = to_json(fields)
        if records:  # merge the two objects, by dropping the braces where they meet
            record = records[batch.input_of(at.start)]
            line = f"{line[:-1]}, {record[1:]}"
        lines.append(line)
    # A reader would drop a bare byte-order mark. JSON has escaped the control characters.
    return "\n".join(lines).replace("\ufeff", "\\ufeff") + "\n"


def as_cells(values: list[str]) -> list[str]:
    """Values as CoNLL-U cells: not empty, and with no whitespace but single inner spaces."""
    values = _readable(values)
    if _has_whitespace(values):
        values = [each if each.isalnum() else _BREAK.sub(" ", each.strip()) for each in values]
    return values if all(values) else [each or "_" for each in values]


def _readable(values: list[str]) -> list[str]:
    """Values without what a text file cannot hold.

    A zero would make it look binary, and becomes U+FFFD, the replacement character. The marks of a
    file's start and end, which a reader would drop, are left out. If that is all, `_` stands in.
    """
    joined = "".join(values)
    if "\0" not in joined and "\ufeff" not in joined and "\x1a" not in joined:
        return values
    return [each and (FILE_MARKS.sub("", each).replace("\0", "\ufffd") or "_") for each in values]


def _unspaced(values: list[str]) -> list[str]:
    values = _readable(values)
    return [_WHITESPACE.sub("_", each) for each in values] if _has_whitespace(values) else values


def _has_whitespace(values: list[str]) -> bool:
    return len("".join(["x", *values, "x"]).split(maxsplit=1)) > 1
