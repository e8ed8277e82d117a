"""`download`, `remove` and loading by name, when the disk, the network or a process fails."""

import errno
import json
import nturl2path
import os
import shutil
import sys
import traceback
import warnings
from email.utils import formatdate
from types import SimpleNamespace

import pytest
from filelock import FileLock

import spacy_hmmtag
from spacy_hmmtag import CountingTokenizer, CountingWarning, HMMTagError
from spacy_hmmtag.cli.common import load_pipeline
from spacy_hmmtag.corpora import CorpusWarning
from spacy_hmmtag.dictionary import saved
from spacy_hmmtag.languages import fetching, installed, installing
from spacy_hmmtag.languages.place import Place
from spacy_hmmtag.store import cache, saving, user_folders
from spacy_hmmtag.store.counts import counted_model
from spacy_hmmtag.training import whole_treebank
from tests.cli import test_languages
from tests.cli.test_languages import installed_files, lemmas
from tests.toy import ROOT, cli
from tests.treebank import write_treebank

mirror, serve = test_languages.mirror, test_languages.serve
LEMMAS = "il parler de le film ."
needs_fork = pytest.mark.skipif(sys.platform != "linux", reason="needs fork")


@pytest.fixture
def models(mirror, tmp_path):
    return tmp_path / "models"


@pytest.fixture
def tables(tmp_path, monkeypatch):
    """An empty cache, which takes the tables of even the smallest model."""
    monkeypatch.setenv("HMMTAG_CACHE", str(tmp_path / "cache"))
    for module in counted_model, saved:
        monkeypatch.setattr(module, "SMALL_FILE", 0)
    monkeypatch.setattr(saved, "_in_use", type(saved._in_use)())
    return tmp_path / "cache"


@pytest.fixture
def waits(monkeypatch):
    """The seconds that fetching would have slept, at a time that stands still."""
    waits = []
    monkeypatch.setattr(fetching, "time", SimpleNamespace(sleep=waits.append, time=lambda: 1e9))
    return waits


def earlier_download(folder):
    return shutil.copytree(ROOT / "tests" / "saved" / "v3-download", folder / "fr")


def status_of_child(action):
    if not (child := os.fork()):
        try:
            action()
            os._exit(0)
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(1)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def forbid_writing(folder):
    """For the rest of this process. Modes would not stop root."""

    def hook(event, arguments):
        writes = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
        changes = event in ("os.mkdir", "os.rename", "os.remove", "os.rmdir", "os.link")
        if (writes or changes) and str(arguments[0]).startswith(str(folder)):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))

    sys.addaudithook(hook)


@needs_fork
def test_in_a_read_only_folder_an_installed_language_needs_nothing(mirror, models):
    report = cli("download", "fr").stdout

    def use():
        forbid_writing(models)
        result = cli("download", "fr")
        assert (result.exit_code, result.stdout, result.stderr) == (0, report, "")
        for command in ("download", "fr", "--renew"), ("remove", "fr"):
            assert "Permission denied. Mend that, or set HMMTAG_MODELS" in cli(*command).stderr

    assert status_of_child(use) == 0 and len(mirror.requests) == 3


@pytest.mark.parametrize("most_links", [0, 100])
@pytest.mark.parametrize("by_name", [True, False])
def test_a_load_during_a_replacement_is_all_new(models, monkeypatch, by_name, most_links):
    folder, new = earlier_download(models), ROOT / "tests" / "saved" / "v4-download"
    from_disk, pending = CountingTokenizer.from_disk, [new]

    def replace_after_the_tokenizer(*args, **kwargs):
        from_disk(*args, **kwargs)
        if pending and pending.pop():
            saving.save_whole(folder, lambda to: shutil.copytree(new, to, dirs_exist_ok=True))

    monkeypatch.setattr(saving, "MOST_LINKS", most_links)
    monkeypatch.setattr(CountingTokenizer, "from_disk", replace_after_the_tokenizer)
    nlp, expected = load_pipeline("fr" if by_name else str(folder)), load_pipeline(str(new))
    assert not pending and nlp.config == expected.config
    assert nlp.tokenizer.to_bytes() == expected.tokenizer.to_bytes()


