"""Tables as spreadsheets save them: CSV in any dialect, or xlsx."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gmnia.case.text import MAX_FILE_BYTES, decode, plain, read_bytes
from gmnia.errors import InputError, Problem

MAX_ROWS = 200_000
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ '.,])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)


@dataclass(frozen=True)
class Table:
    """Rows that hold something, by their line number. Cells are text, numbers, flags or None."""

    name: str
    rows: list[tuple[int, list[Any]]]
    decimal: str | None = None
    """The decimal mark, if the file shows which it uses."""

    def number(self, cell: Any) -> Any:
        """A cell as a number if it is one, otherwise as it stands. Raises ValueError if it may be either of two."""
        if not isinstance(cell, str):
            return cell
        if _EITHER.fullmatch(cell):
            mark = cell[-4]
            if self.decimal is None:
                raise ValueError(
                    f"this may be {cell.replace(mark, '')} or a decimal: drop the thousands mark, or add a decimal place"
                )
            return float(cell.replace(",", ".") if mark == self.decimal else cell.replace(mark, ""))
        if grouped := _GROUPED.fullmatch(cell):
            cell = cell.replace(grouped[1], "")
        if not _NUMBER.fullmatch(cell):
            return cell
        return int(cell) if cell.lstrip("+-").isdecimal() and len(cell) < 16 else float(cell.replace(",", "."))


def _cell(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    text = plain(value).strip()
    return (text[2:-1] if text.startswith('="') and text.endswith('"') else text) or None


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
        return (
            ";"
            if best == "," and "," not in lines[0] and all(_NUMBER.fullmatch(x.strip()) for x in lines[1:])
            else best
        )
    spaced = sum(len(words := line.split()) > 1 and all(map(_NUMBER.fullmatch, words)) for line in lines)
    return " " if spaced > len(lines) / 2 else best if agreement(best) > 1 else ";"


def _csv_rows(text: str) -> tuple[list[tuple[int, list[Any]]], str]:
    named = re.match(r'"?sep=(.)"?\n', text)
    text = "\n" + text[named.end() :] if named else text
    mark = (
        named[1]
        if named
        else _delimiter([line for line in text[:50_000].split("\n")[:200] if line.strip(" \t,;")] or [""])
    )
    reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True)
    return [(reader.line_num, row) for row in reader], mark


def _xlsx_rows(data: bytes) -> list[tuple[int, list[Any]]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > 10 * MAX_FILE_BYTES:
            raise ValueError("it unpacks to over 200 MB")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        books = [openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)]
    sheets = []
    for values, formulas in zip(*(book.worksheets for book in books), strict=True):
        values.reset_dimensions()
        formulas.reset_dimensions()
        # A formula that was never calculated must not pass for an empty cell.
        pairs = zip(values.iter_rows(values_only=True), formulas.iter_rows(values_only=True), strict=True)
        rows = [[f if v is None else v for v, f in zip(*pair, strict=True)] for pair in pairs]
        if values.sheet_state == "visible":
            sheets.append(list(enumerate(rows, start=1)))
    tabular = [rows for rows in sheets if sum(any(isinstance(c, int | float) for c in row) for _, row in rows) > 0]
    return next(iter(tabular or sheets), [])


def _decimal_mark(rows: list[tuple[int, list[Any]]], delimiter: str) -> str | None:
    cells = {cell for _, row in rows for cell in row if isinstance(cell, str)}
    telling = [
        cell for cell in cells if (_NUMBER.fullmatch(cell) or _GROUPED.fullmatch(cell)) and not _EITHER.fullmatch(cell)
    ]
    marks = {
        found[1] for cell in telling if (found := re.search(r"([.,])\d+([eE].*)?$", cell)) and cell.count(found[1]) == 1
    }
    if not marks and delimiter == "," and not any(_EITHER.fullmatch(cell) and "," in cell for cell in cells):
        return "."
    return marks.pop() if len(marks) == 1 else None


def _holds_data(row: list[Any]) -> bool:
    """Not empty, and no comment. A label such as #1 has other cells beside it."""
    filled = [cell for cell in row if cell is not None]
    return len(filled) > 1 or (len(filled) == 1 and not str(filled[0]).startswith("# "))


def read_table(path: Path) -> Table:
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(Problem("file", str(path), "is an old or locked Excel file: save it as xlsx or CSV"))
    try:
        raw, delimiter = (_xlsx_rows(data), "") if data.startswith(b"PK") else _csv_rows(decode(data, str(path)))
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its XML and zip readers raise
        raise InputError(
            Problem("file", str(path), f"cannot be read as CSV or xlsx ({error}): save it again")
        ) from None
    if len(raw) > MAX_ROWS:
        raise InputError(Problem("file", str(path), f"has over {MAX_ROWS:,} rows: split it or thin it out"))
    cleaned = ((line, [_cell(cell) for cell in row]) for line, row in raw)
    rows = [(line, row) for line, row in cleaned if _holds_data(row)]
    return Table(path.name, rows, _decimal_mark(rows, delimiter))


def _curve_columns(table: Table, header: list[Any], filled: list[int]) -> tuple[int, int]:
    names = {i: str(header[i]).lower() for i in filled if i < len(header) and header[i]}
    x = [i for i, name in names.items() if re.search(r"displ|defl|(?<![a-z])mm|мм", name)]
    y = [
        i
        for i, name in names.items()
        if i not in x and re.search(r"load|force|alpha|factor|moment|(?<![a-z])kn|кн", name)
    ]
    if len(filled) == 2:
        swapped = x == [filled[1]] or y == [filled[0]]
        return (filled[1], filled[0]) if swapped else (filled[0], filled[1])
    if len(x) != 1 or len(y) != 1:
        raise InputError(
            Problem(table.name, list(names.values()), 'keep two columns, or name one "displacement" and one "load"')
        )
    return x[0], y[0]


def read_curve(path: Path) -> tuple[tuple[float, float], ...]:
    """A measured curve: displacement in mm and load factor, in that order unless the header says otherwise."""
    table = read_table(path)

    def numeric(row: list[Any]) -> list[int]:
        return [
            i
            for i, c in enumerate(row)
            if type(c) in (int, float) or _NUMBER.fullmatch(str(c)) or _GROUPED.fullmatch(str(c))
        ]

    start = next((i for i, (_, row) in enumerate(table.rows) if len(numeric(row)) >= 2), None)
    if start is None or len(table.rows) - start < 2:
        raise InputError(Problem("file", str(path), "holds no curve: give at least two rows of displacement and load"))
    while start and numeric(table.rows[start - 1][1]):  # a faulty first row is no header
        start -= 1
    model = next(row for _, row in table.rows[start:] if len(numeric(row)) >= 2)
    above = [row for _, row in table.rows[:start] if sum(cell is not None for cell in row) > 1][-2:]
    header = [" ".join(str(row[i] or "") for row in above if i < len(row)) for i in range(len(model))]
    columns, points = _curve_columns(table, header, numeric(model)), []
    for line, row in table.rows[start:]:
        if row in above:  # a repeated header
            continue
        try:
            extra = len(numeric(row)) > len(numeric(model))
            if extra or not set(columns) <= set(numeric(row)):
                raise ValueError("give a number in each of the two columns, and none beyond them, or remove the row")
            x, y = (float(table.number(row[i])) for i in columns)
            if max(abs(x), abs(y)) > 1e12:
                raise ValueError("give finite numbers")
        except ValueError as error:
            raise InputError(Problem(f"{table.name}, line {line}", row, str(error))) from None
        points.append((x, y))
    return tuple(points)
