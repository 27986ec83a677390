"""Members in compression and bending about y: EN 1993-1-1:2005, 6.3.3 with Annex B."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from gmnia.checks.factors import largest_factor
from gmnia.steel.buckling import reduction_factor


def moment_factor(x: np.ndarray, M: np.ndarray) -> float:
    """C_m of Table B.3. A diagram that is not straight, a parabola or that of a central load gets 1."""
    along = (x - x[0]) / (x[-1] - x[0])
    peak = float(np.abs(M).max())
    small, M_h = sorted((float(M[0]), float(M[-1])), key=abs)
    psi = small / M_h if abs(M_h) > 1e-4 * peak else 1.0
    sag = M - (M[0] + (M[-1] - M[0]) * along)
    if np.abs(sag).max() <= 0.02 * peak:
        return max(0.6 + 0.4 * psi, 0.4)
    for uniform, shape in ((True, 4 * along * (1 - along)), (False, 1 - np.abs(2 * along - 1))):
        rise = float(sag @ shape / max(shape @ shape, 1e-9))
        if np.abs(sag - rise * shape).max() <= 0.02 * peak:
            return max(_with_span_load(M_h, (small + M_h) / 2 + rise, psi, uniform), 0.4)
    return 1.0


def _with_span_load(M_h: float, M_s: float, psi: float, uniform: bool) -> float:
    if abs(M_s) > abs(M_h):
        alpha_h = M_h / M_s
        if alpha_h < 0 and psi < 0:
            alpha_h *= 1 + 2 * psi
        return 0.95 + 0.05 * alpha_h if uniform else 0.90 + 0.10 * alpha_h
    alpha_s = M_s / M_h
    if alpha_s >= 0:
        return 0.2 + 0.8 * alpha_s
    reversal = min(psi, 0.0)
    return (0.1 * (1 - reversal) if uniform else -0.2 * reversal) - 0.8 * alpha_s


def rise_of_k(slenderness: float, plastic: bool, about_z_of_an_i: bool = False) -> float:
    """Return the factor on n in k_yy or k_zz of Table B.1, which are C_m (1 + rise n)."""
    if not plastic:
        return 0.6 * min(slenderness, 1)
    return min(2 * slenderness - 0.6, 1.4) if about_z_of_an_i else min(slenderness - 0.2, 0.8)


@dataclass(frozen=True)
class BeamColumn:
    """n_y and n_z are N/(chi N_Rk), and m is M/(chi_LT M_Rk), all at a load factor of 1."""

    n_y: float
    n_z: float
    m: float
    slenderness_y: float
    slenderness_z: float
    plastic: bool
    C_my: float
    C_mLT: float | None = None
    """None for a member that does not twist."""

    @classmethod
    def of(
        cls, n: float, m: float, alphas_cr: tuple[float, float], curves: tuple[str, str], **others: Any
    ) -> tuple["BeamColumn", dict[str, float]]:
        """Return it for n = N/N_Rk, with the critical factors and the curves about y and z; and its chi_y and chi_z."""
        lambda_y, lambda_z = (1 / math.sqrt(n * alpha) for alpha in alphas_cr)
        chi_y, chi_z = reduction_factor(lambda_y, curves[0]), reduction_factor(lambda_z, curves[1])
        return cls(n / chi_y, n / chi_z, m, lambda_y, lambda_z, **others), {"chi_y": chi_y, "chi_z": chi_z}

    def k_yy(self, alpha: float) -> float:
        """Table B.1."""
        return self.C_my * (1 + rise_of_k(self.slenderness_y, self.plastic) * alpha * self.n_y)

    def k_zy(self, alpha: float) -> float:
        """Table B.1, or B.2 for a member that twists."""
        if self.C_mLT is None:
            return (0.6 if self.plastic else 0.8) * self.k_yy(alpha)
        relief = (0.1 if self.plastic else 0.05) * min(self.slenderness_z, 1) * alpha * self.n_z / (self.C_mLT - 0.25)
        return min(1 - relief, 0.6 + self.slenderness_z) if self.plastic and self.slenderness_z < 0.4 else 1 - relief

    def resistance(self) -> tuple[float, dict[str, float]]:
        """The factor at which eq. 6.61 or eq. 6.62 reaches 1, and its working."""

        def holds(alpha: float) -> bool:
            return alpha * max(self.n_y + self.k_yy(alpha) * self.m, self.n_z + self.k_zy(alpha) * self.m) <= 1

        # k_yy is never below 0.8 C_my, which is never below 0.4.
        alpha = largest_factor(holds, 1 / max(self.n_y, self.n_z, 0.3 * self.m))
        working = {"slenderness_y": self.slenderness_y, "slenderness_z": self.slenderness_z, "c_my": self.C_my}
        if self.C_mLT is not None:
            working["c_mlt"] = self.C_mLT
        return alpha, working | {"k_yy": self.k_yy(alpha), "k_zy": self.k_zy(alpha)}
