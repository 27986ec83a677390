"""Each stretch of a flange or a tube between two restraints, as a pin-ended strut of its own."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from gmnia.steel.buckling import critical_section, mode_amplitude, reduction_factor
from gmnia.steel.imperfections import least_bow
from gmnia.steel.materials import Steel
from gmnia.theory.basis import lowest_mode

_SHARES = np.linspace(0, 1, 61)
_TERMS = np.arange(1, 11)


@dataclass(frozen=True)
class Bar:
    """A flange or a tube, for bowing one way. Arrays have a value at each station s, at a load factor of 1."""

    member: str
    upright: bool
    """Whether it bows in the structure's plane, or else sideways."""
    s: np.ndarray
    held: list[float]
    force: np.ndarray
    """Compression."""
    usage: np.ndarray
    """The compressive stress that goes with the force, over fy."""
    bending: np.ndarray
    """The share of its resistance that first-order bending takes besides."""
    inertia: np.ndarray
    modulus: np.ndarray
    curve: str
    twisting: np.ndarray | float = 0.0
    """G I_t over the squared distance to the other flange or chord: a tension, in effect."""
    welded_curve: str | None = None
    """Of a flange, the curve for its `least_bow`."""


@dataclass(frozen=True)
class Span:
    """A bay that is in compression somewhere."""

    member: str
    upright: bool
    s: np.ndarray
    shape: np.ndarray
    """Its own buckling mode, 1 at the crest."""
    compression: np.ndarray
    free_end: bool
    amplitude: float
    """Of that mode, by EN 1993-1-1 5.3.2(11)."""
    least: float
    """The bow that it needs, whatever that clause gives."""
    alpha: float
    """About the load factor at which it fails."""
    loss: float
    """The share of its resistance that the bow costs it."""
    mean_usage: float
    """Its compressive stress then, over fy."""
    stress: np.ndarray
    """The stress at its edge then, over fy."""

    def at(self, s: np.ndarray) -> np.ndarray:
        return np.interp(s, self.s, self.shape, left=0, right=0)


def _trial_shapes(length: float, free_end: bool) -> np.ndarray:
    """Values, slopes and curvatures, (3, station, term)."""
    k = np.pi / length * (_TERMS - 0.5 * free_end)
    sine, cosine = (wave(np.outer(_SHARES * length, k)) for wave in (np.sin, np.cos))
    return np.array([1 - cosine, k * sine, k**2 * cosine] if free_end else [sine, k * cosine, -(k**2) * sine])


@dataclass(frozen=True)
class _Strut:
    """A bay with its own elastic mode."""

    bar: Bar
    s: np.ndarray
    free_end: bool
    alpha_cr: float = math.inf
    shape: np.ndarray = field(default_factory=lambda: 0 * _SHARES)
    curvature: np.ndarray = field(default_factory=lambda: 0 * _SHARES)

    def along(self, values: np.ndarray | float) -> np.ndarray:
        """Just inside the bay, as the force may jump at a joint."""
        margin = 1e-3 * np.ptp(self.s)
        inside = np.clip(self.s, self.s[0] + margin, self.s[-1] - margin)
        return np.interp(inside, self.bar.s, np.broadcast_to(values, self.bar.s.shape))

    def solved(self, steel: Steel) -> "_Strut":
        bar, weight = self.bar, np.where((_SHARES == 0) | (_SHARES == 1), 0.5, 1.0)
        inner_usage = self.along(bar.usage)[1:-1]  # at a joint it may be that of the next bay
        if inner_usage.max() <= 1e-3 * np.abs(bar.usage).max() or self.along(bar.force).max() <= 0:
            return self
        value, slope, curvature = _trial_shapes(float(np.ptp(self.s)), self.free_end)

        def energy(stiffness: np.ndarray | float, f: np.ndarray) -> np.ndarray:
            return (f.T * self.along(stiffness) * weight) @ f

        flexure, softening = energy(steel.E * bar.inertia, curvature), -energy(bar.force, slope)
        alone, _ = lowest_mode(flexure, softening)
        twisted, vector = lowest_mode(flexure + energy(bar.twisting, slope), softening)
        if not math.isfinite(twisted):
            return self
        shape = value @ vector
        crest = shape[np.argmax(np.abs(shape))]
        # `twisted` holds the other flange still. This is the classical critical moment, with that flange free.
        alpha_cr = math.sqrt(alone * max(2 * twisted - alone, alone))
        return replace(self, alpha_cr=alpha_cr, shape=shape / crest, curvature=np.abs(curvature @ vector / crest))

    def span(self, steel: Steel, alpha_low: float, alpha_high: float) -> Span:
        """Between two bounds on its critical factor, it takes the larger bow and the lower resistance."""
        bar = self.bar
        usage, bending = self.along(bar.usage), self.along(bar.bending)
        mode_usage = steel.E * self.along(bar.inertia) * self.curvature / (self.along(bar.modulus) * steel.fy)
        i = critical_section(usage, mode_usage, alpha_low, [bar.curve] * len(self.s))
        amplitude = max(mode_amplitude(usage[i], mode_usage[i], alpha, bar.curve) for alpha in (alpha_low, alpha_high))
        slenderness = math.sqrt(1 / (usage[i] * alpha_low))
        alpha = 1 / (usage[i] / reduction_factor(slenderness, bar.curve) + bending[i])
        first_order = alpha * (np.maximum(usage, 0) + bending)
        loss = max(1 - float(first_order[i]), 0)
        half_wave = min(math.pi / math.sqrt(self.curvature[i]), float(np.ptp(self.s)))
        return Span(
            member=bar.member,
            upright=bar.upright,
            s=self.s,
            shape=self.shape,
            compression=np.maximum(self.along(bar.force), 0),
            free_end=self.free_end,
            amplitude=amplitude,
            least=least_bow(half_wave, slenderness, bar.welded_curve) if bar.welded_curve else 0.0,
            alpha=alpha,
            loss=loss,
            mean_usage=float(alpha * usage[i]),
            stress=first_order + loss * mode_usage / mode_usage[i] * (usage > 0),
        )


def _struts(bar: Bar, tip: float | None) -> Iterator[_Strut]:
    """The bays between the held points, and the one from the last of them to a cantilever's `tip`."""
    held = sorted(set(bar.held))
    for start, end in pairwise(held):
        yield _Strut(bar, start + (end - start) * _SHARES, False)
    if tip is not None and tip > held[-1]:
        yield _Strut(bar, held[-1] + (tip - held[-1]) * _SHARES, True)


def spans_of(bars: list[Bar], steel: Steel, alpha_cr: float, tip: float | None = None) -> list[Span]:
    """The compressed bays of bars that bow the same way, in which the whole structure buckles at `alpha_cr`."""
    solved = [strut.solved(steel) for bar in bars for strut in _struts(bar, tip)]
    struts = [strut for strut in solved if math.isfinite(strut.alpha_cr)]
    if not struts or not math.isfinite(alpha_cr):
        return []
    # No bay buckles before the structure does. If all would seem to outlast it, something that a strut leaves out,
    # such as the height of the loads, weakens them all.
    share = min(alpha_cr / min(strut.alpha_cr for strut in struts), 1)
    return [strut.span(steel, max(share * strut.alpha_cr, alpha_cr), max(strut.alpha_cr, alpha_cr)) for strut in struts]
