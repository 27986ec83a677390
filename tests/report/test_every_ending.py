"""However a GMNIA ends, its report is made; and if a picture cannot be drawn, the result is kept."""

from contextlib import suppress

import pytest
from members import beam, column, portal, rolled, small_truss

import gmnia
from gmnia.report.text import CRITERIA

COARSE = {"mesh.refine": 0.5}
SLAB = [{"kind": "continuous", "height": "top", "lateral": True}]
UDL = {"kind": "udl", "value": 10, "height": "top"}
PUSH = {"kind": "point", "x": 600, "value": 100, "height": "top"}
THIN_CHORDS = {"truss.top_chord": "SHS 80x2.5", "truss.bottom_chord": "SHS 80x2.5", "truss.posts": "SHS 30x3"}
SQUASH, STAY = {"kind": "axial", "value": 100}, [{"kind": "fork", "x": 3000}]
WRONG_BOW = {"imperfection": {"mode": 2, "method": "amplitude", "amplitude": 2.0, "local": False}}
DEEP_PANEL = {
    "span": 600,
    "depth": 830.8,
    "end_plate": 15.4,
    "top_flange": {"width": 300, "thickness": 15.4},
    "web": {"thickness": 2.12},
}
SOFT_STEEL = {"material": {"model": "bilinear", "fy": 300, "hardening_modulus": 2100}}
# With its criterion, and words of its mode of failure.
ENDINGS = {
    "strut": (lambda: column(changes=COARSE), "peak", "flexural buckling"),
    "tie": (lambda: column(500, changes=COARSE | {"loads.0.value": -1}), "strain_limit", "in tension"),
    "free beam": (lambda: rolled(changes=COARSE), "peak", "lateral-torsional"),
    "soft beam": (
        lambda: rolled(UDL, restraints=SLAB, changes=COARSE | {"analysis.displacement_limit": 20}),
        "displacement_limit",
        "deflection",
    ),
    "folding web": (lambda: beam(PUSH | {"x": 300, "bearing": 40}, changes=SOFT_STEEL, **DEEP_PANEL), "plateau", "web"),
    "straight post": (
        lambda: rolled(SQUASH, restraints=STAY, section="IPE 200", changes=COARSE | WRONG_BOW),
        "bifurcation",
        "",
    ),
    "thin web": (
        lambda: beam(PUSH, span=1200, depth=400, web={"thickness": 3}, end_plate=10, restraints=SLAB, changes=COARSE),
        "peak",
        "web",
    ),
    "dented chord": (lambda: small_truss(THIN_CHORDS | COARSE), "deformation_limit", "denting"),
    "frame": (
        lambda: portal({"kind": "point", "member": "columns", "x": 4000, "value": 500}, changes=COARSE),
        "peak",
        "",
    ),
}


def test_every_criterion_is_among_them():
    assert {criterion for _, criterion, _ in ENDINGS.values()} == set(CRITERIA)


@pytest.mark.parametrize("name", ENDINGS)
def test_its_report_is_made(tmp_path, monkeypatch, name):
    make, criterion, words = ENDINGS[name]
    if criterion == "bifurcation":  # otherwise the mode that it passes is seeded, and it peaks
        monkeypatch.setattr("gmnia.analysis.stability.MOST_SEEDS", 0)
    result = gmnia.run(make(), tmp_path, solver="builtin", threads=1)
    assert result["gmnia.criterion"] == criterion and words in result["gmnia.failure.mode"]
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert result["gmnia.failure.mode"] in page and CRITERIA[criterion] in page


@pytest.mark.parametrize("fault", [KeyError("z_mm"), KeyboardInterrupt()], ids=repr)
def test_a_fault_in_drawing_costs_no_result(tmp_path, monkeypatch, fault):
    def fail(*_):
        raise fault

    monkeypatch.setattr("gmnia.report.page.write_report", fail)
    with suppress(KeyboardInterrupt):
        gmnia.run(column(changes=COARSE), tmp_path, solver="builtin", threads=1)
    result = gmnia.open_result(tmp_path)
    assert result["gmnia.alpha_ult"] > 0 and len(result.curve) > 3 and not (tmp_path / "report.html").exists()
    assert "report" in result.warnings[-1] and "The numbers are not affected" in result.warnings[-1]
