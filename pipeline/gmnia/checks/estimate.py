"""Everything that beam theory and the codes say of a structure."""

import math
from functools import cache
from typing import Any

from pydantic import Field

from gmnia.base.errors import InputError, Problem
from gmnia.base.record import Record
from gmnia.beam.member import SolvedMember
from gmnia.beam.methods import PAPER_METHODS
from gmnia.beam.reactions import Reaction, reactions_of
from gmnia.beam.scope import DoesNotApply, require
from gmnia.beam.solution import BeamSolution
from gmnia.beam.tubes import TubeElements, eigenmode_imperfection
from gmnia.checks import overall
from gmnia.checks.check import Check, plain
from gmnia.checks.checker import Checker
from gmnia.checks.headline import Headline, choose_routes, headline
from gmnia.checks.held import growing_factor, held_checks
from gmnia.checks.omission import Omission
from gmnia.checks.omissions import omissions_of
from gmnia.checks.states import TubeState
from gmnia.checks.without_theory import NOT_DONE
from gmnia.structure import PointLoad, Structure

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
    section_class: int | None
    """The highest class among the well stressed sections, by EN 1993-1-1 Table 5.2. Null for a mesh of your own."""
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
    """What the engineer must still check for this structure, in words."""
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
    def without_a_rule(self) -> tuple[str, ...]:
        """The part of `not_checked` for which the formulas alone can give no pass."""
        return tuple(omission.words for omission in self.omissions if omission.bars_a_pass)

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
        """Orders sets of loads, the worst last: whether it fails, and its overall utilisation.

        Where no rule covers the section, the checks for comparison stand in, or else first yield and buckling together.
        """
        elastic = sum(1 / max(alpha, 1e-9) for alpha in (self.alpha_yield, self.alpha_cr) if alpha is not None)
        return self.alpha_rd < 1, overall.by_checks(self.checks) or overall.by_comparisons(self.checks) or elastic


def peak_moment(solution: BeamSolution, alpha: float) -> float | None:
    """The largest first-order moment at a load factor, in kNm."""
    if not solution.structure.member or not math.isfinite(alpha):
        return None
    solved = SolvedMember(solution.at_factor(alpha))
    return solved.carried_moment / 1e6 if solved.is_bent else None


def _factors(structure: Structure, given: Checker) -> dict[str, Any]:
    """The critical factor, that of first yield, and the checks."""
    if not structure.has_held_loads:
        checks = {rule.name: given.check(rule) for rule in given.rules}
        return {
            "alpha_cr": given.solution.alpha_cr,
            "mode": given.solution.mode_kind,
            "alpha_yield": given.alpha_yield,
            "checks": checks,
        }
    at = cache(lambda alpha: given if alpha == 1 else Checker(given.solution.at_factor(alpha)))
    critical = growing_factor(lambda alpha: at(alpha).solution.alpha_cr)
    return {
        "alpha_cr": critical.alpha,
        "mode": at(critical.tried if critical.alpha else 1.0).solution.mode_kind,
        "alpha_yield": growing_factor(lambda alpha: at(alpha).alpha_yield).alpha,
        "checks": held_checks(at),
    }


def _is_stressed(check: Check, forces: float) -> bool:
    """By more than rounding errors. `forces` is the sum of the point loads, in N."""
    return (check.alpha_rd or 1 / (check.overall_utilisation or 1e-99)) * forces < 1e9


def _particulars(given: Checker) -> dict[str, Any]:
    solution, first = given.solution, given.members[0]
    found = {"section_class": given.section_class, "reactions": reactions_of(solution)}
    if isinstance(first, TubeState):
        elements = first.tubes.elements if len(given.members) == 1 else TubeElements(solution)
        return found | {"imperfection": eigenmode_imperfection(given.structure, elements)}
    if first.is_jointed:
        return found | {"alpha_cr_in_plane": solution.in_plane.alpha, "alpha_cr_out_of_plane": solution.lateral.alpha}
    return found


