"""Noun chunks of a treebank that the pipeline has not learnt, beside spaCy's md if it is installed.

Each pipeline is given the gold words of a sentence. The right chunks are those that spaCy's rules
for the language find in the gold tree, and a chunk counts if both its ends are right.
"""

import os
import tempfile
import zipfile
from pathlib import Path

import spacy
from spacy.language import Language

from spacy_hmmtag.corpora import Sentence, to_doc
from spacy_hmmtag.corpora.gold_chunks import gold_chunks

from . import common
from .everyday_words import made
from .treebanks import part_of, read

# What our pipeline learns from, and what it is scored on.
PAIRS = {"fr": ("French-Sequoia 2.16", "fr_gsd"), "it": ("download", "it_partut")}
SETTING = "and everyday sentences"  # and the dictionary, as `download` has them


def f_score(nlp: Language, gold: list[Sentence]) -> float:
    docs = nlp.pipe(to_doc(nlp.vocab, [Sentence(each.words, spaces=each.spaces)]) for each in gold)
    n_right = n_chunks = 0
    for sentence, doc in zip(gold, docs, strict=True):
        found = {range(chunk.start, chunk.end) for chunk in doc.noun_chunks}
        right = set(gold_chunks(sentence, nlp.lang) or ())
        n_right, n_chunks = n_right + len(found & right), n_chunks + len(found) + len(right)
    return 2 * n_right / n_chunks


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--part", choices=["dev", "test"], default="test")
    args, rows = parser.parse_args(), []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["HMMTAG_CACHE"] = str(folder / "cache")
        zipfile.ZipFile(args.corpora / "ud-2.16.zip").extractall(folder / "2.16")
        for lang, (learnt, scored) in PAIRS.items():
            gold, md = read(part_of(folder, scored, args.part)), f"{lang}_core_news_md"
            ours = f_score(spacy.load(made(learnt, lang, SETTING, folder)), gold)
            theirs = f_score(spacy.load(md), gold) if spacy.util.is_package(md) else None
            rows.append([learnt, scored, common.percent(ours, 1), common.percent(theirs, 1)])
    common.print_table(f"F of noun chunks, {args.part}", ["learnt", "scored", "ours", "md"], rows)


if __name__ == "__main__":
    main()
