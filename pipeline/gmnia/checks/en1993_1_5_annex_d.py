"""Corrugated webs: EN 1993-1-5:2006, Annex D."""

import numpy as np

from gmnia.beam.scope import require
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.check import Finding, outcome
from gmnia.checks.factors import factor, first_lowest
from gmnia.steel.corrugation import Trapezoid


def corrugated_shear(beam: BeamSections) -> Finding:
    wave, steel = require(beam.shape.wave, "it is for corrugated webs"), beam.solved.steel
    beam.require_shear()
    local, overall = wave.shear_reductions(beam.s.h_w, steel.E, steel.nu, beam.f_web)
    V_Rk = np.minimum(local, overall) * beam.V_pl  # eq. D.4
    factors = factor(V_Rk, beam.V)
    i = first_lowest(factors)
    forces = {"x_mm": beam.x[i], "fy_mpa": beam.f_web, "v_ed_kn": beam.V[i] / 1e3, "v_rk_kn": V_Rk[i] / 1e3}
    alpha_rd = min(
        factors[i] / beam.options.design.gamma_m1, factor(beam.V_pl, beam.V).min() / beam.options.design.gamma_m0
    )
    return outcome(factors[i], alpha_rd, **forces, chi_local=local[i], chi_global=overall[i])


def sideways_flange_bending(beam: BeamSections) -> Finding:
    """Eq. D.1 with f_T = 1 - 0.4 sqrt(sigma/fy). That stress grows with the load, so it is a quadratic in its root."""
    wave = require(beam.shape.wave if isinstance(beam.shape.wave, Trapezoid) else None, "it is for trapezoidal webs")
    beam.require_shear()
    s, of_loads = beam.s, beam.solved.flange_moments(beam.x).max(axis=0)
    M_z = wave.flange_moment(beam.V, s.h_w) + of_loads
    M_z_el = np.minimum(s.t_top * s.b_top**2 * beam.f_top, s.t_bottom * s.b_bottom**2 * beam.f_bottom) / 6
    loss = 0.4 * np.sqrt(M_z / M_z_el)
    factors = factor(1.0, ((loss + np.sqrt(loss**2 + 4 * beam.section_usage)) / 2) ** 2)
    i = first_lowest(factors)
    working = {"x_mm": beam.x[i], "use_in_plane": beam.section_usage[i], "v_ed_kn": beam.V[i] / 1e3}
    working |= {"flat_mm": wave.flat, "run_mm": wave.run, "wave_depth_mm": wave.depth}
    working |= {"m_z_ed_knm": M_z[i] / 1e6, "m_z_el_knm": M_z_el[i] / 1e6}
    working |= {"m_z_loads_knm": of_loads[i] / 1e6} if beam.solved.lateral_loads else {}
    note = "The flange's moment is the largest that the shear flow can give, wherever the folds lie."
    return Finding(factors[i], factors[i] / beam.options.design.gamma_m0, working, note)
