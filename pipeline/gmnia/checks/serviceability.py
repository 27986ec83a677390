"""Deflection under the serviceability combinations."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from gmnia.case import Case
from gmnia.case.actions import Combination, PointLoad, Udl
from gmnia.case.options import millimetres
from gmnia.checks.check import Check, Finding, Rule, attempt, lowest
from gmnia.checks.factors import factor
from gmnia.theory.deflection import deflection
from gmnia.theory.frame_plane import PlaneFrame
from gmnia.theory.line import Line
from gmnia.theory.shear import close_stations, sideways_slip
from gmnia.theory.sideways import Sideways
from gmnia.theory.truss import truss_statics

DEFLECTION = "deflection"
_RULE = Rule("EN 1993-1-1 7.2", "deflection", "deflection in service", covered_by_shells=False)
# An overhang shorter than this share of the longest span only follows the turning of its end.
STUB = 0.05
# A direction, stations, the deflection there, and the length that the limit refers to.
_Shape = tuple[str, np.ndarray, np.ndarray, float]


def _of_frame(case: Case) -> Iterator[_Shape]:
    """The roof between the eaves, and each column as an overhang."""
    plane = PlaneFrame(case)
    for part, x, moves in zip(plane.frame.parts, *plane.displacements(41), strict=True):
        sway, lift = moves.T
        if part.is_column:
            yield f"sideways, in the {part.words}", x, sway, 2 * part.length
        else:
            yield f"vertical, in the {part.words}", x, lift, plane.frame.span


def _sideways(line: Line, x: np.ndarray) -> np.ndarray:
    """Of the flange or the point of loading that moves most, as the member bends and twists."""
    heights = [("top", 0.0), ("bottom", 0.0)]
    heights += [(load.height, load.offset) for load in line.sideways_loads if isinstance(load, PointLoad | Udl)]
    moved = Sideways.of(line)
    arms = np.array([line.level(height, x) + offset - line.level("shear_centre", x) for height, offset in heights])
    return np.abs(moved.displacement(x) - arms * moved.twist(x)).max(axis=0) + sideways_slip(line, x)


def _lines(case: Case) -> Iterator[tuple[str, np.ndarray, np.ndarray, list[float]]]:
    """A direction, stations, the deflection there, and the supports between which its spans lie."""
    if case.truss:
        frame = truss_statics(case)
        yield "vertical", frame.points[..., 0].ravel(), -frame.displacement[..., 1].ravel(), list(frame.reactions)
        return
    line = Line(case)
    x = close_stations(line)
    in_plane, name = deflection(line, x), "along z" if case.column else "vertical"
    if not line.sideways_loads:
        yield name, x, in_plane, list(line.statics.springs)
        return
    across, held = _sideways(line, x), [hold.x for hold in case.holds if hold.movement == "lateral" and hold.rigid]
    yield f"the resultant of {name} and sideways", x, np.hypot(in_plane, across), list(line.statics.springs)
    yield "sideways", x, across, held


def _of_spans(case: Case) -> Iterator[_Shape]:
    for direction, x, moved, supports in _lines(case):
        for x1, x2 in pairwise(sorted({0.0, *supports, case.structure.length})):
            overhang = not {x1, x2} <= set(supports)
            if overhang and x2 - x1 < STUB * max(np.diff(sorted(supports)), default=0.0):
                continue
            yield direction, x, moved * ((x >= x1) & (x <= x2)), (x2 - x1) * (1 + overhang)


def _spans(case: Case, combination: Combination) -> Iterator[Finding]:
    limit = combination.deflection_limit or case.design.deflection_limit or "L/250"
    doubled = "a column" if case.frame else "an overhang"
    rule = f"The limit is {limit}, with twice the length of {doubled}. " if isinstance(limit, str) else ""
    for direction, x, moved, length in (_of_frame if case.frame else _of_spans)(case.combined(combination).idealised()):
        allowed, i = millimetres(limit, length), int(np.argmax(np.abs(moved)))
        working = {"x_mm": x[i], "combination": combination.name, "direction": direction}
        working |= {"deflection_mm": abs(moved[i]), "allowed_mm": allowed}
        note = f"{rule}The deflection is elastic and of first order, with shear."
        yield Finding(None, float(factor(allowed, moved[i])), working, note)


def deflection_check(case: Case, combinations: list[Combination]) -> Check:
    """Its factor is on all the loads of a combination."""
    return attempt(_RULE, lambda: lowest(found for each in combinations for found in _spans(case, each)))
