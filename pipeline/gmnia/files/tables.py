"""Numbers from tables, whatever their decimal and thousands marks, and measured curves."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from gmnia.base.errors import InputError, Problem
from gmnia.files.sheets import NUMBER, Rows, read_rows
from gmnia.files.units import split_unit, unit

# What a spreadsheet's last rows are called.
TOTAL_WORD = r"(grand |sub ?-?)totals?\b.*|totals?|sum(s|me|a|ma)?|gesamt(summe)?|razem|итого|всего|сумма|合[計计]|[σ∑]"
SUMMARY_WORD = re.compile(
    rf"((?P<total>{TOTAL_WORD})"
    r"|mean|average|avg|median|min(imum)?|max(imum)?|mittel(wert)?|moyenne|średnia|среднее|平均"
    r"|(?P<spread>count|st(d|andard)?\.? ?dev(iation)?|std|sd|cov|variance))[.: ]*(\(.*\))?:?",
    re.IGNORECASE,
)
_LABEL_WORD = re.compile(r"\b(name|id|label|notes?|remarks|comments?|specimen|test|no|nr|step|point)\b", re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ '.,])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)


@dataclass(frozen=True)
class Table:
    """Rows that hold something, by their line number. Cells are text, numbers, flags or None."""

    name: str
    rows: Rows
    delimiter: str
    hidden: frozenset[int] = frozenset()
    """The rows that a spreadsheet does not show."""
    decimal: str | None = None
    """The decimal mark, if the file shows which it uses."""

    def judged_by(self, cells: Iterable[Any]) -> "Table":
        """With the decimal mark that these cells show. Labels such as 1.1 must not be among them."""
        return replace(self, decimal=_decimal_mark({cell for cell in cells if isinstance(cell, str)}, self.delimiter))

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
        if not NUMBER.fullmatch(cell):
            return cell
        return int(cell) if cell.lstrip("+-").isdecimal() and len(cell) < 16 else float(cell.replace(",", "."))


def _decimal_mark(cells: set[str], delimiter: str) -> str | None:
    telling = [
        cell for cell in cells if (NUMBER.fullmatch(cell) or _GROUPED.fullmatch(cell)) and not _EITHER.fullmatch(cell)
    ]
    marks = {
        found[1] for cell in telling if (found := re.search(r"([.,])\d+([eE].*)?$", cell)) and cell.count(found[1]) == 1
    }
    if not marks and delimiter == "," and not any(_EITHER.fullmatch(cell) and "," in cell for cell in cells):
        return "."
    return marks.pop() if len(marks) == 1 else None


def read_table(path: Path) -> Table:
    return Table(path.name, *read_rows(path))


def _millimetres(heading: str) -> float:
    """What the unit of a curve's displacement is worth."""
    name = split_unit(heading.strip())[1] or heading.strip()
    found = unit(name)
    return found.factor if found and found.ours == "mm" else 1.0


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
            if type(c) in (int, float) or NUMBER.fullmatch(str(c)) or _GROUPED.fullmatch(str(c))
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
    measured = [i for i in numeric(model) if i in columns or not _LABEL_WORD.search(header[i])]
    table = table.judged_by(row[i] for _, row in table.rows[start:] for i in measured if i < len(row))
    scale = _millimetres(header[columns[0]])
    for line, row in table.rows[start:]:
        label = next(cell for cell in row if cell is not None)
        if row in above or SUMMARY_WORD.fullmatch(str(label)):  # a repeated header, or a total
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
        points.append((scale * x, y))
    return tuple(points)
