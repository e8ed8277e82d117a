"""Training one of spaCy's own CNN components as `spacy init config` sets it up, with a cache."""

import hashlib
import resource
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import spacy
import srsly
from spacy.tokens import DocBin

from spacy_hmmtag.corpora import Sentence, to_doc


def train_cnn(
    train: Sequence[Sentence],
    dev: Sequence[Sentence],
    cache: Path,
    component: str = "tagger",
    lang: str = "en",
) -> tuple[Path, float]:
    """Return the trained pipeline's folder and the CPU seconds that its training took."""
    digest = hashlib.sha256(repr((train, dev)).encode()).hexdigest()[:12]
    folder = cache / f"{component}-{spacy.__version__}-{digest}"
    timing = folder / "seconds.json"
    if not timing.exists():
        folder.mkdir(parents=True, exist_ok=True)
        vocab = spacy.blank(lang).vocab
        for name, sentences in (("train", train), ("dev", dev)):
            DocBin(docs=(to_doc(vocab, [s]) for s in sentences)).to_disk(folder / f"{name}.spacy")
        options = f"--force --lang {lang} -p {component} --optimize efficiency"
        _spacy(folder, f"init config config.cfg {options}")
        before = _child_seconds()
        paths = "--paths.train train.spacy --paths.dev dev.spacy"
        # Lemmas are scored on gold tokens, so they are learnt on those.
        gold = " --corpora.train.gold_preproc true --corpora.dev.gold_preproc true"
        _spacy(folder, f"train config.cfg -o . {paths}" + gold * (component != "tagger"))
        srsly.write_json(timing, _child_seconds() - before)
    return folder / "model-best", srsly.read_json(timing)


def _spacy(folder: Path, arguments: str) -> None:
    command = [sys.executable, "-m", "spacy", *arguments.split()]
    subprocess.run(command, cwd=folder, check=True, stdout=sys.stderr)


def _child_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
