"""What is particular to each format, and the message for each fault."""

import pytest

from spacy_hmmtag.corpora import CorpusWarning, Sentence, read_corpus
from spacy_hmmtag.corpora.files import limits
from spacy_hmmtag.errors import CorpusError, CountingWarning

DOGS = [("Dogs", "NNS"), ("bark", "VBP"), (".", ".")]
CATS = [("Cats", "NNS"), ("purr", "VBP"), ("!", ".")]


def row(word_id, word, upos="X", xpos="FW", feats="_", misc="_"):
    return f"{word_id}\t{word}\t_\t{upos}\t{xpos}\t{feats}\t_\t_\t_\t{misc}\n"


def conllu(pairs):
    return "".join(row(i, word, xpos=tag) for i, (word, tag) in enumerate(pairs, 1))


def test_conllu_gives_words_and_not_ranges_or_empty_nodes(write):
    text = (
        row("1-2", "Don't", "_", "_")
        + row(1, "Do", "AUX", "VB", "Mood=Imp")
        + row(2, "n't", "PART", "RB")
        + row("2.1", "go")
        + row("3-4", "del", "_", "_", misc="SpaceAfter=No")
        + row(3, "de", "ADP", "_")
        + row(4, "el", "_", "_")
        + row(5, "10 000", "NUM", "CD")
    )
    assert list(read_corpus(write(text))) == [
        Sentence(
            words=["Do", "n't", "de", "el", "10 000"],
            tags=["VB", "RB", "", "", "CD"],
            pos=["AUX", "PART", "ADP", "", "NUM"],
            morphs=["Mood=Imp", "_", "_", "", "_"],
            spaces=[False, True, True, False, True],
        )
    ]


@pytest.mark.parametrize(
    "text",
    [
        conllu(DOGS) + conllu(CATS),
        (conllu(DOGS) + conllu(CATS)).replace("\n", "\n\n"),
        (conllu(DOGS) + conllu(CATS)).replace("\t", "    "),
        (conllu(DOGS) + conllu(CATS)).replace("\t", ","),
        "ID\tFORM\tLEMMA\tUPOS\tXPOS\tFEATS\tHEAD\tDEPREL\tDEPS\tMISC\n"
        + (conllu(DOGS) + conllu(CATS)),
        '"# text = Dogs, bark"\t\t\n' + conllu(DOGS) + "\t" * 9 + "\n" + conllu(CATS),
        "word\ttag\nDogs\tNNS\nbark\tVBP\n.\t.\n\nword\ttag\nCats\tNNS\npurr\tVBP\n!\t.\n",
        "POS,Token\nNNS,Dogs\nVBP,bark\n.,.\n,\nNNS,Cats\nVBP,purr\n.,!\n",
        "Sentence #,Word,POS,Tag\nS1,Dogs,NNS,O\n,bark,VBP,O\n,.,.,O\n"
        "S2,Cats,NNS,O\n,purr,VBP,O\n,!,.,O\n",
        "1\tDogs\tNNS\n2\tbark\tVBP\n3\t.\t.\n1\tCats\tNNS\n2\tpurr\tVBP\n3\t!\t.\n",
        "-DOCSTART- -X- O\n\n# Source: me\nDogs NNS O\nbark VBP O\n. . O\n\n"
        "# id =\nCats NNS O\npurr VBP O\n! . O\n",
        "<s>\nDogs\tNNS\nbark\t\tVBP\n.\t.\n</s>\n<s>\nCats\tNNS\npurr\tVBP\n!\t.\n</s>\n",
        "(S (NNS Dogs) (VBP\nbark) (. .)) (S (NNS Cats) (VBP purr) (. !))",
        "*x*  Copyright (C) someone  *x*\n\n( (S (NNS Dogs) (VBP bark) (. .)) )\n"
        "( (S (NNS Cats) (VBP|NN purr) (. !)) )",
        "[ Dogs/NNS ]\n\nbark/VBP|NN ./.\n[ Cats/NNS ]\npurr/VBP !/.\n",
    ],
)
@pytest.mark.filterwarnings("error")
def test_layouts(read, text):
    assert read(text) == [DOGS, CATS]


def test_columns_without_any_blank_line_are_split_at_full_stops(read):
    with pytest.warns(CorpusWarning, match="line 4: no blank lines"):
        assert read("".join(f"{word}\t{tag}\n" for word, tag in DOGS + CATS)) == [DOGS, CATS]


def test_a_blank_line_after_every_row_warns(read):
    with pytest.warns(CountingWarning, match="every word is its own sentence"):
        read("dog\tNN\n\n" * 20)


