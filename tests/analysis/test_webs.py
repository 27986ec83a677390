"""Trapezoidal webs and webs with openings, in shells."""

import math

import numpy as np
import pytest
from against_codes import sheared_web
from members import E, beam, rolled
from pytest import approx

from gmnia import load_case
from gmnia.analysis.lba import unbuckled
from gmnia.beam.deflection import largest_deflection
from gmnia.engine.bricks import expand
from gmnia.engine.ccx.solver import Solver
from gmnia.lower import lower
from gmnia.mesh import build_model

UDL = {"kind": "udl", "value": 10, "height": "top"}
SLAB = [{"kind": "continuous", "height": "top", "lateral": True}]
ROW = [{"x": list(range(300, 3000, 300)), "diameter": 200}]


@pytest.mark.parametrize(
    "case",
    [
        beam(UDL, span=3000, openings=ROW, restraints=[{"kind": "fork", "x": 900}]),
        beam(
            UDL,
            depth=[300, 500],
            straight="top",
            openings=[{"x": [1000, 1400], "width": 300, "height": 150, "offset": 30}],
        ),
        rolled(UDL, openings=[{"x": 2000, "diameter": 240}], stiffeners=[{"x": 2150, "thickness": 8}]),
    ],
)
def test_the_mesh_has_the_openings_in_sound_quads(case):
    plain, model = build_model(lower(load_case(case, {"beam.openings": []}))), build_model(lower(case))
    web, whole = (each.points.area[np.abs(each.points.normal[:, 0, 1]) > 0.99].sum() for each in (model, plain))
    assert whole - web == approx(sum(opening.area for opening in case.ibeam.openings), rel=0.002)
    corners = model.nodes[model.shells[:, :4]]
    one, other = (np.roll(corners, way, axis=1) - corners for way in (1, -1))
    cosines = np.sum(one * other, axis=2) / np.linalg.norm(one, axis=2) / np.linalg.norm(other, axis=2)
    assert np.degrees(np.arccos(np.abs(cosines).max())) > 15


@pytest.mark.parametrize("openings", [ROW, [{"x": 700, "width": 400, "height": 170}]])
def test_the_deflection_with_openings(tmp_path, openings):
    case = beam(UDL, span=3000, openings=openings, end_plate=10)
    static = unbuckled(Solver(tmp_path), build_model(lower(case)), case.steel, 1.0).static
    assert -static[:, 2].min() == approx(largest_deflection(lower(case)), rel=0.06)
    assert largest_deflection(lower(case)) > 1.1 * largest_deflection(lower(beam(UDL, span=3000)))


@pytest.mark.parametrize(
    "keys",
    [
        {"web": {"thickness": 3, "flat": 140, "run": 50, "wave_depth": 50}},
        {"openings": [{"x": [2500, 3000, 3500], "diameter": 200}]},
    ],
)
def test_the_critical_moment_against_theory(solve, keys):
    result = solve(beam(changes={"mesh.refine": 0.6}, **keys), "lba")
    assert result["lba.alpha_cr_global"] == approx(result["estimate.alpha_cr"], rel=0.04)


def test_a_narrow_post_fails_in_shear(solve):
    openings = [{"x": [145, 375], "diameter": 200}]
    case = beam(UDL | {"kind": "point", "x": 520}, span=520, support="cantilever", end_plate=10, openings=openings)
    result = solve(load_case(case, {"material.model": "bilinear", "beam.web.thickness": 4}))
    assert (
        "web post" in result["gmnia.failure.mode"] and result["gmnia.alpha_ult"] > result["estimate.eurocode.alpha_rk"]
    )


@pytest.mark.long
def test_vierendeel_bending_is_named(solve):
    moments = {"kind": "end_moments", "left": -10, "right": 10}
    case = beam(moments, span=2000, openings=[{"x": 1000, "width": 500, "height": 170}], restraints=SLAB)
    result = solve(load_case(case, {"material.model": "bilinear"}))
    assert result["gmnia.failure.mode"] == "Vierendeel bending at an opening"
    assert 1 < result["gmnia.alpha_ult"] / result["estimate.checks.opening_tees.alpha_rk"] < 1.3


@pytest.mark.long
def test_a_fold_buckles_between_a_hinged_and_a_clamped_plate(solve):
    stress = solve(sheared_web(600, 1.6, 140, 70, 60), "lba")["lba.alpha_cr"] * 1e5 / (600 * 1.6)
    assert 5.34 < stress / (math.pi**2 * E / 10.92 * (1.6 / 140) ** 2) < 8.98


@pytest.mark.long
def test_a_flange_buckles_over_the_wide_fold(solve):
    plates = {
        "top_flange": {"width": 260, "thickness": 4},
        "web": {"thickness": 4, "flat": 300, "run": 100, "wave_depth": 100},
    }
    result = solve(beam(span=1600, depth=400, **plates))
    assert result["gmnia.failure.mode"] == "local buckling of the top flange"
    # EN 1993-1-5 D.2.1 has two bounds: the widest outstand, which the check takes, and half the flange with k = 0.6.
    slenderness = 130 / 4 / (28.4 * math.sqrt(0.6))
    of_half_the_flange = (slenderness - 0.188) / slenderness**2 * 260 * 4 * 235 * 396 / 1e6
    assert result["estimate.checks.ec3_sections.alpha_rk"] < result["gmnia.alpha_ult"] < of_half_the_flange


def test_a_bulge_beside_a_thick_flange_leaves_the_web_one_smooth_plate():
    plates = {"depth": 830, "top_flange": {"width": 300, "thickness": 15}, "web": {"thickness": 2}, "end_plate": 20}
    model = build_model(lower(beam(UDL | {"kind": "point", "x": 400}, span=800, **plates)))
    shift, bulge = np.zeros_like(model.nodes), model.panels[0]
    shift[bulge.nodes] = bulge.amplitude * bulge.shape
    assert len(expand(model.displaced(shift)).welds) == len(expand(model).welds)
