"""An emoji is a symbol, unless the corpus has enough of them to say otherwise."""

from collections import Counter

import numpy as np

from ....store.arrays import Bools, sum_by
from ....store.counts import Counts, merge
from ....store.counts.counting import Tokens, count
from ....text.tokens.by_counts.atoms import is_emoji
from ..label_parts import pos_of
from ..statistics import Statistics

SYMBOL, EXAMPLE = "SYM", "🙂"
PRIOR = 5  # emoji that are symbols, beside the corpus's own


def emoji_labels(statistics: Statistics) -> Bools | None:
    """[labels]: those that an unseen emoji may have. None if the labels have no POS."""
    if "pos" not in statistics.attrs:
        return None
    pos, tagged = (
        [pos_of(label, statistics.attrs) for label in statistics.labels],
        statistics.word_labels,
    )
    words = [i for i, word in enumerate(statistics.words.strings) if is_emoji(word)]
    votes = Counter([SYMBOL] * PRIOR + [pos[label] for label in tagged.commonest[words]])
    return np.array(pos) == max(votes, key=votes.__getitem__)


def with_symbol(counts: Counts) -> Counts:
    """A corpus that has no symbol gets one, with no features, and if it can with a mark's tag."""
    if "pos" not in counts.attrs or not counts.has("pos") or SYMBOL in counts.values:
        return counts
    at = counts.attrs.index("pos")
    totals = sum_by(counts.pairs.columns[3], counts.pairs.counts, len(counts.labels))
    is_mark = [bool(label) and label[at] == "PUNCT" for label in counts.labels]
    model = max(range(1, len(totals)), key=lambda i: (is_mark[i], totals[i]))
    own = dict(zip(counts.attrs, counts.labels[model], strict=True))
    own |= {"pos": SYMBOL} | ({"morph": "_"} if own.get("morph") else {})
    one = np.zeros(1, np.int64)
    tokens = Tokens([EXAMPLE], [tuple(own.values())], one, one, np.ones(1, bool), [])
    return merge([counts, count(tokens, counts.attrs, counts.history)])
