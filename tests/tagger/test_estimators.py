"""Each estimator on a corpus small enough to work out here."""

import math
from collections import Counter
from itertools import permutations, product

import numpy as np
import pytest
from pytest import approx
from spacy.tokens import Doc

from spacy_hmmtag import HMMTagError
from spacy_hmmtag.tagger.models.papers.charniak import new_tag_probabilities
from spacy_hmmtag.tagger.models.papers.legotag import complete_linkage, memory_distances
from spacy_hmmtag.tagger.models.papers.morphology import Equation37, SuffixStripper, word_list
from spacy_hmmtag.tagger.models.papers.variable_memory import (
    conversion_probabilities,
    statistical_errors,
)
from spacy_hmmtag.tagger.models.words import MIDDLE
from spacy_hmmtag.text.word_table import spell
from tests.toy import CONFIGS, CORPUS, model, tags, trained

# a is N twice and V once; b is N; c is V.
SMALL = ["a/N a/V", "a/N b/N c/V"]
END = "<boundary>"


def build(config, lines=SMALL, transitions=None, **emissions):
    return trained(lines, model=model(config, transitions, emissions))[1]


def statistics(tagger):
    return tagger.core.estimated.statistics


def tags_given(tagger, word):
    estimated = tagger.core.estimated
    words = estimated.scorer.words([spell(word)], [MIDDLE])
    row = estimated.emissions.estimate(words, {}).probabilities[0]
    return {statistics(tagger).name(i): p for i, p in enumerate(row) if p}


def terms(tagger, text, i, tag):
    doc = Doc(tagger.vocab, words=text.split())
    (candidate,) = (c for c in tagger.explain(doc, i).candidates if c.tag == tag)
    return {term.name: term.score for term in candidate.terms}


@pytest.mark.parametrize("config", CONFIGS)
@pytest.mark.parametrize("word", ["can", "walks", "zorping", "Zorp", "7"])
def test_tags_given_a_word_sum_to_one(config, word):
    assert sum(tags_given(build(config, CORPUS), word).values()) == approx(1)


# Charniak et al.


def test_equation_16():
    tagger = build("eq22", [*SMALL, "d/N"])
    assert tags_given(tagger, "a") == approx({"N": 2 / 3, "V": 1 / 3})
    assert tags_given(tagger, "new") == approx({"N": 3 / 5, "V": 2 / 5})


def test_equation_12_ignores_context_and_22_does_not():
    assert tags(trained(model=model("eq12"))[0]("The can rusts.")) == "DT MD VBZ ."
    assert tags(trained(model=model("eq22"))[0]("The can rusts.")) == "DT NN VBZ ."


def test_equation_22_divides_by_the_prior_and_20_does_not():
    assert terms(build("eq22"), "a", 0, "V")["tag prior"] == approx(-math.log(2 / 5))
    assert "tag prior" not in terms(build("eq20"), "a", 0, "V")


def test_equation_23():
    found = build("eq22", transitions={"epsilon": 0.01}).next_tag_probabilities(["N"])
    assert found == approx({END: 0.01, "N": 0.99 / 3 + 0.01, "V": 0.99 * 2 / 3 + 0.01})


def test_equation_25_is_the_average_over_all_reading_orders():
    words = {"a": "NNNVVJ", "b": "NV", "c": "N"}
    new, seen = Counter(), Counter()
    for word_tags in words.values():
        orders = list(permutations(word_tags))
        for order, (i, count_class) in product(
            orders, enumerate([0, 1, 2, 3, 3, 4][: len(word_tags)])
        ):
            seen[count_class] += 1 / len(orders)
            new[count_class] += (order[i] not in order[:i]) / len(orders)
    tagger = build("eq26", [f"{w}/{t}" for w, word_tags in words.items() for t in word_tags])
    expected = [new[c] / seen[c] for c in range(5)] + [0] * 4
    assert new_tag_probabilities(statistics(tagger).word_labels) == approx(expected)


def test_equation_26():
    # Only a has a second occurrence, which is a new tag 2 times in 3. Half of new tags are V.
    tagger = build("eq26")
    assert tags_given(tagger, "b") == approx({"N": 2 / 3, "V": 1 / 3})
    assert tags_given(tagger, "new") == approx({"N": 1 / 2, "V": 1 / 2})


def test_equation_37():
    expected = 5**3 / 6 * math.exp(-5) * (3 / 4) ** 2 * (1 / 4)
    assert math.exp(Equation37(["aab", "a"]).log_probability("aba")) == approx(expected)


