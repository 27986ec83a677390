"""Everything that beam theory and the codes say of a case."""

import math
from collections.abc import Iterable
from typing import Any

from pydantic import Field

from gmnia.case import Case
from gmnia.case.actions import PointLoad, Udl
from gmnia.case.messages import suggestion
from gmnia.checks.beam_checks import beam_checks
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.check import Check, plain
from gmnia.checks.en1993_1_5_patch import PatchLoading
from gmnia.checks.headline import Headline, choose_routes, headline
from gmnia.checks.omissions import Omission, Seats, beam_omissions, bearing_warnings, tube_omissions
from gmnia.checks.tube_checks import tube_checks
from gmnia.checks.tube_members import Tubes
from gmnia.errors import InputError, Problem
from gmnia.record import Record
from gmnia.theory.frame import analyse_frame
from gmnia.theory.line import Line
from gmnia.theory.mass import mass_kg
from gmnia.theory.methods import PAPER_METHODS
from gmnia.theory.reactions import Reaction, line_reactions, truss_reactions
from gmnia.theory.scope import DoesNotApply, require
from gmnia.theory.struts import Struts, eigenmode_imperfection

METHODS = ["converged", *PAPER_METHODS]
# A load height left at its default gets a warning if the top flange would lower a factor by more than this.
HEIGHT_MATTERS = 0.05


class EigenmodeImperfection(Record):
    """The first mode's critical section and its amplitude by EN 1993-1-1 5.3.2(11)."""

    member: str
    """The member that holds the critical section."""
    x_mm: float
    """Where that section is."""
    n_cr_kn: float
    """Its axial force at the critical load."""
    buckling_length_mm: float
    """The length of a pinned strut with that critical force."""
    slenderness: float
    """Non-dimensional, by eq. 5.11."""
    curve: str
    """The buckling curve."""
    e0_mm: float
    """The bow of eq. 5.10."""
    mode_moment_knm: float
    """Its bending moment with the mode scaled to 1 mm."""
    amplitude_mm: float | None
    """The mode's largest displacement, by eq. 5.9."""


class Estimate(Record):
    """Beam theory and code checks. Every alpha is a factor on the loads of the case."""

    method: str
    """How alpha_cr was found: "converged", or one of the papers' own methods."""
    alpha_cr: float | None
    """The elastic critical factor with rigid cross-sections. Null if the member cannot buckle."""
    alpha_cr_converged: float | None = None
    """With a paper's method: what the converged model gives."""
    validity: str | None = None
    """With a paper's method: its range and its errors."""
    mode: str
    """The kind of the lowest buckling mode."""
    alpha_yield: float | None
    """The factor at which a gross section yields, in first order. Null if the loads stress nothing."""
    section_class: int
    """The highest class among the well stressed sections, by EN 1993-1-1 Table 5.2."""
    peak_moment_knm: float | None
    """The largest bending moment at a factor of 1, with a given `bearing` spread. Null for a truss, or without bending."""
    m_cr_knm: float | None
    """alpha_cr times the peak moment."""
    imperfection: EigenmodeImperfection | None = None
    """For a truss or a column."""
    checks: dict[str, Check]
    """Every code check, by name."""
    eurocode: Headline | None
    """The lowest Eurocode resistance over all failure modes."""
    not_checked: tuple[str, ...]
    """What the engineer must still check for this case, in words."""
    beyond_shells: tuple[str, ...] = Field(default=(), exclude=True)
    """The part of `not_checked` that a GMNIA leaves too."""
    reactions: tuple[Reaction, ...] = Field(default=(), exclude=True)
    """In first order, for the result's own list of reactions."""
    warnings: tuple[str, ...] = Field(default=(), exclude=True)
    """Sentences for the result's own list of warnings."""


def _judged(case: Case, found: dict[str, Any], checks: dict[str, Check]) -> dict[str, Any]:
    """Add the checks and their headline."""
    forces = sum(1000 * abs(load.value) for load in case.loads if isinstance(load, PointLoad))
    if found["alpha_yield"] * forces > 1e9:  # loads that sit on supports leave the member only rounding errors
        found = found | {"alpha_cr": math.inf, "alpha_yield": math.inf, "imperfection": None}
        checks = {name: check for name, check in checks.items() if (check.alpha_rd or math.inf) * forces < 1e9}
    checks = choose_routes(checks)
    warnings = [check.caution for check in checks.values() if check.caution]
    if not math.isfinite(found["alpha_cr"]):
        warnings.append("The member cannot buckle under these loads. Compression and downward are positive.")
    return found | {"checks": checks, "eurocode": headline(checks), "warnings": warnings}


def _left_out(omissions: Iterable[Omission]) -> dict[str, Any]:
    every = list(omissions)
    return {
        "not_checked": tuple(omission.words for omission in every),
        "beyond_shells": tuple(omission.words for omission in every if not omission.covered_by_shells),
    }


