"""Helpers for ragged and sparse arrays, and the grid on which all scores lie."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
Bools = NDArray[np.bool_]

# Scores are multiples of 1 / GRID, so that adding them is exact in any order. That is why
# batching, threads and the choice of decoder never change a tag, even at a tie. A score stays
# on the grid when it is stored as float32.
GRID = 2.0**24
# Stands in for a probability of zero, so that every sentence has a path.
TINY = 1e-30


def arange(*bounds: int) -> Ints:
    """`np.arange` in 64 bits. numpy's own default is 32 bits on Windows, before version 2."""
    return np.arange(*bounds, dtype=np.int64)


def int_array(values: ArrayLike) -> Ints:
    """A new array of 64-bit integers, on any platform."""
    return np.array(values, np.int64)


def snap(scores: ArrayLike) -> Floats:
    """Round scores to the grid."""
    return np.rint(np.multiply(scores, GRID, dtype=np.float64)) / GRID


def log(probabilities: ArrayLike) -> Floats:
    """The natural logarithm, finite at zero."""
    return np.log(np.maximum(probabilities, TINY))


def divide(numerator: ArrayLike, denominator: ArrayLike) -> Floats:
    """Divide non-negative numbers, with 0 / 0 = 0."""
    return np.divide(numerator, np.maximum(denominator, TINY))


def normalise(weights: NDArray[Any]) -> Floats:
    """Scale each row to sum to one. A row of zeros stays as it is."""
    return divide(weights, weights.sum(axis=-1, keepdims=True))


def witten_bell(counts: Floats, lower: Floats, strength: float) -> Floats:
    """(c + k * lower) / (N + k) along the last axis, with k = strength x distinct outcomes."""
    k = strength * np.maximum(np.count_nonzero(counts, axis=-1, keepdims=True), 1)
    result = k * lower
    result += counts
    result /= counts.sum(axis=-1, keepdims=True) + k
    return result


def offsets(sizes: Ints | Sequence[int]) -> Ints:
    """Where each of some consecutive runs starts, and then where the last one ends.

    The sizes [2, 0, 3] give [0, 2, 2, 5].
    """
    result = np.zeros(len(sizes) + 1, np.int64)
    np.add.accumulate(sizes, out=result[1:])
    return result


def expand(first: Ints, sizes: Ints) -> tuple[Ints, Ints]:
    """Join the ranges `first[i] : first[i] + sizes[i]`. Return each member's i, and the member.

    With `first` [10, 50, 20] and `sizes` [2, 0, 3], they are [0, 0, 2, 2, 2], the *owners*,
    and [10, 11, 20, 21, 22].
    """
    owners = arange(len(sizes)).repeat(sizes)
    members = (first + sizes - sizes.cumsum(dtype=np.int64))[owners]
    members += arange(len(members))
    return owners, members


def group(*columns: Ints) -> tuple[Ints, Ints]:
    """Number the distinct rows of non-negative columns, or of one of hashes, in sorted order.

    Return one row index for each number, and each row's number. For the one column [7, 3, 7, 5],
    they are [1, 3, 0], the *examples*, and [2, 0, 2, 1].
    """
    keys: Ints = columns[0].astype(np.int64)
    for column in columns[1:]:
        radix = int(column.max(initial=0)) + 1
        if (int(keys.max(initial=0)) + 1) * radix >= 2**63:
            keys, column, radix = group(keys)[1].astype(np.int64), group(column)[1], len(column)
        keys = keys * radix + column
    order = stable_order(keys)
    keys = keys.take(order)
    starts = np.append(0, 1 + np.flatnonzero(keys[1:] != keys[:-1]))[: len(keys)]
    numbers = np.empty(len(keys), np.int64)
    numbers[order] = arange(len(starts)).repeat(np.diff(starts, append=len(keys)))
    return order.take(starts), numbers


def mix(*columns: Ints) -> Ints:
    """A 64-bit hash of each row of some columns."""
    keys = np.ones(len(columns[0]), np.int64)
    for column in columns:
        keys += column.astype(np.int64, copy=False)
        keys *= 0x2545F4914F6CDD1D
        keys ^= keys >> 29 & 2**35 - 1
    return keys


def distinct(values: Ints) -> Ints:
    """The distinct non-negative values, sorted. `np.unique` is slower, and imports numpy.ma."""
    values = np.sort(values)
    return values[np.diff(values, prepend=values.dtype.type(-1)) > 0]


def stable_order(keys: Ints) -> Ints:
    """The order of int64 keys, read as unsigned. numpy sorts values far faster than indices."""
    bits = max(int(keys.view(np.uint64).max(initial=0)).bit_length(), 1)
    index_bits = len(keys).bit_length()
    if 16 < bits < 64 - index_bits:  # each key has room for its index
        return np.sort(keys << index_bits | arange(len(keys))) & (2**index_bits - 1)
    return np.lexsort([(keys >> bit).astype(np.uint16) for bit in range(0, bits, 16)])


