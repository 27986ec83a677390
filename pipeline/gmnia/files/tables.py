"""Numbers from tables, whatever their decimal and thousands marks, and measured curves."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from gmnia.base.errors import InputError, Problem
from gmnia.files.sheets import NUMBER, Rows, read_rows
from gmnia.files.text import read_bytes
from gmnia.files.units import Unit, split_unit, unit

# What a spreadsheet's last rows are called.
TOTAL_WORD = r"(grand |sub ?-?)totals?\b.*|totals?|sum(s|me|a|ma)?|gesamt(summe)?|razem|итого|всего|сумма|合[計计]|[σ∑]"
SUMMARY_WORD = re.compile(
    rf"((?P<total>{TOTAL_WORD})"
    r"|mean|average|avg|median|min(imum)?|max(imum)?|mittel(wert)?|moyenne|średnia|среднее|平均"
    r"|(?P<spread>count|st(d|andard)?\.? ?dev(iation)?|std|sd|cov|variance))[.: ]*(\(.*\))?:?",
    re.IGNORECASE,
)
_LABEL_WORD = re.compile(r"\b(name|id|label|notes?|remarks|comments?|specimen|test|no|nr|step|point)\b", re.IGNORECASE)
_LOAD_WORD = re.compile(r"load|force|alpha|factor|moment|(?<![a-z])kn|кн")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ '.,])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?", re.ASCII)
# Most of so many rows show which columns hold numbers, even if the very first has a gap.
_FIRST_ROWS = 9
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


def _is_number(text: str) -> bool:
    return bool(NUMBER.fullmatch(text) or _GROUPED.fullmatch(text))


def _decimal_mark(cells: set[str], delimiter: str) -> str | None:
    telling = [cell for cell in cells if _is_number(cell) and not _EITHER.fullmatch(cell)]
    marks = {
        found[1] for cell in telling if (found := re.search(r"([.,])\d+([eE].*)?$", cell)) and cell.count(found[1]) == 1
    }
    if not marks and delimiter == "," and not any(_EITHER.fullmatch(cell) and "," in cell for cell in cells):
        return "."
    return marks.pop() if len(marks) == 1 else None


def read_table(path: Path, data: bytes | None = None) -> Table:
    """`data` is what the file holds, if it has been read already."""
    return Table(path.name, *read_rows(path, read_bytes(path) if data is None else data))


def unit_in(heading: str) -> Unit | None:
    return unit(split_unit(heading.strip())[1] or heading.strip())


def millimetres_in(heading: str) -> float:
    """What the unit of a column of lengths is worth."""
    found = unit_in(heading)
    return found.factor if found and found.ours == "mm" else 1.0


def numeric(row: list[Any]) -> list[int]:
    """The columns in which a row has a number."""
    return [i for i, cell in enumerate(row) if type(cell) in (int, float) or _is_number(str(cell))]


class Columns(NamedTuple):
    headings: list[str]
    lines: list[int]
    rows: list[tuple[float, ...]]


def read_columns(table: Table, count: int, choose: Callable[[dict[int, str]], tuple[int, ...]]) -> Columns | None:
    """Read so many columns of numbers, which `choose` picks by their headings. None if there are not two such rows."""
    start = next((i for i, (_, row) in enumerate(table.rows) if len(numeric(row)) >= count), None)
    if start is None or len(table.rows) - start < 2:
        return None
    first = [row for _, row in table.rows[start : start + _FIRST_ROWS] if len(numeric(row)) >= count]
    model = max(first, key=lambda row: sum(numeric(other) == numeric(row) for other in first))
    while start and numeric(table.rows[start - 1][1]):  # a faulty first row is no header
        start -= 1
    above, filled = [row for _, row in table.rows[:start] if sum(c is not None for c in row) > 1][-2:], numeric(model)
    header = [" ".join(str(row[i] or "") for row in above if i < len(row)) for i in range(len(model))]
    columns = choose({i: header[i] for i in filled})
    measured = [i for i in filled if i in columns or not _LABEL_WORD.search(header[i])]
    table = table.judged_by(row[i] for _, row in table.rows[start:] for i in measured if i < len(row))
    found, wanted = Columns([header[i] for i in columns], [], []), {2: "two", 3: "three"}[count]
    for line, row in table.rows[start:]:
        label = next(cell for cell in row if cell is not None)
        if row in above or SUMMARY_WORD.fullmatch(str(label)):  # a repeated header, or a total
            continue
        try:
            own = numeric(row)
            if len(own) > len(filled) or not set(columns) <= set(own):
                raise ValueError(
                    f"give a number in each of the {wanted} columns, and none beyond them, or remove the row"
                )
            values = tuple(float(table.number(row[i])) for i in columns)
            if max(map(abs, values)) > 1e12:
                raise ValueError("give finite numbers")
        except ValueError as error:
            raise InputError(Problem(f"{table.name}, line {line}", row, str(error))) from None
        found.lines.append(line)
        found.rows.append(values)
    return found


def _curve_columns(table: Table, headings: dict[int, str]) -> tuple[int, int]:
    names, filled = {i: heading.lower() for i, heading in headings.items() if heading}, list(headings)
    x = [i for i, name in names.items() if re.search(r"displ|defl|(?<![a-z])mm|мм", name)]
    y = [i for i, name in names.items() if i not in x and _LOAD_WORD.search(name)]
    if len(filled) == 2:
        swapped = x == [filled[1]] or y == [filled[0]]
        return (filled[1], filled[0]) if swapped else (filled[0], filled[1])
    if len(x) != 1 or len(y) != 1:
        remedy = 'keep two columns, or name one "displacement" and one "load"'
        raise InputError(Problem(table.name, list(names.values()), remedy))
    return x[0], y[0]


def read_curve(path: Path, only_load: tuple[float, str] | None = None) -> tuple[tuple[float, float], ...]:
    """A measured curve: displacement in mm and load factor, in that order unless the header says otherwise.

    Loads under a heading with their unit become factors on the case's `only_load`, which is its size and its unit.
    """
    table = read_table(path)
    if not (found := read_columns(table, 2, lambda headings: _curve_columns(table, headings))):
        raise InputError(Problem("file", str(path), "holds no curve: give at least two rows of displacement and load"))
    scale, given = millimetres_in(found.headings[0]), unit_in(found.headings[1])
    per_load = given.factor / abs(only_load[0]) if given and only_load and given.ours == only_load[1] else 1.0
    return tuple((scale * x, per_load * y) for x, y in found.rows)
