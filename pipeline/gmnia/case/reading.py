"""From a file or plain data to a checked case."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import tomli
from pydantic import TypeAdapter, ValidationError

from gmnia.base.errors import InputError, Problem, refuse_newer_format
from gmnia.base.resources import CASES
from gmnia.case.changes import changed_case, plain_data
from gmnia.case.limits import MOST_KEYS, MOST_LOADS, MOST_NESTING, MOST_VALUES
from gmnia.case.messages import explain, suggestion
from gmnia.case.schema import FORMAT, Case, cross_problems, tidied_blocks
from gmnia.files.text import file_in, first_file, narrow, read_text, spellings

CaseLike = Case | Mapping[str, Any] | str | Path

_PATH_VALUE = re.compile(r"""(\b(?:base|table|file|points)["']?\s*=\s*)("[^"\n]*")""", re.IGNORECASE)
_KEY_OR_TABLE = re.compile(r"=(?!=)|\n\[\[?[A-Za-z]")
# Notepad adds .txt to a name, and Windows hides that.
_ENDINGS = ("", ".toml", ".txt", ".toml.txt")
_BACKSLASH = re.compile(r"\\\\|\\(?!u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})")


def shipped_cases() -> list[str]:
    """Names of the cases that come with gmnia."""
    return sorted(path.stem for path in CASES.glob("*.toml"))


def find_toml(source: str | Path, *folders: Path) -> Path | None:
    """The first file of that name in the folders, with or without its .toml."""
    return first_file(
        folder / f"{name}{ending}" for folder in folders for name in spellings(source) for ending in _ENDINGS
    )


def find_case(source: str | Path) -> Path:
    """The file that a path or a shipped case's name stands for."""
    if path := find_toml(source, Path(), CASES):
        return path
    remedy = f"no such file or shipped case; {suggestion(str(source), shipped_cases())}"
    raise InputError(Problem("case", str(source), remedy))


def _with_paths_escaped(text: str) -> str:
    """In a path a backslash is a separator, also before the t of table.csv, where TOML would read a tab."""
    return _PATH_VALUE.sub(lambda found: found[1] + _BACKSLASH.sub(r"\\\\", found[2]), text)


def _tidied(text: str) -> str:
    """Without full-width signs, and the fence of text pasted from markdown."""
    return re.sub(r"(?m)^```\w*[ \t]*$", "", narrow(text))


def _toml(text: str) -> dict[str, Any]:
    try:
        return tomli.loads(text)
    except tomli.TOMLDecodeError:
        return tomli.loads(_tidied(text))  # only now, so that a sound title is left alone


def _refuse_bulk(name: str, text: str) -> None:
    """Count first, as reading so much would take longer than anyone waits for an error."""
    keys = sum(1 for _ in islice(_KEY_OR_TABLE.finditer(text), MOST_KEYS + 1))
    if keys > MOST_KEYS:
        remedy = f"has over the limit of {MOST_KEYS:,} keys. A case takes {MOST_LOADS} loads at most: merge them, or split it"
        raise InputError(Problem(name, None, remedy))
    if text.count(",") > MOST_VALUES:
        raise InputError(Problem(name, None, f"lists over the limit of {MOST_VALUES:,} values: thin them out"))


def _advice(line: str, error: Exception) -> str:
    if table := re.match(r"\[+\s*(loads|restraints|combinations|comparisons)\s*\]", line, re.IGNORECASE):
        return f"Write [[{table[1]}]], with double brackets, above each of them"
    if isinstance(error, RecursionError):
        return f"Nest tables and lists at most {MOST_NESTING} deep"
    if re.fullmatch(r"\[+[\w. ]+\]+", line):
        return "Name each [table] once, and give all its keys below that line"
    if "\\" in line:
        return "Write forward slashes in place of backslashes, or put the text in 'single quotes'"
    return "Numbers take a decimal point and no unit; text takes straight quotes"


def strict_toml(text: str) -> str:
    """Return a text that `parse_toml` accepts as one that any reader of TOML does."""
    text = _with_paths_escaped(text)
    try:
        tomli.loads(text)
    except tomli.TOMLDecodeError:
        return _tidied(text)
    return text


def read_toml(path: Path) -> dict[str, Any]:
    return parse_toml(read_text(path), path.name)


def parse_toml(text: str, name: str) -> dict[str, Any]:
    """`name` is that of its file."""
    _refuse_bulk(name, text)
    try:
        return _toml(_with_paths_escaped(text))
    except (tomli.TOMLDecodeError, RecursionError) as error:
        number = getattr(error, "lineno", 0)
        line = text.split("\n")[number - 1].strip() if number else ""
        remedy = f"not valid TOML ({str(error)[:200]}). {_advice(line, error)}"
        raise InputError(Problem(name, line or None, remedy)) from None
    except ValueError:  # Python refuses to read a whole number of thousands of digits
        raise InputError(Problem(name, None, "a number in it has thousands of digits: correct that")) from None


def parse_value(text: str) -> Any:
    """A value typed on the command line: TOML where it reads as such, otherwise text."""
    try:
        return _toml(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text.strip()


def parse_case(data: Mapping[str, Any], changes: Mapping[str, Any] | None = None, folder: Path | None = None) -> Case:
    """Check plain data, laid out as a case file. Raises `InputError` with every problem found.

    `changes` sets dotted keys first. The files that it names are looked for in `folder`.
    """
    data, said = changed_case(data, changes or {})
    refuse_newer_format(data.get("format"), FORMAT)
    try:
        case = Case.model_validate(data, context=folder)
    except ValidationError as error:
        raise InputError([*explain(error, Case), *cross_problems(_sound_blocks(data, folder))]) from None
    return _with_curves_read(case, folder or Path()).with_warnings(said)


def _sound_blocks(data: dict[str, Any], folder: Path | None) -> Case:
    blocks: dict[str, Any] = {}
    for name, field in Case.model_fields.items():
        try:
            blocks[name] = TypeAdapter(field.rebuild_annotation()).validate_python(
                data.get(name, field.default), context=folder
            )
        except ValidationError:
            blocks[name] = None
    case = Case.model_construct(**blocks)
    return case.model_copy(update=tidied_blocks(case))


def _with_curves_read(case: Case, folder: Path) -> Case:
    """Put measured curves into the case, so that a result folder needs no other file."""
    if not any(comparison.file for comparison in case.comparisons):
        return case
    from gmnia.files.tables import read_curve

    comparisons = tuple(
        c.model_copy(update={"file": None, "points": read_curve(file_in(folder, c.file), case.only_load)})
        if c.file
        else c
        for c in case.comparisons
    )
    return case.model_copy(update={"comparisons": comparisons})


@dataclass(frozen=True)
class Base:
    """A case's data, read once, from which cases with changes are made. It need not be whole before them."""

    data: Mapping[str, Any]
    folder: Path = Path()
    warnings: tuple[str, ...] = ()
    """How a finished case was read, which its data no longer shows."""

    @classmethod
    def of(cls, source: CaseLike) -> "Base":
        if isinstance(source, Case):
            return cls(source.to_dict(), warnings=source.changes_made)
        if isinstance(source, Mapping):
            return cls(plain_data(source))
        if not isinstance(source, str | Path):
            raise InputError(Problem("case", source, "give a Case, a dict, a path or a shipped case's name"))
        path = find_case(source)
        return cls(plain_data(read_toml(path)), path.parent)

    def changed(self, changes: Mapping[str, Any] | None) -> Case:
        return parse_case(self.data, changes, self.folder).with_warnings(self.warnings)


def load_case(source: CaseLike, changes: Mapping[str, Any] | None = None) -> Case:
    """A case file, a shipped case, a dict or a Case, with changes: `load_case("column", {"material.fy": 450})`."""
    return source if isinstance(source, Case) and not changes else Base.of(source).changed(changes)
