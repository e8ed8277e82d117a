"""Writing a batch as vertical text: a token a line, and markup on lines of its own."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from xml.sax.saxutils import escape

from ...text.batch import START, Batch
from ...text.surface import surface_tokens
from .inputs import Text
from .marked_up import Markup, n_letters
from .offsets import Span
from .writers import as_cells

_NOT_XML = re.compile("[\x00-\x08\x0e-\x1f\ufffe\uffff]")


def as_vertical(batch: Batch, attr: str, texts: Sequence[Text], spans: Sequence[Span]) -> str:
    """A fused token has one line, on which `+` joins the tags of its words, and their lemmas."""
    columns = [as_cells(batch.as_written(name)) for name in (attr, "lemma")]
    by_input: list[list[tuple[int, str, str]]] = [[] for _ in texts]  # a row, a token and its lines
    for start, end, text in surface_tokens(batch.texts(), list(batch.fused.values())):
        cells = [*as_cells([text]), *("+".join(column[start:end]) for column in columns)]
        cells += map(str, spans[start]) if spans else ()
        lines = escape("\t".join(cells)) + "\n<g/>" * (not batch.spaces[end - 1])
        by_input[batch.input_of(start)].append((start, text, lines))
    written: list[str] = []
    for tokens, own in zip(by_input, texts, strict=True):
        starts = {i for i, (row, _, _) in enumerate(tokens) if batch.marks[row] == START}
        placed = _placed(own.markup, [text for _, text, _ in tokens])
        written += _nested(
            [lines for *_, lines in tokens], placed, None if own.is_in_sentence else starts
        )
    return _NOT_XML.sub("\ufffd", "".join(f"{line}\n" for line in written))


def _placed(markup: Sequence[Markup], tokens: list[str]) -> list[tuple[int, str]]:
    """Each line, after the number of tokens before it. Markup inside a token goes around it."""
    bounds, placed, place = list(accumulate(map(n_letters, tokens), initial=0)), [], 0
    for letters, line in markup:
        own = bisect_right(bounds, letters) - 1 if _opens(line) else bisect_left(bounds, letters)
        place = min(max(place, own), len(tokens))
        placed.append((place, line))
    return placed


def _nested(
    tokens: list[str], markup: list[tuple[int, str]], starts: set[int] | None
) -> Iterator[str]:
    """The lines in order, with `<s>` around the sentences that have these starts."""
    bounds, inner = _sentence_bounds(markup, (starts or set()) | {0, len(tokens)})
    lines = [(place, False, i, line) for i, (place, line) in enumerate(markup)]
    lines += [(place, True, -1, line) for place, line in enumerate(tokens)]
    first, depth = None, 0  # of the open sentence: its first token, and the elements open in it
    for place, is_token, i, line in sorted(lines):
        if first is not None and place > first and place in bounds and not depth:
            first = None
            yield "</s>"
        if first is None and starts is not None and (is_token or i in inner):
            first = place
            yield "<s>"
        depth += (1 if _opens(line) else -1) if i in inner else 0
        yield line
    yield from () if first is None else ["</s>"]


def _sentence_bounds(markup: list[tuple[int, str]], bounds: set[int]) -> tuple[set[int], set[int]]:
    """Bounds that no element crosses, and which tags are of the elements inside sentences.

    An element that holds a part of two sentences joins them. One that goes on beyond this text
    can only stand between sentences.
    """
    opened, elements = list[int](), []
    for i, (place, line) in enumerate(markup):
        if _opens(line):
            opened.append(i)
        elif line.startswith("</") and opened:
            elements.append((opened.pop(), i))
        elif line.startswith("</"):
            bounds.add(place)
    bounds.update(markup[i][0] for i in opened)
    inner = set()
    for start_tag, end_tag in reversed(elements):  # from the outside in
        start, end = markup[start_tag][0], markup[end_tag][0]
        if not {start, end} <= bounds:
            bounds.difference_update(range(start + 1, end))
            inner |= {start_tag, end_tag}
    return bounds, inner


def _opens(line: str) -> bool:
    return line[1] not in "/!?" and not line.endswith("/>")
