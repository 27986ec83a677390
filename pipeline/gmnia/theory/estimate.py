"""Everything that beam theory says of a case."""

import math
from typing import Any

import numpy as np

from gmnia.case import Case
from gmnia.case.messages import suggestion
from gmnia.errors import InputError, Problem
from gmnia.theory.beam_checks import BeamChecks
from gmnia.theory.check import Check, DoesNotApply, require
from gmnia.theory.frame import analyse_frame
from gmnia.theory.line import Line
from gmnia.theory.methods import PAPER_METHODS
from gmnia.theory.struts import Struts, eigenmode_imperfection
from gmnia.theory.tube_checks import TubeChecks

METHODS = ["converged", *PAPER_METHODS]
# The checks that together make the Eurocode resistance. Of each group, the first that applies counts.
_EUROCODE = (
    ("ec3_flexural", "ec3_ltb", "ec3_general", "ec3_annex_d_bending"),
    ("ec3_interaction",),
    ("ec3_sections",),
    ("ec3_shear", "ec3_annex_d_shear"),
)


def _tubes(case: Case, struts: Struts) -> dict[str, Any]:
    checks = TubeChecks(case, struts)
    return {
        "alpha_cr": struts.alphas[struts.first_kind],
        "mode": struts.first_kind,
        "alpha_yield": 1 / max(float(checks.usage.max()), 1e-300),
        "imperfection": eigenmode_imperfection(case, struts),
        "section_class": checks.section_class,
        "checks": checks.all(),
    }


def _beam(line: Line) -> dict[str, Any]:
    checks, mode = BeamChecks(line), min(line.lateral, line.in_plane, key=lambda mode: mode.alpha)
    return {
        "alpha_cr": mode.alpha,
        "mode": mode.kind,
        "alpha_yield": 1 / max(float(checks.usage.max()), 1e-300),
        "section_class": checks.section_class,
        "checks": checks.all(),
    }


def _eurocode(checks: dict[str, Check]) -> dict[str, Any] | None:
    chosen = [next((name for name in group if checks.get(name, {}).get("applies")), None) for group in _EUROCODE]
    if chosen[0] is None:
        return None
    name = min(filter(None, chosen), key=lambda name: checks[name]["alpha_rk"])
    return {
        "check": name,
        "alpha_rk": checks[name]["alpha_rk"],
        "alpha_rd": min(checks[n]["alpha_rd"] for n in chosen if n),
    }


def _plain(value: Any) -> Any:
    """Numbers that JSON can hold: no numpy types, and null for a load that is never reached."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not (math.isfinite(value) and value < 1e200) else value


def estimate_case(case: Case, method: str = "converged", terms: int = 5) -> dict[str, Any]:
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
        "eurocode": _eurocode(found["checks"]),
    }
    return _plain({"method": method} | found)
