"""How the two ends of a member are held."""

import math
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from gmnia.structure.holds import Hold
from gmnia.structure.plates import Plate


@dataclass(frozen=True)
class End:
    x: float
    held: bool
    """Whether it stands in a fork. If not, it is free or guided."""
    major: float = 0.0
    minor: float = 0.0
    warping: float = 0.0
    """Stiffnesses in N and mm, infinite where rigid."""
    twist: float = math.inf
    """That against twist, which only an end that is held or guided has."""
    guided: bool = False
    """Whether it is kept from turning and warping, but free to move up and sideways."""
    web: float | None = None
    """If it is held by its web alone, as by a fin plate: over this depth, down from the top of that web."""

    @property
    def holds(self) -> list[Hold]:
        stiffness = {"lateral": math.inf, "twist": self.twist, "vertical": math.inf} if self.held else {}
        stiffness |= {"twist": self.twist} if self.guided else {}
        return [Hold(self.x, movement, spring, by="end") for movement, spring in stiffness.items()]

    @property
    def is_fork(self) -> bool:
        return self.held and not (self.major or self.minor or self.warping or self.web) and self.twist == math.inf

    @property
    def is_fixed(self) -> bool:
        return self.held and min(self.major, self.minor, self.warping, self.twist) == math.inf

    def is_pinned_for(self, EI: ArrayLike, span: float) -> bool:
        """Return whether EN 1993-1-8 5.2.2.5 calls it nominally pinned. It may then rest on a seat."""
        return bool(self.major <= 0.5 * np.asarray(EI) / span)


@dataclass(frozen=True)
class Straight:
    """What every member has, whatever its section."""

    span: float
    ends: tuple[End, End]
    _: KW_ONLY
    hinges: tuple[float, ...] = ()
    """Where no moment in its plane passes, by rising x. The pin lies at the centroid."""

    @cached_property
    def end_holds(self) -> list[Hold]:
        return [hold for end in self.ends for hold in end.holds]

    @property
    def on_forks(self) -> bool:
        return all(end.is_fork for end in self.ends)

    @property
    def tips(self) -> list[float]:
        """x of the ends that can move across the member: those that are free or guided."""
        return [end.x for end in self.ends if not end.held]

    @property
    def root(self) -> float | None:
        """x of a cantilever's fixed end, which also takes its axial force."""
        return next((end.x for end in self.ends if end.is_fixed and self.tips), None)

    @property
    def base(self) -> float:
        """x of the end that takes the axial forces which enter along the member."""
        return self.root or 0.0

    @property
    def loaded_ends(self) -> dict[float, int]:
        """+1 for the left end and -1 for the right one, by their x. A cantilever's root takes its loads itself."""
        return {x: side for x, side in ((0.0, 1), (self.span, -1)) if x != self.root}

    def beside(self, height: str) -> float:
        """Return y of a named place of its section, from the web. `level` gives its z."""
        return 0.0

    @property
    def is_symmetric(self) -> bool:
        """Whether its section is so about the plane y = 0. Loads in that plane then leave it there."""
        return True

    @property
    def is_open(self) -> bool:
        """Whether its walls enclose no cell, so that it twists easily."""
        return False

    @property
    def warps(self) -> bool:
        """Whether it resists twist by warping too."""
        return self.is_open

    def web_stiffness(self, x: ArrayLike) -> np.ndarray:
        """Return how stiffly each mm of it holds a flange to the twist of the whole section."""
        return np.full(np.shape(x), math.inf)

    @property
    def transverse_stiffeners(self) -> dict[float, Plate]:
        """Each plate that keeps the whole section in shape, by rising x."""
        return {}

    @cached_property
    def panel_ends(self) -> np.ndarray:
        return np.unique([0.0, self.span, *self.transverse_stiffeners])

    def panel_length(self, x: np.ndarray) -> np.ndarray | float:
        """Return the length over which nothing stiffens the walls."""
        return math.inf

    def behind_a_plate(self, x: float) -> float:
        """How stiffly the section is held against twist where a plate holds one flange level, in Nmm/rad."""
        return math.inf

    @property
    def pliant_ends(self) -> list[End]:
        """The supported ends whose flanges are free."""
        return [end for end in self.ends if end.held and end.web]

    def web_edges(self, x: float) -> tuple[float, float]:
        """Return z of the lower and the upper edge of the flat, upright web that a plate can hold. Without one they are equal."""
        return 0.0, 0.0

    @property
    def built_in(self) -> list[float]:
        """x of the ends that pass a moment on, and so are welded or bolted over their depth."""
        return [end.x for end in self.ends if end.major]

    @property
    def connected_ends(self) -> list[float]:
        """x of the ends that bear on no seat, as they are built in, coped or held by their web."""
        return [*self.built_in, *(end.x for end in self.pliant_ends)]
