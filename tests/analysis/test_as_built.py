"""GMNIAs of members with real ends and real loading."""

import math

import pytest
from members import UNIFORM_MOMENT, E, beam, column, rolled
from pytest import approx

from gmnia import load_case
from gmnia.analysis.imperfection import imperfect_variants
from gmnia.analysis.stages import with_modes
from gmnia.analysis.state import Analysis
from gmnia.assessment import estimate_case
from gmnia.engine.ccx.edits import with_stress_output
from gmnia.engine.ccx.solver import Solver
from gmnia.lower import lower
from gmnia.mesh import build_model
from gmnia.survey import survey_of

AXIAL, UDL = {"kind": "axial", "value": 1}, {"kind": "udl", "value": 1, "height": "top"}
COARSE = {"mesh.refine": 0.5}


def test_a_held_load_gives_what_all_give_together_at_the_same_end(solve):
    held = solve(column(changes=COARSE | {"loads": [AXIAL | {"value": 100, "constant": True}, UNIFORM_MOMENT]}))
    moment = held["gmnia.alpha_ult"]
    assert held["gmnia.m_ult_knm"] == approx(moment) and held.curve["alpha"][0] == 0
    loads = [AXIAL | {"value": 100}, UNIFORM_MOMENT | {"left": moment, "right": moment}]
    assert solve(column(changes=COARSE | {"loads": loads}))["gmnia.alpha_ult"] == approx(1, abs=0.01)


def test_the_partial_factor_covers_the_held_load(solve):
    case = column(changes=COARSE | {"loads": [AXIAL | {"value": 150, "constant": True}, AXIAL], "design.gamma_m1": 1.1})
    result = solve(case)
    whole = 150 + result["gmnia.alpha_ult"]
    assert whole == approx(result["estimate.eurocode.alpha_rk"] + 150, rel=0.04)
    assert result["verdict.alpha_rd"] == approx(whole / 1.1 - 150, abs=1)
    assert result["gmnia.alpha_rd"] == result["verdict.alpha_rd"] and result["verdict.on_growing_loads"]
    assert with_stress_output((result.folder / result["gmnia.deck"]).read_text()).count("*EL FILE") == 2
    assert 150 + result["lba.alpha_cr"] == approx(math.pi**2 * E * 114e4 / 3000**2 / 1e3, rel=0.02)


def held_column(held, growing, gamma=1):
    """It carries 202 kN by curve a, and its critical load is 255."""
    loads = [AXIAL | {"value": held, "constant": True}, AXIAL | {"value": growing}]
    return column(changes=COARSE | {"loads": loads, "design.gamma_m0": gamma, "design.gamma_m1": gamma})


@pytest.mark.parametrize(("held", "growing", "worst"), [(230, 100, 330), (400, -100, 400)])
def test_held_loads_that_fail_alone_give_no_resistance(solve, held, growing, worst):
    result = solve(held_column(held, growing))
    assert (result["gmnia.alpha_ult"], result["verdict.outcome"]) == (None, "fail")
    assert result["verdict.utilisation"] == approx(worst / 202, rel=0.04)


@pytest.mark.long
def test_held_loads_that_fail_with_their_partial_factor_leave_the_others_in_the_utilisation(solve):
    result = solve(held_column(180, 100, gamma=1.25))
    assert result["verdict.utilisation"] == approx(1.25 * 280 / 202, rel=0.04)
    assert not result["verdict"].get("on_growing_loads")


def test_a_partial_factor_below_one_does_not_pass_a_member_that_has_collapsed(solve):
    assert solve(held_column(230, 1, gamma=0.8))["verdict.outcome"] == "fail"


def test_a_combination_says_why_it_was_not_run_after_one_without_a_resistance(solve):
    loads = [AXIAL | {"value": 100, "action": "G"}]
    combinations = [{"name": name, "factors": {"G": factor}} for name, factor in (("heavy", 1.5), ("near", 1.4))]
    result = solve(column(changes=COARSE | {"loads": loads, "combinations": combinations, "analysis.time_limit": 0.01}))
    assert (result["verdict.outcome"], result["combinations.1.left_out"]) == ("open", "another gave no resistance")


