import math

import pytest
from members import beam, classical_moment, column, small_truss
from pytest import approx

from gmnia import estimate, load_case
from gmnia.papers.rows import beam_case, read_rows, where
from gmnia.steel.corrugation import Sine
from gmnia.steel.hollow import HollowSection


def check(case, name):
    return estimate(case)[f"estimate.checks.{name}"]


@pytest.mark.parametrize("row", read_rows("penelov2025"), ids=lambda row: row["case"])
def test_penelovs_code_loads(row):
    # 4 %: his slenderness uses E = 210000, ours the tests' 200000.
    case = load_case(row["case"])
    assert check(case, "ec3_flexural")["alpha_rk"] == approx(row["p_ec3_lba_kn"], rel=0.04)
    assert check(case, "ec3_system_lengths")["alpha_rk"] == approx(row["p_ec3_09l_kn"], rel=0.04)


def test_penelovs_interaction_check():
    found = check(load_case("truss_braced_in_plane"), "ec3_interaction")
    assert (39.2 / found["alpha_rk"], found["working"]["k_yy"]) == approx((1.05, 1.28), rel=0.02)


def test_makeevs_design_loads():
    for row in where(read_rows("makeev2023"), table="2", quantity="q_design"):
        found = check(beam_case(row, {"design": {"ry": row["ry_mpa"], "gamma_c": row["gamma_c"]}}), row["method"])
        assert found["alpha_rd"] / row["kn_per_tf"] == approx(row["value"], rel=0.01), row["id"]
        assert found["alpha_rk"] is None


def test_kuss_check_of_the_prismatic_beam():
    case = beam({"kind": "udl", "value": 8 / 36}, changes={"material.fy": 215})
    # 2 %: his one-term critical moment is 1.6 % above the converged one.
    assert check(case, "kus")["alpha_rk"] == approx(51.53, rel=0.02)


def test_lateral_torsional_buckling_by_hand():
    M_pl = (1500 * 290 + 7 * 280**2 / 4) * 235 / 1e6
    square = M_pl / classical_moment(6000)
    general = (1 + 0.49 * (math.sqrt(square) - 0.2) + square) / 2
    welded = (1 + 0.49 * (math.sqrt(square) - 0.4) + 0.75 * square) / 2
    assert check(beam(), "ec3_ltb")["alpha_rk"] == approx(M_pl / (general + math.sqrt(general**2 - square)), rel=1e-3)
    assert check(beam(), "ec3_ltb_welded")["alpha_rk"] == approx(
        M_pl / (welded + math.sqrt(welded**2 - 0.75 * square)), rel=1e-3
    )
    assert check(beam(), "ec3_general")["alpha_rk"] == approx(check(beam(), "ec3_ltb")["alpha_rk"])


def test_slender_column_by_aisc():
    result = estimate(column(6000))
    found = result["estimate.checks.aisc_e3"]
    assert (found["alpha_rk"], found["alpha_rd"]) == approx([f * 0.877 * result["estimate.alpha_cr"] for f in (1, 0.9)])


def test_local_shear_buckling_of_a_standard_wave():
    # A half wave of 77.5 x 40 mm unfolds to 89.0 mm.
    tau = (5.34 + 40 * 89.0 / (500 * 2.5)) * 189800 * (2.5 / 89.0) ** 2
    local, overall = Sine(2.5, 40, 155).shear_reductions(500, 210e3, 0.3, 235)
    assert (local, overall) == approx((1.15 / (0.9 + math.sqrt(235 / math.sqrt(3) / tau)), 1), rel=2e-3)


def test_partial_factor_changes_the_design_value_alone():
    plain, factored = check(beam(), "ec3_ltb"), check(beam(changes={"design.gamma_m1": 1.1}), "ec3_ltb")
    assert (factored["alpha_rk"], factored["alpha_rd"]) == approx((plain["alpha_rk"], plain["alpha_rk"] / 1.1))


@pytest.mark.parametrize(
    ("case", "name", "reason"),
    [(beam(depth=[300, 400]), "ec3_ltb", "uniform members"), (beam(depth=1000), "kus", "class 4")],
)
def test_a_check_that_does_not_apply_says_why(case, name, reason):
    found = check(case, name)
    assert not found["applies"] and reason in found["reason"] and "alpha_rk" not in found


def test_a_weak_tension_chord_governs_a_truss():
    found = estimate(
        small_truss(
            {
                "truss.bottom_chord": "SHS 50x1.6",
                "truss.top_chord": "SHS 60x5",
                "truss.diagonals": "SHS 40x4",
                "truss.eccentricity": 20,
            }
        )
    )
    area = HollowSection.from_name("SHS 50x1.6").area
    sections = found["estimate.checks.ec3_sections"]
    assert sections["working"]["member"] == "bottom chord"
    assert found["estimate.eurocode.alpha_rk"] <= sections["alpha_rk"] < area * 355 / (500 * 600 / 500)


def test_shear_buckling_of_a_short_slender_web():
    load = {"kind": "point", "x": 1500, "value": 2}
    found = estimate(beam(load, span=3000, depth=800, top_flange={"width": 300, "thickness": 25}, web={"thickness": 8}))
    assert found["estimate.checks.ec3_shear.alpha_rk"] == approx(
        0.83 / (750 / 8 / 86.4) * 750 * 8 * 235 / math.sqrt(3) / 1e3
    )


def test_a_load_on_a_support_gives_no_factor():
    on_prop = beam({"kind": "point", "x": 2000, "value": 1}, restraints=[{"kind": "support", "x": 2000}])
    assert [estimate(case)["estimate.alpha_cr"] for case in (on_prop, small_truss({"loads.0.x": 0}))] == [None, None]
