"""From raw text, on treebanks of UD 2.5, beside the F-scores that UDPipe 1 published.

Each model is `spacy-hmmtag train --attrs all` on the training part. Hebrew and Chinese learn from
their development parts alone. With --speed, the French model is timed beside one of UDPipe's.
"""

import csv
import os
import pickle
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from statistics import mean

import numpy as np
import spacy

from spacy_hmmtag import annotate_texts
from spacy_hmmtag.corpora import Sentence, read_corpus
from spacy_hmmtag.evaluation.raw_text import paragraphs_of, score_raw

from . import common
from .common import print_table, run_module
from .passes import answers
from .ratios import FLOOR, passes

# Our name for each score, and UDPipe's.
METRICS = {"words": "words", "sentences": "sentences", "upos": "upos", "xpos": "xpos"}
METRICS |= {"features": "feats", "lemmas": "lemmas"}
SMALL = "he_htb", "zh_gsdsimp"
FRENCH = "fr_sequoia"
ROUNDS = 3
# The kinds of `benchmarks.passes`, by their titles.
KINDS = {"UDPipe": "udpipe", "`nlp(text)`": "call", "`nlp.pipe`": "pipe"}
KINDS |= {"`annotate_texts`": "annotate_texts", FLOOR: "floor"}


def part_of(folder: Path, code: str, part: str) -> Path:
    return next(folder.rglob(f"{code}-ud-{part}.conllu"))


def read(path: Path) -> list[Sentence]:
    return list(read_corpus(path, attrs=("pos",)))


def train(corpus: Path, output: Path, attrs: str = "all") -> float:
    """Return the seconds of the whole process."""
    options = "--output", output, "--lang", corpus.name.partition("_")[0], "--attrs", attrs
    return run_module("spacy_hmmtag", "train", corpus, *options)[0]


def scores(folder: Path, code: str, learnt: str, scored: str) -> dict[str, float]:
    train(part_of(folder, code, learnt), folder / code)
    gold = read(part_of(folder, code, scored))
    found = chain.from_iterable(annotate_texts(paragraphs_of(gold), spacy.load(folder / code)))
    return {metric: 100 * score.f for metric, score in score_raw(gold, found).items()}


def beside_udpipe(folder: Path, published: list[dict[str, str]], part: str) -> Iterator[list[str]]:
    pairs: dict[str, list[tuple[float, float]]] = {metric: [] for metric in METRICS}
    for row in published:
        ours, cells = scores(folder, row["code"], "train", part), [row["treebank"]]
        for metric, column in METRICS.items():
            if row[column] == "-":
                cells.append("-")
            else:
                pairs[metric].append((ours[metric], float(row[column])))
                cells.append(f"{ours[metric]:.1f} / {row[column]}")
        yield cells
    means = (map(mean, zip(*each, strict=True)) for each in pairs.values())
    yield ["mean", *("{:.2f} / {:.2f}".format(*pair) for pair in means)]


def train_udpipe(corpus: Path, path: Path) -> None:
    """Briefly: how long it trains does not change how fast it runs."""
    from ufal.udpipe import InputFormat, Sentence, Sentences, Trainer

    reader, sentences = InputFormat.newConlluInputFormat(), Sentences()
    reader.setText(corpus.read_text("utf-8"))
    while reader.nextSentence(sentence := Sentence()):
        sentences.push_back(sentence)
    settings = "epochs=2", "iterations=2", Trainer.NONE
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(Trainer.train("morphodita_parsito", sentences, Sentences(), *settings))


def speeds(folder: Path) -> Iterator[list[str]]:
    corpus, udpipe = part_of(folder, FRENCH, "train"), common.ROOT / ".cache" / "french.udpipe"
    if not udpipe.exists():
        train_udpipe(corpus, udpipe)
    tags, everything = (
        min(train(corpus, folder / FRENCH, attrs) for _ in range(ROUNDS))
        for attrs in ("pos,morph,lemma", "all")
    )
    yield ["`train --attrs pos,morph,lemma`", f"{tags:.2f}", "-", "-", "-"]
    yield ["`train --attrs all`", f"{everything:.2f}", "-", "-", "-"]

    unseen = [s.text for part in ("dev", "test") for s in read(part_of(folder, FRENCH, part))]
    for per_text in 1, 10:
        texts = list(map("".join, spacy.util.minibatch(unseen, per_text)))
        replayed = list(answers(spacy.load(folder / FRENCH), texts))
        found: dict[str, list[Sequence[float]]] = {title: [] for title in KINDS}
        for title, kind in [*KINDS.items()] * (ROUNDS + 1):
            (folder / "data").write_bytes(pickle.dumps(replayed if kind == "floor" else texts))
            model = udpipe if kind == "udpipe" else folder / FRENCH
            found[title].append(passes(kind, model, folder / "data", n=2))
        best = {title: np.min(rounds, axis=0) for title, rounds in found.items()}
        for title, seconds in best.items():
            pairs = zip(seconds, best["UDPipe"] / seconds, strict=True)
            cells = [cell for own, ratio in pairs for cell in (f"{own:.2f}", f"{ratio:.1f}")]
            yield [f"{title}, {per_text} a text", *cells]


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--part", choices=["dev", "test"], default="test")
    parser.add_argument("--speed", action="store_true", help="only that; needs ufal.udpipe")
    args = parser.parse_args()
    with (args.corpora / "udpipe-ud-2.5.tsv").open(encoding="utf-8") as file:
        published = [row for row in csv.DictReader(file, delimiter="\t") if row["tokens"] == "raw"]
    with tempfile.TemporaryDirectory() as name:
        zipfile.ZipFile(args.corpora / "ud-2.5.zip").extractall(folder := Path(name))
        if args.speed:
            common.require_kernel()
            os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
            header = [
                "work",
                "seconds",
                "times as fast as UDPipe",
                "a second pass",
                "times as fast",
            ]
            print_table("French", header, speeds(folder))
            return
        rows = beside_udpipe(folder, published, args.part)
        print_table(f"Ours on {args.part} / UDPipe on test", ["treebank", *METRICS], rows)
        if args.part == "test":
            found = ((code, scores(folder, code, "dev", "test")) for code in SMALL)
            rows = ([code, *(f"{f[metric]:.1f}" for metric in METRICS)] for code, f in found)
            print_table("Trained on the development part", ["treebank", *METRICS], rows)


if __name__ == "__main__":
    main()
