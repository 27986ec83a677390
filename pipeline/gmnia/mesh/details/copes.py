"""A coped end: its corner, and the buckle of the web that has lost its flange."""

from dataclasses import replace

import numpy as np

from gmnia.mesh.builder import ModelBuilder
from gmnia.mesh.details.corners import round_corner
from gmnia.mesh.member import MemberMesh
from gmnia.mesh.plate import Z
from gmnia.model import Region
from gmnia.steel.imperfections import OUTSTAND_TWIST, panel_imperfection
from gmnia.steel.section import WEB
from gmnia.structure import Cope, IBeam
from gmnia.survey.forces import MemberForces


def corner_of(cope: Cope) -> tuple[float, int]:
    """Return x of its corner, and the way from there to the member's end."""
    return (cope.x1, 1) if cope.x1 else (cope.x2, -1)


def depth_left(beam: IBeam, cope: Cope) -> float:
    return float(np.ptp(beam.web_edges((cope.x1 + cope.x2) / 2)))


def round_the_corners(mesh: MemberMesh) -> None:
    """A stiffener at the corner takes the place of the radius."""
    beam = mesh.member.beam
    for cope in (cope for cope in beam.copes if cope.radius):
        x, way = corner_of(cope)
        if all(abs(each.x - x) > cope.radius for each in beam.stiffeners):
            web = mesh.at(x + way * 1e-3).webs[0]
            z = web.nodes[web.row_at(x)[-1 if cope.side > 0 else 0], Z]
            round_corner(mesh.surface, mesh.shells_of(WEB), (x, z), (way, cope.side), cope.radius)


def _lean(beam: IBeam, cope: Cope) -> float:
    """Return the run of its buckle's ridge over the depth. A short cope buckles in shear, and a long one in bending."""
    return float(np.clip(1.25 - (cope.x2 - cope.x1) / depth_left(beam, cope), 0.15, 1))


def reach_of(beam: IBeam, cope: Cope) -> float:
    """Return how far its buckle runs on beyond its corner."""
    return (0.3 + _lean(beam, cope)) * depth_left(beam, cope)


def clear_of_copes(beam: IBeam, x: np.ndarray) -> np.ndarray:
    """Return the room, from 0 to 1, that copes leave for a web's other buckles. Those might cancel theirs."""
    room = np.ones_like(x)
    for cope in beam.copes:
        corner, way = corner_of(cope)
        room *= np.sin(np.pi / 2 * np.clip(way * (corner - x) / reach_of(beam, cope) - 0.5, 0, 1)) ** 2
    return room


def _amplitude(beam: IBeam, cope: Cope) -> float:
    """It is that of the web's panel, or that of a tee's stem beside an opening if that is more."""
    as_a_stem = min(OUTSTAND_TWIST * depth_left(beam, cope), panel_imperfection(np.inf, cope.x2 - cope.x1))
    return float(max(as_a_stem, panel_imperfection(np.inf, beam.section(corner_of(cope)[0]).h_w)))


def _buckle(mesh: MemberMesh, cope: Cope, side: int) -> np.ndarray:
    """Return one ridge, as elastic modes have it. `side` is the compressed one.

    It starts on that side a little before the corner, and leans along the tension diagonal. It is highest at a free edge,
    unless the cope is so short that the end and the flange hold that edge.
    """
    beam, (corner, way), length = mesh.member.beam, corner_of(cope), cope.x2 - cope.x1
    shape, lean, depth = beam.shape_at(corner + way), _lean(beam, cope), depth_left(beam, cope)
    cuts = {each.side: each.depth for each in beam.copes if each.x1 < corner + way < each.x2}
    from_the_end, section = length + way * (corner - mesh.x), shape.section(mesh.x)
    flanges = {1: section.t_top, -1: section.t_bottom}
    near, far = (cuts.get(each, flanges[each]) - flanges[each] for each in (side, -side))
    from_the_flange = section.h_w / 2 - side * (mesh.surface.nodes[:, Z] - shape.web_middle(mesh.x))
    down = np.clip((from_the_flange - near) / (section.h_w - near - far), 0, 1)

    before = min(0.4 * length, 0.65 * depth)
    crest = length - before + lean * depth * down
    start, end = np.maximum(crest - 3 * before - depth * down, 0), crest + before + 1.5 * near + 0.9 * depth * down
    rising = np.sin(np.pi / 2 * np.clip((from_the_end - start) / (crest - start), 0, 1))
    falling = np.sin(np.pi / 2 * np.clip((end - from_the_end) / (end - crest), 0, 1)) ** 1.5
    held = np.interp(length / depth, (0.2, 0.65), (0.9, 0.5)) if side in cuts else 1.0
    beside_the_flange = np.clip(from_the_flange / near, 0, 1) if near else 1.0
    return rising * falling * np.sin(np.pi * held * (1 - down)) * beside_the_flange


def add_copes(model: ModelBuilder, mesh: MemberMesh, forces: MemberForces) -> None:
    """An end that has two gets the buckle of the one on the compressed side."""
    beam, own, web = mesh.member.beam, mesh.shells, mesh.shells_of(WEB)
    for end in (0.0, beam.span):
        if not (copes := [cope for cope in beam.copes if bool(cope.x1) == bool(end)]):
            continue
        side = 1 if np.interp(corner_of(copes[0])[0], forces.x, forces.M) >= 0 else -1
        cope = max(copes, key=lambda each: each.side == side)
        length, reach = max(each.x2 - each.x1 for each in copes), reach_of(beam, cope)
        near = np.abs(mesh.middles - end) < length + reach
        nodes, amplitude, moved = mesh.nodes_of(web), _amplitude(beam, cope), _buckle(mesh, cope, side)
        for x in beam.transverse_stiffeners:  # it stops at one
            gap = abs(x - end) - np.abs(mesh.x - end)
            moved *= np.sin(np.pi / 2 * np.clip(gap / min(reach / 2, length / 2), 0, 1))
        x1, x2 = np.clip([end - length - reach, end + length + reach], 0, beam.span)
        shape = np.outer(-(moved / moved[nodes].max()).round(9), (0, 1, 0))
        failure = "local buckling of the coped web"
        panel = mesh.panel("coped web", failure, (x1, x2), web[near[web]], nodes, shape, amplitude)
        # It goes the way in which the member's mode or bow moves its crest, so that the two add up.
        model.panels.append(replace(panel, against=int(nodes[np.argmax(moved[nodes])])))
        model.regions.append(Region("yielding at the cope", own[near[own]]))
        model.fine[own] |= near[own]
        model.layered[web] |= near[web]
        model.local_amplitude[web[np.abs(mesh.middles[web] - end) < length]] = amplitude
        model.gauge_length = min(model.gauge_length, depth_left(beam, cope))
