"""How far a member gives in shear."""

import numpy as np

from gmnia.beam.line import Line
from gmnia.beam.openings import added_compliance, added_drop
from gmnia.beam.sideways import Sideways
from gmnia.structure.mass import unfolding


def close_stations(line: Line) -> np.ndarray:
    openings = line.member.ibeam.openings if line.member.ibeam else ()
    return np.union1d(np.linspace(0, line.length, 401), [*line.nodes, *(opening.x for opening in openings)])


def sideways_slip(line: Line, x: np.ndarray) -> np.ndarray:
    """Of a tube, along y, from the straight lines between its rigid lateral restraints.

    It is added to the bending, and so leaves out how shear moves the forces of a redundant member.
    """
    held = np.unique([hold.x for hold in line.member.holds if hold.movement == "lateral" and hold.rigid])
    if not (line.member.tube and len(held)):  # an I-section's flanges are too slender sideways for shear to count
        return 0 * x
    M, at_holds = (Sideways.of(line).plate_moments(places)[0] for places in (x, held))
    chord = np.interp(x, held, at_holds)
    if len(held) > 1:  # an overhang turns with the span beside it
        chord += (np.diff(at_holds) / np.diff(held))[np.where(x < held[0], 0, -1)] * (x - np.clip(x, held[0], held[-1]))
    return np.abs(M - chord) / (line.steel.G * line.member.tube.section.shear_areas[1])


def _of_the_solid_web(line: Line, x: np.ndarray) -> np.ndarray:
    steel, beam, steps = line.steel, line.member.ibeam, np.diff(x)
    if not beam:
        assert line.member.tube
        return steps / (steel.G * line.member.tube.section.shear_areas[0])
    s = beam.section((x[:-1] + x[1:]) / 2)
    return steps * unfolding(beam) / (steel.G * s.h_s * s.t_w)


def shear_compliance(line: Line, x: np.ndarray) -> np.ndarray:
    """The slip under a shear force of 1 N, between each two of some points that lie close together."""
    return _of_the_solid_web(line, x) + (
        added_compliance(line.member.ibeam, line.steel, x) if line.member.ibeam else 0.0
    )


def shear_drop(line: Line, x: np.ndarray, shear: np.ndarray) -> np.ndarray:
    """How far the points x drop below the first, given the shear force between each two. Openings count in it."""
    drop, beam = np.append(0, np.cumsum(shear * _of_the_solid_web(line, x))), line.member.ibeam
    return drop + (added_drop(beam, line.steel, x, shear, line.loads) if beam and beam.openings else 0.0)
