"""A hollow section: how finely it is swept, and the buckles of its walls."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from gmnia.mesh.builder import ModelBuilder
from gmnia.mesh.joints.splice import Butt, join_tubes, ramp_ends, ramp_length
from gmnia.mesh.loads import collar_lines
from gmnia.mesh.member import MemberMesh
from gmnia.mesh.pieces import Added, assembled
from gmnia.mesh.plate import X, Y, Z
from gmnia.mesh.sizes import Fine, Lines, Sizes, action_stations, divide, longest_between_restraints, stations
from gmnia.mesh.surface import SurfaceBuilder
from gmnia.mesh.sweep import Cuts, sweep
from gmnia.model import DISTORTIONAL, IN_PLANE, LATERAL_TORSIONAL, OUT_OF_PLANE, CompressionPart, Panel
from gmnia.options import Options
from gmnia.shells import LinearForm
from gmnia.steel.buckling import hollow_section_curve
from gmnia.steel.hollow import HollowSection, RoundSection
from gmnia.steel.section import BOTTOM_FLANGE, CORNER, TOP_FLANGE, WEB, Section, Wall
from gmnia.structure import AxialLoad, ContinuousRestraint, Hold, Member, Piece, TubeMember
from gmnia.structure.pieces import by_pieces, number_at
from gmnia.structure.splices import walls_miss
from gmnia.survey import Survey
from gmnia.survey.plates import Zone
from gmnia.survey.tube import wall_slenderness


def tube_of(member: Member) -> HollowSection:
    assert member.tube
    return member.tube.section


def per_wall(section: HollowSection) -> int:
    """Return the elements over a wall that buckles. A thin one needs more, as long ones lock."""
    if isinstance(section, RoundSection):  # along a half-wave
        return 3
    return int(np.clip(math.ceil(0.45 * math.sqrt(max(section.h, section.b) / section.t)), 3, 8))


def fine_stretches(section: HollowSection, zones: list[Zone]) -> list[Fine]:
    buckles = [Fine(*zone.extent, zone.half_wave / (per_wall(section) - 0.5)) for zone in zones if zone.resolved]
    return buckles + [Fine(*zone.core, zone.half_wave) for zone in zones if zone.core]


def even_cuts(section: Section, wall: Wall, divisions: int) -> Cuts:
    """A corner takes no notice of `divisions`. Its elements are at most 0.12 of the shorter side long."""
    if wall.role == CORNER:
        radius = math.dist(np.array(wall.start), np.array(wall.centre))
        half_side = min(np.abs(np.array([each.start for each in section.walls])).max(axis=0))
        divisions = divide(radius, 0.24 * half_side)
    return Cuts.even(wall, divisions)


def level_in(section: Section, height: str, x: Any) -> np.ndarray:
    return np.full(np.shape(x), section.levels[height])


def _lines(member: Member, options: Options, zones: list[Zone], collars: list[float], ramps: list[float]) -> Lines:
    assert member.tube
    shape, refine = member.tube, options.mesh.refine
    tube = min((piece.shape.section for piece in shape.pieces), key=lambda section: min(section.h, section.b))
    size = max(longest_between_restraints(member) / 20, min(tube.h, tube.b) / 2)
    # The moment falls steeply from a built-in end, so a long element would move the hinge into the span.
    hinges = [x for x in shape.built_in if any(zone.core and zone.covers(np.array(x)) for zone in zones)]
    stretches = [fine for zone in zones for fine in fine_stretches(shape.shape_at(zone.crest).section, [zone])]
    stretches += [Fine(x, x, min(tube.h, tube.b) / 3) for x in hinges]
    for before, after in pairwise(shape.pieces):  # the walls bend with a splice plate
        stretches += [Fine(after.x1, after.x1, 3 * tube.t)] if walls_miss(before.shape, after.shape) else []
    if options.imperfection.local is True:  # a local mode may lie anywhere
        size = min(size, max(tube.h, tube.b) / 2)
    gap = min(size / refine / 20, tube.t if ramps else size)
    wanted = [*action_stations(member), *ramps, member.length / 2]
    return Sizes(size, stretches, refine).lines(stations((*shape.kinks, *collars), wanted, gap))


def _ramp_ends(before: Piece[TubeMember], after: Piece[TubeMember]) -> tuple[float, float]:
    one, other = before.shape.section, after.shape.section
    shift = max(abs(one.h - one.t - other.h + other.t), abs(one.b - one.t - other.b + other.t)) / 2
    length = 0.0 if walls_miss(before.shape, after.shape) else ramp_length(shift, 0.0, max(one.t, other.t))
    return ramp_ends(before, after, length)


def _sweep_piece(member: Member, piece: Piece[TubeMember], lines: Lines, across: int) -> MemberMesh:
    """All pieces have as many shells round them as the first, so that their ends meet."""
    first, section, builder = member.shape.cross_section(0.0), piece.shape.cross_section(0.0), SurfaceBuilder()
    counts = (even_cuts(first, wall, across).strips[0].divisions for wall in first.walls)
    own = lines.between(piece.x1, piece.x2)
    walls = [sweep(builder, wall, own, Cuts.even(wall, n)) for wall, n in zip(section.walls, counts, strict=True)]
    return MemberMesh(replace(member, shape=piece.shape), builder.mesh(), walls, partial(level_in, section))


def sweep_tube(member: Member, options: Options, zones: list[Zone]) -> MemberMesh:
    assert member.tube
    refine, stretches, plates = options.mesh.refine, member.tube.pieces, []
    tubes, ramps = [each.shape.section for each in stretches], [_ramp_ends(*pair) for pair in pairwise(stretches)]
    collars = collar_lines(member, max(tubes[0].t, tubes[-1].t))
    lines = _lines(member, options, zones, collars, [x for ends in ramps for x in ends])
    is_resolved = options.imperfection.local is True or any(zone.resolved for zone in zones)
    across = divide(refine * (max(map(per_wall, tubes)) if is_resolved else 2))
    if member.tube.is_round:  # a quarter of it at a time
        across = max(divide(3 * refine), 3)
    pieces = [_sweep_piece(member, each, lines, across) for each in stretches]
    for i, ends in enumerate(ramps):
        butts = [Butt(pieces[i + j], stretches[i].x2, ends[j]) for j in (0, 1)]
        thin, thick = sorted(butts, key=lambda butt: (tube_of(butt.mesh.member).t, tube_of(butt.mesh.member).area))
        plate = tube_of(thick.mesh.member).t if walls_miss(stretches[i].shape, stretches[i + 1].shape) else None
        if surface := join_tubes(thin, thick, plate):
            plates.append(Added(surface, member.steel))
    is_stocky = all(tube.compression_class(member.steel.fy) <= 2 for tube in (tubes[0], tubes[-1]))
    mesh = replace(assembled(member, pieces, plates), collars=collars, is_stocky=is_stocky)
    return replace(mesh, level=partial(_level_of_pieces, stretches)) if ramps else mesh


def _level_of_pieces(pieces: Sequence[Piece[TubeMember]], height: str, x: Any) -> np.ndarray:
    return by_pieces(pieces, x, lambda shape: level_in(shape.cross_section(0.0), height, x))


def _crests(mesh: MemberMesh) -> np.ndarray:
    """Return how each node moves at a buckle's crest. A round tube bulges; in any other, flanges go in and webs out."""
    tube, nodes = tube_of(mesh.member), mesh.surface.nodes
    if isinstance(tube, RoundSection):
        return nodes * (0, 1, 1) / tube.radius
    shape, lateral = np.zeros_like(nodes), np.array([0.0, 1, 0])
    to_the_top = np.cross(mesh.axis, lateral) * (1 if mesh.axis[X] > 0.999 else -1)
    for each in mesh.walls_of(TOP_FLANGE, BOTTOM_FLANGE, WEB):
        ways = {TOP_FLANGE: -to_the_top, BOTTOM_FLANGE: to_the_top, WEB: np.sign(each.wall.start[0]) * lateral}
        crest = ways[each.wall.role] * each.wall.width / (max(tube.h, tube.b) - tube.t)
        for rows in mesh.plate(each).row_tables:
            across = np.linalg.norm(nodes[rows] - nodes[rows[:, :1]], axis=2)
            shape[rows[:, 1:-1]] = np.sin(np.pi * across[:, 1:-1] / across[:, -1:])[..., None] * crest
    return shape


