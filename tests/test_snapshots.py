"""A share of the snapshots. `make validate` compares them all."""

import pytest
from snapshots import NAMES, differences, snapshot, stored

QUICK = ("column", "truss_braced", "cellular_beam", "floor_beam", *(f"office {seed}" for seed in (2, 100, 101, 102)))


def test_every_case_has_a_snapshot():
    assert set(stored()) == set(NAMES)


@pytest.mark.parametrize("name", QUICK)
def test_nothing_has_moved(name):
    assert differences(stored()[name], snapshot(name)) == {}
