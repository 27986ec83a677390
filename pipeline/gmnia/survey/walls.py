"""The risks of any section of walls: buckles of each flat, distortion of its folds, shear, point loads and hinges."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from gmnia.options import Options
from gmnia.steel.centre_lines import ends_of
from gmnia.steel.effective import internal_k_sigma, outstand_k_sigma
from gmnia.steel.finite_strips import StripMode
from gmnia.steel.imperfections import OUTSTAND_TWIST
from gmnia.steel.section import FLANGES, WEB
from gmnia.steel.webs import shear_slenderness
from gmnia.structure.pieces import length_around
from gmnia.survey.flats import Span, by_lever_rule, clear_width, free_end, name_of, nearest_nodes, side_of, web_walls
from gmnia.survey.forces import MemberForces
from gmnia.survey.lengths import BracedPart, UnbracedLength
from gmnia.survey.patch_loads import PatchLoad
from gmnia.survey.plates import Risk, Weakness, half_wave_in_compression, inverse, plate_slenderness
from gmnia.survey.wall_bows import WallBows
from gmnia.survey.wall_stresses import WallStresses
from gmnia.survey.webs import PressedWeb, folding_in_shear, shear_half_wave, shear_turns

FOLDS = "folds"
# A mode is distortional only if the folds have this share of its largest movement, beyond that of the whole section.
_LEAST_DISTORTION = 0.15
# Folds that are less slender than this hold until their walls have buckled.
_STOCKY_FOLDS = 0.45
# k_F of a web that is pressed at a free edge. It is a guess from below.
_K_F_OF_AN_OUTSTAND = 1.0


@dataclass(frozen=True)
class WallRisk(Risk):
    stresses: np.ndarray | None = None
    """In compression: those at the start and the end of each flat wall, as (station, wall, 2)."""
    span: Span | None = None
    """In shear and under a load: the walls that bulge."""
    moved: np.ndarray | None = None
    """In distortion: how a crest moves each node of the section's `strips` along y and z, in mm."""


def stress_ratio(edges: np.ndarray) -> np.ndarray:
    """Return psi of walls that have these two compressions, on the last axis."""
    return np.clip(edges.min(axis=-1) / np.maximum(edges.max(axis=-1), 1e-30), -3, 1)


def _as_it_yields(mode: StripMode, shortest: float, slenderness: float) -> float:
    """Return the worst half-wave. Buckles that form after yield are shorter than the elastic ones."""
    return float(np.interp(slenderness, (1.0, 1.3), (shortest, mode.half_wave)))


def _weakest(plates: list[Weakness]) -> Weakness:
    stressed = [each.stressed_slenderness for each in plates]
    failure, critical = np.min([[each.failure, each.critical] for each in plates], axis=0)
    return Weakness(plates[0].plate, np.max(stressed, axis=0), failure, critical)


