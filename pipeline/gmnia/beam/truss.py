"""A truss as a 3D frame with rigid joints.

The frame lies in a plane, so its six freedoms a node split exactly into three in the plane
(u, w, rotation) and three out of it (v and two rotations). Only axial forces soften it.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from gmnia.beam.basis import FUNCTIONS, POINTS, WEIGHTS, element_shapes, lowest_mode, unit_mode
from gmnia.beam.struts import IN_PLANE, OUT_OF_PLANE, Struts
from gmnia.steel.hollow import HollowSection
from gmnia.structure import (
    CHORDS,
    LineLoad,
    PointLoad,
    Structure,
)
from gmnia.structure.loads import (
    load_stations,
)

_SAMPLES = np.linspace(0, 1, 11)
_BAR = np.array([[1.0, -1], [-1, 1]])
_INNER = FUNCTIONS - 4


@dataclass(frozen=True)
class _Layout:
    points: np.ndarray
    """(x, z) of each node."""
    ends: np.ndarray
    names: list[str]
    sections: list[HollowSection]
    chords: dict[str, np.ndarray]
    """Each chord's nodes, by rising x."""

    def node(self, chord: str, x: float) -> int:
        nodes = self.chords[chord]
        return int(nodes[np.argmin(np.abs(self.points[nodes, 0] - x))])


def _layout(structure: Structure) -> _Layout:
    truss = structure.truss
    assert truss
    braces, chords = truss.braces(), {}
    points: list[tuple[float, float]] = []
    for chord in CHORDS:
        wanted = [getattr(brace, f"x_{chord}") for brace in braces] + (
            [0.0, truss.span] if chord == truss.support else []
        )
        wanted += list(truss.outline[0][1:-1]) if chord == "top" else []
        wanted += [*structure.chord(chord).restraint_stations, *load_stations(structure.chord(chord).loads)]
        xs = np.unique(wanted)
        xs = xs[np.append(True, np.diff(xs) > truss.least_depth / 200)]
        chords[chord] = len(points) + np.arange(len(xs))
        points += zip(xs, truss.level(chord, xs), strict=True)
    layout = _Layout(np.array(points), np.empty(0), [], [], chords)
    members = [
        (f"{chord} chord", tube, *pair)
        for chord, nodes in chords.items()
        for tube in [truss.chord(chord)]
        for pair in pairwise(nodes.tolist())
    ]
    members += [(b.name, b.section, layout.node("bottom", b.x_bottom), layout.node("top", b.x_top)) for b in braces]
    return _Layout(
        layout.points, np.array([m[2:] for m in members]), [m[0] for m in members], [m[1] for m in members], chords
    )


@dataclass(frozen=True)
class _Flexure:
    """Bending with shear, which lowers a stocky chord's critical load by some 5 %. Arrays are by element."""

    stiffness: np.ndarray
    bowing: np.ndarray
    """Geometric stiffness under a unit tension."""
    spread: np.ndarray
    """Nodal forces of a unit line load."""
    deflection: np.ndarray
    moment: np.ndarray

    @classmethod
    def of(cls, lengths: np.ndarray, EI: np.ndarray, GA: np.ndarray) -> "_Flexure":
        n, dx, c = len(POINTS), (lengths[:, None] * WEIGHTS)[..., None], (EI / GA)[:, None, None]
        # With w the part due to bending, the rotation is w' and the whole deflection w - (EI/GA) w''.
        w = element_shapes(np.concatenate([POINTS, _SAMPLES]), lengths[:, None], orders=4)
        to_ends = np.tile(np.eye(FUNCTIONS), (len(lengths), 1, 1))
        to_ends[:, (0, 2)] -= c * w[2][:, (n, -1)]
        w = w @ np.linalg.inv(to_ends)
        value, slope = w[0] - c * w[2], w[1] - c * w[3]

        def square(f: np.ndarray) -> np.ndarray:
            return (f[:, :n] * dx).swapaxes(1, 2) @ f[:, :n]

        EI = EI[:, None, None]
        return cls(
            EI * (square(w[2]) + c * square(w[3])),
            square(slope),
            np.sum(value[:, :n] * dx, axis=1),
            value[:, n:],
            EI * w[2, :, n:],
        )


