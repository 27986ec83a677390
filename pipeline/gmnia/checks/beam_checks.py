"""Code checks of welded I-beams."""

import math

import numpy as np

from gmnia.case.actions import EndMoments, PointLoad, Udl
from gmnia.checks.check import (
    BEAM_COLUMN,
    CLASS_4,
    FLEXURAL,
    LATERAL_TORSIONAL,
    SHEAR,
    Check,
    Finding,
    Rule,
    attempt,
    lowest,
    outcome,
)
from gmnia.steel import other_codes
from gmnia.steel.buckling import IMPERFECTION_FACTORS, reduction_factor, welded_i_curves, welded_i_ltb_curve
from gmnia.steel.classes import flange_class, web_class
from gmnia.theory.line import Line
from gmnia.theory.scope import require

_FLAT_ONLY = "it is for flat webs; see Annex D"


class BeamChecks:
    def __init__(self, line: Line) -> None:
        assert line.case.beam
        self.line, self.case, self.beam, self.fy = line, line.case, line.case.beam, line.steel.fy
        self.s, self.M, self.N = self.beam.section(line.stations), line.moments, line.statics.compression
        self.prismatic = not any(np.ptp(size) for size in (self.s.h, self.s.b_top, self.s.b_bottom))
        self.symmetric = np.array_equal(self.s.b_top, self.s.b_bottom) and self.s.t_top == self.s.t_bottom
        self.usage = abs(self.N) / (self.s.area * self.fy) + np.abs(self.M) / (self.s.W_el * self.fy)
        self.section_class = max(self._class_at(int(i)) for i in self._classified_stations())
        self.W = self.s.W_pl if self.section_class <= 2 else self.s.W_el
        ratio = float((self.s.h / np.minimum(self.s.b_top, self.s.b_bottom)).max())
        self.ltb_curve = self.case.imperfection.curve or welded_i_ltb_curve(ratio, 1.0)
        self.curves = welded_i_curves(max(self.s.t_top, self.s.t_bottom))

    def all(self) -> dict[str, Check]:
        bent = self.line.peak_moment >= 1e-6 * self.N
        mode = LATERAL_TORSIONAL if self.N <= 0 else BEAM_COLUMN if bent else FLEXURAL
        return {
            "ec3_flexural": attempt(Rule("EN 1993-1-1 6.3.1", "L_cr from LBA", mode), self.flexural),
            "ec3_ltb": attempt(Rule("EN 1993-1-1 6.3.2.2", "general case", mode), self.ltb),
            "ec3_ltb_welded": attempt(Rule("EN 1993-1-1 6.3.2.3", "equivalent welded sections", mode), self.ltb_welded),
            "ec3_general": attempt(Rule("EN 1993-1-1 6.3.4", "general method", mode), self.general),
            "ec3_shear": attempt(Rule("EN 1993-1-1 6.2.6 and EN 1993-1-5 5.3", "shear", SHEAR), self.shear),
            "kus": attempt(Rule("Kuś 2012, chapter 7", "", mode, eurocode=False), self.kus),
            "ec3_annex_d_bending": attempt(Rule("EN 1993-1-5 D.2.1", "bending", mode), self.corrugated_bending),
            "ec3_annex_d_shear": attempt(
                Rule("EN 1993-1-5 D.2.2", "shear", SHEAR, covered_by_shells=False), self.corrugated_shear
            ),
            "sp16": attempt(Rule("SP 16.13330.2017 8.4.1", "", mode, eurocode=False), self.sp16),
            "sp294": attempt(Rule("SP 294.1325800.2017 20.6.3.11", "", mode, eurocode=False), self.sp294),
        }

    def _classified_stations(self) -> set[np.intp]:
        """Among sections stressed to at least half the peak: the deepest, the widest and the most bent either way."""
        stressed = self.usage >= 0.5 * self.usage.max()
        return {
            np.argmax(np.where(stressed, v, -np.inf))
            for v in (self.s.h, self.s.b_top, self.s.b_bottom, self.M, -self.M)
        }

    def _class_at(self, i: int) -> int:
        s, M, N = self.s, self.M[i], self.N
        top, bottom = (
            N / s.area[i] + M * (z - s.z_centroid[i]) / s.I_y[i] for z in (s.h_s[i] - s.t_top / 2, s.t_bottom / 2)
        )
        wave = (self.beam.web.wave_depth or 0.0) / 2
        plates = ((s.b_top[i], s.t_top, top), (s.b_bottom[i], s.t_bottom, bottom))
        classes = [flange_class((b - s.t_w) / 2 + wave, t, self.fy) for b, t, stress in plates if stress > 0]
        if not s.corrugated and max(top, bottom) > 0:
            # The plastic neutral axis, under the axial force at first yield.
            squeezed = (s.area[i] + N / self.usage.max() / self.fy) / 2 - (s.A_top if top >= bottom else s.A_bottom)[i]
            alpha = float(np.clip(squeezed / s.A_web[i], 0, 1))
            classes.append(web_class(s.h_w[i], s.t_w, self.fy, alpha, min(top, bottom) / max(top, bottom)))
        return max(classes, default=1)

    def _reduced(self, alpha_ult: float, alpha_cr: float, curve: str, **working: object) -> Finding:
        slenderness = math.sqrt(alpha_ult / alpha_cr)
        chi = reduction_factor(slenderness, curve)
        alpha = chi * alpha_ult
        return outcome(
            alpha, alpha / self.case.design.gamma_m1, **working, slenderness=slenderness, curve=curve, chi=chi
        )

    def _require_bending(self) -> None:
        require(not self.s.corrugated, _FLAT_ONLY)
        require(self.line.peak_moment > 0 and not self.N, "it is for bending without axial force; see 6.3.4")
        require(self.section_class < 4, CLASS_4)

    def flexural(self) -> Finding:
        require(self.N > 0 and self.line.peak_moment < 1e-6 * self.N, "it is for compression without bending")
        require(self.prismatic, "it is for uniform members; see 6.3.4")
        require(self.section_class < 4, CLASS_4)
        N_Rk, modes = float(self.s.area[0]) * self.fy, (self.line.in_plane, self.line.lateral)
        checks = [
            self._reduced(N_Rk / self.N, mode.alpha, curve, n_rk_kn=N_Rk / 1e3, n_cr_kn=mode.alpha * self.N / 1e3)
            for mode, curve in zip(modes, self.curves, strict=True)
        ]
        return lowest(checks)

    def _bending(self, W: np.ndarray) -> Finding:
        i = int(np.argmax(np.abs(self.M) / W))
        M_Rk, M, alpha_cr = float(W[i]) * self.fy, abs(float(self.M[i])), self.line.lateral.alpha
        working = {"x_mm": self.line.stations[i], "w_mm3": W[i], "m_rk_knm": M_Rk / 1e6, "m_cr_knm": alpha_cr * M / 1e6}
        return self._reduced(M_Rk / M, alpha_cr, self.ltb_curve, **working)

    def ltb(self) -> Finding:
        self._require_bending()
        require(self.prismatic, "it is for uniform members; see 6.3.4")
        return self._bending(self.W)

    def _k_c(self) -> float:
        """Table 6.6, for a single load on an unrestrained simple span; otherwise 1, on the safe side."""
        load, span = self.case.loads[0], self.beam.span
        if len(self.case.loads) > 1 or self.case.restraints or self.beam.support != "fork":
            return 1.0
        if isinstance(load, EndMoments):
            small, large = sorted((load.left, load.right), key=abs)
            return 1 / (1.33 - 0.33 * small / large)
        if isinstance(load, Udl):
            return 0.94 if load.extent(span) == (0, span) else 1.0
        return 0.86 if isinstance(load, PointLoad) and load.x == span / 2 else 1.0

    def ltb_welded(self) -> Finding:
        general = self.ltb()
        require(self.symmetric, "it is applied here to doubly symmetric sections only")
        slenderness, k_c = general.working["slenderness"], self._k_c()
        phi = 0.5 * (1 + IMPERFECTION_FACTORS[self.ltb_curve] * (slenderness - 0.4) + 0.75 * slenderness**2)
        f = min(1 - 0.5 * (1 - k_c) * (1 - 2 * (slenderness - 0.8) ** 2), 1.0)
        chi = min(1 / (phi + math.sqrt(phi**2 - 0.75 * slenderness**2)) / f, 1.0, 1 / max(slenderness, 1) ** 2)
        alpha = (general.alpha_rk or 0.0) * chi / general.working["chi"]
        return outcome(alpha, alpha / self.case.design.gamma_m1, **general.working | {"k_c": k_c, "f": f, "chi": chi})

    def general(self) -> Finding:
        """In-plane buckling enters alpha_ult,k by its reduction factor and by amplifying the moments."""
        require(not self.s.corrugated, _FLAT_ONLY)
        require(self.section_class < 4, CLASS_4)
        require(self.usage.max() > 0, "the loads stress nothing")
        n, m = abs(self.N) / (self.s.area * self.fy), np.abs(self.M) / (self.W * self.fy)
        curve, softening = self.ltb_curve, 1 / self.line.in_plane.alpha
        if self.N > 0:
            n = n / reduction_factor(math.sqrt(softening / n.max()), self.curves[0])
            curve = max(curve, self.curves[1]) if m.max() > 1e-6 * n.max() else self.curves[1]
        b = n + m + softening  # alpha n + alpha m/(1 - alpha/alpha_cr,y) = 1
        alpha_ult = float(np.min(2 / np.maximum(b + np.sqrt(np.maximum(b**2 - 4 * n * softening, 0)), 1e-300)))
        alpha_cr = self.line.lateral.alpha
        return self._reduced(alpha_ult, alpha_cr, curve, alpha_ult_k=alpha_ult, alpha_cr_op=alpha_cr)

    def kus(self) -> Finding:
        """The elastic modulus of the most stressed section, with the curve of 6.3.2.2."""
        self._require_bending()
        return self._bending(self.s.W_el)

    def _web_shear(self, chi: np.ndarray | float, gamma: float, **working: object) -> Finding:
        """The whole shear goes to the web: no relief by sloping flanges is taken."""
        V, h_w = np.abs(self.line.statics.shear(self.line.samples)), self.beam.section(self.line.samples).h_w
        require(V.max() > 1e-5 * self.line.peak_moment / self.beam.span, "there is no shear")
        V_Rk = chi * self.fy * h_w * self.s.t_w / math.sqrt(3)
        i = int(np.argmax(V / V_Rk))
        alpha = float(V_Rk[i] / V[i])
        return outcome(
            alpha, alpha / gamma, x_mm=self.line.samples[i], v_ed_kn=V[i] / 1e3, v_rk_kn=V_Rk[i] / 1e3, **working
        )

    def shear(self) -> Finding:
        """With eta = 1, a non-rigid end post and no help from stiffeners or flanges: all on the safe side."""
        require(not self.s.corrugated, _FLAT_ONLY)
        slenderness = self.beam.section(self.line.samples).h_w / (86.4 * self.s.t_w * math.sqrt(235 / self.fy))
        chi, design = np.minimum(0.83 / slenderness, 1), self.case.design
        return self._web_shear(
            chi, design.gamma_m0 if chi.min() == 1 else max(design.gamma_m0, design.gamma_m1), chi_w=chi.min()
        )

    def corrugated_bending(self) -> Finding:
        require(self.s.corrugated, "it is for sinusoidal webs")
        require(self.line.peak_moment > 0 and not self.N, "it is for bending without axial force")
        require(self.section_class < 4, CLASS_4)
        return self._bending(np.minimum(self.s.A_top, self.s.A_bottom) * self.s.h_s)

    def corrugated_shear(self) -> Finding:
        web, steel = self.beam.web, self.line.steel
        require(self.s.corrugated, "it is for sinusoidal webs")
        assert web.wave_length and web.wave_depth
        h_w = self.beam.section(self.line.samples).h_w
        local, overall = other_codes.sinusoidal_web_shear(
            h_w, web.thickness, web.wave_length, web.wave_depth, steel.E, steel.nu, self.fy
        )
        return self._web_shear(
            np.minimum(local, overall), self.case.design.gamma_m1, chi_local=local.min(), chi_global=overall.min()
        )

    def _makeev_strength(self) -> float:
        load, design = self.case.loads[0], self.case.design
        one_load = len(self.case.loads) == 1 and isinstance(load, Udl) and load.value > 0 and load.height == "top"
        simple = self.prismatic and self.symmetric and self.beam.support == "fork" and not self.case.restraints
        whole = isinstance(load, Udl) and load.extent(self.beam.span) == (0, self.beam.span)
        require(
            one_load and whole and simple, "it is applied to a uniform simple beam under a full UDL on its top flange"
        )
        require(design.ry, "give the design strength, design.ry")
        return design.ry or 0.0

    def sp16(self) -> Finding:
        R_y, s = self._makeev_strength(), self.s
        require(not s.corrugated, "it is for flat webs; Makeev applies it to an equivalent flat web")
        working = other_codes.sp16_beam(self.beam.span, s.h_w[0], s.t_w, s.b_top[0], s.t_top, self.line.steel.E, R_y)
        require(
            0.1 <= working["alpha"] <= 40 and working["phi_b"] <= 0.85,
            "its formula holds for alpha to 40 and phi to 0.85",
        )
        M_Rd = working["phi_b"] * working["w_mm3"] * R_y * self.case.design.gamma_c
        return outcome(None, float(M_Rd) / self.line.peak_moment, **working, m_rd_knm=M_Rd / 1e6)

    def sp294(self) -> Finding:
        """The top flange alone, as a pinned column. Curve b is inferred from Makeev's numbers."""
        R_y, s = self._makeev_strength(), self.s
        require(s.corrugated, "it is for corrugated webs")
        slenderness = float(self.beam.span * math.sqrt(12) / s.b_top[0] * math.sqrt(R_y / self.line.steel.E))
        phi = other_codes.sp16_column(slenderness)
        M_Rd = float(phi * s.A_top[0] * R_y * self.case.design.gamma_c * s.h_s[0])
        return outcome(None, M_Rd / self.line.peak_moment, slenderness=slenderness, phi=phi, m_rd_knm=M_Rd / 1e6)
