"""A meshed member of any walls."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gmnia.mesh.member import MemberMesh
from gmnia.mesh.movements import Movements
from gmnia.mesh.plate import Plate, Y
from gmnia.mesh.sections.wall_movements import WallMovements
from gmnia.mesh.sweep import MeshedWall
from gmnia.steel.profile import Profile
from gmnia.steel.section import BOTTOM_FLANGE, TOP_FLANGE
from gmnia.survey.flats import web_walls
from gmnia.survey.wall_bows import bow_axes


@dataclass(frozen=True)
class WallMesh(MemberMesh):
    """Its `walls` are those of its section, in their order and each running the same way."""

    @property
    def profile(self) -> Profile:
        assert self.member.walled
        return self.member.walled.section

    @property
    def flats(self) -> list[MeshedWall]:
        return self.walls[: len(self.profile.plates)]

    def plate(self, meshed: MeshedWall) -> Plate:
        return Plate(self.surface.nodes, self.surface.shells[meshed.grid])

    @cached_property
    def webs(self) -> list[list[MeshedWall]]:
        return [[self.walls[i] for i in web] for web in web_walls(self.profile)]

    @property
    def folds(self) -> np.ndarray:
        """The feet and the heads of its webs, even if they are free edges. All else moves as the section distorts."""
        return np.concatenate(
            [self.plate(web[end]).edge_nodes(edge) for web in self.webs for end, edge in ((0, -1), (-1, 1))]
        )

    @property
    def sideways(self) -> np.ndarray:
        return np.append(0.0, bow_axes(self.member)[0])

    @property
    def spine(self) -> int:
        return 1 if self.profile.points["web"][1] < 1e-6 else -1

    def _movements_in(self, slices: range) -> Movements:
        def joined(walls: list[MeshedWall]) -> Plate:
            return self.plate(replace(walls[0], grid=np.hstack([each.grid for each in walls])))

        top, bottom = (joined(own) if (own := self.walls_of(role)) else None for role in (TOP_FLANGE, BOTTOM_FLANGE))
        plates = list(map(self.plate, self.walls))
        webs, has_free_flanges = list(map(joined, self.webs)), bool(self.member.shape.pliant_ends)
        return WallMovements(webs, top, bottom, self.level, self.profile, plates, has_free_flanges=has_free_flanges)

    def between_strips(self, values: np.ndarray, points: np.ndarray) -> np.ndarray:
        """Return values that the nodes of the section's `strips` have, at some points on its walls."""
        strips = self.profile.strips
        places, which = np.unique(points[:, Y:].round(6), axis=0, return_inverse=True)
        offsets = places[:, None] - strips.nodes[strips.ends[:, 0]]
        along = np.clip(np.sum(offsets * strips.direction, axis=2), 0, strips.width)
        nearest = np.linalg.norm(offsets - along[..., None] * strips.direction, axis=2).argmin(axis=1)
        share = along[np.arange(len(places)), nearest] / strips.width[nearest]
        return np.einsum("ep,pe...->p...", [1 - share, share], values[strips.ends[nearest]])[which.ravel()]

    def plane_shapes(self, x: float, points: np.ndarray) -> np.ndarray:
        c = self.profile.constants
        shapes = [np.ones(len(points)), points[:, 2] - c.z_c, points[:, 1] - c.y_c]
        return np.column_stack(shapes + [self.between_strips(c.node_omega, points)] * self.profile.warps)
