"""Study files: a base case and what varies."""

import itertools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from gmnia.base.errors import InputError, Problem, refuse_newer_format
from gmnia.base.resources import CASES
from gmnia.case import Case
from gmnia.case.changes import leaves, with_changes
from gmnia.case.messages import suggestion, unknown_key, validated
from gmnia.case.reading import Base, find_toml, read_toml
from gmnia.fields import AnyCase, Block, Count, Number, Text, within
from gmnia.files.text import file_in
from gmnia.steel.catalogue import matching
from gmnia.study.headings import MEASURED, NOT_KEYS
from gmnia.study.measured import load_factor
from gmnia.study.solvers import with_solver
from gmnia.study.table import Line, read_lines

FORMAT = 1
MAX_CASES = 100_000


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


def _case_or_name(value: Any) -> Any:
    if not isinstance(value, str | dict):
        raise ValueError("give a case file's path or a shipped case's name, in quotes")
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
    base: Annotated[str | dict[str, Any], BeforeValidator(_case_or_name)]
    until: Annotated[Literal["estimate", "mesh", "lba", "gmnia"], AnyCase] = "gmnia"
    grid: dict[str, Any] | None = None
    table: str | None = None
    keep_solver_files: bool = False
    reports: bool = False
    v_rt: Annotated[Number, within(0, 0.5)] = 0.0
    """For a table of tests: the coefficient of variation of a resistance that comes from its inputs."""
    cluster: Cluster = Cluster()


@dataclass(frozen=True)
class Row:
    """One case of a study, or the reason why it is none."""

    varied: dict[str, Any]
    case: Case | None
    error: str | None = None

    def solved_by(self, solver: str | None) -> "Row":
        return replace(self, case=self.case and with_solver(self.case, solver))

    def for_searching(self) -> "Row":
        """As one of many that are tried. Only the answer among them is worth ccx's time."""
        return self.solved_by("builtin") if self.case and self.case.analysis.solver == "auto" else self


@dataclass(frozen=True)
class Study:
    title: str
    until: str
    rows: list[Row]
    keep_solver_files: bool = False
    reports: bool = False
    cluster: Cluster = Cluster()  # noqa: RUF009 (frozen)
    warnings: tuple[str, ...] = ()
    """About the study as a whole. Each case has its own."""
    v_rt: float = 0.0

    def solved_by(self, solver: str | None) -> "Study":
        """The same study with another `analysis.solver` in every case. None leaves their own."""
        if solver and any("analysis.solver" in row.varied for row in self.rows):
            raise InputError(Problem("--solver", solver, "this study varies analysis.solver: leave one of them out"))
        return replace(self, rows=[row.solved_by(solver) for row in self.rows]) if solver else self


def _refuse_size(key: str, count: int) -> None:
    if not 0 < count <= MAX_CASES:
        remedy = f"split it into studies of at most {MAX_CASES:,}" if count else "add a case"
        raise InputError(Problem(key, f"{count:,} cases", remedy))


def _candidates(key: str, values: Any) -> list[Any]:
    """Of one key of the grid. A section such as "IPE *" stands for all in the catalogue that fit."""
    listed: list[Any] = []
    names_sections = key.endswith((".section", ".section.tee"))
    for value in values if isinstance(values, list) else [values]:
        is_pattern = names_sections and isinstance(value, str) and re.search(r"\*(?!\s*\d)", value)
        if is_pattern and not matching(value):
            remedy = 'no rolled section fits it: write "IPE *" or "UB 457*", and list tubes, as in "SHS 80x4,SHS 90x4"'
            raise InputError(Problem(key, value, remedy))
        listed += matching(value) if is_pattern else [value]
    return listed


def _grid_lines(grid: Mapping[str, Any]) -> Iterator[Line]:
    given = [(key, _candidates(key, values)) for key, values in leaves("", grid)]
    axes = dict(given)
    if problems := [Problem("grid", key, remedy) for key in axes if (remedy := unknown_key(Case, key))]:
        raise InputError(problems)
    _refuse_size("grid", math.prod(map(len, axes.values())))
    twice = [
        f"The grid has {key} twice: {values} gives way to the later {axes[key]}."
        for key, values in given
        if values != axes[key]
    ]
    for values in itertools.product(*axes.values()):
        yield Line(dict(zip(axes, values, strict=True)), warnings=twice)


def checked_row(base: Base | Mapping[str, Any], varied: dict[str, Any]) -> Row:
    changes = {key: value for key, value in varied.items() if key not in NOT_KEYS}
    try:
        return Row(varied, (base if isinstance(base, Base) else Base(base)).changed(changes))
    except InputError as error:
        return Row(varied, None, str(error))


def _row(base: Base, line: Line) -> Row:
    # Without a case a measured load gives no factor, and must not stand among those of the other rows.
    shown = {key: value for key, value in line.varied.items() if key != MEASURED or not line.measured_unit}
    if line.problems:
        return Row(shown, None, str(InputError(line.problems)))
    row = checked_row(base, line.varied)
    if row.case is None:
        return Row(shown, None, row.error)
    varied = dict(line.varied)
    try:
        if problems := line.unit_problems(row.case):
            raise InputError(problems)
        if MEASURED in varied:
            varied[MEASURED] = load_factor(row.case, varied[MEASURED], line.measured_unit)
    except InputError as error:
        return Row(shown, None, str(error))
    return Row(varied, row.case.with_warnings(line.warnings))


def shipped_studies() -> list[str]:
    return sorted(path.stem for path in (CASES / "studies").glob("*.toml"))


def _find_study(source: str | Path) -> Path:
    if path := find_toml(source, Path(), CASES / "studies"):
        return path
    remedy = f"no such file or shipped study; {suggestion(str(source), shipped_studies())}"
    raise InputError(Problem("study", str(source), remedy))


def load_study(source: str | Path | Mapping[str, Any], changes: Mapping[str, Any] | None = None) -> Study:
    """Read a study and check every row. A bad row carries its error; a bad study raises `InputError`."""
    path = None if isinstance(source, Mapping) else _find_study(source)
    data = with_changes(source if isinstance(source, Mapping) else read_toml(_find_study(source)), changes or {})
    folder = path.parent if path else Path()
    refuse_newer_format(data.get("format"), FORMAT)
    spec = validated(StudyFile, data)
    if (spec.grid is None) == (spec.table is None):
        raise InputError(Problem("grid", None, 'give either a [grid] or table = "FILE"'))
    if isinstance(source, Mapping) and isinstance(source.get("base"), Case):
        base = Base.of(source["base"])
    else:
        beside = find_toml(spec.base, folder) if isinstance(spec.base, str) else None
        base = Base.of(beside or spec.base)
    if spec.table:
        lines, left_out = read_lines(file_in(folder, spec.table), base.data)
        _refuse_size("table", len(lines))
    else:
        lines, left_out = list(_grid_lines(spec.grid or {})), []
    rows = [_row(base, line) for line in lines]
    title = spec.title or (path.stem if path else "")
    return Study(
        title, spec.until, rows, spec.keep_solver_files, spec.reports, spec.cluster, tuple(left_out), spec.v_rt
    )
