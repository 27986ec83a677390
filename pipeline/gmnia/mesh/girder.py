"""Supports and loads on one member along x, be it an I-section or a tube.

Supports hold mean displacements. That spreads each reaction, and leaves a section free to rotate:
holding every node of a rotating edge would stretch it, and so clamp the member at large rotations.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from gmnia.case import Case
from gmnia.case.actions import AxialLoad, EndMoments, PointLoad, Restraint, Udl
from gmnia.mesh.plate import Plate, Samples, combine
from gmnia.model import Marker, Terms
from gmnia.risks.loading import bearing_extent

X, Y, Z = 0, 1, 2


def action_stations(case: Case) -> list[float]:
    """Where restraints and loads want a mesh line."""
    wanted = [x for restraint in case.restraints for x in restraint.x]
    for load in case.loads:
        if isinstance(load, PointLoad):
            wanted.append(load.x)
        elif isinstance(load, Udl):
            wanted += load.extent(case.structure.length)
    return wanted


def collar_lines(case: Case, ends: Iterable[float], thickness: float) -> list[float]:
    """Where the collars of loaded ends stop.

    Forces on a shell's edge reach only its two faces, which alone would crush the edge a few per
    cent before the section is plastic. An elastic collar, a plate's thickness long, takes them in.
    """
    loaded = any(isinstance(load, EndMoments | AxialLoad) for load in case.loads)
    return [x - thickness if x else thickness for x in ends if loaded]


def collar_mask(nodes: np.ndarray, shells: np.ndarray, lines: list[float], length: float) -> np.ndarray:
    x = nodes[shells, X].mean(axis=1)
    return np.any([x < 0, *(x < line if line < length / 2 else x > line for line in lines)], axis=0)


@dataclass
class Actions:
    """What has been put on a mesh so far."""

    load: np.ndarray
    held: np.ndarray
    ties: list[Terms] = field(default_factory=list)
    markers: list[Marker] = field(default_factory=list)

    @classmethod
    def on(cls, nodes: np.ndarray) -> "Actions":
        return cls(np.zeros(nodes.shape), np.zeros(nodes.shape, dtype=bool))

    def push(self, forces: Terms) -> None:
        for place, force in forces.items():
            self.load[place] += force


@dataclass(frozen=True)
class Girder:
    """Webs run from edge -1 at the bottom to edge +1 at the top; flanges from edge -1 at negative y."""

    webs: list[Plate]
    top: Plate
    bottom: Plate
    level: Callable[[str, np.ndarray], np.ndarray]
    """z of a named height at x."""
    actions: Actions

    def _point(self, x: float, height: str, offset: float = 0.0) -> tuple[float, float, float]:
        return x, 0.0, float(self.level(height, np.array(x))) + offset

    def _heights(self, x1: float, x2: float) -> tuple[np.ndarray, np.ndarray]:
        lower, upper = (self.webs[0].along(edge, x1, x2).position[:, Z] for edge in (-1, 1))
        return lower, upper

    def _row(self, x: float) -> int:
        return 2 * int(np.argmin(np.abs(self.webs[0].stations - x)))

    def hold_laterally(self, x: float, height: str, offset: float = 0.0) -> None:
        point = self._point(x, height, offset)
        lower, upper = self._heights(x, x)
        share = float(((point[Z] - lower) / (upper - lower))[0])
        parts = [web.along(edge, x, x).mean(Y, w) for web in self.webs for edge, w in ((-1, 1 - share), (1, share))]
        self.actions.ties.append(combine(*parts))
        self.actions.markers.append(Marker("lateral", point))

    def hold_in_fork(self, x: float) -> None:
        for flange in (self.top, self.bottom):
            section = flange.across(x)
            self.actions.ties += [section.mean(Y), section.terms(Z, section.position[:, Y])]
        # Like a diaphragm. A loaded edge that could bend freely would buckle long before its plate.
        row = self._row(x)
        for plate, axis in [(self.top, Z), (self.bottom, Z), *((web, Y) for web in self.webs)]:
            self.actions.ties += plate.straight_ties(axis, [plate.rows()[row]])
        self.actions.markers.append(Marker("fork", self._point(x, "bottom"), end=self._point(x, "top")))

    def hold_vertically(self, x: float) -> None:
        self.actions.ties.append(combine(*(web.across(x).mean(Z) for web in self.webs)))
        self.actions.markers.append(Marker("support", self._point(x, "bottom")))

    def hold_lengthwise(self, x: float) -> None:
        """The loads balance along x, so this only stops a rigid slide, and one node will do."""
        row = self.webs[0].rows()[self._row(x)]
        self.actions.held[row[len(row) // 2], X] = True

    def restrain(self, restraint: Restraint) -> None:
        for x in restraint.x:
            if restraint.kind == "lateral":
                self.hold_laterally(x, restraint.height, restraint.offset)
            else:
                self.hold_in_fork(x)
            if restraint.kind == "support":
                self.hold_vertically(x)

    def support_simply(self, length: float) -> None:
        for x in (0.0, length):
            self.hold_in_fork(x)
            self.hold_vertically(x)
        self.hold_lengthwise(0.0)

    def load_transversely(self, load: PointLoad | Udl, span: float, height: str) -> None:
        if isinstance(load, PointLoad):
            x1, x2 = np.clip(bearing_extent(load, span), *self.webs[0].stations[[0, -1]])
            total, centre, arrows = 1000 * load.value, load.x, np.array([load.x])
        else:
            x1, x2 = load.extent(span)
            total, centre = load.value * (x2 - x1), (x1 + x2) / 2
            arrows = np.linspace(x1, x2, 3 + 2 * int(10 * (x2 - x1) / span))
        for i, at in enumerate(arrows):
            label = f"{load.value:g} kN{'/m' if load.kind == 'udl' else ''}" if i == len(arrows) // 2 else ""
            point, down = self._point(at, height, load.offset), (0, 0, -float(np.sign(total)))
            self.actions.markers.append(Marker("udl" if load.kind == "udl" else "force", point, down, label))
        x = self.webs[0].along(1, x1, x2).position[:, X]
        self._apply(np.full_like(x, total / (x2 - x1)), x1, x2, self.level(height, x) + load.offset)
        # An end may cut the bearing short. A couple in the flanges then puts the resultant back where it was given.
        if abs(shift := centre - (x1 + x2) / 2) > 1e-6:
            lower, upper = self._heights(x1, x2)
            weight = self.webs[0].along(1, x1, x2).weight
            force = total * shift / np.average(upper - lower, weights=weight) / len(self.webs)
            for web in self.webs:
                for edge in (-1, 1):
                    self.actions.push(web.along(edge, x1, x2).mean(X, edge * force))

    def _apply(self, q: np.ndarray, x1: float, x2: float, z: np.ndarray) -> None:
        """A downward line load at height z, shared between the two web-to-flange lines."""
        lower, upper = self._heights(x1, x2)
        share = np.clip((z - lower) / (upper - lower), 0, 1)
        beyond = (np.minimum(z - lower, 0), np.maximum(z - upper, 0))
        torque = 0.0
        for edge, part, flange, lever in zip((-1, 1), (1 - share, share), (self.bottom, self.top), beyond, strict=True):
            for web in self.webs:
                line = web.along(edge, x1, x2)
                self.actions.push(line.terms(Z, -q * part / len(self.webs)))
                torque -= float(np.sum(q * part * line.weight * line.position[:, Y])) / len(self.webs)
            # Squeezing the flange's tips with q lever/width does the same work, as it rotates, as q on that lever.
            left, right = flange.along(-1, x1, x2), flange.along(1, x1, x2)
            squeeze = q * lever / (right.position[:, Y] - left.position[:, Y])
            self.actions.push(combine(left.terms(Y, squeeze), right.terms(Y, -squeeze)))
        # The foot of a wavy web is off centre. A lateral couple takes out the torque that this would add.
        if abs(torque) > 1e-6 * np.abs(q).max() * (x2 - x1):
            for edge in (-1, 1):
                self.actions.push(self.webs[0].along(edge, x1, x2).mean(Y, edge * torque / np.mean(upper - lower)))

    def load_ends(
        self, load: EndMoments | AxialLoad, ends: dict[float, int], plates: list[tuple[Plate, float]], plastic: bool
    ) -> None:
        """Normal stresses on end sections. `ends` maps x to +1 at the left and -1 at the right; plates carry a thickness."""
        for x, side in ends.items():
            if isinstance(load, AxialLoad):
                N, M = 1000 * load.value, 0.0
                marker = Marker(
                    "force", self._point(x, "centroid"), (side * float(np.sign(N)), 0, 0), f"{load.value:g} kN"
                )
            else:
                N, M = 0.0, 1e6 * (load.left if side > 0 else load.right)
                marker = Marker(
                    "moment", self._point(x, "centroid"), (0, side * float(np.sign(M)), 0), f"{M / 1e6:g} kNm"
                )
            if N or M:
                self.actions.markers.append(marker)
                sections = [(plate.across(x, order=12), t) for plate, t in plates]
                pressures = _end_pressures(sections, N, M, marker.position[Z], plastic)
                for (section, t), pressure in zip(sections, pressures, strict=True):
                    self.actions.push(section.terms(X, side * t * pressure))


def _end_pressures(
    sections: list[tuple[Samples, float]], N: float, M: float, z_centroid: float, plastic: bool
) -> list[np.ndarray]:
    """Pressures with the resultants N and M.

    A plastic block, where the section can reach one, keeps the loaded end from failing at first yield.
    """
    area = np.concatenate([section.weight * t for section, t in sections])
    y, z = (np.concatenate([section.position[:, axis] for section, _ in sections]) for axis in (Y, Z))
    z, bending = z - z_centroid, z - z_centroid
    if plastic:
        order = np.argsort(z)
        neutral = np.interp(area.sum() / 2, np.cumsum(area[order]) - area[order] / 2, z[order])
        bending = np.clip((z - neutral) / (0.05 * np.ptp(z)), -1, 1)
    shapes, levers = np.array([np.ones_like(z), bending, y]), np.array([np.ones_like(z), z, y])
    pressure = np.linalg.solve((levers * area) @ shapes.T, [N, M, 0.0]) @ shapes
    return np.split(pressure, np.cumsum([len(section.weight) for section, _ in sections])[:-1])
