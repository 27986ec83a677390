"""The governing model as a deck for Abaqus: plain S8R shells, which a person can read and edit."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gmnia.base.errors import InputError, Problem
from gmnia.base.resources import template
from gmnia.engine.ccx.decks import number
from gmnia.engine.properties import rigid_stiffness, support_stiffness
from gmnia.imported.mesh import GroupedMesh, pieces
from gmnia.results.arrays import FIELDS_FILE, MODEL_FILE, Fields, load_model
from gmnia.results.folder import write_atomically
from gmnia.results.plain import PlainResult, read_result
from gmnia.shell import unit
from gmnia.shells import LinearForm, Shells, normalised

# Shares of the expected limit: the first step of the load, the longest, and where to give up.
_FIRST, _LONGEST, _HIGHEST = 0.05, 0.1, 1.5
# The run ends once it has moved this many times as far as at gmnia's limit.
_BEYOND = 2.0


def _overlaps(model: Shells) -> np.ndarray:
    """Return the share of each shell that lies within a plate at whose face gmnia stops it."""
    mesh, butting = GroupedMesh(model.nodes, model.shells), model.mask(model.butting)
    own, first = np.arange(len(mesh.sides)) // 4, np.unique(model.shells, return_index=True)[1][mesh.sides[:, 1]] // 8
    stops = (butting[own] > 0) & (butting[own] != butting[first])
    return np.bincount(own, stops * mesh.side_lengths * model.thickness[first] / 2) / model.points.area.sum(axis=1)


def _without_doubled_fillets(model: Shells) -> tuple[Shells, float]:
    """Thin the strips that stand for fillets by what their flange covers. Also return the share of the steel that still counts twice.

    No strip gets thinner than its web, which must still take a load from the flange.
    """
    area, butting = model.points.area.sum(axis=1), model.mask(model.butting).astype(int)
    net, thinnest = model.thickness * (1 - _overlaps(model)), np.full(butting.max() + 1, np.inf)
    np.minimum.at(thinnest, butting, model.thickness)
    thickness = np.where(net < model.thickness, np.maximum(net.round(1), thinnest[butting]), model.thickness)
    return replace(model, thickness=thickness), float(area @ thickness / (area @ net) - 1)


def _on_shared_nodes(model: Shells) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Put each cover plate on its flange's nodes. Return the points, the node that stands for each, and each shell's offset."""
    from scipy.spatial import KDTree

    same, points = np.arange(len(model.nodes)), model.nodes.copy()
    if model.lies_on is None:
        return points, same, np.zeros(len(model.shells))
    bonded = np.flatnonzero(model.lies_on >= 0)
    piece = pieces(len(points), np.repeat(model.shells[:, 0], 8), model.shells.ravel())
    covers = np.flatnonzero(np.isin(piece, piece[bonded]))
    nearest = bonded[KDTree(points[bonded]).query(points[covers])[1]]
    points[covers] += model.nodes[model.lies_on[nearest]] - model.nodes[nearest]
    same[bonded] = model.lies_on[bonded]
    across = np.sum((points - model.nodes)[model.shells].mean(axis=1) * unit(model.points.normal.mean(axis=1)), axis=1)
    return points, same, (across / model.thickness).round(2) + 0.0


def _sections(model: Shells, rows: np.ndarray, offsets: np.ndarray) -> list[dict[str, Any]]:
    """A collar is of the material after the last steel."""
    material = np.where(model.mask(model.collar), len(model.steels), model.mask(model.steel_number))
    kinds, kind = np.unique(np.column_stack([material, model.thickness.round(4), offsets]), axis=0, return_inverse=True)
    names = [*(f"STEEL{i + 1}" for i in range(len(model.steels))), "COLLAR"]
    return [
        {"material": names[int(steel)], "thickness": t, "offset": offset, "elements": rows[kind.ravel() == i].tolist()}
        for i, (steel, t, offset) in enumerate(kinds.tolist())
    ]


