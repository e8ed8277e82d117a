"""JSON Lines: an object a sentence, with lists of words and labels, or with objects for tokens."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ...text.surface import Multiword
from ..files.decoding import compose
from ..sentence import FIELDS, Sentence
from .base import ColumnRequest, Lines, Located, labelled, share
from .names import are_universal

# The keys of each attribute's list, ours first, and then those of data set hubs.
_KEYS = {
    "tag": ("tags", "xpos", "pos_tags", "tag"),
    "pos": ("upos", "pos"),
    "morph": ("morphs", "feats", "morph"),
    "lemma": ("lemmas", "lemma"),
}
_WORD_KEYS = ("text", "orth", "form", "word")  # in a token's object
_SPANS = "spans"

_OBJECT = re.compile(r"""\s*\[?\s*\{\s*["']\w""")
_SURROGATE = re.compile("[\ud800-\udfff]")
_PYTHON_FEATURE = re.compile(r"'([^']+)': '([^']+)'")  # hubs give FEATS as a printed dict


def matches(lines: Lines) -> bool:
    is_indented_json = lines.sample[0] in ("[", "{") and '"' in "".join(lines.sample[1:3])
    return is_indented_json or share(_OBJECT.match, lines.sample) >= 0.5


def read(lines: Lines, wanted: ColumnRequest) -> Iterator[Located]:
    lines.skip_title(lambda line: line.lstrip().startswith(("{", "[")))
    used: dict[str, str] = {}
    rejected = 0
    for number, line in lines:
        try:
            record = json.loads(line)
            if isinstance(record, dict) and record.get("answer") in ("reject", "ignore"):
                rejected += 1  # by an annotator, in Prodigy
                continue
            sentence = _sentence(record, wanted, used)
        except json.JSONDecodeError as fault:
            message = f"invalid JSON at column {fault.colno}. Write one whole object on each line."
            raise lines.error(number, message) from None
        except RecursionError:
            raise lines.error(number, "the JSON nests too deeply. Use flat lists.") from None
        except ValueError as fault:
            raise lines.error(number, str(fault)) from None
        if sentence.words:
            yield [number] * len(sentence.words), sentence
    notes = [f"{attr} in {key!r}" for attr, key in used.items()]
    notes += [f"without {rejected:,} not accepted"] if rejected else []
    lines.reading.columns = ", ".join(notes)


def _sentence(record: Any, wanted: ColumnRequest, used: dict[str, str]) -> Sentence:
    """The sentence in a record. The key that each attribute came from is added to `used`.

    {"tokens": ["Hi", "!"], "xpos": ["UH", "."]} gives Sentence(["Hi", "!"], tags=["UH", "."]),
    and adds {"tag": "xpos"}.
    """
    words = record.get("words", record.get("tokens")) if isinstance(record, dict) else None
    if not isinstance(words, list):
        raise ValueError('no list of "words". Write {"words": ["Hi", "!"], "tags": ["UH", "."]}.')
    if words and all(isinstance(token, dict) for token in words):
        words, record = _from_tokens(words, record)
    elif _SPANS in record:  # spans give labels only to tokens that are objects
        record = {**record, _SPANS: None}
    if not all(isinstance(word, str) and word for word in words):
        raise ValueError('a word is empty or is not a string. Correct "words".')

    columns = _label_columns(record, len(words), wanted, used)
    spaces = _list(record, "spaces", len(words))
    sentence = labelled(list(map(_clean, words)), columns)
    if spaces is not None:
        sentence = sentence._replace(spaces=list(map(bool, spaces)))
    return sentence.laid_out(_multiwords(record.get("multiwords") or [], len(words)))


def _label_columns(
    record: dict, n_words: int, wanted: ColumnRequest, used: dict[str, str]
) -> dict[str, list[str]]:
    """Each attribute's labels in a record. The keys that they came from are added to `used`."""
    keys, numeric_keys = _label_keys(record, n_words)
    columns = {attr: [_label(attr, value) for value in record[key]] for attr, key in keys.items()}

    # One label a word fills the attribute that is wanted, as in any other such format.
    tag_attrs = [attr for attr in keys if attr != "lemma"]
    if len(tag_attrs) == 1:
        (attr,) = tag_attrs
        if _may_be_any_tags(attr, keys[attr], columns[attr], used):
            columns[wanted.attr] = columns.pop(attr)
            keys[wanted.attr] = keys.pop(attr)

    for attr, key in numeric_keys.items():
        is_required = attr in wanted.attrs and wanted.needs_all
        if is_required or (wanted.attrs and not tag_attrs):
            raise ValueError(
                f'"{key}" holds numbers or the like, and the names are needed. Write labels by '
                "name; a hub's data set has the names in its features."
            )
        used["unread numbers"] = key
    for attr, key in keys.items():
        if set(columns[attr]) - {"", "_"}:
            used[attr] = key
    return columns


def _label_keys(record: dict, n_words: int) -> tuple[dict[str, str], dict[str, str]]:
    """The key of each attribute's list: first for lists of strings, then for any other lists."""
    keys, numeric_keys = {}, {}
    for attr, names in _KEYS.items():
        candidates = (*names, _SPANS) if attr == "tag" else names
        for key in candidates:
            values = _list(record, key, n_words)
            if values is None:
                continue
            if _are_strings(values):
                keys[attr] = key
            else:
                numeric_keys[attr] = key
            break
    return keys, numeric_keys


def _may_be_any_tags(attr: str, key: str, labels: list[str], used: dict[str, str]) -> bool:
    """Whether a key leaves open what kind of tags it holds, as "tags" does and "xpos" does not."""
    if key != "pos":
        return attr == "tag" and key != "xpos"
    # Outside spaCy, "pos" is as likely to hold fine tags: the first record that has some decides.
    if used.get("pos") == "pos":
        return False
    return used.get("tag") == "pos" or not are_universal(labels)


def _multiwords(given: Any, n_words: int) -> list[Multiword]:
    """The multiword tokens that a record lists, checked against its number of words."""
    found, done = [], 0
    for each in given if isinstance(given, list) else [None]:
        match each:
            case {"start": int(start), "end": int(end), "text": str(text)} if (
                text and done <= start < end - 1 < n_words
            ):
                found.append(Multiword(start, end, _clean(text)))
                done = end
            case _:
                raise ValueError(
                    '"multiwords" must list, in order, tokens of two or more words, each as '
                    '{"start": 0, "end": 2, "text": "du"}. Correct it, or leave it out.'
                )
    return found


def _from_tokens(tokens: list[dict], record: dict) -> tuple[list[Any], dict[str, Any]]:
    """The words and the lists of a record whose tokens are objects, as Prodigy and spaCy write."""
    lists: dict[str, Any] = {
        key: [token.get(key) for token in tokens]
        for names in _KEYS.values()
        for key in names
        if any(token.get(key) for token in tokens)
    }
    if "ws" in tokens[0]:
        lists["spaces"] = [token.get("ws") for token in tokens]
    try:
        words = [
            next((token[key] for key in _WORD_KEYS if key in token), None)
            or record["text"][token["start"] : token["end"]]
            for token in tokens
        ]
        if spans := record.get(_SPANS):
            lists[_SPANS] = _span_labels(spans, tokens)
    except (LookupError, TypeError):
        raise ValueError(
            'a token has no "text", or a span does not lie on tokens. Give each span a "label", '
            '"token_start" and "token_end".'
        ) from None
    return words, lists


def _span_labels(spans: list[dict], tokens: list[dict]) -> list[Any]:
    """Each token's label, from spans that count tokens or else characters."""
    labels = dict.fromkeys(range(len(tokens)))
    token_from = {token.get("start"): i for i, token in enumerate(tokens)}
    token_to = {token.get("end"): i for i, token in enumerate(tokens)}
    for span in spans:
        first = span["token_start"] if "token_start" in span else token_from[span["start"]]
        last = span["token_end"] if "token_end" in span else token_to[span["end"]]
        for i in range(first, last + 1):
            if labels[i] is not None:
                raise ValueError("two spans cover one token. Give each token one label.")
            labels[i] = span["label"] or ""
    return list(labels.values())


def _list(record: dict, key: str, length: int) -> list[Any] | None:
    """A list with an item for each word. Only our own keys must hold nothing else."""
    values = record.get(key)
    if isinstance(values, list) and len(values) == length:
        return values
    if values is not None and (isinstance(values, list) or key in (*FIELDS.values(), "spaces")):
        raise ValueError(f'"{key}" is not a list of {length}. Give an item for each word.')
    return None


def _are_strings(values: list[Any]) -> bool:
    return all(value is None or isinstance(value, str) for value in values)


def _label(attr: str, value: str | None) -> str:
    label = _clean((value or "").strip())
    if attr == "morph" and (label == "None" or label.startswith("{")):
        return "|".join(map("=".join, _PYTHON_FEATURE.findall(label))) or "_"
    return label


def _clean(text: str) -> str:
    """A string from a record, composed (NFC) as every line is.

    Escapes such as \\u0301 hide characters from the cleaning that the line itself has had.
    """
    if not text.isascii() and _SURROGATE.search(text):
        raise ValueError("a \\u escape is half of a character. Complete or delete it.")
    return compose(text)
