"""Sections by name: the rolled I-sections of rolled.csv, and tubes, whose names give their sizes."""

import csv
import difflib
import fnmatch
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from gmnia.steel.hollow import HollowSection, is_tube

_BY = re.compile(r"(?<=\d)\s*[X×Х*/]\s*(?=\d)")
_KINDS = (
    'write a name such as "IPE 300", "HEB 200", "UB 457x191x67", "W18X35", "SHS 100x5", "RHS 80x40x3" or "CHS 168.3x8"'
)


@dataclass(frozen=True)
class Rolled:
    """A doubly symmetric rolled I-section, in mm."""

    name: str
    depth: float
    width: float
    web: float
    flange: float
    radius: float


@cache
def rolled_sections() -> dict[str, Rolled]:
    """By their names without spaces."""
    lines = (Path(__file__).parent / "rolled.csv").read_text(encoding="utf-8").splitlines()
    _, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    return {_plain(name): Rolled(name, *map(float, sizes)) for name, *sizes in rows}


def _plain(name: str) -> str:
    """The series, then the size: HEB200 for HE 200 B, and UB457X191X67 for 457x191 UKB 67."""
    text = _BY.sub("X", unicodedata.normalize("NFKC", name).upper())
    text = re.sub(r"[\s_-]", "", text).replace(",", ".").replace("UKB", "UB").replace("UKC", "UC")
    text = re.sub(r"^HE(\d+)([ABM])$", r"HE\2\1", text)
    text = re.sub(r"^(\d+X\d+)(U[BC])(\d+)$", r"\2\1X\3", text)
    return re.sub(r"^([\d.X]+)(IPE|HE[ABM]|U[BC])$", r"\2\1", text)


def _near_misses(plain: str) -> list[str]:
    """The nearest sizes of the same series, or else the names that look most alike."""
    table, series = rolled_sections(), re.match(r"[A-Z]*", plain)
    sizes = [float(size) for size in re.findall(r"\d+\.?\d*", plain)]
    same = [key for key in table if series and re.match(rf"{series[0]}\d", key)]

    def distance(key: str) -> float:
        own = map(float, re.findall(r"\d+\.?\d*", key))
        return sum(abs(a - b) / b for a, b in zip(sizes, own, strict=False))

    keys = sorted(same, key=distance)[:2] if same and sizes else difflib.get_close_matches(plain, table, 2, 0.7)
    return [table[key].name for key in keys]


def named_section(name: str) -> Rolled | HollowSection:
    """A tube comes with sharp corners. Raises ValueError with what to write instead."""
    if is_tube(name):
        return HollowSection.from_name(name, corner_radius=0)
    if found := rolled_sections().get(_plain(name)):
        return found
    near = " or ".join(f'"{other}"' for other in _near_misses(_plain(name)))
    raise ValueError(f"no such section; did you mean {near}?" if near else f"no such section; {_KINDS}")


def matching(pattern: str) -> list[str]:
    """The names of the rolled sections that fit a pattern such as "IPE *" or "HE * B"."""
    plain = re.sub(r"^HE\*([ABM])$", r"HE\1*", re.sub(r"[\s_-]", "", pattern.upper()))
    return [section.name for key, section in rolled_sections().items() if fnmatch.fnmatchcase(key, plain)]
