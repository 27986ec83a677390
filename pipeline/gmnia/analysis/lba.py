"""Linear buckling analysis that cannot skip a mode, and always looks for the global one."""

from dataclasses import dataclass

import numpy as np

from gmnia.analysis.modes import Mode, classify, rigid_motions
from gmnia.engine.ccx.equations import normalised
from gmnia.engine.ccx.process import Solver
from gmnia.engine.ccx.solve import solve_buckling
from gmnia.errors import AnalysisError
from gmnia.model import DISTORTIONAL, LOCAL, Model
from gmnia.steel.materials import Steel

# ccx misses factors below about 1, and its round-off grows with the factor: to 2 % at 500, in a slender member.
# Only plates can buckle under this share of the estimate. Their modes lie so close together that
# one of them then shows below the least factor, and the run is repeated under a smaller load.
REFERENCE_SHARE = 1 / 25
LEAST_FACTOR = 3.0
_MECHANISM = "The structure is a mechanism: it moves under next to no load. Check its supports."


@dataclass(frozen=True)
class Buckling:
    static: np.ndarray
    """First-order displacements at a load factor of 1."""
    modes: list[Mode]

    @property
    def first_global(self) -> Mode | None:
        """Failing a global mode, a distortional one: it too moves the member as a whole."""
        return next((m for m in self.modes if m.is_global), None) or self.first(DISTORTIONAL)

    def first(self, kind: str) -> Mode | None:
        return next((mode for mode in self.modes if mode.kind == kind), None)


def _refuse_mechanism(model: Model) -> None:
    """ccx would skip the mechanism's factor of 0, and report the next mode as the first."""
    motions = rigid_motions((model.nodes - model.nodes.mean(axis=0)) / model.length)
    resisted = [
        *motions[model.held],
        *(sum(w * motions[place] for place, w in normalised(each.terms).items()) for each in model.supports),
    ]
    if np.linalg.matrix_rank(np.reshape(resisted, (-1, 6)), tol=1e-7) < 6:
        raise AnalysisError(_MECHANISM)


def unbuckled(solver: Solver, model: Model, steel: Steel, alpha_yield: float, name: str = "lba") -> Buckling:
    """Of a member in tension. The reversed loads do buckle it, which gives ccx the mode that it needs to finish."""
    _refuse_mechanism(model)
    found = solve_buckling(solver, name, model, steel, -alpha_yield * REFERENCE_SHARE, 1, hold_shape=False)
    return Buckling(found.static, [])


def buckle(
    solver: Solver,
    model: Model,
    steel: Steel,
    count: int,
    alpha_expected: float,
    want_local: bool = False,
    name: str = "lba",
) -> Buckling:
    """The lowest modes. `alpha_expected` is a rough factor at which the structure yields or buckles."""
    _refuse_mechanism(model)
    reference, asked = alpha_expected * REFERENCE_SHARE, count
    if not model.open_section:
        asked += count % 2  # a square tube's modes come in pairs, which can only be told apart together
    for _ in range(6):
        found = solve_buckling(solver, name, model, steel, reference, asked, hold_shape=False)
        if found.alphas and found.alphas[0] < LEAST_FACTOR * reference:
            reference = found.alphas[0] * REFERENCE_SHARE
            continue
        modes = classify(model, found.alphas, found.shapes)
        if want_local and asked < 48 and not any(mode.kind == LOCAL for mode in modes):
            asked = min(4 * asked, 48)
            continue
        break
    else:
        raise AnalysisError(_MECHANISM)
    local = [mode for mode in modes[count:] if mode.kind == LOCAL]
    modes = modes[:count] + ([] if any(mode.kind == LOCAL for mode in modes[:count]) else local[:1])
    if modes and not any(mode.is_global for mode in modes):
        # There may be hundreds of local modes before the first global one.
        held = solve_buckling(solver, f"{name}_global", model, steel, modes[0].alpha / LEAST_FACTOR, 3, hold_shape=True)
        modes += [mode for mode in classify(model, held.alphas, held.shapes, sections_held=True) if mode.is_global][:1]
    return Buckling(found.static, modes)
