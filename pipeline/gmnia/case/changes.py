"""Dotted keys set over a case's data, by --set, a study's row or the Python API."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sized
from pathlib import PurePath
from typing import Any

import numpy as np
from pydantic import BaseModel

from gmnia.base.errors import InputError, Problem
from gmnia.case.limits import LARGEST_NUMBER, MOST_KEYS, MOST_NESTING

_LONGEST_LIST = 1_000_000


class Settings(dict[str, Any]):
    """Changes that remember a key given twice, which a plain dict would forget."""

    def __init__(self, pairs: Iterable[tuple[str, Any]]) -> None:
        super().__init__()
        self.pairs = list(pairs)
        for key, value in self.pairs:
            self.pop(key, None)  # so that the last one is also applied last
            self[key] = value


def plain_key(key: str) -> str:
    """A key as the schema spells it, whatever its letter case and padding."""
    key = re.sub(r"(?<=[a-z])[ -]+(?=[a-z])", "_", str(key).strip().lower())
    return "E" if key == "e" else key


def dotted(key: str) -> str:
    """As the schema spells it: loads.0.value for Loads[0].Value."""
    return ".".join(plain_key(step) for step in str(key).replace("[", ".").replace("]", "").split("."))


def leaves(key: str, value: Any) -> Iterator[tuple[str, Any]]:
    """A table of keys as dotted ones. Lists stay whole."""
    if isinstance(value, Mapping):
        for inner, item in value.items():
            yield from leaves(f"{key}.{inner}" if key else inner, item)
    else:
        yield dotted(key), value


def plain_data(data: Any, steps: tuple[str, ...] = ()) -> Any:
    """What a TOML file would hold: keys as the schema spells them, and no numpy numbers, arrays, ranges or paths.

    `steps` are the keys that lead to it.
    """
    if len(steps) > MOST_NESTING:
        remedy = f"is nested over the limit of {MOST_NESTING} levels: check its dots and brackets"
        raise InputError(Problem(".".join(steps[:4])[:60] + "...", None, remedy))
    if isinstance(data, int) and abs(data) > LARGEST_NUMBER:
        raise InputError(Problem(".".join(steps) or "value", None, "has over 30 digits: give an ordinary number"))
    if type(data) in (int, float, str):
        return data
    if isinstance(data, BaseModel):
        data = data.model_dump(exclude_unset=True, exclude_none=True)
    if isinstance(data, Mapping):
        if len(data) > MOST_KEYS:
            raise InputError(Problem(".".join(steps) or "case", f"{len(data):,} keys", f"give at most {MOST_KEYS:,}"))
        plain = {plain_key(key): plain_data(value, (*steps, str(key))) for key, value in data.items()}
        if len(plain) < len(data):
            raise InputError(Problem("keys", list(data), "two differ only in letter case or spacing: remove one"))
        return plain
    if isinstance(data, np.floating):
        return float(str(data))  # a single-precision 7.1 is not 7.0999999
    if isinstance(data, np.generic) or (isinstance(data, np.ndarray) and data.ndim == 0):
        return data.item()
    if isinstance(data, PurePath):
        return str(data)
    if isinstance(data, Sized) and isinstance(data, Iterable) and not isinstance(data, str | bytes | set | frozenset):
        if len(data) > _LONGEST_LIST:
            raise InputError(Problem("list", f"{len(data):,} values", f"give at most {_LONGEST_LIST:,}"))
        # A DataFrame would list its headings, and a Series would widen its numbers.
        items = data.to_numpy() if hasattr(data, "to_numpy") else data
        return [plain_data(item, (*steps, str(i))) for i, item in enumerate(items)]
    return data


def with_changes(data: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A copy with dotted keys set, such as "beam.span" or "loads.0.value". None removes a key."""
    changed = plain_data(data)
    for key, value in changes.items():
        steps = dotted(key).split(".")
        value, holder = plain_data(value, tuple(steps)), changed
        for depth, step in enumerate(steps):
            place: Any = step
            above = ".".join(steps[:depth])
            if isinstance(holder, list):
                if not step.isdecimal() or int(step) >= len(holder):
                    remedy = f"{above} is a list of {len(holder)}: pick an item by its number from 0, as in {above}.0"
                    raise InputError(Problem(key, value, remedy))
                place = int(step)
            elif not isinstance(holder, dict):
                raise InputError(Problem(key, value, f"{above} is a single value: set it as a whole"))
            if depth < len(steps) - 1:
                holder = holder.setdefault(place, {}) if isinstance(holder, dict) else holder[place]
            elif value is not None:
                holder[place] = value
            elif isinstance(holder, list) or place in holder:
                del holder[place]
    return changed


def _overruled(pairs: list[tuple[str, Any]]) -> Iterator[str]:
    """Settings that a later one undoes, by naming the same key or the block around it."""
    standing: dict[str, Any] = {}
    for key, value in pairs:
        value = plain_data(value)
        key, fresh = dotted(key), dict(leaves(key, value))
        for earlier in [k for k in standing if k == key or k.startswith(f"{key}.")]:
            old = standing.pop(earlier)
            if old is not None and fresh.get(earlier) != old:
                yield f"{earlier} is set twice: {old!r} gives way to the later {key} = {value!r}."
        standing |= fresh


def changed_case(data: Mapping[str, Any], changes: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """A case's data with the changes made, and a sentence on each value that they put aside."""
    changed = with_changes(data, changes)
    said = list(_overruled(changes.pairs if isinstance(changes, Settings) else list(changes.items())))
    keys, material = {dotted(key) for key in changes}, changed.get("material")
    if "material.grade" in keys and "material" not in keys and isinstance(material, dict) and "grade" in material:
        # Whoever sets a grade wants its strength, which the file's fy would overrule.
        stale = [key for key in ("fy", "fu") if key in material and f"material.{key}" not in keys]
        if values := " and ".join(f"{key} = {material.pop(key)}" for key in stale):
            said.append(f"material.grade was set to {material['grade']}, which takes the place of the case's {values}.")
    return changed, said
