"""report.html: a calculation in one file that needs no network."""

import math
from concurrent.futures import Executor
from functools import partial
from pathlib import Path
from typing import Any

from markupsafe import Markup

from gmnia.base.resources import template
from gmnia.case import Case
from gmnia.checks.laboratory import series
from gmnia.report import listing, symbols, text
from gmnia.report.curve_plot import has_bearings, plot_curve
from gmnia.report.diagrams import draw_diagrams
from gmnia.report.elevation import draw_elevation
from gmnia.report.frame import draw_frame, draw_frame_diagrams
from gmnia.report.imported import about_imported
from gmnia.report.key_figures import ALONG, key_figures
from gmnia.report.pattern import comparison_rows, lead_of
from gmnia.report.provenance import strength_source, unconfirmed
from gmnia.report.reactions import most_compression, reaction_ranges
from gmnia.report.references import numbered
from gmnia.report.safety import about_gain, about_model_factor
from gmnia.report.scene import plotly_script, scene_of
from gmnia.report.sections import PROPERTIES, cuts_of, draw_sections, draw_steel
from gmnia.report.shapes import draw_plain, draw_with_scale
from gmnia.report.shown import MOST_MODES, Shape, Shown
from gmnia.report.sources import link
from gmnia.report.style import data_uri
from gmnia.report.wording import about, usage, words
from gmnia.report.workings import Working, effective_section, lay_out
from gmnia.results.plain import REPORT_FILE, PlainResult
from gmnia.steel.annexes import ANNEXES
from gmnia.structure import Structure
from gmnia.structure.imported import Imported
from gmnia.structure.mass import DENSITY, part_masses


def _number(value: float | None) -> str:
    return "–" if value is None or value == math.inf else symbols.number(value)


FILTERS: dict[str, Any] = {
    "n": _number,
    "usage": usage,
    "about": about,
    "link": link,
    "series": series,
    "scaled_usage": text.scaled_usage,
    "words": words,
    "typeset": symbols.typeset,
    "symbol": symbols.symbol_of,
    "quantity": lambda value, key: symbols.quantity(key or "", value),
}


def draw_input(case: Case, structure: Structure, reactions: list[dict[str, Any]]) -> dict[str, str]:
    """The pictures that need no solver."""
    if case.shells:
        return {"steel": draw_steel(case)}
    return {
        "elevation": draw_frame(case, structure) if case.frame else draw_elevation(case, structure, reactions),
        "sections": draw_sections(cuts_of(case)),
        "steel": draw_steel(case),
        "diagrams": (draw_frame_diagrams if case.frame else draw_diagrams)(structure),
    }


def _case_text(case: Case) -> str:
    many_points = sum(len(comparison.points or ()) for comparison in case.comparisons) >= 50
    return (case.model_copy(update={"comparisons": ()}) if many_points else case).to_toml()


