"""Which buckling mode is the imperfection, and how large it is by each method."""

import math
from contextlib import suppress
from typing import Any

import numpy as np

from gmnia.analysis.eigenmode import Scaling, scale_mode
from gmnia.analysis.lba import Buckling
from gmnia.analysis.modes import Mode, half_wave
from gmnia.base.errors import AnalysisError
from gmnia.model import DISTORTIONAL, IN_PLANE, LATERAL_TORSIONAL, LOCAL, OUT_OF_PLANE, Model
from gmnia.options import millimetres
from gmnia.results.findings import ImperfectionUsed
from gmnia.shell import unit
from gmnia.steel.buckling import PLASTIC_BOWS
from gmnia.steel.imperfections import share_of_a_bow
from gmnia.structure import Structure
from gmnia.structure.loads import axial_compression

MIXING = 1.25


def numbered_mode(buckling: Buckling, number: int) -> Mode:
    if number > len(buckling.modes):
        remedy = "Choose one of them." if buckling.modes else "The loads cannot buckle it, so give an amplitude of 0."
        raise AnalysisError(
            f"The imperfection asks for mode {number}, but only {len(buckling.modes)} modes were found. {remedy}"
        )
    return buckling.modes[number - 1]


def chosen_mode(structure: Structure, model: Model, buckling: Buckling) -> Mode | None:
    """None for a member that cannot buckle as a whole, such as a stub, a tie or a beam that is held all along."""
    block = structure.options.imperfection
    if block.mode is not None:
        return numbered_mode(buckling, block.mode)
    first, whole = next((mode for mode in buckling.modes if mode.kind != LOCAL), None), buckling.first_global
    # The survey finds no bow for a tube that is only bent, but it still gets one whose size the case gives.
    is_given = block.method != "ec3_eigenmode" and _is_a_bent_tube(structure, model)
    # Nor does it see that the web bends at a cope or a fin plate, and lets a flange in tension swing.
    if not (model.bows or is_given or _ends_in_a_bare_web(structure)) or first is None or whole is None:
        return None
    # A local and a global mode with nearly one factor mix by chance. The plates have their own buckles already.
    has_buckles = model.panels and block.local
    return whole if has_buckles and whole.alpha < MIXING * first.alpha else first


def bow_length(model: Model) -> float:
    """L of a bow. A frame's is its span, or its height if that is more."""
    return max(model.length, model.sway.length if model.sway else 0.0)


def _is_squashed(structure: Structure) -> bool:
    return any(axial_compression(member.loads, member.shape.base) > 0 for member in structure.members)


def _is_a_bent_tube(structure: Structure, model: Model) -> bool:
    return bool(structure.member and structure.member.tube) and not model.bows


def _ends_in_a_bare_web(structure: Structure) -> bool:
    member = structure.member
    return bool(member and (member.shape.pliant_ends or (member.ibeam and member.ibeam.copes)))


def _sways(structure: Structure) -> bool:
    """Whether it is a cantilever or has a guided end. Its tip then moves by the bow of twice its length."""
    shape = structure.member.shape if structure.member else None
    return bool(shape and (shape.root is not None or any(end.guided for end in shape.ends)))


def _amplitude(structure: Structure, model: Model, buckling: Buckling, mode: Mode) -> dict[str, Any]:
    block = structure.options.imperfection
    if block.method in ("amplitude", "geometric"):
        amount = block.amount
        found: dict[str, Any] = {"amplitude_mm": abs(millimetres(amount, bow_length(model)))}
        found["rule"] = amount if isinstance(amount, str) else "the given amplitude"
        with suppress(AnalysisError):
            if mode.kind != LOCAL:
                scaling = scale_mode(model, structure.steel, buckling.static, mode, block.curve)
                found["equivalent_mm"] = _by_the_clause(structure, model, mode, scaling)["amplitude_mm"]
        return found
    if mode.kind == LOCAL:
        raise AnalysisError(
            f'imperfection.mode = {block.mode} is a local mode, and method = "{block.method}" is for members. '
            'Set method = "amplitude", or imperfection.local = true.'
        )
    if block.method == "tabulated" and _is_a_bent_tube(structure, model):
        return _bow_of_the_table(structure, model, model.compression_parts[0].curves[OUT_OF_PLANE], is_beam=True)
    scaling = scale_mode(model, structure.steel, buckling.static, mode, block.curve)
    return (_by_the_clause if block.method == "ec3_eigenmode" else _tabulated)(structure, model, mode, scaling)


