"""`nlp(text)` and `nlp.pipe` take the short way where they can, and give what spaCy's way gives."""

import copy
import pickle
from functools import cache
from itertools import count, islice

import pytest
import spacy
from hypothesis import example, given
from hypothesis import strategies as st
from spacy.lang.en import English
from spacy.language import Language

import spacy_hmmtag
from spacy_hmmtag.pipeline.annotators.direct import DirectAnnotator
from tests.kernel.test_one_source import SAVED
from tests.text.texts import framed, texts, thorough

ATTRS = ["orth", "norm", "spacy", "sent_start", "tag", "pos", "morph", "lemma"]
ONE_TRIP = {"nlp.after_pipeline_creation": {"@callbacks": "spacy_hmmtag.one_trip.v1"}}


@cache
def loaded(name):
    if name == "treebank":
        return spacy.load(SAVED / "v3-treebank", config=ONE_TRIP)
    config = {"components.hmm_tagger.confidence": True} if name == "confidence" else {}
    return spacy_hmmtag.load(style="spacy" if name == "spacy style" else "ud", config=config)


def contents(doc):
    return doc.to_array(ATTRS).tolist(), doc.user_data, doc.has_unknown_spaces


@pytest.fixture
def trips(monkeypatch):
    """The texts that take the way through."""
    taken, way_through = [], DirectAnnotator.texts

    def watched(annotator, given):
        taken.extend(given)
        return way_through(annotator, given)

    monkeypatch.setattr(DirectAnnotator, "texts", watched)
    return taken


@pytest.mark.parametrize("name", ["english", "spacy style", "confidence", "treebank"])
@thorough
@given(batch=st.lists(texts | framed, max_size=3))
@example(batch=["", "Il parle du film. Au revoir", " ", "I'm gonna go du  coup"])
@example(batch=["a￣", "a ￣ b."])
def test_the_docs_are_those_of_spacys_own_way(name, batch):
    nlp = loaded(name)
    expected = [contents(Language.__call__(nlp, text)) for text in batch]
    assert [contents(nlp(text)) for text in batch] == expected
    assert list(map(contents, nlp.pipe(batch))) == expected


@pytest.mark.parametrize("name", ["english", "spacy style", "confidence", "treebank"])
def test_texts_take_the_way_through_and_make_no_doc_before_it(name, trips, monkeypatch):
    nlp = loaded(name)
    monkeypatch.setattr(type(nlp.tokenizer), "__call__", None)
    nlp("Il parle du film.")
    list(nlp.pipe(["", "b"], batch_size=5, n_process=1, disable=[]))
    assert trips == ["Il parle du film.", "", "b"]


def test_another_component_is_obeyed(trips):
    @Language.component("test_stranger")
    def stranger(doc):
        doc[1].tag_, doc[1].pos_ = "NN", "NOUN"
        return doc

    nlp = spacy_hmmtag.load()
    nlp.add_pipe("test_stranger", before="hmm_lemmatizer")
    assert [doc[1].lemma_ for doc in (nlp("I saw it."), *nlp.pipe(["I saw it."]))] == ["saw"] * 2
    assert not trips
    with nlp.select_pipes(disable="test_stranger"):
        assert nlp("I saw it.")[1].lemma_ == "see"
    assert trips


def test_options_docs_and_missing_components_mean_what_they_do_to_spacy():
    nlp, text = spacy_hmmtag.load(), "I saw it. Go."
    assert not nlp(text, disable=["hmm_lemmatizer"]).has_annotation("LEMMA")
    assert not next(nlp.pipe([text], disable=["hmm_lemmatizer"])).has_annotation("LEMMA")
    assert [(doc.text, n) for doc, n in nlp.pipe([(text, 7)], as_tuples=True)] == [(text, 7)]
    doc = nlp.make_doc(text)
    doc[1].tag_ = "NN"
    assert [each[1].tag_ for each in nlp.pipe([text, doc])] == ["VBD", "NN"]
    assert nlp(doc) is doc
    with pytest.raises(TypeError):
        nlp(text, disabled=[])
    with nlp.select_pipes(disable="sentencizer"):
        assert not nlp(text).has_annotation("SENT_START")
    nlp.make_doc = lambda text: spacy.tokens.Doc(nlp.vocab, text.split())
    assert nlp(text)[2].text == "it."


def test_bad_input_gets_spacys_errors():
    nlp = spacy_hmmtag.load()
    nlp.max_length = 5
    for run in nlp, lambda text: list(nlp.pipe(["a", text])):
        with pytest.raises(ValueError, match="E088"):
            run("too long")
        with pytest.raises(ValueError, match="E1041"):
            run(None)


def test_pipe_reads_no_further_than_its_batch(bundled):
    numbers = count()
    assert len(list(islice(bundled.pipe(map(str, numbers), batch_size=2), 3))) == 3
    assert next(numbers) == 4


def test_it_is_saved_with_the_pipeline_and_a_copy_is_of_spacys_class(bundled, tmp_path, trips):
    bundled.to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    assert isinstance(nlp, English)
    expected = contents(nlp("They saw it."))
    assert trips == ["They saw it."]
    for other in pickle.loads(pickle.dumps(nlp)), copy.copy(nlp):
        assert type(other) is English
        assert contents(other("They saw it.")) == expected