def test_a_combination_is_left_out_only_if_it_cannot_govern(solve):
    factors = {"light": {"G": 0.5}, "heavy": {"G": 1.5}, "bent": {"G": 1, "W": 3}}
    loads = [AXIAL | {"value": 100, "action": "G"}, UNIFORM_MOMENT | {"action": "W"}]
    combinations = [{"name": name, "factors": each} for name, each in factors.items()]
    result = solve(column(changes=COARSE | {"loads": loads, "combinations": combinations}))
    light, heavy, bent = result["combinations"]
    assert light["left_out"] and not light["alpha_ult"]
    assert heavy["alpha_ult"] == approx(202 / 150, rel=0.04) and bent["alpha_ult"]
    assert result["verdict.utilisation"] == max(heavy["utilisation"], bent["utilisation"])
    assert (result.folder / result["gmnia.deck"]).exists()


def test_a_built_in_tube_forms_three_hinges(solve):
    changes = {"material.model": "bilinear", "analysis.displacement_limit": "L/100"}
    result = solve(rolled(UDL, section="SHS 80x8", span=2400, left="fixed", right="fixed", changes=changes))
    M_pl = result.case.tube.section.W_pl_y * 235 / 1e6
    assert result["gmnia.alpha_ult"] == approx(16 * M_pl / 2.4**2, rel=0.04) and result["gmnia.half_model"]
    for end in result["reactions"]:
        assert end["at_loads"]["moment_knm"] == approx(-(2.4**2) / 12, rel=0.02)


def test_the_shells_reactions_to_an_eccentric_and_a_sideways_load(solve):
    loads = [UDL | {"eccentricity": 50}, UDL | {"value": 0.1, "direction": "y"}]
    result = solve(rolled(*loads, changes=COARSE | {"imperfection.scale": 0.01}))
    torque = 3 * 0.05 + 0.3 * 0.145
    for end in result["reactions"]:
        assert [end["at_loads"][key] for key in ("vertical_kn", "lateral_kn")] == approx([3, -0.3], rel=0.01)
        assert end["at_loads"]["torque_knm"] == approx(torque, rel=0.12)  # the beam has moved sideways by then
    assert result["estimate.eurocode.alpha_rk"] < result["gmnia.alpha_ult"] < 0.85 * 14.27


@pytest.mark.long
def test_a_hybrid_beam_reaches_the_plastic_moment_of_its_plates(solve):
    plates = {"top_flange": {"width": 150, "thickness": 20, "grade": "S355"}, "depth": 240, "web": {"thickness": 16}}
    slab = [{"kind": "continuous", "lateral": True, "twist": True}]
    # At 5 % strain, the compressed half has thickened enough to add 5 %.
    changes = {"material.model": "bilinear", "analysis.strain_limit": 0.01}
    result = solve(beam(span=1500, restraints=slab, changes=changes, **plates))
    assert result["gmnia.alpha_ult"] == approx((3000 * 220 * 355 + 16 * 200**2 / 4 * 235) / 1e6, rel=0.02)


@pytest.mark.long
def test_a_longitudinal_stiffener_has_the_subpanels_critical_stress(solve):
    """A stiff flat at mid-depth of a web in compression: k lies between one edge clamped, 5.4, and both, 7."""
    plates = {"depth": 640, "top_flange": {"width": 200, "thickness": 20}, "web": {"thickness": 4}, "span": 1800}
    case = beam(AXIAL, longitudinal_stiffeners=[{"below_top": 300, "width": 70, "thickness": 8}], **plates)
    stress = solve(case, "lba")["lba.alpha_cr"] * 1e3 / float(case.ibeam.section(0).area)
    assert 5.4 < stress / (math.pi**2 * E / 10.92 * (4 / 300) ** 2) < 7


