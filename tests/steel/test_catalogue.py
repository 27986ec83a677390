import math

import pytest
from members import column, rolled
from pytest import approx

from gmnia import InputError
from gmnia.steel.catalogue import matching, named_section, rolled_sections


@pytest.mark.parametrize(
    ("name", "area", "I_y", "I_z", "I_t", "W_pl"),
    [  # cm, from the handbooks
        ("IPE 300", 53.8, 8356, 604, 19.9, 628),
        ("HEB 200", 78.1, 5696, 2003, 59.7, 643),
        ("UB 457x191x67", 85.5, 29400, 1450, 37.1, 1470),
        ("W14X90", 26.5 * 2.54**2, 999 * 2.54**4, 362 * 2.54**4, 4.06 * 2.54**4, 157 * 2.54**3),
    ],
)
def test_section_properties(name, area, I_y, I_z, I_t, W_pl):
    s = rolled(section=name).ibeam.section(0)
    found = s.area / 1e2, s.I_y / 1e4, s.I_z / 1e4, s.I_t / 1e4, s.W_pl / 1e3
    assert found == approx((area, I_y, I_z, I_t, W_pl), rel=0.006)


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("HEB 200", ["HE 200 B", "he200b", "HE-B 200", "HE 200-B"]),
        ("IPE 300", ["ipe300", "IPE-300", "300 IPE"]),
        ("UB 457x191x67", ["457x191x67 UB", "457 × 191 UB 67", "UKB 457*191*67"]),
        ("W18X35", ["w18x35", "W 18 × 35"]),
    ],
)
def test_spellings(name, spellings):
    assert {named_section(each).name for each in spellings} == {name}


@pytest.mark.parametrize(
    ("typed", "meant"), [("IPE 310", "IPE 300"), ("UB 457x191x68", "457x191x67"), ("IEP 300", "IPE 300")]
)
def test_a_near_miss_is_suggested(typed, meant):
    with pytest.raises(InputError, match=f"beam.section = '{typed}'.*did you mean .*{meant}"):
        rolled(section=typed)


def test_every_section_is_a_valid_beam_and_patterns_find_them():
    assert all(
        rolled(section=each.name, changes={"material.grade": "S690"}).ibeam for each in rolled_sections().values()
    )
    assert len(matching("IPE *")) == 18 and matching("HE * B") == matching("heb*")


def test_a_round_tube():
    tube = column(section="168.3x8 CHS").tube.section
    I = math.pi * (168.3**4 - 152.3**4) / 64
    exact = math.pi * 160.3 * 8, I, 2 * I, (168.3**3 - 152.3**3) / 6
    assert (tube.area, tube.I_z, tube.I_t, tube.W_pl_y) == approx(exact, rel=2e-3)


@pytest.mark.parametrize(
    ("name", "law"),
    [("SHS 200x8", "cold_formed"), ("HFSHS 200x8", "hot_rolled"), ("CHS 88.9x4 hot finished", "hot_rolled")],
)
def test_a_name_may_give_the_finish(name, law):
    assert rolled(section=name).steel.model == law


@pytest.mark.parametrize(
    ("name", "grade", "curves"),
    [
        ("IPE 300", "S235", "a b a"),
        ("IPE 400", "S355", "a b b"),
        ("HEB 200", "S355", "b c a"),
        ("HEB 200", "S460", "a b a"),
    ],
)
def test_the_curves_of_tables_6_2_and_6_4(name, grade, curves):
    beam = rolled(section=name, changes={"material.grade": grade}).ibeam
    assert [*beam.flexural_curves, beam.ltb_curve()] == curves.split()
