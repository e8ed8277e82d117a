"""Exactly one pass under `spacy train`, in the cases that the ledger cannot recognise."""

from collections.abc import Callable
from typing import Any

from spacy.language import Language
from spacy.util import dot_to_object, resolve_dot_names

from .example_counter import ONE_PASS, ExampleCounter

CALLBACK = "spacy_hmmtag.one_pass.v1"


def create_callback() -> Callable[[Language, dict[str, Any]], None]:
    """A `before_update` callback: each learner counts the whole corpus first, and no batch."""

    def before_update(nlp: Language, arguments: dict[str, Any]) -> None:
        for name, pipe in [("tokenizer", nlp.tokenizer), *nlp.pipeline]:
            if isinstance(counter := getattr(pipe, "counter", None), ExampleCounter):
                if arguments["step"] == 0:
                    _count_corpus(nlp, name, counter)
                counter.paused = True

    return before_update


def _count_corpus(nlp: Language, name: str, counter: ExampleCounter) -> None:
    """Count what `initialize` did not: it sees only the start of a stream, and no sourced pipe."""
    config = nlp.config.interpolate()
    if name in config["training"]["frozen_components"]:
        return
    if counter.initialized and not is_streamed(nlp):
        return
    (corpus,) = resolve_dot_names(config, [config["training"]["train_corpus"]])
    count: Any = counter.initialize if counter.initialized else counter.count
    count(example.reference for example in corpus(nlp))


def is_streamed(nlp: Language) -> bool:
    return nlp.config.interpolate()["training"].get("max_epochs") == -1


def warn_of_config(nlp: Language, counter: ExampleCounter) -> None:
    """Warn of settings under which the loop's examples are not the ones `initialize` saw."""
    training = nlp.config["training"]
    if (training.get("before_update") or {}).get("@callbacks") == CALLBACK:
        return
    try:
        augmented = dot_to_object(nlp.config, f"{training['train_corpus']}.augmenter")
    except KeyError:
        augmented = None
    if augmented or is_streamed(nlp):
        cause = "an augmenter" if augmented else "max_epochs = -1"
        counter.warn(
            f"With {cause}, examples can be counted more than once. To avoid it, {ONE_PASS}."
        )
