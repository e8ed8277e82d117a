"""Writing a file so that a crash never leaves half of it."""

import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO


@contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    """Yield a file that replaces `path` only once it is complete and on the disk."""
    if path.exists() and not path.is_file():  # a pipe or a device must stay what it is
        with path.open("wb") as file:
            yield file
        return
    path = path.resolve()  # and so must a link
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = partial_of(path)
    try:
        with partial.open("wb") as file:
            copy_permissions(path, partial)
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def partial_of(path: Path) -> Path:
    """A new hidden name beside `path`."""
    return path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}.partial")


def copy_permissions(old: Path, new: Path) -> None:
    """Give `new` the group, owner and mode of `old`, if there is one, as far as is allowed."""
    with suppress(OSError, AttributeError):  # Windows has no owners
        os.chown(new, -1, old.stat().st_gid)
        os.chown(new, old.stat().st_uid, -1)
    with suppress(OSError):
        shutil.copymode(old, new)


def partials_of(paths: Iterable[Path]) -> Iterator[Path]:
    """What killed writers left of these files or folders."""
    paths = set(paths)
    for folder in {path.parent for path in paths}:
        for partial in folder.glob(".*.partial"):
            if folder / partial.name[1:].rsplit(".", 2)[0] in paths:
                yield partial


def remove_partials(files: Iterable[Path]) -> None:
    for partial in partials_of(files):
        partial.unlink(missing_ok=True)
