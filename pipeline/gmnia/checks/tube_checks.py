"""The checks of a truss or a column. Of those with one failure mode, the first that applies is the route taken."""

from collections.abc import Callable
from functools import partial

from gmnia.checks import en1993_1_1_tubes as members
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
from gmnia.checks.en1993_1_8 import joints
from gmnia.checks.other_codes import aisc
from gmnia.checks.tube_members import Tubes

_CHECKS: dict[str, tuple[Rule, Callable[[Tubes], Finding]]] = {
    "ec3_flexural": (Rule("EN 1993-1-1 6.3.1", "L_cr from LBA", FLEXURAL), members.flexural),
    "ec3_system_lengths": (Rule("EN 1993-1-1 6.3.1", "L_cr of BB.1.3", FLEXURAL), members.system_lengths),
    "ec3_interaction": (Rule("EN 1993-1-1 6.3.3", "compression with bending", BEAM_COLUMN), members.interaction),
    "ec3_ltb": (Rule("EN 1993-1-1 6.3.2.2", "general case", LATERAL_TORSIONAL), members.ltb),
    "ec3_sections": (Rule("EN 1993-1-1 6.2.1(7)", "sections of all members", SECTION), members.sections),
    "ec3_shear": (Rule("EN 1993-1-1 6.2.6 and EN 1993-1-5 5.3", "shear", SHEAR), members.shear),
    "ec3_bending_shear": (Rule("EN 1993-1-1 6.2.8", "bending with shear", BENDING_WITH_SHEAR), members.bending_shear),
    # The shells let a chord's face yield, but nothing in them tears.
    "ec3_joints": (Rule("EN 1993-1-8 7.5", "joints", "failure of a joint", covered_by_shells=False), joints),
    "aisc_e3": (Rule("AISC 360 E3", "L_c from LBA", FLEXURAL, eurocode=False), aisc),
}


def tube_checks(tubes: Tubes) -> Pending:
    return {name: (rule, partial(check, tubes)) for name, (rule, check) in _CHECKS.items()}
