"""Making a language's pipeline on this machine: fetch, train, score, and put in place."""

import re
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any

import spacy
import srsly
from spacy.language import Language

from ..api import annotate_texts
from ..corpora import CorpusWarning, Sentence
from ..errors import HMMTagError
from ..evaluation.raw_text import paragraphs_of, score_raw
from ..pipeline import bundled
from ..pipeline.word_sources import Source, is_non_commercial
from ..store import cache
from ..store.atomic import atomic_write
from ..training.everyday import add_everyday
from ..training.learners import add_dictionaries
from ..training.pipelines import train_on_treebanks
from .catalogue import ENGLISH, Treebank, find_language, with_role
from .fetching import fetch_credits, fetch_part, nameless_credit
from .installed import META, NAME, RECIPE, downloaded_meta, is_outdated, load, treebank_sources
from .place import Place
from .recipe import Recipe
from .repairs import read_repaired

# The scores of what a pipeline sets, by the attribute that each needs.
_METRICS = {"pos": "upos", "tag": "xpos", "morph": "features", "lemma": "lemmas"}


def install(
    lang: str,
    names: Sequence[str],
    sources: Sequence[Source] | None,
    everyday: bool,
    non_commercial: bool,
    renew: bool,
) -> Path:
    """The language's older pipeline, if it has one, stays until the new one is whole."""
    code = find_language(lang)
    if code == ENGLISH:
        if names or sources:
            raise HMMTagError(
                "English is the bundled pipeline. For another, give the language as en-ud."
            )
        print("English comes with the package, so there is nothing to fetch.")
        return bundled.FOLDER
    recipe, place = Recipe.of(code, names, sources, everyday, non_commercial), Place(code)
    cache.last_fault.clear()
    # Finding that there is nothing to do needs neither a turn nor the right to write.
    meta = None if renew else _installed_meta(code, recipe, on_fault=_say)
    if meta is None:
        with place.changing():
            meta = (None if renew else _installed_meta(code, recipe)) or _make(recipe, place)
    elif _uncredited(recipe, meta):
        meta = _with_credits(recipe, place) or meta
    for fault in cache.last_fault:
        warnings.warn(
            f"Could not write to the cache in {cache.folder()}: {fault.strerror or fault}. So "
            f"every load will be slow. Mend that, or set {cache.VARIABLE} to another folder.",
            stacklevel=1,
        )
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"  # which may lack a name's letters
    print(_report(recipe, meta, place.folder).encode(encoding, "backslashreplace").decode(encoding))
    return place.folder


def _installed_meta(
    code: str, recipe: Recipe, on_fault: Callable[[str], object] = str
) -> dict[str, Any] | None:
    """If a sound pipeline has learnt from just that. Loading it also fills the cache."""
    meta = downloaded_meta(code)
    if not (meta and recipe.is_met_by(meta)):
        return None
    try:
        load(code)
    except HMMTagError as error:
        on_fault(f"The installed pipeline is replaced, as it does not load: {error}")
        return None
    return meta


def _make(recipe: Recipe, place: Place) -> dict[str, Any]:
    """If it fails or is stopped, the files that were checked stay for the next run."""
    place.scratch.mkdir(exist_ok=True)
    try:
        meta = _make_draft(recipe, place)
        place.put_draft_in()
    except BaseException as error:
        place.clear_scratch(keep_fetched=not isinstance(error, OSError))  # a full disk needs room
        if place.scratch.exists():
            _say(f"The files that were fetched stay in {place.scratch} for the next run.")
        raise
    place.clear_scratch()
    return meta


def _make_draft(recipe: Recipe, place: Place) -> dict[str, Any]:
    treebanks, scratch = recipe.treebanks, place.scratch
    _say(f"Fetching {', '.join(treebank.name for treebank in treebanks)}.")
    train = {t: read_repaired(t.name, fetch_part(t, "train", scratch)) for t in treebanks}
    test = {t: read_repaired(t.name, fetch_part(t, "test", scratch)) for t in treebanks}
    posts = [train.pop(each) for each in treebanks if "posts" in each.role]
    credits = fetch_credits(treebanks)
    _say("Training.")
    dictionaries = recipe.read_dictionaries()  # first, as that takes much memory for a moment
    with _without_remarks_on(scratch):
        nlp = train_on_treebanks(list(train.values()), posts, recipe.lang)
    nlp.meta |= _meta(recipe, credits)
    if recipe.everyday:
        add_everyday(nlp)
    add_dictionaries(nlp, dictionaries)
    nlp.to_disk(place.draft)
    del nlp  # so that its counts and the next one's tables are not in memory at once
    nlp = spacy.load(place.draft)
    with _without_remarks_on(scratch):
        nlp.meta["performance"] = {each.name: raw_scores(nlp, list(test[each])) for each in test}
    _write_meta(place.draft, nlp.meta)
    return nlp.meta


