"""The first-order deflection of a structure, by bending and by shear."""

import numpy as np

from gmnia.beam.frame_plane import PlaneFrame
from gmnia.beam.line import Line
from gmnia.beam.shear import close_stations, shear_compliance, shear_drop
from gmnia.beam.statics import Statics
from gmnia.beam.truss import truss_statics
from gmnia.structure import (
    Structure,
)


def deflection(line: Line, x: np.ndarray) -> np.ndarray:
    """Of a beam or column, downward in mm. The points x must lie close together, from one end to the other."""
    steps, middles, length = np.diff(x), (x[:-1] + x[1:]) / 2, line.length
    EI, slips = line.steel.E * line.properties(middles).I_y, shear_compliance(line, x)
    statics = Statics(line.shape, line.member.holds, line.loads, middles, steps / EI, slips)
    turns = statics.moment(middles) / EI * steps
    shear = -np.diff(statics.moment_about_axis(x)) / np.maximum(steps, 1e-12)
    w = np.append(0, np.cumsum(-(np.cumsum(turns) - turns / 2) * steps)) + shear_drop(line, x, shear)
    # A straight line is added, which brings it onto its supports as far as their springs let it.
    rows = [
        (1.0, at / length, force / statics.springs[at] - np.interp(at, x, w)) for at, force in statics.reactions.items()
    ]
    for end, moment, side, slope in zip(
        line.shape.ends, statics.end_moments, (-1, 1), (0.0, -turns.sum()), strict=True
    ):
        rows += [(0.0, 1.0, length * (side * moment / end.major - slope))] if end.major else []
    table = np.array(rows)
    drop, tilt = np.linalg.lstsq(table[:, :2], table[:, 2], rcond=None)[0]
    return w + drop + tilt * x / length


def largest_deflection(structure: Structure) -> float:
    if structure.frame:
        return float(np.abs(PlaneFrame(structure).displacements(41)[1][..., 1]).max())
    if structure.truss:
        return float(np.abs(truss_statics(structure).displacement[..., 1]).max())
    line = Line(structure.members[0])
    return float(np.abs(deflection(line, close_stations(line))).max())
