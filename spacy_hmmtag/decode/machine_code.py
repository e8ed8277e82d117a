"""Compiling the kernel with numba once, and from then on loading it without.

Importing numba and reading its own cache takes longer than numpy takes over half a million tokens.
llvmlite, on which numba is built, loads the same code in a twentieth of that time.
"""

import hashlib
import os
import platform
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import llvmlite.binding as llvm
import numpy as np

from ..streams.atomic import atomic_write

SYMBOL = "hmmtag_viterbi"
_DIGEST_BYTES = 32
_engines: list[Any] = []  # each owns the memory of its code


def load(n_numbers: int, arrays: Sequence[type], may_compile: bool) -> int | None:
    """The address of `kernels.viterbi`, whose arguments are some int64s and then these arrays."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    # For any processor of this kind, so that machines may share the cache.
    target = llvm.Target.from_triple(llvm.get_process_triple())
    machine = target.create_target_machine(opt=3, jit=True)
    files = _cache_files(repr((n_numbers, arrays, machine.triple, llvmlite.__version__)))
    code = next(filter(None, map(_read, files)), None)
    if code is None:
        if not may_compile:
            return None
        code = machine.emit_object(_compile(n_numbers, arrays))
        any(_write(file, code) for file in files)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    _engines.append(engine)
    return engine.get_function_address(SYMBOL)


def _compile(n_numbers: int, arrays: Sequence[type]) -> Any:
    import numba

    from .kernels import viterbi

    pointers = [numba.types.CPointer(numba.from_dtype(np.dtype(each))) for each in arrays]
    signature = numba.void(*[numba.int64] * n_numbers, *pointers)
    compiled = numba.cfunc(signature, error_model="numpy", forceinline=True)(viterbi)
    module = llvm.parse_assembly(compiled.inspect_llvm())
    module.get_function(compiled.native_name).name = SYMBOL
    # LLVM would end the process at a name that it cannot find.
    for each in (*module.functions, *module.global_variables):
        if each.is_declaration and not each.name.startswith("llvm."):
            raise RuntimeError(f"the kernel needs {each.name}")
    return module


def _cache_files(settings: str) -> list[Path]:
    """Where numba would keep it, the first choice first."""
    here = Path(__file__).parent
    sources = here / "kernels.py", here.parent / "arrays" / "hashtable.py"
    recipe = b"".join([settings.encode(), *map(Path.read_bytes, sources)])
    name = f"viterbi-{platform.machine()}-{hashlib.sha256(recipe).hexdigest()[:16]}.code"
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, "spacy_hmmtag", name)]
    users = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    users = users or os.path.expanduser("~/.cache")
    return [here / "__pycache__" / name, Path(users, "spacy_hmmtag", name)]


def _read(file: Path) -> bytes | None:
    """The code, unless the file is missing or damaged."""
    with suppress(OSError):
        data = file.read_bytes()
        if hashlib.sha256(code := data[_DIGEST_BYTES:]).digest() == data[:_DIGEST_BYTES]:
            return code
    return None


def _write(file: Path, code: bytes) -> bool:
    with suppress(OSError):
        with atomic_write(file) as out:
            out.write(hashlib.sha256(code).digest() + code)
        return True
    return False
