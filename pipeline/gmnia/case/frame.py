"""The [frame] block: one bay of two columns and two rafters, mirrored about its middle."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BeforeValidator

from gmnia.case.ends import EndKeys, Fixities
from gmnia.case.fields import Block, Number, Span, Thickness, plain_word, within
from gmnia.case.ibeam import IBeam
from gmnia.case.member import Column, SectionKeys, resolved
from gmnia.case.plates import AtStations, Flange, Haunch, PlateKeys, Stations, Stiffener, profile
from gmnia.steel.materials import Steel

MEMBERS = ("left_column", "left_rafter", "right_rafter", "right_column")
# The first row of shells beside a knee's plate is this many of its thicknesses long, and has no room for a stiffener.
KNEE_PLATE_REACH = 3


def _base(value: Any) -> Any:
    word = {"hinged": "pinned", "fork": "pinned", "clamped": "fixed"}.get(plain_word(str(value)), plain_word(value))
    if word in ("pinned", "fixed") or (type(value) in (int, float) and 0 <= value <= 1e9):
        return word
    raise ValueError('give "pinned", "fixed", or the stiffness of a spring in kNm/rad')


@dataclass(frozen=True)
class Part:
    """A member in its place. Its x runs from the base or the eaves, and its top is the outer side."""

    name: str
    keys: Column
    """From end to end of its axis."""
    origin: tuple[float, float]
    along: tuple[float, float]
    outward: tuple[float, float]
    """These three are (x, z) in the frame."""
    clear: tuple[float, float]
    """The stretch of its axis that lies outside the knee."""

    @property
    def words(self) -> str:
        return self.name.replace("_", " ")

    @property
    def is_column(self) -> bool:
        return self.name.endswith("column")

    @property
    def length(self) -> float:
        return self.keys.length

    @property
    def beam(self) -> IBeam:
        """Its shape alone."""
        beam = resolved(self.keys, None)
        assert isinstance(beam, IBeam)
        return beam

    @property
    def turn(self) -> np.ndarray:
        """Its own x, y and z as columns. On the right, they are a mirror image of those on the left."""
        return np.array([[self.along[0], 0, self.outward[0]], [0, 1, 0], [self.along[1], 0, self.outward[1]]])

    def is_named(self, member: str | None) -> bool:
        return member in (self.name, "columns" if self.is_column else "rafters")

    def point(self, x: ArrayLike, z: ArrayLike = 0.0) -> np.ndarray:
        """(x, z) in the frame, on a last axis."""
        return self.origin + np.multiply.outer(x, self.along) + np.multiply.outer(z, self.outward)

    def on_flange(self, height: str, x: ArrayLike) -> np.ndarray:
        return self.point(x, self.beam.level(height, x))


class Frame(Block):
    span: Span
    """Between the columns' axes."""
    eaves: Span
    """From the base to where the axes meet."""
    rise: Annotated[Number, within(0, 50_000, "mm")] = 0.0
    """From there to the ridge."""
    bases: Annotated[Literal["pinned", "fixed"] | float, BeforeValidator(_base)] = "pinned"
    """Or a spring in the frame's plane, kNm/rad."""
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
        return all(keys.is_whole and not keys.is_tube for keys in map(self.keys_of, ("column", "rafter")))

    @property
    def base(self) -> EndKeys:
        if isinstance(self.bases, str):
            return "fixed" if self.bases == "fixed" else "fork"
        return Fixities(major=self.bases)

    def keys_of(self, name: str) -> Column:
        """Of the "column" or the "rafter", as a member on forks."""
        length = self.eaves if name == "column" else math.hypot(self.span / 2, self.rise)
        return Column.model_construct(length=length, **dict(getattr(self, name)))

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
        return self.knee_web or max(part.beam.web.thickness for part in self.parts[:2])

    def knee_plate(self, column: IBeam, rafter: IBeam) -> tuple[PlateKeys, Steel]:
        """The web which gives the panel its thickness, and its steel. A `knee_web` has the grade of the column's web."""
        if self.knee_web:
            plate = _plate_like(column.web, 0.0).model_copy(update={"thickness": self.knee_web})
            return plate, column.steel_of(plate)
        webs = [(beam.web, beam.steel_of(beam.web)) for beam in (column, rafter)]
        return min((each for each in webs if each[0].thickness == self.knee_thickness), key=lambda each: each[1].fy)

    def clear_keys(self, part: Part) -> Column:
        """Of the length outside the knee, with a plate across each of its ends."""
        other = self.parts[int(part.is_column)].beam.lower_flange
        own = part.beam.lower_flange
        plates = (own, other) if part.is_column else (other, own)
        return _shortened(part.keys, *part.clear, plates)


