"""The word table: its bound, its lock, and its dealings with spaCy's strings."""

import gc
import multiprocessing
import threading
import tracemalloc
import weakref
from pathlib import Path

import pytest
import spacy
from spacy.tokens import Doc

from spacy_hmmtag import annotate_texts
from spacy_hmmtag.store.lock import LOCK
from spacy_hmmtag.text import word_table
from spacy_hmmtag.text.batching import batch_of
from tests.pipeline.test_scale import nonsense
from tests.toy import tags, trained

TREEBANK = Path(__file__).parent.parent / "saved" / "v3-treebank"
BOUND = 8_000_000


@pytest.fixture
def small_table(monkeypatch):
    monkeypatch.setattr(word_table, "MAX_BYTES", BOUND)
    monkeypatch.setattr(word_table, "_table", word_table.WordTable())


@pytest.mark.parametrize("model", ["spacy_hmmtag", TREEBANK], ids=["rules", "counts"])
@pytest.mark.parametrize(
    ("frame", "n_words"),
    [("{}", 40_000), ("({}s),", 20_000), ("{}" + "é" * 5000, 1000), ("{}" + "X" * 5000, 2000)],
    ids=["words", "punctuated", "long", "long capitals"],
)
def test_all_that_is_kept_of_words_stays_within_the_bound(small_table, model, frame, n_words):
    nlp, words = spacy.load(model), nonsense(n_words)
    list(annotate_texts(["A first call."], nlp))
    tracemalloc.start()
    try:
        most, first = 0, weakref.ref(word_table.current_table())
        for start in range(0, n_words, 20):
            list(annotate_texts([" ".join(map(frame.format, words[start : start + 20]))], nlp))
            most = max(most, tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    assert first() is None
    assert BOUND / 4 < most < BOUND * 1.25  # the batch that fills it is finished


def test_the_memory_that_viterbi_allocates_can_be_traced(extension):
    model = trained()[1].core.estimated
    placed = model.lattice(batch_of([["can"] * 50_000]))
    tracemalloc.start()
    try:
        path = model.viterbi(placed.widened, placed.candidates)
        kept, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    with_room = 1.5 * path.to_array().nbytes
    assert kept < 1.1 * with_room and peak > 3 * with_room


def test_what_is_kept_for_a_pipeline_goes_with_it():
    def load_and_drop():
        trained()[0](" ".join(nonsense(2000)))
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        sizes = [load_and_drop() for _ in range(4)]
    finally:
        tracemalloc.stop()
    assert sizes[-1] - sizes[1] < 200_000


def test_features_first_met_in_a_memory_zone_can_be_set_later():
    nlp = spacy.load("spacy_hmmtag")
    with nlp.memory_zone():
        features = str(nlp("They themselves agreed.")[1].morph)
    token = nlp.make_doc("x")[0]
    token.set_morph(features)
    assert str(token.morph) == features != ""


def test_features_that_a_memory_zone_had_as_a_token_can_be_read_later():
    nlp = spacy.load("spacy_hmmtag")
    features = str(spacy.load("spacy_hmmtag")("They themselves agreed.")[1].morph)
    with nlp.memory_zone():
        nlp(Doc(nlp.vocab, ["They", "themselves", "agreed", ".", features]))
    assert str(nlp("They themselves agreed.")[1].morph) == features


def test_pipelines_that_take_turns_each_get_the_strings(bundled):
    other = spacy.load("spacy_hmmtag")
    for nlp in bundled, other, bundled:
        assert [token.lemma_ for token in nlp("Two quokkas")] == ["two", "quokka"]


def test_keys_that_share_a_slot_are_told_apart(bundled):
    by_slot = {}
    for word in nonsense(2000):
        by_slot.setdefault(bundled.vocab.strings[word] % 2**16, []).append(word)
    pair = next(words for words in by_slot.values() if len(words) > 1) * 2
    assert [token.lemma_ for token in bundled(" ".join(pair))] == pair


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_child_that_is_forked_while_another_thread_tags_can_tag():
    nlp, is_held = trained()[0], threading.Event()

    def tag_slowly():
        with LOCK:
            is_held.set()
            threading.Event().wait(0.3)

    def in_child():
        assert tags(nlp("The can rusts.")) == "DT NN VBZ ."

    thread = threading.Thread(target=tag_slowly)
    thread.start()
    is_held.wait()
    child = multiprocessing.get_context("fork").Process(target=in_child, daemon=True)
    child.start()
    child.join(30)
    thread.join()
    assert child.exitcode == 0
