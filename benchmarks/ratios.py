"""Our speed as a multiple of a peer's in the same run, on text that no model here has learnt.

Every measurement is a new process, on one core unless it says otherwise. The systems take turns,
and each figure is the best of its rounds. The first round fills the cache. Linux only.
"""

import os
import pickle
import re
import tempfile
import zipfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate, takewhile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import spacy
from spacy.util import minibatch

from spacy_hmmtag.corpora import splits

from . import common, peers
from .common import print_table, run_module
from .everyday_words import made
from .treebanks import part_of, read, train

CALLS, PASS_TOKENS, COMMAND_TOKENS = 2000, 500_000, 1_000_000
TOKENISE = """
import sys, spacy
for doc in spacy.blank("en").pipe(line.strip() for line in open(sys.argv[1], encoding="utf-8")):
    pass
"""
LOAD = "import sys, spacy\nspacy.load(sys.argv[1])('The quokkas outran every zookeeper.')"
FRENCH, AGAIN = "fr_sequoia", "the same, a second pass"
ITALIAN = "it_core_news_md"

Measure = Callable[..., Sequence[float]]  # takes environment variables, and gives some figures


class Comparison(NamedTuple):
    peer: str
    theirs: Measure
    ours: dict[tuple[str, ...], Measure]  # by the titles of its figures


def raw(words: list[str]) -> str:
    """A sentence of Brown with its punctuation joined on again."""
    text = re.sub(r"([;?!]) \1", r"\1", " ".join(words))
    text = re.sub(r"(?<=[(\[]) |(?<=``) | (?=[,.;:?!)\]]|'')", "", text)
    return text.replace("``", '"').replace("''", '"')


def head(sentences: list[list[str]], tokens: int) -> list[list[str]]:
    """The fewest first sentences that have this many tokens."""
    return sentences[: len([*takewhile(tokens.__gt__, accumulate(map(len, sentences)))]) + 1]


def passes(*arguments: object, n: int = 1, **variables: str) -> Sequence[float]:
    """The seconds of each of n passes in a new process. See `benchmarks.passes`."""
    with tempfile.TemporaryFile() as out:
        run_module("benchmarks.passes", n, *arguments, stdout=out, **variables)
        out.seek(0)
        return list(map(float, out.read().split()))


def first_load(*arguments: object, **variables: str) -> Sequence[float]:
    with tempfile.TemporaryDirectory() as empty:
        return run_module(*arguments, **variables, HMMTAG_CACHE=empty)


def comparisons(corpora: Path, folder: Path) -> Iterator[Comparison]:
    def saved(name: str, content: object) -> Path:
        (folder / name).write_bytes(pickle.dumps(content))
        return folder / name

    def script(name: str, source: str) -> Path:
        (folder / name).write_text(source, "utf-8")
        return folder / name

    brown = [sentence.words for sentence in splits.brown(corpora / "brown.zip", "all")]
    learnt = common.treebank(corpora, "EWT", "train")
    tagged = [(sentence.words, sentence.tags or []) for sentence in learnt]
    ours, sm, unused = "spacy_hmmtag", common.sm_package(), ("parser", "ner")

    lines = list(map(raw, brown[:CALLS]))
    texts = saved("calls", lines)
    works = {
        (f"`nlp(text)` for each of {CALLS:,} new sentences", AGAIN): partial(
            passes, "call", ours, texts, n=2
        ),
        ("`annotate_texts([text])` for each", AGAIN): partial(
            passes, "annotate_text", ours, texts, n=2
        ),
    }
    yield Comparison("sm", partial(passes, "call", sm, texts, *unused, n=2), works)

    words = saved("sentences", brown[:CALLS])
    perceptron = common.ROOT / ".cache" / "perceptron.pickle"
    if not perceptron.exists():
        perceptron.parent.mkdir(exist_ok=True)
        perceptron.write_bytes(pickle.dumps(peers.perceptron_trainer(tagged)()))
    yield Comparison(
        "NLTK's perceptron",
        partial(passes, "nltk", perceptron, words),
        {("`pos_tag` for each new sentence",): partial(passes, "pos_tag", ours, words)},
    )

    words, ewt = saved("words", head(brown, PASS_TOKENS)), folder / "ewt"
    common.train(learnt).to_disk(ewt, exclude=["vocab"])
    yield Comparison(
        "NLTK's TnT",
        partial(passes, "nltk", saved("tnt", peers.tnt_trainer(tagged)()), words),
        {("`tag_words`, a first pass",): partial(passes, "tag_words", ewt, words)},
    )

    for per_text, each in (1, "a sentence a text"), (10, "ten sentences a text"):
        groups = minibatch(map(raw, head(brown, PASS_TOKENS)), per_text)
        lines = list(map(" ".join, groups))
        texts = saved("texts", lines)
        works = {
            (f"`{name}`, a first pass, {each}",): partial(passes, kind, ours, texts)
            for name, kind in [("nlp.pipe", "pipe"), ("annotate_texts", "annotate_texts")]
        }
        yield Comparison("sm", partial(passes, "pipe", sm, texts, *unused), works)

    yield in_french(corpora, folder, saved)
    if spacy.util.is_package(ITALIAN):
        yield in_italian(corpora, folder, saved)

    text = script("a.txt", "".join(raw(each) + "\n" for each in head(brown, COMMAND_TOKENS)))
    tag = partial(run_module, ours, "tag", text)
    yield Comparison(
        "a process that only tokenises",
        partial(run_module, script("tokenise.py", TOKENISE), text),
        {
            ("`tag`, whole process",): tag,
            ("`tag --format conllu`",): partial(tag, "--format", "conllu"),
        },
    )

    load, memory = script("load.py", LOAD), "peak memory of that process"
    yield Comparison(
        "sm, whole",
        partial(run_module, load, sm),
        {
            ("load and tag a sentence, whole process", memory): partial(run_module, load, ours),
            ("the same with an empty cache", memory): partial(first_load, load, ours),
        },
    )


