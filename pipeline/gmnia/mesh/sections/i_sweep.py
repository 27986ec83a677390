"""The shells of an I-section: its walls, and the details that change them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gmnia.mesh.details.copes import round_the_corners
from gmnia.mesh.details.corrugation import corrugate
from gmnia.mesh.details.cover_plates import with_cover_plates
from gmnia.mesh.details.fillets import strip_thickness
from gmnia.mesh.details.openings import PiercedWeb, round_the_edges
from gmnia.mesh.details.stiffeners import sweep_stiffener
from gmnia.mesh.joints.splice import Butt, i_ramp_ends, join_i_sections
from gmnia.mesh.loads import collar_lines
from gmnia.mesh.member import MemberMesh
from gmnia.mesh.pieces import Added, assembled
from gmnia.mesh.plate import X, Z
from gmnia.mesh.sections.i_layout import Layout, lay_out, mesh_lines
from gmnia.mesh.sections.i_tracks import CUT, EDGE, FILLET, FLAT, RIB, RIM
from gmnia.mesh.sizes import Lines, divide
from gmnia.mesh.surface import Strip, SurfaceBuilder
from gmnia.mesh.sweep import Cuts, lines_of, sweep
from gmnia.options import Options
from gmnia.steel.classes import web_class
from gmnia.steel.section import FLANGES, REINFORCEMENT, STIFFENER, WEB, Wall
from gmnia.structure import IBeam, Member, Piece, Plate, Stiffener
from gmnia.structure.loads import axial_compression
from gmnia.structure.splices import splice_plates
from gmnia.survey.plates import Zone


def _is_stocky(member: Member) -> bool:
    squashed = axial_compression(member.loads, member.shape.base) > 0
    stresses = (1, 1) if squashed else (0.5, -1)
    for piece in (member.beam.pieces[0], member.beam.pieces[-1]):
        beam, section = piece.shape, piece.shape.section(piece.kinks)
        if not beam.corrugated and web_class(float(section.c_web.max()), section.t_w, beam.web.steel.fy, *stresses) > 3:
            return False
    return True


def _spread_over_clear_depth(nodes: np.ndarray, web: Wall, lines: Lines) -> None:
    """Move all nodes between a web's edges onto the depth between the flanges' faces, which is all that its bricks fill."""
    x, z, reached, set_back = nodes[:, X], nodes[:, Z], lines.x[lines_of(web, lines)], web.set_back or (0.0, 0.0)
    foot, head = (np.interp(x, lines.x, edge[1]) for edge in (web.start, web.end))
    up = (z - foot) / (head - foot)
    inner = (up > 1e-6) & (up < 1 - 1e-6) & (x > reached[0] - 1e-6) & (x < reached[-1] + 1e-6)
    nodes[inner, Z] = (foot + set_back[0] + up * (head - foot - sum(set_back)))[inner]


@dataclass(frozen=True)
class _PieceSweep:
    """One piece of a member, on the mesh lines that cross it. A web's rows are at first spread from flange to flange."""

    member: Member
    number: int
    layout: Layout
    lines: Lines
    refine: float

    @property
    def piece(self) -> Piece[IBeam]:
        return self.member.beam.pieces[self.number]

    @cached_property
    def beam(self) -> IBeam:
        shape = self.piece.shape
        own = tuple(each for each in shape.openings if self.piece.covers(each.x))
        return shape if own == shape.openings else replace(shape, openings=own)

    @cached_property
    def _uncoped_rows(self) -> range:
        first, last = (
            int(np.argmin(np.abs(self.layout.web.lines - edge))) for edge in self.layout.depths.edges[self.number]
        )
        return range(first, last + 1)

    @cached_property
    def rows(self) -> range:
        """The numbers of the lines along its web."""
        edges = {-1: self._uncoped_rows[0], 1: self._uncoped_rows[-1]}
        edges |= {cope.side: self.layout.web.number((CUT, self.number, cope.side)) for cope in self.piece.copes}
        return range(edges[-1], edges[1] + 1)

    def _row(self, *key: object) -> int:
        """Return the number, among its own, of the line that a detail is pinned to."""
        return self.layout.web.number(key) - self.rows[0]

    @cached_property
    def _web_cuts(self) -> Cuts:
        first, last, rows = self._uncoped_rows[0], self._uncoped_rows[-1], self.rows
        shares = self.layout.web.between(first, last, self.lines.x)[:, rows[0] - first : rows[-1] - first + 1]
        strips = [Strip(self.beam.web.thickness)] * (len(rows) - 1)
        for side in (side for side in FLANGES if (FILLET, self.number, side) in self.layout.web.pins):
            row = self._row(FILLET, self.number, side)
            for i in range(row, len(strips)) if side > 0 else range(row):
                strips[i] = Strip(strip_thickness(self.beam.without_haunches().section(0.0)))
        return Cuts(shares, strips)

    def _across(self, flange: Wall, side: int) -> tuple[Wall, Cuts]:
        tracks = self.layout.flanges[side]
        half = tracks.between(0, len(tracks.lines) - 1, self.lines.x)
        shares = (np.hstack([-half[:, :0:-1], half]) + 1) / 2
        return flange, Cuts(shares, [Strip(flange.thickness, n) for n in self.layout.flange_divisions])

    def _flats(self, web: Wall, walls: list[Wall]) -> Iterator[Wall]:
        """Yield the longitudinal stiffeners, and the flats along openings. Their tips run straight on over a splice."""
        heights, whole = web.points(self._web_cuts.shares)[1].T, self.member.beam
        for wall, flat in zip(walls, self.beam.longitudinal_stiffeners, strict=True):
            z = heights[self._row(FLAT, self.number, flat.below_top)]
            yield replace(wall, start=(0.0, z), end=(whole.web.thickness / 2 + flat.width, z))
        for opening, side in ((each, side) for each in whole.openings for side in FLANGES):
            pin, flats = self.layout.web.pins.get((RIM, opening.x, side)), opening.reinforcement
            if pin and flats and pin.x1 < self.piece.x2 and pin.x2 > self.piece.x1:
                z, face, extent = heights[self._row(RIM, opening.x, side)], web.thickness / 2, (pin.x1, pin.x2)
                for way in (1, -1)[: flats.sides]:
                    ends = (0.0, z), (way * (face + flats.width), z)
                    name = f"{'right' if way > 0 else 'left'} {REINFORCEMENT}"
                    wall = Wall(name, REINFORCEMENT, "outstand", *ends, flats.thickness, flats.width, flats.steel)
                    yield replace(wall, set_back=(face, 0.0), extent=extent)

    def _cut_walls(self) -> list[tuple[Wall, Cuts]]:
        section = self.beam.cross_section(self.lines.x)
        layout = self.layout
        coped = [cope.side for cope in self.piece.copes]
        web, haunches = section.wall(WEB), [wall for wall in section.walls if wall.extent]
        cut = [self._across(section.wall(role), side) for side, role in FLANGES.items() if side not in coped]
        cut.append((web, self._web_cuts))
        for flat in self._flats(web, section.walls_of(STIFFENER)):
            cut.append((flat, Cuts.even(flat, layout.flange_divisions[0])))
        for haunch, flange, stem in zip(self.beam.haunches, haunches[::2], haunches[1::2], strict=True):
            count = divide(self.refine * np.clip(max(haunch.depth) / (25 * stem.thickness), 2, 4))
            # Its tip stays deep enough for its rows. The flange carries next to nothing so near its free end.
            z = np.minimum(stem.start[1], stem.end[1] - flange.thickness * (1 + 0.6 * count))
            cut.append(self._across(replace(flange, start=(flange.start[0], z), end=(flange.end[0], z)), -1))
            cut.append(
                (replace(stem, start=(0.0, z)), Cuts(np.linspace(0, 1, count + 1), [Strip(stem.thickness)] * count))
            )
        return [(wall, cuts) for wall, cuts in cut if len(lines_of(wall, self.lines)) > 1]

    def _pierced(self, builder: SurfaceBuilder, web: Wall, cuts: Cuts) -> PiercedWeb:
        flats = [each.x for each in self.beam.openings if (EDGE, each.x, 1) in self.layout.web.pins]
        edges = {x: (self._row(EDGE, x, -1), self._row(EDGE, x, 1)) for x in flats}
        return PiercedWeb(builder, self.beam.without_haunches(), web, self.lines, cuts, self.refine, edges)

    def _stiffener(self, builder: SurfaceBuilder, cut: list[tuple[Wall, Cuts]], line: int, plate: Plate) -> np.ndarray:
        tracks, key = self.layout.flanges[1], (RIB, plate.x) if isinstance(plate, Stiffener) else None
        middle, is_one_sided = len(tracks.lines) - 1, isinstance(plate, Stiffener) and plate.sides == 1
        reach = tracks.number(key) if key in tracks.pins else middle
        columns = range(middle if is_one_sided else middle - reach, middle + reach + 1)
        rows = self.rows[-1] - self.layout.web.number(key) if key in self.layout.web.pins else None
        return sweep_stiffener(builder, cut, self.lines, line, plate.thickness, columns, rows)

    def mesh(self, plates: dict[float, Plate]) -> MemberMesh:
        """`plates` are its transverse stiffeners."""
        builder, cut, walls = SurfaceBuilder(), self._cut_walls(), []
        cells = [cell for cell in self.layout.cells if cell.opening in self.beam.openings]
        for wall, cuts in cut:
            if cells and wall.name == WEB:
                walls.append(self._pierced(builder, wall, cuts).sweep(cells))
            else:
                walls.append(sweep(builder, wall, self.lines, cuts))
        walls = [replace(each, is_coped=bool(self.piece.copes)) for each in walls]
        on_lines = {self.lines.nearest(x): plate for x, plate in plates.items()}
        stiffeners = [(self._stiffener(builder, cut, line, plate), plate.steel) for line, plate in on_lines.items()]
        mesh = MemberMesh(replace(self.member, shape=self.beam), builder.mesh(), walls, self.beam.level, stiffeners)
        corrugate(mesh)
        for each in mesh.walls_of(WEB):
            _spread_over_clear_depth(mesh.surface.nodes, each.wall, self.lines)
        return mesh


