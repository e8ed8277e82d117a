"""`spacy-hmmtag merge`."""

import sys
import warnings
from pathlib import Path

from ..errors import HMMTagError
from ..pipeline.component import language_of
from ..pipeline.lemmatizer import find_lemmatizer
from ..pipeline.tagger import find_tagger
from ..training.learners import text_learners
from . import common, options
from .options import argument


def merge(
    models: list[str] = argument("MODEL...", "The first one gives the settings."),
    output: Path = options.OUTPUT_PIPELINE,
) -> None:
    """Add models together, as if they had been trained on all their corpora."""
    if len(models) < 2:
        raise HMMTagError("There is nothing to add one model to. Name two or more.")
    common.check_pipeline_folder(output)
    nlp = common.load_pipeline(models[0])
    originals = [common.name_and_version(nlp)]
    for name in models[1:]:
        other = common.load_pipeline(name)
        originals.append(common.name_and_version(other))
        if language_of(other) != language_of(nlp):
            raise HMMTagError(
                f"{models[0]} is for {language_of(nlp)} and {name} for {language_of(other)}. "
                "Train them with the same --lang."
            )
        total, added = find_tagger(nlp), find_tagger(other)
        common.warn_of_other_tags(total.counts, added.counts, f"{models[0]} and {name}")
        total.merge(added)
        credits = nlp.meta.get("sources", [])
        if more_credits := [s for s in other.meta.get("sources", ()) if s not in credits]:
            nlp.meta["sources"] = credits + more_credits
        own = text_learners(nlp)
        for segments, learner in text_learners(other).items():
            if segments in own:
                own[segments].merge(learner)
            else:
                _warn_of_loss(f"{models[0]} does not learn {segments}", name)
        if more := find_lemmatizer(other):
            if lemmatizer := find_lemmatizer(nlp):
                lemmatizer.merge(more)
                if not set(more.attrs) <= set(lemmatizer.attrs):
                    _warn_of_loss(f"{models[0]} sets no features", name)
            else:
                nlp.add_pipe(more.name, source=other)
    common.mark_as_derived(nlp, originals)
    common.save_pipeline(nlp, output)
    print(f"Merged {len(models)} models into {output}.", file=sys.stderr)


def _warn_of_loss(cause: str, other: str) -> None:
    warnings.warn(f"{cause}. To keep those of {other}, put it first.", stacklevel=1)
