"""K = L S L' for a sum of element matrices, by the multifrontal method. L is lower triangular, and S holds 1 or -1.

By Sylvester's law of inertia, K has as many negative eigenvalues as S has negative terms.
There is no pivoting, so a solution with an indefinite K must be checked: see `Factor.refined`.
"""

from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from gmnia.engine.builtin.dense import factorise_panel, subtract, write_update
from gmnia.engine.builtin.jit import kernel, kernel_part, unsigned
from gmnia.engine.builtin.ordering import Tree, starts_of
from gmnia.engine.builtin.team import Task, Team

# Operations between two looks at the clock.
_TASK_WORK = 3e9
# A sound solution leaves residuals below this share of the largest term that went into them.
_BACKWARD_ERROR, _MOST_REFINEMENTS = 1e-11, 4


class Singular(ArithmeticError):
    """The factor does not solve the equations."""


class Elements(NamedTuple):
    """A symmetric matrix as the sum of dense ones."""

    start: np.ndarray
    """Where each element's unknowns start."""
    unknowns: np.ndarray
    """They rise within each element."""
    value_start: np.ndarray
    values: np.ndarray
    """The lower triangle of each, column by column."""


def blank_elements(start: np.ndarray, unknowns: np.ndarray) -> Elements:
    sizes = np.diff(start).astype(np.int64)
    value_start = starts_of(sizes * (sizes + 1) // 2)
    return Elements(start.astype(np.int64), unknowns.astype(np.uint32), value_start, np.zeros(value_start[-1]))


class _Fronts(NamedTuple):
    """A front is a panel of L, and an update that waits on a stack for its parent. Both are stored by columns."""

    first: np.ndarray
    border_start: np.ndarray
    border: np.ndarray
    panel_start: np.ndarray
    update_start: np.ndarray
    child_start: np.ndarray
    children: np.ndarray
    border_places: np.ndarray
    """The row that each unknown of a border has in the parent."""
    element_start: np.ndarray
    elements: np.ndarray
    """An element goes into the front of its first unknown."""
    element_places: np.ndarray


@kernel_part
def _add(
    source: np.ndarray, is_packed: bool, places: np.ndarray, low: int, high: int, lead: int, target: np.ndarray
) -> None:
    """Add those columns of a lower triangle whose places lie from `low` to `high`. The target starts at (low, low)."""
    size = len(places)
    for j in range(size):
        place = np.int64(places[j])
        if low <= place < high:
            read = j * size - (j * (j + 1) // 2 if is_packed else 0)
            written = (place - low) * lead - low
            for i in range(j, size):
                target[unsigned(written + np.int64(places[unsigned(i)]))] += source[unsigned(read + i)]


@kernel_part
def _gather(
    fronts: _Fronts, K: Elements, updates: np.ndarray, front: int, low: Any, high: int, lead: int, target: np.ndarray
) -> None:
    """Add some columns of a front's elements, and of its children's updates."""
    for e in fronts.elements[fronts.element_start[front] : fronts.element_start[front + 1]]:
        places = fronts.element_places[K.start[e] : K.start[e + 1]]
        _add(K.values[K.value_start[e] :], True, places, low, high, lead, target)
    for child in fronts.children[fronts.child_start[front] : fronts.child_start[front + 1]]:
        places = fronts.border_places[fronts.border_start[child] : fronts.border_start[child + 1]]
        _add(updates[fronts.update_start[child] :], False, places, low, high, lead, target)


@kernel
def _eliminate(
    fronts: _Fronts, K: Elements, L: np.ndarray, all_signs: np.ndarray, updates: np.ndarray, chosen: np.ndarray
) -> None:
    """Factorise the chosen fronts in turn. Their children must be done."""
    for front in chosen:
        width = fronts.first[front + 1] - fronts.first[front]
        border = fronts.border_start[front + 1] - fronts.border_start[front]
        height = width + border
        panel = L[fronts.panel_start[front] : fronts.panel_start[front + 1]]
        signs = all_signs[fronts.first[front] : fronts.first[front + 1]]
        panel[:] = 0.0
        _gather(fronts, K, updates, front, np.int64(0), width, height, panel)
        factorise_panel(panel, width, height, signs)
        if border:
            update = updates[fronts.update_start[front] :]
            write_update(panel, width, height, signs, update)
            _gather(fronts, K, updates, front, width, height, border, update)


@kernel
def _forward(
    fronts: _Fronts, L: np.ndarray, vectors: np.ndarray, passed: np.ndarray, own: np.ndarray, chosen: np.ndarray
) -> None:
    """Replace the chosen fronts' terms in each row of `vectors` by those of L^-1 times it.

    `passed` gathers what they hand on to later fronts. `own` is room for the rows of one front.
    """
    for front in chosen:
        first, width = fronts.first[front], fronts.first[front + 1] - fronts.first[front]
        border = fronts.border[fronts.border_start[front] : fronts.border_start[front + 1]]
        height, panel = width + len(border), L[fronts.panel_start[front] :]
        for v in range(len(vectors)):
            x, later = vectors[v], passed[v]
            for i in range(width):
                own[i] = x[first + i] + later[first + i]
            own[width:height] = 0.0
            for j in range(width):
                x[first + j] = value = own[j] / panel[j * height + j]
                subtract(value, panel[j * height + j + 1 : (j + 1) * height], own[j + 1 :])
            for i in range(len(border)):
                later[border[i]] += own[width + i]


@kernel
def _backward(fronts: _Fronts, L: np.ndarray, x: np.ndarray, own: np.ndarray, chosen: np.ndarray) -> None:
    """Replace the chosen fronts' terms of x by those of L'^-1 x. Their parents must be done."""
    for front in chosen[::-1]:
        first, width = fronts.first[front], fronts.first[front + 1] - fronts.first[front]
        border = fronts.border[fronts.border_start[front] : fronts.border_start[front + 1]]
        height, panel = width + len(border), L[fronts.panel_start[front] :]
        for i in range(len(border)):
            own[width + i] = x[border[i]]
        for j in range(width - 1, -1, -1):
            column, known, total = panel[j * height + j + 1 : (j + 1) * height], own[j + 1 :], 0.0
            for i in range(len(column)):
                total += column[i] * known[i]
            own[j] = x[first + j] = (x[first + j] - total) / panel[j * height + j]


@kernel
def _multiply(K: Elements, x: np.ndarray, product: np.ndarray, diagonal: np.ndarray, room: np.ndarray) -> None:
    """Add K x to `product`, and K's diagonal to `diagonal`."""
    given, found = room[0], room[1]
    for e in range(len(K.start) - 1):
        unknowns, at = K.unknowns[K.start[e] : K.start[e + 1]], K.value_start[e]
        size = len(unknowns)
        for i in range(size):
            given[i], found[i] = x[unknowns[i]], 0.0
        for j in range(size):
            column, below, sums = K.values[at + 1 : at + size - j], given[j + 1 :], found[j + 1 :]
            scale, total = given[j], K.values[at] * given[j]
            for i in range(len(column)):
                total += column[i] * below[i]
                sums[i] += column[i] * scale
            product[unknowns[j]] += found[j] + total
            diagonal[unknowns[j]] += K.values[at]
            at += size - j


@dataclass(frozen=True)
class Layout:
    """Which thread takes which fronts, and where their updates lie. It tells the memory before any is taken."""

    tree: Tree
    lanes: list[np.ndarray]
    above: np.ndarray
    """The fronts that wait for all the lanes."""
    update_start: np.ndarray
    stack_size: int

    @classmethod
    def of(cls, tree: Tree, threads: int) -> "Layout":
        """Each lane has two stacks, for fronts of odd and even depth, so that a parent never overwrites its children."""
        lanes, above = tree.lanes(threads)
        side, parents, sizes = np.zeros(len(tree.parent), int), tree.parent.tolist(), (tree.borders**2).tolist()
        for front in reversed(range(len(parents))):
            side[front] = 1 - side[parents[front]]
        update_start, taken = np.zeros(len(parents), np.int64), 0
        for lane in (*lanes, above):
            members, tops, most = set(lane.tolist()), [0, 0], 0
            for front, own in zip(lane.tolist(), side[lane].tolist(), strict=True):
                update_start[front] = tops[own]
                tops[own] += sizes[front]
                tops[1 - own] -= sum(sizes[child] for child in tree.children[front] if child in members)
                most = max(most, tops[own])
            update_start[lane] += taken + most * side[lane]
            taken += 2 * most
        return cls(tree, lanes, above, update_start, taken)

    @property
    def panel_start(self) -> np.ndarray:
        return starts_of(self.tree.widths * (self.tree.widths + self.tree.borders))

    @property
    def bytes(self) -> int:
        return 8 * int(self.panel_start[-1] + self.stack_size)


def _fronts(layout: Layout, K: Elements) -> _Fronts:
    tree, sizes = layout.tree, np.diff(K.start)
    used = np.flatnonzero(sizes)
    home = np.searchsorted(tree.first, K.unknowns[K.start[used]], side="right") - 1
    return _Fronts(
        first=tree.first,
        border_start=tree.border_start,
        border=tree.border.astype(np.uint32),
        panel_start=layout.panel_start,
        update_start=layout.update_start,
        child_start=starts_of(np.array([len(each) for each in tree.children[:-1]])),
        children=np.array([child for each in tree.children[:-1] for child in each], np.int64),
        border_places=tree.places(np.repeat(tree.parent, tree.borders), tree.border).astype(np.uint32),
        element_start=starts_of(np.bincount(home, minlength=len(tree.parent))),
        elements=used[np.argsort(home, kind="stable")],
        element_places=tree.places(np.repeat(home, sizes[used]), K.unknowns.astype(np.int64)).astype(np.uint32),
    )


class Factor:
    """The factor of a matrix whose values change, and whose pattern stays. Its unknowns are in the tree's order."""

    def __init__(self, layout: Layout, K: Elements, team: Team) -> None:
        tree = layout.tree
        self.K, self._team, self._fronts = K, team, _fronts(layout, K)
        self.signs = np.ones(tree.first[-1])
        self._L, self._updates = np.empty(self._fronts.panel_start[-1]), np.empty(layout.stack_size)
        self._layout = layout
        self._room = np.empty((len(layout.lanes) + 1, (tree.widths + tree.borders).max()))
        self._lanes = [self._tasks(lane, tree.work[lane]) for lane in layout.lanes]
        self._above = self._tasks(layout.above, tree.work[layout.above])

    def _tasks(self, fronts: np.ndarray, work: np.ndarray) -> list[Task]:
        cuts = np.flatnonzero(np.diff(np.cumsum(work) // _TASK_WORK)) + 1
        eliminate = partial(_eliminate, self._fronts, self.K, self._L, self.signs, self._updates)
        return [partial(eliminate, chosen) for chosen in np.split(fronts, cuts)]

    def factorise(self) -> int:
        """Factorise the matrix as it now stands, and return the number of its negative eigenvalues."""
        self._team.run(self._lanes)
        self._team.run([self._above])
        if not np.all(self.pivots() > 0):
            raise Singular
        return int(np.sum(self.signs < 0))

    def pivots(self) -> np.ndarray:
        """Return the sizes of the pivots: the squares on the diagonal of L."""
        fronts = self._fronts
        widths = np.diff(fronts.first)
        column = np.arange(fronts.first[-1]) - np.repeat(fronts.first[:-1], widths)
        stride = np.repeat(widths + np.diff(fronts.border_start) + 1, widths)
        return self._L[np.repeat(fronts.panel_start[:-1], widths) + column * stride] ** 2

    def forward(self, *vectors: np.ndarray) -> np.ndarray:
        """Return L^-1 times each vector, as rows. One pass over L serves them all."""
        found, lanes = np.array(vectors, float), self._layout.lanes
        sweep, passed = partial(_forward, self._fronts, self._L, found), np.zeros((len(lanes), *found.shape))
        self._team.run([[partial(sweep, passed[i], self._room[i], lane)] for i, lane in enumerate(lanes)])
        sweep(passed.sum(axis=0), self._room[0], self._layout.above)
        return found

    def backward(self, vector: np.ndarray) -> np.ndarray:
        """Return L'^-1 times a vector."""
        found = np.array(vector, float)
        sweep = partial(_backward, self._fronts, self._L, found)
        sweep(self._room[0], self._layout.above)
        self._team.run([[partial(sweep, self._room[i], lane)] for i, lane in enumerate(self._layout.lanes)])
        return found

    def solve(self, b: np.ndarray) -> np.ndarray:
        """Return K^-1 b, unchecked."""
        return self.backward(self.signs * self.forward(b)[0])

    def multiply(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return K x and the diagonal of K, from the elements themselves."""
        product, diagonal = np.zeros((2, len(x)))
        _multiply(self.K, x, product, diagonal, self._room)
        return product, diagonal

    def refined(self, x: np.ndarray, b: np.ndarray) -> np.ndarray:
        """Check a solution of K x = b, and mend it if a small pivot has spoilt it. Raises `Singular` if it cannot."""
        for _ in range(_MOST_REFINEMENTS):
            product, diagonal = self.multiply(x)
            if np.abs(b - product).max() <= _BACKWARD_ERROR * (np.abs(diagonal * x).max() + np.abs(b).max()):
                return x
            x = x + self.solve(b - product)
        raise Singular
