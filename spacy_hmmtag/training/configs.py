"""Finding the configs that come with the package."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent


def packaged_configs() -> dict[str, Path]:
    """A wheel has them in the package, and a checkout beside it."""
    place = _PACKAGE if (_PACKAGE / "configs").is_dir() else _PACKAGE.parent
    return {path.stem: path for path in sorted((place / "configs").glob("*.cfg"))}


def find_config(given: Path) -> Path:
    """A file, or else the name of one of ours."""
    return given if given.exists() else packaged_configs().get(str(given), given)
