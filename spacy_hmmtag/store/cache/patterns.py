"""Regular expressions whose compiled code is cached.

spaCy's patterns for affixes list thousands of letters. Compiling the English ones takes 0.04 s,
which would add a fifth to every later load of the bundled pipeline.
`re` has no public way to keep the result, so whatever fails here is left to `re.compile`.
"""

import re
from functools import lru_cache
from importlib import import_module
from typing import NamedTuple

import numpy as np

from ..arrays import Ints
from . import cached

LONG = 1000  # characters. A shorter pattern is compiled sooner than it is read.


class PatternCode(NamedTuple):
    """A compiled pattern, as `_sre.compile` takes it."""

    code: Ints
    flags: int
    n_groups: int


@lru_cache(maxsize=32)
def compile_pattern(pattern: str) -> re.Pattern[str]:
    """What `re.compile` gives, with a long pattern's code taken from the cache."""
    if len(pattern) < LONG or "(?P<" in pattern:
        return re.compile(pattern)
    try:
        code, flags, n_groups = cached(PatternCode, pattern, lambda: _code_of(pattern))
        names = (None,) * n_groups
        return import_module("_sre").compile(pattern, flags, code.tolist(), n_groups - 1, {}, names)
    except Exception:
        return re.compile(pattern)


def _code_of(pattern: str) -> PatternCode:
    compiler = getattr(re, "_compiler", None) or import_module("sre_compile")  # Python 3.10
    parser = getattr(re, "_parser", None) or import_module("sre_parse")
    parsed = parser.parse(pattern)
    code = np.array(compiler._code(parsed, 0), np.uint32)
    return PatternCode(code, int(parsed.state.flags), parsed.state.groups)
