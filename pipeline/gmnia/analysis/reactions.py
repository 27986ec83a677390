"""Reactions and brace forces from the shells, with the imperfection that governs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gmnia.analysis.gmnia import Path
from gmnia.analysis.state import Analysis
from gmnia.beam.reactions import EXERTS, Forces, Reaction
from gmnia.engine.protocol import Increment
from gmnia.model import Model
from gmnia.shells import Spring, normalised

X, Y, Z = 0, 1, 2


def nodal_reactions(model: Model, state: Increment) -> np.ndarray:
    """Without the forces of the fillets' springs, which belong to the member."""
    nodal = state.forces - model.load_at(state.alpha)
    for spring in (spring for spring in model.springs if spring.role == "fillet"):
        force = spring.stiffness * sum(weight * state.displacement[place] for place, weight in spring.terms.items())
        for place, weight in spring.terms.items():
            nodal[place] += force * weight
    return nodal


def _forces_at(model: Model, path: Path, alpha: float) -> np.ndarray:
    """The nodal reactions where the path first reaches a load factor, straight between the two nearest points."""
    before, reactions = 0.0, nodal_reactions(model, path.start) if path.start else np.zeros_like(model.load)
    for increment in path.increments:
        after = nodal_reactions(model, increment)
        if increment.alpha >= alpha * (1 - 1e-9):
            return reactions + (after - reactions) * (alpha - before) / (increment.alpha - before)
        before, reactions = increment.alpha, after
    raise AssertionError("the path never reaches this load")


def _by_tie(model: Model, nodal: np.ndarray) -> Iterator[tuple[Spring, float]]:
    """Each tie or spring with its force. They share nodes, so their forces are fitted to the nodal ones."""
    from scipy.sparse import csr_array
    from scipy.sparse.linalg import lsqr

    ties = [replace(each, terms=normalised(each.terms)) for each in model.supports if each.role != "fillet"]
    terms = [
        (weight, 3 * node + axis, number)
        for number, tie in enumerate(ties)
        for (node, axis), weight in tie.terms.items()
        if not model.fixed[node, axis]
    ]
    if terms:
        weights, rows, columns = zip(*terms, strict=True)
        matrix = csr_array((weights, (rows, columns)), shape=(nodal.size, len(ties)))
        yield from zip(ties, lsqr(matrix, nodal.ravel(), atol=1e-9, btol=1e-9)[0], strict=True)


def _away(place: Reaction, x: float, z: float) -> tuple[float, float]:
    """In x and z, from the nearest point that it holds."""
    apart = np.array([x - place.x_mm, z - place.z_mm])
    dx, dz = np.abs(apart - np.clip(apart @ place.axis, -place.reach, place.reach) * np.array(place.axis))
    return float(dx), float(dz)


def _nearest(places: Sequence[Reaction], key: str, x: float, z: float, deck: bool = False) -> int | None:
    """Of the places that can exert this force, the nearest along x; of those at one x, the nearest in height."""
    able = [i for i, place in enumerate(places) if key in EXERTS[place.kind] and deck == (place.kind == "continuous")]
    if any(place.kind == "base" for place in places):  # a frame's braces stand above each other too
        return min(able, key=lambda i: np.hypot(*_away(places[i], x, z)), default=None)
    return min(able, key=lambda i: np.dot((1e3, 1), _away(places[i], x, z)), default=None)


def _shared_out(model: Model, places: Sequence[Reaction], path: Path, alpha: float) -> list[Forces]:
    nodal = _forces_at(model, path, alpha)
    sums = [dict.fromkeys(EXERTS[place.kind], 0.0) for place in places]
    on_the_ground = (np.abs(model.nodes[:, Z]) < 1e-3) & any(place.kind == "base" for place in places)
    for support, force in _by_tie(model, nodal):
        tie, deck = support.terms, support.role == "deck"
        nodes, axes = np.transpose(list(tie))
        if on_the_ground[nodes].all():
            continue
        weights, (x, y, z) = np.array(list(tie.values())), model.nodes[nodes].T
        lateral, upward = force * weights * (axes == Y), force * weights * (axes == Z)
        # A brace's weights are such that they give its own place, even beyond a flange.
        centring = weights if abs(weights.sum()) > 1e-3 else np.abs(weights)
        at = np.average(x, weights=centring), np.average(z, weights=centring)
        if deck:
            if (i := _nearest(places, "lateral_kn", *at, deck=True)) is not None:
                sums[i]["lateral_kn"] += lateral.sum() / 1e3
            continue
        if (i := _nearest(places, "vertical_kn", *at)) is not None:
            sums[i]["vertical_kn"] += upward.sum() / 1e3
        pushes = abs(weights[axes == Y].sum()) > 1e-3
        if (i := _nearest(places, "lateral_kn" if pushes else "torque_knm", *at)) is not None:
            sums[i] |= {"lateral_kn": sums[i]["lateral_kn"] + lateral.sum() / 1e3} if pushes else {}
            if "torque_knm" in sums[i]:
                about_x = upward @ y - lateral @ (z - places[i].z_mm)
                about_z = lateral @ (x - places[i].x_mm) - (force * weights * (axes == X)) @ y
                sums[i]["torque_knm"] += np.dot((about_x, about_z), places[i].axis) / 1e6
    for place, found in zip(places, sums, strict=True):
        if place.kind == "base":
            here = on_the_ground & (np.abs(model.nodes[:, X] - place.x_mm) < model.length / 2)
            found |= zip(("axial_kn", "lateral_kn", "vertical_kn"), nodal[here].sum(axis=0) / 1e3, strict=True)
            arms = model.nodes[here, X] - place.x_mm
            found["moment_knm"] = nodal[here, Z] @ arms / 1e6 * (-1 if place.x_mm < model.length / 2 else 1)
        here = np.abs(model.nodes[:, X] - place.x_mm) < 1e-6
        if place.kind in ("fixed", "guided"):
            (_, y, z), forces = (model.nodes[here] - (0, 0, place.z_mm)).T, (nodal * (model.fixed | (1, 0, 0)))[here]
            for key, total in zip(("axial_kn", "lateral_kn", "vertical_kn"), forces.sum(axis=0), strict=True):
                found |= {key: found[key] + total / 1e3} if key in found else {}
            found["moment_knm"] += forces[:, X] @ z / 1e6 * (1 if place.x_mm == 0 else -1)
            found["minor_moment_knm"] += forces[:, X] @ y / 1e6 * (1 if place.x_mm == 0 else -1)
            found["torque_knm"] += (forces[:, Z] @ y - forces[:, Y] @ z) / 1e6
        if place.kind != "base" and place.at_loads.axial_kn:  # unless it is a root, its reaction is given as a load
            found["axial_kn"] = found.get("axial_kn", 0.0) + model.load_at(alpha)[here, X].sum() / 1e3
    rounded = [{key: round(float(value), 6) + 0.0 for key, value in found.items()} for found in sums]
    return [Forces.model_validate({"basis": "gmnia"} | found) for found in rounded]


def shell_reactions(analysis: Analysis) -> tuple[Reaction, ...]:
    """Without a resistance, the first-order ones stay."""
    model, path, places = analysis.model, analysis.path, analysis.estimate.reactions
    if path is None or path.limit is None or analysis.trouble or not places:
        return places
    at_limit = _shared_out(model, places, path, path.limit.alpha)
    at_loads = [place.at_loads for place in places]
    if path.limit.alpha >= 1:
        at_loads = _shared_out(model, places, path, 1.0)
    return tuple(
        place.but(at_loads=given, at_limit=last) for place, given, last in zip(places, at_loads, at_limit, strict=True)
    )
