"""The contract of spaCy's own tagger."""

import pickle
from importlib.metadata import entry_points
from itertools import count

import pytest
import spacy
from spacy.matcher import Matcher
from spacy.tokens import Doc
from spacy.training import Example

from spacy_hmmtag import CountingWarning, HMMTagError
from tests.toy import CORPUS, blank, examples, gold, python, split, tags, trained

TEXT, TAGS = "The can can rust.", "DT NN MD VB ."


def test_it_fits_its_corpus_alone_and_in_batches(backend):
    nlp, _ = trained()
    texts, expected = zip(*((" ".join(w), " ".join(t)) for w, t in map(split, CORPUS)), strict=True)
    assert tuple(tags(nlp(text)) for text in texts) == expected
    for size in (1, 5, 1000):
        assert tuple(map(tags, nlp.pipe(texts, batch_size=size))) == expected


@pytest.mark.parametrize(
    ("n_tokens", "batch_size", "n_read"),
    [(10, None, 3000), (10_000, None, 3), (0, None, 30_000), (10, 1, 1), (10, 2000, 2000)],
)
def test_it_reads_ahead_by_tokens_or_by_a_chosen_batch_size(n_tokens, batch_size, n_read):
    nlp, _ = trained()
    counter = count()
    endless = (Doc(nlp.vocab, words=["can"] * n_tokens) for _ in counter)
    next(nlp.pipe(endless, batch_size=batch_size))
    assert next(counter) == n_read


@pytest.mark.parametrize("attrs", [["tag"], ["pos"], ["tag", "pos"], ["pos", "tag"]])
def test_it_sets_and_scores_exactly_its_attrs(attrs):
    nlp, tagger = trained(attrs=attrs)
    token = nlp(TEXT)[1]
    assert (token.tag_, token.pos_) == ("NN" * ("tag" in attrs), "NOUN" * ("pos" in attrs))
    assert {"tag": "NN", "pos": "NOUN"}[attrs[0]] in tagger.labels
    scores = nlp.evaluate(examples(nlp))
    assert {
        attr: scores[f"{attr}_acc"] for attr in ("tag", "pos") if f"{attr}_acc" in scores
    } == dict.fromkeys(attrs, 1)


def test_unknown_words_and_sentences_are_scored():
    nlp, _ = trained()
    doc = gold(
        nlp.vocab, "The/DT zog/NN rusts/VBZ ./.", "The/DT blick/XX can/MD run/VB ./.", CORPUS[0]
    )
    scores = nlp.evaluate([Example(nlp.make_doc(doc.text), doc)])
    assert (scores["tag_acc"], scores["oov_acc"], scores["sentence_acc"]) == pytest.approx(
        (13 / 14, 1 / 2, 2 / 3)
    )
    doc = gold(nlp.vocab, "The/DT dog-fish/NN ./.", "Cats/NNS like/VBP fish/NN ./.")
    scores = nlp.evaluate([Example(nlp.make_doc(doc.text), doc)])
    assert (scores["oov_acc"], scores["sentence_acc"]) == (0, 1 / 2)


@pytest.mark.parametrize("scorer", [None, {"@scorers": "spacy.tagger_scorer.v1"}])
def test_the_scorer_can_be_replaced(scorer):
    nlp, _ = trained(scorer=scorer)
    assert set(nlp.evaluate(examples(nlp))) & {"tag_acc", "oov_acc"} == (
        {"tag_acc"} if scorer else set()
    )


@pytest.mark.parametrize(
    "line", ["The/XX can/ \n/_SP rusts/VBZ", "A/DT dog-fish/NN swims/XX", "a/"]
)
def test_accuracy_is_what_spacys_scorer_gives(line):
    found = []
    for scorer in ("spacy_hmmtag.scorer.v1", "spacy.tagger_scorer.v1"):
        nlp, _ = trained(scorer={"@scorers": scorer})
        doc = gold(nlp.vocab, line)
        predicted = Doc(
            nlp.vocab, words=" ".join(t.text for t in doc).replace("-", " - ").split(" ")
        )
        found.append(nlp.evaluate([Example(predicted, doc)])["tag_acc"])
    assert found[0] == pytest.approx(found[1])


def test_an_untrained_tagger_initialises_and_saves_but_does_not_tag():
    nlp, tagger = blank()
    nlp.initialize()
    tagger.from_bytes(tagger.to_bytes())
    with pytest.raises(HMMTagError, match=r'Train or load it.*source=spacy.load\("spacy_hmmtag'):
        nlp("a")


