"""What the details of an I-member ask of the lines along its web and its flanges.

All pieces share one set of lines. Those of the web run over the depth of all the pieces together, from 0 to 1, and
each piece has the part of them that lies between its own flanges.
"""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from gmnia.mesh.details.fillets import strip_depth
from gmnia.mesh.details.openings import depth_shares
from gmnia.mesh.sections.fineness import THINNEST_ROW
from gmnia.mesh.tracks import Pin
from gmnia.structure import Cope, IBeam, Opening, Stiffener
from gmnia.structure.pieces import number_at
from gmnia.structure.splices import flanges_miss

# Sizes that differ by less than this, in mm, share a line.
SAME_LINE = 0.9
# Lines of a flange that lie closer than this share of its half-width are one.
_SAME_COLUMN = 0.08
# What a pin is for. Its key starts with one of these.
FILLET, FLAT, RIB, CUT = "fillet", "longitudinal stiffener", "transverse stiffener", "cut of a cope"
EDGE, RIM, HELD = "edge of an opening", "flat of an opening", "held depth of an end"


@dataclass(frozen=True)
class Depths:
    """Where the web of each piece lies among the lines."""

    beam: IBeam

    @cached_property
    def edges(self) -> list[tuple[float, float]]:
        """Flanges that overlap at a step keep their line."""
        edges = [(0.0, 1.0)]
        for before, after in pairwise(self.beam.pieces):
            x, (low, high) = after.x1, edges[-1]
            (foot, head), faces = before.shape.web_edges(x), after.shape.web_edges(x)
            scale, own = (high - low) / (head - foot), [low, high]
            for i, side in enumerate((-1, 1)):
                if flanges_miss(before.shape, after.shape, x, side):
                    place, reach = low + scale * (faces[i] - foot), scale * after.shape.flange(side).thickness
                    near = (each[i] for each in edges if abs(each[i] - place) < reach and each[i] != own[i])
                    own[i] = next(near, place)
            edges.append((own[0], own[1]))
        return [(low, high) for low, high in ((np.array(edges) - np.min(edges)) / np.ptp(edges)).tolist()]

    def at(self, x: float) -> tuple[float, float]:
        return self.edges[number_at(self.beam.pieces, x)]

    def pin(self, x1: float, x2: float, share: Callable[[np.ndarray], np.ndarray], gap: float = SAME_LINE) -> Pin:
        """`share` is one of the web's own clear depth, and `gap` is in mm."""
        (low, high), h_w = self.at((x1 + x2) / 2), float(self.beam.section((x1 + x2) / 2).h_w)

        def at(x: np.ndarray) -> np.ndarray:
            return low + (high - low) * share(x)

        return Pin(x1, x2, at, float(at(np.array(x1))), gap / h_w * (high - low), (low, high))


def _from_a_flange(beam: IBeam, side: int, depth: float, x: np.ndarray) -> np.ndarray:
    """Return the share of the web at a depth from a flange's inner face."""
    return (side > 0) - side * depth / beam.section(x).h_w


def cut_depth(beam: IBeam, cope: Cope) -> float:
    """Return how much web a cope takes. That is at least the row beside the flange, with its fillets."""
    t_f = beam.flange(cope.side).thickness
    return max(cope.depth - t_f, THINNEST_ROW * t_f, strip_depth(beam.section(cope.x1)))


def _of_an_opening(depths: Depths, opening: Opening) -> Iterator[tuple[Hashable, Pin]]:
    """A rectangle with flats lies in the plain grid, so that those can run on beyond it."""
    beam, flats = depths.beam.shape_at(opening.x), opening.reinforcement
    for side in (-1, 1) if flats and not opening.is_round else ():
        assert flats
        for name, dz in ((EDGE, opening.height / 2), (RIM, (opening.height + flats.thickness) / 2)):
            share = partial(depth_shares, beam, opening, dz=np.array(side * dz))
            x1, x2 = opening.x1 - flats.anchorage, opening.x2 + flats.anchorage
            yield (name, opening.x, side), depths.pin(x1, x2, share, gap=min(SAME_LINE, flats.thickness / 5))


def web_pins(depths: Depths) -> Iterator[tuple[Hashable, Pin]]:
    """Those that must be exact come first, and so get lines of their own."""
    beam, homes = depths.beam, dict[Hashable, float]()
    for opening in beam.openings:
        yield from _of_an_opening(depths, opening)
    for number, piece in enumerate(beam.pieces):
        shape, pin = piece.shape, partial(depths.pin, piece.x1, piece.x2)
        for flat in shape.longitudinal_stiffeners:
            own = pin(partial(_from_a_flange, shape, 1, flat.below_top))
            # It keeps its line from piece to piece, also in a taper.
            home = homes.setdefault((flat.below_top, own.edges), own.home)
            yield (FLAT, number, flat.below_top), replace(own, home=home)
        for cope in piece.copes:
            yield (CUT, number, cope.side), pin(partial(_from_a_flange, shape, cope.side, cut_depth(shape, cope)))
        strip = strip_depth(shape.section(0.0))
        for side in {-1, 1} - {cope.side for cope in piece.copes} if strip else ():
            yield (FILLET, number, side), pin(partial(_from_a_flange, shape, side, strip), gap=strip / 4)
    stops = [((RIB, each.x), each.x, each.depth) for each in beam.stiffeners if each.depth]
    for end in (end for end in beam.ends if end.web):
        below_the_flange = beam.shape_at(end.x).web_edges(end.x)[1] - beam.web_edges(end.x)[1]
        stops.append(((HELD, end.x), end.x, below_the_flange + (end.web or 0.0)))
    for key, x, depth in stops:
        shape, h_w = beam.shape_at(x), float(beam.section(x).h_w)
        most = h_w - max(THINNEST_ROW * shape.lower_flange.thickness, strip_depth(shape.section(x)))
        yield key, depths.pin(x, x, partial(_from_a_flange, shape, 1, min(depth, most)), gap=h_w / 40)


def _half_share(beam: IBeam, side: int, width: float, x: np.ndarray) -> np.ndarray:
    """A tapered flange may be narrower than its detail in places. The line stays within it."""
    flange = beam.flange(side).width.at(x)
    return np.minimum(width, flange - SAME_LINE) / flange


def _overall_width(beam: IBeam, stiffener: Stiffener) -> float:
    return 2 * stiffener.width + beam.shape_at(stiffener.x).web.thickness if stiffener.width else np.inf


def flange_pins(beam: IBeam, side: int) -> dict[Hashable, Pin]:
    """Places run from 0 at the web to 1 at a tip. A stiffener has the same line on both flanges."""
    pins: dict[Hashable, Pin] = {}
    for each in beam.stiffeners:
        shape, width = beam.shape_at(each.x), _overall_width(beam, each)
        flanges = [float(shape.flange(own).width.at(each.x)) for own in ((1,) if each.depth else (1, -1))]
        if width < max(flanges) - 2 * SAME_LINE:
            share = partial(_half_share, shape, side, width)
            pins[RIB, each.x] = Pin(each.x, each.x, share, width / max(flanges), _SAME_COLUMN)
    for number, piece in enumerate(beam.pieces):
        for cover in (cover for cover in piece.shape.cover_plates if cover.side == side):
            widest = float(piece.shape.flange(side).width.at(piece.kinks).max())
            if cover.width < widest - 2 * SAME_LINE:
                share = partial(_half_share, piece.shape, side, cover.width)
                pins[number] = Pin(piece.x1, piece.x2, share, cover.width / widest, _SAME_COLUMN)
    return pins
