"""Linear buckling analysis that cannot skip a mode, and always looks for the global one."""

from dataclasses import dataclass, replace

import numpy as np

from gmnia.analysis.modes import Mode, classify
from gmnia.engine.protocol import LEAST_FACTOR, REFERENCE_SHARE, BucklingJob, Engine, Mechanism
from gmnia.model import DISTORTIONAL, LOCAL, Model
from gmnia.shell import rigid_motions
from gmnia.shells import normalised
from gmnia.steel.materials import Steel

# Where a local mode is wanted, it is looked for among this many.
MOST_MODES = 48


@dataclass(frozen=True)
class Buckling:
    static: np.ndarray
    """First-order displacements at a load factor of 1."""
    modes: list[Mode]
    jobs: tuple[BucklingJob, ...] = ()
    """What a second solver must solve to find the same modes."""
    scale: float = 1.0
    """A factor of those jobs, times this, is that of a mode."""

    @property
    def first_global(self) -> Mode | None:
        """Failing a global mode, a distortional one: it too moves the member as a whole."""
        return next((m for m in self.modes if m.is_global), None) or self.first(DISTORTIONAL)

    def first(self, kind: str) -> Mode | None:
        return next((mode for mode in self.modes if mode.kind == kind), None)


def _refuse_mechanism(model: Model) -> None:
    """ccx would skip the mechanism's factor of 0, and report the next mode as the first."""
    motions = rigid_motions((model.nodes - model.nodes.mean(axis=0)) / model.length)
    motions = np.concatenate([motions, np.broadcast_to(np.eye(6)[3:], motions.shape)], axis=1)
    resisted = [
        *motions[:, :3][model.fixed],
        *(sum(w * motions[place] for place, w in normalised(each.terms).items()) for each in model.supports),
    ]
    if np.linalg.matrix_rank(np.reshape(resisted, (-1, 6)), tol=1e-7) < 6:
        raise Mechanism


def unbuckled(solver: Engine, model: Model, steel: Steel, alpha_yield: float, name: str = "lba") -> Buckling:
    """Find the first-order displacements of a member in tension, which has no modes."""
    _refuse_mechanism(model)
    job = BucklingJob(name, model, steel, alpha_yield * REFERENCE_SHARE, count=0)
    return Buckling(solver.buckle(job).static, [], (job,))


def buckle(
    solver: Engine,
    model: Model,
    steel: Steel,
    count: int,
    alpha_expected: float,
    want_local: bool = False,
    name: str = "lba",
) -> Buckling:
    """The lowest modes. `alpha_expected` is a rough factor at which the structure yields or buckles."""
    _refuse_mechanism(model)
    # A square tube's modes come in pairs, which can only be told apart together.
    asked = count if model.open_section or not model.members else count + count % 2
    job = BucklingJob(name, model, steel, alpha_expected * REFERENCE_SHARE, asked)
    while True:
        found = solver.buckle(job)
        job, modes = replace(job, reference=found.reference), classify(model, found.alphas, found.shapes)
        if not want_local or job.count >= MOST_MODES or any(mode.kind == LOCAL for mode in modes):
            break
        job = replace(job, count=min(4 * job.count, MOST_MODES))
    local = [mode for mode in modes[count:] if mode.kind == LOCAL]
    modes = modes[:count] + ([] if any(mode.kind == LOCAL for mode in modes[:count]) else local[:1])
    if not modes or not model.members or any(mode.is_global for mode in modes):
        return Buckling(found.static, modes, (job,))
    # There may be hundreds of local modes before the first global one.
    reference = modes[0].alpha / LEAST_FACTOR or job.reference
    in_shape = BucklingJob(f"{name}_global", model, steel, reference, count=3, hold_shape=True)
    held = solver.buckle(in_shape)
    whole = [mode for mode in classify(model, held.alphas, held.shapes, sections_held=True) if mode.is_global]
    modes += whole[:1] + [mode for mode in whole if model.modes.is_lopsided and mode.kind != whole[0].kind][:1]
    return Buckling(found.static, modes, (job, in_shape))
