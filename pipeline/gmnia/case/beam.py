"""The [beam] block: a welded I-beam."""

from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from gmnia.case.fields import AnyCase, Block, Number, Size, Span, Stations, Thickness, also_called, within
from gmnia.errors import Problem
from gmnia.steel.isection import ISection


class Flange(Block):
    width: Stations
    """A number, or values at equally spaced stations."""
    thickness: Thickness


class Web(Block):
    thickness: Thickness
    wave_length: Size | None = None
    """A full wave of a sinusoidal web. Flat when absent."""
    wave_depth: Annotated[Number, within(1, 1000, "mm")] | None = None
    """Crest to trough."""


class Stiffener(Block):
    x: Number
    thickness: Thickness


class Beam(Block):
    span: Span
    depth: Stations
    """Overall. A number, or values at equally spaced stations."""
    top_flange: Flange
    bottom_flange: Flange | None = None
    """Default: as the top."""
    web: Web
    straight: Annotated[Literal["mid", "top", "bottom"], AnyCase] = "mid"
    """The line that stays horizontal."""
    support: Annotated[Literal["fork", "cantilever"], also_called(pinned="fork", simply_supported="fork")] = "fork"
    end_plate: Thickness | None = None
    stiffeners: Annotated[tuple[Stiffener, ...], Field(max_length=200)] = ()

    @property
    def length(self) -> float:
        return self.span

    @property
    def lower_flange(self) -> Flange:
        return self.bottom_flange or self.top_flange

    @property
    def thickest(self) -> float:
        return max(self.top_flange.thickness, self.lower_flange.thickness, self.web.thickness)

    @property
    def corrugated(self) -> bool:
        return self.web.wave_length is not None

    @property
    def kinks(self) -> np.ndarray:
        """The ends, and every station at which a taper may change."""
        lists = (self.depth, self.top_flange.width, self.lower_flange.width)
        shares = np.concatenate([np.linspace(0, 1, max(len(values), 2)) for values in lists])
        return self.span * np.unique(shares.round(12))

    def section(self, x: ArrayLike) -> ISection:
        def at(values: tuple[float, ...]) -> np.ndarray:
            return np.interp(np.asarray(x, dtype=float), np.linspace(0, self.span, len(values)), values)

        top, bottom, web = self.top_flange, self.lower_flange, self.web
        return ISection(
            at(self.depth),
            at(top.width),
            top.thickness,
            at(bottom.width),
            bottom.thickness,
            web.thickness,
            self.corrugated,
        )

    def level(self, height: str, x: ArrayLike) -> np.ndarray:
        """z of a flange's mid-plane ("top", "bottom"), the "shear_centre" or the "centroid"."""
        section = self.section(x)
        underside = -section.h * {"bottom": 0.0, "mid": 0.5, "top": 1.0}[self.straight]
        above = {"top": "h_s", "shear_centre": "z_shear_centre", "centroid": "z_centroid"}
        return underside + section.t_bottom / 2 + (0.0 if height == "bottom" else getattr(section, above[height]))

    def problems(self) -> Iterator[Problem]:
        section, web = self.section(self.kinks), self.web
        narrowest = float(min(section.b_top.min(), section.b_bottom.min()))
        flanges = section.t_top + section.t_bottom
        if section.h_w.min() < flanges / 2:
            remedy = f"the flanges, {flanges:g} mm together, leave no web: deepen the beam or thin the flanges"
            yield Problem("beam.depth", min(self.depth), remedy)
        if self.span < (shortest := max(self.depth) / 3):
            yield Problem(
                "beam.span", self.span, f"give it in mm, and at least a third of the depth, {shortest:.4g} mm"
            )
        for name, flange in (("top_flange", self.top_flange), ("bottom_flange", self.bottom_flange)):
            if flange and not 3 <= min(flange.width) / flange.thickness <= max(flange.width) / flange.thickness <= 200:
                remedy = "a flange must be 3 to 200 times as wide as it is thick: check both, in mm"
                yield Problem(f"beam.{name}.thickness", flange.thickness, remedy)
        if web.thickness > narrowest / 3:
            yield Problem(
                "beam.web.thickness",
                web.thickness,
                f"give at most a third of the flange's width, {narrowest:g} mm",
            )
        if not self.corrugated and section.h_w.max() > 600 * web.thickness:
            yield Problem("beam.web.thickness", web.thickness, "give at least 1/600 of the web's depth")
        if (web.wave_length is None) != (web.wave_depth is None):
            missing = "wave_length" if web.wave_length is None else "wave_depth"
            yield Problem(f"beam.web.{missing}", None, "missing: a sinusoidal web needs wave_length and wave_depth")
        elif web.wave_depth and web.wave_length:
            if web.wave_depth > 0.8 * narrowest:
                remedy = f"the wave must stay on the {narrowest:g} mm flange: give at most {0.8 * narrowest:g} mm"
                yield Problem("beam.web.wave_depth", web.wave_depth, remedy)
            if web.wave_depth > web.wave_length:
                yield Problem(
                    "beam.web.wave_depth", web.wave_depth, f"give at most wave_length, {web.wave_length:g} mm"
                )
            if web.wave_depth < 3 * web.thickness:
                remedy = "give at least 3 web thicknesses, or leave the wave out for a flat web"
                yield Problem("beam.web.wave_depth", web.wave_depth, remedy)