class WallSurveyor:
    def __init__(self, forces: MemberForces, options: Options, piece: int = 0) -> None:
        assert forces.member.walled
        self.forces, self.x, self.name, self.shape = forces, forces.x, forces.member.name, forces.member.walled
        self.profile, self.steel, self.stresses = self.shape.section, forces.member.steel, WallStresses(forces)
        self.bows = WallBows(self.stresses, options)
        self.breaks = sorted({*forces.diaphragms, *self.shape.transverse_stiffeners})
        self.webs = [Span.of(self.profile, walls) for walls in web_walls(self.profile)]

    def lateral_parts(self) -> list[BracedPart]:
        return self.bows.sideways()

    def in_plane_part(self) -> BracedPart:
        return self.bows.upright()

    @property
    def panel_length(self) -> np.ndarray:
        return length_around(self.breaks, self.x)

    def _hinged(self, number: int, edges: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the slenderness of a wall that its neighbours do not clamp, and the half-wave that it yields in."""
        wall, psi, tip = self.profile.plates[number], stress_ratio(edges), free_end(self.profile, number)
        width = clear_width(wall)
        if tip is None:
            k_sigma, waves = internal_k_sigma(psi), half_wave_in_compression(psi)
        else:
            at_tip = edges[:, tip] >= edges[:, 1 - tip]
            k_sigma = np.vectorize(outstand_k_sigma)(psi, at_tip)
            # One that yields from its tip buckles in shorter waves.
            k_sigma, waves = np.where(psi > 0.99, 0.43, k_sigma), np.where(at_tip & (psi < 0.83), 1.26, 1.8)
        return plate_slenderness(width, wall.thickness, k_sigma, self.steel), waves * width

    def _bows_on(self, number: int, lengths: list[UnbracedLength]) -> list[UnbracedLength]:
        """Return the lengths whose bows stress a wall. A web on the plane of symmetry feels no sideways one."""
        wall = self.profile.plates[number]
        if wall.role == WEB:
            return [each for each in lengths if each.in_plane or not self.profile.is_symmetric or len(self.webs) > 1]
        return [each for each in lengths if each.side in (side_of(self.profile, wall), 0)]

    def compression(self, side: int, here: np.ndarray, peak: int, lengths: list[UnbracedLength]) -> Risk:
        """Finite strips at the `peak` tell how far the walls clamp each other. The risk is that of the stations `here`."""
        profile, edges, plastic = self.profile, self.stresses.at_edges, self.stresses.plastic * here
        usage = np.maximum(edges.max(axis=2).T * here, 1e-30)
        slenderness, waves = np.stack([self._hinged(i, edges[:, i]) for i in range(len(usage))], axis=1)
        buckling, mode = slenderness**2 * usage, self.stresses.finite_strips(peak).local
        clamping = mode.factor * buckling[:, peak].max() if mode else 1.0
        # No wall buckles before the section does.
        most = buckling.max(axis=0) / clamping
        slenderness = slenderness * np.sqrt(np.minimum(most / np.maximum(buckling, 1e-300), max(1 / clamping, 1)))
        named: dict[str, list[int]] = {}
        for i, wall in enumerate(profile.plates):
            named.setdefault(name_of(profile, wall), []).append(i)

        def weakness(name: str, i: int) -> Weakness:
            found = Weakness.of(name, slenderness[i], usage[i], plastic).with_bows(self.x, self._bows_on(i, lengths))
            return replace(found, failure=np.where(here, found.failure, 1e30))

        # The most slender walls set the wavelength, and the others follow.
        leading = [max(own, key=lambda i: buckling[i, peak]) for own in named.values()]
        weights = np.interp(np.sqrt(buckling[leading, peak] / buckling[:, peak].max()), (0.8, 1), (0, 1))
        widest = max(map(clear_width, profile.plates))
        half_wave = float(np.average(np.maximum(waves[leading, peak], widest / 4), weights=weights))
        if mode and all(wall.kind == "outstand" for wall in profile.plates):
            half_wave = _as_it_yields(mode, 0.9 * widest, 1 / math.sqrt(mode.factor * usage[:, peak].max()))
        elif mode and sum(wall.kind == "internal" for wall in profile.plates) > 1:  # each drags the next along
            half_wave = float(np.clip(half_wave, 0.75 * mode.half_wave, mode.half_wave))
        plates = [_weakest([weakness(name, i) for i in own]) for name, own in named.items()]
        return WallRisk(
            self.name, "compression", side, self.x, half_wave + 0 * self.x, self.breaks, plates, stresses=edges
        )

    def _distorts(self, mode: StripMode) -> bool:
        """Return whether its folds move against each other. The lowest mode of its half-wave may be of another kind."""
        profile = self.profile
        ends = np.array([ends_of(wall) for wall in profile.plates if wall.kind == "internal"])
        folds = np.unique(nearest_nodes(profile, ends))
        y, z = profile.strips.nodes[folds].T
        rigid = np.array([[1 + 0 * y, 0 * y], [0 * y, 1 + 0 * y], [-z, y]]).T.reshape(-1, 3)
        moved = mode.moved[folds, 1:3].ravel()
        return bool(np.abs(moved - rigid @ np.linalg.lstsq(rigid, moved, rcond=None)[0]).max() > _LEAST_DISTORTION)

    def distortion(self, side: int, here: np.ndarray, peak: int, lengths: list[UnbracedLength]) -> Iterator[Risk]:
        """The wall that turns most gets the twist of a flange in EN 1993-1-5 Table C.2."""
        profile, stresses = self.profile, self.stresses
        between_folds = [Span.of(profile, (i,)) for i, wall in enumerate(profile.plates) if wall.kind == "internal"]
        mode = stresses.finite_strips(peak).distortional if len(between_folds) > 1 else None
        if mode is None or not self._distorts(mode):
            return
        moved = mode.moved[:, 1:3]
        ends = (moved[nearest_nodes(profile, np.array([span.start, span.end]))] for span in between_folds)
        turn = max(
            abs((end - start) @ span.normal) / span.depth
            for span, (start, end) in zip(between_folds, ends, strict=True)
        )
        # At other stations, its factor is Rayleigh's quotient.
        work = np.maximum(stresses.at_nodes @ (stresses.node_areas * np.sum(moved**2, axis=1)), 0) * here
        most = stresses.at_nodes[peak, np.linalg.norm(moved, axis=1) > 0.5].max()
        if work[peak] <= 0 or not 0 < mode.factor * most < _STOCKY_FOLDS**-2:
            return
        slenderness, usage = np.array(1 / math.sqrt(mode.factor * most)), most * work / work[peak]
        found = Weakness.of(FOLDS, slenderness, usage, stresses.plastic * here).with_bows(self.x, lengths)
        found = replace(found, failure=np.where(work > 0, found.failure, 1e30))
        half_wave = _as_it_yields(mode, 0.65 * mode.half_wave, float(slenderness)) + 0 * self.x
        yield WallRisk(
            self.name, "distortion", side, self.x, half_wave, self.breaks, [found], moved=moved * OUTSTAND_TWIST / turn
        )

    def _is_an_outstand(self, span: Span) -> bool:
        return any(self.profile.plates[i].kind == "outstand" for i in span.walls)

    def shear(self) -> Iterator[Risk]:
        """A wall with a free edge only yields in shear, which `hinges` sees to."""
        profile, a = self.profile, self.panel_length
        others = (Span.of(profile, (i,)) for i, wall in enumerate(profile.plates) if wall.role != WEB)
        for span in (span for span in (*self.webs, *others) if not self._is_an_outstand(span)):
            slenderness = shear_slenderness(span.depth, span.thickness, self.steel.fy, a)
            slenderness, name = slenderness * math.sqrt(210_000 / self.steel.E), profile.plates[span.walls[0]].role
            breaks = sorted({*self.breaks, *shear_turns(self.forces, self.breaks, span.depth / 4)})
            for side in (1, -1):
                usage = side * self.stresses.in_shear(span)
                plates = [Weakness.of(name, slenderness, usage, np.maximum(usage, 0))]
                waves, folding = shear_half_wave(a, span.depth), folding_in_shear(slenderness, usage)
                yield WallRisk(self.name, "shear", side, self.x, waves, breaks, plates, folding=folding, span=span)

    def patch(self, patch: PatchLoad) -> Iterator[Risk]:
        profile, plated = self.profile, [*self.shape.transverse_stiffeners, *self.shape.built_in]
        if any(abs(at - patch.x) <= patch.length / 2 + 1 for at in plated):
            return
        a, flanges = float(np.interp(patch.x, self.x, self.panel_length)), profile.walls_of(FLANGES[patch.side])
        b_f = sum(float(wall.width) for wall in flanges) / len(self.webs)
        t_f = min((wall.thickness for wall in flanges), default=0.0)
        breaks = [at for at in self.breaks if at in (0.0, self.shape.span) or abs(at - patch.x) > 1]
        shares = by_lever_rule([(span.end if patch.side > 0 else span.start)[0] for span in self.webs], patch.y)
        for span, share in ((span, share) for span, share in zip(self.webs, shares, strict=True) if share > 0.05):
            web = PressedWeb(span.depth, span.thickness, b_f, t_f, a, self.steel)
            k_F = web.k_F([abs(tip - patch.x) for tip in self.shape.tips if tip not in plated])
            k_F = k_F if flanges else _K_F_OF_AN_OUTSTAND
            plates = [web.weakness(WEB, self.forces, patch, k_F, self.stresses.plastic, share)]
            half_wave = min(a, span.depth * (2 if self._is_an_outstand(span) else 1)) + 0 * self.x
            yield WallRisk(self.name, "patch", patch.side, self.x, half_wave, breaks, plates, span=span)

    def hinges(self) -> Risk:
        sheared = (1.2 * np.abs(self.stresses.in_shear(span)) for span in self.webs if self._is_an_outstand(span))
        plastic, length = np.max([self.stresses.plastic, *sheared], axis=0), min(self.profile.h, self.profile.b)
        return WallRisk(self.name, "yield", 0, self.x, length + 0 * self.x, self.breaks, [Weakness.of_hinges(plastic)])

    def risks(self, lengths: list[UnbracedLength]) -> list[Risk]:
        found, largest = list[Risk](), self.stresses.at_edges.max(axis=(1, 2))
        for side in (1, -1):
            here = self.stresses.sides == side
            if (largest * here).max() > 1e-3 * np.abs(self.stresses.at_edges).max():
                peak = int(np.argmax(largest * here >= (1 - 1e-6) * (largest * here).max()))
                found += [*self.distortion(side, here, peak, lengths), self.compression(side, here, peak, lengths)]
        patches = (risk for patch in self.forces.patch_loads for risk in self.patch(patch))
        return [*found, *self.shear(), *patches, self.hinges()]

    def reserve(self, risks: list[Risk]) -> float:
        """A web that buckles in bending sheds its stress to the other walls. Return a load factor that they still reach."""
        plates = (plate for risk in risks if risk.action == "compression" for plate in risk.plates)
        buckling = (plate.ultimate for plate in plates if plate.plate != WEB)
        return min([*buckling, 0.85 * float(inverse(self.stresses.plastic).min())])
