"""Every table of the three papers, rebuilt on the public corpora."""

import tempfile
from pathlib import Path

import srsly

from spacy_hmmtag.corpora import splits

from . import brown_tables, common, wsj_tables


def peak_memory(brown: Path) -> None:
    """Each config as whole processes: train on Brown's full tag set, and tag its test part."""
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for part in ("train", "test"):
            sentences = splits.brown(brown, part, tagset="full")
            srsly.write_jsonl(
                f"{folder}/{part}.jsonl", ({"words": s.words, "tags": s.tags} for s in sentences)
            )
        for config in common.TAGGER_CONFIGS:
            train = (
                "train",
                f"{folder}/train.jsonl",
                "--config",
                f"configs/{config}.cfg",
                "--output",
                f"{folder}/model",
            )
            tag = (
                "tag",
                f"{folder}/test.jsonl",
                "--input-format",
                "jsonl",
                "--model",
                f"{folder}/model",
            )
            rows.append(
                [
                    config,
                    *(f"{common.run_module('spacy_hmmtag', *c)[1]:.0f}" for c in (train, tag)),
                ]
            )
    common.print_table(
        "Peak memory with Brown's full tag set, MB", ["config", "training", "tagging"], rows
    )


def main() -> None:
    args = common.argument_parser(__doc__).parse_args()
    brown_tables.report(args.corpora, args.figures)
    wsj_tables.report(args.corpora)
    peak_memory(args.corpora / "brown.zip")


if __name__ == "__main__":
    main()
