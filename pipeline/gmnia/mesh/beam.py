"""A welded I-beam: tapered or not, with a flat or a sinusoidal web."""

import math
from dataclasses import replace

import numpy as np

from gmnia.case import Case
from gmnia.case.actions import PointLoad, Udl
from gmnia.case.beam import Beam
from gmnia.mesh.beam_layout import Layout, lay_out
from gmnia.mesh.beam_shapes import Shapes
from gmnia.mesh.girder import Actions, Girder, action_stations, collar_lines, collar_mask
from gmnia.mesh.patches import Patches, Surface, Wall, stations
from gmnia.mesh.plate import Plate
from gmnia.model import DISTORTIONAL, IN_PLANE, LATERAL_TORSIONAL, OUT_OF_PLANE, Marker, Model, Strut, Terms
from gmnia.risks import Survey
from gmnia.risks.plates import Zone
from gmnia.shell import GaussPoints
from gmnia.steel import residual
from gmnia.steel.buckling import welded_i_curves, welded_i_ltb_curve
from gmnia.steel.classes import web_class
from gmnia.steel.imperfections import OUTSTAND_TWIST, panel_imperfection
from gmnia.theory.statics import bearing_extent


def _web_is_stocky(case: Case, beam: Beam) -> bool:
    """Whether an end moment may come in as a plastic block."""
    section = beam.section(beam.kinks)
    squashed = any(load.kind == "axial" and load.value > 0 for load in case.loads)
    stresses = (1, 1) if squashed else (0.5, -1)
    return beam.corrugated or web_class(float(section.h_w.max()), section.t_w, case.steel.fy, *stresses) <= 3


def _points(beam: Beam, x: float, across: np.ndarray, up: np.ndarray) -> np.ndarray:
    """Points of the flat-web section at x, by share of the half width and of the depth."""
    section = beam.section(x)
    y = across * (section.b_bottom + up * (section.b_top - section.b_bottom)) / 2
    return np.column_stack(np.broadcast_arrays(x, y, beam.level("bottom", x) + up * section.h_s))


def _walls(divisions: list[int], thickness: float) -> list[Wall]:
    return [Wall(i, i + 1, count, thickness) for i, count in enumerate(divisions)]


def _loaded_ends(beam: Beam) -> dict[float, int]:
    return {0.0: 1, beam.span: -1} if beam.support == "fork" else {beam.span: -1}


def _collars(case: Case, beam: Beam) -> list[float]:
    return collar_lines(case, _loaded_ends(beam), max(beam.top_flange.thickness, beam.lower_flange.thickness))


def _mesh(case: Case, beam: Beam, layout: Layout) -> tuple[Surface, dict[str, np.ndarray]]:
    """The shells, and the elements of each of the three plates."""
    ribs = {rib.x: rib.thickness for rib in beam.stiffeners}
    if beam.end_plate:
        ribs = dict.fromkeys((0.0, beam.span) if beam.support == "fork" else (beam.span,), beam.end_plate) | ribs
    points = [load for load in case.loads if isinstance(load, PointLoad) and not beam.corrugated]

    def size(x: float) -> float:
        return float(layout.along.at(np.array([x]))[0])

    xs = stations(beam.kinks, [*ribs, *action_stations(case)], min(layout.along.coarse / 20, 2.0))
    for x in (x for load in points for x in bearing_extent(load, beam.span)):
        xs = stations(xs, [x], min(size(x) / 3, 20.0))
    if beam.support == "fork":  # where a symmetric beam can be halved
        xs = stations(xs, [beam.span / 2], size(beam.span / 2) / 5)
    if not beam.corrugated:  # whose elements are that short already
        xs = stations(xs, _collars(case, beam), 1.0)
    xs, along = layout.along.lines(xs)
    patches, zero, one = Patches(), np.zeros(1), np.ones(1)
    lines = {
        "top flange": (layout.flange, one, _walls(layout.flange_divisions, beam.top_flange.thickness)),
        "bottom flange": (layout.flange, zero, _walls(layout.flange_divisions, beam.lower_flange.thickness)),
        "web": (zero, layout.web, _walls(layout.web_divisions, beam.web.thickness)),
    }
    swept = {
        name: patches.sweep([_points(beam, x, across, up) for x in xs], walls, along)
        for name, (across, up, walls) in lines.items()
    }
    for x, thickness in {min(xs, key=lambda line: abs(line - x)): t for x, t in ribs.items()}.items():
        rows = [_points(beam, x, layout.flange, up * one) for up in layout.web]
        patches.sweep(rows, _walls(layout.flange_divisions, thickness), layout.web_divisions)
    surface = patches.mesh()
    return surface, {name: surface.grid(p) for name, p in swept.items()}