@pytest.mark.long
def test_a_haunch_moves_the_hinge_to_its_tip(solve):
    slab = [{"kind": "continuous", "lateral": True, "twist": True}]
    haunch = [{"x1": 0, "x2": 900, "depth": [180, 0]}]
    tip = {"kind": "point", "x": 2400, "value": 1}
    case = rolled(tip, section="HEB 200", span=2400, support="cantilever", haunches=haunch, restraints=slab)
    result = solve(load_case(case, {"material.model": "bilinear", "analysis.displacement_limit": "L/25"}))
    assert result["gmnia.alpha_ult"] == approx(642.5 * 0.235 / 1.5, rel=0.06)
    assert result["gmnia.failure.x_mm"] == approx(900, abs=150)


def test_a_beam_tips_over_on_a_prop(solve):
    case = rolled(
        {"kind": "udl", "value": 10, "height": "top"}, span=12_000, restraints=[{"kind": "vertical", "x": 6000}]
    )
    result = solve(case, "lba")
    assert result["lba.alpha_cr"] == approx(result["estimate.alpha_cr"], rel=0.04)


def test_a_fork_within_a_span_is_no_stiffener(solve):
    """The web under the load buckles between two hinges or two clamps: EN 1993-1-5 has k_F = 6.3 for the first."""
    sizes = {"span": 3000, "depth": 1240, "top_flange": {"width": 350, "thickness": 20}, "web": {"thickness": 6}}
    load = {"kind": "point", "x": 1500, "value": 100, "height": "top"}
    result = solve(beam(load, end_plate=20, restraints=[{"kind": "fork", "x": 1500}], **sizes), "lba")
    assert 0.9 < result["lba.alpha_cr"] / (0.9 * 6.3 * 210e3 * 6**3 / 1200 / 1e5) < 1.5


def test_a_beam_that_its_held_load_nearly_fails_carries_the_same_in_all(solve):
    def total(held, growing):
        udl = {"kind": "udl", "height": "top"}
        loads = [udl | {"value": growing}, *[udl | {"value": held, "constant": True}] * bool(held)]
        result = solve(rolled(*loads, end_plate=10, changes={"mesh.refine": 0.5}))
        assert not any("above beam theory" in words for words in result.warnings)
        return held + growing * result["gmnia.alpha_ult"]

    alone = total(0, 1)
    assert total(0.97 * alone, 2) == approx(alone, rel=0.005)


def test_a_sprung_base_takes_the_force_and_the_moment_of_an_eccentric_load(solve):
    """100 kN at 200 mm. The head sways by 7 mm under that, which adds 0.7 kNm."""
    ends = {"left": {"major": 5000, "minor": True, "warping": True}, "right": "free"}
    load = AXIAL | {"value": 100, "eccentricity": {"z": 200}}
    changes = COARSE | {"imperfection.scale": 0.01}
    base = solve(rolled(load, section="HEB 200", span=1500, **ends, changes=changes))["reactions"][0]["at_loads"]
    assert (base["axial_kn"], base["moment_knm"]) == approx((100, 20.7), rel=0.02)


def test_a_stiffener_under_a_load_bows_away_from_its_flat(tmp_path):
    """The other way, this girder of the stiffened patch loading tests carries 6 % more."""
    plates = {"top_flange": {"width": 50, "thickness": 5}, "web": {"thickness": 2}, "end_plate": 20}
    flat = [{"below_top": 100, "width": 12, "thickness": 5}]
    load = {"kind": "point", "x": 502.5, "value": 100, "height": "top", "bearing": 100, "stiff": True}
    case = beam(load, span=1005, depth=512.5, longitudinal_stiffeners=flat, changes=COARSE, **plates)
    meshed = Analysis(lower(case), "lba", estimate_case(case), build_model(lower(case)), None)
    found = with_modes(meshed, Solver(tmp_path, 1), survey_of(lower(case)))
    variants = imperfect_variants(lower(case), found.model, found.buckling, 0.5)
    buckles = [buckle for variant in variants for buckle in variant.buckles]
    bows = [size * panel.shape[:, 1] for panel, size in buckles if "with its stiffener" in panel.failure]
    assert max(max(bow, key=abs) for bow in bows) < 0
