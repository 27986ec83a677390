"""How a method or a clause refuses a case that it was not made for."""

from typing import TypeVar

T = TypeVar("T")


class DoesNotApply(Exception):
    """Its message says why."""


def require(condition: T | None, reason: str) -> T:
    """Return what is required, if it is there."""
    if not condition:
        raise DoesNotApply(reason)
    return condition
