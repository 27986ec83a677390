"""Restraints that stand so close together that they would clamp a member.

Two stiff restraints hold the slope between them, however near they are. That doubles a critical load,
and it hardly fades with their distance: a pair a tenth of the span apart still gives 1.9 times a single one.
So the closest are merged into the one point that they stand for. `couples` measures what the next closest do.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from gmnia.case.actions import Load, PointLoad
from gmnia.case.heights import at_one_height
from gmnia.case.points import (
    SIDEWAYS,
    TWIST,
    VERTICAL,
    Point,
    anchor_of,
    at_points,
    described,
    gathered,
    groups,
    landmarks_of,
    points_of,
)
from gmnia.case.positions import StructureKeys
from gmnia.case.restraints import Restraint, decks_of
from gmnia.case.springs import stiff_as_rigid
from gmnia.case.truss import Truss
from gmnia.structure import Hold, is_held_by_its_plate, merging_distance

# Restraints are one point only if the next is this many times as far away. In a row, as under a deck, it is not.
_ISOLATION = 3


def _next_merge(structure: StructureKeys, points: list[Point]) -> list[Point] | None:
    """Points that are one. The stronger kinds are looked at alone first, so that a row of weaker ones hides no pair."""
    reach = merging_distance(structure.length)

    def one_point(xs: list[float], room: float) -> bool:
        if xs[-1] - xs[0] > 2 * reach:
            return False
        widest = max(b - a for a, b in pairwise(xs))
        return widest <= reach + 1e-6 and room > _ISOLATION * widest

    kinds = [{VERTICAL}, SIDEWAYS, {TWIST}, *({line} for line in sorted(SIDEWAYS))]
    if not isinstance(structure, Truss):  # whose chords bend each by itself
        kinds.append(set())
    for among, lines in product(([point for point in points if point.rigid], points), kinds):
        kind = [point for point in among if point.lines >= lines]
        for xs in groups(kind, one_point):
            group = [point for point in kind if point.x in xs]
            if set(xs) - {point.x for point in group if point.restraint is None}:
                return group
    return None


def as_a_point(deck: Restraint, length: float) -> Restraint:
    """Return the restraint at one point that stands for a short deck which holds sideways."""
    (own,) = decks_of(length, [deck])
    is_rigid, extent = deck.lateral is True, own.x2 - own.x1
    keys: dict[str, object] = {"member": deck.member, "x": ((own.x1 + own.x2) / 2,), "kind": "fork"}
    if not (is_rigid and deck.twist is True):
        keys |= {"kind": "lateral", "height": deck.height, "offset": deck.offset}
    stiffness = None if is_rigid else own.lateral * extent / 1e3
    return Restraint.model_validate(keys).model_copy(update={"stiffness": stiffness})


def _short_decks_as_points(structure: StructureKeys, given: Sequence[Restraint]) -> tuple[list[Restraint], list[str]]:
    restraints, said = list(given), []
    for i, r in enumerate(stiff_as_rigid(structure, given)):
        for deck in decks_of(structure.length, [r]):
            if r.lateral is True and deck.x2 - deck.x1 <= merging_distance(structure.length):
                restraints[i] = as_a_point(r, structure.length)
                said.append(
                    f"The continuous restraint from x = {deck.x1:g} to {deck.x2:g} (restraints.{i}) was taken as one "
                    "point: so short and rigid, it would act as a clamp."
                )
    return restraints, said


def merge_restraints(
    structure: StructureKeys, given: tuple[Restraint, ...], loads: Sequence[Load]
) -> tuple[tuple[Restraint, ...], list[str]]:
    """The restraints, each in its place, with each close group as one point; and a sentence on each such group."""
    if not given:
        return (), []
    restraints, said = _short_decks_as_points(structure, given)
    restraints, about_heights = at_one_height(structure, restraints)
    said += about_heights
    hardened = stiff_as_rigid(structure, restraints)
    points, landmarks = points_of(structure, hardened), landmarks_of(structure, loads)
    while group := _next_merge(structure, points):
        anchor = anchor_of(group, landmarks)
        points = gathered(points, group, anchor)
        said.append(
            f"The {described(group)} were merged into one point at x = {anchor.x:.10g}: "
            "so close together, they would act as a clamp."
        )
    pairs = zip(restraints, at_points(structure, hardened, points), strict=True)
    return tuple(r.model_copy(update={"x": at.x}) for r, at in pairs), said


def about_stiff_plates(loads: Sequence[Load], held: Sequence[Hold]) -> Iterator[str]:
    """`held` is what the restraints and the loads of a single member hold."""
    for i, load in enumerate(loads):
        if isinstance(load, PointLoad) and load.stiff and not is_held_by_its_plate(held, load.x, load.height):
            yield (
                f"The stiff plate at x = {load.x:g} (loads.{i}) does not hold the flange sideways: "
                "so close to another rigid restraint, it would act as a clamp."
            )
