"""A member from the side, as outlines in its own x and z. A beam's elevation and a frame's are both drawn from them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from gmnia.report.style import BLUE, GREY, INK, STEEL
from gmnia.steel.section import HEIGHTS
from gmnia.structure import IBeam, Opening, Piece, Shape, WalledMember

_QUARTER = np.linspace(0, np.pi / 2, 9)
_AREAS: dict[str, dict[str, Any]] = {
    "plate": {"facecolor": STEEL, "edgecolor": GREY, "linewidth": 0.5},
    "waves": {"facecolor": STEEL, "edgecolor": GREY, "linewidth": 0.5, "hatch": "|||"},
    "opening": {"facecolor": "white", "edgecolor": INK, "linewidth": 0.5},
}
_LINES: dict[str, dict[str, Any]] = {
    "flange": {"color": INK, "linewidth": 1.6},
    "wall": {"color": INK, "linewidth": 0.8},
    "flat": {"color": INK, "linewidth": 1.0},
    "stiffener": {"color": INK, "linewidth": 1.2},
    "splice": {"color": INK, "linewidth": 0.8, "linestyle": (0, (3, 1.5))},
    "cover plate": {"color": BLUE, "linewidth": 2.2},
    "reinforcement": {"color": BLUE, "linewidth": 1.3},
    "hinge": {"marker": "o", "markersize": 7, "mfc": "white", "mec": INK, "linestyle": "", "zorder": 6},
}
_IN_THE_LEGEND = ("splice", "cover plate", "reinforcement", "hinge")


@dataclass(frozen=True)
class Outline:
    kind: str
    x: ArrayLike
    z: ArrayLike


def faces(shape: Shape, x: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Return z of the underside and of the top, without copes and cover plates."""
    if isinstance(shape, IBeam):
        section = shape.section(x)
        underside = shape.level("bottom", x) - section.t_bottom / 2
        return underside, underside + section.h
    if isinstance(shape, WalledMember):
        return np.full(np.shape(x), shape.section.extent[1, 0]), np.full(np.shape(x), shape.section.extent[1, 1])
    half = np.vectorize(lambda at: shape.shape_at(at).section.h / 2)(x)
    return -half, half


def held_level(shape: Shape, height: str, x: np.ndarray) -> np.ndarray:
    """Return z of a named height. It is nan where its flange is coped, as nothing is held there."""
    z = np.array(shape.level(height, x))
    for cope in shape.copes if isinstance(shape, IBeam) else ():
        is_cut = (x >= cope.x1) & (x <= cope.x2) & (height == HEIGHTS[cope.side])
        z = np.where(is_cut, np.nan, z)
    return z


def splices_of(shape: Shape) -> list[float]:
    segments: Iterable[Piece[Any]] = shape.segments
    return sorted({x for segment in segments for x in (segment.x1, segment.x2) if 0 < x < shape.span})


def _edge(piece: Piece[Any], x: np.ndarray, side: int) -> tuple[np.ndarray, np.ndarray]:
    """Return x and z along the top (+1) or the underside (-1) of a piece, which follow the cut of a cope."""
    cope = next((cope for cope in piece.copes if cope.side == side), None)
    if cope is None:
        return x, faces(piece.shape, x)[side > 0]
    corner, inward = (cope.x1, 1) if cope.x1 else (cope.x2, -1)
    rounded = corner + inward * cope.radius * (1 - np.cos(_QUARTER))
    x = np.unique(np.clip([*x, *rounded], x[0], x[-1]))
    within = np.maximum(cope.radius - np.abs(x - corner), 0)
    cut = cope.depth - cope.radius + np.sqrt(np.maximum(cope.radius**2 - within**2, 0))
    return x, faces(piece.shape, x)[side > 0] - side * cut


def _side_view(shape: Shape, pieces: list[tuple[Piece[Any], np.ndarray]]) -> Outline:
    """Return one outline round all the pieces, as a line between two of them would read as a stiffener."""
    low, high = (np.hstack([_edge(piece, x, side) for piece, x in pieces]) for side in (-1, 1))
    x, z = np.hstack([low, high[:, ::-1]])
    return Outline("waves" if isinstance(shape, IBeam) and shape.corrugated else "plate", x, z)