def _stiffeners_by_piece(beam: IBeam) -> list[dict[float, Plate]]:
    """One on a step belongs to the piece before it, unless that is coped. A splice plate takes its place."""
    own: list[dict[float, Plate]] = [{} for _ in beam.pieces]
    for x, plate in ({each.x: each for each in beam.stiffeners} | beam.transverse_stiffeners).items():
        uncoped = (
            i for i, piece in enumerate(beam.pieces) if piece.x1 - 1e-6 <= x <= piece.x2 + 1e-6 and not piece.copes
        )
        if all(abs(x - at) > 2 for at in splice_plates(beam)):
            own[next(uncoped)][x] = plate
    return [dict(sorted(plates.items())) for plates in own]


def sweep_on(member: Member, options: Options, layout: Layout, lines: Lines) -> MemberMesh:
    beam, refine, plates = member.beam, options.mesh.refine, []
    sweeps = [
        _PieceSweep(member, i, layout, lines.between(piece.x1, piece.x2), refine) for i, piece in enumerate(beam.pieces)
    ]
    pieces = [each.mesh(own) for each, own in zip(sweeps, _stiffeners_by_piece(beam), strict=True)]
    for i, ramp_ends in enumerate(i_ramp_ends(beam)):
        x = beam.pieces[i].x2
        one, other = (Butt(pieces[i + j], x, ramp_ends[j], sweeps[i + j].rows) for j in (0, 1))
        plate = splice_plates(beam).get(x)
        if surface := join_i_sections(one, other, plate.thickness if plate else None):
            assert plate
            plates.append(Added(surface, plate.steel))
    rings = [ring for piece in pieces for ring in round_the_edges(piece, refine)]
    mesh = assembled(member, pieces, plates, rings)
    round_the_corners(mesh)
    return with_cover_plates(mesh)


def sweep_i_section(member: Member, options: Options, zones: list[Zone]) -> MemberMesh:
    beam, layout = member.beam, lay_out(member, options, zones)
    ends = beam.section(np.array([0.0, beam.span]))
    collars = collar_lines(member, float(np.max([ends.t_top, ends.t_bottom])))
    mesh = sweep_on(member, options, layout, mesh_lines(member, layout, collars))
    return replace(mesh, collars=collars, is_stocky=_is_stocky(member))
