"""Warnings about keys whose value, or whose absence, makes a structure look stronger than it may be.

Each is found by judging the case once more, with the cautious choice in place of the given one.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from gmnia.case import Case
from gmnia.case.actions import PointLoad, Udl

# The fields of an `Estimate`, by their names.
Found = dict[str, Any]
# A load height left at its default gets a warning if the top flange would lower a factor by more than this.
HEIGHT_MATTERS = 0.05
# A chosen buckling curve gets one if it raises a resistance by more than this.
CURVE_MATTERS = 0.01


def about_heights(case: Case, found: Found, judge: Callable[[Case], Found], numbers: Sequence[int]) -> Iterator[str]:
    """What the top flange would give, where loads have no height. `numbers` are those of the loads in the case file."""
    loads, keys = list(case.loads), []
    for i, load in enumerate(loads if case.ibeam or case.frame else ()):
        if "column" in (load.member or "") and getattr(load, "direction", None) == "z":  # it acts along that column
            continue
        if isinstance(load, PointLoad | Udl) and "height" not in load.model_fields_set and not load.offset:
            loads[i] = load.model_copy(update={"height": "top"})
            keys.append(f"loads.{numbers[i]}.height")
    if not keys:
        return
    on_top = judge(case.with_loads(loads))
    factors = {"the critical factor": (found["alpha_cr"], on_top["alpha_cr"])}
    if on_top["eurocode"]:
        resistance = found["eurocode"].alpha_rk if found["eurocode"] else math.inf
        factors["the Eurocode factor"] = (resistance, on_top["eurocode"].alpha_rk)
    changes = [
        f"{name} would be {top:.4g}" + (f", not {now:.4g}" if math.isfinite(now) else "")
        for name, (now, top) in factors.items()
        if now > (1 + HEIGHT_MATTERS) * top
    ]
    if changes:
        named = keys[0] if len(keys) == 1 else f"{keys[0]} and {len(keys) - 1} more"
        yield (
            f"A load without a height acts at the shear centre ({named}). On the top flange {', and '.join(changes)}. "
            'Give height = "top", or "shear_centre" if that is meant.'
        )


def about_curve(case: Case, found: Found, judge: Callable[[Case], Found]) -> Iterator[str]:
    """`imperfection.curve` serves for every mode of buckling, so it may be milder than the standard's for one of them."""
    if not (curve := case.imperfection.curve):
        return
    usual = judge(case.model_copy(update={"imperfection": case.imperfection.model_copy(update={"curve": None})}))
    raised = []
    for name, check in usual["checks"].items():
        chosen = found["checks"].get(name)
        if check.counts and check.alpha_rk and chosen and (chosen.alpha_rk or 0) > (1 + CURVE_MATTERS) * check.alpha_rk:
            raised.append((check.alpha_rk, chosen.alpha_rk, check.failure_mode))
    if raised:
        standard, given, mode = min(raised)
        yield (
            f'imperfection.curve = "{curve}" is milder than the curve of EN 1993-1-1 for {mode}: '
            f"it gives a factor of {given:.4g}, not {standard:.4g}. Remove it, unless you can justify it."
        )
