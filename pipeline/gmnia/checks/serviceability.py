"""Deflection under the serviceability combinations."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np

from gmnia.beam.deflection import close_stations, deflection, displacements
from gmnia.beam.member import SolvedMember
from gmnia.beam.solution import BeamSolution
from gmnia.beam.tubes import TubeElements
from gmnia.checks.check import Check, Finding, attempt, lowest
from gmnia.checks.factors import factor
from gmnia.checks.rules import DEFLECTION_RULE
from gmnia.options import millimetres
from gmnia.structure import EndMoments, LineLoad, Load, Moment, PointLoad, Structure, Torque
from gmnia.structure.loads import bearing_extent

DEFLECTION = DEFLECTION_RULE.name
# The stations on each member of a frame: enough to meet the sag over a web opening.
_ON_A_MEMBER = 201


@dataclass(frozen=True)
class InService:
    """A structure under one serviceability combination, with its limits: in mm, or such as "L/250"."""

    combination: str
    structure: Structure
    deflection_limit: float | str
    sway_limit: float | str | None


@dataclass(frozen=True)
class _Shape:
    direction: str
    x: np.ndarray
    moved: np.ndarray
    length: float
    """That which the limit refers to."""
    is_sway: bool = False


@dataclass(frozen=True)
class _Curve:
    """The deflection of a whole member in one direction."""

    direction: str
    x: np.ndarray
    moved: np.ndarray
    supports: dict[float, float]
    """The stiffness of each, by its x."""
    is_signed: bool = True
    is_clamped: bool = False
    """Whether an end is held against turning, so that one support is enough."""


def _of_frame(structure: Structure) -> Iterator[_Shape]:
    """The roof between the eaves, and each column as an overhang."""
    solution = BeamSolution(structure)
    for number, part in enumerate(structure.members):
        x = np.linspace(0, part.length, _ON_A_MEMBER)
        sway, lift = displacements(solution, number, x).T
        if part.is_column:
            yield _Shape(f"sideways, in the {part.name}", x, sway, part.length, is_sway=True)
        else:
            yield _Shape(f"vertical, in the {part.name}", x, lift, structure.length)


def _sideways(solved: SolvedMember, x: np.ndarray) -> np.ndarray:
    """Of the flange or the point of loading that moves most, as the member bends and twists."""
    heights = [("top", 0.0), ("bottom", 0.0)]
    heights += [(load.height, load.offset) for load in solved.lateral_loads if isinstance(load, PointLoad | LineLoad)]
    moved = solved.sideways
    arms = np.array([solved.level(height, x) + offset - solved.level("shear_centre", x) for height, offset in heights])
    return np.abs(moved.displacement(x) - arms * moved.twist(x)).max(axis=0)


def _under_the_loads(solved: SolvedMember, x: np.ndarray, of_the_web: np.ndarray) -> Iterator[np.ndarray]:
    """Yield how far each load that acts beside the web moves. It drops further as the section twists."""
    moved, twist = solved.sideways, solved.sideways.twist(x)
    for load in (load for load in solved.member.forces if load.eccentricity and load.value and not load.is_weight):
        x1, x2 = load.extent if isinstance(load, LineLoad) else bearing_extent(load, solved.length)
        arm = solved.level(load.height, x) + load.offset - solved.level("shear_centre", x)
        drop = of_the_web - solved.member.y_of(load) * twist
        yield np.hypot(drop, moved.displacement(x) - arm * twist) * ((x >= x1) & (x <= x2))


def _curves(solved: SolvedMember, x: np.ndarray) -> Iterator[_Curve]:
    in_plane, name = deflection(solved.solution, 0, x), "along z" if solved.member.is_column else "vertical"
    upright = _Curve(name, x, in_plane, solved.springs, is_clamped=any(end.major for end in solved.shape.ends))
    yield upright
    if solved.moves_sideways:
        across, held = _sideways(solved, x), {}
        for hold in sorted(
            (hold for hold in solved.member.holds if hold.movement == "lateral"), key=lambda hold: hold.stiffness
        ):
            held[hold.x] = hold.stiffness
        yield replace(
            upright,
            direction=f"the resultant of {name} and sideways",
            moved=np.max([np.hypot(in_plane, across), *_under_the_loads(solved, x, in_plane)], axis=0),
            is_signed=False,
        )
        yield _Curve("sideways", x, across, held, False, any(end.minor for end in solved.shape.ends))


def _main_supports(curve: _Curve) -> list[float]:
    """The rigid ones, with the outermost springs if it could not stand without."""
    rigid = {x for x, stiffness in curve.supports.items() if stiffness == math.inf}
    stands = len(rigid) + (bool(rigid) and curve.is_clamped) > 1
    return sorted(rigid if stands else rigid | {min(curve.supports), max(curve.supports)})


def _between_supports(curve: _Curve) -> Iterator[_Shape]:
    """A span runs between rigid supports. Each length between springs is held to the limit too, less their own travel."""
    x, main = curve.x, _main_supports(curve)
    for x1, x2 in pairwise(main):
        yield _Shape(curve.direction, x, curve.moved * ((x >= x1) & (x <= x2)), x2 - x1)
    spans: set[tuple[float, float]] = set()
    for least in set(curve.supports.values()) if curve.is_signed else ():
        spans |= set(pairwise(sorted({*main, *(at for at, k in curve.supports.items() if k >= least)})))
    for x1, x2 in sorted(spans - set(pairwise(main))):
        chord = np.interp(x, (x1, x2), np.interp((x1, x2), x, curve.moved))
        direction = f"{curve.direction}, from the line between its supports"
        yield _Shape(direction, x, (curve.moved - chord) * ((x >= x1) & (x <= x2)), x2 - x1)


def _between(x1: float, x2: float, length: float, load: Load) -> Iterator[Load]:
    """Yield the part of a load that lies between two places on a member of this length."""
    if isinstance(load, PointLoad | Torque | Moment) and x1 <= load.x <= x2:
        yield load
    elif isinstance(load, LineLoad):
        yield from filter(None, [load.between(x1, x2)])
    elif isinstance(load, EndMoments):
        yield replace(load, left=load.left * (x1 == 0), right=load.right * (x2 == length))


def _of_overhangs(solved: SolvedMember, number: int, curve: _Curve) -> Iterator[_Shape]:
    """Twice its length sets the limit on what its own loads do. What the span behind it adds has that span's limit."""
    x, main = curve.x, _main_supports(curve)
    for x1, x2, behind in ((0.0, main[0], main[:2]), (main[-1], solved.length, main[-2:])):
        if x2 > x1:
            total, doubled = np.abs(curve.moved) * ((x >= x1) & (x <= x2)), 2 * (x2 - x1)
            yield _Shape(curve.direction, x, total, max(doubled, behind[-1] - behind[0]))
            if behind[-1] - behind[0] <= doubled:
                continue
            alone = SolvedMember(solved.solution.with_each_load(partial(_between, x1, x2, solved.length)))
            for own in list(_curves(alone, x))[number : number + 1] if alone.member.loads else ():
                yield _Shape(curve.direction, x, np.minimum(total, np.abs(own.moved)), doubled)


