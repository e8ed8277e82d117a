"""What holds for all the configs, and for any mix of their parts."""

import math

import numpy as np
import pytest
import spacy
from pytest import approx

from spacy_hmmtag import HMMTagError
from spacy_hmmtag.pipeline.docs import read
from spacy_hmmtag.tagger.models.transitions import base
from tests import oracle
from tests.toy import CONFIGS, model, tags, trained

FEW_TAGS = [
    "the/D dog/N barks/V",
    "dogs/N fish/V",
    "the/D fish/N swims/V the/D lake/N",
    "fish/V the/D barks/N",
    "Dogs/N walked/V the/D walk/N",
]
TEXTS = ["the fish barks", "fish fish zorped the Blick", "zorp", "barks the walk dogs fish"]
UNPRUNED = {"max_candidates": None, "min_ratio": 0.0}


def mixed(transitions, emissions, **settings):
    return {**model(emissions, None, settings), "transitions": model(transitions)["transitions"]}


MODELS = {
    **{config: model(config, None, UNPRUNED) for config in CONFIGS},
    "deep vmm": model("vmm", {"depth": 4, "threshold": 0.0}, {"min_count": 0}),
    "vmm in context": mixed("vmm", "default", **UNPRUNED),
    "no transitions in context": mixed("eq12", "default", **UNPRUNED),
}


@pytest.fixture(params=MODELS)
def pipeline(request):
    return trained(FEW_TAGS, model=MODELS[request.param])


def enumerated(nlp, tagger, text):
    """Each tag sequence's score, by the oracle."""
    estimated = tagger.core.estimated
    reading = estimated.lattice(read([nlp.make_doc(text)]))
    paths, scores = oracle.all_paths(reading.lattice)
    names = [" ".join(map(estimated.statistics.name, path)) for path in paths[:, reading.positions]]
    return dict(zip(names, scores, strict=True)), estimated.emissions.temperature


def test_without_pruning_the_tags_are_the_oracles(pipeline, backend):
    nlp, tagger = pipeline
    for text, doc in zip(TEXTS, nlp.pipe(TEXTS), strict=True):
        scores, _ = enumerated(nlp, tagger, text)
        assert scores[tags(doc)] == max(scores.values())
    assert len(enumerated(nlp, tagger, "zorp zorp")[0]) == 9


def test_probabilities_and_n_best_are_the_oracles(pipeline):
    nlp, tagger = pipeline
    for text in TEXTS:
        scores, temperature = enumerated(nlp, tagger, text)
        probabilities = oracle.path_probabilities(np.array([*scores.values()]), temperature)
        paths = np.array([[tagger.labels.index(t) for t in path.split()] for path in scores])
        expected = oracle.marginals(paths, probabilities, 3)
        assert tagger.probabilities(nlp(text)) == approx(expected, abs=1e-9)
        found = [math.exp(score) for _, score in tagger.n_best(nlp(text), 4)]
        assert found == approx(sorted(probabilities, reverse=True)[:4])


def test_the_terms_add_up_to_the_score_that_the_decoder_used(pipeline):
    nlp, tagger = pipeline
    for text in TEXTS:
        doc, (scores, _) = nlp(text), enumerated(nlp, tagger, text)
        for token in doc:
            candidates = tagger.explain(doc, token.i).candidates
            assert candidates[0].tag == token.tag_
            rests = set()  # what the other words give each path, which must not depend on this one
            for candidate in candidates:
                assert candidate.score == sum(term.score for term in candidate.terms)
                path = [candidate.tag if other == token else other.tag_ for other in doc]
                rests.add(scores[" ".join(path)] - candidate.score)
            assert len(rests) == 1
            if len(doc) == 1:  # nothing is left but the step between two closing boundaries
                assert math.exp(*rests) == approx(
                    tagger.next_tag_probabilities(["<boundary>"])["<boundary>"]
                )


@pytest.mark.parametrize("transitions", ["default", "eq12", "eq22", "vmm", "dbn"])
@pytest.mark.parametrize("emissions", ["default", "eq22", "eq26", "eq36", "vmm", "dbn"])
def test_any_transitions_combine_with_any_emissions(transitions, emissions):
    nlp, _ = trained(FEW_TAGS * 2, model=mixed(transitions, emissions))
    assert tags(nlp("the dog swims")) == "D N V"


@pytest.mark.parametrize("config", ["eq22", "vmm"])
def test_one_setting_adds_the_guesser(config):
    lines, text = ["walked/V", "talked/V", "slowly/R", "softly/R", "cat/N"], ["jumped", "madly"]
    plain = trained(lines, model=model(config))[0]
    guessing = trained(lines, model=model(config, None, {"guess_unknown": True}))[0]
    assert len(set(map(tags, plain.pipe(text)))) == 1
    assert list(map(tags, guessing.pipe(text))) == ["V", "R"]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("default")
    trained(attrs=["tag", "pos"])[0].to_disk(folder)
    return folder


@pytest.mark.parametrize("config", CONFIGS)
def test_a_saved_pipeline_loads_as_another_model(saved, config):
    settings = {"model": model(config), "attrs": ["tag"]}
    loaded = spacy.load(saved, config={"components": {"hmm_tagger": settings}})
    nlp, tagger = trained(**settings)
    text = "The zorp can fish walks."
    assert loaded.get_pipe("hmm_tagger").n_best(loaded(text), 5) == tagger.n_best(nlp(text), 5)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (
            {"model": model("vmm", {"depth": 4})},
            "histories of 3 tags, but these transitions need 4",
        ),
        ({"attrs": ["morph"]}, r"learnt \['tag', 'pos'\], but attrs is \['morph'\]"),
    ],
)
def test_counts_that_do_not_suffice_say_so(saved, settings, message):
    with pytest.raises(HMMTagError, match=message):
        spacy.load(saved, config={"components": {"hmm_tagger": settings}})


def test_past_the_size_limit_the_commonest_pairs_keep_their_states(monkeypatch):
    monkeypatch.setattr(base, "MAX_CELLS", 4 * 5)
    assert [state for state in trained(FEW_TAGS)[1].states() if len(state) == 2] == [("D", "N")]
