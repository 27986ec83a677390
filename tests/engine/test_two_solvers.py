"""The built-in solver against ccx, on each thing that a model can hold; and what a result says of the two."""

import json
import re
import shutil
import subprocess

import numpy as np
import pytest
from members import QUICK_COLUMN, beam, column, portal, rolled, wrapped_ccx
from pytest import approx

import gmnia
from gmnia.engine.ccx.process import find_ccx

COARSE = {"mesh.refine": 0.4}
POINT = {"kind": "point", "x": 1500, "value": 100, "height": "top"}
CASES = {
    "residual stresses and end plates": lambda: beam(
        span=4000, end_plate=10, changes=COARSE | {"imperfection.method": "geometric"}
    ),
    "held loads, fillets and a spring": lambda: rolled(
        {"kind": "axial", "value": 200, "constant": True},
        {"kind": "udl", "value": 10, "height": "top"},
        restraints=[{"kind": "lateral", "x": 2000, "height": "top", "stiffness": 0.2}],
        changes=COARSE,
    ),
    "two steels, collars and layers": lambda: beam(
        POINT, span=3000, web={"thickness": 4, "grade": "S235"}, changes=COARSE | {"material.grade": "S460"}
    ),
    "a tie, up to the strain limit": lambda: column(600, changes=COARSE | {"loads.0.value": -300}),
}


@pytest.mark.parametrize("name", CASES)
def test_both_find_the_same_resistance(solve, name):
    result = solve(CASES[name](), solver="auto")
    both, critical = result["gmnia.confirmation"], result["lba.confirmation"]
    # They solve the same equations, and differ by what each leaves of the residual forces.
    assert both["builtin"] == approx(both["ccx"], rel=0.003)
    assert (result["gmnia.solver"], result["gmnia.alpha_ult"], result["gmnia.stable"]) == ("ccx", both["ccx"], True)
    assert result["lba.alpha_cr"] is None or critical["builtin"] == approx(critical["ccx"], rel=1e-4)


def test_rigid_ties_are_as_stiff_in_both(solve):
    """A short tube feels the give of the ties at its fixed ends."""
    case = column(1000, "RHS 120x40x5", COARSE | {"column.left": "fixed", "column.right": "fixed"})
    critical = solve(case, "lba", solver="auto")["lba.confirmation"]
    assert critical["builtin"] == approx(critical["ccx"], rel=2e-5)


@pytest.mark.parametrize(
    "case",
    [
        beam(span=3000, depth=900, web={"thickness": 3}, top_flange={"width": 250, "thickness": 14}, changes=COARSE),
        portal({"kind": "udl", "member": "rafters", "value": 10}, changes=COARSE | {"analysis.modes": 2}),
    ],
    ids=["sections kept in shape", "frame"],
)
def test_both_find_the_same_modes(solve, case):
    ours, theirs = (solve(case, "lba", solver) for solver in ("builtin", "ccx"))
    # ccx may miss one of two equal factors, and then lists a higher one.
    for mode in ours["lba.modes"]:
        twins = [other for other in theirs["lba.modes"] if other["alpha"] == approx(mode["alpha"], rel=1e-4)]
        assert (mode["kind"], mode["sections_held"]) in [(each["kind"], each["sections_held"]) for each in twins]
    assert ours["lba.alpha_cr"] == approx(theirs["lba.alpha_cr"], rel=1e-4)
    assert ours["imperfection.amplitude_mm"] == approx(theirs["imperfection.amplitude_mm"], rel=1e-3)


def test_the_built_in_solver_alone_writes_decks_that_give_its_result(solve, tmp_path):
    result = solve(column(changes=COARSE))
    assert [result[key] for key in ("gmnia.solver", "gmnia.confirmation", "versions.ccx")] == ["builtin", None, None]
    assert sorted(path.name for path in (result.folder / "solver").iterdir()) == ["gmnia.inp", "lba.inp", "model.npz"]
    shutil.copy(result.folder / result["gmnia.deck"], tmp_path)
    assert (
        "Job finished"
        in subprocess.run([find_ccx(), "-i", "gmnia"], cwd=tmp_path, capture_output=True, text=True).stdout
    )
    mm_per_alpha = float(re.search(r"divided by (.*)\.", (tmp_path / "gmnia.inp").read_text())[1])
    tables = (tmp_path / "gmnia.dat").read_text().split("for set ALPHA")[1:]
    alphas = [float(table.splitlines()[2].split()[1]) / mm_per_alpha for table in tables]
    assert max(alphas) == approx(result["gmnia.alpha_ult"], rel=0.003) and alphas[-1] < max(alphas)


