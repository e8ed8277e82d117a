"""Labels with features: agreement, tag conversion, and the guess from parts and relatives."""

import math
import pickle
from itertools import product

import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_hmmtag import HMMTagError
from spacy_hmmtag.store.strings import StringTable
from tests.toy import ROOT, blank, model

CASES, GENDERS = ("Nom", "Gen", "Dat", "Acc"), ("Fem", "Masc", "Neut")
STEMS = [a + b + c for a, b, c in product("bdgkmp", ("al", "or", "un"), ("t", "s", "v"))]


def pipeline(sentences, transitions=None, emissions=None):
    """Each sentence is a list of a word, its POS and its features."""
    nlp, _ = blank("xx", attrs=["pos", "morph"], model=model("treebank", transitions, emissions))
    columns = (map(list, zip(*sentence, strict=True)) for sentence in sentences)
    docs = [Doc(nlp.vocab, words=words, pos=pos, morphs=morphs) for words, pos, morphs in columns]
    nlp.initialize(lambda: [Example(doc, doc) for doc in docs])
    return nlp


def chance(nlp, text, features):
    """Of the last word's having these features."""
    tagger = nlp.get_pipe("hmm_tagger")
    return tagger.probabilities(nlp(text), "morph")[-1, tagger.labels_of("morph").index(features)]


def phrases():
    """An adjective shows its case, and the noun after it does not. No dative one is feminine."""
    for case, gender, stem in product(CASES, GENDERS, STEMS[:3]):
        features = f"Case={case}|Gender={gender}"
        if (case, gender) != ("Dat", "Fem"):
            yield [(stem + case + gender, "ADJ", features), (stem + gender, "NOUN", f"Case={case}")]
    yield [("rare", "ADJ", "Case=Dat|Gender=Fem"), (".", "PUNCT", "")]
    yield from [[(stem + "Fem", "NOUN", "Case=Nom")] for stem in STEMS[:3]] * 3


def test_a_noun_leans_to_the_case_of_an_adjective_whose_label_it_never_followed(backend):
    with_it, without = (pipeline(phrases(), {"agreement_weight": weight}) for weight in (1, 0))
    assert chance(with_it, "rare baltFem", "Case=Dat") > 1.5 * chance(
        without, "rare baltFem", "Case=Dat"
    )


def test_an_explanation_shows_agreement_and_still_adds_up():
    nlp = pipeline(phrases())
    tagger, doc = nlp.get_pipe("hmm_tagger"), nlp("baltGenFem baltFem")
    best, second, *_ = tagger.explain(doc, 1).candidates
    (agreement,) = [term for term in best.terms if term.name == "agreement"]
    assert agreement.score > 0
    assert "NOUN with Case=Gen: 9 of 9 after ADJ with Case=Gen" in agreement.evidence
    odds = (best.score - second.score) / tagger.core.model.emissions.temperature
    assert best.probability / second.probability == pytest.approx(math.exp(odds), rel=0.05)
    assert sum(tagger.next_tag_probabilities([]).values()) == pytest.approx(1)


def paradigms():
    """Gender belongs to the stem. Only the last few stems were never seen in the plural."""
    for i, stem in enumerate(STEMS):
        gender = GENDERS[i * 7 % 5 % 2]
        yield [(stem + "a", "NOUN", f"Gender={gender}|Number=Sing")]
        if i < len(STEMS) - 10:
            yield [(stem + "ik", "NOUN", f"Gender={gender}|Number=Plur")]


def test_a_new_form_leans_to_the_gender_of_its_relative(backend):
    nlp, without = (pipeline(paradigms(), None, {"part_passes": n}) for n in (20, 0))
    for ((word, _, features),) in list(paradigms())[-10:]:
        plural = word[:-1] + "ik", features.replace("Sing", "Plur")
        assert chance(nlp, *plural) > max(chance(without, *plural), 0.5)
    explanation = nlp.get_pipe("hmm_tagger").explain(nlp(STEMS[-1] + "ik"), 0)
    assert f"relatives: {STEMS[-1]}a" in str(explanation)


def test_a_word_may_take_a_label_that_shares_other_words_with_its_own(backend):
    both = [[(stem, "NOUN", f"Case={case}")] for stem in STEMS[:3] for case in ("Nom", "Acc")] * 60
    sentences = [*both, [("zz", "NOUN", "Case=Nom")], *([(s, "VERB", "")] for s in STEMS[3:])]

    def candidates(strength):
        nlp = pipeline(sentences, None, {"conversion_strength": strength, "min_ratio": 0.2})
        return nlp.get_pipe("hmm_tagger").explain(nlp("zz"), 0)

    assert "NOUN/Case=Acc" not in str(candidates(0))
    assert "0.5 of an occurrence converted from its other tags" in str(candidates(0.5))


def test_the_order_of_the_corpus_does_not_change_the_second_guess():
    guesses = [
        pipeline(sentences).get_pipe("hmm_tagger").core.estimated.emissions.part_guess
        for sentences in (list(paradigms()), list(paradigms())[::-1])
    ]
    assert guesses[0].weights.values.tolist() == guesses[1].weights.values.tolist() != []


@pytest.mark.parametrize("words", [["a"], ["."], ["A", "A"], ["猫", "x" * 300]])
def test_the_smallest_corpora(backend, words):
    nlp = pipeline([[(word, "X", "") for word in words]])
    assert [token.pos_ for token in nlp("new WORDS 猫猫猫猫")] == ["X"] * 3


def test_a_saved_pipeline_takes_the_new_versions():
    config = {"components.hmm_tagger.model": model("treebank")}
    config["components.hmm_lemmatizer.rules"] = "v2"
    nlp = spacy.load(ROOT / "tests" / "saved" / "v3-treebank", config=config)
    assert nlp.get_pipe("hmm_tagger").core.estimated.tables.agreement is not None
    assert [token.lemma_ for token in nlp("Il parle.")] == ["il", "parler", "."]
    assert pickle.loads(pickle.dumps(nlp.get_pipe("hmm_lemmatizer"))).core.version == "v2"


def lemma_of(word, pairs, rules):
    nlp = spacy.blank("xx")
    lemmatizer = nlp.add_pipe("hmm_lemmatizer", config={"rules": rules})
    docs = [Doc(nlp.vocab, words=[form], pos=["NOUN"], lemmas=[lemma]) for form, lemma in pairs]
    nlp.initialize(lambda: [Example(doc, doc) for doc in docs])
    return lemmatizer(Doc(nlp.vocab, words=[word], pos=["NOUN"]))[0].lemma_


def test_a_second_rule_leads_to_a_known_lemma():
    pairs = [(stem + ending, stem) for stem in STEMS[:20] for ending in ("", "lik", "ede")]
    assert [lemma_of("baltlikede", pairs, rules) for rules in ("v1", "v2")] == ["baltlik", "balt"]


def test_the_marks_between_morphemes_do_not_make_a_rule_too_long():
    pairs = [(stem + "ed", stem + "+i+a+d") for stem in STEMS[:20]]
    assert [lemma_of("zured", pairs, rules) for rules in ("v1", "v2")] == ["zured", "zur+i+a+d"]
    with pytest.raises(HMMTagError, match='must be "v1", "v2" or "v3"'):
        lemma_of("zured", pairs, "v9")


def test_a_sorted_table_finds_where_a_string_would_be():
    strings = sorted(["", "a", "ab", "abc", "b", "é", "猫"])
    finder = StringTable.of(strings).finder
    for string in *strings, "aa", "abcd", "z", "\U0010ffff":
        assert finder.place_of(string) == sum(other < string for other in strings)
