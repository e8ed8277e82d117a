"""Accuracy and speed beside other taggers, on one core and the same data. Linux only.

Every measurement is a new process. The systems take turns for several rounds, and each figure
is the best of its rounds. The slow peers' training is cached by version and data.
"""

import hashlib
import json
import os
import pickle
import platform
import tempfile
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from spacy_hmmtag.corpora import Sentence, splits

from . import common
from .cnn import train_cnn
from .peers import Tagged

Figures = dict[str, float]


class System(NamedTuple):
    title: str
    name: str
    numpy: bool = False  # in the place of the kernel
    per_doc: int = 1  # sentences a Doc


def _ours(title: str, name: str, numpy: bool = False) -> list[System]:
    return [System(title, name, numpy, per_doc) for per_doc in (1, 10)]


SYSTEMS = [
    *_ours("default", "default"),
    *_ours("default, numpy", "default", numpy=True),
    System("default with clusters", "default+clusters"),
    System("Equation 22", "eq22"),
    System("VMM", "vmm"),
    System("DBN", "dbn"),
    TNT := System("NLTK TnT", "tnt"),
    System("NLTK perceptron", "perceptron"),
    System("CRFsuite", "crf"),
    System("CRFsuite with clusters", "crf+clusters"),
    CNN := System("spaCy CNN", "cnn"),
]
FLOORS = [
    *_ours("spaCy's tokenizer", "tokenizer floor"),
    *_ours("`to_array` + `from_array`", "array floor"),
]
CACHED = {"perceptron": "nltk", "crf": "python-crfsuite", "crf+clusters": "python-crfsuite"}


def load_data(corpora: Path, name: str) -> list[Tagged]:
    """The sentences to train on, those by which the CNN stops early, and those to tag."""
    parts: list[list[Sentence]]
    if name == "EWT":
        train, dev, test = (common.treebank(corpora, name, p) for p in ("train", "dev", "test"))
        parts = [train, dev, dev + test]
    else:
        train, dev, test = (
            list(splits.brown(corpora / "brown.zip", p)) for p in ("tune-train", "dev", "test")
        )
        parts = [train, dev[::4], test]
    return [[(s.words, s.tags or []) for s in part] for part in parts]


def trial(system: System, action: str, *arguments: object) -> Figures:
    with tempfile.TemporaryFile() as out:
        command = "benchmarks.trial", action, system.name, *arguments
        _, megabytes = common.run_module(
            *command, stdout=out, HMMTAG_FAST="0" if system.numpy else "1"
        )
        out.seek(0)
        return json.load(out) | {f"{action} memory": megabytes}


def train_slow_peers(data: list[Tagged], file: Path, cache: Path) -> dict[str, tuple[Path, float]]:
    """Each slow peer's model, and the seconds that its training took."""
    train, dev = ([Sentence(*sentence) for sentence in part] for part in data[:2])
    trained = {"cnn": train_cnn(train, dev, cache)}
    digest = hashlib.sha256(repr(data[0]).encode()).hexdigest()[:12]
    for name, package in CACHED.items():
        model = cache / f"{name}-{version(package)}-{digest}"
        timing = model.with_name(f"{model.name}.json")
        if not timing.exists():
            timing.write_text(json.dumps(trial(System(name, name), "train", file, model)["train"]))
        trained[name] = model, json.loads(timing.read_text())
    return trained


def measure(data: list[Tagged], folder: Path, cache: Path, rounds: int) -> dict[System, Figures]:
    train_file, test_file = folder / "train", folder / "test"
    train_file.write_bytes(pickle.dumps(data[0]))
    test_file.write_bytes(pickle.dumps(data[2]))
    slow = train_slow_peers(data, train_file, cache)
    best: dict[System, Figures] = {system: {} for system in SYSTEMS + FLOORS}
    for _ in range(rounds):
        for system, figures in best.items():
            model, new = folder / system.name, {}
            if system.name in slow:
                model, new["train"] = slow[system.name]
            elif system in SYSTEMS and system.per_doc == 1:
                new = trial(system, "train", train_file, model)
            new |= trial(system, "tag", test_file, model, system.per_doc)
            files = [model] if model.is_file() else [p for p in model.rglob("*") if p.is_file()]
            files = [p for p in files if "vocab" not in p.parts[-2:] and p.name != "tokenizer"]
            new["size"] = sum(p.stat().st_size for p in files) / 1e6
            figures |= {key: min(value, figures.get(key, value)) for key, value in new.items()}
    return best


