"""Writing a batch as text, JSON Lines or CoNLL-U, and making its strings fit for a file."""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from ...corpora.files.decoding import FILE_MARKS
from ...corpora.sentence import FIELDS
from ...store.lock import LOCK
from ...text.batch import Batch, in_ud_order
from ...text.word_table import WordTable
from .offsets import Span

FORMATS = ("text", "conllu", "jsonl", "vertical")

to_json = json.JSONEncoder(ensure_ascii=False).encode
_WHITESPACE = re.compile(r"\s")
_BREAK = re.compile(r"\s{2,}|[\t-\r\x1c-\x1f\x85\u2028\u2029]")  # what CoNLL-U bars from a cell
_NO_LABELS = "\t_" * 7 + "\t"  # from LEMMA to DEPS
_NO_TREE = "\t_" * 3 + "\t"  # HEAD, DEPREL and DEPS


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


def as_conllu(batch: Batch, spans: Sequence[Span], comments: dict[int, str]) -> str:
    """With a `# text` comment for each sentence, and no dependencies.

    `spans` are the words', if any are wanted, and `comments` are for the sentences at some rows.
    """
    cells, sentences = _cells_of(batch.table), batch.sentences()
    forms, features = batch.words.pick(cells), batch.column("morph").pick(cells)
    labels = [batch.column(attr).pick(cells) for attr in ("lemma", "pos", "tag")]
    ordered = {each: f"\t{in_ud_order(each[1:])}{_NO_TREE}" for each in set(features)}
    lengths = [at.stop - at.start for at in sentences]
    numbers = list(map(str, range(1, max(lengths, default=0) + 1)))
    ids = list(chain.from_iterable([numbers[:length] for length in lengths]))
    texts = _by_rows(forms, [" " if has_space else "" for has_space in batch.spaces])

    misc = ["_" if has_space else "SpaceAfter=No" for has_space in batch.spaces]
    if spans:
        misc = list(map(_with_range, misc, spans, spans))
    for at in sentences if batch.multiwords else ():
        for first, stop, text in batch.multiwords_in(at):  # its line has its text and its spacing
            start, end, (token,) = at.start + first, at.start + stop, as_cells([text])
            own = "_" if batch.spaces[end - 1] else "SpaceAfter=No"
            own = _with_range(own, spans[start], spans[end - 1]) if spans else own
            ids[start] = f"{first + 1}-{stop}\t{token}{_NO_LABELS}{own}\n{ids[start]}"
            texts[2 * start : 2 * end - 1] = [token] + [""] * (2 * (end - start - 1))
            misc[start:end] = ["_"] * (end - start)
    if batch.confidences:
        rated = zip(batch.confidences, misc, strict=True)
        misc = [f"Confidence={p:.3f}|{rest}".removesuffix("|_") for p, rest in rated]

    for at in sentences:
        comment = f"{comments[at.start]}\n" if at.start in comments else ""
        text = "".join(texts[2 * at.start : 2 * at.stop - 1]).replace("\t", "")
        ids[at.start] = f"{comment}# text = {text}\n{ids[at.start]}"
        misc[at.stop - 1] += "\n"
    features = list(map(ordered.__getitem__, features))
    return "".join(_by_rows(ids, forms, *labels, features, misc, ["\n"] * len(ids)))


def _by_rows(*columns: list[str]) -> list[str]:
    """The first item of each column, then the second of each, and so on. `zip` is much slower."""
    items = [""] * sum(map(len, columns))
    for i, column in enumerate(columns):
        items[i :: len(columns)] = column
    return items


def _cells_of(table: WordTable) -> list[str]:
    """Every word of the table as a cell, after a tab."""
    with LOCK:
        cells = table.kept_for(as_cells, list)
        cells += ["\t" + cell for cell in as_cells(table.texts[len(cells) : len(table)])]
    return cells


def _with_range(misc: str, first: Span, last: Span) -> str:
    """The MISC cell of a token, given the spans of its first and its last word."""
    return f"{misc}|TokenRange={first[0]}:{last[1]}".removeprefix("_|")


def with_sentence_ids(conllu: bytes, numbers: Iterator[int]) -> bytes:
    """Number the sentences that `as_conllu` wrote. Only whoever sees all the batches can."""
    sentences = conllu.split(b"\n\n")[:-1]
    numbered = []
    for each in sentences:
        at = each.index(b"\n") + 1 if each.startswith(b"# newdoc") else 0
        numbered.append(b"%b# sent_id = %d\n%b\n\n" % (each[:at], next(numbers), each[at:]))
    return b"".join(numbered)