def test_ccx_alone_leaves_stability_untested(solve):
    result = solve(column(changes=COARSE), solver="ccx")
    assert [result[f"gmnia.{key}"] for key in ("solver", "confirmation", "stable")] == ["ccx", None, None]
    assert result["gmnia.alpha_ult"] == approx(solve(column(changes=COARSE))["gmnia.alpha_ult"], rel=0.006)


def test_without_ccx_the_result_says_that_nothing_confirmed_it(command):
    done = command("run", *QUICK_COLUMN, "--json", env={"PATH": "", "CCX": ""})
    result = json.loads(done.stdout)
    assert (done.returncode, result["gmnia"]["solver"], result["gmnia"]["confirmation"]) == (0, "builtin", None)
    assert any("no second solver has confirmed" in warning for warning in result["warnings"])


def with_faulty_ccx(script, tmp_path, monkeypatch, solve):
    monkeypatch.setenv("CCX", wrapped_ccx(tmp_path, script)["CCX"])
    return solve(column(changes=COARSE), solver="auto")


def test_if_ccx_gives_up_the_built_in_result_stands_with_a_warning(tmp_path, monkeypatch, solve):
    result = with_faulty_ccx('sed -i s/INC=400/INC=2/ "$2.inp"; exec "$ccx" "$@"', tmp_path, monkeypatch, solve)
    assert (result.status, result["gmnia.solver"], result["gmnia.confirmation"]) == ("ok", "builtin", None)
    assert any("ccx could not confirm" in warning for warning in result.warnings)


@pytest.mark.parametrize(("modulus", "lower"), [(180_000, "ccx"), (240_000, "builtin")])
def test_where_they_disagree_the_lower_counts(tmp_path, monkeypatch, solve, modulus, lower):
    script = f'sed -i s/^210000,/{modulus},/ "$2.inp"; exec "$ccx" "$@"'
    result = with_faulty_ccx(script, tmp_path, monkeypatch, solve)
    assert result["gmnia.solver"] == lower and sum("solvers disagree" in warning for warning in result.warnings) == 2
    assert result["gmnia.alpha_ult"] == min(result["gmnia.confirmation"].values()) == approx(result.curve.alpha.max())
    assert result["lba.alpha_cr"] == min(result["lba.confirmation"].values())


def test_a_failure_under_the_held_loads_alone_is_confirmed(tmp_path, monkeypatch, solve):
    """The column carries 202 kN by curve a. A softer steel in ccx shows whose number is reported."""
    monkeypatch.setenv("CCX", wrapped_ccx(tmp_path, 'sed -i s/^210000,/180000,/ "$2.inp"; exec "$ccx" "$@"')["CCX"])
    loads = [{"kind": "axial", "value": 230, "constant": True}, {"kind": "axial", "value": 100}]
    result = solve(column(changes=COARSE | {"loads": loads}), solver="auto")
    reported, builtin, ccx = map(float, re.findall(r"0\.\d+", result["error"]))
    assert builtin == approx(202 / 230, rel=0.04) and reported == approx(ccx, abs=1e-3) and ccx < 0.95 * builtin
    assert result["verdict.utilisation"] == approx(330 / (230 * ccx), rel=0.01)
    assert any("solvers disagree" in warning for warning in result.warnings)


def test_the_number_of_threads_changes_no_number(tmp_path):
    one, three = (
        gmnia.run(beam(), tmp_path / str(threads), threads=threads, report=False, solver="builtin")
        for threads in (1, 3)
    )
    assert np.array(three.curve) == approx(np.array(one.curve), rel=1e-6)
    assert three["lba.alpha_cr"] == approx(one["lba.alpha_cr"], rel=1e-7)


def test_an_unknown_solver_is_refused(command):
    done = command("run", "column", "--solver", "abaqus")
    assert done.returncode == 2 and "--solver = 'abaqus': choose from auto, ccx, builtin" in done.stderr
