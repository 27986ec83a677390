"""What the flanges of a tapered member carry across it: a share of the shear, and a force at each kink."""

import math

import numpy as np

from gmnia.beam.member import SolvedMember
from gmnia.structure import IBeam
from gmnia.structure.remembered import remembered

_HEIGHTS = ("top", "bottom")
# Up to this slope a flange is taken as level, which overstates its strength by 1.5 % at most.
_LEVEL = math.tan(math.radians(10))
# A smaller change of slope is round-off. Slight ones count, as many of them make a curve.
_SLIGHT_TURN = 1e-4


@remembered
def slopes(beam: IBeam, x: np.ndarray) -> np.ndarray:
    """Of the top and the bottom flange, away from their kinks: (2, x)."""
    around = x + 1e-7 * beam.span * np.array([[-1], [1]])
    return np.array([np.diff(beam.level(flange, around), axis=0)[0] for flange in _HEIGHTS]) / (2e-7 * beam.span)


def flange_forces(solved: SolvedMember, beam: IBeam, x: np.ndarray) -> np.ndarray:
    """The compression along x in the top and the bottom flange, as if the web took none: (2, x)."""
    s, (N, _, M) = beam.section(x), solved.forces(x)
    top = (N * s.z_centroid + M) / s.h_s
    return np.array([top, N - top])


def web_shear(solved: SolvedMember, x: np.ndarray) -> np.ndarray:
    """With its sign. Sloping flanges count where they add to it; their relief is not taken."""
    shear, beam = solved.shear(x), solved.member.ibeam
    if not beam or not any(np.ptp(piece.shape.section(piece.kinks).h) for piece in beam.pieces):
        return shear
    left = shear - (flange_forces(solved, beam, x) * slopes(beam, x)).sum(axis=0)
    return np.where(np.abs(left) > np.abs(shear), left, shear)


@remembered
def share_along(beam: IBeam, x: np.ndarray) -> np.ndarray:
    """Of a steep flange's strength, the part that acts along x. A haunch is left out, as its toe would seem weak."""
    steepest = np.abs(slopes(beam.without_haunches(), x)).max(axis=0)
    return np.where(steepest > _LEVEL, 1 / np.hypot(1, steepest), 1.0)


def _beside(beam: IBeam, x: np.ndarray) -> list[np.ndarray]:
    return [x + side * 3e-7 * beam.span for side in (-1, 1)]


def _turns(beam: IBeam, x: np.ndarray) -> np.ndarray:
    """The change of slope of the top and the bottom flange: (2, x)."""
    before, after = _beside(beam, x)
    return slopes(beam, after) - slopes(beam, before)


def haunch_kinks(beam: IBeam) -> list[float]:
    """Where a haunch's own flange turns, as at its toe."""
    x = np.array(beam.kinks[1:-1])
    if not beam.haunches or not len(x):
        return []
    own = (_turns(beam, x) - _turns(beam.without_haunches(), x))[1]
    return x[np.abs(own) > _SLIGHT_TURN].tolist()


def kink_forces(solved: SolvedMember, beam: IBeam) -> list[tuple[float, str, float]]:
    """x, the flange, and the force with which it presses on the web as it turns. Not at the toe of a haunch."""
    plain = beam.without_haunches()
    x, found = np.array(plain.kinks[1:-1]), []
    if not len(x):
        return []
    forces = np.mean([flange_forces(solved, beam, at) for at in _beside(beam, x)], axis=0)
    for flange, inward, turn, force in zip(_HEIGHTS, (1, -1), _turns(plain, x), forces, strict=True):
        found += [(float(x[i]), flange, inward * turn[i] * force[i]) for i in np.flatnonzero(abs(turn) > _SLIGHT_TURN)]
    return [each for each in found if abs(each[2]) > 1]  # N; less is round-off
