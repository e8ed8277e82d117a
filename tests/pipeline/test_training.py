"""Each example is counted exactly once, or there is a warning."""

import warnings

import pytest
import spacy
from spacy.cli.train import train
from spacy.tokens import DocBin, Span
from spacy.training import Example

from spacy_hmmtag import CountingWarning, HMMTagError
from tests.toy import (
    CONFIGS,
    CORPUS,
    ROOT,
    blank,
    counts,
    examples,
    gold,
    model,
    python,
    tags,
    trained,
    write_conllu,
)

pytestmark = pytest.mark.filterwarnings("error::spacy_hmmtag.CountingWarning")

LINES = CORPUS * 9 + CORPUS[:3]  # true repeats, and more than the 100 that a stream shows at first
CALLBACK = {"@callbacks": "spacy_hmmtag.one_pass.v1"}
AUGMENTER = {"@augmenters": "spacy.lower_case.v1", "level": 0.5}


def saved_bytes(lines):
    return trained(lines)[1].to_bytes()


@pytest.fixture
def corpus(tmp_path):
    vocab = spacy.blank("en").vocab
    docs = [gold(vocab, line) for line in LINES]
    for doc in docs:
        doc.ents = [Span(doc, t.i, t.i + 1, "PERSON") for t in doc if t.tag_ == "NNP"]
    DocBin(docs=docs).to_disk(tmp_path / "train.spacy")
    return tmp_path / "train.spacy"


def write_config(corpus, pipes=("hmm_tagger",), source=None, augmenter=None, **training):
    """An ordinary config, with spaCy's own reader and small batches."""
    nlp = spacy.blank("en")
    for name in pipes:
        nlp.add_pipe(name)
    config = nlp.config
    config["paths"].update(train=str(corpus), dev=str(corpus))
    config["corpora"]["train"]["augmenter"] = augmenter
    config["training"]["batcher"]["size"] = 50
    config["training"].update({"max_steps": 40, "eval_frequency": 5, **training})
    if source:
        config["components"]["hmm_tagger"] = {"source": str(source)}
    config.to_disk(corpus.parent / "config.cfg")
    return corpus.parent / "config.cfg"


def run(corpus, **settings):
    """The taggers of model-best and model-last."""
    train(write_config(corpus, **settings), corpus.parent / "out")
    folders = [corpus.parent / "out" / name for name in ("model-best", "model-last")]
    return [spacy.load(folder).get_pipe("hmm_tagger") for folder in folders]


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"max_epochs": 1},
        {"max_steps": 2, "accumulate_gradient": 3},
        {"pipes": ["tok2vec", "ner", "hmm_tagger"], "eval_frequency": 20},
        {
            "pipes": ["sentencizer", "hmm_tagger"],
            "annotating_components": ["sentencizer", "hmm_tagger"],
        },
        {"before_update": CALLBACK},
        {"before_update": CALLBACK, "max_epochs": -1},
    ],
    ids=str,
)
def test_best_and_last_hold_exactly_one_pass(corpus, settings):
    assert [tagger.to_bytes() for tagger in run(corpus, **settings)] == [saved_bytes(LINES)] * 2


def test_with_the_callback_an_augmenter_adds_no_tokens(corpus):
    for tagger in run(corpus, augmenter=AUGMENTER, before_update=CALLBACK):
        assert counts(tagger).n_tokens == counts(trained(LINES)[1]).n_tokens
        assert tagger.knows("anna")


@pytest.fixture
def source(tmp_path):
    trained(["Zorp/NNP blicks/VBZ"])[0].to_disk(tmp_path / "source")
    return tmp_path / "source"


def test_with_the_callback_a_sourced_tagger_adds_one_pass(corpus, source):
    for tagger in run(corpus, source=source, before_update=CALLBACK):
        assert tagger.to_bytes() == saved_bytes([*LINES, "Zorp/NNP blicks/VBZ"])


@pytest.mark.parametrize("callback", [None, CALLBACK])
def test_a_frozen_tagger_annotates_and_does_not_change(corpus, source, callback):
    names = ["hmm_tagger"]
    settings = {"frozen_components": names, "annotating_components": names, "max_steps": 3}
    for tagger in run(
        corpus, pipes=[*names, "ner"], source=source, before_update=callback, **settings
    ):
        assert tagger.to_bytes() == saved_bytes(["Zorp/NNP blicks/VBZ"])


@pytest.mark.parametrize("case", ["max_epochs = -1", "an augmenter", "after a checkpoint"])
def test_a_run_that_cannot_be_exact_warns_with_the_remedy(corpus, source, case):
    settings = {"max_epochs = -1": {"max_epochs": -1}, "an augmenter": {"augmenter": AUGMENTER}}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        run(corpus, **settings.get(case, {"source": source}))
    assert any(case in str(w.message) and "one_pass.v1" in str(w.message) for w in caught)


def test_a_loop_over_the_same_examples_counts_them_once():
    nlp, tagger = blank()
    data = examples(nlp, LINES)
    nlp.initialize(lambda: data[:10])
    for _ in range(3):
        for batch in spacy.util.minibatch(data, 7):
            nlp.update(batch)
    assert tagger.to_bytes() == saved_bytes(LINES)


def test_a_loop_that_rebuilds_its_examples_warns():
    nlp, _ = blank()
    nlp.update(examples(nlp))
    with pytest.warns(CountingWarning, match="reuse the Examples"):
        nlp.update(examples(nlp))


