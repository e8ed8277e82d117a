"""The tokenizers that go by rules."""

import pickle
import re
from dataclasses import replace
from functools import cache
from itertools import product

import pytest
import spacy
from hypothesis import example, given
from spacy.tokenizer import Tokenizer

from spacy_hmmtag.pipeline.tokenizer import digest_of, splitter_of
from spacy_hmmtag.text.tokens.by_rules.affixes import Affixes, EnglishAffixes
from tests.text.texts import (
    ascii_texts,
    blank,
    fields,
    framed,
    long_texts,
    texts,
    thorough,
    words,
)

shared = cache(blank)
uncached = cache(lambda version: splitter_of(shared(version).tokenizer))


@pytest.mark.parametrize(
    "expected",
    [
        "They re-entered the hall|, a well|-|known non-profit|'s E-mail centre|.",
        "An over|-|the|-|counter anti-inflammatory|, price-wise|, is mid-range|.",
        "Read the user id|, and be wed on Wed. 3 May|.",
        "@maria_k|'s show #openingnight|#fun|! We are #|1 @|5 <3",
        "Fine :P|, or ;-))) ^^ (|see 8|)|: so|!!! Really|?!",
        "Lee et al. (|2019|) weighed approx. 40 kg|.",
        "See Fig. 3|, vol. 2 and No. 12|, or eat a fig|. No|. I said no|.",
        "Pens|, ink|, etc. are here|, with paper|, etc|. Sgt. Roy (|a.k.a. Ed|) has an M.Sc. too|.",
        "So do I|. Hmm|.",
        "1|. Call 555-867-5309 at 9:30|pm on 2021-03-04|, not in the '90s or 500|-|1000 times|.",
        "DO|N'T say Ann|'ll go|, I did|n't|--|she is gon|na wan|na and|/|or w/ us b/c of it|.",
        "It grew|.|[|1|]|[|2|] A U.S.|-|led plan|?|yes ---> *****",
        "👍🏽 👩‍💻|🇭🇺|🇫🇷 re‑enter ’90s",
        "See https://example.org/a_(b)?c=re-d#e or ann.lee@example.org|.",
    ],
)
def test_v2_splits_english_as_people_write_it(expected):
    assert words(shared("v2")(expected.replace("|", ""))) == expected.replace("|", " ")


def test_v1_splits_as_it_did():
    expected = "They re - entered i d # tag No . 12 ! ! et al ."
    assert words(shared("v1")("They re-entered id #tag No. 12!! et al.")) == expected


def test_in_other_languages_v2_is_v1():
    assert blank("v2", "de").tokenizer.to_bytes() == blank("v1", "de").tokenizer.to_bytes()


@cache
def beside_spacy(version, lang):
    """Our tokenizer, and spaCy's with the same rules."""
    ours = blank(version, lang).tokenizer
    ours.unbroken = None
    ours.add_special_case("New York", [{"ORTH": "New York"}])
    ours.add_special_case("a. \no", [{"ORTH": "a"}, {"ORTH": ". \no", "NORM": "x"}])
    return ours, Tokenizer(*ours.__reduce__()[1])


@pytest.mark.parametrize(
    "setup", [("v1", "en"), ("v2", "en"), ("v3", "en"), ("v1", "fr"), ("v1", "de")]
)
@thorough
@given(text=ascii_texts | long_texts | framed.filter(str.isascii))
@example(text="so:) ) and so:), New York, New  York's a. \no")
def test_the_tokens_are_those_of_spacys_algorithm(setup, text):
    ours, theirs = beside_spacy(*setup)
    assert fields(ours(text)) == fields(theirs(text))


@pytest.mark.parametrize("version", ["v1", "v2", "v3"])
@thorough
@given(text=texts | framed)
@example(text="a￣b")
def test_no_character_is_lost_and_the_cache_changes_nothing(version, text):
    tokenizer = shared(version).tokenizer
    doc = tokenizer(text)
    assert doc.text == text
    assert [token.text for token in doc] == [token[0] for token in uncached(version).split(text)]


def test_typography_has_the_norm_of_its_plain_form():
    assert [token.norm_ for token in shared("v2")("donʼt ﬁt")] == ["do", "not", "fit"]


@pytest.mark.parametrize("version", ["v1", "v2", "v3"])
@pytest.mark.parametrize("unit", ["!", "(", "!(", "a)", "'s", ":)", "*_", ".", "a."])
def test_the_text_searched_grows_as_the_chunk_does(version, unit):
    def searched(n):
        sizes = []

        def counting(search):
            return search and (lambda text: sizes.append(len(text)) or search(text))

        affixes = uncached(version).affixes
        names = "suffix_search", "infix_finditer", "token_match"
        affixes = replace(affixes, **{name: counting(getattr(affixes, name)) for name in names})
        chunk = unit * n + "a" + unit * n
        assert "".join(text for text, _ in affixes.split(chunk)) == chunk
        return sum(sizes)

    assert searched(800) < 2.2 * searched(400)


