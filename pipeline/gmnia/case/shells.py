"""The [shells] block: a mesh of the user's own, with its plates and supports by the names of its groups."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from gmnia.base.errors import InputError, Problem
from gmnia.case import imperfections
from gmnia.case.actions import Combination, Force, Load, Pressure, SelfWeight
from gmnia.case.messages import suggestion
from gmnia.fields import Block, File, GroupName, Thickness
from gmnia.imported import faults
from gmnia.imported.mesh import GroupedMesh, place
from gmnia.imported.reading import read_mesh
from gmnia.imported.supports import held_rotations
from gmnia.options import Mesh
from gmnia.shell import MAX_ELEMENTS

if TYPE_CHECKING:
    from gmnia.case.schema import Case

_MOST_GROUPS = 1000


def _axes(value: Any) -> str:
    letters = re.sub(r"[\s,]", "", "".join(map(str, value)) if isinstance(value, list | tuple) else str(value)).lower()
    if not set(letters) <= set("xyz"):
        raise ValueError('give any of x, y and z, as in "xyz" or "z"')
    return "".join(sorted(set(letters)))


class PlateGroup(Block):
    group: GroupName
    """A group of elements in the mesh file, or "all"."""
    thickness: Thickness
    """mm."""


class SupportGroup(Block):
    group: GroupName
    """A group of points, lines or plates in the mesh file."""
    hold: Annotated[str, BeforeValidator(_axes)] = "xyz"
    """The axes along which each of its nodes is held: any of x, y and z."""
    rotation: bool = False
    """Whether it is clamped. A line then cannot turn about itself, and points and plates cannot turn at all."""


class ShellKeys(Block):
    """Any structure of plates, from a mesh of its mid-surfaces in mm."""

    file: File
    """Quadrilaterals of 4, 8 or 9 nodes with named groups, as gmsh or Abaqus writes them."""
    plates: Annotated[tuple[PlateGroup, ...], Field(min_length=1, max_length=_MOST_GROUPS)]
    """The thickness of each group of elements."""
    supports: Annotated[tuple[SupportGroup, ...], Field(max_length=_MOST_GROUPS)] = ()
    """Together they must stop every rigid movement."""

    @property
    def mesh(self) -> GroupedMesh:
        return read_mesh(self.file)

    @property
    def length(self) -> float:
        return self.mesh.length

    @property
    def thickest(self) -> float:
        return max(plate.thickness for plate in self.plates)

    @property
    def finishes(self) -> set[str]:
        return set()

    def name_of(self, typed: str) -> str:
        """Return a group's name as the file spells it, which may be in other letter case."""
        alike = (name for name in self.mesh.groups if name.casefold() == typed.casefold())
        return typed if typed in self.mesh.groups else next(alike, typed)

    def plate_numbers(self, mesh: GroupedMesh) -> np.ndarray:
        """Return for each shell its place among `plates`, or -1. `mesh` is its own, or a finer one."""
        numbers = np.full(len(mesh.shells), -1)
        for i, plate in enumerate(self.plates):
            numbers[mesh.groups[self.name_of(plate.group)].shells] = i
        return numbers

    def holds(self, mesh: GroupedMesh) -> tuple[np.ndarray, list[tuple[int, np.ndarray]]]:
        """Return which translations are held, and each node with each axis about which it cannot turn."""
        fixed, clamps = np.zeros(mesh.nodes.shape, bool), list[tuple[int, np.ndarray]]()
        for support in self.supports:
            group = mesh.groups[self.name_of(support.group)]
            fixed[group.nodes] |= [axis in support.hold for axis in "xyz"]
            clamps += held_rotations(mesh, group) if support.rotation else ()
        return fixed, clamps

    def group_problems(self, key: str, typed: str, of_plates: bool = False) -> Iterator[Problem]:
        groups = self.mesh.groups
        if (group := groups.get(self.name_of(typed))) is None:
            listed = f"its groups are {', '.join(list(groups)[:20])}" + " and more" * (len(groups) > 20)
            hint = suggestion(typed, list(groups), "name one in the mesher, as a physical group or a set.")
            yield Problem(key, typed, f"{self.file.name} has no such group; {listed}; {hint}".rstrip("."))
        elif group.fault:
            yield Problem(key, typed, group.fault)
        elif of_plates and not len(group.shells):
            yield Problem(key, typed, f"this is a group of {group.kind}: give a group of elements")

    @property
    def warnings(self) -> Iterator[str]:
        mesh = self.mesh
        if len(mesh.loose):
            yield (
                f"{self.file.name} has {len(mesh.loose)} loose nodes that are in no element, the first at "
                f"{place(mesh.loose[0])}. They were left out."
            )
        if len(slit := np.vstack(faults.unjoined(mesh))):
            yield f"The doubled nodes at {place(mesh.nodes[slit[0, 0]])} are taken for a slit, as one side alone is held."
        if where := _opposed(mesh):
            yield (
                f"Elements are flipped against their neighbours, as at {where}. That changes no load factor, but it "
                "swaps the top and the bottom face of their stresses."
            )


@lru_cache(maxsize=8)
def _opposed(mesh: GroupedMesh) -> str | None:
    return faults.against_neighbours(mesh, np.arange(len(mesh.shells)), over_folds=False)


