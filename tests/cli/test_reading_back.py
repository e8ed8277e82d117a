"""Whatever characters a text has, we can read what `tag` and `convert` write."""

import json
from functools import cache

import pytest

from spacy_hmmtag.cli import common
from spacy_hmmtag.cli.file_tagging.writers import FORMATS
from spacy_hmmtag.corpora import read_corpus
from tests.toy import cli

pytestmark = pytest.mark.filterwarnings("error::spacy_hmmtag.corpora.CorpusWarning")

ODD = [*map(chr, [*range(0x20), *range(0x7F, 0xA1)]), "\u2028", "\u2029", "\ufeff", "\ufffe"]
SENTENCES = [words for c in ODD for words in ([c], [f"{c}It", c, f"ru{c}ns", c * 2, f"on{c}"])]


@pytest.fixture(scope="module", autouse=True)
def one_load():
    """The commands share a pipeline, since loading one is most of their work."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(common, "load_pipeline", cache(common.load_pipeline))
        yield


def json_lines(records):
    return "".join(json.dumps(record) + "\n" for record in records)


def tagged(write, records, format):
    result = cli("tag", write(json_lines(records), "in"), "--format", format)
    assert result.exit_code == 0, result.stderr
    return write(result.stdout_bytes, format)


@pytest.mark.parametrize("field", ["text", "words"])
def test_every_format_reads_back_with_the_same_tags(write, field):
    sentences = [[word for word in words if not word.isspace()] for words in SENTENCES]
    records = [{field: " ".join(each) if field == "text" else each} for each in sentences if each]
    files = [tagged(write, records, format) for format in FORMATS]
    text, conllu, jsonl, vertical = ([s.tags for s in read_corpus(file)] for file in files)
    assert text == conllu == jsonl == vertical and len(text) >= len(records)
    for file in files[:3]:  # vertical text is markup, which gets a notice
        assert cli("tag", file).exit_code == 0


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        ("text", ["_", "a\ufffdb", "\ufffd", "cd", "_"]),
        ("conllu", ["_", "a\ufffdb", "\ufffd", "cd", "_"]),
        ("jsonl", ["\ufeff", "a\0b", "\0", "c\ufeffd", "\x1a"]),
    ],
)
def test_what_a_text_file_cannot_hold(write, format, expected):
    file = tagged(write, [{"words": ["\ufeff", "a\0b", "\0", "c\ufeffd", "\x1a"]}], format)
    assert [sentence.words for sentence in read_corpus(file)] == [expected]


def test_json_lines_keep_every_word_and_field(write):
    file = tagged(write, [{"words": words} for words in SENTENCES], "jsonl")
    assert [sentence.words for sentence in read_corpus(file)] == SENTENCES
    file = tagged(write, [{"text": "Go.", "id": ODD}], "jsonl")
    assert json.loads(file.read_bytes())["fields"] == {"id": ODD}


def test_convert_keeps_every_word(write, tmp_path):
    corpus = write(json_lines({"words": each, "tags": ["X"] * len(each)} for each in SENTENCES))
    assert cli("convert", corpus, "-o", tmp_path / "out.spacy").exit_code == 0
    assert [sentence.words for sentence in read_corpus(tmp_path / "out.spacy")] == SENTENCES
