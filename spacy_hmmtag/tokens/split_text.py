"""A text as the tokens that a Doc has."""

from typing import NamedTuple

from .surface import Multiword


class SplitText(NamedTuple):
    tokens: list[str]  # those of whitespace included
    spaces: bytearray  # [tokens]: 1 if a space follows, or 0
    ranges: list[Multiword]  # the multiword tokens whose words are among `tokens`
    fused: dict[int, list[str]]  # the words of the other multiword tokens
    norms: dict[int, str]  # those that special cases give

    @classmethod
    def plain(cls, tokens: list[str], spaces: bytes) -> "SplitText":
        return cls(tokens, bytearray(spaces), [], {}, {})

    def as_words(self) -> tuple[list[str], bytearray, list[Multiword], list[int]]:
        """The words, their spaces, all multiword tokens, and each token's first word."""
        words: list[str] = []
        spaces = bytearray()
        first_words: list[int] = []
        multiwords, done = [], 0
        for i in [*self.fused, len(self.tokens)]:
            first_words += range(len(words), len(words) + i - done + 1)
            words += self.tokens[done:i]
            spaces += self.spaces[done:i]
            if own := self.fused.get(i):
                multiwords.append(Multiword(len(words), len(words) + len(own), self.tokens[i]))
                words += own
                spaces.extend([*[1] * (len(own) - 1), self.spaces[i]])
            done = i + 1
        multiwords += [
            Multiword(first_words[a], first_words[b], text) for a, b, text in self.ranges
        ]
        return words, spaces, sorted(multiwords), first_words
