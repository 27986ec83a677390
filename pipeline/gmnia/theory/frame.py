"""A portal frame as four beams with warping. Each is a member of its own, under the forces that it has in the frame."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.linalg import block_diag

from gmnia.case import Case
from gmnia.case.actions import AxialLoad, EndMoments, Load, PointLoad, Udl
from gmnia.case.frame import Part
from gmnia.case.frame_actions import restraints_on, with_open_joints
from gmnia.case.restraints import Restraint
from gmnia.theory.basis import lowest_mode, piecewise
from gmnia.theory.constraints import Constraint, held_by, lateral_constraints
from gmnia.theory.frame_loads import resolved_loads
from gmnia.theory.frame_plane import JOINTS, PlaneFrame, spread_out
from gmnia.theory.line import Line, LineMode


def load_between(load: PointLoad | Udl, x1: float, x2: float) -> PointLoad | Udl | None:
    """What lies between two places, with x from the first."""
    if isinstance(load, PointLoad):
        return load.model_copy(update={"x": load.x - x1}) if x1 <= load.x <= x2 else None
    start, end = (min(max(x, x1), x2) - x1 for x in load.extent(math.inf))
    return load.model_copy(update={"x1": start, "x2": end}) if end > start else None


def _restraint_between(restraint: Restraint, x1: float, x2: float) -> Restraint | None:
    if restraint.kind == "continuous":
        start, end = max(restraint.x1 or 0.0, x1) - x1, min(restraint.x2 or x2, x2) - x1
        return restraint.model_copy(update={"x1": start, "x2": end}) if end > start else None
    inside = tuple(x - x1 for x in restraint.x if x1 <= x <= x2)
    return restraint.model_copy(update={"x": inside}) if inside else None


class Portal:
    def __init__(self, case: Case) -> None:
        assert case.frame
        self.case, self.frame, self.plane = case, case.frame, PlaneFrame(case)

    def _member(self, number: int, whole: bool) -> Case:
        """On forks, with its end moments and its largest axial force. Unless it is `whole`, it stops at the knee."""
        part, forces = self.frame.parts[number], self.plane.forces[number]
        x1, x2 = (0.0, part.length) if whole else part.clear
        N, _, M = forces(np.linspace(x1 + 1e-6, x2 - 1e-6, 21))
        across = [load_between(each.across, x1, x2) for each in resolved_loads(self.case, part)]
        loads: list[Load] = [load for load in across if load and abs(load.value) > 1e-9]
        loads.append(EndMoments.model_construct(kind="end_moments", left=M[0] / 1e6, right=M[-1] / 1e6))
        loads.append(AxialLoad.model_construct(kind="axial", value=(N.max() if N.max() > 0 else N.min()) / 1e3))
        held = (_restraint_between(r, x1, x2) for r in restraints_on(self.frame, part, self.case.restraints))
        return self.case.of_member(part.keys if whole else self.frame.clear_keys(part), filter(None, held), loads)

    def _sideways(self, part: Part, line: Line) -> tuple[np.ndarray, np.ndarray, list[Constraint], np.ndarray]:
        """Stiffness, geometric stiffness and restraints; and at each end y, its slopes in the frame, and the warping."""
        basis = piecewise(line.nodes)
        stiffness, geometric = line.lateral_matrices(basis)
        ends, rows, n = np.array([0.0, line.length]), [], len(stiffness) // 2
        for side, M, (value, slope, _) in zip(
            (-1, 1), line.statics.moment_about_axis(ends), basis(ends).swapaxes(0, 1), strict=True
        ):
            # As a joint turns, the moments on either side of it balance only if they turn by half as much.
            geometric[:n, n:] += (half := side * M / 2 * np.outer(slope, value))
            geometric[n:, :n] += half.T
            slopes = np.hstack([np.outer(part.along, slope), -np.outer(part.outward, value)])
            rows.append([np.append(value, 0 * value), *slopes, np.append(0 * slope, slope * part.along[0])])
        open_ended = line.case.model_copy(update={"column": with_open_joints(self.frame, part)})
        return stiffness, geometric, lateral_constraints(open_ended, line.nodes, basis), np.array(rows)

    @cached_property
    def alpha_lateral(self) -> float:
        """Warping runs on through the ridge, and is free at the knees."""
        if self.frame.planar:
            return math.inf
        members = [self._sideways(part, Line(self._member(i, whole=True))) for i, part in enumerate(self.frame.parts)]
        stiffness, geometric, held, ends = zip(*members, strict=True)
        sizes = [len(matrix) for matrix in stiffness]
        found = [replace(each, row=spread_out({i: each.row}, sizes)) for i, own in enumerate(held) for each in own]
        for (i, a), (j, b) in JOINTS:
            found += map(Constraint, spread_out({i: ends[i][a], j: -ends[j][b]}, sizes)[: 4 if a == b else 3])
        sprung, free = held_by(block_diag(*stiffness), found)
        return lowest_mode(free.T @ sprung @ free, free.T @ block_diag(*geometric) @ free)[0]

    @cached_property
    def lines(self) -> list[Line]:
        """Of each member outside the knees. Out of plane, their critical factor is that of the whole frame."""
        lines = [Line(self._member(i, whole=False)) for i in range(len(self.frame.parts))]
        for line in lines:
            line.lateral = LineMode(self.alpha_lateral, "lateral_torsional", 0 * line.samples, 0 * line.samples)
        return lines
