"""The default model's accuracy, robustness and calibration, with gold tokens unless it says so."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import spacy
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from spacy_hmmtag.corpora import Sentence, splits, to_doc
from spacy_hmmtag.corpora.tagsets import PENN
from spacy_hmmtag.evaluation import known_words, predict, score

from . import common
from .check_conversion import PACKAGES
from .common import accuracy, percent, print_table, treebank

CASES: dict[str, Callable[[str], str]] = {
    "ALL CAPITALS": str.upper,
    "all lower case": str.lower,
    "Every Word Capitalised": str.capitalize,
}
BINS = 15


def headline(corpora: Path, part: str) -> Iterator[list[str]]:
    runs = [
        ("EWT", "en", "tag"),
        ("EWT", "en", "pos"),
        ("Hungarian", "hu", "pos"),
        ("Turkish", "tr", "pos"),
    ]
    for name, lang, attr in runs:
        nlp = common.train(treebank(corpora, name, "train"), lang, attrs=[attr])
        yield _row(name, nlp, treebank(corpora, name, part), attr)
    for attr in ("tag", "pos"):
        yield _row(
            "EWT, the bundled model",
            spacy.load("spacy_hmmtag"),
            treebank(corpora, "EWT", part),
            attr,
        )


def _row(name: str, nlp: Language, gold: list[Sentence], attr: str) -> list[str]:
    s = score(gold, predict(nlp, gold, attr), attr=attr, known=known_words(nlp))
    figures = s.accuracy, s.oov_accuracy, s.oov_rate, s.sentence_accuracy
    return [name, {"tag": "XPOS", "pos": "UPOS"}[attr], *map(percent, figures)]


def unmarked_accuracy(nlp: Language, gold: list[Sentence], per_doc: int) -> float:
    """The tagger alone, on Docs that mark no sentence boundary."""
    groups = spacy.util.minibatch(gold, per_doc)
    docs = (Doc(nlp.vocab, words=[word for s in group for word in s.words]) for group in groups)
    found = [token.tag_ for doc in nlp.get_pipe("hmm_tagger").pipe(docs) for token in doc]
    return float(np.mean(np.array(found) == [tag for s in gold for tag in s.tags or ()]))


def robustness(nlp: Language, gold: list[Sentence]) -> dict[str, float]:
    result = {"as published": accuracy(nlp, gold)}
    for name, change in CASES.items():
        result[name] = accuracy(nlp, [s._replace(words=list(map(change, s.words))) for s in gold])
    result["a sentence a Doc, no boundaries marked"] = unmarked_accuracy(nlp, gold, 1)
    result["ten sentences a Doc, no boundaries marked"] = unmarked_accuracy(nlp, gold, 10)
    return result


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
    for name, pipeline in (("XPOS alone", nlp), ("bundled", spacy.load("spacy_hmmtag"))):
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


def raw_text(gold: list[Sentence]) -> Iterator[list[str]]:
    """spaCy's own scores, which are F-scores where the tokens differ. Ten sentences are a text."""
    for name in ["spacy_hmmtag", *filter(spacy.util.is_package, PACKAGES)][:2]:
        nlp = spacy.load(name, exclude=["ner", "lemmatizer"])
        golds = [example.reference for example in common.examples(nlp, gold, per_doc=10)]
        scores = nlp.evaluate([Example(nlp.make_doc(doc.text), doc) for doc in golds])
        yield [f"`{name}`", *(percent(scores[key]) for key in ("token_acc", "tag_acc", "pos_acc"))]


def adaptation(corpora: Path, part: str) -> Iterator[list[str]]:
    train = list(splits.wsj(corpora / "treebank.zip", "train" if part == "test" else "tune-train"))
    wsj, ewt = list(splits.wsj(corpora / "treebank.zip", part)), treebank(corpora, "EWT", part)
    alone = common.train(train)
    models = {"bundled": spacy.load("spacy_hmmtag"), "WSJ alone": alone}
    for weight in (1, 3):
        models[f"bundled + WSJ, weight {weight}"] = nlp = spacy.load("spacy_hmmtag")
        nlp.get_pipe("hmm_tagger").merge(alone.get_pipe("hmm_tagger"), weight)
    for name, nlp in models.items():
        merged = score(wsj, predict(nlp, wsj), tagset=PENN).accuracy
        figures = accuracy(nlp, wsj), merged, accuracy(nlp, ewt)
        yield [name, *map(percent, figures)]


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--part", choices=["dev", "test"], default="test", help="tune on dev")
    args = parser.parse_args()
    corpora, part = args.corpora, args.part
    header = ["corpus", "tags", "accuracy", "on unknown words", "unknown, %", "whole sentences"]
    print_table(f"Accuracy on {part}", header, headline(corpora, part))
    gold, bundled = treebank(corpora, "EWT", part), spacy.load("spacy_hmmtag")
    rows = [[name, percent(value)] for name, value in robustness(bundled, gold).items()]
    print_table("Changed text, with the bundled model", [f"EWT {part}", "XPOS"], rows)
    print_table("From raw text", ["pipeline", "tokens", "XPOS", "UPOS"], raw_text(gold))
    calibration(corpora, part, args.figures)
    rows = []
    for name, lang in (("Hungarian", "hu"), ("Turkish", "tr")):
        n_labels, *figures = morphology(corpora, name, lang, part)
        rows.append([name, str(n_labels), *map(percent, figures)])
    print_table("Morphology", ["corpus", "labels", "UPOS", "UPOS and FEATS"], rows)
    header = ["model", f"WSJ {part}", "with `--tagset penn`", f"EWT {part}"]
    print_table("Adding a domain", header, adaptation(corpora, part))


if __name__ == "__main__":
    main()
