"""On a pipe, a sentence comes as soon as it is complete."""

import pytest

from spacy_hmmtag.corpora import CorpusWarning, read_corpus
from spacy_hmmtag.corpora.files.sources import Source

ONE, TWO = (f"{i}\t{word}\t_\t_\tX\t_\t_\t_\t_\t_\n" for i, word in [(1, "Dogs"), (2, "bark")])


@pytest.mark.parametrize(
    ("format", "sentence"),
    [
        ("tokens", "Dogs bark\n"),
        ("conllu", ONE + TWO + "\n"),
        ("conllu", f"# newdoc\n\n# text = Dogs bark\n{ONE}{TWO}\n".replace("\n", "\r\n")),
        ("jsonl", '{"words": ["Dogs", "bark"]}\n'),
    ],
)
def test_no_line_after_a_sentence_is_waited_for(format, sentence):
    lines = sentence.encode().splitlines(keepends=True)
    unsent = lines * 3
    pipe = Source("in", iter(lambda: unsent.pop(0), None))
    sentences = read_corpus(pipe, attrs=(), format=format)
    for left in 2, 1, 0:
        assert (next(sentences).words, unsent) == (["Dogs", "bark"], lines * left)


def test_a_stray_blank_line_splits_a_conllu_sentence_only_on_a_pipe(write):
    text = f"{ONE}\n{TWO}"

    def words(path, **options):
        return [sentence.words for sentence in read_corpus(path, **options)]

    assert words(write(text), format="conllu") == [["Dogs", "bark"]]
    assert words(Source("in", iter([text.encode()]))) == [["Dogs", "bark"]]
    with pytest.warns(CorpusWarning, match="a blank line inside a sentence"):
        assert words(Source("in", iter([text.encode()])), format="conllu") == [["Dogs"], ["bark"]]