@needs_fork
def test_a_load_after_a_killed_save_waits_for_no_training(models, monkeypatch):
    folder = earlier_download(models)
    shutil.copytree(ROOT / "tests" / "saved" / "v4-download", folder / saving.READY)
    (folder / "dictionaries").mkdir()

    def load_old():
        forbid_writing(models)
        assert installed.RECIPE not in spacy_hmmtag.load("fr").meta

    def load_halfway():
        forbid_writing(models)
        monkeypatch.setattr(saving, "PAUSES", (0, 0))
        with pytest.raises(HMMTagError, match=r"cut short.*a user who may write there"):
            spacy_hmmtag.load("fr")

    with FileLock(models / ".fr.lock"):
        assert status_of_child(load_old) == 0
        (folder / "config.cfg").unlink()
        (folder / saving.READY / "tokenizer").replace(folder / "tokenizer")
        assert status_of_child(load_halfway) == 0
        nlp = spacy_hmmtag.load("fr")
    assert installed.RECIPE in nlp.meta and lemmas(nlp) == LEMMAS


def test_a_damaged_meta_is_mended_by_download_or_by_remove(models, tmp_path):
    whole = shutil.copytree(spacy_hmmtag.download("fr"), tmp_path / "whole")
    meta = json.loads((whole / "meta.json").read_text())
    parts = {"performance": {"French-Toy": 1}}, {"sources": [{}]}, {installed.RECIPE: 1}
    for text in "", '{"lang":"f', "\0" * 99, "[]", "{}", *(json.dumps(meta | p) for p in parts):
        shutil.copytree(whole, models / "fr", dirs_exist_ok=True)
        (models / "fr" / "meta.json").write_text(text)
        assert cli("languages").exit_code == cli("remove", "fr").exit_code == 0
        assert os.listdir(models) == []
    (shutil.copytree(whole, models / "fr") / "meta.json").write_text("")
    assert "spacy-hmmtag download fr" in cli("tag", "--model", "fr", input="").stderr
    assert cli("download", "fr").exit_code == 0 and lemmas(spacy_hmmtag.load("fr")) == LEMMAS


def test_an_earlier_download_without_a_meta_is_set_aside(models):
    (earlier_download(models) / "meta.json").unlink()
    with pytest.warns(UserWarning, match="had no readable meta.json, and is moved"):
        spacy_hmmtag.download("fr")
    assert lemmas(spacy_hmmtag.load("fr")) == LEMMAS
    assert len(list(models.glob("fr.damaged-*/fr/hmm_tagger/model"))) == 1


@pytest.mark.parametrize("kind", ["added to", "trained", "with notes"])
def test_a_users_own_folder_with_a_damaged_meta_is_left_alone(models, tmp_path, kind):
    if kind == "added to":
        folder = spacy_hmmtag.download("fr")
        cli("train", write_treebank(tmp_path / "more.conllu"), "--base", "fr", "-o", folder)
    elif kind == "trained":
        shutil.copytree(ROOT / "tests" / "saved" / "v4", models / "fr")
    else:
        (earlier_download(models) / "notes.txt").write_text("mine")
    (models / "fr" / "meta.json").write_text("")
    (models / ".fr.lock").touch()
    before = installed_files(tmp_path)
    for command in "download", "remove":
        assert "is not as `download` made it" in cli(command, "fr").stderr
    assert installed_files(tmp_path) == before


