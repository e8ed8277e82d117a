"""Write the Brown corpus's splits as .spacy files.

python corpus_scripts/brown.py brown.zip corpus/brown [--tagset full]
"""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from spacy_hmmtag.cli.common import reporting_mistakes
from spacy_hmmtag.corpora import splits


def main(
    corpus: Annotated[Path, typer.Argument(help="NLTK's brown.zip, or a folder of its files.")],
    output: Annotated[Path, typer.Argument(help="The folder to write.")],
    tagset: Annotated[str, typer.Option(help="reduced or full.")] = "reduced",
) -> None:
    """Write train.spacy and test.spacy; and tune-train.spacy and dev.spacy, which divide train."""
    for path, words in splits.write_parts(partial(splits.brown, corpus, tagset=tagset), output):
        print(f"{path}: {words:,} words")


if __name__ == "__main__":
    typer.run(reporting_mistakes(main))
