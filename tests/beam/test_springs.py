"""Springs follow the rules of rigid holds, as far as they are as stiff."""

import pytest
from members import beam, portal, rolled, small_truss
from pytest import approx

from gmnia import estimate

UDL = {"kind": "udl", "value": 17, "height": "top"}


def critical(case):
    return estimate(case)["estimate.alpha_cr"]


def purlins(x, **keys):
    return {"kind": "lateral", "x": x, "height": "top"} | keys


def ipe_400(*restraints):
    return rolled(UDL, section="IPE 400", span=8000, restraints=restraints)


@pytest.mark.parametrize("stiffness", [1, 100, 1e6])
def test_springs_beside_the_forks_are_no_clamps(stiffness):
    case = ipe_400(purlins([80, 7920], stiffness=stiffness))
    assert critical(case) == approx(critical(ipe_400())) and "merged" in case.warnings[0]


def test_two_close_springs_add_up():
    pair, one = ipe_400(purlins([4000, 4050], stiffness=0.5)), ipe_400(purlins(4000, stiffness=1))
    assert critical(pair) == approx(critical(one))


@pytest.mark.parametrize(("stiffness", "is_told"), [(0.1, False), (100, True), (None, True)])
def test_a_couple_is_told_by_what_it_does(stiffness, is_told):
    result = estimate(ipe_400(purlins([300, 7700], stiffness=stiffness)))
    assert (result["estimate.alpha_cr"] > critical(ipe_400()) / 0.9) == is_told
    assert any("clamp" in words for words in result.warnings) == is_told


def test_a_spring_deck_over_a_kink_rises_to_the_rigid_one():
    def rafter(lateral):
        plates = {"depth": [300, 500, 300], "top_flange": {"width": 140, "thickness": 10}, "web": {"thickness": 6}}
        deck = {"kind": "continuous", "height": "top", "lateral": lateral}
        return critical(
            beam(UDL | {"value": -6}, span=10_000, straight="bottom", end_plate=10, restraints=[deck], **plates)
        )

    factors = [rafter(lateral) for lateral in (1, 1e2, 1e4, 1e6, 1e9, True)]
    assert factors == sorted(factors) and factors[-1] < 1.607  # the shells' value


def test_a_purlin_just_above_a_fork_does_not_lock_a_chord():
    def truss(offset):
        held = [{"kind": "fork", "x": 1200}, purlins([0, 1200, 2400], offset=offset)]
        return small_truss({"restraints": held})

    assert critical(truss(1)) == approx(critical(truss(0))) and "nearly the same height" in truss(1).warnings[0]


def test_a_millimetre_moves_a_frame_by_next_to_nothing():
    """Its first purlin lies just five flange widths from the kink of its rafter."""
    plates = {"top_flange": {"width": 180, "thickness": 12}, "web": {"thickness": 6}}
    members = {
        "column": plates | {"depth": [300, 600]},
        "rafter": plates | {"depth": {"x": [0, 2400], "values": [600, 380]}},
    }
    crane = {"kind": "point", "member": "right_column", "height": "inner", "offset": -300, "value": 60, "x": 3000}

    def frame(rise, first):
        held = [purlins([first, 3000, 4500], member="rafters")]
        return critical(portal(crane, span=12_000, eaves=6000, rise=rise, restraints=held, **members))

    factors = [frame(*each) for each in ((599, 1500), (600, 1500), (601, 1500), (600, 1499), (600, 1501))]
    assert factors == approx([factors[0]] * 5, rel=1e-3) and 0.85 * 15.9 < factors[0] < 15.9  # the shells' value
