"""The standard splits of the Brown corpus and of the Penn Treebank's Wall Street Journal."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from spacy.vocab import Vocab

from .files.messages import error
from .files.sources import Source, open_sources
from .formats import docbin
from .read import check_choice, group_into_docs, read_corpus
from .sentence import Sentence

# Each sentence has one role, and each part is a set of roles.
_ROLES = {
    "train": {"tune-train", "dev"},
    "test": {"test"},
    "tune-train": {"tune-train"},
    "dev": {"dev"},
    "all": {"tune-train", "dev", "test"},
}
PARTS = tuple(_ROLES)

_BROWN_FILE = re.compile(r"(?:^|[/\\])(c[a-r]\d\d)(?:\.gz)?$", re.IGNORECASE)
_BROWN_ROLES = {0: "test", 5: "dev"}  # by a sentence's place in each ten
_BROWN_MODIFIERS = re.compile(r"FW-|-(TL|HL|NC)")

_WSJ_FILE = re.compile(r"wsj_(\d{4})\.(?:mrg|pos)(?:\.gz)?$", re.IGNORECASE)
_WSJ_SAMPLE_END = 199
_WSJ_SAMPLE_STARTS = (140, 160)  # the first article of dev, and of test
_WSJ_FULL_STARTS = (2200, 2300)


def brown(path: Path, part: str, *, tagset: str = "reduced") -> Iterator[Sentence]:
    """The sentences of one of the `PARTS` of the Brown corpus.

    Sentences 1, 11, 21, ... are the test part. Of the rest, 6, 16, 26, ... are "dev".
    """
    check_choice("part", part, PARTS)
    check_choice("Brown tag set", tagset, ("reduced", "full"))
    files = (source for _, source in _files(path, _BROWN_FILE, "Brown files, such as ca01"))
    for i, sentence in enumerate(read_corpus(files, format="brown")):
        if _BROWN_ROLES.get(i % 10, "tune-train") in _ROLES[part]:
            if tagset == "reduced":
                sentence = Sentence(sentence.words, [*map(reduce_brown_tag, sentence.tags or ())])
            yield sentence


@cache
def reduce_brown_tag(tag: str) -> str:
    """Strip the marks for a foreign word, a title, a headline and a cited word."""
    return _BROWN_MODIFIERS.sub("", tag)


def wsj(path: Path, part: str) -> Iterator[Sentence]:
    """The sentences of one of the `PARTS` of the Wall Street Journal.

    The test part is sections 23-24, or articles 160-199 of NLTK's sample. Of the rest, section 22,
    or articles 140-159, is "dev".
    """
    check_choice("part", part, PARTS)
    kind = "WSJ files, such as wsj_0001.mrg"
    last = max(int(article) for article, _ in _files(path, _WSJ_FILE, kind))
    dev, test = _WSJ_SAMPLE_STARTS if last <= _WSJ_SAMPLE_END else _WSJ_FULL_STARTS
    for article, source in _files(path, _WSJ_FILE, kind):
        number = int(article)
        role = "test" if number >= test else "dev" if number >= dev else "tune-train"
        if role in _ROLES[part]:
            is_tree = ".mrg" in source.name[-7:].lower()
            yield from read_corpus(source, format="penn-mrg" if is_tree else "penn-pos")


def write_parts(
    read_part: Callable[[str], Iterator[Sentence]], folder: Path
) -> Iterator[tuple[Path, int]]:
    """Write PART.spacy for each part but "all", and yield its path and number of words."""
    vocab = Vocab()
    for part in ("train", "test", "tune-train", "dev"):
        path = folder / f"{part}.spacy"
        yield path, docbin.write(path, group_into_docs(vocab, read_part(part)))


def _files(path: Path, pattern: re.Pattern[str], kind: str) -> Iterator[tuple[str, Source]]:
    """Yield each file that `pattern` finds, with the ID that it captures. A copy is left out."""
    seen = set()
    for source in open_sources(path):
        match = pattern.search(source.name)
        if match and match[1] not in seen:
            seen.add(match[1])
            yield match[1], source
    if not seen:
        raise error(str(path), None, f"it holds no {kind}. Give the corpus's zip or folder.")
