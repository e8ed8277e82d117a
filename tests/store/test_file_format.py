import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import spacy

from spacy_hmmtag import ModelFileError
from spacy_hmmtag.store.counts import file_format
from tests.toy import CORPUS, blank, counts, tags, trained

SAVED = Path(__file__).parent.parent / "saved"


@pytest.fixture(scope="module")
def data():
    return trained(CORPUS[:2])[1].to_bytes()


def test_every_truncation_is_called_truncated(data):
    tagger = blank()[1]
    for length in range(len(data)):
        with pytest.raises(ModelFileError, match="is truncated"):
            tagger.from_bytes(data[:length])


def test_every_changed_byte_is_called_damage_and_the_tagger_keeps_its_model(data):
    nlp, tagger = trained()
    for i in range(len(data) + 1):
        with pytest.raises(ModelFileError, match="is damaged"):
            tagger.from_bytes(data[:i] + bytes([(data + b"0")[i] ^ 4]) + data[i + 1 :])
    assert tags(nlp("Anna likes fish.")) == "NNP VBZ NN ."


def test_a_newer_file_asks_for_an_upgrade(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(file_format, "VERSION", file_format.VERSION + 1)
        newer = trained()[1].to_bytes()
    with pytest.raises(ModelFileError, match=r"newer release.*Upgrade"):
        blank()[1].from_bytes(newer)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(ModelFileError, match="model is missing"):
        blank()[1].from_disk(tmp_path)


@pytest.mark.parametrize("version", range(1, file_format.VERSION + 1))
def test_a_model_of_each_format_version_opens_whole(version):
    nlp = spacy.load(SAVED / f"v{version}", exclude=["tokenizer"])
    tagger = nlp.get_pipe("hmm_tagger")
    assert (counts(tagger).n_tokens, counts(tagger).n_sentences, counts(tagger).history) == (
        61,
        12,
        3,
    )
    assert tagger.lexicon == {"zorp": ("RB",)}
    assert "UNSEEN" in tagger.labels
    doc = nlp("The dog can fish zorp.")
    assert tags(doc) == "DT NN MD VB RB ."
    assert [token.pos_ for token in doc] == ["DET", "NOUN", "AUX", "VERB", "ADV", "PUNCT"]


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_a_save_that_is_killed_leaves_the_earlier_file(tmp_path, data):
    (tmp_path / "model").write_bytes(data)
    script = (
        "import os, signal, sys, spacy\n"
        "os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)\n"
        "spacy.blank('en').add_pipe('hmm_tagger').to_disk(sys.argv[1])"
    )
    assert subprocess.run([sys.executable, "-c", script, tmp_path]).returncode == -signal.SIGKILL
    assert (tmp_path / "model").read_bytes() == data


def test_version_2_keeps_its_clusters_and_its_lemmatizer():
    nlp = spacy.load(SAVED / "v2", exclude=["tokenizer"])
    assert nlp.get_pipe("hmm_tagger").core.resources.clusters.members == ("cat\ndog", "slowly\nzab")
    assert [token.lemma_ for token in nlp("Cats walked zab")] == ["cat", "walk", "ZAB"]
    disagreeing = spacy.tokens.Doc(nlp.vocab, ["bakes"], tags=["NN"], pos=["VERB"])
    assert nlp.get_pipe("hmm_lemmatizer")(disagreeing)[0].lemma_ == "bake"  # the POS decides


def test_version_3_keeps_its_tokens_its_sentence_ends_and_its_dictionary():
    doc = spacy.load(SAVED / "v3-treebank")("Il parle du film. Elle fit à 30 000 amis!")
    assert [len(sentence) for sentence in doc.sents] == [5, 6]
    assert [word.lemma for word in doc[2]._.ud_words] == ["de", "le"]
    assert doc[6].lemma_ == "faire"


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("v1", "Re - open No .|5 in C # slowly.[3 ] * * We can . * *|Cats walk :) They zo rp"),
        ("v2", "Re-open No. 5 in C # slowly . [ 3 ]|** We can . ** Cats walk :)|They zo rp"),
        ("v3", "Re-open No. 5 in C# slowly . [ 3 ]|** We can . **|Cats walk :)|They zo rp"),
    ],
)
def test_a_pipeline_keeps_the_tokenizer_and_the_sentence_rules_that_it_names(rules, expected):
    nlp = spacy.load(SAVED / f"v3-rules-{rules}")
    doc = nlp("Re-open No. 5 in C# slowly.[3] **We can.** Cats walk :) They zorp")
    assert "|".join(" ".join(token.text for token in each) for each in doc.sents) == expected
