"""How soon each part of a plate can fail, and the row of buckles that it then gets."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from gmnia.steel.materials import Steel
from gmnia.survey.lengths import UnbracedLength

Action = Literal["compression", "distortion", "shear", "patch", "yield", "opening"]

# Plate slenderness, sqrt(fy/sigma_cr) with hinged edges. Above the first a plate buckles at about first yield.
# Below the second it outlasts any hinge.
SLENDER, STOCKY = 0.5, 0.25
# A flat plate is sound up to these shares of its yield stress, and of its critical stress.
SHARE_OF_YIELD, SHARE_OF_CRITICAL = 0.85, 0.75
# A member fails at its weakest place: within this factor of the weakest, and this many half-waves of it.
CORE_MARGIN, CORE_WAVES = 1.1, 2.5
# A local mode spreads over the plate whose critical load is within this factor of its lowest.
MODE_MARGIN = 1.1


def plate_slenderness(
    width: np.ndarray | float, thickness: np.ndarray | float, k: np.ndarray | float, steel: Steel
) -> np.ndarray:
    critical = k * math.pi**2 * steel.E / (12 * (1 - steel.nu**2)) * (thickness / np.asarray(width)) ** 2
    return np.sqrt(steel.fy / critical)


def half_wave_in_compression(psi: np.ndarray) -> np.ndarray:
    """Return that in which a plate between two folds yields, over its width."""
    return np.interp(psi, (-3, -1, 1), (0.28, 0.55, 0.8))


def inverse(usage: np.ndarray | float) -> np.ndarray:
    """Return the load factor at which a usage reaches 1. Where there is no usage, it lies beyond any load."""
    return 1 / np.maximum(usage, 1e-30)


@dataclass(frozen=True)
class Weakness:
    """One plate under one action. Arrays have a value at each station of its `Risk`."""

    plate: str
    slenderness: np.ndarray
    failure: np.ndarray
    """A load factor below which it does not fail."""
    critical: np.ndarray
    """The load factor at which it buckles elastically, if its edges are hinged."""

    @classmethod
    def of(cls, plate: str, slenderness: np.ndarray, usage: np.ndarray, plastic: np.ndarray) -> "Weakness":
        """`usage` is the plate's elastic stress over fy, and `plastic` the share that the section has of a hinge."""
        slenderness = np.broadcast_to(slenderness, usage.shape)
        early = np.minimum(SHARE_OF_YIELD, SHARE_OF_CRITICAL / slenderness**2) * inverse(usage)
        in_a_hinge = inverse(plastic * (usage > 0.3 * plastic) * (slenderness > STOCKY))
        failure = np.where(slenderness > SLENDER, np.minimum(early, in_a_hinge), in_a_hinge)
        return cls(plate, slenderness, failure, inverse(slenderness**2 * usage))

    @classmethod
    def of_hinges(cls, plastic: np.ndarray) -> "Weakness":
        """A whole section yields, and does not buckle. `plastic` is the share that it has of a hinge."""
        return cls("section", 0 * plastic, inverse(plastic), inverse(0 * plastic))

    @property
    def ultimate(self) -> float:
        """About the load factor at which it gives way. A slender plate does so midway, in ratio, from buckling to yield."""
        return float(np.min(self.failure * np.maximum(self.slenderness, 1)))

    @property
    def stressed_slenderness(self) -> np.ndarray:
        """It is 0 where the action leaves the plate alone."""
        return self.slenderness * (self.critical < 1e20)

    def with_bows(self, s: np.ndarray, lengths: list[UnbracedLength]) -> "Weakness":
        """Where an unbraced length bows, its edge yields however low the first-order stress."""
        failure = self.failure
        for length in lengths:
            stress = np.interp(s, length.s, length.stress, left=0, right=0)
            slender = self.slenderness * math.sqrt((1 + length.mean_usage) / 2) > SLENDER
            failure = np.minimum(failure, length.alpha * inverse(stress * slender))
        return replace(self, failure=failure)


