"""The errors that a user can cause. Each message names the cause and the remedy."""


class HMMTagError(ValueError):
    """Bad input or settings. The command line prints it without a traceback."""


class CorpusError(HMMTagError):
    """A corpus or text file is unreadable, ambiguous or over a limit."""


class ModelFileError(HMMTagError):
    """A saved model is truncated, damaged, or from a newer release."""


class CountingWarning(UserWarning):
    """The counts may not be exactly one pass over well-formed sentences."""
