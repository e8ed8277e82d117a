"""Released pickles open, and new ones name nothing that could move."""

import gzip
import pickle
import pickletools
import re

import pytest

from tests.toy import CONFIGS, ROOT, labelled, model, tags, trained


@pytest.fixture(scope="module")
def released():
    return pickle.loads((ROOT / "tests" / "saved" / "v1.pickle").read_bytes())


def modules_named(data):
    strings = {argument for _, argument, _ in pickletools.genops(data) if isinstance(argument, str)}
    return {s for s in strings if re.fullmatch(r"spacy_hmmtag[\w.]*(?<!\.v\d)", s)}


def test_a_released_pipeline_gives_the_tags_that_it_gave(released):
    doc, tagger = released["nlp"](released["text"]), released["nlp"].get_pipe("hmm_tagger")
    assert tags(doc) == released["tags"]
    assert (len(list(doc.sents)), doc[0].pos_) == (2, "DET")
    assert 0.9 < doc[0]._.tag_confidence < 1
    assert tagger.lexicon == {"zorp": ("RB",)}
    assert "UNSEEN" in tagger.labels


@pytest.mark.parametrize("config", CONFIGS)
def test_a_released_tagger_of_each_config_gives_the_tags_that_it_gave(released, config):
    doc = released["taggers"][config](released["nlp"].make_doc(released["text"]))
    assert tags(doc) == released["tags_by_config"][config]


@pytest.mark.parametrize("version", [2, 3])
def test_pipelines_and_answers_from_later_releases_open(version):
    data = (ROOT / "tests" / "saved" / f"v{version}.pickle.gz").read_bytes()
    released = pickle.loads(gzip.decompress(data))
    for nlp, text, expected in released["pipelines"]:
        assert labelled(nlp(text)) == expected
    assert released["explanation"].candidates[0].tag == "MD/AUX"
    assert released["n_best"][0].tags == released["sentences"][0].tags == ["PRP", "MD", "VB", "."]
    if version == 3:
        assert released["sentences"][1].multiwords[0].text == "du"


@pytest.mark.parametrize("config", CONFIGS)
def test_a_new_pickle_names_only_the_package(config):
    nlp, tagger = trained(model=model(config), decode="marginals")
    data = pickle.dumps(tagger)
    assert modules_named(data) == {"spacy_hmmtag"}
    copy = pickle.loads(data)
    assert (copy.core.model, copy.decode) == (tagger.core.model, "marginals")
    assert copy.to_bytes() == tagger.to_bytes()
    assert tags(copy(nlp.make_doc("We can fish"))) == tags(nlp("We can fish"))


def test_so_do_the_bundled_pipeline_and_a_released_one(bundled, released):
    for nlp in bundled, released["nlp"]:
        assert modules_named(pickle.dumps(nlp)) == {"spacy_hmmtag"}


@pytest.mark.parametrize(
    "name",
    [
        "corpora.tagsets.penn.Merge",
        "evaluation.scores.Place",
        "tagger.models.papers.legotag_memory.Memory",
        "tagger.models.papers.tag_conversion.TagConversion",
        "tagger.models.transitions.agreeing_trigram.TrigramV3",
        "tagger.models.transitions.awaited_verb.TrigramV2",
    ],
)
def test_a_class_is_found_where_a_release_had_it(name):
    module, _, own = name.rpartition(".")
    assert isinstance(pickle.loads(f"cspacy_hmmtag.{module}\n{own}\n.".encode()), type)
