"""A whole case, and the checks that span its blocks."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Annotated, Any, Literal

import tomli_w
from pydantic import Field, model_validator

from gmnia.case import conflicts
from gmnia.case.actions import AxialLoad, EndMoments, Load, PointLoad, Restraint, Udl
from gmnia.case.beam import Beam
from gmnia.case.clamps import clamp_warnings, merge_restraints
from gmnia.case.display import html_table, key_rows
from gmnia.case.fields import Block, Text
from gmnia.case.material import Material
from gmnia.case.options import Analysis, Comparison, Design, Imperfection, Mesh, millimetres
from gmnia.case.positions import without_round_off
from gmnia.case.project import Project
from gmnia.case.tubes import Column, Truss, Tubular
from gmnia.errors import InputError, Problem
from gmnia.steel.materials import Steel

FORMAT = 1
FAMILIES = ("beam", "truss", "column")

_steel = lru_cache(maxsize=64)(Material.steel)


@dataclass(frozen=True)
class _History:
    """What was changed as a case was read. Cases that end up alike are equal, however they came about."""

    warnings: tuple[str, ...] = field(default=(), compare=False)


class Case(Block):
    """One structure with its loads: mm, MPa, kN, kN/m and kNm. Make one with `load_case` or `parse_case`."""

    format: Literal[1] = 1
    title: Text = ""
    project: Project = Project()
    material: Material
    beam: Beam | None = None
    truss: Truss | None = None
    column: Column | None = None
    restraints: Annotated[tuple[Restraint, ...], Field(max_length=200)] = ()
    loads: Annotated[tuple[Load, ...], Field(max_length=200)]
    imperfection: Imperfection = Imperfection()
    mesh: Mesh = Mesh()
    analysis: Analysis = Analysis()
    design: Design = Design()
    comparisons: Annotated[tuple[Comparison, ...], Field(max_length=50)] = ()

    _history: _History = _History()

    @property
    def family(self) -> str:
        return next(name for name in FAMILIES if getattr(self, name) is not None)

    @property
    def structure(self) -> Beam | Truss | Column:
        return getattr(self, self.family)

    @property
    def steel(self) -> Steel:
        return _steel(self.material, self._default_law, self.structure.thickest)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the engineer must know about how the input was read: points merged, and keys overruled."""
        found = [
            *self._history.warnings,
            *self.material.warnings(self.steel, self.structure.thickest),
            *conflicts.about_restraints(self.restraints),
            *clamp_warnings(self.structure, self.restraints),
            *conflicts.about_comparisons(self.comparisons, self.structure),
            *conflicts.about_options(self.structure, self.mesh, self.design, self.steel.fy),
        ]
        return tuple(dict.fromkeys(found))

    @property
    def changes_made(self) -> tuple[str, ...]:
        """Those of the warnings that the case's own values no longer show."""
        return self._history.warnings

    def with_warnings(self, sentences: Iterable[str]) -> "Case":
        """The same case, with more to say about how it was read."""
        copy = self.model_copy()
        copy._history = _History((*self._history.warnings, *sentences))
        return copy

    @property
    def with_residual_stresses(self) -> bool:
        asked = self.imperfection.residual_stresses
        return self.imperfection.method == "geometric" and self.beam is not None if asked is None else asked

    @property
    def _default_law(self) -> str:
        return "cold_formed" if self.truss or self.column else "hot_rolled"

    def to_dict(self) -> dict[str, Any]:
        """The case as plain data, with its defaults. A load's height is left out unless it was given."""
        data = self.model_dump(mode="json", exclude_none=True)
        for load, plain in zip(self.loads, data["loads"], strict=True):
            if "height" not in load.model_fields_set:
                plain.pop("height", None)
        return data

    def to_toml(self) -> str:
        return tomli_w.dumps(self.to_dict())

    def _repr_html_(self) -> str:
        given = self.model_dump(mode="json", exclude_none=True, exclude_defaults=True, exclude={"title"})
        return html_table(self.title, list(key_rows(given)), self.warnings)

    @model_validator(mode="after")
    def _resolve(self) -> "Case":
        given = [name for name in FAMILIES if getattr(self, name) is not None]
        if len(given) != 1:
            raise InputError(Problem("case", given or None, "give exactly one of [beam], [truss] and [column]"))
        # Through __dict__, since the fields are frozen for everyone else.
        self.__dict__.update(tidied_blocks(self))
        if problems := list(cross_problems(self)):
            raise InputError(problems)
        self.__dict__["restraints"], said = merge_restraints(self.structure, self.restraints, self.loads)
        if self.beam:
            self.__dict__["beam"], about_ribs = conflicts.merge_stiffeners(self.beam)
            said += about_ribs
        self._history = _History((*self._history.warnings, *said))
        return self


