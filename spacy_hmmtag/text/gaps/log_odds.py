"""The log odds that a gap is cut, as a sum over the contexts in which it has been counted.

A *context* is some traits of the units around a gap, such as "the kinds of both neighbours".
Contexts form chains from coarse to fine. Each one's estimate is smoothed towards the one before
it, and its evidence is the difference of their log odds. Chains overlap, so the evidence is
weighted. As in deleted interpolation, the weights are those that best predict each counted
window from all the others.

A *second opinion* may be mixed in: a logistic regression with a term for every value of every
context. It allows better for contexts that repeat each other, and worse for rare values. Both are
sums over the same contexts, so their mixture is still one table.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...compiled import twin
from ...store.arrays import Floats, Ints, group, sum_by
from ...store.counts.tallies import number
from ...store.hashtable import HashTable
from ...store.strings import StringTable
from ...typography import without_typography
from ..spellings import Spellings
from .gap_reader import Describe, hashes_of
from .windows import REACH, WIDTH

SMOOTHING = 2.0  # how many gaps the estimate of the coarser context is worth
FLOOR = 1e-4  # no estimate is nearer than this to 0 or 1
USUAL_WEIGHT = 0.35  # what a corpus gets that is too small to show better
STIFFNESS = 3.0  # how hard the weights are drawn to that
MOST_FITTED = 100_000  # windows. More would not change the weights.
NEWTON_STEPS = 12
SMALLEST_STEP = 0.01  # the weights are rounded to this anyway
PENALTY = 0.5  # how hard each term of the second opinion is drawn to 0
PASSES = 4  # over all the contexts, to fit those terms
DAMPING = 0.7  # the share of each Newton step that is taken, as other contexts will move too
CUT_BEFORE = "cut"  # in a context: whether the gap before this one was cut
BLOCK = 2000  # gaps that are scored at once


@dataclass(frozen=True)
class Contexts:
    """The contexts in which gaps are counted, as chains from coarse to fine.

    A chain is written as steps with `>` between them, and each step adds some traits.

    `kind-1 kind+1 > text-1` is two contexts: the kinds of the units on each side of the gap, and
    then also the text of the left one. All chains follow `root`. Each of its values has weights
    of its own.
    """

    traits: tuple[str, ...]
    root: str
    chains: tuple[str, ...]
    second_opinion: float = 0.0  # its share of the log odds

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
        """The matrix that turns a window's hashes into the key of each context.

        It is [WIDTH x traits + 2, contexts], with a random odd number where a context uses a trait,
        and else 0. The last two rows are for CUT_BEFORE, and for the number 1.
        """
        offsets = [*range(-REACH, 0), *range(1, REACH + 1)]
        names = [f"{trait}{offset:+}" for offset in offsets for trait in self.traits]
        names.append(CUT_BEFORE)
        assert all(context.issubset(names) for context in self.parents)
        is_used = [[name in context for context in self.parents] for name in names]
        odd_numbers = np.random.PCG64(0).random_raw((len(names) + 1, len(self.parents))) | 1
        return odd_numbers * np.array([*is_used, [True] * len(self.parents)])


@dataclass(frozen=True)
class GapTables:
    evidence: HashTable  # from a context's key to its weighted evidence
    units: StringTable  # those that were counted
    hashes: Ints  # [units, traits], uint64
    spellings: Spellings  # of the units without their spaces


def estimate(
    contexts: Contexts,
    describe: Describe,
    units: list[str],
    windows: Ints,
    labels: Ints,
    counts: Ints,
) -> GapTables:
    """Estimate the tables that a `GapReader` reads.

    The last three arguments are what `running_text` returns.
    """
    n_traits = len(contexts.traits)
    data = b"".join(hashes_of(unit, describe, n_traits) for unit in units)
    hashes = np.frombuffer(data, np.uint64).reshape(len(units), n_traits)
    was_cut, is_cut = np.divmod(labels, 2)
    cuts = counts * is_cut
    sample = np.s_[:: len(counts) // MOST_FITTED + 1]  # the windows that the weights are fitted to

    by_context: dict[frozenset[str], _Estimates] = {}
    for (context, parent), mixers in zip(contexts.parents.items(), contexts.mixers.T, strict=True):
        keys = _context_keys(mixers, hashes, windows, was_cut)
        by_context[context] = _Estimates(keys, cuts, counts, sample, by_context.get(parent))
    all_estimates = list(by_context.values())
    root = all_estimates[0]

    # A context has two weights: one for its evidence, and a bias for having been seen at all.
    # They are fitted apart for each value of the root.
    held_out = [estimates.held_out_evidence for estimates in all_estimates]
    is_seen = [estimates.is_seen for estimates in all_estimates]
    features = np.column_stack(held_out + is_seen)  # [sample, 2 x contexts]
    fitted = []
    for root_value in range(len(root.keys)):
        rows = root.numbers[sample] == root_value
        fitted.append(_fit_weights(features[rows], is_cut[sample][rows]))
    weights, biases = np.hsplit(np.array(fitted), 2)  # each [values of the root, contexts]

    weighted = []
    for i, estimates in enumerate(all_estimates):
        root_values = root.numbers[estimates.examples]
        weighted.append(weights[root_values, i] * estimates.evidence + biases[root_values, i])
    values = np.concatenate(weighted)
    if share := contexts.second_opinion:
        terms = np.concatenate(_fit_terms(all_estimates, is_cut, counts))
        values = (1 - share) * values + share * terms

    all_keys = np.concatenate([estimates.keys for estimates in all_estimates])
    keys, firsts = np.unique(all_keys, return_index=True)
    # Multiples of 1 / 256 add up exactly, in any order.
    values = np.rint(256 * values[firsts]) / 256
    evidence = HashTable.of(keys, values.astype(np.float32))
    forms, places = number([[without_typography(unit.strip()) for unit in units]])
    form_counts = sum_by(places[windows[REACH - 1]], counts, len(forms))
    spellings = Spellings.of(StringTable.of(forms), form_counts)
    return GapTables(evidence, StringTable.of(units), hashes, spellings)


def _context_keys(mixers: Any, hashes: Any, windows: Ints, was_cut: Ints) -> Ints:
    """Each window's key in one context. `mixers` is that context's column of `Contexts.mixers`."""
    trait_mixers, cut_mixer, constant = mixers[:-2], mixers[-2], mixers[-1]
    keys = was_cut.astype(np.uint64) * cut_mixer + constant
    for place in np.flatnonzero(trait_mixers).tolist():
        offset, trait = divmod(place, hashes.shape[1])
        keys += (hashes[:, trait] * trait_mixers[place]).take(windows[offset])
    return keys.view(np.int64)


class _Estimates:
    """P(cut) for each value of one context, and the evidence that it adds to its parent's.

    The held-out figures are for each window of the sample, with its own counts taken away.
    """

    def __init__(
        self, keys: Ints, cuts: Ints, counts: Ints, sample: slice, parent: "_Estimates | None"
    ) -> None:
        # `examples` has a window for each value, and `numbers` has the value of each window.
        self.examples, self.numbers = group(keys)
        self.keys = keys[self.examples]
        n_cuts = sum_by(self.numbers, cuts, len(self.keys))
        n_gaps = sum_by(self.numbers, counts, len(self.keys))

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


def _probability(log_odds: Floats) -> Floats:
    """The sigmoid, without overflow."""
    return 0.5 + 0.5 * np.tanh(log_odds / 2)


def _fit_terms(contexts: list[_Estimates], is_cut: Ints, counts: Ints) -> list[Floats]:
    """For each context, the term that each of its values has in a logistic regression.

    A window has just one value of a context. So the values of one context can all take a Newton
    step at once, while the other contexts stand still. This is backfitting, with an L2 penalty.
    """
    all_terms: list[Floats] = [np.zeros(len(context.keys)) for context in contexts]
    scores = np.zeros(len(counts))  # [windows], the sum of each one's terms
    for _ in range(PASSES):
        for context, terms in zip(contexts, all_terms, strict=True):
            p = _probability(scores)
            slope = sum_by(context.numbers, counts * (is_cut - p), len(terms)) - PENALTY * terms
            curvature = sum_by(context.numbers, counts * p * (1 - p), len(terms)) + PENALTY
            step = DAMPING * np.clip(slope / curvature, -1, 1)
            terms += step
            scores += step[context.numbers]
    return all_terms


def _fit_weights(evidence: Floats, is_cut: Ints) -> Floats:
    """Fit a logistic regression by Newton's method, with an L2 penalty.

    The penalty draws the first half of the weights to USUAL_WEIGHT, and the biases after them to 0.
    """
    usual = np.repeat([USUAL_WEIGHT, 0.0], evidence.shape[1] // 2)

    def loss(weights: Floats) -> float:
        scores = evidence @ weights
        misfit = (np.logaddexp(0, scores) - is_cut * scores).sum()
        return misfit + STIFFNESS / 2 * ((weights - usual) ** 2).sum()

    weights, best_loss = usual, loss(usual)
    for _ in range(NEWTON_STEPS):
        p = _probability(evidence @ weights)
        gradient = (p - is_cut) @ evidence + STIFFNESS * (weights - usual)
        curvature = (evidence.T * (p * (1 - p))) @ evidence + STIFFNESS * np.eye(len(usual))
        step = np.linalg.solve(curvature, gradient)
        # Halve the step until it does not raise the loss. Stop once it is too small to matter.
        while abs(step).max() > SMALLEST_STEP:
            new_loss = loss(weights - step)
            if new_loss <= best_loss:
                break
            step /= 2
        if abs(step).max() <= SMALLEST_STEP:
            break
        weights, best_loss = weights - step, new_loss
    return weights.round(2)


def gap_scorer(contexts: Contexts, tables: GapTables) -> "GapScorer":
    """The kernel's, where there is one."""
    # Every context is looked up as if the gap before was not cut. Those with CUT_BEFORE are then
    # looked up again, as if it was.
    trait_mixers = contexts.mixers[:-2]
    cut_mixers, constants = contexts.mixers[-2:]
    with_cut_before = np.flatnonzero(cut_mixers)
    mixers = np.hstack([trait_mixers, trait_mixers[:, with_cut_before]])
    sums = np.ones((mixers.shape[1], 2), np.float32)
    sums[len(constants) :, 0] = 0
    sums[with_cut_before, 1] = 0
    constants = np.append(constants, (constants + cut_mixers)[with_cut_before])
    return twin(GapScorer)(tables.evidence, mixers, constants, sums)


