"""Springs beside the stiffness of the member that they hold.

The rules for bays, spans and decks tell rigid holds from springs. So that they follow the mechanics and not the
spelling, a spring that gives way by a thousandth of what the member does is rigid, and one that takes a thousandth
of what the member does is left out.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from gmnia.case.actions import EndMoments, Load
from gmnia.case.ends import EndKeys, Fixities, Fixity
from gmnia.case.member import Beam, Column, MemberKeys, resolved
from gmnia.case.positions import StructureKeys
from gmnia.case.restraints import Restraint, decks_of
from gmnia.case.truss import Truss
from gmnia.structure import IBeam, WalledMember, merging_distance

NEGLIGIBLE = 1e-3
# These are orders of magnitude, for which any steel has the same moduli.
_E, _G = 210_000.0, 81_000.0
# A cantilever is as soft at its tip as a simple span this many times as long is at its middle.
_AS_A_SPAN = 2.5
# A deck is rigid if it holds the shortest half-wave that a member buckles in, of this many depths.
_SHORTEST_WAVE = 4
# A spring can clamp if its couple with a near neighbour has this share of the member's own EI/L.
_FIRM = 0.01
_FIXITIES = ("major", "minor", "warping")


@dataclass(frozen=True)
class Stiffnesses:
    """Of the middle section of a member, or of a truss's stiffer chord. In N and mm."""

    bending: dict[str, float]
    """EI against a vertical and a lateral movement, and EI_w against twist."""
    torsion: float
    depth: float

    @classmethod
    def of(cls, structure: StructureKeys) -> "Stiffnesses":
        if isinstance(structure, Truss):
            tube = max((structure.tube(f"{chord}_chord") for chord in ("top", "bottom")), key=lambda tube: tube.I_z)
        elif isinstance(member := resolved(structure, None), IBeam):
            s = member.section(member.span / 2)
            bending = {"vertical": _E * float(s.I_y), "lateral": _E * float(s.I_z), "twist": _E * float(s.I_w)}
            return cls(bending, _G * float(s.I_t), float(s.h))
        elif isinstance(member, WalledMember):
            c = member.section.constants
            bending = {"vertical": _E * c.I_y, "lateral": _E * c.I_z, "twist": _E * c.I_w * member.warps}
            return cls(bending, _G * c.I_t, member.section.h)
        else:
            tube = member.shape_at(member.span / 2).section
        return cls({"vertical": _E * tube.I_y, "lateral": _E * tube.I_z, "twist": 0.0}, _G * tube.I_t, tube.h)

    @property
    def warping_length(self) -> float:
        """Over which a bimoment dies out."""
        return math.sqrt(self.bending["twist"] / self.torsion)

    def over(self, span: float, movement: str) -> float:
        """At the middle of a simple span."""
        return 48 * self.bending[movement] / span**3 + 4 * self.torsion / span * (movement == "twist")


def can_clamp(structure: StructureKeys, restraint: Restraint) -> bool:
    """Whether it is stiff enough to hold a slope together with a close neighbour."""
    if not restraint.stiffness:
        return True
    member, arm = Stiffnesses.of(structure), merging_distance(structure.length)
    own = member.bending[restraint.kind] or member.torsion * arm**2  # a section that does not warp has only its torsion
    return restraint.spring * arm**2 >= _FIRM * own / structure.length


def _room(structure: StructureKeys, restraints: Sequence[Restraint], x: float, movement: str) -> float:
    """The distance to the nearest other place where a movement is held."""
    kinds = (movement, "support") if movement == "vertical" else (movement, "support", "fork")
    places = [0.0, structure.length, *(at for r in restraints if r.kind in kinds for at in r.x)]
    return min(abs(at - x) for at in places if abs(at - x) > merging_distance(structure.length))


