"""Programs that were written for en_core_web_sm."""

import pickle

import pytest
import spacy
from spacy.matcher import Matcher, PhraseMatcher
from spacy.tokens import Doc

import spacy_hmmtag
from spacy_hmmtag import HMMTagError, annotate_texts

TEXT = "She is moving to the United States.\n\nThe  old mice ate her colour printer."
CHUNKS = ["She", "the United States", "The  old mice", "her colour printer"]
STYLES = "ud", "spacy"


@pytest.fixture(scope="module")
def styled():
    return spacy_hmmtag.load(style="spacy")


def fields(doc):
    return [(t.tag_, t.pos_, str(t.morph), t.lemma_, t.norm_, t.is_sent_start) for t in doc]


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    ("options", "running"),
    [
        ({"enable": ["tok2vec", "tagger", "attribute_ruler", "lemmatizer"]}, [1, 2]),
        ({"enable": "senter"}, [0]),
        ({"enable": ["hmm_tagger"]}, [1]),
        ({"disable": ["lemmatizer"]}, [0, 1]),
        ({"disable": ["parser", "ner", "attribute_ruler"]}, [0, 1, 2]),
        ({"exclude": ["tagger", "lemmatizer", "ner"]}, [0]),
    ],
)
def test_sms_names_mean_our_components(style, options, running):
    names = ["sentencizer", "hmm_tagger", "hmm_lemmatizer"]
    names = ["senter", "tagger", "lemmatizer"] if style == "spacy" else names
    assert spacy_hmmtag.load(style=style, **options).pipe_names == [names[i] for i in running]


def test_enabling_a_parser_gives_sentences_and_a_warning():
    with pytest.warns(UserWarning, match="no parser"):
        assert spacy.load("spacy_hmmtag", enable=["tok2vec", "parser"]).pipe_names == [
            "sentencizer"
        ]


def test_spacys_style_has_its_names_and_conventions():
    nlp = spacy_hmmtag.load(style="spacy")
    nlp.add_pipe("sentencizer")
    doc, matcher = nlp(TEXT), Matcher(nlp.vocab)
    matcher.add("a", [[{"MORPH": {"IS_SUPERSET": [f]}}] for f in ("Aspect=Prog", "PunctType=Peri")])
    assert [span.text for span in matcher(doc, as_spans=True)] == ["moving", ".", "."]
    assert [doc[6].lemma_, doc[-3].norm_, doc[8].pos_] == ["States", "color", "SPACE"]
    with nlp.select_pipes(enable=["tagger"]):
        assert fields(nlp("Mice slept"))[1][:4] == ("VBD", "VERB", "Tense=Past|VerbForm=Fin", "")


def test_an_unknown_style_is_refused():
    with pytest.raises(HMMTagError, match='"ud" or "spacy"'):
        spacy_hmmtag.load(style="sm")


@pytest.mark.parametrize("style", STYLES)
def test_chunks_and_conventions_survive_saving_pickling_and_processes(style, tmp_path):
    nlp = spacy_hmmtag.load(style=style)
    doc = nlp(TEXT)
    nlp.to_disk(tmp_path)
    copies = [
        spacy.load(tmp_path)(TEXT),
        pickle.loads(pickle.dumps(nlp))(TEXT),
        pickle.loads(pickle.dumps(doc)),
        *nlp.pipe([TEXT], n_process=2),
    ]
    for copy in doc, *copies:
        assert [chunk.text for chunk in copy.noun_chunks] == CHUNKS
        assert fields(copy) == fields(doc)
    assert [chunk.text for chunk in list(doc.sents)[1].noun_chunks] == CHUNKS[2:]


def test_chunks_need_tags_and_yield_to_a_parse(bundled):
    assert list(bundled("").noun_chunks) == []
    with pytest.raises(HMMTagError, match="need tags"):
        list(bundled.make_doc("A dog").noun_chunks)
    parsed = Doc(
        bundled.vocab, ["Stop", "now"], pos=["NOUN", "ADV"], heads=[0, 0], deps=["ROOT", "x"]
    )
    assert [chunk.text for chunk in bundled(parsed).noun_chunks] == ["Stop"]


def test_lists_have_the_style_too(styled):
    ((first, _),) = annotate_texts([TEXT], styled)
    assert first.lemmas[6] == "States"


@pytest.mark.parametrize("style", STYLES)
def test_a_ruler_before_the_tagger_keeps_tag_and_pos_in_agreement(style):
    nlp = spacy_hmmtag.load(style=style)
    nlp.add_pipe("attribute_ruler", before=1).add([[{"LOWER": "bark"}]], {"TAG": "VBP"})
    assert fields(nlp("The dog bark."))[2][:2] == ("VBP", "VERB")


def test_a_label_that_was_never_seen_falls_back_on_its_tag(bundled):
    doc = Doc(bundled.vocab, ["when", "mice"], tags=["WRB", "NNS"], pos=["INTJ", "SYM"])
    assert [token.lemma_ for token in bundled.get_pipe("hmm_lemmatizer")(doc)] == ["when", "mouse"]


@pytest.mark.parametrize("phrase", ["10 lbs.", "sq. ft.", "2 tbsp.", "No. 5", "et al."])
def test_a_phrase_is_split_alone_as_in_a_text(bundled, phrase):
    matcher = PhraseMatcher(bundled.vocab)
    matcher.add("phrase", [bundled.make_doc(phrase)])
    for text in f"Add {phrase} of flour.", f"It was {phrase} Then we left.":
        assert len(matcher(bundled(text))) == 1