def test_examples_without_tags_fail_at_once():
    nlp, _ = blank()
    with pytest.raises(HMMTagError, match="No example has tag"):
        nlp.initialize(lambda: [Example.from_dict(nlp.make_doc("No tags here"), {})])


@pytest.mark.parametrize("attrs", [["tag"], ["pos", "morph"]])
def test_it_declares_the_attrs_that_it_sets(attrs):
    nlp, _ = blank(attrs=attrs)
    nlp.add_pipe("hmm_tagger", name="other", config={"attrs": ["pos"]})
    assert nlp.get_pipe_meta("hmm_tagger").assigns == [f"token.{attr}" for attr in attrs]


def test_a_tagged_doc_keeps_its_confidences_in_a_batch():
    nlp, _ = trained(confidence=True)
    doc = nlp(TEXT)
    before = [token._.tag_confidence for token in doc]
    again, new = nlp.pipe([doc, TEXT])
    assert [t._.tag_confidence for t in again] == [t._.tag_confidence for t in new] == before
    assert min(before) < 1


def test_an_attribute_that_no_example_has_warns():
    with pytest.warns(CountingWarning, match="No example has morph"):
        trained(attrs=["tag", "morph"])


@pytest.mark.parametrize(
    "config", [{"attrs": []}, {"attrs": ["lemma"]}, {"attrs": ["tag", "tag"]}, {"decode": "beam"}]
)
def test_a_bad_setting_is_named(config):
    with pytest.raises(HMMTagError, match=next(iter(config))):
        blank(**config)


def test_declared_labels_are_listed_and_saved_but_never_predicted():
    nlp, tagger = blank()
    assert (tagger.add_label("A"), tagger.add_label("A")) == (1, 0)
    tagger.initialize(lambda: examples(nlp, ["x/C"]), labels=["B"])
    assert blank()[1].from_bytes(tagger.to_bytes()).label_data == ("A", "B", "C")
    assert tagger.probabilities(nlp("y")).tolist() == [[0, 0, 1]]
    with pytest.raises(ValueError, match="non-empty string"):
        tagger.add_label(9)


def test_predict_changes_nothing_until_set_annotations():
    nlp, tagger = trained()
    docs = [nlp.make_doc(""), nlp.make_doc(TEXT)]
    predictions = tagger.predict(docs)
    assert not docs[1].has_annotation("TAG")
    tagger.set_annotations(docs, predictions)
    assert tags(docs[1]) == TAGS
    assert tagger.predict([]) == []


def test_update_reports_a_loss_even_when_it_counts_nothing():
    losses = {}
    trained()[1].update([], losses=losses)
    assert losses == {"hmm_tagger": 0}


def test_the_error_handler_gets_a_failing_batch():
    nlp, _ = blank()
    failed = []
    nlp.set_error_handler(lambda name, pipe, docs, error: failed.append((name, len(docs))))
    assert list(nlp.pipe(["a", "b"])) == []
    assert failed == [("hmm_tagger", 2)]


def test_it_survives_disk_bytes_and_pickle(tmp_path):
    nlp, tagger = trained(attrs=["tag", "pos"], overwrite=True)
    tagger.set_lexicon({"rust": ["VB"]})
    nlp.to_disk(tmp_path)
    copies = [spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))]
    copies.append(spacy.util.load_model_from_config(nlp.config).from_bytes(nlp.to_bytes()))
    for copy in copies:
        assert tags(copy(TEXT)) == TAGS
        assert copy.get_pipe("hmm_tagger").to_bytes() == tagger.to_bytes()
        assert copy.get_pipe("hmm_tagger").overwrite


def test_exclude_leaves_out_the_counts_or_the_lexicon():
    _, tagger = trained()
    tagger.set_lexicon({"rust": ["VB"]})
    assert blank()[1].from_bytes(tagger.to_bytes(exclude=["model"])).labels == ()
    assert tagger.to_bytes(exclude="model") == tagger.to_bytes(exclude=["model"])
    copy = blank()[1].from_bytes(tagger.to_bytes(), exclude=["cfg"])
    assert (copy.labels, copy.lexicon) == (tagger.labels, {})


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_two_processes_give_tags_and_confidences(method, tmp_path):
    trained(confidence=True)[0].to_disk(tmp_path / "model")
    (tmp_path / "run.py").write_text(
        "import multiprocessing, spacy\n"
        "if __name__ == '__main__':\n"
        f"    multiprocessing.set_start_method({method!r})\n"
        "    nlp = spacy.load('model')\n"
        f"    for doc in nlp.pipe([{TEXT!r}] * 6, n_process=2, batch_size=2):\n"
        "        print(*[t.tag_ for t in doc], 0.5 < doc[1]._.tag_confidence <= 1)\n"
    )
    assert python("run.py", cwd=tmp_path) == f"{TAGS} True\n" * 6