def _longest_span(structure: StructureKeys) -> float:
    has_tip = isinstance(structure, MemberKeys) and {"free", "guided"} & set(structure.end_keys)
    return structure.length * (_AS_A_SPAN if has_tip else 1.0)


def without_soft(structure: StructureKeys, restraints: Sequence[Restraint]) -> list[Restraint | None]:
    """Return each restraint in its place: None if it holds next to nothing, and a deck less what it hardly holds."""
    if not any(r.stiffness or r.kind == "continuous" for r in restraints):
        return list(restraints)
    member, span = Stiffnesses.of(structure), _longest_span(structure)
    count = sum(len(r.x) for r in restraints if r.stiffness)

    def kept(r: Restraint) -> Restraint | None:
        for deck in decks_of(structure.length, [r]):
            shares = {key: getattr(deck, key) * span / member.over(span, key) for key in ("lateral", "twist")}
            shares["shear"] = deck.shear * span**2 / (math.pi**2 * member.bending["lateral"])
            soft = {key: None for key, share in shares.items() if 0 < share < NEGLIGIBLE}
            return r.model_copy(update=soft) if max(shares.values()) >= NEGLIGIBLE else None
        return None if r.stiffness and count * r.spring < NEGLIGIBLE * member.over(span, r.kind) else r

    return [kept(r) for r in restraints]


def stiff_as_rigid(structure: StructureKeys, restraints: Sequence[Restraint]) -> list[Restraint]:
    """Return each restraint in its place, made rigid where it gives way by next to nothing."""
    if not any(r.stiffness or r.kind == "continuous" for r in restraints):
        return list(restraints)
    member = Stiffnesses.of(structure)
    wave = _SHORTEST_WAVE * member.depth

    def hardened(r: Restraint) -> Restraint:
        for deck in decks_of(structure.length, [r]):
            keys = (
                key for key in ("lateral", "twist") if NEGLIGIBLE * getattr(deck, key) * wave >= member.over(wave, key)
            )
            return r.model_copy(update=dict.fromkeys(keys, True))
        if not (r.stiffness and r.x):
            return r
        span = 2 * min(_room(structure, restraints, x, r.kind) for x in r.x)
        return r.model_copy(update={"stiffness": None}) if NEGLIGIBLE * r.spring >= member.over(span, r.kind) else r

    return [hardened(r) for r in restraints]


def with_plain_ends(keys: Beam | Column, restraints: Sequence[Restraint], loads: Sequence[Load]) -> Beam | Column:
    """Return the member with the springs at its ends made rigid, or left out, where that changes next to nothing."""
    if not any(isinstance(end, Fixities) for end in keys.end_keys):
        return keys
    member, stands_alone = Stiffnesses.of(keys), not (resolved(keys, None).tips or keys.hinges)
    moments = [load for load in loads if isinstance(load, EndMoments)]

    def plain(name: str, x: float, key: str, fixity: Fixity) -> Fixity:
        movement, unit = {"major": ("vertical", 1e6), "minor": ("lateral", 1e6), "warping": ("twist", 1e12)}[key]
        EI, axis = member.bending[movement], {"major": "y", "minor": "z"}.get(key)
        if isinstance(fixity, bool) or not EI:
            return fixity
        if stands_alone and unit * fixity < NEGLIGIBLE * EI / keys.length:
            return False
        own = 4 * EI / _room(keys, restraints, x, movement) + math.sqrt(member.torsion * EI) * (key == "warping")
        is_loaded = any(load.axis == axis and getattr(load, name) for load in moments)
        return True if NEGLIGIBLE * unit * fixity >= own and not is_loaded else fixity

    ends: dict[str, EndKeys] = {}
    for name, x, end in zip(("left", "right"), (0.0, keys.length), keys.end_keys, strict=True):
        if isinstance(end, Fixities):
            ends[name] = end.model_copy(
                update={key: plain(name, x, key, fixity) for key, fixity in end if key in _FIXITIES}
            )
    return keys.model_copy(update=ends)
