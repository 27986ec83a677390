"""Elastic buckling of a beam or column whose cross-sections keep their shape.

A point at height z moves sideways by v - z phi, where v belongs to the straight x axis. Each
flange bends by the curvature of its own line, so tapers and monosymmetry need no further terms.
v' and phi' are continuous, also at a kink. docs/theory.md gives the energy.
"""

from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from gmnia.case import Case
from gmnia.case.actions import PointLoad, Udl
from gmnia.theory.basis import POINTS, WEIGHTS, Basis, lowest_mode, piecewise, unit_mode
from gmnia.theory.statics import Statics, bearing_extent

ELEMENTS = 8


@dataclass(frozen=True)
class Properties:
    """Of the sections at some x. `plates` holds I_z and the height of each part that bends sideways."""

    area: np.ndarray
    I_y: np.ndarray
    I_t: np.ndarray
    wagner: np.ndarray
    plates: list[tuple[np.ndarray, str]]


@dataclass(frozen=True)
class LineMode:
    alpha: float
    kind: str
    shape: np.ndarray
    """Displacement of the x axis at `Line.samples`, scaled to 1 mm."""
    moment: np.ndarray


def _nodes(case: Case) -> np.ndarray:
    length = case.structure.length
    held = sorted({0.0, length, *(x for restraint in case.restraints for x in restraint.x)})
    wanted = [*held, *(case.beam.kinks if case.beam else ())]
    for load in case.loads:
        wanted += [load.x] if isinstance(load, PointLoad) else load.extent(length) if isinstance(load, Udl) else []
    breaks = [0.0, length]
    for x in wanted:  # shorter elements would spoil the conditioning
        if np.abs(np.array(breaks) - x).min() > length / 1000:
            breaks.append(x)
    parts = [
        np.linspace(a, b, int(np.ceil((b - a) / length * ELEMENTS - 1e-9)) + 1)[1:] for a, b in pairwise(sorted(breaks))
    ]
    return np.concatenate([[0.0], *parts])


