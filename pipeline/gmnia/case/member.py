"""The [beam] and [column] blocks. Both are one straight member, with the same keys for its section and its ends."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, NamedTuple

from pydantic import Field

from gmnia import structure
from gmnia.base.errors import Problem
from gmnia.case.coherence import extent_problems, position_problems
from gmnia.case.detail_limits import detail_problems
from gmnia.case.ends import EndKeys, end_at
from gmnia.case.ibeam_limits import ibeam_problems, steel_problems, wave_key_problems
from gmnia.case.material import Material
from gmnia.case.openings import OpeningKeys, openings_of
from gmnia.case.plates import (
    Cope,
    CoverPlate,
    Flange,
    Haunch,
    LongitudinalStiffener,
    PlateKeys,
    RolledSizes,
    Stations,
    Stiffener,
    Web,
    sides_of,
    station_problems,
    taper_of,
)
from gmnia.case.segments import PLATES, CrossSection, Segment
from gmnia.case.tubes import Tubular
from gmnia.case.walls import AnySection, Plates, is_cold_formed, is_walled, profile_of, walled_problems
from gmnia.fields import (
    AnyCase,
    Number,
    OneOrMore,
    Span,
    Thickness,
    also_called,
)
from gmnia.steel.catalogue import Rolled, named_section
from gmnia.steel.hollow import RoundSection, is_tube, named_finish
from gmnia.steel.materials import Steel
from gmnia.steel.profile import Profile
from gmnia.structure import End, IBeam, Piece, Shape, TubeMember, WalledMember

_I_ONLY = ("haunches", "stiffeners", "longitudinal_stiffeners", "end_plate", "openings", "cover_plates", "copes")
_DETAILS = ("segments", "cover_plates", "copes", "hinges", "haunches", "openings", "longitudinal_stiffeners")
# d/(t epsilon^2), beyond which a round tube buckles as a shell and needs EN 1993-1-6.
_THINNEST_ROUND = 140
# For a member whose shape alone is asked for, as its own steels may not have been checked yet.
_ANY_STEEL = Material(model="bilinear", fy=235)


class IPlates(NamedTuple):
    """The sizes of an I-section, be it named or not."""

    depth: Stations
    top_flange: Flange
    bottom_flange: Flange
    web: Web
    radius: float


class SectionKeys(CrossSection):
    """The section along a member, whatever holds its ends."""

    straight: Annotated[Literal["mid", "top", "bottom"], AnyCase] = "mid"
    """The line that stays horizontal."""
    stiffeners: Annotated[tuple[Stiffener, ...], Field(max_length=200)] = ()
    """Flats across the web. In a box they are diaphragms."""
    longitudinal_stiffeners: Annotated[tuple[LongitudinalStiffener, ...], Field(max_length=4)] = ()
    """Flats along one side of the web."""
    haunches: Annotated[tuple[Haunch, ...], Field(max_length=20)] = ()
    """Tees of the same plates, below the section."""
    openings: Annotated[tuple[OpeningKeys, ...], Field(max_length=100)] = ()
    """Round or rectangular ones in a flat web, alone or in rows."""
    segments: Annotated[tuple[Segment, ...], Field(max_length=20)] = ()
    """Lengths with another section, between splices of full strength."""
    cover_plates: Annotated[tuple[CoverPlate, ...], Field(max_length=20)] = ()
    """Plates on the outer face of a flange."""
    hinges: Annotated[tuple[Number, ...], Field(max_length=100), OneOrMore] = ()
    """No moment in the plane of the web passes at these x."""


class MemberKeys(Tubular, SectionKeys):
    SECTIONS = ("section",)
    NAME: ClassVar[str]

    section: AnySection | None = None  # type: ignore[assignment]
    """A section by its name or its sizes, in place of depth, flanges and web."""
    left: EndKeys | None = None
    """Default: a fork, which holds it up, sideways and against twist. A column's base."""
    right: EndKeys | None = None
    """Default: a fork, which holds it up, sideways and against twist. A column's head."""
    end_plate: Thickness | None = None
    """The thickness of a plate across each end. Default: none."""
    copes: Annotated[tuple[Cope, ...], Field(max_length=4)] = ()
    """Notches that cut a flange from an end."""

    if TYPE_CHECKING:  # it is a key of a column, and the span of a beam

        @property
        def length(self) -> float: ...

    @property
    def is_tube(self) -> bool:
        return isinstance(self.section, str) and is_tube(self.section)

    @property
    def is_an_i(self) -> bool:
        return not (self.is_tube or is_walled(self.section))

    @property
    def profile(self) -> Profile | None:
        """Its section, if that is neither an I nor a tube. Raises BadWalls."""
        is_own = isinstance(self.section, str | Plates) and is_walled(self.section)
        return profile_of(self.section, self.corner_radius) if is_own else None

    @property
    def default_law(self) -> str:
        """The steel that such a section is made of, unless the case names one."""
        if self.is_tube:
            return min(self.finishes, default="cold_formed")
        return "cold_formed" if is_cold_formed(self.section, self.corner_radius) else "hot_rolled"

    @property
    def end_keys(self) -> tuple[EndKeys, EndKeys]:
        return self.left or "fork", self.right or "fork"

    @property
    def ends(self) -> tuple[End, End]:
        return end_at(0.0, self.end_keys[0]), end_at(self.length, self.end_keys[1])

    @property
    def is_whole(self) -> bool:
        """Whether its keys describe one section, so that it can be worked out."""
        return not any(self._key_problems())

    @property
    def thickest(self) -> float:
        """Of the walls, or of the flanges and the web as far as they take the case's own steel."""
        if self.is_tube:
            return max(self.as_segment(each).tube("section").t for each in (None, *self.segments))
        if self.profile:
            return self.profile.thickest
        _, *plates, _ = self.plates
        return max((plate.thickness for plate in plates if not plate.has_own_steel), default=0.0)

    @property
    def plates(self) -> IPlates:
        if self.section:
            rolled = named_section(self.section) if isinstance(self.section, str) else self.section
            assert isinstance(rolled, Rolled | RolledSizes)
            flange = Flange(width=(rolled.width,), thickness=rolled.flange)
            return IPlates((rolled.depth,), flange, flange, Web(thickness=rolled.web), rolled.radius)
        assert self.depth and self.top_flange and self.web
        return IPlates(self.depth, self.top_flange, self.bottom_flange or self.top_flange, self.web, 0.0)

    def _key_problems(self) -> Iterator[Problem]:
        name = self.NAME
        if self.section is None:
            for key in (key for key in PLATES[:3] if getattr(self, key) is None):
                yield Problem(f"{name}.{key}", None, 'missing: add it, or name a section, as in section = "IPE 300"')
        elif given := [key for key in PLATES if getattr(self, key) is not None]:
            yield Problem(f"{name}.section", self.section, f"it takes the place of {', '.join(given)}: remove either")
        if self.is_tube:
            yield from self.section_problems(name)
            for key in (key for key in _I_ONLY if getattr(self, key)):
                remedy = "this is for I-sections, and the section is a tube: remove it"
                yield Problem(f"{name}.{key}", self.section, remedy)
        elif is_walled(self.section):
            yield from walled_problems(self, (*_I_ONLY, "segments"))
        elif self.corner_radius is not None:
            yield Problem(f"{name}.corner_radius", self.corner_radius, "this is for tubes, C and Z: remove it")
        for i, opening in enumerate(self.openings):
            yield from opening.problems(f"{name}.openings.{i}")
        for key, stations in self.tapers().items():
            yield from station_problems(f"{name}.{key}", stations, self.length)
        yield from position_problems(self.length, f"{name}.hinges", *self.hinges)
        for key in ("segments", "cover_plates", "longitudinal_stiffeners"):
            for i, each in enumerate(getattr(self, key)):
                yield from extent_problems(self.length, f"{name}.{key}.{i}", each.x1, each.x2 or self.length)
        for i, segment in enumerate(() if is_walled(self.section) else self.segments):
            yield from segment.problems(f"{name}.segments.{i}", self.length)
            if is_walled(segment.section):
                yield Problem(f"{name}.segments.{i}.section", segment.section, "only I-sections and tubes are spliced")
            elif (isinstance(segment.section, str) and is_tube(segment.section)) != self.is_tube:
                of_an_i = "a tube cannot be spliced to an I-section: give one of those"
                remedy = "name another tube" if self.is_tube else of_an_i
                yield Problem(f"{name}.segments.{i}.section", segment.section, remedy)
            elif self.is_tube:
                yield from self.as_segment(segment).section_problems(f"{name}.segments.{i}")

    def _segments_named(self, finish: str) -> Iterator[tuple[str, str]]:
        """Yield the key and the name of each that asks for this steel law."""
        for i, name in enumerate(each.section for each in self.segments):
            if isinstance(name, str) and named_finish(name) == finish:
                yield f"{self.NAME}.segments.{i}.section", name

    def segment_finish_problems(self) -> Iterator[Problem]:
        """A cold-formed length would get the milder curve and the tighter corners of the hot-finished rest."""
        remedy = "the rest is hot-finished, and a member's tubes share one steel: make them all cold-formed"
        yield from (Problem(*named, remedy) for named in self._segments_named("cold_formed") if not self._cold_formed)

    def segment_finish_warnings(self) -> Iterator[str]:
        for key, name in self._segments_named("hot_rolled") if self._cold_formed else ():
            yield (
                f'{key} = "{name}" counts as cold-formed, as the rest is, and a member\'s tubes share one steel. '
                f"If all are hot-finished, say so in {self.NAME}.section."
            )

    def as_segment(self, segment: Segment | None) -> "MemberKeys":
        """Return the keys of a plain member that has a segment's section all along, or else its own."""
        bare = self.model_copy(update=dict.fromkeys(_DETAILS, ()))
        if segment is None:
            return bare
        own = {} if segment.section else {key: getattr(self.plates, key) for key in PLATES}
        return bare.model_copy(update=segment.over(own | {"bottom_flange": self._own_bottom_flange}, self.length))

    @property
    def _own_bottom_flange(self) -> Flange | None:
        """None where it follows the top one."""
        return self.plates.bottom_flange if self.section and not self.is_tube else self.bottom_flange

    def problems(self, material: Material | None = None, may_end_in_a_hinge: bool = False) -> Iterator[Problem]:
        """`material` is None if it has faults of its own."""
        found = list(self._key_problems()) or list(self.as_segment(None)._section_problems(self.NAME, material))
        for i, segment in enumerate(() if found else self.segments):
            keys, key = self.as_segment(segment), f"{self.NAME}.segments.{i}"
            found += keys._section_problems(key, material)
            if material and not self.is_tube:
                thick = material.problems("hot_rolled", keys.thickest)
                found += (Problem(key, keys.thickest, problem.remedy) for problem in thick)
        yield from found or detail_problems(resolved(self, None), self.NAME, may_end_in_a_hinge)
        added = {key: getattr(self, key) for key in ("stiffeners", "longitudinal_stiffeners", "cover_plates")}
        named = [(f"{key}.{i}", plate) for key, plates in added.items() for i, plate in enumerate(plates)]
        named += [
            (f"openings.{i}.reinforcement", o.reinforcement) for i, o in enumerate(self.openings) if o.reinforcement
        ]
        yield from steel_problems(named, material, self.NAME) if material else ()

    def _section_problems(self, block: str, material: Material | None) -> Iterator[Problem]:
        member = resolved(self, None)
        if isinstance(member, IBeam):
            yield from wave_key_problems(self.plates.web, block)
            yield from ibeam_problems(member, block)
            named = [(key, getattr(self, key)) for key in PLATES[1:] if getattr(self, key)]
            yield from steel_problems(named, material, block) if material else ()
            return
        tube = member.section
        if member.span < (shortest := max(tube.h, tube.b) / 3):
            remedy = f"give it in mm, and at least a third of the section's side, {shortest:.4g} mm"
            yield Problem(f"{self.NAME}.{'span' if self.NAME == 'beam' else 'length'}", member.span, remedy)
        if isinstance(tube, RoundSection):
            if self.corner_radius is not None:
                yield Problem(f"{self.NAME}.corner_radius", self.corner_radius, "a CHS has no corners: remove it")
            if material and (ratio := tube.slenderness(material.steel("cold_formed", tube.t).fy)) > _THINNEST_ROUND:
                least = tube.t * ratio / _THINNEST_ROUND
                remedy = f"so thin a tube is a shell of EN 1993-1-6: give a wall of at least {least:.2g} mm"
                yield Problem(f"{block}.section", self.section, remedy)


