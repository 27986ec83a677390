"""GMNIA of one imperfect shape: follow the path, check each point, and stop once the limit is known."""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field, replace

import numpy as np

from gmnia.analysis.imperfection import Variant, is_mirrored
from gmnia.analysis.lba import Buckling
from gmnia.analysis.limit import TOLERANCE, Limit, read_limit, read_plateau
from gmnia.analysis.steps import plan, subdivided
from gmnia.analysis.strain import averaged
from gmnia.case import Case
from gmnia.case.options import USUAL_DROP, millimetres
from gmnia.engine.protocol import Control, Engine, Increment, NoConvergence, PathJob
from gmnia.engine.symmetry import Half, halve
from gmnia.errors import AnalysisError
from gmnia.model import DISTORTIONAL, LATERAL_TORSIONAL, Model

ATTEMPTS = 4
# Points past the peak, unless the case asks for more of the descent.
MOST_BEYOND = 3
# Of the points of a path, and of a single one between them that is left out.
MOST_IMBALANCE, STRAY_IMBALANCE = 0.005, 0.01
OUTLASTED = "outlasted"


@dataclass
class Path:
    """The outcome of one GMNIA. Without a limit, `trouble` says why there is none."""

    variant: Variant
    job: str
    halved: bool
    increments: list[Increment] = field(default_factory=list)
    start: Increment | None = None
    """The state under the held loads alone."""
    strains: list[float] = field(default_factory=list)
    """The averaged plastic strain of each increment."""
    limit: Limit | None = None
    trouble: AnalysisError | None = None
    imbalance: float = 0.0
    iterations: int = 0

    @property
    def failure_state(self) -> Increment:
        return self.increments[self.limit.index - 1 if self.limit else -1]


class WrongBranch(NoConvergence):
    """A step landed on the unstable path, on which a member bends against its imperfection."""


class OutOfBalance(NoConvergence):
    """The solver accepted a state whose residuals add up to too much."""


def imbalance(model: Model, increment: Increment) -> float:
    """How far reactions and loads are from balancing, or the loads from their pattern, over the total load."""
    supported, load = model.supported, model.load_at(increment.alpha)
    resultant = np.sum(np.where(supported, increment.forces, load), axis=0)
    pattern = np.sum((increment.forces - load) * np.sign(load) * ~supported)
    return float(max(np.abs(resultant).max(), abs(pattern)) / np.abs(load).sum())


def _has_buckled(variant: Variant, increment: Increment) -> bool:
    """Whether the member's sideways bow has doubled, or a web's buckle under a load."""
    moved, mode = increment.displacement, variant.mode
    grown = [(moved[panel.nodes, 1], size) for panel, size in variant.buckles if panel.against is not None]
    if mode and mode.kind in (LATERAL_TORSIONAL, DISTORTIONAL):
        grown.append((moved[mode.node, 1], variant.parts[0][1]))
    return any(np.abs(sideways).max() > abs(size) > 0 for sideways, size in grown)


