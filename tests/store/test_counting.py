import random

import pytest
from spacy.tokens import Doc
from spacy.training import Example

from spacy_hmmtag import CountingWarning, HMMTagError
from spacy_hmmtag.store.counts import counting
from tests.toy import CORPUS, blank, counts, examples, gold, model, tags, trained


def pairs(tagger):
    c = counts(tagger)
    rows = zip(c.pairs.columns.T.tolist(), c.pairs.counts.tolist(), strict=True)
    return {(c.words[a], *c.labels[u], c.words[b], *c.labels[t]): n for (a, u, b, t), n in rows}


def learn(*docs, **config):
    nlp, tagger = blank(**config)
    golds = [Doc(nlp.vocab, **doc) for doc in docs]
    nlp.update([Example(Doc(nlp.vocab, words=[t.text for t in doc]), doc) for doc in golds])
    return tagger


def test_pairs_and_ngrams_are_padded_with_boundaries():
    _, tagger = trained(["a/X b/Y", "a/X"])
    assert pairs(tagger) == {
        ("", "a", "X"): 2,
        ("a", "X", ""): 1,
        ("a", "X", "b", "Y"): 1,
        ("b", "Y", ""): 1,
    }
    ngrams = counts(tagger).ngrams
    assert ngrams.columns.T.tolist() == [[0, 0, 0, 1], [0, 0, 1, 0], [0, 0, 1, 2], [0, 1, 2, 0]]
    assert ngrams.counts.tolist() == [2, 1, 1, 1]


@pytest.mark.parametrize("seed", range(4))
def test_order_and_batching_make_no_difference(seed, monkeypatch):
    monkeypatch.setattr(counting, "MIN_WAITING_ROWS", 10)
    nlp, tagger = blank(attrs=["tag", "pos"])
    shuffled = random.Random(seed).sample(examples(nlp), len(CORPUS))
    for start in range(0, len(shuffled), seed + 1):
        nlp.update(shuffled[start : start + seed + 1])
    assert tagger.to_bytes() == trained(attrs=["tag", "pos"])[1].to_bytes()


def test_a_doc_of_many_sentences_counts_as_its_sentences_do():
    nlp, tagger = blank()
    doc = gold(nlp.vocab, *CORPUS)
    nlp.update([Example(nlp.make_doc(doc.text), doc)])
    assert tagger.to_bytes() == trained()[1].to_bytes()


def test_loading_and_updating_equals_training_on_both():
    nlp, tagger = blank()
    tagger.from_bytes(trained(CORPUS[:5])[1].to_bytes())
    assert tags(nlp("Anna")) != "NNP"
    nlp.update(examples(nlp, CORPUS[5:]))
    assert tagger.to_bytes() == trained()[1].to_bytes()
    assert tags(nlp("Anna")) == "NNP"


@pytest.mark.filterwarnings("ignore::spacy_hmmtag.CountingWarning")
def test_merging_with_a_weight_equals_repeating_the_corpus():
    _, tagger = trained(CORPUS[:5])
    tagger.merge(trained(CORPUS[5:])[1], weight=3)
    assert tagger.to_bytes() == trained(CORPUS[:5] + 3 * CORPUS[5:])[1].to_bytes()


def test_a_merge_that_cannot_work_changes_nothing():
    _, deep = trained(model=model("vmm", {"depth": 5}))
    before = deep.to_bytes()
    for other, weight, cause in [
        (trained(attrs=["pos"])[1], 1, "cannot be added"),
        (trained()[1], 1, "histories of 3 tags"),
        (deep, 0.5, "whole number"),
    ]:
        with pytest.raises(HMMTagError, match=cause):
            deep.merge(other, weight)
    assert deep.to_bytes() == before


def test_whitespace_is_skipped_and_hands_on_a_sentence_start():
    spaced = {
        "words": ["a", "\n", "b", " ", "a"],
        "tags": ["X", "_SP", "Y", "", "X"],
        "sent_starts": [True, False, False, True, False],
    }
    assert pairs(learn(spaced)) == pairs(trained(["a/X b/Y", "a/X"])[1])


@pytest.mark.parametrize("missing", ["", "_", "!X", "_SP"])
def test_an_unlabelled_token_teaches_no_tag_and_joins_no_others(missing):
    tagger = learn({"words": ["a", "b", "c"], "tags": ["X", missing, "Y"]}, {"words": ["d"]})
    assert tagger.labels == ("X", "Y")
    assert (counts(tagger).n_tokens, counts(tagger).n_sentences) == (2, 1)
    assert not tagger.knows("b")
    assert ("X", "Y") not in tagger.states()


def test_a_lone_exclamation_mark_is_a_tag():
    assert learn({"words": ["a", "!"], "tags": ["X", "!"]}).labels == ("!", "X")


def test_the_gold_tokens_are_counted_where_the_tokenizer_differs():
    nlp, tagger = blank()
    doc = Doc(nlp.vocab, words=["well-known", "cannot"], tags=["JJ", "MD"])
    example = Example(nlp.make_doc(doc.text), doc)
    assert len(example.predicted) == 5
    nlp.update([example])
    assert pairs(tagger) == pairs(trained(["well-known/JJ cannot/MD"])[1])


def test_tags_without_pos_are_completed_from_the_examples_that_have_both():
    nlp, tagger = trained(attrs=["tag", "pos"])
    doc = Doc(nlp.vocab, words=["We", "zorp", "blick"], tags=["PRP", "VBP", "NEW"])
    nlp.update([Example(nlp.make_doc(doc.text), doc)])
    assert [(t.tag_, t.pos_) for t in nlp("We zorp blick")] == [
        ("PRP", "PRON"),
        ("VBP", "VERB"),
        ("NEW", ""),
    ]
    assert tagger.knows("zorp")


def test_a_sentence_a_token_warns():
    with pytest.warns(CountingWarning, match="spacy-hmmtag convert"):
        learn({"words": ["a"] * 30, "tags": ["X"] * 30, "sent_starts": [True] * 30})
