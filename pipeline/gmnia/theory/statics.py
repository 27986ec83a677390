"""First-order forces in a beam or column."""

from collections.abc import Callable

import numpy as np

from gmnia.case import Case
from gmnia.case.actions import AxialLoad, EndMoments, PointLoad, Udl


def bearing_extent(load: PointLoad, length: float) -> tuple[float, float]:
    """The part of a point load's bearing that lies on the member."""
    half = (load.bearing or min(100.0, length / 50)) / 2
    return max(load.x - half, 0.0), min(load.x + half, length)


class Statics:
    """Sagging moment about the centroid, shear and compression at a load factor of 1, in N and mm."""

    def __init__(
        self, case: Case, z_centroid: Callable[[np.ndarray], np.ndarray], x: np.ndarray, flexibility: np.ndarray
    ) -> None:
        """`flexibility` is dx/EI at the integration points x; inner supports need it."""
        self._case, self._z_centroid, self._length = case, z_centroid, case.structure.length
        self.cantilever = case.beam is not None and case.beam.support == "cantilever"
        self.compression = 1000 * sum(load.value for load in case.loads if isinstance(load, AxialLoad))
        self._z_ends = z_centroid(np.array([0.0, self._length]))
        props = {at for r in case.restraints if r.kind == "support" for at in r.x if at > 0}
        self.props = np.array(sorted(props if self.cantilever else props - {self._length}))
        self._reactions = np.zeros(len(self.props))
        if len(self.props):
            units = self.unit_moments(x, self.props)
            weighted = units.T * flexibility
            self._reactions = np.linalg.lstsq(weighted @ units, -weighted @ self.moment(x), rcond=1e-13)[0]

    def _supported(self, overhang: np.ndarray, at_root: np.ndarray | float, x: np.ndarray) -> np.ndarray:
        """Turn the moment in a cantilever into that on the real supports."""
        return overhang if self.cantilever else overhang - at_root * (1 - x / self._length)

    def unit_moments(self, x: np.ndarray, at: np.ndarray) -> np.ndarray:
        return self._supported(-np.maximum(at - x[:, None], 0), -at, x[:, None])

    def moment(self, x: np.ndarray) -> np.ndarray:
        share = np.ones_like(x) if self.cantilever else x / self._length
        total = self.unit_moments(x, self.props) @ self._reactions
        if self.compression:  # it acts along the line between the ends' centroids
            total += self.compression * (np.interp(share, (0, 1), self._z_ends) - self._z_centroid(x))
        for load in self._case.loads:
            if isinstance(load, PointLoad):
                total += 1000 * load.value * self.unit_moments(x, np.array([load.x]))[:, 0]
            elif isinstance(load, Udl):
                x1, x2 = load.extent(self._length)
                overhang = np.maximum(x1 - x, 0) ** 2 - np.maximum(x2 - x, 0) ** 2
                total += load.value / 2 * self._supported(overhang, x1**2 - x2**2, x)
            elif isinstance(load, EndMoments):
                total += 1e6 * (load.left + (load.right - load.left) * share)
        return total

    def _transverse_loads(self) -> list[tuple[float, float]]:
        """x and the downward resultant of each."""
        found = []
        for load in self._case.loads:
            if isinstance(load, PointLoad):
                found.append((load.x, 1000 * load.value))
            elif isinstance(load, Udl):
                x1, x2 = load.extent(self._length)
                found.append(((x1 + x2) / 2, load.value * (x2 - x1)))
        return found

    def root_reaction(self) -> float:
        """The upward force at a cantilever's fixed end."""
        return sum(force for _, force in self._transverse_loads()) - sum(self.reactions().values())

    def reactions(self) -> dict[float, float]:
        """The upward force of each support, by its x. A cantilever's fixed root is left out."""
        found = {float(x): -float(force) for x, force in zip(self.props, self._reactions, strict=True)}
        if self.cantilever:
            return found
        downward = [*((x, -force) for x, force in found.items()), *self._transverse_loads()]
        about_left = sum(1e6 * (load.left - load.right) for load in self._case.loads if isinstance(load, EndMoments))
        right = (about_left + sum(x * force for x, force in downward)) / self._length
        return {0.0: sum(force for _, force in downward) - right, **found, self._length: right}

    def moment_about_axis(self, x: np.ndarray) -> np.ndarray:
        """The integral of sigma z over the section, with z from the x axis."""
        return -self.moment(x) - self.compression * self._z_centroid(x)

    def shear(self, x: np.ndarray) -> np.ndarray:
        """The slope of `moment_about_axis`, away from point loads. Central differences are exact on a parabola."""
        step = 1e-7 * self._length
        return (self.moment_about_axis(x + step) - self.moment_about_axis(x - step)) / (2 * step)
