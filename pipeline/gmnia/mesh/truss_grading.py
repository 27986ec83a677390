"""Which members of a truss may fail, by pin-jointed statics. They get the short elements."""

import math
from dataclasses import dataclass

import numpy as np

from gmnia.case import Case
from gmnia.case.actions import PointLoad, Udl
from gmnia.case.tubes import Brace
from gmnia.steel.buckling import reduction_factor
from gmnia.steel.hollow import HollowSection


@dataclass(frozen=True)
class Grading:
    """Compression over buckling resistance, as a share of the highest, at equally spaced x."""

    x: np.ndarray
    shares: dict[str, np.ndarray]

    def may_fail(self, member: str, x1: float, x2: float) -> bool:
        return bool(np.interp((x1 + x2) / 2, self.x, self.shares[member]) > 0.7)


def _resistance(case: Case, section: HollowSection, length: float) -> float:
    steel = case.steel
    euler = math.pi**2 * steel.E * min(section.I_y, section.I_z) / length**2
    return section.area * reduction_factor(math.sqrt(section.area * steel.fy / euler), "c")


def grade(case: Case, braces: list[Brace]) -> Grading:
    truss = case.truss
    assert truss
    x = np.linspace(0, truss.span, 401)
    forces = np.zeros_like(x)
    for load in case.loads:
        if isinstance(load, PointLoad):
            forces[np.argmin(np.abs(x - load.x))] += 1000 * load.value
        elif isinstance(load, Udl):
            x1, x2 = load.extent(truss.span)
            forces += load.value * np.diff(np.clip(np.append(x, x[-1] + x[1]) - x[1] / 2, x1, x2))
    shear = forces @ (1 - x / truss.span) - np.cumsum(forces)
    chord_force = np.cumsum(shear) * x[1] / truss.depth
    shares = {}
    for chord, sign in (("top", 1), ("bottom", -1)):
        panel = float(np.diff(truss.joints(chord)).max())
        shares[f"{chord} chord"] = sign * chord_force / _resistance(case, truss.tube(f"{chord}_chord"), panel)
    for brace in braces:
        run = brace.x_top - brace.x_bottom
        length = math.hypot(run, truss.depth)
        force = shear * np.sign(run) * length / truss.depth * brace.name.startswith("diagonal")
        near = np.interp((brace.x_top + brace.x_bottom) / 2, x, force)
        shares[brace.name] = np.full_like(x, near / _resistance(case, brace.section, 0.75 * length))
    highest = max(float(share.max()) for share in shares.values())
    if highest <= 0 or any(restraint.kind == "support" for restraint in case.restraints):
        return Grading(x, dict.fromkeys(shares, np.ones_like(x)))  # beyond these statics: all may fail
    return Grading(x, {name: share / highest for name, share in shares.items()})
