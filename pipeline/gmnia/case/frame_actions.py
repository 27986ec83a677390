"""The loads and restraints of a frame, member by member, and the faults among them."""

from collections.abc import Iterator, Sequence

from gmnia.base.errors import Problem
from gmnia.case import coherence
from gmnia.case.actions import AxialLoad, Load, Moment, PointLoad, SelfWeight, Udl
from gmnia.case.clamps import merge_restraints
from gmnia.case.frame import AT_THE_END, MEMBERS, Frame, Part
from gmnia.case.member import Column
from gmnia.case.points import CLAMPING_BAYS
from gmnia.case.restraints import NOTHING, Restraint, holding
from gmnia.case.springs import can_clamp
from gmnia.structure import merging_distance

OnAMember = PointLoad | Udl | AxialLoad | Moment
_NAMES = ", ".join((*MEMBERS, "columns", "rafters"))


def _on(part: Part, x: float) -> float:
    return part.length if abs(x - part.length) <= AT_THE_END else x


def loads_on(part: Part, loads: Sequence[Load]) -> Iterator[OnAMember]:
    for load in loads:
        if isinstance(load, PointLoad | AxialLoad | Moment) and part.is_named(load.member) and load.x is not None:
            yield load.model_copy(update={"x": _on(part, load.x)})
        elif isinstance(load, Udl) and part.is_named(load.member):
            yield load.model_copy(update={"x2": _on(part, load.extent(part.length)[1])})


def placed(part: Part, restraint: Restraint) -> Restraint:
    moved = {"x": tuple(_on(part, x) for x in restraint.x), "x2": restraint.x2 and _on(part, restraint.x2)}
    return restraint.model_copy(update=moved)


def with_open_joints(frame: Frame, part: Part) -> Column:
    """Its keys, with nothing at the ends that other members join."""
    return part.keys.model_copy(update={"left": frame.base if part.is_column else "free", "right": "free"})


def _holds(part: Part, restraint: Restraint, flange: str) -> bool:
    on_it = restraint.kind in ("fork", "twist") or (restraint.kind == "lateral" and restraint.height == flange)
    return on_it and part.is_named(restraint.member) and can_clamp(part.keys, restraint)


def _beside_the_ridge(frame: Frame, restraints: Sequence[Restraint]) -> set[tuple[str, float]]:
    """The rafters and the x of stiff pairs that would clamp a flange across the ridge. They count as one, on it."""
    rafters, found = frame.parts[1:3], set()
    for flange in ("top", "bottom", "shear_centre"):
        on_each = [
            sorted({0.0, *(_on(part, x) for r in restraints if _holds(part, r, flange) for x in r.x)})
            for part in rafters
        ]
        if min(map(len, on_each)) > 1:
            apart = sum(rafters[0].length - xs[-1] for xs in on_each)
            if apart <= merging_distance(frame.span) or CLAMPING_BAYS * apart <= min(xs[-1] - xs[-2] for xs in on_each):
                found |= {(part.key, xs[-1]) for part, xs in zip(rafters, on_each, strict=True)}
    return found


def merged_on(frame: Frame, part: Part, restraints: Sequence[Restraint]) -> tuple[tuple[Restraint, ...], list[str]]:
    """Return every restraint in its place, as one member has it, and a sentence on each merge."""
    own = tuple(placed(part, r) if part.is_named(r.member) else NOTHING for r in restraints)
    keys, moved = with_open_joints(frame, part), _beside_the_ridge(frame, restraints)
    own = tuple(
        r.model_copy(update={"x": tuple(part.length if (part.key, x) in moved else x for x in r.x)}) for r in own
    )
    return merge_restraints(keys, own, ())


def _sharing_the_ridge(part: Part, restraint: Restraint) -> list[Restraint]:
    """A spring that both rafters have on the ridge is one spring, so each takes half of it."""
    if not (restraint.stiffness and restraint.member == "rafters" and part.length in restraint.x):
        return [restraint]
    elsewhere = tuple(x for x in restraint.x if x != part.length)
    half = restraint.model_copy(update={"x": (part.length,), "stiffness": restraint.stiffness / 2})
    return [half, *[restraint.model_copy(update={"x": elsewhere})] * bool(elsewhere)]


def restraints_on(frame: Frame, part: Part, restraints: Sequence[Restraint]) -> tuple[Restraint, ...]:
    """A fork is a stay, which holds both flanges and leaves the web free."""
    both = ("top", "bottom")
    if frame.planar:
        return tuple(Restraint.model_construct(kind="continuous", lateral=True, height=height) for height in both)
    found, merged = [], holding(merged_on(frame, part, restraints)[0])
    for r in (each for given in merged for each in _sharing_the_ridge(part, given)):
        stay = [r.model_copy(update={"kind": "lateral", "height": height, "offset": 0.0}) for height in both]
        found += stay if r.kind == "fork" else [r]
    return tuple(found)


