"""How much further a beam deflects in shear where its web has openings."""

from itertools import pairwise

import numpy as np

from gmnia.case.ibeam import IBeam
from gmnia.case.openings import Opening
from gmnia.steel.materials import Steel
from gmnia.steel.tees import tees_of

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(24)


def _of_tees(beam: IBeam, opening: Opening, steel: Steel) -> float:
    """They bend in double curvature and shear, in place of the whole web."""
    s, arm, dx = beam.section(opening.x), opening.width / 2 * _POINTS, opening.width / 2 * _WEIGHTS
    tees = tees_of(s, opening.height_at(opening.x + arm), opening.offset)
    inertia, area = sum(tee.inertia for tee in tees), sum(tee.shear_area for tee in tees)
    if (
        not opening.is_round
    ):  # the web gives way where a tee enters it, as if that were half its depth longer at each end
        arm = arm * (1 + (s.h - opening.height) / 2 / opening.width) ** 1.5
    return float(dx @ (arm**2 / (steel.E * inertia) + (1 / area - 1 / (s.h_s * s.t_w)) / steel.G))


def _of_post(beam: IBeam, one: Opening, other: Opening, steel: Steel) -> float:
    """It carries the change of the flanges' force from one opening to the next."""
    s, pitch = beam.section((one.x2 + other.x1) / 2), other.x - one.x
    z, dz = s.h_w / 2 * _POINTS, s.h_w / 2 * _WEIGHTS
    width = pitch - (one.width_at(z) + other.width_at(z)) / 2
    bending, shear = 12 * z**2 * (width**-3 - pitch**-3) / steel.E, (1 / width - 1 / pitch) / steel.G
    return float((pitch / s.h_s) ** 2 / s.t_w * dz @ (bending + shear))


def added_compliance(beam: IBeam, steel: Steel, x: np.ndarray) -> np.ndarray:
    """The slip under a shear force of 1 N that the openings add between each two of the points x."""
    stretches = [(each.x1, each.x2, _of_tees(beam, each, steel)) for each in beam.openings]
    stretches += [(one.x, other.x, _of_post(beam, one, other, steel)) for one, other in pairwise(beam.openings)]
    return np.diff(sum((np.interp(x, (x1, x2), (0, slip)) for x1, x2, slip in stretches), 0 * x))