def test_equation_36_sums_over_analyses_and_leaves_known_words_whole():
    lines = ["walk/N walk/N", "walk/V", "talked/V"]
    tagger = build("eq36", lines, suffixes=["ed"])
    spelling = Equation37(["walk", "talk"]).log_probability
    walk, walke, walked = (math.exp(spelling(root)) for root in ("walk", "walke", "walked"))
    # P(ed | V) = 1/2 and P(ed | N) = 0. A root that was never seen is N 1 time in 3.
    noun = walked * 1 * (1 / 3)
    verb = walk * (1 / 2) * (1 / 3) + walke * (1 / 2) * (2 / 3) + walked * (1 / 2) * (2 / 3)
    assert tags_given(tagger, "walked")["N"] == approx(noun / (noun + verb))
    assert tags_given(tagger, "talked") == tags_given(build("eq26", lines), "talked")


@pytest.mark.parametrize(
    "analysis",
    [
        "cities=city+s",
        "boxes=box+s",
        "wolves=wolf+s",
        "stopped=stop+ed",
        "filled=fill+ed",
        "hoping=hope+ing",
        "danced=dance+ed",
        "carried=carry+ed",
        "happiness=happy+ness",
        "gently=gentle+ly",
        "glass=glass+",
    ],
)
def test_the_analyser_undoes_stem_changes(analysis):
    word, root, suffix = analysis.replace("=", "+").split("+")
    assert SuffixStripper(word_list("morphology-suffixes")).best(word, {root}) == (root, suffix)


# Schütze and Singer

# What follows B depends on what came before it, and on nothing else.
ALTERNATING = ["x/A y/B z/C", "w/D y/B v/E"]


def test_the_statistical_error_is_a_weighted_divergence():
    found = statistics(build("vmm", ALTERNATING))
    histories, probabilities, errors = statistical_errors(*found.ngrams(3))
    by_name = {
        tuple(map(found.name, h)): (p, e)
        for h, p, e in zip(histories.T, probabilities, errors, strict=True)
    }
    assert by_name["A", "B"] == approx((1 / 8, math.log(2) / 8))
    assert by_name["B", "C"] == approx((1 / 8, 0))


@pytest.mark.parametrize(
    ("settings", "long_states"),
    [
        ({"threshold": 0.08}, [("A", "B"), ("D", "B")]),
        ({"threshold": 0.09}, []),
        ({"threshold": 0.08, "depth": 1}, []),
        ({"threshold": 0.08, "min_probability": 0.2}, []),
    ],
)
def test_the_tree_grows_as_its_settings_say(settings, long_states):
    assert [s for s in build("vmm", ALTERNATING, settings).states() if len(s) > 1] == long_states


def test_a_deep_state_is_reached_through_states_that_predict_nothing_new():
    lines = ["p/P a/A b/B c/C d/D x/X", "q/Q a/A b/B c/C d/D x/Y"]
    nlp, tagger = trained(lines, model=model("vmm", {"depth": 5, "prior": 0.0}))
    assert tagger.next_tag_probabilities("QABCD")["Y"] == approx(1)
    assert tagger.next_tag_probabilities("ABCD")["Y"] == approx(1 / 2)
    assert [tags(nlp(f"{first} a b c d x"))[-1] for first in "pq"] == ["X", "Y"]


def test_tag_conversion_is_the_average_over_all_held_out_parts():
    tokens, held_out = [("a", 1), ("a", 1), ("a", 2), ("b", 1), ("c", 2)], 0.3
    converted, eligible = np.zeros((2, 3, 3))
    for late in product([False, True], repeat=len(tokens)):
        p = math.prod(held_out if is_late else 1 - held_out for is_late in late)
        early = {token for token, is_late in zip(tokens, late, strict=True) if not is_late}
        for word, i, k in product("abc", range(3), (1, 2)):
            has_i = (word, i) in early if i else all(w != word for w, _ in early)
            if has_i and (word, k) not in early:
                eligible[i, k] += p
                converted[i, k] += p * ((word, k) in tokens)
    expected = converted / np.maximum(eligible, 1e-9)
    tagger = build("vmm", min_count=0, held_out=held_out)
    assert conversion_probabilities(statistics(tagger).word_labels, held_out, 0) == approx(expected)
    assert tags_given(tagger, "b")["V"] == approx(expected[1, 2] / (1 + expected[1, 2]))
    assert tags_given(build("vmm", min_count=1), "b") == {"N": 1}


# Peshkin and Savova


def test_complete_linkage_joins_by_the_farthest_points():
    points = np.array([0, 1, 2.1, 3.3])  # single linkage would leave the last point alone
    assert complete_linkage(abs(points[:, None] - points), 2).tolist() == [0, 0, 1, 1]


