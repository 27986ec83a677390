"""The points at which a member or a truss is held, and the groups of them that stand close together."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from gmnia.case.actions import Load, PointLoad
from gmnia.case.member import resolved
from gmnia.case.positions import StructureKeys
from gmnia.case.restraints import Restraint
from gmnia.case.springs import can_clamp
from gmnia.case.truss import Truss
from gmnia.structure.member import share_of_depth

VERTICAL, TWIST = "vertical", "twist"
SIDEWAYS = frozenset({"top", "middle", "bottom"})
# A group acts by its couple if the bays beside it are this many times as long as it is.
CLAMPING_BAYS = 4
_RANKS = {"lateral": 1, "twist": 1, "vertical": 1, "fork": 2, "support": 3}


@dataclass(frozen=True)
class Point:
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
    def rigid(self) -> bool:
        return not (self.restraint and self.restraint.stiffness)

    @property
    def rank(self) -> int:
        return _RANKS[self.restraint.kind] * self.rigid if self.restraint else len(_RANKS)

    def covers(self, other: "Point") -> bool:
        """Whether the other adds nothing, at the same x. Springs add up."""
        if self.rigid and self.restraint and other.restraint and self.restraint.kind == "lateral":
            mine, theirs = self.restraint, other.restraint
            return (mine.kind, mine.height, mine.offset) == (theirs.kind, theirs.height, theirs.offset)
        return self.rigid and self.lines >= other.lines


def lines_held(structure: StructureKeys, restraint: Restraint, x: float) -> frozenset[str]:
    if restraint.kind in (VERTICAL, TWIST):
        return frozenset({restraint.kind})
    if restraint.kind != "lateral":
        return SIDEWAYS | ({TWIST, VERTICAL} if restraint.kind == "support" else {TWIST})
    if isinstance(structure, Truss):
        return frozenset({restraint.height})
    if (beam := resolved(structure, None)).is_open:
        share = share_of_depth(beam, x, restraint.height, restraint.offset)
        return frozenset({"top" if share > 0.75 else "bottom" if share < 0.25 else "middle"})
    return SIDEWAYS  # a closed section hardly twists, so one held side holds them all


def _own_points(structure: StructureKeys) -> list[Point]:
    if not isinstance(structure, Truss):
        return [Point(end.x, SIDEWAYS | {VERTICAL, TWIST}) for end in resolved(structure, None).ends if end.held]
    points = [Point(x, frozenset({VERTICAL})) for x in (0.0, structure.length)]
    for end in (0, -1):
        top, bottom = structure.joints("top")[end], structure.joints("bottom")[end]
        if structure.support == "top":
            points.append(Point(structure.layout.braced_ends[end][1], frozenset({"top"})))
        elif top == bottom:
            points.append(Point(top, SIDEWAYS | {TWIST}))
        else:
            points += [Point(top, frozenset({"top"})), Point(bottom, frozenset({"bottom"}))]
    return points


def points_of(structure: StructureKeys, restraints: Sequence[Restraint]) -> list[Point]:
    """Return those of the structure, and those of every restraint that is stiff enough to clamp."""
    firm = [(i, r) for i, r in enumerate(restraints) if can_clamp(structure, r)]
    places = ((i, r, x) for i, r in firm for x in (r.x if r.stiffness else dict.fromkeys(r.x)))
    return _own_points(structure) + [Point(x, lines_held(structure, r, x), r, i) for i, r, x in places]


def at_points(structure: StructureKeys, restraints: Sequence[Restraint], points: list[Point]) -> list[Restraint]:
    """Return the restraints, each in its place, at what is left of their points."""
    own = [point for point in points if point.block == "restraints"]
    return [
        r.model_copy(update={"x": tuple(point.x for point in own if point.number == i)})
        if r.x and can_clamp(structure, r)
        else r
        for i, r in enumerate(restraints)
    ]


def groups(points: list[Point], close: Callable[[list[float], float], bool]) -> Iterator[list[float]]:
    """The largest runs of positions that are `close`, given the distance from them to the next position."""
    runs = [(sorted({point.x for point in points}), math.inf, math.inf)]
    while runs:
        xs, before, after = runs.pop()
        if len(xs) < 2:
            continue
        if close(xs, min(before, after)):
            yield xs
            continue
        gap, cut = max((b - a, i) for i, (a, b) in enumerate(pairwise(xs), start=1))
        runs += [(xs[cut:], gap, after), (xs[:cut], before, gap)]


def landmarks_of(structure: StructureKeys, loads: Sequence[Load]) -> set[float]:
    found = {structure.length, structure.length / 2, *(load.x for load in loads if isinstance(load, PointLoad))}
    if isinstance(structure, Truss):
        found |= {*structure.joints("top"), *structure.joints("bottom")}
    return found | {each.x for each in (() if isinstance(structure, Truss) else structure.stiffeners)}


def anchor_of(group: list[Point], landmarks: set[float]) -> Point:
    """The one most likely meant: the strongest, then one at a load, stiffener or joint, then the roundest."""

    def likelihood(point: Point) -> tuple[int, bool, int]:
        return point.rank, point.x in landmarks, sum(point.x % step == 0 for step in (1, 10, 100, 1000))

    return max(group, key=likelihood)


def gathered(points: list[Point], group: list[Point], anchor: Point) -> list[Point]:
    moving = [point for point in group if point.restraint and point.x != anchor.x]
    kept = [point for point in points if point not in moving]
    for point in sorted(moving, key=lambda point: -point.rank):
        # At a truss's end, the posts are what holds a support sideways.
        at_end = anchor.restraint is None and VERTICAL in anchor.lines
        if not at_end and not any(other.x == anchor.x and other.covers(point) for other in kept):
            kept.append(replace(point, x=anchor.x))
    return kept


def described(group: list[Point]) -> str:
    """Such as: restraints at x = 5999 (restraints.0) and the member's own support at x = 6000."""
    given = [point for point in group if point.restraint]
    keys = ", ".join(f"{block}.{number}" for block, number in sorted({(point.block, point.number) for point in given}))
    xs = sorted({point.x for point in given})
    text = f"restraint{'s' * (len(xs) > 1)} at x = {', '.join(f'{x:.10g}' for x in xs)} ({keys})"
    own = next((point for point in group if point.restraint is None), None)
    if own is None:
        return text
    return f"{text} and the {'end support' if VERTICAL in own.lines else 'held post'} at x = {own.x:.10g}"
