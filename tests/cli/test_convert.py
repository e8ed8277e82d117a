import pytest
import spacy
from spacy.tokens import DocBin
from typer.testing import CliRunner

from spacy_hmmtag.cli import app


@pytest.fixture
def convert(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line, **options: CliRunner().invoke(app, ["convert", *line.split()], **options)


def tokens(path):
    docs = DocBin().from_disk(path).get_docs(spacy.blank("en").vocab)
    return [token for doc in docs for token in doc]


def test_files_of_several_formats_become_one(convert, tmp_path):
    (tmp_path / "a.txt").write_text("Dogs/NNS bark/VBP\n")
    conllu = "1\tGo\t_\tVERB\t_\t_\t_\t_\t_\t_\n2\t!\t_\tPUNCT\t_\t_\t_\t_\t_\t_\n"
    result = convert("a.txt - --output new/out.spacy", input=conllu)
    assert result.stderr.splitlines() == [
        "Read a.txt as slash, utf-8; word/tag; sentences end at line ends: 2 words in 1 sentence.",
        "Read standard input as conllu, utf-8; sentences end where the word numbers restart: "
        "2 words in 1 sentence.",
        "Wrote 4 words to new/out.spacy",
    ]
    assert [(t.norm_, t.tag_, t.pos_, t.is_sent_start) for t in tokens("new/out.spacy")] == [
        ("dogs", "NNS", "", True),
        ("bark", "VBP", "", False),
        ("go", "", "VERB", True),
        ("!", "", "PUNCT", False),
    ]


@pytest.mark.parametrize("flag", ["--input-format", "--format"])
def test_the_options_reach_the_reader(convert, tmp_path, flag):
    (tmp_path / "a").write_text("első egy ADJ\n", encoding="cp1250")
    convert(f"a -o out.spacy {flag} columns --encoding cp1250 --column 3 --attrs pos")
    assert [(token.text, token.pos_) for token in tokens("out.spacy")] == [("első", "ADJ")]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a -o out.spacy", "a, line 2: 1 column"),
        ("b -o out.spacy", "b: no such file"),
        ("a -o a", "ends in .spacy"),
        ("a -o out.spacy --attrs dep", "choose from tag, pos, morph"),
    ],
)
def test_a_mistake_gets_one_line_and_changes_no_file(convert, tmp_path, line, message):
    files = {"a": "Dogs\tNNS\nbark\n", "out.spacy": "earlier"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    result = convert(line)
    assert result.exit_code == 1
    assert message in result.stderr and result.stderr.count("\n") == 1
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


def test_the_word_column_can_be_named(convert, tmp_path):
    (tmp_path / "a").write_text("NNS\tDogs\n")
    convert("a -o out.spacy --word-column 2")
    assert [(token.text, token.tag_) for token in tokens("out.spacy")] == [("Dogs", "NNS")]
