"""The experiments of Charniak et al. and of Schütze and Singer, on Brown."""

from pathlib import Path
from typing import Any

from spacy.language import Language

from spacy_hmmtag.corpora import splits
from spacy_hmmtag.evaluation import Scores, known_words, predict, score
from spacy_hmmtag.tagger.models.papers.variable_memory import (
    UNSEEN,
    TagConversion,
    conversion_probabilities,
)

from . import common
from .common import model_block, percent, print_table

# Each config's accuracy in its paper, with the reduced and with the full tag set.
PAPERS = {
    "eq12": (91.51, 90.25),
    "eq20": (95.04, 94.09),
    "eq22": (95.97, 95.15),
    "eq26": (96.02, None),
    "eq36": (96.45, None),
    "vmm": (95.81, None),
    "dbn": (None, None),
    "default": (None, None),
}
# Schütze and Singer's Table 1: a state, a next tag, and P(tag) after its last tag and after both.
VMM_TABLE_1 = [
    ("AT JJ", "NN", 0.45, 0.69),
    ("AT JJ", "IN", 0.06, 0.004),
    ("AT NN", "IN", 0.27, 0.35),
    ("AT NN", ".", 0.14, 0.10),
    ("AT VBN", "NN", 0.08, 0.48),
    ("AT VBN", "IN", 0.35, 0.003),
    ("JJ CC", "NN", 0.12, 0.04),
    ("JJ CC", "JJ", 0.09, 0.58),
    ("MD RB", "VB", 0.05, 0.48),
    ("MD RB", "VBN", 0.08, 0.0009),
]
VMM_TABLE_2 = {
    **{"U NN": 0.29, "U JJ": 0.13, "U NNS": 0.12, "U NP": 0.08, "U VBD": 0.07, "U VBG": 0.07},
    **{"U VBN": 0.06, "U VB": 0.05, "U RB": 0.05, "U VBZ": 0.01, "U NP$": 0.01},
    **{"VBD VBN": 0.09, "VBN VBD": 0.05, "VB NN": 0.05, "NN VB": 0.01},
}
# The five largest cells of their Table 3, as "correct tag, tag given".
VMM_TABLE_3 = {"NN JJ": 259, "VBD VBN": 228, "NNS NN": 227, "VBN VBD": 219, "NP NN": 194}
THRESHOLDS = [0.1, 0.03, 0.01, 0.002, 0.001, 0.0003, 0.0001, 0.00003]


class Experiment:
    """Brown counted once, for any model."""

    def __init__(self, corpora: Path, tagset: str) -> None:
        train, self.test = (
            list(splits.brown(corpora / "brown.zip", p, tagset=tagset)) for p in ("train", "test")
        )
        self._counted = common.train(train)

    def model(self, config: str, transitions: Any = None, **emissions: Any) -> Language:
        return common.with_model(self._counted, model_block(config, transitions, **emissions))

    def scores(self, nlp: Language) -> Scores:
        return score(self.test, predict(nlp, self.test), known=known_words(nlp))


def report(corpora: Path, figures: Path) -> None:
    reduced, full = Experiment(corpora, "reduced"), Experiment(corpora, "full")
    rows = []
    for config, papers in PAPERS.items():
        ours = [percent(each.scores(each.model(config)).accuracy) for each in (reduced, full)]
        rows.append([f"`{config}`", papers[0] or "-", ours[0], papers[1] or "-", ours[1]])
    print_table(
        "Accuracy on Brown",
        ["config", "paper, reduced tags", "ours", "paper, full tags", "ours"],
        rows,
    )

    rows = []
    for config in ("eq22", "vmm"):
        plain, guessing = (
            reduced.scores(reduced.model(config, guess_unknown=g)) for g in (False, True)
        )
        cells = plain.accuracy, guessing.accuracy, plain.oov_accuracy, guessing.oov_accuracy
        rows.append([f"`{config}`", *map(percent, cells)])
    header = ["config", "accuracy", "with the guesser", "on unknown words", "with the guesser"]
    print_table("What `guess_unknown` gains", header, rows)
    _vmm_tables(reduced)
    _vmm_sizes(reduced, figures / "vmm-states.png")


def _vmm_tables(brown: Experiment) -> None:
    nlp = brown.model("vmm")
    tagger: Any = nlp.get_pipe("hmm_tagger")
    states = tagger.states()
    print(
        f"\nThe VMM has {len(states)} states. The longer ones: {[s for s in states if len(s) > 1]}"
    )
    rows = []
    for state, tag, *paper in VMM_TABLE_1:
        ours = [tagger.next_tag_probabilities(h)[tag] for h in (state.split()[1:], state.split())]
        rows.append([state, tag, paper[0], f"{ours[0]:.2g}", paper[1], f"{ours[1]:.2g}"])
    header = ["state", "next tag", "paper, after one tag", "ours", "paper, after both", "ours"]
    print_table("VMM Table 1: transitions", header, rows)

    statistics, settings = tagger.estimated.statistics, TagConversion()
    table = conversion_probabilities(statistics.word_labels, settings.held_out, settings.min_count)
    index = {statistics.name(i): i for i in range(statistics.n_labels)} | {"U": UNSEEN}
    ours = [f"{table[tuple(map(index.__getitem__, key.split()))]:.3f}" for key in VMM_TABLE_2]
    header = ["", *(key.replace(" ", " → ") for key in VMM_TABLE_2)]
    print_table(
        "VMM Table 2: tag conversions", header, [["paper", *VMM_TABLE_2.values()], ["ours", *ours]]
    )

    matrix = brown.scores(nlp).matrix()
    ours = [str(matrix[tuple(key.split())]) for key in VMM_TABLE_3]
    header = ["", *(key.replace(" ", " as ") for key in VMM_TABLE_3)]
    print_table(
        "VMM Table 3: the commonest errors",
        header,
        [["paper", *VMM_TABLE_3.values()], ["ours", *ours]],
    )


def _vmm_sizes(brown: Experiment, figure: Path) -> None:
    axes, rows = common.new_figure("states (log scale)", "accuracy on Brown, %"), []
    for min_count, style in ((100, "o-"), (10, "x:")):
        models = (brown.model("vmm", {"threshold": t}, min_count=min_count) for t in THRESHOLDS)
        points = [
            (len(nlp.get_pipe("hmm_tagger").states()), brown.scores(nlp).accuracy) for nlp in models
        ]
        sizes, accuracies = zip(*points, strict=True)
        axes.plot(
            sizes, [100 * each for each in accuracies], style, label=f"min_count = {min_count}"
        )
        rows.append([f"accuracy, `min_count = {min_count}`", *map(percent, accuracies)])
    axes.plot(49, PAPERS["vmm"][0], "k*", markersize=10, label="the paper")
    common.use_log_x(axes)
    axes.legend()
    common.save_figure(axes, figure)
    print_table("The VMM's size", ["threshold", *map(str, THRESHOLDS)], [["states", *sizes], *rows])
