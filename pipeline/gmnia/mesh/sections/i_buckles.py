"""The buckles of an I-section's web panels and flange outstands."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from gmnia.mesh.details.copes import clear_of_copes
from gmnia.mesh.details.corrugation import fold_buckles
from gmnia.mesh.details.stiffeners import stiffener_bows, stiffener_buckles
from gmnia.mesh.member import MemberMesh
from gmnia.mesh.sections.buckles import (
    WEB_FAILURES,
    by_precedence,
    crest_under_a_load,
    in_compression,
    in_shear,
    node_under_a_load,
    slenderness_of,
    under_a_load,
)
from gmnia.model import Panel
from gmnia.steel.corrugation import Trapezoid
from gmnia.steel.imperfections import OUTSTAND_TWIST, panel_imperfection
from gmnia.steel.section import FLANGES, WEB
from gmnia.survey.i_section import TEES, web_steps
from gmnia.survey.plates import Risk, Zone


class IBuckles:
    def __init__(self, mesh: MemberMesh) -> None:
        self.mesh, self.beam, self.x = mesh, mesh.member.beam, mesh.x
        self.h_w = self.beam.section(self.x).h_w
        self.up = np.clip(0.5 + (mesh.surface.nodes[:, 2] - self.beam.web_middle(self.x)) / self.h_w, 0, 1)
        """Of each node, from 0 at the foot of the web to 1 at its head."""
        self.web_nodes = mesh.nodes_of(mesh.on_the_web)

    def _with_covers(self, plate: str) -> np.ndarray:
        """Return the shells of a plate, and of the cover plates on it."""
        shells = self.mesh.shells_of(plate)
        covers = [each.shells for each in self.mesh.walls if each.beneath is not None and each.beneath.max() in shells]
        return np.concatenate([shells, *covers])

    def _across(self, zone: Zone, up: np.ndarray, depth: np.ndarray) -> np.ndarray:
        """Return buckles of up to 1 over one part of the web. `up` runs from 0 to 1 over it, and `depth` is its share."""
        x, side = self.x, zone.risk.side
        towards = up if side > 0 else 1 - up
        if zone.risk.action == "patch":
            here = self.beam.section(zone.crest)
            crest = crest_under_a_load(here.t_w, float(here.h_w)) / np.maximum(depth, 1e-9)
            # Under a short stiffener, the web folds below its toe.
            under = [each.depth or 0.0 for each in self.beam.stiffeners if abs(each.x - zone.crest) < here.h_w / 4]
            toe = max(under, default=0.0) / float(here.h_w) * (side > 0)
            return under_a_load(zone, x, towards, np.minimum(crest + toe, 0.7 if toe else 0.5))
        if zone.risk.action == "shear":
            return in_shear(zone, x, up)
        return in_compression(zone, x, towards, 1 + (zone.stress_ratio - 1) * depth)

    def _web_buckles(self, zone: Zone, a: float) -> np.ndarray:
        """Return sideways movements in mm. The parts between stiffeners buckle to alternate sides, each by its own size."""
        beam = self.beam.shape_at(zone.crest)
        parts, moved = list(pairwise(beam.subpanels(self.x)))[:: -1 if zone.risk.side > 0 else 1], 0 * self.x
        for number, (low, high) in enumerate(parts, start=bool(beam.longitudinal_stiffeners)):
            up = np.clip((self.up - low) / np.maximum(high - low, 1e-9), 0, 1)
            amplitude = panel_imperfection(a, (high - low) * self.h_w)
            moved += (-1) ** number * amplitude * self._across(zone, up, high - low)
        return moved

    def _panel(self, zone: Zone, plate: str, failure: str, amplitude: float, shape: np.ndarray) -> Panel:
        mesh, action, shells = self.mesh, zone.risk.action, self._with_covers(plate)
        nodes, covered = self.web_nodes if plate == WEB else mesh.nodes_of(shells), zone.covers(mesh.middles[shells])
        covered &= clear_of_copes(self.beam, mesh.middles[shells]) > (0.5 if plate == WEB else -1)
        panel = mesh.panel(plate, failure, zone.extent, shells[covered], nodes, shape, amplitude)
        panel = replace(panel, action=action) if plate == WEB else panel
        if action == "patch":
            return replace(panel, against=node_under_a_load(mesh, zone))
        has_flats = bool(self.beam.shape_at(zone.crest).longitudinal_stiffeners)
        return replace(panel, either_way=plate == WEB and action == "compression" and has_flats)

    def _web_panels(self, zone: Zone, a: float, room: np.ndarray) -> Iterator[Panel]:
        """`a` is the length of the zone's panel, and `room` what earlier buckles have left of each node."""
        h_w, wave = float(self.beam.section(zone.crest).h_w), self.beam.wave
        amplitude = panel_imperfection(
            a, float(np.diff(self.beam.shape_at(zone.crest).subpanels(zone.crest)).max() * h_w)
        )
        shape = np.outer(self._web_buckles(zone, a) * room / amplitude, (0, 1, 0))
        if np.abs(shape[self.web_nodes]).max() > 1e-9:
            yield self._panel(zone, WEB, WEB_FAILURES[zone.risk.action], amplitude, shape)
        if isinstance(wave, Trapezoid):
            amplitude, shape = float(panel_imperfection(wave.widest, h_w)), fold_buckles(self.mesh, wave, zone, self.up)
            yield self._panel(zone, WEB, WEB_FAILURES["shear"], amplitude, shape)

    def _flange_panel(self, zone: Zone) -> Panel:
        """The flange turns as the web's edge does."""
        x, side, nodes, wave = self.x, zone.risk.side, self.mesh.surface.nodes, self.beam.wave
        tip = float(self.beam.shape_at(zone.crest).flange(side).width.at(zone.crest)) / 2
        turn, weld = zone.wave(x), np.interp(x, *nodes[self.mesh.fold(side), :2].T)
        if isinstance(wave, Trapezoid) and wave.flat + 2 * wave.run > tip:
            # Each wide outstand buckles between its creases, and all of them go the same way.
            tip, turn = tip + wave.depth / 2, zone.envelope(x) * np.cos(np.pi * wave.phase(x, self.beam.span))
        shape = np.outer(side * turn * (nodes[:, 1] - weld) / tip, (0, 0, 1))
        failure = f"local buckling of the {self.mesh.word_for(FLANGES[side])}"
        return self._panel(zone, FLANGES[side], failure, OUTSTAND_TWIST * tip, shape)

    def panels(self, zones: list[Zone]) -> Iterator[Panel]:
        room, ends, crests = clear_of_copes(self.beam, self.x), self.beam.panel_ends, dict[int, float]()
        stops = np.union1d(ends, web_steps(self.beam))
        for zone in by_precedence(zones):
            if WEB in zone.seeded:
                number = int(np.searchsorted(ends[1:-1], zone.crest))
                crests.setdefault(int(np.searchsorted(stops[1:-1], zone.crest)), zone.crest)
                yield from self._web_panels(zone, float(np.diff(ends)[number]), room)
                room = room * (1 - zone.envelope(self.x))
            if zone.risk.action == "compression" and FLANGES[zone.risk.side] in zone.seeded:
                yield from (panel for panel in [self._flange_panel(zone)] if len(panel.nodes))  # unless it is coped
        is_compressed = any(WEB in zone.seeded and zone.risk.action == "compression" for zone in zones)
        for number, (x1, x2) in enumerate(pairwise(stops)):
            if self.beam.shape_at(crest := crests.get(number, (x1 + x2) / 2)).longitudinal_stiffeners:
                yield from stiffener_buckles(self.mesh, self.up, (x1, x2), crest, is_compressed)
        yield from stiffener_bows(self.mesh, self.up)

    def layered(self, zones: list[Zone]) -> np.ndarray:
        """Return a mask of the shells in which a buckle may fold."""
        mesh, up = self.mesh, self.up[self.mesh.surface.shells].mean(axis=1)
        mask = np.zeros(len(up), dtype=bool)
        for zone in (zone for zone in zones if zone.seeded):
            side, action = zone.risk.side, zone.risk.action
            if self.beam.web.wave_length and action == "shear":  # it buckles by stretching its waves, not by bending
                continue
            roles = [*zone.seeded, FLANGES[side]] if action == "patch" else list(zone.seeded)
            near = np.abs(up - (side > 0)) < (1 if action == "shear" else 0.55)
            if action == "opening":
                roles, near = list(FLANGES.values()) if TEES in zone.seeded else [WEB], up >= 0
            shells = mesh.shells_of(*roles)
            mask[shells] |= (zone.in_core(mesh.middles) & near)[shells]
        return mask

    def slenderness(self, risks: list[Risk]) -> np.ndarray:
        """Return that of the plate that each shell lies in."""
        actions = ("compression",) if self.beam.corrugated else ("compression", "shear")
        own = (risk for risk in risks if risk.action in actions and risk.member == self.mesh.member.name)
        return slenderness_of(self.mesh, own, self.mesh.shells_of)
