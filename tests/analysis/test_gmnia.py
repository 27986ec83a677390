import shutil
import subprocess

import numpy as np
import pytest
from members import beam, column, random_beam, small_truss
from pytest import approx

import gmnia
from gmnia import load_case
from gmnia.analysis import cautions
from gmnia.engine.ccx.process import find_ccx
from gmnia.engine.ccx.solver import Solver
from gmnia.runner import analyse_case
from gmnia.study.solvers import with_solver

COARSE = {"mesh.refine": 0.5}


def test_braced_truss_against_penelov_and_the_tests(solve):
    result = solve(load_case("truss_braced"))
    assert result["lba.alpha_cr"] == approx(89, rel=0.05)
    # 10 %: his N_cr is 2 % below the shells', and his mode moment 6 % above.
    assert result["imperfection.amplitude_mm"] == approx(7.2, rel=0.10)
    assert result["imperfection.steps.section_mm"] == approx([2315, 0, 340], abs=60)
    assert result["gmnia.alpha_ult"] == approx(36.2, rel=0.05)
    assert (result["gmnia.criterion"], result["imperfection.plates"], result["gmnia.mended"]) == ("peak", [], [])
    assert result["gmnia.failure.mode"] == "flexural buckling of the top chord out of plane"
    assert result.curve.alpha.iloc[-1] < result["gmnia.alpha_ult"]


def test_column_amplifies_its_bow_and_fails_near_its_buckling_curve(solve):
    result = solve(column(changes=COARSE))
    first = result.curve.iloc[1]
    growth = first.alpha / (result["lba.alpha_cr"] - first.alpha)
    assert first.buckling_displacement_mm == approx(result["imperfection.amplitude_mm"] * growth, rel=0.02)
    # The plastic e0 is too large for an analysis in which yielding spreads, so GMNIA lies a little below the curve.
    assert 0.93 < result["gmnia.alpha_ult"] / result["estimate.eurocode.alpha_rk"] < 1.0


def rerun_bare(result, folder):
    """Run a result's deck as the job "again", with ccx alone, and return its log."""
    shutil.copy(result.folder / result["gmnia.deck"], folder / "again.inp")
    with (folder / "again.log").open("w") as log:
        subprocess.run([find_ccx(), "again"], cwd=folder, stdout=log, check=True)
    return (folder / "again.log").read_text()


def test_decks_rerun_with_a_bare_ccx(solve, tmp_path):
    result = solve(column(changes={"mesh.refine": 0.4}), solver="auto")
    log = rerun_bare(result, tmp_path)
    assert "Job finished" in log and "*WARNING" not in log
    ours = (result.folder / "solver/gmnia.dat").read_text().split()
    assert float((tmp_path / "again.dat").read_text().split("displacements")[-1].split()[8]) == approx(
        float(" ".join(ours).split("displacements")[result["gmnia.increments"]].split()[8]), rel=1e-4
    )


def test_iterations_leave_out_what_ccx_did_before_the_stop_reached_it(solve, tmp_path):
    result = solve(load_case("column"), solver="ccx")  # needs no repeated run, whose iterations would count too
    rerun_bare(result, tmp_path)
    by_increment = np.loadtxt(tmp_path / "again.sta", skiprows=2, usecols=3)
    assert result["gmnia.iterations"] == by_increment.sum()
    assert Solver(tmp_path).iterations("again", 2) == by_increment[:2].sum()


@pytest.mark.parametrize("seed", [2, pytest.param(5, marks=pytest.mark.long)])
def test_random_beams_reach_their_limit(solve, seed):
    result = solve(random_beam(seed))
    assert result.status == "ok"
    assert result["estimate.eurocode.alpha_rk"] < result["gmnia.alpha_ult"] < result["lba.alpha_cr"]


@pytest.mark.long
def test_a_load_on_hundreds_of_nodes_stays_in_balance(solve):
    web = {"thickness": 3, "wave_length": 300, "wave_depth": 40}
    result = solve(beam({"kind": "udl", "value": 1, "height": "top"}, web=web, changes={"mesh.elements_per_wave": 4}))
    assert result["gmnia.criterion"] == "peak" and result["gmnia.imbalance"] < 0.002


def test_nearly_perfect_slender_column_stops_below_eulers_load(solve):
    result = solve(column(6000, changes=COARSE | {"imperfection": {"method": "amplitude", "amplitude": 0.1}}))
    assert 0.98 < result["gmnia.alpha_ult"] / result["lba.alpha_cr"] < 1.003


def test_braced_beam_reaches_its_plastic_moment_at_the_strain_limit(solve):
    steel = {"model": "bilinear", "fy": 235}
    stocky = {"span": 700, "depth": 150, "top_flange": {"width": 150, "thickness": 14}, "web": {"thickness": 10}}
    # Steel that does not harden has no stiffness left against buckling sideways, however short the beam.
    braces = [{"kind": "continuous", "height": height, "lateral": True} for height in ("top", "bottom")]
    result = solve(
        beam(
            **stocky,
            restraints=braces,
            changes=COARSE | {"material": steel, "analysis.strain_limit": 0.01, "imperfection.local": False},
        )
    )
    assert result["gmnia.criterion"] == "strain_limit"
    assert result["gmnia.m_ult_knm"] == approx((150 * 14 * 136 + 10 * 122**2 / 4) * 235 / 1e6, rel=0.03)


