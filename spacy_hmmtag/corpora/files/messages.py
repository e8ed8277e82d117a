"""The one shape of every message about a file: where, what, and what to do."""

import warnings

from ...errors import CorpusError


class CorpusWarning(UserWarning):
    """A file was read, but on an assumption that its owner should know about."""


def error(name: str, line: int | None, message: str) -> CorpusError:
    """An error about a file, or about one of its lines, for the caller to raise."""
    return CorpusError(_locate(name, line, message))


def warn(name: str, line: int | None, message: str) -> None:
    warnings.warn(_locate(name, line, message), CorpusWarning, stacklevel=2)


def quote(text: str) -> str:
    """Show a piece of a file, short and with its control characters escaped."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def amount(number: int, noun: str) -> str:
    """Such as "1 file" or "2,000 files"."""
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def _locate(name: str, line: int | None, message: str) -> str:
    return f"{name}, line {line}: {message}" if line else f"{name}: {message}"
