"""Many processes, and a real Dask cluster on the loopback interface."""

import os
import signal
import threading
import time
from pathlib import Path

import pytest

from tests.toy import CORPUS, cli, python, write_conllu

FILES = 8


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in ("corpus", "texts"):
        (tmp_path / folder).mkdir()
    for n in range(FILES):
        write_conllu(tmp_path / "corpus" / f"{n}.conllu", CORPUS[n : n + 5])
        (tmp_path / "texts" / f"{n}.txt").write_text(f"We can walk {n} miles.\n" * (n + 1))


def command(line):
    return python("-m", "spacy_hmmtag", *line.split())


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_processes_count_the_same_model_and_write_the_same_tags():
    cli("train", "corpus", "--output", "one")
    command("train corpus --output two --processes 2")
    assert contents("two/hmm_tagger") == contents("one/hmm_tagger")
    assert (
        command("tag texts --model one --processes 2")
        == cli("tag", "texts", "--model", "one").stdout
    )


def test_each_file_gets_an_output_and_a_rerun_does_only_what_is_missing():
    command("tag texts --output texts/out --processes 2")
    expected = contents("texts/out")
    assert expected["0.txt.tagged"] == b"We/PRP can/MD walk/VB 0/CD miles/NNS ./.\n"
    Path("texts/out/1.txt.tagged").rename("texts/out/.1.txt.tagged.0123abcd.partial")
    Path("texts/out/2.txt.tagged").write_bytes(b"kept")
    assert "Tagged 1 files" in cli("tag", "texts", "--output", "texts/out").stderr
    assert contents("texts/out") == expected | {"2.txt.tagged": b"kept"}


def test_a_bad_file_leaves_no_output_and_two_files_never_share_one():
    Path("bad.conllu").write_text("1\tshort\n")
    assert cli("tag", "bad.conllu", "--output", "out").exit_code == 1
    assert contents("out") == {}
    Path("0.txt").write_text("Hello\n")
    assert "same output" in cli("tag", "0.txt", "texts/0.txt", "--output", "out").stderr


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed")
    settings = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "worker_dashboard_address": "127.0.0.1:0",
    }
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, scheduler_kwargs=scheduler, **settings
    ) as local:
        yield local


def kill_the_reader(pipe, data, cluster):
    """Feed half a file to the worker that opens `pipe`, kill that worker, and leave a real file."""

    def is_reading(pid):
        return any(os.path.realpath(fd) == str(pipe) for fd in Path(f"/proc/{pid}/fd").iterdir())

    with pipe.open("wb", buffering=0) as writer:
        writer.write(data[: len(data) // 2])
        time.sleep(1)
        (victim,) = filter(is_reading, (nanny.pid for nanny in cluster.workers.values()))
        pipe.unlink()
        pipe.write_bytes(data)
        os.kill(victim, signal.SIGKILL)
    return victim


@pytest.mark.skipif(not Path("/proc/self/fd").exists(), reason="finds the worker through /proc")
@pytest.mark.parametrize(("line", "output"), [("train corpus", "hmm_tagger"), ("tag texts", ".")])
def test_a_worker_killed_midway_loses_nothing_and_doubles_nothing(cluster, line, output):
    name, folder = line.split()
    files = sorted(Path(folder).resolve().iterdir())
    cli(name, *files, "--output", "expected")
    pipe, data = files[FILES // 2], files[FILES // 2].read_bytes()
    pipe.unlink()
    os.mkfifo(pipe)
    killed = []
    killer = threading.Thread(
        target=lambda: killed.append(kill_the_reader(pipe, data, cluster)), daemon=True
    )
    killer.start()
    python(
        "-m",
        "spacy_hmmtag",
        name,
        *files,
        "--output",
        "found",
        "--scheduler",
        cluster.scheduler_address,
    )
    killer.join(10)
    assert killed
    assert contents(Path("found", output)) == contents(Path("expected", output))
    assert not [name for name in cluster.scheduler.worker_plugins if "hmmtag" in name]
