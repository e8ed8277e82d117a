"""Tagging lists of words, with no Doc."""

import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice, repeat

import pytest
from spacy.tokens import Doc

from spacy_hmmtag import HMMTagError, api, pos_tag, pos_tag_sents
from spacy_hmmtag.text import batching, word_table
from tests.toy import CONFIGS, model, trained

SENTENCES = [
    ["The", "can", "can", "fish", "."],
    [],
    ["zorp", "\n", "“", "Blorks", "walk", ".", "They", "run"],
    [" "],
    ["THE", "DOG", "WALKS"],
    [],
]


@pytest.mark.parametrize("decode", ["viterbi", "marginals"])
@pytest.mark.parametrize("config", CONFIGS)
def test_the_labels_are_those_of_docs(config, decode):
    nlp, tagger = trained(model=model(config), attrs=["tag", "pos"], decode=decode)
    found = list(tagger.tag_words(SENTENCES)), list(tagger.tag_words(SENTENCES, "pos"))
    docs = [
        nlp(Doc(nlp.vocab, words, sent_starts=[i == 0 for i in range(len(words))]))
        for words in SENTENCES
    ]
    assert found[0] == [[token.tag_ for token in doc] for doc in docs]
    assert found[1] == [[token.pos_ for token in doc] for doc in docs]


def test_any_iterables_will_do_even_one_that_is_reused():
    def reused(words=[]):  # noqa: B006
        for sentence in (["The", "can"], ["We", "can", "run"]):
            words[:] = sentence
            yield words

    tagger, expected = trained()[1], [["DT", "NN"], ["PRP", "MD", "VB"]]
    assert list(tagger.tag_words(reused())) == expected
    assert list(tagger.tag_words([("The", "can"), iter(["We", "can", "run"])])) == expected
    assert next(tagger.tag_words(repeat([]))) == []


def test_memory_is_flat_on_an_endless_stream(monkeypatch):
    monkeypatch.setattr(word_table, "MAX_BYTES", 300_000)
    monkeypatch.setattr(batching, "BATCH_TOKENS", 500)
    stream = trained()[1].tag_words(["The", f"w{n}x", "runs"] for n in count())

    def peak(n):
        tracemalloc.reset_peak()
        assert all(len(tags) == 3 for tags in islice(stream, n))
        return tracemalloc.get_traced_memory()[1]

    tracemalloc.start()
    try:
        assert peak(3000) * 1.3 > peak(20_000)
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("sentences", "message"),
    [
        ("The dog", "'The dog' stands where a list of sentences belongs"),
        (["The", "dog"], "'The' stands where a sentence's list of words belongs"),
        ([None], "None stands where"),
        ([["The", ""]], "is an empty string"),
        ([["The", 3]], "3 is of type int"),
        ([[["The"]]], "is of type list"),
        ([[b"The"]], "is of type bytes"),
    ],
)
def test_what_is_not_words_is_refused(sentences, message):
    with pytest.raises(HMMTagError, match=message):
        list(trained()[1].tag_words(sentences))
    with pytest.raises(TypeError, match=message):
        pos_tag_sents(sentences)


def test_an_attribute_that_is_not_set_is_refused_at_once():
    with pytest.raises(HMMTagError, match="does not set 'pos'"):
        trained()[1].tag_words([], "pos")


def test_pos_tag_gives_pairs_in_threads_from_one_model():
    api._load_once.cache_clear()
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(pos_tag, [("I", "can", "swim")] * 40))
    assert results == [[("I", "PRP"), ("can", "MD"), ("swim", "VB")]] * 40
    assert api._load_once.cache_info().misses == 1
    assert pos_tag_sents(iter([[], iter(["Dogs"])])) == [[], [("Dogs", "NNS")]]
