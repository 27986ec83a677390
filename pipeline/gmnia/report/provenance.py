"""Where a case's strengths come from, and what it uses that we could not confirm."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from gmnia.analysis.bows import LEAST_BOW
from gmnia.case import Case
from gmnia.report.listing import steel_rows
from gmnia.report.symbols import number as n
from gmnia.results.plain import PlainResult
from gmnia.steel import grades
from gmnia.steel.annexes import ANNEXES

# The marks that a check's note puts on what it could not confirm.
_MARKED = re.compile(r"unconfirmed|second.hand")
_OF_1_14 = "unconfirmed: EN 1993-1-14 was not available"


class Unconfirmed(NamedTuple):
    what: str
    standing: str
    keys: str
    """Those that override it."""


def _rows_of(case: Case, grade: str, fy: float) -> list[int]:
    """Return the numbers of the grade's rows that have this fy. There are none if it was given."""
    if grade == "as given" or fy == case.material.fy:
        return []
    return [i for i, row in enumerate(grades.strengths(grade, case.material.strengths)) if row.fy == fy]


def strength_source(case: Case, grade: str, fy: float, fu: float) -> str:
    """For a row of `steel_rows`."""
    if not (found := _rows_of(case, grade, fy)):
        return "the curve in the input" if case.material.points and not case.material.fy else "the input"
    rows = grades.strengths(grade, case.material.strengths)
    own = [i for i in found if abs(rows[i].fu - fu) < 0.5]
    first, last = (own or found)[0], (own or found)[-1]
    band = f"{rows[first - 1].up_to:g} < " * bool(first) + f"t ≤ {rows[last].up_to:g} mm"
    about_fu = "" if own else "; fu from the input or the law"
    return f"{grades.source(grade, case.material.strengths).standard}, {band}{about_fu}"


def _of_national_choices(case: Case) -> Iterator[Unconfirmed]:
    if (annex := case.design.annex) and annex != "EN":
        what = f"The partial factors and the choice of strengths of {ANNEXES[annex].title}. No other of its choices is applied"
        yield Unconfirmed(what, "second-hand", "design.gamma_m0, design.gamma_m1, material.strengths")
    for _, grade, fy, _ in steel_rows(case):
        if (
            _rows_of(case, grade, fy)
            and (source := grades.source(grade, case.material.strengths)).standing != "confirmed"
        ):
            yield Unconfirmed(
                f"The strengths of {grade} by {source.standard}", source.standing, "material.fy, material.fu"
            )


def _of_steel(case: Case, model: str) -> Iterator[Unconfirmed]:
    if model == "hot_rolled":
        standing = "second-hand; its adoption by EN 1993-1-14 unconfirmed"
        yield Unconfirmed("The stress-strain law of Yun & Gardner 2017", standing, "material.model")
    if model == "cold_formed" and not (case.material.knee and case.material.slopes):
        yield Unconfirmed(
            "The inner knee and the slopes of the cold-formed law", _OF_1_14, "material.knee, material.slopes"
        )
    if model == "ramberg_osgood" and not case.material.n:
        yield Unconfirmed("The Ramberg-Osgood exponent of 8", _OF_1_14, "material.n")


def _of_imperfections(case: Case, used: dict[str, Any]) -> Iterator[Unconfirmed]:
    if used.get("steps", {}).get("extension"):
        yield Unconfirmed(
            "EN 1993-1-1 5.3.2(11) for lateral-torsional buckling", "our extension", "imperfection.method"
        )
    if any(bow["rule"] == LEAST_BOW for bow in used.get("bows", ())):
        yield Unconfirmed("A least bow of α L/150", _OF_1_14, "imperfection.method")
    if used.get("method") == "geometric" and not case.imperfection.amplitude:
        yield Unconfirmed("A geometric bow of L/1000", _OF_1_14, "imperfection.amplitude")
    if used.get("residual_stresses"):
        yield Unconfirmed("The pattern of residual stresses", "second-hand", "imperfection.residual_stresses")
    if used.get("plates") and case.tube and case.tube.is_round and not case.imperfection.local_amplitude:
        yield Unconfirmed("Half the dimple of EN 1993-1-6, class B", "unconfirmed", "imperfection.local_amplitude")


def _of_limits(case: Case, gmnia: dict[str, Any]) -> Iterator[Unconfirmed]:
    """A limit that the case sets is the engineer's own."""
    limits = case.analysis
    listed = [("strain_limit", f"A plastic strain of {n(100 * limits.strain_limit)} % as a limit", _OF_1_14)]
    if case.truss:
        what = f"A dent of {n(100 * limits.dent_limit)} % of a chord's width as a limit (Lu et al. 1994)"
        listed.append(("dent_limit", what, "second-hand"))
    if case.frame:
        what = (
            f"{n(limits.panel_limit)} times the yield distortion of a knee's panel as a limit (Gupta & Krawinkler 1999)"
        )
        listed.append(("panel_limit", what, "second-hand; from seismic design"))
        listed.append(
            ("drift_limit", f"A sway of {limits.drift_limit} as a limit (ASCE 41)", "second-hand; from seismic design")
        )
    for key, what, standing in listed:
        if getattr(limits, key) == type(limits).model_fields[key].default:
            yield Unconfirmed(what, standing, f"analysis.{key}")
    if gmnia["gamma_fe"] > 1 and not gmnia["gamma_fe_given"]:
        yield Unconfirmed("The formula that turns the tests into a model factor", _OF_1_14, "design.gamma_fe")


def _of_checks(checks: dict[str, dict[str, Any]], has_shells: bool) -> Iterator[Unconfirmed]:
    """Of those that count in the verdict."""
    for check in (c for c in checks.values() if c["counts"] and not (has_shells and c["covered_by_shells"])):
        if marked := [said for said in re.split(r"(?<=\.) (?=[A-Z])", check.get("note", "")) if _MARKED.search(said)]:
            standing = "unconfirmed" if "unconfirmed" in "".join(marked) else "second-hand"
            what = f"{check['title']}: {' '.join(marked)}".replace(" (unconfirmed)", "").removesuffix(".")
            yield Unconfirmed(what, standing, "")


def unconfirmed(case: Case, result: PlainResult) -> list[Unconfirmed]:
    """Return only what this result rests on."""
    rows, is_solved = list(_of_national_choices(case)), bool(result["gmnia.alpha_ult"])
    if is_solved:
        rows += _of_steel(case, result["material.model"])
        rows += _of_imperfections(case, result["imperfection"])
        rows += _of_limits(case, result["gmnia"])
    return list(dict.fromkeys([*rows, *_of_checks(result["estimate.checks"], is_solved)]))
