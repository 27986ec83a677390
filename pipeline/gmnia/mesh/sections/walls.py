"""What any section of walls adds to a model: its parts in compression, its buckles, and how its modes are to be read."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gmnia.mesh.builder import ModelBuilder
from gmnia.mesh.details.rolled_walls import torsion_springs
from gmnia.mesh.member import MemberMesh
from gmnia.mesh.plate import Y, Z, combine, scaled
from gmnia.mesh.sections.tube import is_the_same_upside_down
from gmnia.mesh.sections.wall_buckles import WallBuckles
from gmnia.mesh.sections.wall_mesh import WallMesh
from gmnia.mesh.sections.wall_movements import chord_of, kept_straight, normal_of, towards
from gmnia.model import DISTORTIONAL, IN_PLANE, LATERAL_TORSIONAL, OUT_OF_PLANE, CompressionPart, Modes
from gmnia.shells import LinearForm
from gmnia.steel.centre_lines import ends_of
from gmnia.survey import Survey
from gmnia.survey.flats import is_mirrored, name_of, side_of
from gmnia.survey.plates import Zone
from gmnia.survey.wall_bows import WallBows, bow_axes, bows_by_flanges
from gmnia.survey.wall_stresses import WallStresses

# In a section that does not warp, a twist in half-waves of under so many depths is its walls' own buckling.
_SHORTEST_TWIST = 5


def _compression_parts(model: ModelBuilder, mesh: WallMesh, bows: WallBows) -> Iterator[CompressionPart]:
    """Each flat wall is a strut that bends in its own plane."""
    for each in mesh.flats:
        upright, sideways, twisting = bows.curves(side_of(mesh.profile, each.wall))
        chord, t = chord_of(mesh.plate(each)), np.full(len(each.grid), each.wall.thickness)
        b = float(np.linalg.norm(chord))
        yield CompressionPart(
            name=name_of(mesh.profile, each.wall),
            kind="tube" if mesh.profile.is_closed else "flange",
            axis=mesh.axis,
            slices=each.grid,
            in_joint=model.collar[each.grid[:, 0]],
            area=b * t,
            I_y=b * t**3 / 12,
            I_z=t * b**3 / 12,
            W_y=b * t**2 / 6,
            W_z=t * b**2 / 6,
            curves={IN_PLANE: upright, OUT_OF_PLANE: sideways, LATERAL_TORSIONAL: twisting, DISTORTIONAL: twisting},
            fy=mesh.member.steel.fy,
            across=np.append(0.0, chord / b),
            member=mesh.member.name,
        )


def _outwards(mesh: WallMesh, first: int) -> list[tuple[int, bool, bool]]:
    """Return the other walls as a walk from one reaches them: whether it does so at their end, and whether they need a tie.

    The last two walls of a cell need none, as they make a triangle.
    """
    reached = dict.fromkeys(ends_of(mesh.walls[first].wall), first)
    left, walk, loose = [i for i in range(len(mesh.walls)) if i != first], [], set[int]()
    while left:
        number = next(i for i in left if reached.keys() & ends_of(mesh.walls[i].wall))
        start, end = ends_of(mesh.walls[number].wall)
        if start in reached and end in reached:
            loose |= {number, reached[max(start, end, key=list(reached).index)]}
        walk.append((number, start not in reached))
        reached |= {node: number for node in (start, end) if node not in reached}
        left.remove(number)
    return [(number, is_reversed, number not in loose) for number, is_reversed in walk]


def _rigid_sections(mesh: WallMesh) -> list[LinearForm]:
    """Every wall stays straight, and turns with the widest one. Each may still widen, or Poisson's effect would stress it."""
    plates, nodes = list(map(mesh.plate, mesh.walls)), mesh.surface.nodes
    first = int(np.argmax([float(wall.width) for wall in mesh.profile.plates]))
    rows, width = [plate.rows() for plate in plates], float(np.linalg.norm(chord_of(plates[first])))
    turns = [
        towards(normal_of(plates[first]), {int(row[-1]): 1 / width, int(row[0]): -1 / width}) for row in rows[first]
    ]
    ties = [tie for row in rows[first] for tie in kept_straight(plates[first], row)]
    for number, is_reversed, is_tied in _outwards(mesh, first):
        is_flat, normal = number < len(mesh.flats), normal_of(plates[number])
        for row, turn in zip(rows[number], turns, strict=True):
            ties += kept_straight(plates[number], row) if is_flat and not is_tied else []
            root, *others = row[:: -1 if is_reversed else 1].tolist()
            for node in (others if is_flat else others[-1:]) if is_tied else ():
                y, z = nodes[node, Y:] - nodes[root, Y:]
                ties.append(combine(towards(normal, {node: 1.0, root: -1.0}), scaled(turn, normal @ (z, -y))))
    return _without_chains(ties)


