"""`tag --offsets`: every token can be found in the input as it was given."""

import csv
import io
import json
import re
import unicodedata

import pytest

from spacy_hmmtag.cli.file_tagging import long_texts
from tests.kernel.test_one_source import SAVED
from tests.toy import cli

TEXT = "\r\n  I can't go.  Cafe\u0301s  close.\r\n\r\n\t\n"
TEXT += "“Two” 🙂 a\ufeffb\u1112\u1161\u11ab\rlast line"


def assert_found(sentences, text_of):
    n_words = 0
    for sentence in sentences:
        for word, (start, end) in zip(sentence["words"], sentence["offsets"], strict=True):
            given = text_of(sentence)[start:end]
            assert unicodedata.normalize("NFC", given.replace("\ufeff", "")) == word
            n_words += 1
    assert n_words


def tagged(path, *options):
    output = cli("tag", path, "--offsets", "--format", "jsonl", *options).stdout
    return list(map(json.loads, output.splitlines()))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("kind", ["text", "paragraphs"])
def test_they_count_the_characters_of_the_decoded_file(tmp_path, kind, encoding):
    (path := tmp_path / "a.txt").write_bytes(TEXT.encode(encoding))
    sentences = tagged(path, "--input-format", kind)
    assert_found(sentences, lambda _: TEXT)
    assert sentences[0]["offsets"][:3] == [[4, 5], [6, 8], [8, 11]]
    assert sentences[-1]["offsets"][-1][1] == len(TEXT)
    assert {sentence.pop("document") for sentence in sentences} == {str(path)}
    plain = cli("tag", path, "--format", "jsonl", "--input-format", kind).stdout.splitlines()
    assert [{**each, "offsets": 0} for each in sentences] == [
        {**json.loads(line), "offsets": 0} for line in plain
    ]


@pytest.mark.parametrize("kind", ["text", "paragraphs"])
def test_they_hold_in_very_long_lines_and_with_many_processes(tmp_path, monkeypatch, kind):
    monkeypatch.setattr(long_texts, "PIECE_CHARACTERS", 30_000)
    text = "Go.\r\n" + "".join(f"Cafe\u0301 {n} is  open. " for n in range(9000)) + "\r\nEnd it."
    (path := tmp_path / "a.txt").write_bytes(text.encode())
    sentences = tagged(path, "--input-format", kind, "--processes", 2)
    assert_found(sentences, lambda _: text)
    starts = [start for sentence in sentences for start, _ in sentence["offsets"]]
    assert starts == sorted(set(starts)) and len(starts) == 5 * 9000 + 5


@pytest.mark.parametrize("suffix", ["jsonl", "csv"])
def test_those_of_a_record_count_in_its_field(tmp_path, suffix):
    texts, table = ["  Cafe\u0301 is open.", "", ' Say "no",\r\nthen\ngo.'], io.StringIO()
    csv.writer(table).writerows([("id", "text"), *enumerate(texts)])
    lines = [json.dumps({"text": text}, ensure_ascii=False) + "\n" for text in texts]
    path = tmp_path / f"a.{suffix}"
    path.write_bytes((table.getvalue() if suffix == "csv" else "".join(lines)).encode())
    assert_found(tagged(path), lambda sentence: texts[sentence["record"] - 1])
    names = re.findall("# newdoc id = (.*)", cli("tag", path, "--offsets").stdout)
    assert names == [f"{path}#1", f"{path}#3"]


def test_conllu_has_a_range_for_each_token_and_a_name_for_each_input(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "ab":
        (tmp_path / name).write_text("\nIl parle du film.\nOui", "utf-8")
    options = "--offsets", "--model", SAVED / "v3-treebank"
    lines = cli("tag", "a", "b", *options).stdout.splitlines()
    assert lines[:3] == ["# newdoc id = a", "# sent_id = 1", "# text = Il parle du film."]
    assert [line for line in lines if "newdoc" in line] == ["# newdoc id = a", "# newdoc id = b"]
    assert [(cells[1], cells[9]) for cells in (line.split("\t") for line in lines[3:10])] == [
        ("Il", "TokenRange=1:3"),
        ("parle", "TokenRange=4:9"),
        ("du", "TokenRange=10:12"),
        ("de", "_"),
        ("le", "_"),
        ("film", "SpaceAfter=No|TokenRange=13:17"),
        (".", "TokenRange=17:18"),
    ]
    assert tagged("a", *options)[0]["offsets"][2:4] == [[10, 12], [10, 12]]
    cli("tag", "a", *options, "-o", "out")
    assert (tmp_path / "out" / "a.conllu").read_text("utf-8").startswith("# newdoc id = a\n")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--format", "text"], "no room for --offsets"),
        (["--input-format", "tokens"], "Leave out --offsets"),
        (["--input-format", "conllu"], "Leave out --offsets"),
    ],
)
def test_where_there_can_be_none_it_says_so(options, message):
    result = cli("tag", "--offsets", *options, input="a b\n")
    assert result.exit_code == 1 and message in result.stderr