class Beam(MemberKeys):
    NAME = "beam"

    span: Span
    """The whole length, with any overhangs. Inner supports are restraints."""
    support: Annotated[Literal["fork", "cantilever"], also_called(pinned="fork", simply_supported="fork")] = "fork"
    """cantilever stands for left = "fixed" with right = "free"."""

    @property
    def length(self) -> float:
        return self.span

    @property
    def end_keys(self) -> tuple[EndKeys, EndKeys]:
        return ("fixed", "free") if self.support == "cantilever" else super().end_keys

    def _key_problems(self) -> Iterator[Problem]:
        yield from super()._key_problems()
        if self.support == "cantilever" and (self.left or "fixed", self.right or "free") != ("fixed", "free"):
            yield Problem("beam.support", self.support, "it contradicts beam.left or beam.right: remove it")


class Column(MemberKeys):
    NAME = "column"

    length: Span
    """From its base to its head."""


def plate_steel(plate: PlateKeys, material: Material | None) -> tuple[float, Steel, str | None]:
    """Return a plate's thickness, its steel and the name of that."""
    if material is None:
        return plate.thickness, _ANY_STEEL.steel("bilinear", 0.0), None
    own = material.with_strengths(plate.grade, plate.fy, plate.fu)
    grade = plate.grade or (None if plate.fy else material.grade)
    return plate.thickness, own.steel("hot_rolled", plate.thickness), grade


