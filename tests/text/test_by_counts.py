"""A pipeline that has learnt its tokens, multiword tokens and sentence ends from a treebank."""

import json
import pickle
import random

import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin
from spacy.training import Example

from spacy_hmmtag import CountingWarning, HMMTagError, annotate_texts
from spacy_hmmtag.corpora import read_corpus, read_docs
from tests.toy import ROOT, cli, python, write_conllu
from tests.treebank import SENTENCES, write_treebank

TEXT = "Elle parle du jardin aux amis. Il joue à 30 000 voisins, dislui!"
FILES = "tokenizer", "hmm_sentencizer/model", "hmm_tagger/model", "hmm_lemmatizer/model"
COUNTING = {"nlp": {"tokenizer": {"@tokenizers": "spacy_hmmtag.CountingTokenizer.v1"}}}


def train(output, *arguments, lang="fr", attrs="all"):
    result = cli("train", *arguments, "-o", output, "--lang", lang, "--attrs", attrs)
    assert result.exit_code == 0, result.stderr
    return result.stderr


def files(folder):
    return [(folder / name).read_bytes() for name in FILES]


def words(doc):
    return [f"{word.text}/{word.pos}/{word.lemma}" for token in doc for word in token._.ud_words]


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    return write_treebank(tmp_path_factory.mktemp("treebank") / "train.conllu")


@pytest.fixture(scope="module")
def folder(corpus):
    said = train(corpus.parent / "model", corpus)
    assert "Learnt tokens, 36 multiword tokens, sentence ends, POS (UPOS), features, lemmas" in said
    return corpus.parent / "model"


@pytest.fixture(scope="module")
def nlp(folder):
    return spacy.load(folder)


def test_a_fused_token_has_its_first_words_labels_and_lists_all(nlp):
    doc = nlp(TEXT)
    assert "|".join(token.text for token in doc) == (
        "Elle|parle|du|jardin|aux|amis|.|Il|joue|à|30 000|voisins|,|dis|lui|!"
    )
    assert [len(sentence) for sentence in doc.sents] == [7, 9]
    assert (doc[2].pos_, doc[2].lemma_) == ("ADP", "de")
    assert words(doc[2:5]) == [
        *("de/ADP/de", "le/DET/le", "jardin/NOUN/jardin", "à/ADP/à", "les/DET/le")
    ]
    assert doc[4]._.ud_words[1].morph == "Number=Plur"


def test_the_words_survive_every_way_of_copying_a_doc(nlp):
    doc = nlp(TEXT)
    docbin = DocBin().from_bytes(DocBin(store_user_data=True, docs=[doc]).to_bytes())
    copies = [
        *docbin.get_docs(spacy.blank("xx").vocab),
        *nlp.pipe([TEXT], n_process=2),
        pickle.loads(pickle.dumps(nlp))(TEXT),
        pickle.loads(pickle.dumps(doc)),
        Doc.from_docs([sentence.as_doc(copy_user_data=True) for sentence in doc.sents]),
    ]
    assert [words(copy) for copy in copies] == [words(doc)] * 5


def test_answers_about_a_doc_are_by_token(nlp):
    doc, tagger = nlp(TEXT), nlp.get_pipe("hmm_tagger")
    pos = [token.pos_ for token in doc]
    assert [tagger.labels[i] for i in tagger.probabilities(doc).argmax(axis=1)] == pos
    assert tagger.n_best(doc, 2)[0].tags == pos
    assert tagger.explain(doc, 5).candidates[0].tag.startswith("NOUN")


def test_docs_and_lists_give_the_same_sentences(folder, nlp):
    with_docs = spacy.load(folder)
    with_docs.add_pipe("attribute_ruler")
    (direct,), (by_docs,) = (annotate_texts([TEXT], each) for each in (nlp, with_docs))
    assert direct == by_docs
    assert [s.multiwords for s in direct] == [s.multiwords for s in by_docs]
    assert direct[0].multiwords == [(2, 4, "du"), (5, 7, "aux")]
    assert "".join(sentence.text for sentence in direct) == TEXT


@pytest.mark.parametrize("format", ["conllu", "jsonl"])
def test_the_output_reads_back_with_its_multiword_tokens(folder, tmp_path, format):
    output = cli("tag", "-m", folder, "--format", format, "--confidence", input=TEXT).stdout
    (tmp_path / "out").write_text(output, "utf-8")
    first, second = read_corpus(tmp_path / "out", attrs=["pos"])
    assert first.multiwords == [(2, 4, "du"), (5, 7, "aux")]
    assert second.multiwords == [(6, 8, "dislui")]


