"""Refusing the documents that people take for text: PDF, Word and Excel files."""

from collections.abc import Container
from pathlib import PurePath

from .messages import error

_PDF = "a PDF file. Extract its text first, as with pdftotext."
_WORD = "a Word document or the like. Save it as plain text (.txt)."
_EXCEL = "an Excel workbook or the like. Save it as CSV."
_OFFICE = "a Word, Excel or other office document. Save it as CSV or as plain text."

_SUFFIXES = {
    ".pdf": _PDF,
    **dict.fromkeys([".doc", ".docx", ".docm", ".odt", ".rtf", ".pages"], _WORD),
    **dict.fromkeys([".xls", ".xlsx", ".xlsm", ".xlsb", ".ods", ".numbers"], _EXCEL),
}
_MAGICS = {b"%PDF-": _PDF, b"{\\rtf": _WORD, b"\xd0\xcf\x11\xe0": _OFFICE}


def refuse_by_name(name: str) -> None:
    """Raise an error if a file's suffix is that of an office document."""
    if fault := _SUFFIXES.get(PurePath(name.lower().removesuffix(".gz")).suffix):
        raise error(name, None, f"{fault} If it is text already, rename it.")


def refuse_by_content(name: str, start: bytes) -> None:
    """Raise an error if a file starts as an office document does."""
    for magic, fault in _MAGICS.items():
        if start.startswith(magic):
            raise error(name, None, fault)


def refuse_office_archive(name: str, members: Container[str]) -> None:
    """Raise an error if a zip archive is an office document, as a .docx file is."""
    if "[Content_Types].xml" in members or "mimetype" in members:
        raise error(name, None, _OFFICE)
