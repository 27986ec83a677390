"""The mass of a structure from its nominal sizes, without welds."""

import math
from collections import Counter

import numpy as np

from gmnia.structure.ibeam import IBeam
from gmnia.structure.imported import Imported
from gmnia.structure.member import Placed, Shape
from gmnia.structure.pieces import Piece
from gmnia.structure.plates import Plate, Stiffener
from gmnia.structure.splices import splice_plate_volume, splice_plates
from gmnia.structure.truss import CHORDS, TrussLayout
from gmnia.structure.tube import TubeMember
from gmnia.structure.walled import WalledMember
from gmnia.structure.whole import FrameLayout, Structure

DENSITY = 7850e-9  # kg/mm³
GRAVITY = 9.81


def unfolding(beam: IBeam) -> float:
    """Return the length of a web's sheet over the length of the beam."""
    return beam.wave.unfolding if beam.wave else 1.0


def steel_area(shape: Shape, x: np.ndarray) -> np.ndarray:
    """Return the area of a cut, with a wavy web unfolded."""
    if not isinstance(shape, IBeam):
        return np.array([shape.shape_at(at).section.area for at in x])
    s = shape.section(x)
    return s.area - s.A_web + s.h_w * s.t_w * unfolding(shape)


def _piece_volumes(piece: Piece[IBeam]) -> dict[str, float]:
    beam, kinks = piece.shape, piece.kinks
    runs, s = np.diff(kinks), beam.section((kinks[:-1] + kinks[1:]) / 2)
    holes = sum(opening.area for opening in beam.openings if piece.covers(opening.x))
    volumes = {
        "top flange": float(s.A_top @ np.hypot(runs, np.diff(beam.level("top", kinks)))),
        "bottom flange": float(s.A_bottom @ np.hypot(runs, np.diff(beam.level("bottom", kinks)))),
        "web": (float(s.h_w @ runs) * unfolding(beam) - holes) * s.t_w,
    }
    covers = sum(cover.width * cover.thickness for cover in beam.cover_plates) * float(runs.sum())
    others = float((s.area - s.A_top - s.A_bottom - s.A_web) @ runs) - covers
    for cope in piece.copes:
        flange, t_f = ("top flange", s.t_top) if cope.side > 0 else ("bottom flange", s.t_bottom)
        volumes[flange], others = 0.0, others - s.A_fillets * float(runs.sum())
        volumes["web"] -= (cope.depth - t_f) * s.t_w * float(runs.sum())
    if beam.radius:
        volumes = {"rolled section": sum(volumes.values()) + others}
    elif beam.haunches or beam.longitudinal_stiffeners:
        volumes["other plates along it"] = others
    return volumes | ({"cover plates": covers} if covers else {})


def _stiffener_volume(beam: IBeam, x: float, plate: Plate) -> float:
    s = beam.section(x)
    own = plate if isinstance(plate, Stiffener) else Stiffener(plate.thickness, plate.steel, None, x)
    width = own.width or ((s.b_top + s.b_bottom) / 2 - s.t_w) / 2
    return float(own.sides * width * (own.depth or s.h_w) * own.thickness)


def _walled_volumes(shape: WalledMember) -> dict[str, float]:
    """A diaphragm fills a box between the faces of its walls."""
    section, volumes = shape.section, {"section": shape.section.area * shape.span}
    inside = sum(plate.thickness for _, plate in shape.diaphragms) * (section.h * section.b - section.area)
    return volumes | ({"diaphragms": inside} if inside else {})


def _of_splice_plates(shape: IBeam | TubeMember) -> dict[str, float]:
    return {"splice plates": volume} if (volume := splice_plate_volume(shape)) else {}


def _beam_volumes(beam: IBeam) -> dict[str, float]:
    volumes: Counter[str] = Counter()
    for piece in beam.pieces:
        volumes.update(_piece_volumes(piece))
    plates = [*beam.transverse_stiffeners.items(), *((each.x, each) for each in beam.stiffeners if each.depth)]
    plates = [(x, plate) for x, plate in plates if x not in splice_plates(beam)]
    for x, plate in plates:
        volumes.update({"stiffeners and end plates": _stiffener_volume(beam, x, plate)})
    for opening in beam.openings:
        if flats := opening.reinforcement:
            of_a_ring = math.pi * (opening.width + flats.thickness)
            of_two_flats = 2 * opening.width + 4 * flats.anchorage
            length = of_a_ring if opening.is_round else of_two_flats
            volumes.update({"reinforcement of openings": flats.sides * flats.width * flats.thickness * length})
    return dict(volumes) | _of_splice_plates(beam)


def _truss_volumes(truss: TrussLayout) -> dict[str, float]:
    """Braces count between the chords' faces. A chord runs from support to support, or to its outer braces' faces."""
    volumes, braces = dict.fromkeys(("top chord", "bottom chord", "diagonals", "posts"), 0.0), truss.braces()
    for chord in CHORDS:
        joints, beyond = truss.joints(chord), braces[0].section.h / 2
        ends = (0.0, truss.span) if chord == truss.support else (joints[0] - beyond, joints[-1] + beyond)
        x = np.unique([*ends, *truss.outline[0][1:-1].clip(*ends)])
        length = np.hypot(np.diff(x), np.diff(truss.level(chord, x))).sum()
        volumes[f"{chord} chord"] = truss.chord(chord).area * float(length)
    in_chords = (truss.top_chord.h + truss.bottom_chord.h) / 2
    for brace in braces:
        volumes["posts" if brace.is_post else "diagonals"] += (
            brace.section.area * brace.length * (1 - in_chords / brace.z_top)
        )
    return volumes


def _frame_volumes(frame: FrameLayout) -> dict[str, float]:
    column, rafter = frame.clear_shapes[:2]
    inner, a, outer, b = frame.knee
    panel = abs(np.linalg.det([outer - inner, b - a])) / 2 * frame.knee_panel.thickness
    flanges = math.dist(a, outer) * column.section(column.span).A_top + math.dist(outer, b) * rafter.section(0.0).A_top
    volumes = {"columns": sum(_beam_volumes(column).values()), "rafters": sum(_beam_volumes(rafter).values())}
    return {name: 2 * float(volume) for name, volume in (volumes | {"knees": panel + flanges}).items()}


def member_masses(member: Placed) -> dict[str, float]:
    """Return the kg of each part of a member, from end to end of its axis."""
    shape = member.shape
    if isinstance(shape, IBeam):
        volumes = _beam_volumes(shape)
    elif isinstance(shape, WalledMember):
        volumes = _walled_volumes(shape)
    else:
        volumes = {member.name: sum(piece.shape.section.area * (piece.x2 - piece.x1) for piece in shape.pieces)}
        volumes |= _of_splice_plates(shape)
    return {part: DENSITY * volume for part, volume in volumes.items()}


def part_masses(structure: Structure) -> dict[str, float]:
    """Return the kg of each part, by its name."""
    if isinstance(structure, Imported):
        return {"plates": DENSITY * structure.volume}
    if (layout := structure.layout) is None:
        return member_masses(structure.members[0])
    volumes = _frame_volumes(layout) if isinstance(layout, FrameLayout) else _truss_volumes(layout)
    return {part: DENSITY * volume for part, volume in volumes.items()}


def mass_kg(structure: Structure) -> float:
    return sum(part_masses(structure).values())
