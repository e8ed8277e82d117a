import io
import json
import subprocess
import sys
import unicodedata
from pathlib import Path
from types import SimpleNamespace

import pytest
import spacy

from spacy_hmmtag.cli import app
from spacy_hmmtag.cli.common import load_pipeline
from spacy_hmmtag.cli.file_tagging import long_texts, stream
from spacy_hmmtag.cli.file_tagging.inputs import TagOptions
from spacy_hmmtag.cli.file_tagging.stream import TagBatch
from spacy_hmmtag.corpora import read_corpus
from spacy_hmmtag.corpora.files.sources import STDIN
from spacy_hmmtag.pipeline.annotators import with_docs
from spacy_hmmtag.pipeline.annotators.direct import DirectAnnotator
from tests.toy import cli, python, trained, write_conllu

TEXT = "I can open the can. It was easy!\n\nWe  met at the café.\n"
TAGGED = (
    "I/PRP can/MD open/VB the/DT can/NN ./.\n"
    "It/PRP was/VBD easy/JJ !/.\n"
    "We/PRP met/VBD at/IN the/DT café/NN ./.\n"
)


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "text.txt").write_text(TEXT, "utf-8")


def test_it_tags_files_and_standard_input(backend):
    assert cli("tag", input=TEXT).stdout == TAGGED
    assert cli("tag", "text.txt", "text.txt").stdout == TAGGED * 2


def test_it_is_also_a_spacy_command():
    assert python("-m", "spacy", "hmmtag", "tag", "text.txt", encoding="utf-8") == TAGGED


def test_it_answers_a_pipe_line_by_line():
    command = [sys.executable, "-m", "spacy_hmmtag", "tag", "--processes", "2"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
    ) as process:
        process.stdin.write(b"It was easy!\n")
        assert process.stdout.readline() == b"It/PRP was/VBD easy/JJ !/.\n"


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        TEXT.replace("\n", " \r").encode("cp1252"),
        unicodedata.normalize("NFD", TEXT.replace("\n\n", "\n")).encode(),
    ],
    ids=["bom", "utf-16", "cp1252", "decomposed"],
)
def test_text_reads_the_same_however_it_was_saved(data):
    assert cli("tag", input=data).stdout == TAGGED


def test_paragraphs_join_wrapped_lines():
    wrapped = "I can open\nthe can. It\nwas easy!\n\nWe met at\nthe café."
    assert cli("tag", "--input-format", "paragraphs", input=wrapped).stdout == TAGGED


def test_tokens_are_kept_as_given():
    result = cli("tag", "--input-format", "tokens", input="Thanks . It is well-known\n")
    assert result.stdout == "Thanks/NN ./. It/PRP is/VBZ well-known/JJ\n"


@pytest.mark.parametrize("format", ["conllu", "jsonl"])
def test_the_output_reads_back_as_a_corpus(format, tmp_path):
    (tmp_path / "out").write_bytes(
        cli("tag", "text.txt", "--format", format, "--confidence").stdout_bytes
    )
    *_, last = read_corpus(tmp_path / "out", attrs=("tag", "pos"))
    assert last.words == ["We", "met", "at", "the", "café", "."]
    assert (last.tags[1], last.pos[1]) == ("VBD", "VERB")
    if format == "conllu":
        assert last.spaces[:5] == [True, True, True, True, False]


def test_conllu_gets_its_tag_columns_and_keeps_every_other_byte():
    template = (
        "\ufeff# text = It's easy\r\n1-2\tIt's\t_\t_\t_\t_\t_\t_\t_\t_\r\n"
        "1\tIt\tit\t{}\tA=B\t3\tnsubj\t_\tX=1 \r\n2\t's\tbe\t{}\t_\t3\tcop\t_\t_\r\n"
        "3\teasy\teasy\t{}\t_\t0\troot\t_\t_\r\n\r\n\r\n"
    )
    result = cli("tag", input=template.format("_\t_", "X\tOLD", "_\t_").encode())
    assert result.stdout_bytes == template.format("PRON\tPRP", "AUX\tVBZ", "ADJ\tJJ").encode()


