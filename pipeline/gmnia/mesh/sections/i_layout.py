"""Where the mesh of an I-section has its lines, over the section and along the span."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, product

import numpy as np

from gmnia.mesh.details.copes import corner_of, depth_left, reach_of
from gmnia.mesh.details.corrugation import rows_in_shear, size_in_shear
from gmnia.mesh.details.openings import Cell, cells_of, depth_shares
from gmnia.mesh.joints.splice import i_ramp_ends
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
from gmnia.mesh.sections.i_tracks import Depths, cut_depth, flange_pins, web_pins
from gmnia.mesh.sizes import Fine, Lines, Sizes, action_stations, divide, stations
from gmnia.mesh.tracks import Pin, Tracks, with_lines_for
from gmnia.options import Options
from gmnia.steel import residual
from gmnia.steel.corrugation import Trapezoid
from gmnia.steel.section import WEB
from gmnia.structure import IBeam, Member, Piece
from gmnia.structure.openings import posts_of
from gmnia.structure.splices import splice_plates
from gmnia.survey.plates import Zone

# Along the edge of an opening, over its width and over its height.
OVER_OPENING, UP_OPENING = 4, 3.5
# The height of the rows at the waist of a web post, over its width.
AT_A_WAIST = 0.75
# The size of the elements at a re-entrant corner or a splice plate, in thicknesses.
AT_A_CORNER = 2.5


@dataclass(frozen=True)
class Layout:
    """Mesh lines over a section, with the elements between each two, and the elements' lengths."""

    flanges: dict[int, Tracks]
    """Those of each flange, from 0 at the web to 1 at a tip."""
    flange_divisions: list[int]
    """From tip to tip."""
    web: Tracks
    depths: Depths
    along: Sizes
    cells: list[Cell]


def _shear_rows(beam: IBeam, zone: Zone) -> int:
    h_w = float(beam.section(zone.crest).h_w)
    return rows_in_shear(beam, h_w) if beam.corrugated else rows_of_a_flat_web(h_w / beam.web.thickness, zone)


def _for_a_thin_web(beam: IBeam, zone: Zone) -> int:
    """Return one more element each way, where a buckle in compression is over 100 thicknesses long."""
    return int(WEB in zone.resolved and zone.half_wave > 100 * beam.web.thickness)


def _along(beam: IBeam, zone: Zone) -> list[Fine]:
    h_w, action = float(beam.section(zone.crest).h_w), zone.risk.action
    if action == "patch":
        first = min(PATCH_ALONG * beam.web.thickness, h_w / 8)
        return [Fine(zone.crest - first, zone.crest + first, first), Fine(*zone.extent, min(h_w, zone.half_wave) / 4)]
    if action == "opening":  # every opening has a mesh that can fail
        return []
    if action == "shear" and isinstance(beam.wave, Trapezoid):
        return [Fine(*zone.extent, size_in_shear(beam.wave))]
    if action == "shear":
        return [along_shear_buckles(zone, h_w, _shear_rows(beam, zone))]
    if action == "yield":
        return [along_a_hinge(zone)]
    return [Fine(*zone.extent, zone.half_wave / (PER_HALF_WAVE + _for_a_thin_web(beam, zone)))]


def _over_depth(beam: IBeam, zone: Zone) -> list[Fine]:
    """Return the fine stretches of a zone, in shares of the web's depth."""
    h_w, action, edge = float(beam.section(zone.crest).h_w), zone.risk.action, float(zone.risk.side > 0)
    if action == "shear":
        return [Fine(0, 1, 1 / _shear_rows(beam, zone))]
    if action == "patch":
        return [Fine(edge, edge, min(PATCH_THICKNESSES * beam.web.thickness / h_w, 1 / 12)), Fine(0, 1, 1 / 4)]
    if action == "compression" and WEB in zone.resolved:
        near = sorted((edge, edge - zone.risk.side * zone.half_wave / h_w / 2))
        return [Fine(near[0], near[1], (near[1] - near[0]) / (TO_THE_CREST + _for_a_thin_web(beam, zone)))]
    return []


def _in_the_whole_depth(fine: Fine, edges: tuple[float, float]) -> Fine:
    low, depth = edges[0], edges[1] - edges[0]
    return Fine(low + depth * fine.start, low + depth * fine.end, depth * fine.size)


def _clear_of_the_flanges(piece: Piece[IBeam], edges: tuple[float, float], lines: np.ndarray) -> np.ndarray:
    """Leave no thin row on either side of the flanges of one piece."""
    section, (low, high) = piece.shape.section(piece.kinks), edges
    below, above = (THINNEST_ROW * t / section.h_w.min() for t in (section.t_bottom, section.t_top))
    lines = (lines - low) / (high - low)
    outside = lines[(lines < -2 * below) | (lines > 1 + 2 * above)]
    kept = np.array([0.0, *lines[(lines > below) & (lines < 1 - above)], 1.0])
    # Where a line had to go, the thinnest possible row takes its place.
    first = [below] if np.any((lines > 1e-9) & (lines <= below)) and kept[1] > 1.5 * below else []
    last = [1 - above] if np.any((lines < 1 - 1e-9) & (lines >= 1 - above)) and 1 - kept[-2] > 1.5 * above else []
    return low + (high - low) * np.sort([*outside, *kept, *first, *last])


