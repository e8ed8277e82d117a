"""The cache of tables saves time, and whatever happens to it costs only time."""

import os
import pickle
import re
import subprocess
import sys
from functools import wraps
from typing import NamedTuple

import numpy as np
import pytest
import spacy
from spacy.attrs import LIKE_NUM

from spacy_hmmtag import ModelFileError
from spacy_hmmtag.dictionary.table import DictionaryTable
from spacy_hmmtag.store import cache
from spacy_hmmtag.store.arrays import Ints
from spacy_hmmtag.store.cache import patterns
from spacy_hmmtag.store.counts import counted_model, file_format
from tests.toy import examples, trained

TEXT = "The zorps can walk 12 dogs."


class Tables(NamedTuple):
    numbers: Ints
    by_name: dict[str, Ints]
    names: list[tuple[str, ...]]
    other: int | None


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HMMTAG_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(counted_model, "SMALL_FILE", 0)
    return tmp_path / "cache"


def was_built(key="key"):
    estimated = []

    def build():
        estimated.append(True)
        return Tables(np.arange(500).reshape(5, -1).T, {"é": np.zeros((0, 2))}, [("a",), ()], None)

    tables = cache.cached(Tables, key, build)
    assert tables.numbers.tolist() == np.arange(500).reshape(5, -1).T.tolist()
    assert (tables.by_name["é"].shape, *tables[2:]) == ((0, 2), [("a",), ()], None)
    return bool(estimated)


def test_tables_are_built_once_for_each_key():
    assert [was_built(key) for key in "abab"] == [True, True, False, False]


def test_other_code_has_other_keys(monkeypatch):
    was_built()
    monkeypatch.setattr(cache, "_version", lambda: "0123456789abcdef")
    assert was_built()


def test_a_damaged_file_is_replaced(folder):
    was_built("other")
    (other,) = folder.iterdir()
    was_built()
    (file,) = set(folder.iterdir()) - {other}
    whole = file.read_bytes()
    places = [0, 33, 36, 37, 43, 50, 2000, len(whole) - 1]
    flipped = [whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :] for at in places]
    for damaged in b"", whole[:20], whole[:-1], whole + b"x", other.read_bytes(), *flipped:
        file.write_bytes(damaged)
        assert (was_built(), was_built()) == (True, False)


@pytest.mark.parametrize("value", ["off", "0", "file", "file/below"])
def test_it_can_be_off_or_unwritable(tmp_path, monkeypatch, value):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").touch()
    monkeypatch.setenv("HMMTAG_CACHE", value)
    assert not cache.is_writable()
    assert was_built() and was_built()
    assert os.listdir(tmp_path) == ["file"]


def test_a_full_disk_leaves_nothing_behind(folder, monkeypatch):
    def fail(file, *_):
        file.write(b"half")
        raise OSError("No space left on device")

    monkeypatch.setattr(cache.table_file, "write", fail)
    assert was_built()
    assert not list(folder.iterdir())


