"""Drawings of a portal frame: its elevation with braces and loads, and its first-order diagrams."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from gmnia.beam.deflection import displacements
from gmnia.beam.solution import BeamSolution
from gmnia.case import Case
from gmnia.case.actions import AxialLoad, Moment, PointLoad, Udl
from gmnia.case.frame import Part
from gmnia.case.frame_actions import loads_on
from gmnia.report.elevation import arrow, size_label, turning_arrow
from gmnia.report.outlines import Outline, draw_outlines, legend_of, outlines_of
from gmnia.report.style import BLUE, GREEN, GREY, INK, ORANGE, RED, STEEL, drawing, embedded
from gmnia.report.symbols import number
from gmnia.structure import Member, Structure

_BOX = {"color": "white", "alpha": 0.8, "pad": 0.4}
_PLATE: dict[str, Any] = {"facecolor": STEEL, "edgecolor": INK, "linewidth": 0.6}


def _draw_member(axes: Axes, part: Part, outlines: list[Outline]) -> None:
    draw_outlines(axes, outlines, lambda x, z: part.point(x, z).T, weight=0.6)


def _draw_restraints(axes: Axes, member: Member) -> None:
    marks = [
        ("X" if hold.movement == "twist" else "o", np.array([hold.x]), hold.height, hold.offset)
        for hold in member.restraints
    ]
    marks += [("-", np.linspace(deck.x1, deck.x2, 20), deck.height, deck.offset) for deck in member.decks]
    for look, x, height, offset in marks:
        points = member.point(x, member.shape.level(height, x) + offset)
        axes.plot(*points.T, look, color=ORANGE, markersize=3.5, mec=INK, mew=0.3, linewidth=2)


def _label(axes: Axes, part: Part, at: np.ndarray, words: str) -> None:
    axes.text(at[0], at[1], words, color=RED, ha="center", va="center", size=7, rotation=90 * part.is_column)


def _draw_entering_load(axes: Axes, part: Part, load: AxialLoad | Moment, size: float) -> None:
    """Draw an axial force or a moment where it enters, with its label on the inside of the frame."""
    assert load.x is not None
    centroid, outward = float(part.beam.level("centroid", load.x)), np.array(part.outward)
    arm = load.eccentricity.z if isinstance(load, AxialLoad) and load.eccentricity else 0.0
    at = part.point(load.x, centroid + arm)
    if isinstance(load, Moment):
        turning_arrow(axes, at, size, clockwise=load.value > 0)
    else:
        axes.plot(*np.transpose([part.point(load.x, centroid), at]), color=INK, linewidth=1)
        arrow(axes, tuple(at + 1.5 * size * np.sign(load.value) * np.array(part.along)), tuple(at), RED)
    _label(axes, part, part.point(load.x, centroid + min(arm, 0)) - 1.5 * size * outward, size_label(load))


def _draw_force(axes: Axes, part: Part, load: PointLoad | Udl, size: float, row: int) -> None:
    outward = np.array(part.outward)
    direction = np.array({"z": (0.0, -1.0), "x": (1.0, 0.0)}.get(load.direction) or -outward)
    if isinstance(load, PointLoad):
        x, values = np.array([load.x]), np.array([load.value])
    else:
        x, values = np.linspace(*load.extent(part.length), 7), np.linspace(*load.at_ends, 7)
    near = part.on_flange("top", x) + size * (0.3 + 1.9 * row) * outward
    if isinstance(load, PointLoad) and abs(direction @ outward) < 0.1:  # its lever bends the member
        near = part.point(x, part.beam.level(load.height, x) + load.offset)
        axes.plot(*np.vstack([part.point(x), near]).T, color=INK, linewidth=1)
    for point, share in zip(near, values / np.abs(values).max(), strict=True):
        way = size * share * direction
        start = point if way @ outward > 0 else point - way
        if abs(share) > 0.15:
            arrow(axes, tuple(start), tuple(start + way), RED)
    outward *= np.copysign(1, (near - part.point(x))[0] @ outward + 1e-6)
    at = near[len(x) // 2] + 1.45 * size * outward
    _label(axes, part, at, size_label(load))
    axes.update_datalim(at + size / 2 * outward[None])


def _draw_loads(axes: Axes, case: Case, part: Part, size: float) -> None:
    loads = [load for load in loads_on(part, case.loads) if any(load.sizes.values())]
    for row, force in enumerate(load for load in loads if isinstance(load, PointLoad | Udl)):
        _draw_force(axes, part, force, size, row)
    for entering in (load for load in loads if isinstance(load, AxialLoad | Moment)):
        _draw_entering_load(axes, part, entering, size)


def _draw_axis(axes: Axes, part: Part, size: float) -> None:
    """Show which way a member's x runs, on the inside of the frame."""
    start = 0.15 * part.length if part.is_column else 0.4 * part.length
    tail = part.on_flange("bottom", np.array([start]))[0] - 0.6 * size * np.array(part.outward)
    along = size * np.array(part.along)
    arrow(axes, tuple(tail), tuple(tail + 1.4 * along), GREY)
    x, z = tail + 1.7 * along
    axes.text(x, z, "x", color=GREY, size=7, style="italic", ha="center", va="center")


def _dimension(axes: Axes, start: tuple[float, float], end: tuple[float, float]) -> None:
    arrow(axes, start, end, GREY, "<->")
    (x, z), length = np.mean([start, end], axis=0), float(np.linalg.norm(np.subtract(end, start)))
    axes.text(x, z, f"{length:g}", ha="center", va="center", size=7, bbox=_BOX)


