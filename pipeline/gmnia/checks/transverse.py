"""The concentrated forces that enter a beam's web through a flange: point loads, reactions, and those of kinks."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from gmnia.case.actions import PointLoad, Udl
from gmnia.case.ibeam import IBeam
from gmnia.case.restraints import Hold
from gmnia.checks.beam_sections import BeamSections
from gmnia.theory.loads import bearing_extent


@dataclass(frozen=True)
class Force:
    x: float
    x1: float
    x2: float
    """Its stiff bearing runs from x1 to x2."""
    flange: str
    value: float
    """N at a load factor of 1. Positive presses the flange onto the web, negative pulls it away."""
    support: bool = False
    count: int = 1
    """The number of loads that it stands for."""


def loaded_flange(beam: IBeam, load: PointLoad | Udl | Hold, x: float) -> str | None:
    """The flange that a load or a prop acts on, or None for one that enters the web."""
    named = None if load.height == "shear_centre" else load.height
    if not load.offset:
        return named
    bottom, top = (float(beam.level(height, x)) for height in ("bottom", "top"))
    share = (float(beam.level(load.height, x)) + load.offset - bottom) / (top - bottom)
    return "top" if share >= 0.9 else "bottom" if share <= 0.1 else named


def _is_patch(b: BeamSections, load: Udl) -> bool:
    """A short line load, such as a wheel, is checked as a point load is."""
    x1, x2 = load.extent(b.beam.span)
    return bool(x2 - x1 <= 2 * b.beam.section((x1 + x2) / 2).h_w)


def _each_load(b: BeamSections) -> Iterator[Force]:
    for load in b.line.loads:
        if isinstance(load, PointLoad):
            x, (x1, x2), downward = load.x, bearing_extent(load, b.beam.span), 1000 * load.value
        elif isinstance(load, Udl) and _is_patch(b, load):
            x1, x2 = load.extent(b.beam.span)
            x, downward = (x1 + x2) / 2, load.value * (x2 - x1)
        else:
            continue
        if flange := loaded_flange(b.beam, load, x):
            yield Force(x, x1, x2, flange, downward if flange == "top" else -downward)


def loads_on_flanges(b: BeamSections) -> list[Force]:
    """By flange, then by x. Loads at one place are added up, on the shortest of their bearings.

    One that acts the other way relieves them only if it has the same bearing.
    """

    def adds_to(one: Force, other: Force) -> bool:
        at_one_place = one.flange == other.flange and abs(one.x - other.x) < 1e-6 * b.beam.span
        return at_one_place and (one.value * other.value > 0 or (one.x1, one.x2) == (other.x1, other.x2))

    merged: list[Force] = []
    for force in sorted(_each_load(b), key=lambda force: (force.flange, force.x)):
        i = next((i for i, other in enumerate(merged) if adds_to(force, other)), None)
        if i is None:
            merged.append(force)
        else:
            shorter = min(merged[i], force, key=lambda each: each.x2 - each.x1)
            merged[i] = replace(shorter, value=merged[i].value + force.value)
    return [force for force in merged if force.value]


def at_kinks(b: BeamSections) -> list[Force]:
    return [Force(x, x, x, flange, value) for x, flange, value in b.kink_forces]


def with_neighbours(force: Force, others: list[Force], reach: float) -> Force:
    """With those nearby that act the same way. As in `together`, but the largest keeps its own bearing."""
    alike = (each for each in others if each.flange == force.flange and each.value * force.value > 0)
    near = [force, *(each for each in alike if each is not force and abs(each.x - force.x) <= reach)]
    largest = max(near, key=lambda each: abs(each.value))
    ends = [largest.x1, largest.x2, *(each.x for each in near)]
    return Force(force.x, min(ends), max(ends), force.flange, sum(each.value for each in near), count=len(near))


def line_loads_between(b: BeamSections, flange: str, x1: float, x2: float, long_only: bool = False) -> float:
    """With which they press a flange onto the web, in all."""
    lines = [load for load in b.line.loads if isinstance(load, Udl) and not (long_only and _is_patch(b, load))]
    on_it = (load for load in lines if loaded_flange(b.beam, load, (x1 + x2) / 2) == flange)
    downward = sum(load.value * float(np.ptp(np.clip(load.extent(b.beam.span), x1, x2))) for load in on_it)
    return downward if flange == "top" else -downward


def stretches_of_line_loads(b: BeamSections) -> Iterator[Force]:
    """Of each long line load, the middle two web depths in each panel, with every line load that lies on them."""
    lines = [(load, *load.extent(b.beam.span)) for load in b.line.loads if isinstance(load, Udl)]
    for (load, start, end), panel in product(lines, b.panels.all):
        x1, x2 = max(start, panel.x1), min(end, panel.x2)
        x, h_w = (x1 + x2) / 2, float(b.beam.section((x1 + x2) / 2).h_w)
        if x2 > x1 and not _is_patch(b, load) and (flange := loaded_flange(b.beam, load, x)):
            x1, x2 = max(x1, x - h_w), min(x2, x + h_w)
            pressing = line_loads_between(b, flange, x1, x2)
            if pressing > 0:
                yield Force(x, x1, x2, flange, pressing)


def together(forces: list[Force]) -> Force:
    """EN 1993-1-5 6.3(2): close loads as one, with the distance between the outer ones as its bearing."""
    first, last = forces[0], forces[-1]
    middle = (first.x + last.x) / 2
    half = max(last.x - first.x, min(force.x2 - force.x1 for force in forces)) / 2
    x1, x2 = max(middle - half, first.x1), min(middle + half, last.x2)
    return Force(middle, x1, x2, first.flange, sum(force.value for force in forces), first.support, count=len(forces))


def reaction(b: BeamSections, x: float, upward: float, bearing: float) -> Force:
    """On the bottom flange, unless it comes in at the top one. An end's seat starts at the end, and an inner one is centred."""
    span, props = b.beam.span, [hold for hold in b.case.holds if hold.movement == "vertical" and hold.x == x]
    reach, on_top = (
        bearing if x in (0, span) else bearing / 2,
        {loaded_flange(b.beam, each, x) for each in props} == {"top"},
    )
    flange, pressing = ("top", -upward) if on_top else ("bottom", upward)
    return Force(x, max(x - reach, 0.0), min(x + reach, span), flange, pressing, support=True)
