import pytest
import spacy
from spacy.language import Language

from spacy_hmmtag.corpora import Sentence
from spacy_hmmtag.errors import HMMTagError
from spacy_hmmtag.evaluation import Conversion, evaluate_corpus, predict

PENN = "The/DT otters/NNS do/VBP n't/RB swim/VB to/TO his/PRP$ Dock/NNP ./."
ONTONOTES = PENN.replace("to/TO", "to/IN")
BROWN = "The/AT otters/NNS don't/DO* swim/VB to/IN his/PP$ Dock/NN-TL ./."
UPOS = "The/DET otters/NOUN swim/VERB ./PUNCT"


def corpus(text, times=1):
    words, tags = zip(*(token.rsplit("/", 1) for token in text.split()), strict=True)
    return [Sentence(list(words), list(tags))] * times


def tagger(text):
    """A pipeline that gives each word the tag that it has in `text`."""
    nlp = spacy.blank("en")
    ruler = nlp.add_pipe("attribute_ruler")
    (sentence,) = corpus(text)
    for word, tag in zip(sentence.words, sentence.tags, strict=True):
        ruler.add([[{"ORTH": word}]], {"TAG": tag})
    return nlp


@Language.component("tag_with_sentence_start")
def tag_with_sentence_start(doc):
    for token in doc:
        token.tag_ += str(token.is_sent_start)
    return doc


@Language.component("merge_everything")
def merge_everything(doc):
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:])
    return doc


Language.component("merge_as_declared", func=merge_everything, retokenizes=True)


def test_a_pipeline_sees_gold_boundaries_and_no_gold_tags():
    nlp = spacy.blank("en")
    nlp.add_pipe("sentencizer")
    nlp.add_pipe("tag_with_sentence_start")
    assert list(predict(nlp, corpus("Oh/UH !/. Go/VB"))) == [["True", "False", "False"]]


def test_components_that_retokenize_are_skipped_or_else_refused():
    nlp = tagger(PENN)
    nlp.add_pipe("merge_as_declared")
    assert evaluate_corpus(nlp, "c", corpus(PENN)).scores.accuracy == 1
    nlp.add_pipe("merge_everything")
    with pytest.raises(HMMTagError, match="retokenizes=True"):
        evaluate_corpus(nlp, "c", corpus(PENN))


@pytest.mark.parametrize(
    ("model", "gold", "conversion", "tokens", "errors"),
    [
        (PENN, BROWN, "brown-to-penn", 9, 0),
        (ONTONOTES, BROWN, "brown-to-penn", 9, 0),
        (PENN.replace("NNP", "NN"), BROWN, "brown-to-penn", 9, 1),
        (PENN.replace("NNP", "NN"), BROWN, "universal", 9, 0),
        (PENN.replace("NNP", "VB"), BROWN, "universal", 9, 1),
        (PENN, ONTONOTES, "brown-to-penn", 9, 1),  # not Brown, so left as it is
        (PENN, ONTONOTES, "penn", 9, 0),
        (PENN, ONTONOTES, "universal", 9, 0),
        (BROWN.replace("NN-TL", "NP"), BROWN, "universal", 8, 0),
    ],
)
def test_conversions(model, gold, conversion, tokens, errors):
    result = evaluate_corpus(tagger(model), "c", corpus(gold), conversion=Conversion(conversion))
    assert (result.scores.tokens, result.scores.errors) == (tokens, errors)


@pytest.mark.parametrize(
    ("model", "gold", "conversion", "message"),
    [
        (PENN, BROWN, None, "tag sets differ.*Penn.*Brown.*\nAdd --tagset brown-to-penn"),
        (BROWN, PENN, None, "tag sets differ.*Brown.*Penn"),
        (PENN, UPOS, None, "tag sets differ.*\n.*--attr pos"),
        (PENN, "The/ART otters/NN swim/VVFIN", None, "tag sets differ"),
        (BROWN, BROWN, Conversion.BROWN_TO_PENN, "cannot compare the model's Brown tags"),
        (PENN, UPOS, Conversion.UNIVERSAL, "cannot compare"),
        ("other/NN", PENN, None, "sets no tag"),
    ],
)
def test_a_meaningless_score_is_refused(model, gold, conversion, message):
    with pytest.raises(HMMTagError, match=f"^c: .*{message}"):
        evaluate_corpus(tagger(model), "c", corpus(gold, 100), conversion=conversion)


@pytest.mark.parametrize("conversion", [None, Conversion.UNIVERSAL])
def test_the_other_models_tag_set_is_checked_too(conversion):
    with pytest.raises(HMMTagError, match="tag sets"):
        evaluate_corpus(
            tagger(BROWN), "c", corpus(BROWN), conversion=conversion, against=tagger(PENN)
        )


def test_a_model_that_only_lacks_some_tags_is_scored_with_a_note():
    result = evaluate_corpus(tagger("a/x b/x c/y d/y"), "c", corpus("a/x b/z c/y d/y", 100))
    assert result.scores.accuracy == 0.75
    assert "25.0% of tokens have tags that the model lacks (z)" in result.notes[0]


def test_brown_without_its_title_marks_gets_a_note():
    for gold, notes in (BROWN, 0), (BROWN.replace("-TL", ""), 1):
        result = evaluate_corpus(
            tagger(PENN), "c", corpus(gold), conversion=Conversion.BROWN_TO_PENN
        )
        assert len(result.notes) == notes


def test_a_later_treebanks_tags_get_a_pointer_to_the_penn_merges():
    nlp, gold = tagger("a/DT -/: b/NN"), corpus("a/DT -/HYPH b/NN")
    assert "--tagset penn" in evaluate_corpus(nlp, "c", gold).notes[0]
    assert not evaluate_corpus(nlp, "c", gold, conversion=Conversion.PENN).notes


def test_universal_also_gives_the_fine_accuracy():
    model = tagger(PENN.replace("NNP", "NN"))
    result = evaluate_corpus(model, "c", corpus(BROWN), conversion=Conversion.UNIVERSAL)
    assert "the accuracy is 88.89%" in " ".join(result.notes)
