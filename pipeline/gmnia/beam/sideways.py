"""First-order sideways bending and twist of a member, under lateral loads, torques and moments about z."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from gmnia.beam.basis import POINTS, WEIGHTS, piecewise
from gmnia.beam.constraints import Constraint, held_by, lateral_constraints, upright_constraints
from gmnia.beam.line import Line
from gmnia.structure import (
    Deck,
    EndMoments,
    Hold,
    LineLoad,
    PointLoad,
    Torque,
)


def _force_and_torque(line: Line, load: PointLoad | LineLoad | Torque, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Along y and about the x axis; for a line load, on each mm."""
    size = np.full_like(x, load.value)
    if isinstance(load, Torque):
        return 0 * size, size
    if load.direction == "y":
        return size, -size * (line.level(load.height, x) + load.offset)
    return 0 * size, -size * load.eccentricity


@dataclass(frozen=True)
class Sideways:
    """At a load factor of 1, in N and mm."""

    line: Line
    v: np.ndarray
    phi: np.ndarray
    """Amplitudes of the trial functions."""
    line_torque: np.ndarray
    """The load's torque on each mm, at the line's integration points."""
    reactions: list[tuple[Hold | Deck, float]]
    """The force along y, or the torque, that each exerts. A deck comes many times."""

    @classmethod
    @lru_cache(maxsize=2)  # many checks ask for that of one line
    def of(cls, line: Line) -> "Sideways":
        basis = piecewise(line.nodes)
        bare = line.lateral_matrices(basis)[0]
        constraints = lateral_constraints(line.member, line.nodes, basis, every_point=True)
        forces, spread = np.zeros((2, len(bare) // 2)), np.zeros_like(line.x)
        for load in line.sideways_loads:
            if isinstance(load, EndMoments):
                for x, moment in ((0.0, -load.left), (line.length, load.right)):
                    at = np.array([x])
                    forces += moment * np.outer([1, -line.level("shear_centre", at)[0]], basis(at)[1, 0])
            elif isinstance(load, LineLoad):
                sizes = np.array(_force_and_torque(line, load, line.x)) * line.cover(load)
                forces, spread = forces + (sizes * line.dx) @ basis(line.x)[0], spread + sizes[1]
            elif isinstance(load, PointLoad | Torque):
                at = np.array([load.x])
                forces += np.array(_force_and_torque(line, load, at)) @ basis(at)[0]
        stiffness, free = held_by(bare, constraints)
        moved = free @ np.linalg.solve(free.T @ stiffness @ free, free.T @ forces.ravel())
        exerted = np.array(
            [-each.stiffness * (each.row @ moved) if np.isfinite(each.stiffness) else 0.0 for each in constraints]
        )
        rigid, scale = np.isinf([each.stiffness for each in constraints]), 1 / np.sqrt(np.diag(bare))
        rows = np.array([each.row for each in constraints])[rigid] * scale
        sizes = np.linalg.norm(rows, axis=1)
        exerted[rigid] = (
            np.linalg.lstsq(rows.T / sizes, scale * (stiffness @ moved - forces.ravel()), rcond=1e-9)[0] / sizes
        )
        reactions = [
            (each.source, float(force)) for each, force in zip(constraints, exerted, strict=True) if each.source
        ]
        v, phi = np.split(moved, 2)
        return cls(line, v, phi, spread, reactions)

    def _shapes(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """v and phi, each with its slope and its curvature."""
        functions = piecewise(self.line.nodes)(x)
        return functions @ self.v, functions @ self.phi

    def displacement(self, x: np.ndarray) -> np.ndarray:
        """Along y, of the shear centre."""
        v, phi = self._shapes(x)
        return v[0] - self.line.level("shear_centre", x) * phi[0]

    def twist(self, x: np.ndarray) -> np.ndarray:
        return self._shapes(x)[1][0]

    def plate_moments(self, x: np.ndarray) -> np.ndarray:
        """About z, in each part that bends: the top flange, the bottom flange and the rest, or a whole tube.

        A flange's moment includes its share of the bimoment. Positive compresses the side of positive y.
        """
        (v, phi), E = self._shapes(x), self.line.steel.E
        return np.array(
            [E * I * (v[2] - z * phi[2] - 2 * slope * phi[1]) for I, z, slope in self.line.properties(x).plates]
        )

    def critical_factor(self) -> float:
        """At which a tube that these loads bend about its strong axis moves upright and twists."""
        line, basis = self.line, piecewise(self.line.nodes)
        f, df, ddf = basis(line.x)
        none, count = np.zeros((f.shape[1],) * 2), f.shape[1]
        bending = line.integral(line.steel.E * line.section.I_y, ddf, ddf)
        torsion = line.integral(line.steel.G * line.section.I_t, df, df)
        coupling = line.integral(self.plate_moments(line.x)[0], ddf, f)
        held = [
            Constraint(np.append(each.row, none[0]), each.stiffness) for each in upright_constraints(line.member, basis)
        ]
        held += [each for each in lateral_constraints(line.member, line.nodes, basis) if not each.row[:count].any()]
        stiffness = np.block([[bending, none], [none, torsion]])
        return line.solve(stiffness, np.block([[none, coupling], [coupling.T, none]]), held)[0]

    def plate_shears(self, x: np.ndarray) -> np.ndarray:
        """Away from the nodes."""
        step = 1e-7 * self.line.length
        return (self.plate_moments(x + step) - self.plate_moments(x - step)) / (2 * step)

    @cached_property
    def _element_torques(self) -> tuple[np.ndarray, np.ndarray]:
        """In the middle of each element, and its fall on each mm. With this weight, the mean twist is in equilibrium."""
        line = self.line
        torque = line.steel.G * line.section.I_t * self._shapes(line.x)[1][1]
        weights = 6 * POINTS * (1 - POINTS) * WEIGHTS
        return torque.reshape(-1, len(POINTS)) @ weights, self.line_torque.reshape(-1, len(POINTS)) @ WEIGHTS

    def torque(self, x: np.ndarray) -> np.ndarray:
        """St Venant's. In a tube it jumps at a load, which the smooth trial functions cannot."""
        line = self.line
        if line.member.ibeam:
            return line.steel.G * line.properties(x).I_t * self._shapes(x)[1][1]
        element = np.clip(np.searchsorted(line.nodes, x) - 1, 0, len(line.nodes) - 2)
        middle, fall = (values[element] for values in self._element_torques)
        return middle - fall * (x - (line.nodes[element] + line.nodes[element + 1]) / 2)