@needs_fork
@pytest.mark.parametrize("is_installed", [False, True])
def test_remove_leaves_nothing_of_a_killed_download(models, tables, monkeypatch, is_installed):
    if is_installed:
        spacy_hmmtag.download("fr", treebanks="Posts")
    monkeypatch.setattr(installing, "raw_scores", lambda *_: os._exit(9))
    assert status_of_child(lambda: spacy_hmmtag.download("fr")) == 9
    assert (models / ".fr.download").exists() and len(os.listdir(tables)) >= 5
    for name in ".fr.deleted", ".fr.0123abcd.partial", ".fr.0123abcd.stand-in", ".fr.mine":
        (models / name).mkdir()
    assert cli("remove", "fr").exit_code == 0
    assert (os.listdir(models), os.listdir(tables)) == ([".fr.mine"], [])
    assert "French is not installed" in cli("remove", "fr").stderr


def test_a_languages_tables_go_with_it_and_no_others(models, tables, monkeypatch):
    spacy_hmmtag.download("pcd", non_commercial=True)
    others = set(tables.iterdir())
    spacy_hmmtag.download("fr", treebanks="Posts")
    n_files = len(os.listdir(tables))
    spacy_hmmtag.download("fr", treebanks=["Posts", "Toy"])
    assert len(os.listdir(tables)) == n_files > len(others) > 0
    monkeypatch.setattr(cache, "_version", lambda: "0123456789abcdef")  # after an upgrade
    load_pipeline(str(models / "fr"))
    assert len(os.listdir(tables)) > n_files
    assert cli("remove", "fr").exit_code == 0 and set(tables.iterdir()) == others


def busy(retry_after, status=429, **headers):
    return status, {"Retry-After": str(retry_after), **headers}


def test_a_busy_server_is_waited_for_as_it_asks(mirror, waits):
    by_its_clock = busy(formatdate(50, usegmt=True), Date=formatdate(20, usegmt=True))
    by_ours = busy(formatdate(1e9 + 40, usegmt=True), 503)
    mirror.faults[:] = [busy(60), by_its_clock, by_ours, busy(5), busy("soon"), busy(formatdate(0))]
    result = cli("download", "fr")
    assert (result.exit_code, waits) == (0, [60, 30, 40, 5, 0, 0])
    assert "Waiting 60 s, as it asks, and at most 300 s in all" in result.stderr


def test_waiting_is_bounded_and_a_second_run_keeps_what_was_checked(mirror, models, waits):
    mirror.faults[:] = [None, None, busy(200), busy(200)]
    command = "download", "fr", "--treebank", "Toy", "--treebank", "Posts"
    result = cli(*command)
    assert (result.exit_code, waits) == (1, [200])
    assert "asks for 200 s; `download` waits at most 300 s" in result.stderr
    assert f"stay in {models / '.fr.download'}" in result.stderr
    (models / ".fr.download" / "French-Toy-train.conllu").write_text("cut short by a kill")
    mirror.requests.clear()
    assert cli(*command).exit_code == 0 and not (models / ".fr.download").exists()
    fetched = [path.rpartition("/French-")[2] for path in mirror.requests if "conllu" in path]
    assert fetched == ["Toy-train.conllu", "Posts-test.conllu", "Toy-test.conllu"]


@pytest.mark.parametrize("faults", [[503] * 3, [404] * 2])
def test_a_second_run_gets_the_makers_without_training(mirror, monkeypatch, faults):
    mirror.faults[:] = [None, None, *faults, *faults]
    for _ in range(2):
        with pytest.warns(UserWarning, match="makers are missing until `download` is run again"):
            folder = spacy_hmmtag.download("fr")
        monkeypatch.setattr(installing, "_make", lambda *_: pytest.fail("it trained again"))
    before, mirror.requests[:] = installed.read_meta(folder), []
    for _ in range(2):
        assert "By The toy's makers\n" in cli("download", "fr").stdout
    before["sources"][0]["author"] = "The toy's makers"
    assert (spacy_hmmtag.load("fr").meta, len(mirror.requests)) == (before, 1)


def test_a_readme_that_names_nobody_is_fetched_once(mirror, tmp_path):
    (tmp_path / "mirror" / "UD_French-Toy" / "c0ffee" / "README.md").write_text("A toy.")
    assert all("does not name" in cli("download", "fr").stdout for _ in range(2))
    assert len(mirror.requests) == 3


