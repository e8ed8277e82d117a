"""`spacy-hmmtag config`."""

from ..errors import HMMTagError
from ..training.pipelines import packaged_configs
from .options import argument


def config(
    name: str | None = argument("[NAME]", "Without one, list them.", default=None),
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
