"""Choosing our components by the names that spaCy's pipelines have for theirs."""

import warnings
from collections.abc import Iterable, Mapping
from typing import Any

Names = str | Iterable[str]

# Components that we lack, and which of spaCy's must run if one of them is enabled.
_STAND_INS = {"attribute_ruler": "tagger", "morphologizer": "tagger", "parser": "senter"}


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
