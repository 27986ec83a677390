"""How far a member gives in shear."""

import numpy as np

from gmnia.theory.line import Line
from gmnia.theory.mass import unfolding
from gmnia.theory.openings import added_compliance


def close_stations(line: Line) -> np.ndarray:
    return np.union1d(np.linspace(0, line.length, 401), line.nodes)


def shear_compliance(line: Line, x: np.ndarray) -> np.ndarray:
    """The slip under a shear force of 1 N, between each two of some points that lie close together."""
    steel, beam, steps = line.steel, line.case.ibeam, np.diff(x)
    if not beam:
        assert line.case.tube
        return steps / (steel.G * line.case.tube.section.shear_areas[0])
    s = beam.section((x[:-1] + x[1:]) / 2)
    return steps * unfolding(beam) / (steel.G * s.h_s * s.t_w) + added_compliance(beam, steel, x)
