"""Everything that beam theory and the codes say of a case."""

import math
import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from pydantic import Field

from gmnia.base.errors import InputError, Problem
from gmnia.base.record import Record
from gmnia.beam.line import Line
from gmnia.beam.methods import PAPER_METHODS
from gmnia.beam.reactions import Reaction
from gmnia.beam.scope import DoesNotApply, require
from gmnia.case import Case
from gmnia.case.actions import PointLoad
from gmnia.case.messages import suggestion
from gmnia.checks import choices, overall
from gmnia.checks.check import Check, attempt, plain
from gmnia.checks.headline import Headline, choose_routes, headline
from gmnia.checks.held import growing_factor, held_checks
from gmnia.checks.omissions import Omission, of_combinations
from gmnia.checks.serviceability import DEFLECTION, deflection_check
from gmnia.checks.single import Theory, theory_of

METHODS = ["converged", *PAPER_METHODS]
CANNOT_BUCKLE = "The member cannot buckle under these loads. Compression and downward are positive."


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
    """Beam theory and code checks. Every alpha is a factor on the loads of the case, but for those that are held."""

    combination: str | None = None
    """The name of the combination that it is of, if the case has any."""
    method: str
    """How alpha_cr was found: "converged", or one of the papers' own methods."""
    alpha_cr: float | None
    """The elastic critical factor with rigid cross-sections. Null if the member cannot buckle."""
    alpha_cr_converged: float | None = None
    """With a paper's method: what the converged model gives."""
    alpha_cr_in_plane: float | None = None
    alpha_cr_out_of_plane: float | None = None
    """Of a frame, both as factors on all its loads, the held ones too."""
    validity: str | None = None
    """With a paper's method: its range and its errors."""
    mode: str
    """The kind of the lowest buckling mode."""
    alpha_yield: float | None
    """The factor at which a gross section yields, in first order. Null if the loads stress nothing."""
    section_class: int
    """The highest class among the well stressed sections, by EN 1993-1-1 Table 5.2."""
    peak_moment_knm: float | None
    """The largest moment at a factor of 1, with a given `bearing` spread. Null unless it is one bent member without held loads."""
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
    omissions: tuple[Omission, ...] = Field(default=(), exclude=True)
    """The values behind `not_checked`."""
    is_complete: bool = Field(default=True, exclude=True)
    """Whether every failure that is likely in a GMNIA has a formula, under this combination."""
    reactions: tuple[Reaction, ...] = Field(default=(), exclude=True)
    """In first order, for the result's own list of reactions."""
    of_combinations: tuple["Estimate", ...] = Field(default=(), exclude=True)
    """The estimate of each combination for strength, in their order."""
    cautions: tuple[str, ...] = Field(default=(), exclude=True)
    """The warnings that do not come from `omissions`."""

    @property
    def warnings(self) -> tuple[str, ...]:
        """Sentences for the result's own list of warnings."""
        return (*self.cautions, *(words for omission in self.omissions for words in omission.warnings))

    @property
    def doubts(self) -> tuple[str, ...]:
        """Further warnings for a verdict that rests on the formulas alone."""
        return tuple(omission.doubt for omission in self.omissions if omission.doubt)

    @property
    def beyond_shells(self) -> tuple[str, ...]:
        """The part of `not_checked` that a GMNIA leaves too."""
        return tuple(omission.words for omission in self.omissions if not omission.covered_by_shells)

    @property
    def alpha_rd(self) -> float:
        """The lowest design factor for strength."""
        return self.eurocode.alpha_rd if self.eurocode else math.inf

    @property
    def severity(self) -> tuple[bool, float]:
        """Orders sets of loads, the worst last: whether it fails, and its overall utilisation."""
        return self.alpha_rd < 1, overall.by_checks(self.checks)


def peak_moment(case: Case, alpha: float) -> float | None:
    """The largest first-order moment at a load factor, in kNm."""
    if not case.member or not math.isfinite(alpha):
        return None
    line = Line(case.at_factor(alpha).idealised())
    return line.carried_moment / 1e6 if line.peak_moment > 1e-6 * abs(line.statics.compression) else None


def _factors(case: Case, given: Theory) -> dict[str, Any]:
    """The critical factor, that of first yield, and the checks."""
    if not case.has_held_loads:
        checks = {name: attempt(*entry) for name, entry in given.pending().items()}
        return {
            "alpha_cr": given.critical[0],
            "mode": given.critical[1],
            "alpha_yield": given.alpha_yield,
            "checks": checks,
        }
    at = cache(lambda alpha: theory_of(case.at_factor(alpha)))
    alpha_cr = growing_factor(lambda alpha: at(alpha).critical[0])
    return {
        "alpha_cr": alpha_cr,
        "mode": at(alpha_cr if 0 < alpha_cr < math.inf else 1.0).critical[1],
        "alpha_yield": growing_factor(lambda alpha: at(alpha).alpha_yield),
        "checks": held_checks(lambda alpha: at(alpha).pending()),
    }


def _is_stressed(check: Check, forces: float) -> bool:
    """By more than rounding errors. `forces` is the sum of the point loads, in N."""
    return (check.alpha_rd or 1 / (check.overall_utilisation or 1e-99)) * forces < 1e9


