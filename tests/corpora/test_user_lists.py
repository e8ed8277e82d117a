"""Dictionaries as people save them."""

import warnings

import pytest

from spacy_hmmtag import HMMTagError
from spacy_hmmtag.corpora.user_lists import read_lemma_rows

EXPECTED = [("geese", "goose", "NOUN"), ("mice", "mouse", "NOUN")]


def entries(path):
    """Its entries, and the warnings about it."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        rows = read_lemma_rows(path, None)
    return [row[1:] for row in rows], [str(each.message) for each in caught]


@pytest.mark.parametrize(
    "content",
    [
        "geese\tgoose\tNOUN\nmice\tmouse\tNOUN\n",
        "# Exported from our list of birds and beasts\ngeese\tgoose\tNOUN\nmice\tmouse\tNOUN\n",
        "```tsv\ngeese\tgoose\tNOUN\nmice\tmouse\tNOUN\n```\n",
        "pos;lemma;form;note\r\nNOUN;goose;geese;\r\nNOUN;mouse;mice;common\r\n",
        "geese goose noun\nmice  mouse  Noun\n",
        "geese|goose|NOUN\nmice|mouse|NOUN\n",
        "|form|lemma|POS|\n|---|---|---|\n| geese | goose | NOUN |\n| mice | mouse | NOUN |\n",
        "sep=;\ngeese;goose;NOUN\nmice;mouse;NOUN\n",
        ",geese,goose,NOUN\n,,,\n,mice,mouse,NOUN\n",
        "\tgeese\tgoose\tNOUN\n\tmice\tmouse\tNOUN\n",
        ",form,lemma,pos\n0,geese,goose,NOUN\n1,mice,mouse,NOUN\n",
        "1,geese,goose,NOUN\n2,mice,mouse,NOUN\n",
        "geese\tgoose\tN\nmice\tmouse\tn\n",
        "geese\tNOUN\tgoose\nmice\tNOUN\tmouse\n",
    ],
)
def test_the_same_entries_are_read(write, content):
    assert entries(write(content)) == (EXPECTED, [])


@pytest.mark.parametrize(
    "content",
    [
        "Birds and beasts\ngeese\tgoose\tNOUN\nmice\tmouse\tNOUN\n",
        "Birds and beasts,,\n,,\ngeese,goose,NOUN\nmice,mouse,NOUN\n",
        "Animals\nform;lemma;pos\ngeese;goose;NOUN\nmice;mouse;NOUN\n",
        "parola,lemma,pos\ngeese,goose,NOUN\nmice,mouse,NOUN\n",
    ],
)
def test_a_line_that_is_skipped_is_named(write, content):
    found, (notice,) = entries(write(content))
    assert found == EXPECTED and "line 1: skipped" in notice


def test_a_lemma_may_stand_alone_or_with_its_pos(write):
    found, _ = entries(write("doze\nverbs\tverb\nsnore\tVERB\nnap\t\tproper noun\n"))
    assert found[:2] == [("doze", "doze", ""), ("verbs", "verb", "")]
    assert found[2:] == [("snore", "snore", "VERB"), ("nap", "nap", "PROPN")]


@pytest.mark.parametrize(
    "line",
    ["mice -> mouse", "mice=mouse", "mice;mouse", "mice: mouse", '"mice', '{"mice": "mouse"}'],
)
def test_a_line_that_is_not_understood_is_named(write, line):
    with pytest.raises(HMMTagError, match=r"line 3: .* is no entry"):
        entries(write(f"geese\tgoose\noxen\tox\n{line}\nfeet\tfoot\n"))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("word\ttag\nblorped\tVBD\n", [("blorped", "blorped", "VBD")]),
        ("oxen\tox\nblorp\tverb\n", [("oxen", "ox", ""), ("blorp", "blorp", "VERB")]),
        ("1\tone\n2\ttwo\n", [("1", "one", ""), ("2", "two", "")]),
        ("ex\tx\n", [("ex", "x", "")]),
    ],
)
def test_a_cell_is_taken_for_what_it_is(write, content, expected):
    assert entries(write(content)) == (expected, [])


def test_a_list_of_frequencies_is_refused(write):
    with pytest.raises(HMMTagError, match=r"line 1: .* is no entry"):
        entries(write("geese\t12\nmice\t7\n"))


def test_columns_in_another_order_need_a_header(write):
    with pytest.raises(HMMTagError, match="first column holds POS values"):
        read_lemma_rows(write("NOUN\tgoose\tgeese\nVERB\tdoze\tdozing\n"), None)