@dataclass(frozen=True)
class Risk:
    """Plates of one member that buckle together, with one wavelength."""

    member: str
    action: Action
    side: int
    """The compressed or loaded flange, +1 for the top; in shear, the sign of the force."""
    s: np.ndarray
    half_wave: np.ndarray
    breaks: list[float]
    """The ends, and the sections that are held in shape."""
    plates: list[Weakness]
    stress_ratio: np.ndarray | float = 1.0
    """For a web in compression, the stress at its other edge over that at this one."""
    folding: np.ndarray | None = None
    """For a flat web in shear, the load factor from which it may fold along its diagonal."""

    @property
    def critical(self) -> float:
        return min(float(plate.critical.min()) for plate in self.plates)


@dataclass(frozen=True)
class Zone:
    """A stretch with a fine mesh, and a row of buckles in the plates that are `seeded`."""

    risk: Risk
    edges: np.ndarray
    """The ends of the half-waves."""
    lead: int
    """The half-wave at the weakest place. It is positive."""
    core: tuple[float, float] | None
    """Where the plates may yield in bending."""
    seeded: tuple[str, ...]
    resolved: tuple[str, ...]
    """The seeded plates, and those whose buckling mode the mesh must show."""
    alpha: float
    """The load factor from which it matters."""
    is_first: bool
    """Whether it may hold the structure's first buckling mode."""
    folds: bool = False
    """Whether a run has loaded it far enough to fold in shear."""

    @property
    def extent(self) -> tuple[float, float]:
        return float(self.edges[0]), float(self.edges[-1])

    @property
    def crest(self) -> float:
        return float(self.edges[self.lead : self.lead + 2].mean())

    @property
    def half_wave(self) -> float:
        return float(np.median(np.diff(self.edges)))

    def wave(self, s: np.ndarray) -> np.ndarray:
        turns = np.interp(s, self.edges, np.arange(len(self.edges)) - self.lead)
        return np.sin(np.pi * turns) * ((s > self.edges[0]) & (s < self.edges[-1]))

    @property
    def stress_ratio(self) -> float:
        return float(np.interp(self.crest, self.risk.s, np.broadcast_to(self.risk.stress_ratio, self.risk.s.shape)))

    def envelope(self, s: np.ndarray) -> np.ndarray:
        """Return a shape that is 1 from the first crest to the last, and falls to 0 at the ends."""
        turns = np.interp(s, self.edges, np.arange(len(self.edges)))
        return np.sin(np.pi * np.minimum(np.minimum(turns, len(self.edges) - 1 - turns), 0.5))

    def under(self, carried: float) -> "Zone":
        """Return the zone as it must be after a run that reached this load factor."""
        if self.risk.folding is None:
            return self
        return replace(self, folds=bool(np.any(self.risk.folding[self.covers(self.risk.s)] < carried)))

    def covers(self, s: np.ndarray) -> np.ndarray:
        return (s >= self.edges[0] - 1e-6) & (s <= self.edges[-1] + 1e-6)

    def buckles_near(self, s: float) -> bool:
        """Return whether a slender plate in compression has its buckles within a half-wave of a place."""
        risk, (start, end) = self.risk, self.extent
        if risk.action != "compression" or not start - self.half_wave <= s <= end + self.half_wave:
            return False
        seeded = (plate for plate in risk.plates if plate.plate in self.seeded)
        return any(np.interp(s, risk.s, plate.slenderness) > SLENDER for plate in seeded)

    def in_core(self, s: np.ndarray) -> np.ndarray:
        return (s > self.core[0]) & (s < self.core[1]) if self.core else np.zeros(np.shape(s), dtype=bool)


def runs_of(mask: np.ndarray) -> list[slice]:
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return [slice(start, stop) for start, stop in edges.reshape(-1, 2)]


def _outwards(risk: Risk, start: float, wanted: float, wall: float, way: int) -> list[float]:
    """Lay half-waves from `start` until `wanted` is passed. The last is stretched or cut to meet a near `wall`."""
    edges = [start]
    while True:
        length = float(np.interp(edges[-1], risk.s, risk.half_wave))
        if way * (wall - edges[-1]) < 0.5 * length:
            return [*edges[:-1], wall]
        if way * (wanted - edges[-1]) < 0.25 * length:
            return edges
        edges.append(edges[-1] + way * length)


