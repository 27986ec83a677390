"""Columns and trusses in S355, against hand calculations. Sharp corners keep the sections' properties simple."""

import math

import pytest
from members import E, column, small_truss
from pytest import approx

from gmnia import estimate, load_case, parse_case
from gmnia.assessment import estimate_case
from gmnia.report.text import estimate_summary

SHARP = {"column.corner_radius": 0}


def chi(square, imperfection):
    phi = (1 + imperfection * (math.sqrt(square) - 0.2) + square) / 2
    return 1 / (phi + math.sqrt(phi**2 - square))


def roof_truss(value=10, **keys):
    """12 m long with diagonals at 45 degrees, under `value` kN at each inner top joint."""
    sections = {"top_chord": "SHS 120x5", "bottom_chord": "SHS 120x5", "diagonals": "SHS 60x4", "posts": "SHS 60x4"}
    truss = {"span": 12000, "depth": 1500, "panels": 4, "corner_radius": 0, **sections, **keys}
    joints = [1500, 4500, 7500, 10500]
    loads = [{"kind": "point", "x": x, "value": value, "height": "top"} for x in joints]
    return estimate_case(
        small_truss({"truss": truss, "loads": loads, "restraints": [{"kind": "lateral", "x": joints, "height": "top"}]})
    )


def test_a_thin_column_has_its_effective_area():
    slenderness = 188 / 4 / (28.4 * math.sqrt(235 / 355) * 2)
    N_Rk = 355 * (200**2 - 192**2 - 16 * 188 * (1 - (slenderness - 0.22) / slenderness**2))
    N_cr = math.pi**2 * E * (200**4 - 192**4) / 12 / 6000**2
    result = estimate_case(column(6000, "SHS 200x4", SHARP))
    assert (result.section_class, result.eurocode.alpha_rk) == (
        4,
        approx(chi(N_Rk / N_cr, 0.21) * N_Rk / 1e3, rel=1e-4),
    )


def test_a_tie_gets_its_section_check():
    assert estimate_case(column(changes=SHARP | {"loads.0.value": -1})).eurocode.alpha_rk == approx(1216 * 0.355)


def test_a_short_tube_in_shear_and_bending():
    load = {"kind": "point", "x": 120, "value": 2}
    checks = estimate_case(column(240, changes=SHARP | {"loads": [load]})).checks
    V_pl = 608 * 0.355 / math.sqrt(3)
    assert checks["ec3_shear"].alpha_rk == approx(V_pl)
    alpha = checks["ec3_bending_shear"].alpha_rk
    assert alpha * 120 == approx(0.355 * ((80**3 - 72**3) / 4 - (2 * alpha / V_pl - 1) ** 2 * 608**2 / 32), rel=1e-3)


def test_a_deep_tube_is_classed_in_bending_and_can_buckle_sideways():
    moments = [{"kind": "end_moments", "left": 1, "right": 1}]
    result = estimate_case(column(12000, "RHS 200x50x4", SHARP | {"loads": moments}))
    M_pl = 355 * (50 * 200**2 - 42 * 192**2) / 4
    I_z, I_t = (200 * 50**3 - 192 * 42**3) / 12, 4 * (196 * 46) ** 2 * 4 / 484
    M_cr = math.pi / 12000 * math.sqrt(E * I_z * E / 2.6 * I_t)
    assert (result.section_class, result.eurocode.check) == (1, "ec3_ltb")
    assert result.eurocode.alpha_rk == approx(chi(M_pl / M_cr, 0.76) * M_pl / 1e6, rel=3e-3)


@pytest.mark.parametrize(("section", "is_kept"), [("RHS 200x50x4", True), ("SHS 200x8", False)])
def test_the_verdict_keeps_sideways_bending_where_the_shells_lack_a_bow(section, is_kept):
    loads = [{"kind": "end_moments", "left": 10, "right": 10}, {"kind": "udl", "value": 0.1, "direction": "y"}]
    check = estimate_case(column(12000, section, {"loads": loads})).checks["ec3_biaxial"]
    assert (check.counts and not check.covered_by_shells) == is_kept


