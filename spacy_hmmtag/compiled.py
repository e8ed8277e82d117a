"""The one module that knows whether there is a kernel.

The kernel is one library, `kernel/_kernel`, which holds two kinds of code:

- `MODULES` are ordinary Python with a `.pxd` of C types beside them. Cython compiles each, and
  an import then finds it in the library. Without a kernel, the same source is interpreted.
  Only `store.int_list` has a second source, in a `.pyx` beside it.
- `kernel/twins.pyx` has loops over labels, which numpy does without a kernel. See `twin`.

`setup.py` reads this file too, so it imports nothing of the package.
"""

import os
import sys
import warnings
import zlib
from functools import cache
from importlib import import_module
from importlib.machinery import ExtensionFileLoader, ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")

PACKAGE = Path(__file__).parent
_TYPED = sorted(PACKAGE.rglob("*.pxd"))

# `byte_spans.pxd` holds all of its own code, and is no module.
_STEMS = [path.relative_to(PACKAGE).with_suffix("") for path in _TYPED if path.stem != "byte_spans"]
# No two may end in the same name, as that is what a library knows a module by.
MODULES = [".".join(stem.parts) for stem in _STEMS]
TWINS = "kernel.twins"
SHARED = "kernel.shared"  # Cython's own support code, which each module would otherwise repeat


def sources() -> list[Path]:
    """The files that the kernel is built from."""
    typed = [path.with_suffix(suffix) for path in _TYPED for suffix in (".py", ".pxd")]
    twins = sorted((PACKAGE / "kernel").glob("*.p[xy][ix]"))
    return [*typed, PACKAGE / "store" / "int_list.pyx", *twins]


def source_digest() -> int:
    return zlib.crc32(b"".join(path.read_bytes() for path in sources()))


class _KernelFinder:
    """Has imports load the compiled modules from the library."""

    def __init__(self, library: str) -> None:
        self._library = library
        self._names = {f"{__package__}.{name}" for name in (*MODULES, TWINS, SHARED)}

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name not in self._names:
            return None
        return spec_from_file_location(name, loader=ExtensionFileLoader(name, self._library))


def _is_turned_off() -> bool:
    return os.environ.get("HMMTAG_FAST") == "0"


def _load_kernel() -> str:
    """Make imports use the kernel. Return why they cannot, or else ""."""
    try:
        library = import_module(f"{__package__}.kernel._kernel")
    except ImportError:
        return "the kernel was not built: install a C compiler, and then reinstall"
    if _is_turned_off():
        return "HMMTAG_FAST is 0"
    if not MODULES:
        return "this frozen program lacks the package's .pxd files: collect all of its data"
    has_sources = all(path.exists() for path in sources())  # a frozen program may not
    if has_sources and getattr(library, "source_digest", None) != source_digest():
        return "the source has changed since the kernel was built: reinstall"
    sys.meta_path.insert(0, _KernelFinder(str(library.__file__)))
    return ""


_why_not_loaded = _load_kernel() if __package__ else "the kernel is being built"


def why_no_kernel() -> str:
    """The reason why numpy is at work, or "" if the kernel is."""
    return _why_not_loaded or ("HMMTAG_FAST is 0" if _is_turned_off() else "")


@cache
def _warn_once() -> None:
    """Not at import, as spaCy imports its plugins for any pipeline."""
    message = f"spacy-hmmtag is several times slower than it could be, as {_why_not_loaded}."
    warnings.warn(f"{message} To keep it so without this notice, set HMMTAG_FAST=0.", stacklevel=3)


def twin(reference: type[T]) -> type[T]:
    """The kernel's class of the same name, or without a kernel the one given."""
    if why_no_kernel():
        if not _is_turned_off():
            _warn_once()
        return reference
    return getattr(import_module(f"{__package__}.{TWINS}"), reference.__name__)