def _should_buckle(solved: SolvedMember | None) -> bool:
    """Whether it would point to a slip of a sign if it could not. A deck or a frame may prevent it, and a tube only bend."""
    if solved is None:
        return True
    member = solved.member
    return not (solved.is_jointed or member.decks or solved.lateral_loads or (not member.ibeam and solved.peak_moment))


def judged(given: Checker) -> dict[str, Any]:
    """All that an `Estimate` holds of one set of loads."""
    structure = given.structure
    found = _factors(structure, given) | _particulars(given)
    checks = found["checks"]
    forces = sum(math.hypot(q.value, q.along) for q in structure.loads if isinstance(q, PointLoad) and not q.held)
    if found["alpha_yield"] * forces > 1e9:  # loads that sit on supports leave the member only rounding errors
        found |= {"alpha_yield": math.inf, "imperfection": None}
        found |= {"alpha_cr": math.inf} if found["alpha_cr"] * forces > 1e9 else {}  # their height may still tip it
        checks = {name: check for name, check in checks.items() if _is_stressed(check, forces)}
    if not structure.has_held_loads and found["alpha_cr"] > 1e9 * found["alpha_yield"]:  # as of a channel in torsion
        found["alpha_cr"] = math.inf
    checks = choose_routes(checks)
    code = headline(checks)
    warnings = [check.caution for check in checks.values() if check.caution]
    if (
        not math.isfinite(found["alpha_cr"])
        and _should_buckle(given.members[0].solved)
        and not structure.has_held_loads
    ):
        warnings.append(CANNOT_BUCKLE)
    every = omissions_of(given.members, checks, code, found["alpha_cr"])
    is_complete = not any(omission.may_govern for omission in every)
    return (
        found | listed(every) | {"checks": checks, "eurocode": code, "cautions": warnings, "is_complete": is_complete}
    )


def listed(omissions: tuple[Omission, ...]) -> dict[str, Any]:
    return {"omissions": omissions, "not_checked": tuple(omission.words for omission in omissions)}


def _paper_alpha_cr(solved: SolvedMember | None, method: str, terms: int) -> float:
    try:
        require(solved, "it is for a [beam]")
        require(solved and not any(load.held for load in solved.member.loads), "it is for loads that all grow together")
        assert solved
        return PAPER_METHODS[method].alpha_cr(solved, terms)
    except DoesNotApply as reason:
        raise InputError(Problem("method", method, f"{reason}: leave the method out for the converged model")) from None


def as_estimate(given: Checker, found: dict[str, Any], method: str = "converged", terms: int = 5) -> Estimate:
    """Complete what `judged` found, with the critical factor by one of the papers' methods if that is asked for."""
    structure = given.structure
    if method != "converged":
        alpha_cr = _paper_alpha_cr(given.members[0].solved if structure.member else None, method, terms)
        found |= {
            "alpha_cr": alpha_cr if math.isfinite(found["alpha_yield"]) else math.inf,
            "alpha_cr_converged": found["alpha_cr"],
            "validity": PAPER_METHODS[method].validity,
        }
    if structure.has_held_loads:
        found |= {
            "peak_moment_knm": None,
            "m_cr_knm": peak_moment(given.solution, found["alpha_cr"]),
            "imperfection": None,
        }
    else:
        moment = peak_moment(given.solution, 1.0)
        found |= {"peak_moment_knm": moment, "m_cr_knm": moment and moment * found["alpha_cr"]}
    return Estimate(method=method, **{key: plain(value) for key, value in found.items()})


def estimate_structure(structure: Structure) -> Estimate:
    """A structure without members gets one that is empty."""
    if not structure.members:
        nothing: dict[str, Any] = dict.fromkeys(
            ("alpha_cr", "alpha_yield", "section_class", "peak_moment_knm", "m_cr_knm", "eurocode")
        )
        return Estimate(method="none", mode="none", checks={}, is_complete=False, **nothing, **listed(NOT_DONE))
    given = Checker.of(structure)
    return as_estimate(given, judged(given))
