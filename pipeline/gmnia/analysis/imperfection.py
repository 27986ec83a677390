"""The imperfect shapes that a case asks for. Each is analysed, and the worst governs."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from gmnia.analysis.eigenmode import scale_mode
from gmnia.analysis.lba import Buckling
from gmnia.analysis.modes import Mode
from gmnia.analysis.second_order import SecondOrder
from gmnia.case import Case
from gmnia.case.options import millimetres
from gmnia.errors import AnalysisError
from gmnia.findings import ImperfectionUsed
from gmnia.model import DISTORTIONAL, IN_PLANE, LATERAL_TORSIONAL, LOCAL, OUT_OF_PLANE, Model
from gmnia.steel.buckling import PLASTIC_BOWS

# EN 1993-1-5:2006, C.5(5)
ACCOMPANYING = 0.7
RIVAL_MARGIN = 1.05
_SIGNS = {1: "positive", -1: "negative"}


@dataclass(frozen=True)
class Variant:
    """Modes with signed amplitudes in mm. The first is the member's."""

    label: str
    parts: tuple[tuple[Mode, float], ...]
    record: ImperfectionUsed

    @property
    def shift(self) -> np.ndarray:
        return np.sum([amplitude * mode.shape for mode, amplitude in self.parts], axis=0)


def _chosen_mode(case: Case, buckling: Buckling) -> Mode:
    number = case.imperfection.mode
    if number is not None:
        if number > len(buckling.modes):
            raise AnalysisError(
                f"imperfection.mode = {number}: only {len(buckling.modes)} modes were found. Choose one of them."
            )
        return buckling.modes[number - 1]
    mode = next((mode for mode in buckling.modes if mode.kind != LOCAL), None)
    if mode is None:
        raise AnalysisError('No global buckling mode was found. Choose imperfection.mode, with method = "amplitude".')
    return mode


def _amplitude(case: Case, model: Model, buckling: Buckling, mode: Mode) -> dict[str, Any]:
    block = case.imperfection
    if block.method in ("amplitude", "geometric"):
        amount = block.amplitude or "L/1000"
        found: dict[str, Any] = {"amplitude_mm": millimetres(amount, model.length)}
        found["rule"] = amount if isinstance(amount, str) else "the given amplitude"
        with suppress(AnalysisError):
            if mode.kind != LOCAL:
                found["equivalent_mm"] = scale_mode(model, case.steel, buckling.static, mode, block.curve).amplitude
        return found
    if mode.kind == LOCAL:
        raise AnalysisError(
            f'imperfection.mode = {block.mode} is a local mode, and method = "{block.method}" is for members. '
            'Set method = "amplitude", or imperfection.local = true.'
        )
    scaling = scale_mode(model, case.steel, buckling.static, mode, block.curve)
    if block.method == "ec3_eigenmode":
        rule = "EN 1993-1-1 5.3.2(11)" + (", extended to lateral-torsional buckling" if scaling.steps.extension else "")
        return {"amplitude_mm": scaling.amplitude, "rule": rule, "curve": scaling.curve, "steps": scaling.steps}
    curve, share, rule = scaling.curve, 1.0, "EN 1993-1-1 Table 5.1, plastic analysis"
    squashed = sum(load.value for load in case.loads if load.kind == "axial") > 0
    if mode.kind in (LATERAL_TORSIONAL, DISTORTIONAL):
        strut = next(strut for strut in model.struts if strut.name == scaling.steps.member)
        curve = block.curve or strut.curves[OUT_OF_PLANE]
        if not squashed:
            share, rule = 0.5, f"{rule}, with k = 0.5 of 5.3.4(3)"
    cantilever = any(marker.kind == "clamp" for marker in model.markers)
    return {"amplitude_mm": share * (1 + cantilever) * model.length / PLASTIC_BOWS[curve], "rule": rule, "curve": curve}


def _local_amplitude(case: Case, model: Model, mode: Mode) -> float:
    """The scale at which the first plate reaches its own amplitude."""
    reach = np.linalg.norm(mode.shape, axis=1)[model.shells].max(axis=1)
    return case.imperfection.local_amplitude or float(1 / np.max(reach / model.local_amplitude))


def _rival(case: Case, model: Model, buckling: Buckling, first: Mode) -> Mode | None:
    """A higher mode, in another plane or member, under whose imperfection yielding starts about as early."""
    modes = [first, *(mode for mode in buckling.modes if mode.is_global and mode is not first)]
    if case.imperfection.mode is not None or len(modes) == 1:
        return None
    try:
        scalings = [scale_mode(model, case.steel, buckling.static, mode, None) for mode in modes]
    except AnalysisError:  # nothing is in compression
        return None

    def first_yield(i: int) -> float:
        theory = SecondOrder.of(model, case.steel, buckling.static, modes[i])
        return theory.first_yield(math.copysign(scalings[i].amplitude, theory.lean))

    twin = len(model.mirror_axes) == 2  # then an equal mode is the same one, turned
    rivals = [
        (first_yield(i), i)
        for i, mode in enumerate(modes)
        if (mode.kind != first.kind or scalings[i].steps.member != scalings[0].steps.member)
        and not (twin and mode.alpha < 1.002 * first.alpha)
    ]
    return modes[min(rivals)[1]] if rivals and min(rivals)[0] < RIVAL_MARGIN * first_yield(0) else None


def is_mirrored(model: Model, mode: Mode) -> bool:
    """Whether the mode's two signs are mirror images of each other."""
    return mode.kind != LOCAL and (2 if mode.kind == IN_PLANE else 1) in model.mirror_axes


def _variants_of(case: Case, model: Model, buckling: Buckling, mode: Mode) -> Iterator[Variant]:
    block = case.imperfection
    record: dict[str, Any] = {"method": block.method} | _amplitude(case, model, buckling, mode)
    amplitude = record["amplitude_mm"] = record["amplitude_mm"] * block.scale
    record |= {
        "mode": next(i for i, other in enumerate(buckling.modes, start=1) if other is mode),
        "point_mm": model.nodes[mode.node].round(1).tolist(),
        "direction": (mode.direction / np.linalg.norm(mode.direction)).round(3).tolist(),
        "residual_stresses": case.with_residual_stresses,
    }
    local = buckling.first(LOCAL) if block.local and mode.kind != LOCAL else None
    for sign in [block.sign] if block.sign else [1] if is_mirrored(model, mode) else [1, -1]:
        label, signed = f"mode {record['mode']}, {_SIGNS[sign]}", ImperfectionUsed(**record, sign=sign)
        if local is None:
            yield Variant(label, ((mode, sign * amplitude),), signed)
            continue
        size = _local_amplitude(case, model, local)
        where = {"alpha": local.alpha, "amplitude_mm": size, "point_mm": model.nodes[local.node].round(1).tolist()}
        for (leader, member, plate), side in product(
            (("global", 1.0, ACCOMPANYING), ("local", ACCOMPANYING, 1.0)), (1, -1)
        ):
            parts = (mode, member * sign * amplitude), (local, plate * side * size)
            local_record = where | {"sign": side, "leading": leader == "local"}
            yield Variant(f"{label}; local {_SIGNS[side]}; {leader} leading", parts, signed.but(local=local_record))


def imperfect_variants(case: Case, model: Model, buckling: Buckling) -> list[Variant]:
    first = _chosen_mode(case, buckling)
    modes = filter(None, (first, _rival(case, model, buckling, first)))
    return [variant for mode in modes for variant in _variants_of(case, model, buckling, mode)]
