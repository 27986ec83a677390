"""The movement of a place on a member, as weights on the nodes. A hold is a spring on those, and a load is a multiple of them.

Supports hold mean displacements. That spreads each reaction, and leaves a section free to rotate:
holding every node of a rotating edge would stretch it, and so clamp the member at large rotations.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from gmnia.mesh.plate import Plate, Samples, X, Y, Z, combine, difference, scaled
from gmnia.shells import LinearForm


@dataclass(frozen=True)
class Place:
    """A movement is summed from x1 to x2, or taken at that point if the two are equal."""

    x1: float
    x2: float
    height: str | None = None
    """None stands for the whole section."""
    offset: float = 0.0
    eccentricity: float = 0.0

    @property
    def extent(self) -> tuple[float, float]:
        return self.x1, self.x2


def flange_twist(flange: Plate, x1: float, x2: float) -> LinearForm:
    left, right = flange.along(-1, x1, x2), flange.along(1, x1, x2)
    width = right.position[:, Y] - left.position[:, Y]
    return combine(right.form(Z, 1 / width), left.form(Z, -1 / width))


@dataclass(frozen=True)
class Movements:
    """A length of a member that has the same walls all along. Each of its movements is a method, named as holds name it.

    Webs run from edge -1 at the bottom to edge +1 at the top, and flanges from edge -1 at negative y.
    """

    webs: list[Plate]
    top: Plate | None
    bottom: Plate | None
    """A flange that is coped is None. The edge of the web is then the cut."""
    level: Callable[[str, Any], np.ndarray]
    """It gives z of a named height at x."""
    has_free_flanges: bool = field(default=False, kw_only=True)
    """Whether a plate holds an end by its web alone. A hold on the line through the web's foot would lever that foot still."""

    @property
    def is_open(self) -> bool:
        return len(self.webs) == 1

    def flange(self, height: str) -> Plate:
        flange = self.top if height == "top" else self.bottom
        assert flange, "nothing acts on a flange that is coped"
        return flange

    def flange_rows(self, height: str) -> list[np.ndarray]:
        """Return the nodes across a flange at each x."""
        return self.flange(height).rows()

    @property
    def flanges(self) -> list[Plate]:
        return [flange for flange in (self.top, self.bottom) if flange]

    def _heights(self, place: Place) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return z of the web's foot, of its head, and of the place."""
        foot, head = (self.webs[0].along(edge, *place.extent).position for edge in (-1, 1))
        return foot[:, Z], head[:, Z], self.level(place.height or "centroid", head[:, X]) + place.offset

    def _on_folds(self, place: Place, axis: int, at_foot: Any, at_head: Any) -> LinearForm:
        """Weigh the movements of the lines on which the webs meet the flanges."""
        lines = [(web.along(edge, *place.extent), w) for web in self.webs for edge, w in ((-1, at_foot), (1, at_head))]
        return combine(*(line.form(axis, weight / len(self.webs)) for line, weight in lines))

    def _at_its_height(self, place: Place, axis: int) -> LinearForm:
        foot, head, z = self._heights(place)
        return self._on_folds(place, axis, (head - z) / (head - foot), (z - foot) / (head - foot))

    def lateral(self, place: Place) -> LinearForm:
        flange = {"top": self.top, "bottom": self.bottom}.get(place.height or "")
        if self.has_free_flanges and flange and place.offset:
            on_flange = self._at_its_height(replace(place, offset=0.0), Y)
            return combine(on_flange, scaled(flange_twist(flange, *place.extent), -place.offset))
        return self._at_its_height(place, Y)

    def axial(self, place: Place) -> LinearForm:
        return self._at_its_height(place, X)

    def twist(self, place: Place) -> LinearForm:
        """An open section's flange can twist by itself. A closed one's four walls count alike, so that a torque does not distort it."""
        if self.is_open and (own := {"top": self.top, "bottom": self.bottom}.get(place.height or "")):
            return flange_twist(own, *place.extent)
        foot, head, _ = self._heights(place)
        of_webs = self._on_folds(place, Y, 1 / (head - foot), -1 / (head - foot))
        if self.is_open:
            return of_webs
        flanges = (scaled(flange_twist(flange, *place.extent), 0.25) for flange in self.flanges)
        return combine(scaled(of_webs, 0.5), *flanges)

    def rotation(self, place: Place) -> LinearForm:
        """Return the rotation about y, from the flanges' movements along x."""
        foot, head, _ = self._heights(place)
        lever = np.average(head - foot, weights=self.webs[0].along(1, *place.extent).weight)
        return self._on_folds(place, X, -1 / lever, 1 / lever)

    def vertical(self, place: Place) -> LinearForm:
        """A whole section rises by the mean of its webs. A height is shared between their feet and their heads."""
        if place.height is None:
            return combine(*(web.across(place.x1).mean(Z, 1 / len(self.webs)) for web in self.webs))
        foot, head, z = self._heights(place)
        share = np.clip((z - foot) / (head - foot), 0, 1)
        forms = [self._on_folds(place, Z, 1 - share, share)]
        for flange, lever in ((self.bottom, np.minimum(z - foot, 0)), (self.top, np.maximum(z - head, 0))):
            if flange is None:  # a load over a cope rests on the cut
                continue
            # As a flange rotates its tips close in, just as a point on this lever beyond it sinks.
            left, right = (flange.along(edge, *place.extent) for edge in (-1, 1))
            spread = lever / (right.position[:, Y] - left.position[:, Y])
            forms += [left.form(Y, -spread), right.form(Y, spread)]
        # The foot of a wavy web is off centre. A lateral couple takes out the torque that this would add.
        torque = sum(weight * self.webs[0].nodes[node, Y] for (node, _), weight in forms[0].items())
        if abs(torque) > 1e-6 * (place.x2 - place.x1):
            couple = torque / np.mean(head - foot)
            forms += [self.webs[0].along(edge, *place.extent).mean(Y, edge * couple) for edge in (-1, 1)]
        return combine(*forms)

    def named(self, name: str, place: Place) -> LinearForm:
        """Return a movement by its name. A place beside the web also rises as the section twists."""
        form = getattr(self, name)(place)
        if name == "vertical" and place.eccentricity:
            return combine(form, scaled(self.twist(replace(place, height=None)), place.eccentricity))
        return form

    def fork(self, x: float, free_web: bool) -> list[LinearForm]:
        """Return the constraints that stop a section from moving sideways, from twisting, and from losing its shape."""
        constraints = []
        for section, flange in zip(self._edges(x), (self.top, self.bottom), strict=True):
            constraints += [section.mean(Y), section.form(Z, section.position[:, Y])][: 2 if flange else 1]
        if not self.is_open:  # a torque reaches the fork through all four walls
            left, right = (web.across(x) for web in self.webs)
            constraints.append(combine(left.mean(Z, -1), right.mean(Z)))
        return constraints + self.diaphragm(x, free_web)

    def diaphragm(self, x: float, free_web: bool = False) -> list[LinearForm]:
        """Return the constraints that keep each wall straight. A loaded edge that could bend would buckle long before its plate."""
        webs = [(web, Y) for web in self.webs if web.is_whole_at(x) and not free_web]
        walls = [*((flange, Z) for flange in self.flanges), *webs]
        return [tie for plate, axis in walls for tie in plate.kept_straight(axis, [plate.row_at(x)])]

    def _edges(self, x: float) -> list[Samples]:
        """Return the top and the bottom of a section: a flange, or the edge of the web where that is coped."""
        flanges = {1: self.top, -1: self.bottom}
        return [flange.across(x) if flange else self.webs[0].along(edge, x, x) for edge, flange in flanges.items()]

    def shift(self, x: float, z: float) -> LinearForm:
        """Return how far a section that keeps its shape moves sideways at a height, by the means of its flanges."""
        top, bottom = self._edges(x)
        share = (z - bottom.position[0, Z]) / (top.position[0, Z] - bottom.position[0, Z])
        return combine(top.mean(Y, share), bottom.mean(Y, 1 - share))

    def turn(self, x: float) -> LinearForm:
        """Return how far a section that keeps its shape twists."""
        return difference(self.shift(x, 0.0), self.shift(x, 1.0))

    def rise(self, x: float, z: float) -> LinearForm:
        """Return how far a section that may twist rises at a height. The webs' weights run linearly, to centre there."""
        forms, off_centre = [], 0.0
        for web in (web.across(x) for web in self.webs):
            y, middle = np.average(web.position[:, Y:], axis=0, weights=web.weight)
            arm = web.position[:, Z] - middle
            forms.append(web.form(Z, 1 / web.weight.sum() + (z - middle) * arm / (web.weight @ arm**2)))
            off_centre += y  # as a wavy web is
        return scaled(combine(*forms, scaled(self.turn(x), -off_centre)), 1 / len(self.webs))

    def in_shape(self, x: float) -> list[LinearForm]:
        """Return the constraints that make all the walls of a section twist as one, so that each takes its share of a torque."""
        flanges = (flange.across(x) for flange in self.flanges)
        turns = [each.form(Z, each.position[:, Y] / (each.weight @ each.position[:, Y] ** 2)) for each in flanges]
        if not self.is_open:
            left, right = (web.across(x) for web in self.webs)
            width = right.position[0, Y] - left.position[0, Y]
            turns.append(combine(left.mean(Z, -1 / width), right.mean(Z, 1 / width)))
        return [difference(each, self.turn(x)) for each in turns] + self.diaphragm(x)


