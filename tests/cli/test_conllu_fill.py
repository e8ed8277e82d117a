import pytest

from spacy_hmmtag.cli.file_tagging.conllu_fill import Passages, fill, is_conllu
from spacy_hmmtag.corpora import read_corpus
from spacy_hmmtag.corpora.files.sources import Source, open_sources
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


def passages(data, live=False):
    chunks = (data[i : i + 7] for i in range(0, len(data), 7))
    return Passages(Source("in", chunks, live=live))


def by_length(batch):
    return fill(batch, {"tag": [f"L{len(word)}" for each in batch for word in each.words]}, ["tag"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
@pytest.mark.parametrize("live", [False, True])
@pytest.mark.filterwarnings("ignore:.*read as cp1252")
def test_only_the_predicted_column_changes(encoding, live):
    batch = list(passages(BLANK.encode(encoding), live))
    assert by_length(batch) == FILLED.encode(encoding)
    assert b"".join(by_length([each]) for each in batch) == FILLED.encode(encoding)


def test_the_tagger_sees_composed_words_and_the_file_keeps_its_own():
    blank, filled = (text.replace("é", "e\u0301").encode() for text in (BLANK, FILLED))
    assert by_length(list(passages(blank))) == filled


def test_a_column_is_filled_only_where_a_sentence_has_none_of_it_unless_it_is_overwritten():
    rows = "1\tWe\t{}\t_\t_\t_\t_\t_\t_\t_\n2\tgo\t{}\t_\t_\t_\t_\t_\t_\t_\n\n"
    batch = list(passages((rows.format("_", "gold") + rows.format("_", "_")).encode()))
    labels = {"lemma": ["a", "b", "c", "d"]}
    assert fill(batch, labels, ()).decode() == rows.format("_", "gold") + rows.format("c", "d")
    assert fill(batch, labels, ["lemma"]).decode() == rows.format("a", "b") + rows.format("c", "d")


def test_a_row_without_tabs_is_refused():
    with pytest.raises(CorpusError, match=r"line 3: .*not separated by tabs"):
        by_length(list(passages(b"1\tHi" + b"\t_" * 8 + b"\n\n1 Hi _ _ _ _ _ _ _ _\n")))


@pytest.mark.parametrize(
    ("end", "missing"),
    [(b"", b"\n\n"), (b"\n", b"\n"), (b"\r\n", b"\r\n"), (b"\n\n", b""), (b"\n\n# end", b"\n\n")],
)
def test_it_knows_what_a_file_lacks_of_its_last_blank_line(end, missing):
    read = passages(b"1\tHi" + b"\t_" * 8 + end)
    assert [word for each in read for word in each.words] == ["Hi"]
    assert read.missing_end == missing


def test_a_treebank_filled_with_its_own_labels_is_unchanged(corpus_file):
    path = corpus_file("tr_imst-ud-dev.conllu")
    gold = list(read_corpus(path))
    labels = {a: [x or "_" for s in gold for x in s.column(a)] for a in ("tag", "pos", "morph")}
    batch = [each for source in open_sources(path) for each in Passages(source)]
    assert fill(batch, labels, labels) == path.read_bytes()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (BLANK, True),
        ("# global.columns = ID FORM\n1\tHi\n", True),
        ("ID form, please\n", False),
        ("# A heading\n\n1\tFirst, some text.\n", False),
        ("Hi\n", False),
        ("", False),
    ],
)
def test_conllu_is_told_from_text_whole_or_line_by_line(text, expected):
    assert is_conllu("in", [text]) is is_conllu("in", text.splitlines(keepends=True)) is expected