def test_it_prints_confidences_and_the_n_best():
    word, tag, confidence = (
        cli("tag", "--confidence", input="Time flies").stdout.split()[0].split("/")
    )
    line = json.loads(
        cli(
            "tag", "--confidence", "--n-best", 3, "--decode", "marginals", input="Time flies"
        ).stdout
    )
    assert (word, tag) == ("Time", line["tags"][0])
    assert float(confidence) == pytest.approx(line["confidence"][0], abs=1e-3)
    assert len({tuple(each["tags"]) for each in line["n_best"]}) == 3


def test_a_trained_model_gets_sentences_and_reports_its_first_attribute(tmp_path):
    cli("train", write_conllu(tmp_path / "in.conllu"), "--output", "m", "--attrs", "pos,tag")
    text = "Cats like fish. We can walk."
    assert (
        cli("tag", "-m", "m", input=text).stdout.splitlines()[1]
        == "We/PRON can/AUX walk/VERB ./PUNCT"
    )
    for line in map(
        json.loads, cli("tag", "-m", "m", "--n-best", 1, input=text).stdout.splitlines()
    ):
        assert line["n_best"][0]["pos"] == line["pos"]
    cli("convert", "in.conllu", "--output", "in.spacy")
    assert cli("tag", "in.spacy").stdout.startswith("The/DT dog/NN can/MD run/VB ./.\n")


def test_the_vocab_stops_growing_on_a_long_stream(monkeypatch):
    nlp = load_pipeline("spacy_hmmtag")
    monkeypatch.setattr(with_docs, "LASTING_WORDS", 0)
    job, sizes = TagBatch(nlp, TagOptions()), []
    for n in range(3):
        assert job([f"We saw zorp{n}x."] * 3).decode().count(f"saw/VBD zorp{n}x/") == 3
        sizes.append(len(nlp.vocab.strings))
    assert len(set(sizes)) == 1


ROW = "1\tfish\t_\t_\t{}\t_\t_\t_\t_\t_\n"


@pytest.mark.parametrize(
    ("kind", "lines", "answer"),
    [
        (None, "# fish\n", " fish/"),
        (None, '{"text": "fish"}\n', "fish/"),
        (None, '{"words": ["fish"]}\n', "fish/"),
        (None, 'id,text\n1,"Cats like\nfish"\n', " fish/"),
        (None, "# sent_id = 1\n" + ROW.format("_") + "\n", "\t_\n\n"),
        ("tokens", "fish\n", "fish/"),
        ("paragraphs", "Cats like\nfish\n\n", " fish/"),
    ],
)
def test_a_pipe_is_answered_before_it_is_read_again(kind, lines, answer, monkeypatch):
    written, answered = [], []

    def typing():
        yield from lines.encode().splitlines(keepends=True)
        answered.append(b"".join(written).decode())
        yield b""

    typed = typing()
    buffer = SimpleNamespace(read=lambda size: next(typed))
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=buffer, fileno=io.BytesIO().fileno))
    with stream.tag_stream(TagBatch(trained()[0], TagOptions(None, kind)), 1, None) as tagging:
        tagging.tag([STDIN], written.append)
    assert answer in answered[0]


@pytest.mark.parametrize("kind", ["text", "paragraphs", "jsonl"])
def test_a_long_text_is_tagged_in_pieces_as_it_would_be_whole(kind, monkeypatch):
    text = 'Mr. Lee  left the U.S. on Jan. 5. "Why?" We don\'t know :) It was (very) odd... ' * 40
    data = {"text": text, "paragraphs": text.replace("t ", "t\n")}.get(kind)
    arguments = "tag", "--input-format", kind, "--format", "conllu"
    data = data or json.dumps({"text": text})
    whole = cli(*arguments, input=data).stdout
    monkeypatch.setattr(long_texts, "PIECE_CHARACTERS", 307)
    monkeypatch.setattr(long_texts, "REACHES", (100, 200))
    lengths, texts = [], DirectAnnotator.texts
    monkeypatch.setattr(
        DirectAnnotator,
        "texts",
        lambda self, batch: lengths.extend(map(len, batch)) or texts(self, batch),
    )
    assert cli(*arguments, input=data).stdout == whole
    assert max(lengths) < 900


@pytest.mark.parametrize("text", ["can't stop " * 200, "a,b,c," * 400, "x" * 2000 + " y" * 400])
def test_a_text_without_sentences_is_cut_between_tokens(text, monkeypatch):
    monkeypatch.setattr(long_texts, "PIECE_CHARACTERS", 307)
    monkeypatch.setattr(long_texts, "REACHES", (50, 100))
    annotator = TagBatch(trained()[0], TagOptions()).annotator
    pieces = list(long_texts.cut_text([text], annotator))
    assert len(pieces) > 1
    assert "".join(pieces) == f"{text} "
    assert annotator.texts(pieces).words == annotator.texts([f"{text} "]).words


