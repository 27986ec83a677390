"""Study files: a base case and what varies."""

import itertools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from gmnia.case import Case, parse_case
from gmnia.case.fields import AnyCase, Block, Count, Number, Text, within
from gmnia.case.messages import suggestion, unknown_key, validated
from gmnia.case.reading import find_case, parse_value, plain_key, read_toml, with_changes
from gmnia.case.tables import Table, read_table
from gmnia.errors import InputError, Problem, newer_format
from gmnia.resources import CASES
from gmnia.result import flattened

FORMAT = 1
MAX_CASES = 100_000
# Columns that only label a row.
LABELS = ("name", "id", "label", "note", "notes", "remarks", "comment", "comments")


def _batch_word(value: Any) -> str:
    if not re.fullmatch(r"[\w.,:@/+-]+", str(value), re.ASCII):
        raise ValueError("use letters, digits and . , : @ / + - _ only")
    return str(value)


def _minutes(value: Any) -> Any:
    if isinstance(value, str) and (clock := re.fullmatch(r"(?:(\d+)-)?(\d+):(\d\d):(\d\d)", value.strip())):
        days, hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        return 1440 * days + 60 * hours + minutes + (seconds > 0)
    if not str(value).strip().isdecimal():
        raise ValueError('give minutes, or "HH:MM:SS"')
    return value


Word = Annotated[str, BeforeValidator(_batch_word)]


class Cluster(Block):
    partition: Word | None = None
    """Or queue."""
    account: Word | None = None
    time: Annotated[int, BeforeValidator(_minutes), within(1, 1e6, "minutes")] | None = None
    """Of each task: minutes, or "HH:MM:SS". Default: from the models' sizes."""
    memory: Annotated[Number, within(0.1, 10_000, "GB")] | None = None
    """Of each task, GB. Default: from the models' sizes."""
    cpus: Annotated[Count, within(1, 256)] = 1
    throttle: Annotated[Count, within(1, 100_000)] = 100
    """Most tasks of an array that run at once."""
    max_array: Annotated[Count, within(1, 100_000)] = 1000
    """Larger arrays are split."""
    bundle: Annotated[Count, within(1, 100_000)] | None = None
    """Cases in each task. Default: about five minutes' worth."""
    setup: tuple[str, ...] = ()
    """Shell lines to run first, such as "module load calculix"."""
    scratch: Annotated[str, Field(max_length=500)] | None = None
    """A folder on the node to solve in, such as "$TMPDIR"."""


class StudyFile(Block):
    format: Literal[1] = 1
    title: Text = ""
    base: str
    until: Annotated[Literal["estimate", "mesh", "lba", "gmnia"], AnyCase] = "gmnia"
    grid: dict[str, Any] | None = None
    table: str | None = None
    keep_solver_files: bool = False
    reports: bool = False
    cluster: Cluster = Cluster()


@dataclass(frozen=True)
class Row:
    """One case of a study, or the reason why it is none."""

    varied: dict[str, Any]
    case: Case | None
    error: str | None = None


@dataclass(frozen=True)
class Study:
    title: str
    until: str
    rows: list[Row]
    keep_solver_files: bool = False
    reports: bool = False
    cluster: Cluster = Cluster()  # noqa: RUF009 (frozen)


def _refuse_size(key: str, count: int) -> None:
    if not 0 < count <= MAX_CASES:
        raise InputError(
            Problem(
                key, f"{count:,} cases", f"split it into studies of at most {MAX_CASES:,}" if count else "add a case"
            )
        )


def _refuse_keys(where: str, keys: list[str]) -> None:
    problems = [Problem(where, key, remedy) for key in keys if (remedy := unknown_key(Case, key))]
    problems += [Problem(where, key, "is given twice: remove one") for key in sorted(set(keys)) if keys.count(key) > 1]
    if problems:
        raise InputError(problems)


def _dotted(key: Any) -> str:
    return ".".join(plain_key(step) for step in str(key).replace("[", ".").replace("]", "").split("."))


