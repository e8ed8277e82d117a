"""The kernel's list of integers and Python's give the same results."""

import runpy

import pytest

from spacy_hmmtag.compiled import PACKAGE
from spacy_hmmtag.store import int_list

INTERPRETED = runpy.run_path(str(PACKAGE / "store" / "int_list.py"))["IntList"]
both = pytest.mark.parametrize("kind", [int_list.IntList, INTERPRETED], ids=["loaded", "Python"])


@both
@pytest.mark.parametrize("values", [[], [7], [-2, -1, 0, 2**31 - 1], [*range(1000)]], ids=len)
def test_it_keeps_its_values(kind, values):
    numbers = kind(values)
    assert numbers == kind(values) != kind([*values, 0])
    assert list(numbers) == numbers.to_array().tolist() == values
    assert list(numbers.take(kind(reversed(range(len(values)))))) == values[::-1]


@both
def test_it_picks_items_by_their_places(kind):
    assert kind([2, 0, 2]).pick(["a", "b", "c"]) == ["c", "a", "c"]


@both
def test_a_place_beyond_the_end_is_refused(kind):
    with pytest.raises(IndexError):
        kind([1]).take(kind([1]))
    with pytest.raises(IndexError):
        kind([1]).pick(["a"])
    with pytest.raises(IndexError):
        kind([1])[1] = 0
