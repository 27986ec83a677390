"""The solver-neutral shell model that every family produces and every analysis takes. N, mm, MPa."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from gmnia.shells import Shells

OUT_OF_PLANE, IN_PLANE = "global_out_of_plane", "global_in_plane"
LATERAL_TORSIONAL, DISTORTIONAL, LOCAL = "lateral_torsional", "distortional", "local"
UNCLASSIFIED = "unclassified"
_FAILURES = {
    OUT_OF_PLANE: "flexural buckling about the weak axis",
    IN_PLANE: "flexural buckling about the strong axis",
    LATERAL_TORSIONAL: "lateral-torsional buckling",
}
_BY_SLICE = ("slices", "in_joint", "area", "I_y", "I_z", "W_y", "W_z")


@dataclass(frozen=True)
class CompressionPart:
    """A tube or a flange, which can buckle in compression. Arrays have a value for each slice."""

    name: str
    kind: Literal["tube", "flange"]
    axis: np.ndarray
    slices: np.ndarray
    """Its shells, with a row for each slice along the axis."""
    in_joint: np.ndarray
    """The slices whose stresses are too disturbed to give section forces."""
    area: np.ndarray
    I_y: np.ndarray
    I_z: np.ndarray
    W_y: np.ndarray
    W_z: np.ndarray
    curves: dict[str, str]
    """The buckling curve for each kind of global mode."""
    fy: float
    across: np.ndarray | None = None
    """If it is one flat wall of any section: the direction of its width. It bends that way, with I_z and W_z."""
    member: str | None = None
    """The member that such a wall bows with."""

    def of_slices(self, chosen: np.ndarray) -> "CompressionPart":
        by_slice: dict[str, Any] = {name: getattr(self, name)[chosen] for name in _BY_SLICE}
        return replace(self, **by_slice)


@dataclass(frozen=True)
class BowImperfection:
    """The bow that a flange or a tube needs between two restraints, if no buckling mode gives it one."""

    member: str
    in_plane: bool
    """Whether it bows in the structure's plane, or else sideways."""
    x: tuple[float, float]
    length: float
    nodes: np.ndarray
    shape: np.ndarray
    """How a bow of 1 mm moves those nodes."""
    fold: np.ndarray
    gauge: np.ndarray
    """The weights on the `fold`'s nodes that measure this bow in any displacement."""
    amplitude: float
    least: float
    """The bow that it needs even where the buckling mode is its own."""
    alpha: float
    """About the load factor at which it fails."""
    loss: float
    """The share of its resistance that the bow costs it."""
    either_way: bool = False
    """Whether its two signs differ, as the section is not the same on both sides."""

    def bow_in(self, displacement: np.ndarray) -> float:
        return float(np.sum(self.gauge * displacement[self.fold]))

    def bend_in(self, displacement: np.ndarray) -> float:
        """Return how far the length leaves the line between its ends, in its own direction but in any shape."""
        direction = self.gauge[np.argmax(np.linalg.norm(self.gauge, axis=1))]
        moved = displacement[self.fold] @ direction / max(float(np.linalg.norm(direction)), 1e-30)
        return float(np.abs(moved - np.linspace(moved[0], moved[-1], len(moved))).max())


