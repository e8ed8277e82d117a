"""Extreme input, endless input, many labels and many threads."""

import random
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
from spacy.tokens import Doc

from spacy_hmmtag import HMMTagError
from spacy_hmmtag.text import word_table
from tests.toy import CONFIGS, model, tags, trained


def nonsense(n, seed=0):
    generator = random.Random(seed)
    return ["".join(generator.choices("abcdefghilmnoprstu", k=7)) for _ in range(n)]


def peak_bytes(action):
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("config", CONFIGS)
def test_empty_blank_and_enormous_tokens_tag(config, backend):
    nlp, tagger = trained(model=model(config), confidence=backend == "numpy")
    long_words = ["x" * 100_000, "a.b" * 33_333, "a@" * 50_000, "\x00", "\ud7ff"]
    docs = [Doc(nlp.vocab, words=words) for words in ([], ["\n", " "], long_words, [])]
    empty, blank, long, _ = nlp.pipe(docs)
    assert tags(blank) == tags(nlp(Doc(nlp.vocab, words=["\n", " "]))) == "_SP _SP"
    assert all(token.tag_ in tagger.labels for token in long)
    assert len(nlp("")) == len(tagger.probabilities(empty)) == 0
    assert tagger.n_best(blank, 2) == [(["_SP", "_SP"], 0)]


@pytest.fixture
def bundled(backend):
    return spacy.load("spacy_hmmtag")


@pytest.fixture(params=[["that", "can", "work"], nonsense(999)], ids=["known", "unknown"])
def endless_sentence(request, bundled):
    """Make a Doc in which every word is ambiguous, so that the decoder can cut nowhere."""
    return lambda n: Doc(bundled.vocab, words=request.param * (n // len(request.param)))


def test_a_million_tokens_with_no_boundary_tag(bundled, endless_sentence, backend):
    small, large = map(bundled.get_pipe("hmm_tagger"), map(endless_sentence, (4000, 10**6)))
    assert large.to_array("TAG").all()
    assert tags(large[-2000:]) == tags(small[-2000:])


def test_memory_grows_at_most_in_proportion(bundled, endless_sentence, backend):
    tagger, small, large = bundled.get_pipe("hmm_tagger"), *map(endless_sentence, (3000, 30_000))
    tagger(endless_sentence(1000))
    assert peak_bytes(lambda: tagger(large)) < 12 * peak_bytes(lambda: tagger(small))


def test_an_endless_stream_of_new_words_keeps_the_cache_bounded(backend, monkeypatch):
    nlp, _ = trained()
    texts = [" ".join(nonsense(100, seed)) for seed in range(50)]
    expected = [tags(doc) for doc in trained()[0].pipe(texts)]
    monkeypatch.setattr(word_table, "MAX_BYTES", 100_000)
    assert [tags(nlp(text)) for text in texts] == expected
    assert len(word_table.current_table()) < 1500


def test_threads_may_share_a_tagger(backend, monkeypatch, request):
    nlp = spacy.load("spacy_hmmtag")
    tagger = nlp.get_pipe("hmm_tagger")
    texts = [f"The {' '.join(nonsense(20, seed))} can work." for seed in range(300)]
    expected = [tags(doc) for doc in nlp.pipe(texts)]
    monkeypatch.setattr(word_table, "MAX_BYTES", 200_000)
    interval = sys.getswitchinterval()
    request.addfinalizer(lambda: sys.setswitchinterval(interval))
    sys.setswitchinterval(1e-5)
    with ThreadPoolExecutor(8) as pool:
        assert list(map(tags, pool.map(tagger, [nlp.make_doc(text) for text in texts]))) == expected


def random_corpus(n_labels, n_tokens):
    generator, words = random.Random(0), nonsense(3 * n_labels)
    items = [f"{word}/T{i % n_labels}" for i, word in enumerate(words)]
    items += generator.choices(items, k=n_tokens)
    return [" ".join(items[i : i + 20]) for i in range(0, len(items), 20)], words


def test_two_thousand_labels_fit_in_well_under_two_gigabytes():
    lines, words = random_corpus(2000, 100_000)
    nlp, _ = trained(lines)
    doc = Doc(nlp.vocab, words=words[:2000] + nonsense(2000, seed=1))
    assert peak_bytes(lambda: nlp(doc)) < 1e9
    assert tags(doc[:2000]) == " ".join(f"T{i}" for i in range(2000))


def test_too_many_labels_are_refused():
    with pytest.raises(HMMTagError, match="4001 labels for tag, and the limit is 4000"):
        trained(random_corpus(4001, 0)[0])[0]("a")
