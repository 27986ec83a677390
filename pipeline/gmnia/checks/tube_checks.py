"""Code checks of trusses and columns."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from gmnia.case import Case
from gmnia.checks.check import (
    BEAM_COLUMN,
    CLASS_4,
    FLEXURAL,
    SECTION,
    Check,
    Finding,
    Rule,
    attempt,
    lowest,
    outcome,
)
from gmnia.steel.buckling import reduction_factor
from gmnia.steel.other_codes import aisc_critical_stress
from gmnia.theory.scope import require
from gmnia.theory.struts import IN_PLANE, OUT_OF_PLANE, Struts, tube_curve


class TubeChecks:
    def __init__(self, case: Case, struts: Struts) -> None:
        self.case, self.struts, self.steel, self.curve = case, struts, case.steel, tube_curve(case)
        self.N_Rk, self.M_Rk, _ = struts.resistances(self.steel.fy)[..., 0]
        self.N = struts.N.max(axis=1)
        self.worst = int(np.argmax(self.N / self.N_Rk))
        self.usage = np.max(np.abs(struts.N) / self.N_Rk[:, None] + np.abs(struts.M) / self.M_Rk[:, None], axis=1)
        compressed = {s for s, N in zip(struts.sections, self.N, strict=True) if N > 0} or set(struts.sections)
        self.section_class = max(section.compression_class(self.steel.fy) for section in compressed)

    def all(self) -> dict[str, Check]:
        return {
            "ec3_flexural": attempt(Rule("EN 1993-1-1 6.3.1", "L_cr from LBA", FLEXURAL), self.flexural),
            "ec3_system_lengths": attempt(
                Rule("EN 1993-1-1 6.3.1", "L_cr = 0.9 L (BB.1.3)", FLEXURAL), self.system_lengths
            ),
            "ec3_interaction": attempt(
                Rule("EN 1993-1-1 6.3.3", "compression with bending", BEAM_COLUMN), self.interaction
            ),
            "ec3_sections": attempt(Rule("EN 1993-1-1 6.2.1(7)", "sections of all members", SECTION), self.sections),
            "aisc_e3": attempt(Rule("AISC 360 E3", "L_c from LBA", FLEXURAL, eurocode=False), self.aisc),
        }

    def _require_strut(self) -> None:
        require(self.N.max() > 0 and math.isfinite(min(self.struts.alphas.values())), "no member is in compression")
        require(self.section_class < 4, CLASS_4)

    def _slenderness(self, i: int, alpha_cr: float) -> float:
        return math.sqrt(self.N_Rk[i] / self.N[i] / alpha_cr)

    def _buckling(self, i: int, slenderness: float, **working: object) -> Finding:
        chi = reduction_factor(slenderness, self.curve)
        alpha = float(chi * self.N_Rk[i] / self.N[i])
        working = {"member": self.struts.names[i], "n_ed_kn": self.N[i] / 1e3, "n_rk_kn": self.N_Rk[i] / 1e3} | working
        return outcome(
            alpha, alpha / self.case.design.gamma_m1, **working, slenderness=slenderness, curve=self.curve, chi=chi
        )

    def flexural(self) -> Finding:
        self._require_strut()
        alpha_cr = min(self.struts.alphas.values())
        return self._buckling(
            self.worst, self._slenderness(self.worst, alpha_cr), n_cr_kn=alpha_cr * self.N[self.worst] / 1e3
        )

    def _system_lengths(self) -> Iterator[tuple[int, float, float]]:
        """The most compressed element of each length between supports, its L_cr and its I."""
        truss, struts = self.case.truss, self.struts
        assert truss
        names, middle = np.array(struts.names), struts.x.mean(axis=1)
        for chord in ("top", "bottom"):
            joints, tube = truss.joints(chord), truss.tube(f"{chord}_chord")
            braced = {x for r in self.case.restraints if r.kind != "lateral" or r.height == chord for x in r.x}
            planes = [
                (joints, tube.I_y),
                ((), 0.0) if truss.planar else (sorted({joints[0], joints[-1], *braced}), tube.I_z),
            ]
            on_chord = self.N * (names == f"{chord} chord")
            for supports, second_moment in planes:
                for a, b in pairwise(supports):
                    force = on_chord * ((middle > a) & (middle < b))
                    if force.max() > 0:
                        yield int(np.argmax(force)), 0.9 * (b - a), second_moment
        for brace in truss.braces():
            length = math.hypot(brace.x_top - brace.x_bottom, truss.depth)
            yield struts.names.index(brace.name), 0.75 * length, min(brace.section.I_y, brace.section.I_z)

    def system_lengths(self) -> Finding:
        require(self.case.truss, "it is for the members of a truss")
        self._require_strut()
        checks = [
            self._buckling(i, L_cr / math.pi * math.sqrt(self.N_Rk[i] / (self.steel.E * second_moment)), l_cr_mm=L_cr)
            for i, L_cr, second_moment in self._system_lengths()
            if self.N[i] > 0
        ]
        return lowest(checks)

    def _moment_diagram(self, i: int) -> np.ndarray:
        """Along the column, or along the chord panel or brace that holds element i."""
        struts, name = self.struts, self.struts.names[i]
        part = np.array(struts.names) == name
        if self.case.truss and name.endswith("chord"):
            panel = np.searchsorted(self.case.truss.joints(name.split()[0]), struts.x.mean(axis=1))
            part &= panel == panel[i]
        return struts.M[part].ravel()

    def interaction(self) -> Finding:
        """Annex B, for the most compressed member and the most stressed one. C_my is 1 unless the moment diagram is straight."""
        self._require_strut()
        require(np.abs(self.struts.M).max() > 1e-6 * self.N.max(), "there is no bending")
        most_stressed = int(np.argmax(self.usage * (0.05 * self.N.max() < self.N)))
        return lowest(map(self._interaction, {self.worst, most_stressed}))

    def _interaction(self, i: int) -> Finding:
        diagram = self._moment_diagram(i)
        M, ends = float(np.abs(diagram).max()), sorted((diagram[0], diagram[-1]), key=abs)
        straight = np.abs(diagram - np.linspace(diagram[0], diagram[-1], len(diagram))).max() < 0.02 * M
        C_my = max(0.6 + 0.4 * ends[0] / ends[1], 0.4) if straight else 1.0
        lambda_y, lambda_z = (self._slenderness(i, self.struts.alphas[kind]) for kind in (IN_PLANE, OUT_OF_PLANE))
        n_y, n_z = (self.N[i] / (reduction_factor(s, self.curve) * self.N_Rk[i]) for s in (lambda_y, lambda_z))
        plastic, m = self.section_class <= 2, M / self.M_Rk[i]
        rise = min(lambda_y - 0.2, 0.8) if plastic else 0.6 * min(lambda_y, 1)

        def root(n: float, share: float) -> float:  # of alpha n + share k_yy(alpha) alpha m = 1
            a, b = share * C_my * rise * n_y * m, n + share * C_my * m
            return 2 / (b + math.sqrt(max(b**2 + 4 * a, 0)))

        # The end sections, by the linear sum of 6.2.1(7), where C_my makes the member check milder than they are.
        alpha = min(root(n_y, 1), root(n_z, 0.6 if plastic else 0.8), 1 / (self.N[i] / self.N_Rk[i] + m))
        return outcome(
            float(alpha),
            float(alpha) / max(self.case.design.gamma_m0, self.case.design.gamma_m1),
            member=self.struts.names[i],
            n_ed_kn=self.N[i] / 1e3,
            m_ed_knm=M / 1e6,
            m_rk_knm=self.M_Rk[i] / 1e6,
            slenderness_y=lambda_y,
            slenderness_z=lambda_z,
            c_my=C_my,
            k_yy=C_my * (1 + rise * n_y * alpha),
        )

    def sections(self) -> Finding:
        i = int(np.argmax(self.usage))
        require(self.usage[i] > 0, "the loads stress nothing")
        require(self.section_class < 4, CLASS_4)
        forces = {"n_ed_kn": self.N[i] / 1e3, "m_ed_knm": np.abs(self.struts.M[i]).max() / 1e6}
        alpha = 1 / float(self.usage[i])
        return outcome(
            alpha,
            alpha / self.case.design.gamma_m0,
            member=self.struts.names[i],
            x_mm=self.struts.x[i].mean(),
            **forces,
        )

    def aisc(self) -> Finding:
        self._require_strut()
        tube, fy = self.struts.sections[self.worst], self.steel.fy
        require(
            (max(tube.h, tube.b) - 3 * tube.t) / tube.t <= 1.4 * math.sqrt(self.steel.E / fy),
            "the walls are slender (E7)",
        )
        elastic = fy / self._slenderness(self.worst, min(self.struts.alphas.values())) ** 2
        critical = aisc_critical_stress(fy, elastic)
        alpha = float(critical * tube.area / self.N[self.worst])
        return outcome(
            alpha, self.case.design.phi_c * alpha, f_e_mpa=elastic, f_cr_mpa=critical, p_n_kn=critical * tube.area / 1e3
        )
