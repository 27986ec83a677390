"""A sizing in words."""

from pathlib import Path
from typing import Any

from gmnia.case.display import shown
from gmnia.report.text import not_checked_lines, table_lines
from gmnia.report.wording import figure, usage
from gmnia.results.plain import REPORT_FILE

# The table shows the candidates that were run or chosen, and this many of their neighbours.
NEIGHBOURS = 1


def named(values: dict[str, Any]) -> str:
    return ", ".join(f"{key} = {shown(value)}" for key, value in values.items())


def _described(row: dict[str, Any]) -> str:
    return f"{named(row['values'])} ({figure(row['mass_kg'])} kg)"


def sizing_sentences(record: dict[str, Any]) -> list[str]:
    best, lighter, formulas, saved = (record[key] for key in ("lightest", "next_lighter", "by_formulas", "saved_kg"))
    if best is None:
        return ["No candidate passes. Add stronger ones, or vary another key."]
    lines = [
        f"Lightest that passes: {_described(best)}, utilisation {usage(best['utilisation'])}; {best['governs']} governs."
    ]
    if lighter is None:
        lines.append("It is the lightest candidate of all, so a lighter one may pass too.")
    elif lighter["outcome"] == "fail":
        lines.append(f"The next lighter fails: {_described(lighter)}, utilisation {usage(lighter['utilisation'])}.")
    else:
        lines.append(f"The next lighter gave no result: {_described(lighter)}.")
    if formulas is None:
        lines.append("No candidate passes by the code formulas.")
    elif saved > 0:
        lines.append(
            f"The code formulas need {_described(formulas)}: GMNIA saves {figure(saved)} kg, or {saved / formulas['mass_kg']:.1%}."
        )
    elif saved < 0:
        lines.append(f"The code formulas would allow {_described(formulas)}, which is {figure(-saved)} kg lighter.")
    else:
        lines.append("The code formulas need as much steel.")
    return lines


def sizing_rows(record: dict[str, Any]) -> list[tuple[str, ...]]:
    every = record["candidates"]
    marked = [
        i for i, row in enumerate(every) if row["folder"] or row in (record["by_formulas"], record["next_lighter"])
    ]
    rows: list[tuple[str, ...]] = [(*every[0]["values"], "Mass (kg)", "Formulas", "Utilisation", "Verdict", "Governs")]
    for i, row in enumerate(every):
        if any(abs(i - other) <= NEIGHBOURS for other in marked or [len(every) - 1]):
            found = usage(row["utilisation"]) if row["utilisation"] else "-"
            judged = usage(row["utilisation_by_formulas"]), found, row["outcome"], row["governs"] or ""
            rows.append((*map(shown, row["values"].values()), figure(row["mass_kg"]), *judged))
    return rows


def sizing_summary(record: dict[str, Any], folder: Path) -> str:
    every, best = record["candidates"], record["lightest"]
    runs = sum(bool(row["folder"]) for row in every)
    files = [folder / best["folder"] / REPORT_FILE] if best else []
    files.append(folder / ("summary.html" if runs else "size.json"))
    return "\n".join(
        [
            *sizing_sentences(record),
            *table_lines(sizing_rows(record)),
            *(f"Warning: {warning}" for warning in record["warnings"]),
            *not_checked_lines(record["not_checked"]),
            f"{len(every)} candidates, {runs} run by GMNIA. See {' and '.join(map(str, files))}",
        ]
    )
