"""The recipes that mix our components with spaCy's, when those use word vectors as md's do."""

import re

import numpy as np
import pytest
import spacy
from spacy.training import Example
from spacy.util import fix_random_seed

import spacy_hmmtag
from tests.toy import ROOT, cli, write_conllu

pytestmark = pytest.mark.filterwarnings("error:.*W113", "ignore:.*W036")

TEXT = "Maria sailed to Lisbon and Anna flew from Rome to Oslo"
PAGE = (ROOT / "docs" / "switching.md").read_text("utf-8")
INTO_OURS, INTO_THEIRS = re.findall(r"^```py\n(.*?)^(?:doc =|assert)", PAGE, re.M | re.S)
TOK2VEC = {
    "@architectures": "spacy.HashEmbedCNN.v2",
    **{"width": 8, "depth": 1, "embed_size": 50, "window_size": 1, "maxout_pieces": 2},
    **{"subword_features": False, "pretrained_vectors": True},
}
LISTENER = {"@architectures": "spacy.Tok2VecListener.v1", "width": 8}


def analysis(nlp):
    return [(token.head.i, token.dep_, token.ent_type_) for token in nlp(TEXT)]


@pytest.fixture(scope="module")
def md(tmp_path_factory):
    """A saved pipeline whose parser shares a tok2vec, and whose ner has its own."""
    fix_random_seed(0)
    nlp, words = spacy.blank("xx"), TEXT.split()
    for word in words:
        nlp.vocab.set_vector(word, np.random.rand(4).astype("f"))
    nlp.add_pipe("tok2vec", config={"model": TOK2VEC})
    nlp.add_pipe("parser", config={"model": {"tok2vec": LISTENER}, "min_action_freq": 1})
    nlp.add_pipe("attribute_ruler").add([[{"ORTH": "Oslo"}]], {"POS": "PROPN"})
    nlp.add_pipe("ner", config={"model": {"tok2vec": TOK2VEC}})
    gold = {"heads": [1] * len(words), "deps": ["nsubj", "ROOT"] + ["dep"] * (len(words) - 2)}
    gold["entities"] = ["U-NAME" if word.istitle() else "O" for word in words]
    examples = [Example.from_dict(nlp.make_doc(TEXT), gold)]
    optimizer = nlp.initialize(lambda: examples)
    optimizer.learn_rate = 0.02
    for _ in range(10):
        nlp.update(examples, sgd=optimizer)
    assert nlp(TEXT).ents
    nlp.to_disk(folder := tmp_path_factory.mktemp("md"))
    return folder


@pytest.fixture(scope="module")
def expected(md):
    return analysis(spacy.load(md))


def follow(recipe, md, **names):
    exec(recipe.replace('"en_core_web_sm"', "md"), scope := {"md": md, "spacy": spacy, **names})
    return scope["nlp"]


@pytest.mark.parametrize("ours", ['style="spacy"', '"it"'], ids=["bundled", "downloaded"])
def test_their_components_answer_in_our_pipeline_as_in_theirs(
    md, expected, ours, tmp_path, monkeypatch
):
    monkeypatch.setenv("HMMTAG_MODELS", str(tmp_path))
    if ours == '"it"':
        corpus = write_conllu(tmp_path / "corpus.conllu")
        cli("train", corpus, "-o", tmp_path / "it", "--lang", "it", "--attrs", "all")
    nlp = follow(INTO_OURS.replace('style="spacy"', ours), md)
    assert analysis(nlp) == expected
    assert all(token.pos_ and token.lemma_ for token in nlp(TEXT))
    nlp.to_disk(tmp_path / "mixed")
    slow_to_load = ["tagger", "lemmatizer"]  # the bundled ones
    assert analysis(spacy.load(tmp_path / "mixed", exclude=slow_to_load)) == expected


def test_our_components_go_into_their_pipeline(md, expected):
    nlp = follow(INTO_THEIRS, md)
    assert nlp(TEXT)[1].lemma_ == "sail"
    assert analysis(nlp) == expected


def test_the_warning_about_a_missing_component_brings_the_vectors(md, expected):
    with pytest.warns(UserWarning, match="no ner") as caught:
        nlp = spacy_hmmtag.load(enable=["tagger", "ner"])
    follow(str(caught[0].message).partition("\n")[2], md, nlp=nlp)
    assert [token.ent_type_ for token in nlp(TEXT)] == [entity for _, _, entity in expected]
