"""Restraints that stand so close together that they would clamp a member.

Two rigid restraints hold the slope between them, however near they are. That doubles a critical load,
and it hardly fades with their distance: a pair a tenth of the span apart still gives 1.9 times a single one.
So the closest are merged into the one point that they stand for, and the next closest are pointed out.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from gmnia.case.actions import Load, PointLoad
from gmnia.case.heights import at_one_height
from gmnia.case.ibeam import IBeam
from gmnia.case.member import resolved
from gmnia.case.positions import Structure
from gmnia.case.restraints import Hold, Restraint, decks_of, is_held_by_its_plate, merging_distance
from gmnia.case.truss import Truss

VERTICAL, TWIST = "vertical", "twist"
SIDEWAYS = frozenset({"top", "middle", "bottom"})
_RANKS = {"lateral": 0, "twist": 0, "vertical": 0, "fork": 1, "support": 2}
# Restraints are one point only if the next is this many times as far away. In a row, as under a deck, it is not.
_ISOLATION = 3
# A group clamps if the bays beside it are this many times as long as it is.
CLAMPING_BAYS = 4
_ROW = 6


@dataclass(frozen=True)
class _Hold:
    """One point at which the member is held."""

    x: float
    lines: frozenset[str]
    """What is held: the member vertically, or its top, middle or bottom sideways."""
    restraint: Restraint | None = None
    """None for what the structure brings along: its end supports, and a truss's posts."""
    number: int = -1
    block: str = "restraints"
    """The list of the case in which it has that number."""

    @property
    def rank(self) -> int:
        return _RANKS[self.restraint.kind] if self.restraint else len(_RANKS)

    def covers(self, other: "_Hold") -> bool:
        """Whether the other adds nothing, at the same x."""
        if self.restraint and other.restraint and self.restraint.kind == "lateral":
            mine, theirs = self.restraint, other.restraint
            return (mine.kind, mine.height, mine.offset) == (theirs.kind, theirs.height, theirs.offset)
        return self.lines >= other.lines


def _lines(structure: Structure, restraint: Restraint, x: float) -> frozenset[str]:
    if restraint.kind in (VERTICAL, TWIST):
        return frozenset({restraint.kind})
    if restraint.kind != "lateral":
        return SIDEWAYS | ({TWIST, VERTICAL} if restraint.kind == "support" else {TWIST})
    if isinstance(structure, Truss):
        return frozenset({restraint.height})
    if isinstance(beam := resolved(structure, None), IBeam):
        z, bottom, top = (float(beam.level(height, x)) for height in (restraint.height, "bottom", "top"))
        share = (z + restraint.offset - bottom) / (top - bottom)
        return frozenset({"top" if share > 0.75 else "bottom" if share < 0.25 else "middle"})
    return SIDEWAYS  # a tube hardly twists, so one held side holds them all


def _fixed_ends(structure: Structure) -> list[float]:
    return [] if isinstance(structure, Truss) else [end.x for end in resolved(structure, None).ends if end.is_fixed]


def _own_holds(structure: Structure) -> list[_Hold]:
    if not isinstance(structure, Truss):
        return [_Hold(end.x, SIDEWAYS | {VERTICAL, TWIST}) for end in resolved(structure, None).ends if end.held]
    holds = [_Hold(x, frozenset({VERTICAL})) for x in (0.0, structure.length)]
    for end in (0, -1):
        top, bottom = structure.joints("top")[end], structure.joints("bottom")[end]
        if structure.support == "top":
            holds.append(_Hold(structure.braced_ends[end][1], frozenset({"top"})))
        elif top == bottom:
            holds.append(_Hold(top, SIDEWAYS | {TWIST}))
        else:
            holds += [_Hold(top, frozenset({"top"})), _Hold(bottom, frozenset({"bottom"}))]
    return holds


def _holds(structure: Structure, restraints: Sequence[Restraint]) -> list[_Hold]:
    """The rigid ones. Springs clamp only as far as they really do."""
    rigid = [(i, r) for i, r in enumerate(restraints) if not r.stiffness]
    given = [_Hold(x, _lines(structure, r, x), r, i) for i, r in rigid for x in dict.fromkeys(r.x)]
    return _own_holds(structure) + given