def _on_clear_depth(beam: Beam, nodes: np.ndarray) -> np.ndarray:
    """Space the nodes between the flanges over the clear depth, which is all that the web's bricks fill."""
    x, y, z = nodes.T
    section, foot = beam.section(x), beam.level("bottom", x)
    up = (z - foot) / section.h_s
    inner = (up > 1e-6) & (up < 1 - 1e-6)
    return np.column_stack([x, y, np.where(inner, foot + section.t_bottom / 2 + up * section.h_w, z)])


def _waved(beam: Beam, nodes: np.ndarray) -> np.ndarray:
    """Move the web onto its sine. The flanges' and stiffeners' nodes follow, less and less towards their tips."""
    if not beam.web.wave_length or not beam.web.wave_depth:
        return nodes
    x, y, z = nodes.T
    section = beam.section(x)
    half_width = (
        section.b_bottom + (z - beam.level("bottom", x)) / section.h_s * (section.b_top - section.b_bottom)
    ) / 2
    wave = beam.web.wave_depth / 2 * np.sin(2 * math.pi * x / beam.web.wave_length)
    return np.column_stack([x, y + wave * (1 - np.abs(y) / half_width), z])


def _flange_strut(beam: Beam, name: str, slices: np.ndarray, plate: Plate, collar: np.ndarray) -> Strut:
    section, whole = beam.section((plate.stations[:-1] + plate.stations[1:]) / 2), beam.section(beam.kinks)
    b, t = (section.b_top, section.t_top) if name == "top" else (section.b_bottom, section.t_bottom)
    about_y, about_z = welded_i_curves(max(section.t_top, section.t_bottom))
    ltb = welded_i_ltb_curve(float((whole.h / (whole.b_top if name == "top" else whole.b_bottom)).max()), 1.0)
    curves = {IN_PLANE: about_y, OUT_OF_PLANE: about_z, LATERAL_TORSIONAL: ltb, DISTORTIONAL: ltb}
    axis, disturbed = np.array([1.0, 0, 0]), collar[slices[:, 0]]
    return Strut(
        f"{name} flange",
        "flange",
        axis,
        slices,
        disturbed,
        b * t,
        b * t**3 / 12,
        t * b**3 / 12,
        b * t**2 / 6,
        t * b**2 / 6,
        curves,
    )


def _shape_ties(web: Plate, flanges: list[Plate]) -> list[Terms]:
    """The web stays straight, and each flange turns with it."""
    ties, nodes = web.straight_ties(1), web.nodes
    feet, heads = web.edge_nodes(-1), web.edge_nodes(1)
    for flange, welds in zip(flanges, (heads, feet), strict=True):
        for row, weld, foot, head in zip(flange.rows(), welds, feet, heads, strict=True):
            for node in row[row != weld]:
                lever = (nodes[node, 1] - nodes[weld, 1]) / (nodes[head, 2] - nodes[foot, 2])
                ties.append({(int(node), 2): 1.0, (int(weld), 2): -1.0, (int(head), 1): lever, (int(foot), 1): -lever})
    return ties


def _residual_stresses(beam: Beam, surface: Surface, grids: dict[str, np.ndarray]) -> np.ndarray:
    stresses = np.zeros((len(surface.shells), 4))
    for name, grid in grids.items():
        x, y, z = np.moveaxis(GaussPoints.of(surface.nodes, surface.shells[grid.ravel()]).position, -1, 0)
        section = beam.section(x)
        if name == "web":
            distance = 0.5 - np.abs((z - beam.level("bottom", x)) / section.h_s - 0.5)
        else:
            distance = np.abs(y) / (section.b_top if name == "top flange" else section.b_bottom)
        stresses[grid.ravel()] = residual.welded_pattern(distance)
        # Each slice balances, even where the mesh could not have a line on each of the pattern's corners.
        area = GaussPoints.of(surface.nodes, surface.shells[grid.ravel()]).area.reshape(*grid.shape, 4)
        stresses[grid] -= np.average(stresses[grid], axis=(1, 2), weights=area)[:, None, None]
    return stresses