def _panels(model: ModelBuilder, mesh: MemberMesh, zones: list[Zone]) -> Iterator[Panel]:
    name, crests = f"walls of the {mesh.member.name}", np.zeros_like(mesh.surface.nodes)
    for piece in mesh.pieces:
        crests[piece.nodes] = _crests(piece)[piece.nodes]
    for zone in zones:
        shells, shape = mesh.shells[zone.covers(mesh.middles[mesh.shells])], np.zeros_like(crests)
        shape[mesh.nodes] = crests[mesh.nodes] * zone.wave(mesh.x[mesh.nodes])[:, None]
        at_the_crest = mesh.pieces[number_at(mesh.member.shape.pieces, zone.crest)]
        amplitude = float(model.local_amplitude[at_the_crest.walls[0].grid[0, 0]])
        x = mesh.surface.nodes[mesh.nodes_of(shells) if len(shells) else mesh.nodes, X]
        yield mesh.panel(
            name, f"local buckling of the {name}", (x.min(), x.max()), shells, mesh.nodes, shape, amplitude
        )


def _rigid_sections(mesh: MemberMesh) -> Iterator[LinearForm]:
    """Each wall stays straight. In a tube that stands alone, the top also turns with a web, so that it cannot shear."""
    across = Z if abs(mesh.axis[X]) >= abs(mesh.axis[Z]) else X
    nodes, plates = mesh.surface.nodes, mesh.at(mesh.lines[-1])
    for plate, normal in (*((web, Y) for web in plates.webs), *((flange, across) for flange in plates.flanges)):
        yield from plate.kept_straight(normal)
    if mesh.member.role not in ("chord", "brace"):
        edges = (
            plate.edge_nodes(edge).tolist() for plate in (plates.flange("top"), plates.webs[0]) for edge in (-1, 1)
        )
        for left, right, foot, head in zip(*edges, strict=True):
            lever = (nodes[right, Y] - nodes[left, Y]) / (nodes[head, Z] - nodes[foot, Z])
            yield {(right, Z): 1.0, (left, Z): -1.0, (head, Y): lever, (foot, Y): -lever}


