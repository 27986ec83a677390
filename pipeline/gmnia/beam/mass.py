"""The mass of a structure from its nominal sizes, without welds."""

import math

import numpy as np

from gmnia.case import Case
from gmnia.case.frame import Frame
from gmnia.case.ibeam import IBeam
from gmnia.case.truss import CHORDS, Truss

DENSITY = 7850e-9  # kg/mm³
GRAVITY = 9.81


def unfolding(beam: IBeam) -> float:
    """The length of a web's sheet over the length of the beam."""
    return beam.wave.unfolding if beam.wave else 1.0


def steel_area(beam: IBeam, x: np.ndarray) -> np.ndarray:
    """Of a cut, with a wavy web unfolded."""
    s = beam.section(x)
    return s.area - s.A_web + s.h_w * s.t_w * unfolding(beam)


def _beam_volumes(beam: IBeam) -> dict[str, float]:
    kinks = beam.kinks
    runs, s = np.diff(kinks), beam.section((kinks[:-1] + kinks[1:]) / 2)
    volumes = {
        "top flange": float(s.A_top @ np.hypot(runs, np.diff(beam.level("top", kinks)))),
        "bottom flange": float(s.A_bottom @ np.hypot(runs, np.diff(beam.level("bottom", kinks)))),
        "web": (float(s.h_w @ runs) * unfolding(beam) - sum(opening.area for opening in beam.openings)) * s.t_w,
    }
    others = float((s.area - s.A_top - s.A_bottom - s.A_web) @ runs)
    if beam.radius:
        volumes = {"rolled section": sum(volumes.values()) + others}
    elif beam.haunches or beam.flats:
        volumes["other plates along it"] = others
    if ribs := {x: plate.thickness for x, plate in beam.ribs.items()}:
        at = beam.section(list(ribs))
        volumes["stiffeners and end plates"] = float(
            (((at.b_top + at.b_bottom) / 2 - at.t_w) * at.h_w) @ list(ribs.values())
        )
    return volumes


def _truss_volumes(truss: Truss) -> dict[str, float]:
    """Braces count between the chords' faces. A chord runs from support to support, or to its outer braces' faces."""
    volumes, braces = dict.fromkeys(("top chord", "bottom chord", "diagonals", "posts"), 0.0), truss.braces()
    for chord in CHORDS:
        joints, beyond = truss.joints(chord), braces[0].section.h / 2
        ends = (0.0, truss.span) if chord == truss.support else (joints[0] - beyond, joints[-1] + beyond)
        x = np.unique([*ends, *truss.outline[0][1:-1].clip(*ends)])
        length = np.hypot(np.diff(x), np.diff(truss.level(chord, x))).sum()
        volumes[f"{chord} chord"] = truss.tube(f"{chord}_chord").area * float(length)
    in_chords = (truss.tube("top_chord").h + truss.tube("bottom_chord").h) / 2
    for brace in braces:
        volumes["posts" if brace.is_post else "diagonals"] += (
            brace.section.area * brace.length * (1 - in_chords / brace.z_top)
        )
    return volumes


def _frame_volumes(case: Case, frame: Frame) -> dict[str, float]:
    column, rafter = (case.of_member(frame.clear_keys(part), (), ()).ibeam for part in frame.parts[:2])
    assert column and rafter
    inner, a, outer, b = frame.knee
    panel = abs(np.linalg.det([outer - inner, b - a])) / 2 * frame.knee_thickness
    flanges = math.dist(a, outer) * column.section(column.span).A_top + math.dist(outer, b) * rafter.section(0.0).A_top
    volumes = {"columns": sum(_beam_volumes(column).values()), "rafters": sum(_beam_volumes(rafter).values())}
    return {name: 2 * float(volume) for name, volume in (volumes | {"knees": panel + flanges}).items()}


def part_masses(case: Case) -> dict[str, float]:
    """kg, by the name of each part."""
    if case.ibeam:
        volumes = _beam_volumes(case.ibeam)
    elif case.frame:
        volumes = _frame_volumes(case, case.frame)
    elif case.truss:
        volumes = _truss_volumes(case.truss)
    else:
        assert case.tube
        volumes = {case.family: case.tube.section.area * case.tube.span}
    return {part: DENSITY * volume for part, volume in volumes.items()}


def mass_kg(case: Case) -> float:
    return sum(part_masses(case).values())
