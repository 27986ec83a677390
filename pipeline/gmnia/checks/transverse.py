"""The concentrated forces that enter a beam's web through a flange: point loads, reactions, and those of kinks."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from gmnia.beam.member import SolvedMember
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.check import Finding, outcome
from gmnia.checks.line_loads import Intensity
from gmnia.structure import Hold, LineLoad, PointLoad, Shape
from gmnia.structure.loads import bearing_extent
from gmnia.structure.member import share_of_depth

# The sign with which a downward load presses each flange onto the web.
INWARD = {"top": 1, "bottom": -1}
# From each edge of a line load, stretches are tried to this many of the next edges.
_NEAR_EDGES = 6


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


def loaded_flange(beam: Shape, load: PointLoad | LineLoad | Hold, x: float) -> str | None:
    """The flange that a load or a prop acts on, or None for one that enters the web."""
    named = load.height if load.height in INWARD else None
    if not load.offset or load.height == "centroid":
        return named
    share = share_of_depth(beam, x, load.height, load.offset)
    return "top" if share >= 0.9 else "bottom" if share <= 0.1 else named


def _each_load(beam: BeamSections) -> Iterator[Force]:
    for load in beam.solved.loads:
        if isinstance(load, PointLoad) and (flange := loaded_flange(beam.shape, load, load.x)):
            yield Force(load.x, *bearing_extent(load, beam.shape.span), flange, INWARD[flange] * load.value)


def loads_on_flanges(beam: BeamSections) -> list[Force]:
    """The point loads, by flange, then by x. Those at one place are added up, on the shortest of their bearings.

    One that acts the other way relieves them only if it has the same bearing.
    """

    def adds_to(one: Force, other: Force) -> bool:
        at_one_place = one.flange == other.flange and abs(one.x - other.x) < 1e-6 * beam.shape.span
        return at_one_place and (one.value * other.value > 0 or (one.x1, one.x2) == (other.x1, other.x2))

    merged: list[Force] = []
    for force in sorted(_each_load(beam), key=lambda force: (force.flange, force.x)):
        i = next((i for i, other in enumerate(merged) if adds_to(force, other)), None)
        if i is None:
            merged.append(force)
        else:
            shorter = min(merged[i], force, key=lambda each: each.x2 - each.x1)
            merged[i] = replace(shorter, value=merged[i].value + force.value)
    return [force for force in merged if force.value]


def at_kinks(beam: BeamSections) -> list[Force]:
    return [Force(x, x, x, flange, value) for x, flange, value in beam.kink_forces]


def with_neighbours(force: Force, others: list[Force], reach: float) -> Force:
    """With those nearby that act the same way. As in `together`, but the largest keeps its own bearing."""
    alike = (each for each in others if each.flange == force.flange and each.value * force.value > 0)
    near = [force, *(each for each in alike if each is not force and abs(each.x - force.x) <= reach)]
    largest = max(near, key=lambda each: abs(each.value))
    ends = [largest.x1, largest.x2, *(each.x for each in near)]
    return Force(force.x, min(ends), max(ends), force.flange, sum(each.value for each in near), count=len(near))


def line_loads_on(beam: BeamSections, flange: str) -> Intensity:
    lines = [(load, *load.extent) for load in beam.solved.loads if isinstance(load, LineLoad)]
    on_it = [(x1, x2, load.value) for load, x1, x2 in lines if loaded_flange(beam.shape, load, (x1 + x2) / 2) == flange]
    return Intensity.of([(x1, x2, INWARD[flange] * q) for x1, x2, q in on_it], beam.shape.span)


def _longest_patch(beam: BeamSections, x: float) -> float:
    """A line load counts over two web depths at most."""
    return 2 * float(beam.shape.section(x).h_w)


def short_line_loads(beam: BeamSections, flange: str, loads: Intensity) -> Iterator[Force]:
    """Those that stand out from the rest over no more than a patch's length, as a wheel does."""
    for x1, x2, _ in loads.runs():
        if x2 - x1 <= _longest_patch(beam, (x1 + x2) / 2):
            yield Force((x1 + x2) / 2, x1, x2, flange, loads.between(x1, x2))


