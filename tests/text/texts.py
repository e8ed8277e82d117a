"""Awkward texts, and pipelines to split them with."""

import spacy
from hypothesis import settings
from hypothesis import strategies as st

thorough = settings(derandomize=True, deadline=None, max_examples=150, database=None)

WORDS = """
    a I o D s re e No no etc et al Mr U.S. The he don't can't 'em 's n't km US$ New York
    1 3 8 1990 555-0142 a.m. www.example.org/a?b=c me@example.org #tag @me :) :-) ): <3
"""
PIECES = [
    *WORDS.split(),
    *".,;:!?'\"()[]<>-_*=/#@$%+&",
    *["...", "--", ". ", "? ", ", ", '" ', " ", " ", " ", " ", "  ", "\n", "\n\n", "\t", "\xa0"],
    *["\u2003", "\x1c", "\u0301", "\u200b", "\u200d", "\xad", *"…—–‑’“”ﬁ！￣é。🙂🏽"],
]
texts = st.lists(st.sampled_from(PIECES), max_size=25).map("".join)
ascii_texts = texts.map(lambda text: text.encode("ascii", "ignore").decode())
marks = st.text(",.;:?!()[]\"'“”’", max_size=3)
inner = "cat Sgt no Mr em it it's Bob's New 8 3 49 1990 $2,000 $7 2.5 10.0.0.1 1,2.3"
framed = st.tuples(marks, st.sampled_from(inner.split()), marks)
framed = st.lists(framed.map("".join), max_size=4).map(" ".join)
# Chunks so long that only their ends are searched.
runs = st.tuples(st.sampled_from([p for p in PIECES if p.isascii()]), st.integers(1, 60))
long_texts = st.lists(runs.map(lambda run: run[0].strip() * run[1]), max_size=6).map("".join)


def blank(version, lang="en"):
    """A pipeline with that version of our tokenizer, or with None spaCy's own."""
    name = f"spacy_hmmtag.Tokenizer.{version}" if version else "spacy.Tokenizer.v1"
    return spacy.blank(lang, config={"nlp": {"tokenizer": {"@tokenizers": name}}})


def with_sentences(version, rules, lang="en"):
    nlp = blank(version, lang)
    nlp.add_pipe("hmm_sentencizer", config={"rules": rules})
    return nlp


def words(doc):
    return " ".join(token.text for token in doc)


def fields(doc):
    return [(token.text, token.whitespace_, token.norm_) for token in doc]
