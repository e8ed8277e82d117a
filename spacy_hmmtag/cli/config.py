"""`spacy-hmmtag config`."""

from typing import Annotated

import typer

from ..errors import HMMTagError
from ..training.new_pipeline import packaged_configs


def config(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="Without one, list them.")
    ] = None,
) -> None:
    """Print one of the package's configs, for `spacy train`."""
    configs = packaged_configs()
    if name is None:
        for each, path in configs.items():
            print(f"{each:<20} {path.read_text('utf-8').splitlines()[0].removeprefix('# ')}")
    elif name.removesuffix(".cfg") in configs:
        print(configs[name.removesuffix(".cfg")].read_text("utf-8"), end="")
    else:
        raise HMMTagError(f"There is no config {name}. Choose from {', '.join(configs)}.")