def in_french(corpora: Path, folder: Path, saved: Callable[[str, object], Path]) -> Comparison:
    """Both systems learn UD French-Sequoia, and annotate its development and test parts."""
    zipfile.ZipFile(corpora / "ud-2.5.zip").extractall(folder)
    corpus, udpipe = part_of(folder, FRENCH, "train"), common.ROOT / ".cache" / "french.udpipe"
    if not udpipe.exists():
        peers.train_udpipe(corpus, udpipe)
    train(corpus, ours := folder / FRENCH)
    unseen = [s.text for part in ("dev", "test") for s in read(part_of(folder, FRENCH, part))]
    texts = saved("french", unseen)
    kinds = {"nlp(text)": "call", "annotate_texts": "annotate_texts"}
    works = {
        (f"French `{name}`, a first pass", AGAIN): partial(passes, kind, ours, texts, n=2)
        for name, kind in kinds.items()
    }
    return Comparison("UDPipe", partial(passes, "udpipe", udpipe, texts, n=2), works)


def in_italian(corpora: Path, folder: Path, saved: Callable[[str, object], Path]) -> Comparison:
    """What `download` makes, on ISDT's development and test parts, which it has not learnt."""
    zipfile.ZipFile(corpora / "ud-2.16.zip").extractall(folder / "2.16")
    ours, parts = made("download", "it", "and everyday sentences", folder), ("dev", "test")
    texts = saved("italian", [s.text for p in parts for s in read(part_of(folder, "it_isdt", p))])
    works = {
        ("Italian `nlp(text)`, a first pass", AGAIN): partial(passes, "call", ours, texts, n=2)
    }
    return Comparison(ITALIAN, partial(passes, "call", ITALIAN, texts, "parser", "ner", n=2), works)


def ratios(comparison: Comparison, rounds: int) -> Iterator[list[str]]:
    ours = [partial(m, HMMTAG_FAST=fast) for m in comparison.ours.values() for fast in "10"]
    found = [[measure() for measure in (comparison.theirs, *ours)] for _ in range(rounds)]
    theirs, *best = (np.min(each, axis=0) for each in zip(*found, strict=True))
    for works, *pair in zip(comparison.ours, best[::2], best[1::2], strict=True):
        for work, base, *figures in zip(works, theirs, *pair, strict=False):
            if "memory" in work:
                cells, digits, unit = [f"{each / base:.2f} times" for each in figures], 0, "MB"
            else:
                cells, digits, unit = [f"{base / each:.3g}" for each in figures], 2, "s"
            measured = " / ".join(f"{each:.{digits}f}" for each in (base, *figures))
            yield [work, comparison.peer, *cells, f"{measured} {unit}"]


def one_large_file(corpora: Path, folder: Path) -> Iterator[list[object]]:
    brown = list(splits.brown(corpora / "brown.zip", "all"))
    for millions, runs in ((1, [1]), (10, [1, 2])):
        sentences = common.stream(brown, millions * 10**6, new_words=0.02)
        (text := folder / "large.txt").write_text("".join(raw(s.words) + "\n" for s in sentences))
        found = [run_module("spacy_hmmtag", "tag", text, "--processes", n) for n in runs]
        (seconds, megabytes), two = found[0], found[1:]
        gain = [f"{two[0][0]:.1f}", f"{seconds / two[0][0]:.2f}"] if two else ["-", "-"]
        yield [millions, f"{seconds:.1f}", f"{megabytes:.0f}", *gain]


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    common.require_kernel()
    cores = os.sched_getaffinity(0)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["HMMTAG_CACHE"] = str(Path(folder) / "cache")
        os.sched_setaffinity(0, {max(cores)})
        each = comparisons(args.corpora, Path(folder))
        rows = (row for comparison in each for row in ratios(comparison, args.rounds))
        header = ["work", "against", "kernel", "numpy", "peer / kernel / numpy"]
        print_table("Times as fast", header, rows)
        os.sched_setaffinity(0, cores)
        header = ["million tokens", "seconds", "peak MB", "on two cores", "times as fast"]
        print_table("`tag` on one large file", header, one_large_file(args.corpora, Path(folder)))


if __name__ == "__main__":
    main()
