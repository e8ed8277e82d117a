"""A folder of built tables, which a load maps into memory and so need not build again.

Nothing here is ever the only copy of anything. Whatever goes wrong, the tables are built anew.
"""

import hashlib
import os
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

import numpy as np

from ..atomic import partial_of
from ..user_folders import user_folder
from . import table_file

T = TypeVar("T")

VARIABLE = "HMMTAG_CACHE"
SUFFIX = ".tables"
# Beyond these, the least recently used files go. There is room for a dozen of the largest
# pipelines, but little for the files of other versions, which this one cannot use.
MAX_BYTES, MAX_FILES, MAX_OTHER_BYTES = 10_000_000_000, 400, 1_000_000_000
# A file's name has 32 digits: first those of the version, then of the source, and then of the key.
VERSION_DIGITS, SOURCE_DIGITS, KEY_DIGITS = 8, 8, 16
FILES = "[0-9a-f]" * (VERSION_DIGITS + SOURCE_DIGITS + KEY_DIGITS) + SUFFIX
ABANDONED_SECONDS = 3600  # a partial file of this age was left by a killed process

# Why tables were last built and not kept. A load only takes longer for it, and says nothing.
last_fault: deque[OSError] = deque(maxlen=1)


def folder() -> Path | None:
    """Where the cache is, or None if it is turned off."""
    if given := os.environ.get(VARIABLE):
        return None if given.lower() in ("0", "off") else Path(os.path.expanduser(given))
    return user_folder("cache")


def is_writable() -> bool:
    """Whether tables that are built now are likely to be kept."""
    place = folder()
    if place is None:
        return False
    nearest = next(filter(os.path.exists, [place, *place.parents]), place)
    return os.path.isdir(nearest) and os.access(nearest, os.W_OK)


def cached(
    kind: type[T], depends_on: object, build: Callable[[], T], source: bytes | str = ""
) -> T:
    """Map the tables that `build` would give, or else call it and keep its result.

    The `repr` of `depends_on` must tell all that they depend on, besides this package's code.
    `source` identifies the saved file that they come from, for `forget`.
    """
    place = folder()
    if place is None:
        return build()
    key = hashlib.sha256(ascii((kind.__name__, depends_on, _version())).encode()).digest()
    path = place / f"{_version()[:VERSION_DIGITS]}{_digits(source)}{key.hex()[:KEY_DIGITS]}{SUFFIX}"
    with suppress(OSError, table_file.Damaged):
        tables = table_file.read(path, key, kind)
        with suppress(OSError):
            os.utime(path)
        return tables
    tables = build()
    try:
        _write(path, key, tables)
    except OSError as error:
        last_fault.append(OSError(*error.args))  # a copy, whose traceback holds no tables
    with suppress(OSError, table_file.Damaged):
        return table_file.read(path, key, kind)  # which frees the memory of those that were built
    return tables


def forget(sources: Iterable[bytes | str]) -> None:
    """Delete the tables of these sources, whole or partial, for any settings and any version."""
    if place := folder():
        for source in sources:
            name = f"{'?' * VERSION_DIGITS}{_digits(source)}{'?' * KEY_DIGITS}{SUFFIX}"
            _delete([*place.glob(name), *place.glob(f".{name}.*.partial")])


def _digits(source: bytes | str) -> str:
    return hashlib.sha256(ascii(source).encode()).hexdigest()[:SOURCE_DIGITS]


def _delete(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):  # Windows keeps a file that is mapped
            path.unlink()


def _write(path: Path, key: bytes, tables: object) -> None:
    """Add a file to the cache.

    A rename puts the whole file in place, and leaves any mapping of an older one as it is.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = partial_of(path)
    try:
        with partial.open("wb") as file:
            table_file.write(file, key, tables)
        if partial.stat().st_size <= MAX_BYTES:
            partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    with suppress(OSError):  # another process may be at it too
        _evict(path.parent)


def _evict(place: Path) -> None:
    """Remove abandoned partial files, and the least recently used files beyond the limits."""
    for partial in place.glob(f".*{SUFFIX}.*.partial"):
        if time.time() - partial.stat().st_mtime > ABANDONED_SECONDS:
            partial.unlink(missing_ok=True)
    if sys.platform == "win32" and place == user_folder("cache"):
        _delete(place.parent.glob(FILES))  # where releases up to 1.1 keep theirs
    files = {path: path.stat() for path in place.glob(FILES)}
    newest_first = sorted(files, key=lambda path: -files[path].st_mtime_ns)
    total = of_others = 0
    for number, path in enumerate(newest_first, 1):
        is_other = not path.name.startswith(_version()[:VERSION_DIGITS])
        of_others += is_other * files[path].st_size
        is_surplus = is_other and of_others > MAX_OTHER_BYTES
        total += 0 if is_surplus else files[path].st_size
        if is_surplus or total > MAX_BYTES or number > MAX_FILES:
            _delete([path])


@cache
def _version() -> str:
    """A digest of what builds tables: Python, numpy, and this package's very source."""
    digest = hashlib.sha256(ascii((sys.version, sys.byteorder, np.__version__)).encode())
    for place, folders, names in os.walk(Path(__file__).parents[2]):
        folders[:] = sorted(set(folders) - {"__pycache__", "data"})
        for name in sorted(names):
            if name.endswith((".py", ".pxd", ".pyx", ".pxi", "meta.json")):
                with open(os.path.join(place, name), "rb") as file:
                    digest.update(file.read())
    return digest.hexdigest()
