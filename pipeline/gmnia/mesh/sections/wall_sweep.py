"""The shells of any section of walls: where the mesh has its lines, across each wall and along the member."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from gmnia.mesh.details.rolled_walls import with_the_right_steel
from gmnia.mesh.details.stiffeners import sweep_stiffener
from gmnia.mesh.loads import collar_lines
from gmnia.mesh.member import MemberMesh
from gmnia.mesh.plate import Y
from gmnia.mesh.sections.fineness import (
    OVER_A_BARE_WEB,
    PATCH_ALONG,
    PATCH_THICKNESSES,
    PER_HALF_WAVE,
    THINNEST_ROW,
    TO_THE_CREST,
    along_a_hinge,
    along_shear_buckles,
    coarse_size,
    rows_of_a_flat_web,
    with_bearings,
    with_the_middle,
)
from gmnia.mesh.sections.wall_mesh import WallMesh
from gmnia.mesh.sizes import Fine, Lines, Sizes, action_stations, divide, stations
from gmnia.mesh.surface import Strip, SurfaceBuilder
from gmnia.mesh.sweep import Cuts, sweep
from gmnia.options import Options
from gmnia.steel.centre_lines import ends_of
from gmnia.steel.profile import Profile
from gmnia.steel.section import BOTTOM_FLANGE, TOP_FLANGE, WEB, Wall
from gmnia.structure import Member, WalledMember
from gmnia.survey.flats import Span, name_of, web_walls
from gmnia.survey.plates import Zone
from gmnia.survey.walls import WallRisk, stress_ratio

# Elements along a half-wave of distortion, and the widest angle of one in a bend.
PER_DISTORTION, WIDEST_BEND = 4, math.radians(100)
# A wall stops at the face of another only if it stands this square on it, as a sine.
_SQUARE = 0.85


def risk_of(zone: Zone) -> WallRisk:
    assert isinstance(zone.risk, WallRisk)
    return zone.risk


def stresses_at(zone: Zone) -> np.ndarray:
    """Return the compression at the start and the end of each flat wall, at the crest of a zone in compression."""
    risk = risk_of(zone)
    assert risk.stresses is not None
    return np.asarray(risk.stresses[np.argmin(np.abs(risk.s - zone.crest))])


def _resolved(profile: Profile, zone: Zone) -> list[int]:
    """Return the walls whose buckles in compression the mesh must show."""
    named = zone.resolved if zone.risk.action == "compression" else ()
    return [i for i, wall in enumerate(profile.plates) if name_of(profile, wall) in named]


def _for_a_thin_wall(wall: Wall, zone: Zone) -> int:
    """Return one more element each way, where a buckle is over 100 thicknesses long."""
    return int(wall.kind == "internal" and zone.half_wave > 100 * wall.thickness)


def _under_a_load(profile: Profile, span: Span) -> int:
    """Return how many times finer than an I-section's web it must be. One that turns a corner folds more sharply."""
    return 1 if any(profile.plates[i].set_back for i in span.walls) else 2


def _along(profile: Profile, zone: Zone) -> list[Fine]:
    action, span = zone.risk.action, risk_of(zone).span
    if span and action == "patch":
        finer = _under_a_load(profile, span)
        first = min(PATCH_ALONG * span.thickness, span.depth / 8) / finer
        return [
            Fine(zone.crest - first, zone.crest + first, first),
            Fine(*zone.extent, zone.half_wave / (2 + 2 * finer)),
        ]
    if span:
        return [along_shear_buckles(zone, span.depth, rows_of_a_flat_web(span.depth / span.thickness, zone))]
    if action == "yield":
        return [along_a_hinge(zone)]
    more = max((_for_a_thin_wall(profile.plates[i], zone) for i in _resolved(profile, zone)), default=0)
    if zone.is_first and zone.half_wave > 60 * min(wall.thickness for wall in profile.plates):  # its factor is reported
        more = 1
    return [Fine(*zone.extent, zone.half_wave / (PER_DISTORTION if action == "distortion" else PER_HALF_WAVE + more))]


