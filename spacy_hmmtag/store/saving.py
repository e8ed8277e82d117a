"""Saving a pipeline into a folder: all of its files or none, and no harm to any other file.

The files are written aside, and one rename marks them as ready. Moving them in then takes no
space, and whoever finds them ready can finish it. The folder itself stays, as it may be a mount
point or a shell's current folder.

A reader takes no lock. It reads again if the config, which every save replaces, has changed.
"""

import ctypes
import glob
import os
import shutil
import sys
import time
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import TypeVar

from ..errors import HMMTagError
from .atomic import copy_permissions, partial_of, partials_of
from .counts import attachments

T = TypeVar("T")

READY = ".hmmtag-ready"
CONFIG = "config.cfg"  # no folder loads without it, so it goes first and comes back last
MOST_LINKS = 1_000  # a folder with more files is somebody's workplace, and gets no stand-in
PAUSES = (0.05,) * 100  # seconds. A reader that may not move files in waits so for their writer.


def save_whole(folder: Path, write: Callable[[Path], object]) -> None:
    """Give `folder` the files that `write` puts in an empty one."""
    folder = folder.resolve()
    finish_saving(folder)
    ready = folder / READY if folder.exists() else folder
    for path in remains_of_saving(folder):
        shutil.rmtree(path, ignore_errors=True)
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


def remains_of_saving(folder: Path) -> list[Path]:
    """The folders that killed saves have left, beside this one or in it."""
    stand_ins = f".{glob.escape(folder.name)}.{'[0-9a-f]' * 8}.stand-in"
    return [*partials_of([folder, folder / READY]), *folder.parent.glob(stand_ins)]


def read_whole(folder: Path, read: Callable[[], T]) -> T:
    """What `read` gives or raises at a time when no save changes the pipeline in `folder`."""
    while True:
        before = _stamp(folder)
        if before is None:
            _await_config(folder)
            before = _stamp(folder)
        try:
            result = read()
        except Exception:
            if _stamp(folder) == before:
                raise
        else:
            if _stamp(folder) == before:
                return result


def _stamp(folder: Path) -> tuple[int, ...] | None:
    """What differs after each save, and while a stand-in has the name. None without a config."""
    try:
        config = (folder / CONFIG).stat()
        # A later file may get the same inode, and a copy keeps the time of its content.
        return folder.stat().st_ino, config.st_ino, config.st_mtime_ns, config.st_ctime_ns
    except OSError:
        return None


def _await_config(folder: Path) -> None:
    """Finish any move that has begun, as its writer may be dead. Failing that, wait for it."""
    for pause in PAUSES:
        if not (folder / READY).is_dir() or (folder / CONFIG).exists():
            return
        try:
            _move_in(folder)
        except OSError:
            time.sleep(pause)
    raise HMMTagError(
        f"A save into {folder} was cut short, and this user cannot finish it. Run the "
        "same command as a user who may write there, or load a copy of the whole folder."
    )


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
    """Move the files that are ready into their places, with the config last.

    Once the old config has gone, any number of processes may do this at once.
    """
    if (folder / CONFIG).exists() and (folder / READY / CONFIG).exists():
        (folder / CONFIG).unlink()
    try:
        names = sorted(_files(folder / READY), key=Path(CONFIG).__eq__)
    except FileNotFoundError:  # another has finished
        return
    for name in names:
        try:
            (folder / READY / name).replace(folder / name)
        except FileNotFoundError:
            if (folder / READY / name).exists():  # or else another has moved it
                raise
    shutil.rmtree(folder / READY, ignore_errors=True)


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
