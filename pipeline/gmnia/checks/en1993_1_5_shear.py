"""The web of an I-beam in shear, alone and with bending: EN 1993-1-5:2006 sections 5, 7 and 8.

A stocky web follows EN 1993-1-1 6.2.6, 6.2.8 and 6.2.10, whose formulas are the limit of those for a slender one.
"""

from functools import cached_property

import numpy as np

from gmnia.beam.scope import require
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.check import Finding, outcome
from gmnia.checks.factors import NEVER, factor, first_lowest, largest_factors, partial_factors, shear_reduction
from gmnia.options import Design
from gmnia.steel.classes import Values
from gmnia.steel.webs import chi_w, flange_shear, flat_inertia, shear_slenderness, stiffened_shear_slenderness


class FlatWeb:
    """Resistances have a characteristic row and a design row, each over the stations."""

    def __init__(self, beam: BeamSections) -> None:
        self.beam, panels = beam, beam.panels
        self.gamma_m0, self.gamma_m1 = partial_factors(beam.options.design)
        self._panel = panels.index(beam.x)
        self.closed = np.array([panel.closed for panel in panels.all])[self._panel]
        self.a = np.array([panel.a for panel in panels.all])[self._panel]
        stiffened = self.closed & bool(panels.rigid)
        # 2.3(1): a tapered panel counts with its greatest depth. A long web buckles over the depth that it has there.
        self.depth = np.where(stiffened & (self.a <= 3 * beam.s.h_w), self._panel_peak(beam.s.h_w), beam.s.h_w)
        self.spacing = np.where(stiffened, self.a, np.inf)
        self.slenderness = shear_slenderness(self.depth, beam.s.t_w, beam.f_web, self.spacing)
        if beam.shape.longitudinal_stiffeners:
            self.slenderness = np.where(self.closed, self._with_flats(), self.slenderness)
        self.chi = chi_w(self.slenderness)
        self.V_bw = beam.V_pl * np.minimum(1 / self.gamma_m0, self.chi / self.gamma_m1)
        flanges = beam.with_effective_flanges
        self.M_f = np.minimum(flanges.A_top * beam.f_top, flanges.A_bottom * beam.f_bottom) * flanges.h_s
        # An axial force stresses both flanges alike, so the weaker steel counts.
        self.n_f = np.abs(beam.N) / ((flanges.A_top + flanges.A_bottom) * min(beam.f_top, beam.f_bottom))

    def _with_flats(self) -> np.ndarray:
        beam, t = self.beam, self.beam.s.t_w
        I_sl = [flat_inertia(flat.width, flat.thickness, t, beam.f_web) for flat in beam.shape.longitudinal_stiffeners]
        widest = self._panel_peak(beam.shape.widest_subpanel(beam.x))
        return stiffened_shear_slenderness(self.depth, t, beam.f_web, self.a, I_sl, widest)

    def _panel_peak(self, values: np.ndarray) -> np.ndarray:
        peaks = np.zeros(len(self.beam.panels.all))
        np.maximum.at(peaks, self._panel, values)
        return peaks[self._panel]

    def _flanges_part(self) -> np.ndarray:
        """V_bf at the load at which each station fails: eq. 5.8 and 5.9, with its panel's largest moment."""
        beam, s = self.beam, self.beam.s
        if not np.any(self.closed & (self.chi < 1)):
            return np.zeros_like(self.V_bw)
        top, bottom = (
            flange_shear(width, t, s.h_w, s.t_w, f_yf, beam.f_web, self.a)
            for width, t, f_yf in ((s.b_top, s.t_top, beam.f_top), (s.b_bottom, s.t_bottom, beam.f_bottom))
        )
        unbent = np.minimum(top, bottom) * self.closed / self.gamma_m1
        most = np.maximum(beam.V_pl / np.maximum(self.gamma_m0, self.gamma_m1) - self.V_bw, 0)  # eq. 5.1
        m_f, n_f = (self._panel_peak(usage) * self.gamma_m0 for usage in (np.abs(beam.M) / self.M_f, self.n_f))

        def part(alpha: np.ndarray) -> np.ndarray:
            bending = alpha * m_f / np.maximum(1 - alpha * n_f, 1e-9)
            return np.minimum(unbent * np.maximum(1 - bending**2, 0), most)

        upper = factor(self.V_bw + np.minimum(unbent, most), beam.V)
        return part(largest_factors(lambda alpha: alpha * beam.V <= self.V_bw + part(alpha), upper))

    def shear(self) -> Finding:
        beam = self.beam
        beam.require_flat_web()
        beam.require_shear()
        V_bf = self._flanges_part()
        characteristic, design = factor(self.V_bw + V_bf, beam.V)
        i = first_lowest(characteristic)
        working = {"x_mm": beam.x[i], "v_ed_kn": beam.V[i] / 1e3, "v_rk_kn": (self.V_bw + V_bf)[0, i] / 1e3}
        working |= {"slenderness_w": self.slenderness[i], "chi_w": min(self.chi[i], 1.0)}
        working |= {"fy_mpa": beam.f_web} | ({"a_v_mm2": beam.A_v[i]} if beam.s.r else {})
        if beam.shape.longitudinal_stiffeners and self.closed[i]:
            working["flats"] = len(beam.shape.longitudinal_stiffeners)
        elif np.isfinite(self.spacing[i]):
            working |= {"panel_mm": self.a[i], "panel_depth_mm": self.depth[i]}
        if self.chi[i] >= 1:
            return Finding(characteristic[i], design.min(), working)
        working |= {"v_bw_kn": self.V_bw[0, i] / 1e3, "v_bf_kn": V_bf[0, i] / 1e3}
        notes = ["The end post is taken as non-rigid."]
        if "flats" in working:
            notes.append("The slenderness counts the longitudinal stiffeners by A.3, as we recall it (unconfirmed).")
        if self.closed[i]:
            working["panel_mm"] = self.a[i]
            working["m_f_knm"] = self.M_f[i] / 1e6
        else:
            notes.append(
                "With no stiffener at the member's end, the web counts as unstiffened and the flanges add nothing."
            )
        if beam.panels.flexible:
            places = ", ".join(f"{stiffener.x:g}" for stiffener in beam.panels.flexible)
            notes.append(f"Stiffeners at x = {places} are not rigid by 9.3.3, and are left out.")
        return Finding(characteristic[i], design.min(), working, note=" ".join(notes))

    @cached_property
    def _M_pl(self) -> np.ndarray:
        return self.beam.with_effective_flanges.W_pl * self.beam.fy

    def _usage(self, rho: np.ndarray | float) -> np.ndarray:
        """1 over the factor at which M reaches (1 - rho) M_pl + rho M_f, both lowered by the axial force.

        That is eq. 7.1 of EN 1993-1-5, and with V_pl for V_bw it is eq. 6.30 of EN 1993-1-1.
        """
        beam = self.beam
        whole, flanges = (1 - rho) * self._M_pl, rho * self.M_f
        M = np.abs(beam.M) + np.abs(beam.N * beam.e_N) + flanges * self.n_f
        squeezed = whole / beam.moment_weight
        return np.maximum(M / (whole + flanges), (M + squeezed * beam.n) / (squeezed + flanges))

    @cached_property
    def _interacts(self) -> np.ndarray:
        """7.1(2) leaves out a slender web within half its depth of a stiffened support."""
        beam, where = self.beam, np.ones_like(self.beam.x, dtype=bool)
        for x in (x for x in beam.reactions if beam.panels.stiffener_at_support(x)):
            where &= np.abs(beam.x - x) >= float(beam.shape.section(x).h_w) / 2
        return where | (self.chi >= 1)

    def sheared_usage(self, alpha: np.ndarray) -> np.ndarray:
        """The use of each section by N and M_y at a load factor of 1, with what the shear at `alpha` leaves of its web."""
        rho = shear_reduction(alpha * self.beam.V / self.V_bw[0]) * self._interacts
        return np.maximum(self.beam.section_usage, np.where(rho > 0, self._usage(rho), 0.0))

    @cached_property
    def _with_bending(self) -> np.ndarray:
        """The factor of each station at which bending and shear together use it up."""
        V = self.beam.V / self.V_bw

        def hold(alpha: np.ndarray) -> np.ndarray:
            return alpha * self.gamma_m0 * self._usage(shear_reduction(alpha * V)) <= 1

        alpha = factor(1.0, self.gamma_m0 * self._usage(0.0))
        if np.any(alpha * V > 0.5):
            alpha = largest_factors(hold, alpha)
        return np.where(alpha * V > 0.5, alpha, NEVER)

    def _interaction(self, where: np.ndarray) -> Finding:
        beam = self.beam
        characteristic, design = np.where(where, self._with_bending, NEVER)
        # Elsewhere the section fails first, so the figure would say nothing.
        matters = np.any(np.array([characteristic, design * self.gamma_m0[1]]) * beam.section_usage.max() < 1)
        require(matters, "the shear does not lower the resistance to bending")
        i = first_lowest(characteristic if characteristic.min() < NEVER else design)
        alpha = min(characteristic[i], 1 / beam.section_usage[i])
        M_pl, axial = self._M_pl[i], {}
        if beam.N[i]:
            axial["m_pl_n_knm"] = M_pl * min((1 - alpha * beam.n[i]) / beam.moment_weight[i], 1) / 1e6
            axial["m_f_n_knm"] = self.M_f[i] * (1 - alpha * self.n_f[i]) / 1e6
        if abs(beam.e_N[i]) > 1e-6:
            axial["m_shift_knm"] = abs(beam.N[i] * beam.e_N[i]) / 1e6
        return outcome(
            alpha,
            design.min(),
            x_mm=beam.x[i],
            m_ed_knm=beam.M[i] / 1e6,
            v_ed_kn=beam.V[i] / 1e3,
            m_pl_knm=M_pl / 1e6,
            m_f_knm=self.M_f[i] / 1e6,
            v_rk_kn=self.V_bw[0, i] / 1e3,
            rho=shear_reduction(alpha * beam.V[i] / self.V_bw[0, i]),
            **axial,
        )

    def stocky_with_bending(self) -> Finding:
        self.beam.require_flat_web()
        self.beam.require_shear()
        require(np.any(self.chi >= 1), "the web buckles in shear; see EN 1993-1-5 7.1")
        return self._interaction(self.chi >= 1)

    def slender_with_bending(self) -> Finding:
        beam = self.beam
        beam.require_flat_web()
        beam.require_shear()
        where = self.chi < 1
        require(where.any(), "the web does not buckle in shear; see EN 1993-1-1 6.2.8")
        return self._interaction(where & self._interacts)


