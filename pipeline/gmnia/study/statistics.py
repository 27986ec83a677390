"""A model against tests: EN 1990:2002 Annex D, and the model factor of EN 1993-1-14.

Neither text could be consulted. Tables D1 and D2 are confirmed at second hand, and the formulas are unconfirmed.
"""

import math
from collections.abc import Sequence

import numpy as np

from gmnia.base.record import Record

UNCONFIRMED = (
    "The formulas of EN 1990 D8 and of EN 1993-1-14 Annex A are unconfirmed: "
    "check them against the standards before you rely on the last rows."
)
# Tables D1 and D2 with V unknown, by the number of tests.
_K_N = {3: 3.37, 4: 2.63, 5: 2.33, 6: 2.18, 8: 2.00, 10: 1.92, 20: 1.76, 30: 1.73, math.inf: 1.64}
_K_D = {4: 11.40, 5: 7.85, 6: 6.36, 8: 5.07, 10: 4.51, 20: 3.64, 30: 3.44, math.inf: 3.04}


class Agreement(Record):
    """How one model's resistances r_t agree with the tests' r_e. What needs more tests than there are is null."""

    n: int
    mean: float
    """Of the model over the test, as are the next three. Above 1 is unsafe."""
    cov: float | None
    lowest: float
    highest: float
    b: float
    """The least-squares slope of r_e against r_t."""
    v_delta: float | None
    """The scatter about that slope."""
    k_n: float | None
    k_d_n: float | None
    characteristic: float | None
    """r_k over r_t."""
    design: float | None
    """r_d over r_t."""
    m_x: float
    """The mean of the test over the model."""
    v_x: float | None
    gamma_fe: float | None
    """1 / (m_x (1 - k_n V_x)), at least 1. Null too if the scatter is so large that it has no value."""


def _fractile_factor(table: dict[float, float], n: int) -> float | None:
    """Linear in 1/n between the table's columns."""
    sizes = sorted(table, reverse=True)
    if n < sizes[-1]:
        return None
    return float(np.interp(1 / n, [1 / size for size in sizes], [table[size] for size in sizes]))


def _cov(values: np.ndarray) -> float | None:
    return float(values.std(ddof=1) / values.mean()) if len(values) > 1 else None


def _fractile(table: dict[float, float], n: int, b: float, v_delta: float | None, v_rt: float) -> float | None:
    """r_k or r_d over r_t."""
    k = _fractile_factor(table, n)
    if k is None or v_delta is None:
        return None
    Q_delta2, Q_rt2 = math.log1p(v_delta**2), math.log1p(v_rt**2)
    Q = math.sqrt(Q_delta2 + Q_rt2)
    return b * math.exp(-(table[math.inf] * Q_rt2 + k * Q_delta2) / Q - Q**2 / 2) if Q else b


def agreement(model: Sequence[float], tests: Sequence[float], v_rt: float = 0.0) -> Agreement:
    """`v_rt` is the scatter of the model's resistance that comes from its inputs."""
    r_t, r_e = np.array(model, dtype=float), np.array(tests, dtype=float)
    n, ratios = len(r_t), r_t / r_e
    b = float(r_e @ r_t / (r_t @ r_t))
    v_delta = math.sqrt(math.expm1(np.log(r_e / (b * r_t)).var(ddof=1))) if n > 1 else None
    m_x, v_x, k_n = float(np.mean(1 / ratios)), _cov(1 / ratios), _fractile_factor(_K_N, n)
    safe_share = m_x * (1 - k_n * v_x) if k_n and v_x is not None else 0.0
    return Agreement(
        n=n,
        mean=ratios.mean(),
        cov=_cov(ratios),
        lowest=ratios.min(),
        highest=ratios.max(),
        b=b,
        v_delta=v_delta,
        k_n=k_n,
        k_d_n=_fractile_factor(_K_D, n),
        characteristic=_fractile(_K_N, n, b, v_delta, v_rt),
        design=_fractile(_K_D, n, b, v_delta, v_rt),
        m_x=m_x,
        v_x=v_x,
        gamma_fe=max(1 / safe_share, 1.0) if safe_share > 0 else None,
    )