@contextmanager
def _without_remarks_on(treebanks: Path) -> Iterator[None]:
    """The user can do nothing about the files in this folder, or the languages that spaCy has.

    Every other warning is shown.
    """
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", CorpusWarning)
        warnings.filterwarnings("ignore", "spaCy has no language")
        warnings.filterwarnings("ignore", re.escape(str(treebanks)))  # it starts with a file's name
        yield


def _uncredited(recipe: Recipe, meta: dict[str, Any]) -> list[Treebank]:
    """The treebanks whose READMEs could not be fetched."""
    authors = {source["name"]: source["author"] for source in meta["sources"]}
    return [each for each in recipe.treebanks if authors.get(each.name) == nameless_credit(each)]


def _with_credits(recipe: Recipe, place: Place) -> dict[str, Any] | None:
    """Add the names that the installed meta lacks, and return it. The pipeline works without."""
    try:
        with place.changing():
            if meta := downloaded_meta(place.code):  # as it is now that the turn has come
                credits = fetch_credits(_uncredited(recipe, meta))
                for source in meta["sources"]:
                    source["author"] = credits.get(source["name"], source["author"])
                _write_meta(place.folder, meta)
            return meta
    except HMMTagError as error:
        warnings.warn(f"The names of some makers are still missing. {error}", stacklevel=1)
        return None


def _write_meta(folder: Path, meta: dict[str, Any]) -> None:
    with atomic_write(folder / META) as file:
        file.write(srsly.json_dumps(meta, indent=2).encode())


def _meta(recipe: Recipe, credits: dict[str, str]) -> dict[str, Any]:
    treebanks = recipe.treebanks
    licences = [treebank.licence for treebank in treebanks]
    licences += ["CC BY-NC-SA" for each in recipe.packages if is_non_commercial(each, recipe.lang)]
    return {
        "name": NAME,
        "version": f"{treebanks[0].release.removeprefix('r')}.0",
        "description": f"{treebanks[0].language}, from counts over Universal Dependencies",
        "license": " and ".join(dict.fromkeys(licences)),
        "sources": [
            {"name": t.name, "url": t.url, "license": t.licence, "author": credits[t.name]}
            for t in treebanks
        ],
        RECIPE: recipe.summary(),
    }


def raw_scores(nlp: Language, gold: list[Sentence]) -> dict[str, float]:
    """F-scores from raw text, for what the pipeline sets."""
    scores = score_raw(gold, chain.from_iterable(annotate_texts(paragraphs_of(gold), nlp)))
    learnt = set(chain.from_iterable(pipe.attrs for _, pipe in nlp.pipeline))  # type: ignore[attr-defined]
    metrics = ["words", "sentences", *(_METRICS[attr] for attr in _METRICS if attr in learnt)]
    return {metric: round(scores[metric].f, 4) for metric in metrics}


def _report(recipe: Recipe, meta: dict[str, Any], folder: Path) -> str:
    code, lines = recipe.treebanks[0].code, []
    treebanks = [each for each in recipe.treebanks if each.name in meta["performance"]]
    for source in meta["sources"]:
        lines += [f"{source['name']}, under {source['license']}", f"  By {source['author']}"]
        if source in treebank_sources(meta):
            scores = meta["performance"][source["name"]]
            shown = ", ".join(f"{metric} {100 * f:.1f}" for metric, f in scores.items())
            lines.append(f"  F-scores on its test part, from raw text: {shown}")
        elif "url" in source:
            lines.append(f"  See {source['url']}")
    for treebank in treebanks:
        if treebank.text:
            lines.append(f"{treebank.name}'s text: {treebank.text}.")
        if treebank.lemmas:
            lines.append(f"{treebank.name}'s lemmas: {treebank.lemmas}.")
    for package in recipe.left_out:
        lines.append(
            f"The dictionary of {package} is left out, as it forbids commercial use for this "
            "language. If that suits you, add --non-commercial."
        )
    if len(treebanks) > 1:
        for posts in (treebank for treebank in treebanks if "posts" in treebank.role):
            lines.append(f"{posts.name} takes a post for one sentence, and this pipeline does not.")
    for better in with_role(code, "better"):
        if better not in treebanks:
            lines.append(
                f"For non-commercial use, {better.name} has {int(better.words):,} words: add "
                f"--treebank {better.name} --non-commercial."
            )
    lines.append(f"{treebanks[0].language} is in {folder}.")
    lines.append(f'Use it with spacy_hmmtag.load("{code}") or --model {code}.')
    if is_outdated(meta):
        gain = "a dictionary" if recipe.packages else "its latest rules"
        lines.append(
            f"An earlier release made it. To make it anew with {gain}, which changes some answers, "
            "run this again with --renew, or in Python with renew=True."
        )
    return "\n".join(lines)


def _say(message: str) -> None:
    print(message, file=sys.stderr)
