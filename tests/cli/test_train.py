from pathlib import Path

import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_hmmtag.corpora import read_docs
from spacy_hmmtag.training.pipelines import add_component
from tests.toy import CORPUS, ROOT, blank, cli, counts, tags, trained, write_conllu


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_conllu(tmp_path / "all.conllu")
    write_conllu(tmp_path / "a.conllu", CORPUS[:5])
    write_conllu(tmp_path / "b.conllu", CORPUS[5:])


def run(line):
    result = cli(*line.split())
    assert result.exit_code == 0, result.stderr
    return result.stderr


def saved(folder):
    return Path(folder, "hmm_tagger", "model").read_bytes()


def test_it_writes_the_model_that_the_component_would_learn():
    run("convert all.conllu --output all.spacy")
    for corpus in ("all.conllu", "all.spacy", "b.conllu a.conllu"):
        run(f"train {corpus} --output deep/out --attrs tag,pos")
        assert saved("deep/out") == trained(attrs=["tag", "pos"])[1].to_bytes()
    assert tags(spacy.load("deep/out")("The can rusts.")) == "DT NN VBZ ."


def test_features_are_spelt_as_spacy_spells_them():
    Path("m.conllu").write_text(
        "1\ttwo\t_\tNUM\t_\tNumber=Plur|NumType=Card\t_\t_\t_\t_\n2\t.\t_\tPUNCT\t_\t_\t_\t_\t_\t_\n"
    )
    run("train m.conllu --output out --attrs pos,morph")
    nlp, tagger = blank(attrs=["pos", "morph"])
    nlp.update([Example(doc, doc) for doc in read_docs(Path("m.conllu"), nlp.vocab)])
    assert saved("out") == tagger.to_bytes()


def test_config_and_lang_are_used():
    assert (
        cli(
            "train",
            "all.conllu",
            "-o",
            "out",
            "--lang",
            "hu",
            "--config",
            ROOT / "configs" / "eq12.cfg",
        ).exit_code
        == 0
    )
    nlp = spacy.load("out")
    assert (nlp.lang, tags(nlp("The can"))) == ("hu", "DT MD")


def test_merge_and_base_equal_training_on_both():
    for name in ("a", "b", "all"):
        run(f"train {name}.conllu --output {name}")
    run("merge a b --output merged")
    assert saved("merged") == saved("all")
    run("train b.conllu --base a --weight 2 --output a")
    assert saved("a") == trained(CORPUS + CORPUS[5:])[1].to_bytes()


def test_a_corpus_without_pos_adds_to_the_bundled_model(bundled):
    before = counts(bundled.get_pipe("hmm_tagger")).n_tokens
    Path("domain.txt").write_text("Please/UH grep/VB the/DT kubelet/JJ logs/NNS ./.\n")
    run("train domain.txt --base spacy_hmmtag --weight 5 --output out")
    nlp = spacy.load("out")
    assert bundled("the kubelet logs")[1].tag_ != "JJ"
    assert [(t.tag_, t.pos_) for t in nlp("the kubelet logs")[:2]] == [("DT", "DET"), ("JJ", "ADJ")]
    assert counts(nlp.get_pipe("hmm_tagger")).n_tokens == before + 5 * 6
    assert nlp.meta["license"] == "CC BY-SA 4.0"
    assert nlp.meta["name"] == bundled.meta["name"] + "_custom"
    assert tags(nlp("I donʼt")) == "PRP VBP RB"


def test_a_users_own_config_is_not_overwritten():
    Path("config.cfg").write_text("mine")
    assert "would be overwritten" in cli("train", "all.conllu", "--output", ".").stderr
    assert Path("config.cfg").read_text() == "mine"


def test_mixing_two_tag_sets_warns():
    Path("german.txt").write_text("Der/ART Hund/SUBST bellt/VVFIN\n" * 100)
    assert "different tag sets" in run("train german.txt --base spacy_hmmtag --output out")
    assert "warning" not in run("train all.conllu --base spacy_hmmtag --output out")


def test_a_lexicon_is_saved_with_the_model():
    Path("lexicon.txt").write_bytes(
        'zorp\tRB JJ\r\n\r\nNew York\tNNP \r\ncan NN\r\n"a,b"\tNN\tVB'.encode("utf-16")
    )
    run("train all.conllu --lexicon lexicon.txt --output out")
    expected = {"zorp": ("JJ", "RB"), "New York": ("NNP",), "can": ("NN",), "a,b": ("NN", "VB")}
    assert spacy.load("out").get_pipe("hmm_tagger").lexicon == expected


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("train missing.conllu", "no such file"),
        ("train all.conllu --lang zz", "language codes"),
        ("train all.conllu --attrs lemma", "lemmas need tags"),
        ("train all.conllu --attrs head", "choose from tag, pos, morph"),
        ("train all.conllu --config missing.cfg", "no such file"),
        ("train all.conllu --config all.conllu", "all.conllu"),
        ("train all.conllu --config bad.cfg", "bad.cfg"),
        ("train all.conllu --base spacy_hmmtag --lang hu", "keeps its own"),
        ("train all.conllu --base tags-only --attrs morph", "learnt tag"),
        ("train all.conllu --lexicon short.txt", "line 2"),
        ("train all.conllu --lexicon wrong.txt", "line 1: the model has never seen"),
        ("train stray.conllu", "use --attrs pos"),
        ("train all.conllu --clusters short.txt", "line 1"),
        ("train all.conllu --clusters missing", "no such file"),
        ("merge spacy_hmmtag", "two or more"),
    ],
)
def test_a_mistake_gets_one_line_and_writes_nothing(arguments, cause):
    config = (ROOT / "configs" / "eq22.cfg").read_text()
    Path("bad.cfg").write_text(config.replace("guess_unknown", "guess"))
    row = "1\tHi\t_\tINTJ\t{}\t_\t_\t_\t_\t_\n2\t!\t_\tPUNCT\t_\t_\t_\t_\t_\t_\n\n"
    Path("stray.conllu").write_text(row.format("slip") + 200 * row.format("_"))
    Path("short.txt").write_text("a DT\nb\n")
    Path("wrong.txt").write_text("a XX\n")
    run("train all.conllu --output tags-only")
    result = cli(*arguments.split(), "--output", "out")
    (message,) = [line for line in result.stderr.splitlines() if not line.startswith("Read ")]
    assert result.exit_code == 1
    assert cause in message
    assert not Path("out").exists()


