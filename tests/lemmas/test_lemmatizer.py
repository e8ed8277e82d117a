import pickle
import random
from dataclasses import replace

import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_hmmtag import CountingWarning, HMMLemmatizer, HMMTagError, ModelFileError
from spacy_hmmtag.lemmas.form_finder import FormFinder
from spacy_hmmtag.text import word_table
from spacy_hmmtag.text.batching import batch_of
from tests.toy import CORPUS, ROOT, examples, trained

WORDS = """
    saw/VBD/see saw/NN/saw ponies/NNS/pony lilies/NNS/lily cats/NNS/cat dogs/NNS/dog pens/NNS/pen
    baked/VBD/bake hired/VBD/hire walked/VBD/walk asked/VBD/ask jumped/VBD/jump hike/VB/hike
    Cats/NNS/cat Paris/NNP/Paris s/NNS/s
"""


def pipeline(lines=CORPUS, **config):
    nlp = spacy.blank("en")
    nlp.add_pipe("hmm_tagger")
    lemmatizer = nlp.add_pipe("hmm_lemmatizer", config=config)
    nlp.initialize(lambda: examples(nlp, lines))
    return nlp, lemmatizer


def lemmas(doc):
    return " ".join(token.lemma_ for token in doc)


@pytest.fixture
def alone():
    """A lemmatizer after no tagger, and a function from `word/TAG` to a lemma."""
    nlp = spacy.blank("en")
    lemmatizer = nlp.add_pipe("hmm_lemmatizer")
    words, tags, given = zip(*(item.split("/") for item in WORDS.split()), strict=True)
    doc = Doc(nlp.vocab, list(words), tags=list(tags), lemmas=list(given))
    nlp.initialize(lambda: [Example(doc, doc)])

    def lemma(item):
        word, _, tag = item.rpartition("/")
        return lemmas(nlp(Doc(nlp.vocab, [word], tags=[tag])))

    return lemmatizer, lemma


@pytest.mark.parametrize(
    ("item", "expected"),
    {
        "saw/VBD": "see",
        "saw/NN": "saw",
        "SAW/VBD": "see",
        "berries/NNS": "berry",
        "Goats/NNS": "goat",
        "honked/VBD": "honk",
        "hiked/VBD": "hike",  # as that is a known lemma
        "Tunis/NNP": "Tunis",
        "ies/NNS": "ie",
        "d/VBD": "d",
        "1990s/NNS": "1990",
        "1,000/NNS": "1,000",
        "https://example.org/Cats/NNS": "https://example.org/Cats",
        "Me@example.pens/NNS": "Me@example.pens",
        "→/NNS": "→",
        "\n/_SP": "\n",
        "pens/NEW": "pen",
    }.items(),
)
def test_counted_lemmas_and_rules(alone, item, expected):
    assert alone[1](item) == expected


def test_exceptions_come_first_and_are_saved(alone):
    lemmatizer, lemma = alone
    assert lemma("geese/NNS") == "geese"
    lemmatizer.set_exceptions({"geese": "goose", "saw": {"NN": "tool"}})
    lemmatizer.from_bytes(lemmatizer.to_bytes())
    assert list(map(lemma, ["geese/NNS", "saw/NN", "saw/VBD"])) == ["goose", "tool", "see"]
    with pytest.raises(HMMTagError, match="not usable"):
        lemmatizer.set_exceptions({"geese": ""})


@pytest.mark.parametrize("model", ["spacy_hmmtag", ROOT / "tests" / "saved" / "v4-download"])
def test_the_records_in_the_tables_change_no_answer(model):
    nlp = spacy.load(model)
    lemmatizer = nlp.get_pipe("hmm_lemmatizer")
    own, attrs = lemmatizer.estimated, lemmatizer.attrs
    tables = replace(own.tables, records=None)
    records = own.tables.records or FormFinder(tables, None, attrs).records()  # if it is small
    assert len(records.rows) > 20
    bare = FormFinder(tables, own.dictionary, attrs)
    ready = FormFinder(replace(tables, records=records), own.dictionary, attrs)
    words = ready.tables.lemmas.words.strings[1:]
    batch = batch_of([random.Random(0).choices([*words, "’s", "café"], k=20_000)])
    nlp.get_pipe("hmm_tagger").annotate_batch(batch)
    for ours, theirs in zip(ready.find(batch).values(), bare.find(batch).values(), strict=True):
        assert list(ours) == list(theirs)


def test_it_says_when_no_tagger_has_run_or_it_has_not_learnt(alone):
    nlp = spacy.blank("en")
    with pytest.warns(UserWarning, match="No tagger has run"):
        assert lemmas(alone[0](Doc(alone[0].vocab, ["cats"]))) == "cat"
    nlp.add_pipe("hmm_lemmatizer")
    with pytest.raises(HMMTagError, match="Train or load it"):
        nlp("cats")


