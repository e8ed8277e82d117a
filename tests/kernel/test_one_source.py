"""Compiled and interpreted, the source gives the same tokens, sentences, lemmas and features."""

import os
import pickle
import random
import shutil
import subprocess
import sys
import weakref
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
import spacy

import spacy_hmmtag
from spacy_hmmtag import compiled
from spacy_hmmtag.pipeline.tagger import find_tagger
from spacy_hmmtag.text.batching import batch_of
from tests.kernel.test_twins import ODD, random_words, uses_kernel
from tests.toy import ROOT, cli, python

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
        tokens = random_words(seed, words)
        tokens = [t if generator.random() < 0.9 else generator.choice(PIECES) for t in tokens]
        yield "".join(generator.choice(GAPS) + token for token in tokens)[seed % 2 :]


def annotations(nlp, texts):
    def columns(doc):
        return doc.text, doc.to_array(["orth", "norm", "sent_start", "lemma", "morph"]).tolist()

    return [*map(columns, nlp.pipe(texts)), *spacy_hmmtag.annotate_texts(texts, nlp)]


INTERPRETED = """
import pickle, sys
from spacy_hmmtag.lemmas import form_finder
from tests.kernel.test_one_source import annotations, load
assert form_finder.__file__.endswith(".py")
model, texts = pickle.loads(open(sys.argv[1], "rb").read())
open(sys.argv[1], "wb").write(pickle.dumps(annotations(load(model), texts)))
"""


def load(model):
    if model == "spacy style":
        return spacy_hmmtag.load(style="spacy")
    is_bare = model != "spacy_hmmtag" and not (model / "tokenizer").exists()
    nlp = spacy.load(model, exclude=["tokenizer"] if is_bare else [])
    if model == "spacy_hmmtag":
        nlp.get_pipe("hmm_lemmatizer").set_exceptions({"A": "alpha", "’s": {"VBZ": "bee"}})
    return nlp


@pytest.fixture
def assert_both_agree(extension, tmp_path):
    def check(model, n_texts, common=()):
        nlp, file = load(model), tmp_path / "exchange"
        words = find_tagger(nlp).estimated.tables.known.words.strings[1:]
        texts = list(random_texts([*common] * 3000 + words, n_texts))
        file.write_bytes(pickle.dumps((model, texts)))
        python("-c", INTERPRETED, file, cwd=ROOT, env={**os.environ, "HMMTAG_FAST": "0"})
        expected = pickle.loads(file.read_bytes())
        for ours, theirs in zip(annotations(nlp, texts), expected, strict=True):
            assert ours == theirs

    return check


@pytest.mark.parametrize("model", ["spacy_hmmtag", "spacy style"])
def test_the_bundled_pipeline(assert_both_agree, model):
    decided_by_neighbours = "it you who which 's had was said not I they to".split()  # noqa: SIM905
    assert_both_agree(model, 400, decided_by_neighbours)


@pytest.mark.parametrize("name", ["v2", "v3", "v3-treebank", "v4-download"])
def test_saved_pipelines(assert_both_agree, name):
    assert_both_agree(SAVED / name, 60)


def test_a_treebank_with_multiword_tokens(assert_both_agree, tmp_path, corpus_file):
    corpus = corpus_file("tr_imst-ud-train.conllu")
    cli("train", corpus, "-o", tmp_path / "model", "--lang", "tr", "--attrs", "all")
    assert_both_agree(tmp_path / "model", 150)


def test_every_listed_module_comes_from_the_kernel(extension):
    files = {import_module(f"spacy_hmmtag.{name}").__file__ for name in compiled.MODULES}
    assert [Path(file).name.partition(".")[0] for file in files] == ["_kernel"]


def test_a_kernel_that_is_older_than_the_source_is_not_used(extension, tmp_path):
    shutil.copytree(compiled.PACKAGE, tmp_path / "spacy_hmmtag")
    with (tmp_path / "spacy_hmmtag" / "lemmas" / "rules.py").open("a") as file:
        file.write("EDITED = True\n")
    code = (
        "from spacy_hmmtag.lemmas.rules import EDITED; import spacy_hmmtag as h; h.pos_tag(['a'])"
    )
    result = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True)
    assert result.returncode == 0
    assert b"the source has changed since the kernel was built" in result.stderr


def test_words_with_the_same_bytes_are_told_apart(bundled):
    assert hash("ab") == hash("扡")
    assert next(spacy_hmmtag.annotate_words([["ab", "扡"]], bundled)).lemmas == ["ab", "扡"]


def test_labels_of_the_wrong_length_are_refused(bundled):
    batch = batch_of([["a", "b"]])
    batch.labels["tag"] = batch.table.numbers(["NN"])
    with pytest.raises(IndexError):
        bundled.get_pipe("hmm_lemmatizer").estimated.find(batch)


@pytest.mark.parametrize("name", ["spacy_hmmtag", SAVED / "v3-treebank"], ids=["rules", "counts"])
def test_a_text_may_be_of_a_subclass_of_str(backend, name):
    nlp, texts = spacy.load(name), ["Il parle du film.", "No. 5 isn't here."]
    assert annotations(nlp, np.array(texts)) == annotations(nlp, texts)


def test_a_pipeline_keeps_the_decoder_that_it_was_loaded_with(extension, monkeypatch):
    nlp = spacy.load("spacy_hmmtag")
    monkeypatch.setenv("HMMTAG_FAST", "0")
    later = spacy.load("spacy_hmmtag")
    assert nlp("They saw two blorfs")[3].lemma_ == "blorf"
    assert (uses_kernel(nlp), uses_kernel(later)) == (True, False)


def test_a_dropped_cache_of_tokens_is_freed_without_the_collector():
    tokenizer = spacy.load("spacy_hmmtag").tokenizer
    tokenizer("Some words.")
    cache = weakref.ref(tokenizer.splitter)
    tokenizer.add_special_case("zorp", [{"ORTH": "zorp"}])
    assert cache() is None
