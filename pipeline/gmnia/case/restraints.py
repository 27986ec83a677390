"""Restraints as they are typed, and taken apart into the single movements that they hold."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field, model_validator

from gmnia.case.actions import Load, PointLoad
from gmnia.case.ends import Fixity, Straight, WithFixities, stiffness
from gmnia.case.fields import AnyCase, Height, MemberName, Number, Offset, OneOrMore, Stiffness

# What a stiffness of 1 is in N and mm.
_UNITS = {"lateral": 1e3, "vertical": 1e3, "twist": 1e6}
# Rigid restraints of one flange count as one if their heights differ by no more than this, in mm.
ONE_HEIGHT = 100.0


class Restraint(WithFixities):
    kind: Annotated[Literal["lateral", "twist", "vertical", "fork", "support", "continuous"], AnyCase]
    """lateral: at a height. fork: lateral and twist. support: a fork that also holds vertically."""
    x: Annotated[tuple[Number, ...], Field(max_length=200), OneOrMore] = ()
    height: Height = "shear_centre"
    offset: Offset = 0.0
    """Further up from that height, mm."""
    stiffness: Stiffness | None = None
    """Of a lateral or a vertical one in kN/mm, and against twist in kNm/rad. Rigid if absent."""
    member: MemberName | None = None
    """Of a frame."""
    x1: Number | None = None
    """continuous: where it starts. Default: the left end."""
    x2: Number | None = None
    lateral: Fixity | None = None
    """continuous: true, or kN/m per m."""
    shear: Stiffness | None = None
    """continuous: the shear stiffness S of sheeting, kN."""
    twist: Fixity | None = None
    """continuous: true, or kNm/m per rad."""

    @model_validator(mode="after")
    def _prop_from_below(self) -> "Restraint":
        """A member on a prop can tip over, which one that is held at its shear centre cannot."""
        is_prop = self.kind == "vertical" and "height" not in self.model_fields_set
        return self.model_copy(update={"height": "bottom"}) if is_prop else self

    @property
    def spring(self) -> float:
        """In N and mm, and infinite if it is rigid."""
        return _UNITS.get(self.kind, 1.0) * self.stiffness if self.stiffness else math.inf


# It takes the place of a restraint in a list, so that the others keep the numbers that they have in the file.
NOTHING = Restraint(kind="lateral")


@dataclass(frozen=True)
class Hold:
    """One movement of one section."""

    x: float
    movement: str
    """lateral, twist or vertical."""
    stiffness: float = math.inf
    height: str = "shear_centre"
    offset: float = 0.0

    @property
    def rigid(self) -> bool:
        return self.stiffness == math.inf


@dataclass(frozen=True)
class Deck:
    """A continuous restraint. Stiffnesses are in N and mm, and infinite where rigid."""

    x1: float
    x2: float
    height: str
    offset: float
    lateral: float
    shear: float
    twist: float


def merging_distance(length: float) -> float:
    """Rigid restraints that are closer than this count as one. In mm: about the width of a bearing or a purlin's cleat."""
    return min(100.0, length / 30)


def _would_clamp(member: Straight, holds: Sequence[Hold], load: PointLoad) -> bool:
    """Whether a stiff plate is so near to another rigid hold of its flange that the two would be a clamp."""
    forks = forks_among(holds)
    others = {h.x for h in holds if h.rigid and h.movement == "lateral" and (h.height == load.height or h.x in forks)}
    return load.x not in others and any(abs(x - load.x) <= merging_distance(member.span) for x in others)


def _is_held_just_beside(member: Straight, restraints: Sequence[Restraint], load: PointLoad) -> bool:
    """Whether a stiff plate's flange is held a little above or below it, so that the two would stop all twist."""
    near = [r for r in restraints if r.height == load.height and 0 < abs(r.offset) <= ONE_HEIGHT]
    by_decks = (deck.lateral == math.inf and deck.x1 <= load.x <= deck.x2 for deck in decks_of(member.span, near))
    return any(by_decks) or any(r.kind == "lateral" and not r.stiffness and load.x in r.x for r in near)


def holds_of(member: Straight, restraints: Sequence[Restraint], loads: Sequence[Load]) -> list[Hold]:
    """Of the ends, the restraints at points, and the stiff plates under loads."""
    movements = {"fork": ("lateral", "twist"), "support": ("lateral", "twist", "vertical")}
    holds = [Hold(end.x, movement) for end in member.ends if end.held for movement in movements["support"]]
    for r in restraints:
        place = (r.height, r.offset) if r.kind in ("lateral", "vertical") else ()
        holds += [Hold(x, movement, r.spring, *place) for x in r.x for movement in movements.get(r.kind, (r.kind,))]
    for load in (load for load in loads if isinstance(load, PointLoad) and load.stiff):
        if not _would_clamp(member, holds, load) and not _is_held_just_beside(member, restraints, load):
            holds += [Hold(load.x, "lateral", height=load.height), Hold(load.x, "twist", member.behind_a_plate(load.x))]
    return holds


def is_held_by_its_plate(holds: Sequence[Hold], load: PointLoad) -> bool:
    return Hold(load.x, "lateral", height=load.height) in holds


def forks_among(holds: Sequence[Hold]) -> list[float]:
    """Where a section can neither move sideways nor twist."""
    sideways, turning = ({hold.x for hold in holds if hold.rigid and hold.movement == m} for m in ("lateral", "twist"))
    return sorted(sideways & turning)


def decks_of(length: float, restraints: Sequence[Restraint]) -> Iterator[Deck]:
    for r in restraints:
        if r.kind == "continuous":
            springs = stiffness(r.lateral or 0, 1e-3), 1e3 * (r.shear or 0), stiffness(r.twist or 0, 1e3)
            yield Deck(r.x1 or 0.0, length if r.x2 is None else r.x2, r.height, r.offset, *springs)


def holding(restraints: Sequence[Restraint]) -> tuple[Restraint, ...]:
    """Return those that have a place left."""
    return tuple(r for r in restraints if r.x or r.kind == "continuous")
