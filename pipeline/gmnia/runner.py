"""From a case to a finished folder."""

import csv
import shutil
import tempfile
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from gmnia.analysis.curve import Curve, curve_of
from gmnia.analysis.pipeline import Stopwatch, analyse
from gmnia.analysis.summary import findings_of
from gmnia.case import Case
from gmnia.errors import InputError, Problem
from gmnia.folder import publish, workspace
from gmnia.machine import usable_cores
from gmnia.model import Model
from gmnia.result import CASE_FILE, CURVE_FILE, STAGES, Result

# ccx gains next to nothing from more, on models of this size.
MOST_THREADS = 8


@dataclass(frozen=True)
class RunOptions:
    until: str = "gmnia"
    threads: int | None = None
    report: bool = True
    """Pictures, report.html and VTU files."""
    solver_files: bool = True
    """Decks and raw results. Logs, and all files of a failed run, are kept in any case."""
    scratch: Path | None = None


def _write_curve(curve: Curve, path: Path) -> None:
    with path.open("w", newline="") as file:
        rows = (
            [number, *(f"{value:.7g}" for value in row)]
            for number, row in enumerate(zip(*curve.columns.values(), strict=True))
        )
        csv.writer(file, lineterminator="\n").writerows([["increment", *curve.columns], *rows])


def _keep_solver_files(source: Path, target: Path, everything: bool) -> None:
    for path in source.iterdir():
        if path.suffix in (".log", ".sta", ".cvg") or (everything and path.suffix in (".inp", ".frd", ".dat")):
            target.mkdir(exist_ok=True)
            shutil.move(path, target / path.name)


def _start_report(model: Model, title: str, work: Path) -> None:
    """The slow imports and the first picture, done while the solver runs."""
    import gmnia.report.page  # noqa: F401
    from gmnia.report.pictures import plot_model

    plot_model(model, title, work / "model.png")


def run_case(case: Case, folder: Path, options: RunOptions, progress: Callable[[str], None] = lambda _: None) -> Result:
    if options.until not in STAGES[1:]:
        raise InputError(Problem("until", options.until, "choose from mesh, lba, gmnia"))
    threads = options.threads or min(usable_cores(), MOST_THREADS)
    watch = Stopwatch()
    started: list[Future[None]] = []
    with workspace(folder) as work, ThreadPoolExecutor(1) as painter:

        def begin_report(model: Model) -> None:
            if options.report and not started:
                started.append(painter.submit(_start_report, model, case.title, work))

        with tempfile.TemporaryDirectory(prefix="gmnia-", dir=options.scratch or work) as solving:
            analysis = analyse(case, options.until, Path(solving), threads, progress, begin_report, watch)
            everything = options.solver_files or analysis.trouble is not None
            _keep_solver_files(Path(solving), work / "solver", everything)
        (work / CASE_FILE).write_text(case.to_toml(), encoding="utf-8")
        findings = findings_of(analysis, watch.seconds)
        if curve := curve_of(analysis):
            _write_curve(curve, work / CURVE_FILE)
        if options.report:
            progress("Writing the report")
            with watch.timing("report"):
                begin_report(analysis.model)
                started[0].result()
                from gmnia.report.page import write_report

                write_report(analysis, Result(findings.to_dict()), work)
        return publish(Result(findings.but(timings=watch.seconds).to_dict()), work, folder)
