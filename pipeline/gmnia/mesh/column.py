"""A pinned hollow-section column, lying along x."""

import math

import numpy as np

from gmnia.case import Case
from gmnia.case.actions import AxialLoad, PointLoad, Udl
from gmnia.mesh.girder import Actions, action_stations, collar_lines, collar_mask
from gmnia.mesh.patches import Patches, divide, stations
from gmnia.mesh.tube import Tube, fold_mask, local_amplitudes, resolves_local_modes, tube_profile
from gmnia.model import Model


def column_model(case: Case) -> Model:
    column, refine = case.column, case.mesh.refine
    assert column
    section, length = column.tube("section"), column.length
    held = sorted({0.0, length, *(x for restraint in case.restraints for x in restraint.x)})
    free = float(np.diff(held).max())
    euler = math.pi**2 * case.steel.E * min(section.I_y, section.I_z) / (section.area * free**2)
    fine = resolves_local_modes(case, section, 1.5 * euler)
    size = min(free / 20, max(section.h, section.b) / 2 if fine else math.inf) / refine
    collars = collar_lines(case, (0, length), section.t)
    lines = stations((0, length, *collars), [*action_stations(case), length / 2], size / 20)
    profile = tube_profile(section, column.corners == "true", divide((3 if fine else 2) * refine, 1))
    patches = Patches()
    swept = patches.sweep(
        [profile.ring(x) for x in lines], profile.walls, [divide(gap, size) for gap in np.diff(lines)]
    )
    tube, surface = Tube("column", section, profile, swept), patches.mesh()

    actions = Actions.on(surface.nodes)
    girder = tube.girder(surface, 0.0, actions)
    girder.support_simply(length)
    for restraint in case.restraints:
        girder.restrain(restraint)
    walls = [(tube.plate(surface, face), profile.walls[0].thickness) for face in profile.faces]
    walls += [(tube.arc(surface, i), wall.thickness) for i, wall in enumerate(profile.walls) if wall.centre is not None]
    for load in case.loads:
        if isinstance(load, PointLoad | Udl):
            girder.load_transversely(load, length, load.height)
        else:
            girder.load_ends(load, {0.0: 1, length: -1}, walls, section.compression_class(case.steel.fy) <= 2)

    axis, slices = np.array([1.0, 0, 0]), surface.grid(swept)
    collar = collar_mask(surface.nodes, surface.shells, collars, length)
    only_axial = all(isinstance(load, AxialLoad) for load in case.loads)
    centred = all(r.kind != "lateral" or (r.height == "shear_centre" and not r.offset) for r in case.restraints)
    return Model(
        nodes=surface.nodes,
        shells=surface.shells,
        thickness=surface.thickness,
        local_amplitude=local_amplitudes(surface, [tube]),
        held=actions.held,
        ties=actions.ties,
        load=actions.load,
        struts=[tube.strut(case, surface, axis, collar[slices[:, 0]])],
        members=[slices],
        folds=fold_mask(surface, [tube]),
        shape_ties=tube.shape_ties(surface, axis) + tube.square_ties(surface),
        length=length,
        mirror_axes=(1, 2) if only_axial and centred else (1,),
        markers=actions.markers,
        collar=collar,
    )