def test_memory_values_that_predict_alike_are_clustered():
    lines = [*ALTERNATING, "u/F y/B z/C"]
    found = statistics(build("dbn", lines))
    distances = memory_distances(*found.ngrams(3), found.n_labels)
    a, d, f = (found.labels.index((tag,)) for tag in "ADF")
    assert (distances[a, f], distances[a, d]) == (0, 2)
    full, one = build("dbn", lines, {"smoothing": 1.0}), build("dbn", lines, {"clusters": 1})
    bigram = (2 + 2 * 2 / 9) / (3 + 2)
    assert full.next_tag_probabilities("AB")["C"] == approx((1 + bigram) / 2)
    assert one.next_tag_probabilities("AB") == one.next_tag_probabilities("DB")


LEGO = ["Run/V run/V jumping/V", "dog/N x-ray/N x-ray/N 42/N"]


def test_unfactored_nodes_all_speak_and_keep_case():
    tagger = build(
        "dbn", LEGO, factored=False, words=1, suffixes=["ing"], prefix=False, smoothing=1
    )
    found = terms(tagger, "Run", 0, "V")
    expected = {"word": 2 / 10, "suffix": 3 / 5, "capital": 2 / 5, "hyphen": 4 / 5, "number": 4 / 5}
    assert {name: math.exp(found[name]) for name in expected} == approx(expected)
    assert "prefix" not in found


def test_factored_affixes_speak_only_outside_a_lower_case_vocabulary():
    tagger = build("dbn", LEGO, words=2, suffixes=["ing"], smoothing=1)
    nodes = tagger.core.estimated.emissions
    assert nodes.words.strings == ["run"]
    found = terms(tagger, "RUN", 0, "V")
    assert (math.exp(found["word"]), found["suffix"], found["hyphen"]) == approx((3 / 5, 0, 0))
    assert math.exp(terms(tagger, "sing", 0, "V")["suffix"]) == approx(2 / 3)
    for node, counts in nodes.counts.items():
        assert nodes.likelihoods(node, np.arange(counts.shape[0])).sum(axis=0) == approx(1)


# The default model


def test_the_trigram_is_witten_bell():
    bigram = (2 + 8 * 2 / 7) / (3 + 8)  # V follows N 2 times in 3, and is 2 of 7 outcomes
    trigram = (1 + 4 * bigram) / (1 + 4)
    assert build("default").next_tag_probabilities("NN")["V"] == approx(trigram)
    assert build("default").next_tag_probabilities("VN")["V"] == approx(bigram)


@pytest.mark.parametrize("config", ["default", "vmm", "dbn", "dbn-smart"])
def test_transitions_sum_to_one(config):
    tagger = build(config, CORPUS)
    for history in tagger.states():
        probabilities = tagger.next_tag_probabilities(history)
        if config.startswith("dbn"):
            del probabilities[END]  # the paper's net does not predict a sentence's end
        assert sum(probabilities.values()) == approx(1)


def test_the_guesser_smooths_along_a_chain_of_suffixes():
    weights = {
        "suffix": 1.0,
        "prefix": 0.0,
        "shape": 0.0,
        "other_case": 0.0,
        "stem": 0.0,
        "smoothing": 2.0,
    }
    guesser = {"@architectures": "spacy_hmmtag.Guesser.v1", **weights}
    tagger = build("default", ["xab/N xcb/V xd/V"], guesser=guesser)
    # The base is 1/3. Of 2 words in -b one is N, and so is the 1 word in -ab.
    assert tags_given(tagger, "zab")["N"] == approx((1 + 2 * (1 + 2 / 3) / 4) / 3, rel=1e-5)


def test_neighbour_terms():
    tagger = build(
        "default", tag_weight=1.0, tag_smoothing=1.0, pair_weight=1.0, pair_smoothing=1.0
    )
    found = terms(tagger, "a b c", 1, "N")
    # N follows the boundary twice and N once; of all 5 tokens, 3 follow N.
    in_general = (1 + 2 * 3 / 5) / (3 + 2)
    assert math.exp(found["previous tag"]) == approx((1 + in_general) / 2 / in_general)
    assert math.exp(found["previous word"]) == approx(1 + 1 / 1)


@pytest.mark.parametrize(
    ("config", "transitions", "emissions", "message"),
    [
        ("default", {}, {"max_candidates": 0}, "max_candidates is 0. Make it at least 1"),
        ("eq22", {"epsilon": 2.0}, {}, "from 0 to 1"),
        (
            "dbn-smart",
            {},
            {"words": {"@misc": "spacy_hmmtag.WordList.v1", "name": "x"}},
            "no word list",
        ),
        ("eq12", {"@architectures": "spacy_hmmtag.NewTags.v1"}, {}, "not a kind of transitions"),
    ],
)
def test_a_bad_setting_is_named(config, transitions, emissions, message):
    with pytest.raises(HMMTagError, match=message):
        build(config, SMALL, transitions, **emissions)
