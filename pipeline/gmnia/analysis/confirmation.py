"""ccx solves the governing LBA and GMNIA once more, with the steps that the built-in solver has found."""

from contextlib import closing
from dataclasses import replace

from gmnia.analysis.gmnia import Path, attempts
from gmnia.analysis.lba import Buckling
from gmnia.analysis.setting import Setting
from gmnia.analysis.state import Analysis
from gmnia.analysis.steps import retraced
from gmnia.base.errors import AnalysisError
from gmnia.base.machine import give_back_memory
from gmnia.base.processes import result_of
from gmnia.engine.ccx.process import HOW_TO_INSTALL, unwritable
from gmnia.engine.ccx.solve import end_deck_at
from gmnia.engine.ccx.solver import Solver
from gmnia.engine.protocol import Control, NoConvergence
from gmnia.results.findings import Confirmation

# Beyond this, the two solvers disagree: the lower counts, with a warning.
MOST_GAP = 0.02
# ccx's factor is that of the same mode if it lies this near.
SAME_MODE = 1e-3
WITHOUT_CCX = f"ccx was not found, so no second solver has confirmed this result. {HOW_TO_INSTALL}"


def _unconfirmed(analysis: Analysis, what: str, reason: AnalysisError | None) -> Analysis:
    analysis = replace(analysis, cut_short=analysis.cut_short or not isinstance(reason, NoConvergence))
    return analysis.with_remarks(f"ccx could not confirm the built-in solver's {what}. {reason}")


def _disagreement(what: str, found: Confirmation) -> str | None:
    if abs(found.ccx - found.builtin) <= MOST_GAP * min(found.ccx, found.builtin):
        return None
    return (
        f"The two solvers disagree on the {what}: the built-in one gives {found.builtin:.4g}, and ccx {found.ccx:.4g}. "
        "The lower counts. Check it with `gmnia verify`."
    )


def _critical_factors(ccx: Solver, buckling: Buckling) -> dict[bool, list[float]] | AnalysisError:
    """ccx's, by whether the sections were held in shape."""
    try:
        return {job.hold_shape: [buckling.scale * alpha for alpha in ccx.buckle(job).alphas] for job in buckling.jobs}
    except AnalysisError as error:
        return error


def _with_critical_factors(analysis: Analysis, found: dict[bool, list[float]] | AnalysisError) -> Analysis:
    """ccx may miss one of two equal factors, which the count of pivots does not. So the list stays the built-in one."""
    buckling = analysis.buckling
    assert buckling
    if isinstance(found, AnalysisError):
        return _unconfirmed(analysis, "critical loads", found)
    if not buckling.modes or not found[False]:
        return analysis
    modes = []
    for mode in buckling.modes:
        nearest = min(found[mode.sections_held], key=lambda alpha: abs(alpha - mode.alpha), default=mode.alpha)
        modes.append(replace(mode, alpha=nearest) if abs(nearest - mode.alpha) < SAME_MODE * mode.alpha else mode)
    both = Confirmation(builtin=buckling.modes[0].alpha, ccx=found[False][0])
    if remark := _disagreement("lowest critical load", both):
        modes[0] = replace(modes[0], alpha=min(both.builtin, both.ccx))
        analysis = analysis.with_remarks(remark)
    return replace(analysis, buckling=replace(buckling, modes=modes), critical_confirmation=both)


def _retraced(path: Path) -> tuple[Control, float]:
    assert path.limit
    needed = path.limit.index if path.limit.criterion == "peak" else len(path.increments)
    return retraced(path.control, path.steps[1:], needed)


def _repeated(path: Path, ccx: Solver, setting: Setting) -> Path:
    """Solve a path again. Meanwhile, every line of progress shows the resistance that is already known."""
    assert path.limit
    known = f"The built-in solver gives a resistance of {path.limit.alpha:.4g}. ccx is confirming it"
    setting.progress(known)

    def on_increment(number: int, alpha: float) -> None:
        setting.progress(
            f"{known}: increment {number} of about {len(path.increments)}, load factor {path.scale * alpha:.4g}"
        )

    on_path = setting.onlooker.times(path.scale).show
    run = replace(path.run, solver=ccx, found=[], on_increment=on_increment, confirms=True, on_path=on_path)
    with closing(attempts(run, path.variant, path.job, _retraced(path)[0])) as steps:
        try:
            while True:
                next(steps)
        except StopIteration as end:
            return replace(end.value.times(path.scale), bifurcations=path.bifurcations)


