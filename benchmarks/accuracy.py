"""The default model's accuracy, with and without clusters, and its calibration. Tokens are gold."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import spacy
from spacy.language import Language

from spacy_hmmtag.corpora import Sentence, splits, to_doc
from spacy_hmmtag.evaluation import known_words, predict, score
from spacy_hmmtag.pipeline.word_sources import PACKAGE

from . import common
from .common import accuracy, percent, print_table, treebank

BINS = 15


def headline(corpora: Path, part: str) -> Iterator[list[str]]:
    runs = [("EWT", "en", "tag"), ("EWT", "en", "pos"), ("WSJ sample", "en", "tag")]
    for name, lang, attr in *runs, ("Hungarian", "hu", "pos"), ("Turkish", "tr", "pos"):
        if name in common.TREEBANKS:
            train, gold = (treebank(corpora, name, each) for each in ("train", part))
        else:
            parts = "train" if part == "test" else "tune-train", part
            train, gold = (list(splits.wsj(corpora / "treebank.zip", each)) for each in parts)
        nlp = common.train(train, lang, attrs=[attr])
        s = score(gold, predict(nlp, gold, attr), attr=attr, known=known_words(nlp))
        figures = [s.accuracy, s.oov_accuracy, s.oov_rate, s.sentence_accuracy, None]
        if lang == "en":
            nlp.get_pipe("hmm_tagger").set_clusters(PACKAGE)
            figures[-1] = accuracy(nlp, gold, attr)
        yield [name, {"tag": "XPOS", "pos": "UPOS"}[attr], *map(percent, figures)]


def small_corpus(corpora: Path, part: str) -> list[str]:
    """Every twelfth sentence of EWT: with no clusters, induced ones, and the ready ones."""
    nlp, found = common.train(treebank(corpora, "EWT", "train")[::12]), []
    with tempfile.TemporaryDirectory() as folder:
        text, paths = Path(folder, "text.txt"), Path(folder, "paths")
        text.write_text("\n".join(common.plain_text(corpora)), "utf-8")
        common.run_module("spacy_hmmtag", "cluster", text, "--output", paths)
        for source in None, paths, PACKAGE:
            nlp.get_pipe("hmm_tagger").set_clusters(source)
            found.append(percent(accuracy(nlp, treebank(corpora, "EWT", part))))
    return found


def confidences(nlp: Language, gold: list[Sentence]) -> tuple[Any, Any]:
    """Each token's confidence, and whether its tag is right."""
    nlp.get_pipe("hmm_tagger").confidence = True
    tokens = [
        t for doc in nlp.pipe(to_doc(nlp.vocab, [Sentence(s.words)]) for s in gold) for t in doc
    ]
    nlp.get_pipe("hmm_tagger").confidence = False
    right = np.array([token.tag_ for token in tokens]) == [t for s in gold for t in s.tags or ()]
    return np.array([token._.tag_confidence for token in tokens]), right


def calibration_error(confidence: Any, right: Any) -> float:
    """The expected calibration error, over bins of equal width."""
    bins = np.minimum(confidence * BINS, BINS - 1).astype(int)
    return float(np.abs(np.bincount(bins, confidence - right)).sum() / len(right))


def calibration(corpora: Path, part: str, figures: Path) -> None:
    nlp, dev = common.train(treebank(corpora, "EWT", "train")), treebank(corpora, "EWT", "dev")
    temperatures = [1.0, 1.4, 1.6, 1.8, 2.0, 2.2, 2.4]
    models = [
        common.with_model(nlp, common.model_block("default", temperature=t)) for t in temperatures
    ]
    errors = [f"{calibration_error(*confidences(model, dev)):.4f}" for model in models]
    print_table(
        "Calibration error on EWT dev", ["temperature", *map(str, temperatures)], [["", *errors]]
    )

    axes, rows = common.new_figure("coverage: the most confident % of tokens", "accuracy, %"), []
    clustered = common.with_model(nlp, common.model_block("default"))
    clustered.get_pipe("hmm_tagger").set_clusters(PACKAGE)
    pipelines = {"EWT XPOS": nlp, "with clusters": clustered, "bundled": spacy.load("spacy_hmmtag")}
    for name, pipeline in pipelines.items():
        confidence, right = confidences(pipeline, treebank(corpora, "EWT", part))
        kept = np.arange(1, len(right) + 1)
        curve = right[np.argsort(-confidence, kind="stable")].cumsum() / kept
        half = len(right) // 2
        axes.plot(100 * kept[half:] / len(right), 100 * curve[half:], label=name)
        at = [percent(curve[int(share * len(right))]) for share in (0.8, 0.9, 0.95)]
        rows.append([name, f"{calibration_error(confidence, right):.4f}", *at])
    header = ["model", "calibration error", "accuracy at 80% coverage", "at 90%", "at 95%"]
    print_table(f"Confidence on EWT {part}", header, rows)
    axes.legend()
    common.save_figure(axes, figures / "coverage.png")


def morphology(corpora: Path, name: str, lang: str, part: str) -> tuple[int, float, float]:
    """The number of labels, the accuracy of UPOS, and that of UPOS and FEATS together."""
    nlp = common.train(treebank(corpora, name, "train"), lang, attrs=["pos", "morph"])
    gold = treebank(corpora, name, part)
    docs = nlp.pipe(to_doc(nlp.vocab, [Sentence(s.words)]) for s in gold)
    found = np.vstack([doc.to_array(["POS", "MORPH"]) for doc in docs])
    right = found == to_doc(nlp.vocab, gold).to_array(["POS", "MORPH"])
    n_labels = len(nlp.get_pipe("hmm_tagger").next_tag_probabilities([])) - 1
    return n_labels, right[:, 0].mean(), right.all(axis=1).mean()


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--part", choices=["dev", "test"], default="test", help="tune on dev")
    args = parser.parse_args()
    corpora, part = args.corpora, args.part
    header = ["corpus", "tags", "accuracy", "on unknown words", "unknown, %", "whole sentences"]
    print_table(f"Accuracy on {part}", [*header, "with clusters"], headline(corpora, part))
    header = ["no clusters", "induced", PACKAGE]
    print_table("From a twelfth of EWT", header, [small_corpus(corpora, part)])
    calibration(corpora, part, args.figures)
    rows = []
    for name, lang in (("Hungarian", "hu"), ("Turkish", "tr")):
        n_labels, *figures = morphology(corpora, name, lang, part)
        rows.append([name, str(n_labels), *map(percent, figures)])
    print_table("Morphology", ["corpus", "labels", "UPOS", "UPOS and FEATS"], rows)


if __name__ == "__main__":
    main()
