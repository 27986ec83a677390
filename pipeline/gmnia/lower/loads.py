"""The loads of a case on each member: in its own axes, in N and mm, and with self-weight and eccentricities as plain loads."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from gmnia.case import Case, actions
from gmnia.case.frame_actions import OnAMember, loads_on
from gmnia.structure import CHORDS, AxialLoad, EndMoments, LineLoad, Load, Member, Moment, PointLoad, Structure, Torque
from gmnia.structure.mass import DENSITY, GRAVITY, mass_kg, member_masses, part_masses, steel_area

# A tapered length weighs on the beam in this many steps.
_STEPS = 4
_DOWN, _RIGHT = (0.0, -1.0), (1.0, 0.0)


def _force(load: actions.PointLoad | actions.Udl, length: float) -> PointLoad | LineLoad:
    """As on a level member, whose axes are the structure's."""
    common: dict[str, Any] = {"height": load.height, "offset": load.offset, "eccentricity": load.eccentricity}
    common |= {"direction": "y" if load.direction == "y" else "z", "held": load.constant}
    if isinstance(load, actions.PointLoad):
        return PointLoad(value=1e3 * load.value, x=load.x, bearing=load.bearing, stiff=load.stiff, **common)
    x1, x2 = load.extent(length)
    (start, end), peak = load.at_ends, load.sizes["value"]
    return LineLoad(value=peak, x1=x1, x2=x2, shares=(start / peak, end / peak) if peak else (1.0, 1.0), **common)


def _turned(member: Member, load: PointLoad | LineLoad, way: tuple[float, float]) -> PointLoad | LineLoad:
    """Split a load that acts one `way` in the structure into its parts across and along a member."""
    across, along = (float(np.dot(way, axis)) for axis in (member.outward, member.along))
    return replace(load, value=-load.value * across, along=load.value * along)


def _line_weight(member: Member) -> Iterator[LineLoad]:
    length, weight = member.length, sum(member_masses(member).values()) * GRAVITY
    stretches = [(a, b) for piece in member.shape.pieces for a, b in pairwise(piece.kinks)]
    edges = np.unique([np.linspace(a, b, _STEPS + 1) for a, b in stretches])
    if np.ptp(areas := steel_area(member.shape, (edges[:-1] + edges[1:]) / 2)) > 0:
        plates = weight - DENSITY * GRAVITY * float(areas @ np.diff(edges))
        for (x1, x2), area in zip(pairwise(edges), areas, strict=True):
            yield LineLoad(value=DENSITY * GRAVITY * area + plates / length, x1=x1, x2=x2)
    else:
        yield LineLoad(value=weight / length, x1=0.0, x2=length)


def _weight(structure: Structure, number: int) -> Iterator[Load]:
    member = structure.members[number]
    if truss := structure.truss:  # each chord carries half of the braces
        masses, joints = part_masses(structure), truss.joints(CHORDS[number])
        mass = masses[member.name] + (masses["diagonals"] + masses["posts"]) / 2
        yield LineLoad(value=mass * GRAVITY / (joints[-1] - joints[0]), x1=joints[0], x2=joints[-1])
    elif structure.frame:
        # What it weighs beyond its members' axes is mostly in the plates of the knees and the bases, so the columns take it.
        by_axes = sum(sum(member_masses(each).values()) for each in structure.members)
        plates = (mass_kg(structure) - by_axes) * GRAVITY / (2 * member.length) if member.is_column else 0.0
        yield from (_turned(member, replace(each, value=each.value + plates), _DOWN) for each in _line_weight(member))
    elif member.is_column:  # it stands upright, and its whole weight is put on its head
        yield AxialLoad(value=mass_kg(structure) * GRAVITY)
    elif member.walled:  # it acts at the centroid, and may twist the member
        points = member.walled.section.points
        eccentricity, offset = np.subtract(points["centroid"], points["shear_centre"]).tolist()
        yield from (replace(each, offset=offset, eccentricity=eccentricity) for each in _line_weight(member))
    else:
        yield from _line_weight(member)


