"""The forces that press on a web through a flange."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from gmnia.structure import LineLoad, Member, PointLoad
from gmnia.structure.loads import bearing_extent, in_plane, is_short
from gmnia.structure.member import share_of_depth


@dataclass(frozen=True)
class PatchLoad:
    """A point load's share on one flange."""

    x: float
    force: float
    """Towards the other flange."""
    length: float
    side: int
    of_long_load: bool = False
    """Whether it stands for a stretch of a long line load."""
    y: float = 0.0


def _of_point_load(member: Member, load: PointLoad) -> Iterator[PatchLoad]:
    """The shells share a load between the flanges by its height. Only a share that pushes on the web can buckle it."""
    on_top = float(np.clip(share_of_depth(member.shape, load.x, load.height, load.offset), 0, 1))
    if force := abs(load.value) * (on_top if load.value > 0 else 1 - on_top):
        start, end = bearing_extent(load, member.length)
        yield PatchLoad((start + end) / 2, force, end - start, 1 if load.value > 0 else -1, y=member.y_of(load))


def _heaviest(load: LineLoad, x1: float, x2: float, depth: float) -> list[tuple[float, float]]:
    """Return where a stretch of a load presses most either way, with its share there. A buckle needs a depth to each side."""
    if load.shares[0] == load.shares[1]:
        return [((x1 + x2) / 2, load.shares[0])]
    margin = min(depth, (x2 - x1) / 2)
    ends = [(x1 + margin, float(load.share_at(x1))), (x2 - margin, float(load.share_at(x2)))]
    return ends if ends[0][1] * ends[1][1] < 0 else [max(ends, key=lambda end: abs(end[1]))]


def _of_line_load(member: Member, load: LineLoad, depth: float) -> Iterator[PatchLoad]:
    """A short one counts with two depths of it, and a long one with one, in the middle of each panel."""
    short, stiffeners = is_short(load, member.length, depth), member.shape.transverse_stiffeners
    panels = pairwise(np.unique(np.clip([0.0, member.length, *stiffeners], *load.extent)).tolist())
    for x1, x2 in [load.extent] if short else panels:
        value, bearing = load.value * min(x2 - x1, (2 if short else 1) * depth), min(x2 - x1, depth)
        for x, share in _heaviest(load, x1, x2, depth):
            point = PointLoad(value=share * value, x=x, bearing=bearing, height=load.height, offset=load.offset)
            patches = _of_point_load(member, replace(point, eccentricity=load.eccentricity))
            yield from (replace(patch, of_long_load=not short) for patch in patches)


def patch_loads(member: Member, depth: float) -> Iterator[PatchLoad]:
    """Yield those of a member's own loads. `depth` is the least of its section."""
    loads = in_plane(member.loads)
    for point in (load for load in loads if isinstance(load, PointLoad)):
        yield from _of_point_load(member, point)
    for line in (load for load in loads if isinstance(load, LineLoad) and abs(load.value) > 1e-9):
        yield from _of_line_load(member, line, depth) if line.height != "shear_centre" else ()
