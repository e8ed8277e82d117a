"""The corpus reader for `spacy train`, which takes any of our formats."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import registry

from ..corpora.gold_docs import from_doc, to_doc
from ..corpora.read import read_docs
from ..errors import CorpusError
from .sentencizer import finds_sentences

_cached: WeakKeyDictionary[Language, dict[str, list[Example]]] = WeakKeyDictionary()


@registry.readers("spacy_hmmtag.Corpus.v1")
def create_reader(
    path: Path | None,
    attrs: list[str] | None = None,
    format: str | None = None,
    encoding: str | None = None,
    column: int | None = None,
    cache: bool = False,
    word_column: int | str | None = None,
    raw: bool = False,
) -> Callable[[Language], Iterable[Example]]:
    """Make a reader of Examples with gold tokens. The settings are those of `read_docs`.

    `spacy train` makes one reader to initialise from and another for its loop. With `cache`,
    the second gets the first one's Examples. With `raw`, the pipeline is given only the text.
    """

    settings: dict[str, Any] = {"attrs": attrs, "format": format, "encoding": encoding}
    settings |= {"column": column, "word_column": word_column}

    def read(nlp: Language) -> Iterator[Example]:
        if path is None:
            raise CorpusError("a corpus has no path. Give --paths.train and --paths.dev.")
        # A pipeline that finds sentences itself must not be shown the answers.
        keep_sentences = not finds_sentences(nlp)
        for gold in read_docs(path, nlp.vocab, **settings):
            if raw:
                gold = to_doc(nlp.vocab, list(from_doc(gold)), as_written=True)
                yield Example(nlp.make_doc(gold.text), gold)
            else:
                yield Example(_unlabelled(gold, keep_sentences=keep_sentences), gold)

    def read_once(nlp: Language) -> Iterator[Example]:
        corpora, key = _cached.setdefault(nlp, {}), repr((path, settings, raw))
        if key not in corpora:
            corpora[key] = list(read(nlp))
        return iter(corpora[key])

    return read_once if cache else read


def _unlabelled(gold: Doc, *, keep_sentences: bool) -> Doc:
    words, spaces = gold.to_array(["ORTH", "SPACY"]).T.tolist()
    doc = Doc(gold.vocab, words=words, spaces=spaces)
    if keep_sentences:
        doc.from_array(["SENT_START"], gold.to_array(["SENT_START"]))  # type: ignore[arg-type]
    return doc
