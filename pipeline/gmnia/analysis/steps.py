"""Load steps for a GMNIA, planned from second-order elastic theory so that the user guesses nothing."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gmnia.analysis.bare import at_farthest, membrane_work
from gmnia.analysis.imperfection import Variant
from gmnia.analysis.second_order import SecondOrder
from gmnia.engine.protocol import Control
from gmnia.model import LOCAL, Model
from gmnia.options import AnalysisOptions
from gmnia.steel.materials import Steel

# Share of the elastic work taken out of the travel. Under 1, so that a structure may stiffen a little.
RELIEF = 0.8
# Under held loads, the imperfect structure may be much stiffer at first than its perfect twin.
HELD_RELIEF = 0.56
# What is left of the relief where a structure may stiffen without bound. ccx needs some, to scale its equations by.
LEAST_RELIEF = 0.003
# Without members, a path that stays about straight takes at least so many steps to the displacement limit.
LEAST_STEPS = 20
# Steps up to first yield, how much each later one grows, and their number in all.
APPROACH, GROWTH, STEPS = 3.3, 1.25, 48
SPARE_STEPS = 20
# Newton's iterates take a rotation r for a strain of r^2/2. Above this share of the yield strain they yield, and stray.
SPURIOUS_STRAIN = 0.3


def plan(
    model: Model, steel: Steel, static: np.ndarray, variant: Variant, target_factor: float, options: AnalysisOptions
) -> Control:
    """`target_factor` is a guess of the limit, from above."""
    # On top of held loads that exceed a critical one, the work can be negative. The path then ends under those.
    elastic_work, bow, bow_work, rotation = abs(float(np.sum(model.load * static))), 0.0, 0.0, 0.0
    alpha_cr, alpha_y = 1e3 * target_factor, target_factor / 1.4
    relief, longest, whole_work = RELIEF, np.inf, elastic_work
    if model.held_load is not None:  # `static` is then that of the growing loads, and the modes are not theirs
        relief, alpha_y = HELD_RELIEF, 0.5 if model.members else target_factor / 3
    elif mode := variant.mode:
        theory = SecondOrder.of(model, steel, static, mode)
        amplitude = variant.parts[0][1]
        if mode.kind != LOCAL:  # the other bows may add to the mode
            along = float(np.sum((variant.shift * mode.shape)[model.folds]) / np.sum(mode.shape[model.folds] ** 2))
            amplitude = max(amplitude, along, key=abs)
        # A bow can cancel the first-order work along its mode, so only the rest may be relieved.
        elastic_work, bow = theory.other_work, abs(amplitude + theory.lean)
        alpha_cr, bow_work, rotation = mode.alpha, theory.bow_work * bow**2, theory.rotation
        alpha_y = min(theory.first_yield(amplitude), 0.97 * mode.alpha, target_factor / 1.1)
    if not model.members:
        # A plate that carries its load by bending soon carries it as a membrane, which is far stiffer.
        relief *= float(np.clip(membrane_work(model, steel, static) / whole_work, LEAST_RELIEF, 1))
        longest = whole_work * at_farthest(model, static, options) / LEAST_STEPS
    alpha_y = min([alpha_y, *(other.alpha for other, _ in variant.parts)])
    # The elastic path, by how many times over the imperfection has grown.
    growth = 1 + np.append(0, np.geomspace(1e-6, 1e4, 600))
    alphas = alpha_cr * (1 - 1 / growth)
    travels = (1 - relief) * elastic_work * alphas + bow_work * (growth**2 - 1)
    travel_y = float(np.interp(alpha_y, alphas, travels))
    most_growth = math.sqrt(2 * SPURIOUS_STRAIN * steel.fy / steel.E) / max(bow * rotation, 1e-9)
    ends, size = [0.0], travel_y / APPROACH
    while len(ends) <= STEPS:
        grown = np.interp(ends[-1], travels, growth)
        allowed = np.interp(grown + min(most_growth, grown), growth, travels, right=np.inf) if bow_work else np.inf
        if ends[-1] > travel_y and ends[-1] + size < allowed:
            size *= GROWTH
        ends.append(min(ends[-1] + min(size, longest), allowed))
    # The last of the residual sits across the plates at their folds, and is harmless unless it adds up over many loads.
    tolerance = min(0.25, 40 / np.count_nonzero(model.loaded))
    control = subdivided(Control(tuple(ends[1:]), relief * elastic_work, tolerance), 0, STEPS, options.refine_steps)
    # A slight bow keeps all those steps short. A stocky member needs more, as it turns about a hinge and hardly bows.
    return replace(control, travel=(*control.travel, *_spare_steps([0.0, *control.travel])))


def unrelieved(control: Control) -> Control:
    """Return about the same steps, for a structure that has proved to stiffen."""
    travel = tuple(work / (1 - RELIEF) for work in control.travel)
    return replace(control, travel=travel, relief=LEAST_RELIEF * control.relief)


def _spare_steps(ends: Sequence[float]) -> list[float]:
    """Return the ends of further steps, each longer than the last."""
    return (ends[-1] + (ends[-1] - ends[-2]) * np.cumsum(GROWTH ** np.arange(SPARE_STEPS))).tolist()


def subdivided(control: Control, start: float, end: float, factor: float) -> Control:
    """The same travel, with the steps between two points of it made `factor` times as small."""
    steps = np.arange(1, len(control.travel) + 1)
    between = np.linspace(start, end, max(round(max(end - start, 1) * factor), 1) + 1)
    kept = np.concatenate([steps[steps < start - 0.3], between[between > 0], steps[steps > end + 0.3]])
    return _eased(control, [0.0, *control.travel_at(kept)])


def retraced(control: Control, steps: Sequence[float], needed: int) -> tuple[Control, float]:
    """Plan the steps that a solver has taken, for another to take, which may need a few more. Also say where they end.

    Only the first `needed` must be met exactly. The others are kept from being so short that they would need easing.
    """
    ends = [0.0, *control.travel_at(np.array(steps))]
    for i in range(max(needed + 1, 2), len(ends)):
        ends[i] = max(ends[i], ends[i - 1] + 0.6 * (ends[i - 1] - ends[i - 2]))
    again = _eased(control, ends + _spare_steps(ends))
    return again, again.travel.index(ends[-1]) + 1


def _eased(control: Control, ends: list[float]) -> Control:
    """ccx starts each increment by repeating the last, which overshoots and diverges if the next is much shorter."""
    i = 2
    while i < len(ends):
        if ends[i] - ends[i - 1] < 0.55 * (ends[i - 1] - ends[i - 2]):
            ends.insert(i - 1, 0.42 * ends[i - 2] + 0.58 * ends[i - 1])
            i = max(i - 2, 1)
        i += 1
    return replace(control, travel=tuple(ends[1:]))
