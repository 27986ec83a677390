"""The risks of an I-beam: its flanges' bays, and its plates in compression, in shear and under point loads."""

import math
from dataclasses import dataclass

import numpy as np

from gmnia.case import Case
from gmnia.case.beam import Beam
from gmnia.risks.bays import Bar, Span, spans_of
from gmnia.risks.loading import Loading, Patch
from gmnia.risks.plates import SHARE_OF_CRITICAL, Risk, Weakness, inverse, plate_slenderness
from gmnia.risks.survey import Survey
from gmnia.steel.buckling import welded_i_curves, welded_i_ltb_curve
from gmnia.steel.effective import internal_k_sigma
from gmnia.steel.isection import ISection
from gmnia.steel.other_codes import sinusoidal_web_shear
from gmnia.steel.webs import chi_w, shear_slenderness
from gmnia.theory.line import Line

FLANGES = {1: "top flange", -1: "bottom flange"}
WEB = "web"


@dataclass(frozen=True)
class _Surveyor:
    case: Case
    beam: Beam
    line: Line
    loading: Loading
    section: ISection

    def flange(self, side: int) -> tuple[np.ndarray, float]:
        s = self.section
        return (s.b_top, s.t_top) if side > 0 else (s.b_bottom, s.t_bottom)

    def usage(self, side: int) -> np.ndarray:
        """Compression over fy at a flange's mid-plane."""
        s, loading = self.section, self.loading
        lever = s.h_s - s.z_centroid if side > 0 else -s.z_centroid
        return (loading.N / s.area + loading.M * lever / s.I_y) / self.case.steel.fy

    @property
    def plastic(self) -> np.ndarray:
        """The share that each section has of a hinge."""
        s, loading = self.section, self.loading
        return (abs(loading.N) / s.area + np.abs(loading.M) / s.W_pl) / self.case.steel.fy

    @property
    def breaks(self) -> list[float]:
        return sorted({0.0, self.beam.span, *self.loading.forks, *(rib.x for rib in self.beam.stiffeners)})

    @property
    def panel_length(self) -> np.ndarray:
        breaks, x = np.array(self.breaks), self.loading.x
        left, right = (np.clip(np.searchsorted(breaks, x, side) - 1, 0, len(breaks) - 2) for side in ("left", "right"))
        return np.maximum(np.diff(breaks)[left], np.diff(breaks)[right])

    def _held(self, side: int) -> list[float]:
        """A restraint holds the flange that it is nearer to; one near the middle holds a member in compression."""
        held = list(self.loading.forks)
        for restraint in (r for r in self.case.restraints if r.kind == "lateral"):
            at = np.array(restraint.x)
            above = self.beam.level(restraint.height, at) + restraint.offset - self.beam.level("bottom", at)
            towards = side * (2 * above / self.beam.section(at).h_s - 1)
            held += at[towards > (-0.5 if self.loading.N > 0 else 0.5)].tolist()
        return held

    def spans(self) -> list[Span]:
        s, loading, steel, given = self.section, self.loading, self.case.steel, self.case.imperfection.curve
        about_y, about_z = welded_i_curves(max(s.t_top, s.t_bottom))
        none = np.zeros_like(loading.x)
        bent = np.abs(loading.M).max() / s.h_s.mean() > 0.05 * abs(loading.N)
        flanges = []
        for side, name in FLANGES.items():
            b, t = self.flange(side)
            axial, couple = loading.N * b * t / (s.A_top + s.A_bottom), side * loading.M / s.h_s
            by_bending = np.abs(couple).max() / max(np.abs(couple).max() + np.abs(axial).max(), 1e-30)
            bar = Bar(
                member=name,
                upright=False,
                s=loading.x,
                held=self._held(side),
                force=axial + couple,
                usage=self.usage(side),
                bending=none,
                inertia=t * b**3 / 12,
                modulus=t * b**2 / 6,
                curve=given or (welded_i_ltb_curve(float((s.h / b).max()), 1.0) if bent else about_z),
                twisting=by_bending * steel.G * s.I_t / s.h_s**2,
                welded_curve=given or about_z,
            )
            flanges.append(bar)
        whole = Bar(
            member="beam",
            upright=True,
            s=loading.x,
            held=loading.supports,
            force=none + loading.N,
            usage=loading.N / (s.area * steel.fy),
            bending=np.abs(loading.M) / (s.W_pl * steel.fy),
            inertia=s.I_y,
            modulus=s.W_el,
            curve=given or about_y,
        )
        sideways = spans_of(flanges, steel, self.line.lateral.alpha, loading.tip)
        return sideways + spans_of([whole], steel, self.line.in_plane.alpha, loading.tip)

    def compression(self, side: int, spans: list[Span]) -> Risk:
        s, steel, x, usage = self.section, self.case.steel, self.loading.x, self.usage(side)
        b, t = self.flange(side)
        outstand = b / 2 + (self.beam.web.wave_depth or 0) / 2
        # A wavy web clamps the flange along its weld.
        flange = Weakness.of(
            FLANGES[side], plate_slenderness(outstand, t, 0.6 if s.corrugated else 0.43, steel), usage, self.plastic
        )
        plates = [flange.in_bays(x, [span for span in spans if span.member in (FLANGES[side], "beam")])]
        half_wave, psi = 0.9 * b, np.clip(self.usage(-side) / np.maximum(usage, 1e-30), -3, 1)
        if not s.corrugated:
            web = Weakness.of(WEB, plate_slenderness(s.h_w, s.t_w, internal_k_sigma(psi), steel), usage, self.plastic)
            plates.append(web.in_bays(x, [span for span in spans if span.upright]))
            of_web = s.h_w * np.interp(psi, (-3, -1, 1), (0.28, 0.55, 0.8))
            # The more slender plate sets the wavelength, and the other follows.
            peak = np.argmax(usage)
            share = np.interp(web.slenderness[peak] / flange.slenderness[peak], (0.8, 1.25), (0, 1))
            half_wave = half_wave + share * (of_web - half_wave)
        return Risk("beam", "compression", side, x, half_wave, self.breaks, plates, stress_ratio=psi)

    def shear(self, side: int) -> Risk:
        s, steel, web, a = self.section, self.case.steel, self.beam.web, self.panel_length
        usage = side * self.loading.V * math.sqrt(3) / (s.h_w * s.t_w * steel.fy)
        if web.wave_length and web.wave_depth:
            chi = np.minimum(
                *sinusoidal_web_shear(s.h_w, s.t_w, web.wave_length, web.wave_depth, steel.E, steel.nu, steel.fy)
            )
            weakness = Weakness(WEB, np.ones_like(usage), chi * inverse(usage), inverse(0 * usage))
            return Risk("beam", "shear", side, self.loading.x, 0.4 * s.h_w, self.breaks, [weakness])
        weakness = Weakness.of(
            WEB,
            shear_slenderness(s.h_w, s.t_w, steel.fy, a) * math.sqrt(210_000 / steel.E),
            usage,
            np.maximum(usage, 0),
        )
        half_wave, slenderness = np.where(a < 1.8 * s.h_w, a, 1.1 * s.h_w), weakness.slenderness
        # A tenth above the resistance of EN 1993-1-5 Table 5.1. The usual mesh follows a stockier web to its end.
        folding = 1.1 * chi_w(slenderness) * inverse(usage * (slenderness > 1))
        return Risk("beam", "shear", side, self.loading.x, half_wave, self.breaks, [weakness], folding=folding)

    def patch(self, patch: Patch) -> Risk | None:
        """For the loads within the same buckle. A lower bound of EN 1993-1-5 section 6, with m_2 = 0."""
        s, steel, x = self.section, self.case.steel, self.loading.x
        plated = [rib.x for rib in self.beam.stiffeners] + [0.0, self.beam.span] * bool(self.beam.end_plate)
        if s.corrugated or any(abs(at - patch.x) <= patch.length / 2 + 1 for at in plated):
            return None
        i = int(np.argmin(np.abs(x - patch.x)))
        h_w, a, (b, t_f) = float(s.h_w[i]), float(self.panel_length[i]), self.flange(patch.side)
        free = self.loading.tip is not None and not self.beam.end_plate
        k_F = min(6 + 2 * (h_w / a) ** 2, 2 + 6 * (self.beam.span - patch.x) / h_w if free else math.inf)
        critical = 0.9 * k_F * steel.E * s.t_w**3 / h_w
        loaded = min(patch.length + 2 * t_f * (1 + math.sqrt(b[i] / s.t_w)), a) * s.t_w * steel.fy
        resistance = min(loaded * (0.5 if k_F < 6 else 1), 0.5 * math.sqrt(loaded * critical))
        force = sum(p.force for p in self.loading.patches if p.side == patch.side and abs(p.x - patch.x) < h_w / 2)
        # Eq. 7.2: bending weakens the web too.
        alpha = min(resistance / force, 1.4 / (force / resistance + 0.8 * self.plastic[i]))
        under = np.arange(len(x)) == i
        failure, buckling = (np.where(under, value, 1e30) for value in (alpha, critical / force))
        weakness = Weakness(WEB, np.ones_like(x), np.minimum(failure, buckling / SHARE_OF_CRITICAL), buckling)
        breaks = [at for at in self.breaks if at in (0.0, self.beam.span) or abs(at - patch.x) > 1]
        return Risk("beam", "patch", patch.side, x, np.full_like(x, min(a, h_w)), breaks, [weakness])

    def hinges(self) -> Risk:
        s, x = self.section, self.loading.x
        weakness = Weakness("section", np.zeros_like(x), inverse(self.plastic), inverse(0 * x))
        return Risk("beam", "yield", 0, x, np.minimum(s.h, np.minimum(s.b_top, s.b_bottom)), self.breaks, [weakness])


def survey_beam(case: Case) -> Survey:
    beam, line = case.beam, Line(case)
    assert beam
    loading = Loading.of(line, min(beam.depth))
    surveyor = _Surveyor(case, beam, line, loading, beam.section(loading.x))
    spans = surveyor.spans()
    compression = [surveyor.compression(side, spans) for side in FLANGES]
    risks = [
        *compression,
        *map(surveyor.shear, (1, -1)),
        *filter(None, map(surveyor.patch, loading.patches)),
        surveyor.hinges(),
    ]
    # A web that buckles in bending sheds its stress to the flanges.
    flanges = [risk.plates[0] for risk in compression]
    reserve = min(float(np.min(plate.failure * np.maximum(plate.slenderness, 1))) for plate in flanges)
    return Survey(
        spans,
        risks,
        min(line.lateral.alpha, line.in_plane.alpha),
        min(reserve, 0.85 * float(inverse(surveyor.plastic).min())),
    )
