"""A study's table: its header and units, the rows that are cases, and those that are not."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gmnia.case import Case
from gmnia.case.changes import dotted
from gmnia.case.reading import parse_value
from gmnia.case.sheets import NUMBER, Rows
from gmnia.case.tables import SUMMARY_WORD, TOTAL_WORD, Table, read_table
from gmnia.case.units import FORCE, unit, unit_of
from gmnia.errors import InputError, Problem
from gmnia.study.headings import MEASURED, Column, Headings

# The header is looked for among this many rows.
_TOP = 50
_TOTAL = re.compile(rf"(?:{TOTAL_WORD})\b", re.IGNORECASE)

Columns = dict[int, Column]


@dataclass
class Line:
    """The changes that one row asks for."""

    varied: dict[str, Any] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    force_units: dict[str, str] = field(default_factory=dict)
    """kN or kN/m, by the key of each load's value whose column has a unit."""
    measured_unit: str = ""

    def unit_problems(self, case: Case) -> list[Problem]:
        """Only the finished case tells whether a load is a force or a line load."""
        problems = []
        for key, given in self.force_units.items():
            kind = case.loads[int(key.split(".")[1])].kind
            if given != (ours := unit_of(key, kind)):
                remedy = f'its column is in {given}, but a load of kind "{kind}" is in {ours}: correct the unit'
                problems.append(Problem(key, self.varied[key], remedy))
        return problems


def _header_index(table: Table, headings: Headings) -> int:
    """The row that names the most keys. A title may name one too."""

    def score(row: list[Any]) -> int:
        texts = [cell for cell in row if isinstance(cell, str)]
        misspelt = [text for text in texts if "." in text and dotted(text).split(".")[0] in Case.model_fields]
        return len({headings.key(text) for text in texts} - {None}) + len(misspelt)

    scores = [score(row) for _, row in table.rows[:_TOP]]
    if not any(scores):
        scores = [score(row) for _, row in table.rows[: 20 * _TOP]]
    if not any(scores):  # so that the refusal lists what each heading may be
        scores = [sum(headings.is_ambiguous(str(cell)) for cell in row if cell) for _, row in table.rows[:_TOP]]
    if not any(scores):
        raise InputError(Problem("table", table.name, "has no header: name each column by a key, such as beam.span"))
    return scores.index(max(scores))


def _columns(table: Table, header: list[Any], headings: Headings) -> Columns:
    columns, problems, where = {}, [], f"{table.name}, column"
    for i, cell in enumerate(header):
        try:
            if cell is not None:
                columns[i] = headings.column(cell)
        except ValueError as error:
            problems.append(Problem(where, cell, str(error)))
    keys = [column.key for column in columns.values()]
    problems += [Problem(where, key, "is given twice: remove one") for key in sorted(set(keys)) if keys.count(key) > 1]
    if problems:
        raise InputError(problems)
    return columns


def _values(row: list[Any], columns: Columns) -> dict[int, Any]:
    """A row's filled cells, but for its labels."""
    return {i: cell for i, cell in enumerate(row) if cell is not None and not (i in columns and columns[i].is_label)}


def _is_header(row: list[Any], columns: Columns, headings: Headings) -> bool:
    """No number, and the name of a key where a number belongs."""
    cells = _values(row, columns)
    if not all(isinstance(cell, str) and not NUMBER.fullmatch(cell) for cell in cells.values()):
        return False
    keys = [headings.key(cell) for i, cell in cells.items() if i in columns and columns[i].our_unit]
    return any(key and "." in key for key in keys)


def _is_units(row: list[Any], columns: Columns, under_header: bool) -> bool:
    """Under the header, any words where numbers belong are units: one that we do not know must not pass unread."""
    cells = [cell for i, cell in _values(row, columns).items() if i in columns and columns[i].our_unit]
    if not cells or not all(isinstance(cell, str) for cell in cells):
        return False
    if any((found := unit(cell)) and found.ours for cell in cells):
        return not any(re.match(r"[+-]?[\d.]", cell) for cell in cells)
    if under_header and all(cell in "-–—" for cell in cells):
        return True
    first = next(cell for cell in row if cell is not None)
    is_note = first is row[0] and len(_values(row, columns)) == 1 and len(columns) > 1
    words = all(re.fullmatch(r"[(\[]?(?!L/)[^\W\d_][\w/²·.^ ]{0,9}[)\]]?", cell, re.I) for cell in cells)
    return under_header and words and not is_note


