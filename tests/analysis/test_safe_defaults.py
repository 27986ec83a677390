"""Members that fail where the first buckling mode does not lie. None has a setting for its mesh or imperfection."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from members import E, beam, column, small_truss
from pytest import approx

from gmnia import load_case
from gmnia.analysis.bows import additional_bows
from gmnia.analysis.limit import TOLERANCE
from gmnia.lower import lower
from gmnia.mesh import build_model
from gmnia.runner import analyse_case
from gmnia.survey import RefinementTarget, Survey

S355 = {"material.grade": "S355"}
IPE_300 = {"top_flange": {"width": 150, "thickness": 10.7}, "web": {"thickness": 7.1}}


def on_top(kind, value, **keys):
    return {"kind": kind, "value": value, "height": "top", **keys}


def plates(width, flange, web):
    return {"top_flange": {"width": width, "thickness": flange}, "web": {"thickness": web}}


def four_spans(far_load, depth, height):
    near, far = {"value": 100, "x2": 3000}, {"value": far_load, "x1": 6000}
    loads = [{"kind": "udl", "height": height} | load for load in (near, far)]
    supports = [{"kind": "support", "x": [3000, 4500, 6000]}]
    return beam(*loads, span=16000, depth=depth, **plates(150, 12, 8), restraints=supports, changes=S355)


def test_a_span_without_the_first_mode_can_govern(solve):
    result = solve(four_spans(2.4, 400, "top"))
    # The second mode alone, which lies in the short span, gives 2.293.
    assert 0.9 * 2.293 < result["gmnia.alpha_ult"] <= 2.293
    assert result["imperfection.point_mm"][0] > 6000 > result["gmnia.failure.x_mm"]


@pytest.mark.parametrize(("span", "bulges"), [(3000, [1500]), (12_000, [])])
def test_a_slender_web_bulges_under_a_long_line_load(span, bulges):
    """By EN 1993-1-5, the short web fails under the load long before it does in shear, and the long one long after."""
    ribs = [{"x": x, "thickness": 12} for x in (300, 600, span - 600, span - 300)]
    sizes = {"span": span, "depth": 1000, "end_plate": 20, "stiffeners": ribs, **plates(300, 25, 5)}
    model = build_model(lower(beam(on_top("udl", 100), **sizes, changes=S355)))
    assert [np.mean(p.x) for p in model.panels if p.failure == "web buckling under the load"] == approx(bulges)


@pytest.mark.long
def test_more_load_in_one_span_does_not_strengthen_another(solve):
    """The first two modes change places between these loads. The span that fails then has a plain bow for its mode."""
    less, more = (solve(four_spans(load, 300, "shear_centre"))["gmnia.alpha_ult"] for load in (1.9, 2.1))
    assert more < (1 + TOLERANCE) * less


def test_a_web_buckles_under_a_point_load(solve):
    brace = [{"kind": "lateral", "x": 1500, "height": "top"}]
    sizes = {"span": 3000, "depth": 600, "end_plate": 15, **plates(250, 15, 10)}
    result = solve(beam(on_top("point", 800, x=1500), **sizes, restraints=brace, changes=S355))
    # EN 1993-1-5 section 6 gives 0.93. The default bulge is harsh on a stocky web: docs/validation.md has its tests.
    assert 0.8 * 0.93 < result["gmnia.alpha_ult"] < 0.93
    assert result["gmnia.failure.mode"] == "web buckling under the load"
    assert result["gmnia.failure.x_mm"] == approx(1500, abs=150)
    assert (result["verdict.outcome"], result.warnings) == ("fail", [])


@pytest.mark.long
def test_a_slender_panel_shorter_than_it_is_deep_folds_at_its_test_load(solve):
    """Row U123 of the patch loading tests that Dai-Nhan Le compiled in GirderPatchLoad 1.2.0: 84 kN."""
    steel = {"material": {"model": "bilinear", "fy": 300, "hardening_modulus": 2100}}
    sizes = {"span": 600, "depth": 830.8, "end_plate": 15.4, **plates(300, 15.4, 2.12)}
    result = solve(beam(on_top("point", 84, x=300, bearing=40), **sizes, changes=steel))
    # 15 %: the test's span, end posts and imperfection are not known.
    assert result["gmnia.alpha_ult"] == approx(1, rel=0.15) and result["gmnia.criterion"] == "plateau"


def test_a_slender_panel_in_shear_has_its_critical_load_and_its_buckle(solve):
    sizes = {"span": 1200, "depth": 1260, "end_plate": 30, "support": "cantilever", **plates(400, 30, 6)}
    result = solve(beam({"kind": "point", "x": 1200, "value": 1}, **sizes, changes=S355), "lba")
    per_k = math.pi**2 * E / (12 * 0.91) * (6 / 1200) ** 2 * 1200 * 6 / 1e3
    # Timoshenko: a square plate has k = 9.34 between hinges and 14.7 between clamps. The flanges take some shear too.
    assert 12.6 < result["lba.alpha_cr"] / per_k < 1.1 * 14.7
    assert {(plate["against"], plate["amplitude_mm"]) for plate in result["imperfection.plates"]} >= {
        ("shear buckling of the web", 6.0)
    }


@pytest.mark.parametrize(("share", "finer"), [(1.0, False), (1.2, True)])
def test_a_web_that_has_passed_its_shear_resistance_is_meshed_for_its_fold(share, finer):
    """EN 1993-1-5 5.3 by hand: k_tau = 8.18, lambda_w = 1.884, chi_w = 0.83/1.884, so V_bw = 726 kN."""
    ribs = [{"x": 1362, "thickness": 25}]
    load = {"kind": "point", "x": 1362, "value": 2 * 726}
    case = beam(load, span=2724, depth=1200, **plates(370, 26, 7), stiffeners=ribs, end_plate=20, changes=S355)
    usual, again = (build_model(lower(case), target=RefinementTarget(1.5, carried=carried)) for carried in (0.0, share))
    assert (len(again.shells) > 2 * len(usual.shells)) == finer


@pytest.mark.long
def test_a_floor_beam_that_is_held_all_along_has_a_resistance(solve):
    joists = [{"kind": "lateral", "x": list(range(400, 4000, 400)), "height": "top"}]
    sizes = {"span": 4000, "depth": 550, **plates(250, 14, 6)}
    result = solve(beam(on_top("udl", 40), **sizes, restraints=joists, changes=S355))
    # Between the shear resistance of EN 1993-1-5 with a non-rigid end post, and the yield of the whole web.
    yielding = 522 * 6 * 355 / math.sqrt(3) / 80e3
    slenderness = 522 / (86.4 * 6 * math.sqrt(235 / 355))
    assert 0.83 / slenderness * yielding < result["gmnia.alpha_ult"] < yielding
    assert result["gmnia.failure.mode"] == "shear buckling of the web"


def test_a_tie_yields(solve):
    steel = {"material": {"model": "bilinear", "fy": 355}, "loads.0.value": -100, "analysis.strain_limit": 0.005}
    result = solve(column(1500, changes=steel))
    assert result["gmnia.alpha_ult"] == approx(1175 * 355 / 1e5, rel=0.01)
    assert (result["gmnia.failure.mode"], result["lba.alpha_cr"]) == ("yielding of the column in tension", None)


def test_a_thin_stub_has_winters_effective_width(solve):
    result = solve(column(450, "SHS 150x2", {"column.corner_radius": 0}))
    slenderness = 148 / 2 / (28.4 * math.sqrt(235 / 355) * 2)
    winter = (slenderness - 0.22) / slenderness**2 * 4 * 148 * 2 * 355 / 1e3
    assert result["gmnia.alpha_ult"] == approx(winter, rel=0.08)
    assert result["gmnia.failure.mode"] == "local buckling of the walls of the column"


@pytest.mark.parametrize(("local", "span"), [("auto", 8000), (True, 4000)])
def test_every_slender_plate_gets_its_amplitude(tmp_path, local, span):
    """The short beam fails in shear long before its flange can buckle."""
    changes = S355 | {"imperfection.local": local, "analysis.modes": 1, "analysis.solver": "builtin"}
    case = beam({"kind": "udl", "value": 100}, span=span, depth=600, **plates(300, 9, 4), changes=changes)
    analysis = analyse_case(case, "lba", tmp_path, 1, lambda _: None)
    (x, y, z), shift = analysis.model.nodes.T, np.max([np.abs(v.plate_shift) for v in analysis.variants], axis=0)
    tips, end_panel = (np.abs(x - span / 2) < 400) & (np.abs(y) > 149) & (z > 0), x < 1000
    # EN 1993-1-5 Table C.2: a twist of 1/50, and a 200th of the web's depth.
    assert shift[tips, 2].max() == approx(150 / 50, rel=0.1)
    assert shift[end_panel, 1].max() == approx(582 / 200, rel=0.1)


def test_a_stocky_member_gets_no_buckles():
    assert build_model(lower(beam())).panels == build_model(lower(column())).panels == []


@pytest.mark.long
def test_a_model_that_was_not_ready_is_mended(solve, monkeypatch):
    """The survey is made to guess a third of the real limit, so that the first model has flat walls."""
    case = column(900, "SHS 100x3")
    ready, guess = solve(case), Survey.first_target
    monkeypatch.setattr(
        Survey, "first_target", lambda survey: replace(guess(survey), target_factor=guess(survey).target_factor / 3)
    )
    mended = solve(case)
    assert mended["gmnia.mended"] and not ready["gmnia.mended"] and not mended.warnings
    assert mended["gmnia.alpha_ult"] == approx(ready["gmnia.alpha_ult"], rel=0.02)


@pytest.mark.long
def test_the_web_counts_only_between_the_flanges(solve):
    steel = {"material": {"model": "bilinear", "fy": 355, "hardening_modulus": 0}, "analysis.strain_limit": 0.02}
    forks = [{"kind": "fork", "x": [833, 1667]}]
    result = solve(beam(span=2500, depth=300, **plates(300, 40, 25), restraints=forks, changes=steel))
    assert result["gmnia.m_ult_knm"] == approx((300 * 40 * 260 + 25 * 220**2 / 4) * 355 / 1e6, rel=0.015)


@pytest.mark.long
def test_a_load_at_the_very_end_is_even_over_its_bearing(solve):
    at_the_end = build_model(lower(beam(on_top("point", 500, x=0, bearing=200), **IPE_300)))
    inside = build_model(lower(beam(on_top("point", 500, x=50, bearing=100), **IPE_300)))
    for model in (at_the_end, inside):
        assert model.load[:, 2].max() <= 0
        assert np.average(model.nodes[:, 0], weights=model.load[:, 2]) == approx(50, abs=0.5)
    result = solve(beam(on_top("point", 10, x=1000), span=1000, support="cantilever", **IPE_300, changes=S355))
    # EN 1993-1-5 section 6, type c, gives 11.6. An end plate would give 19.5.
    assert 11.6 < result["gmnia.alpha_ult"] < 19.5 and "under the load" in result["gmnia.failure.mode"]


@pytest.mark.long
def test_a_chord_that_has_the_mode_is_not_bowed_a_second_time(solve):
    """As a strut this chord would buckle in two half-waves, and in the truss it buckles in one. 5.3.2(11) asks for one shape."""
    result = solve(load_case("truss_unbraced", {"mesh.refine": 0.5, "analysis.modes": 1}))
    assert result["imperfection.bows"] == []
    assert result["gmnia.failure.mode"] == "flexural buckling of the top chord out of plane"


@pytest.mark.parametrize("way", [1, -1])
def test_a_brace_is_bowed_as_its_end_moments_bend_it(way):
    """The mode lies in one end diagonal, and moves its twin by a tenth, to either side."""
    model = build_model(lower(small_truss()))
    twin, own = (next(bay for bay in model.bows if bay.in_plane and bay.member == f"diagonal {i}") for i in (1, 4))
    mode, static = np.zeros((2, *model.nodes.shape))
    mode[own.nodes] += own.shape
    mode[twin.nodes] += 0.1 * way * twin.shape
    static[twin.nodes] -= twin.shape
    (bow,) = additional_bows([own, twin], np.inf, SimpleNamespace(shape=mode, is_global=True), 1.0, None, static)
    assert bow.bay is twin
    assert bow.amplitude + 0.1 * way == approx(-twin.amplitude, rel=0.02)


def test_the_buckles_of_a_crane_beam_follow_its_twist(tmp_path):
    """So the mirror image of the loads gets the mirror image of the imperfection."""
    signs = []
    for side in (1, -1):
        wheel = on_top("point", 200, x=1500, eccentricity=side * 20)
        loads = wheel, on_top("point", side * 20, x=1500, direction="y")
        case = beam(*loads, span=3000, **plates(250, 12, 10), changes=S355 | {"mesh.refine": 0.5})
        buckles = analyse_case(case, "lba", tmp_path, 1, lambda _: None).variants[0].buckles
        signs.append(next(np.sign(amplitude) for panel, amplitude in buckles if panel.plate == "top flange"))
    assert signs[0] == -signs[1]
