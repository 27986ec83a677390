"""One thing that the engineer must still check."""

from collections.abc import Iterator
from dataclasses import dataclass

from gmnia.structure import Member, PointLoad

# An unstiffened end that needs a longer seat than this, in mm, gets a warning as well.
ORDINARY_SEAT = 50


@dataclass(frozen=True)
class Omission:
    words: str
    covered_by_shells: bool = False
    """Whether a GMNIA takes it off the list."""
    may_govern: bool = False
    """Whether the GMNIA may lie far below the formulas for it."""
    seat: float | None = None
    """The stiff bearing that it asks for under the given loads, in mm."""
    bars_a_pass: bool = False
    """Whether it is a detail of the member itself that no formula covers, so that only a GMNIA can pass it."""

    @property
    def warnings(self) -> list[str]:
        if (self.seat or 0) <= ORDINARY_SEAT:
            return []
        return [
            f"An end without a stiffener needs {self.seat:.0f} mm of stiff bearing, or a connection to its web. "
            "Give design.support_bearing, or beam.end_plate."
        ]


def no_rule(words: str) -> Omission:
    """Return one for which only a GMNIA can give a pass."""
    return Omission(words, covered_by_shells=True, may_govern=True, bars_a_pass=True)


def sideways_crippling(member: Member) -> Iterator[Omission]:
    """The rules for patch loads, the shells' bulges and the model factor are all for loads along z."""
    if any(isinstance(load, PointLoad) and load.direction == "y" and load.value for load in member.forces):
        yield Omission("Crippling of the walls under the sideways point loads")


def shear_lag(section_class: int, width: float, span: float) -> Iterator[Omission]:
    """Ask this of a bent member, with the width of its widest flange."""
    if section_class >= 3 and width / 2 > span / 50:
        yield Omission("Shear lag in the wide flanges (EN 1993-1-5 3.1)", covered_by_shells=True)
