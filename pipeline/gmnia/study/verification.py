"""How far a resistance depends on the mesh, the steps and the imperfection."""

import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from gmnia.base.errors import AnalysisError, InputError, ReportError, reporting
from gmnia.case import Case
from gmnia.case.changes import plain_key
from gmnia.options import millimetres
from gmnia.report.verified import VERIFY_FILE, is_about, with_verification
from gmnia.result import Result, open_result
from gmnia.results.folder import is_our_page, write_atomically
from gmnia.results.plain import REPORT_FILE
from gmnia.study.spec import Study, checked_row
from gmnia.study.store import Store
from gmnia.study.sweep import Progress, run_study
from gmnia.version import __version__

# Beyond these changes the model has not converged.
MOST_CHANGE = {"mesh": 0.02, "steps": 0.01}
# Two resistances that differ by less are one answer.
SAME = 0.005
# Its name, what it tests, and the keys that it changes.
Variation = tuple[str, str, dict[str, Any]]


def only_combination(case: Case, name: str | None) -> dict[str, Any]:
    """Return the change that drops all other combinations for strength. Every action must still have a factor."""
    if name is None:
        return {}
    kept = [each for each in case.combinations if each.serviceability or each.name == name]
    return {
        "combinations": [
            each.model_dump(exclude_none=True)
            | {"factors": {plain_key(load.action or ""): each.factor_on(load) for load in case.loads}}
            for each in kept
        ]
    }


def _variations(case: Case, base: Result) -> list[Variation]:
    used, scale = base["imperfection"], case.imperfection.scale
    same = {"imperfection.mode": used["mode"]} if case.imperfection.mode else {}
    as_typed = -1 if millimetres(case.imperfection.amount, 1) < 0 else 1
    found = [
        ("mesh twice as fine", "mesh", {"mesh.refine": min(2 * case.mesh.refine, 8)}),
        ("steps half as large", "steps", {"analysis.refine_steps": min(2 * case.analysis.refine_steps, 20)}),
    ]
    if used["mode"]:
        found.append(("other sign", "shape", same | {"imperfection.sign": -used["sign"] * as_typed}))
    if used["amplitude_mm"] or used["bows"]:
        found.append(("amplitude x 0.5", "amplitude", {"imperfection.scale": max(0.5 * scale, 0.01)}))
        found.append(("amplitude x 1.5", "amplitude", {"imperfection.scale": min(1.5 * scale, 10)}))
    if case.imperfection.is_given or case.shells:  # no other shape takes the place of the user's own
        return found
    others = [(i, m) for i, m in enumerate(base["lba.modes"], start=1) if i != used["mode"] and m["kind"] != "local"]
    # Under another combination, these numbers would be those of other modes.
    alone = only_combination(case, base["estimate"].get("combination"))
    found += [(f"mode {i} ({mode['kind']})", "shape", alone | {"imperfection.mode": i}) for i, mode in others[:2]]
    local_matters = base["estimate.section_class"] >= 3 or any(mode["kind"] == "local" for mode in base["lba.modes"])
    if local_matters and case.imperfection.local is not True:
        found.append(("with a local mode", "shape", {"imperfection.local": True}))
    return found


def _compared(
    variations: list[Variation], rows: list[dict[str, Any]], store: Store, base: Result
) -> tuple[list[dict[str, Any]], list[str]]:
    """A record of each run, and the warnings. A run is compared with what its own solver gave for the base."""
    runs, warnings = [], list(base.warnings)
    for (name, tests, _), row in zip(variations, rows, strict=True):
        alpha = row.get("gmnia.alpha_ult")
        result = store.result(Path(row["folder"]).name) if alpha else None
        solver = result and result["gmnia.solver"]
        by_own_solver = (base["gmnia.confirmation"] or {}).get(solver, base["gmnia.alpha_ult"])
        change = alpha and alpha / by_own_solver - 1
        runs.append(
            {
                "name": name,
                "tests": tests,
                "status": row["status"],
                "alpha_ult": alpha,
                "alpha_rd": result and result["gmnia.alpha_rd"],
                "change": change,
                "solver": solver,
                "folder": row.get("folder"),
            }
        )
        if change is None:
            warnings.append(f'"{name}" gave no resistance: {row["error"]}')
        elif abs(change) > MOST_CHANGE.get(tests, 1e9):
            warnings.append(f'"{name}" moves the resistance by {change:+.1%}: refine further before relying on it.')
        elif tests == "shape" and change < -0.01:
            warnings.append(f'"{name}" lowers the resistance by {-change:.1%}: use that value.')
    return runs, warnings


def _add_to_reports(record: dict[str, Any], base: Result, folder: Path, runs: Iterable[Path]) -> None:
    """The verification gets a report of its own. That of an earlier run of the same case gets its findings."""
    assert base.folder
    pages = [(base, base.folder / REPORT_FILE, folder / REPORT_FILE)]
    for run in runs:
        with suppress(InputError):
            result = open_result(run)
            is_same = is_about(record, result.case) and result["versions.gmnia"] == __version__
            if is_same and REPORT_FILE in result["files"]:
                pages.append((result, run / REPORT_FILE, run / REPORT_FILE))
    for result, source, target in pages:
        if source.exists() and is_our_page(target):
            write_atomically(target, with_verification(source.read_text(encoding="utf-8"), result, record))


def verify_case(
    case: Case, folder: Path, progress: Progress | None = None, threads: int | None = None, beside: Iterable[Path] = ()
) -> dict[str, Any]:
    """Run the variations as a study, so that they share the cores and resume, and write verify.json.

    `beside` are folders that may hold a run of the case.
    """
    data, confirmed = case.to_dict(), {"as given"}

    def solve(variations: list[Variation]) -> list[dict[str, Any]]:
        rows = [checked_row(data, {"name": name} | changes) for name, _, changes in variations]
        rows = [row if row.varied["name"] in confirmed else row.for_searching() for row in rows]
        study = Study(case.title, "gmnia", rows, reports=True)
        return run_study(study, folder, threads, progress=progress, plot=False).summary.rows

    variations: list[Variation] = [("as given", "base", {})]
    first = solve(variations)[0]
    base = Store.open(folder).result(Path(first.get("folder", "")).name)
    if base is None or base.status != "ok":
        raise AnalysisError(f"The case itself gives no resistance, so there is nothing to verify. {first['error']}")
    variations += _variations(case, base)
    while True:
        runs, warnings = _compared(variations, solve(variations), Store.open(folder), base)
        # A scaled amplitude shows sensitivity; it is no imperfection that the standard asks for.
        asked = [run for run in runs if run["alpha_ult"] and run["tests"] != "amplitude"]
        governing = min(asked, key=lambda run: run["alpha_rd"])
        # The answer is solved again as the case asks, unless it only repeats one that was. So is any without a result.
        due = {run["name"] for run in runs if not run["alpha_ult"]}
        if governing["alpha_rd"] < (1 - SAME) * min(run["alpha_rd"] for run in asked if run["name"] in confirmed):
            due.add(governing["name"])
        if due <= confirmed or case.analysis.solver != "auto":
            break
        confirmed |= due
    status = "ok" if all(run["alpha_ult"] for run in runs) else "failed"
    record = {"format": 1, "status": status, "warnings": warnings, "runs": runs, "governing": governing}
    record |= {"version": __version__, "case": case.fingerprint()}
    write_atomically(folder / VERIFY_FILE, json.dumps(record, indent=2))
    try:
        with reporting("The report of the verification"):
            _add_to_reports(record, base, folder, beside)
    except ReportError as error:
        warnings.append(str(error))
    return record
