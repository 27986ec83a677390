"""The stages in their order."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path as Folder

import numpy as np

from gmnia.analysis.gmnia import Path, collapse
from gmnia.analysis.imperfection import Variant, imperfect_variants
from gmnia.analysis.lba import Buckling, buckle
from gmnia.analysis.state import Analysis
from gmnia.case import Case
from gmnia.ccx.process import Solver, ccx_version
from gmnia.errors import AnalysisError
from gmnia.mesh import build_model
from gmnia.model import Model
from gmnia.theory import estimate_case

Progress = Callable[[str], None]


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


def _buckle(analysis: Analysis, solver: Solver) -> Buckling:
    case, estimate = analysis.case, analysis.estimate
    if estimate["alpha_cr"] is None:
        raise AnalysisError(
            "The member cannot buckle under these loads: it is in tension, or they act on its supports. "
            "Check their signs: compression and downward are positive."
        )
    expected = min(estimate["alpha_cr"], estimate["alpha_yield"] or np.inf)
    count = max(case.analysis.modes, case.imperfection.mode or 1)
    found = buckle(solver, analysis.model, case.steel, count, expected, case.imperfection.local)
    if not found.modes:
        raise AnalysisError("The shell model has no positive buckling factor. Check the signs of the loads.")
    return found


def _collapse(analysis: Analysis, solver: Solver, progress: Progress) -> tuple[Path, ...]:
    assert analysis.buckling
    variants: tuple[Variant, ...] = analysis.variants

    def report(number: int, increment: int, alpha: float) -> None:
        which = f" {number} of {len(variants)}" if len(variants) > 1 else ""
        progress(f"GMNIA{which}: increment {increment}, load factor {alpha:.4g}")

    paths: list[Path] = []
    for number, variant in enumerate(variants, start=1):
        job = "gmnia" if number == 1 else f"gmnia_{number}"
        on_increment = partial(report, number)
        paths.append(collapse(solver, analysis.case, analysis.model, analysis.buckling, variant, job, on_increment))
        if paths[-1].limit is None:  # it might have been the worst, so the others prove nothing
            break
    return tuple(paths)


def _stages(analysis: Analysis, solver: Solver, watch: Stopwatch, progress: Progress) -> Iterator[Analysis]:
    """The analysis after each of the solver's stages, so that a fault in one loses none before it."""
    progress(f"LBA of {len(analysis.model.shells)} shells")
    with watch.timing("lba"):
        buckling = _buckle(analysis, solver)
    yield (analysis := replace(analysis, buckling=buckling))
    try:
        with watch.timing("imperfection"):
            variants = tuple(imperfect_variants(analysis.case, analysis.model, buckling))
    except AnalysisError as error:
        if analysis.until != "lba":
            raise
        yield replace(analysis, remarks=(str(error),))
        return
    yield (analysis := replace(analysis, variants=variants))
    if analysis.until == "gmnia":
        progress("GMNIA")
        with watch.timing("gmnia"):
            paths = _collapse(analysis, solver, progress)
        yield replace(analysis, paths=paths, trouble=paths[-1].trouble)


def analyse(
    case: Case,
    until: str,
    folder: Folder,
    threads: int,
    progress: Progress,
    on_solving: Callable[[Model], object] = lambda _: None,
    watch: Stopwatch | None = None,
) -> Analysis:
    """Run the stages up to `until`. A fault of the analysis ends in its `trouble`, not in an exception."""
    watch, limit = watch or Stopwatch(), case.analysis.time_limit
    ccx = None if until == "mesh" else ccx_version()
    with watch.timing("estimate"):
        estimate = estimate_case(case)
    progress("Meshing")
    with watch.timing("mesh"):
        analysis = Analysis(case, until, estimate, build_model(case), ccx)
    solver = Solver(folder, threads, limit and time.monotonic() + limit, partial(on_solving, analysis.model))
    try:
        for further in _stages(analysis, solver, watch, progress) if until != "mesh" else ():
            analysis = further
    except AnalysisError as error:
        analysis = replace(analysis, trouble=error)
    except OSError as error:
        reason = f"The solver's files cannot be written: {error.strerror}. Check the free disk space."
        analysis = replace(analysis, trouble=AnalysisError(reason))
    return replace(analysis, solver_seconds=round(sum(solver.waits), 3))
