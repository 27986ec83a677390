"""What the analysis asks of a solver, and what it gets back. N, mm, MPa."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import Literal, Protocol, runtime_checkable

import numpy as np

from gmnia.base.errors import AnalysisError
from gmnia.shells import Shells, Spring
from gmnia.steel.materials import Steel

SolverName = Literal["ccx", "builtin"]

# ccx misses factors below about 1, and its round-off grows with the factor: to 2 % at 500, in a slender member.
# Only plates can buckle under this share of the estimate. Their modes lie so close together that
# one of them then shows below the least factor, and the run is repeated under a smaller load.
REFERENCE_SHARE = 1 / 25
LEAST_FACTOR = 3.0
# A fall of the load that is surely no noise, and so marks a peak.
LEAST_DROP = 0.001


class NoConvergence(AnalysisError):
    """The solver found no further equilibrium."""


class Breakdown(AnalysisError):
    """The solver's own method failed, on a model that another solver may still manage."""


class Mechanism(AnalysisError):
    """The unloaded structure has no stiffness against some movement."""

    def __init__(self) -> None:
        super().__init__("The structure is a mechanism: it moves under next to no load. Check its supports.")


class OutOfTime(AnalysisError):
    """The case's time limit has passed."""

    def __init__(self) -> None:
        super().__init__("The solver ran out of time. Raise analysis.time_limit.")


class Cancelled(AnalysisError):
    """The user has asked the solvers to stop."""

    def __init__(self) -> None:
        super().__init__("The run was cancelled.")


@dataclass(frozen=True)
class Deadline:
    """When every solver of a case must stop, in whichever thread it runs."""

    at: float | None = None
    """On the clock of time.monotonic."""
    is_cancelled: Callable[[], bool] = lambda: False
    called_off: threading.Event = field(default_factory=threading.Event)

    def check(self) -> None:
        if self.is_cancelled():
            raise Cancelled
        if self.called_off.is_set() or (self.at is not None and time.monotonic() > self.at):
            raise OutOfTime


@dataclass(frozen=True)
class BucklingJob:
    """A linear buckling analysis under the model's growing loads, on top of its standing ones."""

    name: str
    model: Shells
    steel: Steel
    reference: float
    """A load factor that is thought to lie well below the lowest critical one."""
    count: int
    """The number of modes. With none, only the first-order displacements are found."""
    hold_shape: bool = False
    """Whether the model's shape ties act, so that only global modes remain."""


@dataclass(frozen=True)
class Eigensolution:
    """The first-order solution, and the lowest positive buckling factors with their shapes."""

    static: np.ndarray
    """Displacements at a load factor of 1."""
    alphas: list[float]
    shapes: list[np.ndarray]
    reference: float
    """The job's, or a lower one if that did not lie well below the first factor."""


@dataclass(frozen=True)
class Control:
    """How a GMNIA is driven. The load factor alpha is an unknown, with one more equation:

        internal forces = alpha f        f.u - relief alpha = travel

    f.u is the displacement conjugate to the loads f. With `relief` a little below its elastic value,
    little travel is spent on the straight part of the curve, and travel still grows where the curve snaps back.
    """

    travel: tuple[float, ...]
    """At the end of each planned step, N mm."""
    relief: float
    tolerance: float = 0.005
    """The largest residual force over the mean nodal force."""

    def travel_at(self, step: np.ndarray | float) -> np.ndarray:
        """The travel after a number of planned steps, which need not be whole."""
        return np.asarray(np.interp(step, np.arange(len(self.travel) + 1), (0.0, *self.travel)))

    def step_at(self, travel: float) -> float:
        return float(np.interp(travel, (0.0, *self.travel), np.arange(len(self.travel) + 1)))


@dataclass(frozen=True)
class PathJob:
    """A GMNIA of a model whose nodes already hold the imperfection."""

    name: str
    model: Shells
    steel: Steel
    control: Control
    antisymmetric_supports: list[Spring] | None = None
    """For half of a structure: what holds it when the other half moves the opposite way."""


@dataclass(frozen=True)
class Increment:
    """A state of equilibrium."""

    step: float
    """The number of planned steps behind it. From -1 to 0 while standing loads are applied."""
    alpha: float
    displacement: np.ndarray
    forces: np.ndarray
    """Loads plus reactions, on each node."""
    plastic_strain: np.ndarray
    """The largest equivalent plastic strain in each shell."""
    mean_strain: np.ndarray
    """Its mean through the thickness, at each shell's four Gauss points."""
    stress: np.ndarray
    """The largest von Mises stress in each shell."""
    tensors: np.ndarray
    """The mean true stress of each shell: on the face that its normal leaves behind, through it, and on the other face."""
    stable: bool | None = None
    """False from the first state in which the whole structure could leave the path. None if the solver cannot tell."""
    slope: float | None = None
    """Of the load factor against the travel, if the solver knows it."""


@dataclass(frozen=True)
class Bifurcation:
    """Where a path stops being stable, although its load has not peaked."""

    shape: np.ndarray
    """The movement against which the first unstable state has no stiffness."""
    antisymmetric: bool = False
    """Whether the other half of a half model moves the opposite way."""


class Route(Protocol):
    """A GMNIA under way."""

    def __iter__(self) -> Iterator[Increment]:
        """Give each further increment as soon as it is found. Raises `NoConvergence` if there is none."""

    def iterations(self, increments: int) -> int:
        """Count the Newton iterations that the first increments took."""

    def end_at(self, step: float) -> None:
        """Note how far the path was needed. Call it once the solver has stopped."""


@runtime_checkable
class Trail(Route, Protocol):
    """A route that chooses its own steps, and keeps every state that it has passed."""

    def go_back(self, start: float, end: float, parts: float) -> None:
        """Return to the state at step `start`, and go from there to `end` in at least so many parts."""

    def bifurcation(self) -> Bifurcation:
        """Find how the structure could leave the path, once an increment has proved unstable."""


class Engine(Protocol):
    """A solver, set up for one case."""

    @property
    def name(self) -> SolverName: ...

    @property
    def side_by_side(self) -> int:
        """How many paths it is worth following at once."""

    def shared(self, paths: int) -> "Engine":
        """Return the engine for each of several paths that are followed at once."""

    def buckle(self, job: BucklingJob) -> Eigensolution: ...

    def follow(self, job: PathJob) -> AbstractContextManager[Route]:
        """Start a GMNIA. Leaving the context stops it."""
