"""The pipelines that are on this machine, by their languages. Nothing here goes online."""

import json
import os
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any

import spacy
from spacy.language import Language
from spacy.vocab import Vocab

from ..errors import HMMTagError, blaming
from ..pipeline import bundled
from ..pipeline.spacy_names import Names, chosen_components
from ..store.folder_lock import locked
from ..store.saving import CONFIG, finish_saving
from ..store.user_folders import user_folder
from .catalogue import ENGLISH, find_language, with_role

VARIABLE = "HMMTAG_MODELS"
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


def sources_of(code: str) -> list[dict[str, str]]:
    """The treebanks that a language's pipeline has learnt from. None if it is not installed."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        if (models_folder() / code / CONFIG).is_file():
            sources = json.loads((models_folder() / code / "meta.json").read_bytes())["sources"]
            return [{key: source[key] for key in ("name", "url")} for source in sources]
    return []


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
    with blaming(folder, remedy):
        finish_saving(folder)
        if not (folder / CONFIG).is_file():
            name = with_role(code, "default")[0].language
            raise HMMTagError(f"{name} is not installed in {folder.parent}. {remedy}")
        chosen = chosen_components(_SPACY_NAMES, enable, disable, exclude)
        return spacy.load(folder, vocab=vocab, config=config or {}, **chosen)


def download_command(code: str) -> str:
    needs_flag = any(treebank.is_non_commercial for treebank in with_role(code, "default"))
    return f"spacy-hmmtag download {code}" + " --non-commercial" * needs_flag


def remove(lang: str) -> Path:
    """Delete a downloaded pipeline, and return where it was."""
    code = find_language(lang)
    if code == ENGLISH:
        raise HMMTagError("English comes with the package. Uninstall that to remove it.")
    folder = models_folder() / code
    if not (folder / "vocab").is_dir():
        raise HMMTagError(f"{folder} has no pipeline. `spacy-hmmtag languages` lists those there.")
    with locked(folder):
        (folder / CONFIG).unlink(missing_ok=True)  # first, so that no part of it can be loaded
        folder.unlink() if folder.is_symlink() else shutil.rmtree(folder)
    return folder
