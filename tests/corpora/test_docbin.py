"""Sentences as Docs, `.spacy` files, and the reader for `spacy train`."""

import random
import zlib

import pytest
import spacy
import srsly
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from spacy_hmmtag.corpora import Sentence, read_corpus, to_doc
from spacy_hmmtag.errors import CorpusError, CountingWarning

SENTENCES = [
    Sentence(["root", "!"], ["NN", ""], ["NOUN", ""], ["Number=Sing", ""], [False, True]),
    Sentence(["Oh", "no"], ["UH", "X"], ["INTJ", "X"], ["_", "_"], [True, False]),
]


def packed(*docs):
    return DocBin(docs=docs).to_bytes()


def examples(nlp, path, **settings):
    config = {"reader": {"@readers": "spacy_hmmtag.Corpus.v1", "path": path, **settings}}
    return list(spacy.registry.resolve(config)["reader"](nlp))


def test_a_gold_doc_tells_no_label_from_no_features():
    doc = to_doc(Vocab(), SENTENCES)
    assert [sentence.text for sentence in doc.sents] == ["root!", "Oh no"]
    assert [token.pos_ for token in doc] == ["NOUN", "", "INTJ", "X"]
    assert [token.has_morph() for token in doc] == [True, False, True, True]


def test_sentences_survive_a_spacy_file(write):
    assert list(read_corpus(write(packed(to_doc(Vocab(), SENTENCES))))) == SENTENCES


def test_a_sentence_for_each_word_warns(write):
    doc = Doc(Vocab(), ["a"] * 20, tags=["X"] * 20, heads=list(range(20)), deps=["ROOT"] * 20)
    with pytest.warns(CountingWarning, match="HEAD is `_`"):
        list(read_corpus(write(packed(doc))))


def test_an_underscore_is_not_a_tag(write):
    with pytest.raises(CorpusError, match="all `_`"):
        list(read_corpus(write(packed(Doc(Vocab(), ["a", "b"], tags=["_", "_"])))))


def test_a_damaged_spacy_file_is_reported(write):
    data = packed(to_doc(Vocab(), SENTENCES))
    message = srsly.msgpack_loads(zlib.decompress(data))
    damaged = [data[:cut] for cut in random.Random(0).sample(range(2, len(data)), 20)]
    damaged += [zlib.compress(srsly.msgpack_dumps(x)) for x in (3, {}, message | {"strings": []})]
    for content in damaged:
        with pytest.raises(CorpusError, match=r"corpus\.txt: .*(damaged|cut short)"):
            list(read_corpus(write(content)))


def test_the_reader_gives_gold_tokens_and_sentences_but_no_labels(write):
    path = write("I/PRON can't/AUX\nGo/VERB\n")
    (example,) = examples(spacy.blank("en"), str(path), attrs=["pos"])
    assert [[t.text for t in s] for s in example.predicted.sents] == [["I", "can't"], ["Go"]]
    assert [token.pos_ for token in example.reference] == ["PRON", "AUX", "VERB"]
    assert not example.predicted.has_annotation("POS")


def test_the_reader_hides_sentences_from_a_pipeline_that_finds_them(write):
    nlp = spacy.blank("en")
    nlp.add_pipe("senter")
    (example,) = examples(nlp, str(write("Stop/VB\nGo/VB\n")))
    assert not example.predicted.has_annotation("SENT_START")


def test_the_reader_keeps_other_annotation_and_takes_any_labels(write):
    doc = Doc(Vocab(), ["Ada", "ran"], pos=["PROPN", "VERB"], ents=["B-PERSON", "O"])
    doc.cats = {"news": 1.0}
    (example,) = examples(spacy.blank("en"), str(write(packed(doc))))
    assert [entity.label_ for entity in example.reference.ents] == ["PERSON"]
    assert example.reference.cats == {"news": 1.0}


def test_a_missing_path_is_reported_only_on_reading():
    reader = spacy.registry.readers.get("spacy_hmmtag.Corpus.v1")(None)
    with pytest.raises(CorpusError, match=r"--paths\.train"):
        list(reader(spacy.blank("en")))