def _local_amplitudes(beam: Beam, surface: Surface, grids: dict[str, np.ndarray]) -> np.ndarray:
    """A 200th of a panel's shorter side; for an outstand, a twist of 1/50."""
    x = surface.nodes[surface.shells, 0].mean(axis=1)
    section, ribs = beam.section(x), np.unique([0.0, beam.span, *(rib.x for rib in beam.stiffeners)])
    panel = np.diff(ribs)[np.clip(np.searchsorted(ribs, x) - 1, 0, len(ribs) - 2)]
    amplitudes = panel_imperfection(beam.web.wave_length / 2 if beam.web.wave_length else panel, section.h_w)
    for name, width in (("top flange", section.b_top), ("bottom flange", section.b_bottom)):
        amplitudes[grids[name]] = width[grids[name]] / 2 * OUTSTAND_TWIST
    return amplitudes


def beam_model(case: Case, survey: Survey, zones: list[Zone]) -> Model:
    beam = case.beam
    assert beam
    flat, grids = _mesh(case, beam, lay_out(case, beam, zones))
    surface = replace(flat, nodes=_on_clear_depth(beam, _waved(beam, flat.nodes)))
    top, bottom, web = (Plate(surface.nodes, surface.shells[grids[name]]) for name in grids)
    actions = Actions.on(surface.nodes)
    girder = Girder([web], top, bottom, beam.level, actions)
    if beam.support == "fork":
        girder.support_simply(beam.span)
    else:
        actions.held[np.abs(surface.nodes[:, 0]) < 1e-6] = True
        foot, head = ((0.0, 0.0, float(beam.level(height, 0.0))) for height in ("bottom", "top"))
        actions.markers.append(Marker("clamp", foot, end=head))
    for restraint in case.restraints:
        girder.restrain(restraint)
    collar = collar_mask(surface.nodes, surface.shells, _collars(case, beam), beam.span)
    stressed = [(top, beam.top_flange.thickness), (bottom, beam.lower_flange.thickness)]
    stressed += [] if beam.corrugated else [(web, beam.web.thickness)]
    for load in case.loads:
        if isinstance(load, PointLoad | Udl):
            girder.load_transversely(load, beam.span, load.height)
        else:
            girder.load_ends(load, _loaded_ends(beam), stressed, plastic=_web_is_stocky(case, beam))
    shapes, section = Shapes(beam, surface, grids), beam.section(beam.kinks)
    return Model(
        nodes=surface.nodes,
        shells=surface.shells,
        thickness=surface.thickness,
        local_amplitude=_local_amplitudes(beam, surface, grids),
        held=actions.held,
        ties=actions.ties,
        load=actions.load,
        struts=[
            _flange_strut(beam, "top", grids["top flange"], top, collar),
            _flange_strut(beam, "bottom", grids["bottom flange"], bottom, collar),
        ],
        members=[np.hstack(list(grids.values()))],
        folds=np.isin(np.arange(len(surface.nodes)), [web.edge_nodes(-1), web.edge_nodes(1)]),
        shape_ties=_shape_ties(web, [top, bottom]),
        length=beam.span,
        mirror_axes=(1,),  # a wavy web's mirror image is the same web half a wave on
        markers=actions.markers,
        bays=[shapes.bay(span) for span in survey.spans],
        panels=list(shapes.panels(zones)),
        slenderness=shapes.slenderness(survey),
        fine=np.any([collar, *(zone.covers(shapes.middles) | beam.corrugated for zone in zones)], axis=0),
        layered=shapes.layered(zones) & ~collar,
        gauge_length=float(np.min([section.h, section.b_top, section.b_bottom])),
        collar=collar,
        butting=surface.mask(grids["web"]),
        residual=_residual_stresses(beam, flat, grids) if case.with_residual_stresses else None,
    )
