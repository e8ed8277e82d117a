"""Saving a pipeline into a folder: all of its files or none, and no harm to any other file.

The files are written aside, and one rename marks them as ready. Moving them in then takes no
space, and whoever finds them ready can finish it. The folder itself stays, as it may be a mount
point or a shell's current folder.
"""

import ctypes
import glob
import os
import shutil
import sys
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path

from ..errors import HMMTagError
from .atomic import copy_permissions, partial_of, remove_partials
from .counts import attachments

READY = ".hmmtag-ready"
CONFIG = "config.cfg"  # no folder loads without it, so it goes first and comes back last
MOST_LINKS = 1_000  # a folder with more files is somebody's workplace, and gets no stand-in


def save_whole(folder: Path, write: Callable[[Path], object]) -> None:
    """Give `folder` the files that `write` puts in an empty one."""
    folder = folder.resolve()
    finish_saving(folder)
    ready = folder / READY if folder.exists() else folder
    remove_partials([ready])
    stand_ins = f".{glob.escape(folder.name)}.{'[0-9a-f]' * 8}.stand-in"
    for left_by_a_kill in folder.parent.glob(stand_ins):
        shutil.rmtree(left_by_a_kill, ignore_errors=True)
    partial = partial_of(ready)
    try:
        partial.mkdir(parents=True)
        write(partial)
        names = _files(partial)
        check_replaceable(folder, names)
        for name in names:
            with (partial / name).open("r+b") as file:
                os.fsync(file.fileno())
            if ready != folder:
                _make_room(folder / name)
                copy_permissions(folder / name, partial / name)
        partial.rename(ready)
    finally:
        shutil.rmtree(partial, ignore_errors=True)
    finish_saving(folder)
    attachments.remove_unused(folder)


def finish_saving(folder: Path) -> None:
    """Move in the files that are ready, if there are any."""
    if (folder / READY).is_dir():
        with _behind_a_stand_in(folder.resolve()) as hidden:
            _move_in(hidden)


def holds_pipeline(folder: Path) -> bool:
    return (folder / "vocab" / "strings.json").is_file()


def check_replaceable(folder: Path, names: Iterable[str | Path]) -> None:
    """Refuse to overwrite these files of a folder, unless it holds an earlier pipeline."""
    if not holds_pipeline(folder):
        for path in filter(Path.exists, map(folder.joinpath, names)):
            raise HMMTagError(f"{path} would be overwritten. Give another --output.")


def _files(folder: Path) -> list[Path]:
    return [path.relative_to(folder) for path in folder.rglob("*") if path.is_file()]


def _make_room(path: Path) -> None:
    """Make a file's folder, and raise now for whatever would stop the move halfway."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.is_dir():
        raise HMMTagError(f"{path} is a folder. Move it, or give another --output.")
    if not os.access(path.parent, os.W_OK):
        raise HMMTagError(f"{path.parent} is read-only. Allow writing, or give another --output.")


def _move_in(folder: Path) -> None:
    """Move the files that are ready into their places, with the config last."""
    names = sorted(_files(folder / READY), key=Path(CONFIG).__eq__)
    if names:
        (folder / CONFIG).unlink(missing_ok=True)
    for name in names:
        (folder / READY / name).replace(folder / name)
    shutil.rmtree(folder / READY)


@contextmanager
def _behind_a_stand_in(folder: Path) -> Iterator[Path]:
    """Yield where the folder is, while a finished copy made of hard links has its name.

    So the name always leads to a whole pipeline. Where two folders cannot be exchanged in one
    step, it leads for a moment to none.
    """
    aside = folder.parent / f".{folder.name}.{uuid.uuid4().hex[:8]}.stand-in"
    is_hidden = False
    if sys.platform == "linux" and not any(islice(folder.rglob("*"), MOST_LINKS, None)):
        with suppress(OSError, AttributeError):
            shutil.copytree(folder, aside, symlinks=True, copy_function=os.link)
            _move_in(aside)
            _exchange(folder, aside)
            is_hidden = True
    yield aside if is_hidden else folder
    if is_hidden:
        _exchange(folder, aside)
    shutil.rmtree(aside, ignore_errors=True)


def _exchange(one: Path, other: Path) -> None:
    """Swap two paths in one atomic step. Only Linux can."""
    at_cwd, exchange = -100, 2  # AT_FDCWD and RENAME_EXCHANGE
    rename = ctypes.CDLL(None, use_errno=True).renameat2
    if rename(at_cwd, bytes(one), at_cwd, bytes(other), exchange):
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()), str(one))
