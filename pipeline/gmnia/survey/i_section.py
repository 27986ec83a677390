"""The risks of an I-section: bows of its flanges, and its plates in compression, in shear and under point loads."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from gmnia.checks.factors import NEVER
from gmnia.options import Options
from gmnia.steel.effective import internal_k_sigma
from gmnia.steel.materials import Steel
from gmnia.steel.section import FLANGES, HEIGHTS, WEB
from gmnia.steel.webs import flat_inertia, shear_slenderness, stiffened_shear_slenderness
from gmnia.structure import IBeam
from gmnia.structure.pieces import number_at
from gmnia.structure.splices import splice_plates
from gmnia.survey.bracing import Twisting, braced_as_a_flange, braced_in_plane, share_of_bending
from gmnia.survey.forces import MemberForces
from gmnia.survey.lengths import BracedPart, UnbracedLength
from gmnia.survey.patch_loads import PatchLoad
from gmnia.survey.plates import Risk, Weakness, half_wave_in_compression, inverse, plate_slenderness
from gmnia.survey.webs import PressedWeb, folding_in_shear, shear_half_wave, shear_turns

TEES, POSTS = "tees", "web posts"


def web_steps(beam: IBeam) -> list[float]:
    """Return where a row of buckles must stop, as the web beyond is another panel."""
    ends = (x for flat in beam.longitudinal_stiffeners for x in (flat.x1, flat.x2) if 0 < x < beam.span)
    return sorted({*splice_plates(beam), *ends})


def flange_clamps(beam: IBeam, side: int) -> list[float]:
    """Return the steps at which a flange, with its cover plate, becomes twice as stiff in bending or half as stiff."""

    def stiffness(shape: IBeam) -> float:
        covers = sum(cover.thickness for cover in shape.cover_plates if cover.side == side)
        return (shape.flange(side).thickness + covers) ** 3

    ratios = ((after.x1, stiffness(after.shape) / stiffness(before.shape)) for before, after in pairwise(beam.pieces))
    return [x for x, ratio in ratios if not 0.5 < ratio < 2]


class ISurveyor:
    """It surveys one piece of a member, as if that ran the whole length.

    A `side` is +1 for the top flange and -1 for the bottom one.
    """

    def __init__(self, forces: MemberForces, options: Options, piece: int = 0) -> None:
        self.forces, self.options, self.x = forces, options, forces.x
        self.member, self.name, pieces = forces.member, forces.member.name, forces.member.beam.pieces
        self.beam, self.is_here = pieces[piece].shape, number_at(pieces, self.x) == piece
        self.coped = [cope.side for cope in pieces[piece].copes]
        self.section, self.web_steel = self.beam.net_section(self.x), self.beam.web.steel

    def flange(self, side: int) -> tuple[np.ndarray, float]:
        s = self.section
        return (s.b_top, s.t_top) if side > 0 else (s.b_bottom, s.t_bottom)

    def with_its_cover(self, side: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return a flange's width, and the thicknesses that give it its area and its sideways stiffness."""
        b, t = self.flange(side)
        covers = [cover for cover in self.beam.cover_plates if cover.side == side]
        width = np.max([b, *(cover.width + 0 * b for cover in covers)], axis=0)
        plates = [(b / width, t), *((cover.width / width, cover.thickness) for cover in covers)]
        by_area, by_stiffness = (np.sum([own * share**power for share, own in plates], axis=0) for power in (1, 3))
        return width, by_area, by_stiffness

    def flange_steel(self, side: int) -> Steel:
        return self.beam.flange(side).steel

    def lateral_usage(self, side: int) -> np.ndarray:
        """Return the stress of sideways bending at a flange's tip, over its fy."""
        b, _, t = self.with_its_cover(side)
        return self.forces.M_z[int(side < 0)] / (t * b**2 / 6 * self.flange_steel(side).fy)

    def stress(self, side: int) -> np.ndarray:
        """Return the compression at a flange's mid-plane."""
        s, forces = self.section, self.forces
        lever = s.h_s - s.z_centroid if side > 0 else -s.z_centroid
        return forces.N / s.area + forces.M * lever / s.I_y

    def usage(self, side: int) -> np.ndarray:
        return self.stress(side) / self.flange_steel(side).fy

    @cached_property
    def plastic(self) -> np.ndarray:
        """The share that each section has of a hinge."""
        s, forces = self.section, self.forces
        planar = (abs(forces.N) / s.A_pl + np.abs(forces.M) / s.W_pl) / self.member.steel.fy
        return np.hypot(planar, np.maximum(self.lateral_usage(1), self.lateral_usage(-1)) / 1.5)

    @property
    def breaks(self) -> list[float]:
        stiffeners = (each.x for each in self.beam.stiffeners if not each.depth)
        return sorted({*self.forces.diaphragms, *stiffeners, *web_steps(self.member.beam)})

    @property
    def web_breaks(self) -> list[float]:
        supports = {hold.x for hold in self.member.holds if hold.by == "support"}
        held = {*supports, *self.beam.hinges, *splice_plates(self.member.beam)}
        return [x for x in self.breaks if x in held or not self.beam.is_stayed(x)]

    @property
    def panel_length(self) -> np.ndarray:
        breaks, x = np.array(self.web_breaks), self.x
        left, right = (np.clip(np.searchsorted(breaks, x, side) - 1, 0, len(breaks) - 2) for side in ("left", "right"))
        return np.maximum(np.diff(breaks)[left], np.diff(breaks)[right])

    def _flange_part(self, side: int) -> BracedPart:
        s, forces, given = self.section, self.forces, self.options.imperfection.curve
        (b, _, t), fy, about_z = self.with_its_cover(side), self.flange_steel(side).fy, self.beam.flexural_curves[1]
        areas = {each: np.prod(self.with_its_cover(each)[:2], axis=0) for each in FLANGES}
        axial, couple = forces.N * areas[side] / (areas[1] + areas[-1]), side * forces.M / s.h_s
        by_bending = share_of_bending(axial, couple)
        is_bent = np.abs(forces.M).max() / s.h_s.mean() > 0.05 * np.abs(forces.N).max()
        part = BracedPart(
            member=self.name,
            side=side,
            in_plane=False,
            s=self.x,
            force=axial + couple,
            usage=self.usage(side),
            bending=self.lateral_usage(side) / 1.5,
            inertia=t * b**3 / 12,
            modulus=t * b**2 / 6 * fy / self.member.steel.fy,
            curve=given or (self.beam.ltb_curve(HEIGHTS[side]) if is_bent else about_z),
            flange_curve=given or about_z,
        )
        if side in self.coped:  # the web that is left has a buckle of its own
            part = replace(part, force=0 * part.force, usage=0 * part.usage)
        beam = self.member.beam
        twisting = Twisting(lambda x: beam.section(x).h_s, beam.section(self.x).I_t)
        return braced_as_a_flange(part, self.member, twisting, forces.N.max() > 0, by_bending)

    def lateral_parts(self) -> list[BracedPart]:
        return [self._flange_part(side) for side in FLANGES]

    def in_plane_part(self) -> BracedPart:
        s, forces, fy = self.section, self.forces, self.member.steel.fy
        part = BracedPart(
            member=self.name,
            side=0,
            in_plane=True,
            s=self.x,
            force=forces.N,
            usage=forces.N / (s.A_pl * fy),
            bending=np.abs(forces.M) / (s.W_pl * fy),
            inertia=s.I_y,
            modulus=s.W_el,
            curve=self.options.imperfection.curve or self.beam.flexural_curves[0],
        )
        return braced_in_plane(part, self.member)

    def _web_in_compression(self, side: int, psi: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the slenderness and the half-wave of its weakest part, as if that had the stress at the flange."""
        s, steel, lines = self.section, self.web_steel, self.beam.subpanels(self.x)
        from_flange = (1 - lines)[::-1] if side > 0 else lines
        stresses, depths = 1 + (psi - 1) * from_flange, np.maximum(np.diff(from_flange, axis=0) * s.h_w - s.r, 1e-3)
        ratios = np.clip(stresses[1:] / np.maximum(stresses[:-1], 1e-9), -3, 1)
        parts = plate_slenderness(depths, s.t_w, internal_k_sigma(ratios), steel)
        parts = parts * np.sqrt(np.maximum(stresses[:-1], 0))
        weakest = np.argmax(parts, axis=0), np.arange(len(psi))
        slenderness = parts[weakest]
        for flat in s.longitudinal_stiffeners:  # it may buckle with the web, as a strut on a bed (EN 1993-1-5 A.2.2)
            b_1 = flat.below_top if side > 0 else s.h_w - flat.below_top
            I_sl = flat_inertia(flat.width, flat.thickness, s.t_w, steel.fy)
            A_sl = flat.width * flat.thickness + s.h_w * s.t_w / 2
            critical = 1.05 * steel.E * np.sqrt(I_sl * s.t_w**3 * s.h_w) / (A_sl * b_1 * (s.h_w - b_1))
            together = np.sqrt(steel.fy * np.maximum(1 + (psi - 1) * b_1 / s.h_w, 0) / critical)
            bare = plate_slenderness(s.h_w, s.t_w, internal_k_sigma(psi), steel)
            slenderness = np.maximum(slenderness, np.minimum(together, bare))
        half_waves = depths * half_wave_in_compression(ratios)
        return slenderness, np.maximum(half_waves[weakest], 0.12 * s.h_w)

    def compression(self, side: int, lengths: list[UnbracedLength]) -> Risk:
        s, x, usage = self.section, self.x, self.usage(side)
        b, _, t = self.with_its_cover(side)
        wave = self.beam.wave
        outstand = b / 2 + (wave.depth / 2 if wave else 0.0) - s.r / 2
        k_sigma = wave.outstand_k(outstand) if wave else 0.43
        slenderness = plate_slenderness(outstand, t, k_sigma, self.flange_steel(side))
        flange = Weakness.of(FLANGES[side], slenderness, usage + self.lateral_usage(side), self.plastic)
        if side in self.coped:
            flange = Weakness.of(FLANGES[side], slenderness, 0 * usage, 0 * usage)
        plates = [flange.with_bows(x, [length for length in lengths if length.side in (side, 0)])]
        half_wave, psi = 0.9 * b, np.clip(self.stress(-side) / np.maximum(self.stress(side), 1e-30), -3, 1)
        if not s.corrugated:
            slenderness, of_web = self._web_in_compression(side, psi)
            web = Weakness.of(WEB, slenderness, self.stress(side) / self.web_steel.fy, self.plastic)
            plates.append(web.with_bows(x, [length for length in lengths if length.in_plane]))
            # The more slender plate sets the wavelength, and the other follows.
            peak = np.argmax(np.where(self.is_here, usage, -np.inf))
            share = np.interp(web.slenderness[peak] / flange.slenderness[peak], (0.8, 1.25), (0, 1)) * (usage[peak] > 0)
            half_wave = half_wave + share * (of_web - half_wave)
        # A flange that is bent sideways too yields from one tip, and so buckles in shorter waves.
        peak = np.argmax(np.where(self.is_here, usage + self.lateral_usage(side), -np.inf))
        half_wave = half_wave * (0.7 if self.lateral_usage(side)[peak] > 0.2 * abs(usage[peak]) else 1.0)
        # A stouter flange clamps the end of a buckle, which is then 0.7 times as long.
        clamps = flange_clamps(self.member.beam, side)
        for at in clamps:
            half_wave = half_wave * np.where(np.abs(x - at) < 2 * half_wave, 0.7, 1.0)
        return Risk(
            self.name, "compression", side, x, half_wave, sorted({*self.breaks, *clamps}), plates, stress_ratio=psi
        )

    def shear(self, side: int) -> Risk:
        s, steel, wave, a = self.section, self.web_steel, self.beam.wave, self.panel_length
        usage = side * self.forces.V * math.sqrt(3) / ((s.h_w - s.hole) * s.t_w * steel.fy)
        usage = usage * (s.hole < s.h_w / 2)  # beside a larger opening, the posts have buckles of their own
        if wave:
            chi = np.minimum(*wave.shear_reductions(s.h_w, steel.E, steel.nu, steel.fy))
            weakness = Weakness(WEB, np.ones_like(usage), chi * inverse(usage), inverse(0 * usage))
            return Risk(self.name, "shear", side, self.x, 0.4 * s.h_w, self.breaks, [weakness])
        widest = self.beam.widest_subpanel(self.x)
        slenderness = shear_slenderness(widest, s.t_w, steel.fy, a)
        if s.longitudinal_stiffeners:
            I_sl = [flat_inertia(flat.width, flat.thickness, s.t_w, steel.fy) for flat in s.longitudinal_stiffeners]
            slenderness = stiffened_shear_slenderness(s.h_w, s.t_w, steel.fy, a, I_sl, widest)
        slenderness = slenderness * math.sqrt(210_000 / steel.E)
        weakness = Weakness.of(WEB, slenderness, usage, np.maximum(usage, 0))
        held = self.web_breaks
        turns = shear_turns(self.forces, held, clear=self.member.beam.section(self.x).h_w.min() / 4)
        breaks, folding = sorted({*held, *turns, *web_steps(self.member.beam)}), folding_in_shear(slenderness, usage)
        return Risk(self.name, "shear", side, self.x, shear_half_wave(a, widest), breaks, [weakness], folding=folding)

    def patch(self, patch: PatchLoad) -> Risk | None:
        s, steel, x = self.section, self.web_steel, self.x
        plated = [*self.beam.transverse_stiffeners, *splice_plates(self.member.beam), *self.member.beam.built_in]
        if s.corrugated or any(abs(at - patch.x) <= patch.length / 2 + 1 for at in plated):
            return None
        if not self.is_here[i := int(np.argmin(np.abs(x - patch.x)))]:
            return None
        h_w, a, (b, t_f) = float(s.h_w[i]), float(self.panel_length[i]), self.flange(patch.side)
        web = PressedWeb(h_w, s.t_w, b[i], t_f, a, steel)
        k_F = web.k_F([abs(tip - patch.x) for tip in self.beam.tips if tip not in plated])
        weakness = web.weakness(WEB, self.forces, patch, k_F, self.plastic)
        breaks = [at for at in self.web_breaks if at in (0.0, self.beam.span) or abs(at - patch.x) > 1]
        return Risk(self.name, "patch", patch.side, x, np.full_like(x, min(a, h_w)), breaks, [weakness])

    def hinges(self) -> Risk:
        s = self.section
        twisted = self.forces.T * max(s.t_top, s.t_bottom) / s.I_t * math.sqrt(3) / (1.5 * self.member.steel.fy)
        weakness, length = Weakness.of_hinges(np.hypot(self.plastic, twisted)), np.min([s.h, s.b_top, s.b_bottom], 0)
        return Risk(self.name, "yield", 0, self.x, length, self.breaks, [weakness])

    def openings(self) -> Iterator[Risk]:
        """The tees and the posts fail where their code checks say."""
        x, openings = self.x, self.beam.openings
        # Short, so that a zone spreads over little more than the openings that fail first.
        reach = np.interp(x, [each.x for each in openings], [0.6 * each.width for each in openings])
        tees = [(each.opening.x1, each.opening.x2, each.alpha) for each in self.forces.openings]
        posts = [(each.post.x1, each.post.x2, each.alpha) for each in self.forces.posts]
        for name, stretches in ((TEES, tees), (POSTS, posts)):
            failure = np.full_like(x, NEVER)
            for x1, x2, alpha in stretches:
                near = np.abs(x - (x1 + x2) / 2) <= np.maximum((x2 - x1) / 2, reach)
                failure[near] = np.minimum(failure[near], alpha)
            weakness = Weakness(name, np.zeros_like(x), failure, np.full_like(x, NEVER))
            yield Risk(self.name, "opening", 0, x, reach, [0.0, self.beam.span], [weakness])

    def risks(self, lengths: list[UnbracedLength]) -> list[Risk]:
        return [
            *(self.compression(side, lengths) for side in FLANGES),
            *map(self.shear, (1, -1)),
            *filter(None, map(self.patch, self.forces.patch_loads)),
            self.hinges(),
            *(self.openings() if self.beam.openings else ()),
        ]

    def reserve(self, risks: list[Risk]) -> float:
        """A web that buckles in bending sheds its stress to the flanges. Return a load factor that they still reach."""
        buckling = min(risk.plates[0].ultimate for risk in risks if risk.action == "compression")
        return min(buckling, 0.85 * float(inverse(self.plastic * self.is_here).min()))
