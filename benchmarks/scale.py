"""Whole processes: training, loading, ten million tokens, and two cores. Linux only."""

import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

from spacy_hmmtag.corpora import Sentence, splits

from . import common
from .common import print_table, run_module

ROUNDS = 5
FILES, FILE_TOKENS = 20, 500_000

SCRIPTS = {
    "tnt": """
import pickle, sys
from nltk.tag.tnt import TnT
blocks = open(sys.argv[1], encoding="utf-8").read().strip().split("\\n\\n")
rows = ([line.split("\\t") for line in block.split("\\n")] for block in blocks)
tagger = TnT(C=True)
tagger.train([[(row[1], row[4]) for row in each if row[0].isdigit()] for each in rows])
""",
    "blank": "import spacy\nspacy.blank('en')('Tag this one sentence, please.')",
    "bundled": "import spacy\nspacy.load('spacy_hmmtag')('Tag this one sentence, please.')",
    "idle": """
from spacy.language import Language
Language.factory("idle", func=lambda nlp, name: lambda doc: doc)
""",
}


def best_of_rounds(commands: dict[str, list[object]]) -> list[list[str]]:
    """Run the commands by turns. Each one's least seconds and megabytes."""
    rounds = [[run_module(*command) for command in commands.values()] for _ in range(ROUNDS)]
    return [
        [name, f"{min(s for s, _ in runs):.2f}", f"{min(m for _, m in runs):.0f}"]
        for name, runs in zip(commands, zip(*rounds, strict=True), strict=True)
    ]


def processes(corpora: Path, folder: Path) -> None:
    for name, script in SCRIPTS.items():
        (folder / f"{name}.py").write_text(script)
    config = (common.ROOT / "configs" / "default.cfg").read_text()
    idle = '[components]\n[components.idle]\nfactory = "idle"\n' + config[config.index("[paths]") :]
    (folder / "idle.cfg").write_text(idle.replace('["hmm_tagger"]', '["idle"]'))
    train, dev = (common.treebank_file(corpora, "EWT", part) for part in ("train", "dev"))
    paths = ["--paths.train", train, "--paths.dev", dev, "--output", folder / "out"]
    commands: dict[str, list[object]] = {
        "NLTK's TnT reads EWT and trains": [folder / "tnt.py", train],
        "`spacy-hmmtag train`": ["spacy_hmmtag", "train", train, "--output", folder / "model"],
        "`spacy train`, a component that does nothing": [
            *("spacy", "train", folder / "idle.cfg", "--code", folder / "idle.py", *paths)
        ],
        "`spacy train configs/default.cfg`": ["spacy", "train", "configs/default.cfg", *paths],
        '`spacy.blank("en")` and one sentence': [folder / "blank.py"],
        '`spacy.load("spacy_hmmtag")` and one sentence': [folder / "bundled.py"],
    }
    print_table("Whole processes, numpy", ["", "seconds", "peak MB"], best_of_rounds(commands))


def stream(sentences: list[Sentence], seed: int, new_words: float) -> Iterator[Sentence]:
    """A file's worth of random sentences, in which this share of the words is made up."""
    generator, tokens = random.Random(seed), 0
    while tokens < FILE_TOKENS:
        sentence = generator.choice(sentences)
        tokens += len(sentence.words)
        yield sentence._replace(
            words=[
                "".join(generator.choices("abcdefghilmnoprstu", k=6)) + word
                if generator.random() < new_words
                else word
                for word in sentence.words
            ]
        )


def ten_million(corpora: Path, folder: Path) -> None:
    brown = list(splits.brown(corpora / "brown.zip", "all"))
    texts = [folder / f"text{i}.txt" for i in range(FILES)]
    tagged = [folder / f"tagged{i}.txt" for i in range(FILES)]
    for seed, (text, corpus) in enumerate(zip(texts, tagged, strict=True)):
        text.write_text("".join(" ".join(s.words) + "\n" for s in stream(brown, seed, 0.02)))
        lines = (
            map("/".join, zip(s.words, s.tags or (), strict=True)) for s in stream(brown, seed, 0)
        )
        corpus.write_text("".join(" ".join(line) + "\n" for line in lines))

    rows = []
    for command, files, fast in (
        ("tag", texts, False),
        ("tag", texts, True),
        ("train", tagged, False),
    ):
        for n_files, n_processes in ((2, 1), (FILES // 2, 1), (FILES, 1), (FILES, 2)):
            output = tempfile.mkdtemp(dir=folder)
            arguments = *files[:n_files], "--output", output, "--processes", n_processes
            seconds, megabytes = run_module("spacy_hmmtag", command, *arguments, fast=fast)
            tokens = n_files * FILE_TOKENS
            memory = f"{megabytes:.0f}" if n_processes == 1 else "-"
            name = f"`{command}`" + ", `fast`" * fast
            rows.append(
                [
                    name,
                    tokens // 10**6,
                    n_processes,
                    f"{seconds:.1f}",
                    f"{round(tokens / seconds, -3):,.0f}",
                    memory,
                ]
            )
    header = ["", "million tokens", "processes", "seconds", "tokens/s", "peak MB"]
    print_table("From the command line", header, rows)


def main() -> None:
    args = common.argument_parser(__doc__).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        processes(args.corpora, Path(folder))
        ten_million(args.corpora, Path(folder))


if __name__ == "__main__":
    main()
