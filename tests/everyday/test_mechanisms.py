"""Marks, emoji, clitics, persons and lengthened words, in pipelines that were trained."""

import pickle
import zipfile

import pytest
import spacy

from benchmarks.marks import WRAPPINGS
from spacy_hmmtag.text.respeller import standard_forms
from tests.toy import ROOT, cli
from tests.treebank import SENTENCES, WORDS, write_treebank


def train(folder, *arguments):
    assert cli("train", *arguments, "--attrs", "all", "-o", folder / "model").exit_code == 0
    return spacy.load(folder / "model")


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    """It has never met most marks."""
    folder = tmp_path_factory.mktemp("toy")
    return train(folder, write_treebank(folder / "a.conllu", SENTENCES * 3), "--lang", "fr")


@pytest.fixture(scope="module")
def real(corpus_file, tmp_path_factory):
    """Gives the pipeline for some treebanks' files, with the everyday sentences."""
    made = {}

    def get(lang):
        archive, *parts = {
            "fr": (
                "ud-2.16.zip",
                "sequoia-ud-train",
                "parisstories-ud-train",
                "rhapsodie-ud-train",
            ),
            "it": ("ud-2.16.zip", "markit-ud-train", "twittiro-ud-train"),
            "de": ("ud-2.5-more.zip", "de_gsd-ud-dev"),
        }[lang]
        if lang not in made:
            folder, zipped = tmp_path_factory.mktemp(lang), zipfile.ZipFile(corpus_file(archive))
            files = [
                zipped.extract(n, folder) for n in zipped.namelist() if any(p in n for p in parts)
            ]
            options = ["--dictionary", "simplemma"] * (lang != "de")
            made[lang] = train(folder, *files, "--lang", lang, "--everyday", *options)
        return made[lang]

    return get


def tokens(nlp, text):
    return " ".join(token.text for token in nlp(text))


def sentences(nlp, text):
    return [sentence.text for sentence in nlp(text).sents]


@pytest.mark.parametrize("wrapping", WRAPPINGS)
def test_a_mark_that_the_corpus_lacks_does_not_stick(toy, wrapping):
    assert "cinéma" in tokens(toy, f"Il parle du {wrapping.format('cinéma')} aux amis.").split()


def test_the_corpus_outweighs_that(toy, real):
    assert (
        tokens(toy, "Il parle de **l'école** à 10 000 amis.")
        == "Il parle de ** l' école ** à 10 000 amis ."
    )
    assert tokens(real("it"), "L'ho detto… un po' tardi.") == "L' ho detto … un po' tardi ."


def test_a_missing_space_hides_no_token_and_no_sentence(real):
    text = "Livraison rapide,je recommande.Super produit."
    assert tokens(real("fr"), text) == "Livraison rapide , je recommande . Super produit ."
    assert sentences(real("fr"), text) == ["Livraison rapide,je recommande.", "Super produit."]


@pytest.mark.parametrize("tag", ["#Frühling2024", "@rad_laden24", "#été_2024", "#2cool"])
def test_a_hashtag_or_a_mention_stays_whole(toy, tag):
    assert tokens(toy, f"Il parle ({tag}), {tag}!") == f"Il parle ( {tag} ) , {tag} !"


def test_unless_the_corpus_splits_them(tmp_path, monkeypatch):
    monkeypatch.setitem(WORDS, "#", ("#", "SYM", "_"))
    corpus = write_treebank(tmp_path / "a.conllu", [*SENTENCES, *["Il parle #|film|."] * 5])
    assert (
        tokens(train(tmp_path, corpus, "--lang", "fr"), "Il parle #été_2024 @a_b.")
        == "Il parle # été_2024 @a_b ."
    )


def test_an_emoji_is_a_symbol_though_the_corpus_has_none(backend, toy):
    assert [token.pos_ for token in toy("Il parle 😀 🇫🇷 ⏰ ▶️")][2:] == ["SYM"] * 4
    assert "SYM" in toy.get_pipe("hmm_tagger").labels_of("pos")


