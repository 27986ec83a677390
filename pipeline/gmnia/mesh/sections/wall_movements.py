"""How holds and loads reach any section of walls. Each force enters a wall in its own plane, as far as that can be."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from gmnia.mesh.movements import Movements, Place
from gmnia.mesh.plate import Plate, X, Y, Z, combine, difference, scaled
from gmnia.shells import LinearForm
from gmnia.steel.centre_lines import ends_of
from gmnia.steel.profile import Profile
from gmnia.steel.section import BOTTOM_FLANGE, TOP_FLANGE
from gmnia.survey.flats import by_lever_rule, web_walls

_FLANGES = {"top": TOP_FLANGE, "bottom": BOTTOM_FLANGE}


def chord_of(plate: Plate) -> np.ndarray:
    """Return y and z from a plate's first edge to its last."""
    first, *_, last = plate.row_tables[0][0]
    return np.asarray(plate.nodes[last, Y:] - plate.nodes[first, Y:])


def normal_of(plate: Plate) -> np.ndarray:
    """Return y and z of the way in which its last edge moves as it turns about x."""
    return chord_of(plate)[::-1] * (-1, 1) / np.linalg.norm(chord_of(plate))


def towards(way: np.ndarray, weights: dict[int, float]) -> LinearForm:
    """Weigh the movements of some nodes along a direction. The first node stays first, along the axis that weighs most."""
    axes = np.argsort(-np.abs(way).round(9), kind="stable").tolist()
    return combine({(node, Y + i): float(weight * way[i]) for node, weight in weights.items() for i in axes})


def kept_straight(plate: Plate, row: np.ndarray) -> list[LinearForm]:
    """Return the ties that keep a row of nodes across a flat wall in one line."""
    chord, normal, (first, *inner, last) = chord_of(plate), normal_of(plate), row.tolist()
    shares = (plate.nodes[inner, Y:] - plate.nodes[first, Y:]) @ chord / (chord @ chord)
    return [towards(normal, {node: 1.0, first: s - 1, last: -s}) for node, s in zip(inner, shares, strict=True)]