def _along_a_piece(piece: Piece[Any], x: np.ndarray, gap: float) -> Iterator[Outline]:
    shape = piece.shape
    for side in {-1, 1} - {cope.side for cope in piece.copes}:
        yield Outline("flange" if isinstance(shape, IBeam) else "wall", *_edge(piece, x, side))
    if not isinstance(shape, IBeam):
        return
    underside, top = faces(shape, x)
    for flat in shape.longitudinal_stiffeners:
        yield Outline("flat", x, top - shape.top_flange.thickness - flat.below_top)
    for cover in shape.cover_plates:
        yield Outline("cover plate", x, (top if cover.side > 0 else underside) + cover.side * gap)
    for haunch in (haunch for haunch in shape.haunches if haunch.x1 < x[-1] and x[0] < haunch.x2):
        over = np.clip(x, haunch.x1, haunch.x2)
        yield Outline("flat", over, faces(shape, over)[0] + shape.haunch_depth(over))


def _of_an_opening(beam: IBeam, opening: Opening) -> Iterator[Outline]:
    radius = opening.height / 2 if opening.is_round else opening.radius
    turns = np.concatenate([_QUARTER + i * np.pi / 2 for i in range(4)])
    right, up = np.repeat([[1, -1, -1, 1], [1, 1, -1, -1]], len(_QUARTER), axis=1)
    middle = float(beam.web_middle(opening.x)) + opening.offset
    x = opening.x + right * (opening.width / 2 - radius) + radius * np.cos(turns)
    z = middle + up * (opening.height / 2 - radius) + radius * np.sin(turns)
    yield Outline("opening", x, z)
    if (flats := opening.reinforcement) and opening.is_round:
        yield Outline("reinforcement", x, z)
    elif flats:
        ends = [opening.x1 - flats.anchorage, opening.x2 + flats.anchorage]
        for side in (-1, 1):
            yield Outline("reinforcement", ends, [middle + side * (opening.height + flats.thickness) / 2] * 2)


def outlines_of(shape: Shape, stretch: tuple[float, float], gap: float) -> list[Outline]:
    """Return those of one stretch of a member. A cover plate is drawn `gap` from its flange, so that both show."""
    whole: Iterable[Piece[Any]] = shape.pieces
    pieces = [(piece, x) for piece in whole if len(x := np.unique(np.clip(piece.kinks, *stretch))) > 1]
    found = [_side_view(shape, pieces), *(outline for piece, x in pieces for outline in _along_a_piece(piece, x, gap))]

    def across(x: float) -> list[float]:
        low, high = faces(shape, np.clip([x - 1e-3, x + 1e-3], 0, shape.span))
        return [low.min(), high.max()]

    found += [Outline("splice", [x, x], across(x)) for x in splices_of(shape)]
    found += [Outline("stiffener", [x, x], across(x)) for x in shape.transverse_stiffeners]
    if isinstance(shape, IBeam):
        found += [outline for opening in shape.openings for outline in _of_an_opening(shape, opening)]
        for short in (each for each in shape.stiffeners if each.depth):
            head = shape.web_edges(short.x)[1]
            found.append(Outline("stiffener", [short.x] * 2, [head, head - (short.depth or 0)]))
    return found + [Outline("hinge", [x], [float(shape.level("centroid", x))]) for x in shape.hinges]


def draw_outlines(
    axes: Axes, outlines: Iterable[Outline], place: Callable[[Any, Any], Any], weight: float = 1.0
) -> None:
    """`place` turns a member's x and z into the drawing's two coordinates. `weight` scales the lines."""
    for outline in outlines:
        points = place(np.asarray(outline.x), np.asarray(outline.z))
        if outline.kind in _AREAS:
            axes.fill(*points, **_AREAS[outline.kind])
        else:
            look = _LINES[outline.kind] | {"linewidth": weight * _LINES[outline.kind].get("linewidth", 1)}
            axes.plot(*points, solid_capstyle="butt", **look)


def legend_of(outlines: Iterable[Outline]) -> list[Line2D]:
    """Return the entries for the details that do not explain themselves."""
    kinds = {outline.kind for outline in outlines}
    return [Line2D([], [], label=kind, **_LINES[kind]) for kind in _IN_THE_LEGEND if kind in kinds]
