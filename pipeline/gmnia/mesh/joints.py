"""Where the braces of a truss land on its chords, and how finely those joints are meshed."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from gmnia.mesh.patches import Surface
from gmnia.mesh.tube import Profile, Tube, flat_extent
from gmnia.structure import (
    CHORDS,
    Brace,
    TrussLayout,
)

# The thin rows of elements at a joint that may fail: beside the foot, in chord widths, and up the brace, in its depths.
BESIDE_FOOT, UP_BRACE = 0.15, (0.2, 0.07)
# Elements over each wall of such a brace, and over the chord's face beside it and each of its side walls.
OVER_WALL, BESIDE_WALL = 4, 2


@dataclass(frozen=True)
class Face:
    """The face of a chord that the braces land on."""

    above: float
    """How far it lies above the chord's axis."""
    feet: list[tuple[float, float]]
    """The stretch of x under each brace."""
    half_widths: list[float]
    """Of each brace's foot."""

    def lines_under(self, brace: int | None = None) -> list[float]:
        """y of the face's mesh lines, all of them or those within a brace's foot."""
        limit = math.inf if brace is None else self.half_widths[brace]
        return sorted({sign * y for y in self.half_widths if y <= limit for sign in (-1, 1)})


def chord_faces(truss: TrussLayout, braces: list[Brace]) -> dict[str, Face]:
    """Lay out the feet. Edges less than a wall apart share a mesh line, as the strip between would be a sliver."""
    widths = np.array([brace.section.equivalent_box[1] / 2 for brace in braces])
    halves, levels = {}, {}
    for chord in CHORDS:
        z, y, r, t = flat_extent(truss.chord(chord), truss.rounded)
        halves[chord] = np.where(widths > y - r - 0.75 * t, y - r, widths)
        levels[chord] = z if chord == "bottom" else -z
    kept: list[int] = []
    like = list(range(len(braces)))
    for i in sorted(like, key=lambda i: braces[i].is_post):
        near = [j for j in kept if any(abs(half[i] - half[j]) < 0.75 * braces[j].section.t for half in halves.values())]
        like[i] = near[0] if near else i
        kept += [] if near else [i]
    faces = {}
    for chord, z in levels.items():
        feet = [truss.foot(brace, chord, brace.section.equivalent_box[0], abs(z)) for brace in braces]
        faces[chord] = Face(z, [(round(a, 6), round(b, 6)) for a, b in feet], [float(y) for y in halves[chord][like]])
    return faces


def round_the_feet(surface: Surface, chord: Tube, face: Face, chosen: list[bool]) -> np.ndarray:
    """The shells of a chord's face in which yield lines form, under the chosen braces and half a width to either side."""
    shells = surface.grid(chord.patches[:, chord.profile.faces["top" if face.above > 0 else "bottom"]]).ravel()
    x, (starts, ends), reach = (
        surface.nodes[surface.shells[shells], 0],
        np.array(face.feet)[chosen].T,
        chord.section.b / 2,
    )
    near = (x.max(axis=1)[:, None] > starts - reach) & (x.min(axis=1)[:, None] < ends + reach)
    return shells[near.any(axis=1)]


def crowded(profile: Profile, faces: Iterable[str], beside: int) -> Profile:
    """With short elements at the corners of a foot, where the brace's force gathers as the chord's face gives way.

    A face of several strips has them in its middle one, and `beside` equal elements in each of the others.
    """
    walls = list(profile.walls)
    for face in faces:
        strips = profile.faces[face]
        for i in strips:
            is_middle = i == strips[len(strips) // 2]
            walls[i] = replace(walls[i], crowded=True) if is_middle else replace(walls[i], divisions=beside)
    return replace(profile, walls=walls)


def with_thin_rows(lines: np.ndarray, first: float, last: float) -> np.ndarray:
    """Mesh lines with one more at these distances from either end, where there is room. A distance of 0 adds none."""
    room = np.diff(lines) / (2 if len(lines) == 2 and first and last else 1)
    added = [lines[0] + first] if 0 < 1.5 * first < room[0] else []
    added += [lines[-1] - last] if 0 < 1.5 * last < room[-1] else []
    return np.sort(np.append(lines, added))
