"""The kernel and Python give the same tokens, sentences, lemmas and features."""

import random
import weakref
from pathlib import Path

import numpy as np
import pytest
import spacy

import spacy_hmmtag
from spacy_hmmtag.pipeline import sentencizer
from spacy_hmmtag.store import memo
from spacy_hmmtag.text.affix_tree import Affixes, ending
from tests.kernel.test_twins import ODD, random_batch
from tests.toy import cli

SAVED = Path(__file__).parent.parent / "saved"
PIECES = [
    *ODD,
    "No.",
    "Mr.",
    "etc.",
    "e.g.",
    ":)",
    "(a)",
    "**",
    "[3]",
    "1.",
    "can't",
    "http://a.b/c",
]
GAPS = [" "] * 12 + ["", "", ", ", ". ", "  ", "\n", "\n\n", "\xa0", "\t ", "\u200d", "\x1c"]


def random_texts(words, n):
    """Known, made-up and odd words, with any whitespace or none between them."""
    for seed in range(n):
        generator = random.Random(seed)
        tokens = random_batch(seed, words, [None]).words
        tokens = [t if generator.random() < 0.9 else generator.choice(PIECES) for t in tokens]
        yield "".join(generator.choice(GAPS) + token for token in tokens)[seed % 2 :]


def annotations(nlp, texts):
    def columns(doc):
        return doc.text, doc.to_array(["orth", "norm", "sent_start", "lemma", "morph"]).tolist()

    return [*map(columns, nlp.pipe(texts)), *spacy_hmmtag.annotate_texts(texts, nlp)]


def assert_twins_agree(load, monkeypatch, n_texts):
    nlp = load()
    words = nlp.get_pipe("hmm_tagger").estimated.tables.known.words.strings[1:]
    texts = list(random_texts(words, n_texts))
    found = annotations(nlp, texts)
    monkeypatch.setenv("HMMTAG_FAST", "0")
    monkeypatch.setattr(sentencizer, "_finder", sentencizer._finder.__wrapped__)  # a new one
    for ours, theirs in zip(found, annotations(load(), texts), strict=True):
        assert ours == theirs


def test_the_bundled_pipeline_with_exceptions(extension, monkeypatch):
    def load():
        nlp = spacy.load("spacy_hmmtag")
        nlp.get_pipe("hmm_lemmatizer").set_exceptions({"A": "alpha", "’s": {"VBZ": "bee"}})
        return nlp

    assert_twins_agree(load, monkeypatch, 200)


@pytest.mark.parametrize("name", ["v2", "v3", "v3-treebank"])
def test_saved_pipelines(extension, monkeypatch, name):
    exclude = [] if (SAVED / name / "tokenizer").exists() else ["tokenizer"]
    assert_twins_agree(lambda: spacy.load(SAVED / name, exclude=exclude), monkeypatch, 60)


def test_a_treebank_with_multiword_tokens(extension, monkeypatch, tmp_path, corpus_file):
    corpus = corpus_file("tr_imst-ud-train.conllu")
    cli("train", corpus, "-o", tmp_path, "--lang", "tr", "--attrs", "all")
    assert_twins_agree(lambda: spacy.load(tmp_path), monkeypatch, 150)


@pytest.mark.parametrize("seed", range(5))
def test_affix_trees(extension, seed):
    generator = random.Random(seed)
    words = ["".join(generator.choices("abcé", k=generator.randint(1, 10))) for _ in range(900)]
    rules = [generator.choice([-1, 0, 0, 0, len(word), ord(word[-1]) % 5]) for word in words[:600]]
    affixes = Affixes.of(list(map(ending, words[:600])), rules)
    settings = np.arange(0, 600, seed + 1), 0, 3.0, 0.95
    compiled, reference = affixes.tree(True, *settings), affixes.tree(False, *settings)
    assert type(compiled) is not type(reference)
    for affix in map(ending, words):
        assert [*compiled.rules_for(affix).items()] == [*reference.rules_for(affix).items()]


def test_a_memo_of_keys_finds_each_once_and_is_bounded(backend, monkeypatch):
    monkeypatch.setattr(memo, "MAX_WORDS", 500)
    remembered, asked = memo.key_memo(), []
    keys = np.array([0, 2**64 - 1, *range(1, 400)] * 2, np.uint64)
    assert remembered(keys, lambda i: asked.append(i) or keys.item(i)) == keys.tolist()
    assert asked == list(range(401))
    assert remembered(np.arange(1000, 1200, dtype=np.uint64), str) == list(map(str, range(200)))
    assert len(remembered) == 101


def test_words_with_the_same_bytes_are_told_apart(backend):
    assert hash("ab") == hash("扡")
    find = spacy.load("spacy_hmmtag").get_pipe("hmm_lemmatizer").estimated
    strings, numbers = find(
        ["ab", "扡"], np.zeros((2, 2), np.uint64), np.ones(2, np.int8), lambda _: ""
    )
    assert [strings[number] for number in numbers[:, 0]] == ["ab", "扡"]


def test_labels_of_the_wrong_length_are_refused(extension, bundled):
    find = bundled.get_pipe("hmm_lemmatizer").estimated
    with pytest.raises(ValueError, match="wrong shape"):
        find(["a", "b"], np.zeros((1, 2), np.uint64), np.ones(2, np.int8), str)


@pytest.mark.parametrize("name", ["spacy_hmmtag", SAVED / "v3-treebank"], ids=["rules", "counts"])
def test_a_text_may_be_of_a_subclass_of_str(backend, name):
    nlp, texts = spacy.load(name), ["Il parle du film.", "No. 5 isn't here."]
    assert annotations(nlp, np.array(texts)) == annotations(nlp, texts)


def test_a_pipeline_keeps_the_decoder_that_it_was_loaded_with(extension, monkeypatch):
    nlp = spacy.load("spacy_hmmtag")
    monkeypatch.setenv("HMMTAG_FAST", "0")
    assert nlp("They saw two blorfs")[3].lemma_ == "blorf"


def test_a_dropped_cache_of_tokens_is_freed_without_the_collector(backend):
    tokenizer = spacy.load("spacy_hmmtag").tokenizer
    tokenizer("Some words.")
    cache = weakref.ref(tokenizer.splitting.cache()[0])
    tokenizer.add_special_case("zorp", [{"ORTH": "zorp"}])
    assert cache() is None
