"""Webs and stiffeners under point loads and reactions: EN 1993-1-5:2006, sections 6, 7.2 and 9."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from gmnia.beam.scope import require
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.check import Finding, lowest
from gmnia.checks.en1993_1_5_shear import FlatWeb
from gmnia.checks.factors import factor, largest_factor
from gmnia.checks.line_loads import Intensity
from gmnia.checks.panels import TransverseStiffener
from gmnia.checks.transverse import (
    INWARD,
    Force,
    at_kinks,
    line_loads_on,
    loads_on_flanges,
    reaction,
    short_line_loads,
    stretches_of_line_loads,
    together,
    with_direct_stress,
    with_neighbours,
)
from gmnia.steel.classes import epsilon
from gmnia.steel.webs import LoadedWeb, flat_inertia, one_sided_strut, stiffened_patch_gain, stiffener_strut

_NO_RULE = "EN 1993-1-5 has no such rule for a corrugated web"


def _of_a_kink(found: Finding) -> Finding:
    return replace(
        found, note=f"The flange turns here, and F_Ed includes the force of that. {found.note or ''}".strip()
    )


class PatchLoading:
    """Each force goes either into a stiffener (`stiffened`) or into the bare web (`bare`)."""

    def __init__(self, beam: BeamSections) -> None:
        self.beam, self.design, self.span = beam, beam.options.design, beam.shape.span
        self.loads, self._single_kinks = loads_on_flanges(beam), at_kinks(beam)
        self._all_line_loads = {flange: line_loads_on(beam, flange) for flange in INWARD}
        noise = 1e-9 * (max(map(abs, beam.reactions.values()), default=0.0) + beam.solved.peak_moment / self.span)
        self.supports = [self._support(x, force) for x, force in beam.reactions.items() if abs(force) > noise]
        self.stiffened: list[tuple[Force, TransverseStiffener]] = []
        self.bare: list[Force] = []
        for force in self.loads + self.supports:
            if stiffener := self._carrier(force):
                self.stiffened.append((force, stiffener))
            else:
                self.bare.append(force)
        self.line_loads = {flange: self._past_the_stiffeners(flange) for flange in INWARD}
        """What the stiffeners leave of them to the bare web."""
        self.short = [
            force for flange, loads in self.line_loads.items() for force in short_line_loads(beam, flange, loads)
        ]
        self.kinks = [(force, self._carrier(force)) for force in self._round_kinks()]
        """The forces at and round each kink, with the stiffener that takes them, if any."""
        # Forces beyond this piece of the member may join a group in it, but are rated with their own piece.
        self._bare_anywhere = self.bare
        self.bare, self.short = (list(filter(self._is_here, forces)) for forces in (self.bare, self.short))
        self.stiffened = [each for each in self.stiffened if beam.piece.covers(each[1].x)]
        self.kinks = [each for each in self.kinks if self._is_here(each[0])]

    def _is_here(self, force: Force) -> bool:
        return self.beam.piece.reaches(force.x1, force.x2)

    def _past_the_stiffeners(self, flange: str) -> Intensity:
        """A stiffener takes what is concentrated over it, as far from it as it would take a point load."""
        loads = self._all_line_loads[flange]
        for stiffener in self.beam.panels.stiffeners if loads.strips else ():
            t_f = self.beam.s.t_top if flange == "top" else self.beam.s.t_bottom
            peak = loads.peak_near(stiffener.x, stiffener.h_w / 4 + t_f)
            if value := peak.between(0.0, self.span):
                force = Force(stiffener.x, peak.strips[0][0], peak.strips[-1][1], flange, value)
                if self.beam.s.corrugated or self._helps(stiffener, force):
                    self.stiffened.append((force, stiffener))
                    loads = loads.less(peak)
        return loads

    @property
    def on_end_plate(self) -> list[tuple[Force, TransverseStiffener]]:
        """The loads that go into the plate at the right end."""
        return [
            (force, stiffener) for force, stiffener in self.stiffened if not force.support and stiffener.x == self.span
        ]

    def _round_kinks(self) -> Iterator[Force]:
        """Each alone, and with all that acts the same way within an eighth and within half of the web's depth."""
        every = self.loads + self.supports + self._single_kinks
        for kink in self._single_kinks:
            h_w = float(self.beam.shape.section(kink.x).h_w)
            yield from dict.fromkeys([kink, *(with_neighbours(kink, every, share * h_w) for share in (1 / 8, 1 / 2))])

    @property
    def bare_kinks(self) -> list[Force]:
        return [force for force, stiffener in self.kinks if stiffener is None and force.count == 1]

    def _bearing_is_assumed(self, x: float) -> bool:
        """Whether this is an end with neither a stiffener nor a given seat."""
        return self.design.support_bearing is None and x in (0, self.span) and not self.beam.panels.end_posts[x]

    def _support(self, x: float, upward: float) -> Force:
        longest = float(self.beam.shape.section(x).h_w)
        bearing = longest if self._bearing_is_assumed(x) else self.design.support_bearing or 0.0
        return reaction(self.beam, x, upward, bearing)

    def _stiffener_under(self, force: Force) -> TransverseStiffener | None:
        if force.support:
            return self.beam.panels.stiffener_at_support(force.x)
        web = self._web(force)
        bearing = max(force.x - force.x1, force.x2 - force.x)
        return self.beam.panels.stiffener_near(force.x, min(bearing, web.h_w / 4) + web.t_f)

    def _carrier(self, force: Force) -> TransverseStiffener | None:
        """The stiffener that takes a force, or None if the bare web does."""
        stiffener = self._stiffener_under(force)
        return stiffener if stiffener and (self.beam.s.corrugated or self._helps(stiffener, force)) else None

    def _helps(self, stiffener: TransverseStiffener, force: Force) -> bool:
        """A flimsy stiffener can leave the bare web the stronger of the two, unless an opening weakens that web."""
        if stiffener.is_stiff and self.beam.is_near_opening(force.x):
            return True
        squash, chi = self._strut(stiffener)
        return chi * squash >= self._bare_web(force, without=stiffener).working["f_rk_kn"] * 1e3

    def _web(self, force: Force, without: TransverseStiffener | None = None) -> LoadedWeb:
        beam, s = self.beam, self.beam.shape.section(force.x)
        b_f, t_f = (s.b_top, s.t_top) if force.flange == "top" else (s.b_bottom, s.t_bottom)
        panel = beam.panels.all[beam.panels.index(force.x)]
        a = self.span if without else panel.x2 - panel.x1
        h_w, f_yf, gain = float(s.h_w), beam.f_top if force.flange == "top" else beam.f_bottom, 0.0
        if s.longitudinal_stiffeners:
            flat = s.longitudinal_stiffeners[0 if force.flange == "top" else -1]
            b_1 = (flat.below_top if force.flange == "top" else h_w - flat.below_top) - flat.thickness / 2
            gain = stiffened_patch_gain(b_1, a, h_w, s.t_w, flat_inertia(flat.width, flat.thickness, s.t_w, beam.f_web))
        return LoadedWeb(h_w, s.t_w, float(b_f), t_f, a, beam.f_web, beam.solved.steel.E, f_yf, gain)

    def _to_open_end(self, force: Force, without: TransverseStiffener | None) -> float:
        """c: from the bearing to an end of the member, with no stiffener between them."""
        panels = self.beam.panels
        stiffeners = [
            stiffener.x
            for stiffener in panels.stiffeners
            if stiffener is not without and stiffener not in panels.flexible
        ]
        left = math.inf if panels.is_built_in(0.0) or any(x <= force.x1 for x in stiffeners) else force.x1
        closed = panels.is_built_in(self.span) or any(x >= force.x2 for x in stiffeners)
        return min(left, math.inf if closed else self.span - force.x2)

    def _is_opposed(self, force: Force, h_w: float) -> bool:
        """Whether the other flange is pressed too: by any force within half a web depth, or by line loads and kinks of half this one."""
        others = (other for other in self.loads + self.supports if other.flange != force.flange and other.value > 0)
        opposite = "top" if force.flange == "bottom" else "bottom"
        spread = self._all_line_loads[opposite].between(force.x - h_w, force.x + h_w)
        kinks = (each for each in self._single_kinks if each.flange == opposite and abs(each.x - force.x) <= h_w / 2)
        spread += sum(max(each.value, 0.0) for each in kinks)
        return spread > force.value / 2 or any(abs(other.x - force.x) <= h_w / 2 for other in others)

    def _bare_web(self, force: Force, without: TransverseStiffener | None = None) -> Finding:
        web, s_s = self._web(force, without), force.x2 - force.x1
        working = {"x_mm": force.x, "flange": force.flange, "f_ed_kn": abs(force.value) / 1e3}
        working |= {"fy_mpa": web.fy} | ({"f_yf_mpa": web.f_yf} if web.f_yf != web.fy else {})
        working |= {"loads": force.count} if force.count > 1 else {}
        if force.value < 0:
            spread = 2.5 * web.t_f
            length = min(force.x2 + spread, self.span) - max(force.x1 - spread, 0.0)
            F_Rk = length * web.t_w * web.fy
            working |= {"f_rk_kn": F_Rk / 1e3, "type": "tension", "s_s_mm": s_s, "l_y_mm": length}
            pulled = "The force pulls the flange: the web yields over the bearing spread at 1:2.5 (unconfirmed)."
            note: str | None = f"{pulled} {self._seat_note(force) or ''}".strip()
            return Finding(F_Rk / -force.value, F_Rk / -force.value / self.design.gamma_m0, working, note)
        types = [web.resistance("b" if self._is_opposed(force, web.h_w) else "a", s_s)]
        if (c := self._to_open_end(force, without)) < web.h_w:
            types.append(web.resistance("c", s_s, c))
        found = min(types, key=lambda resistance: resistance.F_Rk)
        working |= {"f_rk_kn": found.F_Rk / 1e3, "type": found.kind, "s_s_mm": min(s_s, web.h_w), "k_f": found.k_F}
        working |= {"l_y_mm": found.l_y, "slenderness_f": found.slenderness, "chi_f": found.chi}
        working |= {"m_2": found.m_2} | ({"c_mm": c} if found.kind == "c" else {"panel_mm": web.a})
        alpha, note = found.F_Rk / force.value, self._seat_note(force)
        if found.kind == "a" and web.k_stiffener:
            working["k_stiffener"] = web.k_stiffener
            note = f"{note or ''} The longitudinal stiffener counts by 6.4(2) (confirmed at second hand).".strip()
        return Finding(alpha, alpha / self.design.gamma_m1, working, note)

    def _seat_note(self, force: Force) -> str | None:
        if not force.support or self.design.support_bearing is not None:
            return None
        if self._bearing_is_assumed(force.x):
            return "With the longest seat that the clause counts, h_w. Give design.support_bearing, or beam.end_plate."
        return "On a knife edge, the safe assumption. Give design.support_bearing, or a stiffener."

    def _groups(self) -> Iterator[Force]:
        """Runs of loads, or of reactions, on one flange that are close enough to load the same piece of web."""
        panels = self.beam.panels
        for i, first in enumerate(self._bare_anywhere):
            web = self._web(first)
            reach = max(web.h_w, web.resistance("a", first.x2 - first.x1).l_y)
            run = [first]
            for force in self._bare_anywhere[i + 1 :]:
                apart = force.x - first.x > reach or panels.index(force.x) != panels.index(first.x)
                if apart or (force.flange, force.support) != (first.flange, first.support):
                    break
                if force.value * first.value > 0:
                    run.append(force)
                    yield together(run)

    def _with_line_loads(self, force: Force) -> tuple[Force, Finding]:
        """The line loads that act the same way count too, as far as they lie on the loaded length l_y."""
        alone = self._bare_web(force)
        x1, x2 = (force.x + side * alone.working["l_y_mm"] / 2 for side in (-1, 1))
        spread = self.line_loads[force.flange].between(x1, x2)
        if spread * force.value <= 0:
            return force, alone
        force = replace(force, value=force.value + spread)
        found = self._bare_web(force)
        return force, replace(found, note=f"F_Ed includes the line loads on l_y. {found.note or ''}".strip())

    @cached_property
    def _rated(self) -> list[tuple[Force, Finding]]:
        if self.beam.s.corrugated:
            return []
        rated = [self._with_line_loads(force) for force in (*self.bare, *filter(self._is_here, self._groups()))]
        for flange, loads in self.line_loads.items():
            for force in filter(self._is_here, stretches_of_line_loads(self.beam, flange, loads, self._bare_anywhere)):
                found = self._bare_web(force)
                # Most line loads are far too light to matter, even with bending.
                if found.alpha_rd < 4 * self.beam.alpha_yield or force in self.short:
                    rated.append((force, found))
        on_webs = (self._with_line_loads(force) for force, stiffener in self.kinks if stiffener is None)
        return rated + [(force, _of_a_kink(found)) for force, found in on_webs]

    def _strut_fy(self, stiffener: TransverseStiffener) -> float:
        return min(stiffener.fy, self.beam.f_web)

    def _web_beside(self, stiffener: TransverseStiffener, side: int) -> float:
        """To its left (-1) or right (1): up to an end or an opening, and as far as no other stiffener claims it."""
        edges = [0.0, self.span, *(x for opening in self.beam.shape.openings for x in (opening.x1, opening.x2))]
        edges += [(stiffener.x + other.x) / 2 for other in self.beam.panels.stiffeners if other.x != stiffener.x]
        return min((side * (x - stiffener.x) for x in edges if side * (x - stiffener.x) > 0), default=0.0)

    def _strut(self, stiffener: TransverseStiffener) -> tuple[float, float]:
        """9.1(2): with up to 15 eps t of web on either side."""
        beam = self.beam
        most = 0.0 if beam.s.corrugated else 15 * epsilon(beam.f_web) * beam.s.t_w
        web_length = sum(min(self._web_beside(stiffener, side), most) for side in (-1, 1))
        is_pair = stiffener.sides == 2
        return (stiffener_strut if is_pair else one_sided_strut)(
            stiffener.width if is_pair else (stiffener.width - beam.s.t_w) / 2,
            stiffener.thickness,
            web_length,
            stiffener.h_w,
            beam.s.t_w,
            self._strut_fy(stiffener),
            beam.solved.steel.E,
        )

    def _stiffener(
        self, stiffener: TransverseStiffener, force: float, shear: float = 0.0, V_cr: float = 0.0
    ) -> Finding:
        """9.4, and 9.3.3(3): the shear above the panel's critical one squeezes the stiffener too."""
        squash, chi = self._strut(stiffener)

        def alpha(gamma_m0: float, gamma_m1: float) -> float:
            N_b = min(squash / gamma_m0, chi * squash / gamma_m1)
            return float(min(factor(N_b, force), factor(N_b + V_cr / gamma_m1, force + shear)))

        working = {"x_mm": stiffener.x, "f_ed_kn": force / 1e3, "f_rk_kn": chi * squash / 1e3, "chi": chi}
        working |= {"area_mm2": squash / self._strut_fy(stiffener), "fy_mpa": self._strut_fy(stiffener)}
        working |= {"v_ed_kn": shear / 1e3, "v_cr_kn": V_cr / 1e3} if shear else {}
        note = "The stiffener is a strut with 15 eps t of web on each side, on curve c (unconfirmed)."
        note += " It is on one side, so chi includes the moment of its eccentricity." * (stiffener.sides == 1)
        return Finding(alpha(1.0, 1.0), alpha(self.design.gamma_m0, self.design.gamma_m1), working, note)

    def under_loads(self) -> Finding:
        require(not self.beam.s.corrugated, _NO_RULE)
        found = [finding for force, finding in self._rated if not force.support]
        require(found, "no point load or heavy line load acts on an unstiffened flange")
        return lowest(found)

    def at_supports(self) -> Finding:
        require(self.supports, "no support bears on a flange")
        found = [finding for force, finding in self._rated if force.support]
        found += [self._stiffener(stiffener, abs(force.value)) for force, stiffener in self.stiffened if force.support]
        require(found, _NO_RULE)
        return lowest(found)

    def stiffeners(self, web: FlatWeb, beyond_end: list[tuple[Force, TransverseStiffener]]) -> Finding:
        """Check those under loads and kinks, and those that anchor a web which buckles in shear.

        `beyond_end` are the loads that another member puts into a shared end plate.
        """
        beam = self.beam
        found = [
            _of_a_kink(self._stiffener(stiffener, abs(force.value))) for force, stiffener in self.kinks if stiffener
        ]
        on_supports = [stiffener for force, stiffener in self.stiffened if force.support]
        for stiffener in (each for each in beam.panels.stiffeners if beam.piece.covers(each.x)):
            pressing = {"top": 0.0, "bottom": 0.0}
            for force, under in self.stiffened + beyond_end:
                if under == stiffener and not force.support:
                    pressing[force.flange] += force.value
            top, bottom = pressing.values()
            largest = max(abs(top), abs(bottom))
            if largest:
                found.append(self._stiffener(stiffener, largest))
            if stiffener in beam.panels.rigid and stiffener not in on_supports and not beam.s.corrugated:
                after = int(np.searchsorted(beam.x, stiffener.x))
                for i in (i for i in (after - 1, after) if 0 <= i < len(beam.x) and web.chi[i] < 1):
                    found.append(self._stiffener(stiffener, largest, beam.V[i], beam.V_pl[i] / web.slenderness[i] ** 2))
        require(found, "no stiffener carries a load or anchors a slender web")
        return lowest(found)

    def _bent_web(self, force: Force, alone: Finding) -> Finding | None:
        """Eq. 7.2. It is written for a loaded flange in compression, and stands in for 6.2.1(5) on one in tension."""
        beam = self.beam
        under = [force.x] if force.support else np.append(beam.x[(beam.x > force.x1) & (beam.x < force.x2)], force.x)
        eta_1 = float(np.interp(under, beam.x, beam.elastic_usage + beam.sideways_stress[force.flange]).max())
        eta_2 = force.value / 1e3 / alone.working["f_rk_kn"]
        if not 0 < 1e-3 * eta_2 < eta_1:
            return None
        both = with_direct_stress(alone, eta_1, eta_2, self.design.gamma_m0)
        return replace(both, working=both.working | {"eta_2": eta_2}, note=alone.note)

    def with_bending(self, support: bool) -> Finding:
        require(not self.beam.s.corrugated, _NO_RULE)
        found = [self._bent_web(force, alone) for force, alone in self._rated if force.support == support]
        require(
            any(found), f"no {'support' if support else 'point load'} presses an unstiffened web that is bent there"
        )
        return lowest(filter(None, found))

    def end_bearing_needed(self, alpha: float) -> float:
        """The seat in mm that the unstiffened ends need to carry this design factor, where none was given."""
        needed = [0.0]
        for force in filter(self._is_here, self.supports):
            if self._bearing_is_assumed(force.x) and not self.beam.s.corrugated:
                needed.append(self._seat_for(force, alpha))
        return max(needed)

    def _seat_for(self, force: Force, alpha: float) -> float:
        def too_short(bearing: float) -> bool:
            seated, alone = self._with_line_loads(reaction(self.beam, force.x, self.beam.reactions[force.x], bearing))
            found = lowest(filter(None, (alone, self._bent_web(seated, alone))))
            return found.alpha_rd < (1 - 1e-6) * alpha

        return math.ceil(largest_factor(too_short, force.x2 - force.x1, halvings=9)) if too_short(0.0) else 0.0
