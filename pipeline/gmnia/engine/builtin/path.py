"""The load path: steps that adapt to the structure, and every state kept, so that it can go back to any."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

import numpy as np
from scipy.sparse.linalg import ArpackError

from gmnia.engine.bricks import Bricks
from gmnia.engine.builtin.assembly import System
from gmnia.engine.builtin.body import Body
from gmnia.engine.builtin.factorisation import Singular
from gmnia.engine.builtin.material import OF_THE_RATE, PLASTIC_STRAIN
from gmnia.engine.builtin.newton import Newton, State, Target
from gmnia.engine.builtin.snap import over_the_peak
from gmnia.engine.builtin.team import Team
from gmnia.engine.protocol import LEAST_DROP, Bifurcation, Increment, NoConvergence, PathJob

# Lengths are in planned steps. The standing loads take one, from -1 to 0.
# Longer steps would converge here, but ccx must be able to repeat them, and it accepts false states on those.
_LONGEST, _LONGEST_STANDING, _SHORTEST = 1.0, 0.5, 1e-3
# A step that fails is tried again at this share of its length. After an easy one, the next grows.
_CUT, _GROWTH, _EASY, _HARD = 0.35, 1.6, 3, 8
# A step that ends on an unstable branch may have jumped there from a stable one. It is shortened down to this
# length, or until the load rises by less than this share.
_SHORTEST_TO_UNSTABLE, _RISE_TO_UNSTABLE = 0.02, 0.004
# A step over a peak is cut short to land on it, if that may add this share to the load.
_WORTH_AIMING, _MOST_AIMS = 0.004, 3
_MOST_STATES = 400
_SAME = 1e-9


@dataclass(frozen=True)
class _Stretch:
    """A part of the path that is to be crossed in short steps."""

    end: float
    longest: float


class Path:
    """A GMNIA of the built-in solver. It is a `Trail`."""

    def __init__(self, bricks: Bricks, job: PathJob, team: Team) -> None:
        model = job.model
        self._job, self._body = job, Body.of(bricks, job.steel, team, plastic=True)
        self._system = system = System(bricks, job.steel, self._body, model.supports)
        self._standing = system.load(model.load_at(0.0))
        self._newton = Newton(system, system.load(model.load), job.control.relief)
        start = 0.0 if model.held_load is None else -1.0
        self._states = [State(start, 0.0, np.zeros(system.size), self._body.new_history())]
        self._length = 1.0
        self._stretches: list[_Stretch] = []
        self._aims_left, self._passed = _MOST_AIMS, cast(State | None, None)

    def _target(self, length: float) -> Target:
        at = self._states[-1].step
        if at < 0:
            step = min(at + min(length, _LONGEST_STANDING), 0.0)
            step = 0.0 if step > -_SHORTEST else step
            return Target(step, (1 + step) * self._standing)
        length = min([length, *(stretch.longest for stretch in self._stretches if at < stretch.end - _SAME)])
        step = min(at + length, len(self._job.control.travel))
        origin = next(state for state in self._states if state.step == 0)
        return Target(step, self._standing, float(self._job.control.travel_at(step)) + self._newton.f @ origin.q)

    def _try(self, target: Target) -> State | None:
        """Start from the last step, drawn out in a straight line."""
        last = self._states[-1]
        if (passed := self._passed) and target.step > passed.step - _SAME:
            self._passed = None
            return self._newton.solve(last, passed.q, passed.alpha, np.zeros_like(last.q), target)
        if passed:  # between two known states, a straight line is too short by the square of its rotation
            share = float(np.interp(target.step, (last.step, passed.step), (0, 1)))
            q, alpha = last.q + share * (passed.q - last.q), last.alpha + share * (passed.alpha - last.alpha)
            return self._newton.solve(last, q, alpha, np.zeros_like(q), target)
        if len(self._states) == 1 or last.step == 0:
            return self._newton.solve(last, last.q, last.alpha, np.zeros_like(last.q), target)
        before = self._states[-2]
        steps = np.array([before.step, last.step, target.step])
        behind, ahead = np.diff(steps if last.step < 0 else self._job.control.travel_at(steps))
        ratio, moved = ahead / behind, last.q - before.q
        # With this lag the material sees the strains drawn out, not the strains of the displacements drawn out.
        lag = np.sqrt(ratio**2 + ratio) * moved
        alpha = last.alpha + ratio * (last.alpha - before.alpha)
        return self._newton.solve(last, last.q + ratio * moved, alpha, lag, target)

    @cached_property
    def _opposite(self) -> System | None:
        """Half of a structure, as it is held when the other half moves the opposite way.

        Any movement of a symmetric structure is a symmetric and an antisymmetric one, which do no work on each other.
        So the negative pivots of the whole are those of the half, held first in one way and then in the other.
        """
        job, bricks = self._job, self._system.bricks
        if job.antisymmetric_supports is None:
            return None
        return System(bricks, job.steel, self._body, job.antisymmetric_supports, cut_axes=(1, 2))

    def _keep_yielding(self, before: State, state: State) -> None:
        """Give the body its stiffness against any further small movement, with all that yields still yielding."""
        self._body.respond(before.history, self._system.displacement(state.q), OF_THE_RATE)

    def _unstable_system(self, before: State, state: State) -> System | None:
        """Apply Hill's test, that this stiffness is positive. Return the system that fails it, factorised.

        Past a peak, one negative pivot belongs to the falling load.
        """
        system = self._system
        self._keep_yielding(before, state)
        if self._opposite and self._opposite.factorise():
            return self._opposite
        negative = system.factorise()
        is_rising = state.step <= 0 or self._newton.slope(system.factor.forward(self._newton.f)[0]) > 0
        return system if negative > (not is_rising) else None

    def _is_stable(self, before: State, state: State) -> bool:
        """Newton's own moduli are those of a whole step, and softer than Hill's. So only a doubt needs the full test."""
        try:
            if state.is_stable and not (self._opposite and self._opposite.factorise()):
                return True
            return self._unstable_system(before, state) is None
        except Singular:
            return False

    def _missed_peak(self, last: State, state: State) -> float | None:
        """Return the step at which the tangents cross, if the first peak lies well above both states."""
        if last.step <= 0 or not last.slope > 0 > state.slope or not self._aims_left:
            return None
        control = self._job.control
        start, end = control.travel_at(np.array([last.step, state.step]))
        reach = (state.alpha - last.alpha - state.slope * (end - start)) / (last.slope - state.slope)
        crossing = last.alpha + last.slope * reach
        if not 0 < reach < end - start or crossing < (1 + _WORTH_AIMING) * max(last.alpha, state.alpha):
            return None
        self._aims_left -= 1
        return control.step_at(start + float(np.clip(reach / (end - start), 0.25, 0.75)) * (end - start))

    def _advance(self) -> State:
        last = self._states[-1]
        while True:
            target, spent = self._target(self._length), self._newton.iterations
            state, length = self._try(target), target.step - last.step
            if state and (aim := self._missed_peak(last, state)):
                self._length, self._passed = aim - last.step, state
                continue
            if state:
                state = replace(state, is_stable=last.is_stable and self._is_stable(last, state))
                has_risen = state.step <= 0 or state.alpha > (1 + _RISE_TO_UNSTABLE) * last.alpha
                if last.is_stable and not state.is_stable and has_risen and length > _SHORTEST_TO_UNSTABLE:
                    state = None
            if state:
                spent = self._newton.iterations - spent
                pace = _GROWTH if spent <= _EASY else 1 / _GROWTH if spent >= _HARD else 1.2
                self._length = 1.0 if state.step == 0 else min(length * pace, _LONGEST)
                if self._passed:  # at a peak, with the state beyond it as a guess for the next step
                    self._length = self._passed.step - state.step
                return state
            self._length, self._passed = _CUT * length, None
            if self._length < _SHORTEST:
                return self._snapped()

    def _snapped(self) -> State:
        """No step is short enough. Return a state that shows this to be a peak, unless the load has already fallen."""
        last, system = self._states[-1], self._system
        if last.step > 0 and last.alpha > (1 - LEAST_DROP) * max(state.alpha for state in self._states):
            with suppress(Singular, ArpackError):
                self._keep_yielding(self._states[-2], last)
                beyond = system.factorise() and over_the_peak(self._newton, last, self._standing, last.step + _SHORTEST)
                if beyond:
                    return replace(beyond, is_stable=False)
        raise NoConvergence(
            f"The built-in solver found no equilibrium beyond a load factor of {last.alpha:.4g}: "
            "the stiffness is singular there, or the structure snaps."
        )

    def __iter__(self) -> Iterator[Increment]:
        while self._states[-1].step < len(self._job.control.travel) - _SAME and len(self._states) < _MOST_STATES:
            state = self._advance()
            self._states.append(state)
            increment = self._system.bricks.increment(
                step=state.step,
                alpha=state.alpha,
                moved=self._system.displacement(state.q),
                forces=self._system.nodal_forces(),
                strains=state.history[..., PLASTIC_STRAIN],
                stresses=self._body.responses[0].von_mises,
                tensors=self._body.true_stresses(),
            )
            yield replace(increment, stable=state.is_stable, slope=state.slope)

    def iterations(self, increments: int) -> int:
        """Count all iterations: the solver never runs ahead of its reader."""
        return self._newton.iterations

    def end_at(self, step: float) -> None:
        """There is no deck to shorten."""

    def go_back(self, start: float, end: float, parts: float) -> None:
        self._states = [state for state in self._states if state.step <= start + _SAME]
        self._length, self._passed = (end - start) / parts, None
        self._stretches.append(_Stretch(end, self._length))

    def bifurcation(self) -> Bifurcation:
        first = next(i for i, state in enumerate(self._states) if not state.is_stable)
        with suppress(Singular, ArpackError):
            if system := self._unstable_system(self._states[first - 1], self._states[first]):
                shape = system.displacement(system.weakest_mode())
                return Bifurcation(system.bricks.displacements(shape), system is self._opposite)
        raise NoConvergence(f"The stiffness is singular at a load factor of {self._states[first].alpha:.4g}.")
