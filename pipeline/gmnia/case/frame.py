"""The [frame] block: one bay of two columns and two rafters, mirrored about its middle."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator

from gmnia import structure
from gmnia.case.ends import EndKeys, Fixities
from gmnia.case.material import Material
from gmnia.case.member import Column, MemberKeys, SectionKeys, plate_steel, resolved
from gmnia.case.plates import AtStations, Flange, Haunch, PlateKeys, Stations, Stiffener, taper_of
from gmnia.case.segments import Segment
from gmnia.fields import Block, Number, Span, Thickness, plain_word, within
from gmnia.structure import IBeam, Placed, Plate

MEMBERS = ("left_column", "left_rafter", "right_rafter", "right_column")
# A rafter's length is seldom a round number, so a position this near its end, in mm, means the end.
AT_THE_END = 10
_ALONG = ("segments", "cover_plates")


def _base(value: Any) -> Any:
    word = {"hinged": "pinned", "fork": "pinned", "clamped": "fixed"}.get(plain_word(str(value)), plain_word(value))
    if word in ("pinned", "fixed") or (type(value) in (int, float) and 0 <= value <= 1e9):
        return word
    raise ValueError('give "pinned", "fixed", or the stiffness of a spring in kNm/rad')


def _keys_at(keys: Column, x: float) -> MemberKeys:
    """Return the keys of the section at one of a member's ends."""
    there = (each for each in keys.segments if each.x1 <= x <= each.extent(keys.length)[1])
    return keys.as_segment(next(there, None))


@dataclass(frozen=True, kw_only=True)
class Part(Placed):
    """A member of a frame as the case file names it. Its shape has no steels of its own."""

    key: str
    keys: Column
    """From end to end of its axis."""

    @property
    def at_knee(self) -> IBeam:
        """The shape without steps that it has at the knee."""
        return self.beam.shape_at(self.length if self.is_column else 0.0)

    @property
    def keys_at_knee(self) -> MemberKeys:
        return _keys_at(self.keys, self.length if self.is_column else 0.0)

    def is_named(self, member: str | None) -> bool:
        return member in (self.key, f"{self.role}s")


class Frame(Block):
    span: Span
    """Between the columns' axes."""
    eaves: Span
    """From the base to where the axes meet."""
    rise: Annotated[Number, within(0, 50_000, "mm")] = 0.0
    """From the eaves to the ridge."""
    bases: Annotated[Literal["pinned", "fixed"] | float, BeforeValidator(_base)] = "pinned"
    """pinned, fixed, or a spring in the frame's plane in kNm/rad."""
    planar: bool = False
    """Hold the whole frame in its plane."""
    column: SectionKeys
    """From the base up."""
    rafter: SectionKeys
    """From the eaves to the ridge."""
    knee_web: Thickness | None = None
    """Of the panel where they meet. Default: the thicker of their webs."""

    @property
    def length(self) -> float:
        return self.span

    @property
    def finishes(self) -> set[str]:
        return set()

    @property
    def thickest(self) -> float:
        return max(self.keys_of(name).thickest for name in ("column", "rafter"))

    @property
    def is_whole(self) -> bool:
        return all(keys.is_whole and keys.is_an_i for keys in map(self.keys_of, ("column", "rafter")))

    @property
    def base(self) -> EndKeys:
        if isinstance(self.bases, str):
            return "fixed" if self.bases == "fixed" else "fork"
        return Fixities(major=self.bases)

    def keys_of(self, name: str) -> Column:
        """Of the "column" or the "rafter", as a member on forks."""
        length = self.eaves if name == "column" else math.hypot(self.span / 2, self.rise)
        keys = Column.model_construct(length=length, **dict(getattr(self, name)))

        def reaching(x: float | None) -> Any:
            return length if x is not None and abs(x - length) <= AT_THE_END else x

        changes = {
            key: tuple(e.model_copy(update={"x2": reaching(e.x2)}) for e in getattr(keys, key)) for key in _ALONG
        }
        return keys.model_copy(update=changes | {"hinges": tuple(map(reaching, keys.hinges))})

    @property
    def parts(self) -> tuple[Part, ...]:
        """From left to right."""
        return _parts(self)

    @property
    def knee(self) -> np.ndarray:
        """The corners of the left knee's panel: the inner one, then round by the column's outer flange."""
        column, rafter = self.parts[:2]
        (top, _), (start, _) = column.clear[::-1], rafter.clear
        a, b = column.on_flange("top", top), rafter.on_flange("top", start)
        ways = np.transpose([a - column.on_flange("top", top - 1), rafter.on_flange("top", start + 1) - b])
        return np.array([column.on_flange("bottom", top), a, a + ways[:, 0] * np.linalg.solve(ways, b - a)[0], b])

    @property
    def knee_thickness(self) -> float:
        return self.knee_web or max(part.at_knee.web.thickness for part in self.parts[:2])

    def knee_panel(self, material: Material) -> Plate:
        """Return the web that gives the panel its thickness. A `knee_web` has the grade of the column's web."""
        column, rafter = (resolved(part.keys_at_knee, material) for part in self.parts[:2])
        assert isinstance(column, IBeam) and isinstance(rafter, IBeam)
        if self.knee_web:
            keys = self.parts[0].keys_at_knee.plates.web.model_copy(update={"thickness": self.knee_web})
            return Plate(*plate_steel(keys, material))
        thickest = (web for web in (column.web, rafter.web) if web.thickness == self.knee_thickness)
        return min(thickest, key=lambda web: web.steel.fy)

    def clear_keys(self, part: Part) -> Column:
        """Of the length outside the knee, with a plate across each of its ends."""
        other = self.parts[int(part.is_column)].keys_at_knee.plates.bottom_flange
        own = _keys_at(part.keys, 0.0 if part.is_column else part.length).plates.bottom_flange
        plates = (own, other) if part.is_column else (other, own)
        return _shortened(part.keys, *part.clear, plates)


