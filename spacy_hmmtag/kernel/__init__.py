"""The compiled kernel: the work for each token, as loops in Cython.

Each part has a twin in numpy, which is the reference, and which does the work where the extension
could not be built. The tests hold the two equal.

Each `.pxi` file starts by naming its twin. A word passes through them in this order:

- `word_cache.pxi` turns tokens into a lattice, and remembers each word's candidates.
- `scorer.pxi` scores the candidates of a word that it has not met.
- `guesser.pxi` guesses the labels of a rare or unknown word, for the scorer.
- `viterbi.pxi` finds the best path through the lattice.
- `choices.pxi` then lets a tagged word's neighbours choose its features, or its lemma.

They read the flat tables through `tables.pxi`.
"""

import os
from importlib import import_module
from typing import Any

try:
    extension: Any = import_module(f"{__name__}._kernel")
except ImportError:
    extension = None


def compiled() -> Any:
    """The extension module, or None if it was not built or HMMTAG_FAST is 0."""
    return None if os.environ.get("HMMTAG_FAST") == "0" else extension


def decoder_in_use() -> str:
    if extension is None:
        return "numpy (the kernel was not built: install a C compiler, and then reinstall)"
    return "compiled kernel" if compiled() else "numpy (HMMTAG_FAST is 0)"
