"""One dictionary below the tagger and the lemmatizer."""

import pickle
import shutil
import sys
from itertools import product

import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_hmmtag import HMMTagError, ModelFileError
from spacy_hmmtag.corpora import CorpusWarning
from spacy_hmmtag.dictionary.saved import Dictionary
from spacy_hmmtag.dictionary.table import Entry
from spacy_hmmtag.pipeline.word_sources import simplemma_code
from tests.toy import ROOT, cli, model

SAVED = ROOT / "tests" / "saved"
# In this language, only the dictionary shows whether a new word in -o is a noun or a verb.
STEMS = list(map("".join, product("bdfglmnprt", ["al", "en", "ir", "ot", "um"], "bdkt")))
VERBS, NOUNS = STEMS[::2][:40] + STEMS[1::2][40:], STEMS[1::2][:40] + STEMS[::2][40:]
VERB, NOUN = VERBS[-1], NOUNS[-1]  # which the corpus lacks
ENTRIES = [Entry(s + e, s + "are") for s in VERBS for e in ("are", "o", "i", "a", "ano", "ete")]
ENTRIES += [Entry(s + e, s + "o") for s in NOUNS for e in "oi"] + [Entry("vado", "andare")]


def pipeline(verb_lemma=lambda stem: stem + "are", config="treebank"):
    nlp = spacy.blank("xx")
    nlp.add_pipe("hmm_tagger", config={"attrs": ["pos"], "model": model(config)})
    nlp.add_pipe("hmm_lemmatizer", config={"rules": "v3"})
    words = [(stem + "o", "VERB", verb_lemma(stem)) for stem in VERBS[:70]]
    words += [(stem + "o", "NOUN", stem + "o") for stem in NOUNS[:70]]
    docs = [
        Doc(nlp.vocab, ["ecco", word, "."], pos=["ADV", pos, "PUNCT"], lemmas=["ecco", lemma, "."])
        for word, pos, lemma in words
    ]
    nlp.initialize(lambda: [Example(doc, doc) for doc in docs])
    for _, component in nlp.pipeline:
        component.dictionary = Dictionary.of(ENTRIES)
    return nlp


def answers(nlp, words=(VERB + "o", NOUN + "o")):
    return [(token.pos_, token.lemma_) for token in (nlp(f"ecco {word} .")[1] for word in words)]


RIGHT = [("VERB", VERB + "are"), ("NOUN", NOUN + "o")]


@pytest.mark.parametrize("config", ["treebank", "default"])
def test_the_tagger_learns_what_entries_say_of_the_pos(backend, config):
    nlp = pipeline(config=config)
    unseen = [stem + "o" for stem in VERBS[70:] + NOUNS[70:]]
    expected = ["VERB"] * len(VERBS[70:]) + ["NOUN"] * len(NOUNS[70:])
    assert [pos for pos, _ in answers(nlp, unseen)] == expected
    shown = str(nlp.get_pipe("hmm_tagger").explain(nlp(f"ecco {VERB}o ."), 1))
    assert f"the dictionary has {VERB}are: this POS goes from" in shown
    nlp.get_pipe("hmm_tagger").set_dictionary(None)
    assert [pos for pos, _ in answers(nlp, unseen)] != expected


def lemma_as_verb(nlp, word):
    return nlp.get_pipe("hmm_lemmatizer")(Doc(nlp.vocab, [word], pos=["VERB"]))[0].lemma_


def test_a_listed_lemma_beats_an_invented_one_unless_the_corpus_has_other_conventions():
    assert lemma_as_verb(pipeline(), "vado") == "andare"
    assert lemma_as_verb(pipeline(lambda stem: stem + "o"), VERB + "o") == VERB + "o"


