"""The line loads on a flange, as one intensity along the member."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

# Differences below this share of a load are round-off.
_NOISE = 1e-9


@dataclass(frozen=True)
class Intensity:
    """In N/mm, constant between each two edges. Positive presses the flange onto the web."""

    edges: np.ndarray
    values: np.ndarray

    @classmethod
    def of(cls, strips: Sequence[tuple[float, float, float]], length: float) -> "Intensity":
        """Add up strips, each given as x1, x2 and its intensity."""
        edges = np.unique([0.0, length, *(x for x1, x2, _ in strips for x in (x1, x2))])
        middles = (edges[:-1] + edges[1:]) / 2
        return cls(edges, sum((q * ((middles > x1) & (middles < x2)) for x1, x2, q in strips), 0 * middles))._tidied()

    def _tidied(self) -> "Intensity":
        """With edges only where it changes by more than round-off."""
        noise = _NOISE * np.abs(self.values).max()
        values = np.where(np.abs(self.values) > noise, self.values, 0.0)
        changes = np.append(True, np.abs(np.diff(values)) > noise)
        return Intensity(self.edges[np.append(changes, True)], values[changes])

    def between(self, x1: float, x2: float) -> float:
        """The force on a stretch, in N."""
        return float(self.values @ np.diff(np.clip(self.edges, x1, x2)))

    def peak_near(self, x: float, reach: float) -> "Intensity":
        """What lies within reach of x and stands out above the load beyond that, on its heavier side."""
        edges = np.union1d(self.edges, np.clip([x - reach, x + reach], 0, self.edges[-1]))
        middles = (edges[:-1] + edges[1:]) / 2
        values = self.values[np.searchsorted(self.edges, middles) - 1]
        sides = [self.between(start, start + reach) / reach for start in (x - 2 * reach, x + reach)]
        peak = values - np.clip(values, min(*sides, 0.0), max(*sides, 0.0))
        stands_out = (np.abs(middles - x) < reach) & (np.abs(peak) > _NOISE * np.abs(values))
        return Intensity(edges, peak * stands_out)._tidied()

    @property
    def strips(self) -> list[tuple[float, float, float]]:
        strips = zip(self.edges[:-1].tolist(), self.edges[1:].tolist(), self.values.tolist(), strict=True)
        return [(x1, x2, q) for x1, x2, q in strips if q]

    def less(self, other: "Intensity") -> "Intensity":
        return Intensity.of([*self.strips, *((x1, x2, -q) for x1, x2, q in other.strips)], float(self.edges[-1]))

    def runs(self) -> Iterator[tuple[float, float, int]]:
        """Each stretch over which it stays at or beyond one of its own values, with its sign."""
        found: dict[tuple[float, float, int], None] = {}
        for level in np.unique(self.values[self.values != 0]):
            sign, reached = int(np.sign(level)), self.values / level >= 1 - _NOISE
            for inside, run in groupby(range(len(reached)), key=reached.__getitem__):
                if inside:
                    strips = list(run)
                    found[float(self.edges[strips[0]]), float(self.edges[strips[-1] + 1]), sign] = None
        yield from found
