"""The lightest of several candidates that passes."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gmnia.assessment.findings import findings_by_formulas
from gmnia.base.errors import InputError, Problem
from gmnia.base.machine import usable_cores
from gmnia.case import Case, load_case
from gmnia.case.conflicts import about_unfactored
from gmnia.case.display import html_table
from gmnia.report.sizing_text import named, sizing_rows, sizing_sentences
from gmnia.result import Result
from gmnia.results.folder import write_atomically
from gmnia.study.candidates import MOST_CANDIDATES
from gmnia.study.screening import (
    TrialSection,
    lighter_than,
    lightest_passing,
    next_to_solve,
    to_confirm,
    utilisation,
    utilisation_of_check,
)
from gmnia.study.spec import Row, Study, load_study
from gmnia.study.store import Store
from gmnia.study.sweep import Progress, collect, run_study

if TYPE_CHECKING:
    import pandas as pd

SIZE_FILE = "size.json"
_AS_DESIGN_LOADS = "A sizing takes the loads as design loads, though the case has design.check = false."


@dataclass(frozen=True, repr=False)
class Sizing:
    """What `gmnia.size` found."""

    data: dict[str, Any]
    """As in size.json."""
    result: Result | None
    """The run of the lightest candidate that passes. None if none does."""

    @property
    def values(self) -> dict[str, Any] | None:
        """Its varied keys, ready for `load_case(case, values)`."""
        return self.data["lightest"] and self.data["lightest"]["values"]

    @property
    def saved_kg(self) -> float | None:
        """Against the lightest candidate that passes by the code formulas."""
        return self.data["saved_kg"]

    @property
    def candidates(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(row["values"] | row for row in self.data["candidates"]).drop(columns="values")

    def __repr__(self) -> str:
        return "\n".join(sizing_sentences(self.data))

    def _repr_html_(self) -> str:
        return html_table(" ".join(sizing_sentences(self.data)), sizing_rows(self.data), self.data["warnings"])


def _row(candidate: TrialSection) -> dict[str, Any]:
    row = {"values": candidate.values, "mass_kg": candidate.mass, "utilisation_by_formulas": candidate.by_formulas}
    row |= {"outcome": "not run", "utilisation": None, "governs": None, "folder": None}
    if run := candidate.run:
        assert run.folder
        row |= {"outcome": run["verdict.outcome"], "utilisation": utilisation(run), "governs": run["verdict.governs"]}
        row["folder"] = f"cases/{run.folder.name}"
    elif failed := candidate.beyond_help:
        row |= {"outcome": "fail", "utilisation": utilisation_of_check(failed), "governs": failed["failure_mode"]}
    return row


def _record(candidates: list[TrialSection], invalid: list[Row]) -> dict[str, Any]:
    best = lightest_passing(candidates)
    by_formulas = next((c for c in candidates if c.estimate["verdict.outcome"] == "pass"), None)
    lighter = lighter_than(best, candidates)
    warnings = [f"{named(row.varied)} was left out. {row.error}" for row in invalid[:5]]
    if len(invalid) > 5:
        warnings.append(f"So were {len(invalid) - 5} more.")
    if without := sum(not candidate.has_a_rule for candidate in candidates):
        warnings.append(
            f"No Eurocode formula gives the strength of {without} of the candidates, so only a GMNIA can pass them. "
            "Their figure by the formulas, which is 0 without any, only guides the search."
        )
    for candidate in lighter:
        if candidate.run and candidate.run["verdict.outcome"] == "open":
            warnings.append(f"{named(candidate.values)} gave no result, and might pass. {candidate.run['error']}")
    return {
        "format": 1,
        "lightest": best and _row(best),
        "next_lighter": _row(lighter[-1]) if best and lighter else None,
        "by_formulas": by_formulas and _row(by_formulas),
        "saved_kg": by_formulas.mass - best.mass if best and by_formulas else None,
        "not_checked": best.run["verdict.not_checked"] if best and best.run else [],
        "warnings": warnings + (best.run.warnings if best and best.run else []),
        "candidates": list(map(_row, candidates)),
    }


def size_case(
    case: Case, vary: Mapping[str, Any], folder: Path, jobs: int | None = None, progress: Progress | None = None
) -> Sizing:
    """The GMNIAs are a study in `folder`, so they share the cores, resume, and get reports and a page."""
    if not vary:
        remedy = "missing: give a key and its candidates, such as beam.web.thickness=5,6,8"
        raise InputError(Problem("--vary", None, remedy))
    if case.is_unfactored:
        remedy = f"missing, so no candidate can pass. {about_unfactored(case.loads)}"
        raise InputError(Problem("combinations", None, remedy))
    if not case.design.check:
        case = load_case(case, {"design.check": True}).with_warnings([_AS_DESIGN_LOADS])
    rows = load_study({"base": case, "grid": vary}).rows
    if len(rows) > MOST_CANDIDATES:
        raise InputError(Problem("--vary", f"{len(rows):,} candidates", f"give at most {MOST_CANDIDATES:,}"))
    row_of = {
        TrialSection(row.varied, Result(findings_by_formulas(row.case).to_dict())): row for row in rows if row.case
    }
    if not row_of:
        remedy = f"no candidate is a valid case. For the first, {rows[0].error}"
        raise InputError(Problem("--vary", named(rows[0].varied), remedy))
    candidates = sorted(row_of, key=lambda candidate: (round(candidate.mass, 6), candidate.by_formulas))
    solved: list[TrialSection] = []
    confirmed: set[TrialSection] = set()

    def row_for(candidate: TrialSection) -> Row:
        return row_of[candidate] if candidate in confirmed else row_of[candidate].for_searching()

    while True:
        solved = sorted(solved + next_to_solve(candidates)[: jobs or usable_cores()], key=lambda c: c.mass)
        if all(candidate.run for candidate in solved):
            # The answer is solved again as the case asks, and so is a lighter one that the search could not settle.
            if not (due := {c for c in to_confirm(candidates) if row_for(c) != row_of[c]}):
                break
            confirmed |= due
        study = Study(f"Sizing: {case.title}".rstrip(": "), "gmnia", list(map(row_for, solved)), reports=True)
        run_study(study, folder, jobs, progress=progress, plot=False)
        store = Store.open(folder)
        for candidate, row in zip(solved, store.plan["rows"], strict=True):
            candidate.run = store.result(row["key"])
            if candidate.run is None:
                raise InputError(Problem("--out", str(folder), "another gmnia is solving a case there: wait for it"))
    record, best = _record(candidates, [row for row in rows if not row.case]), lightest_passing(candidates)
    if solved:
        collect(Store.open(folder))
    folder.mkdir(parents=True, exist_ok=True)
    write_atomically(folder / SIZE_FILE, json.dumps(record, indent=2) + "\n")
    return Sizing(record, best.run if best else None)
