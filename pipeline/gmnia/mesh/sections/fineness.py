"""How fine the mesh of an open section or a box must be, whatever its shape."""

import math

import numpy as np

from gmnia.mesh.sizes import Fine, Sizes, longest_between_restraints, stations
from gmnia.structure import Member, PointLoad
from gmnia.structure.loads import bearing_extent
from gmnia.survey.plates import Zone

# Elements in a bay, along a half-wave of a buckle in compression, and from the web's edge to that buckle's crest.
PER_BAY, PER_HALF_WAVE, TO_THE_CREST = 8, 3, 2
# Under a point load a web forms a hinge at the flange itself. These are the elements' depth and length there, in web
# thicknesses. A first row of 5 thicknesses makes a stocky web 20 % too strong.
PATCH_THICKNESSES, PATCH_ALONG = 1.2, 7
# Elements over the depth of a web that has no flange to hold it, at a cope or a fin plate.
OVER_A_BARE_WEB = 5
# A row's shell reaches the flange's mid-plane and its brick the flange's face, so one that is thinner than this many
# flange thicknesses would fold over.
THINNEST_ROW = 0.6


def coarse_size(member: Member, side: float, longest: float) -> float:
    """Return the length of the elements where nothing can fail. `side` is the section's shorter one."""
    of_a_bay, of_the_span = longest_between_restraints(member) / PER_BAY, member.length / 24
    # A bay that is only a few flanges wide bows little, and needs half as many.
    return max(min(of_a_bay, of_the_span, longest), side / 2, min(side, 2 * of_a_bay, of_the_span))


def rows_of_a_flat_web(slenderness: float, zone: Zone) -> int:
    """A thin plate needs more elements, as long ones lock. These keep its critical load in shear within 3 %."""
    if zone.folds:  # the fold is far narrower than the buckle that it grew from
        return int(np.clip(math.ceil(1.45 * math.sqrt(slenderness)), 6, 22))
    return int(np.clip(math.ceil(0.68 * math.sqrt(slenderness)), 6, 11)) if zone.core or zone.is_first else 6


def along_shear_buckles(zone: Zone, depth: float, rows: int) -> Fine:
    """A row of buckles that a load cuts short needs no shorter elements for that."""
    wave = max(zone.half_wave, 0.8 * float(np.interp(zone.crest, zone.risk.s, zone.risk.half_wave)))
    return Fine(*zone.extent, min(depth, wave) / (rows - 0.5))


def along_a_hinge(zone: Zone) -> Fine:
    assert zone.core
    return Fine(*zone.core, zone.half_wave / 2)


def with_bearings(lines: list[float], member: Member, sizes: Sizes) -> list[float]:
    """Add a line at each edge of a point load's bearing, where there is room."""
    for load in (load for load in member.loads if isinstance(load, PointLoad)):
        for x in bearing_extent(load, member.length):
            lines = stations(lines, [x], min(float(sizes.at(np.array(x))) / 3, 4.0 if load.stiff else 20.0))
    return lines


def with_the_middle(lines: list[float], member: Member, sizes: Sizes) -> list[float]:
    """Add a line where a symmetric member can be halved."""
    x = member.length / 2
    return stations(lines, [x], float(sizes.at(np.array(x))) / 5) if member.shape.root is None else lines
