"""A member in its place, with what holds it and what loads it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from gmnia.steel.materials import Steel
from gmnia.structure.holds import ContinuousRestraint, Hold
from gmnia.structure.ibeam import IBeam
from gmnia.structure.loads import LineLoad, Load, PointLoad, out_of_plane
from gmnia.structure.openings import Opening
from gmnia.structure.tube import TubeMember
from gmnia.structure.walled import WalledMember

Shape = IBeam | TubeMember | WalledMember


@dataclass(frozen=True, kw_only=True)
class Placed:
    """A shape in the plane of the structure. In a frame, its x runs from the base or the eaves, and its top is the outer side."""

    name: str
    """In words, for the results."""
    role: Literal["beam", "column", "rafter", "chord", "brace"]
    shape: Shape
    clear: tuple[float, float]
    """The stretch of its axis that lies outside the joints."""
    origin: tuple[float, float] = (0.0, 0.0)
    along: tuple[float, float] = (1.0, 0.0)
    outward: tuple[float, float] = (0.0, 1.0)
    """These three are (x, z) in the structure."""

    @property
    def length(self) -> float:
        return self.shape.span

    @property
    def is_column(self) -> bool:
        return self.role == "column"

    @property
    def has_plumb_heights(self) -> bool:
        """Whether its loads and holds stand straight above its axis even where that slopes, and not square to it."""
        return self.role == "chord"

    @property
    def openings(self) -> tuple[Opening, ...]:
        return self.ibeam.openings if self.ibeam else ()

    @property
    def ibeam(self) -> IBeam | None:
        return self.shape if isinstance(self.shape, IBeam) else None

    @property
    def tube(self) -> TubeMember | None:
        return self.shape if isinstance(self.shape, TubeMember) else None

    @property
    def walled(self) -> WalledMember | None:
        return self.shape if isinstance(self.shape, WalledMember) else None

    @property
    def beam(self) -> IBeam:
        """Its shape, where that is known to be an I-section."""
        assert isinstance(self.shape, IBeam)
        return self.shape

    @property
    def turn(self) -> np.ndarray:
        """Its own x, y and z as columns. On the right of a frame, they are a mirror image of those on the left."""
        return np.array([[self.along[0], 0, self.outward[0]], [0, 1, 0], [self.along[1], 0, self.outward[1]]])

    def point(self, x: ArrayLike, z: ArrayLike = 0.0) -> np.ndarray:
        """Return (x, z) in the structure, on a last axis."""
        return self.origin + np.multiply.outer(x, self.along) + np.multiply.outer(z, self.outward)

    def on_flange(self, height: str, x: ArrayLike) -> np.ndarray:
        return self.point(x, self.shape.level(height, x))

    def y_of(self, acting: PointLoad | LineLoad | Hold | ContinuousRestraint) -> float:
        """Return how far beside the web a load or a restraint acts. An end and a support stand under the web."""
        if isinstance(acting, Hold) and acting.by in ("end", "fork", "support"):
            return 0.0
        return self.shape.beside(acting.height) + getattr(acting, "eccentricity", 0.0)

    def force_of(self, load: PointLoad | LineLoad) -> np.ndarray:
        """Return a load in its plane as (x, z) in the structure."""
        return load.along * np.array(self.along) - load.value * np.array(self.outward)


@dataclass(frozen=True, kw_only=True)
class Member(Placed):
    steel: Steel
    restraints: tuple[Hold, ...] = ()
    """All that holds it at points, but for the ends of its shape."""
    decks: tuple[ContinuousRestraint, ...] = ()
    loads: tuple[Load, ...] = ()

    @cached_property
    def holds(self) -> list[Hold]:
        return [*self.shape.end_holds, *self.restraints]

    @property
    def restraint_stations(self) -> list[float]:
        """Where braces, forks and supports were put on it."""
        return [hold.x for hold in self.restraints if hold.by in ("brace", "fork", "support")]

    @property
    def is_restrained(self) -> bool:
        return bool(self.restraint_stations or self.decks)

    @property
    def is_coupled(self) -> bool:
        """Whether it bends both ways and twists as one. An I-section and a tube have rules for sideways loads instead."""
        return not self.shape.is_symmetric or bool(self.walled and out_of_plane(self.loads))

    @property
    def forces(self) -> list[PointLoad | LineLoad]:
        return [load for load in self.loads if isinstance(load, PointLoad | LineLoad)]

    def with_loads(self, loads: Iterable[Load]) -> "Member":
        return replace(self, loads=tuple(loads))

    def with_each_load(self, change: Callable[[Load], Iterable[Load]]) -> "Member":
        """Return it with each load replaced by those that `change` makes of it."""
        return self.with_loads(new for load in self.loads for new in change(load)) if self.loads else self

    def between(self, x1: float, x2: float, shape: Shape) -> "Member":
        """Return a stretch of it, unloaded and with x from the stretch's start. `shape` is that of the stretch."""
        restraints = (replace(hold, x=hold.x - x1) for hold in self.restraints if x1 <= hold.x <= x2)
        cut = (replace(deck, x1=max(deck.x1, x1) - x1, x2=min(deck.x2, x2) - x1) for deck in self.decks)
        decks = (deck for deck in cut if deck.x2 > deck.x1)
        placed = replace(self, shape=shape, origin=tuple(self.point(x1)), clear=(0.0, shape.span))
        return replace(placed, restraints=tuple(restraints), decks=tuple(decks), loads=())


def share_of_depth(shape: Shape, x: float, height: str, offset: float) -> float:
    """Return how high a load or a hold acts: 0 at the bottom flange, and 1 at the top one."""
    bottom, top, z = (float(shape.level(each, x)) for each in ("bottom", "top", height))
    return (z + offset - bottom) / (top - bottom)
