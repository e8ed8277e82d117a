"""`spacy-hmmtag config`, and finding the configs that come with the package."""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import HMMTagError

_PACKAGE = Path(__file__).parent.parent


def packaged_configs() -> dict[str, Path]:
    """A wheel has them in the package, and a checkout beside it."""
    folder = (
        _PACKAGE / "configs" if (_PACKAGE / "configs").is_dir() else _PACKAGE.parent / "configs"
    )
    return {path.stem: path for path in sorted(folder.glob("*.cfg"))}


def find_config(given: Path) -> Path:
    """A file, or else the name of one of ours."""
    return given if given.exists() else packaged_configs().get(str(given), given)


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
