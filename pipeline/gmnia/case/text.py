"""Text files, however they were saved. All of the user's files are read through here."""

import codecs
import os
import re
from collections.abc import Iterable
from pathlib import Path

from gmnia.errors import InputError, Problem

MAX_FILE_BYTES = 20_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAIN = str.maketrans(
    {"\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2212": "-", "\u200b": None, "\ufeff": None, "\x1a": None}
)
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: ord(" ")}
# What is left of a Windows separator and the letter after it, once they were read as an escape.
_SEPARATORS = str.maketrans(
    {"\\": "/", "\a": "/a", "\b": "/b", "\f": "/f", "\n": "/n", "\r": "/r", "\t": "/t", "\v": "/v"}
)


def spellings(path: str | Path) -> list[str]:
    """A path as typed, then with the backslashes of Windows as separators."""
    return list(dict.fromkeys([str(path), re.sub("/+", "/", str(path).translate(_SEPARATORS))]))


def first_file(paths: Iterable[Path]) -> Path | None:
    return next((path for path in paths if os.path.isfile(path)), None)  # noqa: PTH113 (is_file raises on a long name)


def file_in(folder: Path, typed: str) -> Path:
    """The file that a case or a study names, from its own folder."""
    paths = [folder / name for name in spellings(typed)]
    return first_file(paths) or paths[-1]


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            Problem("file", str(path), f"cannot be read ({getattr(error, 'strerror', error)}): check the path")
        ) from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(
            Problem("file", str(path), f"is over the limit of {MAX_FILE_BYTES // 10**6} MB: split it or thin it out")
        )
    return data


def _code_page(data: bytes) -> str:
    """Numbers and keys read alike in all of these, so a wrong guess can only misspell a title or a label."""
    as_utf8 = data.decode(errors="replace")
    if sum(sign > "\x7f" for sign in as_utf8) > 3 * as_utf8.count("\ufffd"):  # with a stray byte
        return "utf-8"
    # Kana and full-width digits of Shift JIS, whose second bytes may pass for a backslash or a separator.
    if re.search(rb"(?:\x82[\x4f-\xf1]|\x83[\x40-\x96]){2}", data):
        return "cp932"
    if re.search(rb"[\xc0-\xff]{4}", data):  # whole words of high bytes
        return "cp1251"
    # The bytes of Polish and Czech letters that are rare signs in Western text.
    return (
        "cp1250"
        if re.search(rb"[A-Za-z][\x8c\x8f\x9c\x9f\xb9\xbf]|[\x8c\x8f\x9c\x9f\xa3\xaf\xb3\xb9\xbf][a-z]", data)
        else "cp1252"
    )


def plain(text: str) -> str:
    """Without the look-alike spaces and minus signs of word processors."""
    return text.translate(_PLAIN)


def narrow(text: str) -> str:
    """With the full-width digits, letters and signs of East Asian keyboards as plain ones."""
    return text.translate(_NARROW)


def decode(data: bytes, name: str) -> str:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:400].count(0) > len(data[:400]) / 5:
        encoding = "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode(_code_page(data), errors="replace") if encoding == "utf-8" else "\0"
    if "\0" in text:
        raise InputError(Problem("file", name, "is not a text file, or is damaged: save it again as UTF-8 text"))
    return re.sub(r"\r+\n?", "\n", plain(text))


def read_text(path: Path) -> str:
    return decode(read_bytes(path), str(path))
