"""Noun chunks by counting, as in Church (1988).

The chunker is our tagger again. Its words are *symbols*: tags, with the word itself if that is
common. Its labels are those tags with B for the beginning of a chunk, I for inside and O for
outside. The bundled English has Penn tags, and a file of its own. A trained pipeline has UPOS, and
its counts are a tally of its tagger's.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from ..store.arrays import sum_by
from ..store.counts import Counts
from ..store.counts.tallies import Rows, Tally, unite
from ..text.batch import START, Batch
from ..text.batching import batch_of
from ..typography import without_typography
from .models.default.words_in_context import WordsInContextV2
from .models.hmm import HMM
from .models.spelling import LexicalAttributes
from .models.transitions.trigram import Trigram
from .word_tagger import WordTagger

TALLY = "chunks"  # its rows have a label, the next symbol and label, and then the next two
COMMON = 20  # times. A rarer word is seen only as its tag.
OPEN_CLASSES = "NOUN", "NUM", "PROPN", "VERB"  # and so is any word of these

# A tag says which three labels are possible, so nothing need be guessed from spelling.
MODEL = HMM(
    Trigram(),
    WordsInContextV2(
        common=0,
        word_weight=1.3,
        prior_weight=1.0,
        tag_weight=0.3,
        pair_weight=0.3,
        class_tag_weight=0.0,
        ending_pair_weight=0.0,
        untidy=False,
    ),
)


def symbol_of(word: str, tag: str) -> str:
    return f"{tag}:{without_typography(word).lower()}"


def labels_of(tags: list[str], chunks: Iterable[range]) -> list[str]:
    places = ["O"] * len(tags)
    for chunk in chunks:
        places[chunk.start : chunk.stop] = "B" + "I" * (len(chunk) - 1)
    return [f"{place}-{tag}" for place, tag in zip(places, tags, strict=True)]


def rows_of(words: list[str], pos: list[str], chunks: list[range]) -> Iterator[tuple[str, ...]]:
    """What one sentence adds to the tally. "" is its boundary."""
    pairs = zip(words, pos, strict=True)
    symbols = ["", *(tag if tag in OPEN_CLASSES else symbol_of(w, tag) for w, tag in pairs), ""]
    labels = ["", "", *labels_of(pos, chunks), ""]
    return zip(labels, symbols, labels[1:], symbols[1:], labels[2:], strict=False)


def counts_of(tally: Tally) -> Counts:
    """The chunker's counts. Only now is it known which words are common."""
    strings, ((earlier, last_symbol, last, symbol, label), n) = tally
    totals = sum_by(symbol, n, len(strings))
    symbols = [
        text if total >= COMMON else text.partition(":")[0] if total else ""
        for text, total in zip(strings, totals.tolist(), strict=True)
    ]
    is_label = np.bincount(label, minlength=len(strings)) > 0
    as_labels = [(s,) if s and own else () for s, own in zip(strings, is_label, strict=True)]
    words, (word_ids,) = unite([symbols])
    labels, (ids,) = unite([as_labels])
    pairs = Rows.of([word_ids[last_symbol], ids[last], word_ids[symbol], ids[label]], n)
    return Counts(("tag",), words, labels, pairs, Rows.of([ids[earlier], ids[last], ids[label]], n))


class Chunker:
    def __init__(self, counts: Counts, attributes: LexicalAttributes) -> None:
        self.tagger = WordTagger(MODEL, ("tag",), lambda: attributes)
        self.tagger.replace(counts, self.tagger.resources)

    def chunks(self, tagged: Batch, attr: str) -> Iterator[range]:
        """The rows of each chunk."""
        words, tags = tagged.texts(), tagged.values(attr)
        known = self.tagger.estimated.tables.known.words
        symbols = [
            " " if word.isspace() else symbol if symbol in known else tag or "XX"
            for word, tag, symbol in zip(words, tags, map(symbol_of, words, tags), strict=True)
        ]
        batch = batch_of([symbols])
        batch.marks = tagged.marks
        labels = self.tagger.tag_batch(batch, "tag", marginals=False)
        chunk = range(0)
        for i, (label, mark) in enumerate(zip(labels, batch.marks, strict=True)):
            if words[i].isspace() and mark != START:
                continue
            if label[0] == "I" and chunk and mark != START:
                chunk = range(chunk.start, i + 1)
            else:
                yield from [chunk] if chunk else ()
                chunk = range(i, i + 1) if label[0] in "BI" else range(0)
        yield from [chunk] if chunk else ()