def draw_frame(case: Case, structure: Structure) -> str:
    frame = case.frame
    assert frame
    size = max(frame.span, frame.eaves) / 30
    with drawing((7.2, min(6.2 * (frame.eaves + frame.rise) / frame.span + 1.3, 5))) as figure:
        axes = figure.subplots()
        for knee in (frame.knee, frame.knee * (-1, 1) + (frame.span, 0)):
            axes.fill(*knee.T, **_PLATE)
        outlines = [outlines_of(part.beam, part.clear, gap=size / 10) for part in frame.parts]
        for part, member, own in zip(frame.parts, structure.members, outlines, strict=True):
            _draw_member(axes, part, own)
            if not frame.planar:
                _draw_restraints(axes, member)
            _draw_loads(axes, case, part, size)
            _draw_axis(axes, part, size)
        kind = "pinned" if not frame.bases else frame.bases if isinstance(frame.bases, str) else "sprung"
        base = {"pinned": "^", "fixed": "s", "sprung": "D"}[kind]
        axes.plot([0, frame.span], [-size / 3] * 2, base, color=GREEN, mec=INK, mew=0.4, markersize=8)
        _dimension(axes, (0, -1.2 * size), (frame.span, -1.2 * size))
        _dimension(axes, (0.4 * frame.span, 0), (0.4 * frame.span, frame.eaves))
        if frame.rise:
            _dimension(axes, (frame.span / 2, 0), (frame.span / 2, frame.eaves + frame.rise))
        axes.plot([0, frame.span], [frame.eaves] * 2, ":", color=GREY, linewidth=0.5)
        axes.update_datalim([(0, -2.4 * size)])
        axes.autoscale_view()
        axes.set_aspect("equal")
        axes.set_axis_off()
        marks = ((base, GREEN, f"{kind} base"), ("o", ORANGE, "lateral restraint"))
        handles = [Line2D([], [], marker=mark, color=colour, linestyle="", label=name) for mark, colour, name in marks]
        handles += legend_of(outline for own in outlines for outline in own)
        figure.legend(handles=handles, loc="outside lower center", ncols=6, fontsize=7)
        return embedded(figure)


def _draw_diagram(
    axes: Axes, parts: Sequence[Member], stations: list[np.ndarray], values: list[np.ndarray], swing: float
) -> None:
    """Square to each member, and inward where it is positive. The extremes of each member are labelled."""
    largest = max(max(np.abs(own).max() for own in values), 1e-9)
    for part, x, own in zip(parts, stations, values, strict=True):
        tips = part.point(x, -own * swing / largest)
        axes.fill(*np.vstack([part.point(x[[-1, 0]]), tips]).T, facecolor=f"{BLUE}30", edgecolor=BLUE, linewidth=0.6)
        for i in {int(np.argmax(own)), int(np.argmin(own))} if np.ptp(np.sign(own)) else [int(np.argmax(np.abs(own)))]:
            if abs(own[i]) > 0.1 * largest:
                at = part.point(np.clip(x[i], 0.15 * x[-1], 0.8 * x[-1]), -own[i] * swing / largest)
                axes.text(at[0], at[1], number(float(f"{own[i]:.3g}")), size=7, ha="center", va="center", bbox=_BOX)


def draw_frame_diagrams(structure: Structure) -> str:
    frame, solution = structure.frame, BeamSolution(structure)
    assert frame
    swing = min(frame.span, frame.eaves) / 4
    stations = [np.linspace(1e-6, part.length - 1e-6, 121) for part in structure.members]
    N, V, M = zip(*(solution.about_centroid(number, x) for number, x in enumerate(stations)), strict=True)
    V = (*V[:2], *(-own for own in V[2:]))  # the members on the right run the other way
    titles = (
        "Moment M (kNm), on the side in tension",
        "Shear force V (kN)",
        "Compression N (kN)",
        "Deflection (mm), magnified",
    )
    height = min(6.4 * (frame.eaves + frame.rise + 2 * swing) / (frame.span + 2 * swing) + 0.7, 7)
    with drawing((7.2, height)) as figure:
        panels = figure.subplots(2, 2, sharex=True, sharey=True).ravel()
        for axes, title in zip(panels, titles, strict=True):
            for part in structure.members:
                axes.plot(*part.point([0, part.length]).T, color=GREY, linewidth=0.8)
            axes.set_title(title, loc="left", size=8.5)
            axes.set_aspect("equal")
            axes.set_axis_off()
        for axes, values, unit in zip(panels, (M, V, N), (1e6, 1e3, 1e3), strict=False):
            _draw_diagram(axes, structure.members, stations, [own / unit for own in values], swing)
        moves = np.array([displacements(solution, number, x) for number, x in enumerate(stations)])
        points = np.array([part.point(x) for part, x in zip(structure.members, stations, strict=True)])
        moved = points + moves * swing / max(np.abs(moves).max(), 1e-12)
        for line in moved:
            panels[3].plot(*line.T, color=BLUE, linewidth=1.1)
        for axis, name in enumerate(("sideways", "vertical")):
            at = np.unravel_index(np.argmax(np.abs(moves[..., axis])), moves.shape[:2])
            label = f"{abs(moves[at][axis]):.3g} {name}"
            x, z = moved[at] + (0, (0.4 - 1.1 * axis) * swing)  # one above and one below, as they may share a place
            panels[3].text(x, z, label, size=7, ha="center", va="center", bbox=_BOX)
        return embedded(figure)