@lru_cache(maxsize=64)
def _parts(frame: Frame) -> tuple[Part, ...]:
    """Each member is cut square, through the point where the two inner flanges meet."""
    columns, rafters = frame.keys_of("column"), frame.keys_of("rafter")
    cos, sin = frame.span / 2 / rafters.length, frame.rise / rafters.length
    places = [((0.0, 0.0), (0.0, 1.0), (-1.0, 0.0)), ((0.0, frame.eaves), (cos, sin), (-sin, cos))]
    column, rafter = (Part("", keys, *place, (0, 0)) for keys, place in zip((columns, rafters), places, strict=True))
    top, start = frame.eaves, 0.0
    for _ in range(40):
        apart = rafter.on_flange("bottom", start) - column.on_flange("bottom", top)
        top, start = top + float(apart[1]), start - float(apart[0]) / cos
    parts = []
    for name in MEMBERS:
        left, side = column if name.endswith("column") else rafter, 1 if name.startswith("left") else -1
        origin, along, outward = (0.0 if side > 0 else frame.span, left.origin[1]), left.along, left.outward
        clear = (0.0, top) if left is column else (start, rafters.length)
        parts.append(Part(name, left.keys, origin, (side * along[0], along[1]), (side * outward[0], outward[1]), clear))
    return tuple(parts)


def _plate_like(plate: PlateKeys, x: float) -> Stiffener:
    return Stiffener.model_construct(x=x, thickness=plate.thickness, grade=plate.grade, fy=plate.fy, fu=plate.fu)


def _shortened(keys: Column, x1: float, x2: float, end_plates: tuple[Flange, Flange]) -> Column:
    length = x2 - x1

    def stations(sizes: Stations) -> AtStations:
        x, values = profile(sizes, keys.length)
        kept = np.unique(np.clip([x1, *x, x2], x1, x2))
        return AtStations.model_construct(x=tuple(kept - x1), values=tuple(np.interp(kept, x, values)))

    def flange(given: Flange | None) -> Flange | None:
        return given and given.model_copy(update={"width": stations(given.width)})

    def haunch(given: Haunch) -> Haunch:
        start, end = given.x1 or x1, min(given.x2, x2)
        depths = given.at(np.linspace(max(start, x1), end, len(given.stations)))
        return Haunch.model_construct(x1=max(start, x1) - x1, x2=end - x1, depth=tuple(depths))

    ribs = [rib.model_copy(update={"x": rib.x - x1}) for rib in keys.stiffeners if x1 + 20 < rib.x < x2 - 20]
    ribs += map(_plate_like, end_plates, (0.0, length))
    changes: dict[str, Any] = {
        "length": length,
        "depth": keys.depth and stations(keys.depth),
        "stiffeners": tuple(ribs),
    }
    changes |= {"top_flange": flange(keys.top_flange), "bottom_flange": flange(keys.bottom_flange)}
    changes["haunches"] = tuple(map(haunch, keys.haunches))
    changes["openings"] = tuple(each.model_copy(update={"x": tuple(x - x1 for x in each.x)}) for each in keys.openings)
    return keys.model_copy(update=changes)
