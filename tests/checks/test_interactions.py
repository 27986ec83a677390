"""Where two effects meet in one section, worked by hand."""

import math

import pytest
from members import E, G, beam, column, rolled, small_truss
from pytest import approx

from gmnia import estimate
from gmnia.assessment import estimate_case
from gmnia.beam.solution import BeamSolution
from gmnia.checks.tube_members import Tubes
from gmnia.checks.verdict import Candidate, by_gmnia
from gmnia.lower import lower
from gmnia.model import OUT_OF_PLANE
from gmnia.report.workings import lay_out

S355, EPSILON = {"material.grade": "S355"}, math.sqrt(235 / 355)


def check(case, name):
    """The report's formulas must give it too."""
    found = estimate(case)[f"estimate.checks.{name}"]
    for step in lay_out(case, name, found).steps:
        assert step.worked_out == approx(step.value, rel=1e-5)
    return found


def moments(size, axis="y"):
    return {"kind": "end_moments", "left": size, "right": size, "axis": axis}


def plates(width, flange, web):
    return {"top_flange": {"width": width, "thickness": flange}, "web": {"thickness": web}}


def last_of_class_2(c, t):
    """The axial force in kN of one web at the limit of Table 5.2, c/t = 456 epsilon/(13 alpha - 1)."""
    alpha = (456 * EPSILON * t / c + 1) / 13
    return (2 * alpha - 1) * c * t * 355 / 1e3


def test_a_web_keeps_its_plastic_resistance_only_while_it_is_in_class_2():
    """The plastic resistance would be 1.10, and the elastic one is 0.82."""
    case = rolled({"kind": "axial", "value": 950}, moments(680), section="IPE 500", changes=S355)
    assert check(case, "ec3_sections")["alpha_rk"] == approx(last_of_class_2(426, 10.2) / 950, rel=1e-3)


def test_so_do_the_webs_of_a_tube():
    case = column(1500, "RHS 300x150x6.3", {"loads": [{"kind": "axial", "value": 500}, moments(110)]})
    assert check(case, "ec3_sections")["alpha_rk"] == approx(2 * last_of_class_2(281.1, 6.3) / 500, rel=1e-3)


def test_a_sideways_moment_lowers_the_class_of_a_deep_tube():
    """Its webs have c/t = 70 epsilon, which is class 1 in pure bending alone."""
    tubes = [column(2000, "RHS 300x100x5", {"loads": [moments(80), moments(M_z, "z")]}) for M_z in (0.01, 12)]
    assert [estimate(tube)["estimate.section_class"] for tube in tubes] == [1, 3]


@pytest.mark.parametrize(("direction", "axis"), [("z", "z"), ("y", "y")])
def test_shear_weakens_a_tube_about_both_axes(direction, axis):
    """With 16 mm corners it has M_pl = 151.4 kNm and V_pl = 613 kN. The sheared walls give 33 and 67 % of the two moments."""
    push = {"kind": "point", "x": 150, "value": 650, "direction": direction}
    found = check(
        column(1000, "SHS 200x8", {"loads": [push, moments(60, axis)], "column.corner_radius": 8}),
        "ec3_biaxial_sections",
    )
    alpha = found["alpha_rk"]
    rho = (2 * alpha * 552.5 / 613 - 1) ** 2
    assert alpha * (82.9 / (1 - 0.33 * rho) + 60 / (1 - 0.67 * rho)) / 151.4 == approx(1, rel=0.01)


def test_shear_weakens_an_i_section_that_is_bent_sideways():
    """By eq. 6.30, beside the linear sum. Each flange takes half of M_z."""
    load = {"kind": "point", "x": 400, "value": 1000}
    case = beam(load, moments(40, "z"), span=1600, depth=400, **plates(200, 15, 10), changes=S355)
    alpha = check(case, "ec3_biaxial_sections")["alpha_rk"]
    rho = (2 * alpha * 750e3 / (3700 * 355 / math.sqrt(3)) - 1) ** 2
    M_y, M_z = (3000 * 385 + (1 - rho) * 10 * 370**2 / 4) * 355, 2 * 15 * 200**2 / 4 * 355
    assert rho > 0.5 and alpha * (300e6 / M_y + 40e6 / M_z) == approx(1, rel=0.01)


