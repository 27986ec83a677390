"""An I-member with all its sizes and steels worked out: welded or rolled, as a beam or a column."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from gmnia.steel import buckling
from gmnia.steel.classes import epsilon
from gmnia.steel.corrugation import Corrugation
from gmnia.steel.isection import Cover, Flat, ISection, Rim, Strengths
from gmnia.steel.materials import Steel
from gmnia.steel.section import BOTTOM_FLANGE, COVER, STIFFENER, TOP_FLANGE, WEB, Section, Wall
from gmnia.structure.ends import End, Straight
from gmnia.structure.openings import Opening
from gmnia.structure.pieces import Cope, Piece, SteppedSections, by_pieces, edges_of, length_around, number_at
from gmnia.structure.plates import CoverPlate, Flange, Haunch, LongitudinalStiffener, Plate, Stiffener, Taper, Web
from gmnia.structure.remembered import remembered


@dataclass(frozen=True)
class IBeam(Straight):
    depth: Taper
    top_flange: Flange
    lower_flange: Flange
    web: Web
    radius: float
    """The radius of a rolled section's fillets. It is 0 for a welded one."""
    straight: str
    end_plate: Plate | None
    stiffeners: tuple[Stiffener, ...]
    longitudinal_stiffeners: tuple[LongitudinalStiffener, ...]
    """They are listed from the top down."""
    haunches: tuple[Haunch, ...]
    openings: tuple[Opening, ...]
    """They are listed by rising x."""
    steel: Steel
    """The steel to which the strengths of a section refer."""
    segments: tuple[Piece["IBeam"], ...] = ()
    """The lengths that have other plates. Where there are any, read a plate's size from `pieces` or from a section."""
    cover_plates: tuple[CoverPlate, ...] = ()
    copes: tuple[Cope, ...] = ()

    @cached_property
    def pieces(self) -> tuple[Piece["IBeam"], ...]:
        """From step to step. A splice, a cope and the end of a cover plate or of a longitudinal stiffener each make one."""
        edges = edges_of(self.span, (*self.segments, *self.cover_plates, *self.copes, *self.longitudinal_stiffeners))
        if len(edges) == 2 and not (self.segments or self.copes):
            return (Piece(0.0, self.span, self),)
        return tuple(self._piece(x1, x2) for x1, x2 in pairwise(edges))

    def _piece(self, x1: float, x2: float) -> Piece["IBeam"]:
        def present(each: Any) -> bool:
            return bool(each.x1 < (x1 + x2) / 2 < each.x2)

        def throughout(plates: tuple[Any, ...]) -> tuple[Any, ...]:
            return tuple(replace(plate, x1=0.0, x2=self.span) for plate in plates if present(plate))

        made_of = next((segment.shape for segment in self.segments if present(segment)), self)
        plates = {name: getattr(made_of, name) for name in ("depth", "top_flange", "lower_flange", "web", "radius")}
        plates |= {name: throughout(getattr(self, name)) for name in ("cover_plates", "longitudinal_stiffeners")}
        return Piece(x1, x2, replace(self, segments=(), copes=(), **plates), tuple(filter(present, self.copes)))

    @property
    def is_stepped(self) -> bool:
        return self.pieces[0].shape is not self

    def shape_at(self, x: float) -> "IBeam":
        """Return the shape without steps that it has at x."""
        return self.pieces[number_at(self.pieces, x)].shape

    def _stepped(self, x: ArrayLike, section: Callable[["IBeam"], ISection]) -> ISection:
        if np.ndim(x) == 0:
            return section(self.shape_at(float(np.asarray(x))))
        return cast(ISection, SteppedSections(self.pieces, x, section))

    @property
    def is_open(self) -> bool:
        return True

    def flange(self, side: int) -> Flange:
        """Return the top one for +1, and the bottom one for -1."""
        return self.top_flange if side > 0 else self.lower_flange

    @property
    def wave(self) -> Corrugation | None:
        return self.web.wave

    @property
    def corrugated(self) -> bool:
        return self.wave is not None

    @cached_property
    def _strengths(self) -> list[float]:
        plates = (self.top_flange, self.lower_flange, self.web, *self.longitudinal_stiffeners)
        return [plate.steel.fy / self.steel.fy for plate in plates]

    @cached_property
    def kinks(self) -> np.ndarray:
        """The ends, and every station at which a taper may change. The steps between `pieces` are among them."""
        tapers = (self.depth, self.top_flange.width, self.lower_flange.width)
        xs = [0.0, self.span, *(x for taper in tapers for x in taper.x)]
        xs += [x for haunch in self.haunches for x in haunch.stations]
        if self.is_stepped:
            return np.unique(np.concatenate([piece.kinks for piece in self.pieces]))
        return self.span * np.unique(np.clip(np.array(xs) / self.span, 0, 1).round(12))

    @cached_property
    def transverse_stiffeners(self) -> dict[float, Plate]:
        """Each end plate and stiffener that reaches from flange to flange, by rising x."""
        ends = [end.x for end in self.ends if end.x != self.root]
        plates = dict.fromkeys(ends, self.end_plate) if self.end_plate else {}
        return dict(sorted((plates | {each.x: each for each in self.stiffeners if not each.depth}).items()))

    def without_haunches(self) -> "IBeam":
        return self._without_haunches if self.haunches else self

    @cached_property
    def _without_haunches(self) -> "IBeam":
        """There is only one, as it remembers its sections."""
        return replace(self, haunches=())

    def haunch_depth(self, x: ArrayLike) -> np.ndarray:
        """A haunch ends at 0 or at the member's end, so its last value may run on beyond it."""
        x = np.asarray(x, dtype=float)
        return sum((haunch.at(x) for haunch in self.haunches), np.zeros_like(x))

    @remembered
    def section(self, x: ArrayLike) -> ISection:
        """Return the gross section, as if nothing were coped."""
        if self.is_stepped:
            return self._stepped(x, lambda shape: shape.section(x))
        covers = (Cover(c.side, c.width, c.thickness, c.steel.fy / self.steel.fy) for c in self.cover_plates)
        top, bottom, haunch = self.top_flange, self.lower_flange, self.haunch_depth(x)
        flats = zip(self.longitudinal_stiffeners, self._strengths[3:], strict=True)
        return ISection(
            self.depth.at(x) + haunch,
            top.width.at(x),
            top.thickness,
            bottom.width.at(x),
            bottom.thickness,
            self.web.thickness,
            self.corrugated,
            self.radius,
            Strengths(*self._strengths[:3]),
            haunch,
            tuple(Flat(flat.below_top, flat.width, flat.thickness, strength) for flat, strength in flats),
            covers=tuple(covers),
        )

    def cross_section(self, x: ArrayLike) -> Section:
        """Return the walls at some stations. Waves and openings are details of the web, and fillets are left out.

        In a stepped member they are those of the piece at the first station, as if nothing were coped.
        """
        if self.is_stepped:
            return self.shape_at(float(np.ravel(x)[0])).cross_section(x)
        levels = {height: self.level(height, x) for height in ("top", "bottom", "centroid", "shear_centre")}
        section, head, foot = self.section(x), levels["top"], levels["bottom"] + self.haunch_depth(x)
        t_top, t_bottom, t_w = section.t_top, section.t_bottom, section.t_w

        def flange(role: str, plate: Flange, z: np.ndarray) -> Wall:
            half = plate.width.at(x) / 2
            return Wall(role, role, "outstand", (-half, z), (half, z), plate.thickness, half, plate.steel)

        web = Wall(WEB, WEB, "internal", (0.0, foot), (0.0, head), t_w, self.widest_subpanel(x), self.web.steel)
        web = replace(web, set_back=(t_bottom / 2, t_top / 2), carries_axial_stress=not self.corrugated)
        walls = [flange(TOP_FLANGE, self.top_flange, head), flange(BOTTOM_FLANGE, self.lower_flange, foot), web]
        for flat in self.longitudinal_stiffeners:
            z, tip = head - t_top / 2 - flat.below_top, t_w / 2 + flat.width
            wall = Wall(STIFFENER, STIFFENER, "outstand", (0.0, z), (tip, z), flat.thickness, flat.width, flat.steel)
            walls.append(replace(wall, set_back=(t_w / 2, 0.0)))
        for haunch in self.haunches:
            lowest, extent = foot - haunch.at(np.asarray(x)), (haunch.x1, haunch.x2)
            walls.append(replace(flange(BOTTOM_FLANGE, self.lower_flange, lowest), name="haunch flange", extent=extent))
            stem = replace(web, start=(0.0, lowest), end=(0.0, foot), set_back=(t_bottom / 2, t_bottom / 2))
            walls.append(replace(stem, name="haunch web", extent=extent))
        for cover, own in zip(self.cover_plates, section.covers, strict=True):
            half, z = cover.width / 2, levels["bottom"] + section.z_cover(own)
            walls.append(Wall(COVER, COVER, "outstand", (-half, z), (half, z), cover.thickness, half, cover.steel))
        return Section(tuple(walls), levels)

    @property
    def least_depth(self) -> float:
        return min(float(each.shape.section(each.kinks).h.min()) for each in self.pieces)

    @remembered
    def net_section(self, x: ArrayLike) -> ISection:
        """Return the section less the whole height of an opening, out to where the stresses have spread again beyond it."""
        if self.is_stepped:
            return self._stepped(x, lambda shape: shape.net_section(x))
        x = np.asarray(x, dtype=float)
        hole, offset, rim = np.zeros_like(x), np.zeros_like(x), Rim()
        for opening in sorted(self.openings, key=lambda opening: opening.height):
            near = np.abs(x - opening.x) < (opening.width + opening.height / 2) / 2
            hole, offset = np.where(near, opening.height, hole), np.where(near, opening.offset, offset)
            if opening.reinforcement or np.any(rim.area):
                rim = Rim(*(np.where(near, new, old) for new, old in zip(self.rim_of(opening), rim, strict=True)))
        return replace(self.section(x), hole=hole, hole_offset=offset, rim=rim)

    def rim_of(self, opening: Opening) -> Rim:
        """Return what counts of the flats along one edge of an opening, after SCI P355. A ring is not counted.

        A flat is at most 10 epsilon t wide, and takes no more than the web passes into it along its anchorage.
        That should be a quarter of the opening's length, and a shorter one counts in proportion.
        """
        flats, web = opening.reinforcement, self.shape_at(opening.x).web
        if not flats or opening.is_round:
            return Rim()
        area = flats.sides * flats.thickness * min(flats.width, 10 * float(epsilon(flats.steel.fy)) * flats.thickness)
        passed = 2 * flats.anchorage * web.thickness * web.steel.fy / math.sqrt(3) / flats.steel.fy
        share = min(4 * flats.anchorage / opening.width, 1.0)
        return Rim(share * min(area, passed), flats.thickness, flats.steel.fy / self.steel.fy)

    @property
    def solid_share(self) -> float:
        """The solid share of the web's length between two openings, where they lie closest. It is at most a half."""
        return min([0.5, *((other.x1 - one.x2) / (other.x - one.x) for one, other in pairwise(self.openings))])

    @property
    def pliant_ends(self) -> list[End]:
        """The supported ends that are coped, or held by their web alone."""
        coped = {x for cope in self.copes for x in (cope.x1, cope.x2)}
        return [end for end in self.ends if end.held and (end.web or end.x in coped)]

    def web_edges(self, x: float) -> tuple[float, float]:
        """Return z of the web's lower and upper edge: a flange's inner face, or the cut of a cope."""
        s, copes = self.section(x), self.pieces[number_at(self.pieces, x)].copes
        cuts = {-1: s.t_bottom, 1: s.t_top} | {cope.side: cope.depth for cope in copes}
        underside, top = float(self.level("bottom", x)) - s.t_bottom / 2, float(self.level("top", x)) + s.t_top / 2
        return underside + cuts[-1], top - cuts[1]

    def web_middle(self, x: ArrayLike) -> np.ndarray:
        """Return the z from which an opening's offset is measured."""
        return self.level("bottom", x) + self.section(x).z_web

    @remembered
    def level(self, height: str, x: ArrayLike) -> np.ndarray:
        """Return z of a flange's mid-plane ("top", "bottom"), the "shear_centre" or the "centroid"."""
        if self.is_stepped:
            return by_pieces(self.pieces, x, lambda shape: shape.level(height, x))
        section = self.section(x)
        sunk = {"bottom": 0.0, "mid": 0.5, "top": 1.0}[self.straight]
        underside = -(section.h - section.haunch) * sunk - section.haunch
        above = {"top": "h_s", "shear_centre": "z_shear_centre", "centroid": "z_centroid"}
        return underside + section.t_bottom / 2 + (0.0 if height == "bottom" else getattr(section, above[height]))

    @cached_property
    def built_in(self) -> list[float]:
        return [end.x for end in self.ends if not end.is_pinned_for(self.steel.E * self.section(end.x).I_y, self.span)]

    def web_stiffness(self, x: ArrayLike) -> np.ndarray:
        """Return how stiffly each mm of the web holds one flange to the other's rotation (EN 1993-1-1 eq. BB.4)."""
        if self.is_stepped:
            return by_pieces(self.pieces, x, lambda shape: shape.web_stiffness(x))
        steel, h_s = self.steel, self.section(x).h_s
        web = steel.E * self.web.thickness**3 / (4 * (1 - steel.nu**2) * h_s)
        if self.wave:
            web = web + 3 * steel.E * self.wave.inertia / h_s
        # The stems beside an opening do not hold one flange to the other.
        return np.asarray(web * np.where(self.net_section(x).hole > 0, self.solid_share, 1.0))

    def panel_length(self, x: np.ndarray) -> np.ndarray | float:
        return self.wave.length / 2 if self.wave else length_around(self.panel_ends, x)

    def behind_a_plate(self, x: float) -> float:
        """Without a stiffener the web bends, over a length that is cautiously taken as its depth."""
        depth = float(self.section(x).h_s)
        is_stiffened = any(abs(at - x) < depth / 4 for at in self.transverse_stiffeners)
        return math.inf if is_stiffened else float(self.web_stiffness(x)) * depth

    def is_stayed(self, x: float) -> bool:
        """Return whether a fork at x leaves the web free to buckle, as it is no stiffener."""
        return 0 < x < self.span and not self.corrugated and x not in self.transverse_stiffeners

    def subpanels(self, x: ArrayLike) -> np.ndarray:
        """Return the lines that hold the web, in shares of its depth from 0 at the foot to 1 at the head: (line, x).

        Outside a haunch, the line of its inner flange lies at 0.
        """
        s = self.section(x)
        inner = [np.maximum(s.haunch - s.t_bottom / 2, 0) / s.h_w] if self.haunches else []
        flats = (1 - flat.below_top / s.h_w for flat in self.longitudinal_stiffeners[::-1])
        return np.array([0 * s.h_w, *inner, *flats, 1 + 0 * s.h_w])

    def widest_subpanel(self, x: ArrayLike) -> np.ndarray:
        """Return its depth, in mm."""
        return np.diff(self.subpanels(x), axis=0).max(axis=0) * self.section(x).h_w

    @cached_property
    def flexural_curves(self) -> tuple[str, str]:
        """The buckling curves about y and about z."""
        s = self.without_haunches().section(0.0)
        if self.radius:
            return buckling.rolled_i_curves(float(s.h), float(s.b_top), s.t_top, self.steel.fy)
        return buckling.welded_i_curves(max(s.t_top, s.t_bottom))

    def ltb_curve(self, flange: str | None = None) -> str:
        """Return the curve of the "top" or the "bottom" flange, or else of the narrower. A welded-on plate makes it a welded one."""
        s = self.section(self.kinks)
        width = {"top": s.b_top, "bottom": s.b_bottom, None: np.minimum(s.b_top, s.b_bottom)}[flange]
        is_rolled = self.radius and not (self.haunches or self.cover_plates)
        curve = buckling.rolled_i_ltb_curve if is_rolled else buckling.welded_i_ltb_curve
        return curve(float((s.h / width).max()), 1.0)
