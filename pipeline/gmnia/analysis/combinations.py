"""The combinations of a case, side by side, and the one that governs."""

import math
import shutil
from collections.abc import Callable, Mapping
from dataclasses import replace

from gmnia.analysis.confirmation import signed
from gmnia.analysis.held import HeldLoadsFail
from gmnia.analysis.limit import TOLERANCE
from gmnia.analysis.model_factor import largest_model_factor
from gmnia.analysis.setting import Setting
from gmnia.analysis.state import Analysis
from gmnia.base.processes import result_of
from gmnia.checks import Estimate, overall
from gmnia.checks.serviceability import InService, deflection_check
from gmnia.options import Options, millimetres
from gmnia.structure import Structure

# No GMNIA of the validation gave less than this share of the formulas.
LEAST_SHARE = 0.65


def _is_as_validated(options: Options) -> bool:
    """The formulas know nothing of an amplitude that the user gives, or of other limits on strains and joints."""
    own = options.imperfection.model_dump(exclude={"curve", "mode", "sign", "local"}, exclude_defaults=True)
    limits = options.analysis.model_dump(include={"strain_limit", "panel_limit", "dent_limit"}, exclude_defaults=True)
    return not (own or limits)


def _too_far_at(structure: Structure, estimate: Estimate) -> float:
    """Return about the factor at which it has moved as far as a GMNIA may. A slender frame is still elastic then."""
    limits = structure.options.analysis
    farthest = millimetres(limits.displacement_limit, structure.length)
    first_order = deflection_check([InService("", structure, farthest, limits.drift_limit)]).alpha_rd or math.inf
    return 1 / max(1 / first_order + 1 / (estimate.alpha_cr_in_plane or math.inf), 1e-300)


def floor(structure: Structure, estimate: Estimate) -> float:
    """Below this, a combination's design factor cannot lie. Little may be left for loads on top of held ones.

    Checks that the verdict keeps count too: the shells may dent a chord, or fold a web, before its formula says so.
    """
    if not estimate.is_complete or structure.has_held_loads or not _is_as_validated(structure.options):
        return 0.0
    gamma = largest_model_factor(structure, estimate) * structure.options.design.gamma_m
    return LEAST_SHARE * min(estimate.alpha_rd, _too_far_at(structure, estimate)) / max(gamma, 1)


def _outcome(analysis: Analysis) -> float:
    """Its design factor were all its loads to grow together. One without a resistance might have been the lowest."""
    checks = analysis.estimate.checks
    if analysis.until != "gmnia":
        return 0.0 if analysis.trouble else analysis.estimate.alpha_rd
    if isinstance(analysis.trouble, HeldLoadsFail):  # it has no resistance, but it has its design factor
        by_shells = 1 / analysis.trouble.design_factor
    elif (factor := analysis.design_factor) is None:
        return 0.0
    else:
        by_shells = 1 / factor if analysis.design_is_on_all else overall.by_shells(checks, factor)
    return 1 / max(by_shells, overall.by_checks(checks, beside_shells=True))


def _undercuts(rival: float, confirmed: float) -> bool:
    """ccx may lift the lowest above the next. That one is then confirmed too, if the difference can matter."""
    return rival < confirmed * (1 - TOLERANCE) or rival < 1 <= confirmed


def _governing(first: Analysis, done: list[Analysis], estimate: Estimate) -> Analysis:
    return replace(
        first,
        estimate=first.estimate.but(of_combinations=estimate.of_combinations),
        rivals=tuple(each for each in done if each is not first),
    )


def analyse_combinations(
    structures: Mapping[str, Structure],
    estimate: Estimate,
    setting: Setting,
    analyse: Callable[[Structure, Estimate, Setting], Analysis],
) -> Analysis:
    """The worst by the formulas go first, as many as there are cores. The governing one's solver files are kept."""
    waiting = sorted(estimate.of_combinations, key=lambda each: each.severity, reverse=True)
    waiting = waiting if setting.until == "gmnia" else waiting[:1]
    folders = {each.combination: f"combination_{i}" for i, each in enumerate(estimate.of_combinations, start=1)}
    floors = {each.combination: floor(structures[each.combination or ""], each) for each in waiting}
    done: list[Analysis] = []

    def run(each: Estimate, threads: int) -> Analysis:
        name = each.combination or ""
        return analyse(structures[name], each, replace(setting.within(folders[name], name), threads=threads))

    def may_govern(each: Estimate, lowest: float) -> bool:
        return floors[each.combination] < lowest

    while waiting:
        # One that is far behind the first waits for its result, which will most likely spare it the run.
        likely = [each for each in waiting[1:] if may_govern(each, waiting[0].alpha_rd)]
        batch = [waiting[0], *likely][: setting.threads]
        with setting.side_threads(len(batch) - 1) as pool:
            others = [pool.submit(run, each, setting.threads // len(batch)) for each in batch[1:]]
            done += [run(batch[0], setting.threads // len(batch)), *map(result_of, others)]
        lowest = min(map(_outcome, done))
        waiting = [each for each in waiting if each not in batch and may_govern(each, lowest)]
    done.sort(key=_outcome)
    setting.announce(_governing(done[0], done, estimate))
    for i, each in enumerate(done):
        name = each.estimate.combination or ""
        done[i] = signed(each, setting.within(folders[name], name))
        first = min(done[: i + 1], key=_outcome)
        if not any(_undercuts(_outcome(other), _outcome(first)) for other in done[i + 1 :]):
            break
    for path in (setting.folder / folders[first.estimate.combination]).iterdir():
        shutil.move(path, setting.folder)
    return _governing(first, done, estimate)
