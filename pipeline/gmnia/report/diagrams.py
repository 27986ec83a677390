"""First-order diagrams of moment, shear, axial force and deflection, at the given loads."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from gmnia.beam.deflection import close_stations, deflection
from gmnia.beam.member import SolvedMember
from gmnia.beam.solution import BeamSolution
from gmnia.beam.tubes import TubeElements
from gmnia.report.style import BLUE, GREY, INK, RED, drawing, embedded
from gmnia.report.symbols import number
from gmnia.structure import Structure

_NOTHING = 1e-6
_BOX = {"color": "white", "alpha": 0.75, "pad": 0.4}


def _draw_along(axes: Axes, x: np.ndarray, values: np.ndarray, title: str, downward: bool) -> None:
    axes.set_title(title, loc="left", size=8.5)
    axes.axhline(0, color=INK, linewidth=1)
    axes.set_yticks([])
    axes.spines["left"].set_visible(False)
    size = np.abs(values).max()
    if size < _NOTHING:
        axes.text(x.mean(), 0, "none", ha="center", va="bottom", color=GREY)
        return
    axes.plot(x, values, color=BLUE)
    axes.fill_between(x, values, color=BLUE, alpha=0.15, linewidth=0)
    for sign in (1, -1):
        if (peak := (sign * values).max()) > 1e-3 * size:
            level = np.flatnonzero(sign * values >= peak * (1 - 1e-5))
            i, below = level[len(level) // 2], (sign > 0) == downward
            side = "left" if x[i] < 0.08 * x[-1] else "right" if x[i] > 0.92 * x[-1] else "center"
            where: dict[str, Any] = {"ha": side, "va": "top" if below else "bottom", "textcoords": "offset points"}
            axes.annotate(number(values[i]), (x[i], values[i]), (0, -2 if below else 2), size=8, **where)
    low, high = min(values.min(), 0), max(values.max(), 0)
    limits = low - 0.32 * (high - low), high + 0.32 * (high - low)
    axes.set_ylim(limits[::-1] if downward else limits)


def _line_diagrams(structure: Structure) -> str:
    solved = SolvedMember.alone(structure)
    length, hair = solved.length, 1e-6 * solved.length
    x = close_stations(solved.solution)
    # The shear jumps at loads and supports, so it is read just to either side of them.
    beside = np.union1d(solved.nodes[1:] - hair, solved.nodes[:-1] + hair)
    more = {}
    if solved.moves_sideways:
        sideways = solved.sideways
        more["Sideways moment M_z (kNm)"] = sideways.plate_moments(x).sum(axis=0) / 1e6
        more["Sideways deflection (mm)"] = sideways.displacement(x)
        more["Twist (mrad)"] = 1e3 * sideways.twist(x)
        more |= {"Bimoment (kNm²)": sideways.bimoment(x) / 1e9} if solved.member.walled and solved.shape.warps else {}
    more = {title: values for title, values in more.items() if np.abs(values).max() >= _NOTHING}
    with drawing((7.2, 4.7 + 1.1 * len(more)), layout=None) as figure:
        M, V, N, w, *others = figure.subplots(4 + len(more), sharex=True)
        for axes, (title, values) in zip(others, more.items(), strict=True):
            _draw_along(axes, x, values, title, False)
        _draw_along(M, x, solved.moment(x) / 1e6, "Bending moment M (kNm), sagging positive", True)
        _draw_along(V, beside, solved.shear(beside) / 1e3, "Shear force V (kN)", False)
        _draw_along(N, beside, solved.axial(beside) / 1e3, "Axial force N (kN), compression positive", False)
        _draw_along(w, x, deflection(solved.solution, 0, x), "Deflection (mm), by bending and shear", True)
        (w, *others)[-1].set(xlabel="x (mm)", xlim=(-0.01 * length, 1.01 * length))
        figure.subplots_adjust(0.03, 0.09, 0.97, 0.94, hspace=0.42)
        return embedded(figure)


def _draw_across(axes: Axes, tubes: TubeElements, values: np.ndarray, height: float) -> None:
    """Square to each member, with the largest labelled."""
    run = tubes.points[:, -1] - tubes.points[:, 0]
    normal = (run[:, ::-1] * (1, -1) / np.linalg.norm(run, axis=1, keepdims=True))[:, None]
    tips = tubes.points + normal * (values * height / max(np.abs(values).max(), 1e-9))[..., None]
    outlines = np.concatenate([tubes.points[:, :1], tips, tubes.points[:, -1:]], axis=1)
    axes.add_collection(PolyCollection(list(outlines), facecolors=f"{BLUE}30", edgecolors=BLUE, linewidths=0.6))
    at = np.unravel_index(np.argmax(np.abs(values)), values.shape)
    axes.text(tips[at][0], tips[at][1], number(abs(values[at])), size=8, bbox=_BOX)


def _draw_axial(axes: Axes, tubes: TubeElements) -> None:
    N, ends = tubes.N.mean(axis=1) / 1e3, tubes.points[:, (0, -1)]
    widths = 0.6 + 3 * np.abs(N) / max(np.abs(N).max(), 1e-9)
    axes.add_collection(LineCollection(list(ends), colors=[RED if n > 0 else BLUE for n in N], linewidths=widths))
    lengths, span = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1), np.ptp(ends[..., 0])
    roomy = (lengths > span / 16) & (len(N) < 70)
    for i in {*np.flatnonzero(roomy), int(np.argmax(N)), int(np.argmin(N))}:
        x, z = ends[i].mean(axis=0)
        axes.text(x, z, number(float(f"{N[i]:.3g}")), size=6.5, ha="center", va="center", bbox=_BOX | {"alpha": 0.9})


def _truss_diagrams(structure: Structure) -> str:
    tubes = TubeElements(BeamSolution(structure))
    span, depth = np.ptp(tubes.points.reshape(-1, 2), axis=0)
    swing = 0.22 * depth
    with drawing((7.2, 4 * min(max(6.8 * 1.6 * depth / span, 0.6), 1.5) + 1.2), layout=None) as figure:
        M, V, N, w = panels = figure.subplots(4)
        titles = (
            "Bending moment M (kNm), on the side in tension, with rigid joints",
            "Shear force V (kN)",
            "Axial force N (kN), compression positive and red",
            "Deflection (mm), magnified",
        )
        for axes, title in zip(panels, titles, strict=True):
            axes.add_collection(LineCollection(list(tubes.points[:, (0, -1)]), colors=GREY, linewidths=0.6))
            axes.set_title(title, loc="left", size=8.5)
            axes.set(xlim=(-0.04 * span, 1.04 * span), ylim=(-1.3 * swing, depth + 1.3 * swing), aspect="equal")
            axes.set_axis_off()
        _draw_across(M, tubes, tubes.M / 1e6, swing)
        _draw_across(V, tubes, tubes.V / 1e3, swing)
        _draw_axial(N, tubes)
        drop = tubes.displacement[..., 1]
        moved = tubes.points + tubes.displacement * swing / max(np.abs(drop).max(), 1e-12)
        w.add_collection(LineCollection(list(moved), colors=BLUE, linewidths=1.1))
        at = np.unravel_index(np.argmax(np.abs(drop)), drop.shape)
        w.text(moved[at][0], moved[at][1], number(-drop[at]), size=8, ha="center", va="top", bbox=_BOX)
        figure.subplots_adjust(0.02, 0.02, 0.98, 0.95, hspace=0.3)
        return embedded(figure)


def draw_diagrams(structure: Structure) -> str:
    return _truss_diagrams(structure) if structure.truss else _line_diagrams(structure)
