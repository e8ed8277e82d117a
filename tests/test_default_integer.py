"""No array's type depends on the platform's default integer."""

import re

import numpy as np
import pytest

from spacy_hmmtag.compiled import PACKAGE
from tests import narrow_integers
from tests.toy import ROOT, python

REMEDY = "Use `arange` or `int_array` of store/arrays.py, or `np.count_nonzero`, or give a dtype."
SIMULATED = """
import os, sys
from tests import narrow_integers
narrow_integers.import_package()
from tests.every_feature import use_every_feature
os.chdir(sys.argv[1])
try:
    use_every_feature()
finally:
    print(*sorted(narrow_integers.narrowed_lines), sep="\\n")
"""


def test_no_line_gives_another_type_on_windows(tmp_path):
    """So tables, saved files and answers are all as they are here."""
    assert python("-c", SIMULATED, tmp_path, cwd=ROOT).split() == [], REMEDY


@pytest.mark.parametrize(
    ("files", "pattern"),
    [
        ("*.py", r"np\.arange\((?!.*dtype)|(astype\(|dtype=)int\)|np\.\w+\(.*, int\)$"),
        ("*.p[xy][dix]", r"^[^#\n]*(cdef |<|=|unsigned |const )long\b(?! long)"),
    ],
    ids=["numpy", "C"],
)
def test_no_source_names_the_default_even_where_the_simulation_does_not_go(files, pattern):
    texts = {path: path.read_text("utf-8") for path in PACKAGE.rglob(files)}
    assert texts and [path for path, text in texts.items() if re.search(pattern, text, re.M)] == []


NARROW = [
    "np.array([1])",
    "np.asarray(range(3))",
    "np.arange(3)",
    "np.zeros(3, int)",
    "np.ones(3, dtype=int)",
    "wide.astype(int)",
    "np.full(wide[1], -1)",
    "np.where(wide, 1, 0)",
    "flags.sum()",
    "small.cumsum()",
    "np.sum(small)",
    "np.add.reduceat(small, wide)",
    "2 * flags",
    "np.append(0, small)",
    "np.repeat([1, 2], wide)",
    "np.diff(small, prepend=0)",
    "np.fromiter([1], np.int_)",
    "list(map(np.array, [[1]]))[0]",
    "small + [1, 2]",
]
WIDE = [
    "np.array([2**40])",
    "np.array([wide[0], 1])",
    "np.arange(3, dtype=np.int64)",
    "wide.sum()",
    "np.flatnonzero(flags)",
    "small.argsort()",
    "np.bincount(small)",
    "small.sum(dtype=np.int64)",
    "wide * flags",
    "np.where(flags, wide, 0)",
    "np.append(0, wide)",
    "small + small.astype(np.uint32)",
]


@pytest.mark.parametrize(
    ("expressions", "dtype"), [(NARROW, "int32"), (WIDE, "int64")], ids=["narrow", "wide"]
)
def test_the_simulation_gives_the_types_of_windows(expressions, dtype):
    names = {"wide": np.array([0, 1], np.int64), "small": np.array([0, 1], np.int32)}
    names["flags"] = np.array([False, True])
    for expression in expressions:
        narrow_integers.run(f"import numpy as np\nresult = {expression}", "example", names)
        assert names["result"].dtype == dtype, expression
