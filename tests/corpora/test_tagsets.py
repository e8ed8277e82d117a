from collections import Counter

import pytest

from spacy_hmmtag.corpora import Sentence, splits
from spacy_hmmtag.corpora.tagsets import (
    BROWN_TO_PENN,
    BROWN_TO_UNIVERSAL,
    BROWN_UNIVERSAL,
    PENN,
    PENN_TAGS,
    PENN_UNIVERSAL,
    UNIVERSAL,
    brown_to_penn,
    scheme_of,
)
from spacy_hmmtag.evaluation import score


def converted(text):
    words, tags = zip(*(token.rsplit("/", 1) for token in text.split()), strict=True)
    sentence = brown_to_penn(Sentence(list(words), list(tags)))
    return " ".join(map("/".join, zip(sentence.words, sentence.tags, strict=True)))


@pytest.mark.parametrize(
    ("brown", "penn"),
    [
        ("didn't/DOD*", "did/VBD n't/RB"),
        ("won't/MD* Can't/MD* cannot/MD*", "wo/MD n't/RB Ca/MD n't/RB can/MD not/RB"),
        ("he's/PPS+BEZ I'm/PPSS+BEM", "he/PRP 's/VBZ I/PRP 'm/VBP"),
        ("she'd/PPS+HVD she'd/PPS+MD", "she/PRP 'd/VBD she/PRP 'd/MD"),
        ("let's/VB+PPO gonna/VBG+TO", "let/VB 's/PRP gon/VBG na/TO"),
        ("O'Hara's/NP$ otters'/NNS$", "O'Hara/NNP 's/POS otters/NNS '/POS"),
        ("Mayor's/NN$-TL", "Mayor/NNP 's/POS"),
        ("$1,200.50/NNS 4-1/2%/NN", "$/$ 1,200.50/CD 4-1/2/CD %/NN"),
    ],
)
def test_tokens_are_split_as_penn_splits_them(brown, penn):
    assert converted(brown) == penn


@pytest.mark.parametrize(
    ("brown", "penn"),
    [
        ("her/PP$ hers/PP$$ whose/WP$ not/*", "her/PRP$ hers/PRP whose/WP$ not/RB"),
        ("1920's/NNS", "1920's/NNS"),
        ("more/AP more/QL Most/AP few/AP", "more/JJR more/RBR Most/JJS few/JJ"),
        ("chief/JJS oddest/JJT", "chief/JJ oddest/JJS"),
        ("Monday/NR Today/NR", "Monday/NNP Today/NN"),
        ("that/CS that/DT that/WPS who/WPS", "that/IN that/DT that/WDT who/WP"),
        ("to/IN including/IN during/IN", "to/TO including/VBG during/IN"),
        ("all/ABN the/AT all/ABN cats/NNS all/ABN", "all/PDT the/DT all/DT cats/NNS all/DT"),
        ("such/ABL a/AT-HL", "such/PDT a/DT"),
        (
            "Royal/JJ-TL Keepers/NNS-TL Of/IN-TL Room/NN-TL 9/CD-TL",
            "Royal/NNP Keepers/NNPS Of/IN Room/NNP 9/CD",
        ),
        ("Storm/NN-HL chez/FW-IN Chez/FW-IN-TL", "Storm/NN chez/FW Chez/NNP"),
        ("(/( --/---HL )/) ;/. so/RB", "(/-LRB- --/: )/-RRB- ;/: so/RB"),
    ],
)
def test_tags_are_mapped_by_tag_and_word(brown, penn):
    assert converted(brown) == penn


def test_a_doubled_final_mark_is_written_once():
    assert converted("Why/WRB ?/. ?/.") == "Why/WRB ?/."
    assert converted("very/QL very/QL") == "very/RB very/RB"


def test_tokens_without_a_penn_equivalent_stay_in_the_text_unscored():
    assert converted("so/NIL willya/MD+PPSS $5-a-cup/NN") == "so/ willya/ $/$ 5-a-cup/"


def test_pieces_of_a_token_have_no_space_between_them():
    sentence = brown_to_penn(Sentence(["We", "can't"], ["PPSS", "MD*"]))
    assert sentence.spaces == [True, False, True]


@pytest.mark.parametrize(
    ("tagset", "word", "one", "other", "same"),
    [
        (BROWN_TO_PENN, "swim", "VB", "VBP", True),
        (BROWN_TO_PENN, "put", "VB", "VBD", False),
        (BROWN_TO_PENN, "Up", "RP", "RB", True),
        (BROWN_TO_PENN, "up", "RP", "IN", False),
        (BROWN_TO_PENN, "soon", "RP", "RB", False),
        (BROWN_TO_PENN, "that", "WP", "WDT", False),
        (PENN, "to", "TO", "IN", True),
        (PENN, "of", "TO", "IN", False),
        (PENN, "-", ":", "HYPH", True),
        (PENN, "(", "(", "-LRB-", True),
        (PENN, "swim", "VB", "VBP", False),
        (PENN_UNIVERSAL, "to", "TO", "IN", True),
        (PENN_UNIVERSAL, "up", "RP", "RB", False),
        (BROWN_TO_UNIVERSAL, "up", "RP", "RB", True),
        (BROWN_UNIVERSAL, "Otter's", "NP$", "NN$-TL", True),
    ],
)
def test_merges_reach_only_their_own_tags_and_words(tagset, word, one, other, same):
    assert (tagset.label(word, one)[0] == tagset.label(word, other)[0]) is same


@pytest.mark.parametrize(
    ("word", "brown", "penn", "coarse"),
    [("his", "PP$", "PRP$", "PRON"), ("there", "EX", "EX", "DET"), ("to", "IN", "TO", "PRT")],
)
def test_universal_tags_agree_whichever_scheme_they_come_from(word, brown, penn, coarse):
    assert BROWN_UNIVERSAL.label(word, brown)[0] == PENN_UNIVERSAL.label(word, penn)[0] == coarse


def test_every_penn_tag_has_one_of_12_universal_tags():
    assert len({PENN_UNIVERSAL.label("word", tag)[0] for tag in PENN_TAGS}) == 12


def test_the_universal_table_is_the_published_one(corpus_file):
    published = dict(map(str.split, corpus_file("en-ptb.map").read_text().splitlines()))
    assert len(UNIVERSAL.items() & published.items()) == 45  # all of the WSJ's tags


def test_schemes_are_recognised_despite_stray_tags():
    assert scheme_of(Counter(NN=50, NNP=49, odd=1)) == "Penn"
    assert scheme_of(Counter({"NN": 50, "AT": 30, "NP$-TL": 19, "NIL": 1})) == "Brown"
    assert scheme_of(Counter(NOUN=50, VERB=50)) is None


def test_all_of_brown_converts_with_little_merged_or_unscored(corpus_file):
    brown = list(splits.brown(corpus_file("brown.zip"), "all", tagset="full"))
    gold = [brown_to_penn(sentence) for sentence in brown]
    assert {tag for sentence in gold for tag in sentence.tags} - {""} <= PENN_TAGS
    for before, after in zip(brown, gold, strict=True):
        assert "".join(before.words) in ("".join(after.words) + end for end in ("", *";?!:"))
    scores = score(gold, (sentence.tags for sentence in gold), tagset=BROWN_TO_PENN)
    assert scores.merged_rate < 0.09
    assert scores.unscored_rate < 0.001
