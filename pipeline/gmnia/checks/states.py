"""What the rules are applied to: members by the kind of their section, and knees, each under its forces."""

from functools import cached_property
from typing import Any

import numpy as np

from gmnia.beam.member import SolvedMember, members_of
from gmnia.beam.solution import BeamSolution
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.biaxial import Biaxial
from gmnia.checks.check import BEAM_COLUMN, BUCKLING, FLEXURAL, LATERAL_TORSIONAL, Finding, Rule
from gmnia.checks.copes import CopedLength
from gmnia.checks.en1993_1_5_patch import PatchLoading
from gmnia.checks.en1993_1_5_shear import FlatWeb
from gmnia.checks.factors import first_yield
from gmnia.checks.pieces import counted_pieces, tube_stretches
from gmnia.checks.tube_members import Tubes
from gmnia.checks.wall_sections import WallSections
from gmnia.structure import IBeam, Piece


class CheckState:
    """Whatever its rules share is worked out once, when the first of them asks for it."""

    solved: SolvedMember | None = None
    """Set if it is one member."""

    def __init__(self, solution: BeamSolution) -> None:
        self.solution = solution
        self.same_member: list[Any] = [self]
        """The states of its kind that make up one member with it."""
        self._findings: dict[str, Finding] = {}

    @property
    def is_jointed(self) -> bool:
        """Whether it buckles and sways with other members, and so has no critical loads or supports of its own."""
        return self.solved is not None and self.solved.is_jointed

    def failure_mode(self, rule: Rule) -> str:
        return rule.failure_mode

    def _part_for(self, rule: Rule) -> str | None:
        return next((part for part in rule.evaluate if hasattr(type(self), part)), None)

    def is_under(self, rule: Rule) -> bool:
        return self._part_for(rule) is not None and rule.listed(self)

    def finding(self, rule: Rule) -> Finding:
        if rule.name not in self._findings:
            part = self._part_for(rule) or ""
            self._findings[rule.name] = rule.evaluate[part](getattr(self, part))
        return self._findings[rule.name]


def _way_of_buckling(is_compressed: bool, is_bent: bool) -> str:
    return LATERAL_TORSIONAL if not is_compressed else BEAM_COLUMN if is_bent else FLEXURAL


def _with_sideways(alpha_yield: float, biaxial: Biaxial | None) -> float:
    """Return the factor at first yield."""
    return first_yield(np.hypot(1 / alpha_yield + biaxial.yielding, biaxial.tau)) if biaxial else alpha_yield


class ISectionState(CheckState):
    """One piece of a member of I-section. Most members are of one piece."""

    solved: SolvedMember

    def __init__(self, solved: SolvedMember, piece: Piece[IBeam]) -> None:
        super().__init__(solved.solution)
        self.solved, self.piece = solved, piece
        self.mitred_to: ISectionState | None = None
        """The member that shares its end plate, as the rafters do at a ridge."""

    @property
    def i_section(self) -> "ISectionState":
        return self

    whole = i_section

    @cached_property
    def sections(self) -> BeamSections:
        return BeamSections(self.solved, self.piece)

    @cached_property
    def web(self) -> FlatWeb:
        return FlatWeb(self.sections)

    @cached_property
    def patches(self) -> PatchLoading:
        return PatchLoading(self.sections)

    @cached_property
    def biaxial(self) -> Biaxial | None:
        return Biaxial.of_ibeam(self.sections) if self.solved.lateral_loads else None

    @property
    def alpha_yield(self) -> float:
        return _with_sideways(min(each.sections.alpha_yield for each in self.same_member), self.biaxial)

    @property
    def section_class(self) -> int:
        return self.sections.section_class

    def failure_mode(self, rule: Rule) -> str:
        """All the rules for buckling are routes to the one mode that its forces bring about."""
        if self.is_jointed:
            return rule.mode_between_joints or rule.failure_mode
        if rule.failure_mode not in BUCKLING:
            return rule.failure_mode
        return _way_of_buckling(self.solved.largest_axial > 0, self.solved.is_bent)


