"""Text as it comes, with the bundled model."""

import unicodedata

import pytest
import spacy
from spacy.tokens import Doc

from tests.toy import ROOT, python, tags


def labels(doc):
    return [(token.tag_, token.pos_) for token in doc if not token.is_space]


def test_the_bundled_pipeline_splits_sentences_and_sets_both_tags(bundled):
    doc = bundled("I can open the can. It was easy!")
    assert [tags(sentence) for sentence in doc.sents] == ["PRP MD VB DT NN .", "PRP VBD JJ ."]
    assert [token.pos_ for token in doc[:5]] == ["PRON", "AUX", "VERB", "DET", "NOUN"]
    assert bundled.meta["license"] == "CC BY-SA 4.0"


def test_the_bundled_pipeline_is_small_and_spacy_can_describe_it():
    files = (ROOT / "spacy_hmmtag" / "data" / "en").rglob("*")
    assert sum(path.stat().st_size for path in files if path.is_file()) < 14_000_000
    assert "model-labelled" in python("-m", "spacy", "info", "spacy_hmmtag")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Farmers Struggle with the Rising Cost of Feed", "NNS VBP IN DT VBG NN IN NN"),
        ("Storms Delay the Opening of a Bridge", "NNS VBP DT NN IN DT NN"),
        ("She met Ann Lee at the Bank of England.", "PRP VBD NNP NNP IN DT NNP IN NNP ."),
        ("They re-entered the hall.", "PRP VBD DT NN ."),
        ("We must re-evaluate the plan.", "PRP MD VB DT NN ."),
        ("Read the user id from the file.", "VB DT NN NN IN DT NN ."),
        ("@maria_k loved it #openingnight <3", "NNP VBD PRP NNP NFP"),
        pytest.param(
            "@maria_k loved the show #openingnight <3",
            "NNP VBD DT NN NNP NFP",
            marks=pytest.mark.xfail(strict=True, reason="'show' is taken for part of a name"),
        ),
        ("Ask @sam about #fridayfeeling today", "VB NNP IN NNP NN"),
        ("Update docs for the new flag", "VB NNS IN DT JJ NN"),
        ("1. Open the lid.", "LS . VB DT NN ."),
        ('She said "tea", or "coffee".', "PRP VBD `` NN '' , CC `` NN '' ."),
        pytest.param(
            'She could not say "why", or "how".',
            "PRP MD RB VB `` WRB '' , CC `` WRB '' .",
            marks=pytest.mark.xfail(strict=True, reason="the quoted 'how' is taken for a noun"),
        ),
        ("It is “, ” and ” or “", "PRP VBZ `` , '' CC '' CC ``"),
    ],
)
def test_english_as_people_write_it(bundled, text, expected):
    assert tags(bundled(text)) == expected


@pytest.mark.parametrize(
    ("tokens", "expected"),
    [
        ("She doesn't know John's dog .", "PRP VBZ VB NNP NN ."),
        ("They’ve won , and we shouldn't've lost", "PRP VBN , CC PRP MD VBN"),
        ("We met -LRB- twice -RRB- .", "PRP VBD -LRB- RB -RRB- ."),
    ],
)
def test_other_tokenizers_tokens_are_read_as_the_corpus_would_have_them(bundled, tokens, expected):
    assert tags(bundled(Doc(bundled.vocab, words=tokens.split()))) == expected


def test_lemmas_and_features(bundled):
    doc = bundled("My boss will need a glass, and the bus is late. Heroes fled, and I wiped it.")
    expected = "my boss will need a glass , and the bus be late . hero flee , and I wipe it ."
    assert " ".join(token.lemma_ for token in doc) == expected
    assert doc[1].morph.to_dict() == {"Number": "Sing"}
    assert [bundled(f"{who} walked.")[1].morph.get("Person") for who in ("I", "She")] == [
        ["1"],
        ["3"],
    ]


def test_spacys_own_lemmatizer_can_still_be_added():
    pytest.importorskip("spacy_lookups_data")
    nlp = spacy.load("spacy_hmmtag")
    nlp.add_pipe("lemmatizer", config={"mode": "rule"}).initialize()
    assert [token.lemma_ for token in nlp("She saw children")[1:]] == ["see", "child"]


