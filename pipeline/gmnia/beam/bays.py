"""The bays of a beam: its lengths between places where it can neither move sideways nor twist."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from itertools import pairwise

import numpy as np

from gmnia.beam.line import Line
from gmnia.structure import (
    forks_among,
)


@dataclass(frozen=True)
class Bay:
    x1: float
    x2: float
    alpha_alone: float
    """Its critical factor when it is cut free and put on forks."""
    alpha_with_neighbours: Callable[[], float]
    """The same together with the bay on either side. It is solved only when asked for."""

    def holds(self, x: np.ndarray) -> np.ndarray:
        return (x >= self.x1) & (x <= self.x2)


def _held_flange(line: Line, flange: str) -> set[float]:
    """Where a lateral restraint sits at this flange or further out."""
    outward = 1 if flange == "top" else -1
    holds = [hold for hold in line.member.holds if hold.movement == "lateral" and hold.rigid and hold.height == flange]
    return {hold.x for hold in holds if outward * hold.offset >= 0}


def forks_of(line: Line) -> set[float]:
    """With the places where both flanges are held."""
    return set(forks_among(line.member.holds)) | (_held_flange(line, "top") & _held_flange(line, "bottom"))


def bay_edges(line: Line) -> list[float]:
    """Forks bound a bay. So does a lateral restraint, if between two forks only its flange is ever compressed."""
    top, bottom, forks = _held_flange(line, "top"), _held_flange(line, "bottom"), forks_of(line)
    edges = {0.0, line.length} | forks
    noise = 1e-6 * line.peak_moment
    for x1, x2 in pairwise(sorted(edges)) if line.statics.compression <= 0 else ():
        moments = line.moments[(line.stations >= x1) & (line.stations <= x2)]
        for held, sign in ((top, 1), (bottom, -1)):
            if np.all(sign * moments >= -noise):
                edges |= {x for x in held if x1 < x < x2}
    nodes = sorted({float(line.nodes[np.argmin(np.abs(line.nodes - x))]) for x in edges})
    for tip in set(line.shape.tips) - forks:
        if len(nodes) > 2:
            del nodes[-2 if tip else 1]  # an overhang cannot stand without the bay behind it
    return nodes


def find_bays(line: Line, edges: list[float]) -> list[Bay]:
    whole = line.lateral.alpha
    if len(edges) == 2:
        return [Bay(edges[0], edges[1], whole, lambda: whole)]
    joints = line.at_joints
    alone = [joints.get(x1) or joints.get(x2) or line.critical_between(x1, x2) for x1, x2 in pairwise(edges)]
    # Cutting can only weaken the weakest bay. If it did not, the forks hold more than the real restraints do.
    scale = whole / min(alone) if whole < min(alone) < np.inf else 1.0

    @cache
    def with_neighbours(i: int) -> float:
        x1, x2 = edges[max(i - 1, 0)], edges[min(i + 2, len(alone))]
        return whole if x2 - x1 == line.length or {x1, x2} & set(joints) else scale * line.critical_between(x1, x2)

    return [Bay(edges[i], edges[i + 1], scale * alpha, partial(with_neighbours, i)) for i, alpha in enumerate(alone)]
