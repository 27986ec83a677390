"""Sections and member buckling of hollow sections by EN 1993-1-1:2005."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from gmnia.beam.scope import require
from gmnia.checks.annex_b import BeamColumn, moment_factor
from gmnia.checks.check import Finding, lowest, of_section, outcome
from gmnia.checks.factors import NEVER, factor, first_lowest, largest_factors, partial_factors, shear_reduction
from gmnia.checks.member_buckling import bent_beam, strut
from gmnia.checks.tube_members import BucklingLength, CompressionMember, Tubes
from gmnia.model import IN_PLANE, OUT_OF_PLANE
from gmnia.steel.webs import chi_w, shear_slenderness
from gmnia.structure import CHORDS, Member, forks_among

_AXES = {IN_PLANE: "y", OUT_OF_PLANE: "z"}


def _strut(tubes: Tubes, member: CompressionMember, kind: str, N_cr: float) -> Finding:
    area, I = float(tubes.N_strut[member.element]) / tubes.fy, member.planes[kind].second_moment
    return strut(tubes.structure, member.N, N_cr, area, I, tubes.curve, **member.place, axis=_AXES[kind])


def flexural(tubes: Tubes) -> Finding:
    findings = []
    for member in tubes.compressed_members():
        kind = list(member.planes)[first_lowest(np.array([each.alpha_cr for each in member.planes.values()]))]
        plane = member.planes[kind]
        found = _strut(tubes, member, kind, plane.alpha_cr * member.N)
        findings.append(replace(found, subject="L_cr of the member with pinned ends") if plane.pinned else found)
    return lowest(findings)


def system_lengths(tubes: Tubes) -> Finding:
    """BB.1.3: 0.9 L for a chord. A brace that is welded all round takes 0.75 L, or else its whole length.

    As we recall the corrigendum, the shorter length needs parallel chords and beta < 0.6 (unconfirmed).
    """
    truss = require(tubes.structure.truss, "it is for the members of a truss")

    def by_length(member: CompressionMember, kind: str, plane: BucklingLength) -> Finding:
        narrowest = min(truss.chord(chord).b for chord in CHORDS)
        is_clamped = truss.is_parallel and member.tube.b < 0.6 * narrowest
        share = 0.9 if member.is_chord else 0.75 if is_clamped else 1.0
        N_cr = math.pi**2 * tubes.structure.steel.E * plane.second_moment / (share * plane.length) ** 2
        return replace(_strut(tubes, member, kind, N_cr), subject=f"L_cr = {share:g} L (BB.1.3)")

    return lowest(
        by_length(member, kind, plane)
        for member in tubes.compressed_members()
        for kind, plane in member.planes.items()
        if kind == IN_PLANE or not truss.planar
    )


def _can_tip(member: Member) -> bool:
    """Whether it may roll over, however stiff it is sideways: on soft ends, on a prop, or under a load on a post."""
    forks = forks_among(member.holds)
    return (
        any(end.held and end.twist < math.inf for end in member.shape.ends)
        or any(hold.movement == "vertical" and hold.x not in forks for hold in member.holds)
        or any(load.offset * load.value > 0 for load in member.forces)
    )


def _lateral_torsional(tubes: Tubes) -> Finding | None:
    """Check a member by 6.3.2.2, unless 6.3.2.1(2) or 6.3.2.2(4) waives that."""
    solved = tubes.solved
    if not solved or not solved.is_bent or not tubes.M[0]:
        return None
    if tubes.h[0] <= tubes.b[0] and not _can_tip(solved.member):
        return None
    alpha_cr = solved.bending_alone.lateral.alpha * (solved.peak_moment / tubes.M[0] if solved.is_uniform else 1)
    curve = tubes.options.imperfection.curve or "d"  # Table 6.4, other sections
    found = bent_beam(tubes.structure, tubes.M[0], tubes.M_Rk[0] / tubes.fy, alpha_cr, curve)
    return found if found.working["slenderness"] > 0.4 else None


def buckles_in_bending(tubes: Tubes) -> bool:
    return _lateral_torsional(tubes) is not None


def ltb(tubes: Tubes) -> Finding:
    require(tubes.solved, "it is for a single member in bending")
    return require(_lateral_torsional(tubes), "the tube is not bent, or too stiff in torsion to buckle so")


def _resistances(tubes: Tubes, i: int) -> dict[str, Any]:
    sizes = {"section_class": tubes.classes[i], "area_mm2": tubes.N_Rk[i] / tubes.fy, "w_mm3": tubes.M_Rk[i] / tubes.fy}
    return sizes | {"n_rk_kn": tubes.N_Rk[i] / 1e3, "m_rk_knm": tubes.M_Rk[i] / 1e6}


def interaction(tubes: Tubes) -> Finding:
    """6.3.3 with Annex B, for every compressed member."""
    members = tubes.compressed_members()
    require(tubes.M.max() > 1e-6 * tubes.N.max(), "there is no bending")
    twisting, design = _lateral_torsional(tubes), tubes.options.design

    def beam_column(member: CompressionMember) -> Finding:
        i, M = member.element, float(np.abs(member.M).max())
        n, m = member.N / float(tubes.N_Rk[i]), M / float(tubes.M_Rk[i])
        alphas = member.planes[IN_PLANE].alpha_cr, member.planes[OUT_OF_PLANE].alpha_cr
        chi_LT, C_mLT = (twisting.working["chi"], 1.0) if twisting else (1.0, None)
        C_my = max(moment_factor(member.along, member.M), 0.9 if tubes.solved and tubes.solved.sways else 0.0)
        if tubes.solved and not tubes.solved.is_uniform:  # Table B.3 is for whole, uniform members
            C_my = 1.0
        curves, plastic = (tubes.curve, tubes.curve), bool(tubes.classes[i] <= 2)
        rule, chis = BeamColumn.of(n, m / chi_LT, alphas, curves, plastic=plastic, C_my=C_my, C_mLT=C_mLT)
        alpha, working = rule.resistance()
        # 6.3.3(2): the end sections too, where C_my makes the member check milder than they are.
        at_ends = 1 / (n + m)
        if at_ends < alpha:
            working |= {"k_yy": rule.k_yy(at_ends), "k_zy": rule.k_zy(at_ends)}
        return outcome(
            min(alpha, at_ends),
            min(alpha / design.gamma_m1, at_ends / design.gamma_m0),
            **member.place,
            n_ed_kn=member.N / 1e3,
            m_ed_knm=M / 1e6,
            **_resistances(tubes, i),
            n_cr_y_kn=member.planes[IN_PLANE].alpha_cr * member.N / 1e3,
            n_cr_z_kn=member.planes[OUT_OF_PLANE].alpha_cr * member.N / 1e3,
            **working,
            **chis,
            chi_lt=chi_LT,
            curve=tubes.curve,
        )

    return lowest(map(beam_column, members))


def _usages(tubes: Tubes) -> tuple[np.ndarray, np.ndarray]:
    """N/N_Rk and M/M_Rk at every point of every element, flattened."""
    elements = tubes.elements
    return (np.abs(elements.N) / tubes.N_Rk[:, None]).ravel(), (np.abs(elements.M) / tubes.M_Rk[:, None]).ravel()


def _each_point(tubes: Tubes, by_element: np.ndarray) -> np.ndarray:
    return np.repeat(by_element, tubes.elements.x.shape[1])


def _forces_at(tubes: Tubes, point: int) -> dict[str, Any]:
    elements = tubes.elements
    place = {"member": elements.names[point // elements.x.shape[1]], "x_mm": elements.x.flat[point]}
    return place | {
        "n_ed_kn": round(elements.N.flat[point] / 1e3, 12) + 0.0,
        "m_ed_knm": abs(elements.M.flat[point]) / 1e6,
    }


def sections(tubes: Tubes) -> Finding:
    plastic = factor(1.0, np.add(*_usages(tubes)))
    factors = tubes.section_factors(plastic.reshape(tubes.elements.x.shape)).ravel()
    point = first_lowest(factors)
    working = _forces_at(tubes, point) | _resistances(tubes, point // tubes.elements.x.shape[1])
    return of_section(factors[point], plastic[point], tubes.options.design.gamma_m0, working)


def _shear_area(tubes: Tubes) -> np.ndarray:
    """6.2.6(3)."""
    return np.array([section.plastic_shear_areas[0] for section in tubes.elements.sections])


def _shear(tubes: Tubes) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """At every point: V, its characteristic and design resistance, and chi_w of EN 1993-1-5 Table 5.1."""
    V = np.abs(tubes.elements.V).ravel()
    require(V.max() > 1e-5 * tubes.M.max() / tubes.structure.length + 1e-8 * np.abs(tubes.N).max(), "there is no shear")
    gamma_m0, gamma_m1 = partial_factors(tubes.options.design)
    chi = _each_point(tubes, chi_w(shear_slenderness(tubes.h - 2 * tubes.t, tubes.t, tubes.fy)))
    chi = np.full_like(chi, np.inf) if tubes.round else chi
    V_pl = _each_point(tubes, _shear_area(tubes) * tubes.fy / math.sqrt(3))
    return V, V_pl * np.minimum(1 / gamma_m0, chi / gamma_m1), np.minimum(chi, 1)


def shear(tubes: Tubes) -> Finding:
    V, V_R, chi = _shear(tubes)
    characteristic, design = factor(V_R, V)
    point = first_lowest(characteristic)
    at = _forces_at(tubes, point)
    working = {"v_ed_kn": V[point] / 1e3, "v_rk_kn": V_R[0, point] / 1e3, "chi_w": chi[point]}
    working |= {"a_v_mm2": _shear_area(tubes)[0]} if tubes.round else {}
    return outcome(characteristic[point], design.min(), member=at["member"], x_mm=at["x_mm"], **working)


def bending_shear(tubes: Tubes) -> Finding:
    """6.2.8 and 6.2.10: the linear sum, with (1 - rho) fy in the shear area."""
    V, V_R, _ = _shear(tubes)
    gamma_m0, _ = partial_factors(tubes.options.design)
    n, m = (usage * gamma_m0 for usage in _usages(tubes))
    without_shear = factor(1.0, n + m)
    no_effect = "the shear does not lower the resistance to bending"
    require(np.any(without_shear.min(axis=1, keepdims=True) * V > V_R / 2), no_effect)
    shares = np.transpose([section.shares_in_shear for section in tubes.elements.sections])
    area_share, modulus_share = (_each_point(tubes, share) for share in shares)

    def hold(alpha: np.ndarray) -> np.ndarray:
        rho = shear_reduction(alpha * V / V_R)
        return alpha * (n / (1 - rho * area_share) + m / (1 - rho * modulus_share)) <= 1

    alpha = largest_factors(hold, without_shear)
    characteristic, design = np.where(without_shear * V > V_R / 2, alpha, NEVER)
    point = first_lowest(characteristic if characteristic.min() < NEVER else design)
    rho = shear_reduction(alpha[0, point] * V[point] / V_R[0, point])
    working = _forces_at(tubes, point) | _resistances(tubes, point // tubes.elements.x.shape[1])
    working |= {"v_ed_kn": V[point] / 1e3, "v_rk_kn": V_R[0, point] / 1e3, "rho": rho}
    working |= {"area_share": area_share[point], "modulus_share": modulus_share[point]}
    return outcome(alpha[0, point], design.min(), **working)
