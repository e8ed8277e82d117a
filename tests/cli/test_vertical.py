"""`tag --format vertical`, and XML as its input."""

import re
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_hmmtag.cli.file_tagging import long_texts
from spacy_hmmtag.cli.file_tagging.inputs import TagOptions, detect, read_items
from spacy_hmmtag.cli.file_tagging.stream import TagBatch
from spacy_hmmtag.corpora.files.sources import Source
from tests.kernel.test_one_source import SAVED
from tests.text.texts import thorough
from tests.toy import cli

XML = "--format", "vertical", "--input-format", "xml"
DOC = '<doc id="standard input">'


def items_of(source, job):
    return read_items(source, "a", detect(source, job.options), job.options, job.annotator)


@pytest.fixture(scope="module")
def job(bundled):
    return TagBatch(bundled, TagOptions("vertical", "xml"))


def outline(job, xml):
    """The lines less the tags and lemmas, and less our <doc>. The result must be XML."""
    output = job(list(items_of(Source("a", iter([xml.encode()])), job))).decode()
    ElementTree.fromstring(output)
    lines = [line.partition("\t")[0] for line in output.splitlines()]
    return " ".join(lines[1:-1] if lines[0] == '<doc id="a">' else lines)


def test_plain_text():
    output = cli("tag", "--format", "vertical", input="Mice ran.\nR&D < 5\x01\n").stdout
    lines = output.splitlines()
    assert lines[:5] == [DOC, "<s>", "Mice\tNNS\tmouse", "ran\tVBD\trun", "<g/>"]
    words = [line.partition("\t")[0] for line in lines[5:]]
    assert words == [".", "</s>", "<s>", "R&amp;D", "&lt;", "5\ufffd", "</s>", "</doc>"]
    ElementTree.fromstring(output)


def test_records_given_words_fused_tokens_and_offsets():
    def lines(text, *options):
        return cli("tag", "--format", "vertical", *options, input=text).stdout.splitlines()

    starts = [line for line in lines('{"text": "a"}\n{"text": "b"}\n') if line.startswith("<doc")]
    assert starts == [f'<doc id="standard input" record="{n}">' for n in (1, 2)]
    assert lines("Go.\n", "--input-format", "tokens")[::4] == [DOC, "</doc>"]
    fused = lines("Il parle du film.", "--model", SAVED / "v3-treebank", "--offsets")[4]
    assert re.fullmatch(r"du\t\w+\+\w+\tde\+le\t9\t11", fused)


@pytest.mark.parametrize(
    ("xml", "expected"),
    [
        ("<p>I go to <hi>sea</hi>.</p>", "<p> <s> I go to <hi> sea <g/> </hi> . </s> </p>"),
        ("<p><x>We</x> go\n\n now</p>", "<p> <s> <x> We </x> go now </s> </p>"),
        ("<r><x>One</x> <x>two</x></r>", "<r> <x> <s> One </s> </x> <x> <s> two </s> </x> </r>"),
        ("<p><b><x>We</x></b> go</p>", "<p> <s> <b> <x> We </x> </b> go </s> </p>"),
        ("<p><x>Al</x> <x>Li</x> is</p>", "<p> <s> <x> Al </x> <x> Li </x> is </s> </p>"),
        ("<p>a<note>b</note>c<x/>d</p>", "<p> <s> a <note> b </note> c <x/> d </s> </p>"),
        ("<p>to <x>Al</x>, no</p>", "<p> <s> to <x> Al <g/> </x> , no </s> </p>"),
        (
            "<lg><l>We go,</l><l>go</l></lg>",
            "<lg> <s> <l> We go <g/> , </l> <l> go </l> </s> </lg>",
        ),
        ("<!--a-->\n<p>One</p><p/>", "<!--a--> <p> <s> One </s> </p> <p/>"),
        ("<li>One<p>two</p></li>", "<li> <s> One </s> <p> <s> two </s> </p> </li>"),
        ("<p>a se<b>as</b>ide</p>", "<p> <s> a <b> seaside </b> </s> </p>"),
        (
            '<p>a<lb/>sea<lb break="no"/>side</p>',
            '<p> <s> a <lb/> seaside </s> <lb break="no"/> </p>',
        ),
        ("<p><i>Go! We go!</i></p>", "<p> <i> <s> Go <g/> ! </s> <s> We go <g/> ! </s> </i> </p>"),
        ("<p>We <i>go! We</i> go</p>", "<p> <s> We <i> go <g/> ! We </i> go </s> </p>"),
        ("<doc><s n='1'>Go! We go</s></doc>", '<doc> <s n="1"> Go <g/> ! We go </s> </doc>'),
        ("<p a='&lt;\"'><![CDATA[<]]> &#38;</p>", '<p a="&lt;&quot;"> <s> &lt; &amp; </s> </p>'),
        ('<?xml version="1.0"?>\n<!--a\nb--><p/>', "<!--a b--> <p/>"),
    ],
)
def test_markup_passes_through(job, xml, expected):
    assert outline(job, xml) == expected


