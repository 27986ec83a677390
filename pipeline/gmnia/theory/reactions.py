"""The places at which a structure is held, and their first-order forces."""

from typing import Any, Literal

import numpy as np

from gmnia.case import Case
from gmnia.record import Record
from gmnia.theory.line import Line
from gmnia.theory.struts import Struts


class Forces(Record):
    """What a support or a brace exerts on the structure. One that it cannot exert is left out."""

    basis: Literal["first_order", "gmnia"]
    vertical_kn: float | None = None
    """Upward."""
    axial_kn: float | None = None
    """Along x, at a fixed end."""
    moment_knm: float | None = None
    """The bending moment at a fixed end, positive if it sags."""
    lateral_kn: float | None = None
    """Along y. Only imperfections bring it about, so it is null in first order."""
    torque_knm: float | None = None
    """Of a fork, about an axis along x through `z_mm`. Null in first order."""


class Reaction(Record):
    kind: Literal["support", "fixed", "fork", "lateral", "bearing"]
    """As a restraint's kind. A truss has bearings, which hold it up, and a lateral brace for each chord."""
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


_EXERTS = {
    "support": ("vertical_kn", "lateral_kn", "torque_knm"),
    "fixed": ("vertical_kn", "axial_kn", "moment_knm", "lateral_kn"),
    "fork": ("lateral_kn", "torque_knm"),
    "lateral": ("lateral_kn",),
    "bearing": ("vertical_kn",),
}


def exerted(kind: str) -> tuple[str, ...]:
    """The keys of `Forces` that this kind of restraint has."""
    return _EXERTS[kind]


def _reaction(kind: Any, x: float, z: float, holds: str, compression: float | None, **known: float) -> Reaction:
    # Rounded, so that a force of nothing reads as 0.
    forces = dict.fromkeys(exerted(kind)) | {key: round(value, 9) + 0.0 for key, value in known.items()}
    braced = {} if compression is None else {"compression_kn": round(max(compression, 0.0) / 1e3, 9)}
    at_loads = Forces.model_validate({"basis": "first_order"} | forces)
    return Reaction(kind=kind, x_mm=x, z_mm=z, holds=holds, at_loads=at_loads, at_limit=None, **braced)


def _compression(line: Line, x: float, height: str) -> float:
    """In a flange, with the moment as a couple of flange forces. At the shear centre, in the more compressed one."""
    beam, N = line.case.beam, line.statics.compression
    if beam is None:
        return N
    s, M = beam.section(x), float(line.statics.moment(np.array([x]))[0])
    top = float((N * s.z_centroid + M) / s.h_s)
    return {"top": top, "bottom": N - top}.get(height, max(top, N - top))


def line_reactions(line: Line) -> tuple[Reaction, ...]:
    """Of a beam or a column. A brace at a fork adds nothing, and is left out."""
    statics, whole = line.statics, "the section"

    def level(height: str, x: float) -> float:
        return float(line.level(height, np.array(x)))

    forks: dict[float, Reaction] = {}
    if statics.cantilever:
        forces = {"vertical_kn": statics.root_reaction() / 1e3, "axial_kn": statics.compression / 1e3}
        forces["moment_knm"] = float(statics.moment(np.zeros(1))[0]) / 1e6
        forks[0.0] = _reaction("fixed", 0.0, level("centroid", 0.0), whole, None, **forces)
    for x, upward in statics.reactions().items():
        squeezed = _compression(line, x, "shear_centre")
        forks[x] = _reaction("support", x, level("shear_centre", x), whole, squeezed, vertical_kn=upward / 1e3)
    places = [(x, restraint) for restraint in line.case.restraints for x in restraint.x]
    for x, restraint in places:
        if restraint.kind == "fork" and x not in forks:
            forks[x] = _reaction("fork", x, level("shear_centre", x), whole, _compression(line, x, "shear_centre"))
    braces: dict[tuple[float, float], Reaction] = {}
    for x, restraint in places:
        if restraint.kind == "lateral" and x not in forks:
            height, z = restraint.height, level(restraint.height, x) + restraint.offset
            holds = "the shear centre" if height == "shear_centre" else f"the {height} flange"
            braces[x, z] = _reaction("lateral", x, z, holds, _compression(line, x, height))
    return tuple(sorted([*forks.values(), *braces.values()], key=lambda reaction: reaction.x_mm))


def truss_reactions(case: Case, struts: Struts) -> tuple[Reaction, ...]:
    """A truss that is held in its plane all over has no braces."""
    truss = case.truss
    assert truss
    found = [
        _reaction("bearing", x, 0.0, "the bottom chord", None, vertical_kn=upward / 1e3)
        for x, upward in struts.reactions.items()
    ]
    for chord, z in (("bottom", 0.0), ("top", truss.depth)) if not truss.planar else ():
        joints = truss.joints(chord)
        places = {(joints[0], 0.0), (joints[-1], 0.0)}
        for restraint in case.restraints:
            if restraint.kind != "lateral" or restraint.height == chord:
                places |= {(x, restraint.offset if restraint.kind == "lateral" else 0.0) for x in restraint.x}
        on_chord = np.array(struts.names) == f"{chord} chord"
        for x, offset in sorted(places):
            distance = np.abs(struts.x[on_chord] - x)
            beside = struts.N[on_chord][distance <= distance.min() + truss.depth / 10]
            found.append(_reaction("lateral", x, z + offset, f"the {chord} chord", float(beside.max())))
    return tuple(sorted(found, key=lambda reaction: reaction.x_mm))
