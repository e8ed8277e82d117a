"""What `tag` writes when the tagger is not alone in its pipeline."""

import json

import pytest
from spacy.language import Language

from spacy_hmmtag import HMMTagError, annotate_texts
from spacy_hmmtag.cli.file_tagging.conllu_fill import Passages
from spacy_hmmtag.cli.file_tagging.inputs import TagOptions
from spacy_hmmtag.cli.file_tagging.stream import TagBatch
from spacy_hmmtag.corpora import Sentence
from spacy_hmmtag.corpora.files.sources import Source
from spacy_hmmtag.pipeline.annotators import with_docs
from spacy_hmmtag.text.batch import in_ud_order
from tests.toy import cli, trained

SPACY_ORDER, UD_ORDER = "NumType=Card|Number=Plur", "Number=Plur|NumType=Card"
ROW = "1\tfish\t{}\t_\t{}\t{}\t_\t_\t_\t_\n\n"


def with_ruler(word, values, config=None, **place):
    nlp, _ = trained(**config or {})
    nlp.add_pipe("attribute_ruler", **place).add([[{"ORTH": word}]], values)
    return nlp


def tag(nlp, item, **options):
    items = [item]
    if "\t" in item:
        items = list(Passages(Source("in", iter([item.encode()]))))
    return TagBatch(nlp, TagOptions(**options))(items).decode()


def test_lemmas_and_features_are_written():
    nlp = with_ruler("fish", {"TAG": "NN", "LEMMA": "a\tfish", "MORPH": SPACY_ORDER})
    line = json.loads(tag(nlp, "like fish", format="jsonl"))
    assert (line["lemmas"], line["morphs"]) == (["", "a\tfish"], ["", UD_ORDER])
    row = ROW.format("a fish", "NN", UD_ORDER).replace("_\n", "SpaceAfter=No\n")
    assert tag(nlp, "fish", format="conllu") == f"# text = fish\n{row}"


def test_gold_lemmas_and_features_stay_unless_overwritten():
    nlp = with_ruler("fish", {"TAG": "NN", "LEMMA": "new", "MORPH": SPACY_ORDER})
    given = ROW.format("gold", "X", "_") + ROW.format("_", "X", "A=B")
    kept = ROW.format("gold", "NN", UD_ORDER) + ROW.format("new", "NN", "A=B")
    assert tag(nlp, given) == kept
    assert tag(nlp, given, overwrite=True) == ROW.format("new", "NN", UD_ORDER) * 2


def test_features_that_the_tagger_decodes_overwrite_and_are_in_ud_order_everywhere(tmp_path):
    (tmp_path / "in.conllu").write_text(ROW.format("_", "NN", UD_ORDER))
    cli("train", tmp_path / "in.conllu", "--attrs", "morph,tag", "--output", tmp_path / "m")
    model = "--model", tmp_path / "m"
    filled = cli("tag", *model, input=ROW.format("_", "_", "A=B")).stdout
    assert filled == ROW.format("_", "NN", UD_ORDER)
    assert cli("tag", *model, input="fish").stdout == f"fish/{UD_ORDER}\n"
    line = json.loads(cli("tag", *model, "--n-best", 1, input="fish").stdout)
    assert line["morphs"] == line["n_best"][0]["morphs"] == [UD_ORDER]
    assert f"{UD_ORDER}/NN" in cli("explain", "fish", *model).stdout


def test_ud_order_is_that_of_a_treebank(corpus_file):
    lines = corpus_file("hu_szeged-ud-dev.conllu").read_text("utf-8").splitlines()
    features = {line.split("\t")[5] for line in lines if "\t" in line}
    resorted = {each: "|".join(sorted(each.split("|"))) for each in features}
    assert set(resorted.values()) != features
    assert all(in_ud_order(other) == each for each, other in resorted.items())


@pytest.mark.parametrize("place", [{"first": True}, {"last": True}])
@pytest.mark.parametrize("preset", ["NN", "NEW"])
@pytest.mark.parametrize("text", ["We can  walk. Cats like fish. We can.", "can"])
def test_the_n_best_keep_a_rulers_tags(place, preset, text):
    nlp = with_ruler("can", {"TAG": preset}, **place)
    lines = list(map(json.loads, tag(nlp, text, format="jsonl", n_best=3).splitlines()))
    assert all(line["n_best"][0]["tags"] == line["tags"] for line in lines)
    at, sequences = lines[0]["words"].index("can"), [x["tags"] for x in lines[0]["n_best"]]
    assert {tags[at] for tags in sequences} == {preset}
    assert len(set(map(tuple, sequences))) == len(sequences)


def test_a_line_of_preset_tags_is_certain():
    nlp = with_ruler("can", {"TAG": "NN"}, first=True)
    assert tag(nlp, "can", confidence=True) == "can/NN/1.000\n"


def merge_all(doc):
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:])
    return doc


Language.component("test_merger", func=merge_all, retokenizes=True)
Language.component("test_secret_merger", func=lambda doc: merge_all(doc))


def test_given_words_are_not_merged():
    given = "1\tlike" + "\t_" * 8 + "\n2\tfish" + "\t_" * 8 + "\n\n"
    nlp, _ = trained()
    expected = tag(nlp, given)
    nlp.add_pipe("test_merger")
    assert tag(nlp, given) == expected != given
    assert tag(nlp, "like fish").startswith("like_fish/")
    nlp.add_pipe("test_secret_merger")
    with pytest.raises(HMMTagError, match="merges or splits"):
        TagBatch(nlp, TagOptions())([Sentence(["like", "fish"])])


def test_annotating_inside_a_callers_memory_zone_frees_none_of_its_words(monkeypatch):
    monkeypatch.setattr(with_docs, "LASTING_WORDS", 0)
    nlp = with_ruler("fish", {"TAG": "VB"})
    with nlp.memory_zone():
        doc = nlp("Zorblets frimble.")
        list(annotate_texts(["We fish."], nlp))
        assert doc[0].text == "Zorblets"
