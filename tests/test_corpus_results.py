"""The accuracy that the project promises, on the public corpora."""

import pytest
import spacy

from benchmarks import accuracy, brown_tables, common, lemmas
from benchmarks import bundled as bundled_tables
from spacy_hmmtag.corpora import splits
from spacy_hmmtag.evaluation import predict


@pytest.fixture(scope="module")
def corpora(corpus_file):
    for name in common.TREEBANKS.values():
        corpus_file(f"{name}-ud-dev.conllu")
    return corpus_file("brown.zip").parent


@pytest.fixture(scope="module")
def ewt_test(corpora):
    return common.treebank(corpora, "EWT", "test")


@pytest.fixture(scope="module")
def brown(corpora):
    return brown_tables.Experiment(corpora, "reduced")


def at_least(found, floors):
    return all(value >= floor for value, floor in zip(found, floors, strict=True))


def test_the_default_model_on_three_languages(corpora):
    pytest.importorskip("spacy_lookups_data")
    rows = list(accuracy.headline(corpora, "test"))
    assert at_least([float(row[2]) for row in rows], [94.9, 95.5, 96.7, 94.3, 92.5]), rows
    assert at_least([float(row[-1]) for row in rows[:3]], [95.2, 95.8, 97.0]), rows


def test_induced_clusters_help_a_small_corpus(corpora):
    pytest.importorskip("spacy_lookups_data")
    none, induced, _ = map(float, accuracy.small_corpus(corpora, "test"))
    assert induced >= none + 0.6


@pytest.mark.parametrize(
    ("corpus", "floors"),
    [
        (("EWT", "test"), [0.955, 0.96, 0.973, 0.958]),
        (("GUM", "dev"), [0.965, 0.968, 0.981, 0.915]),
    ],
)
def test_the_bundled_pipeline_on_gold_tokens(bundled, corpora, corpus, floors):
    found = bundled_tables.on_gold_tokens(bundled, common.treebank(corpora, *corpus))
    assert at_least(found.values(), floors), found


@pytest.mark.parametrize(("name", "floors"), [("EWT", [0.99, 0.86]), ("GUM", [0.998, 0.955])])
def test_its_tokens_and_sentences(bundled, corpora, name, floors):
    file, gold = common.treebank_file(corpora, name, "dev"), common.treebank(corpora, name, "dev")
    found = bundled_tables.from_raw_text(bundled, file, gold)
    assert at_least([found["token_f"], found["sents_f"]], floors), found


@pytest.mark.parametrize(("name", "least"), [("Hungarian", 0.932), ("Turkish", 0.91)])
def test_lemmas_in_other_languages(corpora, name, least):
    nlp = lemmas.train(common.treebank(corpora, name, "train"), lemmas.LANGUAGES[name])
    assert common.accuracy(nlp, common.treebank(corpora, name, "test"), "lemma") >= least


def test_changed_text(bundled, ewt_test):
    found = list(bundled_tables.robustness(bundled, ewt_test).values())
    assert at_least(found, [0.95, *[0.94] * 4, found[0] - 0.0005, 0.947]), found


def test_confidence_is_calibrated(bundled, ewt_test):
    assert accuracy.calibration_error(*accuracy.confidences(bundled, ewt_test)) <= 0.015


def test_hungarian_morphology(corpora):
    _, pos, both = accuracy.morphology(corpora, "Hungarian", "hu", "test")
    assert pos >= 0.94
    assert both >= 0.89


def test_both_decoders_give_the_same_tags(extension, bundled, ewt_test, monkeypatch):
    monkeypatch.setenv("HMMTAG_FAST", "0")
    on_numpy = spacy.load("spacy_hmmtag")
    assert list(predict(on_numpy, ewt_test)) == list(predict(bundled, ewt_test))


@pytest.mark.parametrize(
    ("config", "least"),
    list(
        {
            "eq12": 91.21,
            "eq20": 94.74,
            "eq22": 95.67,
            "eq26": 95.72,
            "eq36": 96.3,
            "vmm": 95.51,
            "default": 97.8,
        }.items()
    ),
)
def test_brown(brown, config, least):
    assert 100 * brown.scores(brown.model(config)).accuracy >= least


def test_the_vmm_finds_the_papers_five_states_and_their_probabilities(brown):
    tagger = brown.model("vmm").get_pipe("hmm_tagger")
    long_states = [" ".join(state) for state in tagger.states() if len(state) > 1]
    assert long_states == ["AT JJ", "AT NN", "AT VBN", "JJ CC", "MD RB"]
    for state, tag, after_one, after_both in brown_tables.VMM_TABLE_1:
        found = [tagger.next_tag_probabilities(state.split()[n:])[tag] for n in (1, 0)]
        # This copy of Brown is not the paper's. The widest gap is MD RB VB: 0.57 for its 0.48.
        assert found[0] == pytest.approx(after_one, rel=0.1), (state, tag)
        assert found[1] == pytest.approx(after_both, rel=0.2, abs=0.001), (state, tag)


@pytest.mark.parametrize(("config", "least"), [("dbn", 0.945), ("default", 0.965)])
def test_the_wsj_sample(corpus_file, config, least):
    train, test = (
        list(splits.wsj(corpus_file("treebank.zip"), part)) for part in ("train", "test")
    )
    assert common.accuracy(common.train(train, model=common.model_block(config)), test) >= least


def test_brown_with_the_full_tag_set(corpora):
    brown = brown_tables.Experiment(corpora, "full")
    for config in ("eq12", "eq20", "eq22"):
        found = 100 * brown.scores(brown.model(config)).accuracy
        assert found >= brown_tables.PAPERS[config][1] - 0.45, config
