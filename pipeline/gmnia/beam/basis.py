"""Trial functions for the 1D models, and their eigenproblem."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import Polynomial

# Values, slopes and curvatures of every trial function at some x: (3, x, function).
Basis = Callable[[np.ndarray], np.ndarray]

_S = Polynomial([0, 1])
_BUBBLE = 16 * _S**2 * (1 - _S) ** 2
# Hermite's four cubics, then functions that vanish with their slope at both ends.
_SHAPES = [1 - 3 * _S**2 + 2 * _S**3, _S * (1 - _S) ** 2, 3 * _S**2 - 2 * _S**3, _S**2 * (_S - 1)]
_SHAPES += [_BUBBLE * (2 * _S - 1) ** k for k in range(3)]
_COEFFICIENTS = np.array([[np.pad(f.deriv(d).coef, (0, 7))[:7] for f in _SHAPES] for d in range(4)])
FUNCTIONS = len(_SHAPES)
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)
POINTS, WEIGHTS = (_POINTS + 1) / 2, _WEIGHTS / 2


def element_shapes(s: np.ndarray, length: np.ndarray, orders: int = 3) -> np.ndarray:
    """Degree-six shapes and their x-derivatives at s = x/length: (orders, ..., 7). The second and fourth go with slopes."""
    s, length = np.broadcast_arrays(s, length)
    powers = s.reshape(-1, 1) ** np.arange(7)
    values = (powers @ _COEFFICIENTS[:orders].swapaxes(1, 2)).reshape(orders, *s.shape, FUNCTIONS)
    values[..., (1, 3)] *= length[..., None]
    for order in range(1, orders):
        values[order] /= length[..., None] ** order
    return values


def piecewise(nodes: np.ndarray) -> Basis:
    """Finite elements with continuous slope."""
    count = len(nodes) - 1

    def basis(x: np.ndarray) -> np.ndarray:
        element = np.clip(np.searchsorted(nodes, x) - 1, 0, count - 1)
        length = nodes[element + 1] - nodes[element]
        columns = np.hstack([2 * element[:, None] + np.arange(4), 2 * len(nodes) + 3 * element[:, None] + np.arange(3)])
        values = np.zeros((3, len(x), 2 * len(nodes) + 3 * count))
        values[:, np.arange(len(x))[:, None], columns] = element_shapes((x - nodes[element]) / length, length)
        return values

    return basis


def sines(length: float, terms: int) -> Basis:
    k = np.pi / length * np.arange(1, terms + 1)
    return lambda x: np.array([np.sin(np.outer(x, k)), k * np.cos(np.outer(x, k)), -(k**2) * np.sin(np.outer(x, k))])


def cantilever_cosine(length: float) -> Basis:
    k = np.pi / (2 * length)
    return lambda x: np.array([1 - np.cos(k * x), k * np.sin(k * x), k**2 * np.cos(k * x)])[..., None]


def _largest_eigenpair(a: np.ndarray, b: np.ndarray) -> tuple[float, np.ndarray]:
    """Of a v = value b v. scipy is faster on a large problem, but takes longer to import than a beam takes to mesh."""
    if len(a) > 120:
        from scipy.linalg import eigh

        values, vectors = eigh(a, b, subset_by_index=(len(a) - 1, len(a) - 1), check_finite=False)
        return float(values[0]), vectors[:, 0]
    inverse = np.linalg.inv(np.linalg.cholesky(b))
    values, vectors = np.linalg.eigh(inverse @ a @ inverse.T)
    return float(values[-1]), vectors[:, -1] @ inverse


def lowest_mode(stiffness: np.ndarray, geometric: np.ndarray) -> tuple[float, np.ndarray]:
    """The lowest positive alpha of (K + alpha K_G) u = 0, or infinity if the loads only stiffen."""
    scale = 1 / np.sqrt(np.diag(stiffness))
    weights = np.outer(scale, scale)
    softening = -geometric * weights
    value, vector = _largest_eigenpair(softening, stiffness * weights)
    stable = value <= 1e-7 * np.abs(softening).max()
    return np.inf if stable else 1 / value, scale * vector


def unit_mode(displacement: np.ndarray, moment: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A mode scaled to a largest displacement of +1 mm, and the size of its moment then."""
    largest = displacement.flat[np.argmax(np.abs(displacement))] or 1.0
    return displacement / largest, np.abs(moment / largest)