def test_the_tag_column_can_be_chosen(read):
    assert read("Dogs\tdog\tNNS\nbark\tbark\tVBP\n.\t.\t.\n", column=3) == [DOGS]
    assert read(row(1, "Hi", "INTJ", "UH"), column=4) == [[("Hi", "INTJ")]]


def test_a_header_names_several_columns(write):
    (sentence,) = read_corpus(write("form\tupos\txpos\tfeats\nHi\tINTJ\tUH\t_\n"))
    assert sentence == Sentence(["Hi"], ["UH"], ["INTJ"], ["_"])


def test_brown_tags_are_upper_cased_and_other_lower_case_tags_are_not(read):
    assert read("\tThe/at 1-1/2/cd mile/nn-tl\n") == [
        [("The", "AT"), ("1-1/2", "CD"), ("mile", "NN-TL")]
    ]
    assert read("El/da perro/nc\n") == [[("El", "da"), ("perro", "nc")]]


def test_both_penn_forms_give_the_same_brackets(read):
    expected = [[("{", "-LRB-"), ("1/2", "CD"), (")", "-RRB-")]]
    assert read("( (X (-LRB- -LCB-) (CD 1\\/2) (-RRB- -RRB-)) )") == expected
    assert read("{/( \n[ 1\\/2/CD ]\n)/)\n") == expected


def test_the_format_can_be_named(read):
    assert read("a/b_X c/d_Y\n") == [[("a", "b_X"), ("c", "d_Y")]]
    assert read("a/b_X c/d_Y\n", format="underscore") == [[("a/b", "X"), ("c/d", "Y")]]


def test_a_rare_item_without_a_tag_is_an_unlabelled_word(read):
    with pytest.warns(CorpusWarning, match="line 41: 'D.' has no tag"):
        sentences = read("Dogs_NNS bark_VBP\n" * 40 + "In_IN D. C._NNP\n")
    assert sentences[-1] == [("In", "IN"), ("D.", ""), ("C.", "NNP")]


@pytest.mark.parametrize(
    "text", ["Hi/INTJ\n", "Hi\tINTJ\n", '{"words": ["Hi"], "tags": ["INTJ"]}', "((INTJ Hi))"]
)
def test_a_single_label_fills_the_first_attribute(write, text):
    assert list(read_corpus(write(text), attrs=["pos"])) == [Sentence(["Hi"], pos=["INTJ"])]


@pytest.mark.parametrize(
    "text",
    [
        "Dogs bark\nCats purr\n",
        "Dogs\nbark\n\nCats\npurr\n",
        '{"words": ["Dogs", "bark"]}\n{"tokens": ["Cats", "purr"]}\n',
        "".join(
            row(1, a, "_", "_") + row(2, b, "_", "_")
            for a, b in [("Dogs", "bark"), ("Cats", "purr")]
        ),
    ],
)
def test_untagged_tokens_are_read_when_no_labels_are_needed(write, text):
    words = [sentence.words for sentence in read_corpus(write(text), attrs=())]
    assert words == [["Dogs", "bark"], ["Cats", "purr"]]


def test_json_escapes_are_composed(read):
    assert read('{"words": ["e\\u0301", "x"], "tags": ["A", null]}') == [[("é", "A"), ("x", "")]]


def test_any_of_the_attributes_can_be_enough(write):
    path = write(row(1, "Szia", "INTJ", "_"))
    (sentence,) = read_corpus(path, attrs=["tag", "pos"], require="any")
    assert (sentence.tags, sentence.pos) == ([""], ["INTJ"])
    with pytest.raises(CorpusError, match="--attrs pos"):
        list(read_corpus(path, attrs=["tag", "pos"]))


def test_an_invalid_column_that_is_not_needed_is_dropped(write):
    (sentence,) = read_corpus(write(row(1, "Hond", "N", "N", "soort|ev")))
    assert (sentence.tags, sentence.pos, sentence.morphs) == (["N"], None, None)


