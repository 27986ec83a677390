"""The webs of a channel or a box under loads and over supports (EN 1993-1-5:2006, 6 and 7.2)."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from gmnia.beam.scope import require
from gmnia.checks.check import Finding, lowest, outcome
from gmnia.checks.line_loads import Intensity
from gmnia.checks.transverse import INWARD, Force, loaded_flange, reaction, with_direct_stress
from gmnia.checks.wall_sections import WallSections
from gmnia.steel.classes import epsilon
from gmnia.steel.section import WEB
from gmnia.steel.webs import LoadedWeb
from gmnia.structure import Hold, LineLoad, PointLoad
from gmnia.structure.loads import bearing_extent


def has_flanged_webs(walls: WallSections) -> bool:
    return walls.profile.family in ("channel", "box")


def _is_bare(walls: WallSections, force: Force) -> bool:
    """Whether no diaphragm stands within its bearing, which counts up to a quarter of the web's depth to either side."""
    reach = min(max(force.x - force.x1, force.x2 - force.x), walls.resistance.web[0] / 4) + walls.profile.thickest
    return all(abs(x - force.x) > reach + plate.thickness / 2 for x, plate in walls.shape.diaphragms)


def _seat(walls: WallSections, x: float, upward: float) -> Force:
    return reaction(walls.solved, x, upward, walls.design.support_bearing or 0.0)


def bare_supports(walls: WallSections) -> list[float]:
    """Return those that bear on a web with no diaphragm."""
    loaded = (x for x, upward in walls.solved.reactions.items() if upward or seat_torque(walls, x))
    return [x for x in loaded if x not in walls.shape.connected_ends and _is_bare(walls, _seat(walls, x, 0.0))]


def bare_ends(walls: WallSections) -> list[float]:
    return [x for x in bare_supports(walls) if x in (0, walls.shape.span)]


def seat_torque(walls: WallSections, x: float) -> float:
    """Return the torque that a support exerts about its seat, where it also takes any sideways force."""
    own = [(hold, force) for hold, force in walls.solved.sideways_reactions if isinstance(hold, Hold) and hold.x == x]
    points = walls.profile.points
    return sum(
        force if hold.movement == "twist" else force * (points["bottom"][1] - points[hold.height][1] - hold.offset)
        for hold, force in own
        if hold.by in ("end", "support") and hold.movement in ("twist", "lateral")
    )


