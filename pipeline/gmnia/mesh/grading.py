"""Element sizes: short in the zones where a member can fail, and growing away from them."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gmnia.mesh.patches import divide

# How much longer an element may be than its neighbour.
GROWTH = 1.5


@dataclass(frozen=True)
class Fine:
    """A stretch whose elements are at most this long."""

    start: float
    end: float
    size: float


@dataclass(frozen=True)
class Sizes:
    coarse: float
    stretches: list[Fine]
    refine: float = 1.0

    def at(self, s: np.ndarray) -> np.ndarray:
        size = np.full_like(s, self.coarse)
        for fine in self.stretches:
            away = np.maximum(np.maximum(fine.start - s, s - fine.end), 0)
            size = np.minimum(size, fine.size + math.log(GROWTH) * away)
        return size / self.refine

    def between(self, start: float, end: float) -> np.ndarray:
        """Mesh lines from one fixed line to the next."""
        least = min([self.coarse, *(fine.size for fine in self.stretches)]) / self.refine
        s = np.linspace(start, end, min(4 * divide(end - start, least), 20_000) + 1)
        count = np.append(0, np.cumsum(np.diff(s) / self.at((s[:-1] + s[1:]) / 2)))
        return np.interp(np.linspace(0, count[-1], divide(count[-1], 1) + 1), count, s)

    def lines(self, fixed: list[float]) -> tuple[list[float], list[int]]:
        """Lines that include the fixed ones, and the number of equal elements between each two."""
        lines, divisions = [fixed[0]], []
        for start, end in pairwise(fixed):
            inner = self.between(start, end)
            if np.ptp(np.diff(inner)) < 1e-6 * (end - start):
                lines.append(end)
                divisions.append(len(inner) - 1)
            else:
                lines += [*inner[1:-1].tolist(), end]
                divisions += [1] * (len(inner) - 1)
        return lines, divisions
