"""Where an opening may lie. `block` is "beam" or "column", for the messages."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from gmnia.base.errors import Problem
from gmnia.case.restraints import Restraint
from gmnia.structure import IBeam, Opening

# The least web beside a flange, in its thicknesses. A thinner row of shells would fold over.
LEAST_STEM = 0.6
# The least web beside an opening, in its own thicknesses.
LEAST_POST = 1.5


def _web_at(beam: IBeam, x: float) -> float:
    return beam.shape_at(x).web.thickness


def _reinforcement_problems(beam: IBeam, opening: Opening, key: str) -> Iterator[Problem]:
    if not (flats := opening.reinforcement):
        return
    s, key = beam.section(opening.x), f"{key}.reinforcement"
    stem = (float(s.h_w) - opening.height) / 2 - abs(opening.offset) - s.r
    if flats.width > (most := (float(min(s.b_top, s.b_bottom)) - s.t_w) / 2 + 0.5):
        yield Problem(f"{key}.width", flats.width, f"it would stand out beyond the flanges: give at most {most:.0f} mm")
    if not flats.thickness <= flats.width <= 40 * flats.thickness:
        yield Problem(f"{key}.width", flats.width, "give 1 to 40 times its thickness, in mm")
    if 0 < flats.anchorage < flats.thickness:
        remedy = f"give it in mm: 0, or at least the flats' thickness, {flats.thickness:g} mm"
        yield Problem(f"{key}.anchorage", flats.anchorage, remedy)
    if flats.thickness > stem / 2:
        remedy = f"there is no room for it beside the flange: give at most {stem / 2:.3g} mm, or a lower opening"
        yield Problem(f"{key}.thickness", flats.thickness, remedy)
    places = [("the end", 0.0), ("the end", beam.span), *(("a stiffener", each.x) for each in beam.stiffeners)]
    places += [("a splice", x) for each in beam.segments for x in (each.x1, each.x2)]
    places += [("a cope", x) for each in beam.copes for x in (each.x1, each.x2)]
    places += [("a hinge", x) for x in beam.hinges]
    for other in (other for other in beam.openings if other is not opening):
        reach = other.width / 2 + (other.reinforcement.anchorage if other.reinforcement else 0.0)
        places += [("another opening or its flats", other.x + side * reach) for side in (-1, 1)]
    name, x = min(places, key=lambda place: abs(place[1] - opening.x))
    if flats.anchorage > (room := abs(x - opening.x) - opening.width / 2) + 1e-6 and room > 0:
        remedy = f"it runs past {name} at x = {x:g}: give at most {room:g} mm"
        yield Problem(f"{key}.anchorage", flats.anchorage, remedy)


def _depth_problems(beam: IBeam, opening: Opening, key: str) -> Iterator[Problem]:
    s = beam.shape_at(opening.x).section(np.linspace(opening.x1, opening.x2, 9))
    least = max(s.r + 0.3 * s.t_top, s.t_top) if s.r else LEAST_STEM * max(s.t_top, s.t_bottom)
    most = float(s.h_w.min()) - 2 * least - 2 * abs(opening.offset)
    if opening.height > most:
        remedy = f"at x = {opening.x:g} it must leave {least:.3g} mm of web beside each flange: "
        remedy += f"give at most {np.floor(most):g} mm" if most > 10 else "lower its offset"
        yield Problem(f"{key}.{'diameter' if opening.is_round else 'height'}", opening.height, remedy)
    x1, x2 = opening.x1 - opening.height, opening.x2 + opening.height
    if any(haunch.x1 < x2 and x1 < haunch.x2 for haunch in beam.haunches):
        yield Problem(f"{key}.x", opening.x, f"keep it {opening.height:g} mm clear of the haunch")


def _clearance_problems(beam: IBeam, block: str, places: Sequence[tuple[str, float, float]]) -> Iterator[Problem]:
    """`places` have a name, an x and a thickness."""
    for opening in beam.openings:
        for name, x, thickness in places:
            if abs(x - opening.x) < (clear := opening.width / 2 + thickness / 2 + LEAST_POST * _web_at(beam, x)):
                remedy = f"it hits {name} at x = {x:g}: keep its centre {np.ceil(clear):g} mm from there"
                yield Problem(f"{block}.openings.{opening.number}.x", opening.x, remedy)


def opening_problems(beam: IBeam, block: str) -> Iterator[Problem]:
    flats = beam.longitudinal_stiffeners
    is_crossed = any(flat.x1 < o.x2 + o.height and o.x1 - o.height < flat.x2 for flat in flats for o in beam.openings)
    if is_crossed or (beam.openings and beam.corrugated):
        remedy = "they need a flat web without longitudinal stiffeners: remove either"
        yield Problem(f"{block}.openings", len(beam.openings), remedy)
        return
    said = set()
    for opening in beam.openings:
        key = f"{block}.openings.{opening.number}"
        if not 0 < opening.x < beam.span:
            yield Problem(f"{key}.x", opening.x, f"give a position on the span, from 0 to {beam.span:g} mm")
        for problem in (*_depth_problems(beam, opening, key), *_reinforcement_problems(beam, opening, key)):
            yield from [problem] * (problem.key not in said)  # once for a row
            said.add(problem.key)
    for one, other in pairwise(beam.openings):
        if (lack := LEAST_POST * _web_at(beam, one.x2) - (other.x1 - one.x2)) > 0:
            remedy = f"it runs into the opening at x = {one.x:g}: move them {np.ceil(lack):g} mm further apart"
            yield Problem(f"{block}.openings.{other.number}.x", other.x, remedy)
            break
    ends = [("the end", x, 0.0) for x in (0.0, beam.span) if x not in beam.transverse_stiffeners]
    plates = beam.transverse_stiffeners | {each.x: each for each in beam.stiffeners}
    places = [*ends, *(("a stiffener", x, plate.thickness) for x, plate in plates.items())]
    places += [("a hinge", x, 0.0) for x in beam.hinges]
    steps: dict[str, tuple[Any, ...]] = {
        "a splice": beam.segments,
        "the end of a cover plate": beam.cover_plates,
        "a cope": beam.copes,
    }
    places += [
        (name, x, 0.0) for name, own in steps.items() for each in own for x in (each.x1, each.x2) if 0 < x < beam.span
    ]
    yield from _clearance_problems(beam, block, places)


def supports_under_openings(beam: IBeam, block: str, restraints: Sequence[Restraint]) -> Iterator[Problem]:
    places = [("a support", x, 0.0) for r in restraints if r.kind in ("support", "vertical") for x in r.x]
    yield from _clearance_problems(beam, block, places)
