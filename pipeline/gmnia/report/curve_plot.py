"""The load-displacement curve, with the levels and curves that it is compared with."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from gmnia.case import Case
from gmnia.case.actions import PointLoad
from gmnia.report.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, drawing
from gmnia.report.text import CRITERIA
from gmnia.report.wording import about, figure, words
from gmnia.results.plain import PlainResult

Curve = dict[str, list[float]]
# Pieces of the line from one point of equilibrium to the next.
BETWEEN = 24
_KINDS = {
    "test": (RED, "-"),
    "analysis": (GREEN, "-."),
    "critical": (PURPLE, (0, (8, 2))),
    "code": ("black", (0, (5, 1, 1, 1, 1, 1))),
}


def has_bearings(case: Case) -> bool:
    """Whether the moment beside a resistance may lie below that of the diagram, which has point loads as points."""
    return any(isinstance(load, PointLoad) and load.bearing and load.direction == "z" for load in case.loads)


def load_label(case: Case, result: PlainResult) -> str:
    if case.has_held_loads:
        return "Factor on the growing loads"
    if not case.only_load:
        return "Load factor"
    size, unit = case.only_load
    return f"Load ({unit})" if size == 1 else f"Load factor (on {size:g} {unit})"


def _smoothed(x: list[float], alpha: list[float]) -> tuple[np.ndarray, np.ndarray]:
    """A line through the points that never rises above its neighbours, so that it shows no false peak."""
    points = np.column_stack([x, alpha])
    if len(points) < 2:
        return points[:, 0], points[:, 1]
    scaled = points / np.maximum(np.ptp(points, axis=0), 1e-30)
    lengths = np.linalg.norm(np.diff(scaled, axis=0), axis=1)[:, None] + 1e-9
    # Cubics with the slopes of Fritsch and Butland (1984). scipy has them, but takes longer to import than a beam to solve.
    chords = np.diff(points, axis=0) / lengths
    before, after = chords[:-1], chords[1:]
    inner = 2 * np.maximum(before * after, 0) / np.where(before * after > 0, before + after, 1)
    slopes = np.vstack([chords[:1], inner, chords[-1:]])
    t = np.arange(BETWEEN)[:, None, None] / BETWEEN
    bulge = t * (1 - t) * ((1 - t) * (slopes[:-1] - chords) - t * (slopes[1:] - chords))
    pieces = points[:-1] + lengths * (t * chords + bulge)
    line = np.vstack([pieces.swapaxes(0, 1).reshape(-1, 2), points[-1:]])
    return line[:, 0], line[:, 1]


def _critical_levels(lba: dict[str, Any]) -> list[tuple[float, str]]:
    """The lowest critical factor of any kind, and that of the first global mode if it is another."""
    if not (lowest := lba["alpha_cr"]):
        return []
    found = [(lowest, f"Lowest critical load: {figure(lowest)} ({words(lba['modes'][0]['kind'])})")]
    if (overall := lba["alpha_cr_global"]) not in (None, lowest):
        found.append((overall, f"First global mode: {figure(overall)}"))
    return found


def draw_curve(
    axes: Axes, case: Case, result: PlainResult, curve: Curve, along: str, is_design: bool = True
) -> list[tuple[Any, str]]:
    """Draw against the "buckling" displacement or the "deflection". Returns the legend's entries.

    Unless `is_design`, the loads are only a unit to measure by, and get no line.
    """
    x, alpha = curve["buckling_displacement_mm" if along == "buckling" else "deflection_mm"], curve["alpha"]
    gmnia, code = result["gmnia"], result["estimate.eurocode"]
    dots: dict[str, Any] = {"marker": "o", "markevery": BETWEEN, "color": BLUE, "linewidth": 2, "zorder": 5}
    smooth_x, smooth_alpha = _smoothed(x, alpha)
    entries: list[tuple[Any, str]] = [
        (axes.plot(smooth_x, smooth_alpha, **dots)[0], "GMNIA, a dot for each equilibrium")
    ]
    if first := gmnia.get("alpha_first_yield"):
        at = smooth_x[np.argmax(smooth_alpha >= first)]
        ring = axes.plot(at, first, "D", color="white", markeredgecolor="black", markersize=6, zorder=6)[0]
        entries.append((ring, f"First yield {about(first)}"))
    if limit := gmnia["alpha_ult"]:
        i = gmnia["increment"]
        share = (
            1
            if gmnia["criterion"] in ("peak", "bifurcation")
            else (limit - alpha[i - 1]) / ((alpha[i] - alpha[i - 1]) or 1)
        )
        star = axes.plot(x[i - 1] + share * (x[i] - x[i - 1]), limit, "*", color="black", markersize=13, zorder=6)[0]
        entries.append((star, f"Resistance {figure(limit)} ({CRITERIA[gmnia['criterion']]})"))
    else:
        entries.append(
            (axes.plot(x[-1], alpha[-1], "X", color=RED, markersize=11, zorder=6)[0], "Stopped early: no resistance")
        )
    shown = list(alpha)
    for number, comparison in enumerate(case.comparisons):
        colour, dash = _KINDS[comparison.kind]
        width = 1.1 + 0.6 * sum(other.kind == comparison.kind for other in case.comparisons[:number])
        if comparison.points and comparison.displacement == along:
            line = axes.plot(*zip(*comparison.points, strict=True), color=colour, linestyle=dash, linewidth=width)[0]
            entries.append((line, comparison.label))
            shown += [point[1] for point in comparison.points]
        if levels := comparison.levels(result["estimate.peak_moment_knm"]):
            lines = [
                axes.axhline(level, color=colour, linestyle=dash, linewidth=width / min(len(levels), 2))
                for level in levels
            ]
            axes.axhspan(min(levels), max(levels), color=colour, alpha=0.1, linewidth=0)
            span = " to ".join(figure(float(level)) for level in sorted({min(levels), max(levels)}))
            entries.append((lines[0], f"{comparison.label}: {span}"))
            shown += levels
    if code:
        check = result["estimate.checks"][code["check"]]
        mode = check.get("failure_mode", check["title"])  # results of older versions name none
        entries.append(
            (
                axes.axhline(code["alpha_rk"], color=ORANGE, linestyle="--"),
                f"Eurocode formulas: {figure(code['alpha_rk'])} ({mode})",
            )
        )
        shown.append(code["alpha_rk"])
    # The characteristic resistance that the design loads call for.
    needed = gmnia["alpha_ult"] / gmnia["alpha_rd"] if gmnia["alpha_ult"] else 1.0
    critical, is_design = _critical_levels(result["lba"]), is_design and case.design.check
    near = [level for level, _ in critical if level < 1.7 * max(shown)]
    top = 1.08 * max(*shown, *near, needed if needed < 3 * max(shown) else 0, 1e-300)
    design = "Design load: 1" if needed == 1 else f"Design load times the partial factors: {figure(needed)}"
    levels_named = [(needed, design, INK, "-")] if is_design else []
    levels_named += [(level, label, GREY, style) for (level, label), style in zip(critical, (":", "-."), strict=False)]
    for level, label, ink, style in levels_named:
        line = axes.axhline(level, color=ink, linestyle=style, linewidth=1)
        entries.append((line, label + " (off the scale)" * (level > top)))
    names = {
        "buckling": "Displacement in the buckling mode",
        "deflection": {
            "shortening": "Shortening",
            "horizontal": "Sway",
            "along_the_loads": "Movement along the loads",
        }.get(gmnia["deflection"], "Deflection"),
    }
    axes.set(xlabel=f"{names[along]} (mm)", ylim=(0, top))
    if min(x) >= 0:
        axes.set_xlim(left=0)
    return entries


def plot_curve(case: Case, result: PlainResult, curve: Curve, path: Path) -> None:
    with drawing((9, 5), path, layout=None) as sheet:
        left, right = sheet.subplots(1, 2, sharey=True)
        entries = {
            label: line
            for axes, along in ((left, "buckling"), (right, "deflection"))
            for line, label in draw_curve(axes, case, result, curve, along)
        }
        left.set_ylabel(load_label(case, result))
        if moment := result["estimate.peak_moment_knm"]:
            moments = right.secondary_yaxis("right", functions=(lambda a: a * moment, lambda m: m / moment))
            moments.set_ylabel("Peak moment (kNm)" + ", with bearings spread" * has_bearings(case))
        sheet.suptitle(case.title[:110])
        sheet.legend(entries.values(), [label[:70] for label in entries], loc="lower center", ncols=2)
        sheet.subplots_adjust(0.075, min(0.13 + 0.04 * ((len(entries) + 1) // 2), 0.6), 0.925, 0.92, 0.06)
