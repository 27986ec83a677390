"""Elastic buckling of a beam or column whose cross-sections keep their shape.

A point at height z moves sideways by v - z phi, where v belongs to the straight x axis. Each
flange bends by the curvature of its own line, so tapers and monosymmetry need no further terms.
v' and phi' are continuous, also at a kink. docs/theory.md gives the energy.
"""

import math
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from gmnia.beam.basis import POINTS, WEIGHTS, Basis, lowest_mode, piecewise, unit_mode
from gmnia.beam.constraints import Constraint, held_by, lateral_constraints, upright_constraints
from gmnia.beam.statics import Statics
from gmnia.structure import (
    AxialLoad,
    LineLoad,
    Load,
    Member,
    PointLoad,
    Torque,
    forks_among,
)
from gmnia.structure.loads import (
    bearing_extent,
    in_plane,
    load_stations,
    out_of_plane,
)

ELEMENTS = 8
# On an elastic deck a member buckles in shorter waves.
ELEMENTS_ON_A_DECK = 16
# Elements below this share of the length would spoil the conditioning.
_SHORTEST = 1e-3
# With more trial functions than this, it pays to skip the elements in which each is zero.
_MANY_FUNCTIONS = 500


@dataclass(frozen=True)
class Properties:
    """Of the sections at some x. `plates` holds I_z, the height and the slope of each part that bends sideways."""

    area: np.ndarray
    I_y: np.ndarray
    I_t: np.ndarray
    wagner: np.ndarray
    plates: list[tuple[np.ndarray, np.ndarray, np.ndarray]]

    @property
    def I_z(self) -> np.ndarray:
        return np.sum([I_z for I_z, *_ in self.plates], axis=0)


@dataclass(frozen=True)
class LineMode:
    alpha: float
    kind: str
    shape: np.ndarray
    """Displacement of the x axis at `Line.samples`, scaled to 1 mm."""
    moment: np.ndarray


def _clear_of_the_holds(member: Member, load: Load) -> Load:
    """A force or a torque just beside a hold needs an element between the two, which then carries all of it."""
    length = member.length
    for x in (hold.x for hold in member.holds) if isinstance(load, PointLoad | Torque) else ():
        assert isinstance(load, PointLoad | Torque)
        if 0 < abs(load.x - x) <= _SHORTEST * length:
            return replace(load, x=min(max(x + math.copysign(1.01 * _SHORTEST * length, load.x - x), 0.0), length))
    return load


def _nodes(member: Member, loads: Sequence[Load], sideways: Sequence[Load]) -> np.ndarray:
    length, count = member.length, ELEMENTS_ON_A_DECK if member.decks else ELEMENTS
    held = sorted({*(hold.x for hold in member.holds), *(x for deck in member.decks for x in (deck.x1, deck.x2))})
    wanted = [*held, *load_stations(sideways), *member.shape.kinks, *load_stations(loads)]
    breaks = [0.0, length]
    for x in wanted:
        if np.abs(np.array(breaks) - x).min() > _SHORTEST * length:
            breaks.append(x)
    parts = [
        np.linspace(a, b, int(np.ceil((b - a) / length * count - 1e-9)) + 1)[1:] for a, b in pairwise(sorted(breaks))
    ]
    return np.concatenate([[0.0], *parts])


