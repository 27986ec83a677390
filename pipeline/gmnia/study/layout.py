"""The layout of a study's table: its header and units, and which of its rows are cases."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from gmnia.base.errors import InputError, Problem
from gmnia.case import Case
from gmnia.case.changes import dotted
from gmnia.files.sheets import NUMBER, Rows
from gmnia.files.tables import SUMMARY_WORD, TOTAL_WORD, Table
from gmnia.files.units import unit
from gmnia.study.headings import LABELS, NAMES, Headings, TableColumn

# The header is looked for among this many rows.
_TOP = 50
_TOTAL = re.compile(rf"(?:{TOTAL_WORD})\b", re.IGNORECASE)
# Looks like a unit, though we may not know it.
_UNIT_LIKE = re.compile(
    r"[(\[]?((?!n/a)[a-z]{1,4}/[a-z]{1,4}[2²]?|(?-i:t)|tf|kgf?|dan|lbs?|lbf|dm|psi)[)\]]?", re.IGNORECASE
)
# Values that stand where a number may stand too.
_WORDS = ("true", "false", "pinned", "fixed")

Columns = dict[int, TableColumn]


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


def values_of(row: list[Any], columns: Columns) -> dict[int, Any]:
    """A row's filled cells, but for its labels."""
    return {i: cell for i, cell in enumerate(row) if cell is not None and not (i in columns and columns[i].is_label)}


def _is_header(row: list[Any], columns: Columns, headings: Headings) -> bool:
    """No number, and the name of a key where a number belongs."""
    cells = values_of(row, columns)
    if not all(isinstance(cell, str) and not NUMBER.fullmatch(cell) for cell in cells.values()):
        return False
    keys = [headings.key(cell) for i, cell in cells.items() if i in columns and columns[i].our_unit]
    return any(key and "." in key for key in keys)


def _is_units(row: list[Any], columns: Columns, under_header: bool) -> bool:
    """Under the header, any words where numbers belong are units: one that we do not know must not pass unread."""
    cells = [cell for i, cell in values_of(row, columns).items() if i in columns and columns[i].our_unit]
    if not cells or not all(isinstance(cell, str) and cell.lower() not in _WORDS for cell in cells):
        return False
    if any(((found := unit(cell)) and found.ours) or _UNIT_LIKE.fullmatch(cell) for cell in cells):
        return not any(re.match(r"[+-]?[\d.]", cell) for cell in cells)
    if under_header and all(cell in "-–—" for cell in cells):  # unless it names a member, or gives it a value
        return all(re.fullmatch(r"[-–—()\[\]]+|units?:?", str(cell), re.I) for cell in row if cell is not None)
    first = next(cell for cell in row if cell is not None)
    is_note = first is row[0] and len(values_of(row, columns)) == 1 and len(columns) > 1
    words = all(re.fullmatch(r"[(\[]?(?!L/)[^\W\d_][\w/²·.^ ]{0,9}[)\]]?", cell, re.I) for cell in cells)
    return under_header and words and not is_note


def _with_units(table: Table, number: int, row: list[Any], columns: Columns) -> Columns:
    found = dict(columns)
    for i, cell in values_of(row, columns).items():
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


def labels_of(row: list[Any], columns: Columns) -> list[str]:
    """What a row may be called: the text of its first cell, and its name, or else its other labels."""
    first = next(i for i, cell in enumerate(row) if cell is not None)
    labels = [i for i, column in columns.items() if column.is_label and i < len(row) and row[i] is not None]
    places = sorted({first, *([i for i in labels if columns[i].key in NAMES] or labels)})
    return [row[i] for i in places if isinstance(row[i], str) and not NUMBER.fullmatch(row[i])]


def _numbers_above(table: Table, row: list[Any], above: Rows, columns: Columns) -> Iterator[tuple[float, list[float]]]:
    """Each number of a row, with those above it in its column."""
    for i, cell in values_of(row, columns).items():
        if (value := _number(table, cell)) is not None:
            others = [_number(table, other[i]) for _, other in above if i < len(other)]
            yield value, [other for other in others if other is not None]


def is_summary(table: Table, row: list[Any], above: Rows, columns: Columns) -> bool:
    """Whether a row sums up those above it. A case may be called "max" or "total load" too, so its numbers must fit."""
    if not above:
        return False
    labels = labels_of(row, columns)
    words = [word for label in labels if (word := SUMMARY_WORD.fullmatch(label))]
    numbers = _numbers_above(table, row, above, columns)
    if any(word[0].lower() == "sd" for word in words):  # which may be a member's mark too
        return all(others and x <= max(others) - min(others) for x, others in numbers)
    if any(word["total"] or word["spread"] for word in words):
        return True
    if words:
        among_like_cases = any(map(SUMMARY_WORD.fullmatch, labels_of(above[-1][1], columns)))
        return not among_like_cases and all(others and min(others) <= x <= max(others) for x, others in numbers)
    only_one_unnamed = not labels and len(above) > 1 and bool(labels_of(above[-1][1], columns))
    if only_one_unnamed or any(map(_TOTAL.match, labels)):
        sums = [len(others) > 1 and math.isclose(x, sum(others), rel_tol=1e-3) for x, others in numbers]
        return all(sums) and bool(sums or labels)
    return False


def is_remark(row: list[Any], columns: Columns) -> bool:
    """A lone cell of prose, such as a footnote."""
    filled = [(i, cell) for i, cell in enumerate(row) if cell is not None]
    i, text = filled[0]
    if len(filled) > 1 or not isinstance(text, str) or i > min(columns) or len(columns) == 1:
        return False
    return bool(re.match(r"[*†]|\w+:(\s|$)", text)) or len(re.findall(r"[^\W\d_]{2,}", text)) >= 4


def _second_table(table: Table, number: int, row: list[Any]) -> InputError:
    remedy = "a second table starts here, with other columns: keep one table in a file"
    return InputError(Problem(f"{table.name}, line {number}", row, remedy))


def _holds_a_table(table: Table, rows: Rows, headings: Headings) -> bool:
    """Whether a row of nothing but keys has numbers under it. A title block has its numbers beside its words."""
    for (_, row), (_, below) in pairwise(rows):
        keys = [headings.key(cell) for cell in row if cell is not None]
        is_header = len(keys) > 1 and all(keys) and set(keys) - set(LABELS)
        if is_header and any(_number(table, cell) is not None for cell in below):
            return True
    return False


def columns_and_body(table: Table, headings: Headings) -> tuple[Columns, Rows]:
    """The columns with their units, and the rows that are neither a header nor units."""
    start = _header_index(table, headings)
    header = table.rows[start][1]
    columns = _columns(table, header, headings)
    if _holds_a_table(table, table.rows[:start], headings):
        raise _second_table(table, *table.rows[start])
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
                raise _second_table(table, number, row)
            body.append((number, row))
            continue
        before, columns = columns, _with_units(table, number, units, columns)
        if body and any(c.unit and c.unit.factor != 1 and c != before[i] for i, c in columns.items()):
            remedy = "it is not clear which rows these units are for: put them right under the header"
            raise InputError(Problem(f"{table.name}, line {number}", row, remedy))
    return columns, body
