"""The compiled kernel of the `fast` extra: when it is worth loading, and how to call it."""

import ctypes
import os
import threading
import warnings
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from typing import Any

import numpy as np

from ..arrays import Ints
from ..arrays.hashtable import HashTable
from .lattice import Affinity, Lattice

# Over the first the kernel would have saved the time that loading it takes. Compiling it takes
# longer than it saves over the second, but is done only once.
LOAD_POSITIONS, COMPILE_POSITIONS = 150_000, 500_000
CALL_POSITIONS = 150  # what a call of numpy's decoder costs, however short its lattice

Kernel = Callable[[Lattice], Ints]

# The kernel's arguments after its numbers.
_N_NUMBERS = 6
_INPUTS: list[type] = [np.int64] * 5 + [np.float64, np.int64, np.int64]  # entries, and Candidates
_INPUTS += [np.float32, np.int64, np.float32, np.int64, np.uint16, np.uint32, np.float32]
_OUTPUTS: list[type] = [np.float64, np.float64, np.int64, np.int16, np.int64]
_NO_TABLE = HashTable.of(np.zeros(0, np.int64), np.zeros(0, np.float32))


class Loader:
    """Leaves the work to numpy until this process has had enough of it to repay the kernel.

    HMMTAG_FAST=1 takes the kernel from the start, and 0 never.
    """

    def __init__(self) -> None:
        self._kernel: Kernel | None = None
        self._positions = 0
        self._due: float = LOAD_POSITIONS  # when to try next
        self._lock = threading.Lock()

    def __call__(self, n_positions: int = 0) -> Kernel | None:
        """The kernel to use, given that this much more work has come or is known to be coming."""
        if (choice := os.environ.get("HMMTAG_FAST")) == "0":
            return None
        if not self._kernel:
            with self._lock:
                self._positions += (
                    CALL_POSITIONS + n_positions + COMPILE_POSITIONS * (choice == "1")
                )
                if self._positions >= self._due:
                    may_compile = self._positions >= COMPILE_POSITIONS
                    self._kernel = _load(may_compile)
                    self._due = np.inf if may_compile or self._kernel else COMPILE_POSITIONS
        return self._kernel


viterbi_kernel = Loader()


def _load(may_compile: bool) -> Kernel | None:
    try:
        if not find_spec("numba"):
            return None
        from . import machine_code

        address = machine_code.load(_N_NUMBERS, _INPUTS + _OUTPUTS, may_compile)
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"[:200]
        message = f"The compiled decoder is unusable ({cause}), so numpy decodes. Reinstall numba."
        warnings.warn(message, stacklevel=2)
        return None
    if not address:
        return None
    arguments = [ctypes.c_int64] * _N_NUMBERS + [ctypes.c_void_p] * len(_INPUTS + _OUTPUTS)
    return partial(_viterbi, ctypes.CFUNCTYPE(None, *arguments)(address))  # it releases the GIL


def _viterbi(function: Callable[..., None], lattice: Lattice) -> Ints:
    """The label at each position of the best path, for a memory of one or two."""
    entries, candidates, automaton, affinity = lattice
    n_labels, pairs = len(automaton.after_pair), lattice.memory == 2
    if affinity is None:  # then every row is 0
        affinity = Affinity(np.zeros(2, np.float32), np.zeros(n_labels, np.int64), _NO_TABLE)
    multipliers, shift, slots = affinity.by_word
    tables = automaton.scores, automaton.after_pair, affinity.by_label, affinity.label_columns
    given = (
        entries,
        *candidates,
        *tables,
        multipliers,
        slots.view(np.uint32),
        slots.view(np.float32),
    )
    inputs: list[Any] = list(map(np.ascontiguousarray, given, _INPUTS))

    sizes = candidates.sizes.take(entries)
    n_states = sizes[1:] * sizes[:-1] if pairs else sizes
    most_states, n_terms = int(n_states.max()), candidates.word_rows.shape[1]
    lengths = sizes.sum(), 2 * most_states, 2 * most_states, n_states.sum(), len(entries)
    outputs: list[Any] = list(map(np.zeros, lengths, _OUTPUTS))
    numbers = len(entries), n_labels, n_terms, pairs, most_states, int(shift)
    function(*numbers, *[array.ctypes.data for array in inputs + outputs])
    return outputs[-1]
