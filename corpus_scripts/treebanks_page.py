"""Writing `docs/treebanks.md` from the catalogue and the results of `try_languages`."""

from pathlib import Path
from typing import Any

from spacy_hmmtag.languages.catalogue import Treebank
from spacy_hmmtag.languages.repairs import REPAIRS
from spacy_hmmtag.pipeline.word_sources import SIMPLEMMA, is_non_commercial, simplemma_code
from spacy_hmmtag.training.everyday import everyday_file

from .stand_ins import WHOLE

PAGE = Path(__file__).parent.parent / "docs" / "treebanks.md"
TEXT = """\
# What to expect of each language

This page describes what `spacy-hmmtag download` learns from by default.
`python -m corpus_scripts.try_languages` writes it.

## Text, size and lemmas

A pipeline does best on the kind of text that its treebanks have. Where no period is named, the
text is recent. Lemmas follow the treebank's conventions, and the last column says where those
differ from an ordinary dictionary's. A star marks a treebank that is
[repaired as it is read](languages.md#repairs). NC is a [dictionary](dictionary.md) that needs
`--non-commercial`. "Everyday" says whether the package adds everyday sentences of its own.

| code | treebanks, and their text | words | dictionary | [everyday](everyday.md) | lemmas |
|---|---|--:|---|---|---|
{descriptions}

## How each was tried

Each language was made by `download`, and scored from raw text. The figures are F-scores.

Only a language that was tried **whole** has the figures that you will get. Where a training part
was too large to be had, a stand-in took its place. That is mostly the development part, which is
about a tenth of its size, so expect your own download to do better.

The first two figures are on the test part of the largest default treebank. The last is on a
treebank that the pipeline has not learnt from. Some of the fall there is a difference in
conventions, and some is what other kinds of text will cost you.

| code | tried | UPOS | lemmas | another treebank | UPOS there |
|---|---|--:|--:|---|--:|
{trials}
"""


def write_page(languages: list[tuple[list[Treebank], dict[str, Any]]]) -> None:
    descriptions, trials = [], []
    for treebanks, result in languages:
        defaults = [each for each in treebanks if "default" in each.role]
        descriptions.append(description_row(defaults))
        trials.append(_trial_row(defaults, result))
    text = TEXT.format(descriptions="\n".join(descriptions), trials="\n".join(trials))
    PAGE.write_text(text, "utf-8")


def description_row(defaults: list[Treebank]) -> str:
    code = defaults[0].code
    texts = [f"**{t.name}**" + r"\*" * (t.name in REPAIRS) + f": {t.text}" for t in defaults]
    dictionary = "NC" if is_non_commercial(SIMPLEMMA, code) else "yes"
    return _row(
        f"`{code}`",
        "<br>".join(texts),
        f"{sum(int(each.words) for each in defaults):,}",
        dictionary if simplemma_code(code) else "no",
        "yes" if everyday_file(code) else "no",
        "; ".join(each.lemmas for each in defaults if each.lemmas),
    )


def _trial_row(defaults: list[Treebank], result: dict[str, Any]) -> str:
    code = f"`{defaults[0].code}`"
    if not result:
        return _row(code, "**not tried**", "", "", "", "")
    stand_ins = [how for how in result["tried"] if how != WHOLE]
    own = result["own"][max(defaults, key=lambda each: int(each.words)).name]
    return _row(
        code,
        stand_ins[0] if stand_ins else WHOLE,
        _percent(own.get("upos")),
        _percent(own.get("lemmas")),
        result["other"],
        _percent(result["on other"].get("upos")),
    )


def _percent(score: float | None) -> str:
    return "" if score is None else f"{100 * score:.1f}"


def _row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"
