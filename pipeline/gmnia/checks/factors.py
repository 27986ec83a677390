"""The load factor at which a criterion is reached."""

from collections.abc import Callable

import numpy as np

from gmnia.options import Design
from gmnia.steel.classes import Values

# Stands for a load that is never reached. Infinity would turn the arithmetic of whole arrays into NaN.
NEVER = 1e30
_HALVINGS = 32


def factor(resistance: Values, effect: Values) -> np.ndarray:
    return resistance / np.maximum(np.abs(effect), resistance / NEVER)


def first_yield(usage: np.ndarray) -> float:
    """Return the factor at which the largest of some stresses over fy reaches 1."""
    return 1 / max(float(usage.max()), 1e-300)


def partial_factors(design: Design) -> tuple[np.ndarray, np.ndarray]:
    """gamma_M0 and gamma_M1 as columns, so that row 0 of a result is characteristic and row 1 is for design."""
    return np.array([[1.0], [design.gamma_m0]]), np.array([[1.0], [design.gamma_m1]])


def largest_factor(holds: Callable[[float], bool], upper: float, halvings: int = _HALVINGS) -> float:
    """The largest factor up to `upper` at which a criterion holds, by bisection."""
    lower = 0.0
    for _ in range(halvings):
        middle = (lower + upper) / 2
        lower, upper = (middle, upper) if holds(middle) else (lower, middle)
    return upper


def largest_factors(hold: Callable[[np.ndarray], np.ndarray], upper: np.ndarray) -> np.ndarray:
    """The same for many sections at once."""
    step = upper / 2
    for _ in range(_HALVINGS):
        upper = np.where(hold(upper - step), upper, upper - step)
        step = step / 2
    return upper


def while_plastic(
    is_plastic: Callable[[np.ndarray], np.ndarray], plastic: np.ndarray, elastic: np.ndarray
) -> np.ndarray:
    """A growing axial force may take a web out of class 2. The section then stops there, or at first yield if that is later."""
    if (stays := is_plastic(plastic)).all():
        return plastic
    reached = np.maximum(largest_factors(is_plastic, plastic), elastic)
    return np.where(stays, plastic, np.minimum(reached, plastic))


def shear_reduction(usage: np.ndarray) -> np.ndarray:
    """rho of EN 1993-1-1 6.2.8(3), from V over its resistance."""
    return np.minimum(np.maximum(2 * usage - 1, 0), 1) ** 2


def first_lowest(factors: np.ndarray) -> int:
    """The index of the lowest. Of values that differ by round-off, the first."""
    return int(np.argmax(factors <= factors.min() * (1 + 1e-7)))


def rounded(alpha: float) -> float:
    """Return a factor to seven digits, so that round-off does not choose between the halves of a symmetric member."""
    return float(f"{alpha:.7g}")
