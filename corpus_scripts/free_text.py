"""The untagged text from which the bundled model may learn, as sentences of words."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from spacy.language import Language

from spacy_hmmtag.text.tokens.by_rules.english import BOUND_PREFIXES
from spacy_hmmtag.typography import without_typography

UNKNOWN = "<unk>"  # what WikiText has in the place of a rare word
# The first address is in GUM's development part, and the second quotes it. The rest is the WSJ's.
LEFT_OUT = re.compile(r"inaugural/1981-Reagan|state_union/1982-Reagan|/wsj_|categories")
# WikiText's marks inside numbers, and its hyphens after the prefixes that our tokenizer keeps.
_INSIDE_WORD = re.compile(
    rf" @([,.])@ |(?<!@-@)( (?:{'|'.join(BOUND_PREFIXES.split())})) @(-)@ (?!<)", re.IGNORECASE
)
_BIG5_PUNCTUATION = {"¡¦": "'", "¡¨": '"', "¡§": '"', "¡X": "--"}


def sentences(folder: Path, splitter: Language) -> Iterator[list[str]]:
    """`splitter` finds the tokens and sentences of raw text."""
    for words in (*_masc(folder), *_addresses(folder, splitter), *_wikitext(folder)):
        if words := [without_typography(word) for word in words if word.strip()]:
            yield words


def lines_of(archive: Path) -> Iterator[str]:
    with zipfile.ZipFile(archive) as files:
        for name in sorted(files.namelist()):
            if name.endswith(".txt") and not LEFT_OUT.search(name):
                data = files.read(name)
                try:
                    yield from data.decode().splitlines()
                except UnicodeDecodeError:
                    yield from data.decode("latin-1").splitlines()


def _masc(folder: Path) -> Iterator[list[str]]:
    """Its words, without its tags."""
    for line in lines_of(folder / "masc_tagged.zip"):
        yield [item.rpartition("_")[0] or item for item in line.split()]


def _addresses(folder: Path, splitter: Language) -> Iterator[list[str]]:
    lines = [*lines_of(folder / "state_union.zip"), *lines_of(folder / "inaugural.zip")]
    mended = (re.sub("¡.", lambda m: _BIG5_PUNCTUATION.get(m[0], ""), line) for line in lines)
    for doc in splitter.pipe(filter(None, map(str.strip, mended))):
        yield from ([token.text for token in sentence] for sentence in doc.sents)


def _wikitext(folder: Path) -> Iterator[list[str]]:
    """It is already split into tokens, and a full stop by itself ends a sentence."""
    for part in ("valid", "test"):
        for line in (folder / f"wikitext-2-{part}.txt").read_text("utf-8").splitlines():
            if line.startswith(" ="):  # a heading
                continue
            words, sentence = _INSIDE_WORD.sub(r"\1\2\3", line).replace("@-@", "-").split(), []
            for word, following in zip(words, [*words[1:], ""], strict=False):
                sentence.append(word)
                ends = word in ".?!" or (word == '"' and "".join(sentence[-2:-1]) in (*".?!",))
                if not following or (ends and not (following == '"' and sentence.count('"') % 2)):
                    yield sentence
                    sentence = []