def _buckle_rows(buckles: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Join the rows of buckles that differ only in their place. Stretches that overlap become one."""
    rows: dict[tuple[str, str, float], dict[str, Any]] = {}
    for buckle in sorted(buckles, key=lambda buckle: buckle["x_mm"]):
        key = buckle["plate"], buckle["against"], round(buckle["amplitude_mm"], 2)
        stretches, (start, end) = rows.setdefault(key, buckle | {"stretches": []})["stretches"], buckle["x_mm"]
        if stretches and start <= stretches[-1][1] + 1:
            stretches[-1][1] = max(stretches[-1][1], end)
        else:
            stretches.append([start, end])
    return list(rows.values())


def _workings(case: Case, checks: dict[str, Any], names: list[str]) -> dict[str, Any]:
    """Checks with the same W share the working of their effective section, which is listed by the id of its heading."""
    workings: dict[str, Working] = {}
    sections: dict[str, tuple[str, Working]] = {}
    for name in names:
        heading = None
        if section := effective_section(case, checks[name]):
            heading, _ = sections.setdefault(_number(section.steps[-1].value), (f"effective-{len(sections)}", section))
        workings[name] = lay_out(case, name, checks[name], heading)
    return {"workings": workings, "effective_sections": dict(sections.values())}


def _about_members(whole: Case, case: Case, structure: Structure) -> dict[str, Any]:
    return {
        "cuts": cuts_of(case),
        "about": listing.about_structure(case),
        "steels": listing.steel_rows(case),
        "loads": listing.load_rows(whole, structure),
        "restraints": listing.restraint_rows(case),
    }


def _render(whole: Case, structure: Structure, result: PlainResult, pictures: dict[str, Any], **more: Any) -> str:
    case = whole.under(result["estimate"].get("combination"))
    checks = result["estimate.checks"]
    applied = sorted((name for name in checks if checks[name]["applies"]), key=lambda name: checks[name]["alpha_rd"])
    page = template("report/page.html.j2", **FILTERS).render(
        r=result.data,
        case=case,
        whole=whole,
        case_text=_case_text(whole),
        pictures=pictures,
        properties=PROPERTIES,
        factors=listing.factor_lines(whole),
        ranges=reaction_ranges(result.data.get("combinations", [])),
        most_compression=partial(most_compression, result.data.get("combinations", [])),
        masses=part_masses(structure),
        density=DENSITY * 1e9,
        counted=[name for name in applied if checks[name]["counts"]],
        compared=[name for name in applied if not checks[name]["counts"]],
        lead=lead_of(result),
        comparisons=comparison_rows(result),
        gain=about_gain(result),
        key_figures=key_figures(result),
        model_factor=about_model_factor(result) if result["gmnia.alpha_ult"] else None,
        unconfirmed=unconfirmed(case, result),
        strength_source=partial(strength_source, case),
        annex=ANNEXES.get(case.design.annex or ""),
        buckles=_buckle_rows(result["imperfection"].get("plates", [])),
        has_bearings=has_bearings(case),
        along=ALONG,
        **_workings(case, checks, applied),
        source=text.verdict_source(result),
        criteria=text.CRITERIA,
        **(
            about_imported(whole, structure)
            if isinstance(structure, Imported)
            else _about_members(whole, case, structure)
        ),
        **more,
    )
    return numbered(page)


def estimate_page(case: Case, structure: Structure, result: PlainResult) -> str:
    """The short form, without the shells. `structure` is that of the governing combination."""
    pictures = draw_input(case.under(result["estimate"].get("combination")), structure, result["reactions"])
    return _render(case, structure, result, pictures, scene=None)


def write_report(
    whole: Case, shown: Shown, result: PlainResult, folder: Path, drawn: dict[str, str], painter: Executor
) -> None:
    """`drawn` are the pictures of the input. model.png must be in the folder already.

    `painter` draws the shapes meanwhile.
    """
    case, model = whole.under(result["estimate"].get("combination")), shown.model
    modes, imperfect, limit = shown.modes, shown.imperfections, shown.limit
    pictures: dict[str, Any] = dict(drawn)
    failure = result["gmnia"].get("failure")
    coming = {
        "imperfections": [
            painter.submit(draw_with_scale, model, shape, failure if "plates" in shape.title else None)
            for shape in imperfect
        ],
        "design": [painter.submit(draw_with_scale, model, shape, None) for shape in shown.design],
        "limit": [painter.submit(draw_with_scale, model, shape, failure) for shape in limit],
    }
    overview = painter.submit(draw_plain, model, modes[:MOST_MODES], min(len(modes), 2)) if modes else None
    if shown.curve:
        plot_curve(case, result, shown.curve.columns, folder / "curve.png")
    if modes:
        used = modes[min(result["imperfection"].get("mode") or 1, len(modes)) - 1]
        draw_plain(model, [used, *limit[1:]], 1, folder / "shapes.png")
    pictures |= {path.stem: data_uri(path.read_bytes(), "png") for path in folder.glob("*.png")}
    pictures |= {name: [picture.result() for picture in each] for name, each in coming.items()}
    pictures |= {"modes": overview.result()} if overview else {}
    shapes = [*limit[::-1], *shown.design, *imperfect, *modes[:MOST_MODES]]
    shapes = shapes or [Shape("Mesh", model.nodes, model.thickness, "Thickness (mm)")]
    page = _render(
        whole,
        shown.structure,
        result,
        pictures,
        deflections=shown.deflections,
        scene=scene_of(model, shapes),
        plotly=Markup(plotly_script()),
    )
    (folder / REPORT_FILE).write_text(page, encoding="utf-8")
