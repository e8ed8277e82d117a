"""A trained pipeline, given one text at a time as people type it."""

import pytest
import spacy
from spacy.tokens import Doc

from spacy_hmmtag.corpora.user_lists import read_lemma_rows
from spacy_hmmtag.tagger.chunker import Chunker
from spacy_hmmtag.text.respeller import NO_ACCENTS, Respeller
from spacy_hmmtag.text.word_table import spell
from spacy_hmmtag.typography import loose, without_typography
from tests.text.test_by_counts import train, words
from tests.text.texts import blank
from tests.toy import cli
from tests.treebank import SENTENCES, write_treebank


def sentences(doc):
    return [sentence.text.strip() for sentence in doc.sents]


def analysis(doc):
    return [[w[2:] for t in s if not t.is_space for w in t._.ud_words] for s in doc.sents]


def write_rows(path, lines):
    """Each item of a line is word/POS/lemma or word/POS/lemma/XPOS. A bar joins two items."""
    blocks = []
    for line in lines:
        items = [(i, i == c.split("|")[-1]) for c in line.split() for i in c.split("|")]
        rows = []
        for number, (item, has_space) in enumerate(items, 1):
            word, pos, lemma, tag = [*item.split("/"), "_"][:4]
            misc = "_" if has_space else "SpaceAfter=No"
            rows.append("\t".join([str(number), word, lemma, pos, tag, *"____", misc]))
        blocks.append("\n".join(rows) + "\n\n")
    path.write_text("".join(blocks), "utf-8")
    return path


@pytest.fixture
def learn(tmp_path):
    def learn(lines, lang="xx"):
        learn.said = train(tmp_path / "model", write_rows(tmp_path / "a.conllu", lines), lang=lang)
        return spacy.load(tmp_path / "model")

    return learn


@pytest.fixture(scope="module")
def french(tmp_path_factory):
    folder = tmp_path_factory.mktemp("french")
    train(folder / "model", write_treebank(folder / "train.conllu"))
    return spacy.load(folder / "model")


@pytest.mark.parametrize("text", ["Il rêve de l'école.", "Elle joue aux amis, dislui!", "Il"])
def test_a_text_is_the_same_alone_as_before_a_line_break(french, text):
    assert analysis(french(text)) == analysis(french(text + "\n")) == analysis(french(text + " "))


@pytest.mark.parametrize(
    "typed",
    [
        "IL RÊVE DU JARDIN. ELLE PARLE DE L'ÉCOLE.",
        "IL REVE DU JARDIN. ELLE PARLE DE L'ECOLE.",
        "Il reve du jardin. Elle parle de l'ecole.",
        "Il rêve du jardi\u0348n. Elle pärle de l'école.",
    ],
)
def test_a_word_typed_another_way_is_still_that_word(french, typed):
    doc = french(typed)
    assert analysis(doc) == analysis(french("Il rêve du jardin. Elle parle de l'école."))
    assert doc.text == typed


def test_a_form_that_the_corpus_has_is_itself(learn):
    nlp = learn(
        ["Il/PRON/il a/AUX/avoir|./PUNCT/."]
        + ["Va/VERB/aller à/ADP/à Pau/PROPN/Pau|./PUNCT/."] * 20
    )
    assert words(nlp("Il a."))[1] == "a/AUX/avoir"


def test_an_accent_that_tells_words_apart_is_not_taken_off(learn):
    pairs = [
        f"{stem}e/VERB/{stem}er {stem}é/NOUN/{stem}é|./PUNCT/." for stem in ("march", "pass", "fum")
    ]
    nlp = learn([*pairs, "donne/VERB/give|./PUNCT/."])
    assert nlp("donne")[0].lemma_ == "give" != nlp("donné")[0].lemma_


def test_a_new_word_takes_no_accent_from_the_ending_of_a_known_one(learn):
    nlp = learn([f"{stem}é/VERB/{stem}er|./PUNCT/." for stem in ("march", "pass", "répét")])
    respeller = Respeller(nlp.get_pipe("hmm_lemmatizer").estimated.tables.spellings)
    read = [respeller.read(spell(word), NO_ACCENTS) for word in ("marcher", "repeter")]
    assert [word.text for word in read] == ["marcher", "répéter"]


