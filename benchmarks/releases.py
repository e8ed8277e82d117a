"""This checkout's speed as a multiple of an earlier commit's.

The commit is built beside the checkout, and kept in `.cache`. Each side trains its own models with
`train --attrs all`. In each round both start a fresh process on one core, and take turns at slices
of the work, so that a busy machine slows both alike. The text is new to each process, unless a row
calls it familiar, and the cache is warm. A figure is the median of its rounds. Linux only.
"""

import os
import pickle
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from spacy_hmmtag.corpora import splits

from . import common
from .ratios import CALLS, COMMAND_TOKENS, head, raw
from .treebanks import part_of, read

TREEBANKS = {"French": "fr_sequoia", "Turkish": "tr_imst"}
BROWN_TOKENS, SLICES = 300_000, 20
# For each line that it is given, it does a step and prints a figure: the CPU seconds of the load,
# those of each slice of the work, and then its peak memory. It uses only public names.
TIMER = """
import collections, gc, pickle, re, sys, time
import spacy, spacy_hmmtag
kind, model, file = sys.argv[1:]
slices = pickle.load(open(file, "rb"))
gc.collect()
gc.freeze()  # or a collection of what was imported would fall on one side by chance
def timed(work):
    input()
    start = time.process_time()
    collections.deque(work(), maxlen=0)
    print(time.process_time() - start, flush=True)
def load():
    global nlp
    nlp = spacy.load(model)
    return nlp("A word.")
timed(load)
tagger = nlp.get_pipe("hmm_tagger")
run = {"pipe": nlp.pipe, "words": tagger.tag_words}.get(kind, lambda texts: map(nlp, texts))
for each in slices if kind == "again" else ():
    collections.deque(run(each), maxlen=0)
for each in slices:
    timed(lambda: run(each))
input()
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


class Side(NamedTuple):
    source: Path  # the folder that holds the package
    scratch: Path

    def start(self, *arguments: object, **streams: Any) -> subprocess.Popen[str]:
        variables = {"PYTHONPATH": str(self.source), "HMMTAG_CACHE": str(self.scratch / "cache")}
        variables |= {"PYTHONHASHSEED": "0", "PYTHONWARNINGS": "error:spacy-hmmtag is several"}
        environment = {**os.environ, **common.ONE_THREAD, **variables}
        command = [sys.executable, *map(str, arguments)]
        return subprocess.Popen(command, cwd=self.source, env=environment, text=True, **streams)

    def run(self, *arguments: object) -> str:
        process = self.start(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        output, errors = process.communicate()
        return sys.exit(errors) if process.returncode else output

    def trained(self, corpus: Path, lang: str, dictionary: bool) -> Path:
        """A commit whose `download` has no dictionary trains without one."""
        output = self.scratch / f"{lang}-{dictionary}"
        options = ["--output", output, "--lang", lang, "--attrs", "all"]
        if dictionary and "--no-dictionary" in self.run("-m", "spacy_hmmtag", "download", "--help"):
            options += ["--dictionary", "simplemma"]
        self.run("-m", "spacy_hmmtag", "train", corpus, *options)
        return output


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
    whole = [sentence.words for sentence in splits.brown(corpora / "brown.zip", "all")]
    brown, lines = head(whole, BROWN_TOKENS), list(map(raw, head(whole, COMMAND_TOKENS)))
    texts = list(map(raw, brown))
    yield "English `nlp(text)`", "call", lambda _: "spacy_hmmtag", texts[:CALLS]
    yield "English `nlp(text)`, familiar text", "again", lambda _: "spacy_hmmtag", texts[:CALLS]
    yield "English `nlp.pipe`", "pipe", lambda _: "spacy_hmmtag", texts
    yield "English `tag_words`", "words", lambda _: "spacy_hmmtag", brown
    yield "English `tag` to CoNLL-U, whole process", "command", lambda _: "spacy_hmmtag", lines
    zipfile.ZipFile(corpora / "ud-2.5.zip").extractall(folder)
    for language, code in TREEBANKS.items():
        texts = [s.text for part in ("dev", "test") for s in read(part_of(folder, code, part))]
        for dictionary in False, True:
            settings = {"corpus": part_of(folder, code, "train"), "lang": code.partition("_")[0]}
            title = f"{language} `nlp(text)`" + ", with the dictionary" * dictionary
            trained = cache(partial(Side.trained, **settings, dictionary=dictionary))
            yield title, "call", trained, texts


def in_turns(sides: list[Side], kind: str, models: list[object], data: Path) -> Any:
    """One round, as [sides, 3]: the seconds of the work and of the load, and the peak memory."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 1}
    timers: list[Any] = [
        side.start("-c", TIMER, kind, model, data, **pipes)
        for side, model in zip(sides, models, strict=True)
    ]

    def step(timer: Any) -> float:
        timer.stdin.write("\n")
        return float(timer.stdout.readline() or sys.exit("A timed process has failed."))

    load, *slices, memory = np.array([list(map(step, timers)) for _ in range(SLICES + 2)])
    for timer in timers:
        timer.communicate()
    return np.column_stack([sum(slices), load, memory])


