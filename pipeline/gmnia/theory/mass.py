"""The mass of a structure from its nominal sizes, without welds."""

import math

import numpy as np

from gmnia.case import Case
from gmnia.case.ibeam import IBeam
from gmnia.case.tubes import Truss

DENSITY = 7850e-9  # kg/mm³
GRAVITY = 9.81


def unfolding(beam: IBeam) -> float:
    """The length of a web's sheet over the length of the beam."""
    if not beam.web.wave_length or not beam.web.wave_depth:
        return 1.0
    angles = np.linspace(0, math.pi, 32, endpoint=False)
    slopes = math.pi * beam.web.wave_depth / beam.web.wave_length * np.cos(angles)
    return float(np.hypot(1, slopes).mean())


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
        "web": float(s.h_w @ runs) * s.t_w * unfolding(beam),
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
    """Braces count between the chords' faces, and the top chord between the posts' outer faces."""
    top, bottom, joints = truss.tube("top_chord"), truss.tube("bottom_chord"), truss.joints("top")
    volumes = {
        "top chord": top.area * (joints[-1] - joints[0] + truss.tube("posts").h),
        "bottom chord": bottom.area * truss.span,
        "diagonals": 0.0,
        "posts": 0.0,
    }
    clear_share = 1 - (top.h + bottom.h) / (2 * truss.depth)
    for brace in truss.braces():
        length = clear_share * math.hypot(brace.x_top - brace.x_bottom, truss.depth)
        volumes["posts" if brace.name.endswith("post") else "diagonals"] += brace.section.area * length
    return volumes


def part_masses(case: Case) -> dict[str, float]:
    """kg, by the name of each part."""
    if case.ibeam:
        volumes = _beam_volumes(case.ibeam)
    elif case.truss:
        volumes = _truss_volumes(case.truss)
    else:
        assert case.tube
        volumes = {case.family: case.tube.section.area * case.tube.span}
    return {part: DENSITY * volume for part, volume in volumes.items()}


def mass_kg(case: Case) -> float:
    return sum(part_masses(case).values())
