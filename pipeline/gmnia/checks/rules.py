"""The table of all code checks. Of the rules with one failure mode, the first that applies is the route taken.

A rule names the part of a state that it reads, such as an I-section's "web". It is listed for every state that has one.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import product

from gmnia.beam.scope import DoesNotApply, require
from gmnia.checks import direct_strength, en1993_1_8, en1993_walls, openings, other_codes, wall_patches, web_ends
from gmnia.checks import en1993_1_1_beams as beams
from gmnia.checks import en1993_1_1_tubes as tubes
from gmnia.checks import en1993_1_5_annex_d as annex_d
from gmnia.checks.biaxial import Biaxial
from gmnia.checks.check import BEAM_COLUMN, BUCKLING, FLEXURAL, LATERAL_TORSIONAL, SECTION, Finding, Rule, lowest, never
from gmnia.checks.copes import CopedLength
from gmnia.checks.en1993_1_5_patch import PatchLoading
from gmnia.checks.en1993_1_5_shear import FlatWeb, flange_induced
from gmnia.checks.knees import knee_findings
from gmnia.checks.printed import members, walls, webs
from gmnia.checks.printed.formula import Formula, Values
from gmnia.checks.states import CheckState, HotRolledWalls, ISectionState, LippedState, TubeState, WalledState

SHEAR = "shear failure of the web"


def _stands_alone(state: CheckState) -> bool:
    return not state.is_jointed


def _is_one_member(state: CheckState) -> bool:
    return state.solved is not None and not state.is_jointed


def _is_held_by_its_web(state: CheckState) -> bool:
    """A section that no other rule covers would seem to have this as its resistance."""
    if isinstance(state, WalledState) and not state.wall_sections.has_rules:
        return False
    return state.solved is not None and bool(web_ends.held_by_the_web(state.solved))


def _has_flanged_webs(state: HotRolledWalls) -> bool:
    return wall_patches.has_flanged_webs(state.walls)


def _is_an_i_or_a_box(state: CheckState) -> bool:
    return not isinstance(state, HotRolledWalls) or state.walls.profile.family == "box"


def _lies_flat(state: ISectionState | TubeState) -> bool:
    return state.biaxial is not None and state.biaxial.lies_flat


def _is_bowed_for_bending(state: CheckState) -> bool:
    """The shells bow a tube for its axial force alone."""
    return not isinstance(state, TubeState)


def _has_its_bow(state: ISectionState | TubeState) -> bool:
    """Sideways loads may fail a tube below its lateral-torsional check, and the bow that it lacks still counts there."""
    return isinstance(state, ISectionState) or not tubes.buckles_in_bending(state.tubes)


def _has_wide_posts(state: ISectionState) -> bool:
    return not openings.has_narrow_posts(state.solved.member.beam)


def _biaxial(state: ISectionState | TubeState) -> Biaxial:
    return require(state.biaxial, "no load acts sideways or twists the member")


def _lowest_buckling(state: CheckState) -> float:
    """Return the lowest factor of the routes to buckling without the sideways loads, anywhere along the member."""
    routes: dict[tuple[CheckState, str], float] = {}
    buckling = [rule for rule in rules_for([state]) if rule.eurocode and rule.failure_mode in BUCKLING]
    for piece, rule in product(state.same_member, buckling):
        with suppress(DoesNotApply):
            if (route := (piece, piece.failure_mode(rule))) not in routes:
                routes[route] = piece.finding(rule).if_reached().alpha_rk or math.inf
    return min(routes.values(), default=math.inf)


def _stiffeners(state: ISectionState) -> Finding:
    return state.patches.stiffeners(state.web, state.mitred_to.patches.on_end_plate if state.mitred_to else [])


_MEMBERS = (
    Rule("ec3_flexural", "EN 1993-1-1 6.3.1", "L_cr from LBA", FLEXURAL, listed=_stands_alone).of(
        sections=beams.flexural, tubes=tubes.flexural, walls=en1993_walls.flexural, printed=members.flexural
    ),
    Rule("ec3_system_lengths", "EN 1993-1-1 6.3.1", "L_cr of BB.1.3", FLEXURAL).of(
        tubes=tubes.system_lengths, printed=members.flexural
    ),
    Rule(
        "ec3_ltb",
        "EN 1993-1-1 6.3.2.2",
        "general case",
        LATERAL_TORSIONAL,
        listed=_stands_alone,
        covered_by_shells=_is_bowed_for_bending,
    ).of(sections=beams.ltb, tubes=tubes.ltb, walls=en1993_walls.ltb, printed=members.lateral_torsional),
    Rule(
        "ec3_ltb_welded",
        "EN 1993-1-1 6.3.2.3",
        "rolled or equivalent welded sections",
        LATERAL_TORSIONAL,
        listed=_stands_alone,
    ).of(sections=beams.ltb_welded, printed=members.lateral_torsional),
    Rule("ec3_interaction", "EN 1993-1-1 6.3.3", "compression with bending", BEAM_COLUMN, listed=_stands_alone).of(
        sections=beams.interaction, tubes=tubes.interaction, printed=members.interaction
    ),
    Rule("ec3_bending_torsion", "EN 1993-1-1 6.3.3", "compression, bending and torsion together", BEAM_COLUMN).of(
        walls=en1993_walls.bending_and_torsion, printed=walls.bending_and_torsion
    ),
    # The general method amplifies its own forces, and with them covers the sections.
    Rule(
        "ec3_general",
        "EN 1993-1-1 6.3.4",
        "general method",
        BEAM_COLUMN,
        mode_between_joints="buckling of a member",
        amplified=False,
    ).of(sections=beams.general, printed=members.general),
    Rule(
        "ec3_annex_d_bending",
        "EN 1993-1-5 D.2.1",
        "bending",
        LATERAL_TORSIONAL,
        mode_between_joints="buckling of a flange",
    ).of(sections=beams.corrugated, printed=members.lateral_torsional),
    Rule("ec3_sections", "EN 1993-1-1 6.2", "cross-sections", SECTION, amplified=False).of(
        sections=beams.sections, printed=members.sections
    ),
    Rule("ec3_sections", "EN 1993-1-1 6.2.1(7)", "sections of all members", SECTION).of(
        tubes=tubes.sections, printed=members.sections
    ),
    Rule("ec3_wall_sections", "EN 1993-1-1 6.2", "cross-sections, with bending and torsion", SECTION).of(
        walls=en1993_walls.sections, printed=walls.sections
    ),
)

_WEBS = (
    Rule("ec3_shear", "EN 1993-1-1 6.2.6 and EN 1993-1-5 5.3", "shear", SHEAR).of(
        web=FlatWeb.shear, tubes=tubes.shear, walls=en1993_walls.shear, printed=webs.shear
    ),
    Rule(
        "ec3_annex_d_shear",
        "EN 1993-1-5 D.2.2",
        "shear",
        SHEAR,
        mode_between_joints="shear failure of a corrugated web",
        covered_by_shells=never,
    ).of(sections=annex_d.corrugated_shear, printed=webs.shear),
    Rule(
        "ec3_annex_d_flanges",
        "EN 1993-1-5 D.2.1",
        "flanges bent sideways by the shear",
        "yielding of a flange beside the folds",
    ).of(sections=annex_d.sideways_flange_bending, printed=webs.flanges_beside_folds),
    Rule("ec3_bending_shear", "EN 1993-1-1 6.2.8", "bending with shear", "failure under bending with shear").of(
        web=FlatWeb.stocky_with_bending, tubes=tubes.bending_shear, printed=webs.bending_with_shear
    ),
    Rule(
        "ec3_bending_shear_buckling",
        "EN 1993-1-5 7.1",
        "bending with shear buckling",
        "shear buckling of the web with bending",
    ).of(web=FlatWeb.slender_with_bending, printed=webs.bending_with_shear),
    Rule(
        "ec3_flange_induced",
        "EN 1993-1-5 8",
        "flange-induced buckling",
        "flange-induced buckling",
        listed=_is_an_i_or_a_box,
        covered_by_shells=never,
    ).of(sections=flange_induced, walls=en1993_walls.flange_induced, printed=webs.flange_induced),
    # Sway adds nothing to a patch load.
    Rule("ec3_patch", "EN 1993-1-5 6", "patch loading", "web failure under a load", amplified=False).of(
        patches=PatchLoading.under_loads, printed=webs.transverse_force
    ),
    Rule(
        "ec3_patch_bending", "EN 1993-1-5 7.2", "patch loading with bending", "web failure under a load, with bending"
    ).of(patches=partial(PatchLoading.with_bending, support=False), printed=webs.force_with_bending),
    Rule("ec3_stiffeners", "EN 1993-1-5 9", "stiffeners", "failure of a stiffener").of(
        i_section=_stiffeners, printed=webs.transverse_force
    ),
    # The shells spread a reaction over the web, so they cannot crush it.
    Rule(
        "ec3_supports",
        "EN 1993-1-5 6 and 9.4",
        "supports",
        "web failure at a support",
        listed=_stands_alone,
        covered_by_shells=never,
    ).of(patches=PatchLoading.at_supports, printed=webs.transverse_force),
    Rule(
        "ec3_supports_bending",
        "EN 1993-1-5 7.2",
        "supports with bending",
        "web failure at a support, with bending",
        listed=_stands_alone,
        covered_by_shells=never,
    ).of(patches=partial(PatchLoading.with_bending, support=True), printed=webs.force_with_bending),
    # These two amplify their own forces, in a single member too.
    Rule("opening_tees", "SCI P355", "Vierendeel bending", "Vierendeel bending at an opening", amplified=False).of(
        sections=openings.vierendeel, printed=webs.vierendeel
    ),
    Rule(
        "opening_posts",
        "SCI P355",
        "web posts",
        "failure of a web post",
        amplified=False,
        covered_by_shells=_has_wide_posts,
    ).of(sections=openings.web_posts, printed=webs.web_post),
    Rule("cope", "AISC Manual, Part 9", "coped end", "failure of a coped end").of(
        cope=CopedLength.finding, printed=webs.cope
    ),
    Rule("web_end", "SCI P358", "end held by its web", "shear failure at a web's end", listed=_is_held_by_its_web).of(
        solved=web_ends.shear, printed=webs.web_end
    ),
)

_JOINTS = (
    Rule(
        "ec3_knee", "EN 1993-1-8 6.2.6.1 and EN 1993-1-5 5.3", "the knee's panel", "shear failure of a knee's panel"
    ).of(knees=lambda solution: lowest(knee_findings(solution)), printed=webs.knee),
    # The shells let a chord's face yield, but nothing in them tears.
    Rule("ec3_joints", "EN 1993-1-8 7.5", "joints", "failure of a joint", covered_by_shells=never).of(
        tubes=en1993_1_8.joints, printed=webs.joints
    ),
)


def _of_webs(name: str, support: bool, with_bending: bool) -> Rule:
    """Return a rule for transverse forces once more, for a channel or a box."""
    like = next(rule for rule in _WEBS if rule.name == name)
    check = wall_patches.force_with_bending if with_bending else wall_patches.transverse_force
    return replace(like, listed=_has_flanged_webs).of(like.printed, walls=partial(check, support=support))


_WEBS_OF_WALLS = (
    _of_webs("ec3_patch", support=False, with_bending=False),
    _of_webs("ec3_patch_bending", support=False, with_bending=True),
    _of_webs("ec3_supports", support=True, with_bending=False),
    _of_webs("ec3_supports_bending", support=True, with_bending=True),
)

_DIRECT = "AISI S100 direct strength method"
_IN_COMPRESSION = Rule("dsm_compression", _DIRECT, "compression", FLEXURAL, eurocode=False).of(
    lipped=lambda state: direct_strength.compression(state.wall_sections), printed=walls.direct_compression
)
_IN_BENDING = Rule("dsm_bending", _DIRECT, "bending and torsion", LATERAL_TORSIONAL, eurocode=False).of(
    lipped=lambda state: direct_strength.bending(state.wall_sections), printed=walls.direct_bending
)


def _direct_interaction(state: LippedState) -> Finding:
    return direct_strength.interaction(state.wall_sections, state.finding(_IN_COMPRESSION), state.finding(_IN_BENDING))


_FOR_COMPARISON = (
    _IN_COMPRESSION,
    _IN_BENDING,
    Rule("dsm_interaction", _DIRECT, "compression with bending", BEAM_COLUMN, eurocode=False).of(
        lipped=_direct_interaction, printed=walls.direct_interaction
    ),
    Rule("kus", "Kuś 2012", "chapter 7", LATERAL_TORSIONAL, listed=_stands_alone, eurocode=False).of(
        sections=other_codes.kus, printed=members.lateral_torsional
    ),
    Rule("sp16", "SP 16.13330.2017 8.4.1", "", LATERAL_TORSIONAL, listed=_stands_alone, eurocode=False).of(
        sections=other_codes.sp16
    ),
    Rule("sp294", "SP 294.1325800.2017 20.6.3.11", "", LATERAL_TORSIONAL, listed=_stands_alone, eurocode=False).of(
        sections=other_codes.sp294
    ),
    Rule("aisc_e3", "AISC 360 E3", "L_c from LBA", FLEXURAL, eurocode=False).of(
        tubes=other_codes.aisc, printed=members.aisc
    ),
)

_SIDEWAYS = (
    # The shells are given no bow for this mode, so the verdict keeps it.
    Rule(
        "ec3_flat_tube",
        "EN 1993-1-1 6.3.2.2",
        "a section laid flat",
        "lateral-torsional buckling under sideways loads",
        listed=_lies_flat,
        covered_by_shells=never,
    ).of(whole=lambda state: _biaxial(state).flat_tube(_lowest_buckling(state)), printed=members.biaxial),
    Rule(
        "ec3_biaxial",
        "EN 1993-1-1 6.3.3",
        "with sideways bending",
        "buckling with sideways bending or torsion",
        listed=_is_one_member,
        covered_by_shells=_has_its_bow,
    ).of(whole=lambda state: _biaxial(state).member(_lowest_buckling(state)), printed=members.biaxial),
    Rule(
        "ec3_biaxial_sections",
        "EN 1993-1-1 6.2.1",
        "with sideways bending and torsion",
        "yielding under sideways bending or torsion",
        listed=_is_one_member,
    ).of(whole=lambda state: _biaxial(state).sections(), printed=members.biaxial_sections),
    Rule(
        "ec3_torsion", "EN 1993-1-1 6.2.7", "shear with torsion", "shear failure with torsion", listed=_is_one_member
    ).of(
        whole=lambda state: _biaxial(state).shear_with_torsion(),
        walls=en1993_walls.shear_with_torsion,
        printed=members.shear_with_torsion,
    ),
)

RULES = (*_MEMBERS, *_WEBS, *_WEBS_OF_WALLS, *_JOINTS, *_FOR_COMPARISON, *_SIDEWAYS)
# It has loads of its own, and is worked out in serviceability.py.
DEFLECTION_RULE = Rule("deflection", "EN 1993-1-1 7.2", "deflection", "deflection in service").of(
    printed=members.deflection
)


def rules_for(states: Sequence[CheckState]) -> list[Rule]:
    return [rule for rule in RULES if any(state.is_under(rule) for state in states)]


def printed_formulas(name: str, values: Values) -> list[Formula]:
    """Return the lines that show a check's working. A check for comparison may have none."""
    printed = next((rule.printed for rule in (*RULES, DEFLECTION_RULE) if rule.name == name), None)
    return list(dict.fromkeys(printed(values))) if printed else []
