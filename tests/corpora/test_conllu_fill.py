import io

import pytest

from spacy_hmmtag.corpora import Sentence, read_corpus
from spacy_hmmtag.corpora.conllu_fill import fill_conllu, is_conllu
from spacy_hmmtag.corpora.sources import Source
from spacy_hmmtag.corpora.text import read_lines
from spacy_hmmtag.errors import CorpusError

TEMPLATE = (
    "# text = Don’t café \r\n"
    "1-2\tDon’t\t_\t_\t_\t_\t_\t_\t_\t_\r\n"
    "1\tDo\tdo\tAUX\t{}\tMood=Imp\t0\troot\t_\t_  \r\n"
    "2\tn’t\t_\t_\t{}\t_\t1\tadvmod\t_\t_\n"
    "2.1\tgo\t_\t_\t_\t_\t_\t_\t_\t_\r"
    "\r\n \n"
    "1\tcafé\t_\t_\t{}\t_\t_\t_\t_\t_\r\n"
    "1\t#\t_\t_\t{}\t_\t_\t_\t_\t_\n"
    "\n# the end"
)
BLANK = TEMPLATE.format("_", "OLD", "_", "OLD")
FILLED = TEMPLATE.format("L2", "L3", "L4", "L1")


def by_length(sentences):
    for words in sentences:
        yield Sentence(words, [f"L{len(word)}" for word in words])


def fill(data, annotate=by_length):
    out = io.BytesIO()
    chunks = (data[i : i + 7] for i in range(0, len(data), 7))
    fill_conllu(Source("in", chunks), out, annotate)
    return out.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
@pytest.mark.parametrize("annotate", [by_length, lambda words: by_length(list(words))])
@pytest.mark.filterwarnings("ignore:.*read as cp1252")
def test_only_the_predicted_column_changes(encoding, annotate):
    assert fill(BLANK.encode(encoding), annotate) == FILLED.encode(encoding)


def test_the_tagger_sees_composed_words_and_the_file_keeps_its_own():
    blank, filled = (text.replace("é", "e\u0301").encode() for text in (BLANK, FILLED))
    assert fill(blank) == filled


def test_all_three_columns_are_filled_and_no_label_is_an_underscore():
    def annotate(sentences):
        return (Sentence(words, [""], ["INTJ"], ["A=B"]) for words in sentences)

    filled = fill(b"1\tHi\t_\t_\tUH\t_\t_\t_\t_\t_\n", annotate)
    assert filled == b"1\tHi\t_\tINTJ\t_\tA=B\t_\t_\t_\t_\n"


def test_a_row_without_tabs_is_refused():
    with pytest.raises(CorpusError, match=r"line 1: .*not separated by tabs"):
        fill(b"1 Hi _ _ _ _ _ _ _ _\n")


def test_a_treebank_filled_with_its_own_labels_is_unchanged(corpus_file):
    path, out = corpus_file("tr_imst-ud-dev.conllu"), io.BytesIO()
    gold = read_corpus(path)
    fill_conllu(path, out, lambda sentences: (next(gold) for _ in sentences))
    assert out.getvalue() == path.read_bytes()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (BLANK, True),
        ("ID form, please\n", False),
        ("# A heading\n\n1\tFirst, some text.\n", False),
        ("Hi\n", False),
        ("", False),
    ],
)
def test_telling_conllu_from_text_uses_none_of_it_up(text, expected):
    source = Source("in", iter([line.encode() for line in text.splitlines(keepends=True)]))
    assert is_conllu(source) is expected
    assert " ".join(read_lines(source)).split() == text.split()
