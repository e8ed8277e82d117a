"""Write the splits of the Penn Treebank's Wall Street Journal as .spacy files.

python corpus_scripts/wsj.py treebank.zip corpus/wsj
"""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from spacy_hmmtag.cli.common import reporting_mistakes
from spacy_hmmtag.corpora import splits


def main(
    corpus: Annotated[Path, typer.Argument(help="NLTK's treebank.zip or folder, or an LDC tree.")],
    output: Annotated[Path, typer.Argument(help="The folder to write.")],
) -> None:
    """Write train.spacy and test.spacy; and tune-train.spacy and dev.spacy, which divide train."""
    for path, words in splits.write_parts(partial(splits.wsj, corpus), output):
        print(f"{path}: {words:,} words")


if __name__ == "__main__":
    typer.run(reporting_mistakes(main))