def test_it_is_saved_once_and_each_component_can_go_alone(tmp_path, monkeypatch):
    pipeline().to_disk(folder := tmp_path / "model")
    (file,) = (folder / "dictionaries").iterdir()
    holders = [p for p in folder.rglob("*") if p.is_file() and NOUN.encode() in p.read_bytes()]
    assert holders == [file]
    monkeypatch.setitem(sys.modules, "simplemma", None)
    nlp = spacy.load(folder)
    tagger, lemmatizer = (component for _, component in nlp.pipeline)
    assert tagger.estimated.scorer.dictionary is lemmatizer.estimated.dictionary
    without_tagger = spacy.load(folder, exclude=["hmm_tagger"])
    shutil.rmtree(folder)
    assert answers(nlp) == answers(pickle.loads(pickle.dumps(nlp))) == RIGHT

    for name, source in ("hmm_tagger", nlp), ("hmm_lemmatizer", without_tagger):
        (other := spacy.blank("xx")).add_pipe(name, source=source)
        other.to_disk(tmp_path / name)
    assert answers(spacy.load(tmp_path / "hmm_tagger")) == [("VERB", ""), ("NOUN", "")]
    assert lemma_as_verb(spacy.load(tmp_path / "hmm_lemmatizer"), "vado") == "andare"

    lemmatizer.to_disk(tmp_path / "alone" / "hmm_lemmatizer")
    assert [path.name for path in (tmp_path / "alone").iterdir()] == ["hmm_lemmatizer"]
    (fresh := spacy.blank("xx")).add_pipe("hmm_lemmatizer", config={"rules": "v3"})
    fresh.get_pipe("hmm_lemmatizer").from_disk(tmp_path / "alone" / "hmm_lemmatizer")
    assert lemma_as_verb(fresh, "vado") == "andare"


def test_a_save_removes_only_the_dictionaries_that_nothing_needs(tmp_path):
    (nlp := pipeline()).to_disk(tmp_path)
    nlp.get_pipe("hmm_tagger").dictionary = Dictionary.of(ENTRIES[:-1])
    for name, n_files in (None, 2), ("hmm_tagger", 1), ("hmm_lemmatizer", 0):
        if name:
            nlp.get_pipe(name).set_dictionary(None)
        nlp.to_disk(tmp_path)
        assert len(list(tmp_path.glob("dictionaries/*"))) == n_files
        assert answers(spacy.load(tmp_path)) == answers(nlp)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda file: file.unlink(), "needs .*dictionaries.*whole pipeline folder"),
        (lambda file: file.write_bytes(file.read_bytes()[:-1]), "is truncated"),
        (lambda file: file.write_bytes(Dictionary.of(ENTRIES[:1]).file), "another pipeline's"),
    ],
)
def test_a_spoilt_dictionary_is_named(tmp_path, spoil, message):
    pipeline().to_disk(tmp_path)
    spoil(next(tmp_path.glob("dictionaries/*")))
    with pytest.raises(ModelFileError, match=message):
        spacy.load(tmp_path)


def test_simplemma_is_named_as_a_source(tmp_path):
    assert list(map(simplemma_code, ["sme", "hr", "sr", "fr", "ja"])) == [
        "se",
        "hbs",
        "hbs",
        "fr",
        None,
    ]
    arguments = "--base", SAVED / "v3-download", "--dictionary", "simplemma", "-o", tmp_path
    assert cli("train", *arguments).exit_code == 0
    nlp = spacy.load(tmp_path)
    assert nlp("Elle viendrait.")[1].lemma_ == "venir"
    assert nlp.meta["sources"][-1]["name"].startswith("simplemma 2")
    with pytest.raises(HMMTagError, match="simplemma has no dictionary for 'xx'"):
        pipeline().get_pipe("hmm_tagger").set_dictionary("simplemma")


@pytest.fixture
def corrected(write, tmp_path):
    """The saved French pipeline, or another, with a user's list."""

    def train(content, base=SAVED / "v3-download"):
        result = cli("train", "--base", base, "--dictionary", write(content), "-o", tmp_path / "m")
        assert result.exit_code == 0, result.stderr
        return spacy.load(tmp_path / "m")

    return train


def labels(nlp, text, word):
    return next((token.lemma_, token.pos_) for token in nlp(text) if token.text == word)


@pytest.mark.parametrize("pos", ["", "\tNOUN", "\tnoun", "\tNoun"])
def test_a_users_entry_is_obeyed_in_any_case_of_its_pos_and_of_a_first_word(corrected, pos):
    nlp = corrected(f"yeux\tœil{pos}\nvoisins\tvoisinage{pos}\nCieux\tciel{pos}\n")
    assert labels(nlp, "Il parle aux yeux.", "yeux")[0] == "œil"
    assert labels(nlp, "Il parle aux voisins.", "voisins") == ("voisinage", "NOUN")
    assert labels(nlp, "Il parle aux cieux.", "cieux")[0] == "ciel"
    for text, word in (
        ("Yeux du film.", "Yeux"),
        ("« Yeux du film. »", "Yeux"),
        ("YEUX DU FILM.", "YEUX"),
    ):
        lemma, found = labels(nlp, text, word)
        assert lemma == "œil" and (found == "NOUN" or not pos)


