"""The amplitude of a buckling mode by EN 1993-1-1:2005, 5.3.2(11), with gamma_M1 = 1.

For lateral-torsional buckling this is an extension of the clause: the compression flange takes
the strut's place, and its lateral bending stress that of the mode's moment.
"""

from dataclasses import dataclass

import numpy as np

from gmnia.analysis.modes import Mode
from gmnia.analysis.sections import bending_stress, per_slice, section_forces
from gmnia.base.errors import AnalysisError
from gmnia.model import IN_PLANE, LOCAL, OUT_OF_PLANE, Model
from gmnia.results.findings import Derivation
from gmnia.steel.buckling import IMPERFECTION_FACTORS, critical_section, mode_amplitude, reduction_factor, relative_bow
from gmnia.steel.materials import Steel


@dataclass(frozen=True)
class Scaling:
    amplitude: float
    curve: str
    steps: Derivation


def scale_mode(model: Model, steel: Steel, static: np.ndarray, mode: Mode, curve: str | None) -> Scaling:
    first_order, modal = section_forces(model, static, steel), section_forces(model, mode.shape, steel)
    area, flange = per_slice(model, "area"), per_slice(model, "kind") == "flange"
    fy = per_slice(model, "fy")
    usage = first_order.N / (area * fy)
    # In the plane of an I-section's web, the mode's moment is the couple of its flange forces.
    by_force = flange & (mode.kind == IN_PLANE)
    mode_stress = np.where(by_force, np.abs(modal.N) / area, bending_stress(model, modal))
    # A wall of any section may be stretched and bent at once.
    is_wall = np.concatenate([np.full(len(part.slices), part.across is not None) for part in model.compression_parts])
    mode_stress = np.where(is_wall, np.abs(modal.N) / area + bending_stress(model, modal), mode_stress)
    usage[per_slice(model, "in_joint")] = 0.0
    if usage.max() <= 1e-3 * bending_stress(model, first_order).max() / steel.fy:
        raise AnalysisError(
            'No member is in compression, so 5.3.2(11) does not apply. Set imperfection.method = "amplitude".'
        )
    kind = OUT_OF_PLANE if mode.kind == LOCAL else mode.kind
    curves = [curve or part.curves[kind] for part in model.compression_parts for _ in part.slices]
    i = critical_section(usage, mode_stress / fy, mode.alpha, curves)
    slenderness = float(np.sqrt(1 / (usage[i] * mode.alpha)))

    about_y = modal.M_y[i] > modal.M_z[i]
    modulus = float(per_slice(model, "W_y" if about_y else "W_z")[i])
    steps = {
        "extension": bool(flange[i] and mode.kind not in (IN_PLANE, OUT_OF_PLANE)),
        "member": str(per_slice(model, "name")[i]),
        "section_mm": first_order.position[i].round(1).tolist(),
        "n_ed_kn": float(first_order.N[i]) / 1e3,
        "n_rk_kn": float(area[i] * fy[i]) / 1e3,
        "n_cr_kn": mode.alpha * float(first_order.N[i]) / 1e3,
        "alpha_ult_k": 1 / float(usage[i]),
        "slenderness": slenderness,
        "imperfection_factor": IMPERFECTION_FACTORS[curves[i]],
        "chi": reduction_factor(slenderness, curves[i]),
        "mode_stress_mpa": float(mode_stress[i]),
    }
    if not (by_force[i] or is_wall[i]):
        steps |= {
            "m_rk_knm": modulus * float(fy[i]) / 1e6,
            "e0_mm": relative_bow(slenderness, curves[i]) * modulus / float(area[i]),
            "mode_moment_knm": float(mode_stress[i]) * modulus / 1e6,
        }
    amplitude = float(mode_amplitude(usage[i], mode_stress[i] / fy[i], mode.alpha, curves[i]))
    return Scaling(amplitude, curves[i], Derivation.model_validate(steps))
