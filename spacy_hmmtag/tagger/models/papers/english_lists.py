"""The English word lists that come with the package. They are ours, not the papers'."""

from pathlib import Path

from ....errors import HMMTagError

FOLDER = Path(__file__).parents[3] / "data" / "lists"


def word_list(name: str) -> list[str]:
    """A saved config names its lists, so a list never changes once it is released."""
    names = sorted(path.stem for path in FOLDER.glob("*.txt"))
    if name not in names:
        raise HMMTagError(f"There is no word list {name!r}. Choose from {', '.join(names)}.")
    return (FOLDER / f"{name}.txt").read_text("utf-8").split()
