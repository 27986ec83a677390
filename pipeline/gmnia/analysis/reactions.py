"""Reactions and brace forces from the shells, with the imperfection that governs."""

from collections.abc import Iterator, Sequence

import numpy as np

from gmnia.analysis.state import Analysis
from gmnia.ccx.equations import normalised
from gmnia.ccx.solve import Increment
from gmnia.model import Model, Terms
from gmnia.theory.reactions import Forces, Reaction, exerted

X, Y, Z = 0, 1, 2


def _forces_at(model: Model, increments: Sequence[Increment], alpha: float) -> np.ndarray:
    """The nodal reactions where the path first reaches a load factor, straight between the two nearest points."""
    before, reactions = 0.0, np.zeros_like(model.load)
    for increment in increments:
        after = increment.forces - increment.alpha * model.load
        if increment.alpha >= alpha * (1 - 1e-9):
            return reactions + (after - reactions) * (alpha - before) / (increment.alpha - before)
        before, reactions = increment.alpha, after
    raise AssertionError("the path never reaches this load")


def _by_tie(model: Model, nodal: np.ndarray) -> Iterator[tuple[Terms, float]]:
    """Each tie with its force. Ties share nodes, so their forces are fitted to the nodal ones."""
    from scipy.sparse import csr_array
    from scipy.sparse.linalg import lsqr

    ties = [normalised(tie) for tie in model.ties]
    terms = [
        (weight, 3 * node + axis, number)
        for number, tie in enumerate(ties)
        for (node, axis), weight in tie.items()
        if not model.held[node, axis]
    ]
    if terms:
        weights, rows, columns = zip(*terms, strict=True)
        matrix = csr_array((weights, (rows, columns)), shape=(nodal.size, len(ties)))
        yield from zip(ties, lsqr(matrix, nodal.ravel(), atol=1e-9, btol=1e-9)[0], strict=True)


def _nearest(places: Sequence[Reaction], key: str, x: float, z: float) -> int | None:
    """Of the places that can exert this force, the nearest along x; of those at one x, the nearest in height."""
    able = [i for i, place in enumerate(places) if key in exerted(place.kind)]
    return min(able, key=lambda i: 1e3 * abs(places[i].x_mm - x) + abs(places[i].z_mm - z), default=None)


def _shared_out(model: Model, places: Sequence[Reaction], nodal: np.ndarray) -> list[Forces]:
    sums = [dict.fromkeys(exerted(place.kind), 0.0) for place in places]
    for tie, force in _by_tie(model, nodal):
        nodes, axes = np.transpose(list(tie))
        weights, (x, y, z) = np.array(list(tie.values())), model.nodes[nodes].T
        lateral, upward = force * weights * (axes == Y), force * weights * (axes == Z)
        # A brace's weights are such that they give its own place, even beyond a flange.
        centring = weights if abs(weights.sum()) > 1e-3 else np.abs(weights)
        at = np.average(x, weights=centring), np.average(z, weights=centring)
        if (i := _nearest(places, "vertical_kn", *at)) is not None:
            sums[i]["vertical_kn"] += upward.sum() / 1e3
        if (i := _nearest(places, "lateral_kn", *at)) is not None:
            sums[i]["lateral_kn"] += lateral.sum() / 1e3
            if "torque_knm" in sums[i]:
                sums[i]["torque_knm"] += (upward @ y - lateral @ (z - places[i].z_mm)) / 1e6
    for place, found in zip(places, sums, strict=True):
        if place.kind == "fixed":
            held = nodal * model.held
            for key, total in zip(("axial_kn", "lateral_kn", "vertical_kn"), held.sum(axis=0), strict=True):
                found[key] += total / 1e3
            found["moment_knm"] += held[:, X] @ (model.nodes[:, Z] - place.z_mm) / 1e6
    rounded = [{key: round(float(value), 6) + 0.0 for key, value in found.items()} for found in sums]
    return [Forces.model_validate({"basis": "gmnia"} | found) for found in rounded]


def shell_reactions(analysis: Analysis) -> tuple[Reaction, ...]:
    """Without a resistance, the first-order ones stay."""
    model, path, places = analysis.model, analysis.path, analysis.estimate.reactions
    if path is None or path.limit is None or analysis.trouble:
        return places
    at_limit = _shared_out(model, places, _forces_at(model, path.increments, path.limit.alpha))
    at_loads = [place.at_loads for place in places]
    if path.limit.alpha >= 1:
        at_loads = _shared_out(model, places, _forces_at(model, path.increments, 1.0))
    return tuple(
        place.but(at_loads=given, at_limit=last) for place, given, last in zip(places, at_loads, at_limit, strict=True)
    )
