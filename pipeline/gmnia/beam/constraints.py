"""What ends, holds and joints do to the members of a framework."""

from collections.abc import Iterator, Mapping

import numpy as np

from gmnia.beam.decks import eased_at_bends, of_deck
from gmnia.beam.movements import (
    ACROSS,
    ALONG,
    IN_THE_PLANE,
    SLOPE,
    UNIT,
    WARPING,
    Constraint,
    Movement,
    arm_of,
    in_structure,
    lateral_slope,
    of_hold,
    of_point,
)
from gmnia.structure import Hold, Member
from gmnia.structure.framework import Framework, Joint

IN_PLANE_HOLDS = ("vertical", "axial")


def _of_holds(number: int, member: Member, holds: list[Hold], joints: Mapping[float, Joint]) -> Iterator[Constraint]:
    x = np.array([hold.x for hold in holds])
    levels = {height: member.shape.level(height, x) for height in {hold.height for hold in holds}}
    mitres = [at for at, joint in joints.items() if joint.is_mitred]
    for i, hold in enumerate(holds):
        is_plumb = member.has_plumb_heights or any(abs(hold.x - at) < 1e-6 for at in mitres)
        y = arm_of(member, hold)
        weights = of_hold(member, hold.movement, levels[hold.height][i] + hold.offset, is_plumb, y)
        yield Constraint(Movement(number, hold.x, weights), hold.stiffness, hold, y=y)


def _of_joint(framework: Framework, joint: Joint, movements: list[int]) -> Iterator[Constraint]:
    one, other = (in_structure(framework.members[number]) for number, _ in (joint.one, joint.other))
    for movement in movements:
        yield Constraint(Movement(*joint.one, one[movement]), against=Movement(*joint.other, other[movement]))


def in_plane(framework: Framework) -> Iterator[Constraint]:
    for number, member in enumerate(framework.members):
        if holds := [hold for hold in member.holds if hold.movement in IN_PLANE_HOLDS]:
            yield from _of_holds(number, member, holds, {})
        for end in (end for end in member.shape.ends if end.major):
            yield Constraint(Movement(number, end.x, UNIT[SLOPE]), end.major, end)
        for x in (x for x in member.shape.hinges if x < member.length):
            beyond = np.nextafter(x, np.inf)
            for weights in (of_point(ALONG, member.shape.level("centroid", x)), UNIT[ACROSS]):
                yield Constraint(Movement(number, x, weights), against=Movement(number, beyond, weights))
    for joint in framework.joints:
        yield from _of_joint(framework, joint, [ALONG, ACROSS] if joint.is_hinged else IN_THE_PLANE)


def _on_a_member(framework: Framework, number: int, nodes: np.ndarray, for_forces: bool) -> Iterator[Constraint]:
    member, joints = framework.members[number], framework.joints_of(number)
    first, last, margin = nodes[0], nodes[-1], 1e-9 * member.length
    holds = [hold for hold in member.holds if first - margin <= hold.x <= last + margin]
    holds = [hold for hold in holds if hold.movement not in IN_PLANE_HOLDS]
    holds = holds if for_forces else eased_at_bends(member, holds)
    holds += [Hold(x, movement) for x in (first, last) if 0 < x < member.length for movement in ("lateral", "twist")]
    yield from _of_holds(number, member, holds, joints)
    for end in (end for end in member.shape.ends if end.x in (first, last)):
        if end.minor:
            slope = lateral_slope(member.shape.level("shear_centre", end.x))
            yield Constraint(Movement(number, end.x, slope), end.minor)
        if end.warping and member.shape.warps:
            yield Constraint(Movement(number, end.x, UNIT[WARPING]), end.warping)
    for deck in member.decks:
        yield from of_deck(framework, number, deck, nodes, for_forces)


def lateral(framework: Framework, nodes: Mapping[int, np.ndarray], for_forces: bool = False) -> Iterator[Constraint]:
    """Yield those between the first and the last nodes of some members. A member that is cut there gets a fork.

    `for_forces`, the holds beside a bend are not eased, so that each gets its force.
    """
    for number, own in nodes.items():
        member = framework.members[number]
        if member.holds or member.decks or own[-1] - own[0] < member.length:
            yield from _on_a_member(framework, number, own, for_forces)
    for joint in joints_within(framework, nodes):
        movements = [each for each in range(7) if each not in IN_THE_PLANE and (each != WARPING or joint.is_mitred)]
        yield from _of_joint(framework, joint, movements)


def joints_within(framework: Framework, nodes: Mapping[int, np.ndarray]) -> list[Joint]:
    def is_within(number: int, x: float) -> bool:
        return number in nodes and bool(nodes[number][0] <= x <= nodes[number][-1])

    return [joint for joint in framework.joints if is_within(*joint.one) and is_within(*joint.other)]
