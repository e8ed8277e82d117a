"""Lemmas, from every format that has them."""

import pytest
from spacy.vocab import Vocab

from spacy_hmmtag.corpora import read_corpus, read_docs
from spacy_hmmtag.corpora.formats import docbin
from spacy_hmmtag.errors import CorpusError

ROWS = [("The", "DT", "the"), ("mice", "NNS", "mouse"), ("zorp", "VBP", "_"), ("_", "NFP", "_")]
CONLLU = "".join(
    f"{i}\t{word}\t{lemma}\t_\t{tag}\t_\t_\t_\t_\t_\n"
    for i, (word, tag, lemma) in enumerate(ROWS, 1)
)
VERTICAL = "".join("\t".join(row) + "\n" for row in ROWS)
JSONL = (
    '{"words": ["The", "mice", "zorp", "_"], "tags": ["DT", "NNS", "VBP", "NFP"], '
    '"lemmas": ["the", "mouse", null, "_"]}'
)


@pytest.mark.parametrize(
    "text",
    [
        CONLLU,
        VERTICAL,
        VERTICAL.replace("VBP\t_", "VBP\t<unknown>"),
        "Lemma,Word,Tag\n" + "".join(f"{lemma},{word},{tag}\n" for word, tag, lemma in ROWS),
        JSONL,
    ],
)
@pytest.mark.parametrize("attrs", [["tag"], ["lemma"], ["lemma", "tag"]])
def test_lemmas_are_read_and_kept_in_a_docbin(write, tmp_path, text, attrs):
    docbin.write(tmp_path / "out.spacy", read_docs(write(text), Vocab()))
    for path in write(text), tmp_path / "out.spacy":
        (sentence,) = read_corpus(path, attrs=attrs)
        assert sentence.tags == ["DT", "NNS", "VBP", "NFP"]
        assert sentence.lemmas == ["the", "mouse", "", "_"]


@pytest.mark.parametrize("text", ["Mice/NNS\n", "Mice\tNNS\n", "Mice NNS B-NP\nrun VBP B-VP\n"])
def test_tags_are_never_taken_for_lemmas(write, text):
    with pytest.raises(CorpusError, match="the lemma column is absent"):
        list(read_corpus(write(text), attrs=["lemma"]))


def test_the_lemma_column_can_be_chosen(write):
    (sentence,) = read_corpus(write("Mice\tmouse\nran\trun\n"), attrs=["lemma"], column=2)
    assert sentence.lemmas == ["mouse", "run"]


def test_lemmas_alone_are_not_labels_unless_they_are_asked_for(write):
    path = write("1\tMice\tmouse\t_\t_\t_\t_\t_\t_\t_\n")
    with pytest.raises(CorpusError, match="Give a tagged corpus"):
        list(read_docs(path, Vocab()))
    assert [doc[0].lemma_ for doc in read_docs(path, Vocab(), attrs=["lemma"])] == ["mouse"]
