import numpy as np
import pytest

from spacy_hmmtag.store.arrays import Sparse, expand, group
from spacy_hmmtag.store.hashtable import HashTable


def test_expand_joins_ranges_and_skips_empty_ones():
    owners, members = expand(np.array([5, 9, 0]), np.array([2, 0, 3]))
    assert (owners.tolist(), members.tolist()) == ([0, 0, 2, 2, 2], [5, 6, 0, 1, 2])


@pytest.mark.parametrize("high", [3, 2**20, 2**40, 2**63 - 1])
def test_group_numbers_rows_in_sorted_order_however_wide_they_are(high):
    random = np.random.default_rng(0)
    rows = random.integers(0, high, (40, 5))[random.integers(0, 40, 200)]
    examples, numbers = group(*rows.T)
    assert rows[examples].tolist() == sorted(map(list, set(map(tuple, rows.tolist()))))
    assert (rows[examples][numbers] == rows).all()


def test_commonest_takes_the_lowest_column_at_a_tie():
    matrix = Sparse.of(
        np.array([0, 0, 0, 2]), np.array([3, 1, 2, 2]), np.array([2, 1, 2, 1]), (3, 4)
    )
    assert matrix.commonest.tolist() == [2, 0, 2]


@pytest.mark.parametrize("n", [0, 1, 2, 1000, 65_535])
@pytest.mark.parametrize("stride", [1, 2**12, 123_456_789])
def test_a_hash_table_gives_each_key_its_value_and_other_keys_zero(n, stride):
    keys = np.arange(1, 2 * n + 3) * stride
    table = HashTable.of(keys[:n], np.arange(1, n + 1, dtype=np.int32))
    assert table.get(keys).tolist() == [*range(1, n + 1), *[0] * (n + 2)]