def test_lemmas_are_learnt_in_the_same_reading_and_add_up():
    def both(folder):
        return saved(folder), Path(folder, "hmm_lemmatizer", "model").read_bytes()

    Path("paths").write_text("0\tdog\t2\n1\trun\t2\n")
    options = "--attrs tag,pos,lemma --clusters paths --output"
    for corpus in "all", "a", "b":
        assert run(f"train {corpus}.conllu {options} {corpus}").count("Read ") == 1
    run("merge a b --output merged")
    run("train b.conllu --base a --output based")
    run(f"train a.conllu b.conllu --processes 2 {options} shared")
    assert both("all") == both("merged") == both("based") == both("shared")
    nlp = spacy.load("all")
    assert [token.lemma_ for token in nlp("Cats opened walks")] == ["cat", "open", "walk"]


def test_a_pipeline_can_be_imitated_from_the_text_that_it_tags(bundled):
    text = "The old ferry leaves at noon. Two ferries left the harbour."
    Path("labelled.conllu").write_text(cli("tag", "--format", "conllu", input=text).stdout)
    run("train labelled.conllu --attrs tag,pos,lemma --output copy")
    found, expected = (
        nlp(text).to_array(["TAG", "POS", "LEMMA"]) for nlp in (spacy.load("copy"), bundled)
    )
    assert found.tolist() == expected.tolist()


def test_the_model_is_heard_where_the_tokenizer_sets_tags():
    def tagging_tokenizer(nlp):
        return lambda text: Doc(nlp.vocab, text.split(), tags=["OWN"] * len(text.split()))

    nlp = spacy.blank("en")
    nlp.tokenizer = tagging_tokenizer(nlp)
    add_component(nlp, "hmm_tagger", {}).merge(trained()[1])
    assert tags(nlp("The can rusts")) == "DT NN VBZ"
    with pytest.warns(UserWarning, match="overwrite = true"):
        nlp.add_pipe("hmm_tagger", name="second")


@pytest.mark.parametrize("text", ["tag,word\nRB,zorp\n", "word,tag,notes\nzorp,RB,made up\n"])
def test_a_lexicons_columns_go_by_their_names(tmp_path, text):
    (tmp_path / "words.csv").write_text(text)
    options = "--lexicon", tmp_path / "words.csv", "-o", tmp_path / "m"
    assert cli("train", write_conllu(tmp_path / "a.conllu"), *options).exit_code == 0
    assert spacy.load(tmp_path / "m").get_pipe("hmm_tagger").lexicon == {"zorp": ("RB",)}


def test_clusters_are_read_in_the_encoding_that_is_given(tmp_path):
    (tmp_path / "paths").write_bytes("01\tкошка\t3\n01\tdog\t2\n".encode("cp1251"))
    options = "--clusters", tmp_path / "paths", "--encoding", "cp1251", "-o", tmp_path / "m"
    assert cli("train", write_conllu(tmp_path / "a.conllu"), *options).exit_code == 0
    clusters = spacy.load(tmp_path / "m").get_pipe("hmm_tagger").core.resources.clusters
    assert clusters.members == ("dog\nкошка",)


def test_a_config_goes_by_its_name_and_may_bring_the_bundled_text_rules(tmp_path):
    assert "english " in cli("config").stdout
    assert "Tokenizer.v3" in cli("config", "english").stdout
    assert "Choose from" in cli("config", "french").stderr
    cli("train", write_conllu(tmp_path / "a.conllu"), "--config", "english", "-o", tmp_path / "m")
    doc = spacy.load(tmp_path / "m")("We re-enter.[1] They like C#.")
    assert [len(sentence) for sentence in doc.sents] == [6, 4]


def test_a_configs_lexicon_and_exceptions_are_used_and_checked():
    def write_config(tag):
        config = spacy.util.load_config(ROOT / "configs" / "lemmas.cfg")
        config["initialize"] = {
            "components": {
                "hmm_tagger": {"lexicon": {"dog": [tag]}},
                "hmm_lemmatizer": {"exceptions": {"dog": "hound"}},
            }
        }
        config.to_disk("mine.cfg")

    write_config("JJ")
    run("train all.conllu --config mine.cfg --output out")
    token = spacy.load("out")("The dog")[1]
    assert (token.tag_, token.lemma_) == ("JJ", "hound")
    write_config("NOSUCH")
    assert "NOSUCH" in cli("train", "all.conllu", "--config", "mine.cfg", "-o", "bad").stderr
    assert not Path("bad").exists()
