"""Axial forces and moments, which enter a member as normal stresses on a whole section."""

import numpy as np

from gmnia.mesh.member import MemberMesh
from gmnia.mesh.plate import Plate, Samples, X, Y, Z, combine
from gmnia.shells import LinearForm

# The integration points across each shell of a loaded section.
_ORDER = 12
# A wall's samples across it, its thickness at each, and its yield strength.
_Cut = tuple[Samples, np.ndarray, float]


def _cuts(mesh: MemberMesh, x: float, side: int) -> list[_Cut]:
    """Return the walls that carry axial stress just to one side of x. A web does not, where it is open."""
    cuts, surface = [], mesh.surface
    for each in (each for each in mesh.walls if each.wall.carries_axial_stress):
        plate = Plate(surface.nodes, surface.shells[each.grid], each.whole)
        row = np.searchsorted(plate.stations, x + side * 1e-3) - 1
        if 0 <= row < len(each.grid) and (each.whole is None or each.whole[row]):
            thickness = np.repeat(surface.thickness[each.grid[row]], _ORDER)
            section = Plate(surface.nodes, plate.shells[row : row + 1]).across(x, _ORDER)
            cuts.append((section, thickness, (each.wall.steel or mesh.member.steel).fy))
    return cuts


def _pressures(cuts: list[_Cut], resultants: list[float], heights: list[float], plastic: bool) -> list[np.ndarray]:
    """Return pressures whose resultants are N, M_y and M_z. `heights` are those of the centroid and the shear centre.

    A plastic block, where the section can reach one, keeps the loaded section from failing at first yield.
    """
    area = np.concatenate([section.weight * t for section, t, _ in cuts])
    strength = np.concatenate([np.full(len(t), strength) for _, t, strength in cuts])
    y, z = (np.concatenate([section.position[:, axis] for section, *_ in cuts]) for axis in (Y, Z))
    warping, z = y * (z - heights[1]), z - heights[0]
    # A web that has lost both its flanges has no lever about z.
    arms = [z, y] if np.ptp(y) > 1e-3 else [z]
    assert len(arms) == 2 or not resultants[2]
    shapes = levers = np.array([np.ones_like(z), *arms])
    resultants = resultants[: len(levers)]
    if plastic:
        order, force = np.argsort(z), area * strength
        neutral = np.interp(force.sum() / 2, np.cumsum(force[order]) - force[order] / 2, z[order])
        blocks = [np.clip(arm / (0.05 * np.ptp(arm)), -1, 1) for arm in (z - neutral, *arms[1:])]
        shapes = strength * np.array([np.ones_like(z), *blocks])
        # Two unlike flanges would share M_z so as to leave a bimoment.
        if any(resultants[2:]) and np.ptp(np.sign(blocks[0][np.abs(y) > 1e-3])) == 2:
            shapes, levers = np.vstack([shapes, shapes[1] * blocks[1]]), np.vstack([levers, warping])
            resultants = [*resultants, 0.0]
    pressure = np.linalg.solve((levers * area) @ shapes.T, resultants) @ shapes
    return np.split(pressure, np.cumsum([len(t) for _, t, _ in cuts])[:-1])


def _on_any_walls(mesh: MemberMesh, x: float, cuts: list[_Cut], resultants: list[float]) -> list[np.ndarray]:
    """Return the elastic pressures that have these resultants, and no bimoment."""
    area = np.concatenate([section.weight * t for section, t, _ in cuts])
    levers = mesh.plane_shapes(x, np.concatenate([section.position for section, *_ in cuts]))
    wanted = np.pad(resultants, (0, levers.shape[1] - len(resultants)))
    pressure = levers @ np.linalg.solve((levers.T * area) @ levers, wanted)
    return np.split(pressure, np.cumsum([len(t) for _, t, _ in cuts])[:-1])


def normal_forces(mesh: MemberMesh, x: float, side: int, resultants: list[float]) -> LinearForm:
    """Return nodal forces along the member, on the section that lies just beyond x for a `side` of +1, or just before it.

    The `resultants` are their sum, and their sums times z and times y, from the centroid.
    """
    cuts, heights = _cuts(mesh, x, side), [float(mesh.level(height, x)) for height in ("centroid", "shear_centre")]
    if mesh.member.walled:
        pressures = _on_any_walls(mesh, x, cuts, resultants)
    else:
        pressures = _pressures(cuts, resultants, heights, mesh.is_stocky)
    forms = (section.form(X, t * pressure) for (section, t, _), pressure in zip(cuts, pressures, strict=True))
    return mesh.turned(combine(*forms))


def entry_side(mesh: MemberMesh, x: float, carrying: int | None = None) -> int:
    """Return the side of x whose section takes a load in: the one that is `carrying` it, or else the larger."""
    areas = {side: sum(section.weight @ t for section, t, _ in _cuts(mesh, x, side)) for side in (-1, 1)}
    return carrying if carrying and areas[carrying] else max(areas, key=areas.__getitem__)