@dataclass(frozen=True)
class WallMovements(Movements):
    profile: Profile
    plates: list[Plate]
    """One for each of the section's `walls`."""

    @property
    def is_open(self) -> bool:
        return not self.profile.is_closed

    @cached_property
    def _web_ends(self) -> np.ndarray:
        """y and z of each web's foot and head, where its flat meets any bend: (web, 2, 2)."""
        return np.array([web.nodes[web.row_tables[0][0, [0, -1]], Y:] for web in self.webs])

    def _point(self, place: Place) -> tuple[float, float]:
        y, z = self.profile.points[place.height or "web"]
        return y + place.eccentricity, z + place.offset

    def _flanges_at(self, height: str | None) -> list[Plate]:
        role = _FLANGES.get(height or "")
        return [plate for plate, wall in zip(self.plates, self.profile.walls, strict=True) if wall.role == role]

    def flange_rows(self, height: str) -> list[np.ndarray]:
        """Its walls may lie apart, as the brims of a hat do."""
        rows = zip(*(plate.rows() for plate in self._flanges_at(height)), strict=True)
        return [np.unique(np.concatenate(row)) for row in rows]

    @staticmethod
    def _on_edges(plate: Plate, place: Place, first: np.ndarray, last: np.ndarray) -> LinearForm:
        """Weigh the movements of a plate's two edges, each along x, y and z."""
        lines = ((plate.along(edge, *place.extent), way) for edge, way in ((-1, first), (1, last)) if way.any())
        return combine(*(line.form(axis, way[axis]) for line, way in lines for axis in np.flatnonzero(way).tolist()))

    def _on_webs(self, place: Place, axis: int, weights: np.ndarray) -> LinearForm:
        """`weights` has those of each web's foot and head."""
        ways = np.multiply.outer(weights, np.eye(3)[axis])
        return combine(*(self._on_edges(web, place, *own) for web, own in zip(self.webs, ways, strict=True)))

    def _up(self, z: float) -> np.ndarray:
        """Return how far up each web a height lies, from 0 at its foot to 1 at its head."""
        foot, head = self._web_ends[..., 1].T
        return np.asarray((z - foot) / (head - foot))

    def _at_its_height(self, place: Place, axis: int) -> LinearForm:
        up = self._up(self._point(place)[1])
        return self._on_webs(place, axis, np.column_stack([1 - up, up]) / len(up))

    def _tilt(self, place: Place, axis: int) -> LinearForm:
        """Return how much farther the webs move along an axis for each mm of height."""
        return self._on_webs(place, axis, np.outer(self._up(1.0) - self._up(0.0), (-1, 1)) / len(self.webs))

    def _of_chords(self, plates: list[Plate], place: Place, across: bool) -> LinearForm:
        """Return the mean turn of some walls if `across`, and else their mean stretch."""
        widths = [float(np.linalg.norm(chord_of(plate))) for plate in plates]
        ways = (
            normal_of(each) if across else chord_of(each) / width for each, width in zip(plates, widths, strict=True)
        )
        weights = (np.append(0.0, way.round(12)) / sum(widths) for way in ways)
        return combine(*(self._on_edges(plate, place, -way, way) for plate, way in zip(plates, weights, strict=True)))

    def _closing_in(self, place: Place, heights: list[str], lever: float) -> LinearForm:
        """As the flanges turn, their edges close in, just as a point on a lever does. Without flanges, the webs stand in."""
        plates = [plate for height in heights for plate in self._flanges_at(height)] or self.webs
        return scaled(self._of_chords(plates, place, across=False), lever) if abs(lever) > 1e-6 else {}

    def _with_its_flange(self, place: Place, flanges: list[Plate]) -> LinearForm:
        """Return how a place moves sideways with the nearest edges of its flange, and with that flange's twist."""
        y, z = self._point(place)
        edges = [plate.along(edge, *place.extent) for plate in flanges for edge in (-1, 1)]
        gaps = [abs(edge.position[0, Y] - y) for edge in edges]
        nearest = [edge for edge, gap in zip(edges, gaps, strict=True) if gap < min(gaps) + 1e-3]
        below = float(np.mean([edge.position[0, Z] for edge in nearest])) - z
        return combine(*(edge.form(Y, 1 / len(nearest)) for edge in nearest), scaled(self.twist(place), below))

    def lateral(self, place: Place) -> LinearForm:
        if self.has_free_flanges and (flanges := self._flanges_at(place.height)):
            return self._with_its_flange(place, flanges)
        beside = self._closing_in(place, list(_FLANGES), self._point(place)[0] if place.height else 0.0)
        return combine(self._at_its_height(place, Y), beside)

    def rotation(self, place: Place) -> LinearForm:
        return self._tilt(place, X)

    @cached_property
    def _flows(self) -> np.ndarray:
        """The forces along y and z with which each wall of a cell carries a unit torque (Bredt)."""
        strips, ends = self.profile.strips, np.array(list(map(ends_of, self.profile.walls)))
        flow = (strips.warping[1] * strips.thickness.mean(axis=1))[np.unique(strips.wall, return_index=True)[1]]
        forces = flow[:, None] * (ends[:, 1] - ends[:, 0])
        return np.asarray(forces / np.sum(ends[:, 0, 0] * forces[:, 1] - ends[:, 0, 1] * forces[:, 0])).round(12)

    def twist(self, place: Place) -> LinearForm:
        """An open section's flange can twist by itself. A closed one's walls share a torque so that it does not distort."""
        if not self.is_open:
            halves = (np.append(0.0, force / 2) for force in self._flows)
            return combine(
                *(self._on_edges(each, place, half, half) for each, half in zip(self.plates, halves, strict=True))
            )
        flanges = self._flanges_at(place.height)
        return self._of_chords(flanges, place, across=True) if flanges else scaled(self._tilt(place, Y), -1)

    def vertical(self, place: Place) -> LinearForm:
        """A whole section rises by the mean of its webs. A place is shared between them, and between their feet and heads."""
        if place.height is None:
            return super().vertical(place)
        y, z = self._point(place)
        up = np.clip(self._up(z), 0, 1)
        weights = np.column_stack([1 - up, up])
        weights *= by_lever_rule(np.sum(weights * self._web_ends[..., 0], axis=1).tolist(), y)[:, None]
        beside, above = (y, z) - np.einsum("we,wek->k", weights, self._web_ends)
        twisted = scaled(self.twist(replace(place, height=None)), beside) if abs(beside) > 1e-6 else {}
        lever = self._closing_in(place, ["top" if above > 0 else "bottom"], above)
        return combine(self._on_webs(place, Z, weights), twisted, lever)

    def named(self, name: str, place: Place) -> LinearForm:
        return dict(getattr(self, name)(place))

    def shift(self, x: float, z: float) -> LinearForm:
        edges = self._edges(x)
        top, bottom = (np.average(each.position[:, Z], weights=each.weight) for each in edges)
        share = (z - bottom) / (top - bottom)
        return combine(edges[0].mean(Y, share), edges[1].mean(Y, 1 - share))

    def _turning_with(self, x: float, turn: LinearForm) -> list[LinearForm]:
        """Return the ties by which every flat wall stays straight, and turns by so much.

        The first web's widest wall needs no tie, as its flanges turn it.
        """
        flats, ties = self.plates[: len(self.profile.plates)], []
        widest = max(web_walls(self.profile)[0], key=lambda i: float(self.profile.plates[i].width))
        for number, plate in enumerate(flats):
            ties += kept_straight(plate, plate.row_at(x))
            if number != widest:
                ties.append(difference(self._of_chords([plate], Place(x, x), across=True), turn))
        for one, other in pairwise(web.across(x) for web in self.webs):  # a torque passes through all the webs
            apart = np.diff([np.average(each.position[:, Y], weights=each.weight) for each in (one, other)])
            ties.append(combine(other.mean(Z), one.mean(Z, -1), scaled(turn, -float(apart[0]))))
        return ties

    def fork(self, x: float, free_web: bool) -> list[LinearForm]:
        return [*(edge.mean(Y) for edge in self._edges(x)), *self._turning_with(x, {})]

    def in_shape(self, x: float) -> list[LinearForm]:
        return self._turning_with(x, self.turn(x))

    def diaphragm(self, x: float, free_web: bool = False) -> list[LinearForm]:
        return self.in_shape(x)
