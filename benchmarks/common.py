"""What the benchmarks share: the corpora, training, and printing Markdown tables."""

import argparse
import compileall
import os
import random
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import spacy
from spacy.language import Language
from spacy.training import Example

from corpus_scripts import free_text
from spacy_hmmtag.compiled import why_no_kernel
from spacy_hmmtag.corpora import Sentence, read_corpus, splits, to_doc
from spacy_hmmtag.evaluation import predict, score

ROOT = Path(__file__).parent.parent
PIPELINE_CONFIGS = {"english", "lemmas", "treebank"}
TAGGER_CONFIGS = sorted({path.stem for path in (ROOT / "configs").glob("*.cfg")} - PIPELINE_CONFIGS)
TREEBANKS = {"EWT": "en_ewt", "Hungarian": "hu_szeged", "Turkish": "tr_imst", "GUM": "en_gum"}
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    default = os.environ.get("HMMTAG_CORPORA")
    parser.add_argument("--corpora", type=Path, default=default, required=not default)
    parser.add_argument("--figures", type=Path, default=ROOT / "docs" / "figures")
    return parser


def treebank_file(corpora: Path, name: str, part: str) -> Path:
    return corpora.resolve() / f"{TREEBANKS[name]}-ud-{part}.conllu"


def treebank(corpora: Path, name: str, part: str) -> list[Sentence]:
    return list(read_corpus(treebank_file(corpora, name, part), attrs=("pos",)))


def stream(
    sentences: list[Sentence], tokens: int, seed: int = 0, new_words: float = 0
) -> Iterator[Sentence]:
    """Random sentences with this many tokens, in which this share of the words is made up."""
    generator = random.Random(seed)
    while tokens > 0:
        sentence = generator.choice(sentences)
        tokens -= len(sentence.words)
        yield sentence._replace(
            words=[
                "".join(generator.choices("abcdefghilmnoprstu", k=6)) + word
                if generator.random() < new_words
                else word
                for word in sentence.words
            ]
        )


def plain_text(corpora: Path) -> list[str]:
    """Lines of about three million tokens: the bundled model's free text, Brown and the WSJ."""
    splitter = spacy.load("spacy_hmmtag", exclude=["hmm_tagger", "hmm_lemmatizer"])
    tagged = chain(
        splits.brown(corpora / "brown.zip", "all"), read_corpus(corpora / "conll2000.zip")
    )
    sentences = chain(free_text.sentences(corpora, splitter), (s.words for s in tagged))
    return [" ".join(word for word in words if word != free_text.UNKNOWN) for words in sentences]


def sm_package() -> str:
    """The name under which `en_core_web_sm` is installed."""
    names = [
        name for name in spacy.util.get_installed_models() if name.startswith("en_core_web_sm")
    ]
    return min(names) if names else sys.exit("This benchmark needs en_core_web_sm. Install it.")


def require_kernel() -> None:
    """Also compile the package to bytecode, as an ordinary install does."""
    compileall.compile_dir(ROOT / "spacy_hmmtag", quiet=1)
    if reason := why_no_kernel():
        sys.exit(f"This benchmark needs the kernel, but {reason}.")


def model_block(
    config: str, transitions: dict[str, Any] | None = None, **emissions: Any
) -> dict[str, Any]:
    """The model of one of our configs, with some settings changed."""
    sections = spacy.util.load_config(ROOT / "configs" / f"{config}.cfg")
    model = sections["components"]["hmm_tagger"]["model"]
    model["transitions"].update(transitions or {})
    model["emissions"].update(emissions)
    return model


def examples(nlp: Language, sentences: Sequence[Sentence], per_doc: int = 100) -> list[Example]:
    groups = spacy.util.minibatch(sentences, per_doc)
    return [Example(doc, doc) for doc in (to_doc(nlp.vocab, group) for group in groups)]


def train(sentences: Sequence[Sentence], lang: str = "en", **config: Any) -> Language:
    nlp = spacy.blank(lang)
    nlp.add_pipe("hmm_tagger", config=config)
    nlp.initialize(lambda: examples(nlp, sentences))
    return nlp


def with_model(trained: Language, model: dict[str, Any]) -> Language:
    """Another model over the same counts."""
    nlp = spacy.blank(trained.lang)
    tagger: Any = nlp.add_pipe("hmm_tagger", config={"model": model})
    tagger.merge(trained.get_pipe("hmm_tagger"))
    return nlp


def accuracy(nlp: Language, gold: list[Sentence], attr: str = "tag") -> float:
    return score(gold, predict(nlp, gold, attr), attr=attr).accuracy


def percent(fraction: float | None, digits: int = 2) -> str:
    return "-" if fraction is None else f"{100 * fraction:.{digits}f}"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    lines = [f"| {' | '.join(map(str, row))} |" for row in (header, *rows)]
    print(
        f"\n### {title}\n", lines[0], "|---" * len(header) + "|", *lines[1:], sep="\n", flush=True
    )


def new_figure(x: str, y: str) -> Any:
    """Axes for `save_figure`."""
    from matplotlib.figure import Figure

    axes = Figure(figsize=(6.4, 3.8), layout="constrained").subplots()
    axes.set(xlabel=x, ylabel=y)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    return axes


def use_log_x(axes: Any) -> None:
    """A logarithmic x axis, labelled with plain numbers at 1, 2 and 5."""
    from matplotlib.ticker import LogLocator, NullLocator

    axes.set_xscale("log")
    axes.xaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_locator=NullLocator())
    axes.xaxis.set_major_formatter("{x:,.0f}")


def save_figure(axes: Any, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    axes.figure.savefig(path, dpi=110)


# Linux's own record of a process's peak memory. `getrusage` would include its parent's.
_MEASURED = """
import atexit, re, runpy, sys
peak = lambda: re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
atexit.register(lambda: print("\\n" + peak(), file=sys.stderr))
del sys.argv[0]
run = runpy.run_path if sys.argv[0].endswith(".py") else runpy.run_module
run(sys.argv[0], run_name="__main__")
"""


def run_module(*arguments: object, stdout: Any = None, **variables: str) -> tuple[float, float]:
    """Run a module or script as a process of its own, with these environment variables.

    Return its seconds and its peak megabytes.
    """
    environment = {**os.environ, **ONE_THREAD, **variables}
    command = [sys.executable, "-c", _MEASURED, *map(str, arguments)]
    start = time.perf_counter()
    result = subprocess.run(
        command,
        cwd=ROOT,
        env=environment,
        stdout=stdout or subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    )
    seconds = time.perf_counter() - start
    if result.returncode:
        sys.exit(result.stderr)
    return seconds, int(result.stderr.split()[-1]) / 1024
