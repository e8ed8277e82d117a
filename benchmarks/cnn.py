"""Training spaCy's own CNN tagger as `spacy init config` sets it up, cached by version and data."""

import hashlib
import resource
import subprocess
import sys
from pathlib import Path

import spacy
import srsly
from spacy.tokens import Doc, DocBin

Tagged = list[tuple[list[str], list[str]]]


def train_cnn(train: Tagged, dev: Tagged, cache: Path) -> tuple[Path, float]:
    """Return the trained pipeline's folder and the CPU seconds that its training took."""
    digest = hashlib.sha256(repr((train, dev)).encode()).hexdigest()[:12]
    folder = cache / f"cnn-{spacy.__version__}-{digest}"
    timing = folder / "seconds.json"
    if not timing.exists():
        folder.mkdir(parents=True, exist_ok=True)
        vocab = spacy.blank("en").vocab
        for name, sentences in (("train", train), ("dev", dev)):
            docs = (Doc(vocab, words=words, tags=tags) for words, tags in sentences)
            DocBin(docs=docs).to_disk(folder / f"{name}.spacy")
        _spacy(folder, "init config config.cfg --force --lang en -p tagger --optimize efficiency")
        before = _child_seconds()
        _spacy(folder, "train config.cfg -o . --paths.train train.spacy --paths.dev dev.spacy")
        srsly.write_json(timing, _child_seconds() - before)
    return folder / "model-best", srsly.read_json(timing)


def _spacy(folder: Path, arguments: str) -> None:
    command = [sys.executable, "-m", "spacy", *arguments.split()]
    subprocess.run(command, cwd=folder, check=True, stdout=sys.stderr)


def _child_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