class Line:
    def __init__(self, member: Member, loads: Sequence[Load] | None = None) -> None:
        """All loads grow together here, the held ones too. `loads` take the place of the member's."""
        self.member, self.shape, self.steel, self.length = member, member.shape, member.steel, member.length
        self.acting = list(member.loads if loads is None else loads)
        self.loads = in_plane(self.acting)
        self.sideways_loads = [_clear_of_the_holds(member, load) for load in out_of_plane(self.acting)]
        self.nodes = _nodes(member, self.acting, self.sideways_loads)
        sizes = np.diff(self.nodes)[:, None]
        self.x, self.dx = (self.nodes[:-1, None] + sizes * POINTS).ravel(), (sizes * WEIGHTS).ravel()
        # For peak values: all along, and just to either side of every node.
        self.samples = (self.nodes[:-1, None] + sizes * np.linspace(1e-3, 1 - 1e-3, 13).round(6)).ravel()
        self.stations = np.union1d(self.samples, self.nodes)
        self.section = self.properties(self.x)
        self.statics = self._statics(self.dx / (self.steel.E * self.section.I_y))

    def _statics(self, bending: np.ndarray) -> Statics:
        return Statics(self.shape, self.member.holds, self.loads, self.x, bending)

    @property
    def at_joints(self) -> dict[float, float]:
        """In a frame: the x of each end that no fork holds, with the critical factor of the bay that runs through it."""
        return {}

    def level(self, height: str, x: np.ndarray) -> np.ndarray:
        return self.shape.level(height, x)

    def properties(self, x: np.ndarray) -> Properties:
        if self.member.tube:
            tube, ones = self.member.tube.section, np.ones_like(x)
            plates = [(tube.I_z * ones, 0 * ones, 0 * ones)]
            return Properties(tube.area * ones, tube.I_y * ones, tube.I_t * ones, 0 * ones, plates)
        beam, step = self.member.ibeam, 1e-7 * self.length
        assert beam
        s, around = beam.net_section(x), x + np.array([[-step], [0], [step]])
        I_t = s.I_t + (beam.wave.torsion(s, self.steel.E, self.steel.G) if beam.wave else 0.0)
        top, bottom, centre = (beam.level(height, around) for height in ("top", "bottom", "shear_centre"))
        inner = bottom + beam.haunch_depth(around)
        lines = [(s.I_z_top, top), (s.I_z_bottom, bottom), (s.I_z_inner, inner)]
        lines.append((s.I_z - s.I_z_top - s.I_z_bottom - s.I_z_inner, centre))
        plates = [(I_z, z, (after - before) / (2 * step)) for I_z, (before, z, after) in lines]
        return Properties(s.area, s.I_y, I_t, s.wagner, plates)

    def integral(self, weight: np.ndarray | float, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        if a.ndim == 2 and a.shape[1] > _MANY_FUNCTIONS:
            from scipy.sparse import csr_array

            return (csr_array(a.T * (weight * self.dx)) @ csr_array(b)).toarray()
        return (a.T * (weight * self.dx)) @ b

    def lateral_matrices(self, basis: Basis) -> tuple[np.ndarray, np.ndarray]:
        """Elastic and geometric stiffness for the amplitudes of v, then of phi."""
        x, s, E, integral = self.x, self.section, self.steel.E, self.integral
        f, df, ddf = basis(x)
        n = f.shape[1]
        stiffness, geometric = np.zeros((2, 2 * n, 2 * n))
        for I_z, z, slope in s.plates:
            curvature = np.hstack([ddf, -z[:, None] * ddf - 2 * slope[:, None] * df])
            stiffness += integral(E * I_z, curvature, curvature)
        stiffness[n:, n:] += integral(self.steel.G * s.I_t, df, df)

        N, M, z_c = -self.statics.axial(x), self.statics.moment(x), self.level("centroid", x)
        polar = s.I_y + s.I_z
        twisting = N * (polar / s.area + z_c**2) - M * (s.wagner / s.I_y + 2 * z_c)  # the integral of sigma (y^2 + z^2)
        geometric[:n, :n] = integral(N, df, df)
        geometric[:n, n:] = -integral(self.statics.moment_about_axis(x), df, df) - integral(
            self.statics.shear(x), df, f
        )
        geometric[n:, :n] = geometric[:n, n:].T
        geometric[n:, n:] = integral(twisting, df, df)
        if points := [load for load in self.loads if isinstance(load, PointLoad) and self._reaches(load.x)]:
            value = basis(np.array([load.x for load in points]))[0]
            leverage = [load.value * (float(self.shape.level(load.height, load.x)) + load.offset) for load in points]
            geometric[n:, n:] -= (value.T * leverage) @ value
        if lines := [load for load in self.loads if isinstance(load, LineLoad)]:
            heights = {height: self.level(height, x) for height in {load.height for load in lines}}
            along = [self.cover(load) * load.value * (heights[load.height] + load.offset) for load in lines]
            geometric[n:, n:] -= integral(np.sum(along, axis=0), f, f)
        forks = forks_among(self.member.holds)
        props = {hold.x: hold for hold in self.member.holds if hold.movement == "vertical" and hold.x not in forks}
        for prop in (prop for prop in props.values() if self._reaches(prop.x)):
            at = np.array([prop.x])
            value, z = basis(at)[0], self.level(prop.height, at) + prop.offset
            geometric[n:, n:] += self.statics.reactions[prop.x] * z * value.T @ value
        return stiffness, geometric

    def cover(self, load: LineLoad) -> np.ndarray:
        """The share of each integration point's length that a line load covers."""
        return np.diff(np.clip(self.nodes[0] + np.append(0, np.cumsum(self.dx)), *load.extent)) / self.dx

    def solve(self, stiffness: np.ndarray, geometric: np.ndarray, held: list[Constraint]) -> tuple[float, np.ndarray]:
        stiffness, free = held_by(stiffness, held)
        if not free.size:
            return np.inf, np.zeros(len(stiffness))
        alpha, shape = lowest_mode(free.T @ stiffness @ free, free.T @ geometric @ free)
        return alpha, free @ shape

    def _unit_mode(
        self, basis: Basis, amplitudes: np.ndarray, second_moment: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        value, _, curvature = basis(self.samples) @ amplitudes
        return unit_mode(value, self.steel.E * np.interp(self.samples, self.x, second_moment) * curvature)

    def _reaches(self, x: float) -> bool:
        """Whether x lies between the first and the last node, round-off aside."""
        margin = 1e-9 * self.length
        return self.nodes[0] - margin <= x <= self.nodes[-1] + margin

    def between(self, x1: float, x2: float) -> "Line":
        """The length between two nodes, for its lateral stiffness. It keeps its forces and its x."""
        part, inside = copy(self), (self.x > x1) & (self.x < x2)
        part.nodes = self.nodes[(self.nodes >= x1) & (self.nodes <= x2)]
        part.x, part.dx = self.x[inside], self.dx[inside]
        part.section = self.properties(part.x)
        return part

    def critical_between(self, x1: float, x2: float) -> float:
        """The lateral critical factor of the length between two nodes, cut free and put on forks."""
        part = self.between(x1, x2)
        basis = piecewise(part.nodes)
        return part.solve(*part.lateral_matrices(basis), lateral_constraints(self.member, part.nodes, basis))[0]

    def axial_alone(self) -> "Line":
        return Line(self.member, [load for load in self.loads if isinstance(load, AxialLoad)])

    def bending_alone(self) -> "Line":
        return Line(self.member, [load for load in self.loads if not isinstance(load, AxialLoad)])

    @cached_property
    def lateral(self) -> LineMode:
        basis = piecewise(self.nodes)
        held = lateral_constraints(self.member, self.nodes, basis)
        stiffness, geometric = self.lateral_matrices(basis)
        alpha, shape = self.solve(stiffness, geometric, held)
        v, phi = np.split(shape, 2)
        twist = self.integral(self.steel.G * self.section.I_t, basis(self.x)[1] @ phi, basis(self.x)[1] @ phi)
        twists = self.member.ibeam is not None and twist > 1e-3 * (shape @ stiffness @ shape)
        return LineMode(
            alpha,
            "lateral_torsional" if twists else "global_out_of_plane",
            *self._unit_mode(basis, v, self.section.I_z),
        )

    @cached_property
    def in_plane(self) -> LineMode:
        if self.statics.compression <= 0:
            return LineMode(np.inf, "global_in_plane", 0 * self.samples, 0 * self.samples)
        basis = piecewise(self.nodes)
        _, df, ddf = basis(self.x)
        held = upright_constraints(self.member, basis)
        stiffness = self.integral(self.steel.E * self.section.I_y, ddf, ddf)
        alpha, shape = self.solve(stiffness, self.integral(-self.statics.compression, df, df), held)
        return LineMode(alpha, "global_in_plane", *self._unit_mode(basis, shape, self.section.I_y))

    @property
    def alpha_in_plane(self) -> float:
        """The critical factor that amplifies its forces. In a frame it is the frame's, and not that of `in_plane`."""
        return self.in_plane.alpha

    @property
    def alpha_as_strut(self) -> float:
        """The critical factor that gives its slenderness in its plane."""
        return self.in_plane.alpha

    def ritz(self, basis: Basis) -> float:
        """The critical factor with trial functions that meet the supports by themselves."""
        return lowest_mode(*self.lateral_matrices(basis))[0]

    @cached_property
    def moments(self) -> np.ndarray:
        """At `stations`."""
        return self.statics.moment(self.stations)

    @cached_property
    def peak_moment(self) -> float:
        i = int(np.argmax(np.abs(self.moments)))
        near = np.linspace(self.stations[max(i - 2, 0)], self.stations[min(i + 2, len(self.stations) - 1)], 41)
        return float(max(np.abs(self.statics.moment(near)).max(), abs(self.moments[i])))

    @cached_property
    def carried_moment(self) -> float:
        """The peak moment with each point load spread over a `bearing` that was given, as the shells carry it.

        It is the one to print beside a resistance. It is never above `peak_moment`, which the checks use.
        """
        loads = list(self.loads)
        for i, load in enumerate(loads):
            if isinstance(load, PointLoad) and load.bearing:
                x1, x2 = bearing_extent(load, self.length)
                loads[i] = LineLoad(value=load.value / (x2 - x1), x1=x1, x2=x2)
        if loads == self.loads:
            return self.peak_moment
        return min(Line(self.member, loads).peak_moment, self.peak_moment)
