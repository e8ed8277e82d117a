"""A sentence as words, and the tokens in which they are written."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol


class Multiword(NamedTuple):
    """A token that holds several words, as French "du" holds "de" and "le"."""

    start: int  # its words are `words[start:end]`
    end: int
    text: str


class Written(Protocol):
    """What counting needs of a corpus's sentence."""

    @property
    def words(self) -> list[str]: ...
    @property
    def spaces(self) -> list[bool] | None: ...
    @property
    def pos(self) -> list[str] | None: ...
    @property
    def tags(self) -> list[str] | None: ...
    @property
    def multiwords(self) -> Sequence[Multiword]: ...


def surface_tokens(
    words: Sequence[str], multiwords: Sequence[Multiword]
) -> Iterator[tuple[int, int, str]]:
    """Each token as it is written: its first word, the word after its last, and its text."""
    done = 0
    for multiword in (*multiwords, None):
        stop = multiword.start if multiword else len(words)
        yield from zip(range(done, stop), range(done + 1, stop + 1), words[done:stop], strict=True)
        if multiword:
            yield multiword
            done = multiword.end


def fused(words: Sequence[str], multiwords: Sequence[Multiword]) -> list[Multiword]:
    """The multiword tokens that their words do not spell. Each is one token of a Doc."""
    return [each for each in multiwords if "".join(words[each.start : each.end]) != each.text]
