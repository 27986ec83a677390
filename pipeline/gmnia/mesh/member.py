"""A meshed member, seen in its own axes. Its nodes and shells have the numbers that they have in the whole structure."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from gmnia.mesh.movements import Movements, Place, RoundMovements
from gmnia.mesh.plate import Plate, X, combine
from gmnia.mesh.surface import Numbers, Surface
from gmnia.mesh.sweep import MeshedWall
from gmnia.model import Panel
from gmnia.shells import LinearForm
from gmnia.steel.materials import Steel
from gmnia.steel.section import BOTTOM_FLANGE, FLANGES, REINFORCEMENT, STIFFENER, TOP_FLANGE, WEB
from gmnia.structure import Member

# The order of an element's nodes when it is mirrored about its xi axis.
_MIRRORED = [3, 2, 1, 0, 6, 5, 4, 7]
_IN_A_FRAME = {TOP_FLANGE: "outer flange", BOTTOM_FLANGE: "inner flange"}


@dataclass(frozen=True)
class MemberMesh:
    member: Member
    surface: Surface
    walls: list[MeshedWall]
    level: Callable[[str, Any], np.ndarray]
    """It gives z of a named height at x, as the shells have it."""
    stiffeners: list[tuple[np.ndarray, Steel]] = field(default_factory=list)
    """The shells of each transverse one, and its steel."""
    splice_plates: list[np.ndarray] = field(default_factory=list)
    rings: list[np.ndarray] = field(default_factory=list)
    """The shells of the plates across its steps, and of each side of the rings round its openings. Both are stiffeners."""
    collars: list[float] = field(default_factory=list)
    """Where the collars of its loaded ends stop."""
    is_stocky: bool = False
    """Whether an end moment may come in as a plastic block."""
    axis: np.ndarray = field(default_factory=lambda: np.array([1.0, 0, 0]))
    along_axis: np.ndarray | None = None
    """A brace is seen in the axes of its truss, so it has an axis of its own, and each node's place along that."""
    start: float | None = None
    """In a frame, the place on the whole member's axis at which x is 0."""

    def within(self, whole: Surface, numbers: Numbers) -> "MemberMesh":
        """Return it as a part of a welded surface. It sees the nodes of the other parts at its own origin."""
        seen = np.zeros_like(whole.nodes)
        seen[numbers.nodes] = self.surface.nodes
        walls = [each.renumbered(numbers.shells) for each in self.walls]
        stiffeners = [(numbers.shells[grid], steel) for grid, steel in self.stiffeners]
        mesh = replace(self, surface=replace(whole, nodes=seen), walls=walls, stiffeners=stiffeners)
        plates, rings = ([numbers.shells[each] for each in own] for own in (self.splice_plates, self.rings))
        return replace(mesh, splice_plates=plates, rings=rings)

    @cached_property
    def pieces(self) -> list["MemberMesh"]:
        """Each with its own walls alone, and with its shape that has no steps. Their `lines` before them are blank."""
        if not self.member.shape.is_stepped:
            return [self]
        members = [replace(self.member, shape=piece.shape) for piece in self.member.shape.pieces]
        walls = [[each for each in self.walls if each.piece == number] for number in range(len(members))]
        return [
            replace(self, member=member, walls=own, stiffeners=[]) for member, own in zip(members, walls, strict=True)
        ]

    @property
    def in_frame(self) -> bool:
        return self.start is not None

    @property
    def x(self) -> np.ndarray:
        """How far along the member each node lies, measured as its survey does."""
        return self.surface.nodes[:, X] if self.along_axis is None else self.along_axis

    @cached_property
    def middles(self) -> np.ndarray:
        """How far along the member each shell lies."""
        return self.x[self.surface.shells].mean(axis=1)

    @cached_property
    def shells(self) -> np.ndarray:
        grids = [*(each.shells for each in self.walls), *(grid.ravel() for grid, _ in self.stiffeners)]
        return np.sort(np.concatenate(grids))

    @cached_property
    def nodes(self) -> np.ndarray:
        return self.nodes_of(self.shells)

    def wall(self, role: str) -> MeshedWall:
        """Return the first wall that has a role. In an I-section, that is one of its own three plates."""
        return self.walls_of(role)[0]

    def walls_of(self, *roles: str) -> list[MeshedWall]:
        return [each for each in self.walls if each.wall.role in roles]

    def shells_of(self, *roles: str) -> np.ndarray:
        return np.unique(np.concatenate([each.shells for each in self.walls_of(*roles)]))

    @cached_property
    def on_the_web(self) -> np.ndarray:
        """The shells of an I-section's web, and of the plates that hold it too little to stay behind as it buckles."""
        short = np.array([each.x for each in self.member.beam.stiffeners if each.depth])
        grids = [grid.ravel() for grid, _ in self.stiffeners if np.any(np.abs(self.middles[grid].mean() - short) < 2)]
        return np.concatenate([self.shells_of(WEB, STIFFENER, REINFORCEMENT), *grids, *self.rings])

    def nodes_of(self, shells: np.ndarray) -> np.ndarray:
        return np.unique(self.surface.shells[shells])

    def plate(self, meshed: MeshedWall) -> Plate:
        """Return a wall as a plate that runs by rising y or z, whichever way the wall itself runs."""
        shells, wall = self.surface.shells[meshed.grid], meshed.wall
        is_reversed = np.sum(wall.end[0] - wall.start[0]) + np.sum(wall.end[1] - wall.start[1]) < 0
        shells = shells[:, ::-1][..., _MIRRORED] if is_reversed else shells
        return Plate(self.surface.nodes, shells, meshed.whole, shells.shape[1] // 2 if meshed.is_coped else 0)

    @cached_property
    def lines(self) -> np.ndarray:
        """How far along it each mesh line lies."""
        x = np.zeros(max(each.slices.stop for each in self.walls) + 1)
        for each in self.walls:
            x[each.first : each.slices.stop + 1] = self.x[self.plate(each).station_nodes]
        return x

    @cached_property
    def webs(self) -> list[list[MeshedWall]]:
        """Each web by rising y, as the walls that make it up from the bottom to the top."""
        stacks: dict[float, list[MeshedWall]] = {}
        for each in sorted(self.walls_of(WEB), key=lambda each: np.mean(each.wall.end[1])):
            stacks.setdefault(float(np.sign(np.mean(each.wall.start[0]))), []).append(each)
        return [stacks[y] for y in sorted(stacks)]

    def fold(self, side: int) -> np.ndarray:
        """Return the nodes along the head of the first web, or for a side of -1 along its lowest foot."""
        nodes = np.zeros(2 * len(self.lines) - 1, dtype=int)
        for each in self.webs[0][::side]:
            nodes[2 * each.first : 2 * each.slices.stop + 1] = self.plate(each).edge_nodes(side)
        return nodes

    @property
    def folds(self) -> np.ndarray:
        """The nodes along which its webs meet its flanges. The edge of a cope is free."""
        webs = ((piece, self.plate(web)) for piece in self.pieces for web in piece.walls_of(WEB))
        edges = (web.edge_nodes(edge) for piece, web in webs for edge, role in FLANGES.items() if piece.walls_of(role))
        return np.concatenate([np.empty(0, dtype=int), *edges])

    @property
    def sideways(self) -> np.ndarray:
        """The direction in which its whole section bows sideways."""
        return np.array([0.0, 1, 0])

    @property
    def spine(self) -> int:
        """The side whose `fold` tells how its whole section bows."""
        return 1

    def plane_shapes(self, x: float, points: np.ndarray) -> np.ndarray:
        """Return how some points of a section move along it as it slides, turns about y and z, and warps, in columns.

        Each flange that is coped takes one away.
        """
        _, y, z = (points - (0, 0, self.level("shear_centre", x))).T
        count = 2 + len(self.at(x).flanges) if self.at(x).is_open else 3
        return np.column_stack([np.ones_like(y), z, y, y * z][:count])

    @cached_property
    def slices(self) -> list[np.ndarray]:
        """The shells of each whole cross-section."""
        rows: list[list[np.ndarray]] = [[] for _ in self.lines[1:]]
        for each in self.walls:
            own = list(each.grid)
            for shells in each.round_openings:
                numbers = np.searchsorted(self.lines, self.middles[shells]) - 1 - each.first
                for i in np.unique(numbers):
                    own[i] = np.union1d(own[i], shells[numbers == i])
            for i, row in zip(each.slices, own, strict=True):
                rows[i].append(row)
        return list(map(np.concatenate, rows))

    def _movements_in(self, slices: range) -> Movements:
        """The flanges that count are the outermost, which a section lists last. A cope leaves none."""

        def plate(stack: list[MeshedWall]) -> Plate:
            rows = [slice(slices.start - each.first, slices.stop - each.first) for each in stack]
            grid = np.hstack([each.grid[own] for each, own in zip(stack, rows, strict=True)])
            whole = [each.whole[own] for each, own in zip(stack, rows, strict=True) if each.whole is not None]
            return self.plate(replace(stack[0], grid=grid, whole=np.all(whole, axis=0) if whole else None))

        def present(walls: list[MeshedWall]) -> list[MeshedWall]:
            return [each for each in walls if slices.start in each.slices]

        flanges = (present(self.walls_of(role))[-1:] for role in (TOP_FLANGE, BOTTOM_FLANGE))
        top, bottom = (plate(own) if own else None for own in flanges)
        webs = [plate(present(stack)) for stack in self.webs]
        if any(each.wall.kind != "arc" for each in self.walls):
            has_free_flanges = any(end.web for end in self.member.shape.ends)
            return Movements(webs, top, bottom, self.level, has_free_flanges=has_free_flanges)
        columns = np.hstack([each.grid for each in present(self.walls)]).T
        strips = [Plate(self.surface.nodes, self.surface.shells[column[:, None]]) for column in columns]
        return RoundMovements(webs, top, bottom, self.level, strips)

    @cached_property
    def _stretches(self) -> list[tuple[float, float, Movements]]:
        """The lengths that have the same walls all along. Those with most walls come first, and so own their ends."""
        cuts = sorted({i for each in self.walls for i in (each.first, each.slices.stop)})
        gaps = sorted(pairwise(cuts), key=lambda gap: -sum(gap[0] in each.slices for each in self.walls))
        return [(self.lines[i], self.lines[j], self._movements_in(range(i, j))) for i, j in gaps]

    def at(self, x: float) -> Movements:
        x = min(max(x, self.lines[0]), self.lines[-1])
        return next(movements for x1, x2, movements in self._stretches if x1 - 1e-6 <= x <= x2 + 1e-6)

    def movement(self, place: Place, name: str) -> LinearForm:
        """Return the "axial", "lateral" or "vertical" movement of a place, or its "twist" or "rotation"."""
        cuts = {x for x, *_ in self._stretches if place.x1 + 1e-6 < x < place.x2 - 1e-6}
        parts = [replace(place, x1=x1, x2=x2) for x1, x2 in pairwise(sorted([place.x1, *cuts, place.x2]))]
        return self.turned(combine(*(self.at((p.x1 + p.x2) / 2).named(name, p) for p in parts)))

    def turned(self, form: LinearForm) -> LinearForm:
        """Return a form in the axes of the structure. Its first node stays first, along the axis that weighs most."""
        if not self.in_frame:
            return form
        turn = self.member.turn
        largest = np.argsort(-np.abs(turn), axis=0).T.tolist()
        return combine(*({(node, to): w * turn[to, axis] for to in largest[axis]} for (node, axis), w in form.items()))

    def word_for(self, part: str) -> str:
        return _IN_A_FRAME.get(part, part) if self.in_frame else part

    def name_of(self, part: str) -> str:
        """Return what the results call a part of it."""
        return f"{self.word_for(part)} of the {self.member.name}" if self.in_frame else part

    def on_axis(self, x1: float, x2: float) -> tuple[float, float]:
        """Return a stretch as the results give it."""
        return float(x1) + (self.start or 0.0), float(x2) + (self.start or 0.0)

    def moving(self, shape: np.ndarray, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return those of some nodes that a shape moves, and how it does so in the axes of the structure."""
        moved = nodes[shape[nodes].any(axis=1)]
        return moved, shape[moved] @ self.member.turn.T

    def panel(
        self,
        plate: str,
        failure: str,
        extent: tuple[float, float],
        shells: np.ndarray,
        nodes: np.ndarray,
        shape: np.ndarray,
        amplitude: float,
    ) -> Panel:
        """Return a row of buckles in some shells. Of its shape, only the rows of the given nodes count."""
        return Panel(self.name_of(plate), failure, self.on_axis(*extent), shells, *self.moving(shape, nodes), amplitude)
