"""Checking the settings of an architecture."""

from collections.abc import Callable, Iterator

from ...errors import HMMTagError


class Settings:
    """A block of a config, which may be an argument of another."""

    @classmethod
    def __get_validators__(cls) -> Iterator[Callable[[object], object]]:
        """Up to spaCy 3.8.11, pydantic would rebuild the argument as its declared base class."""
        yield lambda given: given


def require(settings: object, names: str, low: float, high: float = float("inf")) -> None:
    """Each of the space-separated settings must be null or lie between `low` and `high`."""
    for name in names.split():
        value = getattr(settings, name)
        if value is not None and not low <= value <= high:
            allowed = f"at least {low}" if high == float("inf") else f"from {low} to {high}"
            raise HMMTagError(f"{type(settings).__name__}: {name} is {value}. Make it {allowed}.")
