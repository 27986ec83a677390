"""The keys that describe an I-section: its plates or its rolled sizes, its stiffeners and its haunches."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator, Field

from gmnia.base.errors import Problem
from gmnia.case.material import Grade
from gmnia.fields import (
    AnyCase,
    Block,
    Number,
    OneOrMore,
    Size,
    Sizes,
    Stress,
    Table,
    Thickness,
    Value,
    ValueOrTable,
    also_called,
    within,
)
from gmnia.steel.corrugation import Corrugation, Sine, Trapezoid
from gmnia.structure import Taper


def whole_number(value: Any) -> Any:
    """A table gives its numbers as text or with decimals. true is left to be refused."""
    return {"1": 1, "1.0": 1, "2": 2, "2.0": 2}.get(str(value).strip(), str(value))


class AtStations(Block):
    x: Annotated[tuple[Number, ...], Field(min_length=2, max_length=101)]
    """The rising positions that the values stand at."""
    values: Sizes
    """Linear between the stations, and constant beyond the first and the last."""


Stations = Annotated[Annotated[Sizes, Value] | Annotated[AtStations, Table], ValueOrTable]


def taper_of(stations: Stations, length: float) -> Taper:
    if isinstance(stations, AtStations):
        return Taper(stations.x, stations.values)
    return Taper(tuple(length * i / max(len(stations) - 1, 1) for i in range(len(stations))), stations)


def station_problems(key: str, stations: Stations, length: float) -> Iterator[Problem]:
    if not isinstance(stations, AtStations):
        return
    x = stations.x
    if len(x) != len(stations.values):
        yield Problem(f"{key}.values", list(stations.values), f"give {len(x)} values, one for each x")
    elif x[0] < 0 or x[-1] > length + 0.01 or any(b - a < length / 1000 for a, b in pairwise(x)):
        remedy = f"give rising positions from 0 to {length:g} mm, with a slope in place of a step"
        yield Problem(f"{key}.x", list(x), remedy)
    elif np.abs(np.diff(stations.values) / np.diff(x)).max() > 1.001:
        remedy = "let it change by no more than the distance between two x"
        yield Problem(f"{key}.values", list(stations.values), remedy)


class PlateKeys(Block):
    """Without a steel of its own, a plate takes that of [material]."""

    thickness: Thickness
    """Of this plate."""
    grade: Grade | None = None
    """Of this plate alone. Default: that of the material."""
    fy: Stress | None = None
    """Of this plate alone. Default: that of its grade."""
    fu: Stress | None = None
    """Default: that of its grade, or else estimated from its fy."""

    @property
    def has_own_steel(self) -> bool:
        return bool(self.grade or self.fy or self.fu)


class Flange(PlateKeys):
    width: Stations
    """A number, values at equally spaced stations, or { x, values }."""


class Web(PlateKeys):
    wave_length: Size | None = None
    """A full wave of a sinusoidal web. Flat when absent."""
    wave_depth: Annotated[Number, within(1, 1000, "mm")] | None = None
    """Crest to trough."""
    flat: Size | None = None
    """The flat fold of a trapezoidal web, in place of wave_length."""
    run: Size | None = None
    """The length of its inclined fold along x."""

    @property
    def wave(self) -> Corrugation | None:
        if self.wave_depth and self.flat and self.run:
            return Trapezoid(self.thickness, self.wave_depth, 2 * (self.flat + self.run), self.flat)
        return Sine(self.thickness, self.wave_depth, self.wave_length) if self.wave_depth and self.wave_length else None


FlatWidth = Annotated[Number, within(5, 1000, "mm")]
Sides = Annotated[Literal[1, 2], BeforeValidator(whole_number)]
Flanges = Annotated[
    Literal["top", "bottom", "both"], also_called(upper="top", lower="bottom", outer="top", inner="bottom")
]


def sides_of(flanges: str) -> tuple[int, ...]:
    return {"top": (1,), "bottom": (-1,), "both": (1, -1)}[flanges]


class Stiffener(PlateKeys):
    x: Number
    """Of the middle of its thickness."""
    width: FlatWidth | None = None
    """Of each flat, from the face of the web. Default: out to the flanges' edges."""
    sides: Sides = 2
    """Of the web that have a flat. 1 keeps that on the side of positive y."""
    depth: Size | None = None
    """Down from the top flange. Default: to the bottom flange."""


class CoverPlate(PlateKeys):
    """On the outer face of a flange, and welded along both its edges."""

    flange: Flanges
    """The one that it lies on."""
    width: Size
    """From a fifth of the flange's width to 1.5 times it."""
    x1: Number = 0.0
    """Where it starts."""
    x2: Number | None = None
    """Default: the right end."""


class Cope(Block):
    end: Annotated[Literal["left", "right", "both"], AnyCase]
    """The one that is notched."""
    flange: Flanges = "top"
    """The one that is cut away."""
    length: Size
    """From the member's end."""
    depth: Size
    """From the flange's outer face."""
    radius: Annotated[Number, within(0, 500, "mm")] = 0.0
    """Of its inner corner."""


class LongitudinalStiffener(PlateKeys):
    """A flat on one side of the web."""

    below_top: Size
    """From the inner face of the top flange to the middle of its thickness."""
    width: FlatWidth
    """From the face of the web."""
    x1: Number = 0.0
    """Where it starts."""
    x2: Number | None = None
    """Default: the right end."""


class Haunch(Block):
    """A tee cut from the same section, below it."""

    x1: Number
    """Where it starts. On a rafter, 0 is the eaves."""
    x2: Number
    """Where it ends."""
    depth: Annotated[tuple[Annotated[Number, within(0, 5000, "mm")], ...], Field(min_length=1, max_length=9), OneOrMore]
    """What it adds to the depth, at equally spaced stations."""


class RolledSizes(Block):
    """A rolled I-section that the catalogue does not have."""

    depth: Size
    """Overall."""
    width: Size
    """Of the flanges."""
    web: Thickness
    """Its thickness."""
    flange: Thickness
    """The thickness of each."""
    radius: Annotated[Number, within(1, 100, "mm")]
    """Of the fillets."""
