"""A pinned hollow-section column, lying along x."""

import numpy as np

from gmnia.case import Case
from gmnia.case.actions import AxialLoad, PointLoad, Udl
from gmnia.mesh.girder import Actions, action_stations, collar_lines, collar_mask
from gmnia.mesh.grading import Sizes
from gmnia.mesh.patches import Patches, divide, stations
from gmnia.mesh.tube import FACES, Tube, fold_mask, local_amplitudes, tube_profile, wall_slenderness
from gmnia.mesh.tube_shapes import TubeShapes, fine_stretches, per_wall
from gmnia.model import Model
from gmnia.risks import Survey
from gmnia.risks.plates import Zone


def column_model(case: Case, survey: Survey, zones: list[Zone]) -> Model:
    column, refine = case.column, case.mesh.refine
    assert column
    section, length = column.tube("section"), column.length
    held = sorted({0.0, length, *(x for restraint in case.restraints for x in restraint.x)})
    size, stretches = float(np.diff(held).max()) / 20, fine_stretches(section, zones)
    size = max(size, min(section.h, section.b) / 2)
    by_mode = case.imperfection.local is True
    if by_mode:  # which may lie anywhere
        size = min(size, max(section.h, section.b) / 2)
    collars = collar_lines(case, (0, length), section.t)
    fixed = stations((0, length, *collars), [*action_stations(case), length / 2], size / refine / 20)
    lines, along = Sizes(size, stretches, refine).lines(fixed)
    across = divide(refine * (per_wall(section) if by_mode or any(zone.resolved for zone in zones) else 2), 1)
    profile, patches = tube_profile(section, column.corners == "true", dict.fromkeys(FACES, across)), Patches()
    swept = patches.sweep([profile.ring(x) for x in lines], profile.walls, along)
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
    shapes, seeded = TubeShapes(tube, surface, axis, surface.nodes[:, 0]), [zone for zone in zones if zone.seeded]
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
        bays=[shapes.bay(span, shapes.bow(span)) for span in survey.spans],
        panels=[shapes.panel(zone) for zone in seeded],
        slenderness=wall_slenderness(case, surface, [tube]),
        fine=surface.mask(shapes.in_cores(zones)),
        layered=surface.mask(shapes.in_cores(seeded)) & ~collar,
        gauge_length=min(section.h, section.b),
        collar=collar,
    )
