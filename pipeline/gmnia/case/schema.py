"""A whole case, and the checks that span its blocks."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any, Literal

import tomli_w
from pydantic import AfterValidator, Field, model_validator

from gmnia.base.errors import InputError, Problem
from gmnia.case import coherence, conflicts, imperfections, shells
from gmnia.case.actions import AxialLoad, Combination, Force, Load, PointLoad, Pressure, Udl
from gmnia.case.clamps import about_stiff_plates, merge_restraints
from gmnia.case.comparisons import Comparison
from gmnia.case.detail_limits import on_coped_flanges
from gmnia.case.display import html_table, key_rows
from gmnia.case.frame import Frame
from gmnia.case.frame_actions import frame_action_problems, keys_for_frames, restraint_warnings
from gmnia.case.frame_limits import frame_problems
from gmnia.case.limits import MOST_LOADS, MOST_POSITIONS, MOST_RESTRAINTS, MOST_SPANS
from gmnia.case.material import Material
from gmnia.case.member import Beam, Column, resolved
from gmnia.case.opening_limits import supports_under_openings
from gmnia.case.plain_springs import with_plain_springs
from gmnia.case.positions import without_round_off
from gmnia.case.restraints import Restraint, decks_of, holding, holds_of
from gmnia.case.shells import ShellKeys
from gmnia.case.truss import Truss
from gmnia.case.truss_limits import beyond_the_bottom_chord, truss_problems
from gmnia.fields import Block, Text
from gmnia.files.named import NamedFile
from gmnia.files.units import unit_of
from gmnia.options import LIMITS_IN_SERVICE, PARTIAL_FACTORS, AnalysisOptions, Design, Imperfection, Mesh
from gmnia.project import Project
from gmnia.steel.annexes import ANNEXES
from gmnia.steel.hollow import named_finish
from gmnia.steel.materials import Steel
from gmnia.structure import ContinuousRestraint, Hold, IBeam, Shape, TubeMember, WalledMember

FORMAT = 1
FAMILIES = ("beam", "truss", "column", "frame", "shells")
_OF_ANY_FINISH = ("table", "elastic")
# The key of each block that may name a file.
_FILE_KEYS = {"material": "points", "shells": "file", "imperfection": "file"}


@dataclass(frozen=True)
class _History:
    """What was changed as a case was read. Cases that end up alike are equal, however they came about."""

    warnings: tuple[str, ...] = field(default=(), compare=False)


def _within_limits(restraints: tuple[Restraint, ...]) -> tuple[Restraint, ...]:
    positions = sum(len(each.x) for each in restraints)
    if positions > MOST_POSITIONS:
        raise ValueError(
            f'these are {positions:,} positions, over the limit of {MOST_POSITIONS:,}: give a close row as kind = "continuous"'
        )
    supports = {x for each in restraints if each.kind in ("support", "vertical") for x in each.x}
    if len(supports) > MOST_SPANS:
        raise ValueError(
            f"these are {len(supports)} supports, over the limit of {MOST_SPANS}: check a part of the member"
        )
    return restraints


class Case(Block):
    """One structure with its loads: mm, MPa, kN, kN/m and kNm. Make one with `load_case` or `parse_case`."""

    format: Literal[1] = 1
    """Of the file. Leave it out."""
    title: Text = ""
    """For the head of the report."""
    project: Project = Project()
    """Free text for the head of the report."""
    material: Material
    """The steel: its grade, or its strengths."""
    beam: Beam | None = None
    """One straight member, with x from its left end."""
    truss: Truss | None = None
    """A plane truss of SHS or RHS."""
    column: Column | None = None
    """One straight member, described as if it lay down with its base on the left."""
    frame: Frame | None = None
    """A portal frame of one bay, mirrored about its middle."""
    shells: ShellKeys | None = None
    """Any structure of plates, from a mesh of your own."""
    restraints: Annotated[tuple[Restraint, ...], Field(max_length=MOST_RESTRAINTS), AfterValidator(_within_limits)] = ()
    """Whatever holds it besides its ends, such as purlins, a slab or further supports."""
    loads: Annotated[tuple[Load, ...], Field(max_length=MOST_LOADS)]
    """Design loads; or with combinations, unfactored ones."""
    combinations: Annotated[tuple[Combination, ...], Field(max_length=100)] = ()
    """The factors on each action. Without any, all loads act together."""
    imperfection: Imperfection = Imperfection()
    """How crooked the shells are made. The defaults are meant to be safe."""
    mesh: Mesh = Mesh()
    """How fine the shells are."""
    analysis: AnalysisOptions = AnalysisOptions()
    """The solver, its steps, and the limits at which it stops."""
    design: Design = Design()
    """The partial factors, and the limits in service."""
    comparisons: Annotated[tuple[Comparison, ...], Field(max_length=50)] = ()
    """Tests or other results, to draw beside the curve."""

    _history: _History = _History()

    @property
    def family(self) -> str:
        return next(name for name in FAMILIES if getattr(self, name) is not None)

    @property
    def structure(self) -> Beam | Truss | Column | Frame:
        """The block that describes it. [shells] has a length, a thickest plate and no finishes, and no more of theirs."""
        return getattr(self, self.family)

    @property
    def member_keys(self) -> Beam | Column | None:
        return self.beam or self.column

    @property
    def member(self) -> Shape | None:
        """What [beam] or [column] describes. None for a truss or a frame."""
        return resolved(self.member_keys, self.material) if self.member_keys else None

    @property
    def ibeam(self) -> IBeam | None:
        return member if isinstance(member := self.member, IBeam) else None

    @property
    def tube(self) -> TubeMember | None:
        return member if isinstance(member := self.member, TubeMember) else None

    @property
    def walled(self) -> WalledMember | None:
        return member if isinstance(member := self.member, WalledMember) else None

    @property
    def holds(self) -> list[Hold]:
        """Every movement of a member that is held at a point."""
        assert self.member
        return holds_of(self.member, self.restraints, self.loads)

    @property
    def decks(self) -> list[ContinuousRestraint]:
        return [] if self.frame else list(decks_of(self.structure.length, self.restraints))

    @property
    def steel(self) -> Steel:
        return self.material.steel(self._default_law, self.structure.thickest)

    @property
    def has_held_loads(self) -> bool:
        return any(load.constant and any(load.sizes.values()) for load in self.loads)

    @property
    def only_load(self) -> tuple[float, str] | None:
        """The size and the unit of its load, if it has just one force, line load or pressure, and no combinations."""
        load = self.loads[0]
        is_alone = len(self.loads) == 1 and not self.combinations
        if not (is_alone and isinstance(load, PointLoad | Udl | AxialLoad | Force | Pressure)):
            return None
        is_linear = isinstance(load, Udl) and isinstance(load.value, tuple)
        return load.sizes["value"], unit_of("value", load.kind) + " at its peak" * is_linear

    @property
    def is_unfactored(self) -> bool:
        """Whether its loads name their actions, though no combination gives their factors."""
        return not self.combinations and any(load.action for load in self.loads)

    @property
    def ibeams(self) -> dict[str, IBeam]:
        """Each I-member with its steels, by the word for it."""
        members = {self.family: self.member}
        if self.frame:
            members = {name: resolved(self.frame.keys_of(name), self.material) for name in ("column", "rafter")}
        return {name: member for name, member in members.items() if isinstance(member, IBeam)}

    @property
    def files(self) -> dict[str, NamedFile]:
        """The files that it names, by their blocks."""
        named = {block: getattr(getattr(self, block), key, None) for block, key in _FILE_KEYS.items()}
        return {block: file for block, file in named.items() if isinstance(file, NamedFile)}

    def with_files_at(self, place: Callable[[str, NamedFile], Path]) -> "Case":
        """Return it with another path for each file, which `place` gives from its block. Nothing is read or written."""
        moved = {block: replace(file, path=place(block, file)) for block, file in self.files.items()}
        blocks = {
            block: getattr(self, block).model_copy(update={_FILE_KEYS[block]: file}) for block, file in moved.items()
        }
        return self.model_copy(update=blocks)

    def fingerprint(self) -> dict[str, Any]:
        """Return `to_dict()` with what each file holds in place of where it lies."""
        return self.with_files_at(lambda _, file: Path(file.digest)).to_dict()

    def with_loads(self, loads: Iterable[Load]) -> "Case":
        return self.model_copy(update={"loads": tuple(loads)})

    def with_plain_springs(self) -> "Case":
        """Return it without the springs that are as good as rigid, or as good as absent."""
        return with_plain_springs(self)

    def combined(self, combination: Combination) -> "Case":
        """The case of one combination alone."""
        loads = (load.model_copy(update={"action": None}) for load in combination.applied_to(self.loads))
        design = self.design.model_copy(update=dict.fromkeys(LIMITS_IN_SERVICE))
        return self.with_loads(loads).model_copy(update={"combinations": (), "design": design})

    def under(self, name: str | None) -> "Case":
        """Return the case of the combination with this name, or the case itself for None."""
        return next((self.combined(each) for each in self.combinations if each.name == name), self)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the engineer must know about how the input was read: points merged, and keys overruled."""
        on = self.structure
        found = [
            *([conflicts.about_unfactored(self.loads)] if self.is_unfactored else ()),
            *self._history.warnings,
            *(self.shells.warnings if self.shells else ()),
            *conflicts.about_doubled_loads(on, self.loads),
            *(words for name, beam in self.ibeams.items() for words in conflicts.about_hybrid(beam, name)),
            *self.material.warnings(self.steel, self.structure.thickest),
            *(self.material.about_thickness(on.thickest) if self.truss or (self.tube and self.tube.segments) else ()),
            *(self.member_keys.segment_finish_warnings() if self.member_keys else ()),
            *(conflicts.about_truss(self.truss) if self.truss else ()),
            *conflicts.about_restraints(self.restraints),
            *(restraint_warnings(on, self.restraints) if isinstance(on, Frame) else ()),
            *(about_stiff_plates(self.loads, self.with_plain_springs().holds) if self.member else ()),
            *conflicts.about_combinations(self.combinations, self.loads, self.design),
            *conflicts.about_comparisons(self.comparisons, self.structure),
            *conflicts.about_options(self.structure, self.mesh, self.design, self.steel.fy),
            *conflicts.about_annex(self.design, self.material),
            *conflicts.about_limits(self.family, self.analysis),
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
        asked, keys = self.imperfection.residual_stresses, self.member_keys
        return self.imperfection.method == "geometric" and bool(keys and keys.is_an_i) if asked is None else asked

    @property
    def _default_law(self) -> str:
        if keys := self.member_keys:
            return keys.default_law
        return min(self.truss.finishes, default="cold_formed") if self.truss else "hot_rolled"

    def to_dict(self) -> dict[str, Any]:
        """The case as plain data, with its defaults. A load's height, and what an annex sets, are left out unless given."""
        data = self.model_dump(mode="json", exclude_none=True)
        for block, keys in (("design", PARTIAL_FACTORS), ("material", ("strengths",))):
            for key in set(keys) - getattr(self, block).model_fields_set:
                del data[block][key]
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
            remedy = "give exactly one of [beam], [truss], [column], [frame] and [shells]"
            raise InputError(Problem("case", given or None, remedy))
        # Through __dict__, since the fields are frozen for everyone else.
        self.__dict__.update(tidied_blocks(self))
        if problems := list(cross_problems(self)):
            raise InputError(problems)
        if self.shells:
            return self
        if isinstance(self.structure, Frame):  # whose restraints are merged member by member
            self.__dict__["frame"], said = conflicts.merge_frame_stiffeners(self.structure)
        else:
            merged, said = merge_restraints(self.structure, self.restraints, self.loads)
            self.__dict__["restraints"] = holding(merged)
        if keys := self.member_keys:
            self.__dict__[self.family], about_stiffeners = conflicts.merge_stiffeners(keys)
            said += about_stiffeners
        self._history = _History((*self._history.warnings, *said))
        return self


def tidied_blocks(case: Case) -> dict[str, Any]:
    """The blocks that follow from others, such as the material with its annex's strengths."""
    annex = ANNEXES[(case.design.annex if case.design else None) or "EN"]
    return {"material": case.material and case.material.by_default(annex.strengths)} | _tidied_structure(case)


def _tidied_structure(case: Case) -> dict[str, Any]:
    """Positions without round-off, and tubes that know their steel. As in `cross_problems`, a block may be None."""
    if not (case.member_keys or case.truss) or isinstance(case.structure, Frame):
        return {}
    if any(shells.misplaced_loads(case.loads or ())):
        return {}
    structure, restraints, loads = without_round_off(case.structure, case.restraints or (), case.loads or ())
    if case.material is not None:
        by_name = case.material.model is None or (case.material.model in _OF_ANY_FINISH and structure.finishes)
        law = case._default_law if by_name else case.material.model
        structure = structure.finished(cold_formed=law != "hot_rolled")
    return {case.family: structure, "restraints": case.restraints and restraints, "loads": case.loads and loads}


def cross_problems(case: Case) -> Iterator[Problem]:
    """Faults between values. A block that failed by itself may be None here, so that the rest is still checked."""
    structure = case.member_keys or case.truss or case.frame
    is_whole = structure is not None and (isinstance(structure, Truss) or structure.is_whole)
    faults = []
    if case.material is not None:
        thickest = case.structure.thickest if is_whole or case.shells else 0.0
        faults = list(case.material.problems(case._default_law, thickest, for_formulas=structure is not None))
    yield from faults
    if case.loads is not None:
        yield from coherence.growth_problems("loads", case.loads)
        yield from coherence.combination_problems(case.combinations, case.loads) if case.combinations else ()
    if case.design is not None and case.combinations is not None:
        yield from coherence.limit_problems(case.design, case.combinations, bool(structure and not case.frame))
    for i, comparison in enumerate(case.comparisons or ()):
        given = [key for key in ("alpha", "moment_knm", "file", "points") if getattr(comparison, key) is not None]
        if len(given) != 1:
            yield Problem(f"comparisons.{i}", given or None, "give exactly one of alpha, moment_knm, file and points")
    if case.shells:
        yield from shells.problems_of(case, case.shells)
    if structure is None:
        return
    if misplaced := list(shells.misplaced_loads(case.loads or ())):
        yield from misplaced
        return
    yield from _finish_problems(case)
    material = None if faults else case.material
    if isinstance(structure, Frame):
        yield from (found := list(frame_problems(structure, material)))
        is_whole = not found
    else:
        yield from truss_problems(structure) if isinstance(structure, Truss) else structure.problems(material)
    if is_whole:
        yield from _placing_problems(case)
        yield from imperfections.problems_of(case) if case.imperfection is not None else ()


def _finish_problems(case: Case) -> Iterator[Problem]:
    finishes, law = case.structure.finishes, case.material and case.material.model
    if (keys := case.member_keys) and keys.is_tube:
        yield from keys.segment_finish_problems()
    if len(finishes) > 1:
        tubes = case.structure
        assert isinstance(tubes, Truss)
        key, name = next((k, n) for k in tubes.SECTIONS for n in tubes.names(k) if named_finish(n) == "cold_formed")
        yield Problem(f"truss.{key}", name, "a truss's tubes share one steel: name them all hot-finished, or none")
    elif finishes and law and law not in _OF_ANY_FINISH and (law == "hot_rolled") != ("hot_rolled" in finishes):
        yield Problem("material.model", law, f"the section's name asks for {min(finishes)}: remove either")


def _placing_problems(case: Case) -> Iterator[Problem]:
    if case.frame:
        yield from frame_action_problems(case.frame, case.restraints or (), case.loads or ())
        return
    keys, length = case.member_keys, case.structure.length
    member = resolved(keys, None) if keys else None  # its steels may have faults
    yield from keys_for_frames(case.restraints or (), case.loads or ())
    yield from coherence.load_problems(case.loads or (), length, member)
    yield from coherence.restraint_problems(case.restraints or (), length, member is None)
    if member and case.restraints is not None:
        yield from coherence.mechanism_problems(case.family, member, case.restraints)
    if case.truss:
        yield from beyond_the_bottom_chord(case.truss, case.restraints or (), case.loads or ())
    if isinstance(member, IBeam):
        yield from supports_under_openings(member, case.family, case.restraints or ())
        yield from on_coped_flanges(member, case.restraints or (), case.loads or ())
    for i, stiffener in enumerate(keys.stiffeners if keys else ()):
        yield from coherence.position_problems(length, f"{case.family}.stiffeners.{i}.x", stiffener.x)
