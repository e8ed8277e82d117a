"""One system over a text, in a process that has done nothing else.

It runs as `python -m benchmarks.passes PASSES KIND MODEL DATA [EXCLUDED_COMPONENT...]`, and prints
the CPU seconds of each pass. Each kind imports only what it needs.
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
    if kind == "udpipe":
        from ufal.udpipe import Model, Pipeline

        loaded = Model.load(model)
        pipeline = Pipeline(loaded, "tokenize", Pipeline.DEFAULT, Pipeline.NONE, "conllu")
        # The pipeline does not keep its model alive, so this function does.
        return partial(map, lambda text, _=loaded: pipeline.process(text))
    if kind == "pos_tag":
        from spacy_hmmtag import pos_tag

        pos_tag([])  # which loads the model
        return partial(map, pos_tag)
    import spacy

    nlp: Any = spacy.load(model, exclude=exclude)
    if kind == "tag_words":
        return nlp.get_pipe("hmm_tagger").tag_words
    if kind in ("annotate_texts", "annotate_text"):
        from spacy_hmmtag import annotate_texts

        if kind == "annotate_text":  # a call for each text
            return partial(map, lambda text: list(annotate_texts([text], nlp)))
        return partial(annotate_texts, nlp=nlp)
    return partial(map, nlp) if kind == "call" else nlp.pipe


if __name__ == "__main__":
    n_passes, kind, model, file, *exclude = sys.argv[1:]
    run, data = load(kind, model, exclude), pickle.loads(Path(file).read_bytes())
    for _ in range(int(n_passes)):
        print(timed(lambda: deque(run(data), maxlen=0))[1])
