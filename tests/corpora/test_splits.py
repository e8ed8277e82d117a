import runpy
from pathlib import Path

import pytest

from spacy_hmmtag.corpora import read_corpus, splits
from spacy_hmmtag.errors import CorpusError

SCRIPTS = Path(__file__).parents[2] / "corpus_scripts"


def size(sentences):
    lengths = [len(sentence.words) for sentence in sentences]
    return len(lengths), sum(lengths)


def first_words(sentences):
    return [sentence.words[0] for sentence in sentences]


@pytest.fixture
def brown(write, tmp_path):
    write("".join(f"\t{n}/cd-tl x/fw-nn\n\n" for n in range(1, 8)), "brown/ca01")
    write("".join(f"\t{n}/cd x/nn\n\n" for n in range(8, 18)), "brown/cb01")
    write("ca01 news\n", "brown/cats.txt")
    return tmp_path / "brown"


def test_brown_sentences_are_numbered_across_files(brown):
    parts = {part: set(first_words(splits.brown(brown, part))) for part in splits.PARTS}
    assert (parts["test"], parts["dev"]) == ({"1", "11"}, {"6", "16"})
    assert parts["train"] == parts["all"] - parts["test"]
    assert parts["tune-train"] == parts["train"] - parts["dev"]


def test_brown_has_two_tag_sets(brown):
    assert next(splits.brown(brown, "test")).tags == ["CD", "NN"]
    assert next(splits.brown(brown, "test", tagset="full")).tags == ["CD-TL", "FW-NN"]
    tags = ["FW-IN+AT-TL", "NP$-TL-HL", "---HL", "BEZ*-NC"]
    assert [*map(splits.reduce_brown_tag, tags)] == ["IN+AT", "NP$", "--", "BEZ*"]


def test_an_ldc_tree_is_split_by_section(write, tmp_path):
    for n in ("0001", "0170", "2199", "2200", "2300", "2454"):
        write(f"( (S (CD {n})) )", f"parsed/mrg/wsj/{n[:2]}/wsj_{n}.mrg")
        write("[ twice/RB ]", f"tagged/pos/wsj/{n[:2]}/wsj_{n}.pos")
    write("( (S (NN other)) )", "parsed/mrg/brown/cf/cf01.mrg")
    assert first_words(splits.wsj(tmp_path, "train")) == ["0001", "0170", "2199", "2200"]
    assert first_words(splits.wsj(tmp_path, "dev")) == ["2200"]
    assert first_words(splits.wsj(tmp_path, "test")) == ["2300", "2454"]


def test_the_wrong_corpus_or_part_is_reported(brown):
    with pytest.raises(CorpusError, match="no WSJ files"):
        list(splits.wsj(brown, "test"))
    with pytest.raises(CorpusError, match="unknown part 'eval'"):
        list(splits.brown(brown, "eval"))


def test_the_brown_script_writes_each_part(brown, tmp_path):
    runpy.run_path(str(SCRIPTS / "brown.py"))["main"](brown, tmp_path / "out", "full")
    for part in ("train", "test", "tune-train", "dev"):
        written = list(read_corpus(tmp_path / "out" / f"{part}.spacy"))
        assert written == list(splits.brown(brown, part, tagset="full"))


def test_the_wsj_script_writes_each_part(write, tmp_path):
    for n in ("0139", "0140", "0160"):
        write(f"( (S (CD {n})) )", f"combined/wsj_{n}.mrg")
    runpy.run_path(str(SCRIPTS / "wsj.py"))["main"](tmp_path / "combined", tmp_path / "out")
    assert {f.stem: first_words(read_corpus(f)) for f in (tmp_path / "out").iterdir()} == {
        "train": ["0139", "0140"],
        "tune-train": ["0139"],
        "dev": ["0140"],
        "test": ["0160"],
    }


def test_the_size_of_brown(corpus_file):
    path = corpus_file("brown.zip")
    whole = list(read_corpus(path))
    assert size(whole) == (57_340, 1_161_192)
    assert len({tag for sentence in whole for tag in sentence.tags}) == 472
    train = [tag for sentence in splits.brown(path, "train") for tag in sentence.tags]
    assert (len(train), len(set(train))) == (1_043_913, 185)
    assert size(splits.brown(path, "test"))[1] == 117_279


def test_the_size_of_the_wsj_sample(corpus_file):
    path = corpus_file("treebank.zip")
    assert size(read_corpus(path)) == (3_914, 94_084)
    assert [size(splits.wsj(path, part))[1] for part in ("train", "test")] == [81_793, 12_291]


@pytest.mark.parametrize(
    ("name", "attr", "words"),
    [
        ("en_ewt-ud-train.conllu", "tag", 204_577),
        ("hu_szeged-ud-train.conllu", "morph", 20_166),
        ("tr_imst-ud-train.conllu", "pos", 37_522),
        ("conll2000.zip", "tag", 259_104),
        ("masc_tagged.zip", "tag", 592_535),
    ],
)
@pytest.mark.filterwarnings("ignore:.*masc_tagged.*has no tag")
def test_a_public_corpus_is_read_whole(corpus_file, name, attr, words):
    assert size(read_corpus(corpus_file(name), attrs=[attr]))[1] == words
