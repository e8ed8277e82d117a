"""The pipelines that are on this machine, by their languages. Nothing here goes online."""

import json
import os
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import Any

import spacy
from spacy.language import Language
from spacy.vocab import Vocab

from ..errors import HMMTagError, ModelFileError, blaming
from ..pipeline import bundled
from ..pipeline.bundled import Names, chosen_components
from ..store.saving import CONFIG, read_whole
from ..store.user_folders import user_folder
from .catalogue import ENGLISH, REPOSITORIES, by_language, find_language, with_role

VARIABLE = "HMMTAG_MODELS"
META = "meta.json"
NAME = "hmmtag_ud"  # in the meta of a downloaded pipeline
RECIPE = "hmmtag_recipe"  # there too: see `Recipe.summary`
EDITION = 2  # it rises with each release whose `download` makes better pipelines
# A downloaded pipeline's components, by the names that spaCy's pipelines have for them.
_SPACY_NAMES = dict.fromkeys(["senter", "sentencizer"], "hmm_sentencizer")
_SPACY_NAMES |= dict.fromkeys(["tagger", "morphologizer"], "hmm_tagger")
_SPACY_NAMES |= dict.fromkeys(["lemmatizer", "trainable_lemmatizer"], "hmm_lemmatizer")


def models_folder() -> Path:
    given = os.environ.get(VARIABLE)
    folder = Path(os.path.expanduser(given)).absolute() if given else user_folder("data")
    if folder is None:
        raise HMMTagError(f"This user has no home folder. Set {VARIABLE} to a folder for models.")
    return folder


def read_meta(folder: Path) -> dict[str, Any]:
    """A pipeline's meta, which is empty if it is missing or unreadable."""
    with suppress(OSError, ValueError):
        if isinstance(meta := json.loads((folder / META).read_bytes()), dict):
            return meta
    return {}


def downloaded_meta(code: str) -> dict[str, Any] | None:
    """The meta of a language's pipeline, if that is as `download` made it."""
    with suppress(ValueError, LookupError, TypeError, AttributeError):
        meta = read_meta(models_folder() / code)
        scores = [meta["performance"][source["name"]] for source in treebank_sources(meta)]
        has_scores = scores and all(min(each.values()) >= 0 for each in scores)
        has_credits = all({"name", "license", "author"} <= s.keys() for s in meta["sources"])
        has_edition = RECIPE not in meta or meta[RECIPE]["edition"] > 0
        if meta["name"] == NAME and has_scores and has_credits and has_edition:
            return meta
    return None


def treebank_sources(meta: dict[str, Any]) -> list[dict[str, str]]:
    return [source for source in meta["sources"] if source.get("url", "").startswith(REPOSITORIES)]


def is_outdated(meta: dict[str, Any]) -> bool:
    """Whether an earlier release downloaded it, and this one would do better."""
    return meta.get(RECIPE, {}).get("edition", 1) < EDITION


def load(
    lang: str = ENGLISH,
    *,
    style: str = "ud",
    enable: Names = (),
    disable: Names = (),
    exclude: Names = (),
    vocab: Vocab | bool = True,
    config: dict[str, Any] | None = None,
) -> Language:
    """A language's pipeline: the bundled English one, or one that `download` has made.

    With `style="spacy"`, English has the names and the conventions of `en_core_web_sm`. In any
    case, `enable`, `disable` and `exclude` also take the names of spaCy's own components.
    `spacy.load("spacy_hmmtag")` calls this.
    """
    code = ENGLISH if lang == ENGLISH else find_language(lang)
    if code == ENGLISH:
        return bundled.load(style, (enable, disable, exclude), vocab, config)
    if style != "ud":
        raise HMMTagError(f"style={style!r} is only for English. Leave it out.")
    folder = models_folder() / code
    remedy = f"Run `{download_command(code)}`."
    chosen = chosen_components(_SPACY_NAMES, enable, disable, exclude)
    may_be_callers = config or any(chosen.values())  # whose mistakes spaCy explains best

    def read() -> Language:
        if not (folder / CONFIG).is_file():
            raise HMMTagError(f"{not_installed(code)} {remedy}")
        with nullcontext() if may_be_callers else blaming(folder, remedy):
            return spacy.load(folder, vocab=vocab, config=config or {}, **chosen)

    try:
        return read_whole(folder, read)
    except ModelFileError as error:
        raise ModelFileError(f"{error} To make it anew: `{download_command(code)}`.") from None


def not_installed(code: str) -> str:
    return f"{by_language()[code][0].language} is not installed in {models_folder()}."


def download_command(code: str) -> str:
    command, treebanks = f"spacy-hmmtag download {code}", with_role(code, "default")
    if not treebanks:
        treebanks = [max(by_language()[code], key=lambda treebank: int(treebank.words))]
        command += f" --treebank {treebanks[0].name}"
    return command + " --non-commercial" * any(each.is_non_commercial for each in treebanks)
