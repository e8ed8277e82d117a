"""Whole processes that learn: `train` and `cluster`, on millions of tokens. Linux only."""

import tempfile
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
    idle = '[components]\n[components.idle]\nfactory = "idle"\n' + config[config.index("[nlp]") :]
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
    }
    print_table("Whole processes", ["", "seconds", "peak MB"], best_of_rounds(commands))


def ten_million(corpora: Path, folder: Path) -> None:
    brown = list(splits.brown(corpora / "brown.zip", "all"))
    files = [folder / f"tagged{i}.txt" for i in range(FILES)]
    for seed, file in enumerate(files):
        sentences = common.stream(brown, FILE_TOKENS, seed)
        lines = (map("/".join, zip(s.words, s.tags or (), strict=True)) for s in sentences)
        file.write_text("".join(" ".join(line) + "\n" for line in lines))
    rows = []
    for n_files, n_processes in ((2, 1), (FILES, 1), (FILES, 2)):
        arguments = *files[:n_files], "--output", folder / "large", "--processes", n_processes
        seconds, megabytes = run_module("spacy_hmmtag", "train", *arguments)
        memory = f"{megabytes:.0f}" if n_processes == 1 else "-"
        rows.append([n_files * FILE_TOKENS // 10**6, n_processes, f"{seconds:.1f}", memory])
    print_table("`train`", ["million tokens", "processes", "seconds", "peak MB"], rows)


def clusters(corpora: Path, folder: Path) -> None:
    """The larger text has 2% of made-up words, so that its vocabulary keeps growing."""
    text, rows = common.plain_text(corpora), []
    sentences = common.stream([Sentence(line.split()) for line in text], 30 * 10**6, new_words=0.02)
    for lines in text, (" ".join(sentence.words) for sentence in sentences):
        with (file := folder / "plain.txt").open("w", encoding="utf-8") as out:
            out.writelines(line + "\n" for line in lines)
        seconds, megabytes = run_module(
            "spacy_hmmtag", "cluster", file, "-o", paths := folder / "p"
        )
        tokens = sum(int(line.rsplit(None, 1)[1]) for line in paths.read_bytes().splitlines())
        rows.append([f"{tokens / 1e6:.1f}", f"{seconds:.1f}", f"{megabytes:.0f}"])
    print_table("`cluster`", ["million tokens clustered", "seconds", "peak MB"], rows)


def main() -> None:
    args = common.argument_parser(__doc__).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        processes(args.corpora, Path(folder))
        ten_million(args.corpora, Path(folder))
        clusters(args.corpora, Path(folder))


if __name__ == "__main__":
    main()
