"""Both versions of the rules for sentences."""

import pickle
from functools import cache
from operator import attrgetter

import pytest
import spacy
from spacy.tokens import Doc

from spacy_hmmtag import HMMTagError, ModelFileError
from spacy_hmmtag.pipeline.sentencizer import ENGLISH_COUNTS
from tests.text.texts import with_sentences

shared = cache(with_sentences)
TEXT = "“Why?” she asked. It is in the U.S. We left."
V1 = ["“Why?”", "she asked.", "It is in the U.S. We left."]
V2 = ["“Why?” she asked.", "It is in the U.S.", "We left."]


def sentences(doc):
    return [sentence.text.strip() for sentence in doc.sents]


@pytest.mark.parametrize(
    "marked",
    [
        "Lee et al. (2019) found the same. |It weighs approx. 40 kg. |See Fig. 3 for the layout.",
        "Ask about No. 12. |He said no. |We have pens, etc. |Nobody came.",
        "See Thm. 4 and add 2 qt. of water. |It costs $5. |Then it rose 3.5%. |20 people came.",
        "The U.S. Army came at 5 p.m. Monday. |It ended at 6 p.m. |We left.",
        "J. K. Lee met Dr. No and Ann I. Roy at Acme Inc. in St. Louis. |So did I. |Ann did not.",
        "Take vitamin D. |It helps, e.g. The Times says.",
        '“Why?” she asked. |\'Stop!\' Tom cried. |"Who?" Mrs. Roy asked. |"Go!" |She ran.',
        "He left (or did he?) and came back. |Wait... what?",
        "1. Open the lid. |2. Pour the water. |IV. Wait. |He was 21. |Then he left.",
        "Steps:\n|1. Open the lid\n|2. Pour it\n|- gently\n|a. Stir",
        "A heading\n\n|Text goes\non until the age of\n21. |Then it stops.",
        "It rose.[1] |The end came. [2][3] |Nobody knew.",
        "i went home. |it was late!!! |Loved it! :) |Thanks",
        "Farmers Struggle With The Rising Cost Of Feed",
        "We watched The Matrix again.",
    ],
)
def test_v2_finds_the_sentences(marked):
    expected = [sentence.strip() for sentence in marked.split("|")]
    assert sentences(shared("v2", "v2")(marked.replace("|", ""))) == expected


def test_without_settings_the_rules_are_those_of_v1():
    nlp = spacy.blank("en")
    nlp.add_pipe("hmm_sentencizer")
    assert sentences(nlp(TEXT)) == V1
    with pytest.raises(HMMTagError, match='"v1", "v2"'):
        with_sentences("v2", "v9")


@pytest.mark.parametrize("version", ["v1", "v2"])
@pytest.mark.parametrize("gap", [" ", "  ", "\n"])
@pytest.mark.parametrize(
    "expected",
    [
        ["He left.", '"Go home," she said.'],
        ["He left.", "“Go home.”", "She did."],
        ["It ended.", "(So it goes.)", "Really?!", "Yes."],
        ['He said "Go. "', "Then he left."],
        ["It is so . ...", "The end came."],
    ],
)
def test_opening_punctuation_starts_a_sentence_whatever_the_spacing(version, expected, gap):
    doc = shared(version, version)(" ".join(expected).replace(" ", gap))
    assert [" ".join(sentence.split()) for sentence in sentences(doc)] == expected


def test_boundaries_that_a_doc_of_words_has_are_kept(bundled):
    words = ["It", "rained", ".", "We", "left", ".", "They", "stayed", "here"]
    starts = [None, None, None, False, None, None, None, None, True]
    doc = bundled.get_pipe("sentencizer")(Doc(spacy.Vocab(), words, sent_starts=starts))
    assert sentences(doc) == ["It rained . We left .", "They stayed", "here"]


def test_v2_goes_with_the_component_wherever_it_is_saved(bundled, tmp_path):
    nlp = spacy.blank("en")
    nlp.add_pipe("sentencizer", source=bundled)
    nlp.to_disk(tmp_path)
    assert (tmp_path / "sentencizer.counts").read_bytes() == ENGLISH_COUNTS.read_bytes()
    for copy in nlp, spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp)):
        assert sentences(copy(TEXT)) == V2
    assert [sentences(doc) for doc in nlp.pipe(["", TEXT], n_process=2)] == [[], V2]


def test_saved_counts_replace_the_bundled_ones_and_are_checked(tmp_path):
    nlp = with_sentences("v2", "v2")
    sentencizer = nlp.get_pipe("hmm_sentencizer")
    sentencizer.counts = sentencizer.counts.replace(b" We ", b" ")
    nlp.to_disk(tmp_path)
    for copy in spacy.load(tmp_path), with_sentences("v2", "v2").from_bytes(nlp.to_bytes()):
        assert sentences(copy(TEXT)) == [V2[0], V1[2]]
    (tmp_path / "hmm_sentencizer.counts").write_bytes(sentencizer.counts[:-9])
    with pytest.raises(ModelFileError, match="counts cannot be read"):
        spacy.load(tmp_path)


def test_a_truncated_file_of_settings_is_named(tmp_path):
    nlp = spacy.blank("en")
    nlp.add_pipe("hmm_sentencizer")
    nlp.to_disk(tmp_path)
    (tmp_path / "hmm_sentencizer.json").write_text('{"punct_')
    with pytest.raises(ModelFileError, match=r"hmm_sentencizer\.json"):
        spacy.load(tmp_path)


def test_the_shortcut_for_ordinary_words_gives_their_true_kinds(bundled):
    rules = bundled.get_pipe("sentencizer").rules
    words = bundled.get_pipe("hmm_tagger").estimated.tables.known.words.strings[1:]
    fields = attrgetter("mark", "kind.side", "kind.before", "kind.after", "kind.role")
    assert [word for word in words if fields(rules.kind(word)) != fields(rules._kind(word))] == []


@pytest.mark.parametrize("is_loaded", [False, True])
def test_a_change_to_the_stops_is_obeyed_however_it_is_made(is_loaded):
    nlp = with_sentences("v2", "v1")
    if is_loaded:
        nlp.from_bytes(nlp.to_bytes())
    sentencizer = nlp.get_pipe("hmm_sentencizer")
    assert sentences(nlp("ox; cat. c")) == ["ox; cat.", "c"]
    stops = sentencizer.punct_chars
    assert sentences(nlp("ox; cat. c")) == ["ox; cat.", "c"]
    stops.symmetric_difference_update(".;")
    assert sentences(nlp("ox; cat. c")) == ["ox;", "cat. c"]
    sentencizer.punct_chars = {"cat"}
    assert sentences(nlp("ox; cat c")) == ["ox; cat", "c"]
