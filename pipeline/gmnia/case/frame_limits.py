"""The frames that can be built and meshed."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from gmnia.base.errors import Problem
from gmnia.case.frame import Frame, Part
from gmnia.case.material import Material
from gmnia.case.truss_limits import STEEPEST


def _member_problems(frame: Frame, name: str, material: Material | None) -> Iterator[Problem]:
    keys = frame.keys_of(name)
    if not keys.is_an_i:
        yield Problem(f"frame.{name}.section", keys.section, "only the knees of I-sections can be meshed: give one")
        return
    if keys.longitudinal_stiffeners:
        yield Problem(f"frame.{name}.longitudinal_stiffeners", None, "they cannot run through a knee: remove them")
    for problem in keys.problems(material, may_end_in_a_hinge=name == "rafter"):
        key = problem.key.replace("column.length", "frame.eaves" if name == "column" else "frame.span")
        yield Problem(key.replace("column.", f"frame.{name}.", 1), problem.value, problem.remedy)


def _beside_the_knee(part: Part, key: str) -> Iterator[Problem]:
    (start, end), beam = part.clear, part.beam
    where = f"the knee leaves this member from x = {start:.0f} to {end:.0f} mm"
    for i, haunch in enumerate(beam.haunches):
        is_cut = haunch.x1 < start or haunch.x2 > end
        if is_cut and (len(haunch.depth) > 2 or min(haunch.x2, end) - max(haunch.x1, start) < 1.5 * max(haunch.depth)):
            remedy = f"{where}: give a haunch there two depths, and let it reach 1.5 times its depth beyond the knee"
            yield Problem(f"{key}.haunches.{i}", [haunch.x1, haunch.x2], remedy)
    for opening in beam.openings:
        if not start + opening.height / 2 < opening.x1 < opening.x2 < end - opening.height / 2:
            yield Problem(f"{key}.openings.{opening.number}.x", opening.x, f"{where}: keep half its height from those")
    for each in beam.stiffeners:
        if not start + 20 < each.x < end - 20:
            yield Problem(f"{key}.stiffeners", each.x, f"{where}, and has a plate at each of those: keep between them")
    steps: dict[str, tuple[Any, ...]] = {"segments": beam.segments, "cover_plates": beam.cover_plates}
    places = [(name, x) for name, own in steps.items() for each in own for x in (each.x1, each.x2)]
    for name, x in (*places, *(("hinges", x) for x in beam.hinges)):
        if 0 < x < part.length and not start + 50 < x < end - 50:
            yield Problem(f"{key}.{name}", x, f"{where}: keep 50 mm from those, or run on to the member's end")
    for cover in (each for each in beam.cover_plates if each.x2 > end or each.x1 < start):
        remedy = f"{where}, and a cover plate cannot run into it: give x1 and x2"
        yield Problem(f"{key}.cover_plates", [cover.x1, cover.x2], remedy)


def _hinge_problems(frame: Frame) -> Iterator[Problem]:
    """It stands on three pins, unless they lie in a line. Each hinge has its twin on the other side, but for the ridge's."""
    column, rafter = frame.parts[:2]
    pins = [part.point(x) for part in (column, rafter) for x in part.shape.hinges]
    pins += [] if frame.bases not in ("pinned", 0) else [column.point(0.0)]
    on_the_ridge = rafter.length in rafter.shape.hinges
    is_in_line = on_the_ridge and len(pins) == 2 and abs(pins[0][1] - pins[1][1]) < frame.span / 100
    if 2 * len(pins) - on_the_ridge > 3 or is_in_line:
        name, hinges = ("column", column.shape.hinges) if column.shape.hinges else ("rafter", rafter.shape.hinges)
        remedy = "they leave a mechanism: a frame may have three pins that are not in a line, its bases among them"
        yield Problem(f"frame.{name}.hinges", list(hinges), remedy)


def frame_problems(frame: Frame, material: Material | None) -> Iterator[Problem]:
    """`material` is None if it has faults of its own."""
    found = [problem for name in ("column", "rafter") for problem in _member_problems(frame, name, material)]
    if frame.rise > STEEPEST * frame.span / 2:
        found.append(Problem("frame.rise", frame.rise, "give the roof a slope of at most 30 degrees"))
    if found:
        yield from found
        return
    yield from _hinge_problems(frame)
    sides = np.linalg.norm(frame.knee - np.roll(frame.knee, 1, axis=0), axis=1)
    for part, name, key in zip(frame.parts, ("column", "rafter"), ("eaves", "span"), strict=False):
        if np.ptp(part.clear) < sides.max() or part.clear[1] < part.clear[0]:
            yield Problem(f"frame.{key}", getattr(frame, key), f"the knee leaves next to no {name}: give more, in mm")
        else:
            yield from _beside_the_knee(part, f"frame.{name}")
    inner, a, outer, b = frame.knee
    if min((outer - b) @ (a - inner), (outer - a) @ (b - inner)) < 0.25 * sides.min() ** 2:
        remedy = "the roof is too steep for so deep a rafter on so slim a column: lower it"
        yield Problem("frame.rise", frame.rise, remedy)
