"""What users wrote against a release must keep working, and what they stored must open. Never regenerate format_1/."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from surface import surface

from gmnia import InputError, load_case, open_result, open_study
from gmnia.result import flattened
from gmnia.study.spec import load_study

STORED = Path(__file__).parent / "format_1"


def test_every_released_name_remains():
    assert set((STORED.parent / "released.txt").read_text(encoding="utf-8").splitlines()) <= surface()


def test_a_new_run_has_every_key_of_the_stored_one(solve):
    stored, new = open_result(STORED / "result"), solve(STORED / "case.toml")
    assert [key for key in flattened(stored.data) if key not in new] == []


def test_case_and_result():
    result = open_result(STORED / "result")
    assert result.data == json.loads((STORED / "result/result.json").read_text())
    # The stored case keeps the default that it was solved with.
    assert result.case == load_case(STORED / "case.toml", {"imperfection.local": False})
    assert result.curve.alpha.max() == pytest.approx(result["gmnia.alpha_ult"])


def test_study_and_its_folder():
    assert [row.case.beam.span for row in load_study(STORED / "study.toml").rows] == [6000, 7000]
    stored, opened = pd.read_csv(STORED / "sweep/summary.csv").dropna(axis=1), open_study(STORED / "sweep")
    pd.testing.assert_frame_equal(opened[stored.columns], stored, check_dtype=False)


def test_newer_result_asks_for_an_upgrade(tmp_path):
    path = shutil.copytree(STORED / "result", tmp_path / "result") / "result.json"
    path.write_text(path.read_text().replace('"format": 1', '"format": 99'))
    with pytest.raises(InputError, match="upgrade"):
        open_result(path.parent)
