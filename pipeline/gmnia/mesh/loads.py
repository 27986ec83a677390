"""The loads of a member, as forces on the nodes of its mesh."""

import numpy as np

from gmnia.mesh.girder import Girder, X, Y, Z, scaled
from gmnia.mesh.plate import Plate, Samples
from gmnia.model import Marker
from gmnia.structure import (
    AxialLoad,
    EndMoments,
    LineLoad,
    Member,
    PointLoad,
    Torque,
)
from gmnia.structure.loads import (
    bearing_extent,
    label_of,
)

# Plates that take longitudinal stress, each with its thickness strip by strip, and its strength.
Stressed = list[tuple[Plate, np.ndarray, float]]
_ORDER = 12


def _loaded_ends(member: Member) -> dict[float, int]:
    """+1 for the left one and -1 for the right one. A cantilever's root takes its loads itself."""
    return {x: side for x, side in ((0.0, 1), (member.shape.span, -1)) if x != member.shape.root}


def collar_lines(member: Member, thickness: float) -> list[float]:
    """Where the collars of loaded ends stop.

    Forces on a shell's edge reach only its two faces, which alone would crush the edge a few per
    cent before the section is plastic. An elastic collar, a plate's thickness long, takes them in.
    """
    loaded = any(isinstance(load, EndMoments | AxialLoad) for load in member.loads)
    return [x + side * thickness for x, side in _loaded_ends(member).items() if loaded]


def collar_mask(nodes: np.ndarray, shells: np.ndarray, lines: list[float], length: float) -> np.ndarray:
    x = nodes[shells, X].mean(axis=1)
    return np.any([x < 0, *(x < line if line < length / 2 else x > line for line in lines)], axis=0)


def _mark(girder: Girder, load: PointLoad | LineLoad | Torque, x1: float, x2: float, span: float, height: str) -> None:
    arrows = np.linspace(x1, x2, 3 + 2 * int(10 * (x2 - x1) / span)) if isinstance(load, LineLoad) else [load.x]
    words = label_of(load, load.value) + " torque" * isinstance(load, Torque)
    for i, at in enumerate(arrows):
        label, sign = words if i == len(arrows) // 2 else "", float(np.sign(load.value))
        if isinstance(load, Torque):
            marker = Marker("across", girder.point(at, "centroid"), (0, sign, 0), label)
        elif load.direction == "y":
            marker = Marker("across", girder.point(at, height, load.offset), (0, sign, 0), label)
        else:
            marker = Marker(
                "udl" if isinstance(load, LineLoad) else "force",
                girder.point(at, height, load.offset),
                (0, 0, -sign),
                label,
            )
        girder.actions.markers.append(marker)


def load_along(
    whole: Girder, load: PointLoad | LineLoad | Torque, span: float, height: str, marked: bool = True
) -> None:
    if isinstance(load, LineLoad):
        (x1, x2), q = load.extent, load.value
    else:
        x1, x2 = np.clip(bearing_extent(load, span), *whole.stations[[0, -1]])
        q = load.value / (x2 - x1)
    if marked:
        _mark(whole, load, x1, x2, span, height)
    for girder, start, end in whole.pieces(x1, x2):
        if isinstance(load, Torque):
            forces = [scaled(girder.twist(start, end), q)]
        elif load.direction == "y":
            forces = [scaled(girder.sideways(start, end, height, load.offset), q)]
        else:
            forces = [girder.downward(q, start, end, height, load.offset)]
            forces += [scaled(girder.twist(start, end), -q * load.eccentricity)] if load.eccentricity else []
            # An end may cut the bearing short. A couple then puts the resultant back where it was given.
            if isinstance(load, PointLoad) and abs(shift := load.x - (x1 + x2) / 2) > 1e-6:
                forces.append(girder.couple(start, end, q * (end - start) * shift))
        for terms in forces:
            whole.actions.push(terms, load.held)


def _end_pressures(
    sections: list[tuple[Samples, np.ndarray, float]],
    resultants: list[float],
    heights: tuple[float, float],
    plastic: bool,
) -> list[np.ndarray]:
    """Pressures whose resultants are N, M_y and M_z. `heights` are those of the centroid and the shear centre.

    A plastic block, where the section can reach one, keeps the loaded end from failing at first yield.
    """
    area = np.concatenate([section.weight * t for section, t, _ in sections])
    strength = np.concatenate([np.full(len(t), strength) for _, t, strength in sections])
    y, z = (np.concatenate([section.position[:, axis] for section, *_ in sections]) for axis in (Y, Z))
    warping, z = y * (z - heights[1]), z - heights[0]
    shapes = levers = np.array([np.ones_like(z), z, y])
    if plastic:
        order, force = np.argsort(z), area * strength
        neutral = np.interp(force.sum() / 2, np.cumsum(force[order]) - force[order] / 2, z[order])
        blocks = [np.clip(arm / (0.05 * np.ptp(arm)), -1, 1) for arm in (z - neutral, y)]
        shapes = strength * np.array([np.ones_like(z), *blocks])
        if resultants[2]:  # unlike flanges would share M_z so as to leave a bimoment
            shapes, levers = np.vstack([shapes, shapes[1] * blocks[1]]), np.vstack([levers, warping])
            resultants = [*resultants, 0.0]
    pressure = np.linalg.solve((levers * area) @ shapes.T, resultants) @ shapes
    return np.split(pressure, np.cumsum([len(t) for _, t, _ in sections])[:-1])


def _load_end(
    girder: Girder, load: EndMoments | AxialLoad, x: float, side: int, plates: Stressed, plastic: bool
) -> None:
    """Normal stresses on an end's section."""
    point = girder.point(x, "centroid")
    if isinstance(load, AxialLoad):
        resultants = [load.value, 0.0, 0.0]
        marker = Marker("force", point, (side * float(np.sign(load.value)), 0, 0), label_of(load, load.value))
    else:
        value = load.left if side > 0 else load.right
        resultants = [0.0, value * (load.axis == "y"), value * (load.axis == "z")]
        marker = Marker("moment", point, (0, side * float(np.sign(value)), 0), label_of(load, value))
        if load.axis == "z":
            marker = Marker("across", point, (0, 1, 0), f"{marker.label} about z")
    if not any(resultants):
        return
    girder.actions.markers.append(marker)
    here = [(plate, t, strength) for plate, t, strength in plates if np.abs(plate.stations - x).min() < 1e-6]
    sections = [(plate.across(x, _ORDER), np.repeat(t, _ORDER), strength) for plate, t, strength in here]
    for (section, t, _), pressure in zip(
        sections,
        _end_pressures(sections, resultants, (point[Z], girder.point(x, "shear_centre")[Z]), plastic),
        strict=True,
    ):
        girder.actions.push(section.terms(X, side * t * pressure), load.held)


def load_member(member: Member, girder: Girder, plates: Stressed, plastic: bool) -> None:
    """`plastic` says whether an end moment may come in as a plastic block."""
    for load in member.loads:
        if isinstance(load, EndMoments | AxialLoad):
            for x, side in _loaded_ends(member).items():
                _load_end(girder, load, x, side, plates, plastic)
        elif load.value:
            load_along(girder, load, member.length, getattr(load, "height", "centroid"))