def test_the_loaded_gap_joint_of_a_roof_truss():
    joints = roof_truss(eccentricity=15, bottom_chord="SHS 120x8").checks["ec3_joints"]
    assert joints.caution is None
    # At the first top joint the end diagonal presses with 20 kN and the next pulls with 10: 60 % of it is a K joint.
    sine = math.sqrt(0.5)
    K = 8.9 * 355 * 25 * 0.5 * math.sqrt(12)
    Y = 355 * 25 * (2 * 60 / (120 * sine) + 4 * math.sqrt(0.5)) / 0.5
    # 3 %: the frame's rigid joints and its eccentricity shift the forces a little.
    assert joints.alpha_rk == approx(joints.number("k_n") / (20e3 * (0.6 / K + 0.4 / Y)), rel=0.03)
    assert (joints.place, joints.working["failure"]) == ("top chord, x = 1500 mm", "chord face")


def test_the_end_diagonal_has_no_brace_to_balance_it():
    joints = roof_truss(eccentricity=15).checks["ec3_joints"]
    across = 355 * 25 * (2 * 60 / (120 * math.sqrt(0.5)) + 4 * math.sqrt(0.5)) / 0.5
    assert (joints.alpha_rk, joints.place) == (approx(across / 20e3, rel=0.01), "bottom chord, x = 0 mm")


@pytest.mark.parametrize(
    ("width", "t", "failure"), [(100, 12, "chord shear beside the brace"), (110, 5, "chord side wall")]
)
def test_the_flat_end_diagonal_of_a_hung_truss_shears_the_chord(width, t, failure):
    """The reaction misses its footprint. Table 7.11, notes 1 and 2: the side walls then carry no more than in shear."""
    tubes = {"top_chord": f"SHS 120x{t}", "bottom_chord": "SHS 120x16", "diagonals": f"RHS 60x{width}x10"}
    truss = {"span": 6000, "depth": 1500, "panels": 2, "support": "top", "corner_radius": 0, **tubes}
    loads = [{"kind": "point", "x": x, "value": 20, "height": "bottom"} for x in (1500, 4500)]
    joints = estimate_case(small_truss({"truss": truss, "loads": loads})).checks["ec3_joints"]
    shear = 2 * 120 * t * 355 / math.sqrt(3)
    face = 355 * t**2 * (2 * 60 / (120 * math.sqrt(0.5)) + 4 * math.sqrt(0.15)) / 0.15
    across = shear if width == 100 else face + (shear - face) * (110 / 120 - 0.85) / 0.15
    assert (joints.working["failure"], joints.place) == (failure, "top chord, x = 0 mm")
    assert joints.alpha_rk == approx(across / 20e3, rel=0.03)


def test_joints_outside_the_standards_range_are_named():
    result = estimate_case(load_case("truss_braced"))
    assert "flatter than 30 degrees" in result.warnings[0] and "a gap below" in result.warnings[0]
    assert "outside the range" in result.not_checked[0]


def test_the_partial_factor_of_joints():
    joints = estimate_case(small_truss({"design.gamma_m5": 1.25})).checks["ec3_joints"]
    assert joints.alpha_rd == approx(joints.alpha_rk / 1.25)


def test_a_slender_diagonal_is_found_and_its_length_is_named():
    checks = roof_truss(diagonals="SHS 30x3").checks
    assert checks["ec3_flexural"].working["member"] == "diagonal 1"
    by_length = checks["ec3_system_lengths"]
    assert "0.75 L" in by_length.title and by_length.alternative_to == "ec3_flexural"
    assert by_length.number("l_cr_mm") == approx(0.75 * 1500 * math.sqrt(2), rel=0.02)


def test_uplift_buckles_the_unbraced_bottom_chord():
    result = roof_truss(-10, bottom_chord="SHS 70x4", eccentricity=15)
    assert result.checks[result.eurocode.check].working["member"] == "bottom chord"
    assert result.checks["ec3_system_lengths"].number("l_cr_mm") == approx(0.9 * 12000)


def test_the_terminal_names_the_route_taken_and_what_is_not_checked():
    text = estimate_summary(estimate("truss_braced"), workings=True)
    assert "The route taken instead is EN 1993-1-1 6.3.1, L_cr from LBA." in text
    assert "Welds" in text.split("Not checked:")[1]


def tube_beam(section, span, *loads, **keys):
    beam = {"span": span, "section": section} | keys.pop("ends", {})
    return estimate({"material": {"grade": "S355", "model": "hot_rolled"}, "beam": beam, "loads": loads, **keys})


