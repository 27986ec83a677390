"""The command that sizes a member."""

import json
import re
from typing import Annotated, Any

import typer

from gmnia.base.errors import InputError, Problem
from gmnia.cli.common import (
    CaseArgument,
    JobsOption,
    JsonOption,
    OutOption,
    SetOption,
    SolverOption,
    app,
    changes_from,
    default_folder,
    progress_bar,
)

_RANGE = re.compile(r"\s*(\d+\.?\d*):(\d+\.?\d*):(\d+\.?\d*)\s*")
_EXAMPLE = "such as beam.web.thickness=5,6,8 or beam.depth=400:700:50"


def _values(option: str, text: str) -> list[Any]:
    """From a list with commas, or from FIRST:LAST:STEP."""
    from gmnia.case.reading import parse_value
    from gmnia.study.sizing import MOST_CANDIDATES

    if match := _RANGE.fullmatch(text):
        first, last, step = map(float, match.groups())
        if not step or not 0 <= (last - first) / step < MOST_CANDIDATES:
            raise InputError(
                Problem("--vary", option, f"give FIRST:LAST:STEP, rising, with at most {MOST_CANDIDATES:,} values")
            )
        return [round(first + i * step, 9) for i in range(int((last - first) / step + 1e-9) + 1)]
    listed = parse_value(f"[{text}]")
    return listed if isinstance(listed, list) else [parse_value(part) for part in text.split(",") if part.strip()]


def _grid(options: list[str]) -> dict[str, list[Any]]:
    grid: dict[str, list[Any]] = {}
    for option in options:
        key, _, text = option.partition("=")
        if not key.strip() or not text.strip(", "):
            raise InputError(Problem("--vary", option, f"write KEY=VALUES, {_EXAMPLE}"))
        grid.setdefault(key.strip(), []).extend(_values(option, text))
    return grid


@app.command()
def size(
    case: CaseArgument,
    vary: Annotated[
        list[str] | None, typer.Option(metavar="KEY=VALUES", help=f"Candidates, {_EXAMPLE}. Several keys are combined.")
    ] = None,
    out: OutOption = None,
    settings: SetOption = None,
    as_json: JsonOption = False,
    jobs: JobsOption = None,
    solver: SolverOption = None,
) -> None:
    """Find the lightest candidate that passes, and the steel that it saves. Exits with status 3 if none passes.

    \b
    Examples:
      gmnia size girder --vary beam.top_flange.width=120:200:10
      gmnia size column --vary "column.section=SHS 70x4,SHS 80x3,SHS 80x4,SHS 90x3"
    """
    from gmnia.case import load_case
    from gmnia.report.sizing_text import sizing_summary
    from gmnia.study.sizing import size_case
    from gmnia.study.solvers import with_solver

    checked = with_solver(load_case(case, changes_from(settings)), solver)
    folder = out or default_folder(case) / "size"
    with progress_bar() as progress:
        found = size_case(checked, _grid(vary or []), folder, jobs, progress)
    print(json.dumps(found.data, indent=2) if as_json else sizing_summary(found.data, folder))
    if found.result is None:
        raise typer.Exit(3)
