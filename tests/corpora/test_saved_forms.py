"""Every format, saved in every way, gives the same sentences; and damaged, gives a message."""

import codecs
import csv
import gzip
import io
import json
import random
import unicodedata
import zipfile

import pytest

from spacy_hmmtag.corpora import CorpusWarning, read_corpus
from spacy_hmmtag.errors import CorpusError

SENTENCES = [
    [tuple(item.split("·")) for item in sentence.split()]
    for sentence in (
        "The·DT café·NN opened·VBD in·IN Zürich·NNP ,·, and/or·CC closed·VBD .·.",
        "#·# She·PRP wrote·VBD \"·`` _·NFP \"·'' ;·: /·SYM 1,000·CD times·NNS .·.",
        "It·PRP ’s·VBZ snake_case·NN (·-LRB- naïve·JJ )·-RRB- #tag·NN !·.",
    )
]


def conllu(sentences):
    return "".join(
        f"# sent_id = {n}\n"
        + "".join(f"{i}\t{w}\t_\tX\t{t}\t_\t_\t_\t_\t_\n" for i, (w, t) in enumerate(s, 1))
        + "\n"
        for n, s in enumerate(sentences)
    )


def rows(template):
    return lambda ss: "\n".join("".join(template.format(*pair) for pair in s) for s in ss)


def spreadsheet(**dialect):
    def render(sentences):
        out = io.StringIO()
        for sentence in sentences:
            csv.writer(out, lineterminator="\n", **dialect).writerows([*sentence, ("", "")])
        return out.getvalue()

    return render


def inline(separator):
    return lambda ss: "".join(" ".join(map(separator.join, s)) + "\n" for s in ss)


def jsonl(sentences):
    records = ({"words": [w for w, _ in s], "tags": [t for _, t in s]} for s in sentences)
    return "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records)


def escape(word):
    return {"(": "-LRB-", ")": "-RRB-"}.get(word, word).replace("/", "\\/")


def trees(sentences):
    leaves = ("".join(f"\n  (XP ({t} {escape(w)}) )" for w, t in s) for s in sentences)
    return "".join(f"( (S (NP (-NONE- *T*-1)){text}))\n" for text in leaves)


def chunks(sentences):
    items = ("".join(f"[ {escape(w)}/{t} ]\n" for w, t in s) for s in sentences)
    return "".join(f"{'=' * 38}\n\n{text}\n" for text in items)


WRITERS = {
    "conllu": conllu,
    "tabs": rows("{}\t{}\n"),
    "conll2000": rows("{} {} O\n"),
    "csv": spreadsheet(),
    "csv-semicolons": spreadsheet(delimiter=";"),
    "excel-tabs": spreadsheet(delimiter="\t"),
    "quoted-tabs": spreadsheet(delimiter="\t", quoting=csv.QUOTE_ALL),
    "slash": inline("/"),
    "underscore": inline("_"),
    "jsonl": jsonl,
    "mrg": trees,
    "pos": chunks,
}
every_format = pytest.mark.parametrize("render", WRITERS.values(), ids=WRITERS)


def zipped(text):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("README", "About this corpus")
        archive.writestr("__MACOSX/._data", b"\0\5")
        archive.writestr(zipfile.ZipInfo("data"), text, zipfile.ZIP_DEFLATED)
    return out.getvalue()


SAVERS = {
    "clean": lambda text: text,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16-unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "cr-crlf": lambda text: text.replace("\n", "\r\r\n"),
    "trailing-spaces": lambda text: text.replace("\n", " \t\xa0\n"),
    "padded-cells": lambda text: text.replace("\t", " \t "),
    "extra-blank-lines": lambda text: "\n\n" + text.replace("\n\n", "\n\n \n\n") + "\n\n",
    "no-last-line-end": lambda text: text.rstrip(),
    "dos-end-mark": lambda text: text + "\x1a",
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "gzip": lambda text: gzip.compress(text.encode(), mtime=0),
    "zip": zipped,
}


@every_format
@pytest.mark.parametrize("save", SAVERS.values(), ids=SAVERS)
@pytest.mark.filterwarnings("error")
def test_how_a_file_was_saved_makes_no_difference(read, render, save):
    assert read(save(render(SENTENCES))) == SENTENCES


@every_format
def test_a_western_code_page_is_read_with_a_notice(read, render):
    with pytest.warns(CorpusWarning, match="read as cp1252"):
        assert read(render(SENTENCES).encode("cp1252")) == SENTENCES


@every_format
@pytest.mark.parametrize("title", ["My corpus\n", "Field notes of 2024\n\n", "Corpus\n\n"])
def test_a_title_is_skipped_with_a_notice(read, render, title):
    with pytest.warns(CorpusWarning, match="line 1: skipped .* as a title"):
        assert read(title + render(SENTENCES)) == SENTENCES


@every_format
@pytest.mark.filterwarnings("error")
def test_random_awkward_words_survive(read, render):
    rng = random.Random(0)
    pieces = ["#", "_", "/", '"', "'", ",", ";", "-", "é", "a", "B", "1", "=", "字", "🙂", "|"]
    for _ in range(40):
        sentences = SENTENCES + [
            [
                ("".join(rng.choices(pieces, k=rng.randint(1, 2))), rng.choice(["NN", "PRP$", ","]))
                for _ in range(rng.randint(1, 6))
            ]
            for _ in range(rng.randint(1, 4))
        ]
        assert read(render(sentences)) == sentences


def damage(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        noise = rng.choice([b"", rng.randbytes(1), *(bytes([c]) for c in b'\t\n\r "#_/()[{,1-.')])
        data[at : at + rng.choice([0, 1, 1, 3, 40, 4000])] = noise
    return bytes(data)


@every_format
@pytest.mark.filterwarnings("ignore")
def test_a_damaged_file_gives_whole_sentences_or_a_short_message(write, render):
    rng = random.Random(1)
    refused = 0
    for _ in range(250):
        data = SAVERS[rng.choice(["bom", "bom", "bom", "utf-16", "gzip"])](render(SENTENCES))
        path = write(damage(data if rng.random() < 0.9 else zipped(render(SENTENCES)), rng))
        try:
            for sentence in read_corpus(path, attrs=rng.choice([("tag",), ()])):
                assert sentence.words and all(sentence.words)
                assert all(len(c) == len(sentence.words) for c in sentence if c is not None)
        except CorpusError as error:
            assert str(error).startswith(str(path)) and "\n" not in str(error)
            refused += 1
    assert 0 < refused < 250
