"""Read the resistance from a load path."""

from dataclasses import dataclass

import numpy as np

from gmnia.engine.protocol import LEAST_DROP

# How far the true limit may lie above the one reported.
TOLERANCE = 0.006
# A path has levelled out below this share of its first stiffness, and has stiffened again by this factor.
LEVEL, STIFFER = 0.05, 1.05
# What a twisted beam may still gain once its path has levelled out. One that rounds a peak gains less.
LEVEL_GAIN = 0.02


@dataclass(frozen=True)
class Limit:
    alpha: float
    criterion: str
    index: int
    """The point at the peak or the plateau, or the first one past the strain or displacement limit."""
    uncertainty: float
    """By what share of alpha the limit is likely to be higher, as it lies between two points."""
    sag: int | None = None
    """The end of an earlier step that may hide a first peak."""
    is_interpolated: bool = False


def _rise_between(travel: np.ndarray, alpha: np.ndarray, i: int) -> float:
    """The most that a concave curve can reach between points i and i + 1, given the secants on either side."""
    x = np.linspace(travel[i], travel[i + 1], 41)
    bounds = [
        alpha[j] + (alpha[j + 1] - alpha[j]) / (travel[j + 1] - travel[j]) * (x - travel[j])
        for j in (i - 1, i + 1)
        if 0 <= j < len(alpha) - 1
    ]
    return float(np.min(bounds, axis=0).max()) if bounds else np.inf


def _under_the_tangents(travel: np.ndarray, alpha: np.ndarray, slopes: np.ndarray, i: int) -> float:
    """The most that a concave curve can reach beside its highest point i. Infinite if the slopes show no such curve."""
    j = i if slopes[i] > 0 else i - 1
    length = travel[j + 1] - travel[j]
    if not slopes[j] > (alpha[j + 1] - alpha[j]) / length > slopes[j + 1] or not slopes[j] > 0 > slopes[j + 1]:
        return np.inf
    return float(
        alpha[j] + slopes[j] * (alpha[j + 1] - alpha[j] - slopes[j + 1] * length) / (slopes[j] - slopes[j + 1])
    )


def _sag(travel: np.ndarray, alpha: np.ndarray, end: int) -> int | None:
    """A step that spans a snap rises much less than the one before it and the one after."""
    slopes = np.diff(alpha[: end + 1]) / np.diff(travel[: end + 1])
    for i in range(1, len(slopes) - 1):
        if slopes[i] < 0.4 * min(slopes[i - 1], slopes[i + 1]) and alpha[end] > 1.02 * alpha[i + 1]:
            return i + 1
    return None


def read_limit(
    travel: np.ndarray, alpha: np.ndarray, usage: dict[str, np.ndarray], slopes: np.ndarray | None = None
) -> Limit | None:
    """The first limit on a path that starts at zero, or None if it has not reached one.

    `usage` holds, for each criterion other than the peak, values that reach 1 at its limit.
    `slopes` are those of the path at its points, if the solver knows them.
    """
    fallen = np.flatnonzero(alpha < (1 - LEAST_DROP) * np.maximum.accumulate(alpha))
    crossings = []
    for criterion, values in usage.items():
        if values.max() >= 1:
            i = int(np.argmax(values >= 1))
            crossings.append((i - (values[i] - 1) / (values[i] - values[i - 1]), i, criterion))
    if crossings and (not len(fallen) or min(crossings)[1] <= np.argmax(alpha[: fallen[0]])):
        at, i, criterion = min(crossings)
        reached = max(float(np.interp(at, np.arange(len(alpha)), alpha)), float(alpha[:i].max()))
        # A curve that bends little lies near its chord, however much it rises.
        error = abs(alpha[i] - alpha[i - 1]) / 3
        if i > 1:
            before, last = np.diff(alpha[i - 2 : i + 1]) / np.diff(travel[i - 2 : i + 1])
            error = min(error, abs(before - last) * (travel[i] - travel[i - 1]) / 6)
        return Limit(reached, criterion, i, error / reached, _sag(travel, alpha, i), is_interpolated=True)
    if not len(fallen):
        return None
    i = int(np.argmax(alpha[: fallen[0]]))
    # Only a sharp corner reaches the secants' crossing; a parabola gets a quarter of the way.
    highest = max(alpha[i], *(_rise_between(travel, alpha, j) for j in (i - 1, i) if j >= 0))
    uncertainty = float(highest / alpha[i] - 1) / 2.5 if i else np.inf
    if slopes is not None and i > 1:
        uncertainty = min(uncertainty, _under_the_tangents(travel, alpha, slopes, i) / alpha[i] - 1)
    return Limit(float(alpha[i]), "peak", i, uncertainty, _sag(travel, alpha, i))


def level_load(work: np.ndarray, alpha: np.ndarray, has_twisted: np.ndarray) -> float:
    """Return the load factor at which the path of a twisted beam levels out. It is infinite until it has.

    `work` is the displacement conjugate to the loads. `has_twisted` tells that for the end of each step.
    """
    stiffness = np.diff(alpha) / np.diff(work)
    level = LEVEL * stiffness[0]
    found = np.flatnonzero((stiffness < level) & has_twisted)
    if not len(found) or not (i := found[0]):
        return np.inf
    if stiffness[i - 1] < level:
        return float(alpha[i])
    # A step has its mean stiffness at about its middle.
    middles = (alpha[:-1] + alpha[1:]) / 2
    return float(max(alpha[i], np.interp(level, stiffness[[i, i - 1]], middles[[i, i - 1]])))


def read_plateau(work: np.ndarray, alpha: np.ndarray, coarse_from: int | None = None) -> Limit | None:
    """Where a path levels out and then stiffens again: a first peak, in all but the fall.

    `work` is the displacement conjugate to the loads. From the point `coarse_from` on, the steps may be too
    long to show how much it stiffens, and any rise counts.
    """
    stiffness = np.diff(alpha) / np.diff(work)
    for i in range(1, len(stiffness) - 1):
        is_level = 0 < stiffness[i] < LEVEL * stiffness[0]
        least = STIFFER if coarse_from is None or i < coarse_from else 1.0
        if is_level and stiffness[i] <= stiffness[i + 1] and stiffness[i + 1 :].max() > least * stiffness[i]:
            return Limit(float(alpha[i]), "plateau", i, 0.0)
    return None
