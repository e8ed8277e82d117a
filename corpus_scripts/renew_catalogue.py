"""Renew the catalogue of treebanks for another release of Universal Dependencies.

    python -m corpus_scripts.renew_catalogue r2.17

It clones each listed treebank at that tag, one at a time, and rewrites its commit, licence, size
and files. To add a treebank, first give it a row with its code, language, name, role and text.
The roles are not renewed, so look again at those whose licence has changed.
"""

import argparse
import re
import subprocess
import tempfile
from pathlib import Path

from spacy_hmmtag.languages import catalogue
from spacy_hmmtag.languages.catalogue import Treebank
from spacy_hmmtag.languages.fetching import git_id

REPOSITORIES = "https://github.com/UniversalDependencies"
_WORD_LINE = re.compile(rb"^\d+\t", re.MULTILINE)


def renewed(treebank: Treebank, release: str, repositories: str) -> Treebank:
    with tempfile.TemporaryDirectory() as name:
        git = ["git", "-c", "core.autocrlf=false", "-c", "advice.detachedHead=false"]
        source = f"{repositories}/UD_{treebank.name}"
        subprocess.run([*git, "clone", "-q", "--depth=1", "-b", release, source, name], check=True)
        commit = subprocess.check_output([*git, "-C", name, "rev-parse", "HEAD"], text=True)
        readme = next(Path(name).glob("README*")).read_text("utf-8")
        train, test = (sorted(Path(name).glob(f"*-ud-{p}*.conllu")) for p in ("train", "test"))
        if not (train and test):
            raise SystemExit(f"{treebank.name} lacks a part at {release}. Take out its row.")
        return treebank._replace(
            release=release,
            commit=commit.strip(),
            licence=re.findall(r"^License: *(.*\S)", readme, re.MULTILINE)[-1],
            words=str(sum(len(_WORD_LINE.findall(file.read_bytes())) for file in train)),
            train=" ".join(f"{file.name}:{git_id(file)}" for file in train),
            test=" ".join(f"{file.name}:{git_id(file)}" for file in test),
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", help="A tag of UD's repositories.")
    parser.add_argument("--repositories", default=REPOSITORIES)
    parser.add_argument("--file", type=Path, default=catalogue.FILE)
    args = parser.parse_args()
    rows = [Treebank._fields]
    for old in catalogue.read_catalogue(args.file):
        rows.append(new := renewed(old, args.release, args.repositories))
        if new.licence != old.licence:
            print(f"{new.name} has gone from {old.licence} to {new.licence}.")
    args.file.write_text("".join("\t".join(row) + "\n" for row in rows), "utf-8")


if __name__ == "__main__":
    main()
