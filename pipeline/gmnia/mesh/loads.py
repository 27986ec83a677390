"""The loads of a member, as forces on the nodes of its mesh."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from gmnia.mesh.builder import ModelBuilder
from gmnia.mesh.member import MemberMesh
from gmnia.mesh.movements import Place
from gmnia.mesh.section_loads import entry_side, normal_forces
from gmnia.structure import AxialLoad, EndMoments, LineLoad, Member, Moment, PointLoad, Torque
from gmnia.structure.loads import bearing_extent


def collar_lines(member: Member, thickness: float) -> list[float]:
    """Return where the collars of loaded ends stop.

    Forces on a shell's edge reach only its two faces, which alone would crush the edge a few per
    cent before the section is plastic. An elastic collar, a plate's thickness long, takes them in.
    """
    loaded = [member.shape.base] if any(load.enters_section for load in member.forces) else []
    if any(isinstance(load, EndMoments | AxialLoad) for load in member.loads):
        loaded = [0.0, member.length]
    return [x + side * thickness for x, side in member.shape.loaded_ends.items() if x in loaded]


def _stretches(mesh: MemberMesh, load: PointLoad | LineLoad | Torque) -> Iterator[tuple[float, float, float]]:
    """Yield the stretches or the points on which a load acts, each with the share of it that each mm or the point gets."""
    if not isinstance(load, LineLoad):
        x1, x2 = np.clip(bearing_extent(load, mesh.member.length), *mesh.lines[[0, -1]])
        yield x1, x2, 1 / (x2 - x1)
    elif load.shares[0] == load.shares[1]:
        yield *load.extent, load.shares[0]
    else:  # two points in each element give its nodes their exact shares
        for part in filter(None, (load.between(x1, x2) for x1, x2 in pairwise(mesh.lines))):
            yield from ((x, x, length) for x, length in part.as_two_points())


def _work_of(mesh: MemberMesh, load: PointLoad | LineLoad | Torque) -> Iterator[tuple[Place, str, float]]:
    """Yield each movement that a load works on, with the load's size on it."""
    for x1, x2, spread in _stretches(mesh, load):
        if isinstance(load, Torque):
            yield Place(x1, x2), "twist", spread * load.value
            continue
        place = Place(x1, x2, load.height, load.offset, load.eccentricity)
        yield place, "axial", spread * load.along
        if load.direction == "y":
            yield place, "lateral", spread * load.value
            continue
        yield place, "vertical", -spread * load.value
        # An end may cut the bearing short. A couple then puts the resultant back where it was given.
        if isinstance(load, PointLoad) and abs(shift := load.x - (x1 + x2) / 2) > 1e-6:
            yield place, "rotation", spread * load.value * shift


def _load_ends(model: ModelBuilder, mesh: MemberMesh, load: EndMoments | AxialLoad) -> None:
    for x, side in mesh.member.shape.loaded_ends.items():
        if isinstance(load, AxialLoad):
            resultants = [load.value, 0.0, 0.0]
        else:
            value = load.left if side > 0 else load.right
            resultants = [0.0, value * (load.axis == "y"), value * (load.axis == "z")]
        model.push(normal_forces(mesh, x, side, resultants), side, load.held)


def _bring_in_a_moment(model: ModelBuilder, mesh: MemberMesh, load: Moment) -> None:
    resultants = [0.0, float(load.axis == "y"), -float(load.axis == "z")]
    model.push(normal_forces(mesh, load.x, entry_side(mesh, load.x), resultants), load.value, load.held)


def _bring_in_an_axial_force(model: ModelBuilder, mesh: MemberMesh, load: PointLoad) -> None:
    """Only a root or a frame's base holds a member lengthwise. Any other base gets its reaction as a load."""
    shape = mesh.member.shape
    side = entry_side(mesh, load.x, carrying=1 if shape.base else -1)
    model.push(normal_forces(mesh, load.x, side, [1.0, load.offset, load.eccentricity]), load.along, load.held)
    if shape.root is None and not mesh.in_frame:
        model.push(normal_forces(mesh, shape.base, 1, [1.0, 0.0, 0.0]), -load.along, load.held)


def apply_loads(model: ModelBuilder, mesh: MemberMesh) -> None:
    for load in mesh.member.loads:
        if isinstance(load, EndMoments | AxialLoad):
            _load_ends(model, mesh, load)
        elif isinstance(load, Moment):
            _bring_in_a_moment(model, mesh, load)
        elif isinstance(load, PointLoad) and load.enters_section:
            _bring_in_an_axial_force(model, mesh, load)
        else:
            for place, movement, size in (work for work in _work_of(mesh, load) if work[2]):
                model.push(mesh.movement(place, movement), size, load.held)
