"""Random lattices against the oracle. Scores are few and whole, so ties are everywhere."""

import numpy as np
import pytest

from spacy_hmmtag import HMMTagError
from spacy_hmmtag.compiled import twin
from spacy_hmmtag.store.hashtable import HashTable
from spacy_hmmtag.store.int_list import IntList
from spacy_hmmtag.tagger.decode import viterbi as in_numpy
from spacy_hmmtag.tagger.decode.lattice import Affinity, Automaton, Candidates, Lattice
from spacy_hmmtag.tagger.decode.posteriors import n_best, posteriors
from spacy_hmmtag.tagger.decode.viterbi import Decoder
from spacy_hmmtag.tagger.decode.viterbi import viterbi as numpy_viterbi
from tests import oracle

LABELS, ENTRIES = 4, 8
SEEDS = range(25)


def random_lattice(seed, memory, n_words=7):
    random = np.random.default_rng([seed, memory])
    # A state is the last `memory` labels as digits, and the boundary clears it.
    states = np.arange(LABELS**memory)
    moves = (states[:, None] * LABELS + np.arange(LABELS)) % len(states)
    moves[:, 0] = 0
    automaton = Automaton(
        random.integers(-3, 1, moves.shape).astype(np.float32), moves, states, memory
    )

    sizes = np.append(1, random.integers(1, LABELS, ENTRIES - 1))
    labels = [[0], *(np.sort(random.permutation(LABELS - 1)[:n] + 1) for n in sizes[1:])]
    width, n = 2 * ENTRIES, sizes.sum()
    rows, affinity = np.zeros(n, int), None
    if seed % 2:
        rows = np.arange(n) * width
        by_label, by_word = random.integers(0, 3, (2, n * width)).astype(np.float32)
        by_label[:width] = by_word[:width] = 0
        keys = np.flatnonzero(by_word)
        affinity = Affinity(by_label, 2 * np.arange(LABELS), HashTable.of(keys, by_word[keys]))
    scores = random.integers(-2, 1, n).astype(float)
    columns = np.arange(ENTRIES)  # words are looked up for two terms
    by_entry = sizes, 2 * np.column_stack([columns, columns[::-1]])
    word_rows = np.column_stack([rows, np.roll(rows, 1) * (rows > 0)])
    starts = np.column_stack([rows, np.roll(rows, 2) * (rows > 0)])  # labels for two terms too
    label_rows = np.stack([starts, starts + random.integers(2 * LABELS, size=starts.shape)], axis=2)
    table = Candidates.of(*by_entry, np.concatenate(labels), scores, label_rows, word_rows)

    entries = [0]
    for entry in random.integers(1, ENTRIES, n_words):
        entries += [entry, 0, 0] if random.random() < 0.15 else [entry]
    return Lattice(np.array([*entries, 0, 0], np.int32), table, automaton, affinity)


def viterbi(lattice):
    decoder = twin(Decoder)(lattice.automaton, lattice.affinity)
    return decoder(IntList(lattice.entries.tolist()), lattice.candidates).to_array()


@pytest.fixture(params=[0, 1, 2, 3, 4])
def memory(request):
    return request.param


@pytest.fixture(params=[100_000, 30, 1], ids=["one window", "small windows", "a window a word"])
def windows(request, monkeypatch):
    monkeypatch.setattr(in_numpy, "WINDOW_EDGES", request.param)


def test_viterbi_finds_a_best_path(memory, windows, backend):
    for seed in SEEDS:
        lattice = random_lattice(seed, memory)
        paths, scores = oracle.all_paths(lattice)
        assert viterbi(lattice).tolist() in paths[scores == scores.max()].tolist()


def test_ties_break_the_same_way_in_every_decoder_and_window(memory, backend, monkeypatch):
    lattices = [random_lattice(seed, memory, 300) for seed in SEEDS[:10]]
    expected = [numpy_viterbi(lattice).tolist() for lattice in lattices]
    monkeypatch.setattr(in_numpy, "WINDOW_EDGES", 200)
    assert [viterbi(lattice).tolist() for lattice in lattices] == expected


def test_posteriors_are_sums_over_all_paths(memory, windows):
    for seed in SEEDS:
        lattice = random_lattice(seed, memory)
        paths, scores = oracle.all_paths(lattice)
        expected = oracle.marginals(paths, oracle.path_probabilities(scores, 1.5), LABELS)
        positions, labels, probabilities = posteriors(lattice, 1.5)
        found = np.zeros_like(expected)
        found[positions, labels] = probabilities
        np.testing.assert_allclose(found, expected, atol=1e-12)


@pytest.mark.parametrize("names", [[0, 1, 2, 3], [0, 1, 1, 2]], ids=["distinct", "shared"])
def test_n_best_lists_the_best_differently_named_paths(memory, windows, names):
    for seed in SEEDS[:10]:
        lattice = random_lattice(seed, memory)
        paths, scores = oracle.all_paths(lattice)
        best = {}
        for path, p in zip(
            np.array(names)[paths], oracle.path_probabilities(scores, 2), strict=True
        ):
            best[tuple(path)] = max(best.get(tuple(path), 0), p)
        found, logs = n_best(lattice, 6, np.array(names), 2)
        assert len(set(map(tuple, found))) == len(found)
        np.testing.assert_allclose(np.exp(logs), sorted(best.values(), reverse=True)[:6])
        np.testing.assert_allclose(np.exp(logs), [best[tuple(path)] for path in found])


def test_a_position_too_large_to_decode_names_the_setting(monkeypatch):
    monkeypatch.setattr(in_numpy, "WINDOW_EDGES", 1)
    monkeypatch.setattr(in_numpy, "MAX_POSITION_EDGES", 2)
    with pytest.raises(HMMTagError, match="max_candidates"):
        numpy_viterbi(random_lattice(0, 2))


@pytest.mark.parametrize(
    "field", ["first", "sizes", "word_columns", "labels", "scores", "label_rows", "word_rows"]
)
def test_the_kernel_refuses_a_table_of_the_wrong_shape_or_type(extension, field):
    lattice = random_lattice(1, 2)
    whole = getattr(lattice.candidates, field)
    for wrong in whole[:-1], whole.astype(np.float16), whole[None]:
        candidates = lattice.candidates._replace(**{field: wrong})
        with pytest.raises(ValueError, match=r"wrong shape|Buffer|format"):
            viterbi(lattice._replace(candidates=candidates))


@pytest.mark.parametrize("field", ["entries", "first", "sizes", "labels", "label_rows", "moves"])
@pytest.mark.parametrize("value", [-9999, 9999])
def test_the_kernel_refuses_an_index_that_is_out_of_range(extension, field, value):
    lattice = random_lattice(1, 2)
    holder = {"entries": lattice, "moves": lattice.automaton}.get(field, lattice.candidates)
    getattr(holder, field)[1:] = value
    with pytest.raises((IndexError, ValueError)):
        viterbi(lattice)
