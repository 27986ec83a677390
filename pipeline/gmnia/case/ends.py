"""How the two ends of a member are held."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from gmnia.case.fields import Block, Table, Value, ValueOrTable, also_called


def _flag_or_stiffness(value: Any) -> bool | float:
    if isinstance(value, bool):
        return value
    if isinstance(value, str) and value.strip().lower() in ("true", "false"):
        return value.strip().lower() == "true"
    if isinstance(value, int | float) and 0 <= value <= 1e9:
        return float(value)
    raise ValueError("give true, false, or the stiffness of a spring from 0 to 1e9")


Fixity = Annotated[bool | float, BeforeValidator(_flag_or_stiffness)]


def stiffness(fixity: Fixity, unit: float) -> float:
    """In N and mm, and infinite if rigid."""
    return math.inf if fixity is True else unit * fixity


class WithFixities(Block):
    """A block in which true means rigid, and 1 a soft spring. Python calls the two equal, and a cache would mix them."""

    def __eq__(self, other: object) -> bool:
        return super().__eq__(other) is True and all(
            (value is True) == (vars(other)[key] is True) for key, value in self
        )

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))


class Fixities(WithFixities):
    """A fork that also holds these. A number is a spring."""

    major: Fixity = False
    """Rotation in the plane of the web, kNm/rad."""
    minor: Fixity = False
    """Rotation in plan, kNm/rad."""
    warping: Fixity = False
    """kNm³."""


EndName = Annotated[Literal["fork", "fixed", "free"], also_called(pinned="fork", clamped="fixed", hinged="fork")]
EndKeys = Annotated[Annotated[EndName, Value] | Annotated[Fixities, Table], ValueOrTable]


@dataclass(frozen=True)
class End:
    x: float
    held: bool
    """Whether it stands in a fork. If not, it is free."""
    major: float = 0.0
    minor: float = 0.0
    warping: float = 0.0
    """Stiffnesses in N and mm, infinite where rigid."""

    @classmethod
    def of(cls, x: float, keys: EndKeys) -> "End":
        if isinstance(keys, Fixities):
            return cls(x, True, stiffness(keys.major, 1e6), stiffness(keys.minor, 1e6), stiffness(keys.warping, 1e12))
        return cls(x, keys != "free", *[math.inf if keys == "fixed" else 0.0] * 3)

    @property
    def is_fork(self) -> bool:
        return self.held and not (self.major or self.minor or self.warping)

    @property
    def is_fixed(self) -> bool:
        return min(self.major, self.minor, self.warping) == math.inf


@dataclass(frozen=True)
class Straight:
    """What every member has, whatever its section."""

    span: float
    ends: tuple[End, End]

    @property
    def on_forks(self) -> bool:
        return all(end.is_fork for end in self.ends)

    @property
    def tips(self) -> list[float]:
        """x of the free ends."""
        return [end.x for end in self.ends if not end.held]

    @property
    def root(self) -> float | None:
        """x of a cantilever's fixed end, which also takes its axial force."""
        return next((end.x for end in self.ends if end.is_fixed and self.tips), None)

    def behind_a_plate(self, x: float) -> float:
        """How stiffly the section is held against twist where a plate holds one flange level, in Nmm/rad."""
        return math.inf

    @property
    def built_in(self) -> list[float]:
        """x of the ends that pass a moment on, and so are welded or bolted over their depth."""
        return [end.x for end in self.ends if end.major]
