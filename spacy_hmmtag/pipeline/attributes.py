"""The lexical attributes of a spaCy language."""

import sys
from typing import Any

from spacy import about
from spacy.attrs import LIKE_EMAIL, LIKE_NUM, LIKE_URL, SHAPE
from spacy.lang.lex_attrs import LEX_ATTRS, word_shape

from ..tagger.models.spelling import LexicalAttributes


def lexical_attributes(vocab: Any) -> LexicalAttributes:
    """The functions themselves, as calling them adds nothing to the vocab."""
    getters: Any = {**LEX_ATTRS, **(getattr(vocab, "lex_attr_getters", None) or {})}
    shape, *flags = (getters[attr] for attr in (SHAPE, LIKE_NUM, LIKE_URL, LIKE_EMAIL))
    names = list(map(_name_of, (shape, *flags)))
    are_spacys = all(name.startswith("spacy.") for name in names)
    name = " ".join([about.__version__, *names]) if are_spacys else None
    return LexicalAttributes(shape, flags[0], flags[1], flags[2], shape is word_shape, name)


def _name_of(getter: Any) -> str:
    """Where a function is defined, or "". A wrapper may bear the name of what it wraps."""
    module, name = getattr(getter, "__module__", ""), getattr(getter, "__qualname__", "")
    is_defined_there = getattr(sys.modules.get(module), name, None) is getter
    return f"{module}.{name}" if is_defined_there and not hasattr(getter, "__wrapped__") else ""
