"""Training and loading at the size of the largest treebanks.

UD's files of many languages stand in for one such treebank, with up to a million words. The first
mix has as many labels as the tagger takes. The second has as many without their features, which
the lemmatizer then gives.
"""

import os
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

import spacy

from spacy_hmmtag.tagger.models.statistics import MAX_LABELS

from . import common
from .common import print_table, run_module
from .ratios import LOAD

ARCHIVES, WORDS = ("ud-2.5.zip", "ud-2.5-more.zip", "ud-2.16.zip"), 1_000_000


def mix(folder: Path, columns: slice) -> Iterator[Path]:
    """The largest files, less any that would bring too many labels."""
    labels, n_words = set[tuple[str, ...]](), 0
    for file in sorted(folder.rglob("*.conllu"), key=lambda file: -file.stat().st_size):
        rows = (line.split("\t") for line in file.read_text("utf-8").split("\n"))
        own = [tuple(row[columns]) for row in rows if row[0].isdigit()]
        if n_words < WORDS and len(labels.union(own)) <= MAX_LABELS:
            labels.update(own)
            n_words += len(own)
            yield file


def measure(files: list[Path], folder: Path) -> list[object]:
    os.environ["HMMTAG_CACHE"] = str(folder / "cache")
    model, load = folder / "model", folder / "load.py"
    load.write_text(LOAD, "utf-8")
    options = "--output", model, "--lang", "xx", "--attrs", "all"
    found = [run_module("spacy_hmmtag", "train", *files, *options), run_module(load, model)]
    later = [(run_module(load, model), run_module(load, common.sm_package())) for _ in range(5)]
    ours, theirs = map(min, zip(*later, strict=True))
    tagger = spacy.load(model).get_pipe("hmm_tagger")
    n_bytes = sum(path.stat().st_size for path in folder.rglob("*"))
    return [
        f"{tagger.counts.n_tokens:,}",
        f"{len(tagger.core.estimated.tables.labels) - 1:,} of {'+'.join(tagger.attrs)}",
        *(f"{seconds:.0f} s, {peak:,.0f} MB" for seconds, peak in found),
        f"{ours[0] / theirs[0]:.2f} times sm's",
        f"{n_bytes / 1e6:.0f} MB",
    ]


def main() -> None:
    args = common.argument_parser(__doc__).parse_args()
    common.require_kernel()
    with tempfile.TemporaryDirectory() as name:
        for archive in ARCHIVES:
            zipfile.ZipFile(args.corpora / archive).extractall(Path(name, archive))
        mixes = [list(mix(Path(name), slice(3, stop))) for stop in (6, 5)]
        rows = [measure(files, Path(tempfile.mkdtemp(dir=name))) for files in mixes]
    header = ["words", "labels", "training", "a first load", "a later load", "model and tables"]
    print_table("Whole processes, with their peak memory", header, rows)


if __name__ == "__main__":
    main()
