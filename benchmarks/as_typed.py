"""Each sentence given alone, as people type it, on the treebanks of `benchmarks.treebanks`.

"In capitals" leaves out the scripts that have none, and "without accents" the treebanks in which
under 1% of the words have any. The scores are the CoNLL 2018 F-scores, and then the shares of the
sentences that stay whole and of the final stops that are split off.
"""

import re
import tempfile
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from statistics import mean

import spacy
from spacy.language import Language

from spacy_hmmtag import annotate_texts
from spacy_hmmtag.corpora import Sentence
from spacy_hmmtag.evaluation.raw_text import score_raw

from . import common
from .common import print_table
from .treebanks import part_of, published_scores, read, train

SENTENCES = 400  # of each treebank
LEAST_CHANGED = 0.01
COLUMNS = "words", "upos", "lemmas", "whole", "final stops"

Typing = Callable[[str, str], str]  # a text and its language -> that text typed another way


def in_capitals(text: str, lang: str) -> str:
    return (text.replace("i", "İ") if lang == "tr" else text).upper()


def without_accents(text: str, lang: str) -> str:
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
    return unicodedata.normalize("NFC", letters) or text


TYPINGS: dict[str, Typing] = {
    "as written": lambda text, lang: text,
    "in capitals": in_capitals,
    "without accents": without_accents,
}


def retyped(sentence: Sentence, typing: Typing, lang: str) -> Sentence:
    multiwords = [each._replace(text=typing(each.text, lang)) for each in sentence.multiwords]
    words = [typing(word, lang) for word in sentence.words]
    return sentence._replace(words=words).laid_out(multiwords)


def scores(nlp: Language, gold: list[Sentence]) -> list[float]:
    found = list(annotate_texts([sentence.text.strip() for sentence in gold], nlp))
    raw = score_raw(gold, chain.from_iterable(found))
    pairs = zip(gold, found, strict=True)
    stops = [ours[-1].words[-1] == "." for true, ours in pairs if true.words[-1] == "."]
    shares = mean(len(ours) == 1 for ours in found), mean(stops or [1])
    return [100 * each for each in (*(raw[metric].f for metric in COLUMNS[:3]), *shares)]


def by_typing(model: Path, gold: list[Sentence], lang: str) -> Iterator[tuple[str, list[float]]]:
    nlp, words = spacy.load(model), [word for sentence in gold for word in sentence.words]
    for name, typing in TYPINGS.items():
        changed = mean(typing(word, lang) != word for word in words)
        if name == "as written" or changed > (0.5 if typing is in_capitals else LEAST_CHANGED):
            yield name, scores(nlp, [retyped(sentence, typing, lang) for sentence in gold])


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--part", choices=["dev", "test"], default="test")
    args = parser.parse_args()
    found: dict[str, list[list[float]]] = {name: [] for name in TYPINGS}
    with tempfile.TemporaryDirectory() as name:
        zipfile.ZipFile(args.corpora / "ud-2.5.zip").extractall(folder := Path(name))
        for code in [row["code"] for row in published_scores(args.corpora)]:
            train(part_of(folder, code, "train"), folder / code)
            gold = read(part_of(folder, code, args.part))[:SENTENCES]
            for typing, figures in by_typing(folder / code, gold, code.partition("_")[0]):
                found[typing].append(figures)
    rows = []
    for typing, each in found.items():
        columns = list(zip(*each, strict=True))
        figures = [*map(mean, columns), min(columns[-1])]
        rows.append([typing, len(each), *(f"{figure:.2f}" for figure in figures)])
    print_table(f"Alone, on {args.part}", ["typed", "treebanks", *COLUMNS, "the worst's"], rows)


if __name__ == "__main__":
    main()