def test_whitespace_in_a_given_token_breaks_no_format(tmp_path):
    words = ["New York", "a\tb", "\n", "c\nd"]

    def tag(format):
        return cli("tag", "--format", format, input=json.dumps({"words": words})).stdout

    (line,) = tag("text").splitlines()
    assert [item.split("/")[0] for item in line.split()] == ["New_York", "a_b", "c_d"]
    assert json.loads(tag("jsonl"))["words"] == words
    _, comment, *rows, _ = tag("conllu").splitlines()
    assert comment == "# text = New York a b c d"
    assert [row.split("\t")[:2] for row in rows] == [["1", "New York"], ["2", "a b"], ["3", "c d"]]
    assert {row.count("\t") for row in rows} == {9}


def test_conllu_files_do_not_run_together():
    Path("a.conllu").write_text(ROW.format("_").rstrip())
    alone = cli("tag", "a.conllu").stdout
    assert not alone.endswith("\n")
    assert cli("tag", "a.conllu", "a.conllu").stdout == f"{alone}\n\n{alone}"


def test_a_console_gets_escapes_for_what_it_cannot_show(monkeypatch):
    monkeypatch.setattr(sys, "stdout", console := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    app(["explain", "Győr café"], standalone_mode=False)
    console.seek(0)
    assert {"Gy\\u0151r", "café"} <= set(console.read().split())


def test_explain_shows_candidates_and_counts():
    lines = cli("explain", "I can open the can.", "--word", "can").stdout.split("\n\n")
    assert [each.split()[:2] for each in lines] == [["can", "MD/AUX"], ["can", "NN/NOUN"]]
    assert "occurrences" in lines[0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("tag missing.txt", "no such file"),
        ("tag text.txt --model missing", "no such pipeline"),
        ("tag text.txt --model blank", "sets no tags"),
        ("tag text.txt --model blank --confidence", "one hmm_tagger"),
        ("tag text.txt --model broken", "broken"),
        ("tag text.txt --format xml", "choose from text, conllu, jsonl"),
        ("tag text.txt --n-best 2 --format text", "only as jsonl"),
        ("tag text.txt --output text.txt", "is a file"),
        ("tag . --output .", "for inputs"),
        ("tag --output out", "works on files"),
        ("tag text.txt --input-format tokens --field body", "has no fields"),
        ("tag in.conllu --confidence", "--format jsonl"),
        ("explain Hello --word x", "no token 'x'"),
    ],
)
def test_a_mistake_gets_one_line(arguments, cause, tmp_path):
    write_conllu(tmp_path / "in.conllu")
    spacy.blank("xx").to_disk("blank")
    (tmp_path / "broken").mkdir()
    (tmp_path / "broken" / "config.cfg").write_text("[nlp")
    result = cli(*arguments.split())
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert cause in result.stderr


def test_a_new_version_tags_finished_inputs_again(tmp_path, monkeypatch):
    (text := tmp_path / "a.txt").write_text("It works.\n")
    reports = [cli("tag", text, "-o", tmp_path / "out").stderr for _ in range(2)]
    monkeypatch.setattr("spacy_hmmtag.cli.file_tagging.output_folder.__version__", "99.0.0")
    reports.append(cli("tag", text, "-o", tmp_path / "out").stderr)
    assert ["Skipped" in report for report in reports] == [False, True, False]


def test_the_report_on_a_folder_has_one_file_in_the_singular():
    def report(*names):
        return cli("tag", *names, "-o", "out").stderr.splitlines()

    for name in "abc":
        Path(name).write_text("It works.\n")
    assert report("a") == ["Tagged 1 file into out."]
    tagged, skipped = report("a", "b", "c")
    assert tagged == "Tagged 2 files into out."
    assert skipped.startswith("Skipped 1 that was already done: ")
    tagged, skipped = report("a", "b")
    assert tagged == "Tagged 0 files into out."
    assert skipped.startswith("Skipped 2 that were already done: ")


def test_a_text_in_the_place_of_a_file_gets_a_hint():
    assert "give it on standard input" in cli("tag", "I can open the can.").stderr
