"""Whether to use the compiled kernel of the `fast` extra."""

import os
from collections.abc import Callable
from functools import cache

from ..arrays import Ints
from .lattice import Lattice


def viterbi_kernel() -> Callable[[Lattice], Ints] | None:
    """The kernel, unless numba is missing or HMMTAG_FAST is 0. The first call loads it."""
    return None if os.environ.get("HMMTAG_FAST") == "0" else _load()


@cache
def _load() -> Callable[[Lattice], Ints] | None:
    try:
        from .kernels import viterbi
    except ImportError:
        return None
    viterbi(Lattice.empty())
    return viterbi
