"""The experiments of Peshkin and Savova, and every WSJ-trained model on other text."""

from pathlib import Path
from typing import Any

from spacy.language import Language

from spacy_hmmtag.corpora import splits
from spacy_hmmtag.corpora.tagsets import BROWN_TO_PENN, PENN, brown_to_penn
from spacy_hmmtag.evaluation import Scores, paired_p_value, predict, score

from . import common, peers
from .common import model_block, percent, print_table

CLUSTERED = {"clusters": 5}
NO_AFFIXES = {"prefix": False, "suffix": False, "hyphen": False, "number": False}
# A model, and the paper's overall, unknown-word and sentence error.
TABLES_1_AND_2 = {
    "clustered memory, unfactored": (
        model_block("dbn", CLUSTERED, factored=False),
        "4.4 / 13.0 / 58.5",
    ),
    "clustered memory, factored": (model_block("dbn", CLUSTERED), "3.9 / 10.8 / 55.8"),
    "full memory, factored": (model_block("dbn"), "3.6 / 9.4 / 51.7"),
    "all but the word": (model_block("dbn", CLUSTERED, word=False), "11.3 / 11.3 / 84.0"),
    "word and capital": (model_block("dbn", CLUSTERED, **NO_AFFIXES), "6.1 / 30.6 / 69.0"),
    "word only": (model_block("dbn", CLUSTERED, capital=False, **NO_AFFIXES), "9.3 / 47.6 / 77.7"),
}
# The same on WSJ and on Brown.
TABLE_3 = {
    "Full": (model_block("dbn", CLUSTERED), "3.9 / 10 / 55.4", "10.1 / 23.4 / 67.9"),
    "Hybrid, learnt words": (
        model_block("dbn-hybrid-words"),
        "4.4 / 14 / 58.7",
        "7.7 / 21.9 / 69.3",
    ),
    "Hybrid, learnt affixes": (
        model_block("dbn-hybrid-suffixes"),
        "6.4 / 10.5 / 70.3",
        "10.1 / 17.8 / 76.7",
    ),
    "Smart": (model_block("dbn-smart"), "9.6 / 17.1 / 82.2", "11.4 / 22.3 / 82.9"),
}
ERRORS = [c for of in ("overall", "unknown words", "sentences") for c in (f"paper, {of}", "ours")]
CONFUSED_TAGS = ["DT", "IN", "JJ", "NN", "NNS", "NNP", "RB", "VB", "VBD", "VBG", "VBN", "VBP"]


class Experiment:
    def __init__(self, corpora: Path) -> None:
        self.train = list(splits.wsj(corpora / "treebank.zip", "train"))
        self.counted = common.train(self.train)
        brown = splits.brown(corpora / "brown.zip", "all", tagset="full")
        self.tests = {
            "WSJ": (list(splits.wsj(corpora / "treebank.zip", "test")), None),
            "Brown": (list(map(brown_to_penn, brown)), BROWN_TO_PENN),
            "EWT": (common.treebank(corpora, "EWT", "test"), PENN),
        }

    def scores(self, nlp: Language, corpus: str) -> Scores:
        """For LegoTag, as in its paper, a word is unknown if it is outside the vocabulary."""
        gold, tagset = self.tests[corpus]
        known = getattr(_emitter(nlp), "knows", None)
        return score(gold, predict(nlp, gold), known=known, tagset=tagset)


def _emitter(nlp: Any) -> Any:
    return nlp.get_pipe("hmm_tagger").estimated.emissions


def _errors(scores: Scores) -> str:
    accuracies = scores.accuracy, scores.oov_accuracy or 0, scores.sentence_accuracy
    return " / ".join(percent(1 - accuracy, 1) for accuracy in accuracies)


def _beside(paper: str, scores: Scores) -> list[str]:
    """Each of the paper's three errors, and ours after it."""
    pairs = zip(paper.split(" / "), _errors(scores).split(" / "), strict=True)
    return [cell for pair in pairs for cell in pair]