def test_displacement_limit_is_met_exactly(solve):
    result = solve(column(changes=COARSE | {"analysis.displacement_limit": 10}))
    e0, euler = result["imperfection.amplitude_mm"], result["lba.alpha_cr"]
    assert result["gmnia.criterion"] == "displacement_limit"
    assert result["gmnia.alpha_ult"] == approx(euler * 10 / (10 + e0), rel=0.015)


def test_the_worse_sign_governs(solve):
    loads = [{"kind": "axial", "value": 100}, {"kind": "end_moments", "left": 1, "right": 1}]
    result = solve(column(3000, "RHS 60x100x4", {"mesh.refine": 0.4, "loads": loads}))
    assert result["imperfection.sign"] == -1
    downward = result["gmnia.alpha_ult"]
    assert downward < 0.9 * solve(load_case(result.case, {"imperfection.sign": 1}))["gmnia.alpha_ult"]


def test_a_bow_that_cancels_the_bending_can_still_be_followed(solve):
    loads = [{"kind": "axial", "value": 300}, {"kind": "end_moments", "left": 12, "right": 12}]
    case = column(4000, "RHS 120x100x6", {"mesh.refine": 0.4, "loads": loads, "material.model": "cold_formed"})
    along, against = (solve(load_case(case, {"imperfection": {"mode": 2, "sign": sign}})) for sign in (-1, 1))
    assert along["gmnia.alpha_ult"] < 0.9 * against["gmnia.alpha_ult"]


def test_a_run_is_stopped_once_it_has_outlasted_another(solve, tmp_path):
    loads = [{"kind": "axial", "value": 300}, {"kind": "end_moments", "left": -3, "right": 3}]
    case = column(3000, "RHS 94x100x5", {"mesh.refine": 0.4, "loads": loads, "analysis.modes": 2})
    result, side_by_side = (
        solve(case, solver="ccx"),
        gmnia.run(case, tmp_path / "raced", threads=2, report=False, solver="ccx"),
    )
    assert side_by_side["gmnia.alpha_ult"] == approx(result["gmnia.alpha_ult"], rel=1e-4)
    assert [run["label"] for run in side_by_side["gmnia.runs"]] == [run["label"] for run in result["gmnia.runs"]]
    assert side_by_side["gmnia.iterations"] <= result["gmnia.iterations"]
    runs = result["gmnia.runs"]
    assert len(runs) > 1 and result["gmnia.alpha_ult"] == min(run["alpha"] for run in runs if not run["stopped"])
    assert all(run["alpha"] > result["gmnia.alpha_ult"] for run in runs if run["stopped"])


def _variants(case, folder):
    analysis = analyse_case(with_solver(case, "builtin"), "lba", folder, 1, lambda _: None)
    return analysis, analysis.variants


def test_both_planes_of_a_square_beam_column_are_tried(tmp_path):
    loads = [{"kind": "axial", "value": 100}, {"kind": "udl", "value": 1}]
    _, variants = _variants(column(changes={"loads": loads}), tmp_path)
    assert sorted(variant.parts[0][0].kind for variant in variants) == ["global_in_plane", "global_out_of_plane"]


def test_local_and_global_modes_combine_by_the_70_percent_rule(tmp_path):
    _, (_, *variants) = _variants(  # the first has the plates' own buckles
        beam(span=3000, depth=610, web={"thickness": 4}, changes={"imperfection.local": True}), tmp_path
    )
    bow = variants[0].record.amplitude_mm
    assert np.array([[a for _, a in variant.parts] for variant in variants]) == approx(
        np.array([[bow, 0.7 * 2.95], [bow, -0.7 * 2.95], [0.7 * bow, 2.95], [0.7 * bow, -2.95]]), rel=0.01
    )


@pytest.mark.parametrize(
    ("case", "warning"),
    [
        (
            beam(span=3000, depth=610, web={"thickness": 4}, changes={"imperfection.local": False}),
            "no local imperfection",
        ),
        (column(changes={"imperfection.local": False}), "even if it yields far"),
        (column(600, "SHS 200x4", {"imperfection.local_amplitude": 0.01}), "local amplitude is well below"),
        (beam(changes=COARSE | {"imperfection": {"method": "geometric", "amplitude": 0.1}}), "well below L/1000"),
        (beam(changes=COARSE | {"imperfection.residual_stresses": True}), "counted twice"),
        (column(changes={"imperfection": {"method": "amplitude", "amplitude": "L/1000"}}), "well below"),
        (
            small_truss({"material.model": "hot_rolled", "imperfection.method": "geometric"}),
            "without residual stresses",
        ),
    ],
)
def test_doubtful_imperfections_are_warned_of(tmp_path, case, warning):
    analysis, variants = _variants(case, tmp_path)
    assert warning in " ".join(cautions.about_imperfection(analysis.structure, analysis.model, variants[0]))
