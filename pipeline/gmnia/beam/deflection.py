"""The first-order displacements of a structure in its plane, by bending, stretching and shear."""

import numpy as np

from gmnia.beam.openings import sag_of_tees, sway_of_tees
from gmnia.beam.solution import BeamSolution
from gmnia.structure import Structure
from gmnia.structure.loads import in_plane, in_strips
from gmnia.structure.rigidity import rigidity_of


def close_stations(solution: BeamSolution, number: int = 0) -> np.ndarray:
    """Return stations along a member that meet its largest deflection, also over an opening."""
    member = solution.framework.members[number]
    evenly = np.linspace(0, member.length, 11 if member.role == "brace" else 401)
    return np.union1d(evenly, [*solution.model.nodes[number], *(opening.x for opening in member.openings)])


def _at_openings(solution: BeamSolution, number: int, x: np.ndarray) -> np.ndarray:
    """Return how much further a member drops than its elements show, as they spread an opening's slip along them."""
    member = solution.framework.members[number]
    held = np.unique([0.0, member.length, *solution.model.held_at[number]])
    edges = close_stations(solution, number)
    middles = (edges[:-1] + edges[1:]) / 2
    shear = solution.forces[number](middles)[1]
    slip = shear * np.diff(edges) / (member.steel.G * rigidity_of(member, middles).shear_area)
    drop = np.append(0, np.cumsum(slip)) + sway_of_tees(member.beam, member.steel, edges, shear)
    missed = drop + solution.model.for_forces.unknowns.at(number, edges).value(solution.amplitudes, "w_slip")
    missed -= np.interp(edges, held, np.interp(held, edges, missed))
    sag = sag_of_tees(member.beam, member.steel, x, list(in_strips(in_plane(member.loads))))
    return np.interp(x, edges, missed) + sag


def deflection(solution: BeamSolution, number: int, x: np.ndarray) -> np.ndarray:
    """Return how far a member's web moves towards its bottom flange, in mm."""
    member, shapes = solution.framework.members[number], solution.model.for_forces.unknowns.at(number, x)
    twist, rise = shapes.value(solution.amplitudes, "phi"), shapes.value(solution.amplitudes, "w", "w_slip")
    drop = member.shape.beside("shear_centre") * twist - rise
    return drop + _at_openings(solution, number, x) if member.openings else drop


def displacements(solution: BeamSolution, number: int, x: np.ndarray) -> np.ndarray:
    """Return how far a member's axis moves along the structure's x and z, as (station, 2)."""
    member = solution.framework.members[number]
    along = solution.model.for_forces.unknowns.at(number, x).value(solution.amplitudes, "u")
    return np.outer(along, member.along) - np.outer(deflection(solution, number, x), member.outward)


def largest_deflection(structure: Structure) -> float:
    """Return the largest vertical displacement, or that across a single member."""
    solution = BeamSolution(structure)
    numbers = range(len(solution.framework.members))
    return max(float(np.abs(displacements(solution, i, close_stations(solution, i))[:, 1]).max()) for i in numbers)