def _from_the_centroid(member: Member, load: actions.Load) -> actions.Load:
    """Return an axial load through the web as one with an eccentricity."""
    if not (isinstance(load, actions.AxialLoad) and load.through == "web" and member.walled):
        return load
    given, points = load.eccentricity or actions.Eccentricity(), member.walled.section.points
    y, z = (np.subtract(points["web"], points["centroid"]) + np.array([given.y, given.z])).tolist()
    return load.model_copy(update={"eccentricity": actions.Eccentricity(y=y, z=z)})


def _of_eccentricity(member: Member, load: actions.AxialLoad) -> Iterator[EndMoments]:
    """At both ends, but for one whose support takes the moment: a rigid one, or the spring under a free-standing member."""
    shape, arm = member.shape, load.eccentricity
    assert arm
    bases = {end.x for end in shape.ends if end.held}
    propped = {hold.movement for hold in member.holds if hold.x not in bases} | {"lateral" for _ in member.decks}
    about: list[tuple[Any, float, str, str]] = [("y", arm.z, "major", "vertical"), ("z", arm.y, "minor", "lateral")]
    for axis, lever, fixity, movement in about:
        stands_free = bool(shape.tips) and movement not in propped
        springs = [getattr(end, fixity) for end in shape.ends]
        left, right = (0.0 if k == math.inf or (k and stands_free) else 1e3 * load.value * lever for k in springs)
        if left or right:
            yield EndMoments(left=left, right=right, axis=axis, held=load.constant)


def _along_the_member(member: Member, load: actions.AxialLoad | actions.Moment) -> Load:
    """Return an axial force or a moment that enters at some x. The members on the right of a frame are mirror images."""
    assert load.x is not None
    if isinstance(load, actions.Moment):
        handed = float(np.linalg.det([member.along, member.outward]).round())
        return Moment(value=1e6 * load.value * handed, x=load.x, axis=load.axis, held=load.constant)
    arm, towards_base = load.eccentricity or actions.Eccentricity(), 1 if member.shape.base else -1
    place: dict[str, Any] = {"x": load.x, "height": "centroid", "offset": arm.z, "eccentricity": arm.y}
    return PointLoad(value=0.0, along=1e3 * load.value * towards_base, held=load.constant, **place)


def _on_a_single_member(member: Member, load: actions.Load) -> Iterator[Load]:
    if isinstance(load, actions.PointLoad | actions.Udl):
        yield _force(load, member.length)
    elif isinstance(load, actions.Torque):
        yield Torque(value=1e6 * load.value, x=load.x, bearing=load.bearing, held=load.constant)
    elif isinstance(load, actions.EndMoments):
        yield EndMoments(left=1e6 * load.left, right=1e6 * load.right, axis=load.axis, held=load.constant)
    elif isinstance(load, actions.Moment) or (isinstance(load, actions.AxialLoad) and load.x is not None):
        yield _along_the_member(member, load)
    elif isinstance(load, actions.AxialLoad):
        yield AxialLoad(value=1e3 * load.value, held=load.constant)
        yield from _of_eccentricity(member, load) if load.eccentricity else ()


def _on_a_frame(member: Member, load: OnAMember) -> Load:
    """A downward line load on a rafter is on each metre of plan. Every other one is on each metre of its member."""
    if isinstance(load, actions.AxialLoad | actions.Moment):
        return _along_the_member(member, load)
    force = _force(load, member.length)
    if load.direction == "normal":
        return force
    on_plan = isinstance(force, LineLoad) and load.direction == "z" and not member.is_column
    return _turned(
        member, force.times(abs(member.along[0])) if on_plan else force, _DOWN if load.direction == "z" else _RIGHT
    )


def loads_of(case: Case, structure: Structure, number: int) -> Iterator[Load]:
    """Yield the loads on one member of a structure that has none yet."""
    member = structure.members[number]
    for load in case.loads:
        if isinstance(load, actions.SelfWeight):
            weights = _weight(structure, number)
            yield from (replace(each.times(load.value), held=load.constant, is_weight=True) for each in weights)
        elif case.frame:
            yield from (_on_a_frame(member, own) for own in loads_on(case.frame.parts[number], [load]))
        elif not case.truss:
            yield from _on_a_single_member(member, _from_the_centroid(member, load))
        elif isinstance(load, actions.PointLoad | actions.Udl) and load.height == CHORDS[number]:
            yield replace(_force(load, member.length), height="shear_centre")
