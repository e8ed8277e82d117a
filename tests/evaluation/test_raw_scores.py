import pytest

from spacy_hmmtag import HMMTagError
from spacy_hmmtag.corpora import Sentence
from spacy_hmmtag.evaluation.raw_text import paragraphs_of, score_raw
from spacy_hmmtag.text.surface import Multiword

GOLD = Sentence(
    ["Va", "à", "le", "bord", "!"],
    pos=["VERB", "ADP", "DET", "NOUN", "PUNCT"],
    morphs=["Mood=Imp|Typo=Yes", "_", "Number=Sing", "Number=Sing", "_"],
    spaces=[True, True, True, False, True],
    lemmas=["aller", "", "le", "bord", "!"],
).laid_out([Multiword(1, 3, "au")])


def test_words_match_by_spans_and_inside_multiword_tokens_by_forms():
    first = Sentence(["Va", "À", "les"], pos=["VERB", "X", "DET"], morphs=["Mood=Imp", "", ""])
    scores = score_raw([GOLD], [first.laid_out([Multiword(1, 3, "au")]), Sentence(["bord!"])])
    assert scores["tokens"] == (2, 4, 3)
    assert scores["sentences"] == (0, 1, 2)
    assert scores["words"] == (2, 5, 4)
    assert scores["words"].f == pytest.approx(4 / 9)
    assert [scores[name].right for name in ("upos", "features", "lemmas")] == [1, 2, 1]


def test_the_raw_text_shows_only_paragraphs():
    new = GOLD.laid_out(GOLD.multiwords, starts_paragraph=True)
    assert paragraphs_of([GOLD, GOLD, new]) == ["Va au bord! Va au bord!", "Va au bord!"]


def test_another_text_is_refused():
    with pytest.raises(HMMTagError, match="do not spell"):
        score_raw([GOLD], [Sentence(["Va"])])
