"""The functions that notebooks and scripts call."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gmnia.case import load_case
from gmnia.case.reading import CaseLike
from gmnia.result import Result
from gmnia.study.solvers import with_solver

if TYPE_CHECKING:
    import pandas as pd

    from gmnia.study.sizing import Sizing


def estimate(case: CaseLike, *, method: str = "converged", terms: int = 5) -> Result:
    """Beam theory and code checks, without gmsh or ccx: `estimate("column")["estimate.alpha_cr"]`.

    `case` is a Case, a dict laid out as a case file, a path or a shipped case's name.
    `method` names one of the papers' own methods, and `terms` is the number of sines in yordanova_ritz.
    """
    from gmnia.assessment.findings import findings_by_formulas

    return Result(findings_by_formulas(load_case(case), method, terms).to_dict())


def run(
    case: CaseLike,
    out: str | Path,
    *,
    until: str = "gmnia",
    threads: int | None = None,
    report: bool = True,
    solver: str | None = None,
) -> Result:
    """Analyse a case into the folder `out`, as far as `until`: "mesh", "lba" or "gmnia".

    Bad input raises `InputError`. An analysis that fails does not raise: see the result's `status`.
    `report=False` leaves out the pictures, report.html and the VTU files.
    `solver` is "auto", "ccx" or "builtin", in place of the case's `analysis.solver`.
    """
    from gmnia.runner import RunOptions, run_case

    options = RunOptions(until, threads and int(threads), report)
    return run_case(with_solver(load_case(case), solver), Path(out), options)


def sweep(
    study: Mapping[str, Any] | str | Path,
    out: str | Path,
    *,
    jobs: int | None = None,
    slurm: bool = False,
    solver: str | None = None,
) -> "pd.DataFrame":
    """Run or resume a study in the folder `out`, and return its summary.

    `study` is a dict laid out as a study file, a path or a shipped study's name. With `slurm`
    the call returns once the jobs are submitted; `open_study` collects their results.
    """
    from gmnia.study.spec import load_study
    from gmnia.study.sweep import run_study

    done = run_study(load_study(study).solved_by(solver), Path(out), jobs, "slurm" if slurm else None)
    return done.summary.to_frame()


def size(
    case: CaseLike, vary: Mapping[str, Any], out: str | Path, *, jobs: int | None = None, solver: str | None = None
) -> "Sizing":
    """The lightest candidate that passes: `size("girder", {"beam.web.thickness": [5, 6, 8]}, "results/web")`.

    `vary` holds dotted keys with their candidates. Every combination is estimated, and the promising ones are run.
    """
    from gmnia.study.sizing import size_case

    return size_case(with_solver(load_case(case), solver), vary, Path(out), jobs)


def open_study(folder: str | Path) -> "pd.DataFrame":
    """The summary of a study's folder as it stands now."""
    from gmnia.study.cluster import queued_keys
    from gmnia.study.store import Store
    from gmnia.study.summary import summarise

    store = Store.open(Path(folder))
    return summarise(store, queued_keys(store)).to_frame()