def _groups(holds: list[_Hold], close: Callable[[list[float], float], bool]) -> Iterator[list[float]]:
    """The largest runs of positions that are `close`, given the distance from them to the next position."""
    runs = [(sorted({hold.x for hold in holds}), math.inf, math.inf)]
    while runs:
        xs, before, after = runs.pop()
        if len(xs) < 2:
            continue
        if close(xs, min(before, after)):
            yield xs
            continue
        gap, cut = max((b - a, i) for i, (a, b) in enumerate(pairwise(xs), start=1))
        runs += [(xs[cut:], gap, after), (xs[:cut], before, gap)]


def _next_merge(structure: Structure, holds: list[_Hold]) -> list[_Hold] | None:
    """Holds that are one point. The stronger kinds are looked at alone first, so that a deck cannot hide a pair."""
    reach = merging_distance(structure.length)

    def one_point(xs: list[float], room: float) -> bool:
        if xs[-1] - xs[0] > 2 * reach:
            return False
        widest = max(b - a for a, b in pairwise(xs))
        return widest <= reach + 1e-6 and room > _ISOLATION * widest

    kinds = [[hold for hold in holds if hold.lines >= lines] for lines in ({VERTICAL}, SIDEWAYS, {TWIST})]
    kinds += [[hold for hold in holds if line in hold.lines] for line in sorted(SIDEWAYS)]
    if not isinstance(structure, Truss):  # whose chords bend each by itself
        kinds.append(holds)
    for kind in kinds:
        for xs in _groups(kind, one_point):
            group = [hold for hold in kind if hold.x in xs]
            if set(xs) - {hold.x for hold in group if hold.restraint is None}:
                return group
    return None


def _landmarks(structure: Structure, loads: Sequence[Load]) -> set[float]:
    found = {structure.length, structure.length / 2, *(load.x for load in loads if isinstance(load, PointLoad))}
    if isinstance(structure, Truss):
        found |= {*structure.joints("top"), *structure.joints("bottom")}
    return found | {rib.x for rib in (() if isinstance(structure, Truss) else structure.stiffeners)}


def _anchor(group: list[_Hold], landmarks: set[float]) -> _Hold:
    """The one most likely meant: the strongest, then one at a load, stiffener or joint, then the roundest."""

    def likelihood(hold: _Hold) -> tuple[int, bool, int]:
        return hold.rank, hold.x in landmarks, sum(hold.x % step == 0 for step in (1, 10, 100, 1000))

    return max(group, key=likelihood)


def _merged(holds: list[_Hold], group: list[_Hold], anchor: _Hold) -> list[_Hold]:
    moving = [hold for hold in group if hold.restraint and hold.x != anchor.x]
    kept = [hold for hold in holds if hold not in moving]
    for hold in sorted(moving, key=lambda hold: -hold.rank):
        # At a truss's end, the posts are what holds a support sideways.
        at_end = anchor.restraint is None and VERTICAL in anchor.lines
        if not at_end and not any(other.x == anchor.x and other.covers(hold) for other in kept):
            kept.append(replace(hold, x=anchor.x))
    return kept


def _described(group: list[_Hold]) -> str:
    """Such as: restraints at x = 5999 (restraints.0) and the member's own support at x = 6000."""
    given = [hold for hold in group if hold.restraint]
    keys = ", ".join(f"{block}.{number}" for block, number in sorted({(hold.block, hold.number) for hold in given}))
    xs = sorted({hold.x for hold in given})
    text = f"restraint{'s' * (len(xs) > 1)} at x = {', '.join(f'{x:.10g}' for x in xs)} ({keys})"
    own = next((hold for hold in group if hold.restraint is None), None)
    if own is None:
        return text
    return f"{text} and the {'end support' if VERTICAL in own.lines else 'held post'} at x = {own.x:.10g}"


def _rigid_decks(structure: Structure, restraints: Sequence[Restraint]) -> Iterator[tuple[int, float, float]]:
    """The number and the extent of each continuous restraint that is rigid sideways."""
    for i, r in enumerate(restraints):
        yield from ((i, deck.x1, deck.x2) for deck in decks_of(structure.length, [r]) if deck.lateral == math.inf)


