import pytest

from spacy_hmmtag.corpora import Sentence
from spacy_hmmtag.corpora.tagsets import BROWN_TO_PENN
from spacy_hmmtag.errors import HMMTagError
from spacy_hmmtag.evaluation import score

GOLD = [
    Sentence(["otters", "swim", "fast"], ["NNS", "VBP", "RB"]),
    Sentence(["ducks", "duck"], ["NNS", "VBP"]),
    Sentence(["we", "duck", "er"], ["PRP", "VBP", ""]),
    Sentence(["um"], [""]),
    Sentence(["go"], ["VB"]),
]
PREDICTED = [["NNS", "NN", "JJ"], ["NNS", "NN"], ["PRP", "NN", "UH"], ["UH"], ["VB"]]


@pytest.fixture
def scores():
    return score(GOLD, PREDICTED, known=lambda word: word not in ("otters", "swim", "fast"))


def test_accuracy_overall_by_sentence_and_by_familiarity(scores):
    assert (scores.tokens, scores.sentences, scores.unscored) == (8, 4, 2)
    assert (scores.accuracy, scores.sentence_accuracy) == (4 / 8, 1 / 4)
    assert (scores.known_accuracy, scores.oov_accuracy, scores.oov_rate) == (3 / 5, 1 / 3, 3 / 8)


def test_figures_with_nothing_behind_them_are_none():
    blind = score(GOLD, PREDICTED)
    assert (blind.known_accuracy, blind.oov_accuracy, blind.oov_rate) == (None, None, None)
    learned = score(GOLD, PREDICTED, known=lambda word: True)
    assert (learned.known_accuracy, learned.oov_accuracy, learned.oov_rate) == (0.5, None, 0)


def test_precision_and_recall():
    gold = [Sentence(list("wxyz"), ["A", "A", "A", "B"])]
    assert score(gold, [["A", "A", "C", "A"]]).by_tag()["B"] == (1, None, 0)
    assert score(gold, [["A", "B", "C", "B"]]).by_tag() == {
        "A": (3, 1, 1 / 3),
        "B": (1, 1 / 2, 1),
        "C": (0, 0, None),
    }


def test_confusions_and_their_examples_come_commonest_first(scores):
    assert scores.confusions() == [
        ("VBP", "NN", 3, [("ducks", "duck", "", 2), ("otters", "swim", "fast", 1)]),
        ("RB", "JJ", 1, [("otters swim", "fast", "", 1)]),
    ]


def test_adding_scores_equals_scoring_both_corpora():
    whole = score(GOLD, PREDICTED, tagset=BROWN_TO_PENN)
    parts = score(GOLD[:2], PREDICTED[:2], tagset=BROWN_TO_PENN)
    parts += score(GOLD[2:], PREDICTED[2:], tagset=BROWN_TO_PENN)
    for figure in ("accuracy", "interval", "merged_rate", "unscored_rate"):
        assert getattr(parts, figure) == getattr(whole, figure)
    assert parts.confusions() == whole.confusions()


def test_a_merge_applies_to_both_sides_and_its_share_comes_from_the_gold_alone():
    gold = [Sentence(list("wxyz"), ["VB", "VBP", "NN", ""])]
    scores = score(gold, [["VBP", "VB", "VB", "VB"]], tagset=BROWN_TO_PENN)
    assert (scores.accuracy, scores.merged_rate, scores.unscored_rate) == (2 / 3, 2 / 4, 1 / 4)


def test_morphology_is_a_set_of_features_and_may_be_empty():
    gold = [Sentence(list("wxyz"), morphs=["Number=Sing|Case=Nom", "_", "_", ""])]
    scores = score(gold, [["Case=Nom|Number=Sing", "", "Case=Nom", ""]], attr="morph")
    assert (scores.tokens, scores.errors) == (3, 1)


def test_the_order_of_a_features_values_does_not_matter():
    gold = [Sentence(["who", "that"], morphs=["PronType=Rel,Int", "PronType=Rel"])]
    assert score(gold, [["PronType=Int,Rel", "PronType=Int,Rel"]], attr="morph").errors == 1


def test_a_corpus_without_gold_labels_is_refused():
    with pytest.raises(HMMTagError, match="No token has a gold pos"):
        score(GOLD, PREDICTED, attr="pos")
