"""This checkout's speed as a multiple of an earlier commit's.

The commit is built beside the checkout, and kept in `.cache`. Each side trains its own models with
`train --attrs all`, and the two take turns in fresh processes on one core. The text is new to each
process, unless a row calls it familiar, and the cache of tables is warm. A figure is the best of
its rounds. Linux only.
"""

import os
import pickle
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from spacy_hmmtag.corpora import splits

from . import common
from .ratios import CALLS, head, raw
from .treebanks import part_of, read

TREEBANKS = {"French": "fr_sequoia", "Turkish": "tr_imst"}
BROWN_TOKENS, SLICES = 300_000, 40
# It prints the CPU seconds of the load, and of each slice of the work. It uses only public names.
TIMER = """
import collections, gc, pickle, sys, time
import spacy, spacy_hmmtag
kind, model, file = sys.argv[1:]
slices = pickle.load(open(file, "rb"))
gc.collect()
gc.freeze()  # or a collection of what was imported would fall on one side by chance
start = time.process_time()
nlp = spacy.load(model)
nlp("A word.")
print(time.process_time() - start)
tagger = nlp.get_pipe("hmm_tagger")
run = {"pipe": nlp.pipe, "words": tagger.tag_words}.get(kind, lambda texts: map(nlp, texts))
for each in slices if kind == "again" else ():
    collections.deque(run(each), maxlen=0)
for each in slices:
    start = time.process_time()
    collections.deque(run(each), maxlen=0)
    print(time.process_time() - start)
"""


class Side(NamedTuple):
    source: Path  # the folder that holds the package
    scratch: Path

    def run(self, *arguments: object) -> str:
        variables = {"PYTHONPATH": str(self.source), "HMMTAG_CACHE": str(self.scratch / "cache")}
        done = subprocess.run(
            [sys.executable, *map(str, arguments)],
            cwd=self.source,
            env={**os.environ, **common.ONE_THREAD, **variables, "PYTHONHASHSEED": "0"},
            capture_output=True,
            text=True,
        )
        if done.returncode or "slower than it could be" in done.stderr:
            sys.exit(done.stderr)
        return done.stdout

    def trained(self, corpus: Path, lang: str, dictionary: bool) -> Path:
        """A commit whose `download` has no dictionary trains without one."""
        has_option = "--no-dictionary" in self.run("-m", "spacy_hmmtag", "download", "--help")
        output = self.scratch / f"{lang}-{dictionary}"
        options = ["--output", output, "--lang", lang, "--attrs", "all"]
        options += ["--dictionary", "simplemma"] * (dictionary and has_option)
        self.run("-m", "spacy_hmmtag", "train", corpus, *options)
        return output

    def seconds(self, kind: str, model: object, data: Path) -> list[float]:
        return list(map(float, self.run("-c", TIMER, kind, model, data).split()))


def built(commit: str) -> Path:
    """A copy of the project at a commit, with its kernel."""
    git = partial(subprocess.check_output, cwd=common.ROOT)
    name = git(["git", "rev-parse", "--verify", f"{commit}^{{commit}}"], text=True).strip()
    folder = common.ROOT / ".cache" / "commits" / name
    if not (folder / "built").exists():
        with tempfile.TemporaryFile() as archive:
            archive.write(git(["git", "archive", name]))
            archive.seek(0)
            tarfile.open(fileobj=archive).extractall(folder, filter="data")  # noqa: SIM115
        if (folder / "setup.py").exists():
            Side(folder, folder).run("setup.py", "-q", "build_ext", "--inplace")
        Side(folder, folder).run("-m", "compileall", "-q", "spacy_hmmtag")
        (folder / "built").touch()
    return folder


Work = tuple[str, str, Callable[[Side], object], list]  # a title, a kind, the model and the inputs


def works(corpora: Path, folder: Path) -> Iterator[Work]:
    brown = head([s.words for s in splits.brown(corpora / "brown.zip", "all")], BROWN_TOKENS)
    texts = list(map(raw, brown))
    yield "English `nlp(text)`", "call", lambda _: "spacy_hmmtag", texts[:CALLS]
    yield "English `nlp(text)`, familiar text", "again", lambda _: "spacy_hmmtag", texts[:CALLS]
    yield "English `nlp.pipe`", "pipe", lambda _: "spacy_hmmtag", texts
    yield "English `tag_words`", "words", lambda _: "spacy_hmmtag", brown
    zipfile.ZipFile(corpora / "ud-2.5.zip").extractall(folder)
    for language, code in TREEBANKS.items():
        texts = [s.text for part in ("dev", "test") for s in read(part_of(folder, code, part))]
        for dictionary in False, True:
            settings = {"corpus": part_of(folder, code, "train"), "lang": code.partition("_")[0]}
            title = f"{language} `nlp(text)`" + ", with the dictionary" * dictionary
            yield title, "call", partial(Side.trained, **settings, dictionary=dictionary), texts


def compare(work: Work, sides: list[Side], rounds: int, folder: Path) -> list[str]:
    """Each slice of the work counts with its best round, as a busy machine spoils only some."""
    title, kind, get_model, inputs = work
    step = -(-len(inputs) // SLICES)
    slices = [inputs[start : start + step] for start in range(0, len(inputs), step)]
    (data := folder / "inputs").write_bytes(pickle.dumps(slices))
    trials = [partial(side.seconds, kind, get_model(side), data) for side in sides]
    found = [[trial() for trial in trials] for _ in range(1 + rounds)]
    best = np.min(found[1:], axis=0)  # the first round fills the cache
    (old_load, new_load), (old, new) = best[:, 0], best[:, 1:].sum(axis=1)
    return [title, f"{old / new:.2f}", f"{old:.3f} / {new:.3f} s", f"{old_load / new_load:.2f}"]


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("commit")
    parser.add_argument("--as", dest="ours", metavar="COMMIT", help="in the checkout's place")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", default="", help="the works whose titles have this")
    args = parser.parse_args()
    common.require_kernel()
    sources = built(args.commit), built(args.ours) if args.ours else common.ROOT
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sides = [Side(source, folder / str(i)) for i, source in enumerate(sources)]
        chosen = (work for work in works(args.corpora, folder) if args.only in work[0])
        rows = [compare(work, sides, args.rounds, folder) for work in chosen]
    header = ["work", "times as fast", "then / now", "a later load, times as fast"]
    common.print_table(f"Beside {args.commit}", header, rows)


if __name__ == "__main__":
    main()