@dataclass(frozen=True)
class RoundMovements(Movements):
    """A round tube is held and loaded all round, as through a collar. A force on one line would dent it."""

    strips: list[Plate]
    """They are equal, and each is one shell wide."""

    def _all_round(self, place: Place, weights: Callable[[np.ndarray], dict[int, Any]]) -> LinearForm:
        """`weights` gives those along some axes, from the angle to the y axis."""
        forms = []
        for line in (strip.along(-1, *place.extent) for strip in self.strips):
            along = weights(np.arctan2(line.position[:, Z], line.position[:, Y]))
            forms += [line.form(axis, weight / len(self.strips)) for axis, weight in along.items()]
        return combine(*forms)

    def _at_its_height(self, place: Place, axis: int) -> LinearForm:
        z = float(self.level(place.height or "centroid", place.x1)) + place.offset
        turned = scaled(self.twist(place), -z) if axis == Y else scaled(self.rotation(place), z)
        return combine(self._all_round(place, lambda _: {axis: 1.0}), turned)

    def twist(self, place: Place) -> LinearForm:
        radius = float(self.level("top", place.x1))
        return self._all_round(place, lambda angle: {Y: -np.sin(angle) / radius, Z: np.cos(angle) / radius})

    def vertical(self, place: Place) -> LinearForm:
        return self._all_round(place, lambda _: {Z: 1.0})

    def _out_of_round(self, x: float, waves: int, phase: float = 0.0) -> LinearForm:
        def outwards(angle: np.ndarray) -> dict[int, np.ndarray]:
            size = np.cos(waves * angle + phase)
            return {Y: size * np.cos(angle), Z: size * np.sin(angle)}

        return self._all_round(Place(x, x), outwards)

    def fork(self, x: float, free_web: bool) -> list[LinearForm]:
        is_an_end = np.abs(self.strips[0].stations[[0, -1]] - x).min() < 1e-6
        in_shape = self.diaphragm(x) if is_an_end else self._kept_round(x)
        return [self.lateral(Place(x, x)), self.twist(Place(x, x)), *in_shape]

    def _kept_round(self, x: float) -> list[LinearForm]:
        return [self._out_of_round(x, waves, phase) for waves in (2, 3, 4) for phase in (0, math.pi / 2)]

    def diaphragm(self, x: float, free_web: bool = False) -> list[LinearForm]:
        """An edge may swell, but not flare: a free one buckles at half the load."""
        lines = self.strips[0].stations
        beside = lines[1] if x < lines[0] + 1e-6 else lines[np.searchsorted(lines, x - 1e-6) - 1]
        return [*self._kept_round(x), difference(self._out_of_round(x, 0), self._out_of_round(beside, 0))]

    def shift(self, x: float, z: float) -> LinearForm:
        return self.lateral(Place(x, x, offset=z))

    def rise(self, x: float, z: float) -> LinearForm:
        return self.vertical(Place(x, x))

    def in_shape(self, x: float) -> list[LinearForm]:
        return self.diaphragm(x)
