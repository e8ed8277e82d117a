"""Check the Brown to Penn conversion against a tagger that this project did not write.

spaCy's en_core_web_sm learnt Penn tags from OntoNotes. Its disagreements with the converted corpus
are its own errors, Brown's, and the conversion's, so its agreement bounds the last from above.
"""

import argparse
import os
import sys
from pathlib import Path

import spacy

from spacy_hmmtag.corpora import splits
from spacy_hmmtag.corpora.tagsets import BROWN_TO_PENN, BROWN_TO_UNIVERSAL, PENN, brown_to_penn
from spacy_hmmtag.evaluation import Report, Result, predict, render_text, score
from spacy_hmmtag.progress import progress

from .common import sm_package

TARGET = 0.955


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    folder = os.environ.get("HMMTAG_CORPORA")
    parser.add_argument("--corpora", type=Path, default=folder, required=not folder, metavar="DIR")
    parser.add_argument("--part", choices=splits.PARTS, default="all", help="the part of Brown")
    args = parser.parse_args()
    package = sm_package()

    nlp = spacy.load(package, enable=["tok2vec", "tagger"])
    brown = splits.brown(args.corpora / "brown.zip", args.part, tagset="full")
    gold = [brown_to_penn(sentence) for sentence in brown]
    predicted = list(predict(nlp, progress(gold, "tagging")))
    scores = score(gold, predicted, tagset=BROWN_TO_PENN)
    print(render_text(Report(package, "tag", [Result("Brown", scores, tagset=BROWN_TO_PENN)])))

    print(f"\nAgreement: {scores.accuracy:.2%} (at least {TARGET:.1%} is required)")
    for name, tagset in (
        ("with no merges", None),
        ("with the two dialect merges alone", PENN),
        ("on the universal tags", BROWN_TO_UNIVERSAL),
    ):
        print(f"  {name}: {score(gold, predicted, tagset=tagset).accuracy:.2%}")
    sys.exit(scores.accuracy < TARGET)


if __name__ == "__main__":
    main()
