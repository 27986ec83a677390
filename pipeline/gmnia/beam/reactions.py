"""The places at which a structure is held, and their first-order forces."""

from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
from pydantic import Field

from gmnia.base.record import Record
from gmnia.beam.member import SolvedMember, members_of
from gmnia.beam.solution import BeamSolution
from gmnia.beam.tubes import TubeElements
from gmnia.structure import AxialLoad, Hold, Member, Structure, forks_among


class Forces(Record):
    """What a support or a brace exerts on the structure. One that it cannot exert is left out."""

    basis: Literal["first_order", "gmnia"]
    vertical_kn: float | None = None
    """Upward."""
    axial_kn: float | None = None
    """Along x, at a cantilever's root, a frame's base, or an end that takes axial loads from along the member."""
    moment_knm: float | None = None
    """The bending moment at an end that is held against turning, positive if it sags or compresses an outer flange."""
    minor_moment_knm: float | None = None
    """The moment about z at a built-in end, positive if it compresses the side of positive y. Null as `lateral_kn` is."""
    lateral_kn: float | None = None
    """Along y. Null in first order, unless a load acts sideways or twists the member."""
    torque_knm: float | None = None
    """Of a fork, about an axis through `z_mm`, along x or along a frame's member. Null likewise."""


class Reaction(Record):
    kind: Literal["support", "fixed", "fork", "lateral", "twist", "continuous", "bearing", "base", "guided"]
    """A bearing only holds up, and a base is a frame's. A guided end holds only rotations.

    A continuous restraint is given by its middle and its resultant.
    """
    x_mm: float
    z_mm: float
    """The height at which it holds: a brace's own, or else that of the shear centre or the chord's axis."""
    holds: str
    """The part that it holds, in words."""
    compression_kn: float | None = None
    """In the flange, chord or column that a brace holds, at the given loads. It sets the brace's least design force."""
    at_loads: Forces
    """At a load factor of 1: from the GMNIA if that carries the loads, or else in first order."""
    at_limit: Forces | None
    """At `gmnia.alpha_ult`."""
    axis: tuple[float, float] = Field(default=(1.0, 0.0), exclude=True)
    """The direction of the member that it holds, in x and z."""
    reach: float = Field(default=0.0, exclude=True)
    """How far a continuous restraint runs to either side of its middle."""


# The keys of `Forces` that each kind of restraint has.
EXERTS = {
    "support": ("vertical_kn", "lateral_kn", "torque_knm"),
    "fixed": ("vertical_kn", "axial_kn", "moment_knm", "minor_moment_knm", "lateral_kn", "torque_knm"),
    "guided": ("moment_knm", "minor_moment_knm", "torque_knm"),
    "twist": ("torque_knm",),
    "continuous": ("lateral_kn",),
    "fork": ("lateral_kn", "torque_knm"),
    "lateral": ("lateral_kn",),
    "bearing": ("vertical_kn",),
    "base": ("vertical_kn", "axial_kn", "moment_knm", "lateral_kn"),
}


def _reaction(kind: Any, x: float, z: float, holds: str, compression: float | None, **known: float) -> Reaction:
    # Rounded, so that a force of nothing reads as 0.
    forces = dict.fromkeys(EXERTS[kind]) | {key: round(value, 9) + 0.0 for key, value in known.items()}
    braced: dict[str, Any] = {} if compression is None else {"compression_kn": round(max(compression, 0.0) / 1e3, 9)}
    at_loads = Forces.model_validate({"basis": "first_order"} | forces)
    return Reaction(kind=kind, x_mm=x, z_mm=z, holds=holds, at_loads=at_loads, at_limit=None, **braced)


def _compression(solved: SolvedMember, x: float, height: str) -> float:
    """In a flange, with the moment as a couple of flange forces. At the shear centre, in the more compressed one."""
    beside = np.clip(x + np.array([-1e-6, 1e-6]), 0, solved.length)  # a load may act just there
    N = solved.axial(beside)
    if not solved.shape.is_open:
        return float(N.max())
    foot, centroid, head = (solved.shape.level(each, x) for each in ("bottom", "centroid", "top"))
    top = (N * (centroid - foot) + solved.moment(beside)) / (head - foot)
    return float({"top": top, "bottom": N - top}.get(height, np.maximum(top, N - top)).max())


