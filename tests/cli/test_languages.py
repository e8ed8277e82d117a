"""`download`, `languages` and `remove`, against a mirror on this machine."""

import errno
import io
import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
import spacy
from filelock import FileLock

import spacy_hmmtag
from corpus_scripts.renew_catalogue import renewed
from spacy_hmmtag import HMMTagError
from spacy_hmmtag.dictionary.table import Entry
from spacy_hmmtag.languages import catalogue, fetching, repairs
from spacy_hmmtag.languages.catalogue import Treebank
from spacy_hmmtag.pipeline import word_sources
from spacy_hmmtag.training import everyday
from tests.toy import ROOT, cli, python
from tests.treebank import SENTENCES, write_treebank

REAL = catalogue.read_catalogue(catalogue.FILE)
TOYS = [
    ("fr", "French", "French-Toy", "default", "CC BY 4.0"),
    ("fr", "French", "French-Large", "better", "CC BY-NC 4.0"),
    ("fr", "French", "French-Posts", "other posts", "CC BY 4.0"),
    ("pcd", "Picard", "Picard-Toy", "default", "CC BY-NC 4.0"),
    ("wa", "Walloon", "Walloon-Toy", "other", "CC BY 4.0"),
]


class Mirror(SimpleHTTPRequestHandler):
    """Serves a folder. Each of the server's `faults` spoils one request."""

    def do_GET(self):
        self.server.requests.append(self.path)
        self.path = self.path.removeprefix(self.server.url)  # as a proxy is asked
        fault = self.server.faults.pop(0) if self.server.faults else None
        if fault is None:
            return super().do_GET()
        if isinstance(fault, int):
            return self.send_error(fault)
        if isinstance(fault, tuple):  # a status, and headers
            self.send_response_only(fault[0])
            for header in fault[1].items():
                self.send_header(*header)
            return self.end_headers()
        self.send_response(200)
        if fault in ("cut", "stalled"):
            self.send_header("Content-Length", "5000")
        self.end_headers()
        self.wfile.write(b"x" * (200_000 if fault == "oversized" else 100))
        if fault == "stalled":
            self.server.is_stalled.set()
            self.server.is_done.wait(30)

    def log_message(self, *_):
        pass


@pytest.fixture
def serve(tmp_path, monkeypatch):
    servers = []

    def start(folder):
        server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Mirror, directory=folder))
        server.requests, server.faults = [], []
        server.is_stalled, server.is_done = threading.Event(), threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("HMMTAG_UD_URL", server.url)
        servers.append(server)
        return server

    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("HMMTAG_MODELS", str(tmp_path / "models"))
    monkeypatch.setattr(fetching, "PAUSES", (0, 0))
    yield start
    for server in servers:
        server.is_done.set()
        server.shutdown()
        server.server_close()


@pytest.fixture
def mirror(serve, tmp_path, monkeypatch):
    """A catalogue of our own tiny treebanks, and a server that has them."""
    rows = [Treebank._fields, next(each for each in REAL if each.code == "en")]
    for code, language, name, role, licence in TOYS:
        (folder := tmp_path / "mirror" / f"UD_{name}" / "c0ffee").mkdir(parents=True)
        (folder / "README.md").write_text("Contributors: The toy's makers;\n")
        sentences = [f"{each} {each}" for each in SENTENCES] if "posts" in role else SENTENCES
        parts = [
            write_treebank(folder / f"{name}-{p}.conllu", sentences) for p in ("train", "test")
        ]
        files = [f"{file.name}:{fetching.git_id(file)}" for file in parts]
        rows.append((code, language, name, role, "r2.16", "c0ffee", licence, "300", *files))
    (file := tmp_path / "treebanks.tsv").write_text("".join("\t".join(r) + "\n" for r in rows))
    monkeypatch.setattr(catalogue, "FILE", file)
    (sentences := tmp_path / "everyday").mkdir()
    write_treebank(sentences / "fr.conllu", ["Elle joue|!"])
    monkeypatch.setattr(everyday, "FOLDER", sentences)
    entries = [Entry("viendrait", "venir"), Entry("parle", "parler"), Entry("joue", "jouer")]
    monkeypatch.setattr(word_sources, "_from_simplemma", lambda _: entries)  # for speed
    catalogue.by_language.cache_clear()
    yield serve(tmp_path / "mirror")
    catalogue.by_language.cache_clear()


