"""The English pipeline that comes with the package."""

from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.util import dict_to_dot, get_model_meta, load_config, load_model_from_config
from spacy.vocab import Vocab
from thinc.api import Config

from .spacy_names import Names, chosen_components
from .spacy_style import add_norms, checked_style

PACKAGE_FOLDER = Path(__file__).parent.parent  # where `spacy info` looks for meta.json
FOLDER = PACKAGE_FOLDER / "data" / "en"

# The bundled components by their own names, and by the names that spaCy's pipelines have for them.
SPACY_NAMES = {"sentencizer": "senter", "hmm_tagger": "tagger", "hmm_lemmatizer": "lemmatizer"}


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
