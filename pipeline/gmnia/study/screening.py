"""Which candidates of a sizing deserve a GMNIA, given the estimates of all and the GMNIAs so far."""

from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from gmnia.result import Result

# Before any GMNIA, the gain that is hoped for over the formulas. No member has shown more than the second.
USUAL_GAIN, MOST_GAIN = 1.2, 3.0
# How much more a candidate may gain than the others that fail in the same way.
MARGIN = 1.08


def utilisation(result: Result) -> float | None:
    """On a scale that is the same for every candidate."""
    return result["verdict"].get("overall_utilisation") or result["verdict.utilisation"]


def utilisation_of_check(check: dict[str, Any]) -> float:
    """On the same scale."""
    return check.get("overall_utilisation") or 1 / check["alpha_rd"]


@dataclass(eq=False)
class TrialSection:
    values: dict[str, Any]
    estimate: Result
    run: Result | None = None

    @property
    def mass(self) -> float:
        return self.estimate["mass_kg"]

    @property
    def has_a_rule(self) -> bool:
        """Whether the Eurocode's formulas give its strength."""
        return self.estimate["estimate.eurocode"] is not None

    @property
    def _most_used(self) -> tuple[float, str]:
        """The utilisation and the mode of the check that governs. A detail without a rule leaves the verdict open."""
        every = self.estimate["estimate.checks"].values()
        # A C or a Z has only rules for comparison, which are still a guide to the search.
        checks = [check for check in every if check["counts" if self.has_a_rule else "applies"]]
        return max(((utilisation_of_check(check), check["failure_mode"]) for check in checks), default=(0.0, ""))

    @property
    def by_formulas(self) -> float:
        return utilisation(self.estimate) or self._most_used[0]

    @property
    def mode(self) -> str:
        return self.estimate["verdict.governs"] or self._most_used[1]

    @property
    def passes(self) -> bool:
        return self.run is not None and self.run["verdict.outcome"] == "pass"

    @property
    def beyond_help(self) -> dict[str, Any] | None:
        """A check that it fails, and that no GMNIA replaces."""
        counted = (check for check in self.estimate["estimate.checks"].values() if check["counts"])
        failed = [check for check in counted if not check["covered_by_shells"] and check["alpha_rd"] < 1]
        return min(failed, key=lambda check: check["alpha_rd"], default=None)

    @property
    def gain(self) -> float | None:
        """The GMNIA's design resistance over that of the formulas."""
        alpha_rd = self.run and self.run["gmnia.alpha_rd"]
        if not (self.run and alpha_rd):
            return None
        if overall := self.run["verdict"].get("overall_utilisation"):
            return None if self.run["verdict.check"] else self.by_formulas / overall
        return alpha_rd * self.by_formulas


def lightest_passing(candidates: list[TrialSection]) -> TrialSection | None:
    return next((candidate for candidate in candidates if candidate.passes), None)


def lighter_than(best: TrialSection | None, candidates: list[TrialSection]) -> list[TrialSection]:
    """Without a `best` they all are."""
    return [candidate for candidate in candidates if best is None or candidate.mass < best.mass * (1 - 1e-9)]


def to_confirm(candidates: list[TrialSection]) -> list[TrialSection]:
    """The lightest that passes, and any before it whose GMNIA gave no result."""
    best = lightest_passing(candidates)
    before = takewhile(lambda candidate: candidate is not best, candidates)
    return [*(c for c in before if c.run and c.run["verdict.outcome"] == "open"), *filter(None, [best])]


def next_to_solve(candidates: list[TrialSection]) -> list[TrialSection]:
    """The most promising first; none once the search is over. `candidates` are in the order of their mass."""
    best = lightest_passing(candidates)
    lighter = [candidate for candidate in lighter_than(best, candidates) if not candidate.beyond_help]
    unsolved = [candidate for candidate in lighter if candidate.run is None]
    gains: dict[str, float] = {}
    for candidate in candidates:
        if candidate.gain:
            gains[candidate.mode] = max(gains.get(candidate.mode, 0.0), candidate.gain)
    if hopeful := [c for c in unsolved if c.by_formulas <= (MARGIN * gains[c.mode] if c.mode in gains else USUAL_GAIN)]:
        return hopeful
    # The formulas are far safer for some failure modes than for others, so each mode gets a trial.
    if untried := [c for c in unsolved if c.mode not in gains and c.by_formulas <= MOST_GAIN]:
        return [min(untried, key=lambda c: c.by_formulas)]
    # The proof: the next lighter one fails, or if none passes, the strongest.
    last = lighter[-1] if best and lighter else min(lighter, key=lambda c: c.by_formulas, default=None)
    return [last] if last and last.run is None else []
