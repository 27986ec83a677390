"""Sideways bending and torsion, on top of the checks in the member's plane: EN 1993-1-1:2005, 6.2.1, 6.2.7 and 6.3.3.

An I-section carries warping torsion as opposite moments in its two flanges, so each flange is checked for its own.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from gmnia.beam.member import SolvedMember
from gmnia.beam.scope import require
from gmnia.checks.annex_b import moment_factor, rise_of_k
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.check import Finding, outcome
from gmnia.checks.en1993_1_5_shear import FlatWeb
from gmnia.checks.factors import factor, first_lowest, largest_factor, largest_factors, shear_reduction
from gmnia.checks.tube_members import Tubes
from gmnia.options import Options
from gmnia.steel.buckling import PLATEAU, reduction_factor
from gmnia.steel.classes import flange_classes
from gmnia.steel.effective import effective_flanges, effective_tube
from gmnia.steel.hollow import NEARLY_ALL
from gmnia.steel.webs import chi_w, shear_slenderness

_ROOT_3 = math.sqrt(3)


@dataclass(frozen=True)
class Biaxial:
    """Arrays run over the stations x, at a load factor of 1."""

    solved: SolvedMember
    options: Options
    x: np.ndarray
    planar: np.ndarray
    """The use of the section by N and M_y."""
    M_z: np.ndarray
    M_z_Rk: np.ndarray
    """Of a tube, or of the flange that is used more."""
    plastic: bool
    tau: np.ndarray
    """St Venant's shear stress over fy/sqrt(3)."""
    shear: np.ndarray
    """The larger V/V_pl of the two directions."""
    n: float
    curve: str
    twists: bool
    under_shear: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]
    """Under the shear forces at a load factor, by 6.2.8: `planar`, and the share of M_z_Rk that is left."""
    chi_w: float = math.inf
    """Of a tube's wider walls, which may buckle under the shear of torsion (6.2.7(8)). It is not capped at 1."""
    at_tips: np.ndarray | None = None
    """Of an I-section: the elastic stress of sideways bending in the flange that has more, over its fy."""

    @classmethod
    def of_ibeam(cls, beam: BeamSections) -> "Biaxial":
        s, sideways = beam.s, beam.solved.sideways
        moments, shears = beam.solved.flange_moments(beam.x), np.abs(sideways.plate_shears(beam.x)[:2])
        widths, cut = np.array([s.b_top, s.b_bottom]), effective_flanges(s, beam.fy, beam.wave_depth)
        t, fy = np.array([[s.t_top], [s.t_bottom]]), np.array([[beam.f_top], [beam.f_bottom]])
        outstands = s.outstand(widths) + beam.wave_depth / 2
        classes = np.array(list(map(flange_classes, outstands, t[:, 0], fy[:, 0])))
        plastic = np.maximum(classes, beam.classes) <= 2
        resistances = fy * t * np.where(plastic, widths**2 / 4, np.array([cut.b_top, cut.b_bottom]) ** 2 / 6)
        worse = np.argmax(moments / resistances, axis=0), np.arange(len(beam.x))
        thickest = max(s.t_top, s.t_bottom, s.t_w) + max((cover.thickness for cover in s.covers), default=0.0)
        stress = np.abs(sideways.torque(beam.x)) * thickest / beam.solved.rigidity(beam.x).I_t
        tau = stress * _ROOT_3 / min(beam.f_top, beam.f_bottom, beam.f_web)
        shear = np.maximum(beam.V / beam.V_pl, (shears * _ROOT_3 / (widths * t * fy)).max(axis=0))
        bending = moments[worse], resistances[worse], bool(plastic.all())
        web = None if s.corrugated else FlatWeb(beam)

        def under_shear(alpha: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            return web.sheared_usage(alpha) if web else beam.section_usage, np.ones_like(beam.x)

        return cls(
            beam.solved,
            beam.options,
            beam.x,
            beam.section_usage,
            *bending,
            tau,
            shear,
            float(beam.n.max()),
            beam.curve_z,
            True,
            under_shear,
            at_tips=np.maximum(*beam.sideways_stress.values()),
        )

    @classmethod
    def of_tube(cls, tubes: Tubes, solved: SolvedMember) -> "Biaxial":
        tube, fy, x, sideways = tubes.elements.sections[0], tubes.fy, tubes.elements.x[0], solved.sideways
        turned, category = tube.turned(), tube.compression_class(fy)
        W = turned.bending_moduli(fy)[0] if category < 4 else effective_tube(turned, fy)[1]
        n, forces = abs(float(tubes.N[0] / tubes.N_Rk[0])), (tubes.elements.V[0], sideways.plate_shears(x)[0])
        walls = np.array([tube.h, tube.b]) - 2 * tube.t
        chi = np.full(2, np.inf) if tubes.round else chi_w(shear_slenderness(walls, tube.t, fy))
        shears = [
            np.abs(V) * _ROOT_3 / (A_v * fy)
            for V, A_v in zip(forces, np.minimum(chi, 1) * tube.plastic_shear_areas, strict=True)
        ]
        shear = np.hypot(*shears) if tubes.round else np.maximum(*shears)
        bending = np.abs(sideways.plate_moments(x)[0]), np.full_like(x, W * fy), category <= 2
        tau = np.abs(sideways.torque(x)) / tube.W_t * _ROOT_3 / fy
        m_y = np.abs(tubes.elements.M[0]) / tubes.M_Rk[0]
        (a_z, w_y), (a_y, w_z) = tube.shares_in_shear, turned.shares_in_shear
        # Each shear force with the shares of the area, of W_y and of W_z that lie in the walls which carry it.
        in_walls = [(shears[0], (a_z, w_y, 1 - w_z)), (shears[1], (a_y, 1 - w_y, w_z))]
        if tubes.round:
            in_walls = [(shear, (a_z, w_y, w_z))]

        def under_shear(alpha: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            lost = sum(np.outer(shares, shear_reduction(alpha * V)) for V, shares in in_walls)
            area, about_y, about_z = 1 - np.minimum(lost, NEARLY_ALL)
            return n / area + m_y / about_y, about_z

        return cls(
            solved,
            tubes.options,
            x,
            n + m_y,
            *bending,
            tau,
            shear,
            n,
            tubes.curve,
            False,
            under_shear,
            float(chi.min()),
        )

    @cached_property
    def m_z(self) -> np.ndarray:
        return self.M_z / self.M_z_Rk

    @property
    def yielding(self) -> np.ndarray:
        """What M_z adds towards first yield."""
        return self.m_z if self.at_tips is None else self.at_tips

    @property
    def _most_bent(self) -> int:
        return first_lowest(factor(1.0, self.m_z))

    def _moments_at(self, i: int, reduction: float) -> dict[str, float]:
        return {"x_mm": self.x[i], "m_z_ed_knm": self.M_z[i] / 1e6, "m_z_rk_knm": reduction * self.M_z_Rk[i] / 1e6}

    def sections(self) -> Finding:
        """The linear sum of 6.2.1(7), with the shear stress of torsion by the yield criterion of 6.2.1(5)."""
        # Half of a tube's walls carry the shear force as well. Without torsion, 6.2.8 allows for that instead.
        tau = np.sqrt(self.tau**2 + (not self.twists) * self.shear * np.minimum(self.shear / 2, 2 * self.tau))

        def hold(alpha: np.ndarray) -> np.ndarray:
            planar, left = self.under_shear(alpha)
            return alpha * np.hypot(planar + self.m_z / left, tau) <= 1

        factors = largest_factors(hold, factor(1.0, np.hypot(self.planar + self.m_z, tau)))
        i = first_lowest(factors)
        planar, left = (float(values[i]) for values in self.under_shear(factors))
        working = self._moments_at(i, left) | {"use_in_plane": planar, "use_in_torsion": tau[i]}
        note = "The resistances are reduced for the shear, by 6.2.8." if left < 1 or planar > self.planar[i] else None
        return Finding(factors[i], factors[i] / self.options.design.gamma_m0, working, note)

    def shear_with_torsion(self) -> Finding:
        """Eq. 6.28, which is on the safe side of eq. 6.26 for an I-section."""
        chi, design = min(self.chi_w, 1), self.options.design
        factors = factor(1.0, self.shear + self.tau / chi)
        i = first_lowest(factors)
        working = {"x_mm": self.x[i], "use_in_shear": self.shear[i], "use_in_torsion": self.tau[i] / chi}
        return outcome(factors[i], factors[i] / chi * min(1 / design.gamma_m0, self.chi_w / design.gamma_m1), **working)

    @property
    def lies_flat(self) -> bool:
        """Whether its strong axis is z."""
        if self.twists:
            section = self.solved.rigidity(self.x)
            return bool(np.any(section.I_z > section.I_y))
        tube = self.solved.member.tube and self.solved.member.tube.shape_at(self.x.mean())
        return tube is not None and tube.section.b > tube.section.h

    def flat_tube(self, alpha_b: float) -> Finding:
        """Eq. 6.62 with chi_LT of 6.3.2.2 on M_z."""
        alpha_cr, i = self.solved.sideways.alpha_cr_laid_flat(), self._most_bent
        slenderness = math.sqrt(float(factor(1.0, self.m_z[i])) / alpha_cr)
        require(self.m_z[i] > 1e-9 and slenderness > 0.4, "the section is too stiff in torsion to buckle so")
        chi = reduction_factor(slenderness, self.options.imperfection.curve or "d")
        found = self._interaction(min(alpha_b, float(factor(1.0, self.planar.max()))), chi)
        working = found.working | {"m_cr_knm": alpha_cr * self.M_z[i] / 1e6, "chi": chi}
        return replace(found, working=working, note="M_z,Rk is reduced by chi, on curve d. k_zz is that of Annex B.")

    def member(self, alpha_b: float) -> Finding:
        """Eq. 6.62, whose first two terms come from `alpha_b`: the lowest buckling check without the sideways loads."""
        require(alpha_b < math.inf, "the member cannot buckle; see the check of its sections")
        is_stocky = self.solved.largest_axial <= 0 and alpha_b <= PLATEAU**2 * self.solved.lateral.alpha
        require(not is_stocky, "the member is too stocky to buckle (6.3.2.2(4)); see the check of its sections")
        return self._interaction(alpha_b)

    def _moment_factor(self) -> float:
        """C_mz, as C_my is found: the largest of the spans between lateral holds, and at least 0.9 if it sways.

        It is 1 where an I-section's flanges bend unlike each other, or a deck shapes the moments.
        """
        solved, holds = self.solved, [hold for hold in self.solved.member.holds if hold.movement == "lateral"]
        if solved.member.decks or not solved.is_uniform or (self.twists and self.tau.max() >= 1e-6 * self.m_z.max()):
            return 1.0
        held, moments = {hold.x for hold in holds if hold.rigid}, solved.sideways.plate_moments(self.x).sum(axis=0)
        edges = {hold.x for hold in holds}
        spans = ((self.x > x1) & (self.x < x2) for x1, x2 in pairwise(sorted({0.0, *edges, solved.length})))
        noise = 1e-6 * np.abs(moments).max()
        bent = [inside for inside in spans if inside.sum() > 1 and np.abs(moments[inside]).max() > noise]
        found = max((moment_factor(self.x[inside], moments[inside]) for inside in bent), default=1.0)
        return max(found, 0.9 if {*solved.shape.tips, *edges} - held else 0.0)

    def _interaction(self, alpha_b: float, chi: float = 1.0) -> Finding:
        """`chi` reduces the resistance to M_z. Its critical moment has had the gain of the moment's shape."""
        solved, i = self.solved, self._most_bent
        m_z = self.m_z[i] / chi
        n_z, rise = 0.0, 0.0
        if solved.largest_axial > 0:
            n = max(self.n, 1e-9)  # compression in another piece amplifies the moments in this one too
            slenderness = 1 / math.sqrt(n * solved.axial_alone.lateral.alpha)
            n_z = n / reduction_factor(slenderness, self.curve)
            rise = rise_of_k(slenderness, self.plastic, self.twists)
        C_mz = self._moment_factor() if chi == 1 else 1.0
        # A twisted I-section turns M_y into sideways bending, as k_alpha of EN 1993-6 Annex A allows for.
        alpha_cr = solved.bending_alone.lateral.alpha if self.twists and solved.peak_moment else math.inf

        def k_zz(alpha: float) -> float:
            return C_mz * (1 + rise * alpha * n_z) / max(1 - alpha / alpha_cr, 1e-9)

        upper = min(alpha_b, float(factor(4.0, m_z)))  # k_zz is never below a quarter
        alpha = largest_factor(lambda alpha: alpha / alpha_b + k_zz(alpha) * alpha * m_z <= 1, upper)
        working = self._moments_at(i, chi) | ({"alpha_b": alpha_b} if alpha_b < 1e9 else {})
        working |= {"c_mz": C_mz, "k_zz": k_zz(alpha)}
        note = "k_zz is that of Annex B. For an I-section it is also divided by 1 - M_y/M_cr, after EN 1993-6 (unconfirmed)."
        return Finding(alpha, alpha / self.options.design.gamma_m1, working, note)
