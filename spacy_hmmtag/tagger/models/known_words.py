"""What was counted of each word by itself, in flat arrays: all that scoring a word looks up."""

from dataclasses import dataclass

from ...store.arrays import Floats, Ints, Sparse
from ...store.strings import StringTable


@dataclass(frozen=True)
class KnownWords:
    """The training vocabulary, with each word's label counts and cluster.

    Word 0 is the boundary, and the last row of each table is for any unknown word.
    """

    words: StringTable
    lowers: StringTable  # the words in lower case
    lower_ids: Ints  # [words], int32
    word_labels: Sparse  # C(w, t), as [words, labels]
    lower_labels: Sparse  # C(l, t), as [lowers, labels]
    commonest: Ints  # [lowers], int16: each one's commonest label
    label_counts: Floats  # C(t)
    groups: Ints  # [labels], as in Statistics
    clustered: StringTable  # the words that have a cluster
    clusters: Ints  # [clustered], int32: each one's cluster, from 1
    cluster_paths: tuple[str, ...]  # empty if the model has no clusters

    def count(self, word: str) -> int:
        """How often the word was seen with a label."""
        return int(sum(count for _, count in self.word_labels.row(self.words.id(word))))
