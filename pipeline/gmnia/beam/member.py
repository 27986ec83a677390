"""One member of a solved structure, as the checks and the survey read it."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from gmnia.beam.model import lateral_loads, nodes_of
from gmnia.beam.sideways import Sideways
from gmnia.beam.solution import BeamMode, BeamSolution, Change
from gmnia.beam.strut import Strut
from gmnia.structure import ContinuousRestraint, End, Hold, LineLoad, Load, Moment, PointLoad, Structure
from gmnia.structure.loads import bearing_extent, enters_along, in_plane, in_strips, is_axial
from gmnia.structure.rigidity import Rigidity, rigidity_of

# Of each element's length, for peak values: all along, and just to either side of every node.
_SHARES = np.linspace(1e-3, 1 - 1e-3, 13).round(6)


def _only_along(load: Load) -> bool:
    """Whether it is a line load that runs along the member, as a column's weight does. No rule for a web minds that."""
    return isinstance(load, LineLoad) and abs(load.value) < 1e-9 * abs(load.along)


def _axial_part(load: Load) -> list[Load]:
    if enters_along(load):
        return [replace(load, offset=0.0, eccentricity=0.0)]
    return [load] if is_axial(load) else []


def _bending_part(load: Load) -> list[Load]:
    if enters_along(load):
        about_z = Moment(value=-load.along * load.eccentricity, x=load.x, axis="z")
        return [Moment(value=load.along * load.offset, x=load.x), about_z]
    return [] if is_axial(load) else [load]


