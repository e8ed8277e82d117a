"""What the commands share: opening, naming and saving a pipeline, and reporting mistakes."""

import functools
import io
import re
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import spacy
import typer
from spacy.language import Language
from tqdm import tqdm

from ..corpora.reading import Reading, summarise
from ..errors import CountingWarning, HMMTagError, blaming
from ..evaluation.compatibility import check_same_tags
from ..languages.catalogue import code_of, suggestions
from ..languages.installed import NAME as DOWNLOADED
from ..languages.installed import load, read_meta
from ..pipeline import bundled
from ..pipeline.component import require_this_version
from ..store.counts import Counts
from ..store.saving import check_replaceable, finish_saving, read_whole, save_whole


def reporting_mistakes(command: Callable[..., None]) -> Callable[..., None]:
    """Turn a user's mistake into a line on standard error and exit status 1."""

    @functools.wraps(command)
    def run(*args: Any, **kwargs: Any) -> None:
        if isinstance(sys.stdout, io.TextIOWrapper):  # a console may lack a word's characters
            sys.stdout.reconfigure(errors="backslashreplace")
        with warnings.catch_warnings(), _tidying_up_on_signals():
            warnings.showwarning = _show_warning
            try:
                command(*args, **kwargs)
            except BrokenPipeError:
                raise  # `| head`: typer ends quietly
            except (HMMTagError, OSError) as error:
                print(f"error: {error}", file=sys.stderr)
                raise typer.Exit(1) from None

    return run


class _Stopped(BaseException):
    """A signal has asked the command to end."""


@contextmanager
def _tidying_up_on_signals() -> Iterator[None]:
    """Remove partial files and release workers, and then die of the signal as usual."""

    def stop(number: int, _: object) -> None:
        signal.signal(number, signal.SIG_DFL)
        raise _Stopped(number)

    usual: Any = {signal.SIGTERM: signal.SIG_DFL, signal.SIGINT: signal.default_int_handler}
    is_main = threading.current_thread() is threading.main_thread()
    ours = [number for number in usual if is_main and signal.getsignal(number) == usual[number]]
    for number in ours:
        signal.signal(number, stop)
    try:
        yield
    except _Stopped as stopped:
        traceback.clear_frames(stopped.__traceback__)  # which closes the generators in them
        signal.raise_signal(*stopped.args)
    finally:
        for number in ours:
            signal.signal(number, usual[number])


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    tqdm.write(f"warning: {message}", file=sys.stderr)


def load_pipeline(name: str) -> Language:
    """Load a pipeline from a folder, an installed package or a language's name."""
    return read_whole(Path(name), lambda: _load_pipeline(name))


def _load_pipeline(name: str) -> Language:
    is_folder = (Path(name) / "config.cfg").is_file()
    if not is_folder and (Path(name) / "model-best").is_dir():
        raise HMMTagError(f"{name} holds several pipelines. Give {Path(name) / 'model-best'}.")
    if not is_folder and not (name and spacy.util.is_package(name)):
        if code_of(name):
            return load(name)
        raise HMMTagError(
            f"{name}: no such pipeline. Give its folder, its package name or a language."
            + suggestions(name)
        )
    with blaming(name, "Check that it is a whole spaCy pipeline."):
        return spacy.load(Path(name) if is_folder else name.replace("-", "_"))


def check_output_folder(folder: Path) -> None:
    """Fail before the work, not after it."""
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise HMMTagError(f"{existing} is a file. Give a folder as --output.")


def check_pipeline_folder(folder: Path) -> None:
    check_output_folder(folder)
    finish_saving(folder)
    check_replaceable(folder, ("config.cfg", "meta.json", "tokenizer"))


def save_pipeline(nlp: Language, folder: Path) -> None:
    """Replace all of the pipeline in `folder`, or none of it. Other files there stay."""
    require_this_version(nlp)  # in the place of an older one that a base may name
    try:
        save_whole(folder, nlp.to_disk)
    except OSError as error:
        raise HMMTagError(
            f"Could not save to {folder}: {error.strerror or error}. "
            "Mend that, or give another --output."
        ) from None


def warn_of_other_tags(base: Counts, added: Counts, names: str) -> None:
    old, new = base.value_counts("tag"), added.value_counts("tag")
    try:
        if old and new:
            check_same_tags(new, old, old, "tag")
    except HMMTagError:
        message = f"{names} seem to use different tag sets, which are now mixed. Convert one first."
        warnings.warn(message, CountingWarning, stacklevel=2)


def name_and_version(nlp: Language) -> tuple[str, str]:
    """The name and the version that `spacy package` gives it."""
    return nlp.meta["name"], str(nlp.meta["version"])


def mark_as_derived(nlp: Language, originals: Collection[tuple[str, str]]) -> None:
    """One of ours gets another name, and a user's own a later version.

    It keeps its credits, but the scores are no longer its own.
    """
    name, version = name_and_version(nlp)
    if name in (DOWNLOADED, read_meta(bundled.PACKAGE_FOLDER)["name"]):
        name += "_custom"
    while (name, version) in originals:
        version = _next_version(version)
    nlp.meta |= {"name": name, "version": version}
    nlp.meta.pop("performance", None)


def _next_version(version: str) -> str:
    """With its last number raised by one."""
    raised, found = re.subn(r"\d+(?=\D*$)", lambda number: str(int(number[0]) + 1), version)
    return raised if found else f"{version}.1"


def show_readings(readings: Iterable[Reading]) -> None:
    """Say on standard error what the files were taken for."""
    for line in summarise(readings):
        print(line, file=sys.stderr)
