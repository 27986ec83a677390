"""The imperfect shapes of an I-beam: a bow for each bay, and buckles for its web panels and flange outstands."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gmnia.case.beam import Beam
from gmnia.mesh.bows import bay_of
from gmnia.mesh.patches import Surface
from gmnia.mesh.plate import Plate
from gmnia.model import Bay, Panel
from gmnia.risks import Survey
from gmnia.risks.bays import Span
from gmnia.risks.beam import FLANGES, WEB
from gmnia.risks.plates import Zone
from gmnia.steel.imperfections import OUTSTAND_TWIST, panel_imperfection

_WEB_FAILURES = {
    "compression": "web buckling in compression",
    "shear": "shear buckling of the web",
    "patch": "web buckling under the load",
}


@dataclass(frozen=True)
class Shapes:
    beam: Beam
    surface: Surface
    grids: dict[str, np.ndarray]
    """The elements of the top flange, the bottom flange and the web."""

    @property
    def x(self) -> np.ndarray:
        return self.surface.nodes[:, 0]

    @property
    def middles(self) -> np.ndarray:
        """x of each shell."""
        return self.x[self.surface.shells].mean(axis=1)

    @property
    def up(self) -> np.ndarray:
        """Of each node, from 0 at the foot of the web to 1 at its head."""
        section, foot = self.beam.section(self.x), self.beam.level("bottom", self.x)
        return np.clip((self.surface.nodes[:, 2] - foot - section.t_bottom / 2) / section.h_w, 0, 1)

    def _plate(self, name: str) -> Plate:
        return Plate(self.surface.nodes, self.surface.shells[self.grids[name]])

    def bay(self, span: Span) -> Bay:
        """A flange bows as its sections turn about the other flange."""
        bow, shape = span.at(self.x), np.zeros_like(self.surface.nodes)
        side = -1 if span.member == FLANGES[-1] else 1
        if span.upright:
            shape[:, 2] = bow
        else:
            turn = side * bow / self.beam.section(self.x).h_s
            pivot = self.beam.level("bottom" if side > 0 else "top", self.x)
            shape[:, 1], shape[:, 2] = turn * (self.surface.nodes[:, 2] - pivot), -turn * self.surface.nodes[:, 1]
        fold = self._plate(WEB).edge_nodes(side)
        return bay_of(span, shape, fold, self.x[fold], np.array([1.0, 0, 0]), self.x[fold])

    def _web_buckles(self, zone: Zone) -> np.ndarray:
        """Sideways, up to 1."""
        x, up, side = self.x, self.up, zone.risk.side
        towards = up if side > 0 else 1 - up
        if zone.risk.action == "patch":  # close under the load, where a web folds; worse than the eigenmode
            return zone.wave(x) * np.sin(np.pi * towards**4)
        if zone.risk.action == "shear":  # ridges that lean towards the tension diagonal
            lean = side * (up - 0.5) * 0.55 * zone.half_wave * zone.envelope(x)
            return zone.wave(x + lean) * np.sin(np.pi * up)
        # The crest moves from mid-depth towards the compressed flange as the other flange goes into tension.
        return zone.wave(x) * np.sin(np.pi * towards ** float(np.interp(zone.stress_ratio, (-3, -1, 1), (4, 2, 1))))

    def _panel(self, zone: Zone, plate: str, failure: str, amplitude: float, shape: np.ndarray) -> Panel:
        shells = self.grids[plate].ravel()
        nodes = np.unique(self.surface.shells[shells])
        nodes = nodes[shape[nodes].any(axis=1)]
        fold = self._plate(WEB).edge_nodes(zone.risk.side)
        # Under a load, a buckle away from the loaded flange's bow adds to the load's eccentricity.
        against = int(fold[np.argmin(np.abs(self.x[fold] - zone.crest))]) if zone.risk.action == "patch" else None
        covered = shells[zone.covers(self.middles[shells])]
        return Panel(plate, failure, zone.extent, covered, nodes, shape[nodes], amplitude, against)

    def panels(self, zones: list[Zone]) -> Iterator[Panel]:
        x, (_, y, _) = self.x, self.surface.nodes.T
        section, room = self.beam.section(x), np.ones_like(x)
        ribs = np.unique([0.0, self.beam.span, *(rib.x for rib in self.beam.stiffeners)])
        # Where two kinds of buckle meet in the web, the earlier one has the room.
        for zone in sorted(zones, key=lambda zone: (zone.risk.action != "patch", zone.alpha)):
            here, side = self.beam.section(zone.crest), zone.risk.side
            if WEB in zone.seeded:
                a = float(np.diff(ribs)[np.searchsorted(ribs, zone.crest) - 1])
                amplitude, shape = panel_imperfection(a, float(here.h_w)), np.zeros((len(x), 3))
                shape[:, 1] = self._web_buckles(zone) * room * panel_imperfection(a, section.h_w) / amplitude
                room = room * (1 - zone.envelope(x))
                if shape.any():
                    yield self._panel(zone, WEB, _WEB_FAILURES[zone.risk.action], amplitude, shape)
            if zone.risk.action == "compression" and FLANGES[side] in zone.seeded:
                tip, shape = float(here.b_top if side > 0 else here.b_bottom) / 2, np.zeros((len(x), 3))
                weld = np.interp(x, *self.surface.nodes[self._plate(WEB).edge_nodes(side), :2].T)
                shape[:, 2] = side * zone.wave(x) * (y - weld) / tip  # turning as the web's edge does
                failure = f"local buckling of the {FLANGES[side]}"
                yield self._panel(zone, FLANGES[side], failure, OUTSTAND_TWIST * tip, shape)

    def layered(self, zones: list[Zone]) -> np.ndarray:
        """The shells in which a buckle may fold."""
        mask, up = np.zeros(len(self.surface.shells), dtype=bool), self.up[self.surface.shells].mean(axis=1)
        for zone in zones:
            side, action, core = zone.risk.side, zone.risk.action, zone.in_core(self.middles)
            plates = [*zone.seeded, *([FLANGES[side]] if action == "patch" and zone.seeded else [])]
            near = np.abs(up - (side > 0)) < (1 if action == "shear" else 0.55)
            if self.beam.corrugated and action == "shear":  # it buckles by stretching its waves, hardly bending them
                continue
            for plate in plates:
                shells = self.grids[plate].ravel()
                mask[shells] |= (core & near)[shells]
        return mask

    def slenderness(self, survey: Survey) -> np.ndarray:
        """Of the plate that each shell lies in."""
        values, x = np.zeros(len(self.surface.shells)), self.middles
        for risk in (risk for risk in survey.risks if risk.action in ("compression", "shear")):
            for plate in risk.plates if not (self.beam.corrugated and risk.action == "shear") else ():
                shells = self.grids[plate.plate].ravel()
                stressed = plate.slenderness * (plate.critical < 1e20)
                values[shells] = np.maximum(values[shells], np.interp(x[shells], risk.s, stressed))
        return values
