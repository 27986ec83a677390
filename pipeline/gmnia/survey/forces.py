"""All that the survey takes from the beam model and from the checks, member by member and at a load factor of 1."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from gmnia.beam.member import SolvedMember, members_of
from gmnia.beam.sloping_flanges import kink_forces, web_shear
from gmnia.beam.solution import BeamSolution
from gmnia.beam.tubes import TubeElements
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.en1993_1_8 import by_brace
from gmnia.checks.factors import NEVER
from gmnia.checks.knees import knee_findings
from gmnia.checks.openings import post_finding, tee_finding
from gmnia.checks.pieces import counted_pieces
from gmnia.checks.tube_members import Tubes
from gmnia.structure import End, Hold, Member, Opening, PointLoad, Post, Structure, TrussLayout
from gmnia.structure.openings import posts_of
from gmnia.survey.patch_loads import PatchLoad, patch_loads


@dataclass(frozen=True)
class CheckedOpening:
    opening: Opening
    alpha: float
    """The load factor at which its tees fail."""
    is_axial: bool
    """Whether the beam's moment uses them up, and not the shear."""


@dataclass(frozen=True)
class CheckedPost:
    post: Post
    alpha: float
    shear_sign: float


class SidewaysForces(NamedTuple):
    M_z: np.ndarray | float = 0.0
    B: np.ndarray | float = 0.0
    T: np.ndarray | float = 0.0
    """St Venant's."""
    V_y: np.ndarray | float = 0.0


@dataclass(frozen=True)
class MemberForces:
    """Arrays have a value at each station x. Those are close enough to place buckles by."""

    member: Member
    """As it stands between its joints, which count as holds."""
    x: np.ndarray
    N: np.ndarray
    M: np.ndarray
    diaphragms: list[float]
    """The ends, and the sections that are held in shape."""
    V: np.ndarray | float = 0.0
    M_z: tuple[np.ndarray | float, ...] = (0.0, 0.0)
    """The size of the sideways moment in the top and in the bottom flange. A tube's is the first."""
    T: np.ndarray | float = 0.0
    """The size of St Venant's torque."""
    sideways: SidewaysForces = field(default_factory=SidewaysForces)
    """Those of a section of walls, which needs their signs."""
    alpha_cr: float = math.inf
    """The lateral critical factor of its structure."""
    patch_loads: list[PatchLoad] = field(default_factory=list)
    openings: list[CheckedOpening] = field(default_factory=list)
    posts: list[CheckedPost] = field(default_factory=list)
    twisting: float = 0.0
    """The tension, in effect, with which the torsion stiffness of a whole truss steadies a chord."""
    start: float = 0.0
    """The place on the whole member's axis at which x is 0."""

    @property
    def is_mainly_bent_sideways(self) -> bool:
        """Whether it is a member of walls whose main action is M_z. A strut's load within its section is no such moment."""
        if not self.member.walled:
            return False
        others = max(np.abs(self.M).max(), self.member.walled.section.b / 2 * np.abs(self.N).max())
        return bool(np.abs(self.sideways.M_z).max() > others)

    @property
    def lies_flat(self) -> bool:
        """Whether z is also its strong axis, so that it buckles by moving up or down as it twists."""
        c = self.member.walled and self.member.walled.section.constants
        return bool(c and c.I_z > c.I_y and self.is_mainly_bent_sideways)


@dataclass(frozen=True)
class System:
    """Members that buckle together, with their lowest critical factors."""

    members: list[MemberForces]
    in_plane: float
    lateral: float


@dataclass(frozen=True)
class StructureForces:
    systems: list[System]
    alpha_cr: float
    brace_feet: dict[str, float] = field(default_factory=dict)
    knees: dict[str, float] = field(default_factory=dict)


def _shear(solved: SolvedMember, x: np.ndarray) -> np.ndarray:
    """The force jumps at a load, so the larger of its two sides counts."""
    step = 1e-5 * solved.length
    left, right = (web_shear(solved, np.clip(x + side * step, step, solved.length - step)) for side in (-1, 1))
    return np.where(np.isclose(left, -right, rtol=1e-3), 0.0, np.where(np.abs(left) > np.abs(right), left, right))


def _with_openings(forces: MemberForces, solved: SolvedMember) -> MemberForces:
    beam, openings, posts = solved.member.beam, [], []
    each = [BeamSections(solved, piece) for piece in counted_pieces(beam)]

    def sections_at(x: float) -> BeamSections:
        return next(sections for sections in each if sections.piece.covers(x))

    for opening in beam.openings:
        found = tee_finding(sections_at(opening.x), opening)
        axial = (found.alpha_rk or 0) * found.working["n_tee_kn"] / found.working["n_tee_rk_kn"]
        openings.append(CheckedOpening(opening, found.alpha_rk or NEVER, axial > 0.9))
    for post in posts_of(beam.openings, beam.span):
        shear = solved.shear(np.linspace(post.x1, post.x2, 6)[1:-1]).mean()
        sign = np.sign(np.round(shear * beam.span / max(solved.peak_moment, 1.0), 3))
        posts.append(CheckedPost(post, post_finding(sections_at(post.x), post).alpha_rk or NEVER, sign))
    return replace(forces, openings=openings, posts=posts)


