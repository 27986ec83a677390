"""The cells of a file as spreadsheets and editors save it: CSV in any dialect, markdown, or xlsx."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from pathlib import Path
from typing import Any

from gmnia.base.errors import InputError, Problem
from gmnia.files.text import MAX_FILE_BYTES, decode, narrow, plain

MAX_ROWS = 200_000
NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_FORMATTED = re.compile(rb'mergeCell |hidden="(1|true)"')
_FENCE = re.compile(r"\s*(```|~~~)[\w`~ ]*")
_RULE = re.compile(r"(?=.*[-=_─]{2}|\s*\|)[-=_─:+|,; \t]+")

Rows = list[tuple[int, list[Any]]]


def _cell(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    text = narrow(plain(value)).strip()
    if wrapped := re.fullmatch(r'="(.*)"|\*\*(.+)\*\*|`(.+)`', text):  # Excel's text, and markdown's bold and code
        text = wrapped[wrapped.lastindex or 0]
    return text or None


def _without_markdown(text: str) -> str:
    """With fences, what stands around them, and ruled lines blanked, so that line numbers still hold."""
    lines = text.split("\n")
    fences = [i for i, line in enumerate(lines) if _FENCE.fullmatch(line)]
    first, last = (fences[0], fences[-1]) if len(fences) > 1 else (-1, len(lines))
    return "\n".join(
        line if first < i < last and i not in fences and not _RULE.fullmatch(line) else ""
        for i, line in enumerate(lines)
    )


def _delimiter(lines: list[str]) -> str:
    """The one that splits most lines alike. Commas come last, as they may be decimal marks."""

    def agreement(mark: str) -> int:
        counts = Counter(len(row) for row in csv.reader(lines, delimiter=mark, skipinitialspace=True) if len(row) > 1)
        return max(counts.values(), default=0)

    best = max("\t;|,", key=agreement)
    if best == "," and agreement(";") > len(lines) / 2:
        return ";"
    if agreement(best) > len(lines) / 2:
        # A lone column with decimal commas has none in its header.
        is_lone = best == "," and "," not in lines[0] and all(NUMBER.fullmatch(line.strip()) for line in lines[1:])
        return ";" if is_lone else best
    spaced = sum(len(words := line.split()) > 1 and all(map(NUMBER.fullmatch, words)) for line in lines)
    return " " if spaced > len(lines) / 2 else best if agreement(best) > 1 else ";"


def _csv_rows(text: str, name: str) -> tuple[Rows, str]:
    named = re.match(r'"?sep=(.)"?\n', text)
    text = "\n" + text[named.end() :] if named else text
    sample = [line for line in text[:50_000].split("\n")[:200] if line.strip(" \t,;")]
    mark = named[1] if named else _delimiter(sample or [""])
    reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True)
    rows = [(reader.line_num, row) for row in reader]
    if rows and rows[-1][1] and text.count('"') % 2 and "\n" in rows[-1][1][-1]:
        line = rows[-2][0] + 1 if len(rows) > 1 else 1
        raise InputError(Problem(f"{name}, line {line}", '"', "this quote is never closed: write the value in full"))
    for line, row in rows:
        # Two ditto marks read as the quotes round all that lies between them.
        if any("\n" in cell and cell[0] in (mark, "\n") and cell[-1] == mark for cell in row):
            raise InputError(Problem(f"{name}, line {line}", '"', "this is read as a quote: write the value in full"))
    return rows, mark


def _fill_merged(rows: list[list[Any]], ranges: Any) -> None:
    """Give every cell of a merged range the value that a reader sees in it. The file has it in the first only."""
    for cells in ranges:
        left, top, right, bottom = cells.bounds
        if top > len(rows) or left > len(rows[top - 1]):
            continue
        value = rows[top - 1][left - 1]
        is_title = isinstance(value, str) and top == bottom and sum(cell is not None for cell in rows[top - 1]) == 1
        for row in () if is_title else rows[top - 1 : bottom]:
            row += [None] * (right - len(row))
            row[left - 1 : right] = [value] * (right - left + 1)


def _xlsx_rows(data: bytes) -> tuple[Rows, frozenset[int]]:
    """Return the rows of the first sheet that holds numbers, and which of them are hidden."""
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > 10 * MAX_FILE_BYTES:
            raise ValueError("it unpacks to over 200 MB")
        is_formatted = any(
            _FORMATTED.search(archive.read(name)) for name in archive.namelist() if "worksheets/" in name
        )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        books = [openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)]
        # Only the slow way of reading lists merged ranges and hidden rows.
        whole = openpyxl.load_workbook(io.BytesIO(data)) if is_formatted else None
    sheets = []
    for values, formulas in zip(*(book.worksheets for book in books), strict=True):
        values.reset_dimensions()
        formulas.reset_dimensions()
        # A formula that was never calculated must not pass for an empty cell.
        pairs = zip(values.iter_rows(values_only=True), formulas.iter_rows(values_only=True), strict=True)
        rows = [[f if v is None else v for v, f in zip(*pair, strict=True)] for pair in pairs]
        hidden = frozenset[int]()
        if whole:
            hidden = frozenset(number for number, row in whole[values.title].row_dimensions.items() if row.hidden)
            _fill_merged(rows, whole[values.title].merged_cells.ranges)
        if values.sheet_state == "visible":
            sheets.append((list(enumerate(rows, start=1)), hidden))
    tabular = [sheet for sheet in sheets if any(isinstance(cell, int | float) for _, row in sheet[0] for cell in row)]
    return next(iter(tabular or sheets), ([], frozenset()))


def _holds_data(row: list[Any]) -> bool:
    """Not empty, and no comment. A label such as #1 has other cells beside it."""
    filled = [cell for cell in row if cell is not None]
    return len(filled) > 1 or (len(filled) == 1 and not str(filled[0]).startswith("# "))


def read_rows(path: Path, data: bytes) -> tuple[Rows, str, frozenset[int]]:
    """Rows that hold something, by their line number; the separator of a text file; and the rows that a workbook hides."""
    hidden = frozenset[int]()
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(Problem("file", str(path), "is an old or locked Excel file: save it as xlsx or CSV"))
    try:
        if data.startswith(b"PK"):
            (raw, hidden), delimiter = _xlsx_rows(data), ""
        else:
            raw, delimiter = _csv_rows(_without_markdown(decode(data, str(path))) + "\n", path.name)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its XML and zip readers raise
        raise InputError(
            Problem("file", str(path), f"cannot be read as CSV or xlsx ({error}): save it again")
        ) from None
    if len(raw) > MAX_ROWS:
        raise InputError(Problem("file", str(path), f"has over {MAX_ROWS:,} rows: split it or thin it out"))
    cleaned = ((line, [_cell(cell) for cell in row]) for line, row in raw)
    return [(line, row) for line, row in cleaned if _holds_data(row)], delimiter, hidden
