"""The bundled pipeline on everyday English."""

from pathlib import Path

import numpy as np
import pytest
import spacy
import srsly

from benchmarks.everyday import mistake
from spacy_hmmtag import pos_tag_sents
from tests.toy import ROOT, tags, trained

# The cases that the pipeline gets wrong, by their file. It must get all others right.
WRONG = {
    "reported": {
        "The sausages are sizzling in the pan.",
        "The light in the hall seems dimmer tonight.",
        "That is the cutest puppy I have ever seen.",
        "Will the paint dry by tomorrow?",
        "The woman in front of you dropped a glove.",
        "Tea or coffee, which do you prefer?",
        "He's already paid the bill.",
        "Water quality in local rivers",
        "Design ideas for small kitchens",
    },
    "fresh": {
        "I usually cycle to the office.",
        "She rarely answers before noon.",
        "They always park on the verge.",
        "Does the kettle whistle?",
        "Why does the floor creak?",
        "When will the ferry land?",
        "I will phone you tonight.",
        "Nobody knows who sent it.",
        "Rent increases in the north",
        "Project timeline",
        "Exhibit notes for teachers",
        "It was reprinted in Trans. Amer. Math. Soc., vol. 12, in 1911.",
    },
}


@pytest.mark.parametrize("name", WRONG)
def test_only_the_named_cases_are_wrong(bundled, name):
    cases = list(srsly.read_jsonl(Path(__file__).parent / f"{name}.jsonl"))
    wrong = {case["text"] for case in cases if mistake(bundled(case["text"]), case) is not None}
    assert wrong == WRONG[name]
    if name == "fresh":
        page = (ROOT / "docs" / "accuracy.md").read_text("utf-8")
        assert f"It gets {len(cases) - len(wrong)} of them right" in page


def test_a_terse_order_starts_with_a_verb_and_a_heading_with_a_noun(bundled):
    orders = "Fix typo in the readme", "Handle errors in the loader", "Move files to the archive"
    headings = "Market trends in Asia", "Risk factors for stroke", "Trade talks in Geneva"
    assert [bundled(text)[0].tag_ for text in (*orders, *headings)] == ["VB"] * 3 + ["NN"] * 3


def test_an_unknown_word_is_not_cut_down_to_an_unrelated_short_one(bundled):
    words = ["dozing", "coded", "shrugged", "goning", "bebbing", "singing"]
    doc = spacy.tokens.Doc(bundled.vocab, words, tags=["VBG", "VBD", "VBD", "VBG", "VBG", "VBG"])
    lemmas = [token.lemma_ for token in bundled.get_pipe("hmm_lemmatizer")(doc)]
    assert lemmas[:3] + lemmas[5:] == ["doze", "code", "shrug", "sing"]
    assert min(map(len, lemmas)) >= 3


def test_an_irregular_verb_and_a_shout_teach_nothing_of_other_words(bundled):
    doc = spacy.tokens.Doc(bundled.vocab, ["glare", "QZX", "KETTLE"], tags=["VBP", "NN", "NN"])
    assert [t.lemma_ for t in bundled.get_pipe("hmm_lemmatizer")(doc)] == ["glare", "QZX", "kettle"]


def test_the_memory_is_what_finds_a_questions_verb(backend):
    text = "Does the old boiler work?"
    weight = "components.hmm_tagger.model.transitions.memory_weight"
    assert spacy.load("spacy_hmmtag")(text)[4].tag_ == "VB"
    assert spacy.load("spacy_hmmtag", config={weight: 0})(text)[4].tag_ == "NN"


def test_explanations_and_probabilities_include_the_memory(bundled):
    doc, tagger = bundled("Doesn't the boiler work?"), bundled.get_pipe("hmm_tagger")
    verb, noun, *_ = tagger.explain(doc, 4).candidates
    (memory,) = [term for term in verb.terms if term.name == "awaited verb"]
    assert "while VB is awaited" in memory.evidence
    probabilities = tagger.probabilities(doc)
    assert probabilities.sum(axis=1) == pytest.approx(1)
    assert probabilities[4, tagger.labels.index("VB")] == pytest.approx(verb.probability, abs=0.01)

    best, *others = tagger.n_best(doc, 10)
    assert best.tags == tags(doc).split()
    as_noun = next(each for each in others if each.tags == [*best.tags[:4], "NN", "."])
    temperature = tagger.core.model.emissions.temperature
    assert (best.score - as_noun.score) * temperature == pytest.approx(verb.score - noun.score)


def test_both_decoders_agree_on_random_questions(extension, monkeypatch):
    words = np.array("Does will has not the dog work can . ? , you quickly broken is zorp".split())  # noqa: SIM905
    sentences = [list(map(str, row)) for row in np.random.default_rng(0).choice(words, (500, 9))]
    compiled = [[tag for _, tag in tagged] for tagged in pos_tag_sents(sentences)]
    monkeypatch.setenv("HMMTAG_FAST", "0")
    assert list(spacy.load("spacy_hmmtag").get_pipe("hmm_tagger").tag_words(sentences)) == compiled


def test_the_memory_is_counted_from_any_corpus():
    lines = ["Can/MD the/DT old/JJ dog/NN fish/VB ?/."] * 12 + [
        "We/PRP like/VBP the/DT old/JJ dog/NN fish/NN ?/."
    ] * 40
    nlp, _ = trained(lines)
    assert nlp("Can the old dog fish?")[4].tag_ == "VB"
    assert nlp("We like the old dog fish?")[5].tag_ == "NN"
