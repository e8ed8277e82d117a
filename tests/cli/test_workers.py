"""Many processes, and a real Dask cluster on the loopback interface."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
import warnings
from pathlib import Path

import pytest

from spacy_hmmtag.cli.file_tagging import stream
from spacy_hmmtag.cli.file_tagging.output_folder import LOG
from spacy_hmmtag.cli.parallel import workers
from tests.toy import CORPUS, cli, write_conllu

FILES = 8


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in ("corpus", "texts"):
        (tmp_path / folder).mkdir()
    for n in range(FILES):
        write_conllu(tmp_path / "corpus" / f"{n}.conllu", CORPUS[n : n + 5])
        (tmp_path / "texts" / f"{n}.txt").write_text(f"We can walk {n} miles.\n" * (n + 1))


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


@pytest.fixture
def model(monkeypatch):
    """A small one, and batches so small that every file is split."""
    monkeypatch.setattr(stream, "BATCH_TOKENS", 10)
    cli("train", "corpus", "--output", "one")
    return "--model", "one"


def test_processes_count_the_same_model_and_write_the_same_tags(model):
    cli("train", "corpus", "--output", "two", "--processes", 2)
    assert contents("two/hmm_tagger") == contents("one/hmm_tagger")
    expected = cli("tag", "texts", *model).stdout
    assert expected.count("\n") == sum(range(FILES + 1))
    assert cli("tag", "texts", *model, "--processes", 2).stdout == expected


@pytest.mark.parametrize("kind", ["text", "paragraphs", "tokens", "jsonl", "conllu"])
def test_processes_split_one_file_and_keep_its_order(kind, model, monkeypatch):
    lines = [f"We can walk {n} miles ." for n in range(60)]
    if kind == "jsonl":
        lines = [json.dumps({"text": line, "n": n}) for n, line in enumerate(lines)]
    Path("in").write_text("\n\n".join(lines))
    if kind == "conllu":
        write_conllu(Path("in"), CORPUS * 4)
    format = ("--format", "jsonl") * (kind != "conllu")
    arguments = "tag", "in", *model, "--input-format", kind, *format
    cli(*arguments, "--output", "out", "--processes", 2)
    monkeypatch.setattr(stream, "BATCH_TOKENS", 10**6)
    expected = cli(*arguments).stdout_bytes
    assert expected.count(b"\n") >= len(lines)
    assert [path.read_bytes() for path in Path("out").glob("in.*")] == [expected]


def test_all_that_precedes_a_fault_is_written(model):
    Path("in.jsonl").write_text('{"text": "We can walk."}\n' * 30 + "{\n")
    result = cli("tag", "in.jsonl", *model, "--processes", 2)
    assert (result.exit_code, result.stdout.count("\n")) == (1, 30)
    assert "line 31" in result.stderr


def test_a_spawned_worker_rebuilds_the_pipeline(model, monkeypatch):
    expected = cli("tag", "texts", *model, "--confidence").stdout
    spawn = workers.multiprocessing.get_context("spawn")
    monkeypatch.setattr(workers.multiprocessing, "get_context", lambda method: spawn)
    assert cli("tag", "texts", *model, "--confidence", "--processes", 2).stdout == expected


def test_each_file_gets_an_output_and_a_rerun_does_only_what_is_missing(model):
    cli("tag", "texts", *model, "--output", "texts/out", "--processes", 2)
    expected = contents("texts/out")
    assert expected["0.txt.tagged"] == cli("tag", "texts/0.txt", *model).stdout_bytes
    Path("texts/out/1.txt.tagged").rename("texts/out/.1.txt.tagged.0123abcd.partial")
    Path("texts/out/2.txt.tagged").write_bytes(b"kept")
    report = cli("tag", "texts", *model, "--output", "texts/out").stderr
    assert "Tagged 1 file into" in report
    assert "Skipped 7" in report
    assert "2.txt" in report
    assert contents("texts/out") | {LOG: b""} == expected | {"2.txt.tagged": b"kept", LOG: b""}


def test_a_rerun_redoes_what_is_stale(model):
    def redone(*arguments):
        result = cli("tag", "texts", *model, "--output", "out", *arguments)
        assert contents("out")["0.txt.tagged"] == (
            cli("tag", "texts/0.txt", *model, *arguments).stdout_bytes
        )
        return int(result.stderr.split()[1])

    assert (redone(), redone()) == (FILES, 0)
    Path("texts/0.txt").write_text("We can fish 0 miles.\n")
    Path("one/notes.txt").write_text("No part of the model.")
    assert redone() == 1
    cli("train", "corpus/0.conllu", "--output", "one")
    assert (redone(), redone("--confidence")) == (FILES, FILES)
    assert "no such pipeline" in cli("tag", "texts", "--output", "out", "--model", "gone").stderr


@pytest.mark.skipif(sys.platform != "linux", reason="needs signals and a named pipe")
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_workers_end_with_their_parent(number, model):
    os.mkfifo("pipe")
    arguments = "tag", "texts/0.txt", "pipe", *model, "--output", "out", "--processes", "2"
    command = [sys.executable, "-m", "spacy_hmmtag", *arguments]
    with (
        subprocess.Popen(command, stderr=subprocess.PIPE) as process,
        open("pipe", "wb", 0) as pipe,
    ):
        pipe.write(b"We can walk.\n")
        while process.poll() is None and not list(Path("out").glob(".pipe.*")):
            time.sleep(0.02)
        process.send_signal(number)
        # The workers have its standard error too, so that ends only when they do.
        assert process.communicate(timeout=60)[1] == b""
    assert process.returncode == -number
    if number == signal.SIGTERM:
        assert set(contents("out")) == {"0.txt.tagged", LOG}


def test_a_bad_file_leaves_no_output_and_two_files_never_share_one():
    Path("bad.conllu").write_text("1\tshort\n")
    assert cli("tag", "bad.conllu", "--output", "out").exit_code == 1
    assert contents("out") == {}
    Path("0.txt").write_text("Hello\n")
    assert "same output" in cli("tag", "0.txt", "texts/0.txt", "--output", "out").stderr


def start_cluster(n_workers, **options):
    distributed = pytest.importorskip("distributed")
    settings = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "worker_dashboard_address": "127.0.0.1:0",
    }
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    return distributed.LocalCluster(
        n_workers=n_workers, threads_per_worker=1, scheduler_kwargs=scheduler, **settings, **options
    )


@pytest.fixture(scope="module")
def cluster():
    with start_cluster(2) as local:
        yield local


def test_a_file_named_twice_counts_twice_and_its_warning_arrives(cluster):
    Path("old.txt").write_bytes("The/DT café/NN shut/VBD ./.\n".encode("cp1252"))
    arguments = "train", "old.txt", "old.txt", "--output"
    cli(*arguments, "expected")
    result = cli(*arguments, "found", "--scheduler", cluster.scheduler_address)
    assert "Counted 8 tokens" in result.stderr
    assert "read as cp1252" in result.stderr
    assert contents("found/hmm_tagger") == contents("expected/hmm_tagger")


def test_a_cluster_without_workers_is_waited_for_aloud(monkeypatch):
    with start_cluster(0, processes=False, protocol="tcp") as empty:
        said = []
        monkeypatch.setattr(warnings, "showwarning", lambda message, *_: hear(str(message)))

        def hear(message):
            said.append(message)
            empty.scale(1)

        assert list(workers.run_jobs(abs, [-1, -1], scheduler=empty.scheduler_address)) == [1, 1]
    assert any("has no workers" in message for message in said)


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
def test_a_worker_killed_midway_loses_nothing_and_doubles_nothing(cluster):
    files = sorted(Path("corpus").resolve().iterdir())
    cli("train", *files, "--output", "expected")
    pipe, data = files[FILES // 2], files[FILES // 2].read_bytes()
    pipe.unlink()
    os.mkfifo(pipe)
    killed = []
    killer = threading.Thread(
        target=lambda: killed.append(kill_the_reader(pipe, data, cluster)), daemon=True
    )
    killer.start()
    cli("train", *files, "--output", "found", "--scheduler", cluster.scheduler_address)
    killer.join(10)
    assert killed
    assert contents("found/hmm_tagger") == contents("expected/hmm_tagger")
    assert not [name for name in cluster.scheduler.worker_plugins if "hmmtag" in name]


def test_a_worker_killed_while_tagging_one_file_loses_nothing(cluster, model, monkeypatch):
    Path("in").write_text("".join(f"We can walk {n} miles.\n" for n in range(60)))
    expected, n_tokens = cli("tag", "in", *model).stdout, stream.n_tokens

    def kill_midway(item):
        if " 30 " in item:
            os.kill(next(iter(cluster.workers.values())).pid, signal.SIGKILL)
        return n_tokens(item)

    monkeypatch.setattr(stream, "n_tokens", kill_midway)
    assert cli("tag", "in", *model, "--scheduler", cluster.scheduler_address).stdout == expected


def test_the_model_of_a_killed_client_leaves_the_workers(cluster, model):
    def n_models():
        return sum(name.startswith("spacy-hmmtag") for name in cluster.scheduler.worker_plugins)

    command = [sys.executable, "-m", "spacy_hmmtag", "tag", *model]
    command += ["--scheduler", cluster.scheduler_address]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as client:
        client.stdin.write(b"We can fish.\n")
        client.stdin.flush()
        assert client.stdout.readline().startswith(b"We/PRP")
        assert n_models() == 1
        client.kill()
    deadline = time.monotonic() + 60
    while n_models() and time.monotonic() < deadline:
        time.sleep(0.1)
    assert n_models() == 0
