"""Writing a batch as CoNLL-U."""

from collections.abc import Iterator, Sequence
from itertools import chain

from ...store.lock import LOCK
from ...text.batch import Batch, in_ud_order
from ...text.word_table import WordTable
from .offsets import Span
from .writers import as_cells

_NO_LABELS = "\t_" * 7 + "\t"  # from LEMMA to DEPS
_NO_TREE = "\t_" * 3  # HEAD, DEPREL and DEPS


def as_conllu(batch: Batch, spans: Sequence[Span], comments: dict[int, str]) -> str:
    """With a `# text` comment for each sentence, and no dependencies.

    `spans` are the words', if any are wanted, and `comments` are for the sentences at some rows.
    """
    cells, sentences = _cells_of(batch.table), batch.sentences()
    forms, features = batch.words.pick(cells), batch.column("morph").pick(cells)
    labels = [batch.column(attr).pick(cells) for attr in ("lemma", "pos", "tag")]
    ordered = {each: in_ud_order(each) + _NO_TREE for each in set(features)}
    lengths = [at.stop - at.start for at in sentences]
    numbers = list(map(str, range(1, max(lengths) + 1)))
    ids = list(chain.from_iterable([numbers[:length] for length in lengths]))
    texts = [""] * (2 * len(forms))  # each word, and then what follows it
    texts[::2], texts[1::2] = forms, map(("", " ").__getitem__, batch.spaces)

    misc = list(map(("SpaceAfter=No", "_").__getitem__, batch.spaces))
    if spans:
        misc = list(map(_with_range, misc, spans, spans))
    for at in sentences if batch.multiwords else ():
        for first, stop, text in batch.multiwords_in(at):  # its line has its text and its spacing
            start, end, (token,) = at.start + first, at.start + stop, as_cells([text])
            own = "_" if batch.spaces[end - 1] else "SpaceAfter=No"
            own = _with_range(own, spans[start], spans[end - 1]) if spans else own
            ids[start] = f"{first + 1}-{stop}\t{token}{_NO_LABELS}{own}\n{ids[start]}"
            texts[2 * start : 2 * end - 1] = [token] + [""] * (2 * (end - start - 1))
            misc[start:end] = "_" * (end - start)
    if batch.confidences:
        rated = zip(batch.confidences, misc, strict=True)
        misc = [f"Confidence={p:.3f}|{rest}".removesuffix("|_") for p, rest in rated]

    for at in sentences:
        comment = f"{comments[at.start]}\n" if at.start in comments else ""
        text = "".join(texts[2 * at.start : 2 * at.stop - 1])
        ids[at.start] = f"{comment}# text = {text}\n{ids[at.start]}"
        misc[at.stop - 1] += "\n"
    rows = zip(ids, forms, *labels, map(ordered.__getitem__, features), misc, strict=True)
    return "\n".join(map("\t".join, rows)) + "\n"


def _cells_of(table: WordTable) -> list[str]:
    """Every word of the table as a cell."""
    with LOCK:
        cells = table.kept_for(as_cells, list)
        cells += as_cells(table.texts[len(cells) : len(table)])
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
