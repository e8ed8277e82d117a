"""A model file with a right checksum and any content gives a working model or our own error."""

from contextlib import suppress

import numpy as np
import pytest
import spacy
import srsly
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc

from spacy_hmmtag import HMMTagError, ModelFileError
from spacy_hmmtag.store.counts import file_format
from tests.corpora.test_properties import seeded
from tests.toy import ROOT

pytestmark = pytest.mark.filterwarnings("ignore")
NLP = spacy.load(ROOT / "tests" / "saved" / "v2", exclude=["tokenizer"])
FILES = {name: pipe.to_bytes() for name, pipe in NLP.pipeline}
VALUES = st.recursive(
    st.none() | st.integers(-2, 2**40) | st.floats() | st.binary(max_size=9) | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=4,
)


def signed(content):
    return file_format.with_header(file_format.LENGTH.pack(0) + content)


def content(name):
    return srsly.msgpack_loads(FILES[name][file_format.HEADER_SIZE + file_format.LENGTH.size :])


def load_and_run(name, data):
    pipe = NLP.get_pipe(name)
    try:
        pipe.from_bytes(data)
        doc = NLP(Doc(NLP.vocab, ["The", "dog", "can", "zorp", "Qz-1", "."]))
        assert all(token.lemma_ for token in doc)
    finally:
        pipe.from_bytes(FILES[name])


def changed_column(table, place, change):
    def apply(model):
        dtype, data = model[table][place]
        model[table][place] = dtype, change(np.frombuffer(data, dtype)).astype(dtype).tobytes()

    return apply


@pytest.mark.parametrize(
    "change",
    [
        lambda model: model["words"].pop(),
        lambda model: model["words"].reverse(),
        lambda model: model["labels"].pop(),
        lambda model: model["labels"][1].pop(),
        lambda model: model["attrs"].append("head"),
        lambda model: model.pop("ngrams"),
        lambda model: model["settings"].update(lexicon=[["dog", 3]]),
        changed_column("pairs", 3, lambda labels: labels[::-1]),
        changed_column("pairs", 2, lambda words: words[:-1]),
        changed_column("pairs", 4, lambda counts: counts * 0),
        changed_column("ngrams", 4, lambda counts: counts + 1),
    ],
)
def test_tables_that_no_corpus_could_give_are_refused(change):
    model = content("hmm_tagger")
    load_and_run("hmm_tagger", signed(srsly.msgpack_dumps(model)))
    change(model)
    with pytest.raises(ModelFileError, match="inconsistent"):
        load_and_run("hmm_tagger", signed(srsly.msgpack_dumps(model)))


@pytest.mark.parametrize("name", FILES)
@seeded
@given(st.data())
def test_any_part_may_be_anything(name, data):
    model = part = content(name)
    while True:
        key = data.draw(st.sampled_from([*part] if isinstance(part, dict) else range(len(part))))
        if not (isinstance(part[key], list | dict) and part[key] and data.draw(st.integers(0, 5))):
            break
        part = part[key]
    part[key] = data.draw(VALUES)
    with suppress(HMMTagError):
        load_and_run(name, signed(srsly.msgpack_dumps(model)))


@pytest.mark.parametrize("name", FILES)
@seeded
@given(st.data())
def test_any_bytes_may_be_anything(name, data):
    body = bytearray(FILES[name][file_format.HEADER_SIZE :])
    at = data.draw(st.integers(0, len(body)))
    body[at : at + data.draw(st.sampled_from([0, 1, 1, 2, 9999]))] = data.draw(
        st.binary(max_size=2)
    )
    for file in file_format.with_header(bytes(body)), bytes(body):
        with suppress(HMMTagError):
            load_and_run(name, file)