def _without_chains(ties: list[LinearForm]) -> list[LinearForm]:
    """Return the same ties, in which each first freedom follows only free ones."""
    known: dict[tuple[int, int], LinearForm] = {}
    for tie in ties:
        (follower, weight), *others = tie.items()
        known[follower] = combine(*(scaled(known.get(each, {each: 1.0}), -w / weight) for each, w in others))
    return [{follower: -1.0} | leaders for follower, leaders in known.items()]


def _failures(mesh: WallMesh, bows: WallBows) -> dict[str, str]:
    profile, c = mesh.profile, mesh.profile.constants
    sideways, upright = (c.areas @ (way @ [c.y, c.z]) ** 2 for way in bow_axes(mesh.member))
    first, second = ("weak", "strong") if sideways <= upright else ("strong", "weak")
    about = "flexural buckling about the {} axis".format
    named = {OUT_OF_PLANE: about(first), IN_PLANE: about(second)}
    apart = np.subtract(profile.points["centroid"], profile.points["shear_centre"])
    if bows.tips_upright:
        return named | {IN_PLANE: Modes().failures[LATERAL_TORSIONAL]}
    if bows.is_bent:
        return named
    return named | {
        LATERAL_TORSIONAL: "flexural-torsional buckling" if np.abs(apart).max() > 1e-3 else "torsional buckling"
    }


def _modes(mesh: WallMesh, bows: WallBows, mirrored: bool) -> Modes:
    profile, member = mesh.profile, mesh.member
    shortest_bay = np.diff(sorted({0.0, member.length, *member.restraint_stations})).min()
    shortest = min(_SHORTEST_TWIST * max(profile.h, profile.b), 0.6 * float(shortest_bay))
    corners = [
        mesh.plate(each).edge_nodes(edge) for each in mesh.flats if each.wall.kind == "internal" for edge in (-1, 1)
    ]
    return Modes(
        sideways=mesh.sideways,
        is_lopsided=not mirrored,
        shortest_wave=0.0 if profile.warps or profile.is_closed else shortest,
        steepest=bows.steepest,
        twisting=(*Modes().twisting, *[IN_PLANE] * (bows.tips_upright and not profile.is_closed)),
        twists_by_a_curve=mirrored and bows_by_flanges(profile),
        corners=np.setdiff1d(np.array(corners, dtype=int), mesh.folds),
        failures={**Modes().failures, **_failures(mesh, bows)},
    )


def add_walls(model: ModelBuilder, mesh: MemberMesh, survey: Survey, zones: list[Zone]) -> None:
    assert isinstance(mesh, WallMesh)
    bows = WallBows(WallStresses(survey.members[mesh.member.name]), model.options)
    profile, buckles = mesh.profile, WallBuckles(mesh, is_a_strut=not bows.is_bent)
    model.compression_parts += _compression_parts(model, mesh, bows)
    model.rigid_sections += _rigid_sections(mesh)
    model.springs += torsion_springs(mesh)
    model.panels += buckles.panels(zones)
    model.layered |= buckles.layered(zones)
    model.slenderness = buckles.slenderness(survey.risks)
    model.local_amplitude[model.local_amplitude == 0] = model.local_amplitude.max()  # a bend between two outstands
    model.fine |= np.any([model.collar, *(zone.covers(mesh.middles) for zone in zones)], axis=0)
    model.gauge_length = min(profile.h, profile.b)
    sideways, upright = (is_mirrored(profile, axis) for axis in (0, 1))
    model.bows = [replace(bow, either_way=not (upright if bow.in_plane else sideways)) for bow in model.bows]
    model.modes = _modes(mesh, bows, sideways)
    is_turned_over = upright and (profile.is_closed or not sideways) and is_the_same_upside_down(mesh.member)
    model.mirror_axes &= {axis for axis, is_same in ((Y, sideways), (Z, is_turned_over)) if is_same}