def test_sentence_ends(toy, real):
    text = "Il est parti. « Je refuse. » Elle reste."
    assert sentences(real("fr"), text) == ["Il est parti.", "« Je refuse. »", "Elle reste."]
    assert len(sentences(real("fr"), "Le PSG bat Marseille 2-1 et s'envole en tête.")) == 1
    assert len(sentences(real("it"), "Parla il Dott.Rossi di ASP.Net oggi.")) == 1
    assert sentences(toy, "**Il parle.** Elle joue.") == ["**Il parle.**", "Elle joue."]
    assert sentences(toy, "本当？はい！そう") == ["本当？", "はい！", "そう"]


def test_clitics_are_split_off_a_known_or_listed_verb_only(real):
    assert tokens(real("it"), "Puoi inviarmelo domani?") == "Puoi inviar me lo domani ?"
    assert real("it")("Puoi inviarmelo domani?")[1].lemma_ == "inviare"
    assert tokens(real("it"), "Un limone e due pentole.") == "Un limone e due pentole ."
    assert tokens(real("fr"), "Remboursez-le.") == "Remboursez -le ."


@pytest.mark.parametrize(
    ("lang", "text", "place", "person"),
    [
        ("de", "Ihr spielt zu laut.", 1, "2"),
        ("de", "Er spielt zu laut.", 1, "3"),
        ("de", "Er hat ihr geholfen.", 1, "3"),
        ("de", "Das Kleid steht ihr gut.", 2, "3"),
        ("fr", "Je mange une pomme.", 1, "1"),
        ("fr", "Je ne le présente pas.", 3, "1"),
        ("fr", "Il nous présente sa sœur.", 2, "3"),
        ("fr", "Tu dis la vérité.", 1, "2"),
    ],
)
def test_a_verb_takes_the_person_of_its_subject_pronoun(real, lang, text, place, person):
    assert real(lang)(text)[place].morph.get("Person") == [person]


def test_an_explanation_accounts_for_a_governor(real):
    nlp, text = real("de"), "Ihr spielt zu laut."
    tagger = nlp.get_pipe("hmm_tagger")
    chosen, second, *_ = tagger.explain(nlp(text), 1).candidates
    assert "Person=2" in chosen.tag and "governor" in [term.name for term in chosen.terms]
    assert chosen.score > second.score and chosen.probability > second.probability


def test_a_lengthened_word_is_read_as_the_word(toy, real, bundled):
    assert [(t.lemma_, t.pos_) for t in toy("Il paaarle du filmmm.")][1::2] == [
        ("parler", "VERB"),
        ("film", "NOUN"),
    ]
    assert real("it")("Che gelato squisitooo!")[2].lemma_ == "squisito"  # which is only listed
    assert [token.lemma_ for token in bundled("It was soooo goooood")][2:] == ["so", "good"]
    assert standard_forms("xiii") == standard_forms("www") == []
    assert "очень" in standard_forms("oчень")


@pytest.mark.parametrize(
    ("text", "place", "lemma", "tag"),
    [
        ("Wet leaves blocked the drain.", 1, "leaf", "NNS"),
        ("The bus leaves at noon.", 2, "leave", "VBZ"),
        ("The crew will fell two dead pines.", 3, "fell", "VB"),
        ("They will not saw the log.", 3, "saw", "VB"),
        ("They would found a club.", 2, "found", "VB"),
        ("His will fell apart.", 2, "fall", "VBD"),
        ("The can fell over.", 2, "fall", "VBD"),
        ("The trash can broke.", 3, "break", "VBD"),
    ],
)
def test_in_english_a_lemma_suits_its_tag_and_a_modals_verb_is_bare(
    bundled, text, place, lemma, tag
):
    assert (bundled(text)[place].lemma_, bundled(text)[place].tag_) == (lemma, tag)


def test_each_version_keeps_its_own_rules(toy):
    text = "Il paaarle du film… #a1 😀"
    old = spacy.load(ROOT / "tests" / "saved" / "v3-download")
    for nlp in old, pickle.loads(pickle.dumps(old)):
        found = " ".join(f"{t.text}/{t.lemma_}" for t in nlp(text))
        assert found == "Il/il paaarle/paaarler du/de film/film …/… #/# a1/a1 😀/😀"
    assert old(text)[-1].pos_ == "PUNCT"
    assert tokens(pickle.loads(pickle.dumps(toy)), text) == "Il paaarle du film … #a1 😀"
