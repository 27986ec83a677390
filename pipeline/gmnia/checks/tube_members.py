"""The members of a truss or a column: their forces, classes, resistances and critical loads."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from gmnia.beam.member import SolvedMember
from gmnia.beam.scope import require
from gmnia.beam.solution import BeamSolution
from gmnia.beam.tubes import TubeElements, tube_curve
from gmnia.checks.factors import factor, first_yield, while_plastic
from gmnia.model import IN_PLANE, OUT_OF_PLANE
from gmnia.steel.buckling import reduction_factor
from gmnia.steel.classes import stress_ratio, web_classes
from gmnia.steel.effective import effective_tube
from gmnia.steel.hollow import HollowSection, RoundSection
from gmnia.structure import Member, PointLoad
from gmnia.structure.loads import is_axial, is_short

_TRACE = 1e-4


@dataclass(frozen=True)
class BucklingLength:
    """A member in one plane."""

    length: float
    """Between the points that hold it in that plane."""
    second_moment: float
    N: float
    """The largest compression over that length."""
    ends_held: bool = True
    """Whether both ends are held in that plane. If not, pinned ends give no lower bound."""
    alpha_cr: float = math.inf
    pinned: bool = False
    """Whether alpha_cr is that of the member alone with pinned ends, and not the whole structure's."""


@dataclass(frozen=True)
class CompressionMember:
    """A brace, a chord between two joints, or a column between two supports."""

    name: str
    role: str
    tube: HollowSection
    element: int
    """The one with the highest class."""
    x: float
    N: float
    along: np.ndarray
    M: np.ndarray
    planes: dict[str, BucklingLength]

    @property
    def place(self) -> dict[str, Any]:
        return {"member": self.name, "x_mm": self.x}

    @property
    def alpha_cr(self) -> float:
        return min(plane.alpha_cr for plane in self.planes.values())

    @property
    def is_chord(self) -> bool:
        return self.role == "chord"


