"""Any sentences, written in any format, read back; any bytes give sentences or our own error.

The examples are the same on every run. Set HMMTAG_EXAMPLES for more of them.
"""

import json
import os
import unicodedata
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from spacy.tokens import DocBin
from spacy.vocab import Vocab

from spacy_hmmtag.corpora import FORMATS, Sentence, read_corpus, to_doc
from spacy_hmmtag.corpora.files.sources import Source
from spacy_hmmtag.errors import CorpusError
from tests.corpora.test_saved_forms import SENTENCES, WRITERS

pytestmark = pytest.mark.filterwarnings("ignore")
seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("HMMTAG_EXAMPLES", 25)),
    suppress_health_check=[HealthCheck.too_slow],
)

# What other formats give a meaning to, and then any visible character.
PIECES = [*"#_/\"',;|-=<>[](){}.!*&\\01aA", "word", "tag", "<s>", "</s>", "1-2", "1.1"]
VISIBLE = st.characters(categories=["L", "M", "N", "P", "S"])
WORDS = st.lists(st.sampled_from(PIECES) | VISIBLE, min_size=1, max_size=3).map(
    lambda pieces: unicodedata.normalize("NFC", "".join(pieces))
)
TAGS = st.sampled_from(["NN", "POS", "PRP$", ",", ".", "``", "#", "-LRB-", "O"])
CORPORA = st.lists(st.lists(st.tuples(WORDS, TAGS), min_size=1, max_size=5), max_size=4)


def numbered(row, top=""):
    def render(sentences):
        blocks = ("".join(row.format(i, *pair) for i, pair in enumerate(s, 1)) for s in sentences)
        return top + "\n".join(blocks)

    return render


def vertical(sentences):
    return "".join(f"<s>\n{WRITERS['tabs']([sentence])}</s>\n" for sentence in sentences)


def xml(sentences):
    items = ("".join(f"<w pos={quoteattr(t)}>{escape(w)}</w>" for w, t in s) for s in sentences)
    return "<text>" + "".join(f"<s>{words}</s>\n" for words in items) + "</text>"


def prodigy(sentences):
    def record(pairs):
        spans = [{"token_start": i, "token_end": i, "label": t} for i, (_, t) in enumerate(pairs)]
        return {"tokens": [{"text": word} for word, _ in pairs], "spans": spans}

    return "".join(json.dumps(record(sentence)) + "\n" for sentence in sentences)


def docbin(sentences):
    doc = to_doc(Vocab(), [Sentence(*map(list, zip(*s, strict=True))) for s in sentences])
    return DocBin(docs=[doc]).to_bytes()


ALL_WRITERS = WRITERS | {
    "plus": numbered("{0}\t{2}\t{1}\n", "# global.columns = ID XPOS FORM\n"),
    "conll-2009": numbered("{0}\t{1}\t_\t_\t{2}\t_\t_\t_\t0\t0\t_\t_\t_\t_\n"),
    "numbered": numbered("{}\t{}\t{}\n", "id\tword\ttag\n"),
    "vertical": vertical,
    "xml": xml,
    "prodigy": prodigy,
    "spacy": docbin,
}


def can_hold(name, sentence):
    """Whether a format has a spelling for a sentence, and one that means nothing else."""
    words = [word for word, _ in sentence]
    if name == "mrg":
        return not any(len(word) > 1 and set(word) & set("()\\") for word in words)
    if name == "pos":  # its sentences end at stops
        return not any("\\" in word or word in ".!?…" for word in words)
    if name in ("conllu", "plus", "conll-2009", "tabs", "numbered", "vertical"):
        return not any(word.startswith('"') and len(word) > 1 for word in words)  # as if quoted
    return True


def encoded(data):
    return data if isinstance(data, bytes) else data.encode()


def source(data, size):
    return Source("in", (data[i : i + size] for i in range(0, len(data), size)), live=False)


@pytest.mark.parametrize("name", ALL_WRITERS)
@seeded
@given(corpus=CORPORA, size=st.integers(5, 500))
def test_what_is_written_is_read_back(name, corpus, size):
    corpus = SENTENCES + [sentence for sentence in corpus if can_hold(name, sentence)]
    found = read_corpus(source(encoded(ALL_WRITERS[name](corpus)), size))
    assert [list(zip(s.words, s.tags, strict=True)) for s in found] == corpus


FILES = [path.read_bytes() for path in sorted((Path(__file__).parent / "files").iterdir())]
FILES += [encoded(render(SENTENCES)) for render in ALL_WRITERS.values()]
NOISE = st.binary(max_size=3) | st.sampled_from(
    [*PIECES, *"\t\n\r :\xa0", "\n\n", "null", "[]", "{}", "# global.columns =", "<w>", "9" * 5000]
).map(str.encode)


@st.composite
def damaged(draw):
    data = bytearray(draw(st.sampled_from(FILES)))
    for _ in range(draw(st.integers(0, 4))):
        at = draw(st.integers(0, len(data)))
        data[at : at + draw(st.sampled_from([0, 1, 2, 5, 30, 5000]))] = draw(NOISE)
    return bytes(data)


OPTIONS = st.fixed_dictionaries(
    {"attrs": st.sampled_from([["tag"], [], ["pos", "lemma"], ["morph"], ["lemma"]])},
    optional={"require": st.just("any")},
)
COLUMNS = st.fixed_dictionaries(
    {}, optional={"column": st.integers(1, 5), "word_column": st.sampled_from([1, 2, 3, "word"])}
)


@pytest.mark.parametrize("format", [None, *FORMATS])
@seeded
@given(
    data=damaged() | st.lists(NOISE, max_size=30).map(b"".join),
    options=OPTIONS,
    columns=st.just({}) | COLUMNS,
    live=st.booleans(),
)
def test_any_bytes_give_whole_sentences_or_our_error(format, data, options, columns, live):
    given = Source("in", iter([data]), live=live)
    try:
        for sentence in read_corpus(given, format=format, **options, **columns):
            assert sentence.words and all(sentence.words)
            assert {len(column) for column in sentence if column is not None} == {
                len(sentence.words)
            }
    except CorpusError as error:
        assert str(error).startswith("in") and "\n" not in str(error)