@pytest.mark.parametrize(
    ("known", "typed"),
    [("über", "ueber"), ("città", "citta'"), ("soeur", "sœur"), ("weiß", "weiss"), ("ещё", "еще")],
)
def test_customary_spellings_find_the_word(learn, known, typed):
    nlp = learn([f"so/ADV/so {known}/NOUN/found|./PUNCT/.", "so/ADV/so été/VERB/be|./PUNCT/."] * 3)
    assert words(nlp(f"so {typed}."))[1] == f"{typed}/NOUN/found"


def test_capitals_are_read_with_the_languages_own_casing(learn):
    lines = [
        "sık/ADV/often ılık/ADJ/warm iş/NOUN/work|./PUNCT/.",
        "sik/X/other iyi/ADJ/good|./PUNCT/.",
    ]
    assert [t.lemma_ for t in learn(lines * 3)("SIK İYİ İŞ.")] == ["often", "good", "work", "."]


def test_the_loose_form_keeps_the_marks_that_are_letters():
    assert [loose(word) for word in ("Œuvré", "がぎ", "हिंदी", "한글")] == [
        "oeuvre",
        "がぎ",
        "हिंदी",
        "한글",
    ]


@pytest.mark.parametrize(
    "marked",
    [
        "« Il joue. » |Elle parle.",
        "(Il parle du film.) |Elle joue.",
        "Il joue ! 🎉🎉",
        "Il parle à Mme. Aubry.",
        "Il joue à 8.30 aux amis.",
    ],
)
def test_what_every_language_shares_needs_no_corpus(french, marked):
    assert sentences(french(marked.replace("|", ""))) == marked.split(" |")


def test_a_corpus_may_show_that_an_abbreviation_ends_sentences(learn):
    nlp = learn(["Es/PRON/es gibt/VERB/geben Obst/NOUN/Obst usw/ADV/usw|./PUNCT/."] * 30, "de")
    assert len(sentences(nlp("Es gibt Obst usw. Es gibt Obst usw."))) == 2


def test_an_emoji_is_a_token(french):
    assert [token.text for token in french("Il joue😍👍🏽aux amis")][2:4] == ["😍", "👍🏽"]


def test_a_short_new_token_is_not_split_as_long_ones_are(tmp_path):
    stems = [a + b + c for a in ("com", "pre", "ris") for b in ("pat", "fin", "sol") for c in "nt"]
    rows = (
        "1-2\t{0}arlo"
        + "\t_" * 7
        + "\tSpaceAfter=No\n1\t{0}ar\t{0}are\tVERB{1}\n2\tlo\tlo\tPRON{1}\n3\t.\t.\tPUNCT{1}\n\n"
    )
    plain = "1\t{0}\t{0}\tNOUN{1}\n\n"
    text = "".join(rows.format(stem, "\t_" * 6) for stem in stems)
    text += "".join(plain.format(stem[1:5] + "a", "\t_" * 6) for stem in stems)
    (tmp_path / "a.conllu").write_text(text)
    train(tmp_path / "model", tmp_path / "a.conllu", lang="it")
    nlp = spacy.load(tmp_path / "model")
    assert [token.text for token in nlp("ciarlo ritrovatarlo")] == ["ciarlo", "ritrovatar", "lo"]


# What a corpus teaches


def test_stray_lemmas_do_not_outvote_a_words_own(learn):
    lines = ["go/VERB/go to/ADP/to it/PRON/it"] * 300
    lines += [
        f"be/VERB/be {word}/ADP/{lemma} us/PRON/we"
        for lemma in ("at", "in")
        for word in ["to", *"a" * 6]
    ]
    assert learn(lines)("be to us")[1].lemma_ == "to"


def test_a_mark_takes_the_corpuss_lemma(learn):
    nlp = learn(["«/PUNCT/«|ja/INTJ/ja|»/PUNCT/»|./PUNCT/$."] * 2)
    assert [token.lemma_ for token in nlp("«ja».")] == ["«", "ja", "»", "$."]


def test_a_pos_that_has_no_tags_gets_none(learn):
    lines = [
        "We/PRON/we/P sit/VERB/sit/V in/ADP/in rain/NOUN/rain/N",
        "In/ADP/in rain/NOUN/rain/N we/PRON/we/P sit/VERB/sit/V",
    ]
    nlp = learn(lines * 20 + ["We/PRON/we/P sit/VERB/sit/V by/ADP/by/V rain/NOUN/rain/N"])
    first = nlp("In rain we sit")[0]
    assert (first.tag_, first.lemma_) == ("_", "in")


def test_lemmas_on_marks_alone_are_not_learnt(learn):
    learn(["We/PRON/_ sit/VERB/_|./PUNCT/."] * 5)
    assert "lemmas." in learn.said.partition(" No ")[2]


