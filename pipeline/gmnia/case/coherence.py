"""Faults between the loads, the restraints and the structure that they act on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from gmnia.base.errors import Problem
from gmnia.case.actions import AxialLoad, Combination, EndMoments, Load, Moment, PointLoad, Torque, Udl
from gmnia.case.changes import plain_key
from gmnia.case.restraints import Restraint, decks_of, holds_of
from gmnia.options import LIMITS_IN_SERVICE, Design
from gmnia.steel.section import FLANGES
from gmnia.structure import IBeam, Shape, WalledMember, forks_among

_DECK_KEYS = ("x1", "x2", "lateral", "shear", "twist")
# A warping stress below this share of the mean stress may be left out.
_SLIGHT_WARPING = 0.1


def position_problems(length: float, key: str, *positions: float) -> Iterator[Problem]:
    for x in positions:
        if not 0 <= x <= length:
            yield Problem(key, x, f"give a position on the span, from 0 to {length:g} mm")
        elif 0 < x <= length / 1000:
            yield Problem(key, x, "this looks like metres: give the position in mm, or 0 for the left end")


def extent_problems(length: float, key: str, x1: float, x2: float) -> Iterator[Problem]:
    yield from position_problems(length, f"{key}.x1", x1)
    yield from position_problems(length, f"{key}.x2", x2)
    if x2 - x1 < 1:
        yield Problem(f"{key}.x2", x2, f"give an end at least 1 mm beyond x1 = {x1:g}")


def _on_a_truss(key: str, load: Load) -> Iterator[Problem]:
    if isinstance(load, EndMoments | AxialLoad | Torque | Moment):
        remedy = 'a truss takes "point" and "udl" loads on its chords, and "self_weight"'
        yield Problem(f"{key}.kind", load.kind, remedy)
    elif isinstance(load, PointLoad | Udl):
        if load.height == "shear_centre":
            yield Problem(f"{key}.height", load.height, 'name the loaded chord: "top" or "bottom"')
        for name, plain in (("direction", "z"), ("eccentricity", 0), ("stiff", False)):
            if (value := getattr(load, name, plain)) != plain:
                yield Problem(f"{key}.{name}", value, "a truss takes plain loads in its own plane: remove this")


def beside_hinges(key: str, load: Load, member: Shape) -> Iterator[Problem]:
    """Right at a hinge, nothing says which of its two sides a moment turns."""
    if isinstance(load, Moment | AxialLoad) and load.x is not None:
        if isinstance(load, Moment):
            turns = load.axis == "y"
        else:
            turns = load.through == "web" or bool(load.eccentricity and load.eccentricity.z)
        for x in (x for x in member.hinges if turns and abs(x - load.x) < 10):
            remedy = f"it lies on the hinge at x = {x:g}: move it 10 mm to the side that it turns"
            yield Problem(f"{key}.x", load.x, remedy)


def _stiff_plate_problems(key: str, load: PointLoad, member: Shape) -> Iterator[Problem]:
    if not isinstance(member, IBeam | WalledMember):
        yield Problem(key, True, "this is not for tubes: remove it")
    elif load.height == "shear_centre" or load.direction == "y" or load.eccentricity or load.offset:
        yield Problem(key, True, 'a stiff plate takes a vertical load over the web, with height = "top" or "bottom"')
    elif isinstance(member, WalledMember) and not member.section.walls_of(FLANGES[1 if load.height == "top" else -1]):
        yield Problem(key, True, f"this section has no {load.height} flange for the plate to lie on: remove it")


def _on_a_member(key: str, load: Load, member: Shape) -> Iterator[Problem]:
    yield from beside_hinges(key, load, member)
    if isinstance(load, AxialLoad) and load.x is not None and not (member.ends[0].held or member.root):
        remedy = "it runs to the left end, which nothing holds: hold that end, or fix the right one"
        yield Problem(f"{key}.x", load.x, remedy)
    if isinstance(load, AxialLoad) and load.through == "web":
        if not isinstance(member, WalledMember):
            remedy = "this is for channels, angles and the like: give an eccentricity"
            yield Problem(f"{key}.through", load.through, remedy)
        elif member.section.bimoment_of_web > _SLIGHT_WARPING:
            remedy = (
                "a force in the web alone also twists this section, which gmnia does not model for a member: "
                "connect the flanges too and remove this key, or use [shells]"
            )
            yield Problem(f"{key}.through", load.through, remedy)
    if isinstance(load, EndMoments):
        for name, end in zip(("left", "right"), member.ends, strict=True):
            if getattr(load, name) and (end.major if load.axis == "y" else end.minor) == float("inf"):
                remedy = "this end is fixed, so its support would take the moment: remove it, or free the end"
                yield Problem(f"{key}.{name}", getattr(load, name), remedy)
    if isinstance(load, PointLoad | Udl) and load.direction == "y" and load.eccentricity:
        remedy = "place a sideways load by its height and offset instead"
        yield Problem(f"{key}.eccentricity", load.eccentricity, remedy)
    if isinstance(load, PointLoad) and load.stiff:
        yield from _stiff_plate_problems(f"{key}.stiff", load, member)


def load_problems(loads: Sequence[Load], length: float, member: Shape | None) -> Iterator[Problem]:
    """`member` is None for a truss."""
    for i, load in enumerate(loads):
        key = f"loads.{i}"
        yield from _on_a_member(key, load, member) if member else _on_a_truss(key, load)
        if isinstance(load, PointLoad | Torque | Moment | AxialLoad) and load.x is not None:
            yield from position_problems(length, f"{key}.x", load.x)
        elif isinstance(load, Udl):
            yield from extent_problems(length, key, *load.extent(length))


def _deck_problems(key: str, deck: Restraint, length: float) -> Iterator[Problem]:
    if deck.x:
        yield Problem(f"{key}.x", list(deck.x), "a continuous restraint runs from x1 to x2: give those instead")
    if not (deck.lateral or deck.shear or deck.twist):
        yield Problem(f"{key}.lateral", None, "missing: say what it holds, with lateral, shear or twist")
    yield from extent_problems(length, key, *deck.extent(length))


def restraint_problems(restraints: Sequence[Restraint], length: float, is_truss: bool) -> Iterator[Problem]:
    for i, restraint in enumerate(restraints):
        key, kind = f"restraints.{i}", restraint.kind
        if is_truss and kind in ("twist", "vertical", "continuous"):
            yield Problem(f"{key}.kind", kind, 'a truss takes "lateral", "fork" and "support" restraints, at points')
        elif is_truss and kind == "lateral" and restraint.height == "shear_centre":
            yield Problem(f"{key}.height", restraint.height, 'name the held chord: "top" or "bottom"')
        if restraint.stiffness and kind in ("fork", "support", "continuous"):
            remedy = 'this is for the kinds "lateral", "twist" and "vertical": give each spring as one of those'
            yield Problem(f"{key}.stiffness", restraint.stiffness, remedy)
        if kind == "continuous":
            yield from _deck_problems(key, restraint, length)
            continue
        if not restraint.x:
            yield Problem(f"{key}.x", None, "missing: give a position in mm, or a list of them")
        yield from position_problems(length, f"{key}.x", *restraint.x)
        for name in (name for name in _DECK_KEYS if getattr(restraint, name) is not None):
            yield Problem(f"{key}.{name}", getattr(restraint, name), 'this is for kind = "continuous": remove it')


def _can_fold(member: Shape, supports: set[float]) -> bool:
    """Whether it can move in its plane as rigid lengths, with its ends and its hinges as the unknowns."""
    corners = np.array([0.0, *member.hinges, member.span])
    shapes = np.eye(len(corners))
    rows = [[np.interp(x, corners, shape) for shape in shapes] for x in supports]
    rows += [
        shapes[near] - shapes[at] for end, at, near in zip(member.ends, (0, -1), (1, -2), strict=True) if end.major
    ]
    return not rows or bool(np.linalg.matrix_rank(np.array(rows), tol=1e-6) < len(corners))


def mechanism_problems(block: str, member: Shape, restraints: Sequence[Restraint]) -> Iterator[Problem]:
    if not (member.tips or member.hinges):
        return
    holds = holds_of(member, restraints, ())
    supports, sideways = ({hold.x for hold in holds if hold.movement == way} for way in ("vertical", "lateral"))
    if member.hinges and _can_fold(member, supports) and not _can_fold(replace(member, hinges=()), supports):
        remedy = 'they leave a mechanism: remove one, fix an end, or add a restraint of kind = "support"'
        yield Problem(f"{block}.hinges", list(member.hinges), remedy)
    for end in [end for end in member.ends if not end.held][:1]:
        key, name = f"{block}.{'right' if end.x else 'left'}", "guided" if end.guided else "free"
        decks = sum(bool(deck.lateral or deck.shear) for deck in decks_of(member.span, restraints))
        is_forked = forks_among(holds) or any(each.held for each in member.ends)
        if _can_fold(replace(member, hinges=()), supports):
            yield Problem(key, name, 'the member would fall: fix its other end, or add a restraint of kind = "support"')
        elif not is_forked or len(sideways) + decks + any(each.minor for each in member.ends) < 2:
            remedy = (
                'the member would swing sideways: give its other end minor = true, or add a restraint of kind = "fork"'
            )
            yield Problem(key, name, remedy)


def growth_problems(key: str, loads: Sequence[Load]) -> Iterator[Problem]:
    acting = [load for load in loads if any(load.sizes.values())]
    if not acting:
        yield Problem(key, None, "there is no load: add a [[loads]] block with a value other than 0")
    elif all(load.constant for load in acting):
        yield Problem(key, "constant = true", "every load is held, so none can grow: set constant = false on one")


def combination_problems(combinations: Sequence[Combination], loads: Sequence[Load]) -> Iterator[Problem]:
    actions = {plain_key(load.action): load.action for load in loads if load.action}
    ultimate = [combination for combination in combinations if not combination.serviceability]
    if not ultimate:
        yield Problem("combinations", None, "add one without serviceability = true, for the strength")
    for i, load in enumerate(loads):
        if not load.action:
            yield Problem(f"loads.{i}.action", None, 'missing: with combinations, each load names one, such as "G"')
        elif load.action in (other.action for other in loads[:i]):
            continue
        elif not any(plain_key(load.action) in map(plain_key, each.factors) for each in combinations):
            remedy = "no combination has it: give it a factor, or remove the load"
            yield Problem(f"loads.{i}.action", load.action, remedy)
    for i, combination in enumerate(combinations):
        key = f"combinations.{i}"
        if combination.name in (other.name for other in combinations[:i]):
            yield Problem(f"{key}.name", combination.name, "another combination has this name: change one")
        if unknown := [name for name in combination.factors if plain_key(name) not in actions]:
            remedy = (
                f"no load has this action: choose from {', '.join(actions.values()) or 'those that the loads name'}"
            )
            yield Problem(f"{key}.factors", unknown[0], remedy)
        elif not combination.serviceability:
            yield from growth_problems(f"{key}.factors", combination.applied_to(loads))


def limit_problems(design: Design, combinations: Sequence[Combination], is_no_frame: bool) -> Iterator[Problem]:
    """Find the limits of deflection and sway that nothing would be held to."""
    in_service = any(each.serviceability for each in combinations)
    blocks: dict[str, Design | Combination] = {f"combinations.{i}": each for i, each in enumerate(combinations)}
    for (name, block), key in product(({"design": design} | blocks).items(), LIMITS_IN_SERVICE):
        if (limit := getattr(block, key)) is None:
            continue
        if key == "sway_limit" and is_no_frame:
            remedy = 'this is for the eaves of a [frame]: give a deflection_limit in mm, or such as "L/250"'
        elif isinstance(block, Combination) and not block.serviceability:
            remedy = "this combination is for strength: add serviceability = true, or remove the limit"
        elif not in_service:
            remedy = "add a [[combinations]] block with serviceability = true"
        else:
            continue
        yield Problem(f"{name}.{key}", limit, remedy)
