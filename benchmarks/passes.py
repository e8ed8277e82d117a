"""One first pass of one system over a text, in a process that has done nothing else.

`ratios` runs this as `python -m benchmarks.passes KIND MODEL DATA [EXCLUDED_COMPONENT...]`, and it
prints the CPU seconds of the pass. Each kind imports only what it needs.
"""

import pickle
import sys
from collections import deque
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from . import peers
from .trial import timed


def start(kind: str, model: str, data: Any, exclude: list[str]) -> Iterable[object]:
    """Load the model. The work is done as the result is read."""
    if kind == "tnt":
        return map(peers.load_nltk(Path(model)), data)
    import spacy

    nlp: Any = spacy.load(model, exclude=exclude)
    if kind == "tag_words":
        return nlp.get_pipe("hmm_tagger").tag_words(data)
    if kind == "annotate_texts":
        from spacy_hmmtag import annotate_texts

        return annotate_texts(data, nlp)
    return nlp.pipe(data)


if __name__ == "__main__":
    kind, model, file, *exclude = sys.argv[1:]
    results = start(kind, model, pickle.loads(Path(file).read_bytes()), exclude)
    print(timed(lambda: deque(results, maxlen=0))[1])
