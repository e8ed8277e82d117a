"""The lemmas of words that were never counted."""

import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_hmmtag import CorpusError, HMMTagError
from tests.toy import cli, write_conllu

VERBS = "walked/walk jumped/jump raked/rake hoped/hope hopped/hop opened/open called/call"


def lemmatizer_of(pairs, **settings):
    """`pairs` are written as word/lemma, and are all past forms of verbs."""
    nlp = spacy.blank("xx")
    lemmatizer = nlp.add_pipe("hmm_lemmatizer")
    words, lemmas = zip(*(pair.split("/") for pair in pairs.split()), strict=True)
    gold = Doc(
        nlp.vocab, words, lemmas=lemmas, tags=["VBD"] * len(words), pos=["VERB"] * len(words)
    )
    lemmatizer.initialize(lambda: [Example(gold, gold)], **settings)
    return lemmatizer


def lemmas(lemmatizer, text):
    words = text.split()
    doc = Doc(lemmatizer.vocab, words, tags=["VBD"] * len(words), pos=["VERB"] * len(words))
    return " ".join(token.lemma_ for token in lemmatizer(doc))


def test_a_start_is_edited():
    german = "gemacht/machen gekauft/kaufen gesucht/suchen gelacht/lachen besucht/besuchen"
    assert lemmas(lemmatizer_of(german), "geputzt Gekocht bezahlt") == "putzen kochen bezahlen"
    irish = "bhris/bris bhuail/buail ghlan/glan ghearr/gearr"
    assert lemmas(lemmatizer_of(irish), "bhailigh ghlaoigh") == "bailigh glaoigh"


def test_lower_case_follows_the_language():
    assert lemmas(lemmatizer_of("Kızlar/kız Atlar/at"), "Işıklar İnsanlar") == "ışık insan"
    assert lemmas(lemmatizer_of("Kizlar/kiz Atlar/at"), "Isiklar") == "isik"


@pytest.mark.parametrize(
    "text",
    [
        "tape\t\tVERB\ntapped\ttap\tVERB\nflew\tfly\tVERB\n",
        "pos,lemma,form,notes\nVERB,tape,tape,\nVERB,tap,tapped,doubles\nVERB,fly,flew,\n",
    ],
)
def test_a_dictionary_gives_known_lemmas_and_irregular_forms(tmp_path, text):
    (tmp_path / "words.txt").write_text(text)
    lemmatizer = lemmatizer_of(VERBS, dictionary=tmp_path / "words.txt")
    copy = lemmatizer_of(VERBS).from_bytes(lemmatizer.to_bytes())
    merged = lemmatizer_of(VERBS)
    assert lemmas(merged, "flew") != "fly"
    merged.merge(lemmatizer)
    for each in lemmatizer, copy, merged:
        assert lemmas(each, "taped tapped flew") == "tape tap fly"


def test_train_takes_a_dictionary(tmp_path):
    pytest.importorskip("spacy_lookups_data")
    arguments = "train", write_conllu(tmp_path / "a.conllu"), "-o", tmp_path / "model"
    arguments += "--dictionary", "spacy-lookups-data"
    assert cli(*arguments, "--attrs", "tag,pos,lemma").exit_code == 0
    assert lemmas(spacy.load(tmp_path / "model").get_pipe("hmm_lemmatizer"), "swam") == "swim"


def test_a_bad_line_of_a_dictionary_is_named(tmp_path):
    (tmp_path / "words.txt").write_text("flew\tfly\na\tb\tc\td\n")
    with pytest.raises(CorpusError, match=r"words.txt.*2.*no entry"):
        lemmatizer_of(VERBS, dictionary=tmp_path / "words.txt")


def test_an_exception_for_an_unknown_tag_is_an_error():
    with pytest.raises(HMMTagError, match="'vbd'"):
        lemmatizer_of(VERBS).set_exceptions({"left": {"vbd": "depart"}})
    with pytest.raises(HMMTagError, match="'vbd'"):
        lemmatizer_of(VERBS, exceptions={"left": {"vbd": "depart"}})
