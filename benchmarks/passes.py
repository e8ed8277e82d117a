"""One system over a text, in a process that has done nothing else.

`ratios` runs this as `python -m benchmarks.passes KIND MODEL DATA [EXCLUDED_COMPONENT...]`, and it
prints the CPU seconds of each pass. Each kind imports only what it needs.
"""

import pickle
import sys
from collections import deque
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

from . import peers
from .trial import timed


def load(kind: str, model: str, exclude: list[str]) -> Callable[[Any], Iterable[object]]:
    """Load the model. The function that is returned does the work as its result is read."""
    if kind == "nltk":
        return partial(map, peers.load_nltk(Path(model)))
    if kind == "pos_tag":
        from spacy_hmmtag import pos_tag

        pos_tag([])  # which loads the model
        return partial(map, pos_tag)
    import spacy

    nlp: Any = spacy.load(model, exclude=exclude)
    if kind == "tag_words":
        return nlp.get_pipe("hmm_tagger").tag_words
    if kind == "annotate_texts":
        from spacy_hmmtag import annotate_texts

        return partial(annotate_texts, nlp=nlp)
    return partial(map, nlp) if kind == "call" else nlp.pipe


if __name__ == "__main__":
    kind, model, file, *exclude = sys.argv[1:]
    run, data = load(kind, model, exclude), pickle.loads(Path(file).read_bytes())
    for _ in range(2 if kind == "call" else 1):
        print(timed(lambda: deque(run(data), maxlen=0))[1])
