"""Without Docs, texts have the tokens and sentences that their Docs have."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import pairwise

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from spacy.pipeline import Sentencizer
from spacy.tokenizer import Tokenizer

from spacy_hmmtag.pipeline.text_splitter import TextSplitter
from spacy_hmmtag.text import token_cache
from tests.text.texts import framed, texts, thorough, with_sentences


def build(tokenizer, rules, lang="en"):
    nlp = with_sentences(tokenizer, rules, lang)
    nlp.tokenizer.add_special_case("New York", [{"ORTH": "New York"}])
    return nlp, TextSplitter(nlp.tokenizer, nlp.get_pipe("hmm_sentencizer"))


shared = cache(build)


def of_doc(doc):
    return [(token.text, bool(token.whitespace_), token.is_sent_start) for token in doc]


def of_texts(split):
    tokens = list(zip(split.words, split.spaces.tolist(), split.starts.tolist(), strict=True))
    return [tokens[start:stop] for start, stop in pairwise(split.bounds)]


@pytest.mark.parametrize(
    "setup", [("v2", "v2"), ("v1", "v1"), (None, "v1"), (None, "v2"), (None, "v1", "fr")], ids=str
)
@thorough
@given(batch=st.lists(texts | framed, max_size=4))
@example(batch=["", "It is New York's. [", "1] The", "", "1", ". So:) ) No.\n3", '"', "A", ""])
def test_a_batch_splits_as_each_of_its_docs_does(setup, batch):
    nlp, split = shared(*setup)
    expected = [of_doc(nlp(text)) for text in batch]
    assert of_texts(split(batch)) == expected
    assert [of_doc(doc) for doc in nlp.pipe(batch)] == expected


def test_threads_may_share_a_cache_that_keeps_filling(monkeypatch):
    monkeypatch.setattr(token_cache, "MAX_SIZE", 5000)
    nlp, split = build("v2", "v2")
    batch = [f"We met w{n}. It can't be x{n}y." for n in range(400)]
    expected = [of_doc(nlp(text)) for text in batch]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda text: of_texts(split([text]))[0], batch)) == expected
        assert list(pool.map(lambda text: of_doc(nlp(text)), batch)) == expected
    assert len(split._cached[0].words) < 100


def test_it_suits_only_components_whose_rules_it_knows():
    class Other(Tokenizer):
        pass

    nlp, _ = shared("v2", "v2")
    sentencizer = nlp.get_pipe("hmm_sentencizer")
    assert TextSplitter.suits(nlp.tokenizer, sentencizer)
    assert TextSplitter.suits(Tokenizer(nlp.vocab), sentencizer)
    assert not TextSplitter.suits(Other(nlp.vocab), sentencizer)
    assert not TextSplitter.suits(nlp.tokenizer, Sentencizer())
