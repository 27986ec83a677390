"""The lengths of a member between the steps in its section."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

S = TypeVar("S")
# Steps that lie closer than this, in mm, are one.
_SAME = 1e-6


@dataclass(frozen=True)
class Cope:
    """A flange and some of the web, cut away at an end."""

    x1: float
    x2: float
    side: int
    """+1 at the top, and -1 at the bottom."""
    depth: float
    """From the flange's outer face."""
    radius: float
    """Of its inner corner."""
    number: int = 0
    """Its place in the case's list, for messages."""


@dataclass(frozen=True)
class Piece(Generic[S]):
    """One length between two steps."""

    x1: float
    x2: float
    shape: S
    """It has no steps and runs the member's whole length, with the member's own x. Only this stretch of it is built."""
    copes: tuple[Cope, ...] = ()
    """What is cut from all of this length. The `shape` is the uncut one."""

    @cached_property
    def kinks(self) -> np.ndarray:
        """Its ends, and every station between them at which a taper may change."""
        return np.unique(np.clip(self.shape.kinks, self.x1, self.x2))  # type: ignore[attr-defined]

    def cut(self, side: int) -> float:
        """Return the depth of its cope at the top (+1) or the bottom (-1), or 0."""
        return max((cope.depth for cope in self.copes if cope.side == side), default=0.0)

    def reaches(self, x1: float, x2: float) -> bool:
        return x1 <= self.x2 and x2 >= self.x1

    def covers(self, x: Any) -> Any:
        return (x >= self.x1) & (x <= self.x2)


def edges_of(span: float, stretches: Iterable[Any]) -> list[float]:
    """Return the member's ends, and every x1 and x2 of some stretches between them."""
    xs = np.unique(np.clip([0.0, span, *(x for each in stretches for x in (each.x1, each.x2))], 0.0, span))
    return [*xs[:-1][np.diff(xs) > _SAME].tolist(), span]


def number_at(pieces: Sequence[Piece[Any]], x: ArrayLike) -> Any:
    """Return the number of the piece at each x. At a step, it is the one before."""
    return np.searchsorted([piece.x2 for piece in pieces[:-1]], x)


def length_around(edges: Sequence[float] | np.ndarray, x: np.ndarray) -> np.ndarray:
    """Return the distance between the edges on either side of each x."""
    return np.diff(edges)[np.searchsorted(edges[1:-1], x)]


def by_pieces(pieces: Sequence[Piece[S]], x: ArrayLike, value: Callable[[S], Any]) -> np.ndarray:
    """Return at each x what a function gives for the shape that stands there."""
    number = number_at(pieces, x)
    present = np.unique(number).tolist() or [0]
    return np.select([number == i for i in present], [np.asarray(value(pieces[i].shape), dtype=float) for i in present])


class SteppedSections:
    """The sections of several pieces at many stations. Each size or constant is an array over those."""

    def __init__(self, pieces: Sequence[Piece[S]], x: ArrayLike, section: Callable[[S], Any]) -> None:
        self._of = lambda name: by_pieces(pieces, x, lambda shape: getattr(section(shape), name))

    def __getattr__(self, name: str) -> np.ndarray:
        if name.startswith("_"):
            raise AttributeError(name)
        return self._of(name)