NAMES = [f"{a}{b}ndle" for a in "bcdfghklmn" for b in "aeiouy"]
FAULTS = [
    (row(1, "a") + "2\tb\t_\tX\n" + row(3, "c"), {}, "line 2: CoNLL-U has 10 columns.* has 4"),
    (row(1, "a") + row(3, "c"), {}, "line 2: the ID is '3' where 2"),
    (row(1, "a") + row("2-Jan", "c"), {}, "line 2: the ID is '2-Jan'"),
    (row(1, "a") + row(2, ""), {}, "line 2: the word is empty"),
    (row(1, "a", xpos="_"), {}, r"line 1: the tag \(XPOS\) column .* all `_`.*UPOS.*--attrs pos"),
    (row(1, "a") + row(2, "b", "NOUM"), {"attrs": ["pos"]}, "line 2: 'NOUM' is not a universal"),
    (row(1, "a", feats="sg"), {"attrs": ["morph"]}, "line 1: 'sg' is not a list of Feature"),
    ("a\tX\nb\nc\tX\n", {}, "line 2: 1 column where the other rows have 2"),
    ("a\nb\tX\nc\tX\n", {}, "line 1: 1 column where"),
    ("a X O\nb O\nc X O\n", {}, "line 2: 2 columns where the other rows have 3"),
    ("1\ta\tb\tX\n2\tc\td\tY\n", {}, "line 1: any of columns 3 to 4 .*--column"),
    ("a\tX\nb\tX\n", {"column": 3}, "line 1: column 3 cannot be the tags"),
    ("a/X b/X\n", {"column": 2}, "the slash format has no columns"),
    ("".join(f"a\t{i}\n" for i in range(60)), {}, "line 1: .*swapped"),
    ("".join(f"NN{i % 12}\t{w}\n" for i, w in enumerate(NAMES[:20])), {}, "line 1: .*swapped"),
    ("".join(f"{w}\t{i}\n" for i, w in enumerate(NAMES)), {}, "60 labels for 60 words"),
    ("".join(f"{w}s\t{w}\tNNS\n" for w in NAMES * 20), {}, "line 1: .*lemmas.*--column"),
    ("a/X b/X\nc/X d e/X\n", {}, "line 2: 'd' has no tag"),
    ("a/X b/X\nc/X/Y d\n", {}, "line 2: 'd' has no tag"),
    ("[ a/X ]\nb\n", {}, "line 2: 'b' has no tag"),
    ("((X a))\n((X b)\n((X c))\n", {}, "line 2: the tree .* never closed"),
    ("((X a))\n((X b)))\n", {}, r"line 2: a '\)' closes nothing"),
    ("((X a))\n((NP the dog))\n", {}, "line 2: 'dog' is not part of a"),
    ("((X a))\n" + "(" * 5000, {}, "line 2: brackets nest past the limit"),
    ('{"words": ["a"], "tags": []}', {}, 'line 1: "tags" is not a list of 1'),
    ('{"words": ["a"], "tags": [3]}', {}, "line 1: .*labels by name"),
    ('{"words": ["\\ud800"], "tags": ["X"]}', {}, "line 1: .*half of a character"),
    ('{"text": "a"}', {}, 'line 1: no list of "words"'),
    ('{"words": ' + "[" * 100_000, {}, "line 1: the JSON nests too deeply"),
    ('[\n  {\n    "words": []\n  }\n]', {}, "line 1: .*one whole object on each line"),
    ("Just some prose.\nIt has no tags, none at all.\n", {}, "line 1: .*--input-format"),
    ("\n\n", {}, "no sentences"),
]


@pytest.mark.parametrize(("text", "options", "message"), FAULTS, ids=[f[2] for f in FAULTS])
def test_a_fault_is_reported_with_its_file_line_and_cause(write, text, options, message):
    with pytest.raises(CorpusError, match=f"corpus.txt.*{message}"):
        list(read_corpus(write(text), **options))


@pytest.mark.parametrize(
    "options", [{"format": "yaml"}, {"attrs": ["dep"]}, {"encoding": "hex"}, {"column": 0}]
)
def test_a_wrong_option_is_refused(read, options):
    with pytest.raises(CorpusError, match=r"unknown|count from 1"):
        read("a\tX\n", **options)


def test_thousands_of_labels_are_read_but_there_is_a_limit(read):
    def text(labels):
        return "".join(f"w{i}/T{i} w{i}/T{i}\n" for i in range(labels))

    assert len(read(text(5000))) == 5000
    with pytest.raises(CorpusError, match=f"line {limits.LABELS + 1}: .*over the limit"):
        read(text(limits.LABELS + 1))


@pytest.mark.parametrize(
    "text", ["a\tX\n" * 9, "a/X " * 9, "(" + "(X a)" * 9, conllu([("a", "X")] * 9)]
)
def test_a_sentence_has_a_limit(read, monkeypatch, text):
    monkeypatch.setattr(limits, "SENTENCE_WORDS", 8)
    with pytest.raises(CorpusError, match="line 1: the sentence is over the limit"):
        read(text)
