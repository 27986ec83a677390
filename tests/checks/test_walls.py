"""The rules for channels, angles, tees, boxes, C and Z, against calculations by hand."""

import math

import pytest
from members import UNIFORM_MOMENT, E, G, rolled
from pytest import approx
from walled import BOX, HAT, MIXED, profile, walls

import gmnia
from gmnia import InputError
from gmnia.assessment.estimate import estimate_case
from gmnia.checks import overall
from gmnia.study.screening import TrialSection

AXIAL, UDL = {"kind": "axial", "value": 1}, {"kind": "udl", "value": 1, "height": "top"}
POINT = {"kind": "point", "x": 3000, "value": 1, "height": "top"}


def checks(*loads, **keys):
    return gmnia.estimate(rolled(*loads, **keys))["estimate.checks"]


def chi(slenderness, alpha):
    phi = 0.5 * (1 + alpha * (slenderness - 0.2) + slenderness**2)
    return 1 / (phi + math.sqrt(phi**2 - slenderness**2))


def test_an_angle_strut_buckles_about_its_weak_axis_on_curve_b():
    """L 100x100x10 has A = 1920 and I_v = 73.0 cm⁴ in the tables."""
    N_cr = math.pi**2 * E * 73.0e4 / 3000**2
    expected = chi(math.sqrt(1920 * 235 / N_cr), 0.34) * 1920 * 235 / 1e3
    found = checks(AXIAL, section="L 100x100x10", span=3000)
    assert found["ec3_flexural"]["counts"] and found["ec3_flexural"]["alpha_rk"] == approx(expected, rel=0.01)
    assert found["ec3_bending_torsion"]["alpha_rk"] == approx(found["ec3_flexural"]["alpha_rk"])


def test_an_angle_through_one_leg_is_bent_about_both_axes():
    """The middle of its upright leg lies 28.2 - 5 mm beside the centroid, and 52.5 - 28.2 mm above it."""
    found = checks(AXIAL | {"through": "web"}, section="L 100x100x10", span=3000)
    working = found["ec3_bending_torsion"]["working"]
    assert working["m_u_ed_knm"] == approx((23.2 + 24.3) / math.sqrt(2) / 1e3, rel=0.01)
    assert working["m_v_ed_knm"] == approx(0, abs=1e-3)
    assert found["ec3_bending_torsion"]["counts"] and not found["ec3_flexural"]["applies"]


def test_a_channel_under_uniform_moment_takes_curve_d():
    """UPE 200 has I_z = 187 cm⁴, I_t = 8.89 cm⁴ and W_pl = 220 cm³ in the tables."""
    N, I_w = math.pi**2 * E * 187e4 / 6000**2, profile("UPE 200").constants.I_w
    M_cr = N * math.sqrt(I_w / 187e4 + G * 8.89e4 / N)
    expected = chi(math.sqrt(220e3 * 235 / M_cr), 0.76) * 220e3 * 235 / 1e6
    assert checks(UNIFORM_MOMENT, section="UPE 200")["ec3_ltb"]["alpha_rk"] == approx(expected, rel=0.005)


def test_a_load_on_the_web_costs_a_channel_more_than_one_over_its_shear_centre():
    y_s = profile("UPE 200").points["shear_centre"][0]
    on_web, over_centre = (gmnia.estimate(rolled(UDL | {"eccentricity": e}, section="UPE 200")) for e in (0, y_s))
    assert over_centre["verdict.check"] == "ec3_ltb" and on_web["verdict.check"] == "ec3_bending_torsion"
    assert on_web["verdict.alpha_rd"] < 0.95 * over_centre["verdict.alpha_rd"]


def test_a_channels_shear_area_is_the_tabulated_one():
    assert checks(UDL, section="UPE 200")["ec3_shear"]["working"]["a_v_mm2"] == approx(1350, rel=0.005)


def test_a_box_in_pure_torsion_yields_by_bredts_formula():
    found = checks({"kind": "torque", "x": 3000, "value": 2}, section=BOX, stiffeners=[{"x": 3000, "thickness": 10}])
    assert found["ec3_torsion"]["alpha_rk"] == approx(2 * 580 * 390 * 10 * 235 / math.sqrt(3) / 1e6, rel=0.005)


def test_a_box_that_is_twisted_between_its_diaphragms_gets_no_pass():
    eccentric = POINT | {"eccentricity": 195}
    assert gmnia.estimate(rolled(eccentric, section=BOX))["verdict.outcome"] == "open"
    stiffened = rolled(eccentric, section=BOX, stiffeners=[{"x": 3000, "thickness": 10}])
    assert gmnia.estimate(stiffened)["verdict.outcome"] == "pass"


