"""The one place that puts the findings of the stages together, with the verdict on them."""

import math
from collections.abc import Iterator
from datetime import datetime, timezone
from typing import Any

from gmnia.assessment.estimate import deflection_under, estimate_case
from gmnia.assessment.pattern import pattern_of
from gmnia.base.errors import InputError, Problem
from gmnia.case import Case
from gmnia.checks import Estimate
from gmnia.checks.serviceability import DEFLECTION
from gmnia.checks.verdict import Verdict, by_formulas, by_gmnia, left_open, unjudged
from gmnia.lower import lower
from gmnia.results.findings import (
    FORMAT,
    NO_RESISTANCE,
    ByShells,
    CombinationRow,
    CriticalLoads,
    Findings,
    ImperfectionUsed,
    NoEstimate,
    Versions,
)
from gmnia.structure import Structure
from gmnia.structure.mass import mass_kg
from gmnia.version import __version__

UNFACTORED = "the loads name their actions, but no combination gives their factors"
_AS_IN_THE_VERDICT = {"on_growing_loads", "overall_utilisation", "gain_over_formulas", "gain_over"}
ELASTIC = "the steel is elastic, so the analysis leaves out yielding"


def _verdict(case: Case, until: str, estimate: Estimate | NoEstimate, shells: ByShells) -> Verdict:
    if not isinstance(estimate, Estimate):
        return left_open("the case could not be analysed", ("Everything",))
    if until == "estimate":
        return by_formulas(estimate)
    if until == "gmnia" and not case.steel.yields:
        return left_open(ELASTIC, estimate.not_checked)
    alpha_ult, candidate = shells.get(estimate.combination, (None, None))
    if candidate:
        return by_gmnia(estimate, candidate, alpha_ult)
    reason = "the GMNIA gave no resistance" if until == "gmnia" else "the run was stopped before the GMNIA"
    return left_open(reason, estimate.not_checked)


def _combination_rows(case: Case, until: str, estimate: Estimate, shells: ByShells) -> Iterator[CombinationRow]:
    estimates = {each.combination: each for each in estimate.of_combinations}
    for combination in case.combinations:
        name = combination.name
        if combination.serviceability:
            own = estimate.but(checks=deflection_under(case, [combination]), omissions=())
        else:
            own = estimates[name].but(checks={key: c for key, c in estimates[name].checks.items() if key != DEFLECTION})
        formulas, was_run = by_formulas(own), until == "gmnia" and name in shells
        verdict = _verdict(case, until, own, shells) if was_run else formulas
        spared = until == "gmnia" and not was_run and not combination.serviceability
        reason = (
            "by the formulas it is too far from governing"
            if shells.get(estimate.combination, (None, None))[0]
            else "another gave no resistance"
        )
        alpha_ult, candidate = shells.get(name, (None, None))
        yield CombinationRow(
            name=name,
            serviceability=combination.serviceability,
            governs=name == estimate.combination,
            utilisation=verdict.utilisation,
            failure=verdict.governs,
            **verdict.model_dump(include=_AS_IN_THE_VERDICT, exclude_unset=True),
            utilisation_by_formulas=formulas.utilisation,
            failure_by_formulas=formulas.governs,
            alpha_ult=alpha_ult,
            gamma_fe=candidate.gamma_fe if candidate else None,
            left_out=reason if spared else None,
            reactions=() if combination.serviceability else own.reactions,
        )


def assemble(case: Case, structure: Structure, until: str, shells: ByShells | None = None, **found: Any) -> Findings:
    """The findings of the stages that ran, by their keys. Those of the other stages are null.

    `structure` is the case's, under any of its combinations.
    """
    steel = case.steel
    fy, fu = (strength if math.isfinite(strength) else None for strength in (steel.fy, steel.fu))
    law = {"model": steel.model, "E": steel.E, "nu": steel.nu, "fy": fy, "fu": fu, **steel.parameters}
    blank: dict[str, Any] = {
        "format": FORMAT,
        "status": "ok",
        "error": None,
        "warnings": (),
        "title": case.title,
        "project": case.project.model_dump(),
        "until": until,
        "created": datetime.now(timezone.utc).isoformat(timespec="seconds"),
        "material": law,
        "mass_kg": mass_kg(structure),
        "reactions": found["estimate"].reactions if "estimate" in found else (),
        "estimate": NoEstimate(alpha_cr=None),
        "lba": CriticalLoads(alpha_cr=None, alpha_cr_global=None, m_cr_knm=None, m_cr_global_knm=None, modes=()),
        "imperfection": ImperfectionUsed(amplitude_mm=None),
        "gmnia": NO_RESISTANCE,
        "versions": Versions(gmnia=__version__, ccx=None, gmsh=None),
        "timings": {},
    }
    parts = blank | {key: value for key, value in found.items() if value is not None}
    verdict = _verdict(case, until, parts["estimate"], shells or {})
    of_estimate = found["estimate"].warnings if "estimate" in found else ()
    said = (*case.warnings, *of_estimate, *found.get("warnings", ()), found.get("error"))
    parts["warnings"] = tuple(dict.fromkeys(filter(None, said)))
    parts["verdict"] = left_open(UNFACTORED, verdict.not_checked) if case.is_unfactored else verdict
    if not case.design.check:
        moment = found["estimate"].peak_moment_knm if "estimate" in found else None
        parts |= {"verdict": unjudged(verdict), "pattern": pattern_of(case, moment)}
    rows = _combination_rows(case, until, found["estimate"], shells or {}) if "estimate" in found else ()
    parts["combinations"] = tuple(rows)
    return Findings.model_validate(parts)


def findings_by_formulas(case: Case, method: str = "converged", terms: int = 5) -> Findings:
    """Return the findings of an estimate alone."""
    if case.shells:
        remedy = "a mesh of your own has no beam theory and no formulas: use `gmnia run`"
        raise InputError(Problem("shells", None, remedy))
    return assemble(case, lower(case), "estimate", estimate=estimate_case(case, method, terms))
