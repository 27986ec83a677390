"""From a case to its governing analysis."""

import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from gmnia.analysis.combinations import analyse_combinations
from gmnia.analysis.held import analyse_held
from gmnia.analysis.stages import Progress, Setting, Stopwatch, run_stages
from gmnia.analysis.state import Analysis
from gmnia.case import Case
from gmnia.checks import Estimate, estimate_case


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
) -> Analysis:
    """`on_solving` is called as the solver starts, unless the model that will govern is not known by then."""
    watch, limit = watch or Stopwatch(), case.analysis.time_limit
    with watch.timing("estimate"):
        estimate = estimate_case(case)
    setting = Setting(until, folder, threads, progress, watch, limit and time.monotonic() + limit)
    if case.combinations:
        return analyse_combinations(case, estimate, setting, _one_set)
    return _one_set(case, estimate, setting if case.has_held_loads else replace(setting, on_solving=on_solving))