@pytest.mark.parametrize(
    ("upright", "flat", "span", "value", "keys"),
    [
        ("RHS 200x50x8", "RHS 50x200x8", 10_000, 4, {}),
        ("SHS 200x8", "SHS 200x8", 2400, 790, {"restraints": [{"kind": "support", "x": 1200}]}),
        ("CHS 168.3x8", "CHS 168.3x8", 1200, 1200, {"restraints": [{"kind": "support", "x": 600}]}),
        ("SHS 400x4", "SHS 400x4", 500, 1450, {"design": {"gamma_m1": 1.1}}),
    ],
)
def test_a_tube_and_its_load_turned_by_a_right_angle(upright, flat, span, value, keys):
    """In turn: lateral-torsional buckling, shear with bending in two sections, and shear buckling."""
    udl = {"kind": "udl", "value": value, "height": "shear_centre"}
    down, across = tube_beam(upright, span, udl, **keys), tube_beam(flat, span, udl | {"direction": "y"}, **keys)
    assert across["verdict.utilisation"] == approx(down["verdict.utilisation"], rel=0.01)


def test_a_soft_spring_leaves_an_overhanging_member_its_eccentric_moment():
    load, support = {"kind": "axial", "value": 185, "eccentricity": {"z": 100}}, [{"kind": "support", "x": 5500}]
    pinned, sprung = (
        tube_beam("SHS 150x6", 6000, load, restraints=support, ends={"left": left, "right": "free"})
        for left in ("fork", {"major": 0.001})
    )
    assert sprung["verdict.utilisation"] == approx(pinned["verdict.utilisation"], rel=1e-3)


def test_next_to_no_growing_load_keeps_the_checks():
    held = {"kind": "point", "x": 1500, "value": 20, "constant": True}
    assert tube_beam("SHS 100x5", 3000, held, {"kind": "udl", "value": 1e-4})["verdict.outcome"] == "pass"


def test_a_short_line_load_on_a_joint_is_a_point_load():
    tubes = {"top_chord": "RHS 160x100x5", "bottom_chord": "RHS 160x100x8", "posts": "RHS 60x100x6"}
    truss = {"span": 6000, "depth": 1000, "panels": 6, "pattern": "pratt", "planar": True, "diagonals": "SHS 70x5"}
    loads = {"kind": "point", "x": 3000, "value": 200}, {"kind": "udl", "x1": 2950, "x2": 3050, "value": 2000}
    point, line = (
        estimate(
            parse_case({"material": {"grade": "S355"}, "truss": truss | tubes, "loads": [load | {"height": "top"}]})
        )
        for load in loads
    )
    assert line["estimate.checks.ec3_joints.alpha_rk"] == approx(point["estimate.checks.ec3_joints.alpha_rk"], rel=0.02)
    assert "Crushing of a tube's walls under the point loads" in line["estimate.not_checked"]


def _in_service(case):
    both = [{"name": str(each), "factors": {"G": 1}, "serviceability": each} for each in (False, True)]
    return estimate(load_case(case, {"loads.0.action": "G", "combinations": both}))[
        "estimate.checks.deflection.working"
    ]


def test_a_square_tube_deflects_alike_both_ways():
    loads = [{"kind": "point", "x": 750, "value": 50, "direction": way, "height": "shear_centre"} for way in "yz"]
    sideways, downward = (_in_service(column(1500, "SHS 200x8", {"loads": [load]})) for load in loads)
    assert sideways["deflection_mm"] == approx(downward["deflection_mm"], rel=1e-3)


def test_the_overhang_of_a_long_row_of_spans_has_its_limit():
    ends = {"column.right": "free", "restraints": [{"kind": "support", "x": [8000, 16_000, 24_000, 32_000, 40_000]}]}
    tip = {"loads": [{"kind": "point", "x": 41_900, "value": 10}]}
    assert _in_service(column(41_900, "SHS 200x8", ends | tip))["allowed_mm"] == approx(2 * 1900 / 250)


def test_an_overhanging_tube_deflects_alike_both_ways():
    case = {"column.right": "free", "restraints": [{"kind": "support", "x": 800}]}
    loads = [{"kind": "point", "x": 1600, "value": 50, "direction": way, "height": "shear_centre"} for way in "yz"]
    sideways, downward = (_in_service(column(1600, "SHS 200x8", case | {"loads": [load]})) for load in loads)
    assert sideways["deflection_mm"] == approx(downward["deflection_mm"], rel=0.002)
