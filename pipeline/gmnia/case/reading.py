"""From a file or plain data to a checked case."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, cast

import tomli
from pydantic import TypeAdapter, ValidationError

from gmnia.case.messages import explain, suggestion
from gmnia.case.schema import FORMAT, Case, cross_problems
from gmnia.case.text import read_text
from gmnia.errors import InputError, Problem, newer_format
from gmnia.resources import CASES


def shipped_cases() -> list[str]:
    """Names of the cases that come with gmnia."""
    return sorted(path.stem for path in CASES.glob("*.toml"))


def find_case(source: str | Path) -> Path:
    """The file that a path or a shipped case's name stands for."""
    for path in (Path(source), Path(f"{source}.toml"), CASES / f"{source}.toml"):
        if os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on an overlong name)
            return path
    raise InputError(
        Problem("case", str(source), f"no such file or shipped case; {suggestion(str(source), shipped_cases())}")
    )


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path)
    try:
        return tomli.loads(text)
    except (tomli.TOMLDecodeError, RecursionError) as error:
        number = getattr(error, "lineno", 0)
        line = text.split("\n")[number - 1].strip() if number else None
        remedy = f"not valid TOML ({error}). Numbers take a decimal point and no unit; text takes straight quotes"
        raise InputError(Problem(path.name, line, remedy)) from None


def plain_key(key: str) -> str:
    """A key as the schema spells it, whatever its letter case and padding."""
    key = str(key).strip().lower()
    return "E" if key == "e" else key


def _plain_keys(data: Any) -> Any:
    if isinstance(data, Mapping):
        plain = {plain_key(key): _plain_keys(value) for key, value in data.items()}
        if len(plain) < len(data):
            raise InputError(Problem("keys", list(data), "two differ only in letter case: remove one"))
        return plain
    return [_plain_keys(item) for item in data] if isinstance(data, list | tuple) else data


def parse_value(text: str) -> Any:
    """A value typed on the command line: TOML where it reads as such, otherwise text."""
    try:
        return tomli.loads(f"value = {text}")["value"]
    except tomli.TOMLDecodeError:
        return text.strip()


def with_changes(data: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A copy with dotted keys set, such as "beam.span" or "loads.0.value". None removes a key."""
    changed = _plain_keys(data)
    for dotted, value in changes.items():
        steps = [plain_key(step) for step in dotted.replace("[", ".").replace("]", "").split(".")]
        holder = changed
        for depth, step in enumerate(steps):
            place: Any = step
            above = ".".join(steps[:depth])
            if isinstance(holder, list):
                if not step.isdecimal() or int(step) >= len(holder):
                    remedy = f"{above} is a list of {len(holder)}: pick an item by its number from 0, as in {above}.0"
                    raise InputError(Problem(dotted, value, remedy))
                place = int(step)
            elif not isinstance(holder, dict):
                raise InputError(Problem(dotted, value, f"{above} is a single value: set it as a whole"))
            if depth < len(steps) - 1:
                holder = holder.setdefault(place, {}) if isinstance(holder, dict) else holder[place]
            elif value is not None:
                holder[place] = _plain_keys(value)
            elif isinstance(holder, list) or place in holder:
                del holder[place]
    return changed


def parse_case(data: Mapping[str, Any], changes: Mapping[str, Any] | None = None, folder: Path | None = None) -> Case:
    """Check plain data, laid out as a case file. Raises `InputError` with every problem found.

    `changes` sets dotted keys first. Measured curves are looked for in `folder`.
    """
    data = with_changes(data, changes or {})
    if isinstance(data.get("format"), int) and data["format"] > FORMAT:
        raise InputError(newer_format(data["format"], FORMAT))
    try:
        case = Case.model_validate(data)
    except ValidationError as error:
        raise InputError([*explain(error, Case), *cross_problems(_sound_blocks(data))]) from None
    return _with_curves_read(case, folder or Path())


def _sound_blocks(data: dict[str, Any]) -> Case:
    blocks: dict[str, Any] = {}
    for name, field in Case.model_fields.items():
        try:
            blocks[name] = TypeAdapter(cast(Any, field.annotation)).validate_python(data.get(name, field.default))
        except ValidationError:
            blocks[name] = None
    return Case.model_construct(**blocks)


def _with_curves_read(case: Case, folder: Path) -> Case:
    """Put measured curves into the case, so that a result folder needs no other file."""
    if not any(comparison.file for comparison in case.comparisons):
        return case
    from gmnia.case.tables import read_curve

    comparisons = tuple(
        c.model_copy(update={"file": None, "points": read_curve(folder / c.file)}) if c.file else c
        for c in case.comparisons
    )
    return case.model_copy(update={"comparisons": comparisons})


def load_case(source: str | Path, changes: Mapping[str, Any] | None = None) -> Case:
    """Read a case file or a shipped case: `load_case("truss_braced", {"material.fy": 450})`."""
    path = find_case(source)
    return parse_case(read_toml(path), changes, path.parent)
