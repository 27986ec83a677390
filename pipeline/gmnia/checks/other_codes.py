"""Checks from outside the Eurocodes, for comparison: Kuś 2012, SP 16, SP 294 and AISC 360."""

import math

import numpy as np

from gmnia.beam.scope import require
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.check import Finding, lowest, outcome
from gmnia.checks.en1993_1_1_beams import lateral_torsional, require_bending
from gmnia.checks.tube_members import CompressionMember, Tubes
from gmnia.steel import other_codes
from gmnia.steel.hollow import RoundSection
from gmnia.structure import LineLoad


def kus(beam: BeamSections) -> Finding:
    """The elastic modulus of the most stressed section, with the curve of 6.3.2.2."""
    beam.require_flat_web()
    require_bending(beam)
    require(beam.solved.is_uniform and not beam.shape.cover_plates, "it is for a member without steps or hinges")
    require(beam.section_class < 4, "it uses the gross section, and this one is in class 4")
    return lateral_torsional(beam, beam.s.W_el, np.ones_like(beam.x, dtype=bool), beam.solved.lateral.alpha)


def _makeev_strength(beam: BeamSections) -> float:
    load, design = beam.solved.member.loads[0], beam.options.design
    is_alone = len(beam.solved.member.loads) == len(beam.solved.loads) == 1
    is_on_top = isinstance(load, LineLoad) and load.value > 0 and load.height == "top"
    is_all_along = isinstance(load, LineLoad) and load.extent == (0, beam.shape.span)
    is_plain = beam.prismatic and beam.symmetric and not beam.shape.radius
    is_simple = beam.shape.on_forks and not beam.member.is_restrained
    require(
        is_alone and is_on_top and is_all_along and is_plain and is_simple,
        "it is applied to a uniform, welded simple beam under a full UDL on its top flange",
    )
    return require(design.ry, "give the design strength, design.ry")


def sp16(beam: BeamSections) -> Finding:
    R_y, s = _makeev_strength(beam), beam.s
    require(not s.corrugated, "it is for flat webs; Makeev applies it to an equivalent flat web")
    working = other_codes.sp16_beam(beam.shape.span, s.h_w[0], s.t_w, s.b_top[0], s.t_top, beam.solved.steel.E, R_y)
    require(
        0.1 <= working["alpha"] <= 40 and working["phi_b"] <= 0.85,
        "its formula holds for alpha to 40 and phi to 0.85",
    )
    M_Rd = working["phi_b"] * working["w_mm3"] * R_y * beam.options.design.gamma_c
    return outcome(None, float(M_Rd) / beam.solved.peak_moment, **working, m_rd_knm=M_Rd / 1e6)


def sp294(beam: BeamSections) -> Finding:
    """The top flange alone, as a pinned column. Curve b is inferred from Makeev's numbers."""
    R_y, s = _makeev_strength(beam), beam.s
    require(s.corrugated, "it is for corrugated webs")
    slenderness = float(beam.shape.span * math.sqrt(12) / s.b_top[0] * math.sqrt(R_y / beam.solved.steel.E))
    phi = other_codes.sp16_column(slenderness)
    M_Rd = float(phi * s.A_top[0] * R_y * beam.options.design.gamma_c * s.h_s[0])
    return outcome(None, M_Rd / beam.solved.peak_moment, slenderness=slenderness, phi=phi, m_rd_knm=M_Rd / 1e6)


def aisc(tubes: Tubes) -> Finding:
    E, fy = tubes.structure.steel.E, tubes.fy

    def strut(member: CompressionMember) -> Finding:
        tube = member.tube
        if isinstance(tube, RoundSection):
            require(tube.h / tube.t <= 0.11 * E / fy, "the wall is slender (E7)")
        else:
            require(
                (max(tube.h, tube.b) - 3 * tube.t) / tube.t <= 1.4 * math.sqrt(E / fy), "the walls are slender (E7)"
            )
        elastic = member.alpha_cr * member.N / tube.area
        critical = other_codes.aisc_critical_stress(fy, elastic)
        alpha = critical * tube.area / member.N
        stresses = {
            "n_ed_kn": member.N / 1e3,
            "f_e_mpa": elastic,
            "f_cr_mpa": critical,
            "p_n_kn": critical * tube.area / 1e3,
        }
        return outcome(alpha, tubes.options.design.phi_c * alpha, **member.place, **stresses)

    return lowest(map(strut, tubes.compressed_members()))
