"""Writing a batch as text, CoNLL-U or JSON Lines. Each step takes a whole column."""

import json
import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, starmap
from typing import Any

from ...corpora.files.lines import FILE_MARKS
from ...corpora.sentence import FIELDS
from ...text.batch import Batch, in_ud_order
from ...text.word_table import Word
from .offsets import Span

FORMATS = ("text", "conllu", "jsonl", "vertical")

to_json = json.JSONEncoder(ensure_ascii=False).encode
_WHITESPACE = re.compile(r"\s")
_BREAK = re.compile(r"\s{2,}|[\t-\r\x1c-\x1f\x85\u2028\u2029]")  # what CoNLL-U bars from a cell


def as_text(batch: Batch, attr: str) -> str:
    """A sentence a line, as word/TAG, with `_` for any whitespace inside a word or a tag."""
    parts = [_readable(batch.texts()), _readable(batch.as_written(attr))]
    words, tags = (
        [_WHITESPACE.sub("_", each) for each in part] if _has_whitespace(part) else part
        for part in parts
    )
    ends = [" "] * len(words)
    for at in batch.sentences():
        ends[at.stop - 1] = "\n"
    if batch.confidences:
        return _join_rows(words, "/", tags, list(map("/{:.3f}".format, batch.confidences)), ends)
    return _join_rows(words, "/", tags, ends)


def as_conllu(batch: Batch, spans: Sequence[Span], comments: dict[int, str]) -> str:
    """CoNLL-U, with a `# text` comment for each sentence and no dependencies.

    `spans` are the words', if any are wanted, and `comments` are for the sentences at some rows.

    There is one row for each word. Any other line is put into the first or the last cell of a
    word's row, so that whole columns can be joined at once. For "don't go":

        ID cell                                FORM    ...    MISC cell
        "# text = don't go⏎1-2→don't→...⏎1→"   "do"           "_⏎"
        "2→"                                   "n't"          "_⏎"
        "3→"                                   "go"           "_⏎⏎"

    where → is a tab and ⏎ is a line end.
    """
    words, spaces, sentences = as_cells(batch.texts()), batch.spaces, batch.sentences()
    lemmas = as_cells(batch.values("lemma")) if batch.has("lemma") else "_"
    labels = zip(*map(batch.column, ("pos", "tag", "morph")), strict=True)
    ids, misc = _id_cells(sentences), _misc_cells(batch)
    in_ranges = (
        {row for start, end, _ in batch.multiwords for row in range(start, end)} if spans else ()
    )
    for row, span in enumerate(spans):
        misc[row] = misc[row] if row in in_ranges else _with_range(misc[row], *span)
    # The parts of the `# text` comments: word i is at 2 * i, and " " or "" comes after it.
    text = _interleave(words, list(map(("", " ").__getitem__, spaces)))
    for at in sentences:
        for start, end, token in batch.multiwords_in(at):
            # A multiword token's range line has its text and its spacing, and its words do not.
            first, last = at.start + start, at.start + end - 1
            form = as_cells([token])[0]
            notes = "_\n" if spaces[last] else "SpaceAfter=No\n"
            notes = _with_range(notes, spans[first][0], spans[last][1]) if spans else notes
            range_line = f"{start + 1}-{end}\t{form}\t_\t_\t_\t_\t_\t_\t_\t{notes}"
            ids[first] = range_line + ids[first]
            text[2 * first : 2 * last + 1] = [form] + [""] * 2 * (last - first)
            for i in range(first, last + 1):
                misc[i] = misc[i].replace("|SpaceAfter=No", "").replace("SpaceAfter=No", "_")
        sentence_text = "".join(text[2 * at.start : 2 * at.stop - 1])
        ids[at.start] = f"# text = {sentence_text}\n{ids[at.start]}"
        misc[at.stop - 1] += "\n"  # the blank line that ends a sentence
    for row, comment in comments.items():
        ids[row] = f"{comment}\n{ids[row]}"
    return _join_rows(ids, words, "\t", lemmas, list(starmap(cache(_label_cells), labels)), misc)


def _label_cells(pos: Word, tag: Word, features: Word) -> str:
    """All that stands between LEMMA and MISC. HEAD, DEPREL and DEPS are empty."""
    return "\t".join(["", *as_cells([pos.text, tag.text, in_ud_order(features.text)]), "_\t_\t_\t"])


def _id_cells(sentences: list[slice]) -> list[str]:
    """Each word's number in its sentence, with the tab after it."""
    lengths = [at.stop - at.start for at in sentences]
    numbers = [f"{n + 1}\t" for n in range(max(lengths))]
    return list(chain.from_iterable(numbers[:length] for length in lengths))


def _misc_cells(batch: Batch) -> list[str]:
    """Each word's MISC, with the line end after it. Whether a space follows indexes the pairs."""
    if batch.confidences:
        spacing = map(("|SpaceAfter=No", "").__getitem__, batch.spaces)
        return list(map("Confidence={:.3f}{}\n".format, batch.confidences, spacing))
    return list(map(("SpaceAfter=No\n", "_\n").__getitem__, batch.spaces))


def _with_range(misc: str, start: int, end: int) -> str:
    return f"{misc[:-1]}|TokenRange={start}:{end}\n".removeprefix("_|")


def with_sentence_ids(conllu: bytes, numbers: Iterator[int]) -> bytes:
    """Number the sentences that `as_conllu` wrote. Only whoever sees all the batches can."""
    sentences = conllu.split(b"\n\n")[:-1]
    numbered = []
    for each in sentences:
        at = each.index(b"\n") + 1 if each.startswith(b"# newdoc") else 0
        numbered.append(b"%b# sent_id = %d\n%b\n\n" % (each[:at], next(numbers), each[at:]))
    return b"".join(numbered)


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


def _has_whitespace(values: list[str]) -> bool:
    return len("".join(["x", *values, "x"]).split(maxsplit=1)) > 1


def _join_rows(first: list[str], *others: list[str] | str) -> str:
    return "".join(_interleave(first, *others))


def _interleave(first: list[str], *others: list[str] | str) -> list[str]:
    """The first of each column, then the second of each, and so on. A string fills its column.

    ["a", "b"], "/" and ["X", "Y"] give ["a", "/", "X", "b", "/", "Y"].
    """
    parts = first, *others
    cells = [part if isinstance(part, str) else "" for part in parts] * len(first)
    for i, part in enumerate(parts):
        if not isinstance(part, str):
            cells[i :: len(parts)] = part
    return cells
