"""Run `spacy train` for several of the configs, since project.yml has no loops.

python corpus_scripts/train_configs.py corpus/wsj training/wsj default eq22
"""

import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer


def main(
    corpus: Annotated[Path, typer.Argument(help="A folder with train.spacy and dev.spacy.")],
    output: Annotated[Path, typer.Argument(help="It gets a folder for each config.")],
    names: Annotated[list[str], typer.Argument(help="Files in configs/, without .cfg.")],
) -> None:
    for name in names:
        command = [sys.executable, "-m", "spacy", "train", f"configs/{name}.cfg"]
        command += ["--output", str(output / name)]
        for part in ("train", "dev"):
            command += [f"--paths.{part}", str(corpus / f"{part}.spacy")]
        if status := subprocess.run(command).returncode:
            raise typer.Exit(status)


if __name__ == "__main__":
    typer.run(main)
