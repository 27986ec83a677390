"""The members of each family, with their holds and their loads."""

from dataclasses import replace

from gmnia.case import Case
from gmnia.case.ends import end_at
from gmnia.case.frame import Frame
from gmnia.case.frame_actions import restraints_on
from gmnia.case.member import resolved
from gmnia.case.restraints import decks_of, point_holds
from gmnia.case.resultant import resultant
from gmnia.lower.imported import lower_shells
from gmnia.lower.loads import loads_of
from gmnia.options import Options
from gmnia.steel.section import HEIGHTS
from gmnia.structure import (
    CHORDS,
    ContinuousRestraint,
    End,
    FrameLayout,
    Hold,
    IBeam,
    Member,
    Shape,
    Structure,
    TrussLayout,
    TubeMember,
)


def _short_of_copes(shape: Shape, deck: ContinuousRestraint) -> ContinuousRestraint:
    """A slab or sheeting holds nothing where its flange is cut away."""
    for cope in shape.copes if isinstance(shape, IBeam) else ():
        if deck.height == HEIGHTS[cope.side]:
            x1, x2 = (0.0, cope.x1) if cope.x1 else (cope.x2, shape.span)
            deck = replace(deck, x1=min(max(deck.x1, x1), x2), x2=min(max(deck.x2, x1), x2))
    return deck


def _is_beside_a_fin_plate(shape: Shape, hold: Hold) -> bool:
    """A brace on the web adds nothing at an end that is held by that web. Either model would let it hold the free flange."""
    if (hold.by, hold.movement, hold.height) != ("brace", "lateral", "shear_centre"):
        return False
    if not any(end.web and end.x == hold.x for end in shape.ends):
        return False
    return bool(shape.level(hold.height, hold.x) + hold.offset > shape.web_edges(hold.x)[0])


def _single_member(case: Case) -> Member:
    shape = case.member
    assert shape
    return Member(
        name=case.family,
        role="column" if case.column else "beam",
        shape=shape,
        clear=(0.0, shape.span),
        steel=case.steel,
        restraints=tuple(hold for hold in case.holds if hold.by != "end" and not _is_beside_a_fin_plate(shape, hold)),
        decks=tuple(_short_of_copes(shape, deck) for deck in case.decks),
    )


def _chord(case: Case, truss: TrussLayout, chord: str) -> Member:
    """A fork or a support holds both chords at their axes, and leaves each free to twist. A hung truss sits in forks."""
    rests = chord == truss.support
    holds = [Hold(x, "lateral", by="end") for name, x in truss.braced_ends if name == chord]
    movements = ("vertical", "twist") if truss.support == "top" else ("vertical",)
    holds += [Hold(x, movement, by="end") for x in (0.0, truss.span) for movement in movements if rests]
    for hold in point_holds(case.restraints):
        if hold.by == "brace":
            holds += [replace(hold, height="shear_centre")] if hold.height == chord else []
        elif hold.movement == "lateral" or (hold.movement == "vertical" and rests):
            holds.append(hold)
    shape = TubeMember(truss.span, (End(0.0, False), End(truss.span, False)), truss.chord(chord), truss.rounded)
    return Member(
        name=f"{chord} chord",
        role="chord",
        shape=shape,
        clear=(0.0, truss.span),
        steel=case.steel,
        restraints=tuple(holds),
    )


def _frame(case: Case, frame: Frame) -> tuple[tuple[Member, ...], FrameLayout]:
    members, clear_shapes = [], []
    for part in frame.parts:
        whole, clear = (resolved(keys, case.material) for keys in (part.keys, frame.clear_keys(part)))
        assert isinstance(whole, IBeam) and isinstance(clear, IBeam)
        restraints = restraints_on(frame, part, case.restraints)
        member = Member(
            name=part.name,
            role=part.role,
            shape=whole,
            clear=part.clear,
            origin=part.origin,
            along=part.along,
            outward=part.outward,
            steel=whole.steel,
            restraints=tuple(point_holds(restraints)),
            decks=tuple(decks_of(part.length, restraints)),
        )
        members.append(member)
        clear_shapes.append(clear)
    base, panel = end_at(0.0, frame.base), frame.knee_panel(case.material)
    return tuple(members), FrameLayout(
        frame.span, frame.eaves, frame.rise, base, frame.planar, frame.knee, panel, tuple(clear_shapes)
    )


def lower(case: Case) -> Structure:
    """Return the structure under all the case's loads as they stand. For one combination, lower `case.combined(it)`.

    It has the resultant of the loads, and no spring that is as good as rigid or absent.
    """
    if case.shells:
        return lower_shells(case, case.shells)
    case = case.with_loads(resultant(case.loads, case.structure.length, case.frame)).with_plain_springs()
    options = Options(case.imperfection, case.mesh, case.analysis, case.design, case.with_residual_stresses)
    if case.frame:
        bare = Structure(*_frame(case, case.frame), case.steel, options)
    elif case.truss:
        truss = case.truss.layout
        bare = Structure(tuple(_chord(case, truss, chord) for chord in CHORDS), truss, case.steel, options)
    else:
        bare = Structure((_single_member(case),), None, case.steel, options)
    return replace(bare, members=tuple(each.with_loads(loads_of(case, bare, i)) for i, each in enumerate(bare.members)))