def whole_commands(sides: list[Side], text: Path) -> Any:
    """The same for `tag`. Both run at once on the one core, and the system gives them turns."""
    arguments = "-m", "spacy_hmmtag", "tag", text, "--format", "conllu"
    figures = []
    for process in [side.start(*arguments, stdout=subprocess.DEVNULL) for side in sides]:
        _, process.returncode, usage = os.wait4(process.pid, 0)
        if process.returncode:
            sys.exit("A timed process has failed.")
        figures.append([usage.ru_utime + usage.ru_stime, np.nan, np.nan])
    return np.array(figures)


def compare(work: Work, sides: list[Side], rounds: int, folder: Path) -> list[str]:
    title, kind, get_model, inputs = work
    if kind == "command":
        (text := folder / "inputs.txt").write_text("\n".join(inputs), "utf-8")
        one_round = partial(whole_commands, sides, text)
    else:
        bounds = pairwise(len(inputs) * i // SLICES for i in range(SLICES + 1))
        (data := folder / "inputs").write_bytes(pickle.dumps([inputs[a:b] for a, b in bounds]))
        one_round = partial(in_turns, sides, kind, list(map(get_model, sides)), data)
    for side in sides:  # to fill the cache
        side.run("-c", f"import spacy; spacy.load({str(get_model(side))!r})('A word.')")
    old, new = np.array([one_round() for _ in range(rounds)]).transpose(1, 0, 2)
    speed, load, memory = np.median(old / new, axis=0)
    seconds = f"{np.median(old[:, 0]):.2f} / {np.median(new[:, 0]):.2f} s"
    cells = [f"{ratio:.2f}".replace("nan", "-") for ratio in (speed, load, 1 / memory)]
    return [title, cells[0], seconds, *cells[1:]]


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("commit")
    parser.add_argument("--as", dest="ours", metavar="COMMIT", help="in the checkout's place")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", default="", help="the works whose titles have this")
    parser.add_argument("--no-compiler", action="store_true", help="neither uses its kernel")
    args = parser.parse_args()
    common.require_kernel()
    os.environ["HMMTAG_FAST"] = "0" if args.no_compiler else "1"
    sources = built(args.commit), built(args.ours) if args.ours else common.ROOT
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sides = [Side(source, folder / str(i)) for i, source in enumerate(sources)]
        chosen = (work for work in works(args.corpora, folder) if args.only in work[0])
        rows = [compare(work, sides, args.rounds, folder) for work in chosen]
    header = ["work", "times as fast", "then / now", "a later load, times as fast", "memory"]
    common.print_table(f"Beside {args.commit}", header, rows)


if __name__ == "__main__":
    main()
