import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from members import beam
from pytest import approx

from gmnia.steel import materials
from gmnia.steel.buckling import reduction_factor
from gmnia.steel.hollow import HollowSection


def test_chord_has_penelovs_properties():
    tube = HollowSection.from_name("SHS 40x2.5")
    assert (tube.area, tube.I_y, tube.W_pl_y) == approx((359, 82100, 4970), rel=1e-3)


def test_sharp_tube_is_a_difference_of_rectangles():
    tube = HollowSection.from_name("RHS 80x40x3", corner_radius=0)
    assert (tube.area, tube.I_z) == approx((80 * 40 - 74 * 34, (80 * 40**3 - 74 * 34**3) / 12))


@pytest.mark.parametrize("name", ["SHS 40×2,5", "shs 40x40x2.5", " Shs40 X 2.5 ", "SHS 40х2.5", "RHS 40*40*2.5"])
def test_section_names_as_people_type_them(name):
    assert HollowSection.from_name(name) == HollowSection(40, 40, 2.5, 2.5)


@given(st.text(max_size=30) | st.from_regex(r"[SR]HS \d{1,4}(x\d{1,3}(\.\d)?){0,3}", fullmatch=True))
def test_section_name_is_read_or_refused_with_a_remedy(name):
    try:
        assert HollowSection.from_name(name).area > 0
    except ValueError as error:
        assert len(str(error)) > 20


@pytest.mark.parametrize(
    ("fy", "fu", "eps_sh", "eps_u", "c1", "f_c1"),
    [(235, 360, 0.015, 0.2083, 0.3040, 313.1), (355, 490, 0.01745, 0.1653, 0.3292, 439.4)],
)
def test_quad_linear_corners(fy, fu, eps_sh, eps_u, c1, f_c1):
    expected = [(fy / 210e3, fy), (eps_sh, fy), (c1 * eps_u, f_c1), (eps_u, fu)]
    assert np.array(materials.quad_linear(210e3, fy, fu)) == approx(np.array(expected), rel=5e-4)


@pytest.mark.parametrize("model", ["cold_formed", "ramberg_osgood"])
def test_fy_is_the_proof_stress_of_cold_formed_steel(model):
    strain, stress = np.transpose(beam(changes={"material": {"model": model, "fy": 450, "fu": 520}}).steel.points)
    assert np.interp(450, stress, strain) - 450 / 210e3 == approx(0.002)


@pytest.mark.parametrize(("curve", "chi"), [("a0", 0.7253), ("a", 0.6656), ("b", 0.5970), ("c", 0.5399), ("d", 0.4671)])
def test_buckling_curves_at_unit_slenderness(curve, chi):
    assert reduction_factor(1.0, curve) == approx(chi, abs=1e-4)


def test_plastic_modulus_of_a_monosymmetric_section():
    # 1500 + 1960 + 750 mm2: half of it lies below a level 1355/7 mm up the web.
    section, up = beam(bottom_flange={"width": 75, "thickness": 10}).ibeam.section(0), 1355 / 7
    assert section.W_pl == approx(750 * (up + 5) + 7 * (up**2 + (280 - up) ** 2) / 2 + 1500 * (285 - up))
