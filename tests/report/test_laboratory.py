"""The laboratory evidence that a report quotes."""

from pathlib import Path

import pandas as pd
import pytest
from members import beam, column
from pytest import approx

from gmnia.report.laboratory import evidence_for

FLAT = {"below_top": 60, "width": 50, "thickness": 6}


@pytest.mark.parametrize(("name", "flats"), [("patch_loading", []), ("patch_loading_stiffened", [FLAT])])
def test_the_figures_are_those_of_the_published_rows(name, flats):
    ratios = pd.read_csv(Path(__file__).parents[2] / f"results/validation/{name}.csv")["ours"]
    found = evidence_for(beam(longitudinal_stiffeners=flats), "web buckling under the load")
    assert (found.count, found.mean, found.highest) == approx((len(ratios), ratios.mean(), ratios.max()), abs=1e-3)


def test_each_failure_gets_its_own_tests_or_none():
    assert "shear" in evidence_for(beam(), "shear buckling of the web").specimens
    assert "columns" in evidence_for(column(), "flexural buckling of the column in plane").specimens
    assert evidence_for(beam(), "lateral-torsional buckling") is None
