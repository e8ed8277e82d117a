"""What the largest dictionary that `download` uses costs: simplemma's 3.7 million Polish forms.

The development part of Polish-PDB stands in for the default's training part. Each figure is of a
whole process, but for the time inside a later load, which is the best of ten with the cache warm.
"""

import os
import tempfile
import zipfile
from pathlib import Path

from spacy_hmmtag.languages.catalogue import Treebank, choose
from spacy_hmmtag.languages.fetching import git_id

from . import common
from .common import print_table, run_module

DOWNLOAD = """
import pathlib, sys, spacy_hmmtag
spacy_hmmtag.languages.catalogue.FILE = pathlib.Path(sys.argv[1])
spacy_hmmtag.download("pl", dictionary=sys.argv[2] == "with")
"""
LOAD = """
import gc, time, spacy_hmmtag
gc.collect()
start = time.perf_counter()
spacy_hmmtag.load("pl")("Kupiłam wczoraj dwa zielone parasole.")
print(time.perf_counter() - start)
"""
SIDES, ROUNDS = ("without", "with"), 10


def stand_in(corpora: Path, folder: Path) -> Path:
    """A catalogue of that one treebank, whose files it puts in the folder."""
    with zipfile.ZipFile(corpora / "ud-2.16.zip") as archive:
        archive.extractall(folder, [name for name in archive.namelist() if "Polish-PDB" in name])
    (treebank,), dev = choose("pl", ["PDB"], True), next(folder.rglob("*-dev.conllu"))
    row = treebank._replace(role="default", licence="any", train=f"{dev.name}:{git_id(dev)}")
    lines = ["\t".join(each) + "\n" for each in (Treebank._fields, row)]
    (catalogue := folder / "catalogue.tsv").write_text("".join(lines), "utf-8")
    return catalogue


def later_load(script: Path, variables: dict[str, str]) -> tuple[float, float]:
    with tempfile.TemporaryFile() as out:
        whole, _ = run_module(script, stdout=out, **variables)
        out.seek(0)
        return whole, float(out.read())


def main() -> None:
    args = common.argument_parser(__doc__).parse_args()
    common.require_kernel()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ.update(HMMTAG_UD_URL=name, HMMTAG_CACHE=str(folder / "cache"))
        catalogue, rows = stand_in(args.corpora, folder), []
        (download := folder / "download.py").write_text(DOWNLOAD, "utf-8")
        (load := folder / "load.py").write_text(LOAD, "utf-8")
        places = {side: {"HMMTAG_MODELS": str(folder / side)} for side in SIDES}
        made = {side: run_module(download, catalogue, side, **places[side]) for side in SIDES}
        loads = [{side: later_load(load, places[side]) for side in SIDES} for _ in range(ROUNDS)]
        for side in SIDES:
            size = sum(path.stat().st_size for path in (folder / side).rglob("*")) / 1e6
            best = map(min, zip(*(each[side] for each in loads), strict=True))
            rows.append(
                [side, *(f"{x:.1f}" for x in (*made[side], size)), *(f"{x:.3f}" for x in best)]
            )
    header = [
        "the dictionary",
        "download, s",
        "peak MB",
        "saved MB",
        "a later load, s",
        "inside it",
    ]
    print_table("Polish", header, rows)


if __name__ == "__main__":
    main()
