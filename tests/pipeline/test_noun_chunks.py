"""Noun chunks that a pipeline learns from trees."""

import pickle
import zipfile

import pytest
import spacy
from spacy.tokens import Doc

from benchmarks import noun_chunks, treebanks
from spacy_hmmtag import HMMTagError
from spacy_hmmtag.corpora import read_corpus
from spacy_hmmtag.corpora.gold_chunks import gold_chunks
from spacy_hmmtag.languages.repairs import unspoken_words
from spacy_hmmtag.pipeline.tagger import find_tagger
from spacy_hmmtag.tagger.chunker import Chunker
from tests.kernel.test_one_source import SAVED
from tests.toy import cli

# Each word with its POS, its head and its relation. "=" gives a token that holds the next two.
TREES = [
    "Le/DET/2/det chat/NOUN/4/nsubj noir/ADJ/2/amod parle/VERB/0/root =du de/ADP/7/case "
    "le/DET/7/det film/NOUN/4/obl ./PUNCT/4/punct",
    "Elle/PRON/2/nsubj voit/VERB/0/root un/DET/5/det petit/ADJ/5/amod chien/NOUN/2/obj "
    "./PUNCT/2/punct",
]
TEXT = "Le chat noir parle du film. Elle voit un petit chien."
CHUNKS = ["Le chat noir", "film", "Elle", "un petit chien"]


def conllu(trees):
    lines = []
    for tree in trees:
        number = 1
        for item in tree.split():
            if item.startswith("="):
                lines.append(f"{number}-{number + 1}\t{item[1:]}" + "\t_" * 8)
                continue
            word, pos, head, label = item.split("/")
            note = "SpaceAfter=No" if word in ("film", "chien") else "_"
            lines.append(f"{number}\t{word}\t{word}\t{pos}\t_\t_\t{head}\t{label}\t_\t{note}")
            number += 1
        lines.append("")
    return "\n".join(lines) + "\n"


def sentence_of(tree, tmp_path):
    (tmp_path / "one.conllu").write_text(conllu([tree]), "utf-8")
    return next(read_corpus(tmp_path / "one.conllu", attrs=("pos",)))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("chunks")
    (folder / "a.conllu").write_text(conllu(TREES * 15), "utf-8")
    said = cli("train", folder / "a.conllu", "-o", folder / "fr", "--lang", "fr", "--attrs", "all")
    assert "noun chunks" in said.stderr
    return folder


def chunks(doclike):
    return [chunk.text for chunk in doclike.noun_chunks]


def test_chunks_of_text_of_its_sentences_and_of_given_words(folder):
    nlp = spacy.load(folder / "fr")
    doc = nlp(TEXT)
    assert chunks(doc) == CHUNKS
    assert [chunks(sentence) for sentence in doc.sents] == [CHUNKS[:2], CHUNKS[2:]]
    words = ["Le", "chat", "noir", "parle", "de", "le", "film", "."]
    assert chunks(nlp(Doc(nlp.vocab, words))) == ["Le chat noir", "le film"]
    assert chunks(nlp("")) == chunks(nlp(" \n")) == []
    with pytest.raises(HMMTagError, match="Run the tagger"):
        chunks(nlp.make_doc(TEXT))


def test_they_cost_nothing_until_they_are_asked_for_and_are_then_kept(folder, monkeypatch):
    made, make = [], Chunker.__init__
    monkeypatch.setattr(Chunker, "__init__", lambda *given: made.append(make(*given)))
    nlp = spacy.load(folder / "fr")
    docs = [nlp(TEXT), nlp("Elle parle.")]
    assert not made
    assert list(map(chunks, docs)) == [CHUNKS, ["Elle"]]
    assert len(made) == 1


def test_they_are_saved_and_pickled_with_a_pipeline_and_with_a_doc(folder, tmp_path):
    nlp = spacy.load(folder / "fr")
    nlp.to_disk(tmp_path)
    for other in spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp)):
        assert chunks(other(TEXT)) == CHUNKS
    assert chunks(pickle.loads(pickle.dumps(nlp(TEXT)))) == CHUNKS


