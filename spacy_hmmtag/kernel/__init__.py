"""What has to be C: the loops over labels, for which numpy is too slow on one word or sentence.

- `viterbi.pxi` finds the best path through a lattice.
- `scorer.pxi` scores the candidates of a new word, and `guesser.pxi` guesses them for a rare one.
- `gaps.pxi` scores the gaps for the tokenizer and the sentencizer that count.

Each names its twin in numpy, which is the reference, and takes its constants from there. The tests
hold the two equal. Only `compiled.py` loads the kernel.
"""
