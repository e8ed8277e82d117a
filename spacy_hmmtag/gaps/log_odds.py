"""The log odds that a gap is cut, as a sum over the contexts in which it has been counted.

A *context* is some traits of the units around a gap, such as "the kinds of both neighbours".
Contexts form chains from coarse to fine. Each one's estimate is smoothed towards the one before
it, and its evidence is the difference of their log odds. Chains overlap, so the evidence is
weighted. As in deleted interpolation, the weights are those that best predict each counted
window from all the others.
"""

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Floats, Ints, group, sum_by
from ..arrays.hashtable import HashTable
from .windows import REACH, WIDTH

SMOOTHING = 2.0  # how many gaps the estimate of the coarser context is worth
FLOOR = 1e-4  # no estimate is nearer than this to 0 or 1
USUAL_WEIGHT = 0.5  # what a corpus gets that is too small to show better
STIFFNESS = 8.0  # how hard the weights are drawn to that
MOST_FITTED = 30_000  # windows. More would not change the weights.
NEWTON_STEPS = 12
BLOCK = 2000  # gaps that are scored at once
CUT_BEFORE = "cut"  # in a context: whether the gap before this one was cut


@dataclass(frozen=True)
class Contexts:
    """A chain is written as steps with `>` between them, and each step adds some traits.

    `kind-1 kind+1 > text-1` is two contexts: the kinds of the units on each side of the gap, and
    then also the text of the left one. All chains follow `root`. Each of its values has weights
    of its own.
    """

    traits: tuple[str, ...]
    root: str
    chains: tuple[str, ...]

    @cached_property
    def parents(self) -> dict[frozenset[str], frozenset[str]]:
        """Each context, after the one that it refines. The root's parent is empty."""
        parents: dict[frozenset[str], frozenset[str]] = {}
        for chain in self.chains:
            context: frozenset[str] = frozenset()
            for step in self.root, *chain.split(">"):
                parent, context = context, context.union(step.split())
                parents.setdefault(context, parent)
        return parents

    @cached_property
    def mixers(self) -> Any:
        """[WIDTH x traits + 2, contexts]: what makes a context's key of a window's hashes.

        The last two rows are for CUT_BEFORE, and for the number 1.
        """
        offsets = [*range(-REACH, 0), *range(1, REACH + 1)]
        names = [f"{trait}{offset:+}" for offset in offsets for trait in self.traits]
        names.append(CUT_BEFORE)
        assert all(context.issubset(names) for context in self.parents)
        is_used = [[name in context for context in self.parents] for name in names]
        odd_numbers = np.random.PCG64(0).random_raw((len(names) + 1, len(self.parents))) | 1
        return odd_numbers * np.array([*is_used, [True] * len(self.parents)])


def hashes_of(traits: Sequence[str]) -> bytes:
    """A unit's traits as uint64s."""
    hashes = [zlib.crc32(trait.encode("utf-8", "surrogatepass")) for trait in traits]
    return np.array(hashes, np.uint64).tobytes()


