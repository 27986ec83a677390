"""An I-beam station by station: its forces, classes and section resistances, which all its checks share."""

import math
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from gmnia.beam.bays import Bay, bay_edges, find_bays
from gmnia.beam.member import SolvedMember
from gmnia.beam.scope import require
from gmnia.beam.sloping_flanges import kink_forces, share_along, web_shear
from gmnia.checks.factors import factor, first_yield, while_plastic
from gmnia.checks.panels import Panels
from gmnia.steel.buckling import reduction_factor
from gmnia.steel.classes import epsilon, flange_classes, stress_ratio, web_class, web_classes
from gmnia.steel.effective import effective_area, effective_flanges, effective_modulus
from gmnia.steel.isection import ISection, Rim
from gmnia.structure import IBeam, Moment, Piece, PointLoad
from gmnia.structure.remembered import remembered

# Sizes that vary by no more than this share are uniform, as they are within the tolerances of making them.
_SLIGHT_TAPER = 0.005
# A hole of no more than this share of the web's depth, as for a bolt, leaves a member uniform.
_SLIGHT_HOLE = 0.05

# These do not depend on the loads, and a search meets the same section at each load factor.
_effective_area, _effective_flanges = remembered(effective_area), remembered(effective_flanges)
_effective_modulus = remembered(effective_modulus)


def _flange_areas(s: ISection) -> tuple[np.ndarray, np.ndarray]:
    """Return those of the top and the bottom flange with their cover plates, weighted by their strengths."""
    return s.A_top * s.strengths.top + s.cover_area(1), s.A_bottom * s.strengths.bottom + s.cover_area(-1)