@pytest.mark.parametrize(("overwrite", "expected"), [(False, "MINE walk"), (True, "cat walk")])
def test_overwrite(overwrite, expected):
    nlp, _ = pipeline(overwrite=overwrite)
    doc = nlp.make_doc("Cats walked")
    doc[0].lemma_ = "MINE"
    assert lemmas(nlp(doc)) == expected


def test_predict_changes_nothing_until_set_annotations():
    nlp, lemmatizer = pipeline()
    docs = list(nlp.pipe(["Cats walked", "", "Dogs"], disable=["hmm_lemmatizer"]))
    predictions = lemmatizer.predict(docs)
    assert not docs[0].has_annotation("LEMMA")
    lemmatizer.set_annotations(docs, predictions)
    assert list(map(lemmas, docs)) == ["cat walk", "", "dog"]


def test_updating_and_merging_equal_training_on_both():
    (nlp, updated), (_, merged) = pipeline(CORPUS[:5]), pipeline(CORPUS[:5])
    nlp.update(examples(nlp, CORPUS[5:]))
    merged.merge(pipeline(CORPUS[5:])[1])
    assert updated.to_bytes() == merged.to_bytes() == pipeline()[1].to_bytes()
    with pytest.raises(HMMTagError, match="Give an HMMLemmatizer"):
        merged.merge(trained()[1])


def test_it_survives_disk_bytes_pickle_and_processes(tmp_path):
    nlp, lemmatizer = pipeline()
    nlp.to_disk(tmp_path)
    rebuilt = spacy.util.load_model_from_config(nlp.config).from_bytes(nlp.to_bytes())
    for copy in spacy.load(tmp_path), rebuilt, pickle.loads(pickle.dumps(nlp)):
        assert lemmas(copy("Tom walked miles")) == "Tom walk mile"
    assert set(map(lemmas, nlp.pipe(["Cats walked"] * 4, n_process=2))) == {"cat walk"}
    with pytest.raises(ModelFileError, match="truncated"):
        HMMLemmatizer(nlp.vocab).from_bytes(lemmatizer.to_bytes()[:-1])
    with pytest.raises(HMMTagError, match="learnt"):
        HMMLemmatizer(nlp.vocab).from_bytes(trained()[1].to_bytes())


def test_it_is_scored():
    nlp, _ = pipeline()
    assert nlp.evaluate(examples(nlp))["lemma_acc"] == 1


def test_lemmas_outlive_a_memory_zone_and_a_full_cache(monkeypatch):
    monkeypatch.setattr(word_table, "MAX_BYTES", 2000)
    nlp, _ = pipeline()
    for text in "Tom jumped", "Tom jumped", "Anna jumped", "Tom jumped":
        with nlp.memory_zone():
            assert lemmas(nlp(text)) == text.removesuffix("ed")


def test_sentences_without_features_do_not_teach_that_words_have_none():
    nlp = spacy.load("spacy_hmmtag")
    bare = Doc(
        nlp.vocab,
        ["Ferries", "sail"],
        tags=["NNS", "VBP"],
        pos=["NOUN", "VERB"],
        morphs=["_"] * 2,
        lemmas=["ferry", "sail"],
    )
    nlp.get_pipe("hmm_lemmatizer").update(
        [Example(doc, doc) for doc in [bare.copy() for _ in range(50)]]
    )
    assert str(nlp("Ferries sail")[0].morph) == "Number=Plur"


def test_examples_without_lemmas_leave_a_trained_one_alone_and_fail_a_new_one():
    nlp, lemmatizer = pipeline()
    before, doc = lemmatizer.to_bytes(), Doc(nlp.vocab, ["Cats", "run"], tags=["NNS", "VBP"])
    with pytest.warns(CountingWarning, match="keeps what it has learnt"):
        nlp.initialize(lambda: [Example(doc, doc)])
    assert lemmatizer.to_bytes() == before
    with pytest.raises(HMMTagError, match="leave out hmm_lemmatizer"):
        HMMLemmatizer(nlp.vocab).initialize(lambda: [Example(doc, doc)])


def test_the_bundled_pipeline_takes_in_one_that_was_saved_without_a_lemmatizer(tmp_path):
    old, _ = trained(attrs=["tag", "pos"])
    old.add_pipe("hmm_sentencizer", name="sentencizer", first=True)
    old.to_disk(tmp_path)
    nlp = spacy.load("spacy_hmmtag").from_disk(tmp_path)
    assert not nlp.get_pipe("hmm_tagger").knows("because")
    assert lemmas(nlp("The can rusts")) == "the can rust"