def test_its_pos_outranks_the_corpus_and_a_later_list_an_earlier_one(backend, corrected, tmp_path):
    nlp = corrected("joue\tjoue\tNOUN\nfilm\tfilmer\tVERB\nfilm\tfilm\tNOUN\n")
    assert labels(nlp, "Il joue du film.", "joue") == ("joue", "NOUN")
    assert labels(nlp, "Il parle du film.", "film") == ("film", "NOUN")
    assert "your list has joue NOUN" in str(nlp.get_pipe("hmm_tagger").explain(nlp("Il joue."), 1))
    nlp = corrected("joue\tjouir\tVERB\n", base=tmp_path / "m")
    assert labels(nlp, "Il joue du film.", "joue") == ("jouir", "VERB")


def test_the_bundled_pipeline_takes_a_list_and_keeps_its_other_answers(corrected, bundled):
    nlp = corrected("Lemma,POS\nblorped,VERB\nrose,nn\n", base="en")
    assert labels(nlp, "We have blorped", "blorped") == ("blorped", "VERB")
    assert labels(nlp, "Prices rose.", "rose") == ("rose", "NOUN")
    text = "We asked Rose why the geese were taping the axes."
    ours, theirs = ([(t.lemma_, t.tag_) for t in each(text)] for each in (nlp, bundled))
    assert ours == theirs


def test_an_unknown_pos_is_named_with_its_line_and_holds_for_any(write):
    nlp = spacy.load(SAVED / "v3-download")
    with pytest.warns(CorpusWarning, match="line 2: the model has no POS or tag 'Nom'"):
        nlp.get_pipe("hmm_lemmatizer").set_dictionary(write("amis\tami\tNOUN\nyeux\tœil\tNom\n"))
    assert labels(nlp, "Il parle aux yeux.", "yeux")[0] == "œil"


def test_a_listed_word_with_a_mark_stays_whole_or_else_is_named(corrected, write, tmp_path):
    nlp = corrected("C#\tC sharp\n", base=SAVED / "v4-download")
    assert labels(nlp, "Il parle de C#.", "C#")[0] == "C sharp"
    arguments = (
        "--base",
        "en",
        "--dictionary",
        write("a\tb\nice cream\tice\n"),
        "-o",
        tmp_path / "m2",
    )
    assert "line 2: 'ice cream' is several tokens" in cli("train", *arguments).stderr


def test_a_merge_keeps_the_dictionary_and_its_credit(tmp_path):
    assert cli("merge", SAVED / "v3-download", SAVED / "v4-download", "-o", tmp_path).exit_code == 0
    nlp = spacy.load(tmp_path)
    assert labels(nlp, "Elle irait.", "irait")[0] == "aller"
    assert [source["name"].split()[0] for source in nlp.meta["sources"]] == [
        "French-Toy",
        "simplemma",
    ]


def test_what_download_writes_now_opens_whole():
    doc = spacy.load(SAVED / "v4-download")("Elle irait aux yeux… Il zorp!")
    assert [token.lemma_ for token in doc] == [
        "elle",
        "aller",
        "à",
        "œil",
        "…",
        "il",
        "zorper",
        "!",
    ]


def test_only_a_base_with_a_list_needs_no_corpus(tmp_path):
    for arguments in [], ["--base", "en"], ["--dictionary", "simplemma"]:
        assert "Give a corpus" in cli("train", *arguments, "-o", tmp_path).stderr


def test_a_config_names_one_for_each_component(write):
    nlp = spacy.blank("xx")
    for name in "hmm_tagger", "hmm_lemmatizer":
        nlp.add_pipe(name)
        nlp.config["initialize"]["components"][name] = {"dictionary": str(write("b\tc\tA\n"))}
    gold = Doc(nlp.vocab, ["a", "b"], tags=["A", "B"], lemmas=["a", "b"])
    nlp.initialize(lambda: [Example(gold, gold)])
    assert [(token.tag_, token.lemma_) for token in nlp("a b")] == [("A", "a"), ("A", "c")]
