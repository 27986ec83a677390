"""Where splices, cover plates, copes, stiffeners and hinges may lie, and how ends may be held by their web."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from gmnia.base.errors import Problem
from gmnia.case.actions import AxialLoad, EndMoments, Load, Moment, PointLoad
from gmnia.case.ibeam_limits import flat_problems, haunch_problems
from gmnia.case.opening_limits import opening_problems
from gmnia.case.restraints import Restraint
from gmnia.steel.section import HEIGHTS
from gmnia.structure import Cope, CoverPlate, End, IBeam, Piece, Shape, TubeMember
from gmnia.structure.splices import wall_steps

# Two steps in a section are either at one x, or this far apart, in mm. A shorter length could not be meshed.
LEAST_PIECE = 10
# At a splice, the deeper section may be this many times as deep as the other.
MOST_STEP = 3


def _overlap(one: Any, other: Any) -> bool:
    return bool(one.x1 < other.x2 and other.x1 < one.x2)


def _depth(shape: Shape, x: float) -> float:
    return float(shape.section(x).h) if isinstance(shape, IBeam) else shape.shape_at(x).section.h


def _step_problems(shape: Shape, block: str) -> Iterator[Problem]:
    segments: Sequence[Piece[Any]] = shape.segments
    for (i, one), (j, other) in combinations(enumerate(segments), 2):
        if _overlap(one, other):
            remedy = f"it overlaps segments.{i}: let one end where the other starts"
            yield Problem(f"{block}.segments.{j}.x1", other.x1, remedy)
    for piece in (piece for piece in shape.pieces if piece.x2 - piece.x1 < LEAST_PIECE):
        remedy = f"the section changes at both: put them at one x, or at least {LEAST_PIECE} mm apart"
        yield Problem(f"{block}.{'segments' if shape.segments else 'cover_plates'}", [piece.x1, piece.x2], remedy)
    for before, after in pairwise(shape.pieces) if isinstance(shape, TubeMember) else ():
        if len(wall_steps(before.shape, after.shape)) > 1:
            remedy = "the two tubes' walls must overlap all round, or one must stand clear inside the other: give such a pair"
            yield Problem(f"{block}.segments", after.x1, remedy)
    for i, segment in enumerate(segments):
        key, own = f"{block}.segments.{i}", segment.shape
        for x in (x for x in (segment.x1, segment.x2) if 0 < x < shape.span):
            low, high = sorted(_depth(shape, x + side) for side in (-1e-3, 1e-3))
            if high > MOST_STEP * low:
                remedy = f"the depth steps from {low:g} to {high:g} mm: keep within a factor of {MOST_STEP}"
                yield Problem(key, x, remedy)
            if isinstance(shape, IBeam) and any(haunch.x1 < x < haunch.x2 for haunch in shape.haunches):
                yield Problem(key, x, "a haunch is cut from one section: put the splice beyond it")
        if isinstance(own, TubeMember) and isinstance(shape, TubeMember) and own.is_round != shape.is_round:
            yield Problem(f"{key}.section", None, "a round tube cannot be spliced to a rectangular one: give two alike")
        if isinstance(own, IBeam) and isinstance(shape, IBeam):
            waves = [each.wave and (type(each.wave), each.wave.depth, each.wave.length) for each in (own, shape)]
            if waves[0] != waves[1]:
                yield Problem(f"{key}.web", None, "the web keeps its shape along the member: give only its thickness")


def _hinge_problems(shape: Shape, block: str, may_end: bool) -> Iterator[Problem]:
    inner = [x for x in shape.hinges if not (may_end and x == shape.span)]
    for x1, x2 in pairwise([0.0, *inner, shape.span]) if inner else ():
        if x2 - x1 < (least := _depth(shape, (x1 + x2) / 2) / 2):
            remedy = f'keep them {least:.0f} mm from each other and from the ends. An end that is a "fork" is a hinge already'
            yield Problem(f"{block}.hinges", list(shape.hinges), remedy)
            return
    if isinstance(shape, IBeam) and any(cope.x1 <= x <= cope.x2 for cope in shape.copes for x in inner):
        yield Problem(f"{block}.hinges", list(shape.hinges), "one lies in a cope: move it")
    if isinstance(shape, IBeam) and any(each.x1 - 10 < x < each.x2 + 10 for each in shape.openings for x in inner):
        yield Problem(f"{block}.hinges", list(shape.hinges), "one lies in an opening: move it at least 10 mm clear")


def _cover_problems(beam: IBeam, cover: CoverPlate, key: str) -> Iterator[Problem]:
    flange, pieces = HEIGHTS[cover.side], [piece for piece in beam.pieces if _overlap(piece, cover)]
    narrowest = min(float(getattr(piece.shape.section(piece.kinks), f"b_{flange}").min()) for piece in pieces)
    most = min(1.5 * narrowest, narrowest + 150)
    if not narrowest / 5 <= cover.width <= most:
        remedy = (
            f"it is welded along both its edges to a {narrowest:g} mm flange: give {narrowest / 5:.0f} to {most:.0f} mm"
        )
        yield Problem(f"{key}.width", cover.width, remedy)
    elif not 2 <= cover.width / cover.thickness <= 60:
        yield Problem(f"{key}.thickness", cover.thickness, "give a half to a 60th of its width, in mm")
    if any(other is not cover and other.side == cover.side and _overlap(other, cover) for other in beam.cover_plates):
        yield Problem(key, [cover.x1, cover.x2], f"two overlap on the {flange} flange: give them as one thicker plate")
    if any(cope.side == cover.side and _overlap(cope, cover) for cope in beam.copes):
        remedy = f"it runs into a cope of the {flange} flange: give x1 and x2 beyond that"
        yield Problem(key, [cover.x1, cover.x2], remedy)
    if cover.side < 0 and any(_overlap(haunch, cover) for haunch in beam.haunches):
        yield Problem(key, [cover.x1, cover.x2], "it runs into a haunch: give x1 and x2 beyond that")
    for before, after in pairwise(pieces):
        shapes = before.shape, after.shape
        plates = [shape.flange(cover.side) for shape in shapes]
        faces = [s.level(flange, after.x1) + cover.side * p.thickness / 2 for s, p in zip(shapes, plates, strict=True)]
        if abs(faces[0] - faces[1]) > 0.5:
            yield Problem(key, [cover.x1, cover.x2], f"the flange steps at x = {after.x1:g}: end the plate there")


def _cope_problems(beam: IBeam, cope: Cope, key: str) -> Iterator[Problem]:
    end, length, flange = beam.ends[cope.x1 > 0], cope.x2 - cope.x1, HEIGHTS[cope.side]
    if length > beam.span / 3:
        yield Problem(f"{key}.length", length, f"give at most a third of the member, {beam.span / 3:.0f} mm")
        return
    s = beam.section(cope.x1 if cope.x1 else cope.x2)
    t_f, h = s.t_top if cope.side > 0 else s.t_bottom, min(float(s.h), _depth(beam, end.x))
    others = [other for other in beam.copes if other is not cope and _overlap(other, cope)]
    most = 0.75 * h - sum(other.depth for other in others)
    if any(other.side == cope.side for other in others):
        yield Problem(key, flange, "this flange is coped twice at one end: remove one")
    elif not t_f + s.r / 2 <= cope.depth <= most:
        remedy = (
            f"it must take the flange off, and leave a quarter of the depth: give {t_f + s.r / 2:.3g} to {most:.0f} mm"
        )
        yield Problem(f"{key}.depth", cope.depth, remedy)
    elif cope.radius > (most := min(length / 2, cope.depth - t_f)):
        yield Problem(f"{key}.radius", cope.radius, f"give at most {most:.3g} mm, so that the corner lies in the web")
    in_the_way = {
        "a corrugated web": beam.corrugated,
        "an end plate": beam.end_plate,
        "a haunch": any(_overlap(haunch, cope) for haunch in beam.haunches),
        "an opening": any(_overlap(opening, cope) for opening in beam.openings),
        "a stiffener": any(cope.x1 <= each.x <= cope.x2 and abs(each.x - end.x) < length for each in beam.stiffeners),
        "a longitudinal stiffener": any(_overlap(flat, cope) for flat in beam.longitudinal_stiffeners),
        "a splice": any(cope.x1 < x < cope.x2 for each in beam.segments for x in (each.x1, each.x2)),
    }
    for name in (name for name, is_there in in_the_way.items() if is_there):
        yield Problem(key, length, f"it would cut through {name}: move or remove either")
    if math.inf in (end.major, end.minor) or end.warping:
        remedy = "a coped end cannot be fixed, or held against warping: free that end, or remove the cope"
        yield Problem(key, flange, remedy)
    elif end.minor and others:
        yield Problem(key, flange, "with both flanges coped, nothing takes a minor spring: remove either")


def _web_end_problems(shape: Shape, end: End, key: str) -> Iterator[Problem]:
    most = float(np.ptp(shape.web_edges(end.x)))
    if not most or (isinstance(shape, IBeam) and shape.corrugated):
        yield Problem(key, end.web, "this needs a flat, upright web, and is not for tubes: remove it")
    elif math.inf in (end.major, end.minor) or end.warping:
        yield Problem(key, end.web, "a web alone cannot fix an end, or hold its warping: remove either")
    elif (end.web or 0) > most + 0.5:
        yield Problem(key, end.web, f"the flat web is {most:.4g} mm deep at this end: give at most that")


def _stiffener_problems(beam: IBeam, block: str) -> Iterator[Problem]:
    for i, each in enumerate(each for each in beam.stiffeners if 0 <= each.x <= beam.span):
        key, s = f"{block}.stiffeners.{i}", beam.section(each.x)
        if beam.corrugated and (each.width or each.depth or each.sides == 1):
            yield Problem(key, each.x, "in a corrugated web it is a whole plate: remove width, sides and depth")
        elif each.width and each.width > (most := (float(max(s.b_top, s.b_bottom)) - s.t_w) / 2 + 0.5):
            remedy = f"it is that of one flat, from the web: give at most {most:.0f} mm"
            yield Problem(f"{key}.width", each.width, remedy)
        elif each.depth and each.depth < (least := float(s.h_w) / 5):
            yield Problem(f"{key}.depth", each.depth, f"give at least a fifth of the web's depth, {least:.0f} mm")


def _of_an_i_section(beam: IBeam, block: str) -> Iterator[Problem]:
    for name in (name for name in ("haunches", "longitudinal_stiffeners") if beam.corrugated and getattr(beam, name)):
        yield Problem(f"{block}.{name}", len(getattr(beam, name)), "they need a flat web: remove them, or the wave")
    yield from haunch_problems(beam, block)
    yield from flat_problems(beam, block)
    yield from opening_problems(beam, block)
    yield from _stiffener_problems(beam, block)
    for cover in beam.cover_plates:
        yield from _cover_problems(beam, cover, f"{block}.cover_plates.{cover.number}")
    for cope in beam.copes:
        yield from _cope_problems(beam, cope, f"{block}.copes.{cope.number}")


def detail_problems(shape: Shape, block: str, may_end_in_a_hinge: bool = False) -> list[Problem]:
    found = [*_step_problems(shape, block), *_hinge_problems(shape, block, may_end_in_a_hinge)]
    found += _of_an_i_section(shape, block) if isinstance(shape, IBeam) else ()
    for name, end in zip(("left", "right"), shape.ends, strict=True):
        found += _web_end_problems(shape, end, f"{block}.{name}.web") if end.web and not found else ()
    return list({(problem.key, problem.remedy): problem for problem in found}.values())


def _moments_about_z(load: Load, length: float) -> list[float]:
    """Return where a load brings one in."""
    if isinstance(load, EndMoments) and load.axis == "z":
        return [x for x, value in ((0.0, load.left), (length, load.right)) if value]
    if isinstance(load, AxialLoad) and load.eccentricity and load.eccentricity.y:
        return [0.0, length] if load.x is None else [load.x]
    return [load.x] if isinstance(load, Moment) and load.axis == "z" else []


def on_coped_flanges(beam: IBeam, restraints: Sequence[Restraint], loads: Sequence[Load]) -> Iterator[Problem]:
    """Find what acts at a point on a flange that has been cut away."""
    for i, load in enumerate(loads):
        for x in _moments_about_z(load, beam.span):
            if sum(cope.x1 <= x <= cope.x2 for cope in beam.copes) == 2:
                remedy = f"at x = {x:g} both flanges are coped, and the bare web cannot take its moment about z: remove either"
                yield Problem(f"loads.{i}", None, remedy)
    places = [(f"loads.{i}.x", load.height, load.x) for i, load in enumerate(loads) if isinstance(load, PointLoad)]
    places += [(f"restraints.{i}.x", r.height, x) for i, r in enumerate(restraints) for x in r.x]
    for key, height, x in places:
        for cope in beam.copes:
            if HEIGHTS[cope.side] == height and cope.x1 <= x <= cope.x2 and x != (cope.x1 or cope.x2):
                remedy = f"the {height} flange is coped from x = {cope.x1:g} to {cope.x2:g}: move it beyond"
                yield Problem(key, x, remedy)
