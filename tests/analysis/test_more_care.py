"""An option that adds imperfections never loses the default ones."""

import pytest
from members import beam, rolled

PUSH = {"kind": "point", "x": 1100, "value": 400, "height": "top", "bearing": 80}
PLATES = {"span": 2200, "depth": 700, "top_flange": {"width": 220, "thickness": 14}, "web": {"thickness": 6}}


@pytest.mark.long
def test_a_local_mode_can_only_lower_the_resistance(solve):
    def resistance(local):
        changes = {"material": {"fy": 355, "fu": 490}, "imperfection.local": local}
        case = beam(
            PUSH, end_plate=14, restraints=[{"kind": "lateral", "x": 1100, "height": "top"}], changes=changes, **PLATES
        )
        return solve(case)["gmnia.alpha_ult"]

    assert resistance(True) <= 1.003 * resistance("auto")  # their meshes differ


def test_a_chosen_sign_says_if_it_leaves_out_the_worse(solve):
    load = {"kind": "udl", "value": 10, "height": "top", "eccentricity": 40}
    default = solve(rolled(load, changes={"mesh.refine": 0.5}))
    other = solve(rolled(load, changes={"mesh.refine": 0.5, "imperfection.sign": -default["imperfection.sign"]}))
    assert other["gmnia.alpha_ult"] > default["gmnia.alpha_ult"] and any(
        "other sign" in each for each in other.warnings
    )
