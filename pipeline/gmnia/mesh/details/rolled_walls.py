"""The steel that flat shells miss in a section of walls, or count twice: fillets, rounded toes, tapers and crowded joints.

Each column of shells gets the thickness with which the mesh has the section's area, centroid and second moments.
Springs along the flanges then add what the shells still lack of a rolled section's I_t.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from gmnia.mesh.details.fillets import meshed_torsion
from gmnia.mesh.movements import Place
from gmnia.mesh.plate import Y, difference
from gmnia.mesh.sections.wall_mesh import WallMesh
from gmnia.mesh.surface import Strip
from gmnia.mesh.sweep import Cuts
from gmnia.shells import Spring
from gmnia.steel.centre_lines import ends_of
from gmnia.steel.profile import Profile
from gmnia.steel.section import BOTTOM_FLANGE, TOP_FLANGE, WEB, Wall

# An error of this share in a constant weighs as much as a change of all the thicknesses by a tenth.
_TOLERANCE, _OF_A_WEB = 0.004, 6
# The `_moments` of a whole section.
_WHOLE = np.array([1.0, 0, 0, 1, 0, 1])
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


def _moments(profile: Profile, points: np.ndarray) -> np.ndarray:
    """Return 1, u, v and their products on a new last axis, for a unit area."""
    c = profile.constants
    radii = np.sqrt(np.array(c.principal_inertias) / c.area)
    u, v = np.moveaxis((points - (c.y_c, c.z_c)) @ c.principal_axes.T / radii, -1, 0)
    # A centroid that is off bends a strut, so that counts more.
    return np.stack([1 + 0 * u, 2 * u, 2 * v, u * u, u * v, v * v], axis=-1) / c.area


def _of_bands(profile: Profile, ends: np.ndarray, thickness: np.ndarray) -> np.ndarray:
    """Return the moments of flat bands, each between its two `ends`."""
    chords = ends[:, 1] - ends[:, 0]
    widths = np.linalg.norm(chords, axis=1)
    through = chords[:, ::-1] * (1, -1) * (thickness / np.maximum(widths, 1e-12))[:, None]
    points = [ends[:, 0] + along * chords + (out - 0.5) * through for along in _GAUSS for out in _GAUSS]
    return np.asarray(_moments(profile, np.array(points)).mean(axis=0) * (widths * thickness)[:, None])


def _columns(wall: Wall, shares: np.ndarray) -> np.ndarray:
    """Return y and z of the two edges of each column's steel."""
    (start, end), (before, after) = np.array(ends_of(wall)), wall.set_back or (0.0, 0.0)
    width = np.linalg.norm(end - start)
    return np.array(list(pairwise(start + np.outer((before + shares * (width - before - after)) / width, end - start))))


def with_the_right_steel(profile: Profile, walls: list[Wall], cuts: list[Cuts]) -> list[Cuts]:
    """`walls` are set back only where the mesh has them so."""
    count, strips = len(profile.plates), profile.strips
    is_as_drawn = all(one.set_back == other.set_back for one, other in zip(walls, profile.walls, strict=True))
    if is_as_drawn and not profile.fillets:
        return cuts
    flats = list(zip(walls[:count], cuts, strict=False))
    ends = np.concatenate([_columns(wall, own.shares) for wall, own in flats])
    widths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    t = np.concatenate(
        [wall.thickness + wall.thinning * (1 - own.shares[1:] - own.shares[:-1]) / 2 for wall, own in flats]
    )
    bends = strips.wall >= count
    wanted = _WHOLE - _of_bands(profile, strips.nodes[strips.ends[bends]], strips.thickness[bends, 0]).sum(axis=0)
    has = _of_bands(profile, ends, t)
    # A web between flanges all but keeps its thickness, on which its buckling and its strength under a load depend.
    reluctance = np.concatenate(
        [[_OF_A_WEB if wall.role == WEB and count > 2 else 1] * len(own.strips) for wall, own in flats]
    )
    # The unknowns are the shares by which the columns grow.
    rows = [has.T, np.diag(reluctance * np.sqrt(widths * t / profile.area)) * _TOLERANCE / 0.1]
    targets = [wanted - has.sum(axis=0), 0 * t]
    growth = np.linalg.lstsq(np.vstack(rows), np.concatenate(targets), rcond=None)[0]
    columns = np.split(np.arange(len(t)), np.cumsum([len(own.strips) for _, own in flats])[:-1])
    meshed = sum(meshed_torsion(widths[own], t[own]) for own in columns)
    torsion = widths * t**3 / (widths @ t**3) * meshed / (profile.rolled_I_t or np.inf)
    if torsion @ (1 + 3 * growth) > 1:  # no spring could take that off again
        rows, targets = [*rows, 3 * torsion], [*targets, [1 - torsion.sum()]]
        growth = np.linalg.lstsq(np.vstack(rows), np.concatenate(targets), rcond=None)[0]
    t = (t * (1 + growth)).round(3)
    fitted = [replace(cuts[i], strips=list(map(Strip, t[own].tolist()))) for i, own in enumerate(columns)]
    return fitted + cuts[count:]


def torsion_springs(mesh: WallMesh) -> Iterator[Spring]:
    """The flanges share them equally."""
    lacking, surface = mesh.profile.rolled_I_t or 0.0, mesh.surface
    for role in dict.fromkeys(each.wall.role for each in mesh.flats) if lacking else ():
        walls = sorted(mesh.walls_of(role), key=lambda each: ends_of(each.wall))  # a tee's flange is one plate
        row = np.concatenate([each.grid[0] for each in walls])
        widths = np.linalg.norm(np.diff(surface.nodes[surface.shells[row][:, 1:3], Y:], axis=1)[:, 0], axis=1)
        np.subtract.at(widths, [0, -1], walls[0].wall.set_back or 0.0)
        lacking -= meshed_torsion(widths, surface.thickness[row])
    heights = [height for height, role in (("top", TOP_FLANGE), ("bottom", BOTTOM_FLANGE)) if mesh.walls_of(role)]
    for height in heights if lacking > 0 else ():
        twists = [mesh.movement(Place(x, x, height), "twist") for x in mesh.lines]
        for (one, other), length in zip(pairwise(twists), np.diff(mesh.lines), strict=True):
            stiffness = mesh.member.steel.G * lacking / len(heights) / length
            yield Spring(difference(one, other), stiffness, "fillet")
