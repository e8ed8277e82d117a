"""What a treebank lacks, or writes in a way of its own, does not spoil ordinary text."""

import pytest

from corpus_scripts.habits import own_signs, spelling_signs
from corpus_scripts.treebanks_page import PAGE, description_row
from spacy_hmmtag import annotate_texts
from spacy_hmmtag.corpora import Sentence
from spacy_hmmtag.languages import catalogue
from spacy_hmmtag.languages.repairs import REPAIRS
from spacy_hmmtag.training.pipelines import train_on_treebanks


def sentence(text):
    """From words written as word|POS or word|POS|lemma, with a space after each."""
    rows = [[*each.split("|"), each.partition("|")[0].lower()] for each in text.split()]
    words, pos, lemmas = ([row[i] for row in rows] for i in range(3))
    n = len(words)
    return Sentence(words, [""] * n, pos, ["_"] * n, [True] * n, lemmas)


def repaired(name, text):
    new = sentence(text)
    for repair in REPAIRS[name]:
        new = repair(new)
    return new


def trained(lang, *sentences):
    return train_on_treebanks([list(sentences) * 30], [], lang)


def tagged(nlp, text):
    return [
        " ".join(f"{word}|{pos}" for word, pos in zip(each.words, each.pos, strict=True))
        for each in next(annotate_texts([text], nlp))
    ]


@pytest.mark.parametrize(
    ("name", "given", "text"),
    [
        ("Greek-GUD", "Σ|ADP τη|DET γωνία|NOUN ,|PUNCT σ'|ADP αυτό|PRON", "Στη γωνία, σ' αυτό"),
        ("Hindi-HDTB", "ठीक|ADJ है|AUX ।|PUNCT", "ठीक है।"),
        ("Italian-MarkIT", "un|DET po'|ADV agitato|ADJ l'|DET orso|NOUN", "un po' agitato l'orso"),
        ("Bororo-BDT", '"|PUNCT a|X "|PUNCT (|PUNCT b|X )|PUNCT .|PUNCT', '"a" (b).'),
        ("Naija-NSC", "#|PUNCT so|ADV <|PUNCT {|PUNCT you|PRON }|PUNCT ?//|PUNCT", "So, you?"),
        ("Sanskrit-Vedic", "agniḥ|NOUN _|CCONJ|ca somaḥ|NOUN", "agniḥ somaḥ"),
        ("Faroese-FarPaHC", "Öll|DET börnini|NOUN", "Øll børnini"),
        ("Urdu-UDTB", "اےک|NUM بےشمار|ADJ بات_چیت|NOUN ہے|AUX", "ایک بےشمار بات چیت ہے"),
        ("Naija-NSC", "if|SCONJ e|PRON <|PUNCT //|PUNCT", "If e."),
    ],
)
def test_a_repair_gives_the_text_that_people_write(name, given, text):
    assert repaired(name, given).text.strip() == text


def test_greek_prepositions_are_found_inside_articles():
    given = "Πάμε|VERB σ|ADP|σε το|DET|ο σπίτι|NOUN .|PUNCT"
    nlp = trained("el", repaired("Greek-GUD", given))
    assert tagged(nlp, "Πάμε στο σπίτι.") == ["Πάμε|VERB σ|ADP το|DET σπίτι|NOUN .|PUNCT"]


def test_hidden_numbers_become_numbers_that_are_their_own_lemmas():
    new = repaired("Czech-CAC", "#|NUM|&cyear; #|NUM|&cdate; *|SYM|&cwildcard; lidí|NOUN|člověk")
    assert 1900 <= int(new.words[0]) <= 2030 and 1 <= int(new.words[1]) <= 31
    assert new.lemmas == [*new.words[:2], "*", "člověk"]


def test_a_verbs_lemma_has_only_the_particles_that_the_verb_has():
    given = "belt|VERB|op_bellen op|ADP opgebeld|VERB|op_bellen opbelknop|NOUN|op_bel_knop"
    assert repaired("Dutch-Alpino", given).lemmas == ["bellen", "op", "op_bellen", "op_bel_knop"]


def test_labels_that_are_no_use_are_replaced():
    assert repaired("Afrikaans-AfriBooms", "12|SYM %|SYM").pos == ["NUM", "SYM"]
    assert repaired("Bororo-BDT", "Ere|X|~_~ere boe|NOUN").lemmas == ["", "boe"]


@pytest.fixture(scope="module")
def bare():
    """It has met no digit, no mark and no capital."""
    return trained("xx", sentence("sa|DET hunds|NOUN slepiþ|VERB"), sentence("her|ADV ist|VERB"))


def test_digits_are_a_number_though_the_corpus_has_none(backend):
    nlp = trained(
        "cs", repaired("Czech-CAC", "Mám|VERB dva|NUM psy|NOUN ,|PUNCT hurá|INTJ !|PUNCT")
    )
    for number in "250", "3", "15,5", "8:30", "1.250.000":
        assert tagged(nlp, f"Mám {number} psy!") == [f"Mám|VERB {number}|NUM psy|NOUN !|PUNCT"]


