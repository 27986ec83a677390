"""Deflection in service, and the reactions of every combination."""

import math

from members import E
from pytest import approx

from gmnia import estimate
from gmnia.report.reactions import reaction_ranges

BOTH = [{"name": "Strength", "factors": {"Q": 1}}, {"name": "Service", "factors": {"Q": 1}, "serviceability": True}]


def case(beam, *loads, combinations=BOTH):
    loads = [{"action": "Q"} | load for load in loads]
    return {"material": {"grade": "S355"}, "beam": beam, "loads": loads, "combinations": combinations}


def test_a_mast_deflects_by_the_resultant():
    push = {"kind": "point", "x": 10_000, "value": 3}
    result = estimate(
        case({"span": 10_000, "section": "CHS 273x8", "support": "cantilever"}, push, push | {"direction": "y"})
    )
    each_way = 3e3 * 10_000**3 / (3 * E * math.pi / 64 * (273**4 - 257**4))
    assert result["estimate.checks.deflection.working.deflection_mm"] == approx(math.sqrt(2) * each_way, rel=0.005)
    assert abs(result["reactions.0.at_loads.minor_moment_knm"]) == approx(30)


def test_a_twisted_beam_moves_its_flanges_sideways():
    """A central torque on forks, with the catalogue's I_t and I_w of an IPE 300."""
    result = estimate(case({"span": 6000, "section": "IPE 300"}, {"kind": "torque", "x": 3000, "value": 1}))
    torsion = E / 2.6 * 201_200
    a = math.sqrt(E * 125.9e9 / torsion)
    twist = 1e6 / (2 * torsion) * (3000 - a * math.tanh(3000 / a))
    assert result["estimate.checks.deflection.working.deflection_mm"] == approx(twist * 289.3 / 2, rel=0.02)


def test_an_uplift_shows_though_another_combination_governs():
    snow = {"kind": "udl", "value": 10, "height": "top"}
    both = [{"name": "Snow", "factors": {"Q": 1.5}}, {"name": "Wind", "factors": {"W": 1.5}}]
    result = estimate(
        case({"span": 6000, "section": "IPE 300"}, snow, snow | {"value": -2, "action": "W"}, combinations=both)
    )
    left = reaction_ranges(result["combinations"])[0]
    assert (left.key, sorted(left.values)) == ("vertical_kn", [(approx(-9), "Wind"), (approx(45), "Snow")])


def test_an_action_that_only_deflects_is_warned_of():
    load, both = {"kind": "udl", "value": 5, "height": "top"}, [BOTH[0], BOTH[1] | {"factors": {"Snow": 1}}]
    result = estimate(case({"span": 6000, "section": "IPE 300"}, load, load | {"action": "Snow"}, combinations=both))
    assert any('"Snow" is in no combination for strength' in words for words in result.warnings)
