"""The reactions of all combinations together, for the report. The governing one alone would hide an uplift."""

from dataclasses import dataclass, field
from itertools import product
from typing import Any

from gmnia.beam.reactions import Forces

_FORCES = [key for key in Forces.model_fields if key != "basis"]


@dataclass
class Range:
    place: dict[str, Any]
    key: str
    values: list[tuple[float, str]] = field(default_factory=list)
    """Each with the name of its combination."""


def _where(place: dict[str, Any]) -> tuple[float, float, str]:
    return place["x_mm"], place["z_mm"], place["kind"]


def reaction_ranges(combinations: list[dict[str, Any]]) -> list[Range]:
    """One for each force of each support and brace. Those that are always zero are left out."""
    rows, found = [row for row in combinations if row.get("reactions")], dict[tuple[Any, ...], Range]()
    for row in rows if len(rows) > 1 else ():
        for place, key in product(row["reactions"], _FORCES):
            each = found.setdefault((*_where(place), key), Range(place, key))
            each.values.append((place["at_loads"].get(key) or 0.0, row["name"]))
    return [each for each in found.values() if any(abs(value) >= 0.005 for value, _ in each.values)]


def most_compression(combinations: list[dict[str, Any]], brace: dict[str, Any]) -> float | None:
    """That a brace holds in any combination."""
    places = [brace, *(place for row in combinations for place in row.get("reactions", ()))]
    held = [place.get("compression_kn") for place in places if _where(place) == _where(brace)]
    return max((force for force in held if force is not None), default=None)
