import json

import pytest
import spacy
from typer.testing import CliRunner

from spacy_hmmtag.cli import app

LEXICON = {
    "Otters": {"TAG": "NNS", "POS": "NOUN", "MORPH": "Number=Plur"},
    "swim": {"TAG": "VBP", "POS": "VERB"},
    "duck": {"TAG": "NN", "POS": "NOUN"},
    ".": {"TAG": ".", "POS": "PUNCT"},
}
CONLLU = (
    "1\tOtters\t_\tNOUN\tNNS\tNumber=Plur\t_\t_\t_\t_\n"
    "2\tswim\t_\tVERB\tVB\t_\t_\t_\t_\t_\n"
    "3\t.\t_\tPUNCT\t.\t_\t_\t_\t_\t_\n\n"
)
FILES = {
    "one.txt": "Otters/NNS swim/VBP ./.\nOtters/NNS duck/VBP ./.\n",
    "two.conllu": CONLLU,
    "upos.conllu": CONLLU.replace("NNS", "_").replace("VB", "_").replace("PUNCT\t.", "PUNCT\t_"),
    "upos.txt": "Otters/NOUN duck/VERB ./PUNCT\n",
    "brown.txt": "Otters/NPS swim/VB ./.\nOtters/NPS duck/VB ./.\n",
    "seen.txt": "Otters/NNS ./.\n",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("evaluate")
    for name, text in FILES.items():
        (folder / name).write_text(text)
    for name, lexicon in {
        "rules": LEXICON,
        "better": LEXICON | {"duck": {"TAG": "VBP"}},
        "coarse": {word: {"POS": attrs["POS"]} for word, attrs in LEXICON.items()},
        "blank": {},
    }.items():
        nlp = spacy.blank("en")
        nlp.add_pipe("sentencizer")
        ruler = nlp.add_pipe("attribute_ruler") if lexicon else None
        for word, attrs in lexicon.items():
            ruler.add([[{"ORTH": word}]], attrs)
        nlp.to_disk(folder / name)
    return folder


@pytest.fixture(autouse=True)
def in_folder(folder, monkeypatch):
    monkeypatch.chdir(folder)


def run(arguments):
    return CliRunner().invoke(app, ["evaluate", *arguments.split()], catch_exceptions=False)


def figures(arguments):
    result = run(f"{arguments} --json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def test_json_has_the_figures_over_all_corpora_and_for_each():
    report = figures("rules one.txt two.conllu")
    assert (report["tokens"], report["accuracy"], report["sentence_accuracy"]) == (9, 7 / 9, 1 / 3)
    assert report["interval"][0] < 7 / 9 < report["interval"][1]
    assert report["tags"]["VBP"] == {"tokens": 2, "precision": 0.5, "recall": 0.5}
    assert [(row["corpus"], row["accuracy"]) for row in report["corpora"]] == [
        ("one.txt", 5 / 6),
        ("two.conllu", 2 / 3),
    ]
    example = {"left": "Otters", "word": "duck", "right": ".", "tokens": 1}
    assert report["corpora"][0]["confusions"] == [
        {"gold": "VBP", "predicted": "NN", "tokens": 1, "examples": [example]}
    ]


def test_unknown_word_figures_need_the_training_corpus_of_a_foreign_pipeline():
    report = figures("rules one.txt")
    assert report["oov_accuracy"] is None
    assert "--train" in report["notes"][0]
    report = figures("rules one.txt --train seen.txt")
    assert (report["oov_accuracy"], report["oov_rate"], report["notes"]) == (0.5, 2 / 6, [])


@pytest.mark.parametrize(
    ("arguments", "attr", "accuracy"),
    [
        ("rules two.conllu", "tag", 2 / 3),
        ("rules two.conllu --attr pos", "pos", 1),
        ("rules two.conllu --attrs pos", "pos", 1),
        ("rules two.conllu --attr morph", "morph", 1),
        ("rules two.conllu upos.conllu", "pos", 1),
        ("coarse two.conllu", "pos", 1),
        ("coarse upos.txt", "pos", 2 / 3),
    ],
)
def test_the_attribute_is_one_that_model_and_corpora_share(arguments, attr, accuracy):
    report = figures(arguments)
    assert (report["attr"], report["accuracy"]) == (attr, accuracy)


def test_against_adds_a_paired_test():
    assert figures("rules one.txt --against better")["against"] == {
        "model": "better",
        "accuracy": 1,
        "difference": pytest.approx(-1 / 6),
        "p_value": 1,
    }


def test_only_corpora_with_browns_tags_are_converted():
    brown, penn = figures("rules brown.txt two.conllu --tagset brown-to-penn")["corpora"]
    assert (brown["tagset"], brown["merged_rate"]) == ("brown-to-penn", 2 / 6)
    assert (penn["tagset"], penn["merged_rate"], penn["accuracy"]) == (None, 0, 2 / 3)


def test_the_terminal_and_the_page_show_the_same_report(tmp_path):
    page = tmp_path / "new" / "page.html"
    result = run(f"rules one.txt brown.txt --tagset brown-to-penn --against better --html {page}")
    assert "Otters [duck] ." in result.stdout
    for shown in "83.33", "-16.67", "VB|VBP", "33.33% of tokens have a merged tag":
        assert shown in result.stdout
        assert shown in page.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("nowhere one.txt", "no such pipeline"),
        ("rules nothing.txt", "nothing.txt"),
        ("rules brown.txt", "--tagset brown-to-penn"),
        ("rules upos.txt", "--attr pos"),
        ("blank one.txt", "sets no tag"),
        ("rules one.txt --attr dep", "tag, pos, morph"),
        ("rules one.txt --attr pos --tagset universal", "--tagset converts tags"),
        ("rules one.txt --html rules", "is a folder"),
    ],
)
def test_a_mistake_gets_a_line_or_two_and_no_score(arguments, message):
    result = run(arguments)
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr
    assert len(result.stderr.partition("error: ")[2].splitlines()) in (1, 2)