def test_marks_that_lemmas_lack_are_dropped_from_new_words(learn):
    nlp = learn([f"{a}\u0591{b}ר/NOUN/{a}{b}ר" for a in "אבגד" for b in "כלמ"])
    assert nlp("ש\u0591פר")[0].lemma_ == "שפר"


@pytest.mark.parametrize("slips", [0, 1])
def test_a_corpus_that_spaces_its_marks_still_teaches_its_tokens(tmp_path, slips):
    spaced = [each.replace("|", " ") for each in SENTENCES * 2] + SENTENCES[:slips]
    said = train(tmp_path / "model", write_treebank(tmp_path / "a.conllu", spaced))
    doc = spacy.load(tmp_path / "model")("Il parle du film, à 10 000 amis (de l'école).")
    assert "goes by rules" in said
    assert [word.text for token in doc for word in token._.ud_words] == [
        *(
            "Il",
            "parle",
            "de",
            "le",
            "film",
            ",",
            "à",
            "10 000",
            "amis",
            "(",
            "de",
            "l'",
            "école",
            ")",
            ".",
        )
    ]


def test_tags_on_few_words_can_be_scored(learn, tmp_path):
    learn(
        ["We/PRON/we sit/VERB/sit in/ADP/in rain/NOUN/rain"] * 80
        + ["We/PRON/we sit/VERB/sit/V"] * 9
    )
    gold = write_rows(
        tmp_path / "gold.conllu", ["We/PRON/we/P sit/VERB/sit/V rain/NOUN/rain/N"] * 150
    )
    result = cli("evaluate", tmp_path / "model", gold, "--attr", "tag", "--raw")
    assert result.exit_code == 0, result.stderr
    assert "each sentence alone" in result.stdout


def test_norwegian_has_spacys_code(learn):
    assert learn(["Hei/INTJ/hei"], "no").lang == "nb"


# Other answers


def test_a_dictionary_of_lemmas_is_read_by_its_header(tmp_path):
    (tmp_path / "list.csv").write_text("lemma,pos\nwalk,VERB\n")
    assert read_lemma_rows(tmp_path / "list.csv", None) == [(2, "walk", "walk", "VERB")]


def test_a_multiword_mark_holds_only_on_its_own_text(french):
    doc = french("Il parle du film. Il parle de film.")
    parts = [span.as_doc(copy_user_data=True) for span in (doc[5:], doc[:5])]
    for token in Doc.from_docs(parts):
        assert (len(token._.ud_words) > 1) <= (token.text == "du")


def test_conllu_with_a_lone_byte_order_mark_reads_back():
    record = '{"text": "a \\ufeff b"}\n'
    written = cli("tag", "--input-format", "jsonl", "--format", "conllu", input=record).stdout
    assert cli("tag", "--format", "text", input=written).stdout.count("/") == 3


def test_a_docs_noun_chunks_are_found_once_for_all_its_sentences(bundled, monkeypatch):
    doc, chunks, n_read = bundled("The old dog saw a cat. " * 50), Chunker.chunks, []
    whole = ["The old dog", "a cat"] * 50
    monkeypatch.setattr(
        Chunker, "chunks", lambda *given: n_read.append(len(given[1])) or chunks(*given)
    )
    assert [chunk.text for sentence in doc.sents for chunk in sentence.noun_chunks] == whole
    assert n_read == [len(doc)]
    doc[5].tag_ = doc[4].tag_ = "RB"
    assert len(list(doc.noun_chunks)) == len(whole) - 1


@pytest.mark.parametrize(
    "expected",
    [
        "We had a BLT and some R&R|.",
        "Ann F. Lee took road K|.",
        "It fell in 1998|.|Then it rose",
        "They were laughin' and dancin’ in the '|cabin|'",
        "From $|5|-|$|9|, or 6|%|-|7|%|, on 4G",
    ],
)
def test_hasty_english_is_split(expected):
    tokens = [token.text for token in blank("v3")(expected.replace("|", ""))]
    assert tokens == expected.replace("|", " ").split()


def test_a_dropped_g_is_read_as_the_participle(bundled):
    assert [t.lemma_ for t in bundled("She was sleepin and dreamin'")][2::2] == ["sleep", "dream"]


def test_no_plain_form_gains_whitespace():
    visible = [chr(code) for code in range(0x10000) if not chr(code).isspace()]
    assert [each for each in visible if any(map(str.isspace, without_typography(each)))] == []