def _of_one_member(solved: SolvedMember) -> tuple[Reaction, ...]:
    """Of a beam or a column. What a fork holds already is left out."""
    member, holds, exerted = solved.shape, solved.member.holds, solved.sideways_reactions
    forks, upward = {*forks_among(holds), *(end.x for end in member.ends if end.held or end.guided)}, solved.reactions

    def level(hold: Hold) -> float:
        return float(member.level(hold.height, hold.x)) + hold.offset

    def sideways(x: float, z: float, movements: tuple[str, ...], only_at_z: bool = False) -> dict[str, float]:
        """The force of the holds at x, and their torque about the height z."""
        here = [(h, f) for h, f in exerted if isinstance(h, Hold) and h.x == x and h.movement in movements]
        here = [(h, f) for h, f in here if not only_at_z or level(h) == z]
        force = sum(f for h, f in here if h.movement == "lateral")
        torque = sum(f if h.movement == "twist" else -f * (level(h) - z) for h, f in here)
        found = {"lateral_kn": force / 1e3} if "lateral" in movements else {}
        return (found | ({"torque_knm": torque / 1e6} if "twist" in movements else {})) if exerted else {}

    found: dict[tuple[str, float, float], Reaction] = {}
    moments = solved.end_moments
    for x in sorted({*forks, *upward}):
        z = float(member.level("centroid" if x in moments else "shear_centre", x))
        known = {"vertical_kn": upward[x] / 1e3} if x in upward else {}
        # A guided end that is also braced or propped exerts forces too, and is listed as a fixed one.
        is_guided = x in member.tips and x in moments and not any(hold.x == x for hold in solved.member.restraints)
        known |= sideways(x, z, ("twist",) if is_guided else ("lateral", "twist")) if x in forks else {}
        kind = "fixed" if x in moments else "bearing" if x not in forks else "support" if x in upward else "fork"
        kind = "guided" if is_guided else kind
        along = -sum(load.along for load in solved.member.forces) * (x == member.base)
        if along or (kind == "fixed" and member.tips and x not in member.tips):
            along += sum(load.value for load in solved.loads if isinstance(load, AxialLoad)) * (1 if x == 0 else -1)
        known |= {"axial_kn": along / 1e3} if kind == "fixed" or along else {}
        if x in moments:
            known["moment_knm"] = float(moments[x]) / 1e6
            if exerted:
                known["minor_moment_knm"] = float(solved.sideways.plate_moments(np.array([x])).sum()) / 1e6
        squeezed = _compression(solved, x, "shear_centre") if kind in ("support", "fork") else None
        found[kind, x, z] = _reaction(kind, x, z, "the section", squeezed, **known)
    for hold in (hold for hold in holds if hold.x not in forks and hold.movement != "vertical"):
        x, z, kind = hold.x, level(hold), hold.movement
        part = "the section" if kind == "twist" else _part(solved, hold.height)
        known = sideways(x, z, (kind,), only_at_z=True)
        found[kind, x, z] = _reaction(kind, x, z, part, _compression(solved, x, hold.height), **known)
    for deck in (deck for deck in solved.member.decks if deck.lateral):
        x = (deck.x1 + deck.x2) / 2
        z = float(member.level(deck.height, x)) + deck.offset
        known = {"lateral_kn": sum(force for source, force in exerted if source == deck) / 1e3} if exerted else {}
        squeezed = max(_compression(solved, at, deck.height) for at in np.linspace(deck.x1, deck.x2, 21))
        held = _reaction("continuous", x, z, _part(solved, deck.height), squeezed, **known)
        found["continuous", x, z] = held.but(reach=x - deck.x1)
    return tuple(sorted(found.values(), key=lambda reaction: reaction.x_mm))


