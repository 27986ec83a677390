"""The solver-neutral shell model that every family produces and every analysis takes. N, mm, MPa."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from gmnia.shell import GaussPoints
from gmnia.steel.materials import Steel

# A weighted sum of displacements, as {(node, axis): weight}. As a tie, it is held at zero.
Terms = dict[tuple[int, int], float]

OUT_OF_PLANE, IN_PLANE = "global_out_of_plane", "global_in_plane"
LATERAL_TORSIONAL, DISTORTIONAL, LOCAL = "lateral_torsional", "distortional", "local"


def normalised(terms: Terms) -> Terms:
    """Scale a sum so that the sizes of its weights add up to 1."""
    total = sum(map(abs, terms.values()))
    return {place: weight / total for place, weight in terms.items()}


@dataclass(frozen=True)
class Strut:
    """A part that can buckle in compression: a tube, or a flange. Arrays have a value per slice."""

    name: str
    kind: Literal["tube", "flange"]
    axis: np.ndarray
    slices: np.ndarray
    """Elements, a row for each slice along the axis."""
    in_joint: np.ndarray
    """Slices whose stresses are too disturbed to give section forces."""
    area: np.ndarray
    I_y: np.ndarray
    I_z: np.ndarray
    W_y: np.ndarray
    W_z: np.ndarray
    curves: dict[str, str]
    """Buckling curve for each kind of global mode."""
    fy: float


@dataclass(frozen=True)
class Spring:
    """On a weighted sum of displacements. An infinite stiffness makes it a tie."""

    terms: Terms
    stiffness: float
    role: Literal["point", "deck", "fillet"] = "point"
    """A restraint at a point, a piece of a continuous one, or the torsion stiffness that fillets add."""


@dataclass(frozen=True)
class Bay:
    """A flange or a tube between two restraints, and the bow that it needs if no buckling mode gives it one."""

    member: str
    upright: bool
    """Whether it bows in the structure's plane, or else sideways."""
    x: tuple[float, float]
    length: float
    nodes: np.ndarray
    shape: np.ndarray
    """Of those nodes, for a bow of 1 mm."""
    fold: np.ndarray
    gauge: np.ndarray
    """Weights on the `fold`'s nodes that measure this bow in any displacement."""
    amplitude: float
    least: float
    """The bow that it needs even where the buckling mode is its own."""
    alpha: float
    """About the load factor at which it fails."""
    loss: float
    """The share of its resistance that the bow costs it."""

    def bow_in(self, displacement: np.ndarray) -> float:
        return float(np.sum(self.gauge * displacement[self.fold]))

    def bend_in(self, displacement: np.ndarray) -> float:
        """How far the bay leaves the line between its ends, in its own direction but in any shape."""
        direction = self.gauge[np.argmax(np.linalg.norm(self.gauge, axis=1))]
        moved = displacement[self.fold] @ direction / max(float(np.linalg.norm(direction)), 1e-30)
        return float(np.abs(moved - np.linspace(moved[0], moved[-1], len(moved))).max())


@dataclass(frozen=True)
class Panel:
    """A stretch of plate that can buckle before the limit, and its row of buckles."""

    plate: str
    failure: str
    """In words, should it govern."""
    x: tuple[float, float]
    shells: np.ndarray
    nodes: np.ndarray
    shape: np.ndarray
    """Of those nodes, for an amplitude of 1 mm."""
    amplitude: float
    against: int | None = None
    """A node whose sideways bow the buckle must oppose, to be at its worst."""
    either_way: bool = False
    """Whether its two signs differ, as a stiffener stands on one side."""
    follows_twist: bool = True
    """Whether it turns over with the flanges' buckles, where the loads twist the member. A stiffener's has its own worst sign."""


@dataclass(frozen=True)
class Region:
    """Shells whose yielding has a name of its own."""

    failure: str
    shells: np.ndarray


@dataclass(frozen=True)
class Gauge:
    """A deformation that counts as failure once it reaches a limit, however much more could be carried."""

    failure: str
    x: float
    nodes: np.ndarray
    weights: np.ndarray
    """On those nodes' displacements. Their sum is 1 or -1 at the limit."""

    def reading(self, displacement: np.ndarray) -> float:
        return abs(float(np.sum(self.weights * displacement[self.nodes])))


@dataclass(frozen=True)
class Marker:
    """A support, restraint or load, for drawing. A fork, a fixed end or a deck reaches from `position` to `end`."""

    kind: Literal["support", "clamp", "fork", "lateral", "twist", "deck", "force", "across", "udl", "moment"]
    position: tuple[float, float, float]
    direction: tuple[float, float, float] = (0.0, 0.0, 0.0)
    label: str = ""
    end: tuple[float, float, float] | None = None


