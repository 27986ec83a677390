import math
from functools import partial

import pytest
from members import UNIFORM_MOMENT, E, beam, classical_moment, column, random_beam, small_truss
from pytest import approx

from gmnia.papers.rows import beam_case, read_rows, where


@pytest.mark.parametrize(("top", "bottom"), [(150, 150), (150, 75), (75, 150)])
def test_beam_buckles_at_the_classical_moment(solve, top, bottom):
    # 3 %: the web distorts, which the formula leaves out.
    result = solve(
        beam(top_flange={"width": top, "thickness": 10}, bottom_flange={"width": bottom, "thickness": 10}), "lba"
    )
    assert result["lba.m_cr_knm"] == approx(classical_moment(6000, top=top, bottom=bottom), rel=0.03)
    assert result["lba.modes.0.kind"] == "lateral_torsional"


@pytest.mark.parametrize(
    ("section", "h", "b", "kind"), [("SHS 80x4", 80, 80, "out_of_plane"), ("RHS 60x100x4", 60, 100, "in_plane")]
)
def test_column_buckles_at_eulers_load_with_the_bow_of_the_standard(solve, section, h, b, kind):
    result = solve(column(3500, section, {"column.corner_radius": 0}), "lba")
    A, I, W = (
        h * b - (h - 8) * (b - 8),
        (b * h**3 - (b - 8) * (h - 8) ** 3) / 12,
        (b * h**2 - (b - 8) * (h - 8) ** 2) / 4,
    )
    euler = math.pi**2 * E * I / 3500**2
    assert result["lba.alpha_cr"] == approx(euler / 1e3, rel=0.02)
    assert result["lba.modes.0.kind"] == f"global_{kind}"
    assert result["imperfection.amplitude_mm"] == approx(0.21 * (math.sqrt(A * 355 / euler) - 0.2) * W / A, rel=0.02)


def test_beam_amplitude_follows_the_ayrton_perry_formula(solve):
    result, M_cr = solve(beam(), "lba"), 1e6 * classical_moment(6000)
    W_y, I_z = 2 * (1500 * 145**2 + 7 * 290**3 / 24) / 145, 2 * 10 * 150**3 / 12
    bow = 0.49 * (math.sqrt(W_y * 235 / M_cr) - 0.2) * I_z / 75 / W_y * M_cr / (math.pi**2 * E * I_z / 6000**2)
    assert result["imperfection.amplitude_mm"] == approx(bow, rel=0.02)
    assert result["imperfection.point_mm"] == [3000, 0, 145]
    assert "extended" in result["imperfection.rule"]


@pytest.mark.parametrize(
    ("case", "block", "amplitude"),
    [
        (column, {"method": "amplitude", "amplitude": "L/1000", "mode": 3}, 3.0),
        (column, {"method": "tabulated"}, 3000 / 250),
        (beam, {"method": "tabulated"}, 0.5 * 6000 / 150),
        (partial(beam, UNIFORM_MOMENT, {"kind": "axial", "value": 10}), {"method": "tabulated"}, 6000 / 150),
        (partial(beam, {"kind": "axial", "value": 1}, support="cantilever"), {"method": "tabulated"}, 12000 / 150),
    ],
)
def test_given_and_tabulated_amplitudes(solve, case, block, amplitude):
    used = solve(case(changes={"imperfection": block}), "lba")["imperfection"]
    assert (used["amplitude_mm"], used["mode"]) == (approx(amplitude), block.get("mode", 1))


@pytest.mark.long
def test_the_size_of_the_typed_load_does_not_matter(solve):
    loads = [value * solve(small_truss({"loads.0.value": value}), "lba")["lba.alpha_cr"] for value in (0.001, 5000)]
    assert loads[0] == approx(loads[1], rel=1e-5)


def test_true_and_equivalent_corners_agree(solve):
    sharp, rounded = (
        solve(column(changes={"column.corners": c}), "lba")["lba.alpha_cr"] for c in ("equivalent", "true")
    )
    assert rounded == approx(sharp, rel=0.01)


def test_global_mode_is_found_behind_local_ones(solve):
    result = solve(beam(span=4000, depth=600, web={"thickness": 2}), "lba")
    assert result["lba.modes.0.kind"] == "local"
    assert (
        result["lba.alpha_cr"] < result["lba.alpha_cr_global"] == approx(classical_moment(4000, 600, t_w=2), rel=0.03)
    )
    assert result["lba.modes"][-1]["sections_held"]


def test_thin_tube_buckles_locally_at_the_plate_stress(solve):
    result = solve(column(1600, "SHS 150x1.5", {"column.corner_radius": 0}), "lba")
    stress = 4 * math.pi**2 * E / (12 * 0.91) * (1.5 / 148.5) ** 2
    assert result["lba.alpha_cr"] == approx(stress * 4 * 148.5 * 1.5 / 1e3, rel=0.03)
    # Euler's load, less 7 % for the shear of so short a tube.
    assert result["lba.alpha_cr_global"] == approx(0.93 * math.pi**2 * E * 148.5**3 / 1600**2 / 1e3, rel=0.04)


@pytest.mark.parametrize("seed", range(10))
def test_shells_agree_with_theory_on_slender_beams(solve, seed):
    result = solve(random_beam(seed, slender=True), "lba")
    assert result["lba.alpha_cr_global"] == approx(result["estimate.alpha_cr"], rel=0.05)


@pytest.mark.parametrize(
    "case",
    [
        beam({"kind": "udl", "value": 1, "height": "top", "offset": 200}),
        beam({"kind": "point", "x": 2500, "value": 1, "height": "bottom", "offset": -200}, span=9000),
        beam({"kind": "udl", "value": 1}, span=9000, depth=[200, 400, 200], web={"thickness": 9}),
        beam({"kind": "udl", "value": 1, "x2": 9000}, span=14000, restraints=[{"kind": "support", "x": 7000}]),
        beam(span=9000, restraints=[{"kind": "lateral", "x": 3000, "height": "top"}, {"kind": "fork", "x": 0}]),
        beam({"kind": "end_moments", "right": -1}, support="cantilever"),
    ],
    ids=["load above", "load below", "doubly tapered", "two spans", "restraints", "tip moment"],
)
def test_shells_agree_with_theory_on_each_feature(solve, case):
    result = solve(case, "lba")
    assert result["lba.alpha_cr_global"] == approx(result["estimate.alpha_cr"], rel=0.05)


@pytest.mark.parametrize(
    ("paper", "row", "tolerance"),
    [("yordanova2025", "Y-3-003", 0.03), ("kus2012", "K-6.4.1-007", 0.07), ("kus2012", "K-5.6.2-003", 0.07)],
)
def test_published_critical_moments(solve, paper, row, tolerance):
    (row,) = where(read_rows(paper), id=row)
    assert solve(beam_case(row), "lba")["lba.m_cr_global_knm"] == approx(row["value"], rel=tolerance)
