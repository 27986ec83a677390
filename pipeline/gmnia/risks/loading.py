"""First-order forces along a beam or column, at stations close enough to place buckles by."""

from dataclasses import dataclass

import numpy as np

from gmnia.case import Case
from gmnia.case.actions import PointLoad
from gmnia.theory.line import Line
from gmnia.theory.statics import bearing_extent


@dataclass(frozen=True)
class Patch:
    """A point load's share on one flange."""

    x: float
    force: float
    """Towards the other flange."""
    length: float
    side: int


@dataclass(frozen=True)
class Loading:
    x: np.ndarray
    N: float
    M: np.ndarray
    V: np.ndarray
    patches: list[Patch]
    supports: list[float]
    forks: list[float]
    """Sections that are held sideways and in shape, the supports among them."""
    tip: float | None

    @classmethod
    def of(cls, line: Line, depth: float) -> "Loading":
        case, length, statics = line.case, line.length, line.statics
        points = [load for load in case.loads if isinstance(load, PointLoad)]
        patches = [patch for load in points for patch in _patches(line, load)]
        even = np.linspace(0, length, 2 * int(np.clip(10 * length / depth, 60, 2000)) + 1)
        x = np.union1d(
            even.round(6), np.round([*(load.x for load in points), *(p.x for p in patches), *statics.props], 6)
        )
        # The force jumps at a load, so the larger of its two sides counts.
        left, right = (
            -statics.shear(np.clip(x + step, 1e-5 * length, (1 - 1e-5) * length))
            for step in (-1e-5 * length, 1e-5 * length)
        )
        V = np.where(np.abs(left) > np.abs(right), left, right)
        V = np.where(np.isclose(left, -right, rtol=1e-3), 0.0, V)
        supports = [0.0, *map(float, statics.props), *([] if statics.cantilever else [length])]
        forks = sorted({*supports, *(at for r in case.restraints if r.kind != "lateral" for at in r.x)})
        tip = length if statics.cantilever else None
        return cls(x, statics.compression, statics.moment(x), V, patches, supports, forks, tip)

    def held_sideways(self, case: Case, heights: tuple[str, ...]) -> list[float]:
        return [*self.forks, *(x for r in case.restraints if r.kind == "lateral" and r.height in heights for x in r.x)]


def _patches(line: Line, load: PointLoad) -> list[Patch]:
    """The shells share a load between the flanges by its height. Only a share that pushes on the web can buckle it."""
    at = np.array(load.x)
    bottom, top = float(line.level("bottom", at)), float(line.level("top", at))
    on_top = float(np.clip((line.level(load.height, at) + load.offset - bottom) / (top - bottom), 0, 1))
    force = 1000 * abs(load.value) * (on_top if load.value > 0 else 1 - on_top)
    start, end = bearing_extent(load, line.length)
    return [Patch((start + end) / 2, force, end - start, 1 if load.value > 0 else -1)] if force else []