def report(name: str, best: dict[System, Figures], tokens: int) -> None:
    header = ["tagger", "accuracy", "training, s", "first pass, tokens/s", "repeated, tokens/s"]
    header += ["25-token call, ms", "load, s", "model, MB", "peak memory, MB"]
    formats = {"train": ".2f", "first": ",.0f", "repeated": ",.0f", "call": ".3f", "load": ".2f"}
    formats |= {"size": ".1f", "tag memory": ".0f"}
    rows = []
    for system in (system for system in SYSTEMS if system.per_doc == 1):
        figures = best[system] | {"call": 1000 * best[system]["call"]}
        figures |= {key: round(tokens / figures[key], -3) for key in ("first", "repeated")}
        cells = [format(figures[key], spec) for key, spec in formats.items()]
        rows.append([system.title, common.percent(figures["accuracy"]), *cells])
    common.print_table(f"{name}: {tokens:,} tokens, a sentence a Doc", header, rows)

    header = ["", "sentences a Doc", "first pass, x TnT", "repeated, x TnT", "repeated, ms"]
    rows = [
        [s.title, s.per_doc]
        + [f"{best[TNT][key] / best[s][key]:.1f}" for key in ("first", "repeated")]
        + [f"{1000 * best[s]['repeated']:.1f}"]
        for s in SYSTEMS[:4] + FLOORS
    ]
    common.print_table(f"{name}: ratios and floors", header, rows)
    for system in SYSTEMS[0:4:2]:
        call, train = (
            best[CNN]["call"] / best[system]["call"],
            best[system]["train"] / best[TNT]["train"],
        )
        print(
            f"\n{system.title}: a call is {call:.1f} x the CNN's speed; "
            f"training takes {train:.2f} of TnT's time."
        )


def plot(best: dict[System, Figures], tokens: int, path: Path) -> None:
    axes = common.new_figure(
        "tokens a second, first pass (log scale)", "accuracy on EWT dev + test, %"
    )
    for system in (system for system in SYSTEMS if system.per_doc == 1 and not system.numpy):
        point = tokens / best[system]["first"], 100 * best[system]["accuracy"]
        axes.plot(
            *point, "o", color="grey" if system.name in (*CACHED, "tnt", "cnn") else "tab:blue"
        )
        offset = (0, -13) if system.name in ("cnn", "eq22", "crf", "default") else (0, 6)
        axes.annotate(system.title, point, offset, textcoords="offset points", ha="center", size=8)
    common.use_log_x(axes)
    axes.margins(0.12)
    common.save_figure(axes, path)


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--cache", type=Path, default=common.ROOT / ".cache")
    parser.add_argument("--rounds", type=int, default=5, help="0 only trains the slow peers")
    parser.add_argument("--only", choices=["EWT", "Brown"])
    args = parser.parse_args()
    os.environ.update(common.ONE_THREAD)
    common.require_kernel()
    packages = ("spacy", "numpy", "nltk", "python-crfsuite")
    print(f"Python {platform.python_version()}", *(f"{p} {version(p)}" for p in packages), sep=", ")
    for name in [args.only] if args.only else ["EWT", "Brown"]:
        data = load_data(args.corpora, name)
        with tempfile.TemporaryDirectory() as folder:
            best = measure(data, Path(folder), args.cache.resolve(), args.rounds)
        if args.rounds:
            tokens = sum(len(words) for words, _ in data[2])
            report(name, best, tokens)
            if name == "EWT":
                plot(best, tokens, args.figures / "speed.png")


if __name__ == "__main__":
    main()