@lru_cache(maxsize=64)
def _parts(frame: Frame) -> tuple[Part, ...]:
    """Each member is cut square, through the point where the two inner flanges meet."""
    columns, rafters = frame.keys_of("column"), frame.keys_of("rafter")
    cos, sin = frame.span / 2 / rafters.length, frame.rise / rafters.length

    def on_the_left(role: Literal["column", "rafter"], keys: Column, **place: Any) -> Part:
        shape = resolved(keys, None)
        return Part(key=f"left_{role}", name=f"left {role}", role=role, keys=keys, shape=shape, clear=(0, 0), **place)

    def on_the_right(left: Part) -> Part:
        along, outward = ((-x, z) for x, z in (left.along, left.outward))
        names = {"key": f"right_{left.role}", "name": f"right {left.role}"}
        return replace(left, origin=(frame.span, left.origin[1]), along=along, outward=outward, **names)  # type: ignore[arg-type]

    column = on_the_left("column", columns, along=(0.0, 1.0), outward=(-1.0, 0.0))
    rafter = on_the_left("rafter", rafters, origin=(0.0, frame.eaves), along=(cos, sin), outward=(-sin, cos))
    top, start = frame.eaves, 0.0
    for _ in range(40):
        apart = rafter.on_flange("bottom", start) - column.on_flange("bottom", top)
        top, start = top + float(apart[1]), start - float(apart[0]) / cos
    column, rafter = replace(column, clear=(0.0, top)), replace(rafter, clear=(start, rafters.length))
    return column, rafter, on_the_right(rafter), on_the_right(column)


def _plate_like(plate: PlateKeys, x: float) -> Stiffener:
    return Stiffener.model_construct(x=x, thickness=plate.thickness, grade=plate.grade, fy=plate.fy, fu=plate.fu)


def _shortened(keys: Column, x1: float, x2: float, end_plates: tuple[Flange, Flange]) -> Column:
    length = x2 - x1

    def stations(sizes: Stations) -> AtStations:
        taper = taper_of(sizes, keys.length)
        kept = np.unique(np.clip([x1, *taper.x, x2], x1, x2))
        return AtStations.model_construct(x=tuple(kept - x1), values=tuple(taper.at(kept)))

    def flange(given: Flange | None) -> Flange | None:
        return given and given.model_copy(update={"width": stations(given.width)})

    def clipped(each: Any) -> dict[str, float]:
        return {"x1": max(each.x1 - x1, 0.0), "x2": min(each.x2 or x2, x2) - x1}

    def segment(given: Segment) -> Segment:
        own = keys.as_segment(given)
        plates = {name: flange(getattr(own, name)) for name in ("top_flange", "bottom_flange")}
        return given.model_copy(update=clipped(given) | plates | {"depth": own.depth and stations(own.depth)})

    def haunch(given: Haunch) -> Haunch:
        start, end = given.x1 or x1, min(given.x2, x2)
        whole = structure.Haunch(given.x1, given.x2, given.depth)
        depths = whole.at(np.linspace(max(start, x1), end, len(whole.stations)))
        return Haunch.model_construct(x1=max(start, x1) - x1, x2=end - x1, depth=tuple(depths))

    stiffeners = [each.model_copy(update={"x": each.x - x1}) for each in keys.stiffeners if x1 + 20 < each.x < x2 - 20]
    stiffeners += map(_plate_like, end_plates, (0.0, length))
    changes: dict[str, Any] = {
        "length": length,
        "depth": keys.depth and stations(keys.depth),
        "stiffeners": tuple(stiffeners),
    }
    changes |= {"top_flange": flange(keys.top_flange), "bottom_flange": flange(keys.bottom_flange)}
    changes["segments"] = tuple(map(segment, keys.segments))
    changes["cover_plates"] = tuple(each.model_copy(update=clipped(each)) for each in keys.cover_plates)
    changes["hinges"] = tuple(x - x1 for x in keys.hinges)
    changes["haunches"] = tuple(map(haunch, keys.haunches))
    changes["openings"] = tuple(each.model_copy(update={"x": tuple(x - x1 for x in each.x)}) for each in keys.openings)
    return keys.model_copy(update=changes)