def test_conllu_has_range_lines_ids_and_true_spacing(folder):
    output = cli("tag", "-m", folder, "--format", "conllu", input=f"{TEXT}\nIl joue.\n").stdout
    lines = output.splitlines()
    assert [line for line in lines if "sent_id" in line] == [f"# sent_id = {n}" for n in (1, 2, 3)]
    assert "# text = Elle parle du jardin aux amis." in lines
    assert "7-8\tdislui" + "\t_" * 7 + "\tSpaceAfter=No" in lines
    assert [line.split("\t")[1] for line in lines if "SpaceAfter" in line] == [
        *("amis", "voisins", "dislui", "joue")
    ]


def test_n_best_sequences_are_by_word(folder):
    output = cli("tag", "-m", folder, "--n-best", 2, "--confidence", input=TEXT).stdout
    for sentence in map(json.loads, output.splitlines()):
        assert sentence["n_best"][0]["pos"] == sentence["pos"]
        assert len(sentence["confidence"]) == len(sentence["words"])


@settings(deadline=None, max_examples=150)
@given(st.lists(st.sampled_from([*"a1 \n\t\xa0.'@é中\u0301\u200d", "du", "dislui", "http://"])))
def test_a_doc_has_the_text_that_was_given(nlp, parts):
    assert nlp("".join(parts)).text == "".join(parts)


def test_addresses_stay_whole_though_the_corpus_had_none(nlp):
    doc = nlp("Il parle de https://a.org/b_(c)?d=1, à jo.ann@mail.fr.")
    assert (doc[3].text, doc[6].text) == ("https://a.org/b_(c)?d=1", "jo.ann@mail.fr")


def test_a_special_case_is_applied_and_saved(folder, tmp_path):
    nlp = spacy.load(folder)
    nlp.tokenizer.add_special_case("t'es", [{"ORTH": "t", "NORM": "tu"}, {"ORTH": "'es"}])
    nlp.to_disk(tmp_path)
    for each in nlp, spacy.load(tmp_path):
        assert [token.norm_ for token in each("Il, t'es!")] == ["il", ",", "tu", "'es", "!"]
    with pytest.raises(ValueError, match="E997"):
        nlp.tokenizer.add_special_case("ab", [{"ORTH": "a"}])


def test_shuffling_sharding_and_merging_give_the_same_files(folder, tmp_path):
    shuffled = random.Random(0).sample(SENTENCES, len(SENTENCES))
    halves = [write_treebank(tmp_path / f"{i}.conllu", shuffled[i::2]) for i in (0, 1)]
    train(tmp_path / "sharded", *halves, "--processes", 2)
    for i, half in enumerate(halves):
        train(tmp_path / f"half{i}", half)
    assert not cli(
        "merge", tmp_path / "half0", tmp_path / "half1", "-o", tmp_path / "merged"
    ).exit_code
    assert not cli(
        "train", halves[1], "--base", tmp_path / "half0", "-o", tmp_path / "added"
    ).exit_code
    for name in "sharded", "merged", "added":
        assert files(tmp_path / name) == files(folder), name


def test_spacy_train_learns_the_same(corpus, folder, tmp_path):
    paths = "--paths.train", corpus, "--paths.dev", corpus, "--nlp.lang", "fr"
    python("-m", "spacy", "train", ROOT / "configs" / "treebank.cfg", *paths, "-o", tmp_path)
    trained = spacy.load(tmp_path / "model-best")
    assert files(tmp_path / "model-best")[:2] == files(folder)[:2]
    assert words(trained(TEXT)) == words(spacy.load(folder)(TEXT))
    models = [nlp.get_pipe("hmm_tagger").core.model for nlp in (trained, spacy.load(folder))]
    assert models[0] == models[1]
    assert trained.meta["performance"]["sents_f"] == trained.meta["performance"]["pos_acc"] == 1


@pytest.mark.parametrize("lang", ["fr", "ko", "vi", "zh"])
def test_so_does_add_pipe_even_where_spacys_tokenizer_needs_a_package(corpus, folder, lang):
    nlp = spacy.blank(lang, config=COUNTING)
    sentencizer = nlp.add_pipe("hmm_sentencizer", config={"rules": "counted"})
    nlp.add_pipe("hmm_tagger", config={"attrs": ["pos", "morph"]})
    examples = [Example(doc, doc) for doc in read_docs(corpus, nlp.vocab)]
    nlp.initialize(lambda: examples)
    nlp.update(examples)
    learnt = nlp.tokenizer, sentencizer, nlp.get_pipe("hmm_tagger")
    assert [each.to_bytes() for each in learnt] == files(folder)[:3]


