"""The keys for a section that is neither an I nor a tube: a tee, a box, a cold-formed C or Z, or any walls."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, model_validator

from gmnia.base.errors import Problem
from gmnia.case.plates import RolledSizes
from gmnia.fields import (
    AS_PLATES,
    AS_TABLE,
    AS_VALUE,
    Block,
    Number,
    SectionName,
    Size,
    Table,
    Thickness,
    Value,
    within,
)
from gmnia.steel import profiles
from gmnia.steel.catalogue import Rolled, named_section
from gmnia.steel.centre_lines import MOST_WALLS, BadWalls, Line
from gmnia.steel.profile import Profile

if TYPE_CHECKING:
    from gmnia.case.member import MemberKeys

Coordinate = Annotated[Number, within(-20_000, 20_000, "mm")]


def _an_i_section(name: str) -> str:
    if not isinstance(named_section(name), Rolled):
        raise ValueError('name the rolled I-section that it is cut from, such as "IPE 300"')
    return name


class Box(Block):
    """Welded, with its webs flush with the edges of its flanges."""

    depth: Size
    """Overall, mm."""
    width: Size
    """Overall, mm."""
    flange: Thickness
    """The thickness of each, mm."""
    web: Thickness
    """The thickness of each, mm."""


class LippedFlange(Block):
    width: Size
    """Outside, mm."""
    lip: Annotated[Number, within(0, 1000, "mm")] = 0.0
    """Outside, mm."""
    lip_angle: Annotated[Number, within(20, 135, "degrees")] = 90.0
    """By which the lip turns from the flange, in degrees."""


class Lipped(Block):
    """A cold-formed C or Z whose flanges differ, or whose lips slope."""

    shape: Annotated[Literal["C", "Z"], BeforeValidator(lambda letter: str(letter).strip().upper())]
    """In a Z the flanges point opposite ways."""
    depth: Size
    """Outside, mm."""
    thickness: Thickness
    """Of the steel without its coating, mm."""
    top: LippedFlange
    """The top flange, with its lip."""
    bottom: LippedFlange | None = None
    """Default: as the top."""


class WallKeys(Block):
    points: Annotated[tuple[tuple[Coordinate, Coordinate], ...], Field(min_length=2, max_length=MOST_WALLS + 1)]
    """Along its centre line, each as [y, z] in mm. Repeat the first to close a cell."""
    thickness: Thickness
    """Of this wall."""


class Plates(Block):
    """Give one of these."""

    tee: Annotated[str, AfterValidator(_an_i_section)] | None = None
    """The rolled I-section that it is the upper half of."""
    box: Box | None = None
    """A welded box."""
    lipped: Lipped | None = None
    """A cold-formed C or Z whose flanges differ, or whose lips slope."""
    walls: Annotated[tuple[WallKeys, ...], Field(min_length=1, max_length=MOST_WALLS)] | None = None
    """Any section, by the centre lines of its plates."""

    @model_validator(mode="after")
    def _one_kind(self) -> "Plates":
        if sum(value is not None for _, value in self) != 1:
            raise ValueError("give exactly one of tee, box, lipped and walls")
        return self


def _kind_of_section(value: Any) -> str:
    if isinstance(value, dict):
        is_rolled = set(value) & set(RolledSizes.model_fields) and not set(value) & set(Plates.model_fields)
        return AS_TABLE if is_rolled else AS_PLATES
    return AS_PLATES if isinstance(value, Plates) else AS_TABLE if isinstance(value, RolledSizes) else AS_VALUE


AnySection = Annotated[
    Annotated[SectionName, Value] | Annotated[RolledSizes, Table] | Annotated[Plates, Tag(AS_PLATES)],
    Discriminator(_kind_of_section),
]


def is_walled(section: str | RolledSizes | Plates | None) -> bool:
    return isinstance(named_section(section), Profile) if isinstance(section, str) else isinstance(section, Plates)


def is_cold_formed(section: str | RolledSizes | Plates | None, corner_radius: float | None) -> bool:
    """Whether it is a C or a Z, or walls with bends."""
    if isinstance(section, Plates):
        return bool(section.lipped or (section.walls and corner_radius))
    return isinstance(section, str) and getattr(named_section(section), "family", None) == "lipped"


@lru_cache(maxsize=64)
def profile_of(section: str | Plates, corner_radius: float | None) -> Profile:
    """Return a section that `is_walled`. Raises BadWalls."""
    if isinstance(section, str) or section.tee:
        named = named_section(section if isinstance(section, str) else section.tee, corner_radius)
        assert isinstance(named, Rolled | Profile)
        return named.tee() if isinstance(named, Rolled) else named
    if section.box:
        return profiles.box(**dict(section.box))
    if own := section.lipped:
        top, bottom = (profiles.LippedFlange(*dict(each).values()) for each in (own.top, own.bottom or own.top))
        return profiles.lipped(own.shape, own.depth, top, bottom, own.thickness, corner_radius)
    lines = [Line(wall.points, wall.thickness) for wall in section.walls or ()]
    return Profile.of("walls", "walls", lines, corner_radius or 0.0)


def walled_problems(keys: "MemberKeys", details: Sequence[str]) -> Iterator[Problem]:
    """`details` are the keys that other sections have. Of those, a box takes its diaphragms."""
    block = keys.NAME
    try:
        profile = keys.profile
    except BadWalls as fault:
        is_drawn = isinstance(keys.section, Plates) and keys.section.walls
        place = "" if not is_drawn else ".walls" if fault.line is None else f".walls.{fault.line}"
        yield Problem(f"{block}.section{place}", keys.section if isinstance(keys.section, str) else None, str(fault))
        return
    assert profile
    of_a_box = ("stiffeners", "end_plate")
    for key in (key for key in details if getattr(keys, key) and not (profile.family == "box" and key in of_a_box)):
        kinds = "I-sections and boxes" if key in of_a_box else "I-sections"
        yield Problem(f"{block}.{key}", profile.name, f"this is for {kinds}: remove it")
    for i, each in enumerate(keys.stiffeners if profile.family == "box" else ()):
        if each.width or each.depth or each.sides == 1:
            remedy = "in a box it is a diaphragm: remove width, sides and depth"
            yield Problem(f"{block}.stiffeners.{i}", each.x, remedy)
    if keys.corner_radius is not None and profile.family not in ("lipped", "walls"):
        remedy = f"the corners of this {profile.family} are set: remove it"
        yield Problem(f"{block}.corner_radius", keys.corner_radius, remedy)