def _with_units(table: Table, number: int, row: list[Any], columns: Columns) -> Columns:
    found = dict(columns)
    for i, cell in _values(row, columns).items():
        try:
            if i in columns and (columns[i].our_unit or unit(str(cell)) or cell in ("%", "[%]", "(%)")):
                found[i] = columns[i].in_unit(str(cell))
        except ValueError as error:
            raise InputError(Problem(f"{table.name}, line {number}", cell, str(error))) from None
    return found


def _number(table: Table, cell: Any) -> float | None:
    try:
        value = table.number(cell)
    except ValueError:
        return None
    return value if type(value) in (int, float) else None


def _labels(row: list[Any], columns: Columns) -> list[str]:
    """What a row may be called: the text of its first cell, and its labels."""
    first = next(i for i, cell in enumerate(row) if cell is not None)
    places = [i for i in range(len(row)) if i == first or (i in columns and columns[i].is_label)]
    return [row[i] for i in places if isinstance(row[i], str) and not NUMBER.fullmatch(row[i])]


def _numbers_above(table: Table, row: list[Any], above: Rows, columns: Columns) -> Iterator[tuple[float, list[float]]]:
    """Each number of a row, with those above it in its column."""
    for i, cell in _values(row, columns).items():
        if (value := _number(table, cell)) is not None:
            others = [_number(table, other[i]) for _, other in above if i < len(other)]
            yield value, [other for other in others if other is not None]


def _is_summary(table: Table, row: list[Any], above: Rows, columns: Columns) -> bool:
    """Whether a row sums up those above it. A case may be called "max" or "total load" too, so its numbers must fit."""
    if not above:
        return False
    labels = _labels(row, columns)
    words = [word for label in labels if (word := SUMMARY_WORD.fullmatch(label))]
    if any(word["total"] or word["spread"] for word in words):
        return True
    numbers = _numbers_above(table, row, above, columns)
    if words:
        among_like_cases = any(map(SUMMARY_WORD.fullmatch, _labels(above[-1][1], columns)))
        return not among_like_cases and all(others and min(others) <= x <= max(others) for x, others in numbers)
    only_one_unnamed = not labels and len(above) > 1 and bool(_labels(above[-1][1], columns))
    if only_one_unnamed or any(map(_TOTAL.match, labels)):
        sums = [len(others) > 1 and math.isclose(x, sum(others), rel_tol=1e-3) for x, others in numbers]
        return all(sums) and bool(sums or labels)
    return False


def _is_remark(row: list[Any], columns: Columns) -> bool:
    """A lone cell of prose, such as a footnote."""
    filled = [(i, cell) for i, cell in enumerate(row) if cell is not None]
    i, text = filled[0]
    if len(filled) > 1 or not isinstance(text, str) or i > min(columns) or len(columns) == 1:
        return False
    return bool(re.match(r"[*†]|\w+:(\s|$)", text)) or len(re.findall(r"[^\W\d_]{2,}", text)) >= 4


def _scaled(value: Any, factor: float) -> Any:
    if isinstance(value, list):
        return [_scaled(item, factor) for item in value]
    if isinstance(value, str) and not value.upper().startswith("L"):
        raise ValueError("give a plain number in the column's unit")
    return float(f"{value * factor:.12g}") if type(value) in (int, float) else value


def _value(table: Table, column: Column, cell: Any) -> Any:
    if column.is_label:
        return str(cell)
    value = table.number(cell)
    if isinstance(value, str):
        value = {"true": True, "false": False}.get(value.lower(), parse_value(value) if value[0] in "[{" else value)
    elif not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError("this is no plain number (a date, perhaps): format the cell as a number")
    return _scaled(value, column.unit.factor) if column.unit and column.unit.factor != 1 else value