def into_the_web(design: Design, E: float, x: np.ndarray, usage: np.ndarray, *at_stations: Values) -> Finding:
    """Eq. 8.1 limits h_w/t_w at a flange stress of fy. Its factor is the load at which the stress meets the same limit.

    `at_stations` are the class, h_w, t_w, and the compressed flange's area and fy.
    """
    _, classes, h_w, t_w, A_fc, f_yf = np.broadcast_arrays(x, *at_stations)
    k, ratio = np.where(classes <= 2, 0.4, 0.55), h_w / t_w
    limit = k * E / f_yf * np.sqrt(h_w * t_w / A_fc)
    factors = factor(limit / ratio, usage)
    i = first_lowest(factors)
    working = {"x_mm": x[i], "h_w_over_t_w": ratio[i], "limit": limit[i], "k": k[i]}
    working |= {"fy_mpa": f_yf[i], "a_fc_mm2": A_fc[i], "alpha_section": float(factor(1.0, usage[i]))}
    if ratio[i] <= limit[i]:
        return Finding(factors[i], factors[i] / design.gamma_m0, working)
    caution = (
        f"The web is more slender than EN 1993-1-5 eq. 8.1 allows (h_w/t_w = {ratio[i]:.0f}, at most {limit[i]:.0f}), "
        "so the flange can buckle into it. Lowering the flange's stress in proportion is an extension: thicken the web."
    )
    return Finding(factors[i], factors[i] / max(design.gamma_m0, design.gamma_m1), working, caution=caution)


def flange_induced(beam: BeamSections) -> Finding:
    beam.require_flat_web()
    require(beam.is_bent, "there is no bending")
    s, flanges = beam.s, beam.with_effective_flanges
    A_fc = np.where(beam.M > 0, flanges.A_top + s.cover_area(1), flanges.A_bottom + s.cover_area(-1))
    f_yf = np.where(beam.M > 0, beam.f_top, beam.f_bottom)
    design, E = beam.options.design, beam.solved.steel.E
    return into_the_web(design, E, beam.x, beam.section_usage, beam.classes, s.h_w, s.t_w, A_fc, f_yf)
