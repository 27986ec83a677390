"""A welded I-beam: tapered or not, with a flat or a sinusoidal web."""

import math
from dataclasses import dataclass, replace

import numpy as np

from gmnia.case import Case
from gmnia.case.actions import PointLoad, Udl
from gmnia.case.beam import Beam
from gmnia.mesh.girder import Actions, Girder, action_stations, bearing_length, collar_lines, collar_mask
from gmnia.mesh.patches import Patches, Surface, Wall, divide, stations
from gmnia.mesh.plate import Plate
from gmnia.model import DISTORTIONAL, IN_PLANE, LATERAL_TORSIONAL, OUT_OF_PLANE, Marker, Model, Strut, Terms
from gmnia.shell import GaussPoints
from gmnia.steel import residual
from gmnia.steel.buckling import welded_i_curves, welded_i_ltb_curve
from gmnia.steel.classes import flange_class, web_class


@dataclass(frozen=True)
class Layout:
    """Mesh lines over a section, with the elements between each two, and the element length."""

    flange: np.ndarray
    """From -1 to 1, tip to tip."""
    flange_divisions: list[int]
    web: np.ndarray
    """From 0 at the bottom to 1 at the top."""
    web_divisions: list[int]
    size: float


def _classes(case: Case, beam: Beam) -> dict[str, int]:
    section, fy = beam.section(beam.kinks), case.steel.fy
    squashed = any(load.kind == "axial" and load.value > 0 for load in case.loads)
    overhang = (beam.web.wave_depth or 0.0) / 2
    return {
        "the top flange": flange_class(float(section.b_top.max() - section.t_w) / 2 + overhang, section.t_top, fy),
        "the bottom flange": flange_class(
            float(section.b_bottom.max() - section.t_w) / 2 + overhang, section.t_bottom, fy
        ),
        "the web": 1
        if beam.corrugated
        else web_class(float(section.h_w.max()), section.t_w, fy, *((1, 1) if squashed else (0.5, -1))),
    }


def _layout(case: Case, beam: Beam) -> Layout:
    refine, section = case.mesh.refine, beam.section(beam.kinks)
    slender = case.imperfection.local or max(_classes(case, beam).values()) == 4
    depth, width = float(section.h.mean()), float(max(section.b_top.mean(), section.b_bottom.mean()))
    held = sorted({0.0, beam.span, *(x for restraint in case.restraints for x in restraint.x)})
    size = min(float(np.diff(held).max()) / 12, beam.span / 24, max(depth, width))
    if case.imperfection.local:
        size = min(size, depth / 3, width / 1.5)
    elif slender:
        size = min(size, depth / 2, 1.5 * width)
    if beam.web.wave_length:
        size = beam.web.wave_length / case.mesh.elements_per_wave
    half = divide(refine * (2 if case.imperfection.local else 1), 1)
    web = divide(refine * (6 if case.imperfection.local else 4 if slender else 3), 1)
    if beam.corrugated and not case.imperfection.local:  # a wavy web hardly bends over its depth
        web = divide(refine * max(2, depth / 550), 1)
    if not case.with_residual_stresses:
        return Layout(np.array([-1.0, 0, 1]), [half, half], np.array([0.0, 1]), [web], size / refine)
    # With mesh lines on the pattern's corners, each element holds its piece of it exactly.
    a, b = residual.CORNERS
    one = divide(refine / 2, 1)
    flange = np.array([-1, -2 * b, -2 * a, 0, 2 * a, 2 * b, 1])
    return Layout(
        flange, [half, *[one] * 4, half], np.array([0, a, b, 1 - b, 1 - a, 1]), [one, one, web, one, one], size / refine
    )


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
    bearings = [
        load.x + side * bearing_length(load, beam.span) / 2
        for load in case.loads
        if isinstance(load, PointLoad) and not beam.corrugated
        for side in (-1, 1)
    ]
    xs = stations(beam.kinks, [*ribs, *action_stations(case)], min(layout.size / 20, 2.0))
    xs = stations(xs, bearings, min(layout.size / 5, 20.0))
    if beam.support == "fork":  # where a symmetric beam can be halved
        xs = stations(xs, [beam.span / 2], layout.size / 5)
    if not beam.corrugated:  # whose elements are that short already
        xs = stations(xs, _collars(case, beam), 1.0)
    along = [divide(gap, layout.size) for gap in np.diff(xs)]
    patches, zero, one = Patches(), np.zeros(1), np.ones(1)
    lines = {
        "top": (layout.flange, one, _walls(layout.flange_divisions, beam.top_flange.thickness)),
        "bottom": (layout.flange, zero, _walls(layout.flange_divisions, beam.lower_flange.thickness)),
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
            distance = np.abs(y) / (section.b_top if name == "top" else section.b_bottom)
        stresses[grid.ravel()] = residual.welded_pattern(distance)
    return stresses


def _local_amplitudes(beam: Beam, surface: Surface, grids: dict[str, np.ndarray]) -> np.ndarray:
    """A 200th of a panel's shorter side; for an outstand, a twist of 1/50."""
    x = surface.nodes[surface.shells, 0].mean(axis=1)
    section, ribs = beam.section(x), np.unique([0.0, beam.span, *(rib.x for rib in beam.stiffeners)])
    panel = np.diff(ribs)[np.clip(np.searchsorted(ribs, x) - 1, 0, len(ribs) - 2)]
    amplitudes = np.minimum(section.h_w, panel if not beam.web.wave_length else beam.web.wave_length / 2) / 200
    for name, width in (("top", section.b_top), ("bottom", section.b_bottom)):
        amplitudes[grids[name]] = width[grids[name]] / 2 / 50
    return amplitudes


def beam_model(case: Case) -> Model:
    beam = case.beam
    assert beam
    flat, grids = _mesh(case, beam, _layout(case, beam))
    surface = replace(flat, nodes=_on_clear_depth(beam, _waved(beam, flat.nodes)))
    top, bottom, web = (Plate(surface.nodes, surface.shells[grids[name]]) for name in ("top", "bottom", "web"))
    actions, classes = Actions.on(surface.nodes), _classes(case, beam)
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
            girder.load_ends(load, _loaded_ends(beam), stressed, plastic=classes["the web"] <= 3)
    return Model(
        nodes=surface.nodes,
        shells=surface.shells,
        thickness=surface.thickness,
        local_amplitude=_local_amplitudes(beam, surface, grids),
        held=actions.held,
        ties=actions.ties,
        load=actions.load,
        struts=[
            _flange_strut(beam, "top", grids["top"], top, collar),
            _flange_strut(beam, "bottom", grids["bottom"], bottom, collar),
        ],
        members=[np.hstack(list(grids.values()))],
        folds=np.isin(np.arange(len(surface.nodes)), [web.edge_nodes(-1), web.edge_nodes(1)]),
        shape_ties=_shape_ties(web, [top, bottom]),
        length=beam.span,
        mirror_axes=(1,),  # a wavy web's mirror image is the same web half a wave on
        markers=actions.markers,
        collar=collar,
        butting=np.isin(np.arange(len(surface.shells)), grids["web"]),
        residual=_residual_stresses(beam, flat, grids) if case.with_residual_stresses else None,
    )