def test_each_web_of_a_box_takes_half_of_a_point_load():
    """EN 1993-1-5 6 with h_w = 560, s_s = 100, b_f = 200: l_y = 379, F_cr = 2031 kN, lambda = 0.662."""
    assert checks(POINT, section=BOX)["ec3_patch"]["alpha_rk"] == approx(2 * 0.5 / 0.662 * 379 * 10 * 0.235, rel=0.07)


def test_the_direct_strength_of_a_column_by_hand():
    """With CUFSM's 82.59, 155.87 and 110.79 kN, and P_y = 764 x 0.35 kN."""
    keys = {"section": "C 200x75x20x2", "corner_radius": 0, "span": 3000, "changes": {"material.fy": 350}}
    result = gmnia.estimate(rolled(AXIAL, **keys))
    P_ne = 0.877 * 110.79
    ratio = (82.59 / P_ne) ** 0.4
    found = result["estimate.checks"]["dsm_compression"]
    assert found["alpha_rk"] == approx((1 - 0.15 * ratio) * ratio * P_ne, rel=0.02)
    assert not found["counts"] and result["verdict.outcome"] == "open"


@pytest.mark.parametrize("case", MIXED, ids=range(len(MIXED)))
def test_no_formula_lies_above_the_critical_load(case):
    estimate = gmnia.estimate(case)["estimate"]
    lowest = min((check["alpha_rk"] for check in estimate["checks"].values() if check["applies"]), default=0)
    assert lowest < (estimate["alpha_cr"] or math.inf)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"section": "UPE 200", "end_plate": 10}, "end_plate.*I-sections and boxes"),
        ({"section": HAT, "openings": [{"x": 3000, "diameter": 50}]}, "openings.*I-sections"),
        ({"section": "IPE 200", "segments": [{"x1": 3000, "section": "UPE 200"}]}, "only I-sections and tubes"),
        ({"section": walls((2, [0, 0], [100, 0.06], [200, 0]))}, "one line"),
        (
            {"section": walls(*[(1, *[[20 * j, 50 * i + 9 * (j % 2)] for j in range(41)]) for i in range(40)])},
            "1600 lengths",
        ),
        ({"section": "UPE 200", "corner_radius": 3}, "corner_radius.*remove it"),
        ({"section": "C 200x75x20x2", "corner_radius": 30}, "reduce corner_radius"),
        ({"section": BOX, "stiffeners": [{"x": 3000, "thickness": 8, "sides": 1}]}, "diaphragm"),
    ],
)
def test_the_details_of_other_sections_are_refused(keys, words):
    with pytest.raises(InputError, match=words):
        rolled(**keys)


@pytest.mark.parametrize(
    ("load", "on_one_web"),
    [
        ({}, 0.25),
        ({"eccentricity": 195}, 0.5),
        ({"eccentricity": -195}, 0.5),
        ({"eccentricity": 585, "value": -1}, 0.5),
        ({"direction": "y"}, 0.5 * 580 / 390),
    ],
)
def test_the_seat_of_a_box_takes_its_torque_as_a_couple_of_the_webs(load, on_one_web):
    """By statics, with the webs 390 mm apart, and the flanges 580 mm."""
    found = checks(POINT | load, section=BOX, changes={"design.support_bearing": 100})
    assert found["ec3_supports"]["working"]["f_ed_kn"] == approx(on_one_web)


def test_line_loads_that_overlap_press_a_web_together():
    found = checks(UDL, UDL | {"x2": 3000, "value": 2}, section=BOX)["ec3_patch"]["working"]
    assert found["f_ed_kn"] == approx((1 + 2) * 2 * 0.560 / 2)


def test_a_diaphragm_takes_only_the_loads_that_stand_on_it():
    def applies(load, x):
        return checks(load, section=BOX, stiffeners=[{"x": x, "thickness": 10}])["ec3_patch"]["applies"]

    assert not applies(POINT, 3050) and applies(POINT, 3120) and applies(UDL, 3000)


def test_a_hanger_does_not_press_a_channels_web():
    def applies(height):
        prop = {"kind": "vertical", "x": 3000, "height": height}
        return checks(UDL, section="UPE 200", restraints=[prop])["ec3_supports"]["applies"]

    assert applies("bottom") and not applies("top")


