"""The bundled pipeline on cases of everyday English, by kind.

A case is a line of JSON with a `kind`, a `text`, and one of: `sentences`; `tokens`; or `lemmas`,
`tags` or `morph`, which give some words their values or one of their features.
"""

import argparse
from collections import Counter
from pathlib import Path
from typing import Any

import spacy
import srsly
from spacy.tokens import Doc

from .common import ROOT, print_table


def mistake(doc: Doc, case: dict[str, Any]) -> object:
    """What the Doc has in the place of the right answer, or None."""
    if "sentences" in case:
        found = [sentence.text.strip() for sentence in doc.sents]
        return None if found == case["sentences"] else found
    if "tokens" in case:
        found = [token.text for token in doc if not token.is_space]
        return None if found == case["tokens"] else found
    key = next(key for key in ("lemmas", "tags", "morph") if key in case)
    for word, value in case[key].items():
        token = next((token for token in doc if token.text == word), None)
        if token is None:
            return f"no token {word}"
        found = {"lemmas": [token.lemma_], "tags": [token.tag_], "morph": list(token.morph)}[key]
        if value not in found:
            return f"{word}/{token.tag_}: {'|'.join(found)}"
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path, nargs="?", default=ROOT / "tests/english/fresh.jsonl")
    parser.add_argument("--model", default="spacy_hmmtag")
    args = parser.parse_args()
    nlp, right, total = spacy.load(args.model), Counter[str](), Counter[str]()
    for case in srsly.read_jsonl(args.cases):
        wrong = mistake(nlp(case["text"]), case)
        right[case["kind"]] += wrong is None
        total[case["kind"]] += 1
        if wrong is not None:
            print(f"{case['kind']}: {case['text']!r} -> {wrong}")
    rows = [[kind, right[kind], total[kind]] for kind in total]
    print_table("Cases", ["kind", "right", "of"], [*rows, ["all", right.total(), total.total()]])


if __name__ == "__main__":
    main()
