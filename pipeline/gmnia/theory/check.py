"""The record of one code check."""

from collections.abc import Callable
from typing import Any

Check = dict[str, Any]


class DoesNotApply(Exception):
    """Its message says why."""


def outcome(alpha_rk: float | None, alpha_rd: float, **working: Any) -> Check:
    """Characteristic and design resistance as load factors. A code with design values only has no alpha_rk."""
    return {"applies": True, "alpha_rk": alpha_rk, "alpha_rd": alpha_rd, "working": working}


def attempt(title: str, check: Callable[[], Check]) -> Check:
    try:
        return {"title": title} | check()
    except DoesNotApply as reason:
        return {"title": title, "applies": False, "reason": str(reason)}


def require(condition: object, reason: str) -> None:
    if not condition:
        raise DoesNotApply(reason)


CLASS_4 = "the section is in class 4, and effective properties are not computed"
