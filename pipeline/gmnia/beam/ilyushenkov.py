"""Closed forms for web-tapered members on forks (Ilyushenkov 2025, DOI 10.22227/1997-0935.2025.12.1839-1852).

The paper's symbols: index 1 is the deep end, h is between flange centres, I_y is the weak axis's,
and k = -1 means uniform moment. Misprints in eq. 21, 51, 69 and 73 are corrected.
"""

import math
from dataclasses import dataclass

from gmnia.steel.materials import Steel
from gmnia.structure import IBeam


def _blend(t: float) -> float:
    return 0.283 * t**2 + 0.434 * t + 0.283


def cb_53(k: float) -> float:
    return 1 / math.sqrt(_blend(-k))


def cb_70(k: float, beta: float, peak_at_deep_end: bool = True) -> float:
    psi2 = 1 - 1.1 * beta
    square, constant = (1 / psi2 - 0.7, 0.27) if peak_at_deep_end else (0.27, 1 / psi2 - 0.7)
    return 1 / math.sqrt(psi2 * (square * k**2 - 0.43 * k + constant))


def cb_73(k: float) -> float:
    """AISC Design Guide 25."""
    return min(1.75 + 1.05 * k + 0.3 * k**2, 2.3)


def cb_80(k: float) -> float:
    return 2 / (1 - k) if k < 1 else math.inf


def cb_81(k: float, axial_share: float) -> float:
    """Cuk et al.; `axial_share` is P/P_y."""
    return 1 / ((1 - k) / 2 + ((1 + k) / 2) ** 3 * (0.4 - 0.23 * axial_share))


@dataclass(frozen=True)
class TaperedMember:
    L: float
    EI_y: float
    GJ1: float
    h0: float
    h1: float
    t2: float
    r0: float
    r1: float

    @classmethod
    def of(cls, beam: IBeam, steel: Steel) -> "TaperedMember":
        s = beam.section(sorted((0.0, beam.span), key=lambda x: float(beam.section(x).h)))
        I_z = s.I_z
        r0, r1 = ((s.I_y + I_z) / s.area) ** 0.5
        return cls(beam.span, steel.E * I_z[1], steel.G * s.I_t[1], s.h_s[0], s.h_s[1], s.I_t[0] / s.I_t[1], r0, r1)

    @property
    def beta(self) -> float:
        return (self.h1 - self.h0) / self.L

    def _torsion(self, warping_share: float) -> float:
        W2 = math.pi**2 * self.EI_y * self.h1**2 / 4 / (self.L**2 * self.GJ1)
        return self.GJ1 * (W2 * warping_share + (1 + self.t2) / 2)

    def _uniform(self, warping_share: float) -> float:
        return math.pi / self.L * math.sqrt(self.EI_y * self._torsion(warping_share))

    @property
    def _a1_squared(self) -> float:
        return (0.4 + 0.6 * self.h0 / self.h1) ** 2

    def _terms(self, k: float) -> tuple[float, float]:
        S = self.beta * self.EI_y * (1 + k) / 4 / (self.L * _blend(-k))
        return self._uniform(_blend(self.h0 / self.h1)) * cb_53(k), S

    def moment_51(self, k: float) -> float:
        M, S = self._terms(k)
        return math.hypot(S, M) - S

    def moment_61(self, k: float) -> float:
        M, S = self._terms(k)
        return M - S

    def moment_72(self, k: float, peak_at_deep_end: bool = True) -> float:
        return cb_70(k, self.beta, peak_at_deep_end) * self._uniform(self._a1_squared)

    def factor_79(self, P: float, M: float, k: float, gradient: int = 81, theta: int = 82) -> float:
        """The factor on P and M that meets eq. 79, with C_b from eq. 80 or 81 and theta from eq. 82 or 83."""
        a40 = _blend(self.r0 / self.r1)
        P_y, P_z = math.pi**2 * self.EI_y / self.L**2, self._torsion(self._a1_squared) / (self.r1**2 * a40)  # eq. 78
        lever = self.beta * M / P * self.L / self.r1**2
        twist = 1 + (2 * lever * (1 + k) / 4 / (math.pi**2 * a40) if theta == 82 else 0.15 * lever)
        low, high = 0.0, min(P_y, P_z / twist) / P
        for _ in range(50):
            alpha = (low + high) / 2
            C_b = cb_81(k, alpha * P / P_y) if gradient == 81 else cb_80(k)
            bending = (alpha * M / (C_b * self._uniform(self._a1_squared))) ** 2
            stable = bending < (1 - alpha * P / P_y) * (1 - twist * alpha * P / P_z)
            low, high = (alpha, high) if stable else (low, alpha)
        return low