def _edges(risk: Risk, crest: float, wanted: tuple[float, float], walls: tuple[float, float]) -> tuple[np.ndarray, int]:
    half = min(float(np.interp(crest, risk.s, risk.half_wave)), walls[1] - walls[0]) / 2
    # A load's own buckle stays under it. Others move clear of a section that is held in shape.
    crest = crest if risk.action == "patch" else float(np.clip(crest, walls[0] + half, walls[1] - half))
    if risk.action == "patch":
        return np.clip([crest - half, crest + half], *walls), 0
    before = _outwards(risk, crest - half, wanted[0], walls[0], -1)
    after = _outwards(risk, crest + half, wanted[1], walls[1], 1)
    return np.array([*before[::-1], *after]), len(before) - 1


def _cores(
    risk: Risk, s: np.ndarray, failure: np.ndarray, target_factor: float
) -> Iterator[tuple[float, float, float]]:
    """Yield the start, the weakest place and the end of each stretch that may be the first to fail."""
    for run in runs_of(failure <= target_factor):
        for part in runs_of(failure[run] <= min(CORE_MARGIN * failure[run].min(), target_factor)):
            at, values = s[run][part], failure[run][part]
            equals = runs_of(values <= values.min() * (1 + 1e-6))
            for weakest in (float(at[level].mean()) for level in equals):
                most = CORE_WAVES * float(np.interp(weakest, risk.s, risk.half_wave))
                yield max(at[0], weakest - most), weakest, min(at[-1], weakest + most)


def zones_of(risk: Risk, target_factor: float, spots: list[float], modes_below: float) -> Iterator[Zone]:
    """Yield the zones that a risk needs up to the target factor, at some further `spots`, and for modes below a factor."""
    modes_below = min(modes_below, MODE_MARGIN * risk.critical)
    failures = {plate.plate: plate.failure.copy() for plate in risk.plates}
    for spot in spots:
        away = np.abs(risk.s - spot) / risk.half_wave
        for plate in risk.plates:
            may_fail = (away < 1.5) & (plate.failure < 3 * target_factor)
            failures[plate.plate][may_fail] = np.minimum(plate.failure, target_factor * (0.9 + 0.05 * away))[may_fail]
    failure = np.min(list(failures.values()), axis=0)
    buckles = {plate.plate: SHARE_OF_CRITICAL * plate.critical <= target_factor for plate in risk.plates}
    wanted = np.any([*buckles.values(), *(plate.critical <= modes_below for plate in risk.plates)], axis=0)
    order = np.minimum(failure, np.min([plate.critical for plate in risk.plates], axis=0))
    for walls in pairwise(risk.breaks):
        here = (risk.s >= walls[0]) & (risk.s <= walls[1])
        s, cores = risk.s[here], list(_cores(risk, risk.s[here], failure[here], target_factor))
        needed = wanted[here].copy()
        for start, weakest, end in cores:
            # A half-wave to either side lets the middle one buckle freely.
            beside = 0 if risk.action in ("patch", "yield", "opening") else np.interp(weakest, risk.s, risk.half_wave)
            middle = weakest
            # Beside a stiffener, the row moves clear of it and keeps its length.
            if risk.action in ("compression", "distortion"):
                middle = min(max(weakest, walls[0] + 1.5 * beside), walls[1] - 1.5 * beside)
            needed |= (s >= min(start, middle - beside)) & (s <= max(end, middle + beside))
        for run in runs_of(needed):
            at, values = s[run], order[here][run]
            inside = [core for core in cores if at[0] <= core[1] <= at[-1]]
            weakest = at[values <= values.min() * (1 + 1e-6)].mean()
            if inside:
                weakest = min(inside, key=lambda core: np.interp(core[1], risk.s, failure))[1]
            edges, lead = _edges(risk, float(weakest), (at[0], at[-1]), walls)
            seeded = [name for name in failures if ((failures[name] <= target_factor) | buckles[name])[here][run].any()]
            core = None
            if inside:
                core = min(edges[lead], *(c[0] for c in inside)), max(edges[lead + 1], *(c[2] for c in inside))
            seeded = [] if risk.action == "yield" else seeded
            shown = [plate.plate for plate in risk.plates if plate.critical[here][run].min() <= modes_below]
            yield Zone(risk, edges, lead, core, tuple(seeded), (*seeded, *shown), float(values.min()), bool(shown))
