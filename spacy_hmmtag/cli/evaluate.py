"""`spacy-hmmtag evaluate`: score any tagging pipeline on gold corpora."""

import json
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

from spacy.language import Language

from ..api import annotate_texts
from ..corpora import Reading, Sentence, read_corpus
from ..errors import HMMTagError
from ..evaluation import Conversion, Report, Result, evaluate_corpus, render_html, render_text
from ..evaluation.evaluator import agreement, attrs_set_by
from ..evaluation.raw_text import paragraphs_of, score_raw
from ..progress import progress
from ..store.atomic import atomic_write
from . import options
from .common import load_pipeline, show_readings
from .options import argument, flag, option

NO_SPACING = "The corpus does not show its spacing, so its raw text has a space after every token."


def evaluate(
    model: str = argument("MODEL", "Any pipeline that tags: a language, a folder or a package."),
    corpora: list[Path] = argument("CORPUS...", "Gold corpora, each scored by itself."),
    attr: str | None = option(
        "tag|pos|morph|lemma",
        "What to score in detail. By default, the first of these that all sides have.",
        "--attr",
        "--attrs",
    ),
    tagset: Conversion | None = option(None, "Bring English tag sets onto common ground first."),
    against: str | None = option("OTHER", "Another pipeline, for a paired significance test."),
    train: list[Path] | None = option(
        "CORPUS", "MODEL's training corpus, if MODEL cannot say which words it knows. Repeatable."
    ),
    raw: bool = flag("--raw", "Also give the CoNLL 2018 F-scores from raw text."),
    as_json: bool = flag("--json", "Print JSON, with fractions."),
    html: Path | None = option("FILE", "Also write a self-contained page."),
    input_format: str | None = options.INPUT_FORMAT,
    encoding: str | None = options.ENCODING,
    column: int | None = options.COLUMN,
    word_column: str | None = options.WORD_COLUMN,
) -> None:
    """Score a pipeline on gold corpora, with their tokens and sentences or from raw text."""
    if html and html.is_dir():
        raise HMMTagError(f"--html {html}: it is a folder. Give the name of a file.")
    nlp = load_pipeline(model)
    other = load_pipeline(against) if against else None
    attr = None if options.is_all(attr) else attr
    scores_all = not (attr or tagset)
    if raw and tagset:
        raise HMMTagError("--raw compares labels as they are. Leave out --raw or --tagset.")
    attrs = [attr.lower()] if attr else ["tag"] if tagset else attrs_set_by(nlp) or ["tag"]
    if tagset and attrs != ["tag"]:
        raise HMMTagError(f"--tagset converts tags, not {attr}. Leave out --attr or --tagset.")

    readings: list[Reading] = []
    read = partial(
        read_corpus,
        require="any",
        format=input_format,
        encoding=encoding,
        word_column=word_column,
        on_read=readings.append,
    )
    gold = [
        list(progress(read(path, attrs=attrs, column=column), f"reading {path.name}"))
        for path in corpora
    ]
    attr = _first_shared(attrs, gold)
    vocabulary = {word for sentence in read(train or (), attrs=()) for word in sentence.words}
    show_readings(readings)
    results = [
        evaluate_corpus(
            nlp,
            str(path),
            sentences,
            attr=attr,
            conversion=tagset,
            known=vocabulary.__contains__ if train else None,
            against=other,
            progress=partial(progress, description=f"tagging {path.name}"),
        )
        for path, sentences in zip(corpora, gold, strict=True)
    ]
    for i, sentences in enumerate(gold):
        if scores_all:
            results[i] = replace(results[i], agreement=agreement(nlp, sentences))
        if raw:
            results[i] = _with_raw_scores(results[i], nlp, sentences)

    report = Report(model, attr, results, against)
    print(json.dumps(report.to_json(), indent=2) if as_json else render_text(report))
    if html:
        with atomic_write(html) as file:
            file.write(render_html(report).encode())


def _with_raw_scores(result: Result, nlp: Language, gold: list[Sentence]) -> Result:
    nlp.max_length = 2**31  # a corpus that marks no paragraphs is one text
    raw, alone = (
        score_raw(gold, chain.from_iterable(annotate_texts(texts, nlp)))
        for texts in (paragraphs_of(gold), [sentence.text.strip() for sentence in gold])
    )
    notes = [] if any(sentence.spaces for sentence in gold) else [NO_SPACING]
    return replace(result, raw=raw, alone=alone, notes=(*result.notes, *notes))


def _first_shared(attrs: Sequence[str], corpora: list[list[Sentence]]) -> str:
    """The first attribute that every corpus has. Failing that, the evaluation says who lacks it."""
    for attr in attrs:
        if all(any(any(s.column(attr) or ()) for s in sentences) for sentences in corpora):
            return attr
    return attrs[0]
