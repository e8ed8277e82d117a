"""Noun chunks by counting, as in Church (1988).

The chunker is our tagger again. Its words are Penn tags, with the word itself if that is common,
and its labels are those tags with B for the beginning of a chunk, I for inside and O for outside.
"""

from collections.abc import Iterator, Sequence

from ..store.arrays import Ints
from ..typography import without_typography
from .estimated_model import Batch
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

    def chunks(self, words: Sequence[str], tags: Sequence[str], marks: Ints) -> Iterator[range]:
        """The tokens of each chunk. `marks` is as in a Batch."""
        estimated = self.tagger.estimated
        known = estimated.tables.known.words
        symbols = [
            " " if word.isspace() else symbol if symbol in known else tag or "XX"
            for word, tag, symbol in zip(words, tags, map(symbol_of, words, tags), strict=True)
        ]
        labels, _ = estimated.tag(Batch(symbols, marks, {}), marginals=False)
        chunk = range(0)
        for i, (label, mark) in enumerate(
            zip(estimated.values["tag"][labels], marks.tolist(), strict=True)
        ):
            if words[i].isspace() and mark != 1:
                continue
            if label[0] == "I" and chunk and mark != 1:
                chunk = range(chunk.start, i + 1)
            else:
                yield from [chunk] if chunk else ()
                chunk = range(i, i + 1) if label[0] in "BI" else range(0)
        yield from [chunk] if chunk else ()
