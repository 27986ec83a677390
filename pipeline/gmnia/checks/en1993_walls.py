"""Channels, angles, tees and boxes by EN 1993-1-1:2005 and EN 1993-1-5:2006, with bending and torsion together."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from gmnia.beam.scope import require
from gmnia.checks.annex_b import rise_of_k
from gmnia.checks.check import Finding, outcome
from gmnia.checks.en1993_1_5_shear import into_the_web
from gmnia.checks.factors import factor, first_lowest, largest_factor, largest_factors, shear_reduction
from gmnia.checks.member_buckling import bent_beam, strut
from gmnia.checks.wall_sections import WallSections
from gmnia.steel.buckling import reduction_factor
from gmnia.steel.hollow import NEARLY_ALL
from gmnia.steel.section import TOP_FLANGE
from gmnia.steel.webs import chi_w

_STOCKY = "its slenderness is at most 0.2; see the check of its sections"


def _is_stocky(walls: WallSections) -> bool:
    return bool(factor(1.0, walls.m.sum(axis=0).max()) <= 0.2**2 * walls.alpha_cr_bending)


def _curves(walls: WallSections) -> tuple[str, str]:
    """Return those for compression and for lateral-torsional buckling."""
    chosen = walls.structure.options.imperfection.curve
    return chosen or walls.profile.flexural_curves[1], chosen or walls.profile.ltb_curve


def _actions(walls: WallSections, at: dict[str, int]) -> dict[str, Any]:
    """Return the working of each action that there is, at its own station."""
    working: dict[str, Any] = {"section_class": walls.section_class}
    if walls.N[at["n"]]:
        working |= {"n_ed_kn": walls.N[at["n"]] / 1e3, "area_mm2": walls.area[at["n"]]}
    for axis, M, W in zip("uv", walls.acting, walls.moduli, strict=True):
        if M[at[axis]]:
            working |= {f"m_{axis}_ed_knm": abs(M[at[axis]]) / 1e6, f"w_{axis}_mm3": W[at[axis]]}
    return working | ({"sigma_w_mpa": walls.warping_stress[at["w"]]} if walls.B[at["w"]] else {})


def flexural(walls: WallSections) -> Finding:
    require(walls.is_compressed, "the member is not compressed")
    require(not (walls.acting.any() or walls.T.any()), "the member is also bent or twisted")
    i = int(np.argmax(walls.N))
    N_cr, least = walls.alpha_cr_axial * walls.N[i], walls.constants.principal_inertias[1]
    place = {"x_mm": walls.x[i], "section_class": walls.section_class}
    found = strut(walls.structure, walls.N[i], N_cr, walls.area[i], least, _curves(walls)[0], **place)
    return replace(found, note="N_cr is the lowest of flexural, torsional and flexural-torsional buckling (6.3.1.4).")


def ltb(walls: WallSections) -> Finding:
    require(not walls.is_compressed, "the member is compressed")
    require(not (walls.acting[1].any() or walls.T.any()), "the member is also twisted, or bent about its minor axis")
    require(not _is_stocky(walls), _STOCKY)
    i = first_lowest(factor(1.0, walls.m[0]))
    place = {"x_mm": walls.x[i], "section_class": walls.section_class}
    M, W = abs(walls.acting[0, i]), walls.moduli[0, i]
    return bent_beam(walls.structure, M, W, walls.alpha_cr_bending, _curves(walls)[1], **place)


def bending_and_torsion(walls: WallSections) -> Finding:
    """The envelope of eq. 6.61 and 6.62 with C_m = 1, and with the warping stress as in EN 1993-6 Annex A."""
    alpha_n, alpha_m, (curve, curve_lt) = walls.alpha_cr_axial, walls.alpha_cr_bending, _curves(walls)
    require(min(alpha_n, alpha_m) < math.inf, "the member cannot buckle; see the check of its sections")
    is_twisted = walls.shape.is_open and (walls.acting[1].any() or walls.B.any() or walls.T.any())
    require(walls.is_compressed or is_twisted or not _is_stocky(walls), _STOCKY)
    uses = {"n": walls.n * (walls.N > 0), "u": walls.m[0], "v": walls.m[1], "w": walls.warping_stress / walls.fy}
    at = {name: first_lowest(factor(1.0, use)) for name, use in uses.items()}
    n, m_u, m_v, warping = (float(use[at[name]]) for name, use in uses.items())
    working = {"x_mm": walls.x[first_lowest(factor(1.0, sum(uses.values())))]} | _actions(walls, at)
    working |= {"curves": f"{curve}/{curve}/{curve_lt}", "is_open": walls.shape.is_open}
    rise_u = rise_v = 0.0
    if n:
        slenderness, plastic = 1 / math.sqrt(n * alpha_n), walls.section_class <= 2
        working |= {"n_cr_kn": alpha_n * walls.N[at["n"]] / 1e3}
        n /= reduction_factor(slenderness, curve)
        rise_u, rise_v = rise_of_k(slenderness, plastic), rise_of_k(slenderness, plastic, walls.shape.is_open)
    else:
        working = {key: value for key, value in working.items() if key not in ("n_ed_kn", "area_mm2")}
    if alpha_m < math.inf:
        working |= {"alpha_cr_m": alpha_m}
        m_u /= reduction_factor(1 / math.sqrt(m_u * alpha_m), curve_lt) if m_u else 1.0

    def holds(alpha: float) -> bool:
        minor = (1 + max(rise_v, 0) * alpha * n) * (m_v + warping) / (1 - alpha / alpha_m)
        return alpha * (n + (1 + max(rise_u, 0) * alpha * n) * m_u + minor) <= 1

    alpha = largest_factor(holds, min(float(factor(1.0, n + m_u + m_v + warping)), alpha_m))
    # A section that cannot warp has only the shear stress of torsion to show how its twist grows.
    if walls.shape.is_open and (in_torsion := float(factor(1.0, walls.torsion.max() + 1 / alpha_m))) < alpha:
        i, alpha = int(np.argmax(walls.torsion)), in_torsion
        working = {"x_mm": walls.x[i], "use_in_torsion": walls.torsion[i]}
        working |= {"alpha_cr_m": alpha_m} if alpha_m < math.inf else {}
    note = (
        "Annex B is written for doubly symmetric sections, and its use here is our extension. Each force counts with its "
        "largest value along the member. The minor moment and the warping stress grow after EN 1993-6 (unconfirmed)."
    )
    return Finding(alpha, alpha / walls.design.gamma_m1, working, note)


def sections(walls: WallSections) -> Finding:
    """The linear sum of 6.2.1(7), with the shear stress of torsion by 6.2.1(5), and the shear force by 6.2.8."""
    normal = walls.n + walls.m.sum(axis=0) + walls.warping_stress / walls.fy
    # Sideways shear is taken by the flanges, and so may use up all that the webs leave.
    share = min(walls.resistance.web_share if not walls.V_y.any() else 1.0, NEARLY_ALL)
    # In a cell, the shear force and the torque add up in one wall.
    torsion = np.sqrt(walls.torsion * (walls.torsion + walls.profile.is_closed * walls.shear))

    def left(alpha: np.ndarray) -> np.ndarray:
        return 1 - share * shear_reduction(alpha * walls.shear)

    factors = largest_factors(
        lambda alpha: alpha * np.hypot(normal / left(alpha), torsion) <= 1, factor(1.0, np.hypot(normal, torsion))
    )
    i = first_lowest(factors)
    working = {"x_mm": walls.x[i]} | _actions(walls, dict.fromkeys("nuvw", i))
    working |= {"use_in_torsion": torsion[i]} if torsion[i] else {}
    working |= {"use_in_shear": walls.shear[i], "sheared_share": share} if left(factors)[i] < 1 else {}
    return outcome(factors[i], factors[i] / walls.design.gamma_m0, **working)


def shear(walls: WallSections) -> Finding:
    factors = factor(walls.V_Rk, walls.V_z)
    i, (h_w, t_w) = first_lowest(factors), walls.resistance.web
    chi = float(chi_w(walls.web_slenderness[i]))
    working = {"x_mm": walls.x[i], "v_ed_kn": abs(walls.V_z[i]) / 1e3, "a_v_mm2": walls.resistance.shear_areas[0]}
    working |= {"h_w_mm": h_w, "t_w_mm": t_w, "v_rk_kn": walls.V_Rk[i] / 1e3}
    working |= {"panel_depth_mm": h_w, "panel_mm": walls.panels[i]} if walls.panels[i] < math.inf else {}
    working |= {"v_bw_kn": walls.V_Rk[i] / 1e3, "v_bf_kn": 0.0} if chi < 1 else {}
    design = min(1 / walls.design.gamma_m0, chi / walls.design.gamma_m1) / min(chi, 1)
    return outcome(factors[i], factors[i] * design, **working)


def flange_induced(walls: WallSections) -> Finding:
    """Each web of a box holds half of a flange, which counts whole."""
    require(walls.moments.any(), "there is no bending")
    (h_w, t_w), flange = walls.resistance.web, walls.profile.walls_of(TOP_FLANGE)[0]
    usage, A_fc = walls.n + walls.m.sum(axis=0), walls.profile.b * flange.thickness / 2
    found = into_the_web(
        walls.design, walls.solved.steel.E, walls.x, usage, walls.section_class, h_w, t_w, A_fc, walls.fy
    )
    return replace(found, working=found.working | {"h_w_mm": h_w, "t_w_mm": t_w})


def shear_with_torsion(walls: WallSections) -> Finding:
    """Eq. 6.28, which is on the safe side of eq. 6.26 and 6.27 for an open section."""
    require(walls.T.any() or walls.V_y.any(), "no load acts sideways or twists the member")
    torsion = walls.torsion / np.minimum(walls.chi_walls, 1)
    factors = factor(1.0, walls.shear + torsion)
    i = first_lowest(factors)
    buckles = min(walls.chi_walls[i], chi_w(walls.web_slenderness[i])) < 1
    gamma = max(walls.design.gamma_m0, walls.design.gamma_m1 * buckles)
    return outcome(
        factors[i], factors[i] / gamma, x_mm=walls.x[i], use_in_shear=walls.shear[i], use_in_torsion=torsion[i]
    )