def _seats(patches: PatchLoading, code: Headline | None) -> Seats:
    if code is None:
        return Seats(0.0, 0.0)
    for_resistance = patches.end_bearing_needed(code.alpha_rd)
    for_loads = patches.end_bearing_needed(1.0) if for_resistance and code.alpha_rd > 1 else for_resistance
    return Seats(for_loads, for_resistance)


def _tubes(case: Case, line: Line | None) -> dict[str, Any]:
    struts = Struts.of_column(line) if line else analyse_frame(case)
    tubes = Tubes(case, struts, line)
    found: dict[str, Any] = {
        "alpha_cr": struts.alphas[struts.first_kind],
        "mode": struts.first_kind,
        "alpha_yield": tubes.alpha_yield,
        "imperfection": eigenmode_imperfection(case, struts),
        "section_class": tubes.section_class,
        "reactions": line_reactions(line) if line else truss_reactions(case, struts),
    }
    found = _judged(case, found, tube_checks(tubes))
    return found | _left_out(tube_omissions(tubes, found["checks"], mass_kg(case)))


def _beam(line: Line) -> dict[str, Any]:
    sections = BeamSections(line)
    patches = PatchLoading(sections)
    mode = min(line.lateral, line.in_plane, key=lambda mode: mode.alpha)
    found: dict[str, Any] = {
        "alpha_cr": mode.alpha,
        "mode": mode.kind,
        "alpha_yield": sections.alpha_yield,
        "section_class": sections.section_class,
        "reactions": line_reactions(line),
    }
    found = _judged(line.case, found, beam_checks(sections, patches))
    seats = _seats(patches, found["eurocode"])
    found["warnings"] += bearing_warnings(seats)
    return found | _left_out(beam_omissions(sections, patches, seats, mass_kg(line.case)))


def _height_warnings(case: Case, found: dict[str, Any]) -> list[str]:
    """What the top flange would give, where loads without a height make the beam look stronger."""
    loads, keys = list(case.loads), []
    for i, load in enumerate(loads):
        if isinstance(load, PointLoad | Udl) and "height" not in load.model_fields_set and not load.offset:
            loads[i] = load.model_copy(update={"height": "top"})
            keys.append(f"loads.{i}.height")
    if not keys:
        return []
    on_top = _beam(Line(case.model_copy(update={"loads": tuple(loads)})))
    factors = {"the critical factor": (found["alpha_cr"], on_top["alpha_cr"])}
    if on_top["eurocode"]:
        resistance = found["eurocode"].alpha_rk if found["eurocode"] else math.inf
        factors["the Eurocode factor"] = (resistance, on_top["eurocode"].alpha_rk)
    changes = [
        f"{name} would be {top:.4g}" + (f", not {now:.4g}" if math.isfinite(now) else "")
        for name, (now, top) in factors.items()
        if now > (1 + HEIGHT_MATTERS) * top
    ]
    if not changes:
        return []
    named = keys[0] if len(keys) == 1 else f"{keys[0]} and {len(keys) - 1} more"
    return [
        f"A load without a height acts at the shear centre ({named}). On the top flange {', and '.join(changes)}. "
        'Give height = "top", or "shear_centre" if that is meant.'
    ]


def _paper_alpha_cr(line: Line | None, method: str, terms: int) -> float:
    try:
        require(line, "it is for a [beam]")
        assert line
        return PAPER_METHODS[method].alpha_cr(line, terms)
    except DoesNotApply as reason:
        raise InputError(Problem("method", method, f"{reason}: leave the method out for the converged model")) from None


def estimate_case(case: Case, method: str = "converged", terms: int = 5) -> Estimate:
    """The `estimate` block of a result. Code checks always use the converged model."""
    if method not in METHODS:
        raise InputError(Problem("method", method, suggestion(method, METHODS)))
    if not 1 <= terms <= 12:
        raise InputError(Problem("terms", terms, "give 1 to 12"))
    line = None if case.truss else Line(case)
    if line and case.beam:
        found = _beam(line)
        found["warnings"] += _height_warnings(case, found)
    else:
        found = _tubes(case, line)
    if method != "converged":
        alpha_cr = _paper_alpha_cr(line, method, terms)
        found |= {
            "alpha_cr": alpha_cr if math.isfinite(found["alpha_yield"]) else math.inf,
            "alpha_cr_converged": found["alpha_cr"],
            "validity": PAPER_METHODS[method].validity,
        }
    moment = line.carried_moment / 1e6 if line and line.peak_moment > 1e-6 * abs(line.statics.compression) else None
    found |= {"peak_moment_knm": moment, "m_cr_knm": moment and moment * found["alpha_cr"]}
    return Estimate(method=method, **{key: plain(value) for key, value in found.items()})
