"""A text as the tokens that a Doc has."""

from typing import NamedTuple

from ..surface import Multiword


class SplitText(NamedTuple):
    """A tokenizer's result: the tokens of a Doc, and which of them are multiword tokens.

    A multiword token is held in one of two ways. If its words spell it, each word is among
    `tokens`, and it is a *range*. If they do not, it stays one token, and is *fused*.
    For "don't du":

        tokens    ["do", "n't", "du"]
        spaces    [0, 1, 0]
        ranges    [Multiword(0, 2, "don't")]
        fused     {2: ["de", "le"]}
    """

    tokens: list[str]  # those of whitespace included
    spaces: bytearray  # [tokens]: 1 if a space follows, or 0
    ranges: list[Multiword]  # the multiword tokens whose words are among `tokens`
    fused: dict[int, list[str]]  # by its place in `tokens`, the words of each fused token
    norms: dict[int, str]  # by place in `tokens`, the norms that special cases give

    @classmethod
    def plain(cls, tokens: list[str], spaces: bytes | bytearray) -> "SplitText":
        """A text with no multiword tokens and no norms."""
        return cls(tokens, bytearray(spaces), [], {}, {})

    def as_words(self) -> tuple[list[str], bytearray, list[Multiword], list[int]]:
        """The text with each fused token replaced by its words.

        Returns the words, their spaces, all multiword tokens, and the place of each token's first
        word, with the number of words at the end. For the example above:

            words          ["do", "n't", "de", "le"]
            spaces         [0, 1, 1, 0]
            multiwords     [Multiword(0, 2, "don't"), Multiword(2, 4, "du")]
            first_words    [0, 1, 2, 4]
        """
        words: list[str] = []
        spaces = bytearray()
        multiwords: list[Multiword] = []
        first_words: list[int] = []
        done = 0
        for i in [*self.fused, len(self.tokens)]:
            # Copy the tokens up to this fused one, or up to the end. Each is one word.
            first_copied = len(words)
            words += self.tokens[done:i]
            spaces += self.spaces[done:i]
            start = len(words)
            first_words += range(first_copied, start + 1)
            if its_words := self.fused.get(i):
                multiwords.append(Multiword(start, start + len(its_words), self.tokens[i]))
                words += its_words
                spaces.extend([1] * (len(its_words) - 1))
                spaces.append(self.spaces[i])
            done = i + 1
        for start, end, text in self.ranges:
            multiwords.append(Multiword(first_words[start], first_words[end], text))
        return words, spaces, sorted(multiwords), first_words