def _at_details(beam: IBeam) -> Iterator[tuple[Fine, float, Fine | None]]:
    """Yield the short elements that each detail needs along the member, an x in its piece, and those over that one's web."""
    for cope in beam.copes:
        (corner, way), depth = corner_of(cope), depth_left(beam, cope)
        x, shape, reach = corner + way, beam.shape_at(corner + way), corner - way * reach_of(beam, cope)
        h_w, least = float(shape.section(x).h_w), max(AT_A_CORNER * shape.web.thickness, depth / 16)
        cut = (cope.side > 0) - cope.side * cut_depth(shape, cope) / h_w
        size = min(max(depth, (cope.x2 - cope.x1) / 2), 2 * (cope.x2 - cope.x1)) / OVER_A_BARE_WEB
        yield (
            Fine(min(cope.x1, reach), max(cope.x2, reach), max(size, least)),
            x,
            Fine(0, 1, depth / OVER_A_BARE_WEB / h_w),
        )
        yield Fine(corner, corner, least), x, Fine(cut, cut, least / h_w)
    for end in (end for end in beam.ends if end.web):
        yield Fine(end.x, end.x, (end.web or 0.0) / OVER_A_BARE_WEB), end.x, Fine(0, 1, 1 / OVER_A_BARE_WEB)
    for x, plate in splice_plates(beam).items():  # the web behind a flange takes its force
        for side in (0, 1):
            shallow = min((x - 1, x + 1), key=lambda at: float(beam.section(at).h_w))
            size = AT_A_CORNER * plate.thickness
            yield Fine(x, x, size), shallow, Fine(side, side, size / float(beam.section(shallow).h_w))
    for each in (each for each in beam.openings if each.reinforcement and not each.is_round):
        size = min(each.width / (4 * OVER_OPENING), AT_A_CORNER * beam.shape_at(each.x).web.thickness)
        for x in (each.x1, each.x2):  # the tees have their hinges there
            yield Fine(x, x, size), x, None


def _sizes_along(member: Member, options: Options, zones: list[Zone], cells: list[Cell]) -> Sizes:
    beam = member.beam.without_haunches()
    section = beam.section(beam.kinks)
    depth, width = float(section.h.mean()), float(max(section.b_top.mean(), section.b_bottom.mean()))
    size = coarse_size(member, min(depth, width), max(depth, width))
    if options.imperfection.local is True:  # a local mode may lie anywhere
        size = min(size, depth / 3, width / 1.5)
    fine = [stretch for zone in zones for stretch in _along(beam.shape_at(zone.crest), zone)]
    if beam.web.wave_length:
        size, fine = beam.web.wave_length / options.mesh.elements_per_wave, []
    fine += [stretch for stretch, *_ in _at_details(beam)]
    for cell in cells:
        count = OVER_OPENING if cell.opening.is_round else 2 * OVER_OPENING
        fine.append(Fine(cell.x1, cell.x2, (cell.x2 - cell.x1) / count))
    return Sizes(size, fine, options.mesh.refine)


def _at_waists(beam: IBeam) -> Iterator[tuple[float, Fine]]:
    """A narrow post between two circles yields in shear at its waist alone. Taller rows put its strength up to 30 % high."""
    for post in posts_of(beam.openings, beam.span) if beam.openings else ():
        opening, size = post.opening, max(AT_A_WAIST * post.width, beam.web.thickness)
        if post.is_round and 0 < post.x1 < post.x2 < beam.span and size < opening.height / UP_OPENING:
            reach = min(2 * size, opening.height / 2)
            low, high = depth_shares(beam, opening, opening.x, np.array([-reach, reach]))
            yield opening.x, Fine(low, high, (high - low) * size / (2 * reach))


def _fine_rows(depths: Depths, zones: list[Zone], twin: Sequence[Zone], rows: float) -> Iterator[Fine]:
    beam = depths.beam
    own = [(zone.crest, fine) for zone in (*zones, *twin) for fine in _over_depth(beam.shape_at(zone.crest), zone)]
    own += [(x, fine) for _, x, fine in _at_details(beam) if fine]
    own += _at_waists(beam)
    for each in beam.openings:
        low, high = depth_shares(beam, each, each.x, each.height / 2 * np.array([-1, 1]))
        own.append((each.x, Fine(low, high, (high - low) / UP_OPENING)))
        if each.reinforcement and not each.is_round:  # it has no rings, so its stems need rows of their own
            own += [(each.x, Fine(0, low, low / 3)), (each.x, Fine(high, 1, (1 - high) / 3))]
    for piece in beam.pieces:
        own.append((piece.x2, Fine(0, 1, 1 / rows)))
        if piece.shape.longitudinal_stiffeners and any(WEB in zone.resolved for zone in zones):
            parts = pairwise(piece.shape.subpanels(piece.x1))
            own += [(piece.x2, Fine(low, high, (high - low) / 3)) for low, high in parts]
    return (_in_the_whole_depth(fine, depths.at(x)) for x, fine in own)


