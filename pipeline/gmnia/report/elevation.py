"""The structure from the side, with its dimensions, supports, restraints and loads."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Arc
from matplotlib.path import Path
from numpy.typing import ArrayLike

from gmnia import structure
from gmnia.case import Case
from gmnia.case.actions import AxialLoad, Moment, PointLoad, Torque, Udl
from gmnia.report.outlines import Outline, draw_outlines, faces, held_level, legend_of, outlines_of, splices_of
from gmnia.report.style import GREEN, GREY, INK, ORANGE, RED, STEEL, drawing, embedded
from gmnia.structure import CHORDS, End
from gmnia.structure.loads import in_plane

# The drawing's units are inches on the page.
WIDTH, MARGIN, ROW = 5.6, 0.8, 0.36
LEAST_DEPTH, MOST_DEPTH = 0.4, 2.4
_RAILS = Path([(-1, -3), (-1, 3), (1, -3), (1, 3)], [Path.MOVETO, Path.LINETO] * 2)
_PLATE = Path([(-1, -3), (1, -3), (1, 3), (-1, 3), (-1, -3)], closed=True)
_SYMBOLS: dict[str, tuple[Any, str, str]] = {
    "support": ("^", GREEN, "support, with a fork"),
    "bearing": ("^", GREEN, "vertical support"),
    "fixed": ("s", GREEN, "built-in end"),
    "guided": (_RAILS, GREEN, "guided end"),
    "web": (_PLATE, GREEN, "held by the web alone"),
    "fork": ("D", GREEN, "fork: no sway or twist"),
    "lateral": ("o", ORANGE, "lateral restraint"),
    "twist": ("X", ORANGE, "twist restraint"),
    "continuous": ("_", ORANGE, "continuous restraint"),
}


Along = PointLoad | Udl | Torque | Moment | AxialLoad


def _extent(load: Along, case: Case) -> tuple[float, float]:
    return load.extent(case.structure.length) if isinstance(load, Udl) else (load.x or 0.0, load.x or 0.0)


def _loads_along(case: Case) -> list[Along]:
    """Return those that have a place on the member, and so not self-weight or what acts at both ends."""
    return [load for load in case.loads if isinstance(load, Along) and getattr(load, "x", 0) is not None]


def size_label(load: Along) -> str:
    """Return its size and its unit. The arrows show which way it acts."""
    sizes = dict.fromkeys(load.at_ends if isinstance(load, Udl) else [load.value])
    unit = {"udl": "kN/m", "torque": "kNm", "moment": "kNm"}.get(load.kind, "kN")
    return f"{' to '.join(f'{abs(size):.4g}' for size in sizes)} {unit}"


def arrow(axes: Axes, tail: tuple[float, float], head: tuple[float, float], colour: str, style: str = "-|>") -> None:
    look = {"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0, "linewidth": 0.8, "mutation_scale": 7}
    axes.annotate("", head, tail, arrowprops=look, annotation_clip=False)


def turning_arrow(axes: Axes, centre: ArrayLike, radius: float, clockwise: bool) -> None:
    turn = np.radians(np.linspace(220, -40, 30))[:: 1 if clockwise else -1]
    points = np.asarray(centre) + radius * np.column_stack([np.cos(turn), np.sin(turn)])
    axes.plot(*points[:-2].T, color=RED, linewidth=0.8, zorder=6)
    arrow(axes, tuple(points[-5]), tuple(points[-1]), RED)


def _edges(case: Case, x: Any) -> tuple[np.ndarray, np.ndarray]:
    """z of the underside and of the top."""
    if case.member:
        return faces(case.member, x)
    assert case.truss
    truss = case.truss.layout
    return truss.level("bottom", x, -truss.bottom_chord.h / 2), truss.level("top", x, truss.top_chord.h / 2)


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
        assert self.case.truss
        truss, axes, z = self.case.truss.layout, self.axes, self.z_scale
        look: dict[str, Any] = {"facecolor": STEEL, "edgecolor": INK, "linewidth": 0.5}
        for brace in truss.braces():
            foot, head = (truss.foot(brace, chord, face=0.0) for chord in CHORDS)
            axes.fill(self.x([*foot, *head[::-1]]), np.array([0, 0, *truss.level("top", head[::-1])]) * z, **look)
        kinks, depths = truss.outline
        for chord in CHORDS:
            half = truss.chord(chord).h / 2
            joints = truss.joints(chord)
            post = truss.braces()[0].section.h / 2
            ends = [joints[0] - post, joints[-1] + post]
            ends = [min(ends[0], 0), max(ends[1], truss.span)] if chord == truss.support else ends
            x = np.unique([*ends, *kinks[1:-1].clip(ends[0], ends[1])])
            axes.fill_between(
                self.x(x), *(truss.level(chord, x, side * half) * z for side in (-1, 1)), zorder=2, **look
            )
        for x, depth in list(zip(kinks, depths, strict=True))[: 9 if np.ptp(depths) else 1]:
            self.depth_line(self.x(x) + (-0.25 if x == 0 else 0.35 if x == truss.span else 0.16), 0, depth * z, depth)

    @property
    def outlines(self) -> list[Outline]:
        member = self.case.member
        return outlines_of(member, (0.0, member.span), gap=0.03 / self.z_scale) if member else []

    def member(self) -> None:
        member = self.case.member
        assert member
        draw_outlines(self.axes, self.outlines, lambda x, z: (self.x(x), z * self.z_scale))
        for deck in self.case.decks:
            under = np.linspace(deck.x1, deck.x2, 200)
            z = (held_level(member, deck.height, under) + deck.offset) * self.z_scale
            self.axes.plot(self.x(under), z, color=ORANGE, linewidth=2.5, zorder=4)
        for end in (end for end in member.ends if end.web or end.guided):
            self.real_end(end)
        self.depths()

    def depths(self) -> None:
        """Dimension the depth at each kink, and on both sides of a step in it."""
        member = self.case.member
        assert member
        beside = np.clip(np.add.outer(member.kinks, [-1e-3, 1e-3]), 0, member.span)
        depths = np.ptp(faces(member, beside), axis=0).round(1)
        places = [(0.0, 0.25 + self.x(member.pieces[0].x2) * bool(member.pieces[0].copes))]
        for i, (before, after) in enumerate(beside[1:], start=1):
            if depths[i, 0] != depths[i, 1]:
                places += [(before, -0.1)] * bool(depths[i, 0] != depths[i - 1, 1]) + [(after, 0.25)]
            elif np.ptp(depths[i - 1 : i + 2].ravel()[1:5]):
                places.append((after, -0.1 * (after == member.span)))
        for x, shift in places[:9]:
            low, high = self.edges(x)
            self.depth_line(self.x(x) + shift, low, high, round(float(high - low) / self.z_scale, 1))

    def real_end(self, end: End) -> None:
        """Draw the plate that holds a web, or the rails along which a guided end slides."""
        x, outward = float(self.x(end.x)), 1 if end.x else -1
        if end.web and self.case.member:
            head = self.case.member.web_edges(end.x)[1]
            z = np.array([head - end.web, head]) * self.z_scale
            self.axes.fill_between([x, x + 0.07 * outward], *z, facecolor=GREEN, edgecolor=INK, linewidth=0.4)
            return
        low, high = self.edges(end.x)
        for away in (0.02, 0.08):
            self.axes.plot([x + outward * away] * 2, [low - 0.1, high + 0.1], color=GREEN, linewidth=1.8)

    def holds(self, reactions: Sequence[dict[str, Any]]) -> None:
        for place in reactions:
            kind, x, z = place["kind"], self.x(place["x_mm"]), place["z_mm"] * self.z_scale
            (marker, colour, _), (low, high) = _SYMBOLS[kind], self.edges(place["x_mm"])
            look: dict[str, Any] = {"marker": marker, "color": colour, "mec": INK, "mew": 0.4, "zorder": 5}
            if kind == "fixed":
                self.axes.fill_between(
                    [x, x + (0.09 if x else -0.09)],
                    low - 0.1,
                    high + 0.1,
                    facecolor=GREEN,
                    edgecolor=INK,
                    linewidth=0.4,
                )
            elif kind == "fork":
                self.axes.plot([x, x], [low, high], markersize=4, **look)
            elif kind in ("lateral", "twist"):
                self.axes.plot(x, z, markersize=4.5, **look)
            elif kind not in ("continuous", "guided", "web"):
                hung = self.case.truss and self.case.truss.support == "top"
                self.axes.plot(x, (2 * z - high if hung else low) - 0.075, markersize=9, **look)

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

    def label(self, x: float, z: float, words: str) -> None:
        self.axes.text(x, z, words, color=RED, ha="center", va="bottom", size=7)

    def out_of_plane_load(self, load: Along, level: float) -> None:
        start, end = _extent(load, self.case)
        places = np.linspace(self.x(start), self.x(end), 1 + int(np.ceil(self.x(end - start) / 0.35)))
        self.axes.plot(places, 0 * places + level + 0.1, "o", color=RED, fillstyle="none", markersize=5)
        unit = {"udl": "kN/m along y", "point": "kN along y", "torque": "kNm torque", "moment": "kNm about z"}
        sizes = dict.fromkeys(load.at_ends if isinstance(load, Udl) else [load.value])
        self.label(places.mean(), level + 0.17, f"{' to '.join(f'{size:.4g}' for size in sizes)} {unit[load.kind]}")

    def entering_load(self, load: Moment | AxialLoad, level: float) -> None:
        """Draw a moment or an axial force above the member, with a line down to the point at which it enters."""
        member = self.case.member
        assert member and load.x is not None
        x, z, label = float(self.x(load.x)), float(member.level("centroid", load.x)), size_label(load)
        if isinstance(load, Moment):
            turning_arrow(self.axes, (x, level + 0.1), 0.09, clockwise=load.value > 0)
        else:
            way = np.sign(load.value) * (1 if member.base else -1)
            arrow(self.axes, (x - 0.45 * way, level + 0.1), (x, level + 0.1), RED)
            arms = vars(load.eccentricity) if load.eccentricity else {}
            label += "".join(f", {axis} = {arm:g}" for axis, arm in arms.items() if arm)
            low, high = self.edges(load.x)
            z = float(np.clip(z + arms.get("z", 0), (low - 0.1) / self.z_scale, (high + 0.1) / self.z_scale))
        self.axes.plot([x, x], [z * self.z_scale, level + 0.1], ":o", color=RED, linewidth=0.8, markevery=[0], ms=3)
        self.label(x, level + 0.21, label)

    def load(self, load: Along, level: float, labelled: bool, room: float) -> None:
        if isinstance(load, Torque) or getattr(load, "direction", "z") == "y" or getattr(load, "axis", "y") == "z":
            self.out_of_plane_load(load, level)
        elif isinstance(load, Moment | AxialLoad):
            self.entering_load(load, level)
        else:
            self.transverse_load(load, level, labelled, room)

    def transverse_load(self, load: PointLoad | Udl, level: float, labelled: bool, room: float) -> None:
        start, end = _extent(load, self.case)
        places = np.linspace(self.x(start), self.x(end), 1 + int(np.ceil(self.x(end - start) / 0.35)))
        values = np.array(load.at_ends if isinstance(load, Udl) else [load.value] * 2)
        first, last = 0.2 * values / np.abs(values).max()
        for x, size in zip(places, np.linspace(first, last, len(places)), strict=True):
            ends = (level + size, level) if size > 0 else (level, level - size)
            if abs(size) > 0.04:
                arrow(self.axes, (x, ends[0]), (x, ends[1]), RED)
        along, sizes = np.linspace(self.x(start), self.x(end), 101), np.linspace(first, last, 101)
        self.axes.plot(along, level + np.abs(sizes), color=RED, linewidth=0.8)
        if labelled:
            height = {"top": "", "bottom": ", at the bottom", "shear_centre": ", at the shear centre"}[load.height]
            self.label(self.x((start + end) / 2), level + 0.21, size_label(load) + height * (room > 1.3))

    def end_loads(self, built: structure.Structure) -> None:
        loads, length = in_plane(built.loads), self.case.structure.length
        force = sum(load.value for load in loads if isinstance(load, structure.AxialLoad)) / 1e3
        member, takes_more = self.case.member, any(load.kind == "axial" for load in _loads_along(self.case))
        for key, at, outward in (("left", 0.0, -1), ("right", length, 1)):
            if member and at == member.root:
                continue
            x, z = float(self.x(at)), float(np.mean(self.edges(at)))
            if force and not (member and takes_more and at == member.base):  # or it would read as the whole reaction
                near, far = (x + outward * 0.04, z), (x + outward * 0.7, z)
                arrow(self.axes, *((far, near) if force > 0 else (near, far)), RED)
                self.axes.text(x + outward * 0.52, z + 0.03, f"{abs(force):.4g} kN", color=RED, ha="center", size=7)
            if moment := sum(getattr(load, key) for load in loads if isinstance(load, structure.EndMoments)) / 1e6:
                self.axes.add_patch(Arc((x, z), 0.5, 0.5, angle=90 - 90 * outward, theta1=-65, theta2=65, color=RED))
                tip = z + np.sign(moment) * 0.235  # a sagging moment pushes on the top
                arrow(self.axes, (x + outward * 0.13, tip - np.sign(moment) * 0.02), (x + outward * 0.04, tip), RED)
                self.axes.text(x + outward * 0.5, z - 0.3, f"{abs(moment):.4g} kNm", color=RED, ha="center", size=7)


def _load_rows(case: Case) -> list[list[Along]]:
    """Loads share a row unless they overlap. Self-weight is not drawn."""
    rows: list[list[tuple[float, float, Along]]] = []
    for load in sorted(_loads_along(case), key=lambda load: load.kind, reverse=True):
        if any(load.sizes.values()):
            reach = {"udl": 0, "point": 1, "torque": 1}.get(load.kind, case.structure.length / 10)
            start, end = np.add(_extent(load, case), (-reach, reach))
            free = [row for row in rows if all(start >= b or end <= a for a, b, _ in row)]
            if not free:
                rows.append([])
            (free or rows[-1:])[0].append((start, end, load))
    return [[load for *_, load in sorted(row, key=lambda entry: entry[0])] for row in rows]


def _chains(case: Case, reactions: Sequence[dict[str, Any]]) -> dict[str, list[float]]:
    ends = {0.0, case.structure.length}
    beam, member = case.ibeam, case.member

    def ends_of(name: str) -> set[float]:
        return {min(x, case.structure.length) for each in getattr(beam, name, ()) for x in (each.x1, each.x2)}

    places = {
        "splices": set(splices_of(member)) if member else set(),
        "hinges": set(member.hinges) if member else set(),
        "copes": ends_of("copes"),
        "cover plates": ends_of("cover_plates"),
        "flats": ends_of("longitudinal_stiffeners"),
        "stiffeners": {each.x for each in getattr(case.structure, "stiffeners", ())},
        "haunches": {x for haunch in case.ibeam.haunches for x in haunch.stations} if case.ibeam else set(),
        "openings": {opening.x for opening in case.ibeam.openings} if case.ibeam else set(),
        "top joints": set(case.truss.joints("top")) if case.truss else set(),
        "bottom joints": set(case.truss.joints("bottom")) if case.truss else set(),
        "loads": {x for load in _loads_along(case) for x in _extent(load, case)},
        "restraints": {place["x_mm"] for place in reactions if place["kind"] != "continuous"},
    }
    return {name: sorted(xs | ends) for name, xs in places.items() if xs - ends} | {"length": sorted(ends)}


def _legend(case: Case, reactions: Sequence[dict[str, Any]]) -> list[Line2D]:
    kinds = {place["kind"] for place in reactions} | ({"continuous"} if case.decks else set())
    used = [entry for kind, entry in _SYMBOLS.items() if kind in kinds]
    return [Line2D([], [], marker=marker, color=colour, linestyle="", label=name) for marker, colour, name in used]


def draw_elevation(case: Case, built: structure.Structure, reactions: Sequence[dict[str, Any]]) -> str:
    length, rows, chains = case.structure.length, _load_rows(case), _chains(case, reactions)
    by_the_web = [end.x for end in case.member.ends if end.web] if case.member else []
    reactions = [place | {"kind": "web"} if place["x_mm"] in by_the_web else place for place in reactions]
    low, high = _edges(case, np.linspace(0, length, 201))
    depth = float(high.max() - low.min())
    least = LEAST_DEPTH / (2 if case.ibeam and case.ibeam.openings else 1)  # so that circles mostly stay round
    z_scale = float(np.clip(WIDTH / length * depth, least, MOST_DEPTH)) / depth
    above, below = high.max() * z_scale + 0.06, low.min() * z_scale - 0.42
    top, bottom = above + ROW * len(rows) + 0.12, below - 0.22 * len(chains) - 0.3
    with drawing((WIDTH + 2 * MARGIN, top - bottom), layout=None) as figure:
        axes = figure.add_axes((0, 0, 1, 1))
        sheet = _Sheet(case, axes, z_scale)
        (sheet.truss if case.truss else sheet.member)()
        sheet.holds(reactions)
        sheet.end_loads(built)
        for number, row in enumerate(rows):
            for i, load in enumerate(row):
                crowded = len(row) > 10 and i > 0 and load.value == row[i - 1].value
                sheet.load(load, above + ROW * number, labelled=not crowded, room=WIDTH / (len(row) + 1))
        for number, (name, places) in enumerate(chains.items()):
            sheet.chain(below - 0.22 * number, places)
            axes.text(-0.06, below - 0.22 * number, name, ha="right", va="center", size=7, color=GREY)
        handles = _legend(case, reactions) + legend_of(sheet.outlines)
        axes.legend(handles=handles, loc="lower center", ncols=4, fontsize=7, borderaxespad=0)
        if not np.isclose(z_scale, WIDTH / length):
            axes.text(WIDTH + MARGIN - 0.05, below - 0.05, "depth not\nto scale", ha="right", size=7, color=GREY)
        axes.set(xlim=(-MARGIN, WIDTH + MARGIN), ylim=(bottom, top))
        axes.set_axis_off()
        return embedded(figure)
