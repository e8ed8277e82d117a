"""Writing a batch as text, CoNLL-U or JSON Lines. Each step takes a whole column."""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from ..annotators.batch_columns import Columns
from ..corpora.sentence import FIELDS

FORMATS = ("text", "conllu", "jsonl")

to_json = json.JSONEncoder(ensure_ascii=False).encode
_WHITESPACE = re.compile(r"\s")
_BREAK = re.compile(r"\s{2,}|[\t-\r\x1c-\x1f\x85\u2028\u2029]")  # what CoNLL-U bars from a cell


def as_text(columns: Columns, attr: str) -> str:
    """A sentence a line, as word/TAG, with `_` for any whitespace inside a word or a tag."""
    parts = [columns.words, columns.labels.get(attr) or [""] * len(columns.words)]
    words, tags = (
        [_WHITESPACE.sub("_", each) for each in part] if _has_whitespace(part) else part
        for part in parts
    )
    ends = [" "] * len(words)
    for bound in columns.bounds[1:]:
        ends[bound - 1] = "\n"
    if columns.confidences:
        return _weave(words, "/", tags, list(map("/{:.3f}".format, columns.confidences)), ends)
    return _weave(words, "/", tags, ends)


def as_conllu(columns: Columns) -> str:
    words, spaces = as_cells(columns.words), columns.spaces
    lemmas, pos, tags, morphs = (
        as_cells(columns.labels[attr]) if attr in columns.labels else "_"
        for attr in ("lemma", "pos", "tag", "morph")
    )
    lengths = [at.stop - at.start for at in columns.sentences()]
    numbers = [f"{n + 1}\t" for n in range(max(lengths))]
    ids = list(chain.from_iterable(numbers[:length] for length in lengths))
    if columns.confidences:
        joins = map(("|SpaceAfter=No", "").__getitem__, spaces)
        misc = list(map("Confidence={:.3f}{}\n".format, columns.confidences, joins))
    else:
        misc = list(map(("SpaceAfter=No\n", "_\n").__getitem__, spaces))
    text = _interleave(words, list(map(("", " ").__getitem__, spaces)))
    for at, multiwords in zip(columns.sentences(), columns.multiwords_by_sentence(), strict=True):
        for start, end, token in multiwords:  # its range line has its text and its spacing
            first, last, (token,) = at.start + start, at.start + end - 1, as_cells([token])
            spacing = "_" if spaces[last] else "SpaceAfter=No"
            ids[first] = (
                "\t".join([f"{start + 1}-{end}", token, *"_" * 7, spacing]) + f"\n{ids[first]}"
            )
            text[2 * first : 2 * last + 1] = [token] + [""] * 2 * (last - first)
            for i in range(first, last + 1):
                misc[i] = misc[i].replace("|SpaceAfter=No", "").replace("SpaceAfter=No", "_")
        ids[at.start] = f"# text = {''.join(text[2 * at.start : 2 * at.stop - 1])}\n{ids[at.start]}"
        misc[at.stop - 1] += "\n"
    tab = "\t"
    return _weave(ids, words, tab, lemmas, tab, pos, tab, tags, tab, morphs, "\t_\t_\t_\t", misc)


def with_sentence_ids(conllu: bytes, numbers: Iterator[int]) -> bytes:
    """Number the sentences that `as_conllu` wrote. Only whoever sees all the batches can."""
    sentences = conllu.split(b"\n\n")[:-1]
    return b"".join([b"# sent_id = %d\n%b\n\n" % (next(numbers), each) for each in sentences])


def as_jsonl(columns: Columns, attr: str, records: Sequence[str] = ()) -> str:
    """`records` has, for each input, a JSON object whose keys are added to its sentences."""
    confidences = [round(each, 4) for each in columns.confidences or ()]
    labels = {field: columns.labels[a] for a, field in FIELDS.items() if a in columns.labels}
    lines, multiwords = [], columns.multiwords_by_sentence()
    for i, at in enumerate(columns.sentences()):
        fields: dict[str, Any] = {"words": columns.words[at]}
        fields |= {field: values[at] for field, values in labels.items() if any(values[at])}
        if multiwords[i]:
            fields["multiwords"] = [each._asdict() for each in multiwords[i]]
        if confidences:
            fields["confidence"] = confidences[at]
        if columns.n_best:
            best = columns.n_best[i]
            fields["n_best"] = [{FIELDS[attr]: tags, "score": score} for tags, score in best]
        line = to_json(fields)
        lines.append(f"{line[:-1]}, {records[columns.origins[i]][1:]}" if records else line)
    return "\n".join(lines) + "\n"


def as_cells(values: list[str]) -> list[str]:
    """As CoNLL-U allows them: not empty, and with no whitespace but single inner spaces."""
    if _has_whitespace(values):
        values = [each if each.isalnum() else _BREAK.sub(" ", each.strip()) for each in values]
    return values if all(values) else [each or "_" for each in values]


def _has_whitespace(values: list[str]) -> bool:
    return len("".join(["x", *values, "x"]).split(maxsplit=1)) > 1


def _weave(first: list[str], *others: list[str] | str) -> str:
    return "".join(_interleave(first, *others))


def _interleave(first: list[str], *others: list[str] | str) -> list[str]:
    """The first of each column, then the second of each, and so on. A string fills its column."""
    parts = first, *others
    cells = [part if isinstance(part, str) else "" for part in parts] * len(first)
    for i, part in enumerate(parts):
        if not isinstance(part, str):
            cells[i :: len(parts)] = part
    return cells
