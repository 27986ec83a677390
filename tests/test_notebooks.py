"""What a notebook hands to gmnia, and what it gets back."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from members import beam, column
from pytest import approx

from gmnia import InputError, estimate, load_case, open_result, parse_case, run, sweep


@pytest.mark.parametrize(
    ("key", "given", "plain"),
    [
        ("beam.span", np.int64(9000), 9000),
        ("beam.span", np.array(9000.0), 9000),
        ("beam.web.thickness", np.float32(7.1), 7.1),
        ("beam.depth", np.array([300, 400]), [300, 400]),
        ("beam.depth", range(300, 501, 100), [300, 400, 500]),
        ("beam.depth", pd.Series([300.1, 400], index=[7, 3], dtype="float32"), [300.1, 400]),
        ("restraints", [{"kind": np.str_("fork"), "x": np.linspace(0, 8000, 5)[1:-1]}], [{"kind": "fork", "x": [2000, 4000, 6000]}]),
        ("analysis.symmetry", np.False_, False),
        ("imperfection.sign", np.int8(-1), -1),
        ("comparisons", [{"label": "a", "points": pd.DataFrame({"u": [0, 2], "f": [0, 1]})}], [{"label": "a", "points": [[0, 0], [2, 1]]}]),
    ],
)  # fmt: skip
def test_numpy_and_ranges_are_numbers_and_lists(key, given, plain):
    assert load_case("girder", {key: given}) == load_case("girder", {key: plain})


@pytest.mark.parametrize("value", [np.True_, np.nan, np.array([8000, 9000])])
def test_numpy_is_checked_like_the_rest(value):
    with pytest.raises(InputError, match=r"beam\.span"):
        load_case("girder", {"beam.span": value})


def test_a_study_of_a_case_over_arrays(tmp_path):
    grid = {"column.length": np.linspace(2000, 4000, 3), "loads.0.value": range(1, 3)}
    table = sweep({"base": column(), "until": "estimate", "grid": grid}, tmp_path, jobs=np.int64(1))
    euler = table["estimate.alpha_cr"] * table["loads.0.value"] * table["column.length"] ** 2
    assert euler.tolist() == approx([euler[0]] * 6, rel=0.02)  # shear deformation lowers the short ones


def test_a_case_takes_changes_as_its_file_does():
    changes = {"beam.span": 9000, "beam.top_flange.width": 220, "material.grade": "S235", "loads.0.value": 5}
    case = load_case("girder")
    assert load_case(case, changes) == load_case("girder", changes) == load_case(case.to_dict(), changes)
    assert case == load_case("girder")
    assert parse_case({"material": case.material, "beam": case.beam, "loads": case.loads}).beam == case.beam


def test_a_changed_case_keeps_its_warnings_and_its_unset_heights():
    case = load_case(beam({"kind": "udl", "value": 1}, restraints=[{"kind": "fork", "x": 5999}]), {"beam.span": 7000})
    assert "were merged" in case.warnings[0] and "without a height" in estimate(case).warnings[-1]


@pytest.mark.parametrize(
    ("key", "hint"),
    [
        ("alpha_ult", "did you mean gmnia.alpha_ult"),
        ("gmnia.alpha_ultimate", "did you mean gmnia.alpha_ult"),
        ("verdict.utilization", "did you mean verdict.utilisation"),
        ("utilization", "did you mean verdict.utilisation"),
        ("Estimate.Alpha_cr", "did you mean estimate.alpha_cr"),
        ("alpha_cr", "estimate.alpha_cr or lba.alpha_cr"),
        ("gmnia.failure.mode", "gmnia.failure is None"),
        ("lba.modes.0.alpha", "a list of 0"),
        ("verdict.zzz", "has verdict.outcome, verdict.utilisation"),
    ],
)
def test_a_wrong_key_suggests_the_right_one(key, hint):
    result = estimate("column")
    assert key not in result
    with pytest.raises(KeyError, match=hint):
        result[key]


def test_cases_and_results_show_as_tables_in_which_text_stays_text():
    case = load_case("girder", {"title": "<script>"})
    cells = case._repr_html_().replace(' style="text-align: left"', "")
    assert "<th>loads.0.value</th><td>20</td><td>kN/m</td>" in cells and "<script>" not in cells
    result = estimate(case)
    page = result._repr_html_()
    assert f"pass, utilisation {result['verdict.utilisation']:.3f}" in page and "&lt;script&gt;" in page


def test_a_result_plots_its_curve_mode_and_failure(tmp_path):
    run(column(changes={"mesh.refine": 0.4}), tmp_path, threads=np.int64(1))
    result = open_result(tmp_path)
    assert max(result.plot_curve().axes[0].lines[0].get_ydata()) == approx(result["gmnia.alpha_ult"])
    assert f"{result['lba.modes.2.alpha']:.4g}" in result.plot_mode(3).axes[0].get_title()
    assert result.plot_failure()._repr_png_().startswith(b"\x89PNG")
    own = Figure()
    assert result.plot_curve("deflection", own.subplots()) is own
    with pytest.raises(InputError, match="give 1 to"):
        result.plot_mode(0)


def test_a_stored_result_shows_too(tmp_path):
    result = open_result(shutil.copytree(Path(__file__).parent / "format_1/result", tmp_path / "result"))
    assert f"{result['gmnia.alpha_ult']:.4g}" in result._repr_html_()
    assert max(result.plot_curve().axes[0].lines[0].get_ydata()) == approx(result["gmnia.alpha_ult"])
    with pytest.raises(InputError, match="went as far as estimate"):
        estimate("column").plot_mode()
