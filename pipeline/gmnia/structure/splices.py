"""The splices at which one section cannot pass its forces straight on to the next."""

from itertools import pairwise

import numpy as np

from gmnia.steel.section import HEIGHTS
from gmnia.structure.ibeam import IBeam
from gmnia.structure.plates import Plate
from gmnia.structure.tube import TubeMember


def flange_shift(before: IBeam, after: IBeam, x: float, side: int) -> float:
    """Return how far the mid-plane of the top (+1) or the bottom (-1) flange rises at a step."""
    one, other = (each.without_haunches().level(HEIGHTS[side], x) for each in (before, after))
    return float(other - one)


def flanges_miss(before: IBeam, after: IBeam, x: float, side: int) -> bool:
    """Return whether the two flanges on one side of a step share no part of their thickness."""
    thicknesses = before.flange(side).thickness + after.flange(side).thickness
    return abs(flange_shift(before, after, x, side)) > thicknesses / 2


def wall_steps(before: TubeMember, after: TubeMember) -> set[int]:
    """Return +1 or -1 for each pair of walls that steps out or in past the other tube's, and 0 for one that overlaps."""
    one, other = before.section, after.section
    growths = (other.h - other.t) - (one.h - one.t), (other.b - other.t) - (one.b - one.t)
    return {0 if abs(growth) <= one.t + other.t else 1 if growth > 0 else -1 for growth in growths}


def walls_miss(before: TubeMember, after: TubeMember) -> bool:
    return wall_steps(before, after) != {0}


def splice_plates(beam: IBeam) -> dict[float, Plate]:
    """Return the plate across each step at which flanges miss each other. It is as their thickest, or as a thicker stiffener."""
    plates: dict[float, Plate] = {}
    for before, after in pairwise(beam.pieces):
        shapes, x = (before.shape, after.shape), after.x1
        if any(flanges_miss(*shapes, x, side) for side in (1, -1)):
            given = [each for each in beam.stiffeners if abs(each.x - x) < 1e-6]
            flanges = [shape.flange(side) for shape in shapes for side in (1, -1)]
            plates[x] = max((*flanges, *given), key=lambda plate: plate.thickness)
    return plates


def splice_plate_volume(shape: IBeam | TubeMember) -> float:
    """Return that of all its splice plates. An I-section's run through the tips of the flanges, and a tube's cap the larger one."""
    volume = 0.0
    if isinstance(shape, TubeMember):
        for before, after in ((one.shape, other.shape) for one, other in pairwise(shape.pieces)):
            large = max(before.section, after.section, key=lambda section: section.h)
            area = large.h * large.b * (np.pi / 4 if shape.is_round else 1)
            volume += area * max(before.section.t, after.section.t) * walls_miss(before, after)
        return volume
    for x, plate in splice_plates(shape).items():
        sides = [(shape.shape_at(at), side) for at in (x - 1, x + 1) for side in (1, -1)]
        tips = [(own.level(HEIGHTS[side], x), own.flange(side).width.at(x)) for own, side in sides]
        z, width = np.array(sorted(tips)).T
        volume += plate.thickness * float(np.diff(z) @ (width[:-1] + width[1:])) / 2
    return volume
