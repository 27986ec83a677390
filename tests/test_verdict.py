"""Pass or fail, from the formulas and from the shells."""

import json
import math

import pytest
from members import QUICK_COLUMN, beam, column, small_truss
from pytest import approx

import gmnia
from gmnia.report.wording import usage

# A 600 mm length of the default beam reaches its plastic moment, in kNm.
M_PL = (1500 * 290 + 7 * 280**2 / 4) * 235 / 1e6


def stub(moment, **changes):
    return beam({"kind": "end_moments", "left": moment, "right": moment}, span=600, changes=changes)


@pytest.mark.parametrize(("share", "outcome"), [(0.9, "pass"), (0.95, "fail")])
def test_the_verdict_is_at_design_level(share, outcome):
    result = gmnia.estimate(stub(share * M_PL, **{"design.gamma_m0": 1.1}))
    assert result["estimate.eurocode.alpha_rk"] > 1
    assert (result["verdict.outcome"], result["verdict.utilisation"]) == (outcome, approx(1.1 * share))
    assert result["verdict.governs"] == "failure of the cross-section"
    assert any("Self-weight" in item for item in result["verdict.not_checked"])


def test_the_model_factor_leaves_the_formulas_alone():
    assert gmnia.estimate(stub(100, **{"design.gamma_fe": 1.5}))["verdict"] == gmnia.estimate(stub(100))["verdict"]


def test_a_failure_never_reads_as_one():
    assert [usage(value) for value in (1.0002, 1.0, 0.9996)] == ["1.001", "1.000", "1.000"]


def test_check_sets_the_exit_status(command):
    overloaded = ("estimate", "column", "--set", "loads.0.value=5000")
    assert command("estimate", "column", "--check").returncode == 0
    assert (command(*overloaded).returncode, command(*overloaded, "--check").returncode) == (0, 3)
    assert command(*overloaded).stdout.startswith("Verdict: FAIL")


def test_a_run_without_a_resistance_is_open(command):
    done = command("run", *QUICK_COLUMN, "--until", "mesh", "--check", "--json")
    verdict = json.loads(done.stdout)["verdict"]
    assert (done.returncode, verdict["outcome"], verdict["utilisation"]) == (3, "open", None)


def test_both_factors_divide_the_gmnia(solve):
    result = solve(column(changes={"mesh.refine": 0.4, "design.gamma_m1": 1.1, "design.gamma_fe": 1.05}))
    assert result["verdict.utilisation"] == approx(1.1 * 1.05 / result["gmnia.alpha_ult"])
    assert (result["verdict.basis"], result["verdict.governs"]) == ("gmnia", result["gmnia.failure.mode"])


def test_a_support_that_the_shells_cannot_crush_governs_a_run(solve):
    changes = {"design.support_bearing": 0, "mesh.refine": 0.5}
    result = solve(beam({"kind": "udl", "value": 100, "height": "top"}, span=2000, changes=changes))
    # EN 1993-1-5 section 6, type c, on a knife edge: l_e = 0, and the web is too stocky to buckle over l_y.
    F_Rk = 10 * math.sqrt(150 / 7 / 2) * 7 * 235
    assert (result["verdict.outcome"], result["verdict.utilisation"]) == ("fail", approx(100e3 / F_Rk))
    assert result["verdict.governs"] == "web failure at a support" and result["gmnia.alpha_rd"] > 1


def test_mass():
    plates = 2 * 150 * 10 + 280 * 7
    assert gmnia.estimate(beam())["mass_kg"] == approx(plates * 6000 * 7850e-9)
    stiffened = beam(depth=[300, 500], straight="mid", stiffeners=[{"x": 3000, "thickness": 10}])
    assert gmnia.estimate(stiffened)["mass_kg"] == approx(((plates + 700) * 6000 + 143 * 380 * 10) * 7850e-9, rel=1e-3)
    # The section tables of EN 10219-2 give 9.22, 4.25 and 2.36 kg/m for SHS 80x4, 50x3 and 30x3.
    assert gmnia.estimate(column(changes={"material.model": "cold_formed"}))["mass_kg"] == approx(3 * 9.22, rel=2e-3)
    by_axes = (2 * 2.4 + 2 * 0.5) * 4.25 + 4 * math.hypot(0.6, 0.5) * 2.36
    assert 0.93 * by_axes < gmnia.estimate(small_truss())["mass_kg"] < by_axes