def _lines(member: Member, shape: WalledMember, options: Options, zones: list[Zone], collars: list[float]) -> Lines:
    profile = shape.section
    side, widest = sorted((profile.h, profile.b))
    size = coarse_size(member, side, 1.5 * widest)
    if options.imperfection.local is True:  # a local mode may lie anywhere
        size = min(size, widest / 4)
    fine = [Fine(end.x, end.x, max(end.web / OVER_A_BARE_WEB, profile.thickest)) for end in shape.ends if end.web]
    sizes = Sizes(size, fine + [each for zone in zones for each in _along(profile, zone)], options.mesh.refine)

    xs = stations(shape.kinks, [*shape.transverse_stiffeners, *action_stations(member)], min(size / 20, 2.0))
    xs = with_the_middle(with_bearings(xs, member, sizes), member, sizes)
    return sizes.lines(stations(xs, collars, 0.3))


def _least_columns(profile: Profile, wall: Wall) -> int:
    """A wall that spans its section has a steep stress to yield under. Where nothing warps, twist is also a wall's to carry."""
    reach = np.max(np.ptp(ends_of(wall), axis=0) / (profile.b, profile.h))
    count = round((2.9 if profile.warps or profile.is_closed else 3.9) * reach)
    if wall.kind == "internal" and wall.role != WEB:
        return min(count, 2) if reach < 0.3 else 2
    return max(count, 2 if profile.fillets else 1)


def _across(profile: Profile, zone: Zone) -> Iterator[tuple[int, Fine]]:
    """Yield the number of a wall, with a stretch of it in shares of its width that a zone needs fine."""
    span = risk_of(zone).span
    for number in span.walls if span else ():
        assert span
        low, high = span.shares(np.array(ends_of(profile.walls[number])))
        scale = span.depth / float(profile.plates[number].width)
        if zone.risk.action == "shear":
            yield number, Fine(0, 1, scale / rows_of_a_flat_web(span.depth / span.thickness, zone))
            continue
        yield number, Fine(0, 1, scale / 4)
        if (high if zone.risk.side > 0 else 1 - low) > 0.999:
            edge, thinnest = float(zone.risk.side > 0), THINNEST_ROW * profile.thickest / span.depth
            size = max(min(PATCH_THICKNESSES * span.thickness / span.depth, 1 / 12), thinnest)
            yield number, Fine(edge, edge, scale * size / _under_a_load(profile, span))
    for number in _resolved(profile, zone):
        wall, edges = profile.plates[number], stresses_at(zone)[number]
        to_the_crest = min(zone.half_wave / Span.of(profile, (number,)).depth, 1.0) / 2
        size = to_the_crest / (TO_THE_CREST + _for_a_thin_wall(wall, zone))
        if wall.kind == "outstand":
            yield number, Fine(0, 1, 0.5 if wall.role == WEB else 1.0)
        elif stress_ratio(edges) > 0:
            is_stout = wall.role != WEB and not profile.is_closed and wall.width < 30 * wall.thickness
            yield number, Fine(0, 1, 0.5 if is_stout else 1.05 * size)
        elif edges.max() > 0:
            yield number, Fine(start := 0 if edges[0] > edges[1] else 1 - to_the_crest, start + to_the_crest, size)


def _held_depths(shape: WalledMember, number: int) -> list[float]:
    """Return the edges of a web's wall, and the lines down to which plates hold it, in shares of its width."""
    span = Span.of(shape.section, (number,))
    ends = shape.pliant_ends if number in shape.section.web_heads else []
    feet = (shape.web_edges(end.x)[1] - (end.web or 0.0) for end in ends)
    shares = (float(span.shares(np.array([span.start[0], z]))) for z in feet)
    return stations([0.0, 1.0], shares, max(1 / 40, shape.section.thickest / span.depth))


