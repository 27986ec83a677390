"""The buckles of a flat plate, in whichever section it stands."""

from collections.abc import Callable, Iterable

import numpy as np

from gmnia.mesh.member import MemberMesh
from gmnia.survey.plates import Risk, Zone

# The crest of the worst bulge under a load lies this share of the web's depth from the flange, or this many thicknesses.
FOLD_SHARE, FOLD_THICKNESSES = 0.16, 20
WEB_FAILURES = {
    "compression": "web buckling in compression",
    "shear": "shear buckling of the web",
    "patch": "web buckling under the load",
}


def crest_under_a_load(t_w: float, h_w: float) -> float:
    """Return how far a web's bulge lies from the loaded flange, as a share of its depth."""
    return min(FOLD_SHARE, FOLD_THICKNESSES * t_w / h_w)


def under_a_load(zone: Zone, x: np.ndarray, towards: np.ndarray, crest: np.ndarray | float) -> np.ndarray:
    """Return a bulge close under the load, where a web folds; worse than the eigenmode. `towards` is 1 at the load."""
    return zone.wave(x) * np.sin(np.pi * towards ** (np.log(0.5) / np.log1p(-crest)))


def in_shear(zone: Zone, x: np.ndarray, up: np.ndarray) -> np.ndarray:
    """Return ridges that lean towards the tension diagonal."""
    lean = zone.risk.side * (up - 0.5) * 0.55 * zone.half_wave * zone.envelope(x)
    return zone.wave(x + lean) * np.sin(np.pi * up)


def in_compression(zone: Zone, x: np.ndarray, towards: np.ndarray, psi: np.ndarray) -> np.ndarray:
    """Return buckles whose crests move from the middle `towards` the compressed edge, as the other goes into tension."""
    return zone.wave(x) * np.sin(np.pi * towards ** np.interp(psi, (-3, -1, 1), (4, 2, 1)))


def by_precedence(zones: Iterable[Zone]) -> list[Zone]:
    """Where two kinds of buckle meet in a plate, the earlier of these has the room."""
    return sorted(zones, key=lambda zone: (zone.risk.action != "patch", zone.alpha))


def node_under_a_load(mesh: MemberMesh, zone: Zone) -> int:
    """Return that on the loaded flange. A buckle away from its bow adds to the load's eccentricity."""
    fold = mesh.fold(zone.risk.side)
    return int(fold[np.argmin(np.abs(mesh.x[fold] - zone.crest))])


def slenderness_of(mesh: MemberMesh, risks: Iterable[Risk], shells_of: Callable[[str], np.ndarray]) -> np.ndarray:
    """Return that of the plate that each shell lies in. `shells_of` finds a plate by its name."""
    values = np.zeros_like(mesh.middles)
    for risk in risks:
        for plate in risk.plates:
            shells = shells_of(plate.plate)
            own = np.interp(mesh.middles[shells], risk.s, plate.stressed_slenderness)
            values[shells] = np.maximum(values[shells], own)
    return values
