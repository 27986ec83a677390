"""The proportions of an I-member that can be analysed. `block` is "beam" or "column", for the messages."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from gmnia.base.errors import Problem
from gmnia.case.material import Material
from gmnia.case.plates import PlateKeys, Web
from gmnia.steel.corrugation import Trapezoid
from gmnia.structure import IBeam

# A haunch may add no less than this many flange thicknesses. Its tip is meshed that deep.
LEAST_HAUNCH = 3


def _plate_problems(beam: IBeam, block: str) -> Iterator[Problem]:
    s, web = beam.without_haunches().section(beam.kinks), beam.web

    def problem(key: str, value: object, remedy: str) -> Problem:
        return Problem(f"{block}.section" if beam.radius else f"{block}.{key}", value, remedy)

    narrowest, flanges = float(min(s.b_top.min(), s.b_bottom.min())), s.t_top + s.t_bottom
    if s.h_w.min() < flanges / 2:
        remedy = f"the flanges, {flanges:g} mm together, leave no web: deepen the beam or thin the flanges"
        yield problem("depth", float(s.h.min()), remedy)
    if beam.span < (shortest := s.h.max() / 3):
        remedy = f"give it in mm, and at least a third of the depth, {shortest:.4g} mm"
        yield Problem(f"{block.split('.')[0]}.{'span' if block.startswith('beam') else 'length'}", beam.span, remedy)
    flange_keys = [("top_flange", s.b_top, s.t_top), ("bottom_flange", s.b_bottom, s.t_bottom)]
    for name, width, thickness in flange_keys[: 1 if beam.lower_flange == beam.top_flange else 2]:
        if not 1.5 <= width.min() / thickness <= width.max() / thickness <= 200:
            remedy = "a flange must be 1.5 to 200 times as wide as it is thick: check both, in mm"
            yield problem(f"{name}.thickness", thickness, remedy)
    if web.thickness > narrowest / 3:
        yield problem("web.thickness", web.thickness, f"give at most a third of the flange's width, {narrowest:g} mm")
    if not beam.corrugated and s.h_w.max() > 600 * web.thickness:
        yield problem("web.thickness", web.thickness, "give at least 1/600 of the web's depth")
    if beam.radius and (4 * beam.radius > s.h_w.min() or s.outstand(s.b_top).min() <= 0):
        yield Problem(f"{block}.section.radius", beam.radius, "the fillets leave no straight web or flange: give less")


def wave_key_problems(web: Web, block: str) -> Iterator[Problem]:
    if web.wave_length and (web.flat or web.run):
        remedy = "this is for a sinusoidal web, and flat and run for a trapezoidal one: remove either"
        yield Problem(f"{block}.web.wave_length", web.wave_length, remedy)
    elif not web.wave and (web.wave_length or web.wave_depth or web.flat or web.run):
        shape, needs = "sinusoidal", ["wave_length", "wave_depth"]
        if web.flat or web.run:
            shape, needs = "trapezoidal", ["flat", "run", "wave_depth"]
        missing = next(name for name in needs if getattr(web, name) is None)
        remedy = f"missing: a {shape} web needs {', '.join(needs[:-1])} and wave_depth"
        yield Problem(f"{block}.web.{missing}", None, remedy)


def _wave_problems(beam: IBeam, block: str) -> Iterator[Problem]:
    s, web, key = beam.section(beam.kinks), beam.web, f"{block}.web.wave_depth"
    narrowest = float(min(s.b_top.min(), s.b_bottom.min()))
    if wave := beam.wave:
        if wave.depth > 0.8 * narrowest:
            remedy = f"the wave must stay on the {narrowest:g} mm flange: give at most {0.8 * narrowest:g} mm"
            yield Problem(key, wave.depth, remedy)
        if web.wave_length and wave.depth > web.wave_length:
            yield Problem(key, wave.depth, f"give at most wave_length, {web.wave_length:g} mm")
        if isinstance(wave, Trapezoid) and not 0.25 <= wave.depth / wave.run <= 2.75:
            remedy = f"a fold must slope by 14 to 70 degrees: give {wave.depth / 2.75:.0f} to {4 * wave.depth:g} mm"
            yield Problem(f"{block}.web.run", round(wave.run, 9), remedy)
        if wave.depth < 3 * web.thickness:
            yield Problem(key, wave.depth, "give at least 3 web thicknesses, or leave the wave out for a flat web")


def haunch_problems(beam: IBeam, block: str) -> Iterator[Problem]:
    for i, haunch in enumerate(beam.haunches):
        key, depth = f"{block}.haunches.{i}", haunch.depth
        least = LEAST_HAUNCH * beam.shape_at((haunch.x1 + haunch.x2) / 2).lower_flange.thickness
        if not 0 <= haunch.x1 < haunch.x2 <= beam.span:
            yield Problem(f"{key}.x2", haunch.x2, f"give x1 and then x2 on the span, from 0 to {beam.span:g} mm")
        elif (depth[0] and haunch.x1 > 0) or (depth[-1] and haunch.x2 < beam.span):
            yield Problem(f"{key}.depth", list(depth), "let it run out to 0, except at an end of the member")
        elif not any(depth) or any(d < least for d in (*depth[1:-1], *filter(None, depth))):
            yield Problem(f"{key}.depth", list(depth), f"give at least {least:g} mm wherever it does not run out")
        elif max(abs(b - a) for a, b in pairwise((depth[0], *depth))) > haunch.stations[1] - haunch.x1:
            yield Problem(f"{key}.depth", list(depth), "give it a slope of at most 45 degrees, with x1 and x2 in mm")
    for one, other in pairwise(sorted(beam.haunches, key=lambda haunch: haunch.x1)):
        if other.x1 <= one.x2:
            yield Problem(f"{block}.haunches", [one.x2, other.x1], "two haunches overlap or touch: shorten one")


def flat_problems(beam: IBeam, block: str) -> Iterator[Problem]:
    for piece in beam.pieces:
        flats, s = piece.shape.longitudinal_stiffeners, piece.shape.without_haunches().section(piece.kinks)
        key, room = f"{block}.longitudinal_stiffeners", 2 * max(s.t_top, s.t_bottom, s.t_w) * 0.6 + 2 * s.r
        lines = [0.0, *(flat.below_top for flat in flats), float(s.h_w.min())]
        for flat, above, below in zip(flats, lines, lines[2:], strict=False):
            if min(flat.below_top - above, below - flat.below_top) < (clear := room + flat.thickness / 2):
                remedy = (
                    f"keep it {clear:.0f} mm clear of the flanges and of other stiffeners, in a web of {lines[-1]:g} mm"
                )
                yield Problem(f"{key}.below_top", flat.below_top, remedy)
            if not flat.thickness <= flat.width <= 40 * flat.thickness:
                yield Problem(f"{key}.width", flat.width, "give 1 to 40 times its thickness, in mm")


def steel_problems(plates: Sequence[tuple[str, PlateKeys]], material: Material, block: str) -> Iterator[Problem]:
    """Find the faults of the plates that have a steel of their own. Each plate comes with its key."""
    for name, plate in (each for each in plates if each[1].has_own_steel):
        key = f"{block}.{name}"
        if material.model == "table":
            remedy = 'model = "table" is one steel for all: remove either'
            yield Problem(key, plate.grade or plate.fy or plate.fu, remedy)
            continue
        for problem in material.with_strengths(plate.grade, plate.fy, plate.fu).problems("hot_rolled", plate.thickness):
            yield Problem(problem.key.replace("material", key), problem.value, problem.remedy)


def ibeam_problems(beam: IBeam, block: str) -> Iterator[Problem]:
    """Find the faults of a section without details."""
    yield from _plate_problems(beam, block)
    yield from _wave_problems(beam, block)
