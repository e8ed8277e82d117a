"""JSON Lines: an object a sentence, with a list of words and a list for each kind of label."""

import json
import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from ..sentence import FIELDS, Sentence, clean_lemmas
from .base import Lines, Located, Wanted, share

_OBJECT = re.compile(r"""\s*\[?\s*\{\s*["']\w""")
_SURROGATE = re.compile("[\ud800-\udfff]")


def matches(lines: Lines) -> bool:
    is_indented_json = lines.sample[0] in ("[", "{") and '"' in "".join(lines.sample[1:3])
    return is_indented_json or share(_OBJECT.match, lines.sample) >= 0.5


def read(lines: Lines, wanted: Wanted) -> Iterator[Located]:
    lines.skip_title(lambda line: line.lstrip().startswith(("{", "[")))
    for number, line in lines:
        try:
            sentence = _sentence(json.loads(line), wanted)
        except json.JSONDecodeError as fault:
            message = f"invalid JSON at column {fault.colno}. Write one whole object on each line."
            raise lines.error(number, message) from None
        except RecursionError:
            raise lines.error(number, "the JSON nests too deeply. Use flat lists.") from None
        except ValueError as fault:
            raise lines.error(number, str(fault)) from None
        if sentence.words:
            yield [number] * len(sentence.words), sentence


def _sentence(record: Any, wanted: Wanted) -> Sentence:
    words = record.get("words", record.get("tokens")) if isinstance(record, dict) else None
    if not isinstance(words, list):
        raise ValueError('no list of "words". Write {"words": ["Hi", "!"], "tags": ["UH", "."]}.')
    if not all(isinstance(word, str) and word for word in words):
        raise ValueError('a word is empty or is not a string. Correct "words".')
    for key in (*FIELDS.values(), "spaces"):
        values = record.get(key)
        if values is not None and (not isinstance(values, list) or len(values) != len(words)):
            raise ValueError(f'"{key}" is not a list of {len(words)}. Give an item for each word.')

    tags, pos, morphs, lemmas = (_labels(key, record.get(key)) for key in FIELDS.values())
    spaces = record.get("spaces") and [bool(space) for space in record["spaces"]]
    words = list(map(_clean, words))
    lemmas = lemmas and clean_lemmas(words, lemmas)
    if tags and not pos and not morphs:  # one label a word, as in any other such format
        return wanted.sentence(words, tags)._replace(spaces=spaces, lemmas=lemmas)
    return Sentence(words, tags, pos, morphs, spaces, lemmas)


def _labels(key: str, values: list[Any] | None) -> list[str] | None:
    if values is None:
        return None
    if not all(value is None or isinstance(value, str) for value in values):
        raise ValueError(f'"{key}" holds something other than strings. Write labels by name.')
    missing = (None,) if key in ("morphs", "lemmas") else (None, "_")
    return ["" if value in missing else _clean(value.strip()) for value in values]


def _clean(text: str) -> str:
    """Escapes such as \\u0301 hide characters from the cleaning that every line has had."""
    if text.isascii():
        return text
    if _SURROGATE.search(text):
        raise ValueError("a \\u escape is half of a character. Complete or delete it.")
    return unicodedata.normalize("NFC", text)
