"""After Ctrl-C, or any other exception, at any point of a call, the next one is as usual."""

import gc
import linecache
import os
import random
import sys
from functools import cache
from pathlib import Path

import pytest
import spacy

from spacy_hmmtag.pipeline.counting_tokenizer import CountingTokenizer
from spacy_hmmtag.text import word_table
from tests.toy import ROOT, python

SAVED = Path(__file__).parent.parent / "saved"
CASES = {
    "english": (
        "spacy_hmmtag",
        "Who's it for? Does the CAFÉ that you blorped work? It's **unglimpsed**, No. 5. He'd go.",
    ),
    "downloaded": (
        SAVED / "v4-download",
        "Il parle du film, dislui! Elle rêverait aux voisines. IL VIENDRAIT AUX JARDINS. Dituilui.",
    ),
}


def answer(nlp, text):
    doc = nlp(text)
    columns = ["orth", "sent_start", "tag", "pos", "morph", "lemma"]
    return doc.to_array(columns).tolist(), doc.user_data, [token.lemma_ for token in doc]


def forget_all(nlp):
    """Make the next call an early one, which has the most to remember."""
    word_table._table = word_table.WordTable()
    if isinstance(nlp.tokenizer, CountingTokenizer):
        nlp.tokenizer.from_bytes(nlp.tokenizer.to_bytes())


@cache
def is_with(file, line):
    """A tracer could raise just before a block's `__exit__`, where Python takes no signal."""
    return linecache.getline(file, line).lstrip().startswith("with ")


def places_passed(call, interrupt_at=None):
    """Run a call, and list the places in Python code that it passes. It may be stopped at one."""
    places = []

    def trace(frame, event, _):
        if event in ("call", "line") and not is_with(frame.f_code.co_filename, frame.f_lineno):
            places.append((frame.f_code, frame.f_lineno))
            if len(places) == interrupt_at:
                raise KeyboardInterrupt
        return trace

    earlier = sys.gettrace()
    gc.disable()  # or what it finalises would be traced too
    sys.settrace(trace)
    try:
        call()
    except KeyboardInterrupt:
        pass
    finally:
        sys.settrace(earlier)
        gc.enable()
    return places


def check_interruptions(case, n_trials):
    """Each distinct place is as likely to be chosen, however often the call passes it."""
    model, text = CASES[case]
    nlp, generator = spacy.load(model), random.Random(0)
    usual = answer(nlp, text)
    forget_all(nlp)
    times = {}
    for time, place in enumerate(places_passed(lambda: nlp(text)), 1):
        times.setdefault(place, []).append(time)
    n_stopped = 0
    for place in generator.sample(list(times), n_trials):
        forget_all(nlp)
        time = generator.choice(times[place])
        n_stopped += len(places_passed(lambda: nlp(text), time)) == time
        assert answer(nlp, text) == usual, place
    assert n_stopped > 0.8 * n_trials  # a later call may end a little sooner than the first did


@pytest.mark.parametrize("case", CASES)
def test_wherever_compiled_code_calls_python(case):
    check_interruptions(case, 40)


def test_at_any_line_of_interpreted_code():
    code = "from tests.pipeline.test_interruptions import *; check_interruptions('downloaded', 60)"
    python("-c", code, cwd=ROOT, env={**os.environ, "HMMTAG_FAST": "0"})
