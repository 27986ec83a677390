"""Deflection under the serviceability combinations."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from gmnia.case import Case
from gmnia.case.actions import Combination
from gmnia.case.options import millimetres
from gmnia.checks.check import Check, Finding, Rule, attempt, lowest
from gmnia.checks.factors import factor
from gmnia.theory.deflection import close_stations, deflection
from gmnia.theory.line import Line
from gmnia.theory.sideways import Sideways
from gmnia.theory.truss import truss_statics

DEFLECTION = "deflection"
_RULE = Rule("EN 1993-1-1 7.2", "deflection", "deflection in service", covered_by_shells=False)


def _shapes(case: Case) -> Iterator[tuple[str, np.ndarray, np.ndarray, list[float]]]:
    """A direction, stations, the deflection there, and the supports between which its spans lie."""
    if case.truss:
        frame = truss_statics(case)
        yield "downward", frame.points[..., 0].ravel(), -frame.displacement[..., 1].ravel(), list(frame.reactions)
        return
    line = Line(case)
    x = close_stations(line)
    yield "downward", x, deflection(line, x), list(line.statics.springs)
    if line.sideways_loads:
        held = [hold.x for hold in case.holds if hold.movement == "lateral" and hold.rigid]
        yield "sideways", x, Sideways.of(line).displacement(x), held


def _spans(case: Case, combination: Combination) -> Iterator[Finding]:
    limit = case.design.deflection_limit or "L/250"
    for direction, x, moved, supports in _shapes(case.combined(combination)):
        for x1, x2 in pairwise(sorted({0.0, *supports, case.structure.length})):
            overhang = not {x1, x2} <= set(supports)
            allowed, inside = millimetres(limit, (x2 - x1) * (1 + overhang)), (x >= x1) & (x <= x2)
            i = int(np.argmax(np.abs(moved) * inside))
            alpha = float(factor(allowed, moved[i] * inside[i]))
            working = {"x_mm": x[i], "combination": combination.name, "direction": direction}
            working |= {"deflection_mm": abs(moved[i]), "allowed_mm": allowed}
            rule = f"The limit is {limit}, with twice the length of an overhang. " if isinstance(limit, str) else ""
            yield Finding(None, alpha, working, f"{rule}The deflection is elastic and of first order, with shear.")


def deflection_check(case: Case, combinations: list[Combination]) -> Check:
    """Its factor is on all the loads of a combination."""
    return attempt(_RULE, lambda: lowest(found for each in combinations for found in _spans(case, each)))
