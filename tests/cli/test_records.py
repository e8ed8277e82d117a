"""Texts for `tag`, a record each."""

import csv
import io
import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_hmmtag import CorpusError
from spacy_hmmtag.cli.file_tagging.inputs import TagOptions, Text, detect, read_items
from spacy_hmmtag.cli.file_tagging.records import read_table
from spacy_hmmtag.corpora.files.sources import Source
from tests.toy import cli

FILES = Path(__file__).parents[1] / "corpora" / "files"


def read(text, name="in", **options):
    source, options = Source(name, iter([text.encode()])), TagOptions("jsonl", **options)
    items = read_items(source, name, detect(source, options), options, None)
    return [
        (x.text[:-1], *json.loads(x.record).values())
        if type(x) is Text
        else x[:-1]
        if type(x) is str
        else x
        for x in items  # each text has a space at its end
    ]


@pytest.mark.parametrize(("name", "ids"), [("texts.csv", "112"), ("texts.jsonl", [1, 1, 2])])
def test_each_sentence_carries_its_record(name, ids):
    lines = list(map(json.loads, cli("tag", FILES / name, "--format", "jsonl").stdout.splitlines()))
    sentences = ["The ferry left .", "We waved twice .", "Gulls followed it ."]
    assert [" ".join(line["words"]) for line in lines] == sentences
    assert [line["record"] for line in lines] == [1, 1, 2]
    assert [line["fields"] for line in lines] == [{"id": each} for each in ids]
    plain = cli("tag", input="The ferry left. We waved twice.\nGulls followed it.").stdout
    assert cli("tag", input=(FILES / name).read_bytes()).stdout == plain


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ('id,text\n1,"A,\n\n""b"""\n', {}, [('A,\n\n"b"', 1, {"id": "1"})]),
        ("Text;n\r\n;1\r\n\r\nA, b;2\r\n", {}, [("A, b", 2, {"n": "2"})]),
        ("text,a,a\nA,1\n", {"name": "x.csv"}, [("A", 1, {"a": "1", "a.3": ""})]),
        ("text\nA, b\n", {"name": "x.csv"}, [("A, b", 1, {})]),
        ("id, text\n1, A\n", {"input_format": "csv"}, [("A", 1, {"id": "1"})]),
        ("body\ttext\nA\tB\n", {"field": "body"}, [("A", 1, {"text": "B"})]),
        ('n\ttext\n1\t"A," I said.\n', {}, [('"A," I said.', 1, {"n": "1"})]),
        ('n\ttext\n1\t"A\n2\tb"\n', {}, [('"A', 1, {"n": "1"}), ('b"', 2, {"n": "2"})]),
        ('n\ttext\n1\t"A\nb"\n', {}, [("A\nb", 1, {"n": "1"})]),
        ("a\tb\ttext\n\t\tA\n", {}, [("A", 1, {"a": "", "b": ""})]),
        ('{"text": null}\n{"text": "e\\u0301", "words": 1}\n', {}, [("é", 2, {"words": 1})]),
        ('{"text": "A", "tokens": ["B"]}\n', {}, [("A", 1, {"tokens": ["B"]})]),
        ('{"text": "A"}\n', {"input_format": "jsonl"}, [("A", 1, {})]),
    ],
)
def test_records_as_people_have_them(text, options, expected):
    assert read(text, **options) == expected


def test_json_lines_of_words_are_still_sentences():
    (sentence,) = read('{"text": "A b", "words": ["A b"]}\n', input_format="jsonl")
    assert sentence.words == ["A b"]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Images, text, and video\nCats, dogs, and fish\n", {}),
        ("We read the book,text,and all of the notes that came with it.\n", {}),
        ("text\nIt is a word.\n", {}),
        ("audio,text,video\nAll are welcome.\n", {}),
        ("{sic} is what they wrote.\n", {}),
        ("We left, and they stayed.\n", {"name": "x.csv"}),
        ("id,text\n1,A\n", {"input_format": "text", "name": "x.csv"}),
    ],
)
@pytest.mark.filterwarnings("ignore::spacy_hmmtag.corpora.CorpusWarning")
def test_prose_is_not_a_table(text, options):
    assert read(text, **options) == text.splitlines()


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("x.csv", "id,body\n1,A\n", "line 1: there is no field 'text' among 'id', 'body'.*--field"),
        ("x.csv", "id,text\n1,A, b\n", "line 2: the header has 2 columns, and this row has 3"),
        ("x.csv", 'id,text\n1,"A\n2,B\n', "line 2: a quoted cell does not end"),
        ("in", '{"text": "A"}\n{"body": "B"}\n', "line 2: there is no field 'text'"),
        ("in", '{"text": ["A"]}\n', "not a string"),
        ("in", '{"text": "\\ud83d"}\n', "half of a character"),
        ("in", '[{"text": "A"}]\n', "one whole object on each line"),
    ],
)
def test_a_bad_record_is_named(name, text, message):
    with pytest.raises(CorpusError, match=message):
        read(text, name)


@settings(derandomize=True, deadline=None, database=None)
@given(st.lists(st.tuples(*[st.text('a ,;"\n').map("a{}a".format)] * 2)), st.sampled_from(",;\t"))
def test_a_table_reads_back_as_it_was_written(rows, separator):
    file = io.StringIO()
    csv.writer(file, delimiter=separator, lineterminator="\n").writerows([("text", "b"), *rows])
    records = read_table("in", file.getvalue().split("\n"))
    assert [(record.text, record.fields["b"]) for record in records] == rows
