"""project.yml, run offline in a copy of the checkout."""

import hashlib
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import spacy
import srsly

from benchmarks.common import accuracy
from spacy_hmmtag.corpora import read_corpus
from tests.toy import CONFIGS, ROOT, python

PROJECT = srsly.read_yaml(ROOT / "project.yml")


def run_project(folder, *arguments):
    command = [sys.executable, "-m", "spacy", "project", *arguments]
    result = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def project(tmp_path_factory, corpus_file):
    folder = tmp_path_factory.mktemp("project")
    shutil.copy(ROOT / "project.yml", folder)
    for name in "configs", "corpus_scripts":
        shutil.copytree(ROOT / name, folder / name)
    (folder / "assets").mkdir()
    for asset in PROJECT["assets"]:
        content = corpus_file(Path(asset["dest"]).name).read_bytes()
        # Checked here because on a mismatch `spacy project assets` would download.
        assert hashlib.md5(content).hexdigest() == asset["checksum"], asset["dest"]
        (folder / asset["dest"]).write_bytes(content)
    run_project(folder, "assets")
    run_project(folder, "run", "cross-corpus", ".", "--vars.configs", "eq22")
    return folder


def test_assets_are_pinned_to_a_commit():
    for asset in PROJECT["assets"]:
        assert re.fullmatch(r"https://.+/[0-9a-f]{40}/.+", asset["url"])
        assert asset["dest"].endswith(Path(asset["url"]).name)


def test_every_config_is_trained():
    assert set(PROJECT["vars"]["configs"].split()) == set(CONFIGS)


def test_cross_corpus_writes_the_table_and_the_page(project):
    header, _, row = (project / "metrics/cross-corpus.md").read_text().splitlines()
    cells = dict(zip(header.strip("| ").split(" | "), row.strip("| ").split(" | "), strict=True))
    assert cells["config"] == "eq22"
    assert float(cells["WSJ"]) > float(cells["Brown"]) > float(cells["EWT"]) > 70
    page = (project / "metrics/cross-corpus.html").read_text(encoding="utf-8")
    assert all(cells[corpus] in page for corpus in ("WSJ", "Brown", "EWT"))


def test_a_trained_config_is_evaluated_and_packaged(project):
    run_project(project, "run", "evaluate", ".", "--vars.configs", "eq22")
    assert "| eq22 | 9" in (project / "metrics/wsj.md").read_text()
    run_project(project, "run", "package", ".", "--vars.package", "eq22", "--vars.build", "none")
    (config,) = project.glob("packages/*/en_hmmtag_wsj/*/config.cfg")
    assert [token.tag_ for token in spacy.load(config.parent)("The company")] == ["DT", "NN"]


def test_the_recipe_rebuilds_the_bundled_pipeline_from_a_sample(project, bundled):
    pytest.importorskip("spacy_lookups_data")
    options = "--teacher", "spacy_hmmtag", "--every", 100, "--output", "rebuilt"
    python("-m", "corpus_scripts.build_bundled", "assets", *options, cwd=project)
    nlp = spacy.load(project / "rebuilt")
    assert nlp.get_pipe("sentencizer").counts == bundled.get_pipe("sentencizer").counts
    assert 3 * 204_577 + 10_000 < nlp.get_pipe("hmm_tagger").core.counts.n_tokens < 650_000
    gold = list(read_corpus(project / "assets" / "en_ewt-ud-dev.conllu"))
    assert accuracy(nlp, gold) > 0.943
    assert accuracy(nlp, gold, "lemma") > 0.97