def _copes(keys: MemberKeys) -> Iterator[structure.Cope]:
    for i, cope in enumerate(keys.copes):
        stretches = {"left": (0.0, cope.length), "right": (keys.length - cope.length, keys.length)}
        for end in ("left", "right") if cope.end == "both" else (cope.end,):
            for side in sides_of(cope.flange):
                yield structure.Cope(*stretches[end], side, cope.depth, cope.radius, i)


def _i_section(keys: MemberKeys, material: Material | None, steel: Steel) -> IBeam:
    """`steel` is the one to which the member's strengths refer."""
    span, (depth, top, bottom, web, radius) = keys.length, keys.plates

    def made(plate: PlateKeys) -> tuple[float, Steel, str | None]:
        thickness, own, grade = plate_steel(plate, material)
        if radius and isinstance(plate, Flange | Web):  # a rolled section has one steel, that of its flanges' thickness
            own = (material or _ANY_STEEL).steel("hot_rolled", keys.thickest)
        return thickness, own, grade

    flats = sorted(keys.longitudinal_stiffeners, key=lambda flat: flat.below_top)
    beam = IBeam(
        span=span,
        ends=keys.ends,
        depth=taper_of(depth, span),
        top_flange=structure.Flange(*made(top), taper_of(top.width, span)),
        lower_flange=structure.Flange(*made(bottom), taper_of(bottom.width, span)),
        web=structure.Web(*made(web), web.wave),
        radius=radius,
        straight=keys.straight,
        end_plate=structure.Plate(*made(PlateKeys(thickness=keys.end_plate))) if keys.end_plate else None,
        stiffeners=tuple(structure.Stiffener(*made(s), s.x, s.width, s.sides, s.depth) for s in keys.stiffeners),
        longitudinal_stiffeners=tuple(
            structure.LongitudinalStiffener(*made(flat), flat.below_top, flat.width, flat.x1, flat.x2 or math.inf)
            for flat in flats
        ),
        haunches=tuple(structure.Haunch(each.x1, each.x2, each.depth) for each in keys.haunches),
        openings=openings_of(keys.openings, made),
        steel=steel,
        hinges=tuple(sorted(set(keys.hinges))),
        segments=tuple(Piece(*s.extent(span), _i_section(keys.as_segment(s), material, steel)) for s in keys.segments),
        cover_plates=tuple(
            structure.CoverPlate(*made(cover), side, cover.width, cover.x1, cover.x2 or span, i)
            for i, cover in enumerate(keys.cover_plates)
            for side in sides_of(cover.flange)
        ),
        copes=tuple(_copes(keys)),
    )

    def with_its_depth(stiffener: structure.Stiffener) -> structure.Stiffener:
        """One that is as deep as the web is one of full depth."""
        is_whole = stiffener.depth and stiffener.depth >= beam.section(stiffener.x).h_w - 0.5
        return replace(stiffener, depth=None) if is_whole else stiffener

    return replace(beam, stiffeners=tuple(map(with_its_depth, beam.stiffeners)))


