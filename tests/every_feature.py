"""A short use of all that makes arrays: training, estimating, loading, tagging and scoring."""

import os
from pathlib import Path

import spacy

import spacy_hmmtag
from spacy_hmmtag.pipeline.tagger import find_tagger
from tests.toy import CONFIGS, ROOT, cli, examples, model, write_conllu

TREEBANK = ROOT / "spacy_hmmtag" / "data" / "everyday" / "it.conllu"
TEXT = "Does the Zorp-3 blick? THE CAN RUSTS.\nwe can't walk 🙂 Dammelo: vado al marrre, dell'Elba."


def command(*arguments, **options):
    result = cli(*arguments, **options)
    assert result.exit_code == 0, result.stderr


def ask(nlp):
    """Every kind of answer that a pipeline gives."""
    tagger, doc = find_tagger(nlp), nlp(TEXT)
    tagger.probabilities(doc)
    tagger.n_best(doc, 3)
    for i in 2, 3, len(doc) - 6:
        str(tagger.explain(doc, i))
    list(spacy_hmmtag.annotate_texts([TEXT], nlp))
    tagger.decode, preset = "marginals", nlp.make_doc(TEXT)
    preset[1].tag_, preset[2].pos_ = "NN", "NOUN"
    nlp(preset)


def train_a_language():
    """As `download` does, and with clusters. The dictionary is the treebank's own."""
    lines = TREEBANK.read_text("utf-8").splitlines()
    rows = [line.split("\t") for line in lines if line.split("\t")[0].isdigit()]
    Path("words.tsv").write_text("".join("\t".join(row[1:4]) + "\n" for row in rows), "utf-8")
    Path("text").write_text(" ".join(row[1] for row in rows), "utf-8")
    command("cluster", "text", "-o", "paths", "--lang", "it")
    resources = "--dictionary", "words.tsv", "--clusters", "paths", "--everyday"
    command("train", TREEBANK, "-o", "it", "--lang", "it", "--attrs", "all", *resources)


def use_every_feature():
    """It writes into the current folder. The cache is empty, so all tables are estimated."""
    os.environ["HMMTAG_CACHE"] = "cache"
    english = spacy_hmmtag.load(style="spacy")
    list(english(TEXT).noun_chunks)
    ask(english)

    train_a_language()
    command("tag", "--model", "it", "--confidence", "--n-best", 2, input=TEXT)
    corpus = write_conllu(Path("toy.conllu"))
    corpus.write_text(corpus.read_text().replace("\tNNS\t", "\t_\t"))  # some labels are partial
    command("train", corpus, "-o", "toy", "--lang", "xx", "--attrs", "tag,pos,lemma")
    command("merge", "toy", "toy", "-o", "twice")
    command("evaluate", "twice", corpus, "--against", "it", "--attr", "pos", "--raw")
    command("convert", corpus, "-o", "toy.spacy")

    nlp = spacy.blank("xx")
    for config in CONFIGS:
        nlp.add_pipe("hmm_tagger", config={"model": model(config)})
        nlp.initialize(lambda: examples(nlp))
        nlp.evaluate(examples(nlp))
        ask(nlp)
        nlp.remove_pipe("hmm_tagger")

    ask(spacy.load("it"))
    os.environ["HMMTAG_FAST"] = "0"  # numpy in the place of the kernel's twins
    ask(spacy.load("it"))