def _web_tracks(depths: Depths, options: Options, zones: list[Zone], twin: Sequence[Zone], least_rows: int) -> Tracks:
    beam, pins = depths.beam, dict(web_pins(depths))
    is_rolled = all(piece.shape.radius for piece in beam.pieces)
    rows = 2.0 if is_rolled else 3.0  # the fillets have rows of their own
    if options.imperfection.local is True:
        rows = 6.0
    elif beam.corrugated:  # a wavy web hardly bends over its depth
        rows = max(2, float(beam.section(beam.kinks).h.mean()) / 550)
    rows = max(rows, least_rows)
    # With lines on the corners of the residual stresses, each element holds its piece of them exactly.
    (a, b), anchors = residual.CORNERS, with_lines_for(pins.values(), np.unique(depths.edges))
    corners = [] if not options.residual_stresses else [0.5] if is_rolled else [a, b, 1 - b, 1 - a]
    corners = [low + (high - low) * corner for low, high in sorted(set(depths.edges)) for corner in corners]
    fixed = stations(anchors[1:-1] if is_rolled else anchors, corners, 0.02)
    sizes = Sizes(1 / rows, list(_fine_rows(depths, zones, twin, rows)), options.mesh.refine)
    lines = np.unique(np.concatenate([sizes.between(*ends) for ends in pairwise(fixed)]))
    for piece, edges in zip(beam.pieces, depths.edges, strict=True):
        lines = _clear_of_the_flanges(piece, edges, lines)
    lines = np.sort([*anchors, *(line for line in lines if np.abs(anchors - line).min() > 1e-5)])
    return Tracks(lines, dict(reversed(pins.items())))


def _flange_lines(beams: Sequence[IBeam], options: Options) -> tuple[np.ndarray, list[int]]:
    """Return those from the web to a tip, and the elements between each two."""
    refine = options.mesh.refine
    half = divide(refine * (2 if options.imperfection.local is True else 1))
    plain, counts = np.array([0.0, 1]), [half]
    if options.residual_stresses and not all(piece.shape.radius for piece in beams[0].pieces):
        a, b = residual.CORNERS
        plain, counts = np.array([0, 2 * a, 2 * b, 1]), [*[divide(refine / 2)] * 2, half]
    lines = with_lines_for(
        (pin for beam in beams for side in (1, -1) for pin in flange_pins(beam, side).values()), plain
    )
    return lines, list(map(divide, np.diff(np.interp(lines, plain, np.cumsum([0, *counts])))))


def lay_out(
    member: Member,
    options: Options,
    zones: list[Zone],
    twin: Sequence[Zone] = (),
    least_rows: int = 0,
    joined: Sequence[IBeam] = (),
) -> Layout:
    """`twin` are the zones of a mirror image, whose rows must match the member's own.

    `joined` are all the members of its frame, whose flanges have the same lines.
    """
    beam, cells = member.beam.without_haunches(), cells_of(member)
    depths, (lines, counts) = Depths(beam), _flange_lines(joined or [beam], options)
    flanges = {}
    for side in (1, -1):
        pins = flange_pins(beam, side)
        for x, line in product((0.0, beam.span) if joined else (), lines[1:-1]):
            pins[x, line] = Pin(x, x, partial(np.full_like, fill_value=line), line, 0.0)
        flanges[side] = Tracks(lines, pins)
    web, along = _web_tracks(depths, options, zones, twin, least_rows), _sizes_along(member, options, zones, cells)
    return Layout(flanges, [*counts[::-1], *counts], web, depths, along, cells)


def mesh_lines(member: Member, layout: Layout, collars: list[float], unbroken: Sequence[float] = ()) -> Lines:
    """`collars` are further lines. None lies between the two places that are `unbroken`."""
    beam, gap = member.beam, min(layout.along.coarse / 20, 2.0)

    xs = stations(beam.kinks, beam.transverse_stiffeners, gap)
    xs = stations(xs, [each.x for each in beam.stiffeners], gap)
    xs = stations(xs, [x for cell in layout.cells for x in cell.stations], 0.2)
    xs = stations(xs, beam.wave.creases(beam.span) if isinstance(beam.wave, Trapezoid) else (), gap)
    xs = stations(xs, action_stations(member), gap)
    for step, ends in zip(beam.pieces[1:], i_ramp_ends(beam), strict=True):
        for x in ends:
            xs = stations(xs, [x], abs(x - step.x1) / 3)
    if not beam.corrugated:
        xs = with_bearings(xs, member, layout.along)
    xs = with_the_middle(xs, member, layout.along)
    if not beam.web.wave_length:  # whose elements are that short already
        xs = stations(xs, collars, 1.0)
    lines = layout.along.lines(xs)
    if not layout.cells and not unbroken:
        return lines
    every = np.interp(np.arange(sum(lines.divisions) + 1), np.cumsum([0, *lines.divisions]), lines.x)
    every = every[(every <= min(unbroken, default=0)) | (every >= max(unbroken, default=0))]
    return Lines(every, [1] * (len(every) - 1))