elements = st.recursive(
    st.sampled_from(["We go", ". ", "It", " ", "! No", "<lb/>", "<x/>", "<!--c-->", "e\u0301"]),
    lambda inner: st.builds(
        "<{0}>{1}</{0}>".format, st.sampled_from(["p", "hi", "x"]), st.lists(inner).map("".join)
    ),
)


@thorough
@given(parts=st.lists(elements, min_size=1))
def test_whatever_the_markup_it_stays_in_order_and_every_token_is_in_one_sentence(job, parts):
    xml = f"<r>{''.join(parts)}</r>"
    result = outline(job, xml)
    expected = re.findall("<[^>]*>", re.sub(r"<(\w+)></\1>", r"<\1/>", xml))
    assert re.findall("<(?!/?s>|g/>)[^>]*>", result) == expected
    root = ElementTree.fromstring(f"<doc>{result}</doc>")
    in_sentences = "".join(text for sentence in root.iter("s") for text in sentence.itertext())
    letters = re.sub(r"<[^>]*>|\s", "", xml).replace("e\u0301", "é")
    assert "".join(in_sentences.split()) == letters


def test_a_very_long_paragraph_is_tagged_in_pieces(job, monkeypatch):
    monkeypatch.setattr(long_texts, "PIECE_CHARACTERS", 20_000)
    xml = "<p>" + "We saw <hi>the sea</hi> today. " * 3000 + "</p>"
    assert len(list(items_of(Source("a", iter([xml.encode()])), job))) > 4
    assert outline(job, xml).count("<s> We saw <hi> the sea </hi> today <g/> . </s>") == 3000


@pytest.mark.parametrize("format", ["vertical", "conllu"])
def test_it_streams(bundled, format):
    def arriving():
        yield from [b"<text>", b"<p>More words.</p>\n"]
        pytest.fail("It waits for more input.")

    items = items_of(Source("a", arriving()), TagBatch(bundled, TagOptions(format, "xml")))
    assert any(getattr(item, "text", item) == "More words. " for item in items)


@pytest.mark.parametrize(
    ("xml", "message"),
    [
        ("<p>\n<b>a</p>", "line 2: invalid XML: mismatched tag"),
        ("<p>\n\n&nbsp;</p>", "line 3: the entity 'nbsp' is not expanded"),
        ("<p>a", "invalid XML: it ends inside an element"),
        ('\n\n<?xml version="1.0"?>\n<p>a</b>', "line 4: invalid XML: mismatched tag"),
        ('<!DOCTYPE p\nSYSTEM "p.dtd">\n<p a="&nbsp;"/>', "line 3: the entity 'nbsp'"),
        ('<!DOCTYPE p [<!ENTITY a "b">]><p>&a;</p>', "the entity 'a' is not expanded"),
        ('<!DOCTYPE p [<!ENTITY a SYSTEM "a.txt">]><p>&a;</p>', "the entity 'a' is not expanded"),
    ],
)
def test_bad_xml_gets_its_line_and_its_cause(xml, message):
    result = cli("tag", *XML, input=xml)
    assert result.exit_code == 1 and message in result.stderr


def test_what_comes_before_a_fault_is_written():
    assert "Good\t" in cli("tag", *XML, input="<r><p>Good.</p><p></r>").stdout


def test_other_formats_get_only_the_text_or_else_the_words_that_the_xml_gives():
    def words(xml):
        return re.sub(r"/\S+", "", cli("tag", "--input-format", "xml", input=xml).stdout)

    assert words("<p>I go to <hi>sea</hi>.</p><p>No</p>") == "I go to sea .\nNo\n"
    assert words("<s><w>Go</w><w>on.</w></s>") == "Go on.\n"
    header = f"<teiHeader>{'a title ' * 99}</teiHeader>"
    assert words(f"<TEI>{header}<s><w>Go</w><w>on.</w></s></TEI>") == "Go on.\n"
    assert words("<p>We see that <c>a</c> is first</p>") == "We see that a is first\n"


def test_plain_text_that_is_evidently_markup_gets_a_notice():
    assert "give --input-format xml" in cli("tag", input="<p>To <hi>sea</hi>.</p>\n").stderr
    assert not cli("tag", "--input-format", "text", input="<p>To sea.</p>\n").stderr
    assert not cli("tag", input="If a <b and c> d, write <br> <3\n").stderr
