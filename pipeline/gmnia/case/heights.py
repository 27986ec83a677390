"""Restraints that hold one flange at two heights.

They would stop it from twisting, however little the heights differ, and that can raise a critical load fivefold.
So the second of them is taken as the one restraint that it stands for, as in `clamps` along the member.
"""

from collections.abc import Sequence
from itertools import combinations

from gmnia.case.ibeam import IBeam
from gmnia.case.restraints import ONE_HEIGHT, Restraint, merging_distance

_IF_MEANT = 'together, they would stop the twist. If that is meant, add a restraint of the kind "twist".'


def _stretches(restraint: Restraint, length: float) -> list[tuple[float, float]]:
    """Where it holds the member sideways at a height of its own."""
    if restraint.kind == "lateral":
        return [(x, x) for x in restraint.x]
    return [(restraint.x1 or 0.0, restraint.x2 or length)] if restraint.lateral or restraint.shear else []


def _shared_places(one: Restraint, other: Restraint, length: float) -> list[float]:
    """The x of `other` that lie at or next to a place which `one` holds. Of a deck, one for each such place."""
    places = []
    for start, end in _stretches(other, length):
        for x1, x2 in _stretches(one, length):
            if max(x1, start) - min(x2, end) <= merging_distance(length):
                places.append(min(max((max(x1, start) + min(x2, end)) / 2, start), end))
    return list(dict.fromkeys(places))


def _is_rigid(restraint: Restraint) -> bool:
    return restraint.lateral is True or (restraint.kind == "lateral" and not restraint.stiffness)


def at_one_height(beam: IBeam, given: Sequence[Restraint]) -> tuple[list[Restraint], list[str]]:
    """Each keeps its number. Of two, the rigid one stays as it is; failing that the deck, and then the earlier one."""
    restraints, said = list(given), []
    order = sorted(range(len(given)), key=lambda i: (not _is_rigid(given[i]), given[i].kind != "continuous"))

    def is_just_beside(one: Restraint, other: Restraint, x: float) -> bool:
        apart = abs(float(beam.level(one.height, x) - beam.level(other.height, x)) + one.offset - other.offset)
        return apart <= min(ONE_HEIGHT, float(beam.section(x).h) / 4)

    for i, j in combinations(order, 2):
        one, other = restraints[i], restraints[j]
        if (one.height, one.offset) == (other.height, other.offset):
            continue
        shared = _shared_places(one, other, beam.span)
        places = [x for x in shared if is_just_beside(one, other, x)]
        if places and other.x and _is_rigid(other):
            restraints[j] = other.model_copy(update={"x": tuple(x for x in other.x if x not in places)})
            done = f"was left out at x = {', '.join(f'{x:g}' for x in places)}"
        elif places:
            restraints[j] = other.model_copy(update={"height": one.height, "offset": one.offset})
            done = "was moved to that height"
        else:
            if shared and one.height == other.height != "shear_centre":
                said.append(
                    f"restraints.{i} and restraints.{j} hold the {one.height} flange at two heights. Together they "
                    "resist its twist, which can multiply the critical load. Keep one, unless they are built to do that."
                )
            continue
        said.append(f"restraints.{j} holds nearly the same height as restraints.{i}, and {done}: {_IF_MEANT}")
    return restraints, said
