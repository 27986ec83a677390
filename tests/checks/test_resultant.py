"""Checks see the resultant of the loads, and never how it was typed."""

import pytest
from members import E, beam, column, portal, rolled
from pytest import approx

from gmnia import estimate
from gmnia.lower import lower
from gmnia.mesh import build_model

SLAB = [{"kind": "continuous", "height": "top", "lateral": True}]
S355 = {"material.grade": "S355"}


def line(value, x1=0, x2=None, **keys):
    return {"kind": "udl", "value": value, "height": "top", "x1": x1, "x2": x2} | keys


def strips(value, x1, x2, count):
    step = (x2 - x1) / count
    return [line(value, x1 + i * step, x1 + (i + 1) * step) for i in range(count)]


def girder(*loads, flange=(300, 25), **keys):
    plates = {"top_flange": {"width": flange[0], "thickness": flange[1]}, "web": {"thickness": 6}}
    return beam(*loads, depth=800, end_plate=20, restraints=SLAB, changes=S355, **plates, **keys)


def resistance(case):
    return estimate(case)["estimate.eurocode.alpha_rd"]


def by_section_6(bearing):
    """F_Rk and l_y of that girder's web by EN 1993-1-5 6.4 and 6.5, in kN and mm."""
    l_y = min(bearing, 750) + 2 * 25 * (1 + (300 / 6 + 0.02 * (750 / 25) ** 2) ** 0.5)
    F_cr = 0.9 * (6 + 2 * (750 / 6000) ** 2) * E * 6**3 / 750
    return 0.5 * (l_y * 6 * 355 * F_cr) ** 0.5 / 1e3, l_y


@pytest.mark.parametrize("count", [1, 2, 4])
def test_a_line_load_in_strips_is_one_load(count):
    assert resistance(girder(*strips(350, 2000, 4000, count))) == approx(by_section_6(750)[0] / (350 * 1.5), rel=1e-3)


@pytest.mark.parametrize("count", [1, 4])
def test_a_point_load_counts_with_the_strips_under_it(count):
    F_Rk, l_y = by_section_6(100)
    point = {"kind": "point", "value": 300, "x": 3000, "height": "top"}
    assert resistance(girder(point, *strips(70, 0, 6000, count))) == approx(F_Rk / (300 + 0.07 * l_y), rel=1e-3)


def test_a_stiffener_takes_only_what_is_concentrated_over_it():
    def case(length, rib=4200):
        load = line(600_000 / length, 4000 - length / 2, 4000 + length / 2)
        return girder(load, flange=(250, 15), span=8000, stiffeners=[{"x": rib, "thickness": 12}])

    just_short, just_long, moved = resistance(case(1500)), resistance(case(1550)), resistance(case(1500, 4230))
    assert just_short < 0.9 and [just_long, moved] == approx([just_short] * 2, rel=0.03)
    wheel = estimate(case(200, 4000))["estimate.checks"]
    assert wheel["ec3_stiffeners"]["working"]["f_ed_kn"] == approx(600) and not wheel["ec3_patch"]["applies"]


def test_a_line_load_over_an_opening_bends_its_tee_however_it_is_split():
    def moment(*loads):
        case = rolled(*loads, section="IPE 500", openings=[{"x": 3000, "width": 800, "height": 300}], restraints=SLAB)
        return estimate(case)["estimate.checks.opening_tees.working.m_local_knm"]

    assert moment(line(40)) == moment(line(40, 0, 2900), line(40, 2900)) == approx(40 * 0.8**2 / 16)
    assert moment(line(40, 0, 3000)) == approx(9 / 128 * 40 * 0.8**2 / 2, rel=2e-3)


def test_the_shells_are_the_same_however_a_load_is_typed():
    whole, split = (build_model(lower(girder(*strips(350, 2000, 4000, count)))) for count in (1, 4))
    assert whole.nodes == approx(split.nodes) and whole.load == approx(split.load)


def test_loads_that_cancel_are_no_error():
    assert estimate(rolled(line(10), line(-10)))["estimate.alpha_cr"] is None


def test_the_two_rafters_loaded_one_by_one_are_both_loaded():
    one_by_one = portal(*(line(10, member=f"{side}_rafter") for side in ("left", "right")))
    assert lower(one_by_one).members == lower(portal(line(10, member="rafters"))).members


@pytest.mark.parametrize("x", [7, 50, 5999])
def test_a_torque_just_beside_a_fork_still_twists_a_tube(x):
    case = rolled({"kind": "torque", "x": x, "value": 10}, section="CHS 168.3x5")
    W_t = 2 * 3.14159 / 32 * (168.3**4 - 158.3**4) / 168.3
    share = max(x, 6000 - x) / 6000
    assert estimate(case)["estimate.checks.ec3_torsion.alpha_rk"] == approx(W_t * 235 / 3**0.5 / 1e7 / share, rel=0.035)


def test_a_round_mast_is_as_strong_in_every_direction():
    def mast(direction):
        loads = [{"kind": "axial", "value": 150}, {"kind": "point", "x": 4000, "value": 3, "direction": direction}]
        return estimate(column(4000, "CHS 168.3x6", {"column.left": "fixed", "column.right": "free", "loads": loads}))

    upright, sideways = mast("z"), mast("y")
    assert sideways["estimate.checks.ec3_biaxial.working.c_mz"] == 0.9
    assert sideways["estimate.eurocode.alpha_rk"] == approx(upright["estimate.eurocode.alpha_rk"], rel=2e-3)
