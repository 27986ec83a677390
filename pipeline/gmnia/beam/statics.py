"""First-order forces in the plane of a beam or column."""

from collections.abc import Sequence

import numpy as np

from gmnia.structure import (
    AxialLoad,
    EndMoments,
    Hold,
    LineLoad,
    Load,
    PointLoad,
    Shape,
)


class Statics:
    """Sagging moment about the centroid, shear and compression at a load factor of 1, in N and mm.

    The member is cut from its left end. Of all reactions that balance the loads, the real ones store the least energy.
    """

    def __init__(
        self,
        shape: Shape,
        holds: Sequence[Hold],
        loads: Sequence[Load],
        x: np.ndarray,
        bending: np.ndarray,
        shearing: np.ndarray | float = 0.0,
    ) -> None:
        """`bending` is dx/EI at the integration points x, and `shearing` is dx/GA_v if that is to count."""
        self._shape, self._loads = shape, loads
        self.compression = sum(load.value for load in loads if isinstance(load, AxialLoad))
        self.springs: dict[float, float] = {}
        """The stiffness of each vertical support, by rising x."""
        for hold in sorted((hold for hold in holds if hold.movement == "vertical"), key=lambda hold: hold.x):
            self.springs[hold.x] = self.springs.get(hold.x, 0.0) + hold.stiffness
        self.supports = np.array(list(self.springs))
        self._unknowns = self._solve(x, bending, shearing + 0 * bending)

    def _of_loads(self, x: np.ndarray) -> np.ndarray:
        """The moment about the x axis, were there no supports."""
        total = np.zeros_like(x) + self.compression * self._shape.level("centroid", 0.0)
        for load in self._loads:
            if isinstance(load, PointLoad):
                total -= load.value * np.maximum(x - load.x, 0)
            elif isinstance(load, LineLoad):
                x1, x2 = load.extent
                total -= load.value / 2 * (np.maximum(x - x1, 0) ** 2 - np.maximum(x - x2, 0) ** 2)
            elif isinstance(load, EndMoments):
                total += load.left
        return total

    def _of_unknowns(self, x: np.ndarray) -> np.ndarray:
        """For each upward force of 1, then for a moment of 1 x span at the left end; that at the right end adds none."""
        ends = np.full((len(x), 2), (self._shape.span, 0.0))
        return np.hstack([np.maximum(x[:, None] - self.supports, 0), ends])

    def _solve(self, x: np.ndarray, bending: np.ndarray, shearing: np.ndarray) -> np.ndarray:
        shape, span, step = self._shape, self._shape.span, 1e-7 * self._shape.span
        stiffness = np.array([*self.springs.values(), *(end.major / span**2 for end in shape.ends)])
        acts, last = stiffness > 0, np.array([span])
        balance = np.vstack([np.append(np.ones(len(self.supports)), (0, 0)), self._of_unknowns(last)[0] / span])
        balance[1, -1] = -1
        at_right = sum(load.right for load in self._loads if isinstance(load, EndMoments))
        at_right += self.compression * float(shape.level("centroid", span))
        wanted = np.array([self._downward, (at_right - self._of_loads(last)[0]) / span])
        found = np.linalg.lstsq(balance[:, acts], wanted, rcond=None)[0]
        if acts.sum() > 2:
            redundant = np.linalg.svd(balance[:, acts])[2][2:].T
            units, given = self._of_unknowns(x)[:, acts], self._of_loads(x)
            unit_shears = (self._of_unknowns(x + step)[:, acts] - units) / step
            shears = (self._of_loads(x + step) - given) / step
            given = given - self.compression * shape.level("centroid", x)
            energy = (
                (units.T * bending) @ units + (unit_shears.T * shearing) @ unit_shears + np.diag(1 / stiffness[acts])
            )
            slope = energy @ found + (units.T * bending) @ given + (unit_shears.T * shearing) @ shears
            found -= redundant @ np.linalg.lstsq(redundant.T @ energy @ redundant, redundant.T @ slope, rcond=1e-14)[0]
        unknowns = np.zeros(len(stiffness))
        unknowns[acts] = found
        return unknowns

    @property
    def _downward(self) -> float:
        points = sum(load.value for load in self._loads if isinstance(load, PointLoad))
        lines = [(load.value, *load.extent) for load in self._loads if isinstance(load, LineLoad)]
        return points + sum(q * (x2 - x1) for q, x1, x2 in lines)

    @property
    def reactions(self) -> dict[float, float]:
        """The upward force of each support, by its x."""
        return {float(x): float(force) for x, force in zip(self.supports, self._unknowns, strict=False)}

    @property
    def sways(self) -> bool:
        """Whether an end is free, or a support gives way."""
        return bool(set(self._shape.tips) - set(self.springs)) or not np.isinf(list(self.springs.values())).all()

    @property
    def end_moments(self) -> np.ndarray:
        """The sagging moments that the supports at the two ends exert."""
        return self._shape.span * self._unknowns[-2:]

    def axial(self, x: np.ndarray) -> np.ndarray:
        """The compression at each x."""
        return np.full(np.shape(x), float(self.compression))

    def moment_about_axis(self, x: np.ndarray) -> np.ndarray:
        """The integral of sigma z over the section, with z from the x axis."""
        return -self._of_loads(x) - self._of_unknowns(x) @ self._unknowns

    def moment(self, x: np.ndarray) -> np.ndarray:
        return -self.moment_about_axis(x) - self.axial(x) * self._shape.level("centroid", x)

    def shear(self, x: np.ndarray) -> np.ndarray:
        """The slope of `moment_about_axis`, away from point loads. Central differences are exact on a parabola."""
        step = 1e-7 * self._shape.span
        return (self.moment_about_axis(x + step) - self.moment_about_axis(x - step)) / (2 * step)
