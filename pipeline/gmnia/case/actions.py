"""Loads and restraints."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from gmnia.case.fields import AnyCase, Block, Height, Number, Offset, OneOrMore, plain_word, within


def _plausible(value: float) -> float:
    if value and not 1e-9 <= abs(value) <= 1e9:
        raise ValueError("give a size from 1e-9 to 1e9, in kN, kN/m or kNm")
    return value


LoadValue = Annotated[Number, AfterValidator(_plausible)]


class Udl(Block):
    kind: Literal["udl"]
    value: LoadValue
    """kN/m, downward positive."""
    x1: Number = 0.0
    x2: Number | None = None
    """Default: the right end."""
    height: Height = "shear_centre"
    offset: Offset = 0.0
    """Further up from that height, mm."""

    def extent(self, length: float) -> tuple[float, float]:
        return self.x1, length if self.x2 is None else self.x2


class PointLoad(Block):
    kind: Literal["point"]
    value: LoadValue
    """kN, downward positive."""
    x: Number
    height: Height = "shear_centre"
    offset: Offset = 0.0
    """Further up from that height, mm."""
    bearing: Annotated[Number, within(5, 5000, "mm")] | None = None
    """Length that the shell model spreads it over. Default: 100 mm, at most span/50."""


class EndMoments(Block):
    kind: Literal["end_moments"]
    left: LoadValue = 0.0
    """kNm, positive compresses the top flange."""
    right: LoadValue = 0.0


class AxialLoad(Block):
    kind: Literal["axial"]
    value: LoadValue
    """kN at the centroid, compression positive."""


def _plain_kind(load: Any) -> Any:
    if isinstance(load, dict) and "kind" in load:
        return {**load, "kind": plain_word(load["kind"])}
    return load


Load = Annotated[Udl | PointLoad | EndMoments | AxialLoad, Field(discriminator="kind"), BeforeValidator(_plain_kind)]


class Restraint(Block):
    kind: Annotated[Literal["lateral", "fork", "support"], AnyCase]
    """lateral: at a height. fork: lateral and twist. support: a fork that also holds vertically."""
    x: Annotated[tuple[Number, ...], Field(min_length=1, max_length=200), OneOrMore]
    height: Height = "shear_centre"
    offset: Offset = 0.0
    """Further up from that height, mm."""
