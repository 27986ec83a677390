"""The loads of a frame in the axes of its members."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gmnia.beam.loads import line_weight
from gmnia.beam.mass import GRAVITY, mass_kg
from gmnia.case import Case
from gmnia.case.actions import PointLoad, SelfWeight, Udl
from gmnia.case.frame import Part
from gmnia.case.frame_actions import loads_on


@dataclass(frozen=True)
class Resolved:
    across: PointLoad | Udl
    """The part that acts inward, square to the member."""
    along: float
    """The part along the member's x, in the same unit."""


def way_of(part: Part, load: PointLoad | Udl) -> np.ndarray:
    """(x, z) in the frame, of a positive load."""
    return np.array({"z": (0.0, -1.0), "x": (1.0, 0.0)}.get(load.direction) or -np.array(part.outward))


def _resolved(part: Part, load: PointLoad | Udl, per_plan: bool, lean: float) -> Resolved:
    way = way_of(part, load)
    way[0] -= lean * way[1]
    size = load.value * (abs(part.along[0]) if per_plan else 1.0)
    across = load.model_copy(update={"value": -size * float(np.dot(way, part.outward)), "direction": "z"})
    return Resolved(across, size * float(np.dot(way, part.along)))


def _weights(case: Case, part: Part) -> Iterator[Udl]:
    """A member weighs from end to end of its axis. What the frame weighs beyond that is mostly in the plates
    of the knees and the bases, so it is spread along the columns.
    """
    assert case.frame
    pieces = line_weight(case.of_member(part.keys, (), ()))
    if not part.is_column:
        return pieces
    by_axes = 2 * sum(mass_kg(case.of_member(each.keys, (), ())) for each in case.frame.parts[:2])
    plates = (mass_kg(case) - by_axes) * GRAVITY / (2 * part.length)
    return (piece.model_copy(update={"value": piece.value + plates}) for piece in pieces)


def resolved_loads(case: Case, part: Part, lean: float = 0.0) -> Iterator[Resolved]:
    """A downward line load on a rafter is on each metre of plan. Every other one is on each metre of its member.

    If the frame leans to the right by an angle, each downward load also pushes that way (EN 1993-1-1 5.3.2(7)).
    """
    for load in loads_on(part, case.loads):
        yield _resolved(part, load, isinstance(load, Udl) and load.direction == "z" and not part.is_column, lean)
    for weight in (load for load in case.loads if isinstance(load, SelfWeight)):
        for piece in _weights(case, part):
            yield _resolved(
                part, piece.times(weight.value).model_copy(update={"constant": weight.constant}), False, lean
            )