@pytest.mark.parametrize(
    ("load", "keys", "words"),
    [
        ({"height": "shear_centre"}, {}, "patch loading is left out"),
        ({"height": "bottom"}, {}, "pulls it from the web"),
        ({"eccentricity": 0}, {}, "flange between the webs"),
        ({}, {"end_plate": 10}, "diaphragms over the supports"),
        ({}, {"section": {"box": BOX["box"] | {"web": 5}}}, "5.1(2)"),
        ({"eccentricity": 195}, {"end_plate": None}, "keep the box in shape"),
    ],
)
def test_what_neither_formulas_nor_shells_show_of_a_box_stays_on_the_list(load, keys, words):
    def is_listed(*loads, **keys):
        return any(words in each for each in estimate_case(rolled(*loads, **{"section": BOX} | keys)).beyond_shells)

    assert is_listed(POINT | load, **keys) and not is_listed(AXIAL)


def test_a_flange_may_buckle_into_the_thin_webs_of_a_box():
    """EN 1993-1-5 eq. 8.1, with half of the flange for each web."""
    found = checks(section={"box": {"depth": 1500, "width": 900, "flange": 40, "web": 4}})["ec3_flange_induced"]
    assert found["working"]["limit"] == approx(0.55 * E / 235 * math.sqrt(1420 * 4 / (450 * 40)))
    assert found["counts"] and not found["covered_by_shells"] and found["alpha_rk"] < found["working"]["alpha_section"]


@pytest.mark.parametrize("section", ["Z 200x75x20x2", HAT])
def test_the_estimate_of_a_section_without_a_rule_is_of_its_worst_combination(section):
    combinations = [{"name": name, "factors": {"G": factor}} for name, factor in (("low", 1), ("high", 3), ("mid", 2))]
    case = rolled(UDL | {"action": "G"}, section=section, changes={"combinations": combinations})
    assert estimate_case(case).combination == "high"


def test_the_held_loads_of_a_cold_formed_section_count_in_its_overall_utilisation():
    """Both loads are alike, so the held one has 9/10 of any resistance. A GMNIA that gives 11 then leaves half of it."""
    case = rolled(AXIAL | {"value": 9, "constant": True}, AXIAL, section="C 200x75x20x2", span=3000)
    assert overall.by_shells(estimate_case(case).checks, 11) == approx(0.5, rel=1e-4)


def test_a_force_in_the_web_of_a_z_is_refused_for_its_bimoment():
    """With h = 198, b = 74 and A = 346 t: omega is h b²/2A in the web, and I_w = t h² b³ (b + 2h)/12 A."""
    in_web, I_w = 198 * 74**2 / 2 / 346, 198**2 * 74**3 * (74 + 396) / 12 / 346
    expected = in_web * (99 * 74 - in_web) * 346 / I_w
    assert profile("Z 200x75x0x2", corner_radius=0).bimoment_of_web == approx(expected, rel=0.01)
    with pytest.raises(InputError, match=r"through.*twists"):
        rolled(AXIAL | {"through": "web"}, section="Z 200x75x20x2")
    assert checks(AXIAL | {"through": "web"}, section="C 200x75x20x2")["dsm_interaction"]["applies"]


@pytest.mark.parametrize("section", ["UPE 200", "L 100x100x10"])
def test_round_off_is_no_critical_load(section):
    assert estimate_case(rolled({"kind": "torque", "x": 3000, "value": 1}, section=section)).alpha_cr is None


def in_service(section):
    combinations = [
        {"name": "ULS", "factors": {"G": 3}},
        {"name": "SLS", "factors": {"G": 0.1}, "serviceability": True},
    ]
    return gmnia.estimate(rolled(UDL | {"action": "G"}, section=section, changes={"combinations": combinations}))


def test_a_check_of_deflection_does_not_hide_the_direct_strength_from_a_sizing():
    result = in_service("C 200x75x20x2")
    assert TrialSection({}, result).by_formulas == approx(1 / result["estimate.checks.dsm_bending.alpha_rd"])


def test_a_combination_for_serviceability_has_its_utilisation_without_a_rule_for_strength():
    result = in_service("C 200x75x20x2")
    assert result["combinations"][1]["utilisation"] == approx(1 / result["estimate.checks.deflection.alpha_rd"])


def test_a_load_without_a_height_on_a_slender_box_is_warned_of():
    result = gmnia.estimate(rolled({"kind": "point", "x": 3000, "value": 1}, section={"box": BOX["box"] | {"web": 4}}))
    assert any("loads.0.height" in words for words in result.warnings)