class _Web:
    """One web with its share of the loads and the reactions. The two of a box take a torque as a couple."""

    def __init__(self, walls: WallSections, y: float) -> None:
        self._walls, self._h_w, span = walls, walls.resistance.web[0], walls.shape.span
        self._of_force, self._of_torque = (0.5, 0.5 / y) if len(walls.profile.webs) > 1 else (1.0, 0.0)
        points, strips = [], defaultdict(list)
        for load in walls.solved.loads:
            if isinstance(load, PointLoad) and (flange := loaded_flange(walls.shape, load, load.x)):
                points.append(Force(load.x, *bearing_extent(load, span), flange, INWARD[flange] * self._share(load)))
            elif isinstance(load, LineLoad) and (flange := loaded_flange(walls.shape, load, load.extent[0])):
                strips[flange].append((*load.extent, INWARD[flange] * self._share(load)))
        self._lines = {flange: Intensity.of(strips[flange], span) for flange in INWARD}
        self._points = [force for force in (*points, *self._supports()) if force.value > 0]

    def _share(self, load: PointLoad | LineLoad) -> float:
        return load.value * (self._of_force + self._of_torque * self._walls.solved.member.y_of(load))

    def _supports(self) -> Iterator[Force]:
        """Without a given bearing, an inner support is a knife edge, and an end is left to the engineer."""
        walls = self._walls
        for x, upward in walls.solved.reactions.items():
            if 0 < x < walls.shape.span or (walls.design.support_bearing and x in bare_ends(walls)):
                yield _seat(walls, x, self._of_force * upward + self._of_torque * seat_torque(walls, x))

    def _stretches(self) -> Iterator[Force]:
        """Yield two web depths at the middle of each run of line load in each panel. Their loads come from `_pressing`."""
        for (flange, lines), panel in product(self._lines.items(), pairwise(self._walls.shape.panel_ends.tolist())):
            for start, end, sign in lines.runs():
                x1, x2 = max(start, panel[0]), min(end, panel[1])
                if sign > 0 and x2 > x1:
                    x, half = (x1 + x2) / 2, min((x2 - x1) / 2, self._h_w)
                    yield Force(x, x - half, x + half, flange, 0.0)

    def _pressing(self, force: Force, flange: str) -> float:
        """Return the point forces on a flange within half the web's depth of a force, and the line load on its bearing."""
        near = (each.value for each in self._points if each.flange == flange and abs(each.x - force.x) <= self._h_w / 2)
        return sum(near) + max(self._lines[flange].between(force.x1, force.x2), 0.0)

    def _rated(self, force: Force) -> Finding:
        """One that the other flange takes over half of is of type b."""
        walls, (h_w, t_w) = self._walls, self._walls.resistance.web
        F_Ed, opposed = (self._pressing(force, each) for each in sorted(INWARD, key=lambda each: each != force.flange))
        flange = next(wall for wall in walls.profile.plates if wall.role != WEB)
        most = t_w + 15 * epsilon(walls.fy) * flange.thickness  # 6.5(1)
        width = min(walls.profile.b / len(walls.profile.webs), most)
        panel = float(walls.shape.panel_length(np.array(force.x)))
        web = LoadedWeb(h_w, t_w, width, flange.thickness, panel, walls.fy, walls.solved.steel.E)
        to_end, end = min((force.x1, 0.0), (walls.shape.span - force.x2, walls.shape.span))
        is_at_an_open_end = to_end < h_w and _is_bare(walls, _seat(walls, end, 0.0))
        kinds = ["b" if opposed > F_Ed / 2 else "a"] + ["c"] * is_at_an_open_end
        found = min((web.resistance(kind, force.x2 - force.x1, to_end) for kind in kinds), key=lambda each: each.F_Rk)
        working = {"x_mm": force.x, "flange": force.flange, "type": found.kind, "f_ed_kn": F_Ed / 1e3}
        working |= {"h_w_mm": h_w, "t_w_mm": t_w, "b_f_mm": width, "t_f_mm": flange.thickness, "panel_mm": panel}
        working |= {
            "s_s_mm": min(force.x2 - force.x1, h_w),
            "c_mm": to_end,
            "m_2": found.m_2,
            "f_rk_kn": found.F_Rk / 1e3,
        }
        return outcome(found.F_Rk / F_Ed, found.F_Rk / F_Ed / walls.design.gamma_m1, **working)

    def findings(self, support: bool) -> Iterator[Finding]:
        forces = (force for force in (*self._points, *self._stretches()) if force.support == support)
        return (self._rated(force) for force in forces if _is_bare(self._walls, force))


def _findings(walls: WallSections, support: bool) -> list[Finding]:
    found = [each for (y, _), _ in walls.profile.webs for each in _Web(walls, y).findings(support)]
    require(found, "nothing presses on a bare web" + ", with a bearing that is known" * support)
    return found


def transverse_force(walls: WallSections, support: bool) -> Finding:
    return replace(lowest(_findings(walls, support)), note="The force is that on one web.")


def force_with_bending(walls: WallSections, support: bool) -> Finding:
    elastic = np.array([[min(own.elastic for own in axis.values())] for axis in walls.resistance.bending])
    use = walls.n + (np.abs(walls.acting) / elastic).sum(axis=0) / walls.fy

    def with_bending(found: Finding) -> Finding:
        eta_1, eta_2 = float(np.interp(found.working["x_mm"], walls.x, use)), 1 / (found.alpha_rk or math.inf)
        return with_direct_stress(found, eta_1, eta_2, walls.design.gamma_m0)

    return lowest(map(with_bending, _findings(walls, support)))
