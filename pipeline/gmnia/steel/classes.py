"""Classes of plates (EN 1993-1-1:2005, Table 5.2)."""

import math


def _class(c: float, t: float, fy: float, limits: tuple[float, float, float]) -> int:
    ratio = c / t / math.sqrt(235 / fy)
    return 4 if ratio > limits[2] else 1 + sum(ratio > limit for limit in limits[:2])


def flange_class(c: float, t: float, fy: float) -> int:
    """An outstand of width c in compression."""
    return _class(c, t, fy, (9, 10, 14))


def web_class(c: float, t: float, fy: float, alpha: float, psi: float) -> int:
    """An internal part. alpha is its compressed share when plastic, psi its ratio of elastic edge stresses."""
    alpha = max(alpha, 1e-6)
    first, second = (396 / (13 * alpha - 1), 456 / (13 * alpha - 1)) if alpha > 0.5 else (36 / alpha, 41.5 / alpha)
    third = 42 / (0.67 + 0.33 * psi) if psi > -1 else 62 * (1 - psi) * math.sqrt(-psi)
    return _class(c, t, fy, (first, second, third))