def _line(table: Table, number: int, row: list[Any], columns: Columns) -> Line:
    line = Line()
    for i, cell in enumerate(row):
        if cell is None:
            continue
        column = columns.get(i)
        try:
            if column is None:
                raise ValueError("this cell has no header: name its column, and quote values that hold the separator")
            line.varied[column.key] = _value(table, column, cell)
            if column.unit and column.our_unit == FORCE:
                line.force_units[column.key] = column.unit.ours
            if column.unit and column.key == MEASURED:
                line.measured_unit = column.unit.ours
        except ValueError as error:
            where = f"{table.name}, line {number}, {column.key if column else f'column {i + 1}'}"
            line.problems.append(Problem(where, str(cell), str(error)))
    if not _values(row, columns):
        line.warnings.append(f"Line {number} of {table.name} has a label but no values, so it is the base case.")
    return line


def _body(table: Table, headings: Headings) -> tuple[Columns, Rows]:
    """The columns with their units, and the rows that are neither a header nor units."""
    start = _header_index(table, headings)
    header = table.rows[start][1]
    columns = _columns(table, header, headings)
    body: Rows = []
    spelling = [str(cell).lower() for cell in header if cell is not None]
    if start and _is_units(table.rows[start - 1][1], columns, under_header=False):
        columns = _with_units(table, *table.rows[start - 1], columns)
    for number, row in table.rows[start + 1 :]:
        if [str(cell).lower() for cell in row if cell is not None] == spelling:
            continue
        # A heading merged over two rows stands in the row of units too.
        units = [None if i < len(header) and cell == header[i] else cell for i, cell in enumerate(row)]
        if not _is_units(units, columns, under_header=not body):
            if _is_header(row, columns, headings):
                remedy = "a second table starts here, with other columns: keep one table in a file"
                raise InputError(Problem(f"{table.name}, line {number}", row, remedy))
            body.append((number, row))
            continue
        before, columns = columns, _with_units(table, number, units, columns)
        if body and any(c.unit and c.unit.factor != 1 and c != before[i] for i, c in columns.items()):
            remedy = "it is not clear which rows these units are for: put them right under the header"
            raise InputError(Problem(f"{table.name}, line {number}", row, remedy))
    return columns, body


def _about_gaps(table: Table, cases: Rows, columns: Columns) -> Iterator[str]:
    """Merged cells that were saved as CSV are empty but for the first, and do not mean the base's value."""
    for i, column in columns.items():
        filled = [i < len(row) and row[i] is not None for _, row in cases]
        first = filled.index(True) if any(filled) and not column.is_label and column.key != MEASURED else len(cases)
        if gaps := [str(number) for (number, _), full in zip(cases[first:], filled[first:], strict=True) if not full]:
            lines = f"line{'s' * (len(gaps) > 1)} {', '.join(gaps[:5])}{' and more' * (len(gaps) > 5)}"
            yield f"{column.key} is empty on {lines} of {table.name}: the base's value is used there, not the one above."


def read_lines(path: Path, base: Mapping[str, Any]) -> tuple[list[Line], list[str]]:
    """The rows that are cases, and a sentence on each row that was left out and each column with gaps."""
    table = read_table(path)
    columns, body = _body(table, Headings(base))
    cases: Rows = []
    left_out = []
    table = table.judged_by(cell for _, row in body for cell in _values(row, columns).values())
    for number, row in body:
        if _is_summary(table, row, cases, columns) or _is_remark(row, columns):
            label = next(iter(_labels(row, columns)), "without a label")
            left_out.append(f"Line {number} of {table.name} ({label}) is taken for a summary or a note, not a case.")
        else:
            cases.append((number, row))
    lines = [_line(table, number, row, columns) for number, row in cases]
    return lines, [*left_out, *_about_gaps(table, cases, columns)]