def test_the_host_of_a_file_url_is_kept_or_refused(mirror, tmp_path, monkeypatch):
    monkeypatch.setattr(fetching, "sys", SimpleNamespace(platform="linux"))
    for start, message in ("file://server", "names a host"), ("smb://server", "kind of URL"):
        monkeypatch.setenv("HMMTAG_UD_URL", f"{start}{tmp_path}/mirror")
        assert message in cli("download", "fr").stderr
    assert fetching._mirror_folder("FILE://localhost/my%20ud") == "/my ud"
    fetching.sys.platform = "win32"
    monkeypatch.setattr(fetching, "url2pathname", nturl2path.url2pathname)
    urls = "file://server/share", "file:///C:/ud", "file://C:/ud"
    assert list(map(fetching._mirror_folder, urls)) == ["//server\\share", "C:\\ud", "C:\\ud"]


@pytest.mark.parametrize(
    ("platform", "data"),
    [
        ("win32", "AppData/Local"),
        ("darwin", "Library/Application Support"),
        ("linux", ".local/share"),
    ],
)
def test_models_are_where_they_have_always_been_and_apart_from_the_cache(
    mirror, tables, tmp_path, monkeypatch, platform, data
):
    for name in "HMMTAG_MODELS", "HMMTAG_CACHE", "LOCALAPPDATA", "XDG_DATA_HOME", "XDG_CACHE_HOME":
        monkeypatch.delenv(name, raising=False)
    for name in "HOME", "USERPROFILE":
        monkeypatch.setenv(name, str(tmp_path))
    for module in user_folders, cache:
        monkeypatch.setattr(module, "sys", SimpleNamespace(**vars(sys) | {"platform": platform}))
    folder = earlier_download(tmp_path / data / "spacy-hmmtag" / "models")
    (old_tables := folder.parents[1] / f"{'0' * 32}.tables").touch()
    assert "renewable" in cli("languages").stdout and lemmas(spacy_hmmtag.load("fr")) == LEMMAS
    assert old_tables.exists() == (platform != "win32")
    shutil.rmtree(cache.folder())
    assert spacy_hmmtag.download("fr") == folder and mirror.requests == []
    assert cli("remove", "fr").exit_code == 0 and not folder.exists()


def test_download_shows_the_warnings_that_matter(mirror, tables, write, monkeypatch):
    train = installing.train_on_treebanks

    def train_with_remarks(*arguments):
        file = Place("fr").scratch / "train.conllu"
        warnings.warn("a remark on a file", CorpusWarning, stacklevel=1)
        warnings.warn(f"{file}: a remark on its counts", CountingWarning, stacklevel=1)
        return train(*arguments)

    monkeypatch.setattr(installing, "train_on_treebanks", train_with_remarks)
    monkeypatch.setattr(whole_treebank, "MAX_LABELS", 1)
    monkeypatch.setattr(whole_treebank, "STRAY_LEMMAS", 2)
    tables.write_text("a file in the way")
    result = cli("download", "fr", "--dictionary", write("joue\tjouer\tVREB\n"))
    assert result.exit_code == 0 and "remark" not in result.stderr
    for expected in "features are left out", "no POS or tag 'VREB'", "Could not write to the cache":
        assert expected in result.stderr


def test_what_is_made_of_a_download_has_another_name_or_version(models, tmp_path):
    earlier_download(models)
    corpus, (a, b, c, d) = write_treebank(tmp_path / "in.conllu"), map(tmp_path.joinpath, "abcd")
    cli("train", corpus, "--base", "fr", "-o", a)
    cli("train", corpus, "--base", a, "-o", b)
    cli("merge", "fr", a, b, "-o", c)
    cli("merge", "fr", "fr", "-o", d)
    metas = list(map(installed.read_meta, (a, b, c, d)))
    assert [meta["version"] for meta in metas] == ["2.16.0", "2.16.1", "2.16.2", "2.16.0"]
    assert all(m["name"] == "hmmtag_ud_custom" and "performance" not in m for m in metas)
