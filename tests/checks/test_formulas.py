"""The clauses' formulas against examples that were worked independently of this code. All steel is S355."""

import math

import numpy as np
import pytest
from pytest import approx

from gmnia.checks.annex_b import BeamColumn, moment_factor
from gmnia.steel import joints
from gmnia.steel.effective import effective_area, effective_modulus, effective_tube, internal_rho, outstand_rho
from gmnia.steel.hollow import HollowSection
from gmnia.steel.isection import ISection
from gmnia.steel.webs import LoadedWeb, flange_shear, shear_slenderness

GIRDER = ISection(np.array(1030.0), np.array(400.0), 15, np.array(400.0), 15, 8)


def test_effective_section_of_a_plate_girder():
    assert (outstand_rho(196, 15, 355), internal_rho(1000, 8, 355)) == approx((0.907, 0.340), abs=1e-3)
    assert effective_area(GIRDER, 355) == approx((13621, 0), abs=1)
    assert effective_modulus(GIRDER, 355) == approx(6.592e6, rel=1e-3)


def test_effective_area_of_a_thin_tube():
    slenderness = 188 / 4 / (28.4 * math.sqrt(235 / 355) * 2)
    lost = 4 * 4 * 188 * (1 - (slenderness - 0.22) / slenderness**2)
    assert effective_tube(HollowSection(200, 200, 4, 0), 355)[0] == approx(200**2 - 192**2 - lost)


def test_shear_buckling_of_a_plate_girder():
    assert shear_slenderness(1000, 8, 355, 2000) == approx(1.631, rel=1e-3)
    assert flange_shear(np.array(400.0), 15, 1000, 8, 355, 355, 2000) == approx(56.0e3, rel=1e-3)


@pytest.mark.parametrize(("kind", "force"), [("a", 510.5), ("b", 400.5), ("c", 225.7)])
def test_patch_loading_of_a_plate_girder(kind, force):
    assert LoadedWeb(1000, 8, 400, 15, 2000, 355, 210e3).resistance(kind, 200).F_Rk == approx(1e3 * force, rel=1e-3)


def test_interaction_factors_of_an_i_section():
    member = BeamColumn(0.2, 0.4, 0.1, 0.5, 1.2, plastic=True, C_my=0.6, C_mLT=0.6)
    assert (member.k_yy(1), member.k_zy(1)) == approx((0.636, 0.886), abs=1e-3)


@pytest.mark.parametrize(
    ("diagram", "factor"),
    [
        (lambda s: s, 0.6),
        (lambda s: 1 - 2 * s, 0.4),
        (lambda s: s * (1 - s), 0.95),
        (lambda s: np.minimum(s, 1 - s), 0.9),
        (lambda s: s * (1 - s) / 2 - 1 / 12, 0.5),  # fixed ends: 0.1 - 0.8 (-0.5)
        (lambda s: np.minimum(np.minimum(s, 1 - s), 0.2), 1.0),  # not in Table B.3
    ],
)
def test_equivalent_moment_factors(diagram, factor):
    s = np.linspace(0, 1, 41)
    assert moment_factor(s, diagram(s)) == approx(factor)


def test_joints_of_square_tubes():
    chord, brace, sine = HollowSection(200, 200, 8, 8), HollowSection(120, 120, 5, 5), math.sqrt(0.5)
    k_n, gap = joints.chord_stress_factor(0.7, 0.6), joints.gap_joint(chord, brace, sine, 0.6, 355)
    shear = joints.gap_shear_area(chord, 50) * 355 / math.sqrt(3) / sine
    found = (k_n * gap["chord face"], shear, gap["brace"], gap["punching shear"])
    assert found == approx((505.5e3, 991.2e3, 739.8e3, 1176.6e3), rel=1e-3)
    assert k_n * joints.single_joint(chord, brace, 1, 355, 355)["chord face"] == approx(176.5e3, rel=1e-3)
