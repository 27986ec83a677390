"""The checks of a portal frame: those of an I-section for each member, and the panel of each knee."""

import math
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from gmnia.case import Case
from gmnia.case.frame import Part
from gmnia.checks.beam_checks import beam_checks
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.check import Check, Finding, Pending, Rule, lowest
from gmnia.checks.en1993_1_5_patch import PatchLoading
from gmnia.checks.factors import factor
from gmnia.checks.headline import Headline
from gmnia.checks.omissions import Omission, frame_omissions
from gmnia.steel.webs import chi_w, shear_slenderness
from gmnia.theory.frame import Portal
from gmnia.theory.mass import mass_kg
from gmnia.theory.reactions import frame_reactions
from gmnia.theory.scope import DoesNotApply

# These take a member's critical loads from the member alone, or put it on seats.
_NOT_IN_A_FRAME = (
    "ec3_flexural",
    "ec3_ltb",
    "ec3_ltb_welded",
    "ec3_interaction",
    "ec3_supports",
    "ec3_supports_bending",
)
# Of two checks with one failure mode only the first counts. A frame may have flat webs beside corrugated ones, and needs both.
_OWN_MODES = {
    "ec3_general": "buckling of a member",
    "ec3_annex_d_bending": "buckling of a flange",
    "ec3_annex_d_shear": "shear failure of a corrugated web",
}


def _on_its_axis(part: Part, found: Finding) -> Finding:
    moved = {
        key: found.working[key] + part.clear[0] for key in ("x_mm", "bay_from_mm", "bay_to_mm") if key in found.working
    }
    return replace(found, working={"member": part.words} | found.working | moved)


def knee_findings(portal: Portal) -> Iterator[Finding]:
    """The panel is sheared by the force in the rafter's inner flange, less the column's own shear."""
    frame, design = portal.frame, portal.case.design
    for pair in ((0, 1), (3, 2)):
        parts, t = [frame.parts[i] for i in pair], frame.knee_thickness
        cuts = parts[0].clear[1], parts[1].clear[0]
        depths = [float(part.beam.section(x).h_s) for part, x in zip(parts, cuts, strict=True)]
        (_, V, _), (N, _, M) = (portal.plane.forces[i](np.array([x])) for i, x in zip(pair, cuts, strict=True))
        inner_flange = (N * (depths[1] - parts[1].beam.section(cuts[1]).z_centroid) - M) / depths[1]
        force, fy = float((inner_flange + V)[0]), portal.knee_steel.fy
        slenderness = shear_slenderness(np.array(depths[0]), t, fy, depths[1])
        V_pl, chi = depths[0] * t * fy / math.sqrt(3), float(chi_w(slenderness))
        # Sway amplifies the shear, as it does the members' moments.
        alpha, alpha_rd = (
            1 / (1 / float(factor(V_pl * min(1 / m0, chi / m1), force)) + 1 / portal.plane.alpha_cr)
            for m0, m1 in ((1, 1), (design.gamma_m0, design.gamma_m1))
        )
        working = {"member": parts[0].words.replace("column", "knee"), "h_w_mm": depths[0], "t_w_mm": t, "fy_mpa": fy}
        working |= {"alpha_cr_y": portal.plane.alpha_cr} if math.isfinite(portal.plane.alpha_cr) else {}
        working |= {"panel_mm": depths[1], "panel_depth_mm": depths[0], "slenderness_w": float(slenderness)}
        yield Finding(alpha, alpha_rd, working | {"v_ed_kn": abs(force) / 1e3, "v_rk_kn": V_pl * min(chi, 1) / 1e3})


class OfFrame:
    """Its members are checked by the general method, with the critical factors of the whole frame."""

    line = None

    def __init__(self, case: Case) -> None:
        self.case, self.portal = case, Portal(case)
        lines = [*enumerate(self.portal.lines), *self.portal.lines_in_tension.items()]
        self.parts, self.members = [self.portal.frame.parts[number] for number, _ in lines], []
        for line in (copy(line) for _, line in lines):
            line.in_plane = replace(line.lateral, alpha=self.portal.plane.alpha_cr, kind="global_in_plane")
            self.members.append(BeamSections(line))
        self.patches = list(map(PatchLoading, self.members))
        self.alpha_yield = min(member.alpha_yield for member in self.members)
        modes = self.members[0].line.lateral, self.members[0].line.in_plane
        self.critical = min((mode.alpha, mode.kind) for mode in modes)

    def _of_all(self, name: str, every: list[Pending]) -> Finding:
        findings, reasons = [], []
        for part, checks in zip(self.parts, every, strict=True):
            try:
                findings.append(_on_its_axis(part, checks[name][1]()))
            except DoesNotApply as reason:
                reasons.append(reason)
        if not findings:
            raise reasons[0]
        return lowest(findings)

    def pending(self) -> Pending:
        every, checks = list(map(beam_checks, self.members, self.patches)), Pending()
        for name, (rule, _) in every[0].items():
            if rule.eurocode and name not in _NOT_IN_A_FRAME:
                mode = _OWN_MODES.get(name, rule.failure_mode)
                covered = all(own[name][0].covered_by_shells for own in every)
                checks[name] = (
                    replace(rule, failure_mode=mode, covered_by_shells=covered),
                    partial(self._of_all, name, every),
                )
        rule = Rule("EN 1993-1-5 5.3", "the knee's panel", "shear failure of a knee's panel")
        return checks | {"ec3_knee": (rule, lambda: lowest(knee_findings(self.portal)))}

    def particulars(self) -> dict[str, Any]:
        found = {"alpha_cr_in_plane": self.portal.plane.alpha_cr, "alpha_cr_out_of_plane": self.portal.alpha_lateral}
        section_class = max(member.section_class for member in self.members)
        return found | {"section_class": section_class, "reactions": frame_reactions(self.portal)}

    def omissions(self, _: dict[str, Check], __: Headline | None) -> Iterable[Omission]:
        return frame_omissions(self.case, list(zip(self.parts, self.patches, strict=True)), mass_kg(self.case))
