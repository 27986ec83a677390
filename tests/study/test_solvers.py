"""The choice of a solver in studies, in sizing and in verification."""

import json

import pytest
from members import QUICK_COLUMN, column, wrapped_ccx

import gmnia
from gmnia.study.store import Store

STUDY = {"base": "column", "until": "lba", "grid": {"mesh.refine": [0.4]}}


def test_a_study_never_reuses_the_result_of_another_setting(tmp_path, monkeypatch):
    folders = [gmnia.sweep(STUDY, tmp_path, solver=solver).folder[0] for solver in ("builtin", "ccx", "auto", None)]
    assert len(set(folders)) == 3 and folders[2] == folders[3]
    # Nor is a result that nothing could confirm kept once ccx is there.
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("CCX", raising=False)
    assert gmnia.sweep(STUDY, tmp_path).folder[0] not in folders


def test_a_case_whose_confirmation_was_cut_short_is_solved_again(tmp_path, monkeypatch):
    with monkeypatch.context() as faulty:
        faulty.setenv("CCX", wrapped_ccx(tmp_path, "kill -KILL $$")["CCX"])
        first = gmnia.sweep(STUDY, tmp_path / "out")
    again = gmnia.sweep(STUDY, tmp_path / "out")
    assert first.status[0] == "ok" and "SIGKILL" in first.warnings[0] and "lba.confirmation.ccx" not in first
    assert again.folder[0] == first.folder[0] and again["lba.confirmation.ccx"][0] > 0


def test_a_study_that_varies_the_solver_refuses_another(tmp_path):
    with pytest.raises(gmnia.InputError, match=r"varies analysis\.solver"):
        gmnia.sweep(STUDY | {"grid": {"analysis.solver": ["ccx", "builtin"]}}, tmp_path, solver="auto")


def test_sizing_confirms_only_its_answer(tmp_path):
    case = column(changes={"mesh.refine": 0.4, "loads.0.value": 180})
    found = gmnia.size(case, {"column.section": ["SHS 70x4", "SHS 80x4"]}, tmp_path, jobs=1)
    store = Store.open(tmp_path)
    assert [store.result(row["key"])["gmnia.solver"] for row in store.plan["rows"]] == ["builtin", "ccx"]
    assert found.values == {"column.section": "SHS 80x4"} and found.result["gmnia.confirmation"]


@pytest.mark.long
def test_verification_confirms_the_case_and_compares_like_with_like(command):
    runs = json.loads(command("verify", *QUICK_COLUMN, "--json").stdout)["runs"]
    by_name = {run["name"]: run for run in runs}
    assert (by_name["as given"]["solver"], by_name["amplitude x 0.5"]["solver"]) == ("ccx", "builtin")
    assert by_name["other sign"]["change"] == pytest.approx(0, abs=1e-6)