def lemmas(nlp):
    return " ".join(word.lemma for token in nlp("Il parle du film.") for word in token._.ud_words)


def installed_files(tmp_path):
    return {p: p.read_bytes() for p in (tmp_path / "models").rglob("*") if p.is_file()}


def test_a_language_is_fetched_once_and_used_by_name(mirror, tmp_path, monkeypatch):
    report = cli("download", "French").stdout
    for expected in "CC BY 4.0", "By The toy's makers\n", "upos 100.0", "--treebank French-Large":
        assert expected in report
    meta = json.loads((tmp_path / "models" / "fr" / "meta.json").read_text())
    assert (meta["license"], meta["performance"]["French-Toy"]["lemmas"]) == ("CC BY 4.0", 1)
    assert meta["sources"][0]["author"] == "The toy's makers"
    assert sorted(path.name for path in (tmp_path / "models").iterdir()) == [".fr.lock", "fr"]

    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("it went online"))
    assert cli("download", "fr").stdout == report
    assert spacy_hmmtag.download("fr-CA") == tmp_path / "models" / "fr"
    for nlp in spacy_hmmtag.load("fr"), spacy.load(tmp_path / "models" / "fr"):
        assert (nlp.lang, lemmas(nlp)) == ("fr", "il parler de le film .")
    assert cli("tag", "--model", "french", input="Il joue.").stdout == "Il/PRON joue/VERB ./PUNCT\n"
    assert "VERB" in cli("explain", "Il joue.", "--model", "fr").stdout
    assert cli("evaluate", "fr", write_treebank(tmp_path / "gold.conllu")).exit_code == 0


def dictionaries():
    sources = spacy_hmmtag.load("fr").meta["sources"][1:]
    return [source["name"].split()[0] for source in sources if source != everyday.CREDIT]


def test_everyday_sentences_are_added_and_credited_unless_they_are_refused(mirror):
    sizes = []
    for options in [], ["--no-everyday"]:
        assert ("model-labelled" in cli("download", "fr", *options).stdout) == (not options)
        sizes.append(spacy_hmmtag.load("fr").get_pipe("hmm_tagger").counts.n_sentences)
    assert sizes == [len(SENTENCES) + 1, len(SENTENCES)]


def test_a_dictionary_comes_with_its_makers_and_terms(mirror, write):
    report = cli("download", "fr").stdout
    assert "simplemma 2" in report and "ODbL" in report and "By Adrien Barbaresi" in report
    assert dictionaries() == ["simplemma"]
    assert spacy_hmmtag.load("fr")("Elle viendrait.")[1].lemma_ == "venir"
    for lemma in "aller", "arriver":  # the same name, with other entries
        folder = spacy_hmmtag.download("fr", dictionary=write(f"viendrait\t{lemma}\n"))
        assert (spacy.load(folder)("Elle viendrait.")[1].lemma_, dictionaries()) == (lemma, [])
    assert "simplemma" not in cli("download", "fr", "--no-dictionary").stdout
    assert not (folder / "dictionaries").exists()
    assert "Give one" in cli("download", "fr", "--no-dictionary", "--dictionary", "x").stderr
    arguments = "pcd", "--non-commercial", "--dictionary", "simplemma"
    assert "no dictionary for 'pcd'" in cli("download", *arguments).stderr


