"""Sections and member buckling of I-beams by EN 1993-1-1:2005."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from gmnia.beam.bays import Bay, find_bays
from gmnia.beam.scope import require
from gmnia.checks.annex_b import BeamColumn, moment_factor
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.check import Finding, lowest, of_section, outcome
from gmnia.checks.factors import NEVER, factor, first_lowest, rounded
from gmnia.checks.member_buckling import bent_beam, reduced, strut
from gmnia.steel.buckling import IMPERFECTION_FACTORS, reduction_factor
from gmnia.structure import EndMoments, LineLoad, PointLoad, forks_among

_UNIFORM_ONLY = "it is for uniform members; see 6.3.4"


def sections(beam: BeamSections) -> Finding:
    """6.2.3 to 6.2.5 and 6.2.9, at every station."""
    factors = beam.section_factors
    i = first_lowest(factors)
    working = beam.working_at(i)
    if beam.N[i] and beam.moment_weight[i] < 1:
        working["web_share"] = 2 * (1 - beam.moment_weight[i])
    return of_section(factors[i], float(factor(1.0, beam.section_usage[i])), beam.options.design.gamma_m0, working)


def _bay_by_bay(beam: BeamSections, bays: list[Bay], whole: float, rate: Callable[[Bay, float], Finding]) -> Finding:
    """Rate each bay with the highest of three lower bounds on its critical factor."""
    require(math.isfinite(whole), "the member cannot buckle sideways")
    if len(bays) == 1:
        return rate(bays[0], whole)

    def rated(bay: Bay, alone: float = 0.0, with_neighbours: float = 0.0) -> Finding:
        bounds = {
            "the whole member": whole,
            "this bay, cut free": alone,
            "this bay and its neighbours, cut free": with_neighbours,
        }
        source = max(bounds, key=lambda name: round(min(bounds[name] / whole, NEVER), 6))
        found = rate(bay, bounds[source])
        working = found.working | {"bay_from_mm": bay.x1, "bay_to_mm": bay.x2}
        return replace(found, working=working, note=f"The critical load is that of {source}.")

    weakest = min(bay.alpha_alone for bay in bays)
    bays = [bay for bay in bays if bay.contains(beam.x).any()]
    findings: list[Finding] = []
    least = math.inf
    for alone, i in sorted((rounded(rated(bay, bay.alpha_alone).alpha_rd), i) for i, bay in enumerate(bays)):
        if alone >= least:
            break  # a further bound could only raise this bay and those after it
        findings.append(rated(bays[i], bays[i].alpha_alone, bays[i].alpha_with_neighbours()))
        least = min(least, rounded(findings[-1].alpha_rd))
    found = lowest(sorted(findings, key=lambda finding: finding.working["bay_from_mm"]))
    if found.alpha_rk and found.alpha_rk > weakest:
        # The weakest bay then leans on the others, so none of them may be cut free.
        return lowest(map(rated, bays))
    return found


def flexural(beam: BeamSections) -> Finding:
    require(beam.is_compressed and not beam.is_bent, "it is for compression without bending")
    require(beam.prismatic, _UNIFORM_ONLY)
    require(np.abs(beam.e_N).max() < 1e-6, "the centroid of what resists lies off the force, which bends it; see 6.3.4")
    axes = ("y", beam.solved.in_plane, beam.curve_y, beam.s.I_y), ("z", beam.solved.lateral, beam.curve_z, beam.s.I_z)
    N = float(beam.N.max())
    return lowest(
        strut(beam.structure, N, mode.alpha * N, float(beam.A.min()), I[0], curve, axis=axis)
        for axis, mode, curve, I in axes
    )


def require_bending(beam: BeamSections) -> None:
    require(beam.is_bent and not beam.solved.largest_axial, "it is for bending without axial force")


def lateral_torsional(beam: BeamSections, W: np.ndarray, inside: np.ndarray, alpha_cr: float) -> Finding:
    """6.3.2.2 for the most stressed of some stations."""
    i = first_lowest(factor(W * beam.fy, beam.M * inside))
    return bent_beam(beam.structure, float(beam.M[i] * inside[i]), W[i], alpha_cr, beam.ltb_curve, x_mm=beam.x[i])


def bending_of_bays(beam: BeamSections) -> Finding:
    require_bending(beam)
    return _bay_by_bay(
        beam,
        beam.bays,
        beam.solved.lateral.alpha,
        lambda bay, alpha: lateral_torsional(beam, beam.W, bay.contains(beam.x), alpha),
    )


def ltb(beam: BeamSections) -> Finding:
    beam.require_flat_web()
    require(beam.prismatic, _UNIFORM_ONLY)
    return bending_of_bays(beam)


def corrugated(beam: BeamSections) -> Finding:
    require(beam.s.corrugated, "it is for corrugated webs")
    return bending_of_bays(beam)


def _k_c(beam: BeamSections) -> float:
    """Table 6.6, for a single load on an unrestrained simple span; otherwise 1, on the safe side."""
    load, span = beam.solved.loads[0], beam.shape.span
    is_simple = beam.shape.on_forks and not beam.member.is_restrained and len(forks_among(beam.member.holds)) <= 2
    if len(beam.solved.loads) > 1 or not is_simple:
        return 1.0
    if isinstance(load, EndMoments):
        small, large = sorted((load.left, load.right), key=abs)
        return 1 / (1.33 - 0.33 * small / large)
    if isinstance(load, LineLoad):
        return 0.94 if load.extent == (0, span) else 1.0
    return 0.86 if isinstance(load, PointLoad) and load.x == span / 2 else 1.0


def ltb_welded(beam: BeamSections) -> Finding:
    beam.require_flat_web()
    require(beam.prismatic, _UNIFORM_ONLY)
    require_bending(beam)
    require(beam.symmetric, "it is applied here to doubly symmetric sections only")
    # Table 6.5 puts a rolled section on the next lower curve.
    curve = beam.options.imperfection.curve or {"a": "b", "b": "c"}.get(beam.ltb_curve, beam.ltb_curve)
    k_c = _k_c(beam)

    def rate(bay: Bay, alpha_cr: float) -> Finding:
        general = lateral_torsional(beam, beam.W, bay.contains(beam.x), alpha_cr)
        slenderness = general.working["slenderness"]
        phi = 0.5 * (1 + IMPERFECTION_FACTORS[curve] * (slenderness - 0.4) + 0.75 * slenderness**2)  # eq. 6.57
        f = min(1 - 0.5 * (1 - k_c) * (1 - 2 * (slenderness - 0.8) ** 2), 1.0)  # eq. 6.58
        chi = min(1 / (phi + math.sqrt(phi**2 - 0.75 * slenderness**2)) / f, 1.0, 1 / max(slenderness, 1) ** 2)
        alpha_rd = general.alpha_rd * chi / general.working["chi"]
        working = general.working | {"curve": curve, "k_c": k_c, "f": f, "chi": chi}
        subject = "rolled sections" if beam.s.r else "equivalent welded sections"
        return Finding(alpha_rd * beam.options.design.gamma_m1, alpha_rd, working, subject=subject)

    return _bay_by_bay(beam, beam.bays, beam.solved.lateral.alpha, rate)


def _spans(beam: BeamSections) -> Iterator[tuple[np.ndarray, float]]:
    """The stations of each span between vertical supports, and its C_my. A free end sways, which Table B.3 gives 0.9."""
    for x1, x2 in pairwise(np.unique([0.0, *beam.solved.springs, beam.shape.span])):
        if (inside := (beam.x > x1) & (beam.x < x2)).any():
            yield inside, max(moment_factor(beam.x[inside], beam.M[inside]), 0.9 if beam.solved.sways else 0.0)


def interaction(beam: BeamSections) -> Finding:
    """6.3.3 with Annex B. N_cr is that under the axial force alone, and M_cr that under the other loads alone."""
    require(beam.is_compressed and beam.is_bent, "it is for compression with bending")
    beam.require_flat_web()
    require(
        beam.prismatic and beam.symmetric and not beam.pierced and beam.solved.is_uniform,
        "it is for uniform, doubly symmetric members; see 6.3.4",
    )
    column, bent = beam.solved.axial_alone, beam.solved.bending_alone
    held, spans = np.array([hold.x for hold in beam.member.holds]), list(_spans(beam))

    def rate(bay: Bay, alpha_cr: float) -> Finding:
        """A bay may run over several spans, each with a C_my of its own."""
        stretches = [(span & bay.contains(beam.x), C_my) for span, C_my in spans]
        return lowest(rate_stretch(bay, alpha_cr, stretch, C_my) for stretch, C_my in stretches if stretch.any())

    def rate_stretch(bay: Bay, alpha_cr: float, stretch: np.ndarray, C_my: float) -> Finding:
        inside, alpha_cr = bay.contains(beam.x), alpha_cr if alpha_cr < NEVER else math.inf
        i = int(np.argmax(np.where(stretch, np.abs(beam.M), -1)))
        n, m = float(beam.n[i]), float(beam.m[i])
        lambda_LT = math.sqrt(float(factor(1.0, beam.m[inside].max())) / alpha_cr)
        chi_LT = reduction_factor(lambda_LT, beam.ltb_curve)
        # Table B.3 knows no bay with a free end, or with one flange held along it.
        irregular = beam.shape.tips or beam.member.decks or np.any((held > bay.x1) & (held < bay.x2))
        C_mLT = 1.0 if irregular else moment_factor(beam.x[inside], beam.M[inside])
        alphas, curves = (beam.solved.in_plane.alpha, column.lateral.alpha), (beam.curve_y, beam.curve_z)
        member, chis = BeamColumn.of(
            n, m / chi_LT, alphas, curves, plastic=beam.classes[i] <= 2, C_my=C_my, C_mLT=C_mLT
        )
        alpha, working = member.resistance()
        return outcome(
            alpha,
            alpha / beam.options.design.gamma_m1,
            **beam.working_at(i),
            n_cr_y_kn=beam.solved.in_plane.alpha * beam.N[i] / 1e3,
            n_cr_z_kn=column.lateral.alpha * beam.N[i] / 1e3,
            m_cr_knm=alpha_cr * float(np.abs(beam.M[inside]).max()) / 1e6,
            **working,
            slenderness_lt=lambda_LT,
            **chis,
            chi_lt=chi_LT,
            curves=f"{beam.curve_y}/{beam.curve_z}/{beam.ltb_curve}",
        )

    edges = [0.0, *(bay.x2 for bay in beam.bays)]
    return _bay_by_bay(beam, find_bays(bent, edges), min(bent.lateral.alpha, NEVER), rate)


def general(beam: BeamSections) -> Finding:
    """6.3.4. In-plane buckling enters alpha_ult,k by its reduction factor and by amplifying the moments."""
    if not beam.solved.largest_axial:
        beam.require_flat_web()
    n, m, curve, softening = beam.n, beam.m, beam.ltb_curve, 1 / beam.solved.in_plane.alpha
    in_plane = {"alpha_cr_y": beam.solved.in_plane.alpha} if softening or beam.is_compressed else {}
    chi_y = np.ones_like(n)
    if beam.is_compressed:
        chi_y[beam.N > 0] = reduction_factor(
            1 / math.sqrt(beam.solved.alpha_as_strut * n[beam.N > 0].max()), beam.curve_y
        )
        n = n / chi_y
        worse = max(curve, beam.curve_z, key=lambda name: IMPERFECTION_FACTORS[name])
        curve = worse if m.max() > 1e-6 * n.max() else beam.curve_z
    total = n + m + softening  # alpha n + alpha m/(1 - alpha/alpha_cr,y) = 1
    usage = (total + np.sqrt(np.maximum(total**2 - 4 * n * softening, 0))) / 2

    def rate(bay: Bay, alpha_cr: float) -> Finding:
        factors = factor(1.0, usage * bay.contains(beam.x))
        i = first_lowest(factors)
        working = beam.working_at(i) | in_plane | ({"chi_y": chi_y[i]} if beam.N[i] > 0 else {})
        working |= {"alpha_ult_k": factors[i], "alpha_cr_op": alpha_cr}
        return reduced(beam.structure, float(factors[i]), alpha_cr, curve, **working)

    # A strut that is held sideways all along can still buckle in its plane.
    return _bay_by_bay(beam, beam.bays, min(beam.solved.lateral.alpha, NEVER if softening else math.inf), rate)