def _cuts(shape: WalledMember, options: Options, zones: list[Zone]) -> list[Cuts]:
    """Like walls get the same lines. So a symmetric section stays so, and a diaphragm can fill a cell."""
    profile = shape.section
    places = {number: i for web in web_walls(profile) for i, number in enumerate(web)}

    def kind(number: int) -> tuple[object, ...]:
        wall = profile.plates[number]
        return places.get(number), profile.is_closed or name_of(profile, wall), round(float(wall.width), 3)

    needs: dict[tuple[object, ...], list[Fine]] = {}
    for number, need in (each for zone in zones for each in _across(profile, zone)):
        needs.setdefault(kind(number), []).append(need)
    cuts, refine = [], options.mesh.refine
    for number, wall in enumerate(profile.plates):
        count, fine = max(_least_columns(profile, wall), 1), needs.get(kind(number), [])
        if options.imperfection.local is True:  # a local mode may lie anywhere
            count = max(count, divide(float(wall.width), max(profile.h, profile.b) / 6))
        if wall.role == WEB:
            is_held = bool(shape.pliant_ends) and number in profile.web_heads
            sizes = Sizes(1 / max(count, OVER_A_BARE_WEB * is_held), fine, refine)
            shares = np.concatenate(
                [[0.0], *(sizes.between(*gap)[1:] for gap in pairwise(_held_depths(shape, number)))]
            )
        else:
            shares = np.linspace(0, 1, divide(refine / min([1 / count, *(each.size for each in fine)])) + 1)
        cuts.append(Cuts(shares, [Strip(wall.thickness)] * (len(shares) - 1)))
    for arc in profile.walls[len(cuts) :]:
        first, last = (complex(*(np.array(end) - np.array(arc.centre))) for end in ends_of(arc))
        cuts.append(Cuts.even(arc, divide(abs(np.angle(last / first)) * max(refine, 1.0), WIDEST_BEND)))
    return cuts


def _as_meshed(profile: Profile) -> list[Wall]:
    """Only a wall that stands square on others, at each end that is not free, stops at their faces. It gets its own name."""

    def butts(wall: Wall) -> bool:
        for end, back in zip(ends_of(wall), wall.set_back or (0.0, 0.0), strict=True):
            others = [each for each in profile.plates if each is not wall and end in ends_of(each)]
            if others and not (back and _is_square(wall, others)):
                return False
        return True

    kept = [butts(wall) for wall in profile.plates] + [False] * (len(profile.walls) - len(profile.plates))
    walls = zip(profile.walls, kept, strict=True)
    return [
        replace(wall, name=f"{wall.name} {i}", set_back=wall.set_back if own else None)
        for i, (wall, own) in enumerate(walls)
    ]


def _is_square(wall: Wall, others: list[Wall]) -> bool:
    """Return whether every other wall at one of its ends lies across it, or in line with it as in a cross."""
    way, *ways = (np.diff(ends_of(each), axis=0)[0] / each.width for each in (wall, *others))
    sines = np.abs(np.array(ways) @ (way[::-1] * (1, -1)))
    return bool(np.all((sines > _SQUARE) | (sines < 1e-3)))


def _spread_over_its_own_steel(mesh: WallMesh) -> None:
    """Move the nodes between a wall's edges onto the width between the faces that it stops at, as its bricks fill no more."""
    for each in (each for each in mesh.walls if each.wall.set_back):
        start, end = np.array(ends_of(each.wall))
        nodes = mesh.nodes_of(each.shells)
        before, after = each.wall.set_back or (0, 0)
        width = math.dist(start, end)
        share = (mesh.surface.nodes[nodes, Y:] - start) @ (end - start) / width**2
        inner = (share > 1e-6) & (share < 1 - 1e-6)
        spread = (before + share[inner] * (width - before - after)) / width
        mesh.surface.nodes[nodes[inner], Y:] = start + np.outer(spread, end - start)


def sweep_walls(member: Member, options: Options, zones: list[Zone]) -> MemberMesh:
    assert member.walled
    shape, profile, builder = member.walled, member.walled.section, SurfaceBuilder()
    collars, walls = collar_lines(member, profile.thickest), _as_meshed(profile)
    lines = _lines(member, shape, options, zones, collars)
    cuts = with_the_right_steel(profile, walls, _cuts(shape, options, zones))
    # A wall stops at the face of one that was meshed before it.
    order = sorted(range(len(walls)), key=lambda i: bool(walls[i].set_back))
    meshed = {i: sweep(builder, walls[i], lines, cuts[i]) for i in order}
    diaphragms = []
    for x, plate in shape.diaphragms:
        cut = [(walls[i], cuts[i]) for role in (TOP_FLANGE, BOTTOM_FLANGE, WEB) for i in order if walls[i].role == role]
        grid = sweep_stiffener(builder, cut, lines, lines.nearest(x), plate.thickness, range(len(cut[0][1].shares)))
        diaphragms.append((grid, plate.steel))
    mesh = WallMesh(member, builder.mesh(), [meshed[i] for i in range(len(walls))], shape.level, diaphragms)
    _spread_over_its_own_steel(mesh)
    return replace(mesh, collars=collars)
