"""The package's everyday sentences, and how they join a corpus."""

import re

import pytest
import spacy
import srsly

from spacy_hmmtag.corpora import read_corpus
from spacy_hmmtag.store.counts.consistency import UNIVERSAL_POS
from spacy_hmmtag.training import everyday
from tests.toy import ROOT, cli, write_conllu
from tests.treebank import write_treebank

HERE = ROOT / "tests" / "everyday"
FILES = sorted(everyday.FOLDER.iterdir())
LANGUAGES = "cs da de es fi fr hu it nb nl pl pt ru sv tr uk"


def features_of(lang):
    rows = [line.split("\t") for line in (HERE / "ud-features.tsv").read_text().splitlines()[1:]]
    return {f"{name}={v}" for code, name, values in rows if code == lang for v in values.split()}


def test_the_languages():
    assert {f"{lang}.conllu" for lang in LANGUAGES.split()} <= {file.name for file in FILES}


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_a_file_keeps_to_the_format_and_to_its_languages_features(file):
    content, permitted = file.read_text("utf-8"), features_of(file.stem)
    texts = re.findall("^# text = (.*)", content, re.M)
    assert len(set(texts)) == len(texts) >= 150
    assert [sentence.text.strip() for sentence in read_corpus(file, attrs=("pos",))] == texts
    for block in content.removesuffix("\n\n").split("\n\n"):
        rows = [line.split("\t") for line in block.split("\n") if not line.startswith("#")]
        words = [row for row in rows if "-" not in row[0]]
        assert [row[0] for row in words] == [str(i + 1) for i in range(len(words))], block
        for row in rows:
            assert row[4] == "_" and row[6:] in (["_"] * 4, [*"___", "SpaceAfter=No"]), row
        for _, form, lemma, pos, _, features, *_ in words:
            assert lemma != "_" and pos in UNIVERSAL_POS, form
            pairs = [] if features == "_" else [each.split("=") for each in features.split("|")]
            assert pairs == sorted(pairs, key=lambda pair: f"{pair[0]}=".lower()), form
            assert {f"{name}={v}" for name, vs in pairs for v in vs.split(",")} <= permitted, form


def test_no_sentence_is_one_of_the_test_cases():
    texts = {s.text.strip() for file in FILES for s in read_corpus(file, attrs=("pos",))}
    assert texts & {case["text"] for case in srsly.read_jsonl(HERE / "words.jsonl")} == set()


@pytest.fixture
def french(tmp_path):
    """Our tiny treebank, with tags that spell out its POS, and the everyday sentences."""
    file = write_treebank(tmp_path / "fr.conllu")
    file.write_text(re.sub(r"\t([A-Z]+)\t_\t", r"\t\1\tx\1\t", file.read_text("utf-8")), "utf-8")
    arguments = "--lang", "fr", "--attrs", "all", "--everyday", "-o", tmp_path / "model"
    assert cli("train", file, *arguments).exit_code == 0
    return spacy.load(tmp_path / "model")


def test_they_take_the_tags_features_and_lemmas_of_their_corpus(french):
    assert "model-written and model-labelled" in french.meta["sources"][0]["author"]
    doc = french("Bonjour, il est dans le colis.")
    assert [token.pos_ for token in doc] == [
        "INTJ",
        "PUNCT",
        "PRON",
        "AUX",
        "ADP",
        "DET",
        "NOUN",
        "PUNCT",
    ]
    assert all(token.tag_ for token in doc) and doc[6].tag_ == "xNOUN"
    assert (doc[2].lemma_, str(doc[2].morph)) == ("il", "Number=Sing")  # not their "lui"
    features = french.get_pipe("hmm_tagger").labels_of("morph")
    assert set(re.findall(r"(\w+)=", " ".join(features))) == {"Number", "Tense", "Mood"}


def test_they_are_counted_once(french, tmp_path):
    cli("train", "--base", tmp_path / "model", "--everyday", "-o", tmp_path / "again")
    again = spacy.load(tmp_path / "again")
    assert again.get_pipe("hmm_tagger").to_bytes() == french.get_pipe("hmm_tagger").to_bytes()


def test_what_cannot_take_them_is_told_why(tmp_path):
    arguments = "train", write_conllu(tmp_path / "a.conllu"), "--everyday", "-o", tmp_path / "m"
    assert "no everyday sentences for 'en', only for cs, da" in cli(*arguments).stderr
    assert "Add pos to --attrs" in cli(*arguments, "--lang", "de").stderr
    assert not (tmp_path / "m").exists()
