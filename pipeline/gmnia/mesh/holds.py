"""The ends and the restraints of a member, on its mesh."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from gmnia.mesh.builder import ModelBuilder
from gmnia.mesh.ends import hold_end, hold_in_fork, is_forked
from gmnia.mesh.member import MemberMesh
from gmnia.mesh.movements import Place
from gmnia.mesh.plate import X, Z, difference, scaled
from gmnia.structure import ContinuousRestraint, Hold, PointLoad, forks_among, is_held_by_its_plate
from gmnia.structure.loads import bearing_extent


def stop_sliding(model: ModelBuilder, mesh: MemberMesh) -> None:
    """The loads balance along x, so this only stops a rigid slide, and one node will do."""
    row = mesh.plate(mesh.webs[0][-1]).row_at(0.0)
    model.fixed[row[len(row) // 2], X] = True


def support_ends(model: ModelBuilder, mesh: MemberMesh) -> None:
    """Hold the ends of a member that stands alone."""
    shape = mesh.member.shape
    for end in (end for end in shape.ends if (end.held or end.guided) and end.x != shape.root):
        hold_end(model, mesh, end)
    if shape.root is None:
        stop_sliding(model, mesh)
    else:
        model.fixed[np.abs(mesh.x - shape.root) < 1e-6] = True


def _hold_deck(model: ModelBuilder, mesh: MemberMesh, deck: ContinuousRestraint, forks: Sequence[float]) -> None:
    """It holds every mesh line under it that has no fork, each with its share of the length."""
    first, last = (np.argmin(np.abs(mesh.lines - x)) for x in (deck.x1, deck.x2))
    lines = mesh.lines[first : last + 1]
    shares = np.diff([deck.x1, *(lines[:-1] + lines[1:]) / 2, deck.x2])
    places = [Place(x, x, deck.height, deck.offset) for x in lines]
    moved = [mesh.movement(place, "lateral") for place in places]
    for place, share, lateral in zip(places, shares, moved, strict=True):
        if all(abs(place.x1 - x) > 1e-6 for x in forks):
            model.hold(lateral, deck.lateral * share, "deck")
            model.hold(mesh.movement(place, "twist") if deck.twist else {}, deck.twist * share, "deck")
    for (one, other), length in zip(pairwise(moved), np.diff(lines), strict=True):
        model.hold(difference(one, other), deck.shear / length, "deck")


def _keep_flat_under(model: ModelBuilder, mesh: MemberMesh, load: PointLoad) -> None:
    """The flange under a stiff plate stays flat and level across. It may rock in the plane of the web, as on a roller."""
    rows, (x1, x2) = mesh.at(load.x).flange_rows(load.height), bearing_extent(load, mesh.member.length)
    x = mesh.surface.nodes[[row[0] for row in rows], X]
    under = np.flatnonzero((x > x1 - 1e-3) & (x < x2 + 1e-3))
    under = under if len(under) else np.array([np.argmin(np.abs(x - load.x))])
    welds = [int(rows[i][len(rows[i]) // 2]) for i in under]
    for i, weld in zip(under, welds, strict=True):
        model.constraints += [mesh.turned({(int(node), Z): 1.0, (weld, Z): -1.0}) for node in rows[i] if node != weld]
    for i, weld in zip(under[1:-1], welds[1:-1], strict=True):
        share = (x[i] - x[under[0]]) / np.ptp(x[under])
        model.hold(mesh.turned({(weld, Z): 1.0, (welds[0], Z): share - 1, (welds[-1], Z): -share}))


def _hold_at_a_point(model: ModelBuilder, mesh: MemberMesh, hold: Hold) -> None:
    x, beam, in_fork = hold.x, mesh.member.ibeam, hold.x in forks_among(mesh.member.holds)
    if hold.movement == "vertical" and mesh.at(x).is_open and not in_fork:
        # Where the section can twist, the height of the reaction matters. So it comes in as a point load does.
        half = max(model.options.design.support_bearing or 0.0, 100.0) / 2
        x1, x2 = np.clip([x - half, x + half], *mesh.lines[[0, -1]])
        beside = mesh.member.y_of(hold) - mesh.member.shape.beside(hold.height)
        seat = mesh.movement(Place(x1, x2, hold.height, hold.offset, beside), "vertical")
        model.hold(scaled(seat, 1 / (x2 - x1)), hold.stiffness)
    elif hold.movement == "vertical" or hold.by == "brace" or not in_fork:
        place = Place(x, x, hold.height, hold.offset) if hold.movement == "lateral" else Place(x, x)
        model.hold(mesh.movement(place, hold.movement), hold.stiffness)
    elif hold.movement == "lateral":  # the fork stops the twist too
        hold_in_fork(model, mesh, x, free_web=bool(hold.by == "fork" and beam and beam.is_stayed(x)))


def restrain(model: ModelBuilder, mesh: MemberMesh) -> None:
    """Hold a member between its ends."""
    member = mesh.member
    for hold in (hold for hold in member.restraints if hold.by != "plate"):
        _hold_at_a_point(model, mesh, hold)
    forks = [hold.x for hold in member.restraints if hold.by in ("fork", "support")]
    if not mesh.in_frame:
        forks += [end.x for end in member.shape.ends if is_forked(end) and end.x != member.shape.root]
    for deck in member.decks:
        _hold_deck(model, mesh, deck, forks)
    for load in (load for load in member.loads if isinstance(load, PointLoad) and load.stiff):
        _keep_flat_under(model, mesh, load)
        if is_held_by_its_plate(member.holds, load.x, load.height):
            model.hold(mesh.movement(Place(load.x, load.x, load.height), "lateral"))
