"""A portal frame as four beams with warping. Each is a member of its own, under the forces that it has in the frame."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.linalg import block_diag

from gmnia.beam.basis import lowest_mode, piecewise
from gmnia.beam.bays import forks_of
from gmnia.beam.constraints import Constraint, held_by, lateral_constraints
from gmnia.beam.frame_plane import JOINTS, Joint, MemberForces, PlaneFrame, spread_out
from gmnia.beam.line import Line, LineMode
from gmnia.beam.statics import Statics
from gmnia.structure import (
    AxialLoad,
    End,
    EndMoments,
    Hold,
    Load,
    Member,
    PointLoad,
    Structure,
)
from gmnia.structure.loads import load_between


def _upright(part: Member, constraint: Constraint, at_end: np.ndarray) -> Constraint:
    """A restraint on the ridge holds an upright section. Square to each of the two rafters, it would clamp them in plan."""
    hold, (y, _, lean, _) = constraint.source, at_end
    if part.is_column or not isinstance(hold, Hold) or hold.x < part.length - 1e-6:
        return constraint
    z = (float(part.beam.level(hold.height, hold.x)) + hold.offset) / abs(part.along[0])
    return replace(constraint, row=lean if hold.movement == "twist" else y + z * lean)


class _InFrame(Statics):
    """The forces of a member as the frame gives them, with the couples and the changes of axial force along it."""

    def __init__(self, line: Line, bending: np.ndarray, forces: MemberForces, start: float) -> None:
        super().__init__(line.shape, line.member.holds, line.loads, line.x, bending)
        self._forces = lambda x: forces(x + start)

    def axial(self, x: np.ndarray) -> np.ndarray:
        return self._forces(x)[0]

    def shear(self, x: np.ndarray) -> np.ndarray:
        return -self._forces(x)[1]

    def moment_about_axis(self, x: np.ndarray) -> np.ndarray:
        N, _, M = self._forces(x)
        return -M - N * self._shape.level("centroid", x)


class _MemberLine(Line):
    """A member with the frame's forces. Out of plane it buckles with the frame, which is solved only when asked for."""

    def __init__(self, member: Member, portal: "Portal", number: int, start: float) -> None:
        self._portal, self._number, self._start = portal, number, start
        super().__init__(member)

    def _statics(self, bending: np.ndarray) -> Statics:
        return _InFrame(self, bending, self._portal.plane.forces[self._number], self._start)

    @property
    def at_joints(self) -> dict[float, float]:
        return {end * self.length: alpha for (own, end), alpha in self._portal.at_joints.items() if own == self._number}

    @cached_property
    def lateral(self) -> LineMode:
        return LineMode(self._portal.alpha_lateral, "lateral_torsional", 0 * self.samples, 0 * self.samples)

    @property
    def alpha_in_plane(self) -> float:
        return self._portal.plane.alpha_cr

    @cached_property
    def alpha_as_strut(self) -> float:
        """A column sways with the frame. A rafter may take its system length, from eaves to eaves (EN 1993-1-1 5.2.2(7))."""
        part = self._portal.parts[self._number]
        if part.is_column:
            return self.alpha_in_plane
        return max(self.in_plane.alpha * (self.length / (2 * part.length)) ** 2, self.alpha_in_plane)


