"""Noun chunks by counting, as in Church (1988).

The chunker is our tagger again. Its words are Penn tags, with the word itself if that is common,
and its labels are those tags with B for the beginning of a chunk, I for inside and O for outside.
"""

from collections.abc import Iterator

from ..text.batch import START, Batch
from ..text.batching import batch_of
from ..typography import without_typography
from .models.default.words_in_context import WordsInContextV2
from .models.hmm import HMM
from .models.spelling import LexicalAttributes
from .models.transitions.trigram import Trigram
from .word_tagger import WordTagger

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


class Chunker:
    def __init__(self, attributes: LexicalAttributes) -> None:
        self.tagger = WordTagger(MODEL, ("tag",), lambda: attributes)

    def chunks(self, tagged: Batch) -> Iterator[range]:
        """The rows of each chunk."""
        words, tags = tagged.texts(), tagged.values("tag")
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
