"""Writing a batch as CoNLL-U."""

from collections.abc import Iterator, Sequence

from ...store.lock import LOCK
from ...text.batch import Batch, in_ud_order
from ...text.word_table import WordTable
from .offsets import Span
from .writers import as_cells

_NO_LABELS = "\t_" * 7 + "\t"  # from LEMMA to DEPS


def as_conllu(batch: Batch, spans: Sequence[Span], comments: dict[int, str]) -> str:
    """With a `# text` comment for each sentence, and no dependencies.

    `spans` are the words', if any are wanted, and `comments` are for the sentences at some rows.
    """
    cells, lines = _cells_of(batch.table), []
    forms, lemmas = batch.words.pick(cells), batch.column("lemma").pick(cells)
    all_pos, tags = batch.column("pos").pick(cells), batch.column("tag").pick(cells)
    features = batch.column("morph").pick(cells)
    ordered = {each: in_ud_order(each) for each in set(features)}
    for sentence in batch.sentences():
        start, stop = sentence.start, sentence.stop
        multiwords = {start + each.start: each for each in batch.multiwords_in(sentence)}
        text, rows, end = [], [], start  # `end` is that of the latest multiword token
        for row in range(start, stop):
            if multiwords and row in multiwords:  # its line has its text and its spacing
                end, (token,) = start + multiwords[row].end, as_cells([multiwords[row].text])
                misc = _misc("", batch.spaces[end - 1], spans, row, end - 1)
                rows.append(f"{row - start + 1}-{end - start}\t{token}{_NO_LABELS}{misc}\n")
                text.append(token + " " if batch.spaces[end - 1] and end < stop else token)
            misc = f"Confidence={batch.confidences[row]:.3f}" if batch.confidences else ""
            if row >= end:
                misc = _misc(misc, batch.spaces[row], spans, row, row)
                text.append(forms[row])
                text.append(" " if batch.spaces[row] and row + 1 < stop else "")
            rows.append(
                f"{row - start + 1}\t{forms[row]}\t{lemmas[row]}\t{all_pos[row]}\t{tags[row]}"
                f"\t{ordered[features[row]]}\t_\t_\t_\t{misc or '_'}\n"
            )
        comment = f"{comments[start]}\n" if start in comments else ""
        lines.append(f"{comment}# text = {''.join(text)}\n{''.join(rows)}\n")
    return "".join(lines)


def _cells_of(table: WordTable) -> list[str]:
    """Every word of the table as a cell."""
    with LOCK:
        cells = table.kept_for(as_cells, list)
        cells += as_cells(table.texts[len(cells) : len(table)])
    return cells


def _misc(misc: str, has_space: int, spans: Sequence[Span], first: int, last: int) -> str:
    """The MISC cell of a token that has these rows."""
    if not has_space:
        misc = f"{misc}|SpaceAfter=No" if misc else "SpaceAfter=No"
    if spans:
        misc = f"{misc}|TokenRange={spans[first][0]}:{spans[last][1]}".removeprefix("|")
    return misc or "_"


def with_sentence_ids(conllu: bytes, numbers: Iterator[int]) -> bytes:
    """Number the sentences that `as_conllu` wrote. Only whoever sees all the batches can."""
    sentences = conllu.split(b"\n\n")[:-1]
    numbered = []
    for each in sentences:
        at = each.index(b"\n") + 1 if each.startswith(b"# newdoc") else 0
        numbered.append(b"%b# sent_id = %d\n%b\n\n" % (each[:at], next(numbers), each[at:]))
    return b"".join(numbered)
