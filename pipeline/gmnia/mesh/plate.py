"""A plate that runs along x, and consistent nodal weights anywhere on it."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain

import numpy as np

from gmnia.shell import shape, shape_slopes
from gmnia.shells import LinearForm

X, Y, Z = 0, 1, 2
_gauss_rule = cache(np.polynomial.legendre.leggauss)


def scaled(form: LinearForm, factor: float) -> LinearForm:
    return {freedom: factor * weight for freedom, weight in form.items()}


def combine(*forms: LinearForm) -> LinearForm:
    """Add forms, and drop the weights that are only round-off."""
    total: LinearForm = defaultdict(float)
    for form in forms:
        for freedom, weight in form.items():
            total[freedom] += weight
    largest = max(map(abs, total.values()), default=0.0)
    return {freedom: weight for freedom, weight in total.items() if abs(weight) > 1e-7 * largest}


def difference(one: LinearForm, other: LinearForm) -> LinearForm:
    return combine(one, scaled(other, -1))


@dataclass(frozen=True)
class Samples:
    """Integration points on a line of a plate. Their weights add up to its length."""

    nodes: np.ndarray
    shapes: np.ndarray
    position: np.ndarray
    weight: np.ndarray

    def form(self, axis: int, density: np.ndarray | float) -> LinearForm:
        """Return the nodal forces of a line load, which are also the weights of the matching mean displacement."""
        values = self.shapes * (self.weight * density)[:, None]
        return combine(*({(int(n), axis): float(v)} for n, v in zip(self.nodes.flat, values.flat, strict=True) if v))

    def mean(self, axis: int, factor: float = 1.0) -> LinearForm:
        return self.form(axis, factor / self.weight.sum())


@dataclass(frozen=True)
class Plate:
    """Shells as (along x, across, 8). Edge -1 is where the first strip starts, edge +1 where the last ends."""

    nodes: np.ndarray
    shells: np.ndarray
    whole: np.ndarray | None = None
    """In a plate with openings, the slices that have all their strips. Of the others, only the edges are true."""
    straight_strip: int = 0
    """A strip whose first edge has its corners on the mesh lines. The radius of a cope takes those of the cut off them."""

    def is_whole_at(self, x: float) -> bool:
        """Return whether no opening lies there."""
        return self.whole is None or bool(self.whole[self._locate(np.array([x - 0.1, x + 0.1]))[0]].all())

    @property
    def station_nodes(self) -> np.ndarray:
        return np.append(self.shells[:, self.straight_strip, 0], self.shells[-1, self.straight_strip, 1])

    @cached_property
    def stations(self) -> np.ndarray:
        return self.nodes[self.station_nodes, 0]

    def edge_nodes(self, edge: int) -> np.ndarray:
        """Return the nodes on an edge, by rising x."""
        strip, (first, middle, last) = (0, (0, 4, 1)) if edge < 0 else (-1, (3, 6, 2))
        return np.append(self.shells[:, strip][:, [first, middle]], self.shells[-1, strip, last])

    @cached_property
    def row_tables(self) -> tuple[np.ndarray, np.ndarray]:
        """The nodes across the plate from edge -1 to edge +1: on each mesh line, and in the middle of each slice."""
        near, far = self.shells[..., [0, 7, 3]], self.shells[-1:, :, [1, 5, 2]]
        lines = np.concatenate([near, far])
        on_lines = np.column_stack([lines[..., :2].reshape(len(lines), -1), lines[:, -1, 2]])
        return on_lines, np.column_stack([self.shells[..., 4], self.shells[:, -1, 6]])

    def rows(self) -> list[np.ndarray]:
        """Return the nodes across the plate at each x, in step with `edge_nodes`."""
        on_lines, between = self.row_tables
        return [*chain.from_iterable(zip(on_lines, between, strict=False)), on_lines[-1]]

    def row_at(self, x: float) -> np.ndarray:
        """Return the nodes across the plate on the mesh line nearest to x."""
        return self.row_tables[0][np.argmin(np.abs(self.stations - x))]

    def _locate(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        lines = self.stations
        index = np.clip(np.searchsorted(lines, x) - 1, 0, len(lines) - 2)
        xi = 2 * (x - lines[index]) / (lines[index + 1] - lines[index]) - 1
        return index, np.where(np.abs(xi) > 1 - 1e-5, np.sign(xi), xi)

    def _samples(self, nodes: np.ndarray, xi: np.ndarray, eta: np.ndarray, weight: np.ndarray) -> Samples:
        shapes = shape(xi, eta)
        return Samples(nodes, shapes, np.einsum("pn,pnk->pk", shapes, self.nodes[nodes]), weight)

    def along(self, edge: int, x1: float, x2: float) -> Samples:
        """Sample an edge from x1 to x2, measured along x. If the two are equal, that is one point of weight 1."""
        x, weight = np.array([x1]), np.ones(1)
        if x2 > x1:
            cuts = np.unique(np.clip(self.stations, x1, x2))
            points, weights = _gauss_rule(3)
            half = np.diff(cuts)[:, None] / 2
            x, weight = (cuts[:-1, None] + half * (1 + points)).ravel(), (half * weights).ravel()
        index, xi = self._locate(x)
        return self._samples(self.shells[index, 0 if edge < 0 else -1], xi, np.full_like(xi, edge), weight)

    def across(self, x: float, order: int = 3) -> Samples:
        """Sample the plate's full width at x."""
        index, at = self._locate(np.array([x]))
        points, weights = _gauss_rule(order)
        nodes = np.repeat(self.shells[index[0]], order, axis=0)
        eta = np.tile(points, self.shells.shape[1])
        xi = np.full_like(eta, at[0])
        tangent = np.einsum("pn,pnk->pk", shape_slopes(xi, eta)[:, 1], self.nodes[nodes])
        return self._samples(nodes, xi, eta, np.linalg.norm(tangent, axis=1) * np.tile(weights, self.shells.shape[1]))

    def kept_straight(self, axis: int, rows: list[np.ndarray] | None = None) -> list[LinearForm]:
        """Return the constraints that keep the plate straight between its edges, for movement along an axis."""
        constraints = []
        for row in rows or self.rows():
            reach = (self.nodes[row] - self.nodes[row[0]]) @ (self.nodes[row[-1]] - self.nodes[row[0]])
            first, *inner, last = row.tolist()
            for node, share in zip(inner, reach[1:-1] / reach[-1], strict=True):
                constraints.append({(node, axis): 1.0, (first, axis): share - 1, (last, axis): -share})
        return constraints
