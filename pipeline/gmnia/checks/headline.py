"""The Eurocode resistance: the lowest over all failure modes, each by one route."""

import math

from gmnia.checks.check import BEAM_COLUMN, FLEXURAL, LATERAL_TORSIONAL, Check
from gmnia.record import Record


class Headline(Record):
    """The lowest of the Eurocode checks that count."""

    check: str
    """The name of the check that gives alpha_rk."""
    alpha_rk: float
    """The lowest characteristic factor."""
    alpha_rd: float
    """The lowest design factor."""


def choose_routes(checks: dict[str, Check]) -> dict[str, Check]:
    """Mark the first Eurocode check that applies to each failure mode as the one that counts."""
    taken: dict[str, str] = {}
    marked = {}
    for name, check in checks.items():
        update: dict[str, object] = {"counts": False}
        if check.applies and check.eurocode:
            route = taken.setdefault(check.failure_mode, name)
            update = {"counts": True} if route == name else {"counts": False, "alternative_to": route}
        marked[name] = check.model_copy(update=update)
    return marked


def headline(checks: dict[str, Check]) -> Headline | None:
    counted = {name: check for name, check in checks.items() if check.counts}
    if not any(check.failure_mode in (FLEXURAL, LATERAL_TORSIONAL, BEAM_COLUMN) for check in counted.values()):
        return None
    characteristic = {name: check.alpha_rk or math.inf for name, check in counted.items()}
    name = min(characteristic, key=characteristic.__getitem__)
    alpha_rd = min(check.alpha_rd or math.inf for check in counted.values())
    return Headline(check=name, alpha_rk=characteristic[name], alpha_rd=alpha_rd)
