"""Supports and load control, as equations on spare nodes.

A spare node follows a weighted sum of displacements, and springs act on it. So no freedom of the
structure is eliminated, and ties may repeat or overlap each other.
"""

from dataclasses import dataclass

import numpy as np

from gmnia.model import Model, Terms

# A spring couples all the terms of its equation with each other. Small groups keep the matrix sparse.
GROUP_SIZE = 6


def normalised(terms: Terms) -> Terms:
    total = sum(map(abs, terms.values()))
    return {place: weight / total for place, weight in terms.items()}


def shape_equations(model: Model) -> list[Terms]:
    """The ties that hold sections in shape, each led by a freedom that nothing else governs."""
    taken, ties = model.held.copy(), []
    for tie in model.shape_ties:
        follower = next(iter(tie))
        if not taken[follower]:
            taken[follower] = True
            ties.append(tie)
    return ties


@dataclass(frozen=True)
class Control:
    """How a GMNIA is driven. ccx has no arc-length method, so the load factor alpha is made an unknown:

        internal forces = alpha f        f.u - relief alpha = travel

    f.u is the displacement conjugate to the loads f. With `relief` a little below its elastic value,
    little travel is spent on the straight part of the curve, and travel still grows where the curve snaps back.
    """

    travel: tuple[float, ...]
    """At the end of each step, N mm."""
    relief: float
    tolerance: float = 0.005
    """The largest residual force over the mean nodal force."""


@dataclass(frozen=True)
class Drive:
    """The two equations of `Control`, scaled so that their unknown is a length and their load a force."""

    groups: list[Terms]
    """Their sums add up to f.u/force."""
    force: float
    mm_per_alpha: float

    @classmethod
    def of(cls, model: Model, relief: float) -> "Drive":
        size = np.abs(model.load)
        places = [(int(node), int(axis)) for node, axis in np.argwhere(size > 1e-9 * size.max())]
        places.sort(key=lambda place: model.nodes[place[0], 0])
        parts = [places[i : i + GROUP_SIZE] for i in range(0, len(places), GROUP_SIZE)]
        force = float(max(sum(size[place] for place in part) for part in parts))
        return cls([{place: model.load[place] / force for place in part} for part in parts], force, relief / size.sum())

    @property
    def coupling(self) -> float:
        """Stiffness between each group's node and the load factor's node."""
        return self.force / self.mm_per_alpha
