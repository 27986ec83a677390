"""The steps between the pieces of a member.

Plates that overlap are butt-welded. The thicker or the wider one is chamfered to the other, so that its mid-plane
ramps across, with the eccentricity that this brings. Where they miss each other, a plate lies across the step.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gmnia.mesh.member import MemberMesh
from gmnia.mesh.plate import X, Y, Z
from gmnia.mesh.surface import Surface, surface_of
from gmnia.steel.section import FLANGES, WEB
from gmnia.structure import IBeam, Piece
from gmnia.structure.splices import flange_shift, flanges_miss

# A ramp in a plate's mid-plane is this many times as long as it is high, and at least this many thicknesses long.
RAMP_SLOPE, RAMP_THICKNESSES = 4, 2
# The share of a tube's width that is left open in its splice plate, as a vent.
_VENT = 0.25


def ramp_length(shift: float, narrowing: float, thickness: float) -> float:
    """`narrowing` is that of each edge of a plate, which is cut at 45 degrees."""
    return max(RAMP_SLOPE * shift, narrowing, RAMP_THICKNESSES * thickness) if max(shift, narrowing) > 1e-3 else 0.0


def i_ramp(before: IBeam, after: IBeam, x: float) -> float:
    lengths = [0.0]
    for side in (side for side in FLANGES if not flanges_miss(before, after, x, side)):
        one, other = before.flange(side), after.flange(side)
        shift, narrowing = abs(flange_shift(before, after, x, side)), abs(one.width.at(x) - other.width.at(x)) / 2
        lengths.append(ramp_length(shift, float(narrowing), max(one.thickness, other.thickness)))
    return max(lengths)


def ramp_ends(before: Piece, after: Piece, length: float) -> tuple[float, float]:
    """Return where a ramp would end on either side of a step."""
    x = after.x1
    return x - min(length, (x - before.x1) / 3), x + min(length, (after.x2 - x) / 3)


def i_ramp_ends(beam: IBeam) -> list[tuple[float, float]]:
    return [ramp_ends(one, other, i_ramp(one.shape, other.shape, other.x1)) for one, other in pairwise(beam.pieces)]


@dataclass(frozen=True)
class Butt:
    """The end of one piece at a step. Its nodes are moved in place."""

    mesh: MemberMesh
    x: float
    ramp_end: float
    rows: range = range(0)
    """The numbers that the lines along an I-section's web have in the whole member."""

    @property
    def nodes(self) -> np.ndarray:
        return self.mesh.surface.nodes

    def across(self, role: str) -> np.ndarray:
        return self.mesh.plate(self.mesh.wall(role)).row_at(self.x)

    def ramp(self) -> np.ndarray:
        """Return 1 for the nodes on the step, and less and less up to the mesh line on which the ramp ends."""
        away = np.sort(np.abs(self.mesh.plate(self.mesh.walls[0]).stations - self.x))[1:]
        length = away[np.argmin(np.abs(away - abs(self.ramp_end - self.x)))]
        return np.clip(1 - np.abs(self.nodes[:, X] - self.x) / length, 0, 1)

    def move_web_to(self, z: np.ndarray) -> None:
        own = self.nodes[self.across(WEB), Z]
        moved = np.interp(self.nodes[:, Z], own, z - own)
        for side, role in FLANGES.items():  # in a taper, the flanges leave the heights that they have on the step
            for flange in self.mesh.walls_of(role)[:1]:
                moved[self.mesh.nodes_of(flange.shells)] = (z - own)[-1 if side > 0 else 0]
        self.nodes[:, Z] += self.ramp() * moved

    def narrow_flange_to(self, side: int, y: np.ndarray) -> None:
        """The stiffeners near it follow."""
        mesh, own, share = self.mesh, self.nodes[self.across(FLANGES[side]), Y], np.zeros(len(self.nodes))
        heights = self.nodes[self.across(WEB)[[0, -1]], Z]
        for grid, _ in mesh.stiffeners:
            share[mesh.nodes_of(grid)] = np.interp(self.nodes[mesh.nodes_of(grid), Z], heights, (side < 0, side > 0))
        for each in mesh.walls:
            share[mesh.nodes_of(each.shells)] = 0
        share[mesh.nodes_of(mesh.wall(FLANGES[side]).shells)] = 1
        share[mesh.nodes_of(mesh.shells_of(WEB))] = 0
        self.nodes[:, Y] += self.ramp() * share * np.interp(self.nodes[:, Y], own, y - own)


