"""The [beam] and [column] blocks. Both are one straight member, with the same keys for its section and its ends."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from gmnia.base.errors import Problem
from gmnia.case.ends import End, EndKeys, Straight
from gmnia.case.fields import AnyCase, Block, SectionName, Span, Table, Thickness, Value, ValueOrTable, also_called
from gmnia.case.ibeam import IBeam
from gmnia.case.ibeam_limits import ibeam_problems
from gmnia.case.material import Material
from gmnia.case.openings import OpeningKeys, openings_of
from gmnia.case.plates import (
    Flange,
    Haunch,
    LongitudinalStiffener,
    RolledSizes,
    Stations,
    Stiffener,
    Web,
    station_problems,
)
from gmnia.case.tubes import Tubular
from gmnia.steel.catalogue import Rolled, named_section
from gmnia.steel.hollow import HollowSection, RoundSection, is_tube

_PLATES = ("depth", "top_flange", "web", "bottom_flange")
_I_ONLY = ("haunches", "stiffeners", "longitudinal_stiffeners", "end_plate", "openings")
# d/(t epsilon^2), beyond which a round tube buckles as a shell and needs EN 1993-1-6.
_THINNEST_ROUND = 140


@dataclass(frozen=True)
class TubeMember(Straight):
    section: HollowSection
    rounded: bool
    """Whether it is meshed with its corners' arcs."""

    @property
    def is_round(self) -> bool:
        return isinstance(self.section, RoundSection)

    @property
    def kinks(self) -> np.ndarray:
        return np.array([0.0, self.span])

    def level(self, height: str, x: ArrayLike) -> np.ndarray:
        return np.full(np.shape(x), {"top": 0.5, "bottom": -0.5}.get(height, 0.0) * (self.section.h - self.section.t))


Member = IBeam | TubeMember


class SectionKeys(Block):
    """The section along a member, whatever holds its ends."""

    section: Annotated[Annotated[SectionName, Value] | Annotated[RolledSizes, Table], ValueOrTable] | None = None
    """A rolled I-section or a tube by its name, in place of depth, flanges and web."""
    depth: Stations | None = None
    """Overall. A number, values at equally spaced stations, or { x, values }."""
    top_flange: Flange | None = None
    bottom_flange: Flange | None = None
    """Default: as the top."""
    web: Web | None = None
    straight: Annotated[Literal["mid", "top", "bottom"], AnyCase] = "mid"
    """The line that stays horizontal."""
    stiffeners: Annotated[tuple[Stiffener, ...], Field(max_length=200)] = ()
    longitudinal_stiffeners: Annotated[tuple[LongitudinalStiffener, ...], Field(max_length=4)] = ()
    haunches: Annotated[tuple[Haunch, ...], Field(max_length=20)] = ()
    openings: Annotated[tuple[OpeningKeys, ...], Field(max_length=100)] = ()


class MemberKeys(Tubular, SectionKeys):
    SECTIONS = ("section",)
    NAME: ClassVar[str]

    left: EndKeys | None = None
    """Default: a fork. A column's base."""
    right: EndKeys | None = None
    end_plate: Thickness | None = None

    @property
    def extent(self) -> float:
        return getattr(self, "span" if self.NAME == "beam" else "length")

    @property
    def is_tube(self) -> bool:
        return isinstance(self.section, str) and is_tube(self.section)

    @property
    def end_keys(self) -> tuple[EndKeys, EndKeys]:
        return self.left or "fork", self.right or "fork"

    @property
    def is_whole(self) -> bool:
        """Whether its keys describe one section, so that it can be worked out."""
        return not any(self._key_problems())

    @property
    def thickest(self) -> float:
        member = resolved(self, None)
        return member.thickest if isinstance(member, IBeam) else member.section.t

    def _key_problems(self) -> Iterator[Problem]:
        name = self.NAME
        if self.section is None:
            for key in (key for key in _PLATES[:3] if getattr(self, key) is None):
                yield Problem(f"{name}.{key}", None, 'missing: add it, or name a section, as in section = "IPE 300"')
        elif given := [key for key in _PLATES if getattr(self, key) is not None]:
            yield Problem(f"{name}.section", self.section, f"it takes the place of {', '.join(given)}: remove either")
        if self.is_tube:
            yield from self.section_problems(name)
            for key in (key for key in _I_ONLY if getattr(self, key)):
                yield Problem(
                    f"{name}.{key}", self.section, "this is for I-sections, and the section is a tube: remove it"
                )
        elif self.corner_radius is not None:
            yield Problem(f"{name}.corner_radius", self.corner_radius, "this is for tubes: remove it")
        for i, opening in enumerate(self.openings):
            yield from opening.problems(f"{name}.openings.{i}")
        widths = {
            f"{key}.width": getattr(self, key) and getattr(self, key).width for key in ("top_flange", "bottom_flange")
        }
        for key, stations in ({"depth": self.depth} | widths).items():
            yield from station_problems(f"{name}.{key}", stations or (), self.extent)

    def problems(self, material: Material | None = None) -> Iterator[Problem]:
        """`material` is None if it has faults of its own."""
        if found := list(self._key_problems()):
            yield from found
            return
        member = resolved(self, material)
        if isinstance(member, IBeam):
            yield from ibeam_problems(member, self.NAME)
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
                yield Problem(f"{self.NAME}.section", self.section, remedy)


class Beam(MemberKeys):
    NAME = "beam"

    span: Span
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


@lru_cache(maxsize=64)
def resolved(keys: MemberKeys, material: Material | None) -> Member:
    """The member that a whole block describes."""
    span, (left, right) = keys.extent, keys.end_keys
    ends = End.of(0.0, left), End.of(span, right)
    if keys.is_tube:
        return TubeMember(span, ends, keys.tube("section"), keys.corners == "true")
    depth, top, web, radius = keys.depth, keys.top_flange, keys.web, 0.0
    if keys.section:
        rolled = named_section(keys.section) if isinstance(keys.section, str) else keys.section
        assert isinstance(rolled, Rolled | RolledSizes)
        depth, radius = (rolled.depth,), rolled.radius
        top, web = Flange(width=(rolled.width,), thickness=rolled.flange), Web(thickness=rolled.web)
    assert depth and top and web
    flats = tuple(sorted(keys.longitudinal_stiffeners, key=lambda flat: flat.below_top))
    plates = depth, top, keys.bottom_flange or top, web, radius
    details = keys.end_plate, keys.stiffeners, flats, keys.haunches, openings_of(keys.openings)
    return IBeam(span, ends, *plates, keys.straight, *details, material)