@pytest.mark.parametrize("section", [BOX, "RHS 200x300x4"])
def test_crippling_under_a_sideways_load_is_left_to_the_engineer(section):
    def left(load):
        return " ".join(estimate_case(rolled(load, section=section)).beyond_shells)

    assert "sideways point loads" in left(POINT | {"direction": "y"}) and "sideways point loads" not in left(POINT)


@pytest.mark.parametrize(("section", "webs"), [("UPE 200", 6), (BOX, 20), ({"tee": "IPE 300"}, 7.1)])
def test_the_held_depth_of_each_web_takes_the_reaction_and_needs_no_seat(section, webs):
    result = gmnia.estimate(rolled(UDL, section=section, left={"web": 100}, right={"web": 120}))
    assert result["estimate.checks.web_end.alpha_rk"] == approx(0.9 * 100 * webs * 235 / math.sqrt(3) / 3000)
    assert not any("support" in words for words in result["verdict.not_checked"])


def test_the_end_of_a_web_is_not_taken_for_the_resistance_of_a_c():
    assert "web_end" not in checks(UDL, section="C 200x75x20x2", left={"web": 100})


@pytest.mark.parametrize("section", ["UPE 200", "IPE 200"])
def test_only_a_gmnia_passes_a_torque_on_a_fin_plate(section):
    def outcome(eccentricity):
        load = POINT | {"x": 250, "value": 20, "eccentricity": eccentricity}
        return gmnia.estimate(rolled(load, section=section, span=500, left={"web": 150}, right={"web": 150}))

    assert [outcome(each)["verdict.outcome"] for each in (0, 30)] == ["pass", "open"]


@pytest.mark.parametrize(
    ("keys", "remedy"),
    [
        ({"section": walls((4, [0, 0], [60, 100], [120, 0])), "left": {"web": 50}}, "upright web"),
        ({"section": "C 200x75x20x2", "left": {"web": 195}}, "190 mm deep"),
        ({"section": "L 100x100x10"}, "no top flange"),
    ],
)
def test_a_plate_needs_a_wall_to_bear_on(keys, remedy):
    with pytest.raises(InputError, match=remedy):
        rolled(POINT | {"stiff": "left" not in keys}, **keys)


def test_a_boxs_diaphragms_are_listed_as_not_checked():
    estimate = estimate_case(rolled(POINT, section=BOX, stiffeners=[{"x": 3000, "thickness": 8}]))
    assert any(words.startswith("The diaphragms") for words in estimate.not_checked)
    assert any(words.startswith("Buckling of the diaphragms") for words in estimate.beyond_shells)


def test_a_global_mode_of_the_strips_is_not_taken_for_a_distortional_one():
    """With its lips in tension, a C's curve of pure distortion dips at some 30 depths, where it buckles as a whole."""
    loads = [
        {"kind": "udl", "value": 0.8, "height": "bottom"},
        {"kind": "udl", "value": 5, "height": "top", "x1": 245, "x2": 830},
        {"kind": "point", "x": 755, "value": 0.6, "height": "top", "direction": "y"},
        {"kind": "point", "x": 1700, "value": 10, "height": "top"},
    ]
    case = {"material": {"grade": "S355"}, "beam": {"span": 3000, "section": "C 250x80x25x3"}, "loads": loads}
    check = gmnia.estimate(case)["estimate.checks.dsm_bending"]
    assert check["alpha_rk"] == approx(check["working"]["alpha_ne"])


@pytest.mark.parametrize("section", ["UPE 300", BOX])
def test_an_end_on_a_soft_spring_still_bears_on_its_seat(section):
    def at_the_seat(end):
        keys = {"section": section, "left": end, "right": end, "changes": {"design.support_bearing": 20}}
        return checks(UDL, **keys)["ec3_supports"].get("alpha_rk")

    assert at_the_seat({"major": 50}) == approx(at_the_seat("fork"), rel=1e-3)
    assert at_the_seat({"major": 1e5}) is None


@pytest.mark.parametrize(("section", "force"), [("UPE 200", 60), ("RHS 200x50x5", 1500)])
def test_a_held_load_above_the_critical_one_gets_no_pass(section, force):
    """It stands on a prop, so it bends nothing, but it tips the member over."""
    held, prop = POINT | {"value": force, "constant": True}, [{"kind": "vertical", "x": 3000}]
    result = gmnia.estimate(rolled(held, AXIAL | {"value": -10}, section=section, restraints=prop))
    assert result["estimate.alpha_cr"] == 0 and result["verdict.outcome"] != "pass"
