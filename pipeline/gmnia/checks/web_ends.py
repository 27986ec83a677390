"""An end that is held by a part of its web, which alone passes the reaction on. After SCI P358, as we recall it."""

import math

from gmnia.beam.member import SolvedMember
from gmnia.checks.check import Finding, lowest
from gmnia.structure import End, Hold


def held_by_the_web(solved: SolvedMember) -> list[End]:
    return [end for end in solved.shape.ends if end.web]


def _held_webs(solved: SolvedMember, end: End) -> tuple[list[float], float]:
    """Return the thickness of each, and their fy."""
    if walled := solved.member.walled:
        return [walled.section.plates[i].thickness for i in walled.section.web_heads], walled.steel.fy
    web = solved.member.beam.shape_at(end.x).web
    return [web.thickness], web.steel.fy


def is_twisted(solved: SolvedMember, end: End) -> bool:
    """Return whether its torque uses over a tenth of what the held depth resists in plastic torsion."""
    (thicknesses, fy), exerted = _held_webs(solved, end), solved.sideways_reactions
    holds = ((hold, force) for hold, force in exerted if isinstance(hold, Hold) and hold.by == "end")
    # Under a deck, the torque is a couple of sideways forces.
    levers = {"twist": 1.0, "lateral": (end.web or 0.0) / 2 * any(deck.lateral for deck in solved.member.decks)}
    torque = sum(abs(force) * levers.get(hold.movement, 0.0) for hold, force in holds if hold.x == end.x)
    return torque > 0.1 * (end.web or 0.0) * sum(t**2 for t in thicknesses) / 2 * fy / math.sqrt(3)


def _in_shear(solved: SolvedMember, end: End) -> Finding:
    thicknesses, fy = _held_webs(solved, end)
    area, V_Ed = 0.9 * (end.web or 0.0) * sum(thicknesses), abs(solved.reactions[end.x])
    V_Rk = area * fy / math.sqrt(3)
    working = {"x_mm": end.x, "v_ed_kn": V_Ed / 1e3, "a_v_mm2": area, "fy_mpa": fy, "v_rk_kn": V_Rk / 1e3}
    note = "The shear area is 0.9 of the held depth of the web (unconfirmed). Bolt holes and welds are left out."
    return Finding(V_Rk / V_Ed, V_Rk / V_Ed / solved.solution.structure.options.design.gamma_m0, working, note)


def shear(solved: SolvedMember) -> Finding:
    return lowest(_in_shear(solved, end) for end in held_by_the_web(solved) if solved.reactions.get(end.x))