def _walled(keys: MemberKeys, profile: Profile, material: Material | None) -> WalledMember:
    steel = (material or _ANY_STEEL).steel(keys.default_law, profile.thickest)
    bare = WalledMember(keys.length, keys.ends, profile, steel)
    plates = {x: PlateKeys(thickness=keys.end_plate) for x in bare.loaded_ends if keys.end_plate}
    plates |= {each.x: each for each in keys.stiffeners}
    diaphragms = tuple((x, structure.Plate(*plate_steel(plates[x], material))) for x in sorted(plates))
    return replace(bare, diaphragms=diaphragms, hinges=tuple(sorted(set(keys.hinges))))


@lru_cache(maxsize=64)
def resolved(keys: MemberKeys, material: Material | None) -> Shape:
    """Return the shape that a whole block describes. Without a material, all its plates are of one plain steel."""
    if keys.profile:
        return _walled(keys, keys.profile, material)
    if not keys.is_tube:
        return _i_section(keys, material, (material or _ANY_STEEL).steel("hot_rolled", keys.thickest))
    tube = TubeMember(keys.length, keys.ends, keys.tube("section"), keys.corners == "true")
    shapes = (replace(tube, section=keys.as_segment(each).tube("section")) for each in keys.segments)
    segments = (Piece(*each.extent(keys.length), shape) for each, shape in zip(keys.segments, shapes, strict=True))
    return replace(tube, segments=tuple(segments), hinges=tuple(sorted(set(keys.hinges))))
