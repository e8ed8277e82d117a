"""XML, which is read as a stream and is trusted with nothing."""

from itertools import chain, repeat

import pytest

from spacy_hmmtag.corpora import CorpusWarning, read_corpus
from spacy_hmmtag.corpora.files import limits
from spacy_hmmtag.corpora.files.sources import Source
from spacy_hmmtag.errors import CorpusError

CAFE = '<s><w pos="NN">café</w><pc pos=".">!</pc></s>'
PAIRS = [("café", "NN"), ("!", ".")]


@pytest.mark.parametrize(
    "sentence",
    [
        CAFE,
        '<s n="1"><mw c5="X"><w c5="NN" hw="x" pos="SUBST">café </w></mw><c c5=".">!</c></s>',
        '<t:s xmlns:t="t"><t:w ana="#NN">caf&#233;</t:w><t:c> </t:c><t:pc ana="#.">!</t:pc></t:s>',
        '<s><w type="NN">\n<c>c</c>a<hi>f</hi>e&#769;\n</w><lb/><w type=".">!</w></s>',
        '<s><w><w pos="NN" type="a">café</w><w pos="." type="b">!</w></w></s>',
        '<s><graph><t word="café" pos="NN"/><t word="!" pos="."/><nt cat="S"/></graph></s>',
        '<p><tok msd="NN">café</tok> <tok msd=".">!</tok></p>',
    ],
)
@pytest.mark.parametrize(
    "around",
    ["{}", '<?xml version="1.0"?>\n<!DOCTYPE a SYSTEM "a.dtd">\n<a><title>A</title>{}</a>'],
)
@pytest.mark.filterwarnings("error")
def test_dialects(read, sentence, around):
    assert read(around.format(sentence * 2)) == [PAIRS, PAIRS]


def test_the_declared_encoding_is_used(read):
    text = '<?xml version="1.0" encoding="ISO-8859-2"?><s><w pos="A">első</w></s>'
    assert read(text.encode("iso-8859-2")) == [[("első", "A")]]


def test_unmarked_sentences_end_at_stops(read):
    with pytest.warns(CorpusWarning, match="end at"):
        assert read(f"<p>{CAFE[3:-4] * 2}</p>") == [PAIRS, PAIRS]


def test_an_endless_line_streams(monkeypatch):
    monkeypatch.setattr(limits, "LINE_CHARACTERS", 1000)
    endless = Source("in", chain([b"<text>"], repeat(CAFE.encode())))
    assert next(read_corpus(endless)).words == ["café", "!"]
    with pytest.raises(CorpusError, match="without a word is over the limit"):
        next(read_corpus(Source("in", chain([b'<w pos="A">'], repeat(b"more"))), format="xml"))


@pytest.mark.parametrize(
    ("prolog", "message"),
    [
        ('<!DOCTYPE s [<!ENTITY e "ee">]>', "line 1: the entity 'e' is not expanded"),
        ('<!DOCTYPE s [<!ENTITY e SYSTEM "other.txt">]>', "line 1: the entity 'e' is not expanded"),
        ('<!DOCTYPE s SYSTEM "other.txt">', "line 2: the entity 'e' is not expanded"),
        ("", "line 2: the entity 'e' is not expanded"),
    ],
)
def test_no_entity_is_expanded(write, read, prolog, message):
    write('<!ENTITY e "ee">', "other.txt")
    with pytest.raises(CorpusError, match=message):
        read(f'{prolog}\n<s><w pos="A">&e;</w></s>')


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"<text>\n{CAFE}", "line 2: invalid XML"),
        (CAFE + "<a>" * 2000, "nest past the limit"),
        ("<s><w>Hi</w></s>", "column is absent"),
    ],
    ids=["cut short", "deep", "untagged"],
)
def test_a_fault_is_reported(read, text, message):
    with pytest.raises(CorpusError, match=message):
        read(text)