def test_a_non_commercial_dictionary_needs_consent(mirror, monkeypatch):
    monkeypatch.setattr(word_sources, "_NON_COMMERCIAL", ("fr",))
    assert "is left out, as it forbids commercial use" in cli("download", "fr").stdout
    assert dictionaries() == [] and "simplemma (NC)" in cli("languages").stdout
    assert "under CC BY-NC-SA" in cli("download", "fr", "--non-commercial").stdout
    assert spacy_hmmtag.load("fr").meta["license"] == "CC BY 4.0 and CC BY-NC-SA"


def test_an_earlier_releases_language_stays_until_it_is_renewed(mirror, tmp_path):
    shutil.copytree(ROOT / "tests" / "saved" / "v3-download", tmp_path / "models" / "fr")
    assert "renewable" in cli("languages").stdout
    assert "with --renew" in cli("download", "fr").stdout and mirror.requests == []
    assert lemmas(spacy_hmmtag.load("fr")) == "il parler de le film ."
    assert "--renew" not in cli("download", "fr", "--renew").stdout
    assert dictionaries() == ["simplemma"] and "renewable" not in cli("languages").stdout


def test_it_stays_too_where_the_default_has_changed(mirror, tmp_path):
    rows = catalogue.FILE.read_text().replace("French-Toy\tdefault", "French-Toy\tdefault former")
    catalogue.FILE.write_text(rows.replace("other posts", "default posts"))
    shutil.copytree(ROOT / "tests" / "saved" / "v3-download", tmp_path / "models" / "fr")
    assert "with --renew" in cli("download", "fr").stdout and mirror.requests == []
    both = "--treebank", "Toy", "--treebank", "Posts"
    assert "French-Posts" in cli("download", "fr", *both).stdout


def test_a_language_without_a_default_needs_its_treebank_named(mirror):
    assert (
        "Walloon" not in cli("languages").stdout and "Walloon" in cli("languages", "--all").stdout
    )
    assert "with one of Walloon-Toy (300 words)" in cli("download", "wa").stderr
    assert "download wa --treebank Walloon-Toy`" in cli("tag", "--model", "wa", input="").stderr
    assert cli("download", "wa", "--treebank", "Walloon-Toy").exit_code == 0
    assert lemmas(spacy_hmmtag.load("walloon")) == "il parler de le film ."
    assert "Walloon" in cli("languages").stdout


def test_a_treebank_is_repaired_as_it_is_read(mirror, monkeypatch):
    def in_capitals(sentence):
        return sentence._replace(lemmas=[lemma.upper() for lemma in sentence.lemmas])

    monkeypatch.setitem(repairs.REPAIRS, "French-Toy", [in_capitals])
    assert "lemmas 100.0" in cli("download", "fr", "--no-everyday").stdout
    assert lemmas(spacy_hmmtag.load("fr")) == "IL PARLER DE LE FILM ."


def test_a_credit_is_kept_whole_and_shown_on_any_console(mirror, tmp_path, monkeypatch):
    readme = tmp_path / "mirror" / "UD_French-Toy" / "c0ffee" / "README.md"
    readme.write_text("Contributors: Les\xa0créateurs\r\n", "utf-8")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    spacy_hmmtag.download("fr")
    assert spacy_hmmtag.load("fr").meta["sources"][0]["author"] == "Les créateurs"


def test_listing_and_removing(mirror):
    def line_of(code):
        return next(x.split() for x in cli("languages").stdout.splitlines() if x.startswith(code))

    assert line_of("fr")[:4] == ["fr", "French", "no", "300"] and line_of("en")[2] == "bundled"
    spacy_hmmtag.download("fr", treebanks="large", non_commercial=True)
    assert line_of("fr")[2:] == ["yes", "300", "simplemma", "CC", "BY-NC", "4.0", "French-Large"]
    assert "French-Posts" in cli("languages", "--all").stdout
    assert cli("remove", "french").exit_code == 0 and line_of("fr")[2] == "no"
    assert "French is not installed" in cli("remove", "fr").stderr
    assert "comes with the package" in cli("remove", "en").stderr


