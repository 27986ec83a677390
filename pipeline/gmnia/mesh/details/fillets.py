"""The fillets of a rolled section, in a mesh of flat plates.

A thicker strip of web along each flange holds their area. No thickening of that area can give their torsion stiffness,
so springs between the flanges' stations add what the shells lack of the section's I_t.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from gmnia.mesh.member import MemberMesh
from gmnia.mesh.movements import flange_twist
from gmnia.mesh.plate import difference
from gmnia.shells import Spring
from gmnia.steel.isection import ISection
from gmnia.steel.section import BOTTOM_FLANGE, TOP_FLANGE, WEB

_GAUSS = np.array([-1, 1]) / np.sqrt(3)
_VALUES = np.column_stack([_GAUSS * (_GAUSS - 1) / 2, 1 - _GAUSS**2, _GAUSS * (_GAUSS + 1) / 2])
_SLOPES = np.column_stack([_GAUSS - 0.5, -2 * _GAUSS, _GAUSS + 0.5])


def strip_depth(section: ISection) -> float:
    """A row of shells may not be much thinner than the flange beside it."""
    return max(0.7 * section.r, 0.8 * section.t_top) if section.r else 0.0


def strip_thickness(section: ISection) -> float:
    return section.t_w + section.A_fillets / strip_depth(section)


def meshed_torsion(widths: np.ndarray, thicknesses: np.ndarray) -> float:
    """Return I_t of one plate as its bricks have it, with their quadratic shapes and two integration points across.

    Under a unit rate of twist, a fibre at s turns by psi, which stores t^3/12 (psi' - 1)^2 + t (psi + s)^2.
    """
    rows, targets = np.zeros((len(widths), 2, 2, 2 * len(widths) + 1)), np.zeros((len(widths), 2, 2))
    for i, (width, t, end) in enumerate(zip(widths, thicknesses, np.cumsum(widths), strict=True)):
        bending, shear = np.sqrt(t**3 / 12 * width / 2), np.sqrt(t * width / 2)
        rows[i, :, :, 2 * i : 2 * i + 3] = bending * _SLOPES * 2 / width, shear * _VALUES
        targets[i] = np.full(2, bending), -shear * (end + (_GAUSS - 1) * width / 2)
    matrix, wanted = rows.reshape(targets.size, -1), targets.ravel()
    return float(np.sum((matrix @ np.linalg.lstsq(matrix, wanted, rcond=None)[0] - wanted) ** 2))


def _lacking(piece: MemberMesh) -> float:
    """Return what the shells of a piece that has both its flanges lack of its section's I_t."""
    beam, surface, web = piece.member.beam.without_haunches(), piece.surface, piece.wall(WEB)
    lacking = float(replace(beam.section(0.0).without_stiffeners(), covers=()).I_t)
    # The first slice's far side is clear of any joint at the member's end. Beyond a step, one near the middle is.
    whole = np.arange(len(web.grid)) if web.whole is None else np.flatnonzero(web.whole)
    row = whole[len(whole) // 2] if web.first else 0
    for each in map(piece.wall, (TOP_FLANGE, BOTTOM_FLANGE, WEB)):
        widths = np.linalg.norm(np.diff(surface.nodes[surface.shells[each.grid[row]][:, 1:3]], axis=1)[:, 0], axis=1)
        widths[[0, -1]] -= each.wall.set_back or 0.0  # a web's steel begins at the flanges' faces
        lacking -= meshed_torsion(widths, surface.thickness[each.grid[row]])
    return lacking


def fillet_springs(mesh: MemberMesh) -> Iterator[Spring]:
    """Each flange has half of them. What is left of a coped piece has those of the next one that is whole."""
    pieces = mesh.member.beam.pieces
    uncoped = [i for i, piece in enumerate(pieces) if not piece.copes]
    for number, piece in enumerate(mesh.pieces):
        beam, nearest = piece.member.beam, min(uncoped, key=lambda i: abs(i - number))
        lacking = _lacking(mesh.pieces[nearest]) if beam.radius else 0.0
        for role in (TOP_FLANGE, BOTTOM_FLANGE) if lacking > 0 else ():
            for flange in map(mesh.plate, piece.walls_of(role)[:1]):
                twists = [flange_twist(flange, x, x) for x in flange.stations]
                for (one, other), length in zip(pairwise(twists), np.diff(flange.stations), strict=True):
                    stiffness = beam.steel.G * lacking / 2 / length
                    yield Spring(mesh.turned(difference(one, other)), stiffness, "fillet")
