"""Formulas against the values of other programs and of published tables."""

import pytest
from members import beam, column, rolled
from pytest import approx

from gmnia import estimate, load_case


@pytest.mark.parametrize(("section", "length", "kn"), [("HEB 200", 3400, 2144), ("IPE 200", 1500, 873)])
def test_s460_takes_the_lower_curves_about_z(section, length, kn):
    case = column(length, section, {"material.grade": "S460"})
    assert estimate(case)["estimate.eurocode.alpha_rk"] == approx(kn, rel=2e-3)


@pytest.mark.parametrize(
    ("name", "changes", "kn"), [("tapered_frame", {"frame.knee_web": 14}, 1961), ("portal_frame", {}, 1104)]
)
def test_a_stocky_knee_yields_by_en_1993_1_8(name, changes, kn):
    assert estimate(load_case(name, changes))["estimate.checks.ec3_knee.working.v_rk_kn"] == approx(kn, rel=2e-3)


def test_three_longitudinal_stiffeners_take_eq_a5():
    flats = [{"below_top": depth, "width": 100, "thickness": 10} for depth in (600, 1200, 1800)]
    plates = {"depth": 2460, "top_flange": {"width": 500, "thickness": 30}, "web": {"thickness": 8}, "end_plate": 30}
    ribs = [{"x": 2400, "thickness": 30}]
    load = {"kind": "point", "x": 2400, "value": 100, "height": "top"}
    case = beam(
        load, span=4800, stiffeners=ribs, longitudinal_stiffeners=flats, changes={"material.grade": "S355"}, **plates
    )
    assert estimate(case)["estimate.checks.ec3_shear.working.slenderness_w"] == approx(1.455, rel=2e-3)


def test_a_hot_finished_tube_has_the_section_of_the_tables():
    """EN 10210-2 gives SHS 100x10 an area of 34.9 cm² and 462 cm⁴."""
    case = column(4000, "SHS 100x10 hot-finished")
    assert (case.tube.section.area, case.tube.section.I_y) == approx((3490, 4.62e6), rel=2e-3)
    assert estimate(case)["estimate.eurocode.alpha_rk"] == approx(495, rel=3e-3)


@pytest.mark.parametrize("corners", ["equivalent", "true"])
def test_its_shells_buckle_at_the_tables_load(solve, corners):
    case = column(4000, "SHS 100x10 hot-finished", {"column.corners": corners})
    assert solve(case, "lba")["lba.alpha_cr"] == approx(3.14159**2 * 210 * 4.62e6 / 4000**2, rel=0.02)


def test_a_hybrid_girder_beyond_the_standard_is_told():
    case = beam(web={"thickness": 7, "grade": "S235"}, changes={"material.grade": "S690Q"})
    assert "4.3(6)" in " ".join(case.warnings)


def test_tension_improves_a_tubes_class_only_as_far_as_it_is_there_at_buckling():
    def section_class(span):
        loads = {"kind": "end_moments", "left": 100, "right": 100}, {"kind": "axial", "value": -65}
        return estimate(rolled(*loads, section="RHS 360x50x4", span=span))["estimate.section_class"]

    assert (section_class(1000), section_class(30_000)) == (2, 3)
