"""One file as it is read, and what it was taken for, in a form that can be shown."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..errors import CorpusError
from .files import limits, messages

_LISTED_FILES = 5  # of those read alike; any more share one line


@dataclass
class Reading:
    """How one file was read. Its reader fills this in, and it is true of the whole file."""

    name: str
    format: str = ""
    encoding: str = ""
    columns: str = ""  # where the words and each kind of label were found
    ends: str = "at line ends"  # where sentences ended
    sentences: int = 0
    words: int = 0

    def __str__(self) -> str:
        return _line([self])


class Reader:
    """One file as it is read: what it is being taken for, and the messages about it."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.reading = Reading(name)

    def warn(self, number: int | None, message: str) -> None:
        messages.warn(self.name, number, message)

    def error(self, number: int | None, message: str) -> CorpusError:
        return messages.error(self.name, number, message)

    def check_length(self, numbers: Sequence[int]) -> None:
        """Refuse a sentence, given by the line of each word, that has grown past the limit."""
        if len(numbers) > limits.SENTENCE_WORDS:
            cause = f"the sentence is over the limit of {limits.SENTENCE_WORDS:,} words."
            raise self.error(numbers[0], f"{cause} Mark where sentences end.")


def summarise(readings: Iterable[Reading]) -> list[str]:
    """A line for each file, or one line for many files that were read alike."""
    alike: dict[str, list[Reading]] = {}
    for reading in readings:
        alike.setdefault(_guess(reading), []).append(reading)
    lines: list[str] = []
    for group in alike.values():
        lines += map(str, group) if len(group) <= _LISTED_FILES else [_line(group)]
    return lines


def _guess(reading: Reading) -> str:
    kind = ", ".join(filter(None, [reading.format, reading.encoding]))
    ends = f"sentences end {reading.ends}" if reading.ends else "no sentence ends inside it"
    return "; ".join(filter(None, [kind, reading.columns, ends]))


def _line(group: list[Reading]) -> str:
    others = f" and {len(group) - 1:,} more files" if len(group) > 1 else ""
    words, sentences = sum(r.words for r in group), sum(r.sentences for r in group)
    return (
        f"Read {group[0].name}{others} as {_guess(group[0])}: "
        f"{messages.amount(words, 'word')} in {messages.amount(sentences, 'sentence')}."
    )