def _judged(case: Case, given: Theory) -> dict[str, Any]:
    """All that an `Estimate` holds of one set of loads."""
    found = _factors(case, given) | given.particulars()
    checks = found["checks"]
    forces = sum(
        1000 * abs(load.value) for load in given.case.loads if isinstance(load, PointLoad) and not load.constant
    )
    if found["alpha_yield"] * forces > 1e9:  # loads that sit on supports leave the member only rounding errors
        found = found | {"alpha_cr": found["alpha_cr"] and math.inf, "alpha_yield": math.inf, "imperfection": None}
        checks = {name: check for name, check in checks.items() if _is_stressed(check, forces)}
    checks = choose_routes(checks)
    code = headline(checks)
    warnings = [check.caution for check in checks.values() if check.caution]
    # It may be a slip of the sign, unless a deck holds the member or it is a tube that is only bent.
    expected = (
        case.frame
        or given.case.decks
        or (given.line and (given.line.sideways_loads or (case.tube and given.line.peak_moment)))
    )
    if not math.isfinite(found["alpha_cr"]) and not expected and not case.has_held_loads:
        warnings.append(CANNOT_BUCKLE)
    every = tuple(given.omissions(checks, code))
    is_complete = not any(omission.may_govern for omission in every)
    return (
        found | _listed(every) | {"checks": checks, "eurocode": code, "cautions": warnings, "is_complete": is_complete}
    )


def _listed(omissions: tuple[Omission, ...]) -> dict[str, Any]:
    return {"omissions": omissions, "not_checked": tuple(omission.words for omission in omissions)}


def _judged_anew(case: Case) -> dict[str, Any]:
    return _judged(case, theory_of(case))


def _paper_alpha_cr(line: Line | None, method: str, terms: int) -> float:
    try:
        require(line, "it is for a [beam]")
        require(line and not line.case.has_held_loads, "it is for loads that all grow together")
        assert line
        return PAPER_METHODS[method].alpha_cr(line, terms)
    except DoesNotApply as reason:
        raise InputError(Problem("method", method, f"{reason}: leave the method out for the converged model")) from None


def _estimate(case: Case, method: str, terms: int, numbers: Sequence[int]) -> Estimate:
    """`numbers` are those that its loads have in the case file."""
    given = theory_of(case)
    found = _judged(case, given)
    found["cautions"] += choices.about_heights(case, found, _judged_anew, numbers)
    found["cautions"] += choices.about_couples(case, given, numbers)
    found["cautions"] += choices.about_curve(case, found, _judged_anew)
    if method != "converged":
        alpha_cr = _paper_alpha_cr(given.line, method, terms)
        found |= {
            "alpha_cr": alpha_cr if math.isfinite(found["alpha_yield"]) else math.inf,
            "alpha_cr_converged": found["alpha_cr"],
            "validity": PAPER_METHODS[method].validity,
        }
    if case.has_held_loads:
        found |= {"peak_moment_knm": None, "m_cr_knm": peak_moment(case, found["alpha_cr"]), "imperfection": None}
    else:
        moment = peak_moment(case, 1.0)
        found |= {"peak_moment_knm": moment, "m_cr_knm": moment and moment * found["alpha_cr"]}
    return Estimate(method=method, **{key: plain(value) for key, value in found.items()})


def _cautions_of_all(worst_first: list[Estimate]) -> list[str]:
    """Those that differ only in their figures stand once, with the figures of the worst combination."""
    said: dict[str, str] = {}
    for words in (words for each in worst_first for words in each.cautions):
        said.setdefault(re.sub(r" \(.*?\)|[\d.]+", "", words), words)
    can_buckle = any(each.alpha_cr for each in worst_first)
    return [words for words in said.values() if not (can_buckle and words == CANNOT_BUCKLE)]


def _estimate_combinations(case: Case, method: str = "converged", terms: int = 5) -> list[Estimate]:
    """One for each combination for strength, in their order. Each also has the check of deflection, and all remarks."""
    ultimate = [each for each in case.combinations if not each.serviceability]
    in_service = [each for each in case.combinations if each.serviceability]
    estimates = [
        _estimate(case.combined(each), method, terms, [i for i, load in enumerate(case.loads) if each.factor_on(load)])
        for each in ultimate
    ]
    deflection = choose_routes({DEFLECTION: deflection_check(case, in_service)}) if in_service else {}
    worst_first = sorted(estimates, key=lambda each: each.severity, reverse=True)
    shared = _listed(of_combinations([each.omissions for each in worst_first], with_deflection=bool(in_service)))
    shared["cautions"] = _cautions_of_all(worst_first)
    pairs = zip(ultimate, estimates, strict=True)
    return [found.but(combination=each.name, checks=found.checks | deflection, **shared) for each, found in pairs]


def estimate_case(case: Case, method: str = "converged", terms: int = 5) -> Estimate:
    """The `estimate` block of a result, of the worst combination. Code checks always use the converged model."""
    if method not in METHODS:
        raise InputError(Problem("method", method, suggestion(method, METHODS)))
    if not 1 <= terms <= 12:
        raise InputError(Problem("terms", terms, "give 1 to 12"))
    if case.combinations:
        every = _estimate_combinations(case, method, terms)
        return max(every, key=lambda estimate: estimate.severity).but(of_combinations=every)
    return _estimate(case, method, terms, range(len(case.loads)))