def test_the_files_of_other_versions_go_first(folder, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(cache, "_version", lambda: "0123456789abcdef")
        was_built("a"), was_built("b")
    monkeypatch.setattr(cache, "MAX_OTHER_BYTES", 0)
    assert [was_built(key) for key in "abab"] == [True, True, False, False]
    assert len(list(folder.iterdir())) == 2


@pytest.mark.parametrize(("limit", "value"), [("MAX_FILES", 2), ("MAX_BYTES", 10_000)])
def test_the_least_recently_used_files_go_and_no_others(folder, monkeypatch, limit, value):
    monkeypatch.setattr(cache, limit, value)
    was_built("a"), was_built("b")
    others = [folder / "mine.tables", folder / ".0.tables.0.partial"]
    for file in others:
        file.touch()
    for file in folder.iterdir():
        os.utime(file, (0, 0))
    assert [was_built(key) for key in "acab"] == [False, True, False, True]
    assert [file.exists() for file in others] == [True, False]


@pytest.fixture
def saved(tmp_path):
    nlp, tagger = trained(attrs=["tag", "pos"])
    nlp.add_pipe("hmm_lemmatizer").initialize(lambda: examples(nlp))
    tagger.set_lexicon({"zorps": ["NNS"]})
    nlp.get_pipe("hmm_lemmatizer").set_exceptions({"zorps": "zorpus"})
    nlp.to_disk(tmp_path / "model")
    return tmp_path / "model"


def answers(nlp):
    doc = nlp(TEXT)
    return doc.to_array(["TAG", "LEMMA"]).tolist(), nlp.get_pipe("hmm_tagger").n_best(doc, 3)


def test_a_second_load_tags_without_reading_the_counts(saved, monkeypatch, backend):
    expected = answers(spacy.load(saved))
    monkeypatch.delattr(file_format, "from_bytes")
    assert answers(spacy.load(saved)) == expected


def test_a_model_from_the_cache_is_whole(saved):
    first, second = spacy.load(saved), spacy.load(saved)
    for nlp in first, second:
        assert answers(pickle.loads(pickle.dumps(nlp))) == answers(first)
    explanations = [nlp.get_pipe("hmm_tagger").explain(nlp(TEXT), 2) for nlp in (first, second)]
    assert explanations[0] == explanations[1]
    third = spacy.load(saved)
    for nlp in first, third:
        nlp.update(examples(nlp, ["Zorps/NNS walk/VBP"]))
    assert answers(third) == answers(first) != answers(second)
    for name, pipe in third.pipeline:
        assert pipe.to_bytes() == first.get_pipe(name).to_bytes()


def test_other_settings_counts_or_languages_get_other_tables(saved, monkeypatch):
    usual = answers(spacy.load(saved))
    changes = [
        {"components.hmm_tagger.model.emissions.word_weight": 0.5},
        {"components.hmm_tagger.model.transitions.smoothing": 9.0},
        {"components.hmm_tagger.attrs": ["pos", "tag"]},
    ]
    assert all(answers(spacy.load(saved, config=config)) != usual for config in changes)
    getters = spacy.util.get_lang_class("en").Defaults.lex_attr_getters
    with monkeypatch.context() as patch:
        patch.setitem(getters, LIKE_NUM, lambda text: False)
        cached = answers(spacy.load(saved))
        patch.setenv("HMMTAG_CACHE", "off")
        assert answers(spacy.load(saved)) == cached
    trained(["The/DT can/NN"], attrs=["tag", "pos"])[1].to_disk(saved / "hmm_tagger")
    assert {token.tag_ for token in spacy.load(saved)(TEXT)} <= {"DT", "NN"}


def test_a_wrapped_lexical_attribute_is_not_taken_for_spacys(saved, monkeypatch):
    def score():
        nlp = spacy.load(saved)
        return nlp.get_pipe("hmm_tagger").n_best(nlp("She walked 345 miles."), 3)

    usual, getters = score(), spacy.util.get_lang_class("en").Defaults.lex_attr_getters
    monkeypatch.setitem(getters, LIKE_NUM, wraps(getters[LIKE_NUM])(lambda text: False))
    with_cache = score()
    monkeypatch.setenv("HMMTAG_CACHE", "off")
    assert with_cache == score() != usual


def test_a_damaged_model_is_refused_although_its_tables_are_cached(saved):
    spacy.load(saved)
    file = saved / "hmm_tagger" / "model"
    file.write_bytes(file.read_bytes()[:-1] + b"?")
    with pytest.raises(ModelFileError, match="damaged"):
        spacy.load(saved)


def test_two_processes_may_fill_it_at_once(folder):
    command = [sys.executable, "-m", "spacy_hmmtag", "tag"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    processes = [subprocess.Popen(command, **pipes) for _ in range(2)]
    assert {each.communicate("It works.")[0] for each in processes} == {"It/PRP works/VBZ ./.\n"}
    files = {file: file.stat().st_ino for file in folder.iterdir()}
    assert {file.suffix for file in files} == {".tables"}
    subprocess.run(command, input=b"It works.", check=True)
    assert {file: file.stat().st_ino for file in folder.iterdir()} == files


def test_a_cached_pattern_is_the_compiled_one(folder, monkeypatch):
    source = "(?i)(a|é)(?<=\\w)" + "|".join(map(str, range(500)))
    compile_pattern = patterns.compile_pattern.__wrapped__
    assert compile_pattern(source) == re.compile(source)
    assert len(list(folder.iterdir())) == 1
    monkeypatch.delattr(patterns, "_code_of")
    assert compile_pattern(source) == re.compile(source) is not compile_pattern(source)
    assert compile_pattern(source).search("xÉ0").groups() == ("É",)
    with pytest.raises(re.error):
        compile_pattern(source + "(")


def test_a_small_dictionary_is_built_once_and_not_cached(folder, tmp_path, monkeypatch):
    built, build = [], DictionaryTable.of
    monkeypatch.setattr(DictionaryTable, "of", lambda *given: built.append(1) or build(*given))
    (tmp_path / "list").write_text("zorps\tzorp\n")
    nlp, tagger = trained()
    tagger.set_dictionary(tmp_path / "list")
    nlp("The zorps run.")
    assert (built, list(folder.glob("*"))) == ([1], [])
