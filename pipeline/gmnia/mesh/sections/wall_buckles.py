"""The buckles of any section of walls: in each flat, across a web in shear or under a load, and of its folds."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gmnia.mesh.plate import Y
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
from gmnia.mesh.sections.wall_mesh import WallMesh
from gmnia.mesh.sections.wall_sweep import risk_of, stresses_at
from gmnia.model import Panel
from gmnia.steel.centre_lines import Node, ends_of
from gmnia.steel.imperfections import OUTSTAND_TWIST, panel_imperfection
from gmnia.steel.profile import Profile
from gmnia.steel.section import LIP, WEB
from gmnia.survey.flats import Span, free_end, is_mirrored, name_of
from gmnia.survey.plates import Risk, Zone
from gmnia.survey.walls import stress_ratio


def _signs(profile: Profile, first: int) -> dict[int, int]:
    """Return the side to which each flat wall buckles, along its `Span.normal`, so that the folds keep their angles.

    A wall between two folds turns one way at its start, and the other way at its end.
    """
    signs, turns, waiting = dict[int, int](), dict[Node, int](), [first]
    while waiting:
        ends = ends_of(profile.plates[number := waiting.pop(0)])
        known = next((i for i, end in enumerate(ends) if end in turns), None)
        signs[number] = 1 if known is None else turns[ends[known]] * (1 - 2 * known)
        turns = {ends[0]: signs[number], ends[1]: -signs[number]} | turns
        met = (i for i, wall in enumerate(profile.plates) if set(ends_of(wall)) & set(ends))
        waiting += [i for i in met if i not in signs and i not in waiting]
    return signs


class WallBuckles:
    def __init__(self, mesh: WallMesh, is_a_strut: bool) -> None:
        self.mesh, self.profile, self.x, self.is_a_strut = mesh, mesh.profile, mesh.x, is_a_strut
        self.is_mirrored = is_mirrored(self.profile, 0)

    def _shells_of(self, walls: tuple[int, ...]) -> np.ndarray:
        """Return those of some flat walls, and of the bends between them."""
        ends = {end for i in walls for end in ends_of(self.mesh.walls[i].wall)}
        own = (each for each in self.mesh.walls if set(ends_of(each.wall)) <= ends)
        return np.concatenate([each.shells for each in own])

    def _named(self, name: str) -> tuple[int, ...]:
        return tuple(i for i, wall in enumerate(self.profile.plates) if name_of(self.profile, wall) == name)

    def _tip_of(self, span: Span) -> int | None:
        """Return 0 if it starts at a free edge, and 1 if it ends at one."""
        return next((end for end in (0, 1) if free_end(self.profile, span.walls[-end]) == end), None)

    def _amplitude(self, span: Span, zone: Zone) -> float:
        if self._tip_of(span) is not None:
            return OUTSTAND_TWIST * sum(float(self.profile.plates[i].width) for i in span.walls)
        return float(panel_imperfection(self.mesh.member.shape.panel_length(np.array(zone.crest)), span.depth))

    def _across(self, span: Span, zone: Zone, nodes: np.ndarray) -> np.ndarray:
        """Return buckles of up to 1, square to a span."""
        x, up, side = self.x[nodes], span.shares(self.mesh.surface.nodes[nodes, Y:]), zone.risk.side
        if (tip := self._tip_of(span)) is not None:
            return zone.wave(x) * (up if tip else 1 - up)
        if zone.risk.action == "shear":
            return in_shear(zone, x, up)
        if zone.risk.action == "patch":
            return under_a_load(zone, x, up if side > 0 else 1 - up, crest_under_a_load(span.thickness, span.depth))
        edges = stresses_at(zone)[span.walls[0]]
        return in_compression(zone, x, up if edges[1] >= edges[0] else 1 - up, stress_ratio(edges))

    def _panel(self, zone: Zone, name: str, ways: list[tuple[Span, int]], room: np.ndarray) -> Iterator[Panel]:
        """Each span comes with its sign. `room` is what earlier buckles have left of each node, and these take theirs."""
        mesh, action, shape = self.mesh, zone.risk.action, np.zeros_like(self.mesh.surface.nodes)
        shells = [self._shells_of(span.walls) for span, _ in ways]
        for (span, sign), nodes in zip(ways, map(mesh.nodes_of, shells), strict=True):
            moved = sign * self._amplitude(span, zone) * self._across(span, zone, nodes) * room[nodes]
            shape[nodes, Y:] += np.outer(moved, span.normal).round(12)
            room[nodes] *= 1 - zone.envelope(self.x[nodes])
        amplitude, own = max(self._amplitude(span, zone) for span, _ in ways), np.concatenate(shells)
        is_a_stem = action == "compression" and self._tip_of(ways[0][0]) is not None
        failure = f"{'shear' if action == 'shear' else 'local'} buckling of the {name}"
        failure = WEB_FAILURES[action] if name == WEB and not is_a_stem else failure
        if shape.any():
            covered = own[zone.covers(mesh.middles[own])]
            yield mesh.panel(name, failure, zone.extent, covered, mesh.nodes_of(own), shape / amplitude, amplitude)

    def _in_compression(self, zone: Zone, room: np.ndarray) -> Iterator[Panel]:
        """The first web's leading crest goes towards positive y. A lopsided outstand may turn with a twist, or against it."""
        signs = _signs(self.profile, self._named(WEB)[0])
        for name in zone.seeded:
            walls = [self.profile.plates[i] for i in self._named(name)]
            turns = not self.is_mirrored and any(wall.kind == "outstand" and wall.role != LIP for wall in walls)
            ways = [(Span.of(self.profile, (i,)), signs[i]) for i in self._named(name)]
            yield from (replace(panel, either_way=turns) for panel in self._panel(zone, name, ways, room))

    def _of_a_span(self, zone: Zone, span: Span, room: np.ndarray) -> Iterator[Panel]:
        """One of several webs bulges away from the others."""
        is_alone = len(self.profile.webs) == 1
        sign = 1 if is_alone or span.normal @ (span.start - self.profile.points["centroid"]) > 0 else -1
        for panel in self._panel(zone, zone.seeded[0], [(span, sign)], room):
            if zone.risk.action == "patch":
                against = node_under_a_load(self.mesh, zone)
                panel = replace(panel, against=against, either_way=not (self.is_mirrored and is_alone))
            yield replace(panel, action=zone.risk.action)

    def _moved(self, zone: Zone) -> np.ndarray:
        """Return how a crest of distortion moves each node, in mm."""
        moved, points = risk_of(zone).moved, self.mesh.surface.nodes
        assert moved is not None
        return np.column_stack([0 * self.x, self.mesh.between_strips(moved, points)])

    def _distortion(self, zone: Zone) -> Panel:
        """A lip that turns in differs from one that turns out, unless a beam has a row of them. Its shells move most."""
        mesh, crest = self.mesh, self._moved(zone)
        size = np.linalg.norm(crest, axis=1)
        shells = np.flatnonzero((size[mesh.surface.shells].min(axis=1) > 0.7 * size.max()) & zone.covers(mesh.middles))
        shape = crest * zone.wave(self.x)[:, None] / size.max()
        panel = mesh.panel("folds", "distortional buckling", zone.extent, shells, mesh.nodes, shape, float(size.max()))
        return replace(panel, either_way=self.is_a_strut or len(zone.edges) <= 3)

    def panels(self, zones: list[Zone]) -> Iterator[Panel]:
        room, seeded = np.ones(len(self.x)), [zone for zone in zones if zone.seeded]
        yield from (self._distortion(zone) for zone in seeded if zone.risk.action == "distortion")
        for zone in by_precedence(seeded):
            if span := risk_of(zone).span:
                yield from self._of_a_span(zone, span, room)
            elif zone.risk.action == "compression":
                yield from self._in_compression(zone, room)

    def layered(self, zones: list[Zone]) -> np.ndarray:
        """Return a mask of the shells in which a buckle may fold."""
        mesh = self.mesh
        mask, places = np.zeros(len(mesh.middles), dtype=bool), mesh.surface.nodes[mesh.surface.shells, Y:].mean(axis=1)
        for zone in (zone for zone in zones if zone.seeded):
            near, span = np.zeros_like(mask), risk_of(zone).span
            if span and zone.risk.action == "shear":
                near[self._shells_of(span.walls)] = True
            elif span:
                near[mesh.shells] = (np.abs(span.shares(places) - (zone.risk.side > 0)) < 0.55)[mesh.shells]
            elif zone.risk.action == "distortion":
                size = np.linalg.norm(self._moved(zone), axis=1)[mesh.surface.shells].max(axis=1)
                near = size > 0.15 * size.max()
            else:
                for number in (i for name in zone.seeded for i in self._named(name)):
                    shells, edges = mesh.walls[number].shells, stresses_at(zone)[number]
                    stress = np.interp(Span.of(self.profile, (number,)).shares(places[shells]), (0, 1), edges)
                    near[shells] = stress > -0.1 * edges.max()
            mask |= near & zone.in_core(mesh.middles)
        return mask

    def slenderness(self, risks: list[Risk]) -> np.ndarray:
        """Return that of the wall that each shell lies in."""
        own = (risk for risk in risks if risk.action in ("compression", "shear"))
        return slenderness_of(self.mesh, own, lambda name: self._shells_of(self._named(name)))
