"""Text files, however they were saved. All of the user's files are read through here."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from gmnia.base.errors import InputError, Problem

MAX_FILE_BYTES = 20_000_000
# The Western, Central European, Cyrillic and Japanese code pages of Windows. Keys and numbers read
# alike in those four, so a wrong choice among them can only misspell a title or a label.
CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp932")
_ENCODINGS = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", *CODE_PAGES)
_PLAIN = str.maketrans(
    {"\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2212": "-", "\u200b": None, "\ufeff": None, "\x1a": None}
)
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: ord(" ")}
# What is left of a Windows separator and the letter after it, once they were read as an escape.
_SEPARATORS = str.maketrans(
    {"\\": "/", "\a": "/a", "\b": "/b", "\f": "/f", "\n": "/n", "\r": "/r", "\t": "/t", "\v": "/v"}
)
# The only folder in which a case may name files, and those that it has named.
_CONFINEMENT: ContextVar[tuple[Path, list[Path]] | None] = ContextVar("confinement", default=None)


def spellings(path: str | Path) -> list[str]:
    """A path as typed, then with the backslashes of Windows as separators."""
    return list(dict.fromkeys([str(path), re.sub("/+", "/", str(path).translate(_SEPARATORS))]))


def first_file(paths: Iterable[Path]) -> Path | None:
    return next((path for path in paths if os.path.isfile(path)), None)  # noqa: PTH113 (is_file raises on a long name)


def is_inside(path: Path, folder: Path) -> bool:
    """Whether it lies in a folder that is given by its real path. Its name is judged first, so that no other disk is asked."""
    try:
        return Path(os.path.normpath(path)).is_relative_to(folder) and path.resolve().is_relative_to(folder)
    except (OSError, ValueError, RuntimeError):  # a name that no file can have, or links in a loop
        return False


@contextmanager
def confined_to(folder: Path) -> Iterator[list[Path]]:
    """Meanwhile, refuse any file that a case names outside this folder. The list collects the others."""
    named: list[Path] = []
    token = _CONFINEMENT.set((folder.resolve(), named))
    try:
        yield named
    finally:
        _CONFINEMENT.reset(token)


def file_in(folder: Path, typed: str) -> Path:
    """The file that a case or a study names, from its own folder."""
    paths = [folder / name for name in spellings(typed)]
    root, named = _CONFINEMENT.get() or (None, [])
    if root and not all(is_inside(path, root) for path in paths):
        raise InputError(Problem("file", typed, f"it lies outside {root}: copy it there, and give its name alone"))
    named.append(first_file(paths) or paths[-1])
    return named[-1]


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            Problem("file", str(path), f"cannot be read ({getattr(error, 'strerror', error)}): check the path")
        ) from None
    if len(data) > MAX_FILE_BYTES:
        remedy = f"is over the limit of {MAX_FILE_BYTES // 10**6} MB: split it or thin it out"
        raise InputError(Problem("file", str(path), remedy))
    return data


def plain(text: str) -> str:
    """Without the look-alike spaces and minus signs of word processors."""
    return text.translate(_PLAIN)


def narrow(text: str) -> str:
    """With the full-width digits, letters and signs of East Asian keyboards as plain ones."""
    return text.translate(_NARROW)


def _encoding(data: bytes) -> str | None:
    """Most files are printable ASCII, and need not wait for chardet's tables to load."""
    if re.fullmatch(rb"[ -~\t\r\n]+", data):
        return "ascii"
    import chardet

    return chardet.detect(data, include_encodings=_ENCODINGS, max_bytes=MAX_FILE_BYTES)["encoding"]


def decode(data: bytes, name: str) -> str:
    encoding = _encoding(data)
    if encoding is None or "\0" in (text := data.decode(encoding, errors="replace")):
        raise InputError(Problem("file", name, "is not a text file, or is damaged: save it again as UTF-8 text"))
    return re.sub(r"\r+\n?", "\n", plain(text))


def read_text(path: Path) -> str:
    return decode(read_bytes(path), str(path))
