"""The stages for one set of loads, in their order."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from gmnia.analysis.gmnia import Run
from gmnia.analysis.imperfection import imperfect_variants
from gmnia.analysis.lba import Buckling, buckle, unbuckled
from gmnia.analysis.progress import Narrator
from gmnia.analysis.race import collapse
from gmnia.analysis.review import review
from gmnia.analysis.state import Analysis
from gmnia.case import Case
from gmnia.checks import Estimate
from gmnia.checks.single import theory_of
from gmnia.engine.ccx.process import ccx_version
from gmnia.engine.ccx.solver import Solver
from gmnia.engine.protocol import Engine
from gmnia.errors import AnalysisError
from gmnia.mesh import build_model
from gmnia.model import Model
from gmnia.risks import Focus, Survey, survey_case

Progress = Callable[[str], None]
MOST_MENDINGS = 3


@dataclass(frozen=True)
class Stopwatch:
    seconds: dict[str, float] = field(default_factory=dict)

    @contextmanager
    def timing(self, stage: str) -> Iterator[None]:
        start = time.perf_counter()
        try:
            yield
        finally:
            self.seconds[stage] = round(self.seconds.get(stage, 0) + time.perf_counter() - start, 3)


def with_modes(analysis: Analysis, solver: Engine, survey: Survey) -> Analysis:
    """The modes under all the loads together, which give the imperfections; and those on top of any held loads."""
    case, model = analysis.case, analysis.model
    alpha_cr, alpha_yield = analysis.estimate.alpha_cr or math.inf, analysis.estimate.alpha_yield
    if model.standing is not None:
        theory = theory_of(case)
        alpha_cr, alpha_yield = theory.critical[0], theory.alpha_yield
    if alpha_yield is None:
        raise AnalysisError("The loads act on the supports, and stress nothing else. Check their positions.")
    count, expected = max(case.analysis.modes, case.imperfection.mode or 1), min(alpha_cr, alpha_yield)

    def modes_of(loaded: Model, name: str, want_local: bool) -> Buckling:
        if math.isfinite(alpha_cr) or survey.plates_can_buckle:
            return buckle(solver, loaded, case.steel, count, expected, want_local, name)
        return unbuckled(solver, loaded, case.steel, expected, name)

    together = modes_of(replace(model, load=model.load_at(1.0), standing=None), "lba", case.imperfection.local is True)
    on_top = None if model.standing is None else modes_of(model, "lba_held", False)
    return replace(analysis, buckling=together, under_growing=on_top)


@dataclass(frozen=True)
class _Stages:
    solver: Engine
    survey: Survey
    watch: Stopwatch
    narrator: Narrator
    is_final: Callable[[Analysis], bool]

    def _solve(self, analysis: Analysis, focus: Focus) -> Iterator[Analysis]:
        self.narrator.buckling(len(analysis.model.shells), analysis.until == "gmnia")
        with self.watch.timing("lba"):
            analysis = with_modes(analysis, self.solver, self.survey)
        yield analysis
        buckling = analysis.buckling
        assert buckling
        try:
            with self.watch.timing("imperfection"):
                variants = tuple(imperfect_variants(analysis.case, analysis.model, buckling, focus.reach))
        except AnalysisError as error:
            if analysis.until != "lba":
                raise
            yield replace(analysis, remarks=(str(error),))
            return
        yield (analysis := replace(analysis, variants=variants))
        if analysis.until == "gmnia":
            growing = analysis.under_growing.static if analysis.under_growing else None
            run = Run(
                self.solver,
                analysis.case,
                analysis.model,
                buckling,
                focus.reach,
                self.narrator.increment,
                growing=growing,
            )
            with self.watch.timing("gmnia"):
                paths = collapse(run, variants, self.narrator)
            yield replace(analysis, paths=paths, trouble=next((path.trouble for path in paths if path.trouble), None))

    def run(self, analysis: Analysis, focus: Focus) -> Iterator[Analysis]:
        """The analysis after each stage, so that a fault in one loses none before it."""
        while True:
            for analysis in self._solve(analysis, focus):  # noqa: B020
                yield analysis
            if not analysis.paths or analysis.trouble or not self.is_final(analysis):
                return
            if not (mending := review(analysis, self.survey, focus)):
                return
            if len(analysis.mended) == MOST_MENDINGS:
                yield replace(analysis, unmended=mending.reason)
                return
            self.narrator.say(f"Meshing again, as {mending.reason}")
            focus = mending.focus
            with self.watch.timing("mesh"):
                model = build_model(analysis.case, self.survey, focus)
            spent = analysis.spent + sum(path.iterations for path in analysis.paths)
            mended = (*analysis.mended, mending.reason)
            yield (
                analysis := replace(
                    analysis, model=model, buckling=None, variants=(), paths=(), mended=mended, spent=spent
                )
            )


@dataclass(frozen=True)
class Setting:
    """What every analysis of a case shares."""

    until: str
    folder: Path
    threads: int
    progress: Progress
    watch: Stopwatch
    deadline: float | None
    on_solving: Callable[[Analysis], object] = lambda _: None

    def within(self, name: str, label: str) -> "Setting":
        """For a further analysis, in a folder of its own and with its label on what it says."""
        (self.folder / name).mkdir(exist_ok=True)
        return replace(self, folder=self.folder / name, progress=lambda text: self.progress(f"{label}: {text}"))


def run_stages(
    case: Case, estimate: Estimate, setting: Setting, is_final: Callable[[Analysis], bool] = lambda _: True
) -> Analysis:
    """Up to `setting.until`. A fault of the analysis ends in its `trouble`, not in an exception.

    A model whose run is not `is_final` is not mended, as the caller will make another.
    """
    until, watch, progress = setting.until, setting.watch, setting.progress
    ccx = None if until == "mesh" else ccx_version()
    with watch.timing("estimate"):
        survey = survey_case(case)
    progress("Meshing")
    with watch.timing("mesh"):
        focus = survey.first_focus()
        analysis = Analysis(case, until, estimate, build_model(case, survey, focus), ccx)
    solver = Solver(setting.folder, setting.threads, setting.deadline, partial(setting.on_solving, analysis))
    try:
        for further in (
            _Stages(solver, survey, watch, Narrator(progress), is_final).run(analysis, focus) if until != "mesh" else ()
        ):
            analysis = further
    except AnalysisError as error:
        analysis = replace(analysis, trouble=error)
    except OSError as error:
        reason = f"The solver's files cannot be written: {error.strerror}. Check the free disk space."
        analysis = replace(analysis, trouble=AnalysisError(reason))
    return replace(analysis, solver_seconds=round(solver.seconds, 3))
