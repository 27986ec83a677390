"""National annexes, the product standards' strengths, and loads that are only a pattern."""

import pytest
import tomli
from members import beam, column, portal
from pytest import approx

import gmnia
from gmnia.lower import lower
from gmnia.report.page import estimate_page
from gmnia.report.text import estimate_summary, verdict_line
from gmnia.steel.grades import strength

S355 = {"material": {"grade": "S355"}}


def girder(**changes):
    return beam(top_flange={"width": 200, "thickness": 20}, changes=S355 | changes)


def page_of(case):
    return estimate_page(case, lower(case), gmnia.estimate(case))


@pytest.mark.parametrize(
    ("grade", "thickness", "fy", "fu"),
    [
        ("S355J2", 16, 355, 470),
        ("S355J2", 16.5, 345, 470),
        ("S355J2H", 50, 335, 470),
        ("S275", 80, 245, 410),
        ("S235", 120, 195, 350),
        ("S460N", 70, 410, 540),
        ("S460ML", 63, 430, 530),
        ("S690QL", 60, 650, 760),
    ],
)
def test_strengths_by_en_10025(grade, thickness, fy, fu):
    assert strength(grade, thickness, "product")[1:] == (fy, fu)


def test_the_uk_takes_each_plates_strength_from_the_product_standard():
    case = girder(**{"design.annex": "uk"})
    assert (case.ibeam.top_flange.steel.fy, case.ibeam.web.steel.fy) == (345, 355)
    page = page_of(case)
    assert "EN 10025-2, 16 &lt; t ≤ 40 mm" in page and "EN 10025-2, t ≤ 16 mm" in page
    assert "Table 3.1, t ≤ 40 mm" in page_of(girder()) and "What is unconfirmed" in page
    frame = portal({"kind": "udl", "member": "rafters", "value": 1}, knee_web=20, changes=S355 | {"design.annex": "UK"})
    assert lower(frame).frame.knee_panel.steel.fy == 345


def test_germany_divides_buckling_by_1_1():
    result = gmnia.estimate(girder(**{"design.annex": "DE"}))
    ltb, sections = (result["estimate.checks"][name] for name in ("ec3_ltb", "ec3_sections"))
    assert (ltb["alpha_rk"] / ltb["alpha_rd"], sections["alpha_rk"] / sections["alpha_rd"]) == approx((1.1, 1))


@pytest.mark.parametrize(
    ("annex", "key", "value"), [("DE", "design.gamma_m1", 1), ("UK", "material.strengths", "eurocode")]
)
def test_a_given_key_wins_with_a_warning(annex, key, value):
    case = girder(**{"design.annex": annex, key: value})
    assert (case.design.gamma_m1, case.ibeam.top_flange.steel.fy) == (1, 355)
    assert [words for words in case.warnings if key in words and annex in words]
    assert gmnia.parse_case(tomli.loads(case.to_toml())) == case


def test_a_default_does_not_turn_into_a_given_key():
    """A study or a stored case may be given another annex."""
    stored = tomli.loads(girder(**{"design.annex": "UK"}).to_toml())
    german = gmnia.parse_case(stored, {"design.annex": "DE"})
    assert (german.design.gamma_m1, german.material.strengths, german.warnings) == (1.1, "eurocode", ())


@pytest.mark.parametrize(
    ("key", "value", "remedy"),
    [
        ("design.annex", "Mars", "choose from"),
        ("design.gamma_fe", 0.9, '"auto", or a number'),
        ("design.gamma_fe", True, '"auto", or a number'),
        ("material.strengths", "tested", "choose from"),
        ("analysis.drift_limit", "L/40", "eaves"),
    ],
)
def test_a_wrong_value_is_named(key, value, remedy):
    with pytest.raises(gmnia.InputError, match=f"{key}.*{remedy}"):
        girder(**{key: value})


def test_a_pattern_of_loads_neither_passes_nor_fails():
    result = gmnia.estimate("truss_braced")
    assert (result["verdict.outcome"], result["verdict.utilisation"]) == ("open", None)
    lead = f"Resistance: {result['estimate.eurocode.alpha_rk']:.4g} kN; tested: 36.2 to 40 kN"
    page = page_of(gmnia.load_case("truss_braced"))
    assert verdict_line(result).startswith(lead) and lead in page
    assert "tilisation" not in page + estimate_summary(result)


def test_the_estimate_prints_a_line_for_each_check():
    result = gmnia.estimate("girder")
    counted = [check for check in result["estimate.checks"].values() if check["counts"]]
    short, whole = (estimate_summary(result, workings) for workings in (False, True))
    assert [check for check in counted if f"{check['failure_mode']}, {check['place']}" not in short] == []
    assert "m_ed_knm" in whole and "m_ed_knm" not in short and short.count("\n") < len(counted) + 20


def test_a_spliced_tube_has_the_strength_of_its_thickest_wall():
    """EN 10210 gives S355 over 16 mm 345 MPa."""
    changes = {"design.annex": "UK", "column.segments": [{"x2": 2000, "section": "SHS 200x20"}]}
    case = column(section="SHS 200x10", changes=changes)
    assert case.steel.fy == 345 and "takes fy = 345" in " ".join(case.warnings)


def test_a_cold_formed_length_is_not_taken_for_hot_finished():
    with pytest.raises(gmnia.InputError, match=r"segments.0.section.*share one steel"):
        column(changes={"column.segments": [{"x1": 100, "x2": 2900, "section": "SHS 80x4 cold-formed"}]})


def test_a_hot_finished_length_is_said_to_count_as_cold_formed():
    def warnings(section):
        segments = [{"x2": 1000, "section": "SHS 80x5 hot-finished"}]
        return " ".join(
            column(section=section, changes={"material": {"grade": "S355"}, "column.segments": segments}).warnings
        )

    assert "counts as cold-formed" in warnings("SHS 80x4") and not warnings("SHS 80x4 hot-finished")