def _short_decks_as_points(structure: Structure, given: Sequence[Restraint]) -> tuple[list[Restraint], list[str]]:
    restraints, said = list(given), []
    for i, x1, x2 in _rigid_decks(structure, given):
        if x2 - x1 <= merging_distance(structure.length):
            deck, x = given[i], (x1 + x2) / 2
            keys = {"kind": "fork"} if deck.twist is True else {"kind": "lateral"}
            kept = {"member"} if deck.twist is True else {"member", "height", "offset"}
            restraints[i] = Restraint.model_validate(keys | deck.model_dump(include=kept) | {"x": (x,)})
            said.append(
                f"The continuous restraint from x = {x1:g} to {x2:g} (restraints.{i}) was taken as one point: "
                "so short and rigid, it would act as a clamp."
            )
    return restraints, said


def merge_restraints(
    structure: Structure, given: tuple[Restraint, ...], loads: Sequence[Load]
) -> tuple[tuple[Restraint, ...], list[str]]:
    """The restraints with each close group as one point, and a sentence on each such group."""
    if not given:
        return (), []
    restraints, said = _short_decks_as_points(structure, given)
    if not isinstance(structure, Truss) and isinstance(beam := resolved(structure, None), IBeam):
        restraints, about_heights = at_one_height(beam, restraints)
        said += about_heights
    holds, landmarks = _holds(structure, restraints), _landmarks(structure, loads)
    while group := _next_merge(structure, holds):
        anchor = _anchor(group, landmarks)
        holds = _merged(holds, group, anchor)
        said.append(
            f"The {_described(group)} were merged into one point at x = {anchor.x:.10g}: "
            "so close together, rigid restraints would act as a clamp."
        )
    positions = [tuple(hold.x for hold in holds if hold.number == i) for i in range(len(restraints))]
    pairs = [(r, r.x if r.stiffness else xs) for r, xs in zip(restraints, positions, strict=True)]
    kept = tuple(r.model_copy(update={"x": xs}) for r, xs in pairs if xs or r.kind == "continuous")
    return kept, said


def clamp_warnings(
    structure: Structure, restraints: tuple[Restraint, ...], loads: Sequence[Load] = (), held: Sequence[Hold] = ()
) -> Iterator[str]:
    """Groups too wide to be one point, yet short beside their bays. Short decks and stiff plates count among them.

    `held` is what the restraints and the loads of a single member hold.
    """
    holds, reach = _holds(structure, restraints), merging_distance(structure.length)
    for i, x1, x2 in _rigid_decks(structure, restraints):
        point = restraints[i].model_copy(update={"kind": "lateral"})
        holds += [_Hold(x, _lines(structure, point, x), point, i) for x in (x1, x2) if x2 - x1 <= _ROW * reach]
    for i, load in enumerate(loads):
        if isinstance(load, PointLoad) and load.stiff and held:
            point = Restraint.model_construct(kind="lateral", height=load.height)
            if is_held_by_its_plate(held, load):
                holds.append(_Hold(load.x, _lines(structure, point, load.x), point, i, "loads"))
            else:
                yield (
                    f"The stiff plate at x = {load.x:g} (loads.{i}) does not hold the flange sideways: "
                    "so close to another rigid restraint, it would act as a clamp."
                )

    def clamps(xs: list[float], room: float) -> bool:
        extent = xs[-1] - xs[0]
        is_row = len(xs) >= _ROW and extent > _ROW * reach
        return not is_row and CLAMPING_BAYS * extent <= room < math.inf

    planar = isinstance(structure, Truss) and structure.planar
    seen: list[list[float]] = []
    for line in (VERTICAL, *(() if planar else [*sorted(SIDEWAYS), TWIST])):
        on_line = [hold for hold in holds if line in hold.lines]
        for xs in _groups(on_line, clamps):
            group = [hold for hold in on_line if hold.x in xs]
            at_root = bool({*xs} & {*_fixed_ends(structure)})  # which is clamped anyway
            if xs in seen or at_root or not any(hold.restraint for hold in group):
                continue
            seen.append(xs)
            yield (
                f"The {_described(group)} are only {xs[-1] - xs[0]:.0f} mm apart. Being rigid, they clamp the member, "
                "which can double its critical load. Keep one of them, unless they are stiff and strong enough for that."
            )