def _thickness_problems(keys: ShellKeys) -> Iterator[Problem]:
    mesh, numbers = keys.mesh, keys.plate_numbers(keys.mesh)
    if (bare := numbers < 0).any():
        among = [name for name, group in mesh.groups.items() if len(group.shells) and bare[group.shells].all()]
        where = place(mesh.nodes[mesh.shells[bare][0]].mean(axis=0))
        remedy = f"add the group {among[0]!r}" if among else "put them in a group, and add that"
        yield Problem("shells.plates", None, f"{bare.sum()} elements have no thickness, the first at {where}: {remedy}")
        return
    thickness = np.array([plate.thickness for plate in keys.plates])[numbers]
    for i, plate in enumerate(keys.plates):
        own = mesh.groups[keys.name_of(plate.group)].shells
        if len(other := numbers[own[thickness[own] != plate.thickness]]):
            remedy = f"it shares elements with {keys.plates[other[0]].group!r}, of another thickness: keep them apart"
            yield Problem(f"shells.plates.{i}.group", plate.group, remedy)
    if fault := faults.in_metres(mesh, thickness):
        yield Problem("shells.file", keys.file, fault)


@lru_cache(maxsize=64)
def _own_problems(keys: ShellKeys) -> tuple[Problem, ...]:
    """Each kind is looked for only once those before it are mended."""
    try:
        mesh = keys.mesh
    except InputError as error:
        return tuple(error.problems)
    found: list[Problem] = []
    for i, plate in enumerate(keys.plates):
        found += keys.group_problems(f"shells.plates.{i}.group", plate.group, of_plates=True)
    for i, support in enumerate(keys.supports):
        found += keys.group_problems(f"shells.supports.{i}.group", support.group)
        if not support.hold and not support.rotation:
            found.append(
                Problem(f"shells.supports.{i}.hold", "", 'it holds nothing: give any of x, y and z, as in "xyz"')
            )
    if not keys.supports:
        found.append(Problem("shells.supports", None, 'missing: give one such as { group = "base", hold = "xyz" }'))
    if found := found or list(_thickness_problems(keys)):
        return tuple(found)
    fixed, clamps = keys.holds(mesh)
    if fault := faults.badly_joined(mesh, fixed):
        return (Problem("shells.file", keys.file, fault),)
    fault = faults.unsupported(mesh, fixed, clamps)
    return (Problem("shells.supports", None, fault),) if fault else ()


def _load_problems(keys: ShellKeys, loads: Sequence[Load]) -> Iterator[Problem]:
    for i, load in enumerate(loads):
        key = f"loads.{i}"
        if load.member:
            yield Problem(f"{key}.member", load.member, "this is for a [frame]: remove it")
        if isinstance(load, Force | Pressure):
            yield from (found := list(keys.group_problems(f"{key}.group", load.group, isinstance(load, Pressure))))
            shells = None if found or isinstance(load, Force) else keys.mesh.groups[keys.name_of(load.group)].shells
            if shells is not None and (where := faults.against_neighbours(keys.mesh, shells, over_folds=True)):
                remedy = (
                    "the pressure would act both ways: reverse the normals of some, or give each a pressure of its own"
                )
                yield Problem(
                    f"{key}.group", load.group, f"its elements are flipped against each other at {where}, so {remedy}"
                )
        elif not isinstance(load, SelfWeight):
            remedy = '[shells] takes "force" and "pressure" on its groups, and "self_weight"'
            yield Problem(f"{key}.kind", load.kind, remedy)


def _option_problems(keys: ShellKeys, mesh: Mesh | None, combinations: Sequence[Combination]) -> Iterator[Problem]:
    if mesh and mesh.refine not in (1, 2, 4, 8):
        yield Problem("mesh.refine", mesh.refine, "a mesh of your own can only be halved: give 1, 2, 4 or 8")
    elif mesh and len(keys.mesh.shells) * mesh.refine**2 > MAX_ELEMENTS:
        yield Problem("mesh.refine", mesh.refine, f"this makes over {MAX_ELEMENTS:,} elements: lower it")
    for i, combination in enumerate(combinations):
        if combination.serviceability:
            remedy = "deflections are checked by beam theory, which [shells] does not have: remove this combination"
            yield Problem(f"combinations.{i}.serviceability", True, remedy)


def misplaced_loads(loads: Sequence[Load]) -> Iterator[Problem]:
    """Find the loads that a case with members cannot take."""
    for i, load in enumerate(loads):
        if isinstance(load, Force | Pressure):
            remedy = 'this is for the groups of [shells]: give a "point" load or a "udl"'
            yield Problem(f"loads.{i}.kind", load.kind, remedy)


def problems_of(case: "Case", keys: ShellKeys) -> Iterator[Problem]:
    if case.restraints:
        yield Problem("restraints", None, "these are for members: give [shells] its supports by their groups")
    yield from (found := _own_problems(keys))
    if not found:
        yield from _load_problems(keys, case.loads or ())
        yield from _option_problems(keys, case.mesh, case.combinations or ())
    if not found and case.imperfection is not None:
        yield from imperfections.given_problems(case.imperfection, keys.length)
        yield from imperfections.problems_without_members(case.imperfection)