def test_an_hmm_tagger_says_which_words_it_knows(tmp_path):
    CliRunner().invoke(app, ["train", "two.conllu", "--output", str(tmp_path / "model")])
    report = figures(f"{tmp_path / 'model'} one.txt")
    assert (report["oov_rate"], report["oov_accuracy"]) == (1 / 6, 0)
    assert "lacks (VBP)" in report["notes"][0]


def test_lemmas_are_scored_by_exact_match_and_only_on_request(tmp_path):
    nlp = spacy.load("rules")
    nlp.get_pipe("attribute_ruler").add([[{}]], {"LEMMA": "swim", "TAG": "NN"})
    nlp.to_disk(tmp_path / "model")
    (tmp_path / "gold").write_text("word,tag,lemma\nswam,VBP,swim\nSwim,NN,Swim\nah,NN,_\n")
    both = f"{tmp_path / 'model'} {tmp_path / 'gold'}"
    assert figures(both)["attr"] == "tag"
    found = figures(f"{both} --attr lemma --html {tmp_path / 'page'}")
    assert (found["tokens"], found["accuracy"], found["tags"]) == (2, 0.5, {})
    text = run(f"{both} --attr lemma").stdout
    assert "Swim -> swim: 1" in text
    assert "recall" not in text + (tmp_path / "page").read_text()
    assert "The pipeline sets no lemma" in run(f"rules {tmp_path / 'gold'} --attr lemma").stderr


def test_each_file_gets_a_line_on_standard_error(tmp_path):
    (tmp_path / "gold").write_text("a,b,tag\nx,swim,VBP\n")
    result = run(f"rules {tmp_path / 'gold'} --word-column b --json")
    assert json.loads(result.stdout)["accuracy"] == 1
    (line,) = result.stderr.splitlines()
    assert "gold as columns, utf-8; word in 'b', tag in 'tag'" in line


def test_all_may_be_in_capitals():
    assert figures("rules two.conllu --attrs ALL") == figures("rules two.conllu")
