"""A beam model under one set of loads: its forces, its reactions and its lowest modes of buckling."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from gmnia.beam import asymmetry, short_twists
from gmnia.beam.assembly import Assembly
from gmnia.beam.constraints import joints_within
from gmnia.beam.equations import Critical, Matrix
from gmnia.beam.loading import LEVERAGE, InternalForces, Loading
from gmnia.beam.model import BeamModel
from gmnia.beam.movements import ACROSS, ALONG, LATERAL, LATERAL_SLOPE, SLOPE, TWIST, UNIT, Constraint, turning
from gmnia.model import IN_PLANE, LATERAL_TORSIONAL, OUT_OF_PLANE
from gmnia.structure import Hold, LineLoad, Load, Member, PointLoad, Structure
from gmnia.structure.framework import Framework, framework_of

# A reaction below this share of the loads is round-off.
_NOISE = 1e-9
# It gives the loads that take the place of one.
Change = Callable[[Load], Iterable[Load]]


class BeamMode:
    """The lowest mode of buckling of an assembly. Its shape is found only when it is asked for."""

    def __init__(
        self, assembly: Callable[[], Assembly], critical: Critical | None, of_short_twists: float = math.inf
    ) -> None:
        """Nothing is assembled if nothing can buckle. The shape is always that of the elements."""
        self._assembly, self._critical = assembly, critical
        self.alpha = min(critical.alpha if critical else math.inf, of_short_twists)

    @cached_property
    def _amplitudes(self) -> np.ndarray:
        return self._critical.mode() if self._critical else np.zeros(self._assembly().unknowns.size)

    @property
    def twists(self) -> bool:
        """Whether St Venant's torsion has a share in its energy."""
        if self.alpha < (self._critical.alpha if self._critical else math.inf):
            return True
        assembly, mode = self._assembly(), self._amplitudes
        return bool(mode @ assembly.matrix(assembly.torsion()) @ mode > 1e-3 * (mode @ assembly.stiffness @ mode))

    def movements(self, member: np.ndarray | int, x: np.ndarray) -> np.ndarray:
        """Return its v, w and phi at some stations as three rows, to any scale."""
        shapes = self._assembly().unknowns.at(member, x)
        return np.array([shapes.value(self._amplitudes, name) for name in ("v", "w", "phi")])

    def scaled(self, member: np.ndarray | int, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the displacement of the axis at some stations, scaled to a largest of +1 mm, and its curvature."""
        if not math.isfinite(self.alpha):
            return 0 * x, 0 * x
        shapes = self._assembly().unknowns.at(member, x)
        moved = shapes.value(self._amplitudes, "v", "v_slip", "w", "w_slip")
        largest = moved[np.argmax(np.abs(moved))] or 1.0
        return moved / largest, shapes.value(self._amplitudes, "v", "w", order=2) / largest


def _leaning(member: Member, angle: float) -> Member:
    """If a frame leans to the right by an angle, each downward load also pushes that way (EN 1993-1-1 5.3.2(7))."""

    def pushed(load: Load) -> Load:
        if not isinstance(load, PointLoad | LineLoad):
            return load
        push = -angle * float(member.force_of(load)[1])
        return replace(load, value=load.value - push * member.outward[0], along=load.along + push * member.along[0])

    return member.with_loads(map(pushed, member.loads))


def _growing_times(alpha: float) -> Change:
    return lambda load: [load if load.held else load.times(alpha)]


class BeamSolution:
    """All the loads grow together here, the held ones too. Members are known by their numbers in the framework."""

    def __init__(
        self, structure: Structure, framework: Framework | None = None, model: BeamModel | None = None
    ) -> None:
        self.structure, self.framework = structure, framework or framework_of(structure)
        self.model = model or BeamModel(self.framework)
        self.upright = self
        """The same without a sway imperfection."""
        self._leaning: dict[float, BeamSolution] = {}
        self._parts: dict[Change, BeamSolution] = {}
        self._softenings: dict[Assembly, Matrix] = {}
        self._critical: dict[Assembly, Critical] = {}

    def with_each_load(self, change: Change) -> "BeamSolution":
        """Solve the same model under other loads. Those should lie where the present ones do."""
        return BeamSolution(self.structure.with_each_load(change), self.framework.with_each_load(change), self.model)

    def _part(self, change: Change) -> "BeamSolution":
        return self.with_each_load(lambda load: self.model.acting(list(change(load))))

    def part(self, change: Change) -> "BeamSolution":
        """Solve it under a part of each load, which must grow in proportion to that load."""
        if all(list(change(load)) == [load] for load in self.model.acting(self.structure.loads)):
            return self
        if change not in self._parts:
            self._parts[change] = self._part(change)
        return self._parts[change]

    def at_factor(self, alpha: float) -> "BeamSolution":
        """Return it with the growing loads times alpha, on top of the held ones."""
        if alpha == 1 and not self.structure.has_held_loads:
            return self
        held = self.with_each_load(lambda load: [load] if load.held else [])
        growing = self.with_each_load(lambda load: [] if load.held else [load])
        return _Sum(self.with_each_load(_growing_times(alpha)), held, growing, alpha)

    def _lean(self, angle: float) -> "BeamSolution":
        framework = replace(self.framework, members=tuple(_leaning(each, angle) for each in self.framework.members))
        return BeamSolution(self.structure, framework, self.model)

    def leaning(self, angle: float) -> "BeamSolution":
        """Return it with the forces of a sway imperfection to the right."""
        if angle not in self._leaning:
            self._leaning[angle] = self._lean(angle)
            self._leaning[angle].upright = self
        return self._leaning[angle]

    def loading(self, number: int, loads: list[Load]) -> Loading:
        return Loading(self.framework.members[number], loads, self.model.edges[number])

    @cached_property
    def _loadings(self) -> list[Loading]:
        members = enumerate(self.framework.members)
        return [self.loading(number, self.model.acting(member.loads)) for number, member in members]

    @cached_property
    def _point_loads(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The member, the x and the sizes of each."""
        loaded = [number for number, member in enumerate(self.framework.members) if member.loads] or [0]
        x, sizes = zip(*(self._loadings[number].as_points() for number in loaded), strict=True)
        return np.repeat(loaded, list(map(len, x))), np.concatenate(x), np.vstack(sizes)

    @cached_property
    def _solved(self) -> tuple[np.ndarray, np.ndarray]:
        member, x, sizes = self._point_loads
        amplitudes, forces = self.model.for_forces.solve(member, x, sizes[:, :LEVERAGE])
        length = self.structure.length
        noise = _NOISE * np.abs(sizes[:, [ALONG, ACROSS, LATERAL, SLOPE]] / (1, 1, 1, length)).sum()
        return amplitudes, np.where(np.abs(forces) > noise, forces, 0.0)

    @property
    def amplitudes(self) -> np.ndarray:
        return self._solved[0]

    @cached_property
    def reactions(self) -> list[tuple[Constraint, float]]:
        """Each support and joint in the plane, with the force that it exerts."""
        return list(zip(self.model.for_forces.constraints, self._solved[1].tolist(), strict=True))

    @cached_property
    def forces(self) -> list[InternalForces]:
        """Of each member."""
        acting: list[list[tuple[float, np.ndarray]]] = [[] for _ in self.framework.members]
        for constraint, force in self.reactions:
            if constraint.against and constraint.against.member == constraint.movement.member:
                continue  # the two sides of a hinge balance each other
            for movement, size in ((constraint.movement, force), (constraint.against, -force)):
                if movement:
                    acting[movement.member].append((movement.x, size * movement.weights))
        pairs = zip(self._loadings, acting, strict=True)
        return [InternalForces(loading, *map(np.array, zip(*own, strict=True))) for loading, own in pairs]

    def about_centroid(self, number: int, x: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return a member's compression, its shear force, and its sagging moment about the centroid."""
        N, V, M = self.forces[number](x)
        return N, V, M - N * self.framework.members[number].shape.level("centroid", x) if N.any() else M

    def _heights(self) -> Iterator[tuple[int, np.ndarray, np.ndarray]]:
        """Yield a member's number, with the x and the leverage of forces that act above or below its axis."""
        member, x, sizes = self._point_loads
        for number in np.unique(member):
            yield number, x[member == number], sizes[member == number, LEVERAGE]
        for constraint, force in self.reactions:
            hold, number = constraint.source, constraint.movement.member
            if isinstance(hold, Hold) and hold.movement == "vertical" and hold.by != "support":
                z = self.framework.members[number].shape.level(hold.height, hold.x) + hold.offset
                yield number, np.array([hold.x]), np.array([-force * z])

    @cached_property
    def _softening_of_twist(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """The member, the x, the weights of the twist, and the leverage."""
        rows = []
        for number, x, leverage in self._heights():
            member = self.framework.members[number]
            turn = np.tile(turning(member, member.has_plumb_heights), (len(x), 1))
            rows.append(np.column_stack([np.full(len(x), number), x, leverage, turn])[leverage != 0])
        table = np.vstack([np.empty((0, 10)), *rows])
        return table[:, 0].astype(int), table[:, 1], table[:, 3:], table[:, 2]

    def _of_heights(self, assembly: Assembly) -> np.ndarray | float:
        member, x, turn, leverage = self._softening_of_twist
        within = np.zeros(len(x), dtype=bool)
        for number, nodes in assembly.elements.grid.nodes.items() if len(x) else ():
            within |= (member == number) & (x >= nodes[0]) & (x <= nodes[-1])
        if not within.any():
            return 0.0
        return assembly.product(member[within], x[within], -leverage[within, None] * turn[within], turn[within])

    def _of_joints(self, assembly: Assembly) -> np.ndarray | float:
        """As a joint turns, the moments on either side of it balance only if they turn by half as much."""
        joints = joints_within(self.framework, assembly.elements.grid.nodes)
        ends = [end for joint in joints for end in (joint.one, joint.other)]
        if not ends:
            return 0.0
        member, x = (np.array(each) for each in zip(*ends, strict=True))
        moments = np.array([self.forces[number](np.array(at))[2] * (-1 if at else 1) for number, at in ends])
        return assembly.product(member, x, np.outer(moments, UNIT[LATERAL_SLOPE]), np.tile(UNIT[TWIST], (len(x), 1)))

    def _forces_in(self, assembly: Assembly) -> np.ndarray:
        elements = assembly.elements
        return np.concatenate([self.forces[number](elements.x_of(number)) for number in elements.members], axis=1)

    def _geometric(self, assembly: Assembly) -> np.ndarray:
        """Return the stiffness that its forces add to each element."""
        N, V, M = self._forces_in(assembly)
        if "phi" not in assembly.fields:
            return assembly.geometric(N, V, M)
        if self.model.is_coupled:
            blocks = assembly.geometric(N, V, M) + self._of_heights(assembly)
            blocks += asymmetry.of_stresses(assembly, N, M, self.model.for_forces, self.amplitudes)
            return blocks + asymmetry.of_sideways_reactions(assembly, self.reactions)
        if self.framework.is_lattice:
            return assembly.geometric(N, 0 * V, 0 * M) + self._of_heights(assembly)
        return assembly.geometric(N, V, M) + self._of_heights(assembly) + self._of_joints(assembly)

    def _assemble(self, assembly: Assembly) -> Matrix:
        return assembly.softening(self._geometric(assembly))

    def _softening(self, assembly: Assembly) -> Matrix:
        if assembly not in self._softenings:
            self._softenings[assembly] = self._assemble(assembly)
        return self._softenings[assembly]

    def critical(self, assembly: Assembly) -> Critical:
        """Return the lowest mode of an assembly under its forces."""
        if assembly not in self._critical:
            self._critical[assembly] = assembly.equations.buckle(self._softening(assembly))
        return self._critical[assembly]

    @cached_property
    def in_plane(self) -> BeamMode:
        if self.upright is not self:
            return self.upright.in_plane
        is_compressed = any(forces.is_compressed for forces in self.forces)
        critical = self.critical(self.model.for_buckling_in_plane) if is_compressed else None
        return BeamMode(lambda: self.model.for_buckling_in_plane, critical)

    def _of_short_twists(self, number: int) -> float:
        member = self.framework.members[number]
        if not short_twists.twists_in_short_lengths(member):
            return math.inf
        x = short_twists.stations_within(self.model.edges[number])
        (N, _, M_y), M_z = self.about_centroid(number, x), 0 * x
        if self.model.is_coupled:
            M_z = self.model.for_forces.plate_moments(self.amplitudes, number, x).sum(axis=0)
        return short_twists.critical_factor(member, N, M_y, M_z)

    @cached_property
    def lateral(self) -> BeamMode:
        """Where the planes are coupled, this is the lowest mode of any kind."""
        critical = None if self.framework.planar else self.critical(self.model.for_lateral_buckling)
        of_short_twists = min(map(self._of_short_twists, range(len(self.framework.members))))
        return BeamMode(lambda: self.model.for_lateral_buckling, critical, of_short_twists)

    def critical_between(self, nodes: Mapping[int, np.ndarray]) -> float:
        """Return the lateral critical factor of stretches of some members, cut free and put on forks."""
        return math.inf if self.framework.planar else self.critical(self.model.cut_free(nodes)).alpha

    @property
    def alpha_cr(self) -> float:
        return min(self.lateral.alpha, self.in_plane.alpha)

    @property
    def mode_kind(self) -> str:
        """The kind of the lowest mode. A square tube buckles alike both ways, and is then said to do so sideways."""
        if self.in_plane.alpha < (1 - 1e-6) * self.lateral.alpha:
            return IN_PLANE
        can_twist = math.isfinite(self.lateral.alpha) and self.framework.members[0].shape.is_open
        return LATERAL_TORSIONAL if can_twist and self.lateral.twists else OUT_OF_PLANE


class _Sum(BeamSolution):
    """The held loads with a multiple of the growing ones. Each set is solved once, as all that follows from them adds up."""

    def __init__(self, like: BeamSolution, held: BeamSolution, growing: BeamSolution, alpha: float) -> None:
        super().__init__(like.structure, like.framework, like.model)
        self._held, self._growing, self._alpha = held, growing, alpha

    def at_factor(self, alpha: float) -> BeamSolution:
        like = self.with_each_load(_growing_times(alpha))
        return _Sum(like, self._held, self._growing, self._alpha * alpha)

    def _lean(self, angle: float) -> BeamSolution:
        return _Sum(super()._lean(angle), self._held.leaning(angle), self._growing.leaning(angle), self._alpha)

    def _part(self, change: Change) -> BeamSolution:
        held, growing = self._held.part(change), self._growing.part(change)
        return _Sum(super()._part(change), held, growing, self._alpha) if growing.structure.loads else held

    @cached_property
    def _solved(self) -> tuple[np.ndarray, np.ndarray]:
        (moved, exerted), (more_moved, more_exerted) = self._held._solved, self._growing._solved
        return moved + self._alpha * more_moved, exerted + self._alpha * more_exerted

    @cached_property
    def forces(self) -> list[InternalForces]:
        return [
            held.plus(more, self._alpha) for held, more in zip(self._held.forces, self._growing.forces, strict=True)
        ]

    def critical(self, assembly: Assembly) -> Critical:
        """A column under a held axial force has one critical factor in its plane, however hard the wind blows."""
        if abs(self._growing._softening(assembly)).sum():
            return super().critical(assembly)
        return self._held.critical(assembly)

    def _assemble(self, assembly: Assembly) -> Matrix:
        return self._held._softening(assembly) + self._alpha * self._growing._softening(assembly)