@dataclass(frozen=True)
class Model:
    nodes: np.ndarray
    shells: np.ndarray
    """Eight nodes each: four corners, then four mid-sides."""
    thickness: np.ndarray
    local_amplitude: np.ndarray
    """For each shell, the equivalent imperfection of its plate (EN 1993-1-5:2006, Table C.2)."""
    held: np.ndarray
    """Translations held at zero, (nodes, 3)."""
    ties: list[Terms]
    load: np.ndarray
    """Nodal forces of the growing loads, at a load factor of 1."""
    struts: list[Strut]
    members: list[Sequence[np.ndarray] | np.ndarray]
    """Elements of whole cross-sections, a row for each slice."""
    folds: np.ndarray
    """Nodes where plates meet. They stay still in a local mode."""
    shape_ties: list[Terms]
    """Ties that keep plates from bending across their width. The first term is the node that follows."""
    length: float
    mirror_axes: tuple[int, ...]
    """Axes along which structure, supports and loads are their own mirror image."""
    markers: list[Marker] = field(default_factory=list)
    springs: list[Spring] = field(default_factory=list)
    standing: np.ndarray | None = None
    """Nodal forces that are applied first, and held."""
    steels: tuple[Steel, ...] = ()
    steel_number: np.ndarray | None = None
    """For each shell, its place among `steels`. Without it, all are of the case's steel."""
    bays: list[Bay] = field(default_factory=list)
    panels: list[Panel] = field(default_factory=list)
    regions: list[Region] = field(default_factory=list)
    gauges: list[Gauge] = field(default_factory=list)
    sway: Bay | None = None
    """The lean of a frame, which every imperfect shape has."""
    owner: np.ndarray | None = None
    station: np.ndarray | None = None
    """Where members have axes of their own: the name of each shell's, and how far along it the shell lies."""
    slenderness: np.ndarray | None = None
    """Of each shell's plate: sqrt(fy/sigma_cr)."""
    fine: np.ndarray | None = None
    """Shells that are small enough for a hinge."""
    gauge_length: float = 0.0
    """Over which strains are averaged: the smallest side of a cross-section."""
    residual: np.ndarray | None = None
    """Stress along x over fy at each shell's four Gauss points."""
    collar: np.ndarray | None = None
    """Shells that stay elastic, as they only bring a load in."""
    butting: np.ndarray | None = None
    """Shells that stop at the face of an earlier plate that they meet, so that no steel counts twice.

    Each such plate has a number of its own, and the other shells have 0.
    """
    layered: np.ndarray | None = None
    """Shells that may yield in bending, and so need more points through their thickness."""
    cut: np.ndarray | None = None
    """In half of a structure, the nodes on its plane of symmetry, which is square to x."""
    notes: list[str] = field(default_factory=list)

    def mask(self, shells: np.ndarray | None) -> np.ndarray:
        """One of the optional masks of shells, with none set if it is absent."""
        return np.zeros(len(self.shells), dtype=bool) if shells is None else shells

    def of_steels(self, own: Steel, value: Callable[[Steel], float]) -> np.ndarray:
        """A value of each shell's steel. `own` is the case's."""
        if self.steel_number is None:
            return np.full(len(self.shells), value(own))
        return np.array([value(steel) for steel in self.steels])[self.steel_number]

    def place_of(self, shell: int) -> str:
        """In words."""
        if self.owner is None or self.station is None:
            return f"x = {self.nodes[self.shells[shell], 0].mean():.0f} mm"
        return str(self.owner[shell]) + ("" if np.isnan(x := self.station[shell]) else f", x = {x:.0f} mm")

    def load_at(self, alpha: float) -> np.ndarray:
        return alpha * self.load + (0.0 if self.standing is None else self.standing)

    @property
    def loaded(self) -> np.ndarray:
        return (self.load != 0) | (self.load_at(0.0) != 0)

    @property
    def supports(self) -> list[Spring]:
        """The ties, then the springs."""
        return [*(Spring(tie, np.inf) for tie in self.ties), *self.springs]

    def displaced(self, shift: np.ndarray) -> "Model":
        return replace(self, nodes=self.nodes + shift)

    @cached_property
    def points(self) -> GaussPoints:
        return GaussPoints.of(self.nodes, self.shells)

    @property
    def open_section(self) -> bool:
        return any(strut.kind == "flange" for strut in self.struts)

    @cached_property
    def supported(self) -> np.ndarray:
        """Translations at which a reaction can act."""
        mask = self.held.copy()
        for support in self.supports:
            for place in support.terms:
                mask[place] = True
        return mask

    def imbalance(self, forces: np.ndarray, alpha: float) -> float:
        """How far reactions and loads are from balancing, or the loads from their pattern, over the total load.

        `forces` are those that hold each node in its place.
        """
        supported, load = self.supported.copy(), self.load_at(alpha)
        if self.cut is not None:
            supported[self.cut, 0] = True
        resultant = np.sum(np.where(supported, forces, load), axis=0)
        pattern = np.sum((forces - load) * np.sign(load) * ~supported)
        return float(max(np.abs(resultant).max(), abs(pattern)) / np.abs(load).sum())