def test_labels_and_words_first_met_in_a_memory_zone_outlive_it():
    nlp, tagger = blank()
    with nlp.memory_zone():
        nlp.update(examples(nlp))
        assert tags(nlp(TEXT)) == TAGS
    size = len(nlp.vocab.strings)
    with nlp.memory_zone():
        assert tags(nlp("The Zorp can rust."))[-7:] == "MD VB ."
    assert len(nlp.vocab.strings) == size
    assert tags(nlp(TEXT)) == TAGS
    assert tagger.to_bytes() == trained()[1].to_bytes()


def test_docs_of_other_vocabs_are_tagged_in_one_batch():
    docs = [spacy.blank("xx")(text) for text in (TEXT, "Anna likes root number fish.")]
    assert [tags(doc)[:7] for doc in trained()[1].pipe(docs)] == [TAGS[:7], "NNP VBZ"]


@pytest.mark.parametrize(
    ("lang", "verbs", "nouns"),
    [
        ("ru", "читали видели писали", "книгу реку руку"),
        ("zh", "吃了 看了 买了", "桌子 椅子 鞋子"),
        ("hi", "चलता पढ़ता लिखता", "लड़कों घरों बच्चों"),
    ],
)
def test_other_scripts_are_guessed_from_their_suffixes(lang, verbs, nouns):
    (*verbs, new_verb), (*nouns, new_noun) = verbs.split(), nouns.split()
    nlp, _ = trained([f"{v}/V" for v in verbs] + [f"{n}/N" for n in nouns], lang=lang)
    assert [tags(nlp(Doc(nlp.vocab, words=[word]))) for word in (new_verb, new_noun)] == ["V", "N"]


def test_marked_sentences_are_tagged_as_if_alone():
    nlp, _ = trained(["x/A", "y/Y x/B"] * 3)
    marked = [
        Doc(nlp.vocab, words=["y", "x"], sent_starts=[True, start]) for start in (True, False)
    ]
    assert [tags(nlp(doc)) for doc in marked] == ["Y A", "Y B"]


def test_it_feeds_the_rule_lemmatizer_and_the_matcher():
    nlp = spacy.load("spacy_hmmtag")
    nlp.add_pipe("lemmatizer", config={"mode": "rule"}).initialize()
    doc = nlp("She saw the old children and was leaving.")
    assert [doc[i].lemma_ for i in (1, 4, 7)] == ["see", "child", "leave"]
    matcher = Matcher(nlp.vocab)
    matcher.add("phrase", [[{"POS": "ADJ"}, {"TAG": "NNS"}]])
    assert [span.text for span in matcher(doc, as_spans=True)] == ["old children"]


def test_it_replaces_the_tagger_of_an_existing_pipeline(bundled, tmp_path):
    nlp = spacy.blank("en")
    nlp.add_pipe("tagger").add_label("X")
    nlp.initialize()
    nlp.add_pipe("attribute_ruler").add([[{"TAG": "VBD"}]], {"MORPH": "Tense=Past"})
    nlp.add_pipe("hmm_tagger", source=bundled, after="tagger")
    nlp.remove_pipe("tagger")
    nlp.to_disk(tmp_path)
    for pipeline in (nlp, spacy.load(tmp_path)):
        assert str(pipeline("She walked home.")[1].morph) == "Tense=Past"


def test_every_registered_name_has_an_entry_point():
    for kind in ("architectures", "callbacks", "misc", "readers", "scorers", "tokenizers"):
        registered = getattr(spacy.registry, kind).get_all()
        declared = {point.name: point.load() for point in entry_points(group=f"spacy_{kind}")}
        ours = {name for name in registered if name.startswith("spacy_hmmtag.")}
        assert ours
        assert all(declared[name] is registered[name] for name in ours)
