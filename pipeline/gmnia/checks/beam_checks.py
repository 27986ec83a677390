"""The checks of an I-beam. Of those with one failure mode, the first that applies is the route taken."""

from collections.abc import Callable
from functools import partial

from gmnia.beam.scope import require
from gmnia.checks import en1993_1_1_beams as members
from gmnia.checks import openings, other_codes
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.check import (
    BEAM_COLUMN,
    BENDING_WITH_SHEAR,
    FLEXURAL,
    LATERAL_TORSIONAL,
    SECTION,
    SHEAR,
    Finding,
    Pending,
    Rule,
)
from gmnia.checks.en1993_1_5_annex_d import corrugated_shear, sideways_flange_bending
from gmnia.checks.en1993_1_5_patch import PatchLoading
from gmnia.checks.en1993_1_5_shear import FlatWeb, flange_induced


def _corrugated_bending(b: BeamSections) -> Finding:
    require(b.s.corrugated, "it is for corrugated webs")
    return members.bending_of_bays(b)


def beam_checks(b: BeamSections, patches: PatchLoading) -> Pending:
    buckling = LATERAL_TORSIONAL if b.N <= 0 else BEAM_COLUMN if b.bent else FLEXURAL
    web = FlatWeb(b)
    checks: Pending = {}

    def add(name: str, rule: Rule, check: Callable[[], Finding]) -> None:
        checks[name] = rule, check

    add("ec3_flexural", Rule("EN 1993-1-1 6.3.1", "L_cr from LBA", buckling), partial(members.flexural, b))
    add("ec3_ltb", Rule("EN 1993-1-1 6.3.2.2", "general case", buckling), partial(members.ltb, b))
    add(
        "ec3_ltb_welded",
        Rule("EN 1993-1-1 6.3.2.3", "rolled sections" if b.s.r else "equivalent welded sections", buckling),
        partial(members.ltb_welded, b),
    )
    add(
        "ec3_interaction",
        Rule("EN 1993-1-1 6.3.3", "compression with bending", buckling),
        partial(members.interaction, b),
    )
    # The general method amplifies its own forces, and with them covers the sections.
    rule = Rule("EN 1993-1-1 6.3.4", "general method", buckling, amplified_in_a_frame=False)
    add("ec3_general", rule, partial(members.general, b))
    add("ec3_annex_d_bending", Rule("EN 1993-1-5 D.2.1", "bending", buckling), partial(_corrugated_bending, b))
    rule = Rule("EN 1993-1-1 6.2", "cross-sections", SECTION, amplified_in_a_frame=False)
    add("ec3_sections", rule, partial(members.sections, b))

    add("ec3_shear", Rule("EN 1993-1-1 6.2.6 and EN 1993-1-5 5.3", "shear", SHEAR), web.shear)
    add(
        "ec3_annex_d_shear",
        Rule("EN 1993-1-5 D.2.2", "shear", SHEAR, covered_by_shells=False),
        partial(corrugated_shear, b),
    )
    rule = Rule("EN 1993-1-5 D.2.1", "flanges bent sideways by the shear", "yielding of a flange beside the folds")
    add("ec3_annex_d_flanges", rule, partial(sideways_flange_bending, b))
    add(
        "ec3_bending_shear",
        Rule("EN 1993-1-1 6.2.8", "bending with shear", BENDING_WITH_SHEAR),
        web.stocky_with_bending,
    )
    rule = Rule("EN 1993-1-5 7.1", "bending with shear buckling", "shear buckling of the web with bending")
    add("ec3_bending_shear_buckling", rule, web.slender_with_bending)
    rule = Rule("EN 1993-1-5 8", "flange-induced buckling", "flange-induced buckling", covered_by_shells=False)
    add("ec3_flange_induced", rule, partial(flange_induced, b))

    # Sway adds nothing to a patch load.
    rule = Rule("EN 1993-1-5 6", "patch loading", "web failure under a load", amplified_in_a_frame=False)
    add("ec3_patch", rule, patches.under_loads)
    rule = Rule("EN 1993-1-5 7.2", "patch loading with bending", "web failure under a load, with bending")
    add("ec3_patch_bending", rule, partial(patches.with_bending, support=False))
    add(
        "ec3_stiffeners",
        Rule("EN 1993-1-5 9", "stiffeners", "failure of a stiffener"),
        partial(patches.stiffeners, web),
    )
    # The shells spread a reaction over the web, so they cannot crush it.
    rule = Rule("EN 1993-1-5 6 and 9.4", "supports", "web failure at a support", covered_by_shells=False)
    add("ec3_supports", rule, patches.at_supports)
    rule = Rule(
        "EN 1993-1-5 7.2", "supports with bending", "web failure at a support, with bending", covered_by_shells=False
    )
    add("ec3_supports_bending", rule, partial(patches.with_bending, support=True))

    # These two amplify their own forces, in a single member too.
    p355 = partial(Rule, "SCI P355", amplified_in_a_frame=False)
    add("opening_tees", p355("Vierendeel bending", "Vierendeel bending at an opening"), partial(openings.vierendeel, b))
    rule = p355("web posts", "failure of a web post", covered_by_shells=not openings.has_narrow_posts(b))
    add("opening_posts", rule, partial(openings.web_posts, b))

    add("kus", Rule("Kuś 2012", "chapter 7", buckling, eurocode=False), partial(other_codes.kus, b))
    add("sp16", Rule("SP 16.13330.2017 8.4.1", "", buckling, eurocode=False), partial(other_codes.sp16, b))
    add("sp294", Rule("SP 294.1325800.2017 20.6.3.11", "", buckling, eurocode=False), partial(other_codes.sp294, b))
    return checks
