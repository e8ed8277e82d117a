"""Our speed as a multiple of a peer's in the same run, on Brown, which no model here has learnt.

Every measurement is a new process, on one core unless it says otherwise. The systems take turns,
and each figure is the best of its rounds. Linux only.
"""

import os
import pickle
import re
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate, takewhile
from pathlib import Path

from spacy.util import minibatch

from spacy_hmmtag.corpora import splits

from . import common, peers
from .common import print_table, run_module

PASS_TOKENS, COMMAND_TOKENS = 500_000, 1_000_000
TOKENISE = """
import sys, spacy
for doc in spacy.blank("en").pipe(line.strip() for line in open(sys.argv[1], encoding="utf-8")):
    pass
"""
LOAD = "import sys, spacy\nspacy.load(sys.argv[1])('The quokkas outran every zookeeper.')"

Measure = Callable[..., float]  # seconds; ours take `fast`


def raw(words: list[str]) -> str:
    """A sentence of Brown with its punctuation joined on again."""
    text = re.sub(r"([;?!]) \1", r"\1", " ".join(words))
    text = re.sub(r"(?<=[(\[]) |(?<=``) | (?=[,.;:?!)\]]|'')", "", text)
    return text.replace("``", '"').replace("''", '"')


def head(sentences: list[list[str]], tokens: int) -> list[list[str]]:
    """The fewest first sentences that have this many tokens."""
    return sentences[: len([*takewhile(tokens.__gt__, accumulate(map(len, sentences)))]) + 1]


def one_pass(*arguments: object, fast: bool = False) -> float:
    with tempfile.TemporaryFile() as out:
        run_module("benchmarks.passes", *arguments, fast=fast, stdout=out)
        out.seek(0)
        return float(out.read())


def process(*arguments: object, fast: bool = False) -> float:
    return run_module(*arguments, fast=fast)[0]


def comparisons(corpora: Path, folder: Path) -> dict[str, tuple[Measure, dict[str, Measure]]]:
    """By its peer's name: the peer's measure, and ours with their titles."""
    brown = [sentence.words for sentence in splits.brown(corpora / "brown.zip", "all")]
    words, text, ewt, tnt = (folder / name for name in ("w", "a.txt", "ewt", "tnt"))
    words.write_bytes(pickle.dumps(head(brown, PASS_TOKENS)))
    text.write_text("".join(raw(each) + "\n" for each in head(brown, COMMAND_TOKENS)), "utf-8")
    train = common.treebank(corpora, "EWT", "train")
    common.train(train).to_disk(ewt, exclude=["vocab"])
    tnt.write_bytes(pickle.dumps(peers.tnt_trainer([(s.words, s.tags or []) for s in train])()))
    (tokenise := folder / "tokenise.py").write_text(TOKENISE)
    (load := folder / "load.py").write_text(LOAD)
    ours, sm = "spacy_hmmtag", common.sm_package()

    def raw_text(per_text: int) -> tuple[Measure, dict[str, Measure]]:
        groups = minibatch(map(raw, head(brown, PASS_TOKENS)), per_text)
        (texts := folder / f"texts{per_text}").write_bytes(
            pickle.dumps(list(map(" ".join, groups)))
        )
        pipe = partial(one_pass, "pipe", ours, texts)
        return partial(one_pass, "pipe", sm, texts, "parser", "ner"), {
            "`nlp.pipe`": pipe,
            "`nlp.pipe` without lemmas and features": partial(pipe, "hmm_lemmatizer"),
            "`annotate_texts`": partial(one_pass, "annotate_texts", ours, texts),
        }

    return {
        "NLTK's TnT": (
            partial(one_pass, "tnt", tnt, words),
            {"`tag_words`, trained on EWT XPOS": partial(one_pass, "tag_words", ewt, words)},
        ),
        "`en_core_web_sm` without parser and NER, a sentence a text": raw_text(1),
        "the same, ten sentences a text": raw_text(10),
        'a process that only tokenises, with `spacy.blank("en")`': (
            partial(process, tokenise, text),
            {
                "`tag`, whole process": partial(process, ours, "tag", text),
                "`tag --format conllu`": partial(process, ours, "tag", text, "--format", "conllu"),
            },
        ),
        "`en_core_web_sm`": (
            partial(process, load, sm),
            {"load and tag a sentence, whole process": partial(process, load, ours)},
        ),
    }


def ratios(corpora: Path, folder: Path, rounds: int) -> Iterator[list[str]]:
    for peer, (theirs, works) in comparisons(corpora, folder).items():
        measures = [theirs, *(partial(m, fast=f) for m in works.values() for f in (False, True))]
        times = [[measure() for measure in measures] for _ in range(rounds)]
        base, *best = map(min, zip(*times, strict=True))
        for work, *pair in zip(works, best[::2], best[1::2], strict=True):
            seconds = " / ".join(f"{each:.2f}" for each in (base, *pair))
            yield [work, peer, *(f"{base / each:.2f}" for each in pair), seconds]


def one_large_file(corpora: Path, folder: Path) -> Iterator[list[object]]:
    brown = list(splits.brown(corpora / "brown.zip", "all"))
    for millions, runs in ((1, [1]), (10, [1, 2])):
        sentences = common.stream(brown, millions * 10**6, new_words=0.02)
        (text := folder / "large.txt").write_text("".join(raw(s.words) + "\n" for s in sentences))
        for fast in False, True:
            command = "spacy_hmmtag", "tag", text, "--processes"
            found = [run_module(*command, n, fast=fast) for n in runs]
            (seconds, megabytes), two = found[0], found[1:]
            gain = [f"{two[0][0]:.1f}", f"{seconds / two[0][0]:.2f}"] if two else ["-", "-"]
            yield [("numpy", "`fast`")[fast], millions, f"{seconds:.1f}", f"{megabytes:.0f}", *gain]


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    common.compile_kernel()
    cores = os.sched_getaffinity(0)
    with tempfile.TemporaryDirectory() as folder:
        os.sched_setaffinity(0, {max(cores)})
        header = ["work", "against", "numpy", "`fast`", "seconds: peer / numpy / `fast`"]
        print_table("Times as fast", header, ratios(args.corpora, Path(folder), args.rounds))
        os.sched_setaffinity(0, cores)
        header = ["", "million tokens", "seconds", "peak MB", "on two cores", "times as fast"]
        print_table("`tag` on one large file", header, one_large_file(args.corpora, Path(folder)))


if __name__ == "__main__":
    main()
