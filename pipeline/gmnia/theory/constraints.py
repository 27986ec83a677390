"""What ends, restraints and decks do to the trial functions of a member."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from gmnia.case import Case
from gmnia.case.restraints import Deck, Hold, forks_among, merging_distance
from gmnia.theory.basis import POINTS, WEIGHTS, Basis

# Sheeting or a rigid deck lets go for this many flange widths on either side of a bend. So short a flange is too stocky to buckle.
_FREE_AT_A_BEND = 5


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


def deck_twist(case: Case, deck: Deck, x: np.ndarray) -> np.ndarray:
    """A deck holds the flange that it lies on, and the web bends in series with it (EN 1993-1-1 eq. BB.4)."""
    if not deck.twist or not case.ibeam or deck.height == "shear_centre":
        return np.full_like(x, deck.twist)
    return 1 / (1 / deck.twist + 1 / case.ibeam.web_stiffness(x))


def _bends(case: Case, height: str, joints: Sequence[float]) -> dict[float, float]:
    """Where the line at a height turns, with the length that is left free on either side.

    Held on both sides of a bend, however slight, a rigid section could not twist there. A real web bends instead.
    """
    if not (beam := case.ibeam):
        return {}
    slopes = np.diff(beam.level(height, beam.kinks)) / np.diff(beam.kinks)
    places = [*beam.kinks[1:-1][np.abs(np.diff(slopes)) > 1e-9], *joints]
    return {float(x): _FREE_AT_A_BEND * float(min(beam.section(x).b_top, beam.section(x).b_bottom)) for x in places}


def _of_deck(case: Case, deck: Deck, nodes: np.ndarray, basis: Basis, joints: Sequence[float]) -> Iterator[Constraint]:
    member = case.member
    assert member
    edges = np.unique(np.clip(nodes, deck.x1, deck.x2))
    sizes = np.diff(edges)[:, None]
    x, dx = (edges[:-1, None] + sizes * POINTS).ravel(), (sizes * WEIGHTS).ravel()
    if not len(x):
        return

    def moved_at(at: float) -> np.ndarray:
        return _at_height(basis(np.array([at]))[0, 0], float(member.level(deck.height, at)) + deck.offset)

    (values, slopes, _), z = basis(x), member.level(deck.height, x) + deck.offset
    z_slope = (member.level(deck.height, x + 1e-3) + deck.offset - z) / 1e-3
    is_rigid, holding = deck.lateral == math.inf, np.ones(len(x), dtype=bool)
    for bend, free in _bends(case, deck.height, joints).items():
        near = np.abs(x - bend) <= free
        reaches_it = max(deck.x1 - bend, bend - deck.x2) <= merging_distance(member.span)
        if not reaches_it and np.sum(~near) < 2:  # nothing would be left of so short a deck
            continue
        let_go, holding = holding & near, holding & ~near
        if not (reaches_it and nodes[0] <= bend <= nodes[-1]):
            continue
        # A rigid deck still holds the bend itself, and sheeting spans from there to either side.
        if is_rigid:
            at_joint = Hold(bend, "lateral", height=deck.height, offset=deck.offset)
            yield Constraint(moved_at(bend), source=at_joint if bend in joints else deck)
        for side in (let_go & (x < bend), let_go & (x > bend)) if deck.shear else ():
            if length := float(dx[side].sum()):
                edge = float(np.clip(bend + math.copysign(length, x[side][0] - bend), edges[0], edges[-1]))
                yield Constraint(moved_at(edge) - moved_at(bend), deck.shear / length)
    # Along a sloping line, holding every point would hold the twist too, as v and phi have no kinks of their own.
    sloping = is_rigid and np.ptp(z) > 1e-6
    every = holding & (np.arange(len(x)) % 2 == 1) if sloping else holding | (not is_rigid)
    measures = [
        (_at_height(values, z)[every], deck.lateral * dx[every], deck),
        (_at_height(slopes, z) - z_slope[:, None] * _twist(values), deck.shear * dx * holding, None),
        (_twist(values), deck_twist(case, deck, x) * dx, None),
    ]
    for rows, springs, source in measures:
        yield from (Constraint(row, k, source) for row, k in zip(rows, springs, strict=True) if k)


def _thinned_at_bends(case: Case, holds: list[Hold]) -> list[Hold]:
    """A close row of purlins is a deck too. Of those within the free length of a bend, the nearest alone is kept."""
    forks = forks_among(holds)
    points = [hold for hold in holds if hold.movement == "lateral" and hold.x not in forks]
    for height in {hold.height for hold in points} - {"shear_centre"}:
        row = [hold for hold in points if hold.height == height]
        bends = _bends(case, height, ())
        near = {bend: [hold for hold in row if abs(hold.x - bend) < free] for bend, free in bends.items()}
        kept = [min(own, key=lambda hold: (not hold.rigid, abs(hold.x - bend))) for bend, own in near.items() if own]
        holds = [hold for hold in holds if hold in kept or not any(hold in own for own in near.values())]
    return holds


def lateral_constraints(
    case: Case, nodes: np.ndarray, basis: Basis, joints: Sequence[float] = (), every_point: bool = False
) -> list[Constraint]:
    """For v, then phi, between the first and the last node. Where those are cuts, they get forks.

    `joints` are the ends at which other members of a frame meet it at an angle.
    `every_point` keeps the restraints beside a bend, so that each gets its force.
    """
    member = case.member
    assert member
    first, last, margin = nodes[0], nodes[-1], 1e-9 * member.span
    holds = [hold for hold in case.holds if hold.movement != "vertical" and first - margin <= hold.x <= last + margin]
    holds = holds if every_point else _thinned_at_bends(case, holds)
    holds += [Hold(x, movement) for x in (first, last) if 0 < x < member.span for movement in ("lateral", "twist")]
    found = []
    for hold, value in zip(holds, basis(np.array([hold.x for hold in holds]))[0], strict=True):
        z = float(member.level(hold.height, hold.x)) + hold.offset
        found.append(
            Constraint(_twist(value) if hold.movement == "twist" else _at_height(value, z), hold.stiffness, hold)
        )
    for end in (end for end in member.ends if end.x in (first, last)):
        slope = basis(np.array([end.x]))[1, 0]
        if end.minor:
            found.append(Constraint(_at_height(slope, float(member.level("shear_centre", end.x))), end.minor))
        if end.warping and case.ibeam:  # a tube hardly warps
            found.append(Constraint(_twist(slope), end.warping))
    return found + [each for deck in case.decks for each in _of_deck(case, deck, nodes, basis, joints)]


def upright_constraints(case: Case, basis: Basis) -> list[Constraint]:
    assert case.member
    holds = [hold for hold in case.holds if hold.movement == "vertical"]
    values = basis(np.array([hold.x for hold in holds]))[0]
    found = [Constraint(value, hold.stiffness) for hold, value in zip(holds, values, strict=True)]
    return found + [Constraint(basis(np.array([end.x]))[1, 0], end.major) for end in case.member.ends if end.major]
