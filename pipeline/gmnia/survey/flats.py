"""How the flat walls of a section belong together. A wall is known by its number among the section's `plates`."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from gmnia.steel.centre_lines import Node, ends_of
from gmnia.steel.profile import Profile
from gmnia.steel.section import LIP, WEB, Wall


def side_of(profile: Profile, wall: Wall) -> int:
    """Return +1 for a wall in the upper half of its section, and -1 for any other."""
    return 1 if wall.start[1] + wall.end[1] > 2 * profile.points["web"][1] + 1e-6 else -1


def name_of(profile: Profile, wall: Wall) -> str:
    """Return what an engineer calls it. Walls of one name buckle together."""
    return f"{'top' if side_of(profile, wall) > 0 else 'bottom'} {LIP}" if wall.role == LIP else wall.role


def clear_width(wall: Wall) -> float:
    return float(wall.width) - sum(wall.set_back or ())


def free_end(profile: Profile, number: int) -> int | None:
    """Return 0 if a wall starts at a free edge, and 1 if it ends at one."""
    ends = [end for wall in profile.plates for end in ends_of(wall)]
    return next((i for i, end in enumerate(ends_of(profile.plates[number])) if ends.count(end) == 1), None)


def nearest_nodes(profile: Profile, points: np.ndarray) -> np.ndarray:
    """Return the node of the section's `strips` at each y and z."""
    return np.linalg.norm(points[..., None, :] - profile.strips.nodes, axis=-1).argmin(axis=-1)


def _ways_up(profile: Profile, foot: Node, head: Node) -> Iterator[tuple[int, ...]]:
    for number, wall in enumerate(profile.plates):
        start, end = ends_of(wall)
        if wall.role == WEB and start == foot:
            yield from [(number,)] if end == head else ((number, *rest) for rest in _ways_up(profile, end, head))


def web_walls(profile: Profile) -> list[tuple[int, ...]]:
    """Return the walls of each web, from its foot to its head."""
    return [next(_ways_up(profile, foot, head)) for foot, head in profile.webs]


@dataclass(frozen=True)
class Span:
    """Walls that bulge as one plate, in shear or under a load: a whole web, or any other wall between two folds."""

    walls: tuple[int, ...]
    start: np.ndarray
    end: np.ndarray
    """Where its own steel begins and ends."""
    thickness: float

    @classmethod
    def of(cls, profile: Profile, walls: tuple[int, ...]) -> "Span":
        first, last = profile.walls[walls[0]], profile.walls[walls[-1]]
        start, end = np.array(ends_of(first)[0]), np.array(ends_of(last)[1])
        way = (end - start) / math.dist(start, end)
        backs = ((first.set_back or (0, 0))[0], (last.set_back or (0, 0))[1])
        return cls(walls, start + backs[0] * way, end - backs[1] * way, min(profile.walls[i].thickness for i in walls))

    @property
    def depth(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def direction(self) -> np.ndarray:
        return (self.end - self.start) / self.depth

    @property
    def normal(self) -> np.ndarray:
        """It points to the right of its direction, and so along y from an upright web."""
        return self.direction[::-1] * (1, -1)

    def shares(self, points: np.ndarray) -> np.ndarray:
        """Return how far across it each y and z lies, from 0 to 1."""
        return np.clip((points - self.start) @ self.direction / self.depth, 0, 1)


def is_mirrored(profile: Profile, axis: int) -> bool:
    """Return whether a section stays the same as y (0) or z (1) changes its sign."""
    flip = np.where(np.arange(2) == axis, -1, 1)

    def drawn(scale: np.ndarray) -> set[tuple[float, frozenset[Node]]]:
        ends = ((wall.thickness, np.round(scale * ends_of(wall), 3).tolist()) for wall in profile.plates)
        return {(thickness, frozenset(map(tuple, points))) for thickness, points in ends}

    return drawn(flip) == drawn(flip**2)


def by_lever_rule(places: Sequence[float], y: float) -> np.ndarray:
    """Return the shares that webs at some `places` take of a load at y. The outer one takes all of a load beyond it."""
    order = np.argsort(places)
    if np.ptp(places) < 1e-6:
        return np.full(len(places), 1 / len(places))
    return np.array([np.interp(y, np.take(places, order), order == i) for i in range(len(places))])