@dataclass(frozen=True)
class Run:
    """What every GMNIA of one model shares."""

    solver: Engine
    case: Case
    model: Model
    buckling: Buckling
    reach: float
    """A guess of the limit."""
    on_increment: Callable[[int, float], None]
    found: list[float] = field(default_factory=list)
    """The resistances so far, with other imperfections. A run that passes one cannot govern, and is stopped."""
    growing: np.ndarray | None = None
    """Where loads are held: the first-order displacements under the others."""

    def check(self, path: Path, increment: Increment) -> None:
        mode, against = path.variant.mode, False
        # Far below the mode's critical load there is no such path, and other imperfections may rightly push that way.
        if mode and is_mirrored(self.model, mode):
            amplitude, beyond = (
                path.variant.parts[0][1],
                increment.displacement - increment.alpha * self.buckling.static,
            )
            sway = np.sum(beyond * mode.shape) / np.sum(mode.shape**2)
            against = sway * amplitude < -0.1 * amplitude**2 and increment.alpha > 0.5 * mode.alpha
        if increment.alpha <= 0 or against:
            raise WrongBranch("The member kept bending against its imperfection, which is an unstable path.")
        error = imbalance(self.model, increment)
        if error > MOST_IMBALANCE:
            raise OutOfBalance(f"Loads and reactions are {error:.1%} out of balance.")
        path.imbalance = max(path.imbalance, error)

    def limit(self, control: Control, path: Path) -> Limit | None:
        analysis = self.case.analysis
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
        limit, plateau = read_limit(travel, alpha, usage), read_plateau(travel + control.relief * alpha, alpha)
        # A buckled member may find more strength in its new shape, as a flange hangs over a folded web. That is failure.
        if plateau and _has_buckled(path.variant, path.increments[plateau.index - 1]):
            return limit if limit and limit.index <= plateau.index else plateau
        return limit

    def is_far_enough(self, path: Path) -> bool:
        if path.limit is None:
            return False
        if path.limit.criterion != "peak":
            return True
        last, beyond = path.increments[-1], len(path.increments) - path.limit.index
        # A second point past the peak narrows its bounds, for less than a new run would cost.
        if path.limit.uncertainty > TOLERANCE and beyond < 2:
            return False
        drop, strained = self.case.analysis.drop, path.strains[-1] > self.case.analysis.strain_limit
        # A flat top takes many short steps, which can no longer change the limit.
        lingers = beyond >= MOST_BEYOND and drop <= USUAL_DROP
        return bool(strained or lingers or abs(last.alpha / path.limit.alpha - 1) >= drop)

    def follow(self, variant: Variant, half: Half | None, job: str, control: Control) -> Generator[float, None, Path]:
        path, steel = Path(variant, job, half is not None), self.case.steel
        solved, drive = (half.model, half.control(control)) if half else (self.model.displaced(variant.shift), control)
        failed, left_out, stray, increments = 0, 0, False, None
        try:
            with self.solver.follow(PathJob(job, solved, steel, drive)) as increments:
                yield 0.0  # the solver is under way, so the next run can start
                for increment in map(half.unfolded, increments) if half else increments:
                    if increment.step < 1e-6:
                        path.start = increment if increment.step > -1e-6 else None
                        continue
                    try:
                        self.check(path, increment)
                    except OutOfBalance:
                        # The next step takes up this one's residual, so a single stray point costs no new run.
                        if stray or imbalance(self.model, increment) > STRAY_IMBALANCE:
                            raise
                        left_out, stray = left_out + 1, True
                        continue
                    stray = False
                    path.increments.append(increment)
                    path.strains.append(averaged(self.model, increment.mean_strain).strain)
                    path.limit = self.limit(control, path)
                    self.on_increment(len(path.increments), increment.alpha)
                    if not self.is_far_enough(path):
                        yield increment.alpha
                        path.limit = self.limit(control, path)  # another run may have ended meanwhile
                    if self.is_far_enough(path):
                        break
                else:
                    raise NoConvergence("The load was still rising at the end of the travel.")
        except AnalysisError as error:
            failed = 1
            # Once the load has fallen, a solver that gives up has already passed the peak.
            path.trouble = None if path.limit and isinstance(error, NoConvergence) else error
            path.limit = None if path.trouble else path.limit
        path.iterations = increments.iterations(len(path.increments) + left_out + failed) if increments else 0
        if increments and path.limit:
            increments.end_at(path.increments[-1].step)
        return path


def attempts(run: Run, variant: Variant, job: str) -> Generator[float, None, Path]:
    """Run, and run again with smaller steps or a tighter tolerance wherever they proved too coarse.

    Yields each load factor on the way. Closing the generator stops the solver.
    """
    case, model = run.case, run.model
    control, iterations = (
        plan(
            model,
            case.steel,
            run.buckling.static if run.growing is None else run.growing,
            variant,
            run.reach,
            case.analysis.refine_steps,
        ),
        0,
    )
    # A local eigenmode may be one of many close ones, which a half would choose among.
    by_local_mode = any(not mode.is_global for mode, _ in variant.parts)
    half = halve(model, variant.shift) if case.analysis.symmetry and not by_local_mode else None
    looked_closer = False
    for _ in range(ATTEMPTS):
        path = yield from run.follow(variant, half, job, control)
        iterations = path.iterations = iterations + path.iterations
        steps = [0.0, *(increment.step for increment in path.increments)]
        sag = path.limit and path.limit.sag
        if sag and not looked_closer:
            control, looked_closer = subdivided(control, steps[max(sag - 2, 0)], steps[sag], 3), True
        elif path.limit and path.limit.uncertainty > TOLERANCE and path.limit.criterion != OUTLASTED:
            after = path.limit.index + (path.limit.criterion == "peak")
            control = subdivided(control, steps[max(path.limit.index - 1, 0)], steps[after], 3.5)
        elif isinstance(path.trouble, OutOfBalance):
            control = replace(control, tolerance=control.tolerance / 20)
        elif isinstance(path.trouble, NoConvergence) and (path.start or model.standing is None):
            control = subdivided(
                control, max(np.floor(steps[-1]) - 1, 0), min(np.floor(steps[-1]) + 2, len(control.travel)), 3
            )
        else:
            break
    return path