def test_what_is_missing_or_needs_consent_says_what_to_run(mirror):
    with pytest.raises(HMMTagError, match=r"French is not installed.*`spacy-hmmtag download fr`"):
        spacy_hmmtag.load("fr")
    assert "download pcd --non-commercial" in cli("tag", "--model", "picard", input="").stderr
    for arguments in ["pcd"], ["fr", "--treebank", "French-Large"]:
        assert "add --non-commercial" in cli("download", *arguments).stderr
    assert "Did you mean fr (French)?" in cli("download", "frensh").stderr
    assert "Choose from French-Toy" in cli("download", "fr", "--treebank", "Picard-Toy").stderr
    assert "nothing to fetch" in cli("download", "en").stdout
    assert spacy_hmmtag.load("English").meta["name"] == spacy_hmmtag.load().meta["name"]
    with pytest.raises(HMMTagError, match="only for English"):
        spacy_hmmtag.load("fr", style="spacy")
    assert mirror.requests == []
    assert cli("download", "pcd", "--non-commercial").exit_code == 0
    assert spacy_hmmtag.load("pcd").lang == "xx"


def test_the_names_of_spacys_components(mirror):
    spacy_hmmtag.download("fr")
    load = partial(spacy_hmmtag.load, "fr")
    assert load(enable=["tok2vec", "morphologizer"]).pipe_names == ["hmm_tagger"]
    assert load(disable=["parser", "ner", "lemmatizer"]).disabled == ["hmm_lemmatizer"]
    assert load(exclude=["morphologizer", "lemmatizer"]).component_names == ["hmm_sentencizer"]
    assert spacy_hmmtag.load(enable="morphologizer").pipe_names == ["hmm_tagger"]


def test_whole_posts_teach_no_sentence_ends_beside_another_treebank(mirror):
    text = "Il parle du film aux voisins. Il parle du film aux voisins."
    for treebanks, n_sentences in (["Posts"], 1), (["Posts", "Toy"], 2):
        spacy_hmmtag.download("fr", treebanks=treebanks)
        assert len(list(spacy_hmmtag.load("fr")(text).sents)) == n_sentences


@pytest.mark.parametrize("prefix", ["", "file://"])
def test_a_mirror_may_be_a_folder(mirror, tmp_path, monkeypatch, prefix):
    monkeypatch.setenv("HMMTAG_UD_URL", f"{prefix}{tmp_path}/nowhere/")
    assert "No such file or directory. Check HMMTAG_UD_URL" in cli("download", "fr").stderr
    monkeypatch.setenv("HMMTAG_UD_URL", f"{prefix}{tmp_path}/mirror/")
    assert cli("download", "fr").exit_code == 0 and mirror.requests == []


def test_a_proxy_is_used_and_no_password_is_shown(mirror, monkeypatch):
    monkeypatch.setenv("HTTP_PROXY", mirror.url)
    assert cli("download", "fr").exit_code == 0
    assert mirror.requests[0].startswith(f"{mirror.url}/UD_")
    monkeypatch.setenv("HMMTAG_UD_URL", mirror.url.replace("//", "//me:secret@") + "/elsewhere")
    message = cli("download", "pcd", "--non-commercial").stderr
    assert "404" in message and "secret" not in message


@pytest.mark.parametrize(
    ("fault", "n_tries", "message"),
    [
        (404, 1, "the server answered 404"),
        (429, 3, "the server answered 429. Try again later"),
        (503, 3, "the server answered 503"),
        ("changed", 3, "cut short or changed"),
        ("cut", 3, "cut short|IncompleteRead"),
        ("stalled", 3, "timed out"),
        ("oversized", 1, "larger than any treebank's file"),
    ],
)
def test_a_bad_answer_leaves_the_older_pipeline(
    mirror, tmp_path, monkeypatch, fault, n_tries, message
):
    spacy_hmmtag.download("fr")
    before, mirror.requests[:], mirror.faults[:] = installed_files(tmp_path), [], [fault] * 9
    monkeypatch.setattr(fetching, "MAX_BYTES", 100_000)
    monkeypatch.setattr(fetching, "TIMEOUT_SECONDS", 0.3 if fault == "stalled" else 30)
    with pytest.raises(HMMTagError, match=f"Could not fetch .*French-Posts-train.*({message})"):
        spacy_hmmtag.download("fr", treebanks=["Posts"])
    assert (len(mirror.requests), installed_files(tmp_path)) == (n_tries, before)


