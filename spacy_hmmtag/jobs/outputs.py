"""Tagging many files into a folder, so that a run can be spread out, interrupted and resumed."""

import threading
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.util import load_model_from_config

from ..corpora import corpus_files
from ..errors import HMMTagError
from ..streams.atomic import atomic_write
from .tagging import FileTagger, TagOptions

Pair = tuple[Path, Path]  # an input, and its output


def plan_outputs(paths: Iterable[Path], folder: Path, format: str | None) -> list[Pair]:
    """Name each output after its input; a folder's files keep their places within it."""
    suffix = "tagged" if format in (None, "text") else format
    inputs: dict[Path, Path] = {}
    for path in paths:
        if path.resolve() == folder.resolve():
            raise HMMTagError(
                f"A rerun would take the outputs in {path} for inputs. Give another --output."
            )
        for file in corpus_files(path):
            if (
                path.is_dir()
                and folder.resolve() not in path.resolve().parents
                and folder.resolve() in file.resolve().parents
            ):
                continue  # an earlier output
            name = file.relative_to(path) if path.is_dir() else file.name
            output = (folder / f"{name}.{suffix}").resolve()
            if inputs.setdefault(output, file.resolve()) != file.resolve():
                raise HMMTagError(
                    f"{inputs[output]} and {file} would have the same output. "
                    "Rename one, or give a folder that holds both."
                )
    return [(file, output) for output, file in inputs.items() if file not in inputs]


class TagFile:
    """Tags one file into its output. It travels to a worker as the pipeline's bytes."""

    def __init__(self, nlp: Language, options: TagOptions) -> None:
        self._local = threading.local()  # a pipeline each, as spaCy's vocab is not thread-safe
        self._local.tagger = FileTagger(nlp, options)
        self._recipe = nlp.config, nlp.to_bytes(), options

    def __call__(self, pair: Pair) -> None:
        if not hasattr(self._local, "tagger"):
            config, data, options = self._recipe
            self._local.tagger = FileTagger(
                load_model_from_config(config).from_bytes(data), options
            )
        with atomic_write(pair[1]) as out:
            self._local.tagger(pair[0], out)

    def __getstate__(self) -> Any:
        return self._recipe

    def __setstate__(self, recipe: Any) -> None:
        self._recipe, self._local = recipe, threading.local()
