"""GMNIA of one imperfect shape: follow the path, check each point, and stop once the limit is known."""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field, replace

import numpy as np

from gmnia.analysis.bare import is_in_first_mode
from gmnia.analysis.imperfection import Variant, is_mirrored
from gmnia.analysis.lba import Buckling
from gmnia.analysis.limit import LEVEL_GAIN, TOLERANCE, Limit, level_load, read_limit, read_plateau
from gmnia.analysis.steps import plan, subdivided, unrelieved
from gmnia.analysis.strain import averaged
from gmnia.base.errors import AnalysisError
from gmnia.engine.protocol import Control, Engine, Increment, NoConvergence, PathJob, Route, SolverName, Trail
from gmnia.engine.symmetry import Half, halve
from gmnia.model import DISTORTIONAL, LATERAL_TORSIONAL, Model
from gmnia.options import USUAL_DROP, millimetres
from gmnia.structure import Structure

ATTEMPTS = 4
# Points past the peak, unless the case asks for more of the descent.
MOST_BEYOND = 3
# Of the points of a path, and of a single one between them that is left out.
MOST_IMBALANCE, STRAY_IMBALANCE = 0.005, 0.01
OUTLASTED = "outlasted"


@dataclass
class Path:
    """The outcome of one GMNIA. Without a limit, `trouble` says why there is none."""

    run: "Run"
    variant: Variant
    job: str
    half: Half | None
    control: Control
    increments: list[Increment] = field(default_factory=list)
    start: Increment | None = None
    """The state under the held loads alone."""
    strains: list[float] = field(default_factory=list)
    """The averaged plastic strain of each increment."""
    limit: Limit | None = None
    trouble: AnalysisError | None = None
    imbalance: float = 0.0
    iterations: int = 0
    bifurcations: tuple[float, ...] = ()
    """The load factors at which earlier runs of this shape lost their stability."""
    lost_in: np.ndarray | None = None
    """The mode in which it loses its stability, if that is its limit and it has no seed."""
    scale: float = 1.0
    """The solver's load factors, times this, are the path's."""
    coarse_from: float | None = None
    """For a solver that can go back: the step up to which any plateau has been crossed in short steps."""

    @property
    def halved(self) -> bool:
        return self.half is not None

    @property
    def solver(self) -> SolverName:
        return self.run.solver.name

    @property
    def steps(self) -> list[float]:
        """Of each point of the curve, from its start."""
        return [0.0, *(increment.step for increment in self.increments)]

    def solver_job(self, control: Control) -> PathJob:
        steel, half = self.run.structure.steel, self.half
        if half is None:
            return PathJob(self.job, self.run.model.displaced(self.variant.shift), steel, control)
        return PathJob(self.job, half.model, steel, half.control(control), half.antisymmetric_supports)

    def times(self, factor: float) -> "Path":
        """The same path, on loads that are `factor` times as small."""
        return replace(
            self,
            increments=[replace(state, alpha=factor * state.alpha) for state in self.increments],
            limit=self.limit and replace(self.limit, alpha=factor * self.limit.alpha),
            bifurcations=tuple(factor * alpha for alpha in self.bifurcations),
            scale=factor * self.scale,
        )

    @property
    def failure_state(self) -> Increment:
        return self.increments[self.limit.index - 1 if self.limit else -1]


class WrongBranch(NoConvergence):
    """A step landed on the unstable path, on which a member bends against its imperfection."""


class OutOfBalance(NoConvergence):
    """The solver accepted a state whose residuals add up to too much."""


class Unstable(NoConvergence):
    """The load went on rising along a branch that a real structure would leave."""

    def __init__(self, alpha: float, shape: np.ndarray) -> None:
        super().__init__(f"The structure loses its stability at a load factor of {alpha:.4g}.")
        self.alpha, self.shape = alpha, shape


def _has_folded(model: Model, variant: Variant, increment: Increment) -> bool:
    """Whether a web's buckle under a load has doubled."""
    under_loads = [(panel, size) for panel, size in variant.watched_buckles(model) if panel.against is not None]
    return any(np.abs(increment.displacement[panel.nodes, 1]).max() > abs(size) > 0 for panel, size in under_loads)


