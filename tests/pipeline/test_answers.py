"""Confidence, explanation and control."""

import numpy as np
import pytest
from pytest import approx
from spacy.tokens import Doc, DocBin
from spacy.training import Example

from spacy_hmmtag import HMMTagError
from spacy_hmmtag.tagger import estimated_model
from tests.toy import CONFIGS, blank, examples, model, tags, trained


def test_probabilities_have_a_row_a_token_and_a_column_a_label(bundled):
    tagger, doc = bundled.get_pipe("hmm_tagger"), bundled("They can\nfish.")
    for attr in ("tag", "pos"):
        labels, found = tagger.labels_of(attr), tagger.probabilities(doc, attr)
        assert found.shape == (5, len(labels))
        assert found.sum(axis=1) == approx([1, 1, 0, 1, 1])
        assert labels[found[3].argmax()] == getattr(doc[3], f"{attr}_")
        assert found[3].max() < 1


def test_n_best_starts_with_the_tags_and_repeats_nothing(bundled):
    doc = bundled("I have  had time flies.")
    best = bundled.get_pipe("hmm_tagger").n_best(doc, 8)
    assert best[0].tags == [token.tag_ for token in doc]
    assert len({tuple(each.tags) for each in best}) == 8
    assert [each.score for each in best] == sorted((each.score for each in best), reverse=True)


def test_confidence_is_the_tags_probability_and_survives_docbin():
    nlp, tagger = trained(confidence=True)
    doc = nlp("The zorp  can blick.")
    expected = [
        1 if token.is_space else row[tagger.labels.index(token.tag_)]
        for token, row in zip(doc, tagger.probabilities(doc), strict=True)
    ]
    data = DocBin(docs=[doc], store_user_data=True).to_bytes()
    (copy,) = DocBin(store_user_data=True).from_bytes(data).get_docs(nlp.vocab)
    assert [token._.tag_confidence for token in copy] == approx(expected)
    assert min(expected) < 0.9
    assert [token._.tag_confidence for token in nlp(doc)] == approx(expected)


def test_forward_backward_does_not_run_unless_asked(monkeypatch):
    monkeypatch.delattr(estimated_model, "posteriors")
    doc = trained()[0]("The zorp can blick.")
    assert doc[0]._.tag_confidence is None


def test_marginals_can_disagree_with_viterbi():
    lines = ["x/A y/P"] * 4 + ["x/B y/Q"] * 3 + ["x/B y/R"] * 3
    assert tags(trained(lines, model=model("eq22"))[0]("x y")) == "A P"
    assert tags(trained(lines, model=model("eq22"), decode="marginals")[0]("x y")) == "B P"


def test_an_explanation_shows_its_counts():
    nlp, tagger = trained()
    doc = nlp("The  can rusts.")
    text = str(tagger.explain(doc, 2))
    for evidence in (
        "2 of 6 occurrences",
        "NN: 4 of 4 after <boundary> DT",
        "1 of 2 'can' as NN follow 'The'",
    ):
        assert evidence in text
    assert tagger.explain(doc, 1).candidates == []
    assert tagger.explain(doc, -1).word == "."


@pytest.mark.parametrize("config", CONFIGS)
def test_an_earlier_tag_is_kept_and_steers_even_where_the_word_never_had_it(config, backend):
    lines = ["a/A x/P", "b/B x/Q", "b/B x/Q"] * 3
    nlp, _ = trained(lines, model=model(config, None, {"min_ratio": 0.0}))
    assert tags(nlp("b x")) == "B Q"
    steered = tags(nlp(Doc(nlp.vocab, words=["b", "x"], tags=["A", ""])))
    assert steered == ("A Q" if config == "eq12" else "A P")


def test_overwrite_ignores_earlier_tags():
    nlp, _ = trained(overwrite=True)
    assert tags(nlp(Doc(nlp.vocab, words=["The", "can"], tags=["PRP", ""]))) == "DT NN"


def test_an_earlier_pos_chooses_the_tag_and_a_foreign_tag_is_kept():
    nlp, _ = trained(attrs=["tag", "pos"])
    doc = Doc(
        nlp.vocab,
        words=["The", " ", "can", "."],
        tags=["MINE", "WS", "", ""],
        pos=["", "", "AUX", ""],
    )
    assert [(t.tag_, t.pos_) for t in nlp(doc)] == [
        ("MINE", "DET"),
        ("WS", "SPACE"),
        ("MD", "AUX"),
        (".", "PUNCT"),
    ]


@pytest.mark.parametrize("config", ["default", "eq22", "vmm", "dbn"])
def test_a_lexicon_limits_and_supplies_candidates(config):
    nlp, tagger = trained(model=model(config))
    tagger.set_lexicon({"can": ["NN"], "dog": ["NN", "VB"], "zorp’s": "RB"})
    assert tags(nlp("We can"))[-2:] == "NN"
    assert tags(nlp(Doc(nlp.vocab, words=["zorp's"]))) == "RB"
    assert {c.tag for c in tagger.explain(nlp("dog"), 0).candidates} == {"NN", "VB"}
    assert tags(nlp(Doc(nlp.vocab, words=["We", "can", "dog"], tags=["", "MD", ""]))) == "PRP MD VB"


def test_a_lexicon_for_an_attribute_that_is_not_decoded_waits_unused():
    _, both = trained(attrs=["tag", "pos"])
    both.set_lexicon({"dog": ["VERB"]})
    nlp, tagger = blank()
    assert tagger.from_bytes(both.to_bytes()).lexicon == both.lexicon
    assert tags(nlp("The dog")) == "DT NN"


def test_a_lexicon_can_come_from_the_config_and_a_bad_one_changes_nothing():
    nlp, tagger = blank()
    nlp.config["initialize"]["components"]["hmm_tagger"] = {"lexicon": {"zorp": ["RB"]}}
    nlp.initialize(lambda: examples(nlp))
    for bad, message in (({"a": ["XX"]}, "never seen"), ({"a": []}, "no tag")):
        with pytest.raises(HMMTagError, match=message):
            tagger.set_lexicon(bad)
    assert tags(nlp("zorp")) == "RB"


def test_morphology_is_set_scored_and_backs_off_to_pos():
    nlp, tagger = blank("hu", attrs=["pos", "morph"])
    sentences = [
        (["a", "házban"], ["DET", "NOUN"], ["", "Number=Sing|Case=Ine"]),
        (["a", "kertek"], ["DET", "NOUN"], ["", "Number=Plur"]),
        (["egy", "fut"], ["DET", "VERB"], ["Definite=Ind", "Person=3"]),
    ]
    golds = [Doc(nlp.vocab, words=w, pos=p, morphs=m) for w, p, m in sentences]
    data = [Example(nlp.make_doc(doc.text), doc) for doc in golds]
    nlp.initialize(lambda: data)
    doc = nlp("a boltban")
    assert [(t.pos_, str(t.morph)) for t in doc] == [("DET", ""), ("NOUN", "Case=Ine|Number=Sing")]
    assert doc.has_annotation("MORPH", require_complete=True)
    assert nlp.evaluate(data)["morph_acc"] == 1
    after = tagger.next_tag_probabilities(["DET/Definite=Ind"])
    assert after["NOUN/Number=Plur"] > after["DET/Definite=Ind"]  # each was seen once, elsewhere
    assert np.sum(list(after.values())) == approx(1)
