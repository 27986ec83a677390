"""What the holds of a member do for a part of it that can bow: a flange, or its whole section."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from gmnia.beam.decks import deck_twist
from gmnia.structure import End, Hold, Member, forks_among
from gmnia.survey.lengths import BracedPart


def _with_holds(part: BracedPart, holds: list[tuple[Hold, float]]) -> BracedPart:
    """Each hold comes with the share of its stiffness that the part gets."""
    rigid = [hold.x for hold, share in holds if share and hold.rigid]
    springs = [(hold.x, share * hold.stiffness) for hold, share in holds if share and not hold.rigid]
    return replace(part, held=part.held + rigid, springs=part.springs + springs)


def _unless_free(member: Member) -> list[End]:
    return [end for end in member.shape.ends if end.held or end.guided]


def braced_in_plane(part: BracedPart, member: Member) -> BracedPart:
    clamps = {end.x: end.major for end in _unless_free(member)}
    part = replace(part, tips=member.shape.tips, hinges=member.shape.hinges, clamps=clamps)
    return _with_holds(part, [(hold, 1.0) for hold in member.holds if hold.movement == "vertical"])


def braced_laterally(part: BracedPart, member: Member, share_of: Callable[[str, float, float], float]) -> BracedPart:
    """`share_of` tells how much the part gets of a hold at a height, an offset and an x."""
    clamps = {end.x: end.minor for end in _unless_free(member)}
    # An end on a twist spring bounds a length as a fork does.
    held = {*forks_among(member.holds), *(end.x for end in member.shape.ends if end.held)}
    part = replace(part, held=sorted(held), tips=member.shape.tips, clamps=clamps)
    lateral = [hold for hold in member.holds if hold.movement == "lateral"]
    part = _with_holds(part, [(hold, share_of(hold.height, hold.offset, hold.x)) for hold in lateral])
    for deck in member.decks:
        under, share = (part.s >= deck.x1) & (part.s <= deck.x2), share_of(deck.height, deck.offset, deck.x1)
        if share and deck.lateral == math.inf:  # it cannot bow there, whatever its force
            part = replace(part, force=part.force * ~under, usage=part.usage * ~under)
            part = replace(part, held=[*part.held, deck.x1, deck.x2])
        elif share:
            bedding, tension = under * share * deck.lateral, under * share * deck.shear
            part = replace(part, bedding=part.bedding + bedding, twisting=part.twisting + tension)
    return part


class Twisting(NamedTuple):
    """What a section's twist means for its flanges."""

    lever: Callable[[Any], Any]
    """It gives the distance between them at x."""
    I_t: np.ndarray | float
    """At the stations of a part."""


def share_of_bending(axial: np.ndarray, couple: np.ndarray) -> float:
    """Return how much of a flange's force comes from the `couple` of the member's moment."""
    return np.abs(couple).max() / max(np.abs(couple).max() + np.abs(axial).max(), 1e-30)


def braced_as_a_flange(
    part: BracedPart, member: Member, section: Twisting, is_compressed: bool, by_bending: float
) -> BracedPart:
    """A flange is also held by whatever stops its section from twisting, as far as its force comes from bending."""
    beam, h_s = member.shape, section.lever(part.s)

    def lever(x: float) -> float:
        return float(section.lever(x))

    def share_of(height: str, offset: float, x: float) -> float:
        """A hold braces the flange that it is near. One near the middle shares itself, if the member is compressed."""
        above = beam.level(height, x) + offset - beam.level("bottom", x)
        towards = part.side * (2 * above / lever(x) - 1)
        return 1.0 if towards > 0.5 else 0.5 if is_compressed and towards > -0.5 else 0.0

    part = braced_laterally(part, member, share_of)
    if by_bending > 0.9:  # a column can bow without twisting
        twists = [hold for hold in member.holds if hold.movement == "twist" and (hold.rigid or hold.by != "end")]
        part = _with_holds(part, [(hold, lever(hold.x) ** -2) for hold in twists])
    clamps = {}
    for end in _unless_free(member):
        clamps[end.x] = min(end.minor / 2, 2 * end.warping / lever(end.x) ** 2 if by_bending > 0.1 else math.inf)
    # What holds the flange itself there makes up for a spring under the section.
    braced = {hold.x for hold in member.restraints if hold.rigid and hold.movement != "vertical"}
    sprung = [end for end in beam.ends if end.held and end.twist < math.inf and end.x not in braced]
    soft = {end.x: end.twist / lever(end.x) ** 2 / by_bending for end in sprung if by_bending > 0.1}
    bedding = part.bedding
    for deck in member.decks:
        under = (part.s >= deck.x1) & (part.s <= deck.x2)
        bedding = bedding + under * by_bending * np.minimum(deck_twist(member, deck, part.s), 1e7) / h_s**2
    twisting = part.twisting + by_bending * member.steel.G * section.I_t / h_s**2
    return replace(part, clamps=clamps, soft=soft, bedding=bedding, twisting=twisting)