def _grid_rows(grid: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    axes = {_dotted(key): values if isinstance(values, list) else [values] for key, values in flattened(grid).items()}
    _refuse_keys("grid", list(axes))
    _refuse_size("grid", math.prod(map(len, axes.values())))
    return (dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values()))


def _table_value(table: Table, key: str, cell: Any) -> Any:
    if key in (*LABELS, "title"):
        return str(cell)
    value = table.number(cell)
    if isinstance(value, str):
        return {"true": True, "false": False}.get(value.lower(), parse_value(value) if value[0] in "[{" else value)
    if not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError("this is no plain number (a date, perhaps): format the cell as a number")
    return value


def _table_rows(path: Path) -> Iterator[dict[str, Any] | Row]:
    table, blocks = read_table(path), {*Case.model_fields} - {"format"}

    def is_header(row: list[Any]) -> bool:
        return any(isinstance(c, str) and "." in c and _dotted(c).split(".")[0] in blocks for c in row)

    start = next((i for i, (_, row) in enumerate(table.rows) if is_header(row)), None)
    if start is None:
        raise InputError(
            Problem("table", str(path), "has no header: name each column by a dotted key, such as beam.span")
        )
    header = table.rows[start][1]
    keys = {i: _dotted(cell) for i, cell in enumerate(header) if cell is not None}
    _refuse_keys(f"{table.name}, column", [key for key in keys.values() if key not in LABELS])
    rows = [(line, row) for line, row in table.rows[start + 1 :] if row != header]
    _refuse_size("table", len(rows))
    for line, row in rows:
        varied, problems = {}, []
        for i, cell in enumerate(row):
            try:
                if cell is not None and i not in keys:
                    raise ValueError(
                        "this cell has no header: name its column, and quote values that hold the separator"
                    )
                if cell is not None:
                    varied[keys[i]] = _table_value(table, keys[i], cell)
            except ValueError as error:
                problems.append(
                    Problem(f"{table.name}, line {line}, {keys.get(i, f'column {i + 1}')}", str(cell), str(error))
                )
        yield Row(varied, None, str(InputError(problems))) if problems else varied


def checked_row(base: Mapping[str, Any], varied: dict[str, Any], folder: Path | None = None) -> Row:
    try:
        return Row(varied, parse_case(base, {key: value for key, value in varied.items() if key not in LABELS}, folder))
    except InputError as error:
        return Row(varied, None, str(error))


def shipped_studies() -> list[str]:
    return sorted(path.stem for path in (CASES / "studies").glob("*.toml"))


def _find_study(source: str | Path) -> Path:
    for path in (Path(source), Path(f"{source}.toml"), CASES / "studies" / f"{source}.toml"):
        if path.is_file():
            return path
    raise InputError(
        Problem("study", str(source), f"no such file or shipped study; {suggestion(str(source), shipped_studies())}")
    )


def load_study(source: str | Path | Mapping[str, Any], changes: Mapping[str, Any] | None = None) -> Study:
    """Read a study and check every row. A bad row carries its error; a bad study raises `InputError`."""
    path = None if isinstance(source, Mapping) else _find_study(source)
    data = with_changes(source if isinstance(source, Mapping) else read_toml(_find_study(source)), changes or {})
    folder = path.parent if path else Path()
    if isinstance(data.get("format"), int) and data["format"] > FORMAT:
        raise InputError(newer_format(data["format"], FORMAT))
    spec = validated(StudyFile, data)
    if (spec.grid is None) == (spec.table is None):
        raise InputError(Problem("grid", None, 'give either a [grid] or table = "FILE"'))
    beside = [candidate for candidate in (folder / spec.base, folder / f"{spec.base}.toml") if candidate.is_file()]
    base_path = beside[0] if beside else find_case(spec.base)
    base = read_toml(base_path)
    varied = _table_rows(folder / spec.table) if spec.table else _grid_rows(spec.grid or {})
    rows = [row if isinstance(row, Row) else checked_row(base, row, base_path.parent) for row in varied]
    return Study(
        spec.title or (path.stem if path else ""), spec.until, rows, spec.keep_solver_files, spec.reports, spec.cluster
    )