class SolvedMember:
    """The part of a member that lies outside the joints, with x from its own start. It is not for a lattice."""

    def __init__(self, solution: BeamSolution, number: int = 0) -> None:
        self.solution, self.number = solution, number
        self.member = solution.structure.outside_joints(number)
        self.start = solution.structure.members[number].clear[0]
        """Where that part starts on the member's axis."""
        self.shape, self.steel, self.length = self.member.shape, self.member.steel, self.member.length
        self.is_jointed = bool(solution.framework.joints)
        self.loads = list(in_strips(load for load in in_plane(self.member.loads) if not _only_along(load)))
        """Those in its plane, for the checks of webs. A linear one comes in uniform strips."""
        self.lateral_loads = lateral_loads(self.member)
        self.nodes = nodes_of(self.member) if self.is_jointed else solution.model.nodes[number]
        self.samples = (self.nodes[:-1, None] + np.diff(self.nodes)[:, None] * _SHARES).ravel()

    @classmethod
    def alone(cls, structure: Structure) -> "SolvedMember":
        """Solve a beam or a column."""
        return cls(BeamSolution(structure))

    def level(self, height: str, x: np.ndarray) -> np.ndarray:
        return self.shape.level(height, x)

    def rigidity(self, x: np.ndarray) -> Rigidity:
        return rigidity_of(self.member, x)

    def forces(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the compression, the shear force and the moment at once."""
        return self.solution.about_centroid(self.number, x + self.start)

    def axial(self, x: np.ndarray) -> np.ndarray:
        """Return the compression."""
        return self.solution.forces[self.number](x + self.start)[0]

    def shear(self, x: np.ndarray) -> np.ndarray:
        """Return the shear force, which is positive where the sagging moment grows with x."""
        return self.solution.forces[self.number](x + self.start)[1]

    def moment(self, x: np.ndarray) -> np.ndarray:
        """Return the sagging moment about the centroid."""
        return self.forces(x)[2]

    @cached_property
    def largest_axial(self) -> float:
        """The largest compression, or the largest tension if it is compressed nowhere."""
        N = self.axial(np.append(self.samples, (1e-6, self.length - 1e-6)))
        return float(N.max() if N.max() > 0 else N.min())

    @cached_property
    def stations(self) -> np.ndarray:
        return np.union1d(self.samples, self.nodes)

    @cached_property
    def moments(self) -> np.ndarray:
        """At `stations`."""
        return self.moment(self.stations)

    @cached_property
    def peak_moment(self) -> float:
        i = int(np.argmax(np.abs(self.moments)))
        near = np.linspace(self.stations[max(i - 2, 0)], self.stations[min(i + 2, len(self.stations) - 1)], 41)
        return float(max(np.abs(self.moment(near)).max(), abs(self.moments[i])))

    @cached_property
    def is_bent(self) -> bool:
        return bool(np.abs(self.moments).max() > 1e-6 * abs(self.largest_axial))

    @cached_property
    def carried_moment(self) -> float:
        """The peak moment with each point load spread over a `bearing` that was given, as the shells carry it.

        It is the one to print beside a resistance. It is never above `peak_moment`, which the checks use.
        """

        def spread(load: Load) -> list[Load]:
            if not (isinstance(load, PointLoad) and load.bearing and load.direction == "z"):
                return [load]
            x1, x2 = bearing_extent(load, self.length)
            return [LineLoad(value=load.value / (x2 - x1), x1=x1, x2=x2)]

        if all(spread(load) == [load] for load in self.loads):
            return self.peak_moment
        return min(SolvedMember.alone(self.solution.structure.with_each_load(spread)).peak_moment, self.peak_moment)

    @cached_property
    def springs(self) -> dict[float, float]:
        """The stiffness of each support across the member, by rising x. A joint counts as a rigid one."""
        springs: dict[float, float] = {}
        for hold in sorted(self.member.holds, key=lambda hold: hold.x):
            if hold.movement == "vertical":
                springs[hold.x] = springs.get(hold.x, 0.0) + hold.stiffness
        return springs

    @property
    def sways(self) -> bool:
        """Whether an end is free, or a support or a hinge gives way."""
        return bool({*self.shape.tips, *self.shape.hinges} - set(self.springs)) or min(self.springs.values()) < math.inf

    @cached_property
    def reactions(self) -> dict[float, float]:
        """The upward force of each support, by rising x. A member between joints has none."""
        forces = {} if self.is_jointed else dict.fromkeys(self.springs, 0.0)
        for constraint, force in self.solution.reactions if forces else ():
            if isinstance(constraint.source, Hold) and constraint.source.movement == "vertical":
                forces[constraint.source.x] += force
        return forces

    @property
    def end_moments(self) -> dict[float, float]:
        """The sagging moment that each end exerts which is held against turning, by its x."""
        ends = ((constraint.source, force) for constraint, force in self.solution.reactions)
        return {end.x: force if end.x else -force for end, force in ends if isinstance(end, End)}

    @property
    def moves_sideways(self) -> bool:
        """Whether it leaves its plane or twists in first order, by its loads or by its own section."""
        return bool(self.lateral_loads) or self.solution.model.is_coupled

    @cached_property
    def sideways(self) -> Sideways:
        return Sideways(self.solution, self.number)

    @property
    def sideways_reactions(self) -> list[tuple[Hold | ContinuousRestraint, float]]:
        """The force along y, or the torque, that each restraint exerts in first order."""
        return self.sideways.reactions if self.moves_sideways else []

    def flange_moments(self, x: np.ndarray) -> np.ndarray:
        """Return the size of the sideways moment in the top and the bottom flange of an I-section, as two rows."""
        return np.abs(self.sideways.plate_moments(x)[:2]) if self.lateral_loads else np.zeros((2, len(x)))

    @property
    def lateral(self) -> BeamMode:
        return self.solution.lateral

    @property
    def in_plane(self) -> BeamMode:
        """The mode of the whole structure, whose critical factor amplifies the forces."""
        return self.solution.in_plane

    @cached_property
    def alpha_between_joints(self) -> float:
        """The critical factor in its plane. Between joints it is taken as pinned, under its largest compression."""
        if not self.is_jointed or self.largest_axial <= 0:
            return math.inf if self.is_jointed else self.in_plane.alpha
        strut = Strut(self.nodes)
        bending = self.steel.E * self.rigidity(strut.x).I_y
        return strut.buckle(bending, self.largest_axial, held=[(0.0, math.inf), (self.length, math.inf)]).alpha

    @property
    def alpha_as_strut(self) -> float:
        """The critical factor that gives its slenderness in its plane.

        A column sways with its frame. A rafter may take its system length, from eaves to eaves (EN 1993-1-1 5.2.2(7)).
        """
        if self.member.role != "rafter" or self.shape.hinges:
            return self.in_plane.alpha
        system_length = 2 * self.solution.structure.members[self.number].length
        return max(self.alpha_between_joints * (self.length / system_length) ** 2, self.in_plane.alpha)

    def critical_between(self, x1: float, x2: float) -> float:
        """Return the lateral critical factor of the length between two nodes, cut free and put on forks."""
        nodes = self.nodes[(self.nodes >= x1) & (self.nodes <= x2)]
        return self.solution.critical_between({self.number: nodes + self.start})

    def _under(self, part: Change) -> "SolvedMember":
        solution = self.solution.part(part)
        return self if solution is self.solution else SolvedMember(solution, self.number)

    @cached_property
    def axial_alone(self) -> "SolvedMember":
        return self._under(_axial_part)

    @cached_property
    def bending_alone(self) -> "SolvedMember":
        return self._under(_bending_part)

    @property
    def is_uniform(self) -> bool:
        """Whether it has one section, one axial force and no hinge, as the rules for uniform members assume."""
        pushed = any(map(enters_along, self.loads))
        return not (len(self.shape.pieces) > 1 or self.shape.hinges or pushed)


def members_of(solution: BeamSolution) -> list[SolvedMember]:
    return [SolvedMember(solution, number) for number in range(len(solution.structure.members))]