def estimate(
    contexts: Contexts,
    describe: Callable[[str], Sequence[str]],
    units: list[str],
    windows: Ints,
    labels: Ints,
    counts: Ints,
) -> HashTable:
    """From each context's key to its weighted evidence. `describe` gives a unit's traits."""
    hashes = np.frombuffer(b"".join(map(hashes_of, map(describe, units))), np.uint64)
    hashes = hashes.reshape(len(units), -1)
    was_cut, is_cut = np.divmod(labels, 2)
    cuts = counts * is_cut
    sample = np.s_[:: len(counts) // MOST_FITTED + 1]

    found: dict[frozenset[str], _Estimates] = {}
    for (context, parent), mixers in zip(contexts.parents.items(), contexts.mixers.T, strict=True):
        keys = was_cut.astype(np.uint64) * mixers[-2] + mixers[-1]
        for place in np.flatnonzero(mixers[:-2]).tolist():
            offset, trait = divmod(place, hashes.shape[1])
            keys += (hashes[:, trait] * mixers[place]).take(windows[offset])
        found[context] = _Estimates(keys.view(np.int64), cuts, counts, sample, found.get(parent))

    root, *_ = each = list(found.values())
    evidence = np.column_stack([e.held_out_evidence for e in each] + [e.is_seen for e in each])
    weights = np.array(
        [
            _fit_weights(evidence[rows], is_cut[sample][rows])
            for rows in (root.numbers[sample] == n for n in range(len(root.keys)))
        ]
    )
    values = []
    for i, estimates in enumerate(each):
        own = weights[root.numbers[estimates.examples]]
        values.append(own[:, i] * estimates.evidence + own[:, len(each) + i])
    keys, firsts = np.unique(np.concatenate([e.keys for e in each]), return_index=True)
    # Multiples of 1 / 256 add up exactly, in any order.
    return HashTable.of(keys, (np.rint(256 * np.concatenate(values)[firsts]) / 256).astype("f4"))


class _Estimates:
    """P(cut) for each value of one context, and for some windows without their own counts."""

    def __init__(
        self, keys: Ints, cuts: Ints, counts: Ints, sample: slice, parent: "_Estimates | None"
    ) -> None:
        self.examples, self.numbers = group(keys)  # a window for each value, and the reverse
        self.keys = keys[self.examples]
        n_cuts, n_gaps = (sum_by(self.numbers, n, len(self.keys)) for n in (cuts, counts))

        prior = parent.estimate[parent.numbers[self.examples]] if parent else 0.5
        self.estimate: Floats = _smoothed(n_cuts, n_gaps, prior)
        self.evidence = _log_odds(self.estimate) - _log_odds(prior)

        other_cuts = n_cuts[self.numbers[sample]] - cuts[sample]
        other_gaps = n_gaps[self.numbers[sample]] - counts[sample]
        prior = parent.held_out if parent else 0.5
        self.held_out: Floats = _smoothed(other_cuts, other_gaps, prior)
        self.held_out_evidence = _log_odds(self.held_out) - _log_odds(prior)
        self.is_seen = other_gaps > 0


def _smoothed(cuts: Floats, gaps: Floats, prior: Floats | float) -> Floats:
    return np.clip((cuts + SMOOTHING * prior) / (gaps + SMOOTHING), FLOOR, 1 - FLOOR)


def _log_odds(probability: Floats | float) -> Floats:
    return np.log(probability / (1 - probability))


def _fit_weights(evidence: Floats, is_cut: Ints) -> Floats:
    """Logistic regression by Newton's method. The second half of the columns start at 0."""
    usual = np.repeat([USUAL_WEIGHT, 0.0], evidence.shape[1] // 2)

    def loss(weights: Floats) -> float:
        scores = evidence @ weights
        misfit = (np.logaddexp(0, scores) - is_cut * scores).sum()
        return misfit + STIFFNESS / 2 * ((weights - usual) ** 2).sum()

    weights, least = usual, loss(usual)
    for _ in range(NEWTON_STEPS):
        p = 0.5 + 0.5 * np.tanh(evidence @ weights / 2)
        gradient = (p - is_cut) @ evidence + STIFFNESS * (weights - usual)
        curvature = (evidence.T * (p * (1 - p))) @ evidence + STIFFNESS * np.eye(len(usual))
        step = np.linalg.solve(curvature, gradient)
        while abs(step).max() > 0.01 and (lower := loss(weights - step)) > least:
            step /= 2
        if abs(step).max() <= 0.01:
            break
        weights, least = weights - step, lower
    return weights.round(2)


class GapScorer:
    def __init__(self, contexts: Contexts, table: HashTable) -> None:
        self._table, self._n_traits = table, len(contexts.traits)
        # A context with CUT_BEFORE is looked up twice, once for each of its values.
        *_, cut_before, ones = contexts.mixers
        varies = np.flatnonzero(cut_before)
        self._mixers = np.hstack([contexts.mixers[:-2], contexts.mixers[:-2, varies]])
        self._constants = np.append(ones, (ones + cut_before)[varies])
        self._sums = np.ones((len(self._constants), 2), np.float32)
        self._sums[len(ones) :, 0] = self._sums[varies, 1] = 0

    def __call__(self, hashes: bytes) -> Floats:
        """[gaps, 2]: the log odds of a cut, after a gap that was not cut and after one that was.

        `hashes` has those of each unit, with REACH - 1 more units beyond each edge.
        """
        step = 8 * self._n_traits
        shape = len(hashes) // step - WIDTH + 1, WIDTH * self._n_traits
        windows: Any = np.ndarray(shape, np.uint64, hashes, strides=(step, 8))
        if len(windows) <= BLOCK:
            return self._score(windows)
        return np.vstack(
            [self._score(windows[i : i + BLOCK]) for i in range(0, len(windows), BLOCK)]
        )

    def _score(self, windows: Any) -> Floats:
        keys = windows @ self._mixers + self._constants
        return self._table.get(keys.view(np.int64)) @ self._sums
