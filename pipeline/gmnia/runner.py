"""From a case to a finished folder."""

import csv
import shutil
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from gmnia.analysis.curve import Curve, curve_of
from gmnia.analysis.fields import fields_of
from gmnia.analysis.pipeline import analyse
from gmnia.analysis.setting import Onlooker, Stopwatch
from gmnia.analysis.state import Analysis
from gmnia.analysis.summary import findings_of
from gmnia.assessment import estimate_case
from gmnia.assessment.findings import assemble
from gmnia.base.errors import InputError, Problem, ReportError, reporting
from gmnia.base.machine import usable_cores
from gmnia.base.processes import CAN_FORK
from gmnia.base.sharing import scratch_folder
from gmnia.case import Case
from gmnia.lower import lower
from gmnia.report.verified import stored_verification, with_verification
from gmnia.report.writer import report_writer
from gmnia.result import Result
from gmnia.results.arrays import FIELDS_FILE, MODEL_FILE, save_model
from gmnia.results.folder import amend, is_our_page, publish, with_copied_files, workspace, write_atomically
from gmnia.results.plain import CASE_FILE, CURVE_FILE, REPORT_FILE, STAGES

# Neither solver gains much from more, on models of this size.
MOST_THREADS = 8
_CUT_SHORT = "The run was stopped before its report and pictures were written. The numbers are not affected."


@dataclass(frozen=True)
class RunOptions:
    until: str = "gmnia"
    threads: int | None = None
    report: bool = True
    """Pictures, report.html and VTU files."""
    solver_files: bool = True
    """Decks, raw results and the model. Logs, and all files of a failed run, are kept in any case."""
    scratch: Path | None = None
    may_fork: bool = False
    """Whether a second process may draw. Only a program that knows all its threads can allow that."""
    onlooker: Onlooker = field(default_factory=Onlooker)


def _write_curve(curve: Curve, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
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


def _keep_arrays(analysis: Analysis, folder: Path, options: RunOptions) -> None:
    if (options.report or options.solver_files) and (fields := fields_of(analysis)):
        fields.save(folder / FIELDS_FILE)
    if options.solver_files and analysis.variant:
        save_model(analysis.model.displaced(analysis.variant.shift), analysis.structure.steel, folder / MODEL_FILE)


def _refuse_to_guess(case: Case, until: str) -> None:
    block = case.imperfection
    if case.shells and until == "gmnia" and not block.is_given and block.amplitude is None:
        remedy = (
            "missing: a mesh of your own gets none by itself. Give modes, a file or an amplitude, which may be 0; "
            "or see its modes first, with --until lba"
        )
        raise InputError(Problem("imperfection", None, remedy))


def _add_verification(case: Case, result: Result, page: Path, folder: Path) -> None:
    if record := stored_verification(folder, case):
        page.write_text(with_verification(page.read_text(encoding="utf-8"), result, record), encoding="utf-8")


def write_estimate_report(case: Case, result: Result, path: Path) -> None:
    from gmnia.report.page import estimate_page

    if path.is_dir() or not is_our_page(path):
        raise InputError(Problem("--report", str(path), "this exists, and is no report of gmnia: choose another name"))
    path.parent.mkdir(parents=True, exist_ok=True)
    structure = lower(case.under(result["estimate"].get("combination")))
    with reporting(str(path)):
        write_atomically(path, estimate_page(case, structure, result))


def analyse_case(
    case: Case,
    until: str,
    folder: Path,
    threads: int,
    progress: Callable[[str], None],
    on_solving: Callable[[Analysis], object] = lambda _: None,
    watch: Stopwatch | None = None,
    decks: bool = True,
    onlooker: Onlooker = Onlooker(),  # noqa: B008 (frozen)
) -> Analysis:
    """Return the analysis of the combination that governs."""
    watch = watch or Stopwatch()
    with watch.timing("estimate"):
        estimate = estimate_case(case)
    names = [each.combination for each in estimate.of_combinations or [estimate]]
    structures = {name or "": lower(case.under(name)) for name in names}
    return analyse(structures, estimate, until, folder, threads, progress, on_solving, watch, decks, onlooker)


def run_case(case: Case, folder: Path, options: RunOptions, progress: Callable[[str], None] = lambda _: None) -> Result:
    if options.until not in STAGES[1:]:
        raise InputError(Problem("until", options.until, "choose from mesh, lba, gmnia"))
    _refuse_to_guess(case, options.until)
    threads = options.threads or min(usable_cores(), MOST_THREADS)
    watch = Stopwatch()
    forks = options.may_fork and options.report and threads > 1 and CAN_FORK
    with workspace(folder) as work, report_writer(case, work / "pictures", forks) as writer:
        numbers, pictures = work / "numbers", writer.folder
        numbers.mkdir()
        pictures.mkdir()
        writer.case = case = with_copied_files(case, numbers, folder)

        begin_report = writer.begin if options.report else lambda _: None
        with scratch_folder(options.scratch or work) as solving:
            analysis = analyse_case(
                case,
                options.until,
                solving,
                threads,
                progress,
                begin_report,
                watch,
                options.solver_files,
                options.onlooker,
            )
            everything = options.solver_files or analysis.trouble is not None
            _keep_solver_files(solving, numbers / "solver", everything)
        (numbers / CASE_FILE).write_text(case.to_toml(), encoding="utf-8")
        findings = assemble(case, analysis.structure, timings=watch.seconds, **findings_of(analysis))
        if curve := curve_of(analysis):
            _write_curve(curve, numbers / CURVE_FILE)
        _keep_arrays(analysis, numbers, options)
        if not options.report:
            publish(result := Result(findings.to_dict(), folder), numbers, folder)
            return result
        # The result is stored first, so that it outlives even a crash or a Ctrl-C in what follows.
        publish(Result(findings.but(warnings=(*findings.warnings, _CUT_SHORT)).to_dict()), numbers, folder)
        progress("Writing the report")
        try:
            with watch.timing("report"), reporting("report.html, with some of its pictures,"):
                writer.finish(analysis, result := Result(findings.to_dict()))
                _add_verification(case, result, pictures / REPORT_FILE, folder)
        except ReportError as error:
            (pictures / REPORT_FILE).unlink(missing_ok=True)  # half a page must not pass for a whole one
            findings = findings.but(warnings=(*findings.warnings, str(error)))
        amend(result := Result(findings.but(timings=watch.seconds).to_dict(), folder), pictures, folder)
        return result