@dataclass(frozen=True)
class Panel:
    """A stretch of plate that can buckle before the limit, and its row of buckles."""

    plate: str
    failure: str
    """What the failure is called, should this panel govern."""
    x: tuple[float, float]
    shells: np.ndarray
    nodes: np.ndarray
    shape: np.ndarray
    """How an amplitude of 1 mm moves those nodes."""
    amplitude: float
    against: int | None = None
    """A node whose sideways bow decides the worse sign: the amplitude gets the opposite one."""
    either_way: bool = False
    """Whether its two signs differ, as a stiffener stands on one side."""
    follows_twist: bool = True
    """Whether it turns over with the flanges' buckles, where the loads twist the member. A stiffener's has its own worst sign."""
    action: str | None = None
    """What buckles a web: "patch", "shear" or "compression". The first two have model factors from tests."""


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
    """They weigh those nodes' displacements. Their sum is 1 or -1 at the limit."""
    place: str | None = None
    """In words, where x would not tell it."""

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
class Modes:
    """How a structure's buckling modes are to be read, which its sections decide."""

    sideways: np.ndarray = field(default_factory=lambda: np.array([0.0, 1, 0]))
    """The direction that counts as out of its plane."""
    is_lopsided: bool = False
    """Whether a section differs from its mirror image. Either sign of a mode may then be the worse, and either kind."""
    shortest_wave: float = 0.0
    """A mode with a shorter half-wave is local, however its folds move."""
    steepest: float = math.inf
    """The largest amplitude of a mode that twists, over its half-wave."""
    twisting: tuple[str, ...] = (LATERAL_TORSIONAL, DISTORTIONAL)
    """The kinds of mode that twist. In an open section that is laid flat, an upright one does too."""
    twists_by_a_curve: bool = True
    """Whether the size of a bow with twist has been held against the buckling curves, as that of an I-section has."""
    corners: np.ndarray = field(default_factory=lambda: np.empty(0, dtype=int))
    """The nodes on further folds, which move as a section distorts."""
    failures: Mapping[str, str] = field(default_factory=lambda: _FAILURES)
    """What a failure in each kind of global mode is called."""

    @property
    def axes(self) -> np.ndarray:
        """The directions along x, sideways and upright, as rows."""
        return np.array([(1.0, 0, 0), self.sideways, np.cross((1.0, 0, 0), self.sideways)])


@dataclass(frozen=True, kw_only=True)
class Features:
    """What the analysis needs beside the shells, to make imperfections and to tell how the structure fails."""

    local_amplitude: np.ndarray
    """For each shell, the equivalent imperfection of its plate (EN 1993-1-5:2006, Table C.2)."""
    compression_parts: list[CompressionPart]
    members: list[Sequence[np.ndarray] | np.ndarray]
    """The shells of each member, with a row for each whole cross-section. A user's own mesh has no members."""
    folds: np.ndarray
    """The nodes where plates meet. They stay still in a local mode."""
    mirror_axes: tuple[int, ...]
    """The axes along which structure, supports and loads are their own mirror image."""
    modes: Modes = field(default_factory=Modes)
    markers: list[Marker] = field(default_factory=list)
    bows: list[BowImperfection] = field(default_factory=list)
    panels: list[Panel] = field(default_factory=list)
    regions: list[Region] = field(default_factory=list)
    gauges: list[Gauge] = field(default_factory=list)
    sway: BowImperfection | None = None
    """The lean of a frame, which every imperfect shape has."""
    owner: np.ndarray | None = None
    station: np.ndarray | None = None
    """Where members have axes of their own: the name of each shell's, and how far along it the shell lies."""
    slenderness: np.ndarray | None = None
    """The slenderness sqrt(fy/sigma_cr) of each shell's plate."""
    fine: np.ndarray | None = None
    """The shells that are small enough for a hinge."""
    gauge_length: float = 0.0
    """The length over which strains are averaged, which is the smallest side of a cross-section."""
    load_size: float = 0.0
    """Without members: the sum of the growing loads' sizes. Their work over this is how far they have moved."""
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Model(Features, Shells):
    """A solver sees only its `Shells`."""

    def place_of(self, shell: int) -> str:
        """Return in words where a shell lies."""
        if self.owner is not None and not self.members:
            x, y, z = np.rint(self.points.position[shell].mean(axis=0)).astype(int)
            return f"x = {x}, y = {y}, z = {z} mm ({self.owner[shell]})"
        if self.owner is None or self.station is None:
            return f"x = {self.nodes[self.shells[shell], 0].mean():.0f} mm"
        return str(self.owner[shell]) + ("" if np.isnan(x := self.station[shell]) else f", x = {x:.0f} mm")

    @property
    def open_section(self) -> bool:
        return any(part.kind == "flange" for part in self.compression_parts)