def _compression_part(model: ModelBuilder, mesh: MemberMesh) -> CompressionPart:
    tube, steel, slices = tube_of(mesh.member), mesh.member.steel, np.hstack([each.grid for each in mesh.walls])
    curve = hollow_section_curve(steel.model == "hot_rolled", steel.fy)
    ones, (W_y, W_z) = np.ones(len(slices)), tube.bending_moduli(steel.fy)
    return CompressionPart(
        name=mesh.member.name,
        kind="tube",
        axis=mesh.axis,
        slices=slices,
        in_joint=model.collar[slices[:, 0]],
        area=tube.area * ones,
        I_y=tube.I_y * ones,
        I_z=tube.I_z * ones,
        W_y=W_y * ones,
        W_z=W_z * ones,
        curves=dict.fromkeys((IN_PLANE, OUT_OF_PLANE, LATERAL_TORSIONAL, DISTORTIONAL), curve),
        fy=steel.fy,
    )


def is_the_same_upside_down(member: Member) -> bool:
    lateral: list[Hold | ContinuousRestraint] = [
        *(hold for hold in member.holds if hold.movement == "lateral"),
        *member.decks,
    ]
    is_centred = all(each.height == "shear_centre" and not each.offset for each in lateral)
    is_centred = is_centred and not member.shape.pliant_ends  # a plate holds the top of a web
    along = [load for load in member.forces if load.enters_section and not load.offset]
    return is_centred and all(isinstance(load, AxialLoad) or load in along for load in member.loads)


def add_tube(model: ModelBuilder, mesh: MemberMesh, survey: Survey, zones: list[Zone]) -> None:
    own = mesh.shells
    for piece in mesh.pieces:
        tube = tube_of(piece.member)
        model.compression_parts.append(_compression_part(model, piece))
        model.rigid_sections += _rigid_sections(piece)
        model.slenderness[piece.shells] = wall_slenderness(tube, mesh.member.steel)
        if mesh.member.role != "brace":
            model.gauge_length = min(model.gauge_length, tube.h, tube.b)
    for zone in zones:
        core = own[zone.in_core(mesh.middles[own])]
        model.fine[core] = True
        model.layered[core] |= bool(zone.seeded)
    if seeded := [zone for zone in zones if zone.seeded]:
        model.panels += _panels(model, mesh, seeded)
    if not is_the_same_upside_down(mesh.member):
        model.mirror_axes.discard(Z)
