"""On every treebank at hand, a model gives back what its corpus says, and scores as we say."""

import re
import shutil
import zipfile
from collections import Counter, defaultdict
from functools import cache

import pytest
import spacy

from benchmarks import treebanks
from spacy_hmmtag import annotate_words
from spacy_hmmtag.corpora import read_corpus
from tests.toy import ROOT, cli

TREEBANKS = {
    "ud-2.5.zip": """
        French-Sequoia Gothic-PROIEL Hebrew-HTB Hungarian-Szeged Irish-IDT Italian-ParTUT Korean-GSD
        Maltese-MUDT Russian-Taiga Tamil-TTB Turkish-IMST Vietnamese-VTB Chinese-GSDSimp
    """,
    "ud-2.5-more.zip": "Dutch-Alpino German-GSD Japanese-GSD Portuguese-Bosque Spanish-GSD",
    "ud-2.16.zip": """
        Ancient_Hebrew-PTNK Coptic-Scriptorium Czech-CAC Faroese-FarPaHC Finnish-TDT French-GSD
        French-ParisStories French-Rhapsodie French-Sequoia Hungarian-Szeged Italian-ISDT
        Italian-MarkIT Italian-ParTUT Italian-TWITTIRO Latin-ITTB Norwegian-Bokmaal
        Old_East_Slavic-RNC Old_Occitan-CorAG Polish-PDB Turkish-IMST Vietnamese-VTB Welsh-CCG
    """,
}
COMMON, USUAL = 20, 0.9  # times that a word is seen, and the share of them that a value has
MOST_BYTES = 1_500_000  # of a treebank that only one test learns from


@pytest.fixture(scope="module")
def ud(corpus_file, tmp_path_factory):
    """A folder with the treebanks of the manual's means."""
    folder = tmp_path_factory.mktemp("ud")
    zipfile.ZipFile(corpus_file("ud-2.5.zip")).extractall(folder)
    return folder


@cache
def model_of(corpus):
    """Each corpus is counted once."""
    lang, model = corpus.name.partition("_")[0], corpus.with_suffix("")
    assert cli("train", corpus, "-o", model, "--lang", lang, "--attrs", "all").exit_code == 0
    return model


@pytest.fixture
def corpus(archive, name, corpus_file, ud, tmp_path):
    """The training part that the means come from, or else the start of the largest file."""
    published = treebanks.published_scores(corpus_file(archive).parent)
    if archive == "ud-2.5.zip" and name in [row["treebank"] for row in published]:
        return next(ud.rglob(f"UD_{name}/*-train.conllu"))
    with zipfile.ZipFile(corpus_file(archive)) as files:
        own = [
            f for f in files.infolist() if f"UD_{name}/" in f.filename and ".conllu" in f.filename
        ]
        largest = max(own, key=lambda file: file.file_size)
        path = tmp_path / largest.filename.rpartition("/")[2]
        path.write_bytes(files.read(largest)[:MOST_BYTES].rpartition(b"\n\n")[0] + b"\n\n")
    return path


def values_by_word(sentences, attr):
    values = defaultdict(Counter)
    for sentence in sentences:
        column = sentence.column(attr) or [""] * len(sentence.words)
        for word, value in zip(sentence.words, column, strict=True):
            values[word][value or "_"] += 1
    return values


@pytest.mark.parametrize(
    ("archive", "name"), [(file, name) for file in TREEBANKS for name in TREEBANKS[file].split()]
)
def test_a_common_word_keeps_its_usual_lemma_and_tags(corpus):
    nlp, gold = spacy.load(model_of(corpus)), list(read_corpus(corpus, attrs=("pos",)))
    found = list(annotate_words((sentence.words for sentence in gold), nlp))
    learnt = {attr for _, pipe in nlp.pipeline for attr in pipe.attrs} - {"sentences"}
    assert "pos" in learnt
    changed = []
    for attr in sorted(learnt):
        ours = values_by_word(found, attr)
        for word, counts in values_by_word(gold, attr).items():
            ((usual, n),) = counts.most_common(1)
            is_usual = counts.total() >= COMMON and n >= USUAL * counts.total()
            is_missing = (attr, usual) == ("lemma", "_")
            if is_usual and not is_missing and 2 * ours[word][usual] <= counts.total():
                changed.append((attr, word, usual, ours[word].most_common(1)))
    assert changed == []


def test_a_short_french_text_ends_in_a_stop_of_its_own(ud):
    tokenizer = spacy.load(model_of(treebanks.part_of(ud, "fr_sequoia", "train"))).tokenizer
    for text in "Oui.", "Bien.", "Rien.", "Il va.":
        assert tokenizer(text)[-1].text == ".", text


def test_the_means_that_the_manual_gives(corpus_file, ud, monkeypatch):
    monkeypatch.setattr(
        treebanks, "train", lambda corpus, to: shutil.copytree(model_of(corpus), to)
    )
    rows = treebanks.beside_peers(ud, corpus_file("ud-2.5.zip").parent, "test")
    found = [cell for row in rows if row[0] == "mean" for cell in row]
    given = re.findall(r"^\| mean \|.*", (ROOT / "docs" / "accuracy.md").read_text("utf-8"), re.M)
    assert len(given) == 3
    figures = ([*map(float, re.findall(r"[\d.]+", " ".join(each)))] for each in (found, given))
    assert next(figures) == pytest.approx(next(figures), abs=0.021)  # a few words, on another BLAS