def test_a_sideways_moment_counts_beside_a_patch_load():
    """EN 1993-1-5 eq. 4.15."""
    load, sizes = {"kind": "point", "x": 2000, "value": 560, "height": "top"}, plates(300, 20, 8)
    straight, bent = (
        check(beam(load, *more, span=4000, depth=600, **sizes), "ec3_patch_bending")["working"]["eta_1"]
        for more in ([], [moments(30, "z")])
    )
    assert bent - straight == approx(30e6 / (2 * 20 * 300**2 / 6 * 225), rel=0.05)


LINE = {"kind": "udl", "value": 70, "height": "top"}
POINT = {"kind": "point", "x": 1950, "value": 180, "height": "top"}


def patch_working(*loads):
    return check(beam(*loads, depth=1000, end_plate=30, **plates(400, 30, 7)), "ec3_patch")["working"]


def test_a_patch_load_is_checked_with_the_long_line_load_under_it():
    working = patch_working(LINE, POINT)
    assert working["f_ed_kn"] == approx(180 + 70 * working["l_y_mm"] / 1e3)
    # Line loads count over two depths of the web.
    assert patch_working(LINE, LINE | {"value": 200, "x1": 1500, "x2": 2400})["f_ed_kn"] == approx(180 + 70 * 1.88)


def test_a_wider_load_that_pulls_does_not_relieve_a_point_load():
    assert patch_working(POINT, LINE | {"value": -60, "x1": 1200, "x2": 2700})["f_ed_kn"] == approx(180)


def test_a_web_is_classed_under_the_tension_at_which_the_member_buckles():
    """Its c/t is 85.3. As class 2 it would buckle at N = 453 kN, where that class ends at c/t = 82.8."""
    tie = {"kind": "axial", "value": -160}
    case = beam(moments(300), tie, span=2500, depth=800, **plates(200, 16, 9), changes=S355)
    assert estimate(case)["estimate.section_class"] == 3


def test_a_post_between_long_openings_carries_the_shear_of_a_pitch():
    """It is a little wider than they are high. The tees' centroids are 567 mm apart."""
    openings = [{"x": [800, 1601], "width": 600, "height": 200}]
    load = {"kind": "point", "x": 3000, "value": 300}
    found = check(beam(load, depth=600, openings=openings, **plates(300, 20, 6)), "opening_posts")
    centroid = (6000 * 10 + 1080 * 110) / 7080
    assert found["working"]["v_post_kn"] == approx(150 * 801 / (600 - 2 * centroid))


def test_a_tee_takes_the_effective_width_of_a_thin_flange():
    """A 400 x 10 flange in S355 has rho = 0.66 by EN 1993-1-5 eq. 4.3."""
    sizes = {"depth": 500, "openings": [{"x": 3000, "width": 200, "height": 400}], **plates(400, 10, 8)}
    found = check(beam(moments(100), **sizes, changes=S355), "opening_tees")
    slenderness = 19.6 / (28.4 * EPSILON * math.sqrt(0.43))
    width = 8 + 392 * (slenderness - 0.188) / slenderness**2
    assert found["working"]["n_tee_rk_kn"] == approx((10 * width + 8 * 40) * 0.355, rel=0.02)


def test_a_chord_with_a_loose_end_is_not_taken_as_pinned():
    """Nothing holds the ends of a hung truss's bottom chord. Its thin diagonals would buckle first, were they pinned."""
    keys = {"span": 12_000, "depth": 1200, "panels": 8, "pattern": "pratt", "support": "top", "diagonals": "SHS 20x2"}
    held = [{"kind": "fork", "x": [3000, 4500, 6000, 7500, 9000]}]
    loads = [{"kind": "udl", "value": -1, "height": "top"}]
    case = small_truss({f"truss.{key}": value for key, value in keys.items()} | {"restraints": held, "loads": loads})
    members = Tubes(BeamSolution(lower(case))).compressed_members()
    pinned = [each.planes[OUT_OF_PLANE].pinned for each in members if each.name == "bottom chord"]
    assert pinned == [False, True, True, True, True, False]


