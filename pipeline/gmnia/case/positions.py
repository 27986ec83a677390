"""Positions along a member that differ by round-off are made equal."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from gmnia.case.actions import Load
from gmnia.case.member import Beam, Column, MemberKeys, resolved
from gmnia.case.restraints import Restraint
from gmnia.case.truss import Truss
from gmnia.fields import Block

StructureKeys = Beam | Truss | Column
B = TypeVar("B", bound=Block)

_POSITION_KEYS = ("x", "x1", "x2", "top_joints", "bottom_joints")


def round_off(length: float) -> float:
    """In mm. It covers a third typed to two decimals, and single precision on a long span."""
    return max(0.01, 1e-6 * length)


def _positions(block: Block) -> list[float]:
    values = [value for key in _POSITION_KEYS if (value := getattr(block, key, None)) is not None]
    return [x for value in values for x in (value if isinstance(value, tuple) else (value,))]


def _moved(block: B, move: Callable[[float], float]) -> B:
    changes: dict[str, Any] = {}
    for key in _POSITION_KEYS:
        if (old := getattr(block, key, None)) is not None:
            new = tuple(map(move, old)) if isinstance(old, tuple) else move(old)
            if new != old:
                changes[key] = new
    return block.model_copy(update=changes)


def _derived(structure: StructureKeys) -> list[float]:
    """Positions that follow from other keys, and so cannot be moved."""
    found = [0.0, structure.length, structure.length / 2]
    if isinstance(structure, MemberKeys) and structure.is_whole:
        found += map(float, resolved(structure, None).kinks)
    elif isinstance(structure, Truss) and structure.panels:
        found += [*structure.joints("top"), *structure.joints("bottom")]
    return found


def _without_noise(x: float) -> float:
    return round(x, 3) if abs(x - round(x, 3)) < 1e-7 else x


def _equal_positions(structure: StructureKeys, typed: Iterable[float]) -> dict[float, float]:
    """The position that each typed one stands for. Of several, the one with the fewest digits is kept."""
    kept, tolerance, equal = _derived(structure), round_off(structure.length), {}
    for x in sorted(set(typed), key=lambda x: (len(repr(_without_noise(x))), x)):
        same = next((other for other in kept if abs(other - x) <= tolerance), None)
        if same is None:
            kept.append(same := _without_noise(x))
        equal[x] = same
    return equal


def without_round_off(
    structure: StructureKeys, restraints: tuple[Restraint, ...], loads: tuple[Load, ...]
) -> tuple[StructureKeys, tuple[Restraint, ...], tuple[Load, ...]]:
    stiffeners = structure.stiffeners if isinstance(structure, MemberKeys) else ()
    typed = [x for block in (structure, *stiffeners, *restraints, *loads) for x in _positions(block)]
    move = _equal_positions(structure, typed).__getitem__
    structure = _moved(structure, move)
    if stiffeners:
        structure = structure.model_copy(update={"stiffeners": tuple(_moved(each, move) for each in stiffeners)})
    return structure, tuple(_moved(r, move) for r in restraints), tuple(_moved(load, move) for load in loads)
