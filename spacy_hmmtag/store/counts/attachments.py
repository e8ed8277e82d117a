"""Saving once what several models of a pipeline have attached: their dictionary.

It goes into a folder of the pipeline, under the name of its checksum, and each model keeps only its
header. So components that were brought together from several pipelines each find their own.
"""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ...errors import ModelFileError
from ..atomic import atomic_write
from . import file_format

FOLDER = "dictionaries"


def share(attachment: bytes, pipeline: Path) -> bytes:
    """Put it in the pipeline's folder. Return what the model holds in its place."""
    if attachment:
        path = pipeline / FOLDER / file_format.name_of(attachment)
        if not (path.is_file() and path.read_bytes() == attachment):
            with atomic_write(path) as file:
                file.write(attachment)
    return attachment[: file_format.HEADER_SIZE]


def whole(held: bytes, pipeline: Path | None, source: str) -> bytes:
    """The attachment, given what the model in `source` holds of it."""
    if len(held) != file_format.HEADER_SIZE:
        return held
    path = (pipeline or Path()) / FOLDER / file_format.name_of(held)
    if pipeline is None or not path.is_file():
        raise ModelFileError(
            f"{source} needs {path}, which was saved with its pipeline. Load or copy the whole "
            "pipeline folder."
        )
    attachment = path.read_bytes()
    if file_format.digest(attachment, str(path)) != held:
        raise ModelFileError(f"{path} is another pipeline's. Copy the whole folder again.")
    return attachment


def remove_unused(pipeline: Path) -> None:
    """Delete the attachments of models that have since been overwritten."""
    shared = set((pipeline / FOLDER).glob("[0-9a-f]" * file_format.NAME_DIGITS))
    if not shared:
        return
    for start in _starts_of_models(pipeline):
        shared.discard(pipeline / FOLDER / file_format.name_of(file_format.attachment_of(start)))
    for path in shared:
        path.unlink(missing_ok=True)
    with suppress(OSError):
        (pipeline / FOLDER).rmdir()  # if it is empty


def identities(pipeline: Path) -> set[bytes | str]:
    """The digest of each model of a pipeline, and the name of each attachment."""
    starts = [start for start in _starts_of_models(pipeline) if start.startswith(file_format.MAGIC)]
    names = [file_format.name_of(file_format.attachment_of(start)) for start in starts]
    return {*(start[: file_format.HEADER_SIZE] for start in starts), *filter(None, names)}


def _starts_of_models(pipeline: Path) -> Iterator[bytes]:
    """Enough of each model's file to hold its own header and its attachment's."""
    for model in filter(Path.is_file, [pipeline / "tokenizer", *pipeline.glob("*/model")]):
        with model.open("rb") as file:
            yield file.read(4 * file_format.HEADER_SIZE)
