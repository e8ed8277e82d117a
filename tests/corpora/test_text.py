import random

import pytest

from spacy_hmmtag.corpora import CorpusWarning
from spacy_hmmtag.corpora.files import limits
from spacy_hmmtag.corpora.files.decoding import read_lines
from spacy_hmmtag.corpora.files.sources import Source
from spacy_hmmtag.errors import CorpusError


def lines(*chunks, **options):
    return list(read_lines(Source("in", iter(chunks)), **options))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_where_a_stream_is_cut_makes_no_difference(encoding):
    data = "e\u0301🙂\r\n\r\nb\rc\r\r\nd\u2028e\x0cf\n\r\rlast".encode(encoding)
    rng = random.Random(0)
    for _ in range(100):
        cuts = [0, *sorted(rng.sample(range(len(data)), rng.randrange(len(data)))), len(data)]
        chunks = map(data.__getitem__, map(slice, cuts, cuts[1:]))
        assert lines(*chunks) == ["é🙂", "", "b", "c", "d\u2028e\x0cf", "", "", "last"]


def test_a_line_is_yielded_before_the_next_arrives():
    chunks = iter([b"a\n", b"second\r\n", b"third\n"])
    stream = read_lines(Source("in", chunks))
    assert (next(stream), next(stream), next(chunks)) == ("a", "second", b"third\n")


@pytest.mark.parametrize(
    "text",
    [
        "“Déjà vu” – it’s a naïve café, £5…",
        "Größe, Übung und Äpfel",
        "Où est sûrement le cœur à Noël ?",
        "¿Qué año? ¡Mañana!",
        "As lições não são fáceis",
        "Blåbær på øen",
        "café",
    ],
)
def test_western_text_is_read_as_cp1252(text):
    with pytest.warns(CorpusWarning, match="in, line 3: not UTF-8"):
        assert lines(b"one\n", b"two\n" + text.encode("cp1252")) == ["one", "two", text]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Az első tükör gyönyörű", "cp1250"),
        ("Zażółć gęślą", "cp1250"),
        ("Příliš žluťoučký kůň", "cp1250"),
        ("Işık çok güzel", "cp1254"),
        ("Это текст", "cp1251"),
        ("Καλημέρα", "cp1253"),
        ("I don’t know", "mac-roman"),
        ("un café", "mac-roman"),
        ("Mädchen", "cp850"),
        ("日本語です", "shift-jis"),
    ],
)
def test_another_code_page_must_be_named(text, encoding):
    data = b"one\n" + text.encode(encoding)
    with pytest.raises(CorpusError, match=r"in, line 2: .*--encoding"):
        lines(data)
    assert lines(data, encoding=encoding) == ["one", text]


@pytest.mark.parametrize("encodings", [("utf-8", "cp1252"), ("cp1252", "utf-8")])
@pytest.mark.filterwarnings("ignore:.*read as cp1252")
def test_mixed_encodings_are_refused(encodings):
    with pytest.raises(CorpusError, match="line 2"):
        lines(*("a café here\n".encode(encoding) for encoding in encodings))


def test_a_byte_order_mark_outranks_the_option():
    assert lines("ő\n".encode("utf-16"), encoding="cp1250") == ["ő"]


def test_a_named_encoding_has_no_fallback():
    with pytest.raises(CorpusError, match="line 1: byte 0xE9 is not valid utf-8"):
        lines("café au lait".encode("cp1252"), encoding="utf-8")


def test_binary_data_is_refused():
    with pytest.raises(CorpusError, match="line 2: a zero byte"):
        lines(b"some ordinary text\nand then \0")


def test_a_book_fits_on_a_line_and_an_endless_line_is_refused():
    assert len(lines(*[b"word " * 20_000] * 50)[0]) == 5_000_000
    endless = Source("in", iter(lambda: b"x" * 2**20, None))
    with pytest.raises(CorpusError, match=f"line 1: .*{limits.LINE_CHARACTERS:,}"):
        list(read_lines(endless))