def test_an_untrained_sentencizer_says_so():
    nlp = spacy.blank("en", config=COUNTING)
    nlp.add_pipe("hmm_sentencizer", config={"rules": "counted"})
    nlp.initialize()
    assert [token.text for token in nlp.make_doc("Don't go.")] == ["Do", "n't", "go", "."]
    with pytest.raises(HMMTagError, match="has not seen any sentence"):
        nlp("Go.")


def test_sentences_are_found_without_punctuation(tmp_path):
    bare = [
        s.replace("Il ", "lui ").replace("Elle ", "lui ")[:-2] for s in SENTENCES if "," not in s
    ]
    train(tmp_path / "model", write_treebank(tmp_path / "bare.conllu", bare))
    doc = spacy.load(tmp_path / "model")("lui joue de l'école lui parle du film aux voisins")
    assert [sentence[1].text for sentence in doc.sents] == ["joue", "parle"]


def test_a_language_that_spacy_lacks_works(corpus, tmp_path):
    assert "spaCy has no language got" in train(tmp_path, corpus, lang="got")
    assert words(spacy.load(tmp_path)("Il parle du film."))[3] == "le/DET/le"


def test_a_corpus_without_spacing_gets_a_notice_and_rules(tmp_path):
    corpus = write_conllu(tmp_path / "spaced.conllu")
    assert "goes by rules" in train(tmp_path / "model", corpus, lang="en")
    assert [t.tag_ for t in spacy.load(tmp_path / "model")("The can rusts.")] == [
        "DT",
        "NN",
        "VBZ",
        ".",
    ]
    nlp = spacy.blank("en", config=COUNTING)
    with pytest.warns(CountingWarning, match="goes by rules"):
        nlp.initialize(lambda: [Example(doc, doc) for doc in read_docs(corpus, nlp.vocab)])


def test_with_rules_a_multiword_token_is_tagged_as_its_first_word(corpus, tmp_path, backend):
    assert "disagrees with the corpus" in train(tmp_path, corpus, lang="xx", attrs="pos")
    doc = spacy.load(tmp_path)("Il parle du film aux voisins")
    assert [token.pos_ for token in doc] == ["PRON", "VERB", "ADP", "NOUN", "ADP", "NOUN"]


def test_a_corpus_that_is_not_english_is_noticed(corpus, tmp_path):
    def said(path):
        return cli("train", path, "-o", tmp_path / "model", "--attrs", "pos").stderr

    assert "words do not seem" in said(write_treebank(tmp_path / "a.conllu", SENTENCES * 2))
    assert "name says fr" in said(write_treebank(tmp_path / "fr_toy-ud-train.conllu"))
    assert "English" not in said(write_conllu(tmp_path / "en_toy-ud-train.conllu"))


def test_the_advice_on_attrs_keeps_the_rest(corpus, tmp_path):
    result = cli("train", corpus, "-o", tmp_path, "--attrs", "tag,pos,lemma")
    assert "use --attrs pos,lemma." in result.stderr


def test_a_blank_is_the_usual_tag_where_few_words_have_one(tmp_path):
    corpus = write_treebank(tmp_path / "some.conllu")
    corpus.write_text(corpus.read_text("utf-8").replace("PUNCT\t_", "PUNCT\tStop"), "utf-8")
    train(tmp_path / "model", corpus)
    nlp = spacy.load(tmp_path / "model")
    assert [token.tag_ for token in nlp("Il rêve.")] == ["_", "_", "Stop"]
    assert nlp.get_pipe("hmm_tagger").labels_of("tag") == ("Stop", "_")


def test_evaluate_scores_raw_text_and_every_attribute(corpus, folder, tmp_path):
    report = json.loads(cli("evaluate", folder, corpus, "--raw", "--json").stdout)
    assert report["accuracies"] == {"pos": 1, "morph": 1, "lemma": 1}
    assert {score["f"] for score in report["raw"].values()} == {1}
    train(tmp_path, corpus, lang="xx", attrs="pos")
    report = json.loads(cli("evaluate", tmp_path, corpus, "--raw", "--json").stdout)
    assert report["accuracy"] == 1 > 0.9 > report["raw"]["words"]["f"]
    assert "From raw text" in cli("evaluate", folder, corpus, "--raw").stdout
