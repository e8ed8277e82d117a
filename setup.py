"""Builds the compiled kernel. All else is in pyproject.toml."""

import sys

from setuptools import Extension, setup

FOLDER = "spacy_hmmtag/kernel"
PARTS = "tables", "viterbi", "guesser", "scorer", "word_cache"

setup(
    ext_modules=[
        Extension(
            "spacy_hmmtag.kernel._kernel",
            [f"{FOLDER}/_kernel.pyx"],
            depends=[f"{FOLDER}/{part}.pxi" for part in PARTS],
            # A fused multiply-add would round otherwise than numpy does.
            extra_compile_args=[] if sys.platform == "win32" else ["-ffp-contract=off", "-g0"],
            optional=True,  # without a compiler, numpy does the work
        )
    ]
)
