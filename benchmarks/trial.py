"""One measurement of one system, on one core, in a process that has done nothing else.

`speed` runs this as `python -m benchmarks.trial train|tag SYSTEM DATA MODEL [SENTENCES_A_DOC]`.
"""

import gc
import json
import os
import pickle
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from . import peers

T = TypeVar("T")

NLTK_TRAINERS = {"tnt": peers.tnt_trainer, "perceptron": peers.perceptron_trainer}
PEER_LOADERS = {"tnt": peers.load_nltk, "perceptron": peers.load_nltk, "crf": peers.load_crf}
CALL_TOKENS, CALLS = 25, 200
CLUSTERS = "+clusters"  # after a system's name


def timed(action: Callable[[], T]) -> tuple[T, float]:
    """The result, and the CPU seconds."""
    gc.collect()
    start = time.process_time()
    return action(), time.process_time() - start


def train(system: str, sentences: peers.Tagged, model: Path) -> dict[str, float]:
    system, has_clusters, _ = system.partition(CLUSTERS)
    if system == "crf":
        clusters = _english_clusters() if has_clusters else None
        return {"train": timed(lambda: peers.train_crf(sentences, model, clusters))[1]}
    if system in NLTK_TRAINERS:
        tagger, seconds = timed(NLTK_TRAINERS[system](sentences))
        model.write_bytes(pickle.dumps(tagger))
        return {"train": seconds}

    import spacy

    from spacy_hmmtag.corpora import Sentence

    from .common import examples, model_block

    nlp = spacy.blank("en")
    tagger: Any = nlp.add_pipe("hmm_tagger", config={"model": model_block(system)})
    tagger.set_clusters("spacy-lookups-data" if has_clusters else None)
    data = examples(nlp, [Sentence(*sentence) for sentence in sentences], per_doc=1)
    seconds = timed(lambda: (nlp.initialize(lambda: data), nlp("The first tag.")))[1]
    nlp.to_disk(model, exclude=["vocab"])  # the vocab holds the corpus, and is no part of the model
    return {"train": seconds}


def _english_clusters() -> dict[str, str]:
    from spacy_hmmtag.pipeline.word_sources import PACKAGE, read_clusters

    clusters = read_clusters(PACKAGE, "en")
    members = zip(clusters.paths, clusters.members, strict=True)
    return {word: path for path, words in members for word in words.split("\n")}


def tag(system: str, sentences: peers.Tagged, model: Path, per_doc: int) -> dict[str, float]:
    """Inputs are made outside the timing, and anew for each pass."""
    system, texts = system.removesuffix(CLUSTERS), [words for words, _ in sentences]
    if system in PEER_LOADERS:
        __import__("pycrfsuite" if system == "crf" else "nltk")
        call, load = timed(lambda: PEER_LOADERS[system](model))
        steps: Any = (lambda texts, n: texts), (lambda texts: list(map(call, texts))), list
    else:
        import spacy

        call, load = timed(lambda: spacy.blank("en") if "floor" in system else spacy.load(model))
        steps = _spacy_steps(system, call)
    prepare, run, read = steps

    def one_pass() -> tuple[Any, float]:
        inputs = prepare(texts, per_doc)
        return timed(lambda: run(inputs))

    outputs, first = one_pass()
    repeats = 1 if first > 0.5 else 5
    result = {"load": load, "first": first, "repeated": min(one_pass()[1] for _ in range(repeats))}
    if "floor" not in system:
        gold = [tag for _, tags in sentences for tag in tags]
        found = [tag for output in outputs for tag in read(output)]
        result["accuracy"] = sum(map(str.__eq__, gold, found)) / len(gold)
        singles = ([words for words in texts if len(words) == CALL_TOKENS] * CALLS)[:CALLS]
        rounds = [prepare(singles, 1) for _ in range(3)]
        result["call"] = min(timed(lambda r=r: list(map(call, r)))[1] for r in rounds) / CALLS
    return result


def _spacy_steps(system: str, nlp: Any) -> tuple[Any, Any, Any]:
    """How to make the inputs, run over them, and read an output's tags."""
    from spacy.attrs import ORTH, TAG
    from spacy.util import minibatch

    from spacy_hmmtag.corpora import Sentence, to_doc

    def docs(texts: list[list[str]], per_doc: int) -> list[Any]:
        return [to_doc(nlp.vocab, group) for group in minibatch(map(Sentence, texts), per_doc)]

    if system == "tokenizer floor":
        return (
            lambda texts, per_doc: [doc.text for doc in docs(texts, per_doc)],
            lambda texts: list(map(nlp.tokenizer, texts)),
            None,
        )
    if system == "array floor":
        return docs, lambda docs: [d.from_array([TAG], d.to_array([ORTH])) for d in docs], None
    return docs, lambda docs: list(nlp.pipe(docs)), lambda doc: [token.tag_ for token in doc]


def main() -> None:
    action, system, data, model, *per_doc = sys.argv[1:]
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    sentences = pickle.loads(Path(data).read_bytes())
    measure: Any = train if action == "train" else tag
    print(json.dumps(measure(system, sentences, Path(model), *map(int, per_doc))))


if __name__ == "__main__":
    main()