@dataclass(frozen=True)
class Run:
    """What every GMNIA of one model shares."""

    solver: Engine
    structure: Structure
    model: Model
    buckling: Buckling
    target_factor: float
    """A guess of the limit."""
    on_increment: Callable[[int, float], None]
    found: list[float] = field(default_factory=list)
    """The resistances so far, with other imperfections. A run that passes one cannot govern, and is stopped."""
    growing: np.ndarray | None = None
    """Where loads are held: the first-order displacements under the others."""
    confirms: bool = False
    """Whether another solver has already closed in on the limit, with the same steps."""
    on_path: Callable[[Path], object] = lambda _: None
    """Called with a path each time that it has grown."""

    def check(self, path: Path, increment: Increment) -> None:
        mode, against = path.variant.mode, False
        # Far below the mode's critical load there is no such path, and other imperfections may rightly push that way.
        if mode and is_mirrored(self.model, mode) and not path.variant.is_exact(self.model):
            amplitude = path.variant.parts[0][1]
            beyond = increment.displacement - increment.alpha * self.buckling.static
            sway = np.sum(beyond * mode.shape) / np.sum(mode.shape**2)
            against = sway * amplitude < -0.1 * amplitude**2 and increment.alpha > 0.5 * mode.alpha
        if increment.alpha <= 0 or against:
            raise WrongBranch("The member kept bending against its imperfection, which is an unstable path.")
        error = self.model.imbalance(increment.forces, increment.alpha)
        if error > MOST_IMBALANCE:
            raise OutOfBalance(f"Loads and reactions are {error:.1%} out of balance.")
        path.imbalance = max(path.imbalance, error)

    def _has_buckled(self, path: Path, increment: Increment) -> bool:
        """Whether it may now be creeping on. An elastic analysis is for the whole path, and has no such limit."""
        if not self.structure.steel.yields:
            return False
        if self.model.members:
            return path.variant.bow_has_doubled(increment.displacement, LATERAL_TORSIONAL, DISTORTIONAL)
        return is_in_first_mode(self.buckling, increment)

    def limit(self, path: Path) -> Limit | None:
        analysis, control = self.structure.options.analysis, path.control
        farthest = millimetres(analysis.displacement_limit, self.model.length)
        rows = [(i.step, i.alpha, np.linalg.norm(i.displacement, axis=1).max()) for i in path.increments]
        step, alpha, reach = np.transpose([(0.0, 0.0, 0.0), *rows])
        strain = np.array([0.0, *path.strains])
        if path.start:  # so that a limit is found between two points that are both true
            reach[0] = min(np.linalg.norm(path.start.displacement, axis=1).max(), 0.999 * farthest)
            strain[0] = min(averaged(self.model, path.start.mean_strain).strain, 0.999 * analysis.strain_limit)
        usage = {"strain_limit": strain / analysis.strain_limit, "displacement_limit": reach / farthest}
        if self.model.gauges:
            states = [path.start, *path.increments]
            read = [max(gauge.reading(at.displacement) for gauge in self.model.gauges) if at else 0.0 for at in states]
            usage["deformation_limit"] = np.array([min(read[0], 0.999), *read[1:]])
        usage[OUTLASTED] = alpha / (min(self.found, default=np.inf) * (1 + TOLERANCE))
        travel = control.travel_at(step)
        work = travel + control.relief * alpha
        # Once its flange's tips have yielded, a slender beam creeps on at a small and even stiffness as it turns over.
        twisted = np.array([self._has_buckled(path, each) for each in path.increments])
        usage["plateau"] = alpha / ((1 + LEVEL_GAIN) * level_load(work, alpha, twisted))
        slopes = None if path.increments[0].slope is None else np.array([np.inf, *(i.slope for i in path.increments)])
        coarse_from = None if path.coarse_from is None else int(np.sum(step < path.coarse_from))
        limit = read_limit(travel, alpha, usage, slopes)
        plateau = read_plateau(work, alpha, coarse_from)
        # A folded web may find more strength in its new shape, as the flange hangs over it. That is failure.
        if plateau and _has_folded(self.model, path.variant, path.increments[plateau.index - 1]):
            return limit if limit and limit.index <= plateau.index else plateau
        return limit

    def is_far_enough(self, path: Path) -> bool:
        if path.limit is None:
            return False
        if path.limit.criterion != "peak":
            return True
        last, beyond = path.increments[-1], len(path.increments) - path.limit.index
        # A second point past the peak narrows its bounds, for less than a new run would cost.
        if path.limit.uncertainty > TOLERANCE and beyond < 2 and not self.confirms:
            return False
        analysis = self.structure.options.analysis
        drop, strained = analysis.drop, path.strains[-1] > analysis.strain_limit
        # A flat top takes many short steps, which can no longer change the limit.
        lingers = (self.confirms or beyond >= MOST_BEYOND) and drop <= USUAL_DROP
        return bool(strained or lingers or abs(last.alpha / path.limit.alpha - 1) >= drop)

    def _read(self, route: Route, path: Path) -> Generator[float, None, int]:
        """Add increments to the path until it is far enough, or in trouble. Return how many were read but not kept."""
        left_out, stray, path.trouble = 0, False, None
        try:
            for increment in map(path.half.unfolded, route) if path.half else route:
                if increment.step < 1e-6:
                    if increment.stable is False:
                        raise _unstable(route, path, 0.0)
                    path.start = increment if increment.step > -1e-6 else None
                    continue
                try:
                    self.check(path, increment)
                except OutOfBalance:
                    # The next step takes up this one's residual, so a single stray point costs no new run.
                    if stray or self.model.imbalance(increment.forces, increment.alpha) > STRAY_IMBALANCE:
                        raise
                    left_out, stray = left_out + 1, True
                    continue
                stray = False
                path.increments.append(increment)
                path.strains.append(averaged(self.model, increment.mean_strain).strain)
                path.limit = self.limit(path)
                _refuse_unstable(route, path)
                self.on_increment(len(path.increments), increment.alpha)
                self.on_path(path)
                if not self.is_far_enough(path):
                    yield increment.alpha
                    path.limit = self.limit(path)  # another run may have ended meanwhile
                if self.is_far_enough(path):
                    return left_out
            raise NoConvergence("The load was still rising at the end of the travel.")
        except AnalysisError as error:
            # Once the load has fallen, a solver that gives up has already passed the peak.
            if not path.limit or not isinstance(error, NoConvergence) or isinstance(error, Unstable):
                path.trouble, path.limit = error.with_traceback(None), None  # its frames hold the matrices
            return left_out + 1

    def follow(self, path: Path, closer: "_Closer") -> Generator[float, None, None]:
        """Fill a new path. A solver that keeps its states goes back to them, wherever the steps proved too coarse."""
        try:
            with self.solver.follow(path.solver_job(path.control)) as route:
                yield 0.0  # the solver is under way, so the next run can start
                path.coarse_from = 0.0 if isinstance(route, Trail) else None
                unkept = yield from self._read(route, path)
                while isinstance(route, Trail) and (remedy := _across_plateau(path) or closer.remedy(path)):
                    route.go_back(remedy.start, remedy.end, remedy.parts)
                    kept = sum(increment.step <= remedy.start for increment in path.increments)
                    del path.increments[kept:], path.strains[kept:]
                    path.limit = None
                    yield from self._read(route, path)
        except AnalysisError as error:
            path.trouble, path.limit = error, None
            return
        path.iterations += route.iterations(len(path.increments) + unkept)
        if path.limit:
            route.end_at(path.increments[-1].step)


