"""From raw text, on treebanks of UD 2.5, beside the F-scores that UDPipe 1 published.

Each model is `spacy-hmmtag train --attrs all` on the training part. Hebrew and Chinese learn from
their development parts alone.
"""

import csv
import tempfile
import zipfile
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from statistics import mean

import spacy

from spacy_hmmtag import annotate_texts
from spacy_hmmtag.corpora import Sentence, read_corpus
from spacy_hmmtag.evaluation.raw_text import paragraphs_of, score_raw

from . import common
from .common import print_table, run_module

# Our name for each score, and UDPipe's.
METRICS = {"words": "words", "sentences": "sentences", "upos": "upos", "xpos": "xpos"}
METRICS |= {"features": "feats", "lemmas": "lemmas"}
SMALL = "he_htb", "zh_gsdsimp"


def part_of(folder: Path, code: str, part: str) -> Path:
    return next(folder.rglob(f"{code}-ud-{part}.conllu"))


def read(path: Path) -> list[Sentence]:
    return list(read_corpus(path, attrs=("pos",)))


def train(corpus: Path, output: Path) -> None:
    options = "--output", output, "--lang", corpus.name.partition("_")[0], "--attrs", "all"
    run_module("spacy_hmmtag", "train", corpus, *options)


def scores(folder: Path, code: str, learnt: str, scored: str) -> dict[str, float]:
    train(part_of(folder, code, learnt), folder / code)
    gold = read(part_of(folder, code, scored))
    found = chain.from_iterable(annotate_texts(paragraphs_of(gold), spacy.load(folder / code)))
    return {metric: 100 * score.f for metric, score in score_raw(gold, found).items()}


def published_scores(corpora: Path) -> list[dict[str, str]]:
    with (corpora / "udpipe-ud-2.5.tsv").open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file, delimiter="\t") if row["tokens"] == "raw"]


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


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--part", choices=["dev", "test"], default="test")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        zipfile.ZipFile(args.corpora / "ud-2.5.zip").extractall(folder := Path(name))
        rows = beside_udpipe(folder, published_scores(args.corpora), args.part)
        print_table(f"Ours on {args.part} / UDPipe on test", ["treebank", *METRICS], rows)
        if args.part == "test":
            found = ((code, scores(folder, code, "dev", "test")) for code in SMALL)
            rows = ([code, *(f"{f[metric]:.1f}" for metric in METRICS)] for code, f in found)
            print_table("Trained on the development part", ["treebank", *METRICS], rows)


if __name__ == "__main__":
    main()