def _of_spans(structure: Structure) -> Iterator[_Shape]:
    if structure.truss:
        truss = TubeElements(BeamSolution(structure))
        x, moved = truss.points[..., 0].ravel(), -truss.displacement[..., 1].ravel()
        yield from _between_supports(_Curve("vertical", x, moved, dict.fromkeys(truss.reactions, math.inf)))
        return
    solved = SolvedMember.alone(structure)
    for number, curve in enumerate(_curves(solved, close_stations(solved.solution))):
        yield from _between_supports(curve)
        yield from _of_overhangs(solved, number, curve)


def _findings(service: InService) -> Iterator[Finding]:
    structure, limit, sway_limit = service.structure, service.deflection_limit, service.sway_limit
    for shape in (_of_frame if structure.frame else _of_spans)(structure):
        if shape.is_sway and sway_limit:
            allowed = millimetres(sway_limit, shape.length)
            rule = f"The limit is {sway_limit} of the eaves' height. " * isinstance(sway_limit, str)
        else:
            doubled = "a column" if structure.frame else "an overhang"
            allowed = millimetres(limit, shape.length * (1 + shape.is_sway))
            rule = f"The limit is {limit}, with twice the length of {doubled}. " * isinstance(limit, str)
        i = int(np.argmax(np.abs(shape.moved)))
        working = {"x_mm": shape.x[i], "combination": service.combination, "direction": shape.direction}
        working |= {"deflection_mm": abs(shape.moved[i]), "allowed_mm": allowed}
        note = f"{rule}The deflection is elastic and of first order, with shear."
        yield Finding(None, float(factor(allowed, shape.moved[i])), working, note)


def deflection_check(combinations: list[InService]) -> Check:
    """Its factor is on all the loads of a combination."""
    findings = (found for each in combinations for found in _findings(each))
    return attempt(DEFLECTION_RULE, lambda: lowest(findings), DEFLECTION_RULE.failure_mode, covered_by_shells=False)
