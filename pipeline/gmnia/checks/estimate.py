"""Everything that beam theory says of a case."""

import math
from typing import Any

from pydantic import Field

from gmnia.case import Case
from gmnia.case.messages import suggestion
from gmnia.checks.beam_checks import BeamChecks
from gmnia.checks.check import Check, plain
from gmnia.checks.headline import Headline, choose_routes, headline
from gmnia.checks.tube_checks import TubeChecks
from gmnia.errors import InputError, Problem
from gmnia.record import Record
from gmnia.theory.frame import analyse_frame
from gmnia.theory.line import Line
from gmnia.theory.methods import PAPER_METHODS
from gmnia.theory.scope import DoesNotApply, require
from gmnia.theory.struts import Struts, eigenmode_imperfection

METHODS = ["converged", *PAPER_METHODS]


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
    """The largest bending moment at a factor of 1. Null for a truss, and without bending."""
    m_cr_knm: float | None
    """alpha_cr times the peak moment."""
    imperfection: EigenmodeImperfection | None = None
    """For a truss or a column."""
    checks: dict[str, Check]
    """Every code check, by name."""
    eurocode: Headline | None
    """The lowest Eurocode resistance over all failure modes."""
    warnings: tuple[str, ...] = Field(default=(), exclude=True)
    """Sentences for the result's own list of warnings."""


def _tubes(case: Case, struts: Struts) -> dict[str, Any]:
    checks = TubeChecks(case, struts)
    return {
        "alpha_cr": struts.alphas[struts.first_kind],
        "mode": struts.first_kind,
        "alpha_yield": 1 / max(float(checks.usage.max()), 1e-300),
        "imperfection": eigenmode_imperfection(case, struts),
        "section_class": checks.section_class,
        "checks": choose_routes(checks.all()),
    }


def _beam(line: Line) -> dict[str, Any]:
    checks, mode = BeamChecks(line), min(line.lateral, line.in_plane, key=lambda mode: mode.alpha)
    return {
        "alpha_cr": mode.alpha,
        "mode": mode.kind,
        "alpha_yield": 1 / max(float(checks.usage.max()), 1e-300),
        "section_class": checks.section_class,
        "checks": choose_routes(checks.all()),
    }


def estimate_case(case: Case, method: str = "converged", terms: int = 5) -> Estimate:
    """The `estimate` block of a result. Code checks always use the converged model."""
    if method not in METHODS:
        raise InputError(Problem("method", method, suggestion(method, METHODS)))
    if not 1 <= terms <= 12:
        raise InputError(Problem("terms", terms, "give 1 to 12"))
    line = None if case.truss else Line(case)
    if line is None:
        found = _tubes(case, analyse_frame(case))
    else:
        found = _beam(line) if case.beam else _tubes(case, Struts.of_column(line))
    if method != "converged":
        try:
            require(line, "it is for a [beam]")
            assert line
            alpha_cr = PAPER_METHODS[method].alpha_cr(line, terms)
        except DoesNotApply as reason:
            raise InputError(
                Problem("method", method, f"{reason}: leave the method out for the converged model")
            ) from None
        found |= {
            "alpha_cr": alpha_cr,
            "alpha_cr_converged": found["alpha_cr"],
            "validity": PAPER_METHODS[method].validity,
        }
    forces = sum(1000 * abs(load.value) for load in case.loads if load.kind == "point")
    if found["alpha_yield"] * forces > 1e9:  # only rounding errors are left of loads that sit on supports
        found |= {"alpha_cr": math.inf, "alpha_yield": math.inf, "imperfection": None, "checks": {}}
    moment = line.peak_moment / 1e6 if line and line.peak_moment > 1e-6 * abs(line.statics.compression) else None
    found |= {
        "peak_moment_knm": moment,
        "m_cr_knm": moment and moment * found["alpha_cr"],
        "eurocode": headline(found["checks"]),
    }
    if plain(found["alpha_cr"]) is None:
        found["warnings"] = ("The member cannot buckle under these loads. Compression and downward are positive.",)
    return Estimate(method=method, **{key: plain(value) for key, value in found.items()})
