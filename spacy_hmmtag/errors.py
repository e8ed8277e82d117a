"""The errors that a user can cause. Each message names the cause and the remedy."""

from collections.abc import Iterator
from contextlib import contextmanager


class HMMTagError(ValueError):
    """Bad input or settings. The command line prints it without a traceback."""


class CorpusError(HMMTagError):
    """A corpus or text file is unreadable, ambiguous or over a limit."""


class ModelFileError(HMMTagError):
    """A saved model is truncated, damaged, or from a newer release."""


class CountingWarning(UserWarning):
    """The counts may not be exactly one pass over well-formed sentences."""


@contextmanager
def blaming(subject: object, remedy: str) -> Iterator[None]:
    """Report in one line whatever spaCy raises on reading a user's config or pipeline."""
    try:
        yield
    except HMMTagError:
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:300].rstrip(".") or type(error).__name__
        raise HMMTagError(f"{subject}: {cause}. {remedy}") from None
