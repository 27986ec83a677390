"""Bows for the bays that a buckling mode leaves too straight."""

from dataclasses import dataclass

import numpy as np

from gmnia.analysis.modes import Mode
from gmnia.model import BowImperfection

# A bay is the mode's own if the mode bows it by this share of the most that it bows any.
OWN_SHARE = 0.9
# Below this share, the mode bends a bay in other half-waves than its own bow has. Both would bow it twice.
OTHER_WAVES = 0.3
# A smaller shortfall than this share of a bay's due is within the error of the due itself.
SHORTFALL = 0.1
# First-order bending tells the worse side of a lopsided section once it amounts to this many times the bow.
DECISIVE = 1.5
LEAST_BOW = "α L/150, after prEN 1993-1-14 (unconfirmed)"
SWAY = "sway at the eaves, EN 1993-1-1 5.3.2(3)"


@dataclass(frozen=True)
class Bow:
    bay: BowImperfection
    amplitude: float
    """With its sign, and on top of what the mode gives."""
    total: float
    rule: str

    def scaled(self, factor: float) -> "Bow":
        return Bow(self.bay, factor * self.amplitude, factor * self.total, self.rule)


def is_undecided(bay: BowImperfection, static: np.ndarray) -> bool:
    """Return whether either sign of a bow may be the worse, as its loads bend it too little to tell."""
    return bay.either_way and abs(bay.bow_in(static)) * bay.alpha < DECISIVE * max(bay.amplitude, bay.least)


def _sign(
    bay: BowImperfection,
    in_mode: float,
    signed: list[tuple[BowImperfection, float]],
    static: np.ndarray,
    alone: bool,
    way: float,
) -> float:
    """With the mode; failing that against the next bay, as a strut buckles; failing that with the first-order bending.

    A bay that is `alone` in its member, as a brace is, takes no notice of a mode that hardly moves it.
    One that `is_undecided` goes the `way` of the run.
    """
    bent = way * np.abs(static).max() if is_undecided(bay, static) else bay.bow_in(static)
    is_bent = abs(bent) > (1e-6 if bay.in_plane else 1e-2) * np.abs(static).max()
    if alone and bay.in_plane and is_bent and abs(in_mode) < OTHER_WAVES:
        return float(np.sign(bent))
    if abs(in_mode) > 1e-3:
        return float(np.sign(in_mode))
    for other, sign in signed:
        apart = min(abs(other.x[0] - bay.x[1]), abs(other.x[1] - bay.x[0]))
        if other.member == bay.member and apart < 0.2 * bay.length:
            return -sign
    return float(np.sign(bent)) if is_bent else 1.0


def lean(sway: BowImperfection, mode: Mode | None, amplitude: float, static: np.ndarray) -> Bow:
    """A frame leans with a mode that sways it, and makes up what that lacks. Otherwise it leans with its loads."""
    has = amplitude * sway.bow_in(mode.shape) if mode else 0.0
    way = has if abs(has) > SHORTFALL * sway.amplitude else sway.bow_in(static)
    sign = -1.0 if way < 0 else 1.0
    return Bow(sway, sign * max(sway.amplitude - sign * has, 0.0), max(sway.amplitude, abs(has)), SWAY)


def additional_bows(
    bays: list[BowImperfection],
    below: float,
    mode: Mode | None,
    amplitude: float,
    given: float | None,
    static: np.ndarray,
    undecided: int = 1,
) -> list[Bow]:
    """Return the bows to add to the mode, so that each bay that fails `below` a load factor has its required imperfection.

    The bays all bow in the mode's direction. `given` is an amplitude that the user set, in place of each bay's own.
    """
    if not bays:
        return []
    way = np.sign(amplitude) or 1.0
    in_mode = [way * bay.bow_in(mode.shape) if mode else 0.0 for bay in bays]
    most = max(map(abs, in_mode))
    crests = [bool(mode and mode.is_global and bay.bend_in(mode.shape) >= OWN_SHARE) for bay in bays]
    own = [
        abs(bow) >= OWN_SHARE * most > 0.1 or (has_crest and abs(bow) < OTHER_WAVES)
        for bow, has_crest in zip(in_mode, crests, strict=True)
    ]
    longest = max([bay.length for bay, is_own in zip(bays, own, strict=True) if is_own] or [bay.length for bay in bays])
    bows: list[Bow] = []
    signed: list[tuple[BowImperfection, float]] = []
    for bay, unit, is_own in sorted(zip(bays, in_mode, own, strict=True), key=lambda row: row[0].alpha):
        if bay.alpha > below:
            break
        if given is None:
            due = bay.least if is_own else max(bay.amplitude, bay.least)
            rule = LEAST_BOW if due == bay.least else "EN 1993-1-1 5.3.2(11), for the bay as a strut"
        else:
            due = 0.0 if is_own or not bay.amplitude else given * min(bay.length / longest, 1)
            rule = "the mode's amplitude, in proportion to the bay's length"
        alone = not is_own and sum(other.member == bay.member for other in bays) == 1
        sign = _sign(bay, unit, signed, static, alone, undecided)
        has = sign * unit * abs(amplitude) if alone else abs(unit * amplitude)
        signed.append((bay, sign))
        if due - has > SHORTFALL * due:
            bows.append(Bow(bay, sign * (due - has), due, rule))
    return bows
