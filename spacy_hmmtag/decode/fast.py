"""Whether to use the compiled kernel of the `fast` extra."""

import os
from collections.abc import Callable
from functools import cache

from ..arrays import Ints
from .lattice import Lattice


def viterbi_kernel() -> Callable[[Lattice], Ints] | None:
    """The kernel, unless numba is missing or HMMTAG_FAST is 0."""
    return None if os.environ.get("HMMTAG_FAST") == "0" else _load()


def prepare() -> None:
    """Load or compile the kernel now, so that the first Doc does not wait for it."""
    viterbi_kernel()


@cache
def _load() -> Callable[[Lattice], Ints] | None:
    try:
        from .kernels import viterbi
    except ImportError:
        return None
    viterbi(Lattice.empty())
    return viterbi