def _supports(model: Shells, same: np.ndarray) -> dict[str, Any]:
    """A tie of one freedom is a boundary condition. Any other support is a spring on a spare node that follows its sum."""
    held, rigid = np.zeros((len(same), 6), bool), rigid_stiffness(model, model.steels[0])
    np.logical_or.at(held[:, :3], same, model.fixed)
    sums: list[list[tuple[int, int, float]]] = []
    springs: dict[tuple[str, float], list[int]] = {}
    for support in model.supports:
        terms: LinearForm = {}
        for (node, axis), weight in normalised(support.terms).items():
            place, arm = (int(same[node]), axis), model.thickness.max() / 2 if axis >= 3 else 1
            terms[place] = terms.get(place, 0.0) + arm * weight
        terms = {place: weight for place, weight in terms.items() if abs(weight) > 1e-12}
        if len(terms) == 1 and support.stiffness == np.inf:
            held[next(iter(terms))] = True
        elif terms:
            spare, stiffness = len(same) + len(sums) + 1, support_stiffness(support, rigid)
            role = "tie" if stiffness == rigid else support.role
            springs.setdefault((role, stiffness), []).append(spare)
            sums.append([(spare, 1, -1.0), *((node + 1, axis + 1, weight) for (node, axis), weight in terms.items())])
    by_axis = {axis + 1: (np.flatnonzero(held[:, axis]) + 1).tolist() for axis in np.flatnonzero(held.any(axis=0))}
    return {"held": by_axis, "sums": sums, "springs": springs}


def _forces(load: np.ndarray, where: np.ndarray, same: np.ndarray) -> list[tuple[int, int, float]]:
    """List `load` at the freedoms that `where` loads."""
    forces, sizes = np.zeros((2, *load.shape))
    np.add.at(forces, same, load)
    np.add.at(sizes, same, np.abs(where))
    return [
        (node + 1, axis + 1, forces[node, axis]) for node, axis in np.argwhere(sizes > 1e-12 * sizes.max()).tolist()
    ]


def _riks(result: PlainResult, same: np.ndarray) -> list[float]:
    """With a period of 1, the first arc length is the first step of the load factor."""
    alpha = result["gmnia.alpha_ult"] or result["lba.alpha_cr"] or 1.0
    line = [float(f"{share * alpha:.3g}") for share in (_FIRST, 1 / alpha, 1e-6, _LONGEST, _HIGHEST)]
    if not result["gmnia.alpha_ult"]:
        return line
    moved = Fields.load(result._file(FIELDS_FILE)).by_node["displacement"]
    node, axis = divmod(int(np.argmax(np.abs(moved))), 3)
    return [*line, same[node] + 1, axis + 1, round(_BEYOND * moved[node, axis], 3)]


def abaqus_deck(result: PlainResult) -> str:
    model, doubled = _without_doubled_fillets(load_model(result._file(MODEL_FILE)))
    (points, same, offsets), count = _on_shared_nodes(model), len(model.shells)
    residual = np.zeros(count) if model.residual is None else model.residual.mean(axis=1)
    residual *= model.of_steels(model.steels[0], lambda steel: steel.fy) if residual.any() else 1
    return template("abaqus.inp.j2", n=number).render(
        r=result.data,
        title=" ".join(result["title"].encode("ascii", "replace").decode().split())[:200],
        doubled=doubled,
        nodes=[(node + 1, *points[node].round(6) + 0.0) for node in np.unique(same).tolist()],
        sections=_sections(model, np.column_stack([np.arange(count), same[model.shells]]) + 1, offsets),
        steels=model.steels,
        has_collar=model.mask(model.collar).any(),
        first_spring=count - len(same),
        **_supports(model, same),
        residual=[(shell + 1, residual[shell].round(2)) for shell in np.flatnonzero(residual).tolist()],
        held_loads=[] if model.held_load is None else _forces(model.held_load, model.held_load, same),
        # Abaqus takes a load that a Riks step gives again from its value so far towards the new one.
        loads=_forces(model.load_at(1.0), model.load, same),
        riks=_riks(result, same),
    )


def export_abaqus(folder: Path, path: Path) -> None:
    deck = abaqus_deck(read_result(folder))
    if path.exists() and (path.is_dir() or path.read_bytes() != deck.encode()):
        remedy = "this exists, and may hold your edits: remove it, or choose another name"
        raise InputError(Problem("--abaqus", str(path), remedy))
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, deck)
