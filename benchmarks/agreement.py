"""How far `load(style="spacy")` agrees with `en_core_web_sm`, on texts that both split alike."""

from collections import Counter

import spacy
from spacy.language import Language
from spacy.tokens import Doc

import spacy_hmmtag
from spacy_hmmtag.corpora import splits

from . import common
from .ratios import raw

ATTRS = {"tags": "tag_", "POS": "pos_", "lemmas": "lemma_", "features": "morph", "norms": "norm_"}


def agreement(nlp: Language, theirs: list[Doc]) -> list[str]:
    n: Counter[str] = Counter()
    for ours, doc in zip(nlp.pipe(doc.text for doc in theirs), theirs, strict=True):
        if list(map(str, ours)) == list(map(str, doc)):
            n["tokens"] += len(doc)
            for name, attr in ATTRS.items():
                values = ([str(getattr(token, attr)) for token in each] for each in (ours, doc))
                n[name] += sum(map(str.__eq__, *values))
            a, b = ({(chunk.start, chunk.end) for chunk in d.noun_chunks} for d in (ours, doc))
            n.update(shared_chunks=2 * len(a & b), chunks=len(a) + len(b))
    shares = [n[name] / n["tokens"] for name in ATTRS] + [n["shared_chunks"] / n["chunks"]]
    return [f"{n['tokens']:,}", *map(common.percent, shares)]


def main() -> None:
    args = common.argument_parser(__doc__).parse_args()
    brown = list(splits.brown(args.corpora / "brown.zip", "test"))[::2]
    corpora = {
        "Brown test, every other sentence": [raw(sentence.words) for sentence in brown],
        "EWT test": [s.text.strip() for s in common.treebank(args.corpora, "EWT", "test")],
        "GUM dev, tuned on": [s.text.strip() for s in common.treebank(args.corpora, "GUM", "dev")],
    }
    sm, rows = spacy.load(common.sm_package(), exclude=["ner"]), []
    for name, texts in corpora.items():
        theirs = list(sm.pipe(texts))
        rows += [[name, s, *agreement(spacy_hmmtag.load(style=s), theirs)] for s in ("ud", "spacy")]
    common.print_table("Agreement", ["text", "style", "tokens", *ATTRS, "noun chunks, F"], rows)


if __name__ == "__main__":
    main()
