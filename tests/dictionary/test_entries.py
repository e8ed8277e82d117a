"""Packing entries as stems and paradigms, and finding them again."""

from hypothesis import given
from hypothesis import strategies as st

from spacy_hmmtag.dictionary.saved import Dictionary
from spacy_hmmtag.dictionary.table import IMPLIED, LISTED, OWN, Entry, entries_of
from tests.corpora.test_properties import seeded

WORDS = st.text("abé猫", min_size=1, max_size=6)
ENTRIES = st.builds(
    Entry, WORDS, WORDS, st.sampled_from(["", "NOUN"]), st.sampled_from([OWN, LISTED])
)
STEMS = [first + second for first in "bcdfg" for second in ("ant", "ort", "ust")]


def found(analyser, form, origins=(OWN, LISTED)):
    analyses = analyser.analyses(form)
    return {Entry(a.form, a.lemma, a.pos, a.origin) for a in analyses if a.origin in origins}


@seeded
@given(st.lists(ENTRIES, min_size=1, max_size=40), WORDS)
def test_a_word_has_just_the_entries_that_were_given(entries, other):
    dictionary = Dictionary.of(entries)
    assert dictionary == Dictionary.of(reversed(entries))
    assert set(entries_of(dictionary.read()[0])) == set(entries)
    analyser = dictionary.analyser()
    for form in other, *(entry.form for entry in entries):
        assert found(analyser, form) == {entry for entry in entries if entry.form == form}
    for entry in entries:
        assert entry.lemma in [each.lemma for each in analyser.analyses(entry.lemma)]


def test_a_form_that_is_listed_under_a_noun_is_implied_for_its_verb_too():
    endings = "ar", "o", "as", "a", "e", "amos"
    verbs = {stem + ending: stem + "ar" for stem in STEMS for ending in endings}
    lemmas = verbs | {"canto": "canto", "cantos": "canto"}
    analyser = Dictionary.of(map(Entry, lemmas, lemmas.values())).analyser()
    assert found(analyser, "canto") == {Entry("canto", "canto")}
    assert found(analyser, "canto", [IMPLIED]) == {Entry("canto", "cantar", "", IMPLIED)}
    assert found(analyser, "cantu", [IMPLIED]) == set()


def test_stems_share_their_paradigm():
    entries = [Entry(stem + str(n), stem) for stem in STEMS for n in range(1000)]
    assert len(Dictionary.of(entries).file) < len(entries)


def test_a_later_list_takes_over_the_forms_that_it_has():
    published = Dictionary.of([Entry("axes", "ax")], "simplemma")
    first = Dictionary.of([Entry("axes", "axe", "", OWN), Entry("oxen", "ox", "", OWN)])
    both = Dictionary.of([Entry("axes", "axis", "", OWN)]) | (first | published)
    analyser = both.analyser()
    assert {(e.lemma, e.origin) for e in found(analyser, "axes")} == {("ax", LISTED), ("axis", OWN)}
    assert analyser.lists("oxen") and analyser.table.sources == ["simplemma"]
