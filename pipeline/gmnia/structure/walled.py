"""A member whose section is any set of flat walls."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from gmnia.steel.centre_lines import Node, ends_of
from gmnia.steel.materials import Steel
from gmnia.steel.profile import Profile
from gmnia.steel.section import WEB, Section
from gmnia.structure.ends import Straight
from gmnia.structure.pieces import Piece, length_around
from gmnia.structure.plates import Plate

# A web that leans by less than this, in rad, is upright.
_UPRIGHT = 0.01


@dataclass(frozen=True)
class WalledMember(Straight):
    section: Profile
    steel: Steel
    diaphragms: tuple[tuple[float, Plate], ...] = ()
    """The x and the plate of each that fills a closed section's cells, by rising x. End plates are among them."""

    segments = ()
    is_stepped = False

    @cached_property
    def pieces(self) -> tuple[Piece["WalledMember"], ...]:
        return (Piece(0.0, self.span, self),)

    def shape_at(self, x: float) -> "WalledMember":
        return self

    @property
    def kinks(self) -> np.ndarray:
        return np.array([0.0, self.span])

    @property
    def least_depth(self) -> float:
        return self.section.h

    def level(self, height: str, x: ArrayLike) -> np.ndarray:
        return np.full(np.shape(x), self.section.points[height][1])

    def beside(self, height: str) -> float:
        return self.section.points[height][0]

    @property
    def is_symmetric(self) -> bool:
        return self.section.is_symmetric

    @property
    def is_open(self) -> bool:
        return not self.section.is_closed

    @property
    def warps(self) -> bool:
        return self.section.warps

    def cross_section(self, x: ArrayLike) -> Section:
        return Section(self.section.walls, {height: z for height, (_, z) in self.section.points.items()})

    @property
    def transverse_stiffeners(self) -> dict[float, Plate]:
        return dict(self.diaphragms)

    @cached_property
    def built_in(self) -> list[float]:
        EI = self.steel.E * self.section.constants.I_y
        return [end.x for end in self.ends if not end.is_pinned_for(EI, self.span)]

    def panel_length(self, x: np.ndarray) -> np.ndarray | float:
        return length_around(self.panel_ends, x)

    def web_edges(self, x: float) -> tuple[float, float]:
        """It is what all its webs have in common below their heads, clear of flanges and bends."""
        profile, feet, heads = self.section, [], []
        for number in profile.web_heads:
            wall, flat = profile.plates[number], ends_of(profile.walls[number])
            if abs(flat[1][0] - flat[0][0]) > _UPRIGHT * float(wall.width):
                return 0.0, 0.0
            clear = [self._clear_of(node) for node in ends_of(wall)]
            feet.append(max(flat[0][1], float(wall.start[1]) + clear[0]))
            heads.append(min(flat[1][1], float(wall.end[1]) - clear[1]))
        return max(feet), max(min(heads), *feet)

    def _clear_of(self, node: Node) -> float:
        """Return how far the flanges that meet at a node reach along a web."""
        flanges = (wall for wall in self.section.plates if wall.role != WEB and node in ends_of(wall))
        return max((wall.thickness / 2 for wall in flanges), default=0.0)

    def web_stiffness(self, x: ArrayLike) -> np.ndarray:
        """Each web bends as a cantilever from the held flange (EN 1993-1-1 eq. BB.4). A cell hardly does."""
        plate = self.steel.E / (4 * (1 - self.steel.nu**2))
        webs = [wall.thickness for wall in self.section.walls_of("web")]
        stiffness = sum(plate * min(webs) ** 3 / math.dist(foot, head) for foot, head in self.section.webs)
        return np.full(np.shape(x), stiffness if self.is_open else math.inf)

    def behind_a_plate(self, x: float) -> float:
        """The web bends over a length that is cautiously taken as its depth."""
        return float(self.web_stiffness(x)) * self.section.h
