"""How much further a beam deflects where its web has openings."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from gmnia.steel.materials import Steel
from gmnia.steel.tees import tees_of
from gmnia.structure import IBeam, LineLoad, Load, Opening, PointLoad
from gmnia.structure.member import share_of_depth

_STEPS = 80
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(24)


def _of_tees(beam: IBeam, opening: Opening, steel: Steel) -> float:
    """They bend in double curvature and shear, in place of the whole web."""
    s, arm, dx = beam.section(opening.x), opening.width / 2 * _POINTS, opening.width / 2 * _WEIGHTS
    tees = tees_of(s, opening.height_at(opening.x + arm), opening.offset, rim=beam.rim_of(opening))
    inertia, area = sum(tee.inertia for tee in tees), sum(tee.shear_area for tee in tees)
    if not opening.is_round:
        # The web gives way where a tee enters it, as if that were half its depth longer at each end.
        arm = arm * (1 + (s.h - opening.height) / 2 / opening.width) ** 1.5
    return float(dx @ (arm**2 / (steel.E * inertia) + (1 / area - 1 / (s.h_s * s.t_w)) / steel.G))


def _of_post(beam: IBeam, one: Opening, other: Opening, steel: Steel) -> float:
    """It carries the change of the flanges' force from one opening to the next."""
    s, pitch = beam.section((one.x2 + other.x1) / 2), other.x - one.x
    z, dz = s.h_w / 2 * _POINTS, s.h_w / 2 * _WEIGHTS
    width = pitch - (one.width_at(z) + other.width_at(z)) / 2
    bending, shear = 12 * z**2 * (width**-3 - pitch**-3) / steel.E, (1 / width - 1 / pitch) / steel.G
    return float((pitch / s.h_s) ** 2 / s.t_w * dz @ (bending + shear))


def _stretches(beam: IBeam, steel: Steel) -> list[tuple[float, float, float]]:
    """From x1 to x2, with the slip that is added there under a shear force of 1 N."""
    found = [(each.x1, each.x2, _of_tees(beam, each, steel)) for each in beam.openings]
    return found + [(one.x, other.x, _of_post(beam, one, other, steel)) for one, other in pairwise(beam.openings)]


def added_compliance(beam: IBeam, steel: Steel, x: np.ndarray) -> np.ndarray:
    """The slip under a shear force of 1 N that the openings add between each two of the points x."""
    return np.diff(sum((np.interp(x, (x1, x2), (0, slip)) for x1, x2, slip in _stretches(beam, steel)), 0 * x))


def _sag_of_a_tee(
    beam: IBeam, opening: Opening, steel: Steel, loads: Sequence[PointLoad | LineLoad], which: int
) -> tuple[np.ndarray, np.ndarray]:
    """Stations, and how far the top (0) or the bottom (1) tee sags there under its own loads, built in at both ends."""
    s = beam.section(opening.x)
    least = tees_of(s, opening.height, opening.offset, rim=beam.rim_of(opening))[which]
    half = (opening.width + (0.0 if opening.is_round else float(least.t_f + least.stem))) / 2
    edges = np.linspace(opening.x - half, opening.x + half, _STEPS + 1)
    x, step = (edges[:-1] + edges[1:]) / 2, 2 * half / _STEPS
    tee = tees_of(s, opening.height_at(x), opening.offset)[which] if opening.is_round else least
    M = np.zeros_like(edges)
    for load in loads:
        size = load.value * abs(which - np.clip(share_of_depth(beam, opening.x, load.height, load.offset), 0, 1))
        if isinstance(load, LineLoad):
            x1, x2 = np.clip(load.extent, edges[0], edges[-1])
            M -= size / 2 * (np.maximum(edges - x1, 0) ** 2 - np.maximum(edges - x2, 0) ** 2)
        elif load.x > edges[0]:
            M -= size * np.maximum(edges - load.x, 0)

    def moved(moments: np.ndarray) -> tuple[np.ndarray, float]:
        turns = (moments[:-1] + moments[1:]) / 2 * step / (steel.E * tee.inertia)
        drops = -(np.cumsum(turns) - turns / 2) * step + np.diff(moments) / (steel.G * tee.shear_area)
        return np.append(0, np.cumsum(drops)), float(turns.sum())

    # A moment and a force at its start bring its other end back to level.
    shapes, turns = zip(*map(moved, (M, np.ones_like(M), edges - edges[0])), strict=True)
    ends = np.array([[shape[-1] for shape in shapes], turns])
    return edges, np.append(1, np.linalg.solve(ends[:, 1:], -ends[:, 0])) @ np.array(shapes)


def sway_of_tees(beam: IBeam, steel: Steel, x: np.ndarray, shear: np.ndarray) -> np.ndarray:
    """Return how far the openings let the points x drop below the first, given the shear force between each two.

    The tees sway under the mean shear across their opening.
    """
    moments, drop = np.append(0, np.cumsum(shear * np.diff(x))), np.zeros_like(x)
    for x1, x2, slip in _stretches(beam, steel):
        drop += np.interp(x, (x1, x2), (0, slip * np.diff(np.interp((x1, x2), x, moments))[0] / (x2 - x1)))
    return drop


def sag_of_tees(beam: IBeam, steel: Steel, x: np.ndarray, loads: Sequence[Load]) -> np.ndarray:
    """Return at the points x the sag of the tee that its own loads bend more."""
    across, drop = [load for load in loads if isinstance(load, PointLoad | LineLoad)], np.zeros_like(x)
    for opening in beam.openings:
        tees = (_sag_of_a_tee(beam, opening, steel, across, which) for which in (0, 1))
        drop += np.interp(x, *max(tees, key=lambda tee: np.abs(tee[1]).max()), left=0, right=0)
    return drop
