"""A frame in its own plane: first-order forces and displacements, and the critical factor.

Each member has the trial functions of a single beam, for its deflection w and for the stretch u of its axis.
The joints are rigid and have no size. Shear deformation counts in the displacements alone.
"""

from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.linalg import block_diag

from gmnia.beam.basis import lowest_mode, piecewise
from gmnia.beam.constraints import Constraint, held_by
from gmnia.beam.line import Line
from gmnia.beam.shear import close_stations, shear_drop
from gmnia.structure import (
    LineLoad,
    Member,
    PointLoad,
    Structure,
)

# Which members meet, and with which of their ends: 0 is the start and 1 the end.
Joint = tuple[tuple[int, int], tuple[int, int]]
JOINTS: tuple[Joint, ...] = (((0, 1), (1, 0)), ((1, 1), (2, 1)), ((2, 0), (3, 1)))


def spread_out(rows: dict[int, np.ndarray], sizes: list[int]) -> np.ndarray:
    """Rows on some members' amplitudes, as rows on those of the whole frame."""
    lead = next(iter(rows.values())).shape[:-1]
    return np.concatenate([rows.get(i, np.zeros((*lead, size))) for i, size in enumerate(sizes)], axis=-1)


def _leaning(part: Member, load: PointLoad | LineLoad, angle: float) -> PointLoad | LineLoad:
    """If the frame leans to the right by an angle, each downward load also pushes that way (EN 1993-1-1 5.3.2(7))."""
    push = -angle * float(part.force_of(load)[1])
    return replace(load, value=load.value - push * part.outward[0], along=load.along + push * part.along[0])


class _Member:
    """Its amplitudes are those of w, then those of u."""

    def __init__(self, part: Member) -> None:
        self.part = part
        self.line = line = Line(part)
        self.basis = piecewise(line.nodes)
        _, slope, curvature = self.basis(line.x)
        stretch = np.hstack([-line.level("centroid", line.x)[:, None] * curvature, slope])
        bending, E = np.hstack([curvature, 0 * slope]), line.steel.E
        self.stiffness = line.integral(E * line.section.area, stretch, stretch)
        self.stiffness += line.integral(E * line.section.I_y, bending, bending)

    def forces(self, loads: list[PointLoad | LineLoad]) -> np.ndarray:
        """On its amplitudes."""
        line, forces = self.line, np.zeros(len(self.stiffness))
        for load in loads:
            x, dx = (
                (np.array([load.x]), np.ones(1))
                if isinstance(load, PointLoad)
                else (line.x, line.cover(load) * line.dx)
            )
            along, across, _ = self.rows(x, line.level(load.height, x) + load.offset)
            forces += dx @ (load.along * along - load.value * across)
        return forces

    def rows(self, x: np.ndarray, z: np.ndarray | float = 0.0) -> np.ndarray:
        """The movement along and across at a height z, and the slope: (3, x, amplitude)."""
        value, slope, _ = self.basis(x)
        return np.array(
            [
                np.hstack(pair)
                for pair in ((-np.reshape(z, (-1, 1)) * slope, value), (value, 0 * value), (slope, 0 * value))
            ]
        )

    def in_frame(self, x: np.ndarray, z: np.ndarray | float = 0.0) -> np.ndarray:
        """The same along the frame's x and z, and its anticlockwise rotation."""
        axes = np.transpose([self.part.along, self.part.outward])
        return np.tensordot(block_diag(axes, np.linalg.det(axes)), self.rows(x, z), 1)