def restraint_warnings(frame: Frame, restraints: Sequence[Restraint]) -> Iterator[str]:
    if frame.planar and restraints:
        yield "The restraints are not used, as frame.planar = true holds the whole frame."
        return
    for part in frame.parts:
        yield from (f"On the {part.name}: {words}" for words in merged_on(frame, part, restraints)[1])


def _load_problems(key: str, load: Load, frame: Frame) -> Iterator[Problem]:
    if isinstance(load, SelfWeight):
        yield from [Problem(f"{key}.member", load.member, "the whole frame weighs: remove it")] * bool(load.member)
        return
    if not isinstance(load, OnAMember):
        remedy = 'a frame takes "point", "udl", "axial" and "moment" loads on its members, and "self_weight"'
        yield Problem(f"{key}.kind", load.kind, remedy)
        return
    if isinstance(load, AxialLoad) and load.x is None:
        yield Problem(f"{key}.x", None, "missing: say where it enters the member, in mm from the base or the eaves")
        return
    if not load.member:
        yield Problem(f"{key}.member", None, f"missing: give one of {_NAMES}")
    refused = {
        "direction": getattr(load, "direction", "z") == "y",
        "axis": getattr(load, "axis", "y") == "z",
        "eccentricity": isinstance(load, PointLoad | Udl) and load.eccentricity,
        "stiff": getattr(load, "stiff", 0),
    }
    for name in (name for name, is_given in refused.items() if is_given):
        bracket = 'for a bracket, give height = "inner" and a negative offset instead'
        remedy = f"a frame takes plain loads in its own plane: {bracket if name == 'eccentricity' else 'remove this'}"
        yield Problem(f"{key}.{name}", getattr(load, name), remedy)
    if isinstance(load, AxialLoad) and load.eccentricity and load.eccentricity.y:
        yield Problem(f"{key}.eccentricity.y", load.eccentricity.y, "a frame takes loads in its own plane: remove this")
    for part in [part for part in frame.parts if part.is_named(load.member)][:1]:
        (own,) = loads_on(part, [load])
        if isinstance(own, Udl):
            yield from coherence.extent_problems(part.length, key, *own.extent(part.length))
        else:
            yield from coherence.position_problems(part.length, f"{key}.x", own.x or 0.0)
            yield from coherence.beside_hinges(key, own, part.shape)


def keeps_upright(frame: Frame, restraint: Restraint) -> bool:
    """Whether it resists the whole frame's turning about the line through its bases."""
    on_a_rafter = "rafter" in (restraint.member or "")
    if restraint.kind in ("lateral", "fork") or restraint.lateral:
        return on_a_rafter or restraint.x != (0.0,)
    # That turn twists a rafter, and shears the sheeting of any member that is not level.
    twisted = on_a_rafter and (restraint.kind == "twist" or restraint.twist)
    return bool(twisted or (restraint.shear and (frame.rise or not on_a_rafter)))


def frame_action_problems(frame: Frame, restraints: Sequence[Restraint], loads: Sequence[Load]) -> Iterator[Problem]:
    for i, load in enumerate(loads):
        yield from _load_problems(f"loads.{i}", load, frame)
    for i, restraint in enumerate(restraints):
        key = f"restraints.{i}"
        if not restraint.member:
            yield Problem(f"{key}.member", None, f"missing: give one of {_NAMES}")
        if restraint.kind in ("support", "vertical"):
            yield Problem(f"{key}.kind", restraint.kind, 'a frame rests on its bases alone: give "lateral" or "fork"')
        for part in [part for part in frame.parts if part.is_named(restraint.member)][:1]:
            for problem in coherence.restraint_problems([placed(part, restraint)], part.length, False):
                yield Problem(problem.key.replace("restraints.0", key), problem.value, problem.remedy)
    if not (frame.planar or frame.bases == "fixed" or any(keeps_upright(frame, r) for r in restraints)):
        remedy = "the frame would fall over sideways: add its purlins, or set frame.planar = true"
        yield Problem("restraints", None, remedy)


def keys_for_frames(restraints: Sequence[Restraint], loads: Sequence[Load]) -> Iterator[Problem]:
    """On a structure that is no frame."""
    for name, blocks in (("loads", loads), ("restraints", restraints)):
        for i, block in enumerate(blocks):
            if block.member:
                yield Problem(f"{name}.{i}.member", block.member, "this is for a [frame]: remove it")
            if (direction := getattr(block, "direction", "z")) in ("x", "normal"):
                remedy = 'this is for a [frame]: give "z" or "y" to load it across, or an "axial" load'
                yield Problem(f"{name}.{i}.direction", direction, remedy)
