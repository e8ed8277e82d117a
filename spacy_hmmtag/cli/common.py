"""What the commands share: opening a pipeline, progress, and reporting mistakes."""

import functools
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import spacy
import typer
from spacy.language import Language
from tqdm import tqdm

from ..errors import HMMTagError

T = TypeVar("T")

BUNDLED = "spacy_hmmtag"


def reporting_mistakes(command: Callable[..., None]) -> Callable[..., None]:
    """Turn a user's mistake into a line on standard error and exit status 1."""

    @functools.wraps(command)
    def run(*args: Any, **kwargs: Any) -> None:
        try:
            command(*args, **kwargs)
        except BrokenPipeError:
            raise  # `| head`: typer ends quietly
        except (HMMTagError, OSError) as error:
            print(f"error: {error}", file=sys.stderr)
            raise typer.Exit(1) from None

    return run


def load_pipeline(name: str) -> Language:
    """Load a pipeline from a folder or an installed package."""
    if not Path(name).exists() and not spacy.util.is_package(name):
        raise HMMTagError(f"{name}: no such pipeline. Give its folder or its package name.")
    return spacy.load(name)


def progress(items: Iterable[T], description: str, unit: str = "sentences") -> Iterator[T]:
    """Show a counter on a terminal, once the work has taken a second."""
    yield from tqdm(items, desc=description, unit=f" {unit}", delay=1, leave=False, disable=None)