@pytest.mark.parametrize("version", ["v1", "v2", "v3"])
def test_changed_rules_apply_at_once_and_survive_every_way_of_saving(version, tmp_path):
    nlp, text = blank(version), "Ask zorp, a+b, No. 12 and re-do."
    before = words(nlp(text))
    nlp.tokenizer.add_special_case("zorp", [{"ORTH": "zo", "NORM": "go"}, {"ORTH": "rp"}])
    assert words(nlp(text)) == before.replace("zorp", "zo rp")
    infixes = nlp.tokenizer.infix_finditer.__self__.pattern
    nlp.tokenizer.infix_finditer = re.compile(rf"\+|{infixes}").finditer
    assert words(nlp(text)) == before.replace("zorp", "zo rp").replace("+", " + ")

    nlp.to_disk(tmp_path)
    copies = spacy.load(tmp_path), blank(version).from_bytes(nlp.to_bytes())
    for copy in (*copies, pickle.loads(pickle.dumps(nlp))):
        assert fields(copy(text)) == fields(nlp(text))
    assert [fields(doc) for doc in nlp.pipe([text], n_process=2)] == [fields(nlp(text))]


def test_a_users_special_case_outranks_the_rules_about_stops():
    nlp = blank("v2")
    nlp.tokenizer.add_special_case("No.", [{"ORTH": "No"}, {"ORTH": "."}])
    assert words(nlp("No. 12")) == "No . 12"
    with pytest.raises(ValueError, match="E997"):
        nlp.tokenizer.add_special_case("ab", [{"ORTH": "a"}])


def test_words_first_met_in_a_memory_zone_leave_with_it_and_can_come_again():
    nlp = blank("v2")
    with nlp.memory_zone():
        inside = fields(nlp("Zorps won't."))
    assert "Zorps" not in nlp.vocab.strings
    assert fields(nlp("Zorps won't.")) == inside


def test_a_text_that_spacy_cannot_hold_does_not_spoil_the_next():
    nlp = blank("v2")
    with pytest.raises(UnicodeError):
        nlp("half \ud83d")
    assert words(nlp("half done")) == "half done"


def test_v3_splits_markup():
    expected = (
        "_|Use C# or F#|.|_ It closed|.|[|a|] See https://a.org/b_(c)|, `|x|`|. Gone|.|¹ 5 km²"
    )
    assert words(shared("v3")(expected.replace("|", ""))) == expected.replace("|", " ")


def test_the_shortcuts_are_for_the_patterns_that_these_tests_check():
    digests = [digest_of(shared(version).tokenizer) for version in ("v1", "v2", "v3")]
    assert tuple(digests) == EnglishAffixes.CHECKED[:3]


@pytest.mark.parametrize("version", ["v1", "v2", "v3"])
def test_a_word_has_infixes_only_at_its_hyphens(version):
    quick = splitter_of(shared(version).tokenizer).affixes
    plain = Affixes(**{name: getattr(quick, name) for name in Affixes.__annotations__})
    parts = "well", "co", "Anti", "the", "wise", "X", "nt", "éA", "中"
    for some in product(parts, repeat=3):
        for text in "-".join(some), "".join(some):
            assert quick.stem(text) == plain.stem(text)


@pytest.mark.parametrize("version", ["v1", "v2", "v3"])
def test_a_suffix_added_to_the_defaults_is_applied(version, monkeypatch):
    defaults = spacy.util.get_lang_class("en").Defaults
    monkeypatch.setattr(defaults, "suffixes", [*defaults.suffixes, "ish"])
    assert words(blank(version)("greenish, bluish")) == "green ish , blu ish"


@pytest.mark.parametrize("version", ["v1", "v2", "v3"])
def test_rules_that_name_typography_are_applied(version):
    nlp = blank(version)
    assert words(nlp("He left –sadly– at noon")) == "He left – sadly – at noon"
    assert words(blank(version, "es")("–Hola –dijo él")) == "– Hola – dijo él"
    for text in "Zorb’s", "don’t":
        nlp.tokenizer.add_special_case(text, [{"ORTH": text}])
    assert words(nlp("Zorb’s don’t.")) == "Zorb’s don’t ."
    nlp.tokenizer.infix_finditer = re.compile("–").finditer
    assert words(nlp("a–b a-b")) == "a – b a-b"


@pytest.mark.parametrize("version", ["v1", "v2", "v3"])
def test_without_rules_there_are_no_special_cases(version):
    nlp = blank(version)
    assert words(nlp("gonna see Mr. Li")) == "gon na see Mr. Li"
    nlp.tokenizer.rules = {}
    assert words(nlp("gonna see Mr. Li")) == "gonna see Mr . Li"


@pytest.mark.parametrize("version", ["v1", "v2", "v3"])
@given(text=texts | framed)
@example(text="See No. 5. (don’t)")
def test_explain_gives_the_tokens_that_the_tokenizer_gives(version, text):
    tokenizer = shared(version).tokenizer
    explained = [token for _, token in tokenizer.explain(text)]
    assert explained == [token.text for token in tokenizer(text) if not token.is_space]


@pytest.mark.parametrize("version", ["v1", "v2", "v3"])
def test_punctuation_that_is_copied_from_another_word_is_split_as_the_rules_would(version):
    tokenizer, rules = shared(version).tokenizer, uncached(version)
    words = "0 3 8 49 1990 2,000 2.5 it that No em Mr ll cause"
    for left, word in product(["", "(", '"', "“", "'", "$", "($", "['"], words.split()):
        for right in ["", ".", ",", ")", ".)", ":)", "'s", "’s", "'", "?!", '."', "..."]:
            chunk = left + word + right
            assert [t.text for t in tokenizer(chunk)] == [text for text, *_ in rules.split(chunk)]