def test_an_i_that_is_wider_than_deep_tips_under_a_sideways_moment():
    """The classical M_cr with the axes exchanged, on curve d. Its flanges are of class 3."""
    I_y, I_t, I_w = (
        2 * (3600 * 44**2 + 300 * 12**3 / 12) + 8 * 76**3 / 12,
        (600 * 12**3 + 76 * 8**3) / 3,
        27e6 * 88**2 / 2,
    )
    euler = math.pi**2 * E * I_y / 15_000**2
    M_Rk, M_cr = 2 * 12 * 300**2 / 6 * 235, euler * math.sqrt(I_w / I_y + G * I_t / euler)
    slenderness = math.sqrt(M_Rk / M_cr)
    phi = 0.5 * (1 + 0.76 * (slenderness - 0.2) + slenderness**2)
    plates = {"depth": 100, "top_flange": {"width": 300, "thickness": 12}, "web": {"thickness": 8}}
    case = beam({"kind": "end_moments", "left": 1, "right": 1, "axis": "z"}, span=15_000, **plates)
    found = check(case, "ec3_flat_tube")
    assert found["alpha_rk"] == approx(M_Rk / 1e6 / (phi + math.sqrt(phi**2 - slenderness**2)), rel=0.02)
    assert found["counts"] and not found["covered_by_shells"]


def test_no_gmnia_replaces_the_lateral_torsional_check_of_a_tube():
    """Its shells have no bow, and reach the critical moment."""
    case = rolled(section="RHS 300x50x8 hot-finished", span=15_000, changes=S355)
    found = estimate_case(case)
    verdict = by_gmnia(found, Candidate(found.alpha_cr, "yielding", "x = 7500 mm"), found.alpha_cr)
    assert verdict.check == "ec3_ltb" and verdict.alpha_rd < 0.6 * found.alpha_cr


def test_a_square_tube_on_soft_ends_tips_under_a_load_on_a_post():
    """It rolls once P times its height is the two springs' stiffness."""
    post = {"kind": "point", "x": 1500, "value": 25, "height": "shear_centre", "offset": 550}
    result = estimate(rolled(post, section="SHS 100x5", span=3000, left={"twist": 5}, right={"twist": 5}, changes=S355))
    assert result["estimate.alpha_cr"] == approx(10 / (25 * 0.55), rel=0.06)
    assert result["verdict.outcome"] == "fail" and result["verdict.alpha_rd"] < result["estimate.alpha_cr"]


def _on_a_prop(section, eccentricity):
    load = {"kind": "point", "value": 20, "x": 3000, "height": "top", "eccentricity": eccentricity}
    return rolled(load, section=section, restraints=[{"kind": "vertical", "x": 3000}])


def test_a_load_over_a_prop_bends_nothing_but_tips_a_tee():
    """Its torque grows as 1/(1 - alpha/alpha_cr), so the inverses of the two factors add up."""
    result = estimate(case := _on_a_prop({"tee": "IPE 300"}, 10))
    in_torsion, critical = result["estimate.checks.ec3_wall_sections.alpha_rk"], result["estimate.alpha_cr"]
    assert in_torsion > 5 * critical
    assert check(case, "ec3_bending_torsion")["alpha_rk"] == approx(1 / (1 / in_torsion + 1 / critical), rel=1e-3)


@pytest.mark.parametrize("eccentricity", [0, 10])
@pytest.mark.parametrize("section", ["IPE 200", "UPE 200", "L 100x100x8", "RHS 200x100x6", {"tee": "IPE 300"}], ids=str)
def test_no_formula_passes_a_member_above_its_critical_load(section, eccentricity):
    result = estimate(case := _on_a_prop(section, eccentricity))
    assert result["verdict.outcome"] == "open" or result["verdict.alpha_rd"] <= 1.001 * result["estimate.alpha_cr"]
    for name, found in result["estimate.checks"].items():
        assert not found["applies"] or lay_out(case, name, found)


def test_first_yield_under_a_sideways_moment_is_elastic_though_the_classes_differ_along_the_member():
    """The web is in class 4 at the right end, where it is only compressed, and plastic at the left one."""
    loads = {"kind": "end_moments", "left": 40}, {"kind": "end_moments", "left": 2, "axis": "z"}
    found = estimate(beam(*loads, {"kind": "axial", "value": 100}, web={"thickness": 6}))
    I_y = (150 * 300**3 - 144 * 280**3) / 12
    stress = 100e3 / 4680 + 40e6 * 150 / I_y + 1e6 / (10 * 150**2 / 6)
    assert found["estimate.alpha_yield"] == approx(235 / stress, rel=0.005)