class _Frame:
    """Element freedoms: the seven of bending, then two of stretch (in plane) or twist (out of plane)."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.layout = structure, _layout(structure)
        ends, count = self.layout.ends, len(self.layout.ends)
        run = np.diff(self.layout.points[ends], axis=1)[:, 0]
        self.lengths = np.linalg.norm(run, axis=1)
        self.cos, self.sin = run.T / self.lengths
        first_inner = 3 * len(self.layout.points)
        inner = first_inner + _INNER * np.arange(count)[:, None] + np.arange(_INNER)
        self.freedoms = np.hstack([(3 * ends[..., None] + np.arange(3)).reshape(count, 6), inner])
        self.size = first_inner + _INNER * count
        known = {s: (s.area, s.I_y, s.I_z, s.I_t, *s.shear_areas) for s in set(self.layout.sections)}
        self.area, self.I_y, self.I_z, self.I_t, A_z, A_y = np.array([known[s] for s in self.layout.sections]).T
        E, G = structure.steel.E, structure.steel.G
        self.upright = _Flexure.of(self.lengths, E * self.I_y, G * A_z)
        square = all(s.h == s.b for s in known)
        self.sideways = self.upright if square else _Flexure.of(self.lengths, E * self.I_z, G * A_y)

    def to_local(self, in_plane: bool) -> np.ndarray:
        """In plane a node has (u, w, slope); out of plane (v, dv/dx, dv/dz)."""
        c, s, turn = self.cos, self.sin, np.zeros((len(self.lengths), FUNCTIONS + 2, 6 + _INNER))
        for end in (0, 1):
            lateral, slope, along, at = 2 * end, 2 * end + 1, FUNCTIONS + end, 3 * end
            if in_plane:
                turn[:, lateral, at], turn[:, lateral, at + 1], turn[:, slope, at + 2] = -s, c, 1
                turn[:, along, at], turn[:, along, at + 1] = c, s
            else:
                turn[:, lateral, at], turn[:, slope, at + 1], turn[:, slope, at + 2] = 1, c, s
                turn[:, along, at + 1], turn[:, along, at + 2] = -s, c
        turn[:, 4:FUNCTIONS, 6:] = np.eye(_INNER)
        return turn

    def assemble(self, turn: np.ndarray, flexural: np.ndarray, bar: np.ndarray) -> np.ndarray:
        local = np.zeros((len(bar), FUNCTIONS + 2, FUNCTIONS + 2))
        local[:, :FUNCTIONS, :FUNCTIONS], local[:, FUNCTIONS:, FUNCTIONS:] = (
            flexural,
            (bar / self.lengths)[:, None, None] * _BAR,
        )
        places = self.freedoms[:, :, None] * self.size + self.freedoms[:, None, :]
        return np.bincount(places.ravel(), (turn.swapaxes(1, 2) @ local @ turn).ravel(), self.size**2).reshape(
            self.size, -1
        )

    def local(self, turn: np.ndarray, displacement: np.ndarray) -> np.ndarray:
        return (turn @ displacement[self.freedoms, None])[..., 0]

    def loads(self, turn: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """In-plane forces, and each node's load times its height above the chord's axis."""
        layout, forces, levers = self.layout, np.zeros(self.size), np.zeros(len(self.layout.points))
        for chord, load in [(name, load) for name in CHORDS for load in self.structure.chord(name).loads]:
            if isinstance(load, PointLoad):
                node = layout.node(chord, load.x)
                forces[3 * node + 1] -= load.value
                levers[node] += load.value * load.offset
            elif isinstance(load, LineLoad):
                x1, x2 = load.extent
                cover = np.diff(np.clip(layout.points[layout.ends, 0], x1, x2))[:, 0] / self.lengths
                q = load.value * cover * (np.array(layout.names) == f"{chord} chord")
                local = -(q * self.cos)[:, None] * self.upright.spread
                np.add.at(forces, self.freedoms, (local[:, None] @ turn[:, :FUNCTIONS])[:, 0])
                down_the_slope = -(q * self.sin * self.lengths / 2)[:, None]
                np.add.at(forces, self.freedoms, down_the_slope * turn[:, FUNCTIONS:].sum(axis=1))
                np.add.at(levers, layout.ends, (q * self.lengths / 2 * load.offset)[:, None])
        return forces, levers

    def buckle(
        self, turn: np.ndarray, K: np.ndarray, K_G: np.ndarray, flexure: _Flexure
    ) -> tuple[float, np.ndarray, np.ndarray]:
        alpha, vector = lowest_mode(K, K_G)
        local = self.local(turn, vector)[:, :FUNCTIONS, None]
        return alpha, *unit_mode((flexure.deflection @ local)[..., 0], (flexure.moment @ local)[..., 0])


def _hold(K: np.ndarray, places: set[tuple[int, float]]) -> None:
    """Stiff springs on freedoms, each on a lever that brings in its node's last rotation."""
    own = np.diag(K).copy()
    for freedom, lever in places:
        at, weights = [freedom, freedom - freedom % 3 + 2], [1.0, lever]
        K[np.ix_(at, at)] += 1e5 * own[freedom] * np.outer(weights, weights)