@dataclass(frozen=True)
class MemberForces:
    """In N and mm, at a load factor of 1."""

    _member: _Member
    _loads: list[PointLoad | LineLoad]
    at_start: np.ndarray
    """What its start is pushed with: along and across, and the moment on its slope."""

    def __call__(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Compression, shear, and the moment about the centroid, which is positive if it compresses the outer flange."""
        line, (push, lift, turn) = self._member.line, self.at_start
        N, V, M = push + 0 * x, lift + 0 * x, lift * x - turn
        for load in self._loads:
            if isinstance(load, PointLoad):
                passed, at = 1.0 * (x > load.x), load.x + 0 * x
            else:
                end = np.clip(x, *load.extent)
                passed, at = end - load.x1, (end + load.x1) / 2
            N, V = N + load.along * passed, V - load.value * passed
            M = M + passed * (load.along * (line.level(load.height, at) + load.offset) - load.value * (x - at))
        return N, V, M - N * line.level("centroid", x)

    def slip(self, x: np.ndarray) -> np.ndarray:
        """How far shear moves its axis from where it starts, along the frame's x and z: (x, 2)."""
        edges = close_stations(self._member.line)
        drop = shear_drop(self._member.line, edges, self((edges[:-1] + edges[1:]) / 2)[1])
        return np.outer(-np.interp(x, edges, drop), self._member.part.outward)


class PlaneFrame:
    def __init__(self, structure: Structure) -> None:
        assert structure.frame
        self.frame, self.parts, self._members = (
            structure.frame,
            structure.members,
            [_Member(part) for part in structure.members],
        )
        self._sizes = [len(member.stiffness) for member in self._members]
        self._held = self._constraints()
        self._sprung, self._free = held_by(block_diag(*(each.stiffness for each in self._members)), self._held)
        self._stiffness = self._free.T @ self._sprung @ self._free
        self._amplitudes, self.forces = self._solved(0.0)
        self._upright_forces = self.forces

    def leaning(self, angle: float) -> "PlaneFrame":
        """With the forces of a sway imperfection to the right."""
        other = copy(self)
        other._amplitudes, other.forces = self._solved(angle)
        return other

    def _solved(self, lean: float) -> tuple[np.ndarray, list[MemberForces]]:
        loads = [[_leaning(member.part, load, lean) for load in member.part.forces] for member in self._members]
        applied = [member.forces(own) for member, own in zip(self._members, loads, strict=True)]
        amplitudes, found = self._under(np.concatenate(applied)), []
        for member, own, forces, moves in zip(self._members, loads, applied, self._each(amplitudes), strict=True):
            residual = member.stiffness @ moves - forces
            found.append(MemberForces(member, own, residual[[len(residual) // 2, 0, 1]]))
        return amplitudes, found

    def _under(self, loads: np.ndarray) -> np.ndarray:
        return self._free @ np.linalg.solve(self._stiffness, self._free.T @ loads)

    def _each(self, amplitudes: np.ndarray) -> list[np.ndarray]:
        return np.split(amplitudes, np.cumsum(self._sizes)[:-1])

    def _closing(self, gaps: np.ndarray) -> np.ndarray:
        """The amplitudes with which the frame bends to close gaps at its joints, three to each joint."""
        rows = np.array([each.row for each in self._held if each.stiffness == np.inf])
        any_way = np.linalg.lstsq(rows, np.pad(-gaps, (0, len(rows) - len(gaps))), rcond=None)[0]
        return any_way - self._under(self._sprung @ any_way)

    def displacements(self, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Evenly spaced stations on each member, and how far its axis moves there along the frame's x and z.

        Shear lets each member slip across itself, which opens the joints. The frame then bends to close them.
        """
        stations = np.array([np.linspace(0, part.length, count) for part in self.parts])
        slips = np.array([forces.slip(x) for forces, x in zip(self.forces, stations, strict=True)])
        gaps = [np.append(a * slips[one, -1] - b * slips[other, -1], 0.0) for (one, a), (other, b) in JOINTS]
        amplitudes = self._each(self._amplitudes + self._closing(np.concatenate(gaps)))
        bent = [(m.in_frame(x)[:2] @ own).T for m, x, own in zip(self._members, stations, amplitudes, strict=True)]
        return stations, bent + slips

    def _constraints(self) -> list[Constraint]:
        def end(i: int, which: int, z: float = 0.0) -> np.ndarray:
            member = self._members[i]
            return spread_out({i: member.in_frame(np.array([which * member.part.length]), z)[:, 0]}, self._sizes)

        found = [Constraint(row) for one, other in JOINTS for row in end(*one) - end(*other)]
        for i in (0, 3):
            *moves, turns = end(i, 0, float(self._members[i].part.beam.level("shear_centre", 0.0)))
            found += [
                *map(Constraint, moves),
                Constraint(turns, self.frame.base.major),
            ]
        return found

    @cached_property
    def alpha_cr(self) -> float:
        """That of the upright frame, even if this one leans."""
        blocks = []
        for member, forces in zip(self._members, self._upright_forces, strict=True):
            slope = member.rows(member.line.x)[2]
            blocks.append(member.line.integral(-forces(member.line.x)[0], slope, slope))
        return lowest_mode(self._stiffness, self._free.T @ block_diag(*blocks) @ self._free)[0]
