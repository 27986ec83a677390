"""Over a peak that is so sharp that the travel itself turns back, as when a very thin web snaps.

No step of the travel gets past there, but the buckle that snaps goes on growing. So that buckle is made to grow instead.
This is the indirect displacement control of de Borst (1987).
"""

import numpy as np

from gmnia.engine.builtin.newton import Newton, State, Target
from gmnia.engine.protocol import LEAST_DROP

# The fall of the load that is looked for.
_FALL = 2 * LEAST_DROP
# How far the buckle grows in each step, over the thickness of the thinnest plate.
_STEPS = (0.025, 0.05, 0.1, 0.2, 0.4)


def _along(newton: Newton, peak: State, buckle: np.ndarray, held_load: np.ndarray, step: float) -> State | None:
    last = peak
    for size in _STEPS:
        q = last.q + size * buckle
        state = newton.solve(last, q, last.alpha, size * buckle, Target(step, held_load, buckle @ q, buckle))
        if state is None or state.alpha > (1 + _FALL) * peak.alpha:
            return None
        if state.alpha < (1 - _FALL) * peak.alpha:
            # A structure that merely unloads has no negative pivot.
            return state if np.any(newton.system.factor.signs < 0) else None
        last = state
    return None


def over_the_peak(newton: Newton, peak: State, held_load: np.ndarray, step: float) -> State | None:
    """Return a state beyond `peak` at which the load has fallen, numbered `step`. None means that none was found.

    The stiffness at the peak must have been factorised, with a negative pivot. The body is left in the state found.
    """
    system = newton.system
    buckle = system.weakest_mode()
    buckle *= system.bricks.model.thickness.min() / np.abs(system.displacement(buckle)).max()
    return _along(newton, peak, buckle, held_load, step) or _along(newton, peak, -buckle, held_load, step)
