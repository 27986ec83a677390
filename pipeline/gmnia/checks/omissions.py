"""What no check covers for a given structure, in words."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gmnia.beam.member import SolvedMember
from gmnia.beam.sloping_flanges import haunch_kinks
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.check import Check
from gmnia.checks.details import detail_omissions
from gmnia.checks.en1993_1_5_patch import PatchLoading
from gmnia.checks.headline import Headline
from gmnia.checks.omission import Omission, no_rule, shear_lag, sideways_crippling
from gmnia.checks.states import ISectionState, MemberState, TubeState, WalledState
from gmnia.checks.transverse import loaded_flange
from gmnia.checks.tube_members import Tubes, concentrated_loads
from gmnia.checks.wall_omissions import wall_omissions
from gmnia.steel.webs import shear_slenderness
from gmnia.structure import PointLoad, Structure, forks_among
from gmnia.structure.loads import is_axial
from gmnia.structure.mass import GRAVITY, mass_kg

# Rules for single bays and pieces find their own critical loads, which may lie this far above that of the whole.
_ABOVE_CRITICAL = 1.02
_SIDEWAYS = Omission("Loads that twist the member, or bend it about its weak axis")
_IN_SERVICE = Omission("Deflection, vibration, fatigue and fire")


def of_combinations(each: Sequence[tuple[Omission, ...]], with_deflection: bool) -> tuple[Omission, ...]:
    """Those of every combination, once each, and with the longest of their seats alone."""
    every = dict.fromkeys(omission for omissions in each for omission in omissions)
    if not all(_SIDEWAYS in omissions for omissions in each):
        every.pop(_SIDEWAYS, None)
    seated = max((one for one in every if one.seat is not None), key=lambda one: one.seat or 0, default=None)
    rest = Omission("Vibration, fatigue and fire") if with_deflection else _IN_SERVICE
    return tuple(rest if one == _IN_SERVICE else one for one in every if one.seat is None or one == seated)


@dataclass(frozen=True)
class Seats:
    """The stiff bearing, in mm, that the unstiffened ends need where none was given."""

    for_loads: float
    """To carry the loads of the case, or the Eurocode resistance if that is lower."""
    for_resistance: float


def _at(beam: BeamSections, places: Iterable[float]) -> str:
    xs = sorted({round(x + beam.solved.start) for x in places})
    return "x = " + ", ".join(map(str, xs[:4])) + (f" and {len(xs) - 4} more" if len(xs) > 4 else "")


def _always(structure: Structure, in_tension: bool) -> Iterator[Omission]:
    yield Omission("Welds, bolts and end connections")
    weight = mass_kg(structure) * GRAVITY / structure.length
    if not any(load.is_weight for load in structure.loads):
        yield Omission(f"Self-weight ({weight:.2g} kN/m, unfactored): it is not added, so include it in the loads")
    yield _IN_SERVICE
    members = () if structure.frame and structure.frame.planar else structure.members
    rigid = [hold.rigid for member in members for hold in member.restraints if hold.by != "end"]
    rigid += [math.inf in (deck.lateral, deck.twist) for member in members for deck in member.decks]
    if rigid:
        yield Omission(
            "The strength of the restraints" + ", and the stiffness of those that are taken as rigid" * any(rigid)
        )
    if structure.member and any(not end.is_fork and end.held for end in structure.member.shape.ends):
        yield Omission(
            "That the end connections, and what lies behind them, are as stiff as they were given, and hold the web"
        )
    if any(
        load.eccentricity and not (load.is_weight or is_axial(load))
        for member in structure.members
        for load in member.forces
    ):
        yield Omission("Local bending of the flange, wall or bracket under an eccentric load")
    if in_tension:
        yield Omission("Fracture in tension at holes (EN 1993-1-1 6.2.3)")


def _unchecked_kinks(beam: BeamSections, patches: PatchLoading) -> list[float]:
    """Those of haunches, and those on a corrugated web without a stiffener."""
    on_folds = [force.x for force in patches.bare_kinks if beam.s.corrugated]
    return [x for x in haunch_kinks(beam.shape) if not beam.panels.stiffener_at_support(x)] + on_folds


def _support_omissions(beam: BeamSections, patches: PatchLoading, seats: Seats) -> Iterator[Omission]:
    bare = [force.x for force in patches.bare if force.support]
    if beam.s.corrugated:
        if bare:
            yield Omission(f"The corrugated web over the supports at {_at(beam, bare)}")
        return
    if seats.for_resistance:
        needs = f"{seats.for_resistance:.0f} mm of stiff bearing"
        if seats.for_loads < seats.for_resistance:
            needs += f" ({seats.for_loads:.0f} mm for the given loads)"
        words = f"The seats of the unstiffened ends: the Eurocode resistance needs {needs}, or a web connection"
        yield Omission(words, seat=seats.for_loads)
    if slender := [x for x in bare if shear_slenderness(beam.shape.section(x).h_w, beam.s.t_w, beam.f_web) > 0.83]:
        yield Omission(
            f"Stiffeners over the supports at {_at(beam, slender)}: EN 1993-1-5 5.1(2) requires them of a web this slender, "
            "and its shear resistance assumes them"
        )


def _load_omissions(beam: BeamSections, patches: PatchLoading) -> Iterator[Omission]:
    loads = [force for force in patches.bare + patches.short if not force.support]
    if beam.s.corrugated and loads:
        yield Omission(f"The corrugated web under the point loads at {_at(beam, (force.x for force in loads))}")
    points = [load for load in beam.solved.loads if isinstance(load, PointLoad) and abs(load.value) > 1e-6]
    if in_web := [load.x for load in points if not loaded_flange(beam.shape, load, load.x)]:
        yield Omission(
            f"How the point loads at {_at(beam, in_web)} enter the web: they act on no flange, so patch loading is left out"
        )
    if pulling := [force.x for force in loads + patches.bare + patches.bare_kinks if force.value < 0]:
        yield Omission(f"Bending of the flange, and its welds, where it is pulled from the web at {_at(beam, pulling)}")
    lateral, forks = [hold for hold in beam.member.holds if hold.movement == "lateral"], forks_among(beam.member.holds)
    held = [(hold.x, None if hold.x in forks else hold.height) for hold in lateral]
    held += [
        (f.x, deck.height) for deck in beam.member.decks for f in loads if deck.lateral and deck.x1 <= f.x <= deck.x2
    ]
    pressing = [force for force in loads if force.value > 0 and not beam.s.corrugated]
    loose = [f.x for f in pressing if not any(f.x1 <= x <= f.x2 and height in (None, f.flange) for x, height in held)]
    if loose:
        yield Omission(
            f"Sideways buckling of the web at {_at(beam, loose)}: the patch loading rule assumes that the loaded flange is held",
            covered_by_shells=True,
            may_govern=True,
        )


def _opening_omissions(beam: BeamSections, patches: PatchLoading) -> Iterator[Omission]:
    near = [force for force in patches.bare + patches.short + patches.bare_kinks if beam.is_near_opening(force.x)]
    for is_support, name in ((True, "over the supports"), (False, "under the loads")):
        if places := [force.x for force in near if force.support == is_support]:
            words = f"The web {name} at {_at(beam, places)}: the rule for it knows nothing of the opening nearby"
            yield Omission(words, covered_by_shells=not is_support, may_govern=not is_support)
    if beam.shape.openings:
        yield Omission("The welds of the web posts, if the beam is made of two cut halves")


def _shear_lag(beam: BeamSections) -> Iterator[Omission]:
    widest = float(np.maximum(beam.s.b_top, beam.s.b_bottom).max())
    yield from shear_lag(beam.section_class, widest, beam.shape.span) if beam.is_bent else ()


def _seats(state: ISectionState, code: Headline | None) -> Seats:
    if code is None:
        return Seats(0.0, 0.0)
    resistance, patches = code.alpha_rd, state.patches
    if state.solution.structure.has_held_loads:  # the factor is then not on all of them
        for_resistance = ISectionState(
            SolvedMember(state.solution.at_factor(resistance)), state.piece
        ).patches.end_bearing_needed(1.0)
    else:
        for_resistance = patches.end_bearing_needed(resistance)
    return Seats(
        patches.end_bearing_needed(1.0) if for_resistance and resistance > 1 else for_resistance, for_resistance
    )


def _of_one_i_section(state: ISectionState, code: Headline | None) -> Iterator[Omission]:
    beam, patches = state.sections, state.patches
    yield from _support_omissions(beam, patches, _seats(state, code))
    yield from _load_omissions(beam, patches)
    if kinks := _unchecked_kinks(beam, patches):
        yield Omission(f"The web under the kink of a flange at {_at(beam, kinks)}", covered_by_shells=True)
    yield from _shear_lag(beam)
    if not beam.solved.lateral_loads:
        yield _SIDEWAYS
    yield from _opening_omissions(beam, patches)
    if beam.shape.longitudinal_stiffeners:
        yield Omission(
            "Buckling of the longitudinal stiffeners, which the formulas count in shear and under loads", True
        )


def _of_tubes(tubes: Tubes, checks: dict[str, Check]) -> Iterator[Omission]:
    structure = tubes.structure
    if "ec3_joints" in checks and checks["ec3_joints"].caution:
        yield Omission("The joints that lie outside the range of EN 1993-1-8: their figure is only indicative")
    if structure.truss:
        yield Omission("The detail of the end joints: a cap plate on each chord, and room to weld beside each post")
        yield Omission("Bending moments in the joints", covered_by_shells=True)
        if structure.truss.planar:
            yield Omission("Buckling out of the truss's plane, as planar = true")
        if np.any(tubes.h > 2 * tubes.b):
            deep = "Lateral-torsional buckling of members that are more than twice as deep as wide"
            yield Omission(deep, covered_by_shells=True)
    if any(list(concentrated_loads(member)) for member in structure.members):
        words = "Crushing of a tube's walls under the point loads"
        yield Omission(words, covered_by_shells=not tubes.round, may_govern=not (tubes.round or structure.truss))
    yield from sideways_crippling(structure.members[0]) if not tubes.round else ()
    if structure.truss or any(not (load.is_weight or is_axial(load)) for load in structure.members[0].forces):
        yield Omission("Crushing of a tube's walls at the supports")


def _of_a_frame(structure: Structure, states: list[ISectionState]) -> Iterator[Omission]:
    members = [(state.solved.member, state.patches) for state in states]
    assert structure.frame
    yield Omission("The bolts and end plates at the knees and the ridge, which are taken as rigid and of full strength")
    yield Omission("The base plates, their anchors, and that the foundations take the thrust without moving")
    yield Omission("The stiffeners of the knees, and the webs under the kinks of flanges", covered_by_shells=True)
    yield Omission("Loads along the building, and its bracing")
    if structure.frame.planar:
        yield Omission("Buckling out of the frame's plane, as planar = true")
    places: dict[Omission, list[str]] = {}
    for part, patches in members:
        beam = patches.beam
        for omission in (
            *_load_omissions(beam, patches),
            *_opening_omissions(beam, patches),
            *_shear_lag(beam),
        ):
            places.setdefault(omission, []).append(part.name)
    for omission, names in places.items():
        yield replace(omission, words=f"{omission.words} ({', '.join(dict.fromkeys(names))})")
    if any(patches.on_end_plate for part, patches in members if not part.is_column):
        yield Omission("That the ridge has a plate as thick as the rafter's flange: the load there relies on it")
    if any(isinstance(load, PointLoad) and load.offset for load in structure.loads):
        yield Omission("The brackets under the loads that have an offset, and the web and the flanges where they join")


def _unchecked_buckling(alpha_cr: float, code: Headline | None) -> Iterator[Omission]:
    """No resistance lies above the critical load. One that seems to shows a way of buckling that every rule has missed."""
    if code and code.alpha_rk > _ABOVE_CRITICAL * alpha_cr > 0:
        yield no_rule(f"Buckling at a load factor of {alpha_cr:.3g}, which no formula covers here")
    elif code and alpha_cr == 0 and code.alpha_rd >= 1:
        yield no_rule("Buckling under the held loads alone, which no formula covers here")


def omissions_of(
    members: list[MemberState], checks: dict[str, Check], code: Headline | None, alpha_cr: float
) -> tuple[Omission, ...]:
    structure = members[0].solution.structure
    i_sections = [state for state in members if isinstance(state, ISectionState)]
    tubes = [state.tubes for state in members if isinstance(state, TubeState)]
    walled = [state.wall_sections for state in members if isinstance(state, WalledState)]
    found = list(_unchecked_buckling(alpha_cr, code))
    found += (omission for each in walled for omission in wall_omissions(each))
    found += detail_omissions(members)
    found += (omission for each in tubes for omission in _of_tubes(each, checks))
    if structure.frame:
        found += _of_a_frame(structure, i_sections)
    else:
        found += (omission for state in i_sections for omission in _of_one_i_section(state, code))
    axial = [each.N for each in tubes] + [each.N for each in walled]
    is_pulled = any(state.sections.is_pulled for state in i_sections) or any(N.min() < 0 for N in axial)
    return tuple(dict.fromkeys((*found, *_always(structure, is_pulled))))
