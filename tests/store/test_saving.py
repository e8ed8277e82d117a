"""Saving replaces a whole pipeline or none of it, and harms nothing else."""

import errno
import os
import shutil
import stat
import sys
from itertools import count
from pathlib import Path

import pytest

from spacy_hmmtag import HMMTagger
from spacy_hmmtag.store import saving
from spacy_hmmtag.store.atomic import atomic_write
from tests.toy import cli, write_conllu

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs modes, links and fork")

NAMES = "config.cfg", "meta.json", "vocab/strings.json", "hmm_tagger/model"
OTHERS = {"notes.txt": b"mine", "data/corpus": b"mine", "hmm_tagger/notes": b"mine"}


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_conllu(tmp_path / "in.conllu")


def put(folder, files):
    for name, data in files.items():
        Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
        Path(folder, name).write_bytes(data)


def files(folder):
    found = filter(Path.is_file, Path(folder).rglob("*"))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in found}


def mode(path):
    return stat.S_IMODE(os.stat(path).st_mode)


def is_killed_at(step, action):
    """Run `action` in a child that dies at once before its `step`th change to the disk."""
    if not (child := os.fork()):
        steps, changes = count(), ("os.rename", "os.remove", "os.rmdir", "os.link", "ctypes.dlsym")
        sys.addaudithook(lambda event, _: event in changes and next(steps) == step and os._exit(1))
        try:
            action()
            os._exit(0)
        finally:
            os._exit(2)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status in (0, 1)
    return status == 1


@pytest.mark.parametrize("has_stand_in", [True, False])
def test_a_kill_at_any_step_leaves_one_whole_pipeline(has_stand_in, monkeypatch):
    old, new = (dict.fromkeys(NAMES, data) for data in (b"old", b"new"))
    monkeypatch.setattr(saving, "MOST_LINKS", 100 * has_stand_in)
    for step in count():
        shutil.rmtree("work", ignore_errors=True)
        put(folder := Path("work/m"), old | OTHERS)
        killed = is_killed_at(
            step, lambda: saving.save_whole(Path("work/m"), lambda to: put(to, new))
        )
        if not has_stand_in and not (folder / "config.cfg").exists():
            saving.finish_saving(folder)
        visible = {name: data for name, data in files(folder).items() if name[0] != "."}
        assert visible in (old | OTHERS, new | OTHERS)
        saving.save_whole(folder, lambda to: put(to, new))
        assert files(folder) == new | OTHERS
        assert os.listdir("work") == ["m"]
        if not killed:
            break
    assert step > len(NAMES)


def test_a_reader_notices_two_saves_that_bring_back_the_same_files():
    put("old", dict.fromkeys(NAMES, b"old"))
    put("new", dict.fromkeys(NAMES, b"new"))
    pending = ["new", "old"] * 5

    def save(source):
        saving.save_whole(Path("m"), lambda to: shutil.copytree(source, to, dirs_exist_ok=True))

    def read():
        seen = {Path("m/meta.json").read_bytes()}
        for _ in range(2 if pending else 0):
            save(pending.pop(0))
            seen.add(Path("m/meta.json").read_bytes())
        return seen

    save("old")
    assert saving.read_whole(Path("m"), read) == {b"old"}


@pytest.mark.parametrize("output", ["m", "new"])
def test_a_full_disk_changes_nothing(output, monkeypatch):
    def fail(*_, **__):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    cli("train", "in.conllu", "--output", "m")
    before = files(".")
    monkeypatch.setattr(HMMTagger, "to_disk", fail)
    result = cli("train", "in.conllu", "--output", output, "--attrs", "pos")
    assert (result.exit_code, files(".")) == (1, before)
    assert "No space left" in result.stderr
    assert not Path("new").exists()


@pytest.mark.parametrize("output", ["m", "link", "."])
def test_saving_over_the_base_keeps_the_folder_its_modes_and_its_other_files(output, monkeypatch):
    corpus, folder = Path("in.conllu").resolve(), Path("m").resolve()
    cli("train", corpus, "--output", "m")
    cli("train", corpus, "--base", "m", "--output", "expected")
    expected, identity = files("expected") | OTHERS, folder.stat().st_ino
    put(folder, OTHERS)
    Path("link").symlink_to("m")
    modes = {folder: 0o750, folder / "hmm_tagger": 0o700, folder / "hmm_tagger/model": 0o640}
    for path, bits in modes.items():
        path.chmod(bits)
    monkeypatch.chdir(folder if output == "." else ".")
    assert cli("train", corpus, "--base", output, "--output", output).exit_code == 0
    found = files(output)
    assert found.keys() == expected.keys()
    assert all(found[name] == expected[name] for name in ("hmm_tagger/model", *OTHERS))
    assert {path: mode(path) for path in modes} == modes
    assert folder.stat().st_ino == identity


@pytest.mark.parametrize("name", ["tokenizer", "hmm_tagger/model"])
def test_a_file_that_is_no_part_of_a_pipeline_is_not_overwritten(name):
    put("m", {name: b"mine"})
    assert "would be overwritten" in cli("train", "in.conllu", "--output", "m").stderr
    assert files("m") == {name: b"mine"}


def test_writing_a_file_again_keeps_its_mode_and_a_link_to_it():
    Path("link").symlink_to("in.conllu")
    Path("in.conllu").chmod(0o600)
    with atomic_write(Path("link")) as file:
        file.write(b"new")
    assert (Path("in.conllu").read_bytes(), mode("in.conllu")) == (b"new", 0o600)
