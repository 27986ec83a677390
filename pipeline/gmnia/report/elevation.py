"""The structure from the side, with its dimensions, supports, restraints and loads."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Arc

from gmnia.case import Case
from gmnia.case.actions import AxialLoad, EndMoments, PointLoad, Udl
from gmnia.report.style import GREEN, GREY, INK, ORANGE, RED, STEEL, drawing, embedded
from gmnia.theory.mass import beam_ribs

# The drawing's units are inches on the page.
WIDTH, MARGIN, ROW = 5.6, 0.8, 0.36
LEAST_DEPTH, MOST_DEPTH = 0.4, 2.4
_SYMBOLS = {
    "support": ("^", GREEN, "support, with a fork"),
    "bearing": ("^", GREEN, "vertical support"),
    "fixed": ("s", GREEN, "fixed end"),
    "fork": ("D", GREEN, "fork: no sway or twist"),
    "lateral": ("o", ORANGE, "lateral restraint"),
}


def arrow(axes: Axes, tail: tuple[float, float], head: tuple[float, float], colour: str, style: str = "-|>") -> None:
    look = {"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0, "linewidth": 0.8, "mutation_scale": 7}
    axes.annotate("", head, tail, arrowprops=look, annotation_clip=False)


def _edges(case: Case, x: Any) -> tuple[np.ndarray, np.ndarray]:
    """z of the underside and of the top."""
    if beam := case.beam:
        underside = beam.level("bottom", x) - beam.lower_flange.thickness / 2
        return underside, underside + beam.section(x).h
    if truss := case.truss:
        low, high = -truss.tube("bottom_chord").h / 2, truss.depth + truss.tube("top_chord").h / 2
    else:
        assert case.column
        low, high = -case.column.tube("section").h / 2, case.column.tube("section").h / 2
    return np.full(np.shape(x), low), np.full(np.shape(x), high)


@dataclass(frozen=True)
class _Sheet:
    case: Case
    axes: Axes
    z_scale: float

    def x(self, x: Any) -> Any:
        return WIDTH * np.asarray(x) / self.case.structure.length

    def edges(self, x: Any) -> tuple[Any, Any]:
        low, high = _edges(self.case, x)
        return low * self.z_scale, high * self.z_scale

    def depth_line(self, x: float, low: float, high: float, label: float) -> None:
        arrow(self.axes, (x, low), (x, high), GREY, "<->")
        box = {"color": "white", "pad": 0.5}
        self.axes.text(x - 0.03, (low + high) / 2, f"{label:g}", rotation=90, ha="right", va="center", size=7, bbox=box)

    def truss(self) -> None:
        truss, axes, z = self.case.truss, self.axes, self.z_scale
        assert truss
        look: dict[str, Any] = {"facecolor": STEEL, "edgecolor": INK, "linewidth": 0.5}
        for brace in truss.braces():
            foot, head = (brace.footprint(truss.depth, level, brace.section.h) for level in (0, truss.depth))
            axes.fill(self.x([*foot, *head[::-1]]), np.array([0, 0, 1, 1]) * truss.depth * z, **look)
        for chord, level in (("bottom", 0.0), ("top", truss.depth)):
            half, joints, post = truss.tube(f"{chord}_chord").h / 2, truss.joints(chord), truss.tube("posts").h / 2
            ends = [joints[0] - post, joints[-1] + post]
            ends = [min(ends[0], 0), max(ends[1], truss.span)] if chord == "bottom" else ends
            axes.fill_between(self.x(ends), (level - half) * z, (level + half) * z, zorder=2, **look)
        self.depth_line(-0.25, 0, truss.depth * z, truss.depth)

    def member(self) -> None:
        beam, length = self.case.beam, self.case.structure.length
        kinks = beam.kinks if beam else np.array([0.0, length])
        low, high = self.edges(kinks)
        hatch = "|||" if beam and beam.corrugated else None
        self.axes.fill_between(self.x(kinks), low, high, facecolor=STEEL, edgecolor=GREY, linewidth=0.5, hatch=hatch)
        for edge in (low, high):
            self.axes.plot(self.x(kinks), edge, color=INK, linewidth=1.6 if beam else 0.8)
        for x in beam_ribs(beam) if beam else ():
            self.axes.plot([self.x(x)] * 2, self.edges(x), color=INK, linewidth=1.2)
        depths = ((high - low) / self.z_scale).round(1)
        for i, x in enumerate(kinks[:1] if np.ptp(depths) == 0 else kinks[:9]):
            self.depth_line(self.x(x) + (0.25 if i == 0 else -0.1 * (x == length)), low[i], high[i], depths[i])

    def holds(self, reactions: Sequence[dict[str, Any]]) -> None:
        for place in reactions:
            kind, x, z = place["kind"], self.x(place["x_mm"]), place["z_mm"] * self.z_scale
            (marker, colour, _), (low, high) = _SYMBOLS[kind], self.edges(place["x_mm"])
            look: dict[str, Any] = {"marker": marker, "color": colour, "mec": INK, "mew": 0.4, "zorder": 5}
            if kind == "fixed":
                self.axes.fill_between([-0.09, 0], low - 0.1, high + 0.1, facecolor=GREEN, edgecolor=INK, linewidth=0.4)
            elif kind == "fork":
                self.axes.plot([x, x], [low, high], markersize=4, **look)
            elif kind == "lateral":
                self.axes.plot(x, z, markersize=4.5, **look)
            else:
                self.axes.plot(x, low - 0.075, markersize=9, **look)

    def chain(self, level: float, places: Sequence[float]) -> None:
        """A row of dimensions. Equal neighbours share a label, and one without room is left out."""
        self.axes.plot(self.x(places), [level] * len(places), color=GREY, linewidth=0.5, marker="|", markersize=6)
        groups: list[list[float]] = []
        for start, end in pairwise(places):
            if groups and abs(groups[-1][1] - groups[-1][0] - (end - start)) < 1.5:
                groups[-1].append(end)
            else:
                groups.append([start, end])
        for group in groups:
            count, size = len(group) - 1, group[-1] - group[0]
            label = f"{count} × {size / count:.0f}" if count > 1 else f"{size:.0f}"
            if self.x(size) > 0.055 * len(label):
                self.axes.text(self.x(group[0] + size / 2), level + 0.02, label, ha="center", va="bottom", size=7)

    def transverse_load(self, load: PointLoad | Udl, level: float, labelled: bool, room: float) -> None:
        start, end = (load.x, load.x) if isinstance(load, PointLoad) else load.extent(self.case.structure.length)
        ends = (level + 0.2, level) if load.value > 0 else (level, level + 0.2)
        for x in np.linspace(self.x(start), self.x(end), 1 + int(np.ceil(self.x(end - start) / 0.35))):
            arrow(self.axes, (x, ends[0]), (x, ends[1]), RED)
        self.axes.plot(self.x([start, end]), [level + 0.2] * 2, color=RED, linewidth=0.8)
        if labelled:
            label = f"{abs(load.value):g} kN" + "/m" * isinstance(load, Udl)
            label += {"top": "", "bottom": ", at the bottom", "shear_centre": ", at the shear centre"}[load.height] * (
                room > 1.3
            )
            self.axes.text(self.x((start + end) / 2), level + 0.21, label, color=RED, ha="center", va="bottom", size=7)

    def end_loads(self) -> None:
        loads, length = self.case.loads, self.case.structure.length
        force = sum(load.value for load in loads if isinstance(load, AxialLoad))
        cantilever = self.case.beam is not None and self.case.beam.support == "cantilever"
        for key, at, outward in (("left", 0.0, -1), ("right", length, 1))[cantilever:]:
            x, z = float(self.x(at)), float(np.mean(self.edges(at)))
            if force:
                near, far = (x + outward * 0.04, z), (x + outward * 0.7, z)
                arrow(self.axes, *((far, near) if force > 0 else (near, far)), RED)
                self.axes.text(x + outward * 0.52, z + 0.03, f"{abs(force):g} kN", color=RED, ha="center", size=7)
            if moment := sum(getattr(load, key) for load in loads if isinstance(load, EndMoments)):
                self.axes.add_patch(Arc((x, z), 0.5, 0.5, angle=90 - 90 * outward, theta1=-65, theta2=65, color=RED))
                tip = z + np.sign(moment) * 0.235  # a sagging moment pushes on the top
                arrow(self.axes, (x + outward * 0.13, tip - np.sign(moment) * 0.02), (x + outward * 0.04, tip), RED)
                self.axes.text(x + outward * 0.5, z - 0.3, f"{abs(moment):g} kNm", color=RED, ha="center", size=7)


def _load_rows(case: Case) -> list[list[PointLoad | Udl]]:
    """Loads share a row unless they overlap."""
    rows: list[list[tuple[float, float, PointLoad | Udl]]] = []
    for load in sorted(case.loads, key=lambda load: load.kind, reverse=True):
        if isinstance(load, PointLoad | Udl) and load.value:
            start, end = (load.x - 1, load.x + 1) if isinstance(load, PointLoad) else load.extent(case.structure.length)
            free = [row for row in rows if all(start >= b or end <= a for a, b, _ in row)]
            if not free:
                rows.append([])
            (free or rows[-1:])[0].append((start, end, load))
    return [[load for *_, load in sorted(row, key=lambda entry: entry[0])] for row in rows]


def _chains(case: Case, reactions: Sequence[dict[str, Any]]) -> dict[str, list[float]]:
    ends = {0.0, case.structure.length}
    places = {
        "stiffeners": {rib.x for rib in case.beam.stiffeners} if case.beam else set(),
        "top joints": set(case.truss.joints("top")) if case.truss else set(),
        "bottom joints": set(case.truss.joints("bottom")) if case.truss else set(),
        "loads": {load.x for load in case.loads if isinstance(load, PointLoad)}
        | {x for load in case.loads if isinstance(load, Udl) for x in load.extent(case.structure.length)},
        "restraints": {place["x_mm"] for place in reactions},
    }
    return {name: sorted(xs | ends) for name, xs in places.items() if xs - ends} | {"length": sorted(ends)}


def draw_elevation(case: Case, reactions: Sequence[dict[str, Any]]) -> str:
    length, rows, chains = case.structure.length, _load_rows(case), _chains(case, reactions)
    low, high = _edges(case, np.linspace(0, length, 201))
    depth = float(high.max() - low.min())
    z_scale = float(np.clip(WIDTH / length * depth, LEAST_DEPTH, MOST_DEPTH)) / depth
    above, below = high.max() * z_scale + 0.06, low.min() * z_scale - 0.42
    top, bottom = above + ROW * len(rows) + 0.12, below - 0.22 * len(chains) - 0.25
    with drawing((WIDTH + 2 * MARGIN, top - bottom), layout=None) as figure:
        axes = figure.add_axes((0, 0, 1, 1))
        sheet = _Sheet(case, axes, z_scale)
        (sheet.truss if case.truss else sheet.member)()
        sheet.holds(reactions)
        sheet.end_loads()
        for number, row in enumerate(rows):
            for i, load in enumerate(row):
                crowded = len(row) > 10 and i > 0 and load.value == row[i - 1].value
                sheet.transverse_load(load, above + ROW * number, labelled=not crowded, room=WIDTH / (len(row) + 1))
        for number, (name, places) in enumerate(chains.items()):
            sheet.chain(below - 0.22 * number, places)
            axes.text(-0.06, below - 0.22 * number, name, ha="right", va="center", size=7, color=GREY)
        used = [entry for kind, entry in _SYMBOLS.items() if any(place["kind"] == kind for place in reactions)]
        handles = [Line2D([], [], marker=marker, color=colour, linestyle="") for marker, colour, _ in used]
        axes.legend(handles, [name for *_, name in used], loc="lower center", ncols=4, fontsize=7, borderaxespad=0)
        if not np.isclose(z_scale, WIDTH / length):
            axes.text(WIDTH + MARGIN - 0.05, below - 0.05, "depth not\nto scale", ha="right", size=7, color=GREY)
        axes.set(xlim=(-MARGIN, WIDTH + MARGIN), ylim=(bottom, top))
        axes.set_axis_off()
        return embedded(figure)