class Portal:
    def __init__(self, structure: Structure, plane: PlaneFrame | None = None) -> None:
        assert structure.frame
        self.structure, self.frame, self.plane = structure, structure.frame, plane or PlaneFrame(structure)
        self.parts = structure.members

    def leaning(self, angle: float) -> "Portal":
        """With a sway imperfection to the right."""
        return Portal(self.structure, self.plane.leaning(angle))

    @property
    def is_symmetric(self) -> bool:
        """Whether the members on the right have the loads and the restraints of those on the left."""
        acting = [(part.loads, part.restraints, part.decks) for part in self.parts]
        return acting == acting[::-1]

    def _axial_range(self, number: int) -> tuple[float, float]:
        """The least and the largest compression in a member, outside the knee."""
        part = self.parts[number]
        points = [load.x for load in part.loads if isinstance(load, PointLoad)]
        x = np.append(np.linspace(*part.clear, 21), np.add.outer(points, [-1e-3, 1e-3]))
        N = self.plane.forces[number](np.clip(x, part.clear[0] + 1e-6, part.clear[1] - 1e-6))[0]
        return float(N.min()), float(N.max())

    def _line(self, number: int, whole: bool, tension: bool = False) -> Line:
        """On forks. Its checks take its largest compression, or its largest `tension`. Unless `whole`, it stops at the knee."""
        part, forces = self.parts[number], self.plane.forces[number]
        x1, x2 = (0.0, part.length) if whole else part.clear
        (least, most), M = self._axial_range(number), forces(np.array([x1 + 1e-6, x2 - 1e-6]))[2]
        # A load that acts only along the member stays, as its place is a station of the checks.
        across = [load_between(load, x1, x2) for load in part.loads]
        loads: list[Load] = [
            load for load in across if load and (abs(load.value) > 1e-9 or isinstance(load, PointLoad))
        ]
        loads.append(EndMoments(left=M[0], right=M[1]))
        loads.append(AxialLoad(value=least if tension or most <= 0 else most))
        stretch = part.between(x1, x2, part.shape if whole else self.frame.clear_shapes[number])
        return _MemberLine(stretch.with_loads(loads), self, number, x1)

    def _sideways(self, part: Member, line: Line) -> tuple[np.ndarray, np.ndarray, list[Constraint], np.ndarray]:
        """Stiffness, geometric stiffness and restraints; and at each end y, its slopes in the frame, and the warping."""
        basis = piecewise(line.nodes)
        stiffness, geometric = line.lateral_matrices(basis)
        ends, rows, n = line.nodes[[0, -1]], [], len(stiffness) // 2
        moments = line.statics.moment_about_axis(ends + np.array([1e-6, -1e-6]))
        for side, M, (value, slope, _) in zip((-1, 1), moments, basis(ends).swapaxes(0, 1), strict=True):
            # As a joint turns, the moments on either side of it balance only if they turn by half as much.
            geometric[:n, n:] += (half := side * M / 2 * np.outer(slope, value))
            geometric[n:, :n] += half.T
            slopes = np.hstack([np.outer(part.along, slope), -np.outer(part.outward, value)])
            rows.append([np.append(value, 0 * value), *slopes, np.append(0 * slope, slope * part.along[0])])
        span = line.length
        open_ends = self.frame.base if part.is_column else End(0.0, held=False), End(span, held=False)
        open_ended = replace(line.member, shape=replace(line.shape, ends=open_ends))
        ridge = 2 * math.atan2(self.frame.rise, self.frame.span / 2)
        joints = {span: math.pi / 2} if part.is_column else {0.0: math.pi / 2, span: ridge}
        found = lateral_constraints(open_ended, line.nodes, basis, joints)
        held = [_upright(part, each, np.array(rows[1])) for each in found]
        return stiffness, geometric, held, np.array(rows)

    def _critical(self, lines: dict[int, Line], joints: Sequence[Joint]) -> float:
        """Out of plane, of some members by their numbers. Warping runs on through the ridge, and is free at the knees."""
        members = [self._sideways(self.parts[number], line) for number, line in lines.items()]
        (stiffness, geometric, held, ends), place = zip(*members, strict=True), list(lines).index
        sizes = [len(matrix) for matrix in stiffness]
        found = [replace(each, row=spread_out({i: each.row}, sizes)) for i, own in enumerate(held) for each in own]
        for (one, a), (other, b) in joints:
            i, j = place(one), place(other)
            found += map(Constraint, spread_out({i: ends[i][a], j: -ends[j][b]}, sizes)[: 4 if a == b else 3])
        sprung, free = held_by(block_diag(*stiffness), found)
        return lowest_mode(free.T @ sprung @ free, free.T @ block_diag(*geometric) @ free)[0]

    @cached_property
    def _whole_lines(self) -> dict[int, Line]:
        return {number: self._line(number, whole=True) for number in range(len(self.parts))}

    @cached_property
    def alpha_lateral(self) -> float:
        return math.inf if self.frame.planar else self._critical(self._whole_lines, JOINTS)

    def _through(self, joint: Joint) -> float:
        """Of the bay that runs through a joint, between the nearest stays, cut free. Without those, the whole frame's."""
        lines = {}
        for number, end in joint:
            line, (x1, x2) = self._whole_lines[number], self.parts[number].clear
            if not (stays := [x for x in forks_of(line) if x1 < x < x2]):
                return self.alpha_lateral
            cut = line.nodes[np.argmin(np.abs(line.nodes - (max if end else min)(stays)))]
            if cut in (0, line.length):
                return self.alpha_lateral
            lines[number] = line.between(cut, line.length) if end else line.between(0.0, cut)
        return self._critical(lines, [joint])

    @cached_property
    def at_joints(self) -> dict[tuple[int, int], float]:
        """The critical factor of the bay that runs through each joint, by a member's number and its end."""
        through = {} if self.frame.planar else {joint: self._through(joint) for joint in JOINTS}
        return {end: alpha for joint, alpha in through.items() for end in joint}

    @cached_property
    def lines(self) -> list[Line]:
        """Of each member outside the knees. Out of plane, their critical factor is that of the whole frame."""
        return [self._line(number, whole=False) for number in range(len(self.parts))]

    @cached_property
    def lines_in_tension(self) -> dict[int, Line]:
        """By their numbers: the members that are compressed in one place, and pulled harder in another."""
        ranges = map(self._axial_range, range(len(self.parts)))
        return {
            i: self._line(i, whole=False, tension=True) for i, (least, most) in enumerate(ranges) if -least > most > 0
        }