class Line:
    def __init__(self, case: Case) -> None:
        self.case, self.steel, self.length = case, case.steel, case.structure.length
        self.nodes = _nodes(case)
        sizes = np.diff(self.nodes)[:, None]
        self.x, self.dx = (self.nodes[:-1, None] + sizes * POINTS).ravel(), (sizes * WEIGHTS).ravel()
        # For peak values: all along, and just to either side of every node.
        self.samples = (self.nodes[:-1, None] + sizes * np.linspace(1e-3, 1 - 1e-3, 13).round(6)).ravel()
        self.stations = np.union1d(self.samples, self.nodes)
        self.section = self._properties(self.x)
        self.statics = Statics(case, lambda x: self.level("centroid", x), self.x, self.dx / self.section.I_y)

    def level(self, height: str, x: np.ndarray) -> np.ndarray:
        if self.case.beam:
            return self.case.beam.level(height, x)
        assert self.case.column
        tube = self.case.column.tube("section")
        return np.full(np.shape(x), {"top": 0.5, "bottom": -0.5}.get(height, 0.0) * (tube.h - tube.t))

    def _properties(self, x: np.ndarray) -> Properties:
        if beam := self.case.beam:
            s, web = beam.section(x), beam.web
            waves = (
                s.wave_torsion(web.wave_length, web.wave_depth, self.steel.E, self.steel.G)
                if web.wave_length and web.wave_depth
                else 0
            )
            plates = [(s.I_z_top, "top"), (s.I_z_bottom, "bottom"), (s.I_z_web, "shear_centre")]
            return Properties(s.area, s.I_y, s.I_t + waves, s.wagner, plates)
        assert self.case.column
        tube, ones = self.case.column.tube("section"), np.ones_like(x)
        return Properties(tube.area * ones, tube.I_y * ones, tube.I_t * ones, 0 * ones, [(tube.I_z * ones, "centroid")])

    def _integral(self, weight: np.ndarray | float, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        return (a.T * (weight * self.dx)) @ b

    def lateral_matrices(self, basis: Basis) -> tuple[np.ndarray, np.ndarray]:
        """Elastic and geometric stiffness for the amplitudes of v, then of phi."""
        x, s, E, integral = self.x, self.section, self.steel.E, self._integral
        f, df, ddf = basis(x)
        n, step = f.shape[1], 1e-7 * self.length
        stiffness, geometric = np.zeros((2, 2 * n, 2 * n))
        for I_z, height in s.plates:
            before, z, after = self.level(height, x + np.array([[-step], [0], [step]]))
            curvature = np.hstack([ddf, -z[:, None] * ddf - ((after - before) / step)[:, None] * df])
            stiffness += integral(E * I_z, curvature, curvature)
        stiffness[n:, n:] += integral(self.steel.G * s.I_t, df, df)

        N, M, z_c = -self.statics.compression, self.statics.moment(x), self.level("centroid", x)
        polar = s.I_y + sum(I_z for I_z, _ in s.plates)
        twisting = N * (polar / s.area + z_c**2) - M * (s.wagner / s.I_y + 2 * z_c)  # the integral of sigma (y^2 + z^2)
        geometric[:n, :n] = integral(N, df, df)
        geometric[:n, n:] = -integral(self.statics.moment_about_axis(x), df, df) - integral(
            self.statics.shear(x), df, f
        )
        geometric[n:, :n] = geometric[:n, n:].T
        geometric[n:, n:] = integral(twisting, df, df)
        for load in self.case.loads:
            if isinstance(load, PointLoad) and self._reaches(load.x):
                at = np.array([load.x])
                value = basis(at)[0]
                geometric[n:, n:] -= 1000 * load.value * (self.level(load.height, at) + load.offset) * value.T @ value
            elif isinstance(load, Udl):
                x1, x2 = load.extent(self.length)
                cover = np.diff(np.clip(self.nodes[0] + np.append(0, np.cumsum(self.dx)), x1, x2)) / self.dx
                geometric[n:, n:] -= integral(cover * load.value * (self.level(load.height, x) + load.offset), f, f)
        return stiffness, geometric

    def _solve(self, stiffness: np.ndarray, geometric: np.ndarray, held: list[np.ndarray]) -> tuple[float, np.ndarray]:
        """Buckling within the space in which the `held` combinations are zero."""
        scale = 1 / np.sqrt(np.diag(stiffness))
        rows = np.array(held) * scale
        _, sizes, directions = np.linalg.svd(rows / np.linalg.norm(rows, axis=1, keepdims=True))
        free = scale[:, None] * directions[int(np.sum(sizes > 1e-9)) :].T
        alpha, shape = lowest_mode(free.T @ stiffness @ free, free.T @ geometric @ free)
        return alpha, free @ shape

    def _unit_mode(
        self, basis: Basis, amplitudes: np.ndarray, second_moment: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        value, _, curvature = basis(self.samples) @ amplitudes
        return unit_mode(value, self.steel.E * np.interp(self.samples, self.x, second_moment) * curvature)

    def _lateral_holds(self, basis: Basis) -> list[np.ndarray]:
        """Forks at the first and the last node, or a cantilever's root and free tip, and the restraints between."""
        start, end = self.nodes[[0, -1]]
        points = [(x, r) for r in self.case.restraints for x in r.x if self._reaches(x)]
        values, slopes, _ = basis(np.array([start, end, *(x for x, _ in points)]))
        zero = np.zeros_like(values[0])
        forks = [values[0]]
        if self.statics.cantilever and start == 0:
            forks.append(slopes[0])
        if not self.statics.cantilever or end < self.length:
            forks.append(values[1])
        held = []
        for value, (x, restraint) in zip(values[2:], points, strict=True):
            if restraint.kind == "lateral":
                held.append(
                    np.concatenate([value, -(self.level(restraint.height, np.array(x)) + restraint.offset) * value])
                )
            else:
                forks.append(value)
        return held + [np.concatenate(pair) for value in forks for pair in ((value, zero), (zero, value))]

    def _reaches(self, x: float) -> bool:
        """Whether x lies between the first and the last node, round-off aside."""
        margin = 1e-9 * self.length
        return self.nodes[0] - margin <= x <= self.nodes[-1] + margin

    def critical_between(self, x1: float, x2: float) -> float:
        """The lateral critical factor of the length between two nodes, cut free and put on forks."""
        part, inside = copy(self), (self.x > x1) & (self.x < x2)
        part.nodes = self.nodes[(self.nodes >= x1) & (self.nodes <= x2)]
        part.x, part.dx = self.x[inside], self.dx[inside]
        part.section = self._properties(part.x)
        basis = piecewise(part.nodes)
        return part._solve(*part.lateral_matrices(basis), part._lateral_holds(basis))[0]

    def under(self, *kinds: str) -> "Line":
        """The same member with only these kinds of load."""
        return Line(
            self.case.model_copy(update={"loads": tuple(load for load in self.case.loads if load.kind in kinds)})
        )

    @cached_property
    def lateral(self) -> LineMode:
        basis = piecewise(self.nodes)
        held = self._lateral_holds(basis)
        stiffness, geometric = self.lateral_matrices(basis)
        alpha, shape = self._solve(stiffness, geometric, held)
        v, phi = np.split(shape, 2)
        twist = self._integral(self.steel.G * self.section.I_t, basis(self.x)[1] @ phi, basis(self.x)[1] @ phi)
        twists = self.case.beam is not None and twist > 1e-3 * (shape @ stiffness @ shape)
        I_z = np.sum([I_z for I_z, _ in self.section.plates], axis=0)
        return LineMode(
            alpha, "lateral_torsional" if twists else "global_out_of_plane", *self._unit_mode(basis, v, I_z)
        )

    @cached_property
    def in_plane(self) -> LineMode:
        if self.statics.compression <= 0:
            return LineMode(np.inf, "global_in_plane", 0 * self.samples, 0 * self.samples)
        basis = piecewise(self.nodes)
        _, df, ddf = basis(self.x)
        values, slopes, _ = basis(np.array([0.0, self.length, *self.statics.props]))
        held = [values[0], slopes[0] if self.statics.cantilever else values[1], *values[2:]]
        stiffness = self._integral(self.steel.E * self.section.I_y, ddf, ddf)
        alpha, shape = self._solve(stiffness, self._integral(-self.statics.compression, df, df), held)
        return LineMode(alpha, "global_in_plane", *self._unit_mode(basis, shape, self.section.I_y))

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
        loads = list(self.case.loads)
        for i, load in enumerate(loads):
            if isinstance(load, PointLoad) and load.bearing:
                x1, x2 = bearing_extent(load, self.length)
                loads[i] = Udl.model_construct(kind="udl", value=1000 * load.value / (x2 - x1), x1=x1, x2=x2)
        if loads == list(self.case.loads):
            return self.peak_moment
        return min(Line(self.case.model_copy(update={"loads": tuple(loads)})).peak_moment, self.peak_moment)