class GapScorer:
    """Adds up the evidence of each gap's contexts. `kernel/gaps.pxi` has a twin.

    A window's hashes times `mixers`, plus `constants`, are the keys of its look-ups. `sums` is
    [look-ups, 2], with 1 where a look-up counts towards that column of the result.
    """

    def __init__(self, table: HashTable, mixers: Any, constants: Any, sums: Floats) -> None:
        self._table, self._mixers, self._constants, self._sums = table, mixers, constants, sums

    def __call__(self, hashes: bytes) -> list[float]:
        """[gaps x 2]: the log odds of a cut, after a gap that was not cut and after one that was.

        `hashes` has those of each unit, with REACH - 1 more units beyond each edge.
        """
        # View the bytes as overlapping windows, each one unit further on than the last.
        unit_bytes = 8 * len(self._mixers) // WIDTH
        shape = len(hashes) // unit_bytes - WIDTH + 1, len(self._mixers)
        windows: Any = np.ndarray(shape, np.uint64, hashes, strides=(unit_bytes, 8))
        scores = []
        for start in range(0, len(windows), BLOCK):
            keys = windows[start : start + BLOCK] @ self._mixers + self._constants
            scores += (self._table.get(keys.view(np.int64)) @ self._sums).ravel().tolist()
        return scores
