"""The English pipeline that comes with the package, and spaCy's names and conventions."""

import warnings
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.util import dict_to_dot, get_model_meta, load_config, load_model_from_config
from spacy.vocab import Vocab
from thinc.api import Config

from ..errors import HMMTagError
from ..tagger.conventions import Conventions

PACKAGE_FOLDER = Path(__file__).parent.parent  # where `spacy info` looks for meta.json
FOLDER = PACKAGE_FOLDER / "data" / "en"

# The bundled components by their own names, and by the names that spaCy's pipelines have for them.
SPACY_NAMES = {"sentencizer": "senter", "hmm_tagger": "tagger", "hmm_lemmatizer": "lemmatizer"}
# Components that we lack, and which of spaCy's must run if one of them is enabled.
_STAND_INS = {"attribute_ruler": "tagger", "morphologizer": "tagger", "parser": "senter"}

Names = str | Iterable[str]
STYLES = "ud", "spacy"
TABLE_FILE = FOLDER / "spacy_style.json"


def load(
    style: str = "ud",
    choices: tuple[Names, Names, Names] = ((), (), ()),
    vocab: Vocab | bool = True,
    config: dict[str, Any] | None = None,
) -> Language:
    """`choices` are the components to enable, to disable and to exclude."""
    own_names = {name: name for name in SPACY_NAMES}
    names = SPACY_NAMES if checked_style(style) == "spacy" else own_names
    meant = names | {SPACY_NAMES[own]: name for own, name in names.items()}
    overrides = dict_to_dot(config or {}, for_overrides=True)
    nlp = load_model_from_config(
        Config().from_str(_config_text(names), overrides=overrides, interpolate=False),
        meta=get_model_meta(PACKAGE_FOLDER),
        vocab=vocab,
        **chosen_components(meant, *choices),
    )
    if style == "spacy":
        add_norms(nlp.vocab)
    # The vocab and the tokenizer are made from the installed spaCy's rules, and have no files.
    for own, name in names.items():
        if name in nlp.component_names:
            nlp.get_pipe(name).from_disk(FOLDER / own)  # type: ignore[attr-defined]
    nlp._path = FOLDER  # type: ignore[assignment]
    return nlp


def _config_text(names: dict[str, str]) -> str:
    config = load_config(FOLDER / "config.cfg")
    if names == SPACY_NAMES:
        blocks = config["components"]
        blocks["hmm_tagger"]["style"] = "spacy"
        blocks["hmm_lemmatizer"] |= {"style": "spacy", "attrs": ["lemma"]}
        config["components"] = {name: blocks[own] for own, name in names.items()}
        config["nlp"]["pipeline"] = list(names.values())
    return config.to_str(interpolate=False)


def chosen_components(
    meant: Mapping[str, str], enable: Names, disable: Names, exclude: Names
) -> dict[str, Any]:
    """The arguments of those names for spaCy. `meant` has our component for each other name."""
    enabled, disabled, excluded = (
        [meant.get(name, name) for name in ([given] if isinstance(given, str) else given)]
        for given in (enable, disable, exclude)
    )
    _warn_of_missing(enabled)
    stand_ins = {meant[_STAND_INS[name]] for name in enabled if name in _STAND_INS}
    enabled += stand_ins.difference(disabled)
    return {"enable": enabled, "disable": disabled, "exclude": excluded}


def _warn_of_missing(enabled: list[str]) -> None:
    for name in sorted({"parser", "ner"}.intersection(enabled)):
        lines = [
            f"spacy_hmmtag has no {name}. To add spaCy's:",
            'sm = spacy.load("en_core_web_sm")',
            "nlp.vocab.vectors = sm.vocab.vectors",
        ]
        if name == "parser":
            lines.append('sm.replace_listeners("tok2vec", "parser", ["model.tok2vec"])')
        lines.append(f'nlp.add_pipe("{name}", source=sm, first=True)')
        warnings.warn("\n".join(lines), stacklevel=2)


def checked_style(style: str) -> str:
    if style not in STYLES:
        raise HMMTagError(f'style is {style!r}. Make it "ud" or "spacy".')
    return style


@cache
def conventions() -> Conventions:
    return Conventions.read(TABLE_FILE)


def add_norms(vocab: Vocab) -> None:
    """So that "colour" has the norm "color"."""
    lookups = vocab.lookups
    if not lookups.has_table("lexeme_norm"):
        lookups.add_table("lexeme_norm", conventions().norms)
        vocab.lookups = lookups  # which makes the vocab use it
