"""Pipelines of our own components give the same without Docs as with them."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import count, islice

import pytest
import spacy
from hypothesis import example, given
from hypothesis import strategies as st
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc
from spacy.training import Example

from spacy_hmmtag import HMMTagError, annotate_texts, annotate_words
from spacy_hmmtag.corpora import Sentence
from spacy_hmmtag.pipeline.annotators import choose_annotator
from spacy_hmmtag.pipeline.annotators.direct import DirectAnnotator
from spacy_hmmtag.pipeline.annotators.with_docs import DocAnnotator
from spacy_hmmtag.text import word_table
from tests.text.texts import PIECES, blank, framed, texts, thorough
from tests.toy import cli, examples, trained

SETUPS = [("v2", "v2"), ("v1", "v1"), (None, "v1"), (None, None), (None, "v1", "fr")]


def toy(tokenizer, rules, lang="en"):
    nlp = blank(tokenizer, lang)
    if rules:
        nlp.add_pipe("hmm_sentencizer", config={"rules": rules})
    nlp.add_pipe("hmm_tagger", config={"attrs": ["pos"], "decode": "marginals"})
    nlp.add_pipe("hmm_lemmatizer")
    nlp.initialize(lambda: examples(nlp))
    return nlp


@cache
def annotators(setup):
    nlp = toy(*setup) if setup else spacy.load("spacy_hmmtag")
    nlp.tokenizer.add_special_case("New York", [{"ORTH": "New York"}])
    nlp.get_pipe("hmm_tagger").confidence = True
    return DirectAnnotator.of(nlp, True, False), DocAnnotator(nlp, confidence=True)


def columns(batch):
    layout = batch.spaces, batch.sentences(), batch.bounds, batch.multiwords
    return batch.texts(), layout, batch.columns(), batch.confidences


def needs_docs(nlp):
    return isinstance(choose_annotator(nlp), DocAnnotator)


@pytest.mark.parametrize("setup", [None, *SETUPS], ids=str)
@thorough
@given(batch=st.lists(texts | framed, min_size=1, max_size=4).filter(any))
@example(batch=["", "It is New York's. [", "1] The", "", "1", ". So:) ) No.\n3", '"', "A", ""])
def test_texts_get_the_columns_of_their_docs(setup, batch):
    direct, through_docs = annotators(setup)
    assert columns(direct.texts(batch)) == columns(through_docs.texts(batch))


@pytest.mark.parametrize("setup", [None, SETUPS[0]], ids=str)
@thorough
@given(st.lists(st.lists(st.sampled_from(PIECES), min_size=1), min_size=1, max_size=3))
def test_word_lists_get_the_columns_of_their_docs(setup, lists):
    direct, through_docs = annotators(setup)
    sentences = list(map(Sentence, lists))
    assert columns(direct.sentences(sentences)) == columns(through_docs.sentences(sentences))


@pytest.mark.parametrize("format", ["text", "conllu", "jsonl"])
def test_the_command_writes_the_same_either_way(format, monkeypatch):
    arguments, text = ["tag", "--format", format], "“Why?” she asked.  Geese\tcan’t swim :)\nNo. 3"
    direct = cli(*arguments, input=text).stdout
    monkeypatch.setattr(DirectAnnotator, "of", lambda *_, **__: None)
    assert cli(*arguments, input=text).stdout == direct
    assert "VBD" in direct


def test_other_components_and_tokenizers_keep_their_docs():
    class Other(Tokenizer):
        pass

    nlp, _ = trained()
    assert not needs_docs(nlp)
    nlp.add_pipe("attribute_ruler").add([[{"LOWER": "dog"}]], {"TAG": "PET"})
    assert needs_docs(nlp)
    assert next(annotate_texts(["The dog"], nlp))[0].tags == ["DT", "PET"]
    assert next(annotate_words([["The", "dog"]], nlp)).tags == ["DT", "PET"]
    nlp.remove_pipe("attribute_ruler")
    nlp.tokenizer = Other(nlp.vocab)
    assert needs_docs(nlp)


def test_each_text_gives_its_sentences():
    first, empty, blank_text = annotate_texts(["My boss ran.\nThe buses are late", "", " \n"])
    assert [s.lemmas for s in first] == [["my", "boss", "run", "."], ["the", "bus", "be", "late"]]
    assert first[0].spaces == [True, True, False, True]
    assert first[1].morphs[1] == "Number=Plur"
    assert empty == blank_text == []
    assert list(annotate_texts(["", ""])) == [[], []]


def test_each_word_list_gives_a_sentence():
    empty, sentence = annotate_words([[], ("She", "slept")])
    assert empty == Sentence([])
    assert (sentence.pos, sentence.lemmas) == (["PRON", "VERB"], ["she", "sleep"])
    assert list(annotate_words([[]])) == [empty]


def test_a_pipeline_that_finds_no_sentences_is_given_them():
    (sentences,) = annotate_texts(["Cats run. We can fish."], trained()[0])
    assert [len(sentence.words) for sentence in sentences] == [3, 4]


def test_the_stream_may_be_endless():
    assert len(list(islice(annotate_texts(f"Text {n}." for n in count()), 3))) == 3
    assert len(list(islice(annotate_words(["Text", str(n)] for n in count()), 3))) == 3


@pytest.mark.parametrize(
    ("function", "given", "remedy"),
    [
        (annotate_texts, "One text.", r"\[text\]"),
        (annotate_texts, [["a", "list"]], "annotate_words"),
        (annotate_texts, ["a\ud800"], "half of a character"),
        (annotate_words, [["a\ud800"]], "half of a character"),
        (annotate_words, ["One text."], "as a list"),
    ],
)
def test_the_wrong_kind_of_input_is_named(function, given, remedy):
    with pytest.raises(HMMTagError, match=remedy):
        list(function(given))


def test_a_new_special_case_is_followed():
    nlp = toy("v2", "v2")
    assert next(annotate_texts(["gizmo"], nlp))[0].words == ["gizmo"]
    nlp.tokenizer.add_special_case("gizmo", [{"ORTH": "giz"}, {"ORTH": "mo"}])
    assert next(annotate_texts(["gizmo"], nlp))[0].words == ["giz", "mo"]


def test_threads_may_share_a_cache_that_keeps_filling(monkeypatch):
    monkeypatch.setattr(word_table, "MAX_BYTES", 100_000)
    nlp = toy("v2", "v2")
    batch = [f"We met w{n}. It can't be x{n}y." for n in range(200)]
    expected, first = list(annotate_texts(batch, nlp)), word_table.current_table()
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda text: next(annotate_texts([text], nlp)), batch)) == expected
        docs = list(pool.map(nlp.tokenizer, batch))
    assert [[t.text for t in doc] for doc in docs] == [a.words + b.words for a, b in expected]
    assert word_table.current_table().n_bytes <= 100_000 and word_table.current_table() is not first


def test_a_lemmatizer_without_features_leaves_those_of_the_tagger():
    nlp = spacy.blank("en")
    nlp.add_pipe("hmm_tagger", config={"attrs": ["pos", "morph"]})
    nlp.add_pipe("hmm_lemmatizer", config={"attrs": ["lemma", "morph"], "overwrite": True})
    labels = {"words": ["cats"], "pos": ["NOUN"], "lemmas": ["cat"]}
    with_features = Doc(nlp.vocab, **labels, morphs=["Number=Plur"])
    nlp.get_pipe("hmm_tagger").initialize(lambda: [Example(with_features, with_features)])
    without = Doc(nlp.vocab, **labels)
    with pytest.warns(UserWarning, match="No example has morph"):
        nlp.get_pipe("hmm_lemmatizer").initialize(lambda: [Example(without, without)])
    assert next(annotate_words([["cats"]], nlp)).morphs == [str(nlp("cats")[0].morph)]
    assert str(nlp("cats")[0].morph) == "Number=Plur"
