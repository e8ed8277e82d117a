"""The compiled kernel: the work for each token, as loops in Cython.

Each part has a twin in numpy, which is the reference, and which does the work where the extension
could not be built. The tests hold the two equal.

A text passes through these parts in order. Each file starts by naming its twin.

- `chunks.pxi` joins the tokens of the chunks that a tokenizer by rules has split before.
- `cutter.pxi` cuts a text for the tokenizer that counts.
- `gaps.pxi` scores the gaps for that tokenizer, and for the sentencizer that counts.
- `sentences.pxi` picks the gaps at which the English rules could end a sentence.
- `word_cache.pxi` turns tokens into a lattice, and remembers each word's candidates.
- `scorer.pxi` scores the candidates of a word that it has not met.
- `guesser.pxi` guesses the labels of a rare or unknown word, for the scorer.
- `waiting_words.pxi` gives the words after an auxiliary more candidates.
- `viterbi.pxi` finds the best path through the lattice.
- `form_cache.pxi` remembers each tagged word's lemma and features.
- `lemma_finder.pxi` finds the lemma of one that it has not met, with `affix_tree.pxi`.
- `choices.pxi` lets its neighbours choose its features, or its lemma.

They share `tables.pxi`, which reads the flat tables, `keys.pxi` and `arrays.pxi`.
"""

import os
from collections.abc import Callable
from importlib import import_module
from typing import Any, TypeVar

Reference = TypeVar("Reference", bound=Callable[..., Any])

try:
    extension: Any = import_module(f"{__name__}._kernel")
except ImportError:
    extension = None


def compiled() -> Any:
    """The extension module, or None if it was not built or HMMTAG_FAST is 0."""
    return None if os.environ.get("HMMTAG_FAST") == "0" else extension


def twin(reference: Reference) -> Reference:
    """The kernel's class or function of the same name, or without a kernel the one given."""
    return getattr(extension, reference.__name__) if compiled() else reference


def decoder_in_use() -> str:
    if extension is None:
        return "numpy (the kernel was not built: install a C compiler, and then reinstall)"
    return "compiled kernel" if compiled() else "numpy (HMMTAG_FAST is 0)"