def test_their_counts_add(folder, tmp_path):
    def tally(model):
        return dict(find_tagger(spacy.load(model)).counts.tallies["chunks"].items())

    corpus, twice = folder / "a.conllu", {row: 2 * n for row, n in tally(folder / "fr").items()}
    cli("merge", folder / "fr", folder / "fr", "-o", tmp_path / "merged")
    cli("train", corpus, "--base", folder / "fr", "-o", tmp_path / "added")
    assert tally(tmp_path / "merged") == tally(tmp_path / "added") == twice


def test_a_file_of_parsed_docs_teaches_them_too(tmp_path):
    vocab, words = spacy.blank("fr").vocab, ["Elle", "voit", "un", "chien"]
    tree = {"heads": [1, 1, 3, 1], "deps": ["nsubj", "ROOT", "det", "obj"]}
    doc = Doc(vocab, words, pos=["PRON", "VERB", "DET", "NOUN"], **tree)
    spacy.tokens.DocBin(docs=[doc] * 5).to_disk(tmp_path / "a.spacy")
    cli("train", tmp_path / "a.spacy", "-o", tmp_path / "fr", "--lang", "fr", "--attrs", "all")
    assert chunks(spacy.load(tmp_path / "fr")("Elle voit un chien")) == ["Elle", "un chien"]


def test_a_pipeline_without_them_says_how_to_get_them_and_a_parse_is_obeyed():
    nlp = spacy.load(SAVED / "v3-treebank")
    for kind in ValueError, NotImplementedError:
        with pytest.raises(kind, match="--attrs all` on a corpus that has trees"):
            chunks(nlp("Il parle."))
    tree = {"heads": [1, 1], "deps": ["nsubj", "ROOT"], "pos": ["PRON", "VERB"]}
    assert chunks(Doc(nlp.vocab, ["Il", "parle"], **tree)) == ["Il"]


@pytest.mark.parametrize("lang", ["de", "cy", "xx"])
def test_the_rule_for_any_other_language(lang, tmp_path):
    tree = (
        "Mit/ADP/5/case der/DET/5/det sehr/ADV/4/advmod alten/ADJ/5/amod Frau/NOUN/7/obl "
        "Ott/PROPN/5/flat:name sprach/VERB/0/root er/PRON/7/nsubj in/ADP/10/case Ulm/PROPN/7/obl"
    )
    assert gold_chunks(sentence_of(tree, tmp_path), lang) == [
        range(1, 6),
        range(7, 8),
        range(9, 10),
    ]


@pytest.mark.parametrize("heads", ["2 1", "_ _", "0 3", "1 0", "0 x", "0 -1"])
def test_heads_that_make_no_tree_teach_nothing(heads, tmp_path):
    tree = "a/NOUN/{}/nsubj b/NOUN/{}/obj".format(*heads.split())
    assert gold_chunks(sentence_of(tree, tmp_path), "fr") is None


def test_a_repair_that_drops_words_keeps_the_tree(tmp_path):
    tree = "_/VERB/0/root a/DET/4/det _/NOUN/1/obj b/NOUN/3/nmod c/NOUN/4/nmod"
    shorter = unspoken_words(sentence_of(tree, tmp_path))
    assert shorter.heads() == [1, 1, 1]


def test_french_chunks_from_sequoia_score_as_we_say(corpus_file, tmp_path):
    zipfile.ZipFile(corpus_file("ud-2.16.zip")).extractall(tmp_path / "2.16")
    model = noun_chunks.made(noun_chunks.PAIRS["fr"][0], "fr", noun_chunks.SETTING, tmp_path)
    gold = treebanks.read(treebanks.part_of(tmp_path, "fr_gsd", "test"))
    assert noun_chunks.f_score(spacy.load(model), gold) >= 0.79