def tidied_blocks(case: Case) -> dict[str, Any]:
    """Positions without round-off, and tubes that know their steel. As in `cross_problems`, a block may be None."""
    if not any(getattr(case, name) for name in FAMILIES):
        return {}
    structure, restraints, loads = without_round_off(case.structure, case.restraints or (), case.loads or ())
    if isinstance(structure, Tubular) and case.material is not None:
        structure = structure.finished(cold_formed=case.material.model != "hot_rolled")
    return {case.family: structure, "restraints": restraints, "loads": case.loads and loads}


def cross_problems(case: Case) -> Iterator[Problem]:
    """Faults between values. A block that failed by itself may be None here, so that the rest is still checked."""
    has_structure = any(getattr(case, name) for name in FAMILIES)
    if case.material is not None:
        yield from case.material.problems(case._default_law, case.structure.thickest if has_structure else 0.0)
    if case.loads is not None and not any(
        (load.left or load.right) if isinstance(load, EndMoments) else load.value for load in case.loads
    ):
        yield Problem("loads", None, "there is no load: add a [[loads]] block with a value other than 0")
    for i, comparison in enumerate(case.comparisons or ()):
        given = [key for key in ("alpha", "moment_knm", "file", "points") if getattr(comparison, key) is not None]
        if len(given) != 1:
            yield Problem(f"comparisons.{i}", given or None, "give exactly one of alpha, moment_knm, file and points")
    if not has_structure:
        return
    yield from case.structure.problems()
    yield from _load_problems(case)
    yield from _restraint_problems(case)
    if case.imperfection is not None:
        yield from _imperfection_problems(case)
    for i, stiffener in enumerate(case.beam.stiffeners if case.beam else ()):
        yield from _position_problems(case, f"beam.stiffeners.{i}.x", stiffener.x)


def _position_problems(case: Case, key: str, *positions: float) -> Iterator[Problem]:
    length = case.structure.length
    for x in positions:
        if not 0 <= x <= length:
            yield Problem(key, x, f"give a position on the span, from 0 to {length:g} mm")
        elif 0 < x <= length / 1000:
            yield Problem(key, x, "this looks like metres: give the position in mm, or 0 for the left end")


def _load_problems(case: Case) -> Iterator[Problem]:
    for i, load in enumerate(case.loads or ()):
        key = f"loads.{i}"
        if isinstance(load, EndMoments | AxialLoad):
            if case.truss:
                yield Problem(f"{key}.kind", load.kind, 'a truss takes "point" and "udl" loads on its chords')
            elif isinstance(load, EndMoments) and load.left and case.beam and case.beam.support == "cantilever":
                yield Problem(f"{key}.left", load.left, "the root is fixed: give only right, the moment at the tip")
            continue
        if case.truss and load.height == "shear_centre":
            yield Problem(f"{key}.height", load.height, 'name the loaded chord: "top" or "bottom"')
        if isinstance(load, PointLoad):
            yield from _position_problems(case, f"{key}.x", load.x)
        elif isinstance(load, Udl):
            x1, x2 = load.extent(case.structure.length)
            yield from _position_problems(case, f"{key}.x1", x1)
            yield from _position_problems(case, f"{key}.x2", x2)
            if x2 - x1 < 1:
                yield Problem(f"{key}.x2", x2, f"give an end at least 1 mm beyond x1 = {x1:g}")


def _restraint_problems(case: Case) -> Iterator[Problem]:
    for i, restraint in enumerate(case.restraints or ()):
        yield from _position_problems(case, f"restraints.{i}.x", *restraint.x)
        if case.truss and restraint.kind == "lateral" and restraint.height == "shear_centre":
            yield Problem(f"restraints.{i}.height", restraint.height, 'name the held chord: "top" or "bottom"')


def _imperfection_problems(case: Case) -> Iterator[Problem]:
    block = case.imperfection
    if block.method == "amplitude" and block.amplitude is None:
        yield Problem("imperfection.amplitude", None, 'missing: give it in mm or as "L/1000"')
    if block.amplitude is not None:
        if block.method not in ("amplitude", "geometric"):
            remedy = f'method = "{block.method}" finds its own: remove it, or set method = "amplitude"'
            yield Problem("imperfection.amplitude", block.amplitude, remedy)
        if millimetres(block.amplitude, case.structure.length) > case.structure.length / 20:
            yield Problem("imperfection.amplitude", block.amplitude, "give at most L/20")
    if block.local_amplitude is not None and not block.local:
        yield Problem("imperfection.local_amplitude", block.local_amplitude, "set local = true as well, or remove it")
    if case.with_residual_stresses:
        key, value = ("residual_stresses", True) if block.residual_stresses else ("method", block.method)
        remedy = "set residual_stresses = false, or use an equivalent imperfection"
        if case.beam is None or case.beam.corrugated:
            yield Problem(
                f"imperfection.{key}",
                value,
                f"a residual stress pattern is known only for flat-web beams: {remedy}",
            )
        elif case.material is not None and case.material.model in ("cold_formed", "ramberg_osgood"):
            yield Problem(
                f"imperfection.{key}",
                value,
                f"the welded pattern needs a steel that is elastic up to fy: {remedy}",
            )
