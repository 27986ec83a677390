"""Grades, sections, words and paths as engineers write them."""

import pytest
from members import beam, column, small_truss
from pytest import approx

from gmnia import InputError, load_case, parse_case
from gmnia.base.resources import CASES
from gmnia.study.spec import load_study


def plated(grade, thickness):
    return beam(depth=600, top_flange={"width": 500, "thickness": thickness}, changes={"material.grade": grade})


# EN 1993-1-1:2005, Table 3.1, and EN 1993-1-12:2007, Table 1.
@pytest.mark.parametrize(
    ("grade", "thickness", "fy", "fu"),
    [
        ("S355J2", 40, 355, 490),
        ("s 275 jr", 10, 275, 430),
        ("S355J2+N", 10, 355, 490),
        ("EN 10025-2 S355J2", 10, 355, 490),
        ("Grade S275 (EN 10025)", 10, 275, 430),
        ("S355J2H", 10, 355, 490),
        ("S235JRG2", 10, 235, 360),
        ("S460NL", 10, 460, 540),
        ("S355K2+N Z25", 41, 335, 470),
        ("S235", 80, 215, 360),
        ("S460ML", 50, 430, 530),
        ("S460QL1", 50, 440, 550),
        ("S690QL", 50, 690, 770),
        ("S690", 60, 650, 760),
    ],
)
def test_each_plate_has_the_strength_of_its_thickness(grade, thickness, fy, fu):
    case = plated(grade, thickness)
    assert (case.steel.fy, case.steel.fu) == (fy, fu)
    assert case.ibeam.web.steel.fy == plated(grade, 10).steel.fy and not case.warnings


@pytest.mark.parametrize(
    ("grade", "thickness", "cause"),
    [("S355", 81, "up to 80 mm"), ("S700MC", 20, "up to 16 mm"), ("S350GD", 10, "give fy"), ("S3550", 10, "S235")],
)
def test_a_grade_beyond_the_tables_is_refused(grade, thickness, cause):
    with pytest.raises(InputError, match=f"material.grade = '{grade}'.*{cause}"):
        plated(grade, thickness)


@pytest.mark.parametrize(
    "name", ["100x100x5 SHS", "100 x 5 shs", "100×100×5.0mm SHS", "SHS 100/100/5", "ＳＨＳ１００x５"]
)
def test_a_section_in_any_order(name):
    assert column(section=name).column.tube("section") == column(section="SHS 100x5").column.tube("section")


@pytest.mark.parametrize(
    ("typed", "height"), [("shear center", "shear_centre"), ("Shear-Center", "shear_centre"), ("top flange", "top")]
)
def test_heights(typed, height):
    assert beam({"kind": "udl", "value": 1, "height": typed}).loads[0].height == height


def test_other_names_of_a_choice():
    typed = {"beam.support": "Simply supported", "material.model": "hot-finished", "loads.0.height": "upper flange"}
    assert load_case("girder", typed) == load_case("girder", {"material.model": "hot_rolled"})


def test_each_cold_formed_tube_has_the_corners_of_its_wall():
    sections = {
        "top_chord": "SHS 150x12.5",
        "bottom_chord": "SHS 150x10",
        "diagonals": "SHS 80x6",
        "posts": "SHS 80x6.3",
    }
    changes = {f"truss.{key}": name for key, name in sections.items()} | {"truss.depth": 1200, "truss.span": 6000}
    cold, hot = small_truss(changes), small_truss(changes | {"material.model": "hot_rolled"})
    # EN 10219-2: an outer radius of 2 t up to 6 mm, 2.5 t up to 10 mm, and 3 t above. EN 10210-2: an inner one of t.
    assert [cold.truss.tube(key).r_o for key in sections] == approx([37.5, 25, 12, 15.75])
    assert [hot.truss.tube(key).r_i for key in sections] == [12.5, 10, 6, 6.3]
    assert parse_case(hot.to_dict()).truss.tube("top_chord") == hot.truss.tube("top_chord")
    assert small_truss(changes | {"truss.corner_radius": 5}).truss.tube("top_chord").r_i == 5


def test_a_thick_cold_formed_tube_has_the_standards_area():
    # EN 10219-2's formula: 2 t (b + h - 2 t) - (4 - pi) (r_o^2 - r_i^2).
    assert load_case("column", {"column.section": "SHS 150x12.5"}).column.tube("section").area == approx(6204, abs=1)


def test_a_tube_too_stocky_for_the_standards_corners_still_opens():
    assert load_case("column", {"column.section": "SHS 40x8"}).column.tube("section").r_i == 8


@pytest.mark.parametrize("name", ["spans", "table", "new", "bays", "units", "east"])
@pytest.mark.parametrize("written", [r'"data\{}.csv"', r"'data\{}.csv'", r'".\\data\\{}.csv"'])
def test_backslashes_in_paths(tmp_path, name, written):
    (tmp_path / "data").mkdir()
    (tmp_path / f"data/{name}.csv").write_text("beam.span\n9000\n")
    (tmp_path / "data/curve.csv").write_text("0,0\n2,1\n")
    curve = '[[comparisons]]\nlabel = "a"\nfile = "..\\data\\curve.csv"\n'
    (tmp_path / "data/base.toml").write_text((CASES / "girder.toml").read_text() + curve)
    (tmp_path / "study.toml").write_text(f'base = "data\\base.toml"\ntable = {written.format(name)}\n')
    (row,) = load_study(tmp_path / "study.toml").rows
    assert (row.case.beam.span, row.case.comparisons[0].points) == (9000, ((0, 0), (2, 1)))


def test_a_backslash_elsewhere_is_named(tmp_path):
    (tmp_path / "case.toml").write_text('title = "hall\\girder"\n')
    with pytest.raises(InputError, match="forward slashes"):
        load_case(tmp_path / "case.toml")


def test_a_case_pasted_with_its_fence_and_full_width_digits(tmp_path):
    text = (CASES / "girder.toml").read_text().replace("8000", "８０００")
    (tmp_path / "case.toml").write_text(f"```toml\n{text}```\n", encoding="utf-8")
    assert load_case(tmp_path / "case.toml") == load_case("girder")
