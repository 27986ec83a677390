"""What follows the typing: a case's faults, its estimate and its drawings."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from gmnia.api import estimate
from gmnia.app.summary import summary_of, without_verdict
from gmnia.base.errors import InputError, Problem
from gmnia.case import Case
from gmnia.lower import lower
from gmnia.report.diagrams import draw_diagrams
from gmnia.report.elevation import draw_elevation
from gmnia.report.frame import draw_frame, draw_frame_diagrams
from gmnia.report.imported import plot_imported
from gmnia.report.page import estimate_page
from gmnia.report.sections import cuts_of, draw_sections
from gmnia.report.style import data_uri


def problem_rows(error: InputError) -> list[dict[str, Any]]:
    def row(problem: Problem) -> dict[str, Any]:
        value = problem.value if isinstance(problem.value, str) else None
        return {"key": problem.key, "value": value, "remedy": problem.remedy, "text": str(problem)}

    # Each value of a list may have the same fault.
    return list({(problem.key, problem.remedy): row(problem) for problem in error.problems}.values())


def _own_mesh(case: Case, combination: str | None) -> dict[str, Any]:
    from gmnia.mesh import build_model

    with tempfile.TemporaryDirectory(prefix="gmnia-") as folder:
        plot_imported(build_model(lower(case.under(combination))), "", picture := Path(folder) / "model.png")
        sketch = data_uri(picture.read_bytes(), "png")
    summary = {"verdict": without_verdict("no formula covers a mesh of your own"), "warnings": case.warnings}
    return {"summary": summary, "sketch": sketch, "combination": combination}


def estimated(case: Case, combination: str | None) -> dict[str, Any]:
    """Return the verdict by the formulas, and the sketch under a combination: by default the one that governs."""
    names = [each.name for each in case.combinations]
    if case.shells:
        shown = combination if combination in names else next(iter(names), None)
        return _own_mesh(case, shown) | {"combinations": names}
    result = estimate(case)
    shown = combination if combination in names else result["estimate"].get("combination")
    loaded = case.under(shown)
    structure = lower(loaded)
    sketch = draw_frame(loaded, structure) if case.frame else draw_elevation(loaded, structure, result["reactions"])
    return {"summary": summary_of(result), "sketch": sketch, "combination": shown, "combinations": names}


def diagrams(case: Case, combination: str | None) -> str:
    return (draw_frame_diagrams if case.frame else draw_diagrams)(lower(case.under(combination)))


PICTURES: dict[str, Callable[[Case, str | None], str]] = {
    "diagrams": diagrams,
    "sections": lambda case, _: draw_sections(cuts_of(case)),
}


def estimate_report(case: Case) -> str:
    result = estimate(case)
    return estimate_page(case, lower(case.under(result["estimate"].get("combination"))), result)
