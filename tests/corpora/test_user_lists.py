"""Dictionaries as people save them."""

import pytest

from spacy_hmmtag import HMMTagError
from spacy_hmmtag.corpora.user_lists import read_lemma_rows


@pytest.mark.parametrize(
    "content",
    [
        "geese\tgoose\tNOUN\nmice\tmouse\tNOUN\n",
        "# Exported from our list of birds and beasts\ngeese\tgoose\tNOUN\nmice\tmouse\tNOUN\n",
        "```tsv\ngeese\tgoose\tNOUN\nmice\tmouse\tNOUN\n```\n",
        "pos;lemma;form;note\r\nNOUN;goose;geese;\r\nNOUN;mouse;mice;common\r\n",
    ],
)
def test_the_same_entries_are_read(write, content):
    expected = [("geese", "goose", "NOUN"), ("mice", "mouse", "NOUN")]
    assert read_lemma_rows(write(content), None) == expected


def test_columns_in_another_order_need_a_header(write):
    with pytest.raises(HMMTagError, match="first column holds POS values"):
        read_lemma_rows(write("NOUN\tgoose\tgeese\nVERB\tdoze\tdozing\n"), None)