class Tubes:
    """Arrays run over the rows of `elements`: all those of a lattice, or one stretch of a `solved` member."""

    def __init__(
        self, solution: BeamSolution, solved: SolvedMember | None = None, stretch: tuple[float, float] | None = None
    ) -> None:
        self.structure = structure = solution.structure
        self.elements = elements = TubeElements(solution, stretch)
        self.solved = solved
        self.options = structure.options
        self.fy, self.curve = structure.steel.fy, tube_curve(structure)
        self.N = elements.N[np.arange(len(elements.N)), np.abs(elements.N).argmax(axis=1)]
        self.M = np.abs(elements.M).max(axis=1)
        N_gross, M_gross, _ = elements.resistances(self.fy)[..., 0]
        usage = np.abs(self.N) / N_gross + self.M / M_gross
        self.alpha_yield = first_yield(usage)

        known = {
            s: (s.h, s.b, s.t, s.area, s.I_y, s.W_pl_y, *effective_tube(s, self.fy)) for s in set(elements.sections)
        }
        sizes: np.ndarray = np.array([known[s] for s in elements.sections]).T
        self.h, self.b, self.t, self.area = sizes[0], sizes[1], sizes[2], sizes[3]
        I_y, W_pl, A_eff, W_eff = sizes[4], sizes[5], sizes[6], sizes[7]
        self.round = isinstance(elements.sections[0], RoundSection)
        self.W_el = 2 * I_y / self.h
        self._M_z, self._sideways_stress = 0.0, 0.0
        if solved and solved.lateral_loads:
            tube = elements.sections[0]
            self._M_z = float(np.abs(solved.sideways.plate_moments(elements.x[0])[0]).max())
            self._sideways_stress = self._M_z * tube.b / (2 * tube.I_z)
        stress = np.abs(self.N) / self.area + self.M / self.W_el + self._sideways_stress
        self.classes = self._classes(self._share_at_buckling() * self.fy / np.maximum(stress, 1e-200))
        self.section_class = int(self.classes[(self.N > 0) | (usage >= 0.5 * usage.max())].max())
        slender = np.array([section.compression_class(self.fy) == 4 for section in elements.sections])
        # A strut without bending is classed in pure compression, whatever moments the analysis finds in it.
        self.N_strut = self.fy * np.where(slender, A_eff, self.area)
        self.N_Rk = self.fy * np.where((self.classes == 4) & (self.N > 0), A_eff, self.area)
        self.M_Rk = self.fy * np.select([self.classes <= 2, self.classes == 3], [W_pl, self.W_el], W_eff)

    def _share_at_buckling(self) -> float:
        """Of first yield. Tension improves a web's class, so it counts only as far as it is there when the member buckles."""
        if not self.solved or self.N[0] >= 0:
            return 1.0
        return reduction_factor(math.sqrt(self.alpha_yield / self.solved.lateral.alpha), "d")

    def _classes(self, alpha: np.ndarray) -> np.ndarray:
        """EN 1993-1-1 Table 5.2 with c = side - 3 t, under each element's largest moments times a load factor.

        A sideways moment compresses one of the webs over its whole depth.
        """
        if self.round:
            is_compressed = self.N / self.area + self.M / self.W_el > 0
            return np.where(is_compressed, self.elements.sections[0].compression_class(self.fy), 1)
        web = np.maximum(self.h - 3 * self.t, self.t)
        axial, bending = self.N / self.area, self.M / self.W_el
        even, at_edge = axial + self._sideways_stress, bending * web / self.h
        on_a_web = alpha * (self.N / 2 + self._M_z / (self.b - self.t))
        compressed = np.clip(0.5 + on_a_web / (2 * web * self.t * self.fy), 0, 1)
        webs = web_classes(web, self.t, self.fy, compressed, stress_ratio(even + at_edge, even - at_edge))
        flange = web_classes(self.b - 3 * self.t, self.t, self.fy, 1.0, 1.0)
        return np.maximum(np.where(even + bending > 0, webs, 1), np.where(axial + bending > 0, flange, 1))

    def section_factors(self, plastic: np.ndarray) -> np.ndarray:
        """From those of (element, point) with `classes`, which are the classes at first yield and may not last."""

        def keeps_its_class(alpha: np.ndarray) -> np.ndarray:
            return (self.classes > 2) | (self._classes(alpha) <= 2)

        stress = np.abs(self.elements.N.T) / self.area + np.abs(self.elements.M.T) / self.W_el
        return while_plastic(keeps_its_class, plastic.T, factor(self.fy, stress)).T

    def compressed_members(self) -> list[CompressionMember]:
        require(self._members and math.isfinite(min(self.elements.alphas.values())), "no member is in compression")
        return self._members

    @cached_property
    def _members(self) -> list[CompressionMember]:
        noise = 1e-6 * np.abs(self.N).max()
        members = [member for member in (self._spans() if self.solved else self._truss_members()) if noise < member.N]
        return self._with_own_critical_loads(members) if members and not self.solved else members

    def _spans(self) -> Iterator[CompressionMember]:
        assert self.solved
        elements, tube = self.elements, self.elements.sections[0]
        # Compression elsewhere in the member amplifies the moments here too. With a trace of it, 6.3.3 gives just that.
        N = max(float(self.N[0]), _TRACE * self.solved.largest_axial)
        planes = {
            kind: BucklingLength(self.solved.length, I, N, alpha_cr=elements.alphas[kind])
            for kind, I in ((OUT_OF_PLANE, tube.I_z), (IN_PLANE, tube.I_y))
        }
        for x1, x2 in pairwise(np.unique([0.0, *self.solved.springs, self.solved.length])):
            inside = (elements.x > x1) & (elements.x < x2)
            if inside.sum() > 1:
                x, M = elements.x[inside], elements.M[inside]
                yield CompressionMember(elements.names[0], "column", tube, 0, (x1 + x2) / 2, N, x, M, planes)

    def _truss_members(self) -> Iterator[CompressionMember]:
        truss, elements = self.structure.truss, self.elements
        assert truss
        for chord in ("top", "bottom"):
            yield from self._chord_panels(chord)
        for brace in truss.braces():
            i, tube = elements.names.index(brace.name), brace.section
            length, N = brace.length, float(self.N[i])
            # Its ends move sideways with the chords.
            planes = {
                OUT_OF_PLANE: BucklingLength(length, tube.I_z, N, ends_held=False),
                IN_PLANE: BucklingLength(length, tube.I_y, N),
            }
            along = np.linspace(0, length, elements.M.shape[1])
            yield CompressionMember(
                brace.name, "brace", tube, i, float(elements.middles[i]), N, along, elements.M[i], planes
            )

    def _chord_panels(self, chord: str) -> Iterator[CompressionMember]:
        truss, elements = self.structure.truss, self.elements
        assert truss
        name, joints, tube = f"{chord} chord", truss.joints(chord), truss.chord(chord)
        on_chord, middle = elements.named(name), elements.middles
        holds = [hold for hold in self.structure.chord(chord).holds if hold.rigid and hold.movement == "lateral"]
        braced, held = {hold.x for hold in holds if hold.by != "end"}, {hold.x for hold in holds}
        if truss.support == chord:  # it runs on to its seats
            held |= {joints[0], joints[-1]}
        stretches = []
        for x1, x2 in pairwise(sorted({joints[0], joints[-1], *braced})):
            inside = on_chord & (middle > x1) & (middle < x2)
            N = float(self.N[inside].max(initial=0.0))
            stretches.append((inside, BucklingLength(x2 - x1, tube.I_z, N, ends_held={x1, x2} <= held)))
        for x1, x2 in pairwise(joints):
            inside = on_chord & (middle > x1) & (middle < x2)
            crossed = [buckling for elements, buckling in stretches if elements[inside].any()]
            if not crossed:
                continue
            N = float(self.N[inside].max())
            sideways = max(crossed, key=lambda buckling: buckling.N * buckling.length**2)
            sideways = replace(sideways, ends_held=all(each.ends_held for each in crossed))
            planes = {OUT_OF_PLANE: sideways, IN_PLANE: BucklingLength(x2 - x1, tube.I_y, N)}
            element = int(max(np.flatnonzero(inside), key=lambda i: (self.classes[i], self.N[i])))
            x, M = elements.x[inside].ravel(), elements.M[inside].ravel()
            yield CompressionMember(name, "chord", tube, element, (x1 + x2) / 2, N, x, M, planes)

    def _with_own_critical_loads(self, members: list[CompressionMember]) -> list[CompressionMember]:
        """Give each member the higher of two lower bounds: the truss's critical factor, and its own with pinned ends."""
        planes: list[dict[str, BucklingLength]] = [{} for _ in members]
        for kind in (OUT_OF_PLANE, IN_PLANE):
            whole, bucklings = self.elements.alphas[kind], [member.planes[kind] for member in members]
            euler = [
                math.pi**2 * self.structure.steel.E * each.second_moment / each.length**2 / each.N for each in bucklings
            ]
            # If no pinned member explains the truss's mode, the joints or restraints give way, and pins flatter them all.
            scale = min(whole / min(euler), 1.0)
            for buckling, own, found in zip(bucklings, euler, planes, strict=True):
                pinned = buckling.ends_held and scale * own > whole * (1 + 1e-6)
                found[kind] = replace(buckling, alpha_cr=scale * own if pinned else whole, pinned=pinned)
        return [replace(member, planes=found) for member, found in zip(members, planes, strict=True)]


def concentrated_loads(member: Member) -> Iterator[float]:
    """Yield where a tube has point loads, and line loads that are as good as those."""
    assert member.tube
    for load in (load for load in member.forces if not load.is_weight):
        if isinstance(load, PointLoad):
            yield from [load.x] * (not is_axial(load))
        elif is_short(load, member.length, member.tube.section.h):
            yield sum(load.extent) / 2