def test_a_passing_fault_is_tried_again(mirror):
    mirror.faults[:] = [429, "cut"]
    assert cli("download", "fr").exit_code == 0


def test_a_full_disk_leaves_the_older_pipeline(mirror, tmp_path, monkeypatch):
    def fill(*_, **__):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    spacy_hmmtag.download("fr")
    before = installed_files(tmp_path)
    for module, name in (os, "fsync"), (shutil, "copytree"), (Path, "write_bytes"):
        with monkeypatch.context() as patch:
            patch.setattr(module, name, fill)
            assert "No space left" in cli("download", "fr", "--treebank", "Posts").stderr
        assert installed_files(tmp_path) == before


@pytest.mark.parametrize("file", ["hmm_tagger/model", "vocab/strings.json", "config.cfg"])
def test_a_damaged_pipeline_is_made_again_by_the_command_that_its_error_gives(mirror, file):
    (spacy_hmmtag.download("fr") / file).unlink()
    with pytest.raises(HMMTagError, match="`spacy-hmmtag download fr`"):
        spacy_hmmtag.load("fr")
    assert "is replaced" in cli("download", "fr").stderr
    assert lemmas(spacy_hmmtag.load("fr")) == "il parler de le film ."


def test_a_mistake_in_the_arguments_is_not_blamed_on_the_download(mirror):
    spacy_hmmtag.download("fr")
    with pytest.raises(HMMTagError, match="decode is 'best'"):
        spacy_hmmtag.load("fr", config={"components.hmm_tagger.decode": "best"})
    with pytest.raises(ValueError, match="E1042") as error:
        spacy_hmmtag.load("fr", enable="tagger", disable="tagger")
    assert "download" not in str(error.value)


def test_a_users_own_pipeline_is_neither_replaced_nor_removed(mirror, tmp_path):
    folder = spacy_hmmtag.download("fr")
    cli("train", write_treebank(tmp_path / "more.conllu"), "--base", "fr", "-o", folder)
    before = installed_files(tmp_path)
    for command in "download", "remove":
        assert "is not as `download` made it" in cli(command, "fr").stderr
    assert installed_files(tmp_path) == before
    assert spacy_hmmtag.load("fr").meta["sources"][0]["author"] == "The toy's makers"


def test_a_killed_download_and_two_at_once(mirror, tmp_path):
    code = f"""
import pathlib, spacy_hmmtag
spacy_hmmtag.languages.catalogue.FILE = pathlib.Path({str(catalogue.FILE)!r})
spacy_hmmtag.download("fr")
"""
    start = partial(
        subprocess.Popen, [sys.executable, "-c", code], stderr=subprocess.PIPE, text=True
    )
    mirror.faults[:] = ["stalled"]
    with start() as killed:
        assert mirror.is_stalled.wait(60)
        killed.send_signal(signal.SIGKILL)
    with pytest.raises(HMMTagError, match="not installed"):
        spacy_hmmtag.load("fr")
    mirror.requests.clear()
    with FileLock(tmp_path / "models" / ".fr.lock"):
        both = [start(), start()]
        assert all("Waiting for another" in each.stderr.readline() for each in both)
    assert [(each.communicate(timeout=60), each.returncode)[1] for each in both] == [0, 0]
    assert len(mirror.requests) == 3  # the training part, the test part and the README
    assert lemmas(spacy_hmmtag.load("fr")) == "il parler de le film ."
    assert not (tmp_path / "models" / ".fr.download").exists()


