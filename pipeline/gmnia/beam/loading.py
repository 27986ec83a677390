"""The loads on a member as weights on its movements, and the forces that they leave in it."""

from collections.abc import Iterator, Sequence
from copy import copy
from functools import cache

import numpy as np

from gmnia.beam.element import POINTS, WEIGHTS, gauss_points
from gmnia.beam.movements import (
    ACROSS,
    ALONG,
    IN_THE_PLANE,
    LATERAL,
    SLOPE,
    TWIST,
    UNIT,
    arm_of,
    lateral_slope,
    of_point,
)
from gmnia.structure import AxialLoad, EndMoments, LineLoad, Load, Member, Moment, PointLoad, Torque
from gmnia.structure.loads import load_stations

# What a load gives beside its seven weights: its force towards the axis times its distance, which softens twist.
LEVERAGE = 7


def _of_force(member: Member, load: PointLoad | LineLoad, z: np.ndarray) -> np.ndarray:
    """Return the weights and the leverage of a force at the heights z."""
    sizes, y = np.zeros((*z.shape, 8)), arm_of(member, load)
    if load.direction == "y":
        sizes[..., :7] = load.value * of_point(LATERAL, z)
        sizes[..., LEVERAGE] = -load.value * y
        return sizes
    # A load on a sloping chord stands plumb above the axis, and so has no moment about it.
    arm, stretch = (0 * z, member.along[0] ** -2) if member.has_plumb_heights else (z, 1.0)
    sizes[..., :7] = load.along * of_point(ALONG, arm) - load.value * of_point(ACROSS, z, y)
    sizes[..., LEVERAGE] = load.value * z * stretch
    return sizes


def _at_points(member: Member, load: Load) -> Iterator[tuple[float, np.ndarray]]:
    """Yield the x and the weights of a load that is no force across the member."""
    level = member.shape.level
    if isinstance(load, Torque):
        yield load.x, load.value * UNIT[TWIST]
    elif isinstance(load, Moment):
        yield load.x, load.value * (-UNIT[SLOPE] if load.axis == "y" else lateral_slope(level("shear_centre", load.x)))
    elif isinstance(load, AxialLoad):
        for x, push in ((0.0, load.value), (member.length, -load.value)):
            yield x, push * of_point(ALONG, level("centroid", x))
    elif isinstance(load, EndMoments):
        for x, moment in ((0.0, -load.left), (member.length, load.right)):
            yield x, moment * (UNIT[SLOPE] if load.axis == "y" else lateral_slope(level("shear_centre", x)))


class Loading:
    """The loads on one member. Between each two `edges` they are smooth, and point loads lie on those."""

    def __init__(self, member: Member, loads: Sequence[Load], stations: np.ndarray) -> None:
        """The `stations` are the nodes, and every place where a support, a joint or any other load acts."""
        self.edges = np.unique(np.append(stations, load_stations(loads)))
        self.x, self.dx = gauss_points(self.edges)
        self.at_edges = np.zeros((len(self.edges), 8))
        self.intensity = np.zeros((*self.x.shape, 8))
        heights_at_edges = cache(lambda height: member.shape.level(height, self.edges))
        heights_between = cache(lambda height: member.shape.level(height, self.x))
        for load in loads:
            if isinstance(load, LineLoad):
                under = slice(*np.searchsorted(self.edges, load.extent))
                sizes = _of_force(member, load, heights_between(load.height)[under] + load.offset)
                self.intensity[under] += sizes * load.share_at(self.x[under])[..., None]
            elif isinstance(load, PointLoad):
                i = np.searchsorted(self.edges, load.x)
                self.at_edges[i] += _of_force(member, load, heights_at_edges(load.height)[i] + load.offset)
                if load.along and load.eccentricity:  # it bends the whole section sideways
                    self.at_edges[i, :7] -= (
                        load.along * load.eccentricity * lateral_slope(heights_at_edges("shear_centre")[i])
                    )
            else:
                for x, weights in _at_points(member, load):
                    self.at_edges[np.searchsorted(self.edges, x), :7] += weights

    def as_points(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the x and the sizes of point loads that do the same work."""
        sizes = np.vstack([self.at_edges, (self.intensity * self.dx[..., None]).reshape(-1, 8)])
        loaded = sizes.any(axis=1)
        return np.append(self.edges, self.x)[loaded], sizes[loaded]


class InternalForces:
    """The forces in the plane of a member, by the balance of all that acts on it before each x."""

    def __init__(self, loading: Loading, x: np.ndarray, reactions: np.ndarray) -> None:
        """The `reactions` are the weights with which supports and joints act at x."""
        self._edges, lengths = loading.edges, np.diff(loading.edges)[:, None]
        jumps = loading.at_edges[:, IN_THE_PLANE]
        np.add.at(jumps, np.searchsorted(self._edges, x), reactions[:, IN_THE_PLANE])

        # Each line load is taken as linear between two edges, with its resultant and its moment kept.
        intensity = loading.intensity[..., IN_THE_PLANE]
        self._rise = (12 * (POINTS - 0.5) * WEIGHTS) @ intensity / lengths
        self._intensity = WEIGHTS @ intensity - self._rise * lengths / 2
        gained = self._within(np.arange(len(lengths)), lengths[:, 0])
        self._at_starts = np.cumsum(jumps[:-1] * (1, 1, -1) + gained, axis=0) - gained
        levered = self._at_starts[:, 1] * lengths[:, 0]
        self._at_starts[:, 2] += np.cumsum(levered) - levered
        axial = self._at_starts[:, 0]  # the rules ask whether there is any, so round-off must not leave some
        axial[np.abs(axial) < 1e-9 * np.abs(axial).max()] = 0.0

    @property
    def is_compressed(self) -> bool:
        at_ends = self._at_starts[:, 0] + self._intensity[:, 0] * np.diff(self._edges)
        return bool(max(self._at_starts[:, 0].max(), at_ends.max()) > 0)

    def plus(self, other: "InternalForces", factor: float) -> "InternalForces":
        """Return the sum with a multiple of other forces, which have the same edges."""
        total = copy(self)
        for name in ("_rise", "_intensity", "_at_starts"):
            setattr(total, name, getattr(self, name) + factor * getattr(other, name))
        total._at_starts[np.abs(total._at_starts) < 1e-9 * np.abs(self._at_starts)] = 0.0  # where the two cancel
        return total

    def _within(self, stretch: np.ndarray, distance: np.ndarray) -> np.ndarray:
        """Return what the line loads add to the three forces, from the start of a stretch."""
        if not (self._intensity.any() or self._rise.any()):  # as on the many braces of a truss
            return np.zeros((*distance.shape, 3))
        intensity, rise = self._intensity[stretch], self._rise[stretch]
        gained = (intensity + rise * distance[..., None] / 2) * distance[..., None]
        gained[..., 2] = (intensity[..., 1] / 2 + rise[..., 1] * distance / 6) * distance**2 - gained[..., 2]
        return gained

    def __call__(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the compression, the shear force, and the sagging moment about the x axis."""
        stretch = np.searchsorted(self._edges[1:-1], x)
        distance = x - self._edges[stretch]
        at_start = self._at_starts[stretch]
        forces = at_start + self._within(stretch, distance)
        return forces[..., 0], forces[..., 1], forces[..., 2] + at_start[..., 1] * distance
