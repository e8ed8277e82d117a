"""The bundled pipeline beside `en_core_web_sm`, on untidy text, and adapted to a new domain."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import spacy
from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example

from corpus_scripts.sentence_counts import paragraphs
from spacy_hmmtag.corpora import Sentence, splits, to_doc
from spacy_hmmtag.corpora.tagsets import BROWN_TO_PENN, brown_to_penn
from spacy_hmmtag.evaluation import predict, score

from . import common
from .common import accuracy, percent, print_table, treebank

SMALL_WORDS = re.compile("a|an|the|and|but|or|nor|as|at|by|for|from|in|into|of|on|to|with")
ADAPTING_SENTENCES, WEIGHTS = 300, (1, 10, 30, 100, 300)


def headline(words: list[str]) -> list[str]:
    """A capital for each word but the small ones and the second parts of contractions."""
    return [
        word if i and (SMALL_WORDS.fullmatch(word) or word == "n't") else word[0].upper() + word[1:]
        for i, word in enumerate(words)
    ]


CASES: dict[str, Callable[[list[str]], list[str]]] = {
    "as published": list,
    "ALL CAPITALS": lambda words: list(map(str.upper, words)),
    "all lower case": lambda words: list(map(str.lower, words)),
    "Every Word Capitalised": lambda words: list(map(str.capitalize, words)),
    "Capitalised as in a Headline": headline,
}


def on_gold_tokens(nlp: Language, gold: list[Sentence]) -> dict[str, float]:
    """Each word is followed by a space, with which `en_core_web_sm` does best."""
    gold = [sentence._replace(spaces=None) for sentence in gold]
    return {attr: accuracy(nlp, gold, attr) for attr in ("tag", "pos", "lemma", "morph")}


def from_raw_text(nlp: Language, file: Path, gold: list[Sentence]) -> dict[str, float]:
    """spaCy's scores, a paragraph at a time. They are F-scores where the tokens differ."""
    sentences = iter(gold)
    golds = [to_doc(nlp.vocab, list(islice(sentences, len(each)))) for each in paragraphs(file)]
    examples = list(map(Example, nlp.pipe(doc.text for doc in golds), golds))
    scores: dict[str, Any] = Scorer.score_tokenization(examples)
    scores |= Scorer.score_spans(examples, "sents")
    for attr in "tag", "pos", "lemma":
        scores |= Scorer.score_token_attr(examples, attr)
    return {key: scores[key] for key in ("token_f", "sents_f", "tag_acc", "pos_acc", "lemma_acc")}


def unmarked_accuracy(nlp: Language, gold: list[Sentence], per_doc: int) -> float:
    """The tagger alone, on Docs that mark no sentence boundary."""
    groups = spacy.util.minibatch(gold, per_doc)
    docs = (Doc(nlp.vocab, words=[word for s in group for word in s.words]) for group in groups)
    found = [token.tag_ for doc in nlp.get_pipe("hmm_tagger").pipe(docs) for token in doc]
    return float(np.mean(np.array(found) == [tag for s in gold for tag in s.tags or ()]))


def robustness(nlp: Language, gold: list[Sentence]) -> dict[str, float]:
    result = {
        name: accuracy(nlp, [s._replace(words=change(s.words)) for s in gold])
        for name, change in CASES.items()
    }
    result["a sentence a Doc, no boundaries marked"] = unmarked_accuracy(nlp, gold, 1)
    result["ten sentences a Doc, no boundaries marked"] = unmarked_accuracy(nlp, gold, 10)
    return result


def adaptation(corpora: Path, part: str) -> Iterator[list[str]]:
    """Add a few hundred of the WSJ's sentences, with its own conventions."""
    train = list(splits.wsj(corpora / "treebank.zip", "tune-train"))
    alone = common.train(train[:: len(train) // ADAPTING_SENTENCES][:ADAPTING_SENTENCES])
    golds = list(splits.wsj(corpora / "treebank.zip", part)), treebank(corpora, "EWT", part)
    yield ["those sentences alone", *(percent(accuracy(alone, gold)) for gold in golds)]
    for weight in 0, *WEIGHTS:
        nlp = spacy.load("spacy_hmmtag", exclude="hmm_lemmatizer")
        if weight:
            nlp.get_pipe("hmm_tagger").merge(alone.get_pipe("hmm_tagger"), weight)
        name = f"bundled + them, weight {weight}" if weight else "bundled"
        yield [name, *(percent(accuracy(nlp, gold)) for gold in golds)]


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--part", choices=["dev", "test"], default="test", help="tune on dev")
    args = parser.parse_args()
    parts = {f"EWT {args.part}": ("EWT", args.part), "GUM dev": ("GUM", "dev")}
    golds = {name: treebank(args.corpora, *part) for name, part in parts.items()}
    ours, sm = spacy.load("spacy_hmmtag"), spacy.load(common.sm_package(), exclude=["ner"])
    pipelines = {"`spacy_hmmtag`": ours, "`en_core_web_sm`": sm}
    rows = [
        [name, title, *map(percent, on_gold_tokens(nlp, gold).values())]
        for name, gold in golds.items()
        for title, nlp in pipelines.items()
    ]
    brown = list(
        map(brown_to_penn, splits.brown(args.corpora / "brown.zip", "test", tagset="full"))
    )
    for title, nlp in pipelines.items():
        found = score(brown, predict(nlp, brown), tagset=BROWN_TO_PENN).accuracy
        rows.append(["Brown test, converted", title, percent(found), "-", "-", "-"])
    print_table("Gold tokens", ["corpus", "pipeline", "XPOS", "UPOS", "lemmas", "FEATS"], rows)

    pipelines["the same with `senter`, not the parser"] = senter = spacy.load(
        common.sm_package(), exclude=["ner", "parser"]
    )
    senter.enable_pipe("senter")
    files = {name: common.treebank_file(args.corpora, *part) for name, part in parts.items()}
    rows = [
        [name, title, *map(percent, from_raw_text(nlp, files[name], gold).values())]
        for name, gold in golds.items()
        for title, nlp in pipelines.items()
    ]
    header = ["corpus", "pipeline", "tokens", "sentences", "XPOS", "UPOS", "lemmas"]
    print_table("From raw paragraphs", header, rows)

    changed = [robustness(ours, gold) for gold in golds.values()]
    rows = [[name, *(percent(each[name]) for each in changed)] for name in changed[0]]
    print_table("Changed text", ["XPOS", *golds], rows)
    header = ["model", f"WSJ {args.part}", f"EWT {args.part}"]
    print_table("Adding a domain", header, adaptation(args.corpora, args.part))


if __name__ == "__main__":
    main()