def _unstable(route: Route, path: Path, alpha: float) -> Unstable:
    assert isinstance(route, Trail)
    found = route.bifurcation()
    return Unstable(alpha, path.half.whole_shape(found) if path.half else found.shape)


def _refuse_unstable(route: Route, path: Path) -> None:
    """At a peak, many modes lose their stiffness together. That counts only if the path claims a higher load."""
    if path.increments[-1].stable is False:
        stable = max((increment.alpha for increment in path.increments if increment.stable), default=0.0)
        if (path.limit or path.increments[-1]).alpha > (1 + TOLERANCE) * stable:
            raise _unstable(route, path, stable)


@dataclass(frozen=True)
class _Remedy:
    """A stretch of the path to solve again."""

    start: float
    end: float
    factor: float
    """How many times shorter its steps are to be."""
    parts: float
    """How many steps that makes."""
    tighten: bool = False
    """Whether it is the residual forces that were too large."""


def _across_plateau(path: Path) -> _Remedy | None:
    """Long steps blur a web's plateau, and put it too high. So one that they hint at is crossed again, to be sure of it."""
    limit, steps = path.limit, path.steps
    if not limit or limit.criterion != "plateau" or limit.is_interpolated:
        return None
    if path.coarse_from is None or steps[limit.index] < path.coarse_from:
        return None
    first, last = max(limit.index - 2, 0), limit.index + 2
    path.coarse_from = steps[last]
    return _Remedy(steps[first], steps[last], 3, 3 * (last - first))


