"""From raw text, on treebanks of UD 2.5, beside the F-scores that UDPipe 1 and Stanza published.

Each model is `spacy-hmmtag train --attrs all` on the training part. Hebrew and Chinese learn from
their development parts alone. With --dictionary, those that simplemma covers are scored without its
dictionary and with it.
"""

import csv
import tempfile
import zipfile
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from statistics import mean

import spacy

from spacy_hmmtag import annotate_texts
from spacy_hmmtag.corpora import Sentence, read_corpus
from spacy_hmmtag.evaluation.raw_text import paragraphs_of, score_raw
from spacy_hmmtag.pipeline.word_sources import SIMPLEMMA, simplemma_code

from . import common
from .common import print_table, run_module

# Our name for each score, and the peers'.
METRICS = {"words": "words", "sentences": "sentences", "upos": "upos", "xpos": "xpos"}
METRICS |= {"features": "feats", "lemmas": "lemmas"}
SYSTEMS = "ours", "UDPipe", "Stanza"
PEERS = "udpipe", "stanza"
SMALL = "he_htb", "zh_gsdsimp"


def part_of(folder: Path, code: str, part: str) -> Path:
    return next(folder.rglob(f"{code}-ud-{part}.conllu"))


def read(path: Path) -> list[Sentence]:
    return list(read_corpus(path, attrs=("pos",)))


def train(corpus: Path, output: Path, *more: str) -> None:
    options = "--output", output, "--lang", corpus.name.partition("_")[0], "--attrs", "all"
    run_module("spacy_hmmtag", "train", corpus, *options, *more)


def scores(folder: Path, code: str, learnt: str, scored: str, *options: str) -> dict[str, float]:
    train(part_of(folder, code, learnt), folder / code, *options)
    gold = read(part_of(folder, code, scored))
    found = chain.from_iterable(annotate_texts(paragraphs_of(gold), spacy.load(folder / code)))
    return {metric: 100 * score.f for metric, score in score_raw(gold, found).items()}


def published_scores(corpora: Path, peer: str = "udpipe") -> list[dict[str, str]]:
    with (corpora / f"{peer}-ud-2.5.tsv").open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file, delimiter="\t") if row["tokens"] == "raw"]


def beside_peers(folder: Path, corpora: Path, part: str) -> Iterator[list[str]]:
    """A column that a treebank lacks has no figure from UDPipe, and is left out for all."""
    found: dict[str, list[tuple[float, ...]]] = {metric: [] for metric in METRICS}
    for udpipe, stanza in zip(*(published_scores(corpora, peer) for peer in PEERS), strict=True):
        assert udpipe["code"] == stanza["code"]
        ours = scores(folder, udpipe["code"], "train", part)
        cells = [["-"] * len(SYSTEMS) for _ in METRICS]
        for own, (metric, column) in zip(cells, METRICS.items(), strict=True):
            if udpipe[column] != "-":
                found[metric].append((ours[metric], float(udpipe[column]), float(stanza[column])))
                own[:] = [f"{each:.1f}" for each in found[metric][-1]]
        for row in zip(SYSTEMS, *cells, strict=True):
            yield [udpipe["treebank"], *row]
    for i, system in enumerate(SYSTEMS):
        means = (mean(three[i] for three in each) for each in found.values())
        yield ["mean", system, *(f"{each:.2f}" for each in means)]


def gains(folder: Path, corpora: Path, part: str) -> Iterator[list[str]]:
    found = []
    for row in published_scores(corpora):
        if simplemma_code(row["code"].partition("_")[0]):
            run = partial(scores, folder, row["code"], "train", part)
            old, new = run(), run("--dictionary", SIMPLEMMA)
            found.append([new[metric] - old[metric] for metric in METRICS])
            yield [row["treebank"], *(f"{new[m]:.2f} ({new[m] - old[m]:+.2f})" for m in METRICS)]
    yield ["mean gain", *(f"{mean(each):+.2f}" for each in zip(*found, strict=True))]


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--part", choices=["dev", "test"], default="test")
    parser.add_argument("--dictionary", action="store_true")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        zipfile.ZipFile(args.corpora / "ud-2.5.zip").extractall(folder := Path(name))
        if args.dictionary:
            rows = gains(folder, args.corpora, args.part)
            return print_table(f"With the dictionary, on {args.part}", ["treebank", *METRICS], rows)
        rows = beside_peers(folder, args.corpora, args.part)
        header = ["treebank", "system", *METRICS]
        print_table(f"Ours on {args.part}, and the peers on test", header, rows)
        if args.part == "test":
            found = ((code, scores(folder, code, "dev", "test")) for code in SMALL)
            rows = ([code, *(f"{f[metric]:.1f}" for metric in METRICS)] for code, f in found)
            print_table("Trained on the development part", ["treebank", *METRICS], rows)


if __name__ == "__main__":
    main()