@dataclass(frozen=True)
class TrussStatics:
    """First-order results at a load factor of 1. Arrays are (element, point); the last axis of a vector is x, z."""

    names: list[str]
    points: np.ndarray
    displacement: np.ndarray
    N: np.ndarray
    """Compression."""
    M: np.ndarray
    V: np.ndarray
    reactions: dict[float, float]
    """The upward force of each support, by its x."""


def _solve_statics(frame: _Frame, turn: np.ndarray, forces: np.ndarray) -> tuple[TrussStatics, np.ndarray]:
    """The results, and the in-plane stiffness with its supports."""
    structure, layout, E = frame.structure, frame.layout, frame.structure.steel.E
    unsupported = frame.assemble(turn, frame.upright.stiffness, E * frame.area)
    assert structure.truss
    supports = {hold.x for hold in structure.chord(structure.truss.support).holds if hold.movement == "vertical"}
    upward = {x: 3 * layout.node(structure.truss.support, x) + 1 for x in sorted(supports)}
    K = unsupported.copy()
    _hold(K, {(3 * layout.node(structure.truss.support, 0.0), 0.0), *((freedom, 0.0) for freedom in upward.values())})
    scale = 1 / np.sqrt(np.diag(K))
    solution = scale * np.linalg.solve(K * np.outer(scale, scale), scale * forces)
    reactions = {x: float(unsupported[freedom] @ solution - forces[freedom]) for x, freedom in upward.items()}

    moved = frame.local(turn, solution)
    bending, start, stretch = moved[:, :FUNCTIONS, None], moved[:, -2:-1], np.diff(moved[:, -2:])
    axis = np.column_stack([frame.cos, frame.sin])[:, None]
    normal = np.column_stack([-frame.sin, frame.cos])[:, None]
    points = layout.points[layout.ends[:, :1]] + (frame.lengths[:, None] * _SAMPLES)[..., None] * axis
    displacement = (start + stretch * _SAMPLES)[..., None] * axis + (frame.upright.deflection @ bending) * normal
    M = (frame.upright.moment @ bending)[..., 0]
    N = -(E * frame.area / frame.lengths)[:, None] * stretch * np.ones_like(M)
    V = np.gradient(M, _SAMPLES, axis=1, edge_order=2) / frame.lengths[:, None]
    return TrussStatics(layout.names, points, displacement, N, M, V, reactions), K


def truss_statics(structure: Structure) -> TrussStatics:
    frame = _Frame(structure)
    turn = frame.to_local(in_plane=True)
    return _solve_statics(frame, turn, frame.loads(turn)[0])[0]


def analyse_truss(structure: Structure) -> Struts:
    truss, frame = structure.truss, _Frame(structure)
    assert truss
    layout, turn = frame.layout, frame.to_local(in_plane=True)
    forces, levers = frame.loads(turn)
    statics, K = _solve_statics(frame, turn, forces)
    tension, moments = -statics.N[:, 0], statics.M
    bowing = tension[:, None, None] * frame.upright.bowing
    modes: dict[str, Any] = {IN_PLANE: frame.buckle(turn, K, frame.assemble(turn, bowing, 0 * tension), frame.upright)}

    modes[OUT_OF_PLANE] = (np.inf, 0 * moments, 0 * moments)
    if not truss.planar:
        turn = frame.to_local(in_plane=False)
        K = frame.assemble(turn, frame.sideways.stiffness, structure.steel.G * frame.I_t)
        held = set()
        for chord, hold in [(name, hold) for name in CHORDS for hold in structure.chord(name).holds]:
            # A hold against twist stands beside a lateral one, and so is as good as a second one at another height.
            node, lever = layout.node(chord, hold.x), truss.chord(chord).h if hold.movement == "twist" else hold.offset
            if not hold.rigid:
                at = [3 * node, 3 * node + 2]
                K[np.ix_(at, at)] += hold.stiffness * np.outer((1.0, lever), (1.0, lever))
            elif hold.movement != "vertical":
                held.add((node, lever))
        _hold(K, {(3 * node, offset) for node, offset in held})
        bowing = tension[:, None, None] * frame.sideways.bowing
        K_G = frame.assemble(turn, bowing, tension * (frame.I_y + frame.I_z) / frame.area)
        twists = 3 * np.arange(len(levers)) + 2
        K_G[twists, twists] -= levers
        modes[OUT_OF_PLANE] = frame.buckle(turn, K, K_G, frame.sideways)
    alphas, shapes, mode_moments = ({kind: mode[i] for kind, mode in modes.items()} for i in range(3))
    x, N, V = statics.points[..., 0], statics.N, statics.V
    return Struts(layout.names, layout.sections, x, N, moments, alphas, mode_moments, shapes, V, statics.reactions)