@dataclass
class _Closer:
    """It decides where to look closer, and keeps count."""

    tries_left: int = ATTEMPTS - 1
    has_seen_a_sag: bool = False
    sharpens: bool = True
    """Whether a limit that lies between two steps is worth another try."""

    def remedy(self, path: Path) -> _Remedy | None:
        steps, limit, trouble = path.steps, path.limit, path.trouble
        if not self.tries_left:
            return None
        if self.sharpens and limit and limit.sag and not self.has_seen_a_sag:
            found, self.has_seen_a_sag = _Remedy(steps[max(limit.sag - 2, 0)], steps[limit.sag], 3, 6), True
        elif self.sharpens and limit and limit.uncertainty > TOLERANCE and limit.criterion != OUTLASTED:
            first, last = max(limit.index - 1, 0), limit.index + (limit.criterion == "peak")
            found = _Remedy(steps[first], steps[last], 3.5, 2.5 * (last - first))
        elif isinstance(trouble, OutOfBalance):
            found = _Remedy(steps[max(len(steps) - 2, 0)], steps[-1] + 1, 1, 2, tighten=True)
        elif isinstance(trouble, Unstable) or not isinstance(trouble, NoConvergence):
            return None
        elif path.start or path.run.model.held_load is None:
            last = int(steps[-1])
            found = _Remedy(max(last - 1, 0), min(last + 2, len(path.control.travel)), 3, 9)
        else:
            return None
        self.tries_left -= 1
        return found


def _has_stiffened(path: Path) -> bool:
    """Whether the solver gave up as the structure grew so stiff that the relief left it no travel."""
    if not isinstance(path.trouble, NoConvergence) or isinstance(path.trouble, Unstable):
        return False
    alphas = [0.0, *(increment.alpha for increment in path.increments)]
    rises = np.diff(alphas) / np.diff(path.control.travel_at(np.array(path.steps)))
    return bool(len(rises) and rises[-1] > 2 * rises[0])


def attempts(run: Run, variant: Variant, job: str, known: Control | None = None) -> Generator[float, None, Path]:
    """Run, and run again with smaller steps or a tighter tolerance wherever they proved too coarse.

    `known` are steps that another solver has found fine enough. Yields each load factor on the way.
    Closing the generator stops the solver.
    """
    structure, model = run.structure, run.model
    static = run.buckling.static if run.growing is None else run.growing
    control = known or plan(model, structure.steel, static, variant, run.target_factor, structure.options.analysis)
    # A local eigenmode may be one of many close ones, which a half would choose among.
    by_local_mode = any(not mode.is_global for mode, _ in variant.parts)
    half = halve(model, variant.shift) if structure.options.analysis.symmetry and not by_local_mode else None
    closer, iterations, planned, is_unrelieved = _Closer(sharpens=not run.confirms), 0, control, False
    while True:
        path = Path(run, variant, job, half, control, iterations=iterations)
        yield from run.follow(path, closer)
        if not known and not is_unrelieved and _has_stiffened(path):
            control, closer, is_unrelieved = unrelieved(planned), _Closer(), True
        elif not (remedy := closer.remedy(path)):
            return path
        elif remedy.tighten:
            control = replace(control, tolerance=control.tolerance / 20)
        else:
            control = subdivided(control, remedy.start, remedy.end, remedy.factor)
        iterations = path.iterations