class TubeState(CheckState):
    """A stretch of one tube, or all the tubes of a lattice."""

    def __init__(
        self, solution: BeamSolution, solved: SolvedMember | None = None, stretch: tuple[float, float] | None = None
    ) -> None:
        super().__init__(solution)
        self.solved, self._stretch = solved, stretch

    @property
    def whole(self) -> "TubeState":
        return self

    @cached_property
    def tubes(self) -> Tubes:
        return Tubes(self.solution, self.solved, self._stretch)

    @cached_property
    def biaxial(self) -> Biaxial | None:
        return Biaxial.of_tube(self.tubes, self.solved) if self.solved and self.solved.lateral_loads else None

    @property
    def alpha_yield(self) -> float:
        return _with_sideways(min(each.tubes.alpha_yield for each in self.same_member), self.biaxial)

    @property
    def section_class(self) -> int:
        return self.tubes.section_class


class WalledState(CheckState):
    """A member of walls that no rule covers."""

    solved: SolvedMember

    def __init__(self, sections: WallSections) -> None:
        super().__init__(sections.solved.solution)
        self.solved, self.wall_sections = sections.solved, sections

    @property
    def alpha_yield(self) -> float:
        return self.wall_sections.alpha_yield

    @property
    def section_class(self) -> int:
        return self.wall_sections.section_class


class HotRolledWalls(WalledState):
    """A channel, an angle, a tee or a welded box."""

    @property
    def walls(self) -> WallSections:
        return self.wall_sections

    def failure_mode(self, rule: Rule) -> str:
        if rule.failure_mode not in BUCKLING:
            return rule.failure_mode
        return _way_of_buckling(self.walls.is_compressed, bool(self.walls.acting.any()))


class LippedState(WalledState):
    """A cold-formed C or Z."""

    @property
    def lipped(self) -> "LippedState":
        return self


class CopeState(CheckState):
    """A length of a beam that has lost one flange, or both."""

    solved: SolvedMember
    section_class = 1

    def __init__(self, solved: SolvedMember, piece: Piece[IBeam]) -> None:
        super().__init__(solved.solution)
        self.solved, self._piece = solved, piece

    @cached_property
    def cope(self) -> CopedLength:
        return CopedLength(self.solved, self._piece)

    @property
    def alpha_yield(self) -> float:
        return self.cope.alpha_yield


class KneeState(CheckState):
    """The knees of a frame."""

    @property
    def knees(self) -> BeamSolution:
        return self.solution


MemberState = ISectionState | TubeState | CopeState | WalledState


def _of_walls(walls: WallSections) -> WalledState:
    if walls.has_rules:
        return HotRolledWalls(walls)
    return LippedState(walls) if walls.profile.family == "lipped" else WalledState(walls)


def _of_one_member(solved: SolvedMember) -> list[MemberState]:
    if solved.member.walled:
        return [_of_walls(WallSections(solved))]
    if solved.member.tube:
        return [TubeState(solved.solution, solved, stretch) for stretch in tube_stretches(solved)]
    return [
        (CopeState if piece.copes else ISectionState)(solved, piece) for piece in counted_pieces(solved.member.beam)
    ]


def member_states(solution: BeamSolution) -> list[MemberState]:
    if solution.framework.is_lattice:
        return [TubeState(solution)]
    each = [_of_one_member(solved) for solved in members_of(solution)]
    for states in each:
        for state in states:
            state.same_member = [other for other in states if type(other) is type(state)]
    for joint in (joint for joint in solution.framework.joints if joint.is_mitred):
        one, other = each[joint.one[0]][-1], each[joint.other[0]][-1]
        assert isinstance(one, ISectionState) and isinstance(other, ISectionState)
        one.mitred_to, other.mitred_to = other, one
    return [state for states in each for state in states]
