"""What ends, restraints and decks do to the trial functions of a member."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from gmnia.beam.basis import POINTS, WEIGHTS, Basis
from gmnia.structure import (
    Deck,
    Hold,
    Member,
    forks_among,
    merging_distance,
)

# A deck lets go for this many flange widths on either side of a bend. So short a flange is too stocky to buckle.
_FREE_AT_A_BEND = 5
# Below this angle, in rad, the free length shrinks with the bend, so that a bend of nothing is none.
_SLIGHT_BEND = 1e-3


@dataclass(frozen=True)
class Constraint:
    """A combination of the amplitudes, held at zero or by a spring."""

    row: np.ndarray
    stiffness: float = math.inf
    source: Hold | Deck | None = None
    """Set if its force is a reaction of that restraint."""


def held_by(stiffness: np.ndarray, constraints: list[Constraint]) -> tuple[np.ndarray, np.ndarray]:
    """The stiffness with the springs added, and as columns the shapes that the rigid constraints leave free."""
    if springs := [each for each in constraints if each.stiffness < math.inf]:
        rows = np.array([spring.row for spring in springs])
        stiffness = stiffness + (rows.T * [spring.stiffness for spring in springs]) @ rows
    scale = 1 / np.sqrt(np.diag(stiffness))
    rigid = [each.row * scale for each in constraints if each.stiffness == math.inf]
    if not rigid:
        return stiffness, np.diag(scale)
    _, sizes, directions = np.linalg.svd(rigid / np.linalg.norm(rigid, axis=1, keepdims=True))
    return stiffness, scale[:, None] * directions[int(np.sum(sizes > 1e-9)) :].T


def _at_height(values: np.ndarray, z: np.ndarray | float) -> np.ndarray:
    """v - z phi."""
    return np.concatenate([values, -np.reshape(z, (*np.shape(z), 1)) * values], axis=-1)


def _twist(values: np.ndarray) -> np.ndarray:
    return np.concatenate([0 * values, values], axis=-1)


def deck_twist(member: Member, deck: Deck, x: np.ndarray) -> np.ndarray:
    """A deck holds the flange that it lies on, and the web bends in series with it (EN 1993-1-1 eq. BB.4)."""
    if not deck.twist or not member.ibeam or deck.height == "shear_centre":
        return np.full_like(x, deck.twist)
    return 1 / (1 / deck.twist + 1 / member.ibeam.web_stiffness(x))


def _bends(member: Member, height: str, joints: Mapping[float, float]) -> dict[float, float]:
    """Where the line at a height turns, with the length that is left free on either side.

    Held on both sides of a bend, a rigid section could not twist there. A real web bends instead.
    """
    if not (beam := member.ibeam):
        return {}
    slopes = np.diff(beam.level(height, beam.kinks)) / np.diff(beam.kinks)
    found = {}
    for x, angle in (*zip(beam.kinks[1:-1], np.abs(np.diff(slopes)), strict=True), *joints.items()):
        if angle > 1e-9:
            width = float(min(beam.section(x).b_top, beam.section(x).b_bottom))
            found[float(x)] = _FREE_AT_A_BEND * width * min(angle / _SLIGHT_BEND, 1.0)
    return found


def _is_held_beyond(member: Member, bend: float, reach: float) -> bool:
    """Whether anything holds the member sideways at a bend, or within reach of it on one side."""
    x1, x2 = sorted((bend - math.copysign(merging_distance(member.length), reach), bend + reach))
    stretches = [(deck.x1, deck.x2) for deck in member.decks] + [
        (h.x, h.x) for h in member.holds if h.movement == "lateral"
    ]
    return bend in (0, member.length) or any(start <= x2 and end >= x1 for start, end in stretches)


def _of_deck(
    member: Member, deck: Deck, nodes: np.ndarray, basis: Basis, joints: Mapping[float, float]
) -> Iterator[Constraint]:
    shape = member.shape
    edges = np.unique(np.clip(nodes, deck.x1, deck.x2))
    sizes = np.diff(edges)[:, None]
    x, dx = (edges[:-1, None] + sizes * POINTS).ravel(), (sizes * WEIGHTS).ravel()
    if not len(x):
        return

    def moved_at(at: float) -> np.ndarray:
        return _at_height(basis(np.array([at]))[0, 0], float(shape.level(deck.height, at)) + deck.offset)

    (values, slopes, _), z = basis(x), shape.level(deck.height, x) + deck.offset
    z_slope = (shape.level(deck.height, x + 1e-3) + deck.offset - z) / 1e-3
    is_rigid, holding = deck.lateral == math.inf, np.ones(len(x), dtype=bool)
    for bend, free in _bends(member, deck.height, joints).items():
        near = np.abs(x - bend) <= free
        reaches_it = max(deck.x1 - bend, bend - deck.x2) <= merging_distance(shape.span)
        if not reaches_it and (
            np.sum(~near) < 2 or not _is_held_beyond(member, bend, math.copysign(free, bend - deck.x1))
        ):
            continue  # nothing would be left of so short a deck, or it alone locks nothing
        let_go, holding = holding & near, holding & ~near
        if not (reaches_it and nodes[0] <= bend <= nodes[-1]):
            continue
        # The deck still holds the bend itself, and sheeting spans from there to either side.
        if spring := deck.lateral if is_rigid else deck.lateral * float(dx[let_go].sum()):
            at_joint = Hold(bend, "lateral", spring, deck.height, deck.offset)
            yield Constraint(moved_at(bend), spring, at_joint if bend in joints else deck)
        for side in (let_go & (x < bend), let_go & (x > bend)) if deck.shear else ():
            if length := float(dx[side].sum()):
                edge = float(np.clip(bend + math.copysign(length, x[side][0] - bend), edges[0], edges[-1]))
                yield Constraint(moved_at(edge) - moved_at(bend), deck.shear / length)
    # Along a sloping line, holding every point would hold the twist too, as v and phi have no kinks of their own.
    sloping = is_rigid and np.ptp(z) > 1e-6
    every = holding & (np.arange(len(x)) % 2 == 1) if sloping else holding
    measures = [
        (_at_height(values, z)[every], deck.lateral * dx[every], deck),
        (_at_height(slopes, z) - z_slope[:, None] * _twist(values), deck.shear * dx * holding, None),
        (_twist(values), deck_twist(member, deck, x) * dx, None),
    ]
    for rows, springs, source in measures:
        yield from (Constraint(row, k, source) for row, k in zip(rows, springs, strict=True) if k)


def _eased_at_bends(member: Member, holds: list[Hold]) -> list[Hold]:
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


def lateral_constraints(
    member: Member,
    nodes: np.ndarray,
    basis: Basis,
    joints: Mapping[float, float] | None = None,
    every_point: bool = False,
) -> list[Constraint]:
    """For v, then phi, between the first and the last node. Where those are cuts, they get forks.

    `joints` are the ends at which other members of a frame meet it, with their angles.
    `every_point` keeps the restraints beside a bend as they are, so that each gets its force.
    """
    shape = member.shape
    first, last, margin = nodes[0], nodes[-1], 1e-9 * shape.span
    holds = [hold for hold in member.holds if hold.movement != "vertical" and first - margin <= hold.x <= last + margin]
    holds = holds if every_point else _eased_at_bends(member, holds)
    holds += [Hold(x, movement) for x in (first, last) if 0 < x < shape.span for movement in ("lateral", "twist")]
    found = []
    for hold, value in zip(holds, basis(np.array([hold.x for hold in holds]))[0], strict=True):
        z = float(shape.level(hold.height, hold.x)) + hold.offset
        found.append(
            Constraint(_twist(value) if hold.movement == "twist" else _at_height(value, z), hold.stiffness, hold)
        )
    for end in (end for end in shape.ends if end.x in (first, last)):
        slope = basis(np.array([end.x]))[1, 0]
        if end.minor:
            found.append(Constraint(_at_height(slope, float(shape.level("shear_centre", end.x))), end.minor))
        if end.warping and member.ibeam:  # a tube hardly warps
            found.append(Constraint(_twist(slope), end.warping))
    return found + [each for deck in member.decks for each in _of_deck(member, deck, nodes, basis, joints or {})]


def upright_constraints(member: Member, basis: Basis) -> list[Constraint]:
    holds = [hold for hold in member.holds if hold.movement == "vertical"]
    values = basis(np.array([hold.x for hold in holds]))[0]
    found = [Constraint(value, hold.stiffness) for hold, value in zip(holds, values, strict=True)]
    return found + [Constraint(basis(np.array([end.x]))[1, 0], end.major) for end in member.shape.ends if end.major]
