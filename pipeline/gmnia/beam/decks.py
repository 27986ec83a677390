"""Continuous restraints, and how they and close purlins let go of a flange where it bends."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from gmnia.beam.element import DEGREE, SHORTEST, gauss_points
from gmnia.beam.movements import LATERAL, TWIST, UNIT, Constraint, Movement, arm_of, lateral_slope, of_hold, of_point
from gmnia.structure import ContinuousRestraint, Hold, Member, forks_among, merging_distance
from gmnia.structure.framework import Framework

# A deck lets go for this many flange widths on either side of a bend. So short a flange is too stocky to buckle.
_FREE_AT_A_BEND = 5
# Below this angle, in rad, the free length shrinks with the bend, so that a bend of nothing is none.
_SLIGHT_BEND = 1e-3


def deck_twist(member: Member, deck: ContinuousRestraint, x: np.ndarray) -> np.ndarray:
    """A deck holds the flange that it lies on, and the web bends in series with it (EN 1993-1-1 eq. BB.4)."""
    if not deck.twist or not member.shape.is_open or deck.height == "shear_centre":
        return np.full_like(x, deck.twist)
    return 1 / (1 / deck.twist + 1 / member.shape.web_stiffness(x))


def _bends(member: Member, height: str, joints: Mapping[float, float]) -> dict[float, float]:
    """Where the line at a height turns or steps, with the length that is left free on either side.

    Held on both sides of a bend, a rigid section could not twist there. A real web bends instead.
    """
    if not (beam := member.ibeam) or (len(beam.kinks) == 2 and not joints):
        return {}
    inner, step = beam.kinks[1:-1], 1e-7 * beam.span
    z = beam.level(height, inner + step * np.array([[-3], [-1], [1], [3]]))
    slopes = (z[1::2] - z[::2]) / (2 * step)
    # A step of 1 mm in its height locks the twist as a slight bend does.
    jumps = np.abs(z[2] - z[1] - step * slopes.sum(axis=0))
    angles = (np.abs(slopes[1] - slopes[0]) + _SLIGHT_BEND * jumps).round(8)
    found = {}
    for x, angle in (*zip(inner, angles, strict=True), *joints.items()):
        if angle > 1e-9:
            width = float(min(beam.section(x).b_top, beam.section(x).b_bottom))
            found[float(x)] = _FREE_AT_A_BEND * width * min(angle / _SLIGHT_BEND, 1.0)
    return found


def _is_held_beyond(member: Member, bend: float, reach: float) -> bool:
    """Whether anything holds the member sideways at a bend, or within reach of it on one side."""
    x1, x2 = sorted((bend - math.copysign(merging_distance(member.length), reach), bend + reach))
    stretches = [(deck.x1, deck.x2) for deck in member.decks]
    stretches += [(hold.x, hold.x) for hold in member.holds if hold.movement == "lateral"]
    return bend in (0, member.length) or any(start <= x2 and end >= x1 for start, end in stretches)


def of_deck(
    framework: Framework, number: int, deck: ContinuousRestraint, nodes: np.ndarray, for_forces: bool
) -> Iterator[Constraint]:
    """Yield its constraints between the first and the last node of a member, at the integration points."""
    member, joints = framework.members[number], framework.joints_of(number)
    edges = np.unique(np.clip(nodes, deck.x1, deck.x2))
    x, dx = gauss_points(edges)
    # A deck may end just beyond a node. Held rigidly over that sliver, the whole next element would be.
    has_only_springs = math.inf not in (deck.lateral, deck.twist)
    kept = (np.diff(edges) > SHORTEST * member.length) | (len(edges) == 2) | has_only_springs
    x, dx = x[kept].ravel(), dx[kept].ravel()
    if not len(x):
        return

    def height(at: np.ndarray | float) -> np.ndarray:
        return member.shape.level(deck.height, at) + deck.offset

    def sideways(at: float, is_plumb: bool = False) -> Movement:
        return Movement(number, at, of_hold(member, "lateral", float(height(at)), is_plumb))

    is_rigid, holding = deck.lateral == math.inf, np.ones(len(x), dtype=bool)
    # These points fix an element's polynomial, and its ends are among them.
    all_along = np.unique(np.linspace(edges[:-1], edges[1:], DEGREE + 1)[:, kept])
    angles = {at: framework.angle_of(joint) for at, joint in joints.items()}
    for bend, free in _bends(member, deck.height, angles).items():
        near = np.abs(x - bend) <= free
        reaches_it = max(deck.x1 - bend, bend - deck.x2) <= merging_distance(member.length)
        towards_deck = math.copysign(free, bend - deck.x1)
        if not reaches_it and (np.sum(~near) < 2 or not _is_held_beyond(member, bend, towards_deck)):
            continue  # nothing would be left of so short a deck, or it alone locks nothing
        let_go, holding = holding & near, holding & ~near
        all_along = all_along[np.abs(all_along - bend) > free]
        if not (reaches_it and nodes[0] <= bend <= nodes[-1]):
            continue
        # The deck still holds the bend itself, and sheeting spans from there to either side.
        if spring := deck.lateral if is_rigid else deck.lateral * float(dx[let_go].sum()):
            yield Constraint(sideways(bend, bend in joints and joints[bend].is_mitred), spring, deck)
        for side in (let_go & (x < bend), let_go & (x > bend)) if deck.shear else ():
            if length := float(dx[side].sum()):
                edge = float(np.clip(bend + math.copysign(length, x[side][0] - bend), edges[0], edges[-1]))
                yield Constraint(sideways(edge), deck.shear / length, against=sideways(bend))

    z = height(x)
    # Along a sloping line, holding every integration point would hold the twist too. Every other one will do for a mode.
    # But a sideways load would bend the flange between those, so the forces need it held all along.
    held, springs = x, np.where(holding, deck.lateral * dx, 0.0)
    if is_rigid and np.ptp(z) > 1e-6:
        held = all_along if for_forces else x[1::2][holding[1::2]]
        springs = np.full(len(held), math.inf)
    measures = [
        (held, of_point(LATERAL, height(held)), springs, deck),
        (x, lateral_slope(z, (height(x + 1e-3) - z) / 1e-3), deck.shear * dx * holding, None),
        (x, np.tile(UNIT[TWIST], (len(x), 1)), deck_twist(member, deck, x) * dx, None),
    ]
    for at, weights, springs, source in measures:
        for i in np.flatnonzero(springs):
            yield Constraint(Movement(number, at[i], weights[i]), springs[i], source, y=arm_of(member, deck))


def eased_at_bends(member: Member, holds: list[Hold]) -> list[Hold]:
    """A close row of purlins is a deck too, and lets go within the free length of a bend.

    The nearest keeps its stiffness. Each other gets a spring in series, of the order of the free flange's own
    stiffness, which turns rigid towards the end of that length. So no result jumps as a purlin moves.
    """
    if not (beam := member.ibeam):
        return holds
    forks, eased = forks_among(holds), list(holds)
    points = [i for i, hold in enumerate(holds) if hold.movement == "lateral" and hold.x not in forks]
    for height in sorted({holds[i].height for i in points} - {"shear_centre"}):
        for bend, free in _bends(member, height, {}).items():
            own = member.steel.E * float(getattr(beam.section(bend), f"I_z_{height}")) / free**3
            apart = {i: abs(holds[i].x - bend) for i in points if holds[i].height == height}
            nearest = min((d for i, d in apart.items() if holds[i].stiffness >= own), default=free)
            for i, d in apart.items():
                if nearest < d < free:
                    share = max(d / free, nearest / d)
                    give = 1 / eased[i].stiffness + (1 / share - 1) ** 2 / own
                    eased[i] = replace(eased[i], stiffness=1 / give if give > 1e-6 / own else math.inf)
    return eased
