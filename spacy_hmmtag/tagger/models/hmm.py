"""A model: transitions plus emissions."""

from dataclasses import dataclass

from ...errors import HMMTagError
from .emissions import Emissions
from .settings import Settings
from .transitions.base import Transitions

# Whatever the model, count this many earlier labels, so that the papers' models can be
# swapped in without the corpus.
MIN_HISTORY = 3


@dataclass(frozen=True)
class HMM(Settings):
    """A tagger's architecture: the settings from which its tables are estimated."""

    transitions: Transitions
    emissions: Emissions

    def __post_init__(self) -> None:
        for block, kind in (("transitions", Transitions), ("emissions", Emissions)):
            given = getattr(self, block)
            if not isinstance(given, kind):
                raise HMMTagError(
                    f"The model's {block} block holds {type(given).__name__}, which is not a kind "
                    f"of {block}. Give it one of the architectures for {block}."
                )

    @property
    def counted_history(self) -> int:
        return max(self.transitions.history, MIN_HISTORY)
