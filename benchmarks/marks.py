"""How often a word stays a token when marks are typed against it, in every treebank at hand.

In each of a treebank's first 100 test sentences that have one, a word that the pipeline finds as a
token between two spaces is wrapped in each kind of mark. A treebank without a training part learns
from its development part.
"""

import random
import tempfile
import unicodedata
import zipfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import spacy
from spacy.language import Language

from spacy_hmmtag.corpora import Sentence

from . import common
from .largest import ARCHIVES
from .treebanks import read, train

SENTENCES, ENOUGH = 100, 95
WRAPPINGS = "{}…", "**{}**", "*{}*", "_{}_", "`{}`", "~~{}~~", "<{}>", "{{{}}}", "[{}]", "({})"
WRAPPINGS += "{}[1]", "{}¹"
BEFORE_NEXT_WORD = "{},", "{}."  # which then has no space before it


def _is_word(text: str) -> bool:
    return all(unicodedata.category(character)[0] in "LM" for character in text)


def places(nlp: Language, gold: list[Sentence]) -> Iterator[tuple[str, int, int]]:
    """Texts, each with the start and the end of a word. Between spaces, it has three letters."""
    generator = random.Random(0)
    for sentence in gold:
        doc = nlp.make_doc(sentence.text.strip())
        is_spaced = " " in doc.text.strip()
        words = [
            token
            for token in doc[1:-1]
            if token.text in sentence.words and _is_word(token.text) and _is_word(token.nbor().text)
            if not is_spaced
            or (token.whitespace_ and token.nbor(-1).whitespace_ and len(token) > 2)
        ]
        if words:
            word = generator.choice(words)
            yield doc.text, word.idx, word.idx + len(word)


def n_kept(nlp: Language, found: list[tuple[str, int, int]], wrapping: str) -> int:
    total = 0
    for text, start, end in found:
        word, rest = text[start:end], text[end:]
        if wrapping in BEFORE_NEXT_WORD:
            rest = rest.lstrip()
            rest = rest[0].upper() + rest[1:] if "." in wrapping else rest
        at = start + wrapping.format("\0").index("\0")
        doc = nlp.make_doc(text[:start] + wrapping.format(word) + rest)
        total += any(token.idx == at and token.text == word for token in doc)
    return round(SENTENCES * total / len(found))


def rows(folder: Path) -> Iterator[list[object]]:
    for test in sorted(folder.rglob("*-ud-test.conllu")):
        parts = (test.with_name(test.name.replace("test", part)) for part in ("train", "dev"))
        train(next(filter(Path.exists, parts)), model := test.parent / "model")
        nlp = spacy.load(model, exclude=["hmm_sentencizer", "hmm_tagger", "hmm_lemmatizer"])
        found = list(islice(places(nlp, read(test)), SENTENCES))
        kept = {each: n_kept(nlp, found, each) for each in (*WRAPPINGS, *BEFORE_NEXT_WORD)}
        missed = [f"`{each.format('x')}` {n}" for each, n in kept.items() if n < ENOUGH]
        name = f"{test.name.partition('-')[0]}, {test.relative_to(folder).parts[0]}"
        yield [name, min(kept.values()), ", ".join(missed) or "-"]


def main() -> None:
    args = common.argument_parser(__doc__).parse_args()
    with tempfile.TemporaryDirectory() as name:
        for archive in ARCHIVES:
            zipfile.ZipFile(args.corpora / archive).extractall(Path(name, Path(archive).stem))
        header = ["treebank", "the worst mark", f"under {ENOUGH}"]
        common.print_table(f"Of {SENTENCES} words", header, rows(Path(name)))


if __name__ == "__main__":
    main()
