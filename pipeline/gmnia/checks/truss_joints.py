"""The joints of a truss: which braces meet where, with what forces, and whether EN 1993-1-8 covers them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gmnia.checks.tube_members import Tubes, concentrated_loads
from gmnia.steel.hollow import HollowSection
from gmnia.steel.joints import gap_beta, least_gap
from gmnia.structure import CHORDS, Brace


@dataclass(frozen=True)
class Foot:
    """The end of a brace on a chord's face, which it covers from x1 to x2."""

    name: str
    tube: HollowSection
    sine: float
    x1: float
    x2: float
    N: float
    """Compression at a load factor of 1."""

    @property
    def across(self) -> float:
        """The part of N that presses on the chord."""
        return self.N * self.sine


@dataclass(frozen=True)
class WeldedJoint:
    chord_name: str
    chord: HollowSection
    x: float
    feet: list[Foot]
    chord_stress: float
    """The largest compressive stress beside the joint, N/A + M/W_el."""
    chord_compressed: bool
    gap_force: float
    """The chord's compression between two braces."""
    loaded: bool
    """Whether a point load or a reaction enters the chord here."""
    set_clear: bool
    """Whether its diagonal was set just clear of an end post. That gap is not the engineer's, and is named as not checked."""

    @property
    def gap(self) -> float:
        """The widest, where a vertical stands between two diagonals."""
        return max((other.x1 - one.x2 for one, other in pairwise(self.feet)), default=0.0)

    @property
    def beta(self) -> float:
        return gap_beta(self.chord, *(foot.tube for foot in self.feet))

    @property
    def is_gap_joint(self) -> bool:
        """Table 7.8: a wider gap makes two Y joints."""
        widest = max(1.5 * (1 - self.beta) * self.chord.b, sum(foot.tube.t for foot in self.feet[:2]))
        return len(self.feet) > 1 and self.gap <= widest

    def is_sheared_by(self, foot: Foot) -> bool:
        """Whether a brace is so flat that a load or a reaction at the node misses its footprint: cos(theta) > h1/h0."""
        return self.loaded and math.sqrt(1 - foot.sine**2) > foot.tube.h / self.chord.h


def _joint(tubes: Tubes, chord: str, x: float, braces: list[Brace]) -> WeldedJoint:
    truss, elements = tubes.structure.truss, tubes.elements
    assert truss
    name, tube = f"{chord} chord", truss.chord(chord)
    feet, pushes = [], []
    for brace in braces:
        N, (x1, x2) = float(tubes.N[elements.names.index(brace.name)]), truss.foot(brace, chord)
        cosine = float(brace.axis @ truss.axis(chord, (x1 + x2) / 2))
        feet.append(Foot(brace.name, brace.section, math.sqrt(1 - cosine**2), x1, x2, N))
        pushes.append(N * cosine * (-1 if chord == "bottom" else 1))

    ends = [getattr(brace, f"x_{chord}") for brace in braces]
    on_chord = elements.named(name)
    margin = truss.least_depth / 100  # the framework merges places that are closer than half of this
    beside = on_chord[:, None] & (elements.x > min(ends) - margin) & (elements.x < max(ends) + margin)
    stress = elements.N[beside] / tube.area + np.abs(elements.M[beside]) * tube.h / (2 * tube.I_y)
    before = tubes.N[on_chord & (elements.middles < min(ends))]
    gap_force = (float(before[-1]) if len(before) else 0.0) + pushes[0]

    member = tubes.structure.chord(chord)
    forces = [*concentrated_loads(member), *(hold.x for hold in member.holds if hold.movement == "vertical")]
    loaded = any(feet[0].x1 - tube.h <= at <= feet[-1].x2 + tube.h for at in forces)
    compressed = bool(elements.N[beside].max() > 0.01 * np.abs(tubes.N).max())
    is_set_clear = truss.is_set_clear(braces[0], braces[-1])
    return WeldedJoint(name, tube, x, feet, float(stress.max()), compressed, gap_force, loaded, is_set_clear)


def find_joints(tubes: Tubes) -> list[WeldedJoint]:
    truss = tubes.structure.truss
    assert truss
    braces = truss.braces()
    return [
        _joint(tubes, chord, x, [brace for brace in braces if brace.joints[chord] == number])
        for chord in CHORDS
        for number, x in enumerate(truss.joints(chord))
    ]


def broken_limits(joint: WeldedJoint, fy: float, eccentricity: float) -> Iterator[str]:
    """The range of validity: 7.1.1, 7.1.2, Table 7.8 and 5.1.5."""
    chord = joint.chord
    parts = [(chord, joint.chord_compressed), *((foot.tube, foot.N > 0) for foot in joint.feet)]
    narrowest = max(0.35, 0.1 + 0.01 * chord.b / chord.t) if joint.is_gap_joint else 0.25
    limits = {
        "a brace flatter than 30 degrees": any(foot.sine < 0.5 - 1e-9 for foot in joint.feet),
        "a wall thinner than 2.5 mm": any(tube.t < 2.5 for tube, _ in parts),
        "a chord wall thicker than 25 mm": chord.t > 25,
        "a side of more than 35 wall thicknesses": any(max(tube.h, tube.b) > 35 * tube.t for tube, _ in parts),
        "a depth outside 0.5 to 2 widths": any(not 0.5 <= tube.h / tube.b <= 2 for tube, _ in parts),
        "a compressed member above class 2": any(
            squeezed and tube.compression_class(fy) > 2 for tube, squeezed in parts
        ),
        f"a brace narrower than {narrowest:.2g} of the chord": any(f.tube.b < narrowest * chord.b for f in joint.feet),
        "an eccentricity outside -0.55 to 0.25 chord depths": not -0.55 <= eccentricity / chord.h <= 0.25,
    }
    if joint.is_gap_joint and not joint.set_clear:
        limits["a gap below t1 + t2 or 0.5 (1 - beta) b0"] = any(
            other.x1 - one.x2 < least_gap(chord, one.tube, other.tube) for one, other in pairwise(joint.feet)
        )
    return (limit for limit, broken in limits.items() if broken)
