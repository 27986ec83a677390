"""The stages for one set of loads, in their order."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from gmnia.analysis.bare import guessed_limit, rough_factor
from gmnia.analysis.given import given_variant
from gmnia.analysis.gmnia import Run, Unstable
from gmnia.analysis.imperfection import Variant, imperfect_variants
from gmnia.analysis.lba import Buckling, buckle, unbuckled
from gmnia.analysis.progress import Narrator
from gmnia.analysis.race import collapse
from gmnia.analysis.review import review
from gmnia.analysis.setting import Onlooker, Setting, Stopwatch
from gmnia.analysis.state import Analysis
from gmnia.base.errors import AnalysisError
from gmnia.beam.solution import BeamSolution
from gmnia.checks import Estimate
from gmnia.checks.checker import Checker
from gmnia.engine.ccx.process import ccx_version, unwritable
from gmnia.engine.protocol import Breakdown, Engine, NoConvergence, SolverName
from gmnia.mesh import build_model
from gmnia.model import Model
from gmnia.structure import Structure
from gmnia.survey import RefinementTarget, Survey, survey_of

MOST_MENDINGS = 3


def _expected(analysis: Analysis, survey: Survey | None) -> tuple[float, bool]:
    """Return about the load factor at which it yields or buckles, and whether it may buckle at all."""
    structure, model = analysis.structure, analysis.model
    if survey is None:
        return rough_factor(model, structure.steel), True
    alpha_cr, alpha_yield = analysis.estimate.alpha_cr or math.inf, analysis.estimate.alpha_yield
    if model.held_load is not None:
        theory = Checker(BeamSolution(structure))
        alpha_cr, alpha_yield = theory.solution.alpha_cr, theory.alpha_yield
    if alpha_yield is None:
        raise AnalysisError("The loads act on the supports, and stress nothing else. Check their positions.")
    return min(alpha_cr, alpha_yield), math.isfinite(alpha_cr) or survey.plates_can_buckle


def with_modes(analysis: Analysis, solver: Engine, survey: Survey | None) -> Analysis:
    """The modes under all the loads together, which give the imperfections; and those on top of any held loads."""
    structure, model = analysis.structure, analysis.model
    block, listed = structure.options.imperfection, structure.options.analysis.modes
    expected, may_buckle = _expected(analysis, survey)

    def modes_of(loaded: Model, name: str, want_local: bool) -> Buckling:
        if not may_buckle:
            return unbuckled(solver, loaded, structure.steel, expected, name)
        # The first global mode may stand after the lowest ones. To ask for one more of those would take its number.
        if block.modes and block.highest_mode == listed + 1:
            found = buckle(solver, loaded, structure.steel, listed, expected, want_local, name)
            if len(found.modes) > listed:
                return found
        return buckle(solver, loaded, structure.steel, max(listed, block.highest_mode), expected, want_local, name)

    together = modes_of(replace(model, load=model.load_at(1.0), held_load=None), "lba", block.local is True)
    on_top = None if model.held_load is None else modes_of(model, "lba_held", False)
    return replace(analysis, buckling=together, under_growing=on_top)


def _variants(structure: Structure, model: Model, buckling: Buckling, target_factor: float) -> tuple[Variant, ...]:
    block = structure.options.imperfection
    if structure.members and not block.is_given:
        return tuple(imperfect_variants(structure, model, buckling, target_factor))
    return (given_variant(structure, model, buckling),) if block.is_given or block.amplitude is not None else ()


@dataclass(frozen=True)
class _Stages:
    solver: Engine
    survey: Survey | None
    """None for a structure without members, whose mesh is never made again."""
    watch: Stopwatch
    narrator: Narrator
    is_final: Callable[[Analysis], bool]
    onlooker: Onlooker

    def _solve(self, analysis: Analysis, target: RefinementTarget | None) -> Iterator[Analysis]:
        self.narrator.buckling(len(analysis.model.shells), analysis.until == "gmnia")
        with self.watch.timing("lba"):
            analysis = with_modes(analysis, self.solver, self.survey)
        yield analysis
        buckling = analysis.buckling
        assert buckling
        structure, model = analysis.structure, analysis.model
        if target:
            target_factor = target.target_factor
        else:
            target_factor = guessed_limit(model, structure.steel, buckling, structure.options.analysis)
        try:
            with self.watch.timing("imperfection"):
                variants = _variants(structure, model, buckling, target_factor)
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
                structure,
                model,
                buckling,
                target_factor,
                self.narrator.increment,
                growing=growing,
                on_path=self.onlooker.show,
            )
            with self.watch.timing("gmnia"):
                paths = collapse(run, variants, self.narrator)
            yield replace(analysis, paths=paths, trouble=next((path.trouble for path in paths if path.trouble), None))

    def run(self, analysis: Analysis, target: RefinementTarget | None) -> Iterator[Analysis]:
        """The analysis after each stage, so that a fault in one loses none before it."""
        while True:
            for analysis in self._solve(analysis, target):  # noqa: B020
                yield analysis
            if not analysis.paths or analysis.trouble or not self.is_final(analysis):
                return
            if not (self.survey and target and (remesh := review(analysis, self.survey, target))):
                return
            if len(analysis.mended) == MOST_MENDINGS:
                yield replace(analysis, unmended=remesh.reason)
                return
            self.narrator.say(f"Meshing again, as {remesh.reason}")
            target = remesh.target
            with self.watch.timing("mesh"):
                model = build_model(analysis.structure, self.survey, target)
            spent = analysis.spent + sum(path.iterations for path in analysis.paths)
            mended = (*analysis.mended, remesh.reason)
            analysis = replace(analysis, model=model, buckling=None, variants=(), paths=(), mended=mended, spent=spent)
            yield analysis


def _search(meshed: Analysis, stages: _Stages, target: RefinementTarget | None) -> Analysis:
    analysis = replace(meshed, solver=stages.solver.name)
    try:
        for further in stages.run(analysis, target):
            analysis = further
    except AnalysisError as error:
        return replace(analysis, trouble=error)
    except OSError as error:
        return replace(analysis, trouble=unwritable(error))
    return analysis


def _another_solver_may_help(analysis: Analysis) -> bool:
    """Held loads that find no equilibrium are most likely too large, which an analysis of its own shows."""
    path, trouble = analysis.path, analysis.trouble
    fails_under_held = path and analysis.model.held_load is not None and path.start is None
    return isinstance(trouble, NoConvergence | Breakdown) and not fails_under_held and not isinstance(trouble, Unstable)


def run_stages(
    structure: Structure, estimate: Estimate, setting: Setting, is_final: Callable[[Analysis], bool] = lambda _: True
) -> Analysis:
    """Up to `setting.until`. A fault of the analysis ends in its `trouble`, not in an exception.

    A model whose run is not `is_final` is not mended, as the caller will make another.
    """
    until, watch, progress = setting.until, setting.watch, setting.progress
    ccx = ccx_version() if until != "mesh" and "ccx" in setting.solvers else None
    with watch.timing("estimate"):
        survey = survey_of(structure) if structure.members else None
    progress("Meshing")
    with watch.timing("mesh"):
        target = survey.first_target() if survey else None
        analysis = Analysis(structure, until, estimate, build_model(structure, survey, target), ccx)
    if until == "mesh":
        return analysis

    def search_with(name: SolverName) -> Analysis:
        solver = setting.engine(name, partial(setting.on_solving, analysis))
        stages = _Stages(solver, survey, watch, Narrator(progress, solver=name), is_final, setting.onlooker)
        return _search(analysis, stages, target)

    found = search_with(setting.solvers[0])
    if len(setting.solvers) == 1 or not _another_solver_may_help(found):
        return found
    progress("The built-in solver gave up, so ccx takes over")
    again = search_with(setting.solvers[1])
    remark = (
        f"The built-in solver gave up, so this result is ccx's alone, and its stability is untested. {found.trouble}"
    )
    return again if again.trouble else again.with_remarks(remark)
