"""After a run: was the model ready for the way in which it failed? If not, what must the next one be ready for?"""

from dataclasses import dataclass

import numpy as np

from gmnia.analysis.failure import failing_shell, part_of
from gmnia.analysis.imperfection import BAY_MARGIN
from gmnia.analysis.state import Analysis
from gmnia.analysis.strain import averaged
from gmnia.model import LOCAL
from gmnia.survey import RefinementTarget, Spot, Survey

# The survey's load factors are cautious by at least this much.
SLACK = 1.1
# The plastic strain that a coarse mesh follows well enough.
COARSE_STRAIN = 0.01


@dataclass(frozen=True)
class Remesh:
    reason: str
    target: RefinementTarget


def _spot(analysis: Analysis, shell: int) -> Spot:
    model, found = analysis.model, part_of(analysis.model, shell)
    if model.owner is not None and model.station is not None:
        return Spot(str(model.owner[shell]), (float(model.station[shell]), 0.0, 0.0))
    return Spot(found[0].name if found else "", tuple(model.nodes[model.shells[shell]].mean(axis=0).tolist()))


def _strain_capacity(slenderness: float, yield_strain: float) -> float:
    """Three quarters of the plastic strain at which a plate buckles, by the continuous strength method's base curve."""
    return 0.75 * max(0.25 / max(slenderness, 0.1) ** 3.6 - 1, 0.33) * yield_strain


def _weak_spots(analysis: Analysis) -> list[tuple[str, Spot]]:
    structure, model, path, buckling = analysis.structure, analysis.model, analysis.path, analysis.buckling
    assert path and path.limit and buckling and model.slenderness is not None
    buckled = np.zeros(len(model.shells), dtype=bool)
    for panel in model.panels:
        buckled[panel.shells] = True
    strains, spots = path.failure_state.mean_strain, []
    for shell in {failing_shell(model, path), averaged(model, strains).shell}:
        strain, steel = averaged(model, strains, shell).strain, structure.steel
        stress = model.points[np.array([shell])].membrane_stress(buckling.static, steel.E, steel.nu)[0].mean(axis=0)
        least, *_, most = np.linalg.eigvalsh(stress)
        capacity = _strain_capacity(model.slenderness[shell], model.of_steels(steel, lambda own: own.fy / own.E)[shell])
        if structure.options.imperfection.local and not buckled[shell] and -least > 0.5 * most and strain > capacity:
            spots.append(("a flat plate yielded far enough to buckle", _spot(analysis, shell)))
        elif not model.mask(model.fine)[shell] and not buckled[shell] and strain > COARSE_STRAIN:
            spots.append(("a hinge formed where the mesh was coarse", _spot(analysis, shell)))
    for mode in buckling.modes if structure.options.imperfection.local else ():
        at_crest = np.flatnonzero((model.shells == mode.node).any(axis=1))
        if mode.kind == LOCAL and mode.alpha < path.limit.alpha and not buckled[at_crest].any():
            spots.append(("a flat plate passed its critical load", _spot(analysis, int(at_crest[0]))))
    if path.halved:  # so that the next model can be halved too
        spots += [(why, Spot(spot.member, (model.length - spot.point[0], *spot.point[1:]))) for why, spot in spots]
    return spots


def _has_folds(survey: Survey, target: RefinementTarget) -> bool:
    return any(zone.folds for zone in survey.zones(target))


def review(analysis: Analysis, survey: Survey, target: RefinementTarget) -> Remesh | None:
    """None if the model needs nothing more, or if nothing more can be given to it."""
    path, block = analysis.path, analysis.structure.options.imperfection
    assert path and path.limit
    # Held loads act in full, however little of the others is reached.
    alpha = max(path.limit.alpha, float(analysis.model.held_load is not None))
    target_factor, reasons = target.target_factor, []
    straight = [bay.alpha for bay in analysis.model.bows if bay.amplitude and bay.alpha > BAY_MARGIN * target_factor]
    if block.mode is None and not block.is_given and min(straight, default=np.inf) < SLACK * alpha:
        reasons.append("a straight bay came near its resistance")
    is_far_above = alpha > SLACK * target_factor
    if block.local and is_far_above and not survey.is_ready(target, RefinementTarget(alpha / SLACK, target.spots)):
        reasons.append("a flat plate came near its resistance")
    spots = _weak_spots(analysis)
    places = (*target.spots, *(spot for _, spot in spots))
    wider = RefinementTarget(max(target_factor, alpha), places, max(target.carried, alpha))
    if block.local and not _has_folds(survey, target) and _has_folds(survey, wider):
        reasons.append("a web came near to folding in shear")
    if survey.failing_braces(wider) - survey.failing_braces(target):
        reasons.append("a coarsely meshed joint carried far more than its formula")
    if spots and not survey.is_ready(target, RefinementTarget(target_factor, wider.spots), meshed_too=True):
        reasons += [reason for reason, _ in spots]
    return Remesh(" and ".join(dict.fromkeys(reasons)), wider) if reasons else None
