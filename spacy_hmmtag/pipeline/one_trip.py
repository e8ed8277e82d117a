"""`nlp(text)` and `nlp.pipe` that annotate the text first, and then make its Doc in one trip.

spaCy hands a Doc from component to component, and each must read it anew. Where all of them are
ours and the input is text, no other code could see the Doc in between, so they share one batch.
Any other call is spaCy's own, with the same result.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc

from ..text.batching import text_lists
from .annotators.direct import DirectAnnotator
from .component import most_docs

CALLBACK = "spacy_hmmtag.one_trip.v1"
_OPTIONS = "as_tuples", "component_cfg", "disable", "n_process"  # each may have its default
_REPLACED = "__call__", "pipe", "make_doc"  # a language that has its own keeps them


def create_callback() -> Callable[[Language], Language]:
    """For `after_pipeline_creation` in a config's [nlp]."""
    return _install


def _install(nlp: Language) -> Language:
    language: Any = type(nlp)
    if all(getattr(language, name) is getattr(Language, name) for name in _REPLACED):
        nlp.__class__ = _with_one_trip(language)
    return nlp


@cache
def _with_one_trip(language: Any) -> Any:
    class OneTrip(language):
        def __call__(self, text: Any, **options: Any) -> Doc:
            docs = _docs(_annotator(self, options), [text])
            return docs[0] if docs else language.__call__(self, text, **options)

        def pipe(
            self, texts: Iterable[Any], *, batch_size: int | None = None, **options: Any
        ) -> Iterator[Any]:
            if (annotator := _annotator(self, options)) is None:
                yield from language.pipe(self, texts, batch_size=batch_size, **options)
                return
            for some in text_lists(texts, most_docs(batch_size or self.batch_size)):
                docs = _docs(annotator, some)
                yield from docs or language.pipe(self, some, batch_size=batch_size)

        def __reduce_ex__(self, _: Any) -> tuple[Any, ...]:
            """A copy is of spaCy's own class, which any release can open."""
            return object.__new__, (language,), vars(self)

    OneTrip.__name__ = OneTrip.__qualname__ = language.__name__
    return OneTrip


def _annotator(nlp: Language, options: dict[str, Any]) -> DirectAnnotator | None:
    for name, value in options.items():
        if name not in _OPTIONS or (value != 1 if name == "n_process" else value):
            return None
    annotator = DirectAnnotator.of(nlp, confidence=None, tags_only=False)
    return annotator if annotator and annotator.is_whole_pipeline else None


def _docs(annotator: DirectAnnotator | None, texts: list[Any]) -> list[Doc]:
    """None of them if anything is amiss. spaCy then finds the fault, and reports it in its way."""
    try:
        is_usual = annotator and max(map(str.__len__, texts)) <= annotator.nlp.max_length
        return annotator.docs(texts) if annotator and is_usual else []
    except Exception:  # also for an input that is no text, such as a Doc
        return []
