"""Two bricks through the thickness of a plate.

One brick has two integration points through it, which overstates a plate's plastic moment by 15 %.
Two bricks have four, and give it exactly.
"""

from dataclasses import dataclass

import numpy as np

# A weighted sum of nodes that is zero along each axis. The first node follows the others.
Link = dict[int, float]


@dataclass(frozen=True)
class Layers:
    elements: np.ndarray
    parents: np.ndarray
    """For each brick, the one that it is, or is half of."""
    between: np.ndarray
    """For each new node, the two old ones that it lies midway between. The first is on a face."""
    links: list[Link]


def split(elements: np.ndarray, chosen: np.ndarray, bound: np.ndarray) -> Layers:
    """Split the chosen bricks. `bound` marks the old nodes whose fibres must keep the shape of a single brick's.

    Other new nodes stay free: tying them too is slower. ccx numbers a brick's nodes as four corners below,
    four above, the mid-sides below, those above, and the middles of the four fibres at the corners.
    """
    numbers: dict[frozenset[int], int] = {}
    between: list[tuple[int, int]] = []
    links: list[Link] = []

    def midway(face: int, other: int, follows: Link) -> int:
        key = frozenset((face, other))
        if key not in numbers:
            numbers[key] = len(bound) + len(between)
            between.append((face, other))
            if bound[face]:
                links.append({numbers[key]: -1.0} | follows)
        return numbers[key]

    def quarter(near: int, middle: int, far: int) -> int:
        return midway(near, middle, {near: 3 / 8, middle: 3 / 4, far: -1 / 8})

    bricks, parents = [], []
    for parent, brick in enumerate(elements.tolist()):
        if not chosen[parent]:
            bricks.append(brick)
            parents.append(parent)
            continue
        below, above, sides_below, sides_above, middles = (brick[i : i + 4] for i in range(0, 20, 4))
        lower = [quarter(*fibre) for fibre in zip(below, middles, above, strict=True)]
        upper = [quarter(*fibre) for fibre in zip(above, middles, below, strict=True)]
        centres = []
        for i, j in ((0, 1), (1, 2), (2, 3), (3, 0)):
            # The centre of an eight-node face, by its shape functions.
            corners = dict.fromkeys((below[i], below[j], above[i], above[j]), -1 / 4)
            sides = dict.fromkeys((sides_below[i], sides_above[i], middles[i], middles[j]), 1 / 2)
            centres.append(midway(sides_below[i], sides_above[i], sides | corners))
        bricks += [below + middles + sides_below + centres + lower, middles + above + centres + sides_above + upper]
        parents += [parent, parent]
    return Layers(np.array(bricks), np.array(parents), np.array(between, int).reshape(-1, 2), links)