def test_the_catalogue():
    languages = catalogue.by_language()
    for code, own in languages.items():
        defaults = catalogue.with_role(code, "default")
        assert catalogue.code_of(own[0].language) == catalogue.code_of(code) == code
        assert defaults or code == "en-ud" or max(int(each.words) for each in own) < 10_000
        modern = [each for each in own if not each.name.startswith("Old_Occitan")]
        if not all(each.is_non_commercial for each in modern):
            assert not any(each.is_non_commercial for each in defaults), code
        assert all(each.is_non_commercial for each in catalogue.with_role(code, "better"))
    for treebank in REAL:
        ids = [treebank.commit, *treebank.files("train").values(), *treebank.files("test").values()]
        assert {len(each) for each in ids} == {40} and len(ids) >= 3
    names = "no", "Norwegian", "zh_TW", "zh-Hans", "pt-BR", "ancient_greek", "de_v2"
    assert list(map(catalogue.code_of, names)) == ["nb", "nb", "zh-hant", "zh", "pt", "grc", None]


def test_every_language_has_a_pipeline_with_spacys_language_if_there_is_one():
    script = """
import pathlib, spacy
from spacy_hmmtag.languages.catalogue import by_language
from spacy_hmmtag.training.pipelines import blank_pipeline
for code in {code.partition("-")[0] for code in by_language()}:
    lang = blank_pipeline(code, "spacy_hmmtag.CountingTokenizer.v1").lang
    assert lang == (code if pathlib.Path(spacy.__path__[0], "lang", code).is_dir() else "xx"), code
"""
    python("-c", script)  # in a process of its own, as it imports so many of spaCy's modules


def test_the_catalogue_is_renewed_from_a_release(tmp_path, monkeypatch):
    (repository := tmp_path / "UD_French-Toy").mkdir()
    (repository / "README.md").write_text("License: CC BY 4.0\n")
    for part in "train-a", "train-b", "test":
        write_treebank(repository / f"fr_toy-ud-{part}.conllu", ["Il parle du film|."])

    def git(command):
        own = ["git", "-c", "user.name=test", "-c", "user.email=test@localhost", *command.split()]
        return subprocess.check_output(own, cwd=repository, text=True).strip()

    for command in "init -q", "add .", "commit -qm data", "tag r9.9":
        git(command)
    old = Treebank("fr", "French", "French-Toy", "default", *[""] * 6)
    new = renewed(old, "r9.9", tmp_path.as_uri())
    assert new[:8] == (*old[:4], "r9.9", git("rev-parse HEAD"), "CC BY 4.0", "12")
    assert new.files("test") == {(name := "fr_toy-ud-test.conllu"): git(f"hash-object {name}")}


def test_italian_from_the_real_files_has_real_lemmas(serve, corpus_file, tmp_path):
    with zipfile.ZipFile(corpus_file("ud-2.16.zip")) as archive:
        archive.extractall(tmp_path, [n for n in archive.namelist() if "UD_Italian" in n])
    serve(tmp_path)
    doc = spacy.load(spacy_hmmtag.download("it"))(
        "Sconsiglio questo negozio. Non ricomprerei queste scarpe."
    )
    assert [doc[i].lemma_ for i in (0, 5, 7)] == ["sconsigliare", "ricomprare", "scarpa"]


def test_welsh_from_the_real_files(serve, corpus_file, tmp_path):
    with zipfile.ZipFile(corpus_file("ud-2.16.zip")) as archive:
        archive.extractall(tmp_path, [n for n in archive.namelist() if "UD_Welsh" in n])
    serve(tmp_path)
    assert "Heinecke" in cli("download", "welsh").stdout
    nlp = spacy_hmmtag.load("cy")
    assert nlp.meta["performance"]["Welsh-CCG"]["upos"] > 0.945
    assert [token.lemma_ for token in nlp("Mae'r gath yma.")] == ["bod", "y", "cath", "yma", "."]
