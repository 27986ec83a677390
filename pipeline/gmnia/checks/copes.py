"""The coped end of a beam, after the AISC Manual (14th edition, Part 9; Cheng & Yura 1986), which we know second-hand."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from gmnia.beam.member import SolvedMember
from gmnia.beam.scope import require
from gmnia.checks.check import Finding
from gmnia.checks.factors import factor, first_lowest, first_yield
from gmnia.steel.classes import epsilon
from gmnia.steel.coped import CopedSection
from gmnia.structure import IBeam, Piece, PointLoad
from gmnia.structure.loads import bearing_extent

# The rule is for bending. An axial force may give this share of the stress at the cut.
_MOST_AXIAL = 0.1
# The Manual's own factor on this resistance.
_PHI = 0.9


class CopedLength:
    """Arrays run over the stations x. Stresses are those at a load factor of 1, with compression positive."""

    def __init__(self, solved: SolvedMember, piece: Piece[IBeam]) -> None:
        self.solved, self.piece, beam = solved, piece, piece.shape
        self.x = np.linspace(piece.x1 + 1e-6, piece.x2 - 1e-6, 11)
        self.s = s = CopedSection(beam.section(self.x), piece.cut(1), piece.cut(-1))
        self.fy = min(plate.steel.fy for plate in (beam.web, beam.top_flange, beam.lower_flange))
        self.N, self.V = solved.axial(self.x), np.abs(solved.shear(self.x))
        shift = solved.level("centroid", self.x) - beam.level("bottom", self.x) - s.z_centroid
        self.M = solved.moment(self.x) + self.N * shift
        self.stress = {
            side: self.N / s.area + self.M * (z - s.z_centroid) / s.I_y
            for side, z in zip((-1, 1), s.faces, strict=True)
        }
        self.largest = np.maximum(np.abs(self.stress[1]), np.abs(self.stress[-1]))
        self.alpha_yield = first_yield(self.largest / self.fy)

    @cached_property
    def _compressed(self) -> list[float]:
        """The lengths of the copes whose cut edge is compressed."""
        noise = 1e-6 * self.largest.max()
        return [cope.x2 - cope.x1 for cope in self.piece.copes if self.stress[cope.side].max() > noise]

    def _is_within(self, reach: float, x1: float, x2: float) -> bool:
        return self.piece.x1 - reach < x2 and x1 < self.piece.x2 + reach

    def _patches(self, depth: float) -> Iterator[tuple[float, float]]:
        """Yield the extent of each point load, short line load and reaction between the ends."""
        solved = self.solved
        for load in (load for load in solved.member.forces if not load.is_weight):
            if isinstance(load, PointLoad):
                yield from [bearing_extent(load, solved.length)] * (0 < load.x < solved.length)
            elif load.x2 - load.x1 <= depth:
                yield load.extent
        yield from ((x, x) for x in solved.reactions if 0 < x < solved.length)

    @cached_property
    def beyond_the_rule(self) -> str | None:
        """Why the rule does not cover it, if so."""
        s, beam = self.s, self.piece.shape
        depth = float(s.uncut.h.min())
        limits = {
            "it is over twice as long as the beam is deep": max(self._compressed, default=0.0) > 2 * depth,
            "it is too deep": self._compressed and max(s.top, s.bottom) > (0.2 if s.top and s.bottom else 0.5) * depth,
            "its web can buckle in shear": s.depth.max() > 72 * epsilon(beam.web.steel.fy) * s.uncut.t_w,
            "it is under an axial force": np.max(self.N / s.area) > _MOST_AXIAL * self.largest.max(),
            "loads bend or twist it sideways": self.solved.lateral_loads,
            "a point load acts on it or beside it": any(self._is_within(depth / 4, *at) for at in self._patches(depth)),
            "an opening lies beside it": any(self._is_within(each.height, each.x1, each.x2) for each in beam.openings),
        }
        return next((reason for reason, is_so in limits.items() if is_so), None)

    def _critical_stress(self, i: int) -> dict[str, float]:
        """Return eq. 9-7 for one cope or eq. 9-12 for two, with the sizes that they take."""
        s, steel, c = self.s, self.solved.steel, max(self._compressed)
        h_0, d, t = float(s.depth[i]), float(s.uncut.h[i]), s.uncut.t_w
        sizes = {"cope_mm": c, "h_0_mm": h_0, "t_w_mm": t}
        if s.top and s.bottom:
            f_d = 3.5 - 7.5 * max(s.top, s.bottom) / d
            return sizes | {"f_d": f_d, "f_cr_mpa": 0.62 * math.pi * steel.E * t**2 / (c * h_0) * f_d}
        k = (2 * c / d if c <= d else 1 + c / d) * 2.2 * (h_0 / c) ** (1.65 if c <= h_0 else 1.0)
        return sizes | {"k_cope": k, "f_cr_mpa": 0.904 * steel.E * (t / h_0) ** 2 * k}

    def finding(self) -> Finding:
        """The cut edge yields or buckles, or the web yields in shear. High shear lowers the moment as in SCI P358."""
        require(not self.beyond_the_rule, f"the rule does not cover this cope, as {self.beyond_the_rule}")
        s, design = self.s, self.solved.solution.structure.options.design
        buckling = self._critical_stress(int(np.argmax(self.largest))) if self._compressed else {}
        strength = min(buckling.get("f_cr_mpa", math.inf), self.fy)
        V_Rk = 0.9 * s.depth * s.uncut.t_w * self.fy / math.sqrt(3)
        v, m = self.V / V_Rk, self.largest / (1.5 * self.fy)
        factors = factor(1.0, np.maximum(self.largest / strength, (m + np.sqrt(m**2 + 4 * v**2)) / 2))
        i = first_lowest(factors)
        working = {"x_mm": self.x[i], "m_ed_knm": self.M[i] / 1e6, "sigma_ed_mpa": self.largest[i], "fy_mpa": self.fy}
        working |= {"v_ed_kn": self.V[i] / 1e3, "v_rk_kn": V_Rk[i] / 1e3} | buckling
        note = f"The rule is second-hand. Its design value has the Manual's factor of {_PHI}. Block shear at the bolts is left out."
        return Finding(factors[i], factors[i] * min(_PHI, 1 / design.gamma_m1, 1 / design.gamma_m0), working, note)