def test_a_stop_is_punctuation_though_the_corpus_has_only_others():
    nlp = trained("hy", sentence("շատ|ADV լավ|ADJ %|SYM +|SYM ։|PUNCT"))
    assert tagged(nlp, "շատ լավ!") == ["շատ|ADV լավ|ADJ !|PUNCT"]


def test_marks_are_punctuation_and_end_sentences_though_the_corpus_has_none(bare):
    assert tagged(bare, "her ist, sa hunds slepiþ? her ist 44.") == [
        "her|ADV ist|VERB ,|PUNCT sa|DET hunds|NOUN slepiþ|VERB ?|PUNCT",
        "her|ADV ist|VERB 44|NUM .|PUNCT",
    ]
    assert len(tagged(bare, "her ist sa hunds slepiþ her ist")) > 1  # as it has learnt to


def test_a_capital_after_a_stop_starts_a_sentence_though_the_corpus_has_none():
    nlp = trained("la", repaired("Hindi-HDTB", "nos|PRON concedimus|VERB .|PUNCT tibi|PRON"))
    found = tagged(nlp, "Nos concedimus. Tibi concedimus. M. Tullio concedimus.")
    assert [each.partition("|")[0] for each in found] == ["Nos", "Tibi", "M"]


def test_a_full_width_stop_needs_no_space_after_it():
    words = ["猫", "が", "寝る", "。"]
    spaced = Sentence(words, None, ["NOUN", "ADP", "VERB", "PUNCT"], None, [False] * 3 + [True])
    assert len(tagged(trained("ja", spaced), "猫が寝る。猫が寝る。")) == 2


@pytest.mark.parametrize(
    ("lang", "known", "typed"),
    [
        ("ro", "și|CCONJ țări|NOUN|țară", "şi ţări"),
        ("tr", "şu|DET şeyler|NOUN|şey", "șu șeyler"),
        ("hu", "ő|PRON művek|NOUN|mű", "õ mûvek"),
        ("fa", "\u06cc\u06a9|NUM \u06a9ار|NOUN", "\u064a\u0643 \u0643ار"),
        ("sr", "će|AUX čitaju|VERB|čitati ljudi|NOUN|čovek", "ће читају људи"),
    ],
)
def test_letters_that_stand_for_the_corpuss_are_read_as_those(lang, known, typed):
    gold = sentence(known)
    nlp = trained(lang, gold, sentence("abc|X def|ADJ ghi|ADV"))
    found = [each for some in annotate_texts([typed], nlp) for each in some]
    assert [word for each in found for word in each.words] == typed.split()
    assert [pos for each in found for pos in each.pos] == gold.pos
    assert [lemma for each in found for lemma in each.lemmas] == gold.lemmas


def test_a_foreign_name_or_word_keeps_its_letters():
    nlp = trained("hu", sentence("ő|PRON művek|NOUN|mű Anna|PROPN|Anna"))
    assert nlp("ő Simões")[1].lemma_ == "Simões"
    nlp = trained("hr", sentence("će|AUX čaj|NOUN"))
    assert nlp("će мышь")[1].lemma_ == "мышь"


@pytest.mark.parametrize(
    ("known", "text", "n_sentences"),
    [
        ("Byl|AUX tu|ADV .|PUNCT", "Byl tu 24. 12. 1990. Byl tu.", 2),
        ("ժամը|NOUN է|AUX", "ժամը 18։30 է։ ժամը է։", 2),
        ("وہ|PRON ہے|AUX", "وہ اے۔پی۔جے۔ ہے۔ وہ ہے۔", 2),
    ],
)
def test_a_stop_inside_a_date_a_time_or_initials_ends_nothing(known, text, n_sentences):
    assert len(tagged(trained("xx", repaired("Hindi-HDTB", known)), text)) == n_sentences


def test_the_signs_of_habits_are_seen():
    odd = [sentence("σ|ADP το|DET σπίτι|NOUN|σπί#τι ,|PUNCT ναι|INTJ")] * 500
    usual = [repaired("Greek-GUD", "Σ|ADP το|DET 5|NUM ,|PUNCT ναι|INTJ .|PUNCT")] * 500
    assert list(own_signs(usual)) == []
    assert list(own_signs(odd)) == [
        "hardly a digit",
        "few sentences start with a capital",
        "few sentences end with a stop",
        "a space before commas and stops",
        "20.0% of lemmas add '#' (σπίτι: σπί#τι)",
    ]
    assert "lacks the tokens στο 5 ." in spelling_signs(odd, usual)


def test_the_page_describes_the_catalogue_as_it_is():
    page, languages = PAGE.read_text("utf-8"), catalogue.by_language()
    assert REPAIRS.keys() <= {each.name for own in languages.values() for each in own}
    for code in languages.keys() - {catalogue.ENGLISH}:
        if defaults := catalogue.with_role(code, "default"):
            assert description_row(defaults) in page
