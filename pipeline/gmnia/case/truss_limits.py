"""The trusses that can be built and meshed."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from gmnia.base.errors import Problem
from gmnia.case.actions import Load, PointLoad, Udl
from gmnia.case.plates import station_problems
from gmnia.case.restraints import Restraint
from gmnia.case.truss import Truss
from gmnia.structure import CHORDS

# 30 degrees. A chord's sections are meshed upright, and would be too skew beyond it.
STEEPEST = 0.578


def _list_problems(truss: Truss, top: tuple[float, ...], bottom: tuple[float, ...]) -> Iterator[Problem]:
    for key, joints in (("top_joints", top), ("bottom_joints", bottom)):
        if joints[0] < 0 or joints[-1] > truss.span or any(b <= a for a, b in pairwise(joints)):
            yield Problem(f"truss.{key}", list(joints), f"give rising positions from 0 to {truss.span:g} mm")
    if truss.pattern != "warren":
        hung = (truss.pattern, truss.support) == ("pratt", "top")
        if bottom != top and not (hung and bottom == top[1:-1]):
            remedy = "verticals join the two lists, so give the same as top_joints" + ", or its inner ones" * hung
            yield Problem("truss.bottom_joints", list(bottom), remedy)
    elif len(top) != len(bottom) + 1:
        remedy = f"give {len(bottom) + 1} joints: one at each end, and one over each bottom panel"
        yield Problem("truss.top_joints", list(top), remedy)
    elif any(not a <= x <= b for x, (a, b) in zip(top[1:-1], pairwise(bottom), strict=True)):
        yield Problem("truss.top_joints", list(top), "put each inner top joint between two bottom joints")


def _layout_problems(truss: Truss) -> Iterator[Problem]:
    if truss.panels is None and truss.top_joints and truss.bottom_joints:
        yield from _list_problems(truss, truss.top_joints, truss.bottom_joints)
    elif truss.panels is None:
        yield Problem("truss.panels", None, "missing: give panels, or both top_joints and bottom_joints")
    elif truss.top_joints or truss.bottom_joints:
        yield Problem("truss.panels", truss.panels, "give either panels or the two lists of joints")
    elif len(truss.joints("bottom")) < 2:
        yield Problem("truss.panels", truss.panels, "give more, so that the bottom chord has two joints")
    if not isinstance(truss.depth, float | int):
        yield from station_problems("truss.depth", truss.depth, truss.span)


def _size_problems(truss: Truss) -> Iterator[Problem]:
    chords, (kinks, depths) = [truss.tube(f"{name}_chord") for name in CHORDS], truss.layout.outline
    if truss.layout.least_depth < (least := sum(chord.h for chord in chords)):
        remedy = f"the chords leave no room for braces: give {least:g} mm or more"
        yield Problem("truss.depth", truss.layout.least_depth, remedy)
    elif np.abs(np.diff(depths) / np.diff(kinks)).max() > STEEPEST:
        yield Problem("truss.depth", depths.tolist(), "give the top chord a slope of at most 30 degrees")
    elif abs(truss.eccentricity or 0) > truss.layout.least_depth / 4:
        yield Problem("truss.eccentricity", truss.eccentricity, "give at most a quarter of the depth")
    width = min(chord.b for chord in chords)
    for key in ("diagonals", "posts"):
        for number, name in enumerate(truss.names(key)):
            if truss.tube(key, number).b > width:
                yield Problem(f"truss.{key}", name, f"choose a section no wider than the chords, {width:g} mm")


def _overlap_problems(truss: Truss) -> Iterator[Problem]:
    for chord, one, other, gap in truss.layout.gaps(truss.layout.braces()):
        if gap < -1e-3:
            first = "" if truss.eccentricity is None else "raise the eccentricity or leave it out, "
            remedy = (
                f"{one.name} and {other.name} overlap by {-gap:.1f} mm on the {chord} chord at "
                f"x = {truss.layout.foot(other, chord)[0]:.0f}, and only gap joints can be meshed: {first}"
                "use smaller diagonals or move the joints apart"
            )
            yield Problem("truss.eccentricity", truss.eccentricity, remedy)
            return


def truss_problems(truss: Truss) -> Iterator[Problem]:
    """Each kind is looked for only if there is none of those before it."""
    found = [*truss.section_problems("truss"), *_layout_problems(truss)] or list(_size_problems(truss))
    yield from found or _overlap_problems(truss)


def beyond_the_bottom_chord(truss: Truss, restraints: Sequence[Restraint], loads: Sequence[Load]) -> Iterator[Problem]:
    """That of a hung truss stops at its outer joints."""
    joints = truss.joints("bottom")
    if truss.support != "top" or len(joints) < 2:
        return
    places = [
        (f"restraints.{i}.x", r.x) for i, r in enumerate(restraints) if r.kind != "lateral" or r.height == "bottom"
    ]
    for i, load in enumerate(loads):
        if isinstance(load, PointLoad | Udl) and load.height == "bottom":
            is_line = isinstance(load, Udl)
            places.append(
                (f"loads.{i}.x{'1' * is_line}", load.extent(truss.span) if isinstance(load, Udl) else (load.x,))
            )
    for key, xs in places:
        if outside := [x for x in xs if not joints[0] <= x <= joints[-1]]:
            remedy = (
                f"the bottom chord of this hung truss runs from {joints[0]:g} to {joints[-1]:g} mm: keep within that"
            )
            yield Problem(key, outside[0], remedy)
