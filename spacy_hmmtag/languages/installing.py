"""Making a language's pipeline on this machine: fetch, train, score, and put in place."""

import shutil
import sys
import warnings
from collections.abc import Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import spacy
import srsly
from spacy.language import Language

from ..api import annotate_texts
from ..corpora import read_corpus
from ..errors import HMMTagError
from ..evaluation.raw_text import paragraphs_of, score_raw
from ..pipeline import bundled
from ..pipeline.dictionary_sources import Source, is_non_commercial
from ..store.folder_lock import locked
from ..store.saving import finish_saving, holds_pipeline, save_whole
from ..training.counting import train_on_treebanks
from ..training.dictionaries import add_dictionaries
from ..training.everyday import add_everyday
from .catalogue import ENGLISH, find_language, with_role
from .fetching import fetch_credit, fetch_part
from .installed import (
    NAME,
    RECIPE,
    VARIABLE,
    check_is_ours,
    delete,
    downloaded_meta,
    is_outdated,
    load,
    models_folder,
    treebank_sources,
)
from .recipe import Recipe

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
            raise HMMTagError("English is the bundled pipeline. For another, use `train`.")
        print("English comes with the package, so there is nothing to fetch.")
        return bundled.FOLDER
    recipe, folder = (
        Recipe.of(code, names, sources, everyday, non_commercial),
        models_folder() / code,
    )
    try:
        with locked(folder, partial(_say, f"Waiting for another download of {code}.")):
            finish_saving(folder)
            check_is_ours(code)
            meta = (None if renew else _installed_meta(code, recipe)) or _make(code, recipe, folder)
    except OSError as error:
        raise HMMTagError(
            f"Could not write to {folder.parent}: {error.strerror or error}. "
            f"Mend that, or set {VARIABLE} to another folder."
        ) from None
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"  # which may lack a name's letters
    print(_report(recipe, meta, folder).encode(encoding, "backslashreplace").decode(encoding))
    return folder


def _installed_meta(code: str, recipe: Recipe) -> dict[str, Any] | None:
    """If a sound pipeline has learnt from just that. Loading it also fills the cache."""
    meta = downloaded_meta(code)
    if not (meta and recipe.is_met_by(meta)):
        return None
    try:
        return load(code).meta
    except HMMTagError as error:
        _say(f"The installed pipeline is replaced, as it does not load: {error}")
        return None


def _make(code: str, recipe: Recipe, folder: Path) -> dict[str, Any]:
    treebanks = recipe.treebanks
    scratch = folder.with_name(f".{code}.download")
    shutil.rmtree(scratch, ignore_errors=True)  # which a killed process has left
    scratch.mkdir()
    try:
        _say(f"Fetching {', '.join(treebank.name for treebank in treebanks)}.")
        files, posts = list[Path](), list[Path]()
        for treebank in treebanks:
            (posts if "posts" in treebank.role else files).extend(
                fetch_part(treebank, "train", scratch)
            )
        tests = {treebank.name: fetch_part(treebank, "test", scratch) for treebank in treebanks}
        credits = [fetch_credit(treebank, scratch) for treebank in treebanks]
        _say("Training.")
        dictionaries = recipe.read_dictionaries()  # first, as that takes much memory for a moment
        with warnings.catch_warnings():  # the user can do nothing about these corpora
            warnings.simplefilter("ignore")
            nlp = train_on_treebanks(files, posts, recipe.lang)
        nlp.meta |= _meta(recipe, credits)
        if recipe.everyday:
            add_everyday(nlp)
        add_dictionaries(nlp, dictionaries)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            nlp.to_disk(made := scratch / "pipeline")
            del nlp  # so that its counts and the next one's tables are not in memory at once
            nlp = spacy.load(made)
            nlp.meta["performance"] = {name: _scores(nlp, test) for name, test in tests.items()}
        srsly.write_json(made / "meta.json", nlp.meta)
        if folder.exists() and not holds_pipeline(folder):  # only the remains of one
            delete(folder)
        save_whole(folder, lambda to: shutil.copytree(made, to, dirs_exist_ok=True))
        return nlp.meta
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _meta(recipe: Recipe, credits: list[str]) -> dict[str, Any]:
    treebanks = recipe.treebanks
    licences = [treebank.licence for treebank in treebanks]
    licences += [
        "CC BY-NC-SA" for package in recipe.packages if is_non_commercial(package, recipe.lang)
    ]
    return {
        "name": NAME,
        "version": f"{treebanks[0].release.removeprefix('r')}.0",
        "description": f"{treebanks[0].language}, from counts over Universal Dependencies",
        "license": " and ".join(dict.fromkeys(licences)),
        "sources": [
            {"name": each.name, "url": each.url, "license": each.licence, "author": credit}
            for each, credit in zip(treebanks, credits, strict=True)
        ],
        RECIPE: recipe.summary(),
    }


def _scores(nlp: Language, files: list[Path]) -> dict[str, float]:
    """F-scores from raw text."""
    gold = list(read_corpus(files, attrs=("pos",)))
    scores = score_raw(gold, chain.from_iterable(annotate_texts(paragraphs_of(gold), nlp)))
    learnt = set(chain.from_iterable(pipe.attrs for _, pipe in nlp.pipeline))  # type: ignore[attr-defined]
    metrics = ["words", "sentences", *(_METRICS[attr] for attr in _METRICS if attr in learnt)]
    return {metric: round(scores[metric].f, 4) for metric in metrics}


def _report(recipe: Recipe, meta: dict[str, Any], folder: Path) -> str:
    treebanks, code, lines = recipe.treebanks, recipe.treebanks[0].code, []
    for source in meta["sources"]:
        lines += [f"{source['name']}, under {source['license']}", f"  By {source['author']}"]
        if source in treebank_sources(meta):
            scores = meta["performance"][source["name"]]
            shown = ", ".join(f"{metric} {100 * f:.1f}" for metric, f in scores.items())
            lines.append(f"  F-scores on its test part, from raw text: {shown}")
        elif "url" in source:
            lines.append(f"  See {source['url']}")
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