def report(corpora: Path) -> None:
    wsj = Experiment(corpora)
    rows = [
        [name, *_beside(paper, wsj.scores(common.with_model(wsj.counted, model), "WSJ"))]
        for name, (model, paper) in TABLES_1_AND_2.items()
    ]
    print_table("LegoTag Tables 1 and 2: error", ["model", *ERRORS], rows)
    _table_3(wsj)
    _cross_corpus(wsj)


def _table_3(wsj: Experiment) -> None:
    vocabularies, rows, results = [], [], {}
    for name, (model, *papers) in TABLE_3.items():
        nlp = common.with_model(wsj.counted, model)
        results[name] = home, away = wsj.scores(nlp, "WSJ"), wsj.scores(nlp, "Brown")
        sizes = (len(each.strings) for each in (_emitter(nlp).words, _emitter(nlp).suffixes))
        vocabularies.append([name, *sizes, percent(home.oov_rate, 1), percent(away.oov_rate, 1)])
        for corpus, paper, scores in zip(("WSJ", "Brown"), papers, (home, away), strict=True):
            rows.append([name, corpus, *_beside(paper, scores)])
    header = ["model", "words", "suffixes", "unknown in WSJ", "unknown in Brown"]
    print_table("LegoTag Table 3: vocabularies", header, vocabularies)
    print_table("LegoTag Table 3: error", ["model", "corpus", *ERRORS], rows)
    full, hybrid = (results[name][1].sentence_errors for name in ("Full", "Hybrid, learnt words"))
    p = paired_p_value(full, hybrid)
    print(f"\nFull against the hybrid with learnt words, on Brown: p = {p:.1g}")
    # The hybrid also has our prefixes. Change the suffixes alone, too.
    suffixes = model_block("dbn-smart")["emissions"]["suffixes"]
    nlp = common.with_model(wsj.counted, model_block("dbn", CLUSTERED, suffixes=suffixes))
    print(
        "With only the suffixes replaced:",
        *(f"{c} {_errors(wsj.scores(nlp, c))};" for c in ("WSJ", "Brown")),
    )
    for number, name in ((4, "Full"), (5, "Smart")):
        _confusions(f"LegoTag Table {number}: {name} on WSJ", results[name][0])


def _confusions(title: str, scores: Scores) -> None:
    matrix, by_tag, rows = scores.matrix(), scores.by_tag(), []
    for gold in CONFUSED_TAGS:
        cells = [matrix[gold, tag] or "" if tag != gold else "" for tag in CONFUSED_TAGS]
        errors = by_tag[gold].tokens - matrix[gold, gold]
        shares = errors / by_tag[gold].tokens, errors / scores.errors
        rows.append([gold, *cells, errors, *(percent(share, 0) for share in shares)])
    print_table(
        title, ["correct \\ given", *CONFUSED_TAGS, "errors", "% of tag", "% of errors"], rows
    )


def _cross_corpus(wsj: Experiment) -> None:
    results = {}
    for config in common.TAGGER_CONFIGS:
        nlp = common.with_model(wsj.counted, model_block(config))
        results[f"`{config}`"] = [wsj.scores(nlp, corpus).accuracy for corpus in wsj.tests]
    tnt = peers.nltk_tags(peers.tnt_trainer([(s.words, s.tags or []) for s in wsj.train])())
    results["NLTK TnT"] = [
        score(gold, (tnt(s.words) for s in gold), tagset=tagset).accuracy
        for gold, tagset in wsj.tests.values()
    ]
    rows = [[name, *map(percent, row)] for name, row in results.items()]
    print_table("Trained on the WSJ sample: accuracy", ["model", *wsj.tests], rows)
    fewer = 1 - (1 - results["`default`"][1]) / (1 - results["NLTK TnT"][1])
    print(f"\nOn Brown the default makes {fewer:.1%} fewer errors than TnT.")