def _with_resistance(analysis: Analysis, ccx: Solver, setting: Setting) -> Analysis:
    path = analysis.path
    if analysis.trouble or path is None or path.limit is None:
        return analysis
    again = _repeated(path, ccx, setting)
    analysis = replace(analysis, spent=analysis.spent + again.iterations)
    if again.limit is None:
        return _unconfirmed(analysis, "resistance", again.trouble)
    both = Confirmation(builtin=path.limit.alpha, ccx=again.limit.alpha)
    # ccx took the same steps, but does not tell the slopes that show how near they come to the peak.
    again.limit = replace(again.limit, uncertainty=min(again.limit.uncertainty, path.limit.uncertainty))
    # ccx cannot see a loss of stability, and goes on past it.
    ends_early = path.limit.criterion == "bifurcation" and both.ccx > both.builtin
    if not ends_early and (remark := _disagreement("resistance", both)):
        analysis, ends_early = analysis.with_remarks(remark), both.ccx > both.builtin
    return replace(analysis, signed=path if ends_early else again, confirmation=both)


def _with_design_value(analysis: Analysis, setting: Setting) -> Analysis:
    """Where loads are held, the design value is from an analysis of its own, which is confirmed in the same way."""
    if analysis.trouble or analysis.design_run is None or analysis.design_run.solver == "ccx":
        return analysis
    setting = setting.within("design", "With the partial factors")
    design = _with_resistance(replace(analysis.design_run, remarks=()), setting.ccx(), setting)
    return replace(analysis, held_design=design.design_factor).with_remarks_of(design, "With the partial factors")


def _confirmed(analysis: Analysis, setting: Setting) -> Analysis:
    """Given a second core, the LBA runs beside the GMNIA, whose imperfection is the built-in solver's."""
    buckling, ccx = analysis.buckling, setting.ccx()
    assert buckling
    setting.progress("ccx is confirming the buckling modes")
    give_back_memory()
    with setting.side_threads(1) as pool:
        factors = pool.submit(_critical_factors, ccx.shared(2 if analysis.paths else 1), buckling)
        if setting.threads == 1:
            result_of(factors)
        analysis = _with_design_value(_with_resistance(analysis, ccx, setting), setting)
        return _with_critical_factors(analysis, result_of(factors))


def _write_decks(analysis: Analysis, ccx: Solver) -> None:
    """Those that ccx has not been given."""
    for job in (*analysis.unreported, *(analysis.buckling.jobs if analysis.buckling else ())):
        if not (ccx.folder / f"{job.name}.inp").exists():
            ccx.write(job)
    if (path := analysis.path) and not (ccx.folder / f"{path.job}.inp").exists():
        control, end = _retraced(path) if path.limit else (path.control, None)
        ccx.write(path.solver_job(control))
        if end:
            end_deck_at(ccx, path.job, end)


def _unwritable(analysis: Analysis, error: OSError) -> Analysis:
    remark = f"ccx could not be given the built-in solver's model. {unwritable(error)}"
    return replace(analysis, cut_short=True).with_remarks(remark)


def with_signed_resistance(analysis: Analysis, setting: Setting) -> Analysis:
    """Have ccx confirm the GMNIA of an analysis that serves another, if the case asks for ccx."""
    if analysis.solver == "ccx" or "ccx" not in setting.solvers:
        return analysis
    try:
        with setting.watch.timing("confirmation"):
            return _with_resistance(analysis, setting.ccx(), setting)
    except OSError as error:
        return _unwritable(analysis, error)


def signed(analysis: Analysis, setting: Setting) -> Analysis:
    """Finish an analysis of the built-in solver: have ccx confirm it, if the case asks for that, and write its decks."""
    if analysis.solver == "ccx" or analysis.buckling is None:
        return analysis
    try:
        if "ccx" not in setting.solvers and analysis.structure.options.analysis.solver == "auto":
            analysis = analysis.with_remarks(WITHOUT_CCX)
        elif "ccx" in setting.solvers and not analysis.trouble:
            with setting.watch.timing("confirmation"):
                analysis = _confirmed(analysis, setting)
        if setting.decks or analysis.trouble:
            with setting.watch.timing("decks"):
                _write_decks(analysis, setting.ccx())
    except OSError as error:
        return _unwritable(analysis, error)
    return analysis