def _by_the_clause(structure: Structure, model: Model, mode: Mode, scaling: Scaling) -> dict[str, Any]:
    """5.3.2(11) scales a mode by how it bends the flanges. One that bends a bare web instead would get any size."""
    table = _tabulated(structure, model, mode, scaling)
    most = table["amplitude_mm"] / max(float(np.abs(mode.shape[:, 1]).max()), 1.0)
    if _ends_in_a_bare_web(structure) and mode.kind != IN_PLANE and most < scaling.amplitude:
        return table | {"amplitude_mm": most}
    if mode.kind in model.modes.twisting and math.isfinite(steepest := model.modes.steepest):
        bow = steepest * half_wave(model, mode.shape) * share_of_a_bow(scaling.steps.slenderness)
        most = bow / np.linalg.norm(mode.shape[model.folds, 1:], axis=1).max()
        if most < scaling.amplitude:
            rule = f"at most 1/{1 / steepest:.0f} of the mode's half-wave, which is less than 5.3.2(11) gives (unconfirmed)"
            return {"amplitude_mm": float(most), "rule": rule, "curve": scaling.curve}
    rule = "EN 1993-1-1 5.3.2(11)" + (", extended to lateral-torsional buckling" if scaling.steps.extension else "")
    return {"amplitude_mm": scaling.amplitude, "rule": rule, "curve": scaling.curve, "steps": scaling.steps}


def _tabulated(structure: Structure, model: Model, mode: Mode, scaling: Scaling) -> dict[str, Any]:
    if mode.kind not in (LATERAL_TORSIONAL, DISTORTIONAL):
        return _bow_of_the_table(structure, model, scaling.curve, is_beam=False)
    part = next(part for part in model.compression_parts if part.name == scaling.steps.member)
    is_beam = not (model.sway or _is_squashed(structure))
    return _bow_of_the_table(structure, model, part.curves[OUT_OF_PLANE], is_beam)


def _bow_of_the_table(structure: Structure, model: Model, curve: str, is_beam: bool) -> dict[str, Any]:
    curve = structure.options.imperfection.curve or curve
    share, rule = 1.0, "EN 1993-1-1 Table 5.1, plastic analysis"
    if is_beam:
        share, rule = 0.5, f"{rule}, with k = 0.5 of 5.3.4(3)"
    amplitude = share * (1 + _sways(structure)) * bow_length(model) / PLASTIC_BOWS[curve]
    return {"amplitude_mm": amplitude, "rule": rule, "curve": curve}


def local_mode_amplitude(structure: Structure, model: Model, mode: Mode) -> float:
    """The scale at which the first plate reaches its own amplitude."""
    reach = np.linalg.norm(mode.shape, axis=1)[model.shells].max(axis=1)
    return structure.options.imperfection.local_amplitude or float(1 / np.max(reach / model.local_amplitude))


def given_amplitude(structure: Structure, model: Model, buckling: Buckling, mode: Mode | None) -> float | None:
    """The amplitude that the method sets for the whole member; None where each bay has its own."""
    block = structure.options.imperfection
    if block.method in ("amplitude", "geometric"):
        return abs(millimetres(block.amount, bow_length(model)))
    if block.method == "tabulated" and mode:
        return float(_amplitude(structure, model, buckling, mode)["amplitude_mm"])
    return None


def mode_record(structure: Structure, model: Model, buckling: Buckling, mode: Mode | None) -> ImperfectionUsed:
    block = structure.options.imperfection
    common = {"method": block.method, "residual_stresses": structure.options.residual_stresses}
    if mode is None:
        return ImperfectionUsed.model_validate(common | {"amplitude_mm": 0.0, "mode": None, "rule": "no global mode"})
    found = _amplitude(structure, model, buckling, mode)
    found |= {
        "amplitude_mm": found["amplitude_mm"] * block.scale,
        "mode": next(i for i, other in enumerate(buckling.modes, start=1) if other is mode),
        "point_mm": model.nodes[mode.node].round(1).tolist(),
        "direction": unit(mode.direction).round(3).tolist(),
    }
    return ImperfectionUsed.model_validate(common | found)
