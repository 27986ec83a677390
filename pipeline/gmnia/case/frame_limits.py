"""The frames that can be built and meshed."""

from collections.abc import Iterator

import numpy as np

from gmnia.base.errors import Problem
from gmnia.case.frame import Frame, Part
from gmnia.case.material import Material
from gmnia.case.truss_limits import STEEPEST


def _member_problems(frame: Frame, name: str, material: Material | None) -> Iterator[Problem]:
    keys = frame.keys_of(name)
    if keys.is_tube:
        yield Problem(f"frame.{name}.section", keys.section, "the knees of tubes cannot be meshed: give an I-section")
        return
    if keys.longitudinal_stiffeners:
        yield Problem(f"frame.{name}.longitudinal_stiffeners", None, "they cannot run through a knee: remove them")
    for problem in keys.problems(material):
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
    for rib in beam.stiffeners:
        if not start + 20 < rib.x < end - 20:
            yield Problem(f"{key}.stiffeners", rib.x, f"{where}, and has a plate at each of those: keep between them")


def frame_problems(frame: Frame, material: Material | None) -> Iterator[Problem]:
    """`material` is None if it has faults of its own."""
    found = [problem for name in ("column", "rafter") for problem in _member_problems(frame, name, material)]
    if frame.rise > STEEPEST * frame.span / 2:
        found.append(Problem("frame.rise", frame.rise, "give the roof a slope of at most 30 degrees"))
    if found:
        yield from found
        return
    sides = np.linalg.norm(frame.knee - np.roll(frame.knee, 1, axis=0), axis=1)
    for part, name, key in zip(frame.parts, ("column", "rafter"), ("eaves", "span"), strict=False):
        if np.ptp(part.clear) < sides.max() or part.clear[1] < part.clear[0]:
            yield Problem(f"frame.{key}", getattr(frame, key), f"the knee leaves next to no {name}: give more, in mm")
        else:
            yield from _beside_the_knee(part, f"frame.{name}")
    inner, a, outer, b = frame.knee
    if min((outer - b) @ (a - inner), (outer - a) @ (b - inner)) < 0.25 * sides.min() ** 2:
        yield Problem(
            "frame.rise", frame.rise, "the roof is too steep for so deep a rafter on so slim a column: lower it"
        )
