"""The kernel and numpy give the same lattices and the same tags, for every model."""

import os
import random
import subprocess
import sys
from importlib.metadata import version

import numpy as np
import pytest
import spacy

import spacy_hmmtag
from spacy_hmmtag.corpora import read_corpus
from spacy_hmmtag.pipeline.attributes import lexical_attributes
from spacy_hmmtag.store.int_list import IntList
from spacy_hmmtag.store.strings import StringTable
from spacy_hmmtag.tagger.models.spelling import Speller
from spacy_hmmtag.text.batch import INSIDE, START, UNKNOWN
from spacy_hmmtag.text.batching import batch_of
from tests.toy import CONFIGS, CORPUS, cli, model, split, trained

ODD = ['"', "“", "”", "'", "’s", "n't", "doesn't", "it’s", "-LRB-", "``", "''", *"..!,()$€"]
ODD += ["12", "3.5", "1e-9", "4-5", "x2", "a@b.org", "www.a.com", "well-walked", "re-Run", "THE"]
ODD += ["İSTANBUL", *"ǅß½🙂猫é \n\x00", "e\u0301", "soft\u00adly", "A", "Can", "a\x00b", "x" * 200]


def random_words(seed, words):
    """Known, changed and odd words, in any case."""
    generator = random.Random(seed)
    change = generator.choice([str, str, str, str.lower, str.upper, str.title])

    def word():
        known, other = generator.choices(words, k=2)
        made_up = known[: generator.randint(1, 6)] + other[-generator.randint(1, 4) :]
        return change(generator.choice([known, known, known, made_up, generator.choice(ODD)]))

    return [word() for _ in range(generator.choice([0, 1, 2, 10, 40, 150]))]


def random_batch(seed, model):
    """With any marks, and some presets."""
    generator, tables = random.Random(seed), model.tables
    batch = batch_of([random_words(seed, tables.known.words.strings[1:])])
    for row in range(len(batch)):
        if row:
            (batch.marks[row],) = generator.choices([START, UNKNOWN, INSIDE], [1, 8, 8])
        if generator.random() < 0.01:
            for attr, value in zip(tables.attrs, generator.choice(tables.labels[1:]), strict=True):
                batch.own_column(attr)[row] = batch.table.number(value)
    return batch


def uses_kernel(nlp):
    return type(nlp.get_pipe("hmm_tagger").estimated.viterbi).__module__.endswith(".twins")


def assert_twins_agree(make, monkeypatch, n_batches):
    compiled = make().core.estimated
    with monkeypatch.context() as patch:
        patch.setenv("HMMTAG_FAST", "0")
        reference = make().core.estimated
    assert type(compiled.viterbi) is not type(reference.viterbi)
    for seed in range(n_batches):
        batch = random_batch(seed, reference)
        ours, theirs = compiled.lattice(batch), reference.lattice(batch)
        assert list(ours.positions) == list(theirs.positions)
        assert ours.modes == theirs.modes
        tables = (each.lattice.candidates.take(each.lattice.entries) for each in (ours, theirs))
        for one, other in zip(*tables, strict=True):
            np.testing.assert_array_equal(one, other, str(batch.texts()))
        assert list(compiled.tag(batch, False)[0]) == list(reference.tag(batch, False)[0])


@pytest.mark.parametrize("config", CONFIGS)
def test_every_config(extension, monkeypatch, config):
    assert_twins_agree(lambda: trained(model=model(config))[1], monkeypatch, 40)


@pytest.mark.parametrize(
    "emissions",
    [
        {"@architectures": "spacy_hmmtag.WordsInContext.v1"},
        {"max_candidates": None, "min_ratio": 0.0},
        {"@architectures": "spacy_hmmtag.WordsInContext.v3"},
        {"max_candidates": 1},
        {"cluster_weight": 0.0},
        {"other_cluster_weight": 0.0, "class_tag_weight": 0.0, "common": 0},
    ],
    ids=str,
)
def test_other_settings_with_clusters_and_a_lexicon(extension, monkeypatch, tmp_path, emissions):
    words = sorted({word for line in CORPUS for word in split(line)[0]} | {"THE", "é", "x2"})
    paths = tmp_path / "paths"
    paths.write_text("".join(f"{len(word):03b}\t{word}\n" for word in words[::2]), "utf-8")

    def make():
        _, tagger = trained(model={"emissions": emissions}, attrs=["tag", "pos"])
        tagger.set_clusters(paths)
        tagger.set_lexicon({"can": ["VB", "NN"], "x2": ["NNP"], "'": ["."]})
        return tagger

    assert_twins_agree(make, monkeypatch, 40)


def test_the_bundled_model(extension, monkeypatch):
    assert_twins_agree(lambda: spacy.load("spacy_hmmtag").get_pipe("hmm_tagger"), monkeypatch, 300)