def _sideways(solved: SolvedMember, x: np.ndarray) -> SidewaysForces:
    if not solved.moves_sideways:
        return SidewaysForces()
    found, inside = solved.sideways, np.clip(x + 1e-5 * solved.length, *solved.samples[[0, -1]])
    M_z, V_y = found.plate_moments(x).sum(axis=0), found.plate_shears(inside).sum(axis=0)
    return SidewaysForces(M_z, found.bimoment(x), found.torque(x), V_y)


def _of_member(solved: SolvedMember) -> System:
    member, length, beam = solved.member, solved.length, solved.member.ibeam
    depth = member.shape.least_depth
    patches = list(patch_loads(member, depth))
    for at, flange, force in kink_forces(solved, beam) if beam else ():
        patches += [PatchLoad(at, force, 0.0, 1 if flange == "top" else -1)] if force > 0 else []
    even = np.linspace(0, length, 2 * int(np.clip(10 * length / depth, 60, 2000)) + 1)
    points = [load.x for load in solved.loads if isinstance(load, PointLoad)]
    x = np.unique(np.round([*even, *points, *(patch.x for patch in patches), *solved.springs], 6))
    in_shape = [*member.shape.hinges, *(hold.x for hold in member.holds if hold.by in ("fork", "support"))]
    forks = sorted({0.0, length, *in_shape})
    N, M = solved.axial(x), solved.moment(x)
    forces = MemberForces(member, x, N, M, forks, _shear(solved, x), patch_loads=patches, start=solved.start)
    if member.walled:
        forces = replace(forces, sideways=_sideways(solved, x), alpha_cr=solved.lateral.alpha)
    elif solved.lateral_loads:
        forces = replace(forces, M_z=tuple(solved.flange_moments(x)), T=np.abs(solved.sideways.torque(x)))
    if beam and beam.openings:
        forces = _with_openings(forces, solved)
    upright = solved.lateral.alpha if forces.lies_flat else solved.alpha_between_joints
    return System([forces], upright, solved.lateral.alpha)


def _of_chords(structure: Structure, truss: TrussLayout, elements: TubeElements) -> Iterator[MemberForces]:
    """A chord is held in its plane at its joints. One that no support holds sideways is held by its end braces."""
    twisting = structure.steel.G * (truss.top_chord.I_t + truss.bottom_chord.I_t) / truss.outline[1].max() ** 2
    for name in ("top", "bottom"):
        chord, joints = structure.chord(name), list(truss.joints(name))
        lateral = [hold for hold in chord.holds if hold.movement == "lateral"]
        first, *_, last = [hold.x for hold in lateral if hold.by == "end"] or joints
        shape = replace(chord.shape, ends=(End(first, held=True), End(last, held=True)))
        member = replace(chord, shape=shape, restraints=(*lateral, *(Hold(x, "vertical") for x in joints)))
        own = elements.named(chord.name)
        known = elements.x[own] + np.linspace(1e-3, -1e-3, elements.x.shape[1])  # the force jumps at a joint
        x = np.linspace(0, truss.span, 2 * int(np.clip(2 * truss.span / truss.chord(name).h, 100, 2000)) + 1)
        N, M = (
            np.interp(x, known.ravel(), values[own].ravel(), left=0, right=0) for values in (elements.N, elements.M)
        )
        yield MemberForces(member, x, N, M, joints, twisting=twisting)


def _of_braces(structure: Structure, truss: TrussLayout, elements: TubeElements) -> Iterator[MemberForces]:
    """A brace is pinned at the chords' axes, and kept in shape at their faces."""
    for brace in truss.braces():
        i, length = elements.names.index(brace.name), brace.length
        clear = tuple(length * z / brace.z_top for z in (truss.bottom_chord.h / 2, brace.z_top - truss.top_chord.h / 2))
        x = np.linspace(0, length, 61)
        N, M = (np.interp(x, np.linspace(0, length, len(values[i])), values[i]) for values in (elements.N, elements.M))
        yield MemberForces(brace.as_member(structure.steel), x, N, M, list(clear))


def forces_of(structure: Structure) -> StructureForces:
    solution = BeamSolution(structure)
    if truss := structure.truss:
        elements = TubeElements(solution)
        members = [*_of_chords(structure, truss, elements), *_of_braces(structure, truss, elements)]
        system = System(members, solution.in_plane.alpha, solution.lateral.alpha)
        return StructureForces([system], solution.alpha_cr, by_brace(Tubes(solution)))
    systems = [_of_member(solved) for solved in members_of(solution)]
    of_knees = knee_findings(solution) if structure.frame else ()
    knees = {found.working["member"]: found.alpha_rk or 0.0 for found in of_knees}
    return StructureForces(systems, solution.alpha_cr, knees=knees)
