"""Plastic strain as a gauge would read it. The peak at a corner grows without bound as the mesh is refined."""

from dataclasses import dataclass

import numpy as np

from gmnia.model import Model

# The gauge is tried on this many of the most strained shells.
CANDIDATES = 24


@dataclass(frozen=True)
class Reading:
    strain: float
    shell: int


def averaged(model: Model, strains: np.ndarray, shell: int | None = None) -> Reading:
    """The largest mean over a disc of one plate, `gauge_length` across, of strains at the shells' Gauss points.

    The disc is centred in the given shell, or else wherever that gives most.
    """
    points, radius = model.points, model.gauge_length / 2
    position, normal, area = points.position.reshape(-1, 3), points.normal.reshape(-1, 3), points.area.ravel()
    shells = np.argsort(-strains.max(axis=1), kind="stable")[:CANDIDATES] if shell is None else np.array([shell])
    centres = (4 * shells[:, None] + np.arange(4)).ravel()
    # Only points near some centre can count, and most of a large model lies far from them all.
    around = position[centres]
    squares = np.min(np.sum(around**2, axis=1) - 2 * position @ around.T, axis=1) + np.sum(position**2, axis=1)
    near = np.flatnonzero(squares < (radius + np.sqrt(area)) ** 2)
    offset = position[near] - around[:, None]
    lifted = np.abs(np.einsum("cpk,ck->cp", offset, normal[centres]))
    same_plate = (np.abs(normal[centres] @ normal[near].T) > 0.5) & (lifted < radius / 2)
    # A point at the rim counts with the part of its area that lies inside.
    inside = np.clip((radius - np.linalg.norm(offset, axis=2)) / np.sqrt(area[near]) + 0.5, 0, 1)
    weights = area[near] * inside * same_plate
    means = weights @ strains.ravel()[near] / weights.sum(axis=1)
    return Reading(float(means.max()), int(centres[np.argmax(means)] // 4))
