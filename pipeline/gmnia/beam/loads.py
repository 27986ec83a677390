"""The loads of a case as the analyses take them: self-weight and eccentric axial forces become plain loads."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from gmnia.beam.mass import DENSITY, GRAVITY, mass_kg, part_masses, steel_area
from gmnia.case import Case
from gmnia.case.actions import AxialLoad, EndMoments, PointLoad, SelfWeight, Torque, Udl

Acting = Udl | PointLoad | EndMoments | AxialLoad | Torque
# A tapered length weighs on the beam in this many steps.
_STEPS = 4


def _weight(case: Case) -> Iterator[Acting]:
    """A column stands upright, and its whole weight is put on its head."""
    if case.column:
        yield AxialLoad(kind="axial", value=mass_kg(case) * GRAVITY / 1e3)
    elif case.truss:
        masses = part_masses(case)
        for chord in ("top", "bottom"):
            mass = masses[f"{chord} chord"] + (masses["diagonals"] + masses["posts"]) / 2
            x1, x2 = case.truss.joints(chord)[0], case.truss.joints(chord)[-1]
            yield Udl(kind="udl", value=mass * GRAVITY / (x2 - x1), x1=x1, x2=x2, height=chord)
    else:
        yield from line_weight(case)


def line_weight(case: Case) -> Iterator[Udl]:
    """Of a single member, along it."""
    length, weight = case.structure.length, mass_kg(case) * GRAVITY
    if (beam := case.ibeam) and np.ptp(steel_area(beam, beam.kinks)) > 0:
        edges = np.unique([np.linspace(a, b, _STEPS + 1) for a, b in pairwise(beam.kinks)])
        areas = steel_area(beam, (edges[:-1] + edges[1:]) / 2)
        ribs = weight - DENSITY * GRAVITY * float(areas @ np.diff(edges))
        for (x1, x2), area in zip(pairwise(edges), areas, strict=True):
            yield Udl(kind="udl", value=DENSITY * GRAVITY * area + ribs / length, x1=x1, x2=x2, height="shear_centre")
    else:
        yield Udl(kind="udl", value=weight / length, height="shear_centre")


def _of_eccentricity(case: Case, load: AxialLoad) -> Iterator[EndMoments]:
    """At both ends, but for one whose support takes the moment: a rigid one, or the spring under a free-standing member."""
    member = case.member
    assert member and load.eccentricity
    bases = {end.x for end in member.ends if end.held}
    propped = {hold.movement for hold in case.holds if hold.x not in bases} | {"lateral" for _ in case.decks}
    for axis, fixity, movement in (("y", "major", "vertical"), ("z", "minor", "lateral")):
        stands_free = bool(member.tips) and movement not in propped
        moment = load.value * (load.eccentricity.z if axis == "y" else load.eccentricity.y) / 1e3
        springs = [getattr(end, fixity) for end in member.ends]
        left, right = (0.0 if k == math.inf or (k and stands_free) else moment for k in springs)
        if left or right:
            yield EndMoments.model_construct(kind="end_moments", left=left, right=right, axis=axis)


def acting_loads(case: Case) -> list[Acting]:
    acting: list[Acting] = []
    for load in case.loads:
        parts: list[Acting]
        if isinstance(load, SelfWeight):
            parts = [part.times(load.value) for part in _weight(case)]
        elif isinstance(load, AxialLoad) and load.eccentricity:
            parts = [load.model_copy(update={"eccentricity": None}), *_of_eccentricity(case, load)]
        else:
            acting.append(load)
            continue
        acting += [part.model_copy(update={"constant": load.constant}) for part in parts]
    return acting


def in_plane(loads: Sequence[Acting]) -> list[Acting]:
    """Those that act in the plane of the web. An eccentric one also twists the member."""
    return [
        load
        for load in loads
        if not isinstance(load, Torque) and getattr(load, "direction", "z") == "z" and getattr(load, "axis", "y") == "y"
    ]


def out_of_plane(loads: Sequence[Acting]) -> list[Acting]:
    """Those that bend the member sideways or twist it."""
    return [
        load
        for load in loads
        if any(load.sizes.values()) and (not in_plane([load]) or getattr(load, "eccentricity", None))
    ]


def bearing_extent(load: PointLoad | Torque, length: float) -> tuple[float, float]:
    """The part of a concentrated load's bearing that lies on the member."""
    half = (load.bearing or min(100.0, length / 50)) / 2
    return max(load.x - half, 0.0), min(load.x + half, length)


def is_short(load: Udl, length: float, depth: float) -> bool:
    """Whether a line load acts on a member of this length and depth much as a point load does."""
    x1, x2 = load.extent(length)
    return x2 - x1 <= min(4 * depth, length / 2)


def load_stations(loads: Sequence[Acting], length: float) -> list[float]:
    """Where loads act, start and stop."""
    points = [load.x for load in loads if isinstance(load, PointLoad | Torque)]
    return points + [x for load in loads if isinstance(load, Udl) for x in load.extent(length)]
