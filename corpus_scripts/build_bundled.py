"""Rebuild the bundled English pipeline from the training part of UD English-EWT.

    python corpus_scripts/build_bundled.py en_ewt-ud-train.conllu [--output DIR]

The same corpus gives the same bytes. The pipeline holds no vocab or tokenizer data: those
come from the installed spaCy.
"""

import argparse
import hashlib
import shutil
from pathlib import Path

import spacy_hmmtag
from spacy_hmmtag.corpora import read_corpus
from spacy_hmmtag.counts import file_format
from spacy_hmmtag.jobs.counting import count_sentences
from spacy_hmmtag.models.hmm import MIN_HISTORY
from spacy_hmmtag.streams.atomic import atomic_write

FOLDER = Path(spacy_hmmtag.__file__).parent / "data" / "en"
ATTRS = ("tag", "pos")
CORPUS_SHA256 = "3fb78e2b55482c8ee00caa653af436c88c9e5bc9a73ce26e4ae3ddc79d2b7e7b"


def main() -> None:
    parser = argparse.ArgumentParser(description="Rebuild the bundled English pipeline.")
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--output", type=Path, default=FOLDER)
    args = parser.parse_args()
    if hashlib.sha256(args.corpus.read_bytes()).hexdigest() != CORPUS_SHA256:
        parser.error(f"{args.corpus} is not the release of EWT that the model's LICENSE names")
    counts = count_sentences(read_corpus(args.corpus, attrs=ATTRS), ATTRS, MIN_HISTORY)
    if args.output.resolve() != FOLDER.resolve():
        shutil.copytree(
            FOLDER, args.output, ignore=shutil.ignore_patterns("model"), dirs_exist_ok=True
        )
    with atomic_write(args.output / "hmm_tagger" / "model") as file:
        file.write(file_format.to_bytes(counts, {}))


if __name__ == "__main__":
    main()
