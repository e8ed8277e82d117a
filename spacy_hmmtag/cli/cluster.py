"""`spacy-hmmtag cluster`."""

import sys
import warnings
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

from spacy.language import Language

from ..corpora import CorpusWarning, corpus_files
from ..corpora.files.decoding import read_lines
from ..errors import HMMTagError
from ..pipeline.annotators.direct import KNOWN_TOKENIZERS, text_splitter
from ..pipeline.tokenizer import split
from ..progress import progress
from ..store.atomic import atomic_write
from ..tagger.clusters import count_neighbours, induce
from ..text.batching import batches
from ..training.pipelines import blank_pipeline
from ..typography import without_typography
from . import options
from .options import argument, option

ENOUGH_TOKENS = 500_000
FEWEST_WORDS = 20
BATCH_CHARACTERS = 1_000_000


def cluster(
    texts: list[Path] = argument("TEXT...", "Files, folders or archives of text."),
    output: Path = options.output("FILE", "The paths file to write."),
    lang: str = option("CODE", "Whose tokenizer to use.", default="en"),
    encoding: str | None = options.ENCODING,
) -> None:
    """Induce word clusters from plain text, for `train --clusters`."""
    files = corpus_files(texts)
    if output.is_dir() or output.resolve() in [file.resolve() for file in files]:
        raise HMMTagError(f"--output {output}: it is a folder or an input. Name a new file.")
    lines = (line for file in files for line in read_lines(file, encoding=encoding))
    counted = count_neighbours(_words(blank_pipeline(lang), progress(lines, "Reading", "lines")))
    if len(counted.words) <= FEWEST_WORDS:
        raise HMMTagError(
            f"The text is too small: only {len(counted.words) - 1} words occur twice. "
            f"Give at least {ENOUGH_TOKENS:,} tokens."
        )
    paths = induce(counted, partial(progress, description="Clustering", unit="rounds"))
    rows = zip(paths[1:], (-counted.counts[1:]).tolist(), counted.words[1:], strict=True)
    with atomic_write(output) as file:
        file.writelines(f"{path}\t{word}\t{-n}\n".encode() for path, n, word in sorted(rows))
    if counted.n_tokens < ENOUGH_TOKENS:
        warnings.warn(
            f"The text is too small to help: it has {counted.n_tokens:,} tokens. Give at least "
            f"{ENOUGH_TOKENS:,}, and many times as many as the tagged corpus has.",
            CorpusWarning,
            stacklevel=2,
        )
    print(
        f"Put {len(paths) - 1:,} words of {counted.n_tokens:,} tokens "
        f"into {len(set(paths[1:]))} clusters, in {output}.",
        file=sys.stderr,
    )


def _words(nlp: Language, lines: Iterable[str]) -> Iterator[list[str]]:
    """Batches of words in plain form, with "" for whitespace and at the ends of each line."""
    splitter = text_splitter(nlp) if type(nlp.tokenizer) in KNOWN_TOKENIZERS else None
    for batch in batches(map(" ".join, map(str.split, lines)), BATCH_CHARACTERS):
        if splitter:
            words = split(splitter, ["\n".join(["", *filter(None, batch), ""])]).texts()
        else:
            with nlp.memory_zone():
                words = [word for line in batch for word in ["", *map(str, nlp.tokenizer(line))]]
        plain = {word: without_typography(word).strip() for word in set(words)}
        yield list(map(plain.__getitem__, words))
