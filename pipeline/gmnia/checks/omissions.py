"""What no check covers for a given case, in words."""

from collections.abc import Iterable, Iterator

import numpy as np

from gmnia.case import Case
from gmnia.case.actions import PointLoad
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.check import Check
from gmnia.checks.en1993_1_5_patch import PatchLoading
from gmnia.checks.transverse import loaded_flange
from gmnia.checks.tube_members import Tubes

# An unstiffened end that needs a longer seat than this, in mm, gets a warning as well.
ORDINARY_SEAT = 50


def _at(places: Iterable[float]) -> str:
    xs = sorted({round(x) for x in places})
    return "x = " + ", ".join(map(str, xs[:4])) + (f" and {len(xs) - 4} more" if len(xs) > 4 else "")


def _always(case: Case, in_tension: bool) -> Iterator[str]:
    yield "Welds, bolts and end connections"
    yield "Self-weight, unless it is given as a load"
    yield "Deflection, vibration, fatigue and fire"
    if case.restraints:
        yield "The strength and stiffness of the restraints, which are taken as rigid"
    if in_tension:
        yield "Fracture in tension at holes (EN 1993-1-1 6.2.3)"


def bearing_warnings(bearing: float) -> list[str]:
    if bearing <= ORDINARY_SEAT:
        return []
    return [
        f"The Eurocode factor needs {bearing:.0f} mm of stiff bearing under an end that has no stiffener, or a "
        "connection to its web. Give design.support_bearing, or beam.end_plate."
    ]


def _unstiffened_kinks(b: BeamSections) -> list[float]:
    kinks = b.beam.kinks
    depths = b.beam.section(kinks).h
    turns = np.abs(np.diff(np.diff(depths) / np.diff(kinks)))
    return [x for x, turn in zip(kinks[1:-1], turns, strict=True) if turn > 0.01 and not b.panels.rib_at_support(x)]


def _force_omissions(b: BeamSections, patches: PatchLoading, bearing: float) -> Iterator[str]:
    if b.s.corrugated and patches.bare:
        yield f"The corrugated web under the point loads and reactions at {_at(force.x for force in patches.bare)}"
    if bearing:
        yield f"The seats of the unstiffened ends: the Eurocode factor needs {bearing:.0f} mm of stiff bearing, or a web connection"
    points = [load for load in b.case.loads if isinstance(load, PointLoad)]
    if in_web := [load.x for load in points if not loaded_flange(b.beam, load, load.x)]:
        yield f"How the point loads at {_at(in_web)} enter the web: they act on no flange, so patch loading is left out"
    if pulling := [force.x for force in patches.bare if force.value < 0]:
        yield f"Bending of the flange, and its welds, where it is pulled from the web at {_at(pulling)}"
    held = [(x, r.height if r.kind == "lateral" else None) for r in b.case.restraints for x in r.x]
    held += [(x, None) for x in b.reactions]
    pressing = [force for force in patches.bare if force.value > 0 and not b.s.corrugated]
    loose = [f.x for f in pressing if not any(f.x1 <= x <= f.x2 and height in (None, f.flange) for x, height in held)]
    if loose:
        yield f"Sideways buckling of the web at {_at(loose)}: the patch loading rule assumes that the loaded flange is held"
    if kinks := _unstiffened_kinks(b):
        yield f"The web under the kink of a flange at {_at(kinks)}"


def beam_omissions(b: BeamSections, patches: PatchLoading, bearing: float) -> Iterator[str]:
    yield from _force_omissions(b, patches, bearing)
    widest = float(np.maximum(b.s.b_top, b.s.b_bottom).max())
    if b.bent and b.section_class >= 3 and widest / 2 > b.beam.span / 50:
        yield "Shear lag in the wide flanges (EN 1993-1-5 3.1)"
    yield "Torsion, and bending about the weak axis"
    yield from _always(b.case, b.N < 0)


def tube_omissions(tubes: Tubes, checks: dict[str, Check]) -> Iterator[str]:
    case = tubes.case
    if "ec3_joints" in checks and checks["ec3_joints"].caution:
        yield "The joints that lie outside the range of EN 1993-1-8: their figure is only indicative"
    if case.truss:
        yield "Bending moments in the joints, and joints at a chord's open end, which need a cap plate"
        if case.truss.planar:
            yield "Buckling out of the truss's plane, as planar = true"
        if np.any(tubes.h > 2 * tubes.b):
            yield "Lateral-torsional buckling of members that are more than twice as deep as wide"
    if case.truss or any(load.kind in ("point", "udl") for load in case.loads):
        yield "Crushing of a tube's walls under point loads and at supports"
    yield from _always(case, bool(np.any(tubes.N < 0)))
