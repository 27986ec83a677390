"""summary.html: a study on one page, with links into its cases' folders."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gmnia.base.resources import template
from gmnia.case.display import shown
from gmnia.report.study_view import Row, StudyView, statistics_table, verdict_counts
from gmnia.report.style import data_uri
from gmnia.report.wording import figure, usage
from gmnia.results.plain import CASE_FILE, REPORT_FILE, RESULT_FILE
from gmnia.version import __version__

MOST_ROWS = 2000
_LINKS = {REPORT_FILE: "report", CASE_FILE: "input", RESULT_FILE: "result"}


@dataclass(frozen=True)
class _Line:
    number: int
    outcome: str
    cells: list[str]
    links: dict[str, str]
    remarks: list[str]


def _cells(view: StudyView, row: Row) -> dict[str, str]:
    """By their headings."""
    cells = {"Name": shown(row.get(view.name_key, ""))} if view.name_key else {}
    cells |= {label: shown(row.get(key, ""))[:80] for key, label in view.labels.items()}
    if view.against_tests:
        cells[view.with_unit("Measured")] = figure(view.value(row, "measured"))
    elif view.has("verdict.utilisation"):
        utilisation = row.get("verdict.utilisation")
        cells["Utilisation"] = usage(utilisation) if utilisation else "-"
    cells |= {view.with_unit(quantity.name): figure(view.value(row, quantity.key)) for quantity in view.quantities}
    for key, heading in (("ratio.gmnia", "GMNIA over test"), ("ratio.eurocode", "Eurocode over test")):
        if view.has(key):
            cells[heading] = f"{row[key]:.3f}" if row.get(key) else "-"
    cells["Mass (kg)"] = figure(row.get("mass_kg"))
    if view.has("verdict.governs"):
        cells["Governs"] = f"{row['verdict.governs']}, {row['verdict.place']}" if row.get("verdict.governs") else "-"
        cells["Governs"] += f", under {row['verdict.combination']}" if row.get("verdict.combination") else ""
    return cells


def _line(view: StudyView, row: Row, folder: Path) -> _Line:
    place = row.get("folder")
    links = {word: f"{place}/{name}" for name, word in _LINKS.items() if place and (folder / place / name).exists()}
    if row["status"] != "ok" and row.get("verdict.outcome") != "fail":
        outcome = "no result" if row["status"] == "failed" else row["status"].replace("_", " ")
    elif view.against_tests or not view.has("verdict.utilisation"):
        outcome = "done"
    else:
        outcome = row.get("verdict.outcome", "open")
    said = row.get("warnings") or ""
    remarks = [text for text in (said, row.get("error") not in (None, said) and row["error"]) if text]
    return _Line(row["case"], outcome, list(_cells(view, row).values()), links, remarks)


def study_page(view: StudyView, folder: Path, pictures: list[Path], not_checked: list[str]) -> str:
    found: dict[str, Any] = {
        "headings": list(_cells(view, view.rows[0])),
        "lines": [_line(view, row, folder) for row in view.rows[:MOST_ROWS]],
        "verdicts": None if view.against_tests else verdict_counts(view.rows),
        "statistics": statistics_table(view.against_tests) if view.against_tests else [],
        "pictures": [data_uri(path.read_bytes(), "png") for path in pictures if path.exists()],
    }
    return template("study.html.j2").render(view=view, not_checked=not_checked, version=__version__, **found)
