"""A hinge: the mesh is cut there, and its two faces are tied so that they can only turn about a pin at the centroid."""

from dataclasses import replace

import numpy as np

from gmnia.mesh.builder import ModelBuilder
from gmnia.mesh.member import MemberMesh
from gmnia.mesh.plate import X, Y, Z, combine, scaled
from gmnia.mesh.surface import SAME_PLACE
from gmnia.model import Panel
from gmnia.shells import LinearForm


def _hinge_lines(mesh: MemberMesh) -> list[float]:
    return [float(mesh.lines[np.argmin(np.abs(mesh.lines - x))]) for x in mesh.member.shape.hinges]


def _nodes_on(mesh: MemberMesh, line: float) -> np.ndarray:
    return mesh.nodes[np.abs(mesh.x[mesh.nodes] - line) < 1e-3]


def cut_at_hinges(mesh: MemberMesh) -> MemberMesh:
    """Return a member whose shells beyond each hinge have their own nodes on it. A plate on the hinge stays before it."""
    for line in _hinge_lines(mesh):
        surface, beyond = mesh.surface, mesh.middles > line + 1e-3
        shared = np.intersect1d(surface.shells[beyond], surface.shells[~beyond])
        assert np.allclose(mesh.x[shared], line, atol=1e-3), "a hinge needs a mesh line right across the section"
        numbers = np.arange(len(surface.nodes))
        numbers[shared] = len(numbers) + np.arange(len(shared))
        shells = np.where(beyond[:, None], numbers[surface.shells], surface.shells)
        nodes = np.vstack([surface.nodes, surface.nodes[shared]])
        mesh = replace(mesh, surface=replace(surface, nodes=nodes, shells=shells))
    return mesh


def beyond_hinges(mesh: MemberMesh, at_its_end: bool) -> np.ndarray:
    """Mark the nodes that must not be welded to their twins. Of two members with a hinge between them, one marks its end."""
    marked = np.zeros(len(mesh.surface.nodes), dtype=bool)
    for line in _hinge_lines(mesh):
        nodes = _nodes_on(mesh, line)
        if line < mesh.lines[-1]:
            marked[np.intersect1d(nodes, mesh.surface.shells[mesh.middles > line + 1e-3])] = True
        else:
            marked[nodes] = at_its_end
    return marked


def _twins(model: ModelBuilder, own: np.ndarray) -> np.ndarray:
    """Return each of a member's own nodes that has a later one in its place, with that one, as (pair, 2)."""
    from scipy.spatial import KDTree

    near = KDTree(model.nodes).query_ball_point(model.nodes[own], SAME_PLACE)
    pairs = [(node, max(others)) for node, others in zip(own.tolist(), near, strict=True) if max(others) > node]
    return np.array(pairs, dtype=int).reshape(-1, 2)


def _pin(pairs: np.ndarray, levers: np.ndarray) -> list[LinearForm]:
    """In the plane, the gap between the faces grows in step with the lever from the pin. That is exact at any angle."""

    def gap(i: int, axis: int) -> LinearForm:
        return {(int(pairs[i, 1]), axis): 1.0, (int(pairs[i, 0]), axis): -1.0}

    leader, ties = int(np.argmax(np.abs(levers))), [gap(i, Y) for i in range(len(pairs))]
    for i in (i for i in range(len(pairs)) if i != leader):
        ties += [combine(gap(i, axis), scaled(gap(leader, axis), -levers[i] / levers[leader])) for axis in (X, Z)]
    return ties


def _on_both_faces(panel: Panel, pairs: np.ndarray) -> Panel:
    """A buckle that was drawn along a wall's rows has reached only one face."""
    moved = np.isin(pairs, panel.nodes)
    sources, missed = pairs[moved & ~moved[:, ::-1]], pairs[~moved & moved[:, ::-1]]
    rows = [int(np.argmax(panel.nodes == node)) for node in sources]
    return replace(panel, nodes=np.append(panel.nodes, missed), shape=np.vstack([panel.shape, panel.shape[rows]]))


def join_hinges(model: ModelBuilder, mesh: MemberMesh) -> None:
    """The faces keep their shape, as the plates of a real joint would see to."""
    for line in _hinge_lines(mesh):
        if len(pairs := _twins(model, _nodes_on(mesh, line))):
            model.constraints += _pin(pairs, mesh.surface.nodes[pairs[:, 0], Z] - mesh.level("centroid", line))
            model.constraints += map(mesh.turned, mesh.at(line).diaphragm(line))
            model.folds[pairs] = model.folds[pairs].any(axis=1, keepdims=True)
            model.panels = [_on_both_faces(panel, pairs) for panel in model.panels]