def _part(solved: SolvedMember, height: str) -> str:
    plate = "flange" if solved.shape.is_open else "wall"
    return "the shear centre" if height == "shear_centre" else f"the {height} {plate}"


def _of_a_truss(structure: Structure, elements: TubeElements) -> tuple[Reaction, ...]:
    """A truss that is held in its plane all over has no braces."""
    truss = structure.truss
    assert truss
    found = []
    for x, upward in elements.reactions.items():
        z = float(truss.level(truss.support, x))
        found.append(_reaction("bearing", x, z, f"the {truss.support} chord", None, vertical_kn=upward / 1e3))
    for chord in ("bottom", "top") if not truss.planar else ():
        places = {(hold.x, hold.offset) for hold in structure.chord(chord).holds if hold.movement == "lateral"}
        on_chord = elements.named(f"{chord} chord")
        for x, offset in sorted(places):
            distance = np.abs(elements.x[on_chord] - x)
            beside = elements.N[on_chord][distance <= distance.min() + truss.least_depth / 10]
            z = float(truss.level(chord, x))
            found.append(_reaction("lateral", x, z + offset, f"the {chord} chord", float(beside.max())))
    return tuple(sorted(found, key=lambda reaction: reaction.x_mm))


_SIDES = {"top": "outside", "bottom": "inside", "shear_centre": "web"}


def _frame_braces(part: Member, solved: SolvedMember) -> Iterator[tuple[tuple[Any, ...], Reaction]]:
    """Each with a key that is the same where two members share it."""

    def squeezed(x: float, height: str) -> float:
        return _compression(solved, float(np.clip(x, *part.clear)) - part.clear[0], height)

    for hold in part.restraints:
        at = part.point(hold.x, part.beam.level(hold.height, hold.x) + hold.offset)
        words = f"the {part.name} at {hold.x:.0f}" + f", {_SIDES[hold.height]}" * (hold.movement == "lateral")
        brace = _reaction(hold.movement, at[0], at[1], words, squeezed(hold.x, hold.height))
        yield (*part.point(hold.x).round(3), hold.movement, hold.height), brace.but(axis=part.along)
    for deck in (deck for deck in part.decks if deck.lateral):
        x = (deck.x1 + deck.x2) / 2
        at = part.point(x, part.beam.level(deck.height, x) + deck.offset)
        most = max(squeezed(each, deck.height) for each in np.linspace(deck.x1, deck.x2, 21))
        brace = _reaction("continuous", at[0], at[1], f"the {part.name}, {_SIDES[deck.height]}", most)
        yield (*at.round(3), "continuous"), brace.but(axis=part.along, reach=x - deck.x1)


def _of_a_frame(lines: list[SolvedMember]) -> tuple[Reaction, ...]:
    """The bases and the braces. Their places are in the frame's own x and z."""
    found = dict[tuple[Any, ...], Reaction]()
    solution = lines[0].solution
    for part, forces, solved in zip(solution.structure.members, solution.forces, lines, strict=True):
        if part.is_column:
            N, V, M = (float(values[0]) for values in forces(np.zeros(1)))
            z_pin = float(part.beam.level("shear_centre", 0.0))
            M -= N * z_pin
            known = {"vertical_kn": N / 1e3, "axial_kn": V * part.outward[0] / 1e3, "moment_knm": round(M / 1e6, 5)}
            x = round(part.point(0.0, z_pin)[0], 6) + 0.0
            found[part.origin] = _reaction("base", x, 0.0, f"the {part.name}", None, **known)
        found.update(() if solution.framework.planar else _frame_braces(part, solved))
    return tuple(found.values())


def reactions_of(solution: BeamSolution) -> tuple[Reaction, ...]:
    if solution.structure.truss:
        return _of_a_truss(solution.structure, TubeElements(solution))
    return _of_a_frame(members_of(solution)) if solution.structure.frame else _of_one_member(SolvedMember(solution))
