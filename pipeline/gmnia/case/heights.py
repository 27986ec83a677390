"""Rigid restraints that hold one flange at two heights.

They would stop it from twisting, however little the heights differ, and that can raise a critical load fivefold.
So the second of them is taken as the one restraint that it stands for, as in `clamps` along the member.
"""

from collections.abc import Sequence
from itertools import combinations

from gmnia.case.ibeam import IBeam
from gmnia.case.restraints import ONE_HEIGHT, Restraint, merging_distance


def _shared_places(one: Restraint, other: Restraint, length: float) -> list[float]:
    """The x at which `other` holds the member where `one` does. Of two decks, the middle of their overlap."""
    reach = merging_distance(length)
    stretches, own = ([(x, x) for x in r.x] or [(r.x1 or 0.0, r.x2 or length)] for r in (one, other))
    if other.x:
        return [x for x in other.x if any(x1 - reach <= x <= x2 + reach for x1, x2 in stretches)]
    x1, x2 = max(stretches[0][0], own[0][0]), min(stretches[0][1], own[0][1])
    return [(x1 + x2) / 2] if x2 >= x1 else []


def at_one_height(beam: IBeam, given: Sequence[Restraint]) -> tuple[list[Restraint], list[str]]:
    """Each keeps its number. Decks come before points, and otherwise the earlier one stays as it is."""
    restraints, said = list(given), []
    decks = [i for i, r in enumerate(given) if r.lateral is True]
    points = [i for i, r in enumerate(given) if r.kind == "lateral" and not r.stiffness and r.x]

    def is_just_beside(one: Restraint, other: Restraint, x: float) -> bool:
        apart = abs(float(beam.level(one.height, x) - beam.level(other.height, x)) + one.offset - other.offset)
        return 1e-6 < apart <= min(ONE_HEIGHT, float(beam.section(x).h) / 4)

    for i, j in combinations([*decks, *points], 2):
        one, other = restraints[i], restraints[j]
        if not all(r.x or r.lateral for r in (one, other)):  # nothing is left of it
            continue
        places = [x for x in _shared_places(one, other, beam.span) if is_just_beside(one, other, x)]
        if not places:
            continue
        if other.x:
            restraints[j] = other.model_copy(update={"x": tuple(x for x in other.x if x not in places)})
            done = f"was left out at x = {', '.join(f'{x:g}' for x in places)}"
        else:
            restraints[j] = other.model_copy(update={"height": one.height, "offset": one.offset})
            done = "was moved to that height"
        said.append(
            f"restraints.{j} holds nearly the same height as restraints.{i}, and {done}: "
            'together, they would stop the twist. If that is meant, add a restraint of the kind "twist".'
        )
    return restraints, said