@pytest.mark.parametrize("attrs", ["pos,morph", "all"])
def test_labels_with_features(extension, monkeypatch, tmp_path, corpus_file, attrs):
    corpus = corpus_file("hu_szeged-ud-train.conllu")
    cli("train", corpus, "-o", tmp_path, "--lang", "hu", "--attrs", attrs)
    assert_twins_agree(lambda: spacy.load(tmp_path).get_pipe("hmm_tagger"), monkeypatch, 150)


def test_real_sentences(extension, monkeypatch, corpus_file):
    words = [s.words for s in read_corpus(corpus_file("en_gum-ud-dev.conllu"))]
    compiled = spacy.load("spacy_hmmtag")
    monkeypatch.setenv("HMMTAG_FAST", "0")
    reference = spacy.load("spacy_hmmtag")
    assert (uses_kernel(compiled), uses_kernel(reference)) == (True, False)
    ours, theirs = (nlp.get_pipe("hmm_tagger").tag_words(words) for nlp in (compiled, reference))
    assert list(ours) == list(theirs)


def test_training_words_are_scored_in_advance(backend):
    tables = spacy.load("spacy_hmmtag").get_pipe("hmm_tagger").core.estimated.tables
    is_wanted = tables.known.word_labels.totals >= {"numpy": 1, "kernel": 10}[backend]
    left = np.flatnonzero(is_wanted & (tables.scored_entries[:, 0] == 0))
    assert {tables.known.words[i] for i in left} <= {"``", "''"}  # which go by their typography


@pytest.mark.parametrize(
    "strings", [[], [""], ["", "a", "ab", "é", "猫", "a\x00"], [*map(str, range(999))]]
)
def test_a_table_of_strings_finds_its_own_and_no_others(strings):
    table = StringTable(*list(vars(StringTable.of(strings)).values())[:3])
    assert table.strings == [table[i] for i in range(len(strings))] == strings
    assert table.ids([*strings, "b", "aé"]).tolist() == [*range(len(strings)), *[len(strings)] * 2]


def test_marks_of_the_wrong_length_are_refused(extension):
    batch = batch_of([["a", "b"]])
    batch.marks.pop()
    with pytest.raises(IndexError):
        trained()[1].core.estimated.lattice(batch)


def test_version_names_the_decoder(backend):
    lines = cli("--version").stdout.splitlines()
    assert lines[0] == f"spacy-hmmtag {spacy_hmmtag.__version__}"
    assert lines[1].startswith({"kernel": "decoder: compiled", "numpy": "decoder: numpy"}[backend])
    assert spacy_hmmtag.__version__ == version("spacy-hmmtag")


def test_without_the_extension_numpy_tags_and_says_why():
    code = """
import sys
sys.modules["spacy_hmmtag.kernel._kernel"] = None
import spacy_hmmtag, spacy_hmmtag.cli
print("imported", file=sys.stderr)
print(spacy_hmmtag.pos_tag(["She", "swims"]), spacy_hmmtag.load()("Again"))
spacy_hmmtag.cli.main()
"""
    for fast, n_notices in ("", 1), ("0", 0):
        command = [sys.executable, "-W", "always::UserWarning", "-c", code, "--version"]
        environment = {**os.environ, "HMMTAG_FAST": fast}
        result = subprocess.run(
            command, capture_output=True, text=True, env=environment, check=True
        )
        assert "('swims', 'VBZ')" in result.stdout
        assert "numpy (the kernel was not built" in result.stdout
        assert result.stderr.startswith("imported")
        assert result.stderr.count("install a C compiler") == n_notices


@pytest.mark.parametrize(
    ("field", "value"), [("labels", 9999), ("label_rows", 2**30), ("sizes", 0)]
)
def test_the_decoder_refuses_candidates_that_point_outside_its_tables(extension, field, value):
    estimated = trained()[1].core.estimated
    lattice = estimated.lattice(batch_of([["we", "can", "fish"]])).lattice
    damaged = getattr(lattice.candidates, field).copy()
    damaged[1:] = value
    candidates = lattice.candidates._replace(**{field: damaged})
    with pytest.raises(ValueError, match="wrong shape"):
        estimated.viterbi(IntList(lattice.entries), candidates)


def test_words_that_share_a_remembered_spelling_have_the_same_shape():
    attributes = lexical_attributes(None)
    remembering, exact = Speller(attributes), Speller(attributes._replace(has_usual_shapes=False))
    words = [
        stem[:n]
        for stem in ("abcdefg", "Élèves", "ǅemal", "猫abcde", "a猫猫猫猫")
        for n in range(1, 8)
    ]
    words += ["aBcde", "ABcde", "İzmir", "Straße", *ODD]
    assert remembering.spell_all(words).tolist() == exact.spell_all(words).tolist()
