"""What the checks leave open at splices, cover plates, copes, hinges and the other details of a member."""

from collections.abc import Iterator
from itertools import pairwise

from gmnia.beam.member import SolvedMember
from gmnia.checks import web_ends
from gmnia.checks.omission import Omission, no_rule
from gmnia.checks.states import CopeState, MemberState
from gmnia.checks.web_bending import web_bending_omissions
from gmnia.structure import IBeam, Moment, PointLoad, Shape, TubeMember
from gmnia.structure.loads import enters_along


def _walls_meet(one: Shape, other: Shape, x: float) -> bool:
    """Whether the flanges of two sections overlap at a splice, so that their force runs straight on."""
    if isinstance(one, IBeam) and isinstance(other, IBeam):
        pairs = {"top": (one.top_flange, other.top_flange), "bottom": (one.lower_flange, other.lower_flange)}
        room = {height: max(plate.thickness for plate in plates) / 2 for height, plates in pairs.items()}
        return all(abs(one.level(height, x) - other.level(height, x)) <= most for height, most in room.items())
    assert isinstance(one, TubeMember) and isinstance(other, TubeMember)
    a, b = one.section, other.section
    return max(abs(a.h - a.t - b.h + b.t), abs(a.b - a.t - b.b + b.t)) <= max(a.t, b.t)


def _of_splices(solved: SolvedMember) -> Iterator[Omission]:
    shape = solved.shape
    if shape.segments:
        yield Omission("The splices, which are taken as of full strength and stiffness")
    shapes = [(piece.x2, piece.shape) for piece in shape.pieces]
    for (x, one), (_, other) in pairwise(shapes):
        if not _walls_meet(one, other, x):
            yield no_rule(
                f"How the force passes the splice at x = {x + solved.start:.0f}, where the flanges do not line up: "
                "beam theory's critical load may be far too high"
            )


def _of_an_i_section(beam: IBeam) -> Iterator[Omission]:
    if beam.cover_plates:
        yield Omission("The welds of the cover plates, and any load that the member carried before they were added")
    if any(opening.reinforcement for opening in beam.openings):
        yield Omission("The welds of the reinforcement at the openings")
    if any(each.depth for each in beam.stiffeners):
        yield Omission("Stiffeners of part depth, which the formulas leave out", covered_by_shells=True)
    if beam.copes:
        yield Omission("Block shear at the bolts of a coped end, and fatigue at the cope's corner")


def _beside_hinges(solved: SolvedMember) -> Iterator[Omission]:
    """Both models keep a web straight at a hinge, as an end plate would. A bare end is far weaker."""
    member, reach = solved.member, solved.shape.least_depth / 2
    points = [load.x for load in member.forces if isinstance(load, PointLoad) and load.value]
    places = [*points, *solved.reactions, *(x for each in member.openings for x in (each.x1, each.x2))]
    if member.shape.is_open and any(abs(x - hinge) < reach for x in places for hinge in member.shape.hinges):
        yield Omission("That plates stiffen the web at the hinges, as a load, a support or an opening lies beside one")


def _of_web_ends(solved: SolvedMember) -> Iterator[Omission]:
    held = web_ends.held_by_the_web(solved)
    if any(web_ends.is_twisted(solved, end) for end in held):
        yield no_rule("The torque at an end that is held by its web: that web bends under it")
    if any(solved.reactions.get(end.x, 0.0) < 0 for end in held):
        yield no_rule(
            "Uplift at an end that is held by its web: the free web below buckles, "
            "and beam theory's critical load may be far too high"
        )
    if held and solved.largest_axial:
        yield Omission("How the axial force passes an end that is held by its web: it is spread over the section")


def _of_a_member(solved: SolvedMember, alpha_yield: float) -> Iterator[Omission]:
    yield from _of_splices(solved)
    if solved.shape.hinges:
        yield Omission("The hinges, which are taken to pass on sideways bending, twist and warping")
        yield from _beside_hinges(solved)
    if any(isinstance(load, Moment) or enters_along(load) for load in solved.member.loads):
        yield Omission(
            "How the axial forces and the moments along the member enter it: they are spread over its section"
        )
    if solved.member.ibeam:
        yield from _of_an_i_section(solved.member.ibeam)
    yield from _of_web_ends(solved)
    yield from web_bending_omissions(solved, alpha_yield)


def detail_omissions(states: list[MemberState]) -> Iterator[Omission]:
    for solved in dict.fromkeys(state.solved for state in states if state.solved):
        yield from _of_a_member(solved, min(state.alpha_yield for state in states if state.solved is solved))
    for cope in (state.cope for state in states if isinstance(state, CopeState) and state.cope.beyond_the_rule):
        yield no_rule(
            f"The cope from x = {cope.piece.x1:.0f} to {cope.piece.x2:.0f}: no formula covers it, as {cope.beyond_the_rule}"
        )
