"""What no check covers in a member of walls, in words."""

from collections.abc import Iterator

import numpy as np

from gmnia.checks.omission import Omission, no_rule, shear_lag, sideways_crippling
from gmnia.checks.transverse import INWARD, loaded_flange
from gmnia.checks.wall_patches import bare_ends, bare_supports, has_flanged_webs, seat_torque
from gmnia.checks.wall_sections import WallSections
from gmnia.structure import LineLoad, PointLoad, is_held_by_its_plate
from gmnia.structure.loads import is_axial


def _across(walls: WallSections) -> list[PointLoad | LineLoad]:
    """Return the loads that act along the webs' depth."""
    loads = (load for load in walls.solved.loads if isinstance(load, PointLoad | LineLoad))
    return [load for load in loads if load.value and not load.is_weight]


def _of_webs(walls: WallSections) -> Iterator[Omission]:
    by_the_web = [end.x for end in walls.shape.pliant_ends]
    is_supported = any(upward for x, upward in walls.solved.reactions.items() if x not in by_the_web)
    if not has_flanged_webs(walls):
        points = any(isinstance(load, PointLoad) and not is_axial(load) for load in walls.solved.member.loads)
        yield from [Omission("Crippling of the web at the supports, unless cleats or plates hold it")] * is_supported
        # The shells load a web's flat, and so miss the lever that a bend gives a load on the flange.
        covered = not walls.profile.radius
        yield from [Omission("Crippling of the web under the point loads", covered, may_govern=True)] * points
        return
    if bare_ends(walls) and not walls.design.support_bearing:
        yield Omission("Crushing of the web at the ends, unless it is connected there: give design.support_bearing")
    if any(upward < 0 for upward in walls.solved.reactions.values()):
        yield Omission("The anchorage of the supports that pull down")
    holds = walls.solved.member.holds
    for load in (load for load in _across(walls) if isinstance(load, PointLoad)):
        if not (flange := loaded_flange(walls.shape, load, load.x)):
            yield Omission(
                "How the point loads that act on no flange enter the web: patch loading is left out for them"
            )
        elif INWARD[flange] * load.value < 0:
            yield Omission("Bending of the flange, and its welds, where a point load pulls it from the web")
        elif walls.shape.is_open and not (load.stiff and is_held_by_its_plate(holds, load.x, flange)):
            words = (
                "Sideways buckling of the web under the point loads: the rule assumes that the loaded flange is held"
            )
            yield Omission(words, covered_by_shells=True, may_govern=True)


def _of_a_box(walls: WallSections) -> Iterator[Omission]:
    plates, bare = np.array([*walls.shape.transverse_stiffeners, np.inf]), bare_supports(walls)
    if len(plates) > 1:
        is_loaded = any(
            isinstance(load, PointLoad) and np.abs(plates - load.x).min() < walls.profile.h / 4
            for load in _across(walls)
        )
        yield Omission("The diaphragms, which the formulas take as rigid and strong enough", True, may_govern=is_loaded)
        if is_loaded:
            yield Omission("Buckling of the diaphragms under the point loads: the shells take them as flat")
    # The shells spread a reaction over the webs, and keep the section in shape there.
    if {x for x, upward in walls.solved.reactions.items() if upward} - {*bare, *walls.shape.connected_ends}:
        yield Omission("The bearing of the diaphragms over the supports")
    if bare and np.interp(bare, walls.x, walls.web_slenderness).max() > 0.83:
        yield Omission(
            "Diaphragms over the supports: EN 1993-1-5 5.1(2) requires them of webs this slender, "
            "and their shear resistance assumes them"
        )
    if walls.T.any() and any(seat_torque(walls, x) for x in bare):
        yield Omission("That the supports keep the box in shape: they take its torque, and it has no diaphragm there")
    twisting = [load for load in walls.solved.lateral_loads if walls.T.any() and not load.enters_section]
    if any(np.abs(plates - getattr(load, "x", -np.inf)).min() > walls.profile.h / 4 for load in twisting):
        yield no_rule("Distortion of the box, which loads twist away from its diaphragms")
    between = walls.profile.webs[-1][0][0] - walls.profile.thickest
    flexible = (load for load in _across(walls) if not (isinstance(load, PointLoad) and load.stiff))
    if any(load.height in INWARD and abs(load.eccentricity) < between for load in flexible):
        yield Omission("Bending of the flange between the webs: its loads are taken to enter the webs directly")


def wall_omissions(walls: WallSections) -> Iterator[Omission]:
    family = walls.profile.family
    if family == "lipped":
        yield no_rule(
            "The strength of a cold-formed section by EN 1993-1-3: the direct strength method is only for comparison"
        )
    elif not walls.has_rules:
        yield no_rule("The strength of a section that is given by its walls: no formula covers it")
    if family in ("lipped", "walls") and any(deck.twist for deck in walls.solved.member.decks):
        yield Omission(
            "That the sheeting resists twist as stiffly as given. That falls with the square of the screws' distance from "
            "the edge on which the flange pivots: a usual value made the GMNIA of tested Cs up to 1.9 times too high"
        )
    yield from _of_webs(walls)
    yield from _of_a_box(walls) if family == "box" else ()
    yield from sideways_crippling(walls.solved.member) if family in ("box", "walls") else ()
    yield from shear_lag(walls.section_class, walls.profile.b, walls.shape.span) if walls.moments.any() else ()
    if not walls.solved.lateral_loads:
        yield Omission("Further loads that twist the member, or bend it sideways")
