"""Tagging a file as a stream, in flat memory."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cache
from itertools import compress, groupby
from pathlib import Path
from typing import Any, BinaryIO

from spacy.language import Language
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc

from ..corpora import Sentence, read_corpus, to_doc
from ..corpora.conllu_fill import fill_conllu, is_conllu
from ..corpora.decoding import Decoder
from ..corpora.formats import docbin
from ..corpora.sentence import from_doc
from ..corpora.sources import Source, open_sources
from ..corpora.text import clean_lines, read_lines
from ..errors import HMMTagError
from ..pipeline.docs import CONFIDENCE
from ..pipeline.sentencizer import add_sentencizer
from ..pipeline.tagger import HMMTagger, find_tagger
from ..streams.batching import batches
from .formats import WRITERS, Tagged

TEXT_FORMATS = ("text", "paragraphs")
BATCH_TOKENS = 10_000
BATCH_CHARACTERS = 50_000
# Until the vocab is this large it may grow, which keeps common words ready. After that, each
# batch's new words are dropped with it.
LASTING_WORDS = 50_000
# spaCy's tokenizer remembers how it split only 10,000 strings, and is slow on all others.
SPLIT_STRINGS = 100_000


@dataclass(frozen=True)
class TagOptions:
    format: str | None = None  # by default CoNLL-U for CoNLL-U, and otherwise text
    input_format: str | None = None
    encoding: str | None = None
    confidence: bool = False
    n_best: int | None = None
    decode: str | None = None


class FileTagger:
    def __init__(self, nlp: Language, options: TagOptions) -> None:
        self.nlp, self.options = nlp, options
        add_sentencizer(nlp)
        nlp.max_length = 2**31  # the reader bounds a line's length
        if isinstance(nlp.tokenizer, Tokenizer):
            nlp.tokenizer.max_cache_size = max(nlp.tokenizer.max_cache_size, SPLIT_STRINGS)
        ours = [pipe for _, pipe in nlp.pipeline if isinstance(pipe, HMMTagger)]
        self.attr = ours[0].attrs[0] if ours else None
        if options.confidence or options.n_best or options.decode:
            self.tagger = find_tagger(nlp)
            self.tagger.confidence = options.confidence
            self.tagger.decode = options.decode or self.tagger.decode

    def __call__(self, path: Path, out: BinaryIO) -> None:
        options = self.options
        for source in open_sources(path):
            kind = options.input_format or _detect(source, options.encoding)
            if kind == "conllu" and options.format in (None, "conllu"):
                if options.confidence:
                    raise HMMTagError(
                        "CoNLL-U input keeps all but its tag columns, so it has no room for "
                        "--confidence. Add --format jsonl."
                    )
                fill_conllu(source, out, self._annotate, encoding=options.encoding)
                continue
            write = WRITERS[options.format or "text"]
            for batch in self._batches(source, kind):
                out.write("".join(map(write, self._tag(batch))).encode("utf-8", "replace"))
                out.flush()

    def _batches(self, source: Source, kind: str) -> Iterator[list[str] | list[Sentence]]:
        encoding = self.options.encoding
        if kind == "text":  # a block is what has arrived so far, so a pipe gets prompt answers
            for block in Decoder(source, encoding):
                yield [line for line in map(str.strip, clean_lines(block)) if line]
        elif kind == "paragraphs":
            lines = map(str.strip, read_lines(source, encoding=encoding))
            paragraphs = (" ".join(run) for is_text, run in groupby(lines, bool) if is_text)
            yield from batches(paragraphs, BATCH_CHARACTERS)
        else:
            yield from _by_tokens(read_corpus(source, attrs=(), format=kind, encoding=encoding))

    def _annotate(self, sentences: Iterable[list[str]]) -> Iterator[Sentence]:
        for batch in _by_tokens(map(Sentence, sentences)):
            yield from (tagged.sentence for tagged in self._tag(batch))

    def _tag(self, batch: list[str] | list[Sentence]) -> list[Tagged]:
        nlp = self.nlp
        string = cache(nlp.vocab.strings.__getitem__)  # spaCy decodes a string on every look-up
        with nlp.memory_zone() if len(nlp.vocab) > LASTING_WORDS else nullcontext():
            docs = nlp.pipe(item if isinstance(item, str) else self._doc(item) for item in batch)
            return [
                tagged
                for item, doc in zip(batch, docs, strict=True)
                for tagged in self._sentences(doc, string, is_raw=isinstance(item, str))
            ]

    def _doc(self, sentence: Sentence) -> Doc:
        return to_doc(self.nlp.vocab, [Sentence(sentence.words, spaces=sentence.spaces)])

    def _sentences(self, doc: Doc, string: Callable[[int], Any], is_raw: bool) -> Iterator[Tagged]:
        start = 0
        for sentence in from_doc(doc, string):
            tokens = range(start, start := start + len(sentence.words))
            if not (sentence.tags or sentence.pos or sentence.morphs):
                raise HMMTagError("The pipeline sets no tags. Give a --model that has a tagger.")
            rated = [doc[i]._.get(CONFIDENCE) for i in tokens] if self.options.confidence else None
            if is_raw and any(map(str.isspace, sentence.words)):
                is_word = [not word.isspace() for word in sentence.words]
                sentence, rated = (
                    _without_whitespace(sentence),
                    rated and [*compress(rated, is_word)],
                )
            if sentence.words:
                k = self.options.n_best
                best = self.tagger.n_best(self._doc(sentence), k) if k else None
                yield Tagged(sentence, self.attr, rated, best)


def _detect(source: Source, encoding: str | None) -> str:
    if docbin.matches(source):
        return "spacy"
    return "conllu" if is_conllu(source, encoding=encoding) else "text"


def _by_tokens(sentences: Iterable[Sentence]) -> Iterator[list[Sentence]]:
    return batches(sentences, BATCH_TOKENS, length=lambda sentence: len(sentence.words))


def _without_whitespace(sentence: Sentence) -> Sentence:
    is_word = [not word.isspace() for word in sentence.words]
    if sentence.spaces:
        followed = zip(sentence.spaces, [*is_word[1:], True], strict=True)
        sentence = sentence._replace(spaces=[space or not word for space, word in followed])
    return Sentence._make(column and list(compress(column, is_word)) for column in sentence)
