"""All the risks of a structure, and those among them that a given load can reach."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gmnia.survey.forces import MemberForces
from gmnia.survey.lengths import UnbracedLength
from gmnia.survey.plates import Risk, Zone, zones_of

# How far the shells usually lie above the cautious load factors of each action. A low guess costs a second run.
_OVERSHOOT = {"tube": 1.1, "flange": 1.3, "yield": 1.25, "compression": 1.5, "shear": 1.5, "patch": 1.9, "opening": 1.5}
_OVERSHOOT["distortion"] = 1.3
# About the plate slenderness at which class 4 begins.
_CLASS_4 = 0.7
# A truss's joint usually fails in the shells at the first multiple of its formula, which has no membrane action and no
# hardening. One that a run has loaded beyond the second may have failed, were its mesh fine.
_JOINT_RESERVE, _JOINT_OVERLOAD = 1.7, 1.25
# A brace is meshed finely if it may fail within this factor of the first failure.
_NEAR = 1.1


@dataclass(frozen=True)
class Spot:
    """A place that an earlier run showed to need a fine mesh and a buckle."""

    member: str
    """The name of its member, which a single one does not need. In a frame, the point is in that member's axes."""
    point: tuple[float, float, float]


@dataclass(frozen=True)
class RefinementTarget:
    """What a model is made ready for."""

    target_factor: float
    """Everything that can fail below this load factor is imperfect and finely meshed."""
    spots: tuple[Spot, ...] = ()
    carried: float = 0.0
    """The highest load factor that an earlier run reached."""


@dataclass(frozen=True)
class Survey:
    members: dict[str, MemberForces]
    lengths: list[UnbracedLength]
    risks: list[Risk]
    alpha_cr: float
    """The lowest global critical factor, by beam theory."""
    reserve: float
    """A load factor that the structure still reaches after its plates have buckled in compression."""
    every_slender_plate: bool
    """Whether slender plates get their buckles even where something else is expected to fail first."""
    brace_feet: dict[str, float]
    """For each brace, the load factor at which the weaker of its ends fails by EN 1993-1-8."""
    knees: dict[str, float]
    """For each knee, the load factor at which its panel fails."""

    def failing_braces(self, target: RefinementTarget) -> set[str]:
        """Return the braces that may fail first, by bowing or at a joint. Either way it matters how their joints yield."""
        factors = [(length.member, length.alpha) for length in self.lengths]
        factors += [(brace, _JOINT_RESERVE * alpha) for brace, alpha in self.brace_feet.items()]
        first = min((alpha for _, alpha in factors), default=0.0)
        overloaded = {brace for brace, alpha in self.brace_feet.items() if _JOINT_OVERLOAD * alpha < target.carried}
        return overloaded | {name for name, alpha in factors if alpha < _NEAR * first and name in self.brace_feet}

    @property
    def plates_can_buckle(self) -> bool:
        """Whether anything is in compression, at a load that matters."""
        highest = 300 * self.first_target().target_factor
        return any(risk.critical < highest for risk in self.risks if risk.action == "compression")

    def first_target(self) -> RefinementTarget:
        bowed = (length for length in self.lengths if length.amplitude > 0)
        guesses = [_OVERSHOOT["flange" if length.least else "tube"] * length.alpha for length in bowed]
        for risk in self.risks:
            for plate in risk.plates:
                alpha = float(plate.failure.min()) if risk.action == "patch" else plate.ultimate
                floor = self.reserve if risk.action == "compression" else 0.0
                guesses.append(_OVERSHOOT[risk.action] * max(alpha, floor))
        spots = tuple(self._slender_spots()) if self.every_slender_plate else ()
        return RefinementTarget(min([*guesses, 1.15 * self.alpha_cr]), spots)

    def _slender_spots(self) -> Iterator[Spot]:
        for risk in (risk for risk in self.risks if risk.action == "compression"):
            for plate in risk.plates:
                weakest = int(np.argmin(plate.failure))
                if plate.stressed_slenderness[weakest] > _CLASS_4:
                    yield Spot(risk.member, (self.members[risk.member].start + float(risk.s[weakest]), 0.0, 0.0))

    def _spots_along(self, risk: Risk, target: RefinementTarget) -> list[float]:
        """Return where the spots lie along a risk's member. One on a brace stands for all of it."""
        forces = self.members[risk.member]
        spots = [spot for spot in target.spots if spot.member == risk.member or len(self.members) == 1]
        is_brace = forces.member.role == "brace"
        return [float(risk.s.mean()) if is_brace else spot.point[0] - forces.start for spot in spots]

    def zones(self, target: RefinementTarget) -> list[Zone]:
        lowest, factor = min(risk.critical for risk in self.risks), target.target_factor
        # Where a plate gives the first buckling mode, its critical load is reported and so must be right.
        modes_below = 1.25 * lowest if lowest < min(self.alpha_cr, 10 * factor) else 0.0
        return [
            zone.under(target.carried)
            for risk in self.risks
            for zone in zones_of(risk, factor, self._spots_along(risk, target), modes_below)
        ]

    def is_ready(self, target: RefinementTarget, wanted: RefinementTarget, meshed_too: bool = False) -> bool:
        """Whether a model made for `target` has every buckle that `wanted` calls for, and perhaps every fine zone."""
        have = self.zones(target)
        for zone in self.zones(wanted):
            same = [other for other in have if other.risk is zone.risk]
            # A spot may widen a zone without moving its crest.
            places = np.linspace(*zone.core, 9)[1:-1] if meshed_too and zone.core else np.array([zone.crest])
            for plate in zone.seeded or ([None] if meshed_too else []):
                covers = [other.covers(places) for other in same if plate in (None, *other.seeded)]
                if not np.any(covers, axis=0).all():
                    return False
        return True
