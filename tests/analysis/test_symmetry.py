"""A half model gives what the whole does, and is used only where it can."""

import meshio
import numpy as np
import pytest
from members import beam, column, small_truss
from pytest import approx

from gmnia import load_case, run
from gmnia.engine.symmetry import halve
from gmnia.lower import lower
from gmnia.mesh import build_model

COARSE = {"mesh.refine": 0.5}
MIDDLE = {"kind": "point", "x": 3000, "value": 10, "height": "top"}
SYMMETRIC = {
    "column": lambda changes: column(changes=changes),
    "beam with residual stresses and a kink": lambda changes: beam(
        MIDDLE, depth=[250, 350, 250], changes=changes | {"imperfection.method": "geometric"}
    ),
    "truss": lambda changes: small_truss(
        changes | {"truss.span": 4000, "loads.0.x": 2000, "material.model": "cold_formed"}
    ),
}


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.long] * (name == "truss" or "kink" in name)) for name in SYMMETRIC]
)
def test_the_half_follows_the_path_of_the_whole(tmp_path, name):
    half, whole = (
        run(SYMMETRIC[name](COARSE | {"analysis.symmetry": on}), tmp_path / str(on), threads=1) for on in (True, False)
    )
    assert (half["gmnia.half_model"], whole["gmnia.half_model"]) == (True, False)
    assert half["gmnia.alpha_ult"] == approx(whole["gmnia.alpha_ult"], rel=1e-3)
    ours, theirs = (meshio.read(result.folder / "failure.vtu") for result in (half, whole))
    moved, strain = theirs.point_data["displacement"], theirs.cell_data["plastic_strain"][0]
    assert ours.point_data["displacement"] == approx(moved, abs=0.01 * np.abs(moved).max())
    assert ours.cell_data["plastic_strain"][0] == approx(strain, abs=0.03 * strain.max())


def _halved(case, waves=1):
    model = build_model(lower(case))
    return halve(model, np.sin(waves * np.pi * model.nodes[:, :1] / model.length) * (0, 5, 0))


def _lateral(*x, height="top"):
    return {"kind": "lateral", "x": list(x), "height": height}


def test_a_half_carries_half_of_the_load():
    case = beam(MIDDLE, {"kind": "udl", "value": 2}, restraints=[_lateral(2000, 4000)])
    assert _halved(case).model.load.sum(axis=0) == approx([0, 0, -(10_000 + 2 * 6000) / 2], abs=1e-6)
    assert _halved(load_case("truss_braced"))


@pytest.mark.parametrize(
    "case",
    [
        beam(depth=[300, 301]),
        beam(support="cantilever", span=3000, changes={"loads": [{"kind": "udl", "value": 1}]}),
        beam({"kind": "end_moments", "left": 1, "right": 0.999}),
        beam(MIDDLE | {"x": 2000}, MIDDLE | {"x": 4000, "height": "bottom"}),
        beam(restraints=[_lateral(2000)]),
        beam(restraints=[_lateral(2000), _lateral(4000, height="bottom")]),
        beam(stiffeners=[{"x": 2000, "thickness": 8}, {"x": 4000, "thickness": 10}]),
        beam(stiffeners=[{"x": 3000, "thickness": 8}]),
        beam(span=2000, depth=[200, 800, 200]),
        beam(web={"thickness": 3, "wave_length": 300, "wave_depth": 40}, changes={"mesh.elements_per_wave": 4}),
    ],
)
def test_the_least_asymmetry_or_a_fold_on_the_plane_keeps_the_whole(case):
    assert _halved(case) is None


def test_an_antisymmetric_imperfection_keeps_the_whole():
    assert _halved(beam()) and _halved(beam(), waves=2) is None