def sum_by(index: Ints, weights: NDArray[Any], size: int) -> Floats:
    """The total weight at each of `size` indices."""
    return np.bincount(index, weights, size).astype(np.float64, copy=False)


def tally(columns: Sequence[Ints] | Ints, weights: NDArray[Any]) -> tuple[Ints, Floats]:
    """The distinct rows in sorted order, as [columns, rows], and the total weight of each."""
    examples, numbers = group(*columns)
    rows = np.stack([column.take(examples) for column in columns])
    return rows, sum_by(numbers, weights, len(examples))


def table(rows: Ints, columns: Ints, weights: NDArray[Any], shape: tuple[int, int]) -> Floats:
    """A dense matrix of the total weight in each cell."""
    return sum_by(rows * shape[1] + columns, weights, shape[0] * shape[1]).reshape(shape)


def code_points(texts: Sequence[str], n: int) -> Ints:
    """[texts, n], the first n characters of each, or 0 past its end."""
    return np.array(texts, f"U{n}").view(np.uint32).reshape(-1, n)


@dataclass(frozen=True)
class Sparse:
    """A matrix of counts, held as its non-zero cells in row order."""

    first: Ints  # [rows + 1]: row i has the cells `first[i] : first[i + 1]`
    columns: Ints  # [cells]
    values: Floats  # [cells]
    n_columns: int

    @classmethod
    def of(
        cls, rows: Ints, columns: Ints, weights: NDArray[Any], shape: tuple[int, int]
    ) -> "Sparse":
        """Add up the weights in each cell."""
        (rows, columns), values = tally((rows, columns), weights)
        return cls.of_cells(rows, columns, values, shape)

    @classmethod
    def of_cells(
        cls, rows: Ints, columns: Ints, values: Floats, shape: tuple[int, int]
    ) -> "Sparse":
        """From cells that are already distinct and in order."""
        first = offsets(np.bincount(rows, minlength=shape[0]))
        return cls(first, columns.astype(np.int64), values, shape[1])

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.first) - 1, self.n_columns

    @cached_property
    def sizes(self) -> Ints:
        """The number of non-zero cells in each row."""
        return np.diff(self.first)

    @cached_property
    def rows(self) -> Ints:
        """The row of each cell."""
        return arange(len(self.sizes)).repeat(self.sizes)

    @cached_property
    def totals(self) -> Floats:
        return sum_by(self.rows, self.values, self.shape[0])

    @cached_property
    def commonest(self) -> Ints:
        """Each row's largest column: the lowest one at a tie, and 0 for an empty row."""
        largest = np.zeros(self.shape[0])
        np.maximum.at(largest, self.rows, self.values)
        best = np.flatnonzero(self.values == largest[self.rows])
        best = best[np.diff(self.rows[best], prepend=-1) > 0]
        result = np.zeros(self.shape[0], np.int64)
        result[self.rows[best]] = self.columns[best]
        return result

    def cells(self, rows: Ints) -> tuple[Ints, Ints]:
        """The cells of `rows`: for each, its row's place in `rows` and its own index."""
        first = self.first[rows]
        return expand(first, self.first[1:][rows] - first)

    def where(self, keep: Bools) -> "Sparse":
        """The matrix with only the cells that `keep` marks."""
        return Sparse.of_cells(self.rows[keep], self.columns[keep], self.values[keep], self.shape)

    def dense(self, rows: Ints) -> Floats:
        """Some rows as a dense matrix."""
        places, cells = self.cells(rows)
        result = np.zeros((len(rows), self.shape[1]), self.values.dtype)
        result.put(places * self.shape[1] + self.columns[cells], self.values[cells])
        return result

    @cached_property
    def whole(self) -> Floats:
        return self.dense(arange(self.shape[0]))

    def transposed(self) -> "Sparse":
        order = stable_order(self.columns)
        shape = self.n_columns, self.shape[0]
        return Sparse.of_cells(self.columns[order], self.rows[order], self.values[order], shape)

    def times(self, other: "Sparse") -> "Sparse":
        """The product of two matrices."""
        own, cells = other.cells(self.columns)
        weights, shape = self.values[own] * other.values[cells], (self.shape[0], other.n_columns)
        return Sparse.of(self.rows[own], other.columns[cells], weights, shape)

    def row(self, row: int) -> Iterable[tuple[int, float]]:
        """One row's columns and values."""
        cells = slice(self.first[row], self.first[row + 1])
        return zip(self.columns[cells].tolist(), self.values[cells].tolist(), strict=True)

    def at(self, row: int, column: int) -> float:
        return dict(self.row(row)).get(column, 0.0)