@pytest.mark.parametrize(
    ("typographic", "plain"),
    [
        ("She couldn’t say “why”.", 'She couldn\'t say "why".'),
        ("The dogs’ owner said ‘no’ to «that».", "The dogs' owner said 'no' to \"that\"."),
        ("It works — mostly – I think…", "It works -- mostly - I think..."),
        ("Well… it was a long–term plan—or so.", "Well... it was a long-term plan--or so."),
        ("A well‑known and long‐lost friend left.", "A well-known and long-lost friend left."),
        ("It was a ﬁne co\xadoperative\xa0effort.", "It was a fine cooperative effort."),
        ("I donʼt think itʼs John´s.", "I don't think it's John's."),
        ("She said “stop.” Then he left.", 'She said "stop." Then he left.'),
        *[
            (unicodedata.normalize("NFD", text), text)
            for text in ("We met her fiancé at the café.", "Zoë's café-bar, naïve as ever, is OLÉ.")
        ],
    ],
)
def test_typography_tags_as_its_plain_form(bundled, typographic, plain):
    assert bundled(typographic).text == typographic
    assert labels(bundled(typographic)) == labels(bundled(plain))


@pytest.mark.parametrize("gap", ["\r\n", "\t", "   ", "\n\n", " \xa0"])
def test_whitespace_changes_no_other_tag(bundled, gap):
    text = "I bought a train ticket. They can book it, and that works."
    doc = bundled(gap + text.replace(" ", gap) + gap)
    assert labels(doc) == labels(bundled(text))
    assert {(t.tag_, t.pos_) for t in doc if t.is_space} == {("_SP", "SPACE")}


@pytest.mark.parametrize("symbol", [*"▪↯🙂℗‡₿∑※\u200b", "👍🏽", "🇭🇺", "❤️", "1️⃣", "👩‍💻", "%%%"])
@pytest.mark.parametrize(
    "frame", ["{}", "I bought the {} today", "They will {} it", "about {} dollars"]
)
def test_an_unseen_symbol_is_never_a_noun_verb_number_or_space(bundled, symbol, frame):
    words = frame.format(symbol).split(" ")
    assert not bundled.get_pipe("hmm_tagger").knows(symbol)
    token = bundled(Doc(bundled.vocab, words=words))[words.index(symbol)]
    assert token.pos_ in ("SYM", "PUNCT")
    assert not token.tag_.startswith(("NN", "VB", "CD", "_SP"))


@pytest.mark.parametrize(
    ("word", "tag"),
    [
        ("https://example.org/walking?x=1", "ADD"),
        ("www.example.org", "ADD"),
        ("quickly.running@example.org", "ADD"),
        ("98,765.43", "CD"),
        ("314159", "CD"),
        ("6.02e23", "CD"),
    ],
)
@pytest.mark.parametrize("frame", ["{}", "See the {} page", "They will {} it", "Send it to {} ."])
def test_unseen_addresses_and_numbers_get_the_tag_of_their_kind(bundled, word, tag, frame):
    assert [token.tag_ for token in bundled(frame.format(word)) if token.text == word] == [tag]


@pytest.mark.parametrize("n", [1, 50])
def test_unknown_words_do_not_spoil_their_sentence(bundled, n):
    doc = bundled(f"She said that the {'qzxv ' * n}was in the house and we could see it.")
    assert tags(doc[:4]) == "PRP VBD IN DT"
    assert tags(doc[-10:]) == "VBD IN DT NN CC PRP MD VB PRP ."


@pytest.mark.parametrize("change", [str.upper, str.lower, str.title])
def test_a_sentence_in_one_case_is_read_without_case(bundled, change):
    text = "We will book a cheap flight to London tomorrow."
    assert tags(bundled(change(text))) == tags(bundled(text)) == "PRP MD VB DT JJ NN IN NNP NN ."


def test_unmarked_sentence_ends_are_found(bundled):
    tagger, text = bundled.get_pipe("hmm_tagger"), "It rained. Book a taxi! Great service."
    unmarked = tagger.probabilities(bundled.make_doc(text))
    assert unmarked == pytest.approx(tagger.probabilities(bundled(text)))


@pytest.mark.parametrize("sign", "€¥₹")
def test_an_unseen_currency_sign_is_one(bundled, sign):
    assert tags(bundled(f"It costs {sign}5.")) == "PRP VBZ $ CD ."


@pytest.mark.parametrize("text", ["I saw a 🐶.", "I ❤️ you", "🦊 is here"])
def test_an_emoji_is_not_taken_for_a_quote(bundled, text):
    assert {token.tag_ for token in bundled(text) if not token.is_ascii} <= {"NFP", "SYM"}