def _windows(beam: BeamSections, loads: Intensity, points: list[float]) -> Iterator[tuple[float, float]]:
    """In each panel: the middle of each run of load, and from each edge to a near edge or point load, or as far as counts."""
    runs = list(loads.runs())
    for panel in beam.panels.all:
        for start, end, _ in runs:
            x1, x2 = max(start, panel.x1), min(end, panel.x2)
            if x2 > x1:
                x, half = (x1 + x2) / 2, _longest_patch(beam, (x1 + x2) / 2) / 2
                yield max(x1, x - half), min(x2, x + half)
        edges = [x for x in loads.edges.tolist() if panel.x1 < x < panel.x2]
        for x, side in product(edges, (-1, 1)):
            longest = _longest_patch(beam, x)
            ends = [min(max(x + side * longest, panel.x1), panel.x2)]
            # Beyond one web depth a longer bearing adds no resistance, so a nearer end can be worse only within that.
            near = [at for at in (*edges, *points) if 0 < side * (at - x) <= longest / 2 and panel.x1 < at < panel.x2]
            ends += sorted(near, key=lambda at: abs(at - x))[:_NEAR_EDGES]
            yield from ((min(x, end), max(x, end)) for end in ends)


def stretches_of_line_loads(beam: BeamSections, flange: str, loads: Intensity, bare: list[Force]) -> Iterator[Force]:
    """Each stretch that may be the worst, with all the line load on it. One within a web depth takes its point loads too."""
    points = [force for force in bare if force.flange == flange and not force.support]
    for x1, x2 in dict.fromkeys(_windows(beam, loads, [force.x for force in points])):
        if value := loads.between(x1, x2):
            is_short = x2 - x1 <= _longest_patch(beam, (x1 + x2) / 2) / 2
            inside = [force for force in points if is_short and x1 <= force.x <= x2 and force.value * value > 0]
            whole = Force(
                (x1 + x2) / 2, x1, x2, flange, value + sum(force.value for force in inside), count=1 + len(inside)
            )
            # It is borne on no less than its heaviest point load is.
            widest = max(inside, key=lambda force: abs(force.value), default=whole)
            yield replace(whole, x1=min(x1, widest.x1), x2=max(x2, widest.x2))


def together(forces: list[Force]) -> Force:
    """EN 1993-1-5 6.3(2): close loads as one, with the distance between the outer ones as its bearing."""
    first, last = forces[0], forces[-1]
    middle = (first.x + last.x) / 2
    half = max(last.x - first.x, min(force.x2 - force.x1 for force in forces)) / 2
    x1, x2 = max(middle - half, first.x1), min(middle + half, last.x2)
    return Force(middle, x1, x2, first.flange, sum(force.value for force in forces), first.support, count=len(forces))


def reaction(beam: BeamSections | SolvedMember, x: float, upward: float, bearing: float) -> Force:
    """On the bottom flange, unless it comes in at the top one. An end's seat starts at the end, and an inner one is centred."""
    span, props = beam.shape.span, [hold for hold in beam.member.holds if hold.movement == "vertical" and hold.x == x]
    reach = bearing if x in (0, span) else bearing / 2
    on_top = {loaded_flange(beam.shape, each, x) for each in props} == {"top"}
    flange, pressing = ("top", -upward) if on_top else ("bottom", upward)
    return Force(x, max(x - reach, 0.0), min(x + reach, span), flange, pressing, support=True)


def with_direct_stress(alone: Finding, eta_1: float, eta_2: float, gamma_m0: float) -> Finding:
    """Return EN 1993-1-5 eq. 7.2, for a force that uses eta_2 of a web `alone`, where bending uses eta_1."""
    forces = {key: alone.working[key] for key in ("x_mm", "f_ed_kn", "f_rk_kn")}
    design = 1 / alone.alpha_rd + 0.8 * eta_1 * gamma_m0
    return outcome(1.4 / (eta_2 + 0.8 * eta_1), 1.4 / design, **forces, eta_1=eta_1)
