"""When the compiled kernel is loaded, and what happens if it cannot be."""

import pytest

from spacy_hmmtag.decode import fast
from tests.toy import python

machine_code = pytest.importorskip("spacy_hmmtag.decode.machine_code")

TAG = """
import sys, spacy_hmmtag
assert spacy_hmmtag.pos_tag_sents([["It", "works"]] * int(sys.argv[1]))[-1][1][1] == "VBZ"
print(*sorted({"numba", "llvmlite"} & set(sys.modules)))
"""


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.delenv("HMMTAG_FAST", raising=False)
    return tmp_path


def test_it_can_be_switched_off_and_on(monkeypatch):
    monkeypatch.setenv("HMMTAG_FAST", "0")
    assert fast.Loader()(10**9) is None
    monkeypatch.setenv("HMMTAG_FAST", "1")
    assert fast.Loader()(0)


def test_it_is_compiled_for_much_work_and_then_loaded_for_less(cache):
    loader = fast.Loader()
    assert loader(fast.LOAD_POSITIONS) is None
    assert not list(cache.iterdir())
    assert loader(fast.COMPILE_POSITIONS)
    assert python("-c", TAG, 1).split() == []
    assert python("-c", TAG, fast.LOAD_POSITIONS // 10).split() == ["llvmlite"]


def test_a_damaged_cache_is_passed_over_and_then_replaced(cache):
    assert fast.Loader()(fast.COMPILE_POSITIONS)
    (file,) = cache.rglob("*.code")
    whole = file.read_bytes()
    for damaged in b"", whole[:-9], whole[:99] + bytes([whole[99] ^ 1]) + whole[100:]:
        file.write_bytes(damaged)
        assert fast.Loader()(fast.LOAD_POSITIONS) is None
    assert fast.Loader()(fast.COMPILE_POSITIONS)
    assert fast.Loader()(fast.LOAD_POSITIONS)


def test_it_works_where_nothing_can_be_cached(cache, monkeypatch):
    (cache / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(cache / "file"))
    assert fast.Loader()(fast.COMPILE_POSITIONS)


def test_a_broken_numba_leaves_the_work_to_numpy_and_says_so_once(cache, monkeypatch):
    monkeypatch.setattr(machine_code, "_compile", lambda *_: 1 / 0)
    loader = fast.Loader()
    with pytest.warns(UserWarning, match="so numpy decodes") as warned:
        assert loader(fast.COMPILE_POSITIONS) is loader(fast.COMPILE_POSITIONS) is None
    assert len(warned) == 1
