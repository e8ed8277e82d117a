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
from ..store.folder_lock import locked
from ..store.saving import finish_saving, holds_pipeline, save_whole
from ..training.counting import train_on_treebanks
from .catalogue import ENGLISH, Treebank, choose, find_language, with_role
from .fetching import fetch_credit, fetch_part
from .installed import NAME, VARIABLE, check_is_ours, delete, downloaded_meta, load, models_folder

# The scores of what a pipeline sets, by the attribute that each needs.
_METRICS = {"pos": "upos", "tag": "xpos", "morph": "features", "lemma": "lemmas"}


def install(lang: str, names: Sequence[str], non_commercial: bool) -> Path:
    """The language's older pipeline, if it has one, stays until the new one is whole."""
    code = find_language(lang)
    if code == ENGLISH:
        if names:
            raise HMMTagError("English is the bundled pipeline. For another, use `train`.")
        print("English comes with the package, so there is nothing to fetch.")
        return bundled.FOLDER
    treebanks, folder = choose(code, names, non_commercial), models_folder() / code
    try:
        with locked(folder, partial(_say, f"Waiting for another download of {code}.")):
            finish_saving(folder)
            check_is_ours(code)
            meta = _installed_meta(code, treebanks) or _make(code, treebanks, folder)
    except OSError as error:
        raise HMMTagError(
            f"Could not write to {folder.parent}: {error.strerror or error}. "
            f"Mend that, or set {VARIABLE} to another folder."
        ) from None
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"  # which may lack a name's letters
    print(_report(treebanks, meta, folder).encode(encoding, "backslashreplace").decode(encoding))
    return folder


def _source(treebank: Treebank) -> dict[str, str]:
    url = f"https://github.com/UniversalDependencies/UD_{treebank.name}/tree/{treebank.commit}"
    return {"name": treebank.name, "url": url}


def _installed_meta(code: str, treebanks: list[Treebank]) -> dict[str, Any] | None:
    """If a sound pipeline has learnt from just these. Loading it also fills the cache."""
    urls = [source.get("url") for source in (downloaded_meta(code) or {}).get("sources", ())]
    if urls != [_source(treebank)["url"] for treebank in treebanks]:
        return None
    try:
        return load(code).meta
    except HMMTagError as error:
        _say(f"The installed pipeline is replaced, as it does not load: {error}")
        return None


def _make(code: str, treebanks: list[Treebank], folder: Path) -> dict[str, Any]:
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
        with warnings.catch_warnings():  # the user can do nothing about these corpora
            warnings.simplefilter("ignore")
            nlp = train_on_treebanks(files, posts, code.partition("-")[0])  # less any script
            nlp.meta |= _meta(treebanks, credits)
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


def _meta(treebanks: list[Treebank], credits: list[str]) -> dict[str, Any]:
    return {
        "name": NAME,
        "version": f"{treebanks[0].release.removeprefix('r')}.0",
        "description": f"{treebanks[0].language}, from counts over Universal Dependencies",
        "license": " and ".join(dict.fromkeys(treebank.licence for treebank in treebanks)),
        "sources": [
            _source(treebank) | {"license": treebank.licence, "author": credit}
            for treebank, credit in zip(treebanks, credits, strict=True)
        ],
    }


def _scores(nlp: Language, files: list[Path]) -> dict[str, float]:
    """F-scores from raw text."""
    gold = list(read_corpus(files, attrs=("pos",)))
    scores = score_raw(gold, chain.from_iterable(annotate_texts(paragraphs_of(gold), nlp)))
    learnt = set(chain.from_iterable(pipe.attrs for _, pipe in nlp.pipeline))  # type: ignore[attr-defined]
    metrics = ["words", "sentences", *(_METRICS[attr] for attr in _METRICS if attr in learnt)]
    return {metric: round(scores[metric].f, 4) for metric in metrics}


def _report(treebanks: list[Treebank], meta: dict[str, Any], folder: Path) -> str:
    code, lines = treebanks[0].code, []
    for source in meta["sources"]:
        scores = meta["performance"][source["name"]]
        shown = ", ".join(f"{metric} {100 * f:.1f}" for metric, f in scores.items())
        lines += [
            f"{source['name']}, under {source['license']}",
            f"  By {source['author']}",
            f"  F-scores on its test part, from raw text: {shown}",
        ]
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
    return "\n".join([*lines, f'Use it with spacy_hmmtag.load("{code}") or --model {code}.'])


def _say(message: str) -> None:
    print(message, file=sys.stderr)
