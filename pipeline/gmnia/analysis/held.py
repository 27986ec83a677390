"""A structure on which some loads are applied first and held, while the others grow.

Its mesh and imperfections are those for all the loads as they stand at the expected limit. So the stages get a structure
whose growing loads are raised to that limit, and their factors are then turned back into those on the given loads.
"""

import math
from dataclasses import replace

from gmnia.analysis.confirmation import with_signed_resistance
from gmnia.analysis.gmnia import Path
from gmnia.analysis.setting import Setting
from gmnia.analysis.stages import run_stages
from gmnia.analysis.state import Analysis
from gmnia.base.errors import AnalysisError
from gmnia.checks import Estimate, estimate_structure
from gmnia.mesh.markers import markers_of
from gmnia.results.findings import Confirmation
from gmnia.structure import Structure

# The model is made again if its limit lies further than this factor from the expected one.
FAR_OFF = 1.6
# The growing loads' share in a first model, where the formulas leave them none.
_A_LITTLE = 0.1
_ALONE, _TOGETHER = "The held loads alone", "All the loads together"


class HeldLoadsFail(AnalysisError):
    """The member fails before the growing loads start."""

    def __init__(self, factor: float, design_factor: float, both: Confirmation | None) -> None:
        by_each = f" (built-in solver {both.builtin:.4g}, ccx {both.ccx:.4g})" if both else ""
        super().__init__(
            f"The held loads alone fail the member, at {factor:.3g} times their value{by_each}. Strengthen it."
        )
        self.factor, self.both = factor, both
        self.design_factor = min(design_factor, factor)  # a partial factor below 1 must not make it pass


def _expected(estimate: Estimate) -> float | None:
    """By the checks of what the shells can show. None if the held loads alone fail one."""
    checks = [
        check for check in estimate.checks.values() if check.counts and check.covered_by_shells and check.alpha_rk
    ]
    if not all(check.at_limit for check in checks):
        return None
    return min((check.alpha_rk for check in checks if check.alpha_rk), default=1.0)


def _path_times(path: Path, factor: float) -> Path:
    variant = replace(path.variant, record=path.variant.record.but(growing_factor=factor))
    return replace(path.times(factor), variant=variant)


def _on_given_loads(raised: Analysis, structure: Structure, factor: float) -> Analysis:
    buckling, on_top = raised.buckling, raised.under_growing
    if buckling and on_top:
        modes = [replace(mode, alpha=factor * mode.alpha) for mode in on_top.modes]
        raised = replace(raised, unreported=buckling.jobs)
        buckling = replace(buckling, modes=modes, jobs=on_top.jobs, scale=factor)
    return replace(
        raised,
        structure=structure,
        model=replace(raised.model, load=raised.model.load / factor, markers=list(markers_of(structure))),
        buckling=buckling,
        variants=tuple(replace(each, record=each.record.but(growing_factor=factor)) for each in raised.variants),
        paths=tuple(_path_times(path, factor) for path in raised.paths),
    )


def _growing_together(structure: Structure, setting: Setting) -> Analysis:
    grown = structure.all_growing()
    return run_stages(grown, estimate_structure(grown), setting)


def _failure(alone: Analysis, both: Confirmation | None = None) -> HeldLoadsFail | None:
    """Return what an analysis of the held loads alone shows, if they are too much."""
    if alone.path and alone.path.limit and alone.design_factor and alone.path.limit.alpha < 1:
        return HeldLoadsFail(alone.path.limit.alpha, alone.design_factor, both)
    return None


def _with_held_loads_alone(analysis: Analysis, structure: Structure, setting: Setting) -> Analysis:
    """Find whether the held loads are why there is no limit. If only ccx carries them, by a hair, they still fail."""
    setting = setting.within("held_alone", _ALONE)
    alone = _growing_together(structure.at_factor(0.0), setting)
    if not _failure(alone):
        return analysis
    signed = with_signed_resistance(alone, setting)
    trouble = _failure(signed, signed.confirmation) or _failure(alone, signed.confirmation)
    return replace(analysis, paths=(), trouble=trouble).with_remarks_of(signed, _ALONE)


def _as_expected(analysis: Analysis) -> bool:
    assert analysis.path and analysis.path.limit
    return 1 / FAR_OFF < analysis.path.limit.alpha < FAR_OFF


def _growing_on_top(structure: Structure, estimate: Estimate, setting: Setting) -> Analysis:
    factor = _expected(estimate) or _A_LITTLE
    analysis = run_stages(structure.at_factor(factor), estimate, setting.raised(factor), _as_expected)
    limit = analysis.path.limit if analysis.path and not analysis.trouble else None
    if setting.until == "gmnia" and (limit is None or estimate.alpha_cr == 0):
        analysis = _with_held_loads_alone(analysis, structure, setting)
    elif limit and not _as_expected(analysis):
        factor *= limit.alpha
        analysis = run_stages(structure.at_factor(factor), estimate, setting.raised(factor))
    return _on_given_loads(analysis, structure, factor)


def _with_partial_factors(structure: Structure, estimate: Estimate, setting: Setting) -> Analysis:
    """A partial factor must cover the held loads too, so the design value takes a second analysis with them raised by it."""
    analysis = _growing_on_top(structure, estimate, setting)
    if analysis.design_factor is None:
        return analysis
    analysis, options = replace(analysis, held_modes=analysis.tested_modes), structure.options
    if (gamma := analysis.gamma_fe * options.design.gamma_m) == 1:
        return analysis
    settled = replace(options, design=options.design.model_copy(update={"gamma_fe": analysis.gamma_fe}))
    raised = replace(structure.at_factor(1.0, held=gamma), options=settled)
    design = _growing_on_top(raised, estimate_structure(raised), setting.within("design", "With the partial factors"))
    analysis = replace(
        analysis,
        unmended=analysis.unmended or design.unmended,
        remarks=(*analysis.remarks, *design.remarks),
        cut_short=analysis.cut_short or design.cut_short,
    )
    if isinstance(design.trouble, HeldLoadsFail):
        remark = "With the partial factors, the held loads alone are too much. The design factor is therefore on all the loads."
        on_held = gamma * design.trouble.design_factor
        return replace(analysis, held_design=on_held, design_is_on_all=True).with_remarks(remark)
    return replace(analysis, held_design=design.design_factor, design_run=design, trouble=design.trouble)


def analyse_held(structure: Structure, estimate: Estimate, setting: Setting) -> Analysis:
    """Where the held loads alone are too much, the utilisation must still count the others.

    So all the loads are then raised together, and the lower of the two design factors is taken.
    """
    analysis = _with_partial_factors(structure, estimate, setting)
    trouble = analysis.trouble
    if not isinstance(trouble, HeldLoadsFail) and not analysis.design_is_on_all:
        return analysis
    setting = setting.within("all_together", _TOGETHER)
    together = with_signed_resistance(_growing_together(structure, setting), setting)
    analysis, on_all = analysis.with_remarks_of(together, _TOGETHER), together.design_factor or math.inf
    if isinstance(trouble, HeldLoadsFail):
        return replace(
            analysis, trouble=HeldLoadsFail(trouble.factor, min(trouble.design_factor, on_all), trouble.both)
        )
    return replace(analysis, held_design=min(analysis.held_design or math.inf, on_all))
