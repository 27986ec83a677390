"""From a case to its governing analysis."""

import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from gmnia.analysis.combinations import analyse_combinations
from gmnia.analysis.confirmation import signed
from gmnia.analysis.held import analyse_held
from gmnia.analysis.setting import Progress, Setting, Stopwatch
from gmnia.analysis.stages import run_stages
from gmnia.analysis.state import Analysis
from gmnia.case import Case
from gmnia.checks import Estimate, estimate_case
from gmnia.engine.builtin.cache import compile_kernels
from gmnia.engine.choice import solvers_for
from gmnia.engine.protocol import Deadline


def _one_set(case: Case, estimate: Estimate, setting: Setting) -> Analysis:
    return (analyse_held if case.has_held_loads else run_stages)(case, estimate, setting)


def analyse(
    case: Case,
    until: str,
    folder: Path,
    threads: int,
    progress: Progress,
    on_solving: Callable[[Analysis], object] = lambda _: None,
    watch: Stopwatch | None = None,
    decks: bool = True,
) -> Analysis:
    """`on_solving` is called as the solver starts, unless the model that will govern is not known by then."""
    watch, limit = watch or Stopwatch(), case.analysis.time_limit
    solvers = solvers_for(case.analysis.solver)
    with watch.timing("estimate"):
        estimate = estimate_case(case)
    if until != "mesh" and "builtin" in solvers:
        compile_kernels()
    setting = Setting(
        until, folder, threads, progress, watch, Deadline(limit and time.monotonic() + limit), solvers, decks
    )
    if case.combinations:
        analysis = analyse_combinations(case, estimate, setting, _one_set)
    else:
        searching = setting if case.has_held_loads else replace(setting, on_solving=on_solving)
        analysis = signed(_one_set(case, estimate, searching), setting)
    return replace(analysis, solver_seconds=round(sum(setting.waits), 3))