def _join_flanges(one: Butt, other: Butt) -> None:
    beams = one.mesh.member.beam, other.mesh.member.beam
    for side, role in FLANGES.items():
        if one.mesh.walls_of(role) and other.mesh.walls_of(role) and not flanges_miss(*beams, one.x, side):
            narrow, wide = sorted((one, other), key=lambda butt: np.ptp(butt.nodes[butt.across(role), Y]))
            wide.narrow_flange_to(side, narrow.nodes[narrow.across(role), Y])


def _join_webs(one: Butt, other: Butt, is_plated: bool) -> None:
    """The piece with the shallower web, or else with the thinner flanges, keeps its shape."""

    def strength(butt: Butt) -> tuple[float, ...]:
        beam = butt.mesh.member.beam
        return len(butt.rows), beam.top_flange.thickness + beam.lower_flange.thickness, -len(butt.mesh.walls)

    weak, strong = sorted((one, other), key=strength)
    z, own = strong.nodes[strong.across(WEB), Z], weak.nodes[weak.across(WEB), Z]
    shared = slice(2 * (weak.rows[0] - strong.rows[0]), 2 * (weak.rows[-1] - strong.rows[0]) + 1)
    z += np.interp(z, [z[0] - 1e-6, *z[shared], z[-1] + 1e-6], [0, *(own - z[shared]), 0])
    if is_plated:  # there the bricks run on to the flanges' mid-planes
        z[1::2] = (z[:-1:2] + z[2::2]) / 2
        weak.move_web_to(z[shared])
    strong.move_web_to(z)


def join_i_sections(one: Butt, other: Butt, plate: float | None) -> Surface | None:
    """Make two ends meet. With the thickness of a `plate`, return that. Its outline runs through the flanges' tips."""
    _join_flanges(one, other)
    _join_webs(one, other, plate is not None)
    if plate is None:
        return None
    deep = max(one, other, key=lambda butt: len(butt.rows))
    flanges = [
        butt.nodes[butt.across(role)] for butt in (one, other) for role in FLANGES.values() if butt.mesh.walls_of(role)
    ]
    rows, z = np.array(sorted(flanges, key=lambda row: row[0, Z])), deep.nodes[deep.across(WEB), Z]
    y = np.column_stack([np.interp(z, rows[:, 0, Z], column) for column in rows[..., Y].T])
    return surface_of(np.stack(np.broadcast_arrays(one.x, y, z[:, None]), axis=-1), plate)


def _round_a_tube(butt: Butt) -> np.ndarray:
    """Return the nodes of its end in their order round it, with the first again as the last."""
    mesh = butt.mesh
    shells = mesh.surface.shells[np.hstack([each.grid for each in mesh.walls])]
    is_first = abs(butt.nodes[shells[0, 0, 0], X] - butt.x) < 1e-6
    nodes = (shells[0][:, [0, 7]] if is_first else shells[-1][:, [1, 5]]).ravel()
    return np.append(nodes, nodes[0])


def join_tubes(thin: Butt, thick: Butt, plate: float | None) -> Surface | None:
    """Make two ends meet, or return the plate between them."""
    one, other = (butt.nodes[_round_a_tube(butt)] for butt in (thin, thick))
    if plate is None:
        nearest = np.argmin(np.linalg.norm(thick.nodes[:, None, 1:] - other[:, 1:], axis=2), axis=1)
        thick.nodes[:] += thick.ramp()[:, None] * (one - other)[nearest]
        return None
    inner, outer = sorted((one, other), key=lambda points: np.ptp(points[:, Z]))
    vent = inner * (1, _VENT, _VENT)
    rings = [*np.linspace(vent, inner, 4, endpoint=False), *np.linspace(inner, outer, 7)]
    return surface_of(np.array(rings), plate)