def test_updating_a_loaded_model_on_its_own_corpus_warns():
    nlp, tagger = blank()
    tagger.from_bytes(saved_bytes(CORPUS))
    with pytest.warns(CountingWarning, match="counts them twice"):
        nlp.update(examples(nlp))


@pytest.mark.parametrize("config", CONFIGS)
def test_spacy_train_runs_each_of_our_configs(config, tmp_path):
    corpus = str(write_conllu(tmp_path / "train.conllu"))
    paths = {"paths.train": corpus, "paths.dev": corpus}
    train(ROOT / "configs" / f"{config}.cfg", tmp_path, overrides=paths)
    nlp, text = spacy.load(tmp_path / "model-best"), "The zorp can fish walks."
    assert nlp.get_pipe("hmm_tagger").to_bytes() == saved_bytes(CORPUS)
    assert nlp.get_pipe("hmm_tagger").core.model == blank(model=model(config))[1].core.model
    assert tags(nlp(text)) == tags(trained(model=model(config))[0](text))


@pytest.mark.parametrize("cache", [False, True])
def test_with_cache_two_readers_read_the_corpus_once(cache, tmp_path):
    create, nlp = spacy.registry.readers.get("spacy_hmmtag.Corpus.v1"), spacy.blank("en")
    corpus = write_conllu(tmp_path / "train.conllu")
    first, second = (next(iter(create(corpus, cache=cache)(nlp))) for _ in range(2))
    assert (first is second) == cache


def test_spacys_commands_need_no_import(corpus, tmp_path):
    def command(line):
        return python("-m", "spacy", *line.split(), cwd=tmp_path)

    (tmp_path / "default.cfg").write_bytes((ROOT / "configs" / "default.cfg").read_bytes())
    paths = "--paths.train train.spacy --paths.dev train.spacy"
    assert "SENTENCE_ACC" in command(f"train default.cfg -o out {paths}")
    assert "Config is valid" in command(f"debug config out/model-best/config.cfg {paths}")
    command("init fill-config default.cfg full.cfg")
    assert "Config is valid" in command(f"debug config full.cfg {paths}")
    command(f"init labels default.cfg labels {paths}")
    assert '"NNP"' in (tmp_path / "labels" / "hmm_tagger.json").read_text()

    assert "100.00" in command("evaluate out/model-best train.spacy")
    command("evaluate out/model-best train.spacy --per-component --output scores.json")
    assert '"sentence_acc":1.0' in (tmp_path / "scores.json").read_text().replace(" ", "")

    command("assemble default.cfg empty")
    assert spacy.load(tmp_path / "empty").pipe_names == ["hmm_tagger"]
    write_config(corpus, source=tmp_path / "out" / "model-best")
    command("assemble config.cfg assembled")
    (tmp_path / "text.txt").write_text("The can rusts.")
    command("apply assembled text.txt tagged.spacy")
    (doc,) = DocBin().from_disk(tmp_path / "tagged.spacy").get_docs(spacy.blank("en").vocab)
    assert tags(doc) == "DT NN VBZ ."


def test_a_lexicon_may_name_a_tag_that_a_stream_shows_late(corpus):
    vocab = spacy.blank("en").vocab
    DocBin(docs=[gold(vocab, line) for line in [*LINES, "Oh/UH ./."]]).to_disk(corpus)
    config = write_config(corpus, max_epochs=-1, before_update=CALLBACK)
    sections = spacy.util.load_config(config)
    sections["initialize"]["components"] = {"hmm_tagger": {"lexicon": {"hey": ["UH"]}}}
    sections.to_disk(config)
    train(config, corpus.parent / "out")
    assert tags(spacy.load(corpus.parent / "out" / "model-last")("hey")) == "UH"


@pytest.mark.parametrize("settings", [{}, {"max_epochs": -1, "before_update": CALLBACK}])
def test_the_lemmatizer_holds_exactly_one_pass_too(corpus, settings):
    run(corpus, pipes=("hmm_tagger", "hmm_lemmatizer"), **settings)
    for name in "model-best", "model-last":
        nlp = spacy.load(corpus.parent / "out" / name)
        assert counts(nlp.get_pipe("hmm_lemmatizer")).n_tokens == len(" ".join(LINES).split())
        assert nlp.meta["performance"]["lemma_acc"] == 1


def test_the_config_with_lemmas_and_clusters(corpus, tmp_path):
    (tmp_path / "paths").write_text("0\tdog\t2\n1\trun\t2\n")
    config = spacy.util.load_config(ROOT / "configs" / "lemmas.cfg")
    config["paths"].update(train=str(corpus), dev=str(corpus))
    config["initialize"] = {"components": {"hmm_tagger": {"clusters": str(tmp_path / "paths")}}}
    config.to_disk(tmp_path / "config.cfg")
    train(tmp_path / "config.cfg", tmp_path / "out")
    (tmp_path / "paths").unlink()
    nlp = spacy.load(tmp_path / "out" / "model-best")
    assert nlp("Cats opened")[1].lemma_ == "open"
    assert nlp.get_pipe("hmm_tagger").core.resources.clusters.paths == ("0", "1")


def test_updating_an_empty_model_without_tags_fails_at_once():
    nlp = spacy.blank("en")
    nlp.add_pipe("hmm_tagger")
    nlp.initialize()
    with pytest.raises(HMMTagError, match="No example has tag"):
        nlp.update([Example.from_dict(nlp.make_doc("No tags here"), {})])
