"""The constants of a member's sections, as beam theory needs them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gmnia.steel.coped import CopedSection
from gmnia.steel.hollow import HollowSection
from gmnia.steel.materials import Steel
from gmnia.steel.profile import Profile
from gmnia.structure.ibeam import IBeam
from gmnia.structure.mass import unfolding
from gmnia.structure.member import Member
from gmnia.structure.pieces import Piece, number_at


@dataclass(frozen=True)
class Rigidity:
    """Each array has the stations on its last axis. Heights are measured from the member's x axis."""

    area: np.ndarray
    z_centroid: np.ndarray
    I_y: np.ndarray
    I_t: np.ndarray
    wagner: np.ndarray
    """The integral of z (y^2 + z^2) over the area, with z from the centroid."""
    shear_area: np.ndarray
    lateral_shear_area: np.ndarray
    plates: np.ndarray
    """I_z, the height and the slope of each part that bends sideways by itself: (3, part, station)."""
    asymmetry: np.ndarray
    """What a section lacks that is symmetric about its plane, as rows.

    They are I_yz, y of the centroid from the shear centre, and the integrals of y and of omega times (y^2 + z^2).
    """

    @property
    def I_z(self) -> np.ndarray:
        return self.plates[0].sum(axis=0)

    @property
    def z_shear_centre(self) -> np.ndarray:
        return (self.plates[0] * self.plates[1]).sum(axis=0) / self.I_z


def _symmetric(x: np.ndarray) -> np.ndarray:
    return np.zeros((4, *np.shape(x)))


def _of_walls(profile: Profile, x: np.ndarray) -> Rigidity:
    """Two halves of I_z, above and below the shear centre, resist twist by warping just as the whole section does."""
    c, (y_s, z_s), (y_c, z_c) = profile.constants, profile.points["shear_centre"], profile.points["centroid"]
    arm, warping = (math.sqrt(c.I_w / c.I_z), c.wagner[2]) if profile.warps else (0.0, 0.0)
    plates = [[c.I_z / 2] * 2, [z_s + arm, z_s - arm], [0.0] * 2]
    asymmetry = c.I_yz, y_c - y_s, c.wagner[0], warping
    constants = c.area, z_c, c.I_y, c.I_t, c.wagner[1], *c.shear_areas, plates, asymmetry
    return Rigidity(*(np.multiply.outer(each, np.ones_like(x)) for each in constants))


def _of_tube(tube: HollowSection, x: np.ndarray) -> Rigidity:
    constants = np.outer((tube.area, 0.0, tube.I_y, tube.I_t, 0.0, *tube.shear_areas, tube.I_z, 0, 0), np.ones_like(x))
    return Rigidity(*constants[:7], plates=constants[7:, None], asymmetry=_symmetric(x))  # type: ignore[misc]


def _with_slopes(lines: list[tuple[np.ndarray, np.ndarray]], step: float) -> np.ndarray:
    """Each line comes as its I_z, and as its height just before, at and just after the stations."""
    return np.stack([(I_z, z, (after - before) / (2 * step)) for I_z, (before, z, after) in lines], axis=1)


def _of_i_section(piece: Piece[IBeam], steel: Steel, x: np.ndarray) -> Rigidity:
    beam, step = piece.shape, 1e-7 * piece.shape.span
    s, around = beam.net_section(x), x + np.array([[-step], [0], [step]])
    top, bottom, centre = (beam.level(height, around) for height in ("top", "bottom", "shear_centre"))
    inner = bottom + beam.haunch_depth(around)
    if piece.copes:
        left = CopedSection(s, piece.cut(1), piece.cut(-1))
        I_top, I_bottom, I_web = (part.I_z + 0 * x for part in left.parts)
        lines = [(I_top, top), (I_bottom, bottom), (0 * x, inner), (I_web, bottom + left.parts[2].z)]
        constants = left.area, bottom[1] + left.z_centroid, left.I_y, left.I_t, left.wagner
        shear_areas = 5 / 6 * left.depth * s.t_w, 5 / 6 * left.area
        return Rigidity(*constants, *shear_areas, _with_slopes(lines, step), _symmetric(x))
    flanges = {1: (s.I_z_top, top), -1: (s.I_z_bottom, bottom)}
    for cover in s.covers:  # it bends with its flange
        I_z, z = flanges[cover.side]
        flanges[cover.side] = I_z + cover.I_z, z + (bottom[1] + s.z_cover(cover) - z[1]) * cover.I_z / (I_z + cover.I_z)
    lines = [flanges[1], flanges[-1], (s.I_z_inner, inner)]
    lines.append((s.I_z - flanges[1][0] - flanges[-1][0] - s.I_z_inner, centre))
    return Rigidity(
        area=s.area,
        z_centroid=beam.level("centroid", x),
        I_y=s.I_y,
        I_t=s.I_t + (beam.wave.torsion(s, steel.E, steel.G) if beam.wave else 0.0),
        wagner=s.wagner,
        shear_area=s.h_s * s.t_w / unfolding(beam),
        lateral_shear_area=5 / 6 * (s.A_top + s.A_bottom + s.A_inner),
        plates=_with_slopes(lines, step),
        asymmetry=_symmetric(x),
    )


def rigidity_of(member: Member, x: np.ndarray) -> Rigidity:
    def of_piece(piece: Piece[Any]) -> Rigidity:
        if member.walled:
            return _of_walls(piece.shape.section, x)
        return _of_tube(piece.shape.section, x) if member.tube else _of_i_section(piece, member.steel, x)

    pieces: Sequence[Piece[Any]] = member.shape.pieces
    if len(pieces) == 1:
        return of_piece(pieces[0])
    number = number_at(pieces, x)
    present = {i: vars(of_piece(pieces[i])).values() for i in np.unique(number).tolist()}
    return Rigidity(*(np.select([number == i for i in present], each) for each in zip(*present.values(), strict=True)))
