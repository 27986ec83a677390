"""A study against its tests: resistances against measured loads, and their ratio against each varied key."""

import math
from pathlib import Path
from typing import Any

from matplotlib.ticker import LogLocator, NullFormatter

from gmnia.report.study_plot import label_axis, positions
from gmnia.report.study_view import EUROCODE, GMNIA, MODEL_NAMES, StudyView
from gmnia.report.style import BLUE, GREY, ORANGE, drawing

MOST_KEYS, COLUMNS = 16, 4
_KEYS = {"gmnia": GMNIA.key, "eurocode": EUROCODE.key}
_STYLES: dict[str, dict[str, Any]] = {
    "gmnia": {"marker": "o", "color": BLUE, "alpha": 0.75, "zorder": 3},
    "eurocode": {"marker": "^", "color": ORANGE, "markerfacecolor": "none"},
}


def _models(view: StudyView) -> dict[str, str]:
    """Each model that has results, with its entry in the legend."""
    assert view.against_tests
    entries = {}
    for model, name in MODEL_NAMES.items():
        if found := view.against_tests[model]:
            scatter = "" if found["cov"] is None else f", CoV {found['cov']:.3f}"
            entries[model] = f"{name}: mean {found['mean']:.3f}{scatter}, n = {found['n']}"
    return entries


def plot_against_measured(view: StudyView, path: Path) -> None:
    with drawing((6.2, 6.6), path) as sheet:
        axes, values = sheet.subplots(), []
        for model, entry in _models(view).items():
            rows = [row for row in view.rows if row.get(f"ratio.{model}")]
            x, y = ([view.value(row, key) or 0.0 for row in rows] for key in ("measured", _KEYS[model]))
            axes.plot(x, y, linestyle="", label=entry, **_STYLES[model])
            values += [*x, *y]
        low, high = 0.0, 1.08 * max(values)
        if max(values) > 20 * min(values):
            low, high = min(values) / 1.3, 1.3 * max(values)
            axes.set(xscale="log", yscale="log")
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_locator(LogLocator(subs=(1, 3)))
                axis.set_major_formatter("{x:g}")
                axis.set_minor_formatter(NullFormatter())
        axes.plot([low, high], [low, high], color="black", linewidth=1, label="Equal to the test")
        for share, label in ((0.85, "15 % either way"), (1.15, None)):
            axes.plot([low, high], [share * low, share * high], ":", color=GREY, linewidth=1, label=label)
        axes.text(0.03, 0.97, "Unsafe side", va="top", color=GREY, transform=axes.transAxes)
        axes.set(xlim=(low, high), ylim=(low, high), aspect="equal", title=view.title[:70])
        axes.set(xlabel=view.with_unit("Measured"), ylabel=view.with_unit("Calculated"))
        sheet.legend(loc="outside lower center", ncols=2, fontsize=8)


def plot_ratios(view: StudyView, path: Path) -> None:
    keys = view.varying[:MOST_KEYS] or ["case"]
    lines = math.ceil(len(keys) / COLUMNS)
    columns = math.ceil(len(keys) / lines)
    rows = [row for row in view.rows if any(row.get(f"ratio.{model}") for model in MODEL_NAMES)]
    with drawing((max(3.3 * columns, 7.5), 2.8 * lines + 0.9), path) as sheet:
        grid = sheet.subplots(lines, columns, squeeze=False, sharey=True)
        for key, axes in zip(keys, grid.flat, strict=False):
            x = positions(rows, key)
            for model, entry in _models(view).items():
                y = [row.get(f"ratio.{model}", math.nan) for row in rows]
                axes.plot(x, y, linestyle="", label=entry if key == keys[0] else None, **_STYLES[model])
            axes.axhline(1, color="black", linewidth=1)
            label_axis(axes, view.labels.get(key, "Case"), x)
        for axes in grid.flat[len(keys) :]:
            axes.set_axis_off()
        for axes in grid[:, 0]:
            axes.set_ylabel("Calculated over measured")
        sheet.suptitle(view.title[:100])
        sheet.legend(loc="outside lower center", ncols=2, fontsize=8)
