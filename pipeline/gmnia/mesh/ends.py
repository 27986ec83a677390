"""How one end of a member is held: in a fork, on a twist spring, by a guide or by its web alone."""

import math
from itertools import chain

import numpy as np

from gmnia.mesh.builder import ModelBuilder
from gmnia.mesh.member import MemberMesh
from gmnia.mesh.movements import Place
from gmnia.mesh.plate import Plate, Samples, X, Y, Z, combine, difference, scaled
from gmnia.shells import LinearForm
from gmnia.steel.section import WEB
from gmnia.structure import End
from gmnia.survey.plates import Zone


def keep_plane(model: ModelBuilder, mesh: MemberMesh, end: End, slides: bool = True) -> None:
    """The end's section stays plane but for its warping, so that it can take a moment up to the plastic one."""
    from scipy.linalg import qr

    nodes = mesh.nodes_of(np.concatenate([each.shells for each in mesh.walls if each.wall.carries_axial_stress]))
    nodes = nodes[np.abs(mesh.x[nodes] - end.x) < 1e-6]
    shapes = mesh.plane_shapes(end.x, mesh.surface.nodes[nodes])
    leaders = qr((shapes / np.abs(shapes).max(axis=0)).T.round(6), mode="r", pivoting=True)[1][: shapes.shape[1]]
    amplitudes = np.linalg.inv(shapes[leaders])

    def of_leaders(weights: np.ndarray) -> LinearForm:
        return combine({(int(node), X): float(weight) for node, weight in zip(nodes[leaders], weights, strict=True)})

    for i in np.setdiff1d(np.arange(len(nodes)), leaders):
        model.hold(mesh.turned({(int(nodes[i]), X): -1.0} | of_leaders(shapes[i] @ amplitudes)))
    stiffnesses = (0 if slides else math.inf, end.major, end.minor, end.warping)
    for weights, stiffness in zip(amplitudes, stiffnesses, strict=False):
        model.hold(mesh.turned(of_leaders(weights)), stiffness)


def keep_loaded_ends_plane(model: ModelBuilder, mesh: MemberMesh, zones: list[Zone]) -> None:
    """Under stresses that were prescribed, an end could shed nothing from a plate that buckles, and would fail first.

    A section of walls always needs it, as its elastic stresses could not become a plastic block either.
    """
    shape = mesh.member.shape
    for end in (end for end in shape.ends if not (end.major or end.minor or end.warping)):
        is_loaded = any(abs(line - end.x) < shape.span / 2 for line in mesh.collars)
        if is_loaded and (mesh.member.walled or any(zone.buckles_near(end.x) for zone in zones)):
            keep_plane(model, mesh, end)


def hold_in_fork(model: ModelBuilder, mesh: MemberMesh, x: float, free_web: bool = False) -> None:
    model.constraints += map(mesh.turned, mesh.at(x).fork(x, free_web))


def _hold_free_to_twist(model: ModelBuilder, mesh: MemberMesh, end: End) -> None:
    """The section keeps its shape. As it can twist, it matters that its reactions act at the shear centre.

    Those of a coped end act in the middle of the web that is left.
    """
    section, z = mesh.at(end.x), float(mesh.level("shear_centre", end.x))
    if mesh.member.ibeam and len(section.flanges) < 2:
        z = float(np.mean(mesh.member.beam.web_edges(end.x)))
    model.constraints += section.in_shape(end.x)
    model.hold(section.turn(end.x), end.twist)
    if end.held:
        model.hold(section.shift(end.x, z))
        model.hold(section.rise(end.x, z))


def _held_part(web: Plate, x: float, foot: float) -> tuple[Samples, LinearForm, list[LinearForm]]:
    """Return a web's edge down to the mesh line nearest to a height, its twist, and the ties that keep it straight."""
    lowest = int(np.argmin(np.abs(web.nodes[web.row_at(x)[:-1:2], Z] - foot)))
    held = Plate(web.nodes, web.shells[:, lowest:])
    edge = held.across(x)
    arm = edge.position[:, Z] - np.average(edge.position[:, Z], weights=edge.weight)
    return edge, edge.form(Y, -arm / (edge.weight @ arm**2)), held.kept_straight(Y, [held.row_at(x)])


def _hold_by_its_web(model: ModelBuilder, mesh: MemberMesh, end: End) -> None:
    """The held part of each web's edge stays straight, and takes its reaction evenly. The rest of the section is free."""
    foot, top = mesh.member.shape.web_edges(end.x)
    parts = (_held_part(web, end.x, top - (end.web or 0.0)) for web in mesh.at(end.x).webs)
    edges, twists, straight = zip(*parts, strict=True)
    model.constraints += [combine(*(edge.mean(axis, 1 / len(edges)) for edge in edges)) for axis in (Y, Z)]
    model.constraints += chain(*straight)
    model.hold(twists[0], end.twist)
    for edge, twist in zip(edges[1:], twists[1:], strict=True):  # several webs turn as one body
        apart = float(edge.position[0, Y] - edges[0].position[0, Y])
        model.hold(difference(twist, twists[0]))
        model.hold(combine(edge.mean(Z), edges[0].mean(Z, -1), scaled(twists[0], -apart)))
    # The web bends as a plate there, and may yield so.
    shells = mesh.shells_of(WEB)
    near = shells[np.abs(mesh.middles[shells] - end.x) < (top - foot) / 2]
    model.layered[near] = model.fine[near] = True


def is_forked(end: End) -> bool:
    """Return whether all of its section is kept from moving sideways and from twisting."""
    return end.held and end.twist == math.inf and not end.web


def hold_end(model: ModelBuilder, mesh: MemberMesh, end: End) -> None:
    """Hold an end of a member that stands alone, unless it is free or a cantilever's root."""
    if end.web:
        _hold_by_its_web(model, mesh, end)
    elif is_forked(end):
        hold_in_fork(model, mesh, end.x)
        model.hold(mesh.movement(Place(end.x, end.x), "vertical"))
    else:
        _hold_free_to_twist(model, mesh, end)
    if end.major or end.minor or end.warping:
        keep_plane(model, mesh, end)
