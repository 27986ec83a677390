"""What an I-section adds to a model: welded or rolled, tapered or haunched, with a flat, a pierced or a corrugated web."""

from collections.abc import Iterator

import numpy as np

from gmnia.mesh.builder import ModelBuilder
from gmnia.mesh.details.copes import add_copes
from gmnia.mesh.details.fillets import fillet_springs
from gmnia.mesh.details.opening_buckles import OpeningBuckles
from gmnia.mesh.details.residual_stresses import add_residual_stresses
from gmnia.mesh.member import MemberMesh
from gmnia.mesh.plate import X, Y, Z
from gmnia.mesh.sections.i_buckles import IBuckles
from gmnia.mesh.sweep import MeshedWall
from gmnia.model import DISTORTIONAL, IN_PLANE, LATERAL_TORSIONAL, OUT_OF_PLANE, CompressionPart
from gmnia.shells import LinearForm
from gmnia.steel.section import BOTTOM_FLANGE, COVER, TOP_FLANGE, WEB
from gmnia.survey import Survey
from gmnia.survey.plates import Zone


def _flange_part(model: ModelBuilder, mesh: MemberMesh, flange: MeshedWall) -> CompressionPart:
    """The mesh is that of one piece. A cover plate counts with its flange."""
    beam, is_top, lines = mesh.member.beam, flange.wall.role == TOP_FLANGE, mesh.plate(flange).stations
    plate, x = beam.top_flange if is_top else beam.lower_flange, (lines[:-1] + lines[1:]) / 2
    covers = [each for each in mesh.walls_of(COVER) if each.beneath is not None and each.beneath.max() in flange.grid]
    b = np.array([plate.width.at(x), *(2 * each.wall.width + 0 * x for each in covers)])
    t = np.array([plate.thickness, *(each.wall.thickness for each in covers)])[:, None]
    area, I_z = np.sum(b * t, axis=0), np.sum(t * b**3, axis=0) / 12
    strengths = [plate.steel.fy, *((each.wall.steel or plate.steel).fy for each in covers)]
    (about_y, about_z), ltb = beam.flexural_curves, beam.ltb_curve("top" if is_top else "bottom")
    return CompressionPart(
        name=mesh.name_of(flange.wall.name),
        kind="flange",
        axis=mesh.member.turn @ mesh.axis,
        slices=np.hstack([each.grid for each in (flange, *covers)]),
        in_joint=model.collar[flange.grid[:, 0]],
        area=area,
        I_y=area * t.sum() ** 2 / 12,
        I_z=I_z,
        W_y=area * t.sum() / 6,
        W_z=2 * I_z / b.max(axis=0),
        curves={IN_PLANE: about_y, OUT_OF_PLANE: about_z, LATERAL_TORSIONAL: ltb, DISTORTIONAL: ltb},
        fy=float(np.average(strengths, weights=np.mean(b * t, axis=1))) if covers else plate.steel.fy,
    )


def _straight_web(mesh: MemberMesh, web: MeshedWall, feet: np.ndarray, heads: np.ndarray) -> Iterator[LinearForm]:
    """The nodes round an opening lie in no row, so each follows the four nearest nodes on the web's edges."""
    nodes, folds = mesh.surface.nodes, np.array([feet, heads])
    inner = np.setdiff1d(mesh.nodes_of(web.shells), folds)
    x, z = nodes[inner, X], nodes[inner, Z]
    before, along = np.divmod(np.interp(x, nodes[feet, X], np.arange(len(feet)) * (1 - 1e-12)), 1)
    low, high = (np.interp(x, nodes[fold, X], nodes[fold, Z]) for fold in folds)
    for node, i, a, up in zip(inner.tolist(), before.astype(int), along, (z - low) / (high - low), strict=True):
        leaders = zip(folds[:, i : i + 2].flat, np.outer((1 - up, up), (1 - a, a)).flat, strict=True)
        yield {(node, Y): 1.0} | {(int(leader), Y): -weight for leader, weight in leaders if abs(weight) > 1e-6}


def _rigid_sections(mesh: MemberMesh) -> Iterator[LinearForm]:
    """Every other node of a section follows the head and the foot of the main web, as on a rigid plate.

    The mesh is that of one piece. A cover plate is held by its flange.
    """
    nodes, (main, *stems) = mesh.surface.nodes, mesh.walls_of(WEB)
    feet, heads = (mesh.plate(main).edge_nodes(edge) for edge in (-1, 1))
    yield from _straight_web(mesh, main, feet, heads) if main.round_openings else mesh.plate(main).kept_straight(Y)
    for each in (each for each in mesh.walls if each.wall.kind == "outstand" and each.wall.role != COVER):
        for i, row in enumerate(mesh.plate(each).rows(), start=2 * (each.first - main.first)):
            foot, head = int(feet[i]), int(heads[i])
            weld = int(row[np.argmin(np.abs(nodes[row, Y] - nodes[foot, Y]))])
            for node in row[row != weld].tolist():
                lever = (nodes[node, Y] - nodes[weld, Y]) / (nodes[head, Z] - nodes[foot, Z])
                yield {(node, Z): 1.0, (weld, Z): -1.0, (head, Y): lever, (foot, Y): -lever}
    for stem in stems:
        yield from _straight_web(mesh, stem, feet, heads)


def add_i_section(model: ModelBuilder, mesh: MemberMesh, survey: Survey, zones: list[Zone]) -> None:
    beam, buckles, own = mesh.member.beam, IBuckles(mesh), mesh.shells
    for piece in mesh.pieces:
        flanges = piece.walls_of(TOP_FLANGE, BOTTOM_FLANGE)
        model.compression_parts += [_flange_part(model, piece, each) for each in flanges]
        model.rigid_sections += map(mesh.turned, _rigid_sections(piece))
        if model.options.residual_stresses:
            add_residual_stresses(model, piece)
    model.springs += fillet_springs(mesh)
    model.panels += buckles.panels(zones)
    model.layered |= buckles.layered(zones)
    model.slenderness[own] = buckles.slenderness(survey.risks)[own]
    model.fine |= model.collar
    for zone in zones:
        model.fine[own] |= zone.covers(mesh.middles[own]) | bool(beam.web.wave_length)
    if beam.openings:
        openings = OpeningBuckles(mesh, survey.members[mesh.member.name])
        model.panels += openings.panels()
        model.regions += openings.regions()
        model.fine[np.concatenate([shells for web in mesh.walls_of(WEB) for shells in web.round_openings])] = True
    add_copes(model, mesh, survey.members[mesh.member.name])
    # A hinge beside an opening is only about a quarter as long as that is high.
    section, hinges = beam.section(beam.kinks), [opening.height / 4 for opening in beam.openings]
    model.gauge_length = min(model.gauge_length, float(np.min([section.h, section.b_top, section.b_bottom])), *hinges)
    # A wavy web's mirror image is the same web half a wave on.
    added = [*beam.stiffeners, *(each.reinforcement for each in beam.openings)]
    is_lopsided = beam.longitudinal_stiffeners or any(each and each.sides == 1 for each in added)
    model.mirror_axes &= set() if is_lopsided else {Y}
