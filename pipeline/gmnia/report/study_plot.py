"""A study's utilisations and resistances, against the keys that it varies or by the names of its cases."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import SubFigure

from gmnia.case.display import shown
from gmnia.report.study_view import EUROCODE, GMNIA, Quantity, Row, StudyView
from gmnia.report.style import BLUE, GREY, ORANGE, RED, drawing, series
from gmnia.report.wording import figure, usage

MOST_KEYS, MOST_LINES, MOST_BARS = 4, 8, 60
_UTILISATION = "verdict.utilisation"
# Below this the loads are only a reference, such as 1 kN, and the utilisation says nothing.
_LEAST_UTILISATION = 0.05


@dataclass(frozen=True)
class _Panel:
    label: str
    value: Callable[[Row], float | None]
    quantity: Quantity | None = None
    """None for the utilisation."""


def _panels(view: StudyView) -> list[_Panel]:
    panels = [_Panel(view.with_unit(q.name), partial(view.value, key=q.key), q) for q in view.quantities]
    if not view.against_tests and any((row.get(_UTILISATION) or 0) > _LEAST_UTILISATION for row in view.rows):
        basis = "GMNIA" if view.until == "gmnia" else "Eurocode formulas"
        panels.insert(0, _Panel(f"Utilisation, {basis}", lambda row: row.get(_UTILISATION)))
    return panels[:2]


def positions(rows: list[Row], key: str) -> list[Any]:
    """Where the rows stand on a key's axis: as numbers if all are, otherwise as text."""
    if all(type(row.get(key)) in (int, float) for row in rows):
        return [row[key] for row in rows]
    return [shown(row.get(key, "none"))[:30] for row in rows]


def label_axis(axes: Axes, label: str, places: list[Any]) -> None:
    axes.set_xlabel(label)
    if sum(len(place) for place in set(places) if isinstance(place, str)) > 36:
        axes.tick_params(axis="x", labelrotation=30 if len(set(places)) < 10 else 90)


def _lines(rows: list[Row], others: list[str]) -> dict[str, list[int]]:
    """The rows that agree in all the other keys. Empty if they make no lines worth drawing."""
    lines = defaultdict(list)
    for i, row in enumerate(rows):
        lines[", ".join(shown(row.get(other, "none"))[:30] for other in others)].append(i)
    return dict(lines) if len(lines) <= MOST_LINES and len(lines) < len(rows) else {}


def _draw_against(axes: Axes, view: StudyView, panel: _Panel, key: str, with_legend: bool) -> None:
    rows = [row for row in view.rows if panel.value(row)]
    others = [other for other in view.varying if other != key]
    x, lines = positions(rows, key), _lines(rows, others)
    y = [panel.value(row) or 0.0 for row in rows]
    numeric = not isinstance(x[0], str)
    axes.plot(x, y, "o", color=BLUE, alpha=0 if lines else 0.6)  # also keeps categories in the study's order
    drawn, names = [], list(lines)
    for number, members in enumerate(lines.values()):
        members = sorted(members, key=lambda i: x[i]) if numeric else members
        style = series(number) if numeric else series(number, linestyle="", markersize=6)
        drawn += axes.plot([x[i] for i in members], [y[i] for i in members], **style)
        if panel.quantity == GMNIA and not others:
            formulas = [view.value(rows[i], EUROCODE.key) or float("nan") for i in members]
            drawn += axes.plot(
                [x[i] for i in members], formulas, **style | series(1, color=ORANGE, linestyle="--" * numeric)
            )
            axes.legend(drawn, ["GMNIA", "Eurocode formulas"], fontsize=8)
    if lines and others and with_legend:
        title = ", ".join(view.labels[other] for other in others)
        axes.legend(
            drawn,
            names,
            title=title,
            fontsize=8,
            title_fontsize=8,
            ncols=4,
            loc="lower center",
            bbox_to_anchor=(0.5, 1),
        )
    if panel.quantity is None:
        axes.axhline(1, color=RED, linewidth=1.2)
        axes.text(
            0.995, 1, "pass below", color=RED, ha="right", va="top", fontsize=8, transform=axes.get_yaxis_transform()
        )
    label_axis(axes, view.labels.get(key, "Case"), x)


def _draw_keys(sheet: SubFigure, view: StudyView, panels: list[_Panel], keys: list[str]) -> None:
    grid = sheet.subplots(len(panels), len(keys), squeeze=False, sharey="row")
    for panel, row_of_axes in zip(panels, grid, strict=True):
        for key, axes in zip(keys, row_of_axes, strict=True):
            _draw_against(axes, view, panel, key, with_legend=panel is panels[0])
        row_of_axes[0].set(ylabel=panel.label, ylim=(0, 1.05 * row_of_axes[0].get_ylim()[1]))


def _draw_bars(sheet: SubFigure, view: StudyView, panels: list[_Panel]) -> None:
    places = range(len(view.rows))
    all_axes = sheet.subplots(1, len(panels), squeeze=False, sharey=True)[0]
    for panel, axes in zip(panels, all_axes, strict=True):
        values = [panel.value(row) for row in view.rows]
        write = figure if panel.quantity else usage
        failing = [panel.quantity is None and row.get("verdict.outcome") == "fail" for row in view.rows]
        bars = axes.barh(places, [value or 0 for value in values], 0.6, color=[RED if f else BLUE for f in failing])
        texts = [
            f"{write(value)}{', fail' * f}" if value else "no result" for value, f in zip(values, failing, strict=True)
        ]
        axes.bar_label(bars, texts, padding=3, fontsize=8, color=GREY, bbox={"color": "white", "pad": 0.5})
        if panel.quantity is None:
            axes.axvline(1, color=RED, linewidth=1.2)
        axes.set(xlabel=panel.label, xlim=(0, 1.15 * axes.get_xlim()[1]))
        axes.grid(axis="y", visible=False)
    all_axes[0].set_yticks(places, [view.name(row)[:30] for row in view.rows])
    all_axes[0].set_ylim(len(places) - 0.5, -0.5)


def plot_study(view: StudyView, path: Path) -> None:
    """A column for each key, with a line for each combination of the others. Named cases get a bar each."""
    panels = _panels(view)
    if not panels:
        path.unlink(missing_ok=True)
        return
    keys, count = view.varying[:MOST_KEYS], len(view.rows)
    with_bars = count <= MOST_BARS and bool(view.name_key or not keys)
    if with_bars and not any(_lines(view.rows, [other for other in view.varying if other != key]) for key in keys):
        keys = []  # a schedule of unlike members
    elif not keys and not with_bars:
        keys = ["case"]
    heights = [3.0 * len(panels) + 0.4] * bool(keys) + [0.24 * count + 0.9] * with_bars
    with drawing((max(4.4 * len(keys), 8 if with_bars else 6.5), sum(heights) + 0.4), path) as sheet:
        parts = sheet.subfigures(len(heights), height_ratios=heights, squeeze=False)[:, 0]
        if keys:
            _draw_keys(parts[0], view, panels, keys)
        if with_bars:
            _draw_bars(parts[-1], view, panels)
        missing = sum(row["status"] != "ok" for row in view.rows)
        sheet.suptitle(
            f"{view.title[:100]}\n{missing} of {count} cases have no result" if missing else view.title[:100]
        )
