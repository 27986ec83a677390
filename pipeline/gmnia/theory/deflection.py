"""The first-order deflection of a structure, by bending and by shear."""

import numpy as np

from gmnia.case import Case
from gmnia.theory.frame import frame_statics
from gmnia.theory.line import Line
from gmnia.theory.mass import unfolding


def _stiffnesses(line: Line, x: np.ndarray) -> tuple[np.ndarray | float, np.ndarray | float]:
    """E I and G A_v."""
    steel, beam, column = line.steel, line.case.beam, line.case.column
    if beam:
        section = beam.section(x)
        return steel.E * section.I_y, steel.G * section.h_s * section.t_w / unfolding(beam)
    assert column
    tube = column.tube("section")
    return steel.E * tube.I_y, steel.G * tube.shear_areas[0]


def deflection(line: Line, x: np.ndarray) -> np.ndarray:
    """Of a beam or column, downward in mm. The points x must lie close together, from one end to the other."""
    statics, steps, middles = line.statics, np.diff(x), (x[:-1] + x[1:]) / 2
    EI, GA = _stiffnesses(line, middles)

    def under(moment: np.ndarray) -> np.ndarray:
        turns = (moment[:-1] + moment[1:]) / 2 / EI * steps
        drops = -(np.cumsum(turns) - turns / 2) * steps + np.diff(moment) / GA
        w = np.append(0, np.cumsum(drops))
        return w if statics.cantilever else w - w[-1] * x / x[-1]

    w = under(statics.moment(x))
    if not len(statics.props):
        return w
    # The inner supports' forces were found without shear, so they are corrected to bring the beam back onto them.
    lifts = np.array([under(moment) for moment in statics.unit_moments(x, statics.props).T])
    at_props = np.array([np.interp(statics.props, x, shape) for shape in (w, *lifts)])
    return w - np.linalg.solve(at_props[1:].T, at_props[0]) @ lifts


def largest_deflection(case: Case) -> float:
    if case.truss:
        return float(np.abs(frame_statics(case).displacement[..., 1]).max())
    line = Line(case)
    return float(np.abs(deflection(line, np.union1d(np.linspace(0, line.length, 401), line.nodes))).max())
