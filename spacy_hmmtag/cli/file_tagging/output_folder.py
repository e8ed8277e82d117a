"""Tagging many files into a folder, so that a run can be spread out, interrupted and resumed."""

import hashlib
import json
import os
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from functools import partial
from importlib.metadata import version
from pathlib import Path

from spacy.language import Language

from ...corpora import corpus_files
from ...errors import HMMTagError
from ...store.atomic import atomic_write
from ...version import __version__
from .inputs import TagOptions
from .stream import TagStream

LOG = ".hmmtag-done"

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
            is_inside = folder.resolve() in file.resolve().parents
            if path.is_dir() and is_inside and folder.resolve() not in path.resolve().parents:
                continue  # an earlier output
            name = file.relative_to(path) if path.is_dir() else file.name
            output = (folder / f"{name}.{suffix}").resolve()
            if inputs.setdefault(output, file.resolve()) != file.resolve():
                raise HMMTagError(
                    f"{inputs[output]} and {file} would have the same output. "
                    "Rename one, or give a folder that holds both."
                )
    return [(file, output) for output, file in inputs.items() if file not in inputs]


class OutputFolder(ExitStack):
    """Writes outputs, and logs a digest of the input, model and options that made each.

    Leaving it as a context abandons the output that is being written.
    """

    def __init__(self, folder: Path, nlp: Language, options: TagOptions) -> None:
        super().__init__()
        self._folder = folder.resolve()
        settings = options, version("spacy"), __version__
        self._recipe = _digest(repr(settings), _pipeline_files(nlp))
        self._made: dict[str, str] = {}  # each output's digest; its last line in the log counts
        with suppress(FileNotFoundError):
            for line in (folder / LOG).read_bytes().splitlines():
                with suppress(ValueError, TypeError):  # a line that was cut short
                    self._made.update([json.loads(line)])

    def update(self, pair: Pair, stream: TagStream) -> bool:
        """Tag an input unless its output is up to date, and say whether it had to."""
        path, output = pair
        digest = _digest(self._recipe, [path]) if path.is_file() else ""  # a pipe is always new
        if digest and digest == self._made.get(self._name(output)) and output.exists():
            return False
        stream.then(partial(self._begin, output))
        name = self._name(output).rpartition(".")[0]  # the input's, without the folders above it
        stream.tag([path], lambda data: self._file.write(data), name)
        stream.then(partial(self._end, output, digest))
        return True

    def _begin(self, output: Path) -> None:
        self._file = self.enter_context(atomic_write(output))

    def _end(self, output: Path, digest: str) -> None:
        name = self._name(output)
        if name in self._made:  # so that a kill cannot leave the new output with the old digest
            self._log(name, "")
        self.close()
        self._log(name, digest)

    def _name(self, output: Path) -> str:
        return Path(os.path.relpath(output, self._folder)).as_posix()

    def _log(self, name: str, digest: str) -> None:
        with (self._folder / LOG).open("a") as log:
            log.write(json.dumps([name, digest]) + "\n")


def _pipeline_files(nlp: Language) -> list[Path]:
    """The files that a pipeline was loaded from, and not any others in its folder."""
    stems = {"config", "meta", "tokenizer", "vocab", *nlp.component_names}
    entries = [path for path in nlp.path.iterdir() if stems & {path.name, path.stem}]
    paths = [path for entry in entries for path in (entry, *entry.rglob("*"))]
    return sorted(filter(Path.is_file, paths))


def _digest(text: str, files: Iterable[Path]) -> str:
    digest = hashlib.sha256(text.encode())
    for path in files:
        with path.open("rb") as file:
            while chunk := file.read(2**20):
                digest.update(chunk)
    return digest.hexdigest()
