"""Only a GMNIA passes a member whose compressed flange hangs on its web at a kink."""

import pytest
from members import beam, portal

from gmnia import estimate

DECK = {"kind": "continuous", "height": "top", "lateral": True}
PURLINS = {"kind": "lateral", "height": "top", "x": list(range(400, 8000, 1200))}
STAY = {"kind": "lateral", "height": "bottom", "x": 2600}
UPLIFT = {"kind": "udl", "value": -3, "height": "top"}


@pytest.mark.parametrize(
    ("load", "restraints", "stiffeners", "outcome"),
    [
        (UPLIFT, [DECK], [], "open"),  # beam theory's critical load is 1.61 times the shells'
        (UPLIFT, [PURLINS], [], "open"),  # 1.40 times
        (UPLIFT, [PURLINS | {"x": [2000, 4000, 6000]}], [], "open"),  # 1.48 times, with a web of 4 mm
        (UPLIFT, [PURLINS | {"x": 4000}], [], "pass"),  # that web's formulas are below its GMNIA
        (UPLIFT, [{"kind": "fork", "x": [1000, 7000]}], [], "pass"),
        (UPLIFT, [DECK, STAY | {"stiffness": 0.001}], [], "open"),
        (UPLIFT, [DECK, STAY], [], "pass"),  # 1.09 times
        (UPLIFT, [DECK, {"kind": "fork", "x": 3300}], [], "pass"),  # 1.04 times
        (UPLIFT, [DECK], [{"x": 4000, "thickness": 10}], "pass"),  # below it
        (UPLIFT | {"value": 3}, [DECK], [], "pass"),
    ],
)
def test_a_kink_of_a_beam(load, restraints, stiffeners, outcome):
    shape = {"span": 8000, "depth": [400, 900, 400], "straight": "bottom", "web": {"thickness": 9}}
    assert estimate(beam(load, restraints=restraints, stiffeners=stiffeners, **shape))["verdict.outcome"] == outcome


@pytest.mark.parametrize(
    ("value", "rise", "depth", "places"),
    [(-3, 1500, 500, ["ridge"]), (3, 1500, 500, []), (-3, 0, 500, []), (-3, 0, [400, 800, 400], ["kink"])],
)
def test_a_frame_has_the_same_rule(value, rise, depth, places):
    roof = {"member": "rafters"}
    rafter = {"depth": depth, "top_flange": {"width": 150, "thickness": 10}, "web": {"thickness": 7}}
    found = estimate(
        portal(UPLIFT | roof | {"value": value}, span=12_000, rise=rise, rafter=rafter, restraints=[DECK | roof])
    )
    listed = " ".join(found["verdict.not_checked"])
    assert [place for place in ("ridge", "kink") if f"Bending of the web at the {place}" in listed] == places
    assert found["verdict.outcome"] == ("open" if places else "pass")