class BeamSections:
    """Arrays run over the stations x. Forces are those at a load factor of 1, with compression positive.

    Areas and moduli are weighted by each plate's strength over `fy`, and by the slope of a steep flange.
    They leave longitudinal stiffeners out.
    Where loads are held, each rule is tried at load factors of its own. So all is worked out only when it is read.
    """

    def __init__(self, solved: SolvedMember, piece: Piece[IBeam]) -> None:
        """It covers one piece of the member. Its `shape` is that of the piece, and right only there."""
        self.solved, self.member, self.piece, self.shape = solved, solved.member, piece, piece.shape
        self.structure, self.fy = solved.solution.structure, solved.steel.fy
        self.options, whole = self.structure.options, solved.member.beam
        self.panels = Panels(whole, self.options.design.support_bearing or 0.0)
        connected = whole.connected_ends if self.member.role == "beam" else [0.0, whole.span]  # these have no seat
        self.reactions = {x: force for x, force in solved.reactions.items() if x not in connected}
        self.x = self._stations()
        self.s = s = self.shape.net_section(self.x).without_stiffeners()
        self.f_top, self.f_bottom, self.f_web = (self.fy * strength for strength in s.strengths)
        self.N, _, self.M = solved.forces(self.x)
        if whole.is_stepped:  # a cover plate that does not count yet has moved the centroid all the same
            self.M = self.M + self.N * (whole.level("centroid", self.x) - self.shape.level("centroid", self.x))
        self.is_compressed, self.is_pulled = bool(self.N.max() > 0), bool(self.N.min() < 0)
        self.wave_depth = self.shape.wave.depth if self.shape.wave else 0.0
        self.gross_usage = (np.abs(self.N) / s.A_pl + np.abs(self.M) / s.W_el) / self.fy
        self.alpha_yield = first_yield(self.gross_usage)

    @property
    def is_bent(self) -> bool:
        return self.solved.is_bent

    @cached_property
    def _is_tapered(self) -> bool:
        return any(np.ptp(size) > _SLIGHT_TAPER * np.min(size) for size in (self.s.h, self.s.b_top, self.s.b_bottom))

    @property
    def prismatic(self) -> bool:
        return len(self.member.beam.pieces) == 1 and not self._is_tapered

    @cached_property
    def symmetric(self) -> bool:
        s = self.s
        has_like_flanges = np.array_equal(s.b_top, s.b_bottom) and s.t_top == s.t_bottom and self.f_top == self.f_bottom
        return has_like_flanges and not (self.shape.haunches or s.covers or np.any(s.hole_offset))

    @property
    def pierced(self) -> bool:
        return any(max(each.width, each.height) > _SLIGHT_HOLE * self.s.h_w.min() for each in self.shape.openings)

    @cached_property
    def ltb_curve(self) -> str:
        return self.options.imperfection.curve or self.shape.ltb_curve()

    @property
    def curve_y(self) -> str:
        return self.options.imperfection.curve or self.shape.flexural_curves[0]

    @property
    def curve_z(self) -> str:
        return self.options.imperfection.curve or self.shape.flexural_curves[1]

    @cached_property
    def classes(self) -> np.ndarray:
        return self._classes(self._alpha_of_classes())

    @property
    def section_class(self) -> int:
        return int(self.classes[self.gross_usage >= 0.5 * self.gross_usage.max()].max())

    @cached_property
    def _in_compression(self) -> tuple[np.ndarray, np.ndarray]:
        """The area that resists the axial force, and how far that force lies from its centre."""
        s = self.s
        # The axial force acts at the gross centroid. An opening or unlike steels move the resistance to it from there.
        gross = replace(s, hole=0.0, rim=Rim()) if self.shape.openings else s
        off_centre = (gross.z_centroid - s.z_squash).round(9) * (self.N != 0)
        if not (is_slender := (self.classes == 4) & (self.N > 0)).any():
            return s.A_pl, off_centre
        A_eff, e_N = _effective_area(s, self.fy, self.wave_depth)
        return np.where(is_slender, A_eff, s.A_pl), off_centre + is_slender * e_N

    @property
    def e_N(self) -> np.ndarray:
        return self._in_compression[1]

    @property
    def _along(self) -> np.ndarray | float:
        return share_along(self.shape, self.x) if self._is_tapered else 1.0

    @cached_property
    def A(self) -> np.ndarray:
        return self._along * self._in_compression[0]

    @cached_property
    def W(self) -> np.ndarray:
        return self._along * self._moduli(self.M >= 0, plastic=True)

    @cached_property
    def n(self) -> np.ndarray:
        return np.abs(self.N) / (self.A * self.fy)

    @cached_property
    def m(self) -> np.ndarray:
        return self._bending_usage(plastic=True)

    def _stations(self) -> np.ndarray:
        """All along, and on either side of every place where a force or the web's resistance jumps."""
        solved = self.solved
        jumps = [*solved.nodes, *self.reactions, *self.piece.kinks]
        jumps += [stiffener.x for stiffener in self.panels.stiffeners]
        jumps += [opening.x for opening in self.shape.openings]
        jumps += [load.x for load in solved.loads if isinstance(load, PointLoad | Moment)]
        jumps += [x + side * float(self.shape.section(x).h_w) / 2 for x in self.reactions for side in (-1, 1)]
        beside = np.add.outer(jumps, [-3e-7 * solved.length, 3e-7 * solved.length]).ravel()
        middle = [] if self.shape is solved.shape else [(self.piece.x1 + self.piece.x2) / 2]
        x = np.union1d(np.append(solved.samples, middle), beside)
        return x[(x > self.piece.x1) & (x < self.piece.x2)]

    def _alpha_of_classes(self) -> np.ndarray | float:
        """First yield. Tension improves a web's class, so it counts only as far as it is there when the member buckles."""
        if not (self.is_pulled and self.is_bent):
            return self.alpha_yield
        chi = reduction_factor(math.sqrt(self.alpha_yield / self.solved.lateral.alpha), "d")
        return self.alpha_yield * np.where(self.N < 0, chi, 1.0)

    @cached_property
    def _edge_stresses(self) -> tuple[np.ndarray, np.ndarray]:
        """At the top and the bottom of the web."""
        s = self.s
        top = self.N / s.area + self.M * (s.h_s - s.t_top / 2 - s.z_centroid) / s.I_y
        return top, self.N / s.area + self.M * (s.t_bottom / 2 - s.z_centroid) / s.I_y

    @cached_property
    def _flange_classes(self) -> np.ndarray:
        """With their cover plates."""
        s, fy, (top, bottom) = self.s, self.fy, self._edge_stresses
        classes = np.ones_like(self.x, dtype=int)
        for b, t, f_y, stress in ((s.b_top, s.t_top, self.f_top, top), (s.b_bottom, s.t_bottom, self.f_bottom, bottom)):
            outstand = s.outstand(b) + self.wave_depth / 2
            classes = np.maximum(classes, np.where(stress > 0, flange_classes(outstand, t, f_y), 1))
        for cover in s.covers:
            c, t, f_y = s.overhang(cover), cover.thickness, cover.strength * fy
            own = max(web_class(cover.width - 2 * c, t, f_y, 1.0, 1.0), int(flange_classes(c, t, f_y)))
            classes = np.maximum(classes, np.where((top if cover.side > 0 else bottom) > 0, own, 1))
        return classes

    @cached_property
    def _psi(self) -> np.ndarray:
        return stress_ratio(np.maximum(*self._edge_stresses), np.minimum(*self._edge_stresses))

    def _classes(self, alpha: np.ndarray | float) -> np.ndarray:
        """EN 1993-1-1 Table 5.2, under each station's own stresses and the axial force at a load factor."""
        s, fy, (top, bottom) = self.s, self.fy, self._edge_stresses
        if s.corrugated:
            return self._flange_classes
        # The plastic neutral axis.
        flange = np.where(top >= bottom, *_flange_areas(s))
        squeezed = ((s.A_pl + self.N * alpha / fy) / 2 - flange) / s.strengths.web - s.A_fillets - s.r * s.t_w
        # From below, the compression reaches the flange above a haunch, which takes its share.
        squeezed -= np.where(top < bottom, np.clip(squeezed - s.haunch * s.t_w, 0, s.A_inner), 0.0)
        web = web_classes(s.c_web, s.t_w, max(s.strengths) * fy, np.clip(squeezed / (s.c_web * s.t_w), 0, 1), self._psi)
        return np.maximum(self._flange_classes, np.where(np.maximum(top, bottom) > 0, web, 1))

    @cached_property
    def _cut_flanges(self) -> ISection:
        return _effective_flanges(self.s, self.fy, self.wave_depth)

    @cached_property
    def _effective_moduli(self) -> list[np.ndarray]:
        return [_effective_modulus(self.s, self.fy, sagging) for sagging in (True, False)]

    def _moduli(self, sagging: np.ndarray, plastic: bool) -> np.ndarray:
        s = self.s
        if s.corrugated:  # EN 1993-1-5 D.2.1: the weaker flange times the lever arm
            (top, bottom), (cut_top, cut_bottom) = _flange_areas(s), _flange_areas(self._cut_flanges)
            return s.h_s * np.where(sagging, np.minimum(cut_top, bottom), np.minimum(top, cut_bottom))
        W = np.where(self.classes <= 2, s.W_pl, s.W_el) if plastic else s.W_el
        if self.classes.max() < 4:
            return W
        return np.where(self.classes == 4, np.where(sagging, *self._effective_moduli), W)

    def _bending_usage(self, plastic: bool) -> np.ndarray:
        """M/M_Rk. The moment N e_N of EN 1993-1-5 eq. 4.14 counts only where it does harm."""
        moments = (self.M, self.M + self.N * self.e_N)
        return np.max([np.abs(M) / self._moduli(M >= 0, plastic) for M in moments], axis=0) / (self._along * self.fy)

    @cached_property
    def elastic_usage(self) -> np.ndarray:
        """eta_1 of EN 1993-1-5 eq. 4.14."""
        return self.n + self._bending_usage(plastic=False)

    @cached_property
    def moment_weight(self) -> np.ndarray:
        """1 - 0.5 a of EN 1993-1-1 eq. 6.36, for doubly symmetric plastic sections. Otherwise 1: the linear sum."""
        a = np.minimum(
            (self.s.A_web - self.s.hole * self.s.t_w + 2 * self.s.A_fillets) * self.s.strengths.web / self.s.A_pl, 0.5
        )
        return np.where((self.classes <= 2) & self.symmetric, 1 - 0.5 * a, 1.0)

    @cached_property
    def section_usage(self) -> np.ndarray:
        return np.maximum(self.m, self.n + self.moment_weight * self.m)

    @cached_property
    def section_factors(self) -> np.ndarray:
        """At which each section fails. `classes` are those at first yield, and may not last that long."""

        def keeps_its_class(alpha: np.ndarray) -> np.ndarray:
            return (self.classes > 2) | (self.N <= 0) | (self._classes(alpha) <= 2)

        plastic = factor(1.0, self.section_usage)
        if not self.is_compressed:
            return plastic
        return while_plastic(keeps_its_class, plastic, factor(self._along, self.gross_usage))

    @cached_property
    def sideways_stress(self) -> dict[str, np.ndarray]:
        """At the tips of the "top" and the "bottom" flange, over its yield stress: the last term of EN 1993-1-5 eq. 4.15."""
        cut = self._cut_flanges
        top, bottom = self.solved.flange_moments(self.x)
        return {
            "top": top / (self.f_top * cut.t_top * cut.b_top**2 / 6),
            "bottom": bottom / (self.f_bottom * cut.t_bottom * cut.b_bottom**2 / 6),
        }

    @cached_property
    def with_effective_flanges(self) -> ISection:
        """The whole web, and every flange that can be compressed cut to its effective width."""
        s, cut, squashed = self.s, self._cut_flanges, self.N > 0
        if np.array_equal([cut.b_top, cut.b_bottom], [s.b_top, s.b_bottom]):
            return s
        b_top = np.where(squashed | (self.M > 0), cut.b_top, s.b_top)
        return replace(s, b_top=b_top, b_bottom=np.where(squashed | (self.M < 0), cut.b_bottom, s.b_bottom))

    @cached_property
    def V(self) -> np.ndarray:
        """The size of the web's shear."""
        return np.abs(web_shear(self.solved, self.x))

    @cached_property
    def kink_forces(self) -> list[tuple[float, str, float]]:
        return kink_forces(self.solved, self.member.beam)

    @cached_property
    def A_v(self) -> np.ndarray:
        """EN 1993-1-1 6.2.6(3), with eta = 1 as its note allows. A web that can buckle in shear counts alone."""
        s = self.s
        if not s.r:
            return s.h_w * s.t_w
        stocky = s.h_w / s.t_w <= 71.7 * epsilon(self.f_web)
        return s.h_w * s.t_w + stocky * (2 * s.A_fillets + (s.t_w + 2 * s.r) * s.t_top)

    @cached_property
    def V_pl(self) -> np.ndarray:
        """EN 1993-1-1 eq. 6.18."""
        return self.A_v * self.f_web / np.sqrt(3)

    @cached_property
    def bays(self) -> list[Bay]:
        return find_bays(self.solved, bay_edges(self.solved))

    def working_at(self, i: int) -> dict[str, Any]:
        """The forces and the section's resistances at a station."""
        M_Rk = self.W[i] * self.fy
        working = {"x_mm": self.x[i], "section_class": self.classes[i]}
        working |= {"n_ed_kn": self.N[i] / 1e3, "m_ed_knm": self.M[i] / 1e6 if self.is_bent else 0.0}
        working |= {
            "area_mm2": self.A[i],
            "w_mm3": self.W[i],
            "n_rk_kn": self.A[i] * self.fy / 1e3,
            "m_rk_knm": M_Rk / 1e6,
        }
        if abs(self.e_N[i]) > 1e-6:
            working |= {"e_n_mm": self.e_N[i], "m_shift_knm": (self.m[i] * M_Rk - abs(self.M[i])) / 1e6}
        return working

    def is_near_opening(self, x: float) -> bool:
        """Within half the web's depth."""
        reach = float(self.s.h_w.max()) / 2
        return any(each.x1 - reach < x < each.x2 + reach for each in self.shape.openings)

    def require_flat_web(self) -> None:
        require(not self.s.corrugated, "it is for flat webs; see Annex D")

    def require_shear(self) -> None:
        scale = self.solved.peak_moment / self.shape.span + 1e-3 * np.abs(self.N).max()
        require(self.V.max() > 1e-5 * scale, "there is no shear")
