"""The checks of splices, cover plates, copes, reinforced openings and other stiffeners, against hand calculations."""

import math

import pytest
from members import E, beam, portal, rolled
from pytest import approx

from gmnia import estimate, parse_case
from gmnia.assessment import estimate_case

FY = 235
SLAB = [{"kind": "continuous", "height": "top", "lateral": True}]
UDL = {"kind": "udl", "value": 10, "height": "top"}
W_PL = 150 * 10 * 290 + 7 * 280**2 / 4
GIRDER = {"depth": 830, "top_flange": {"width": 250, "thickness": 15}, "web": {"thickness": 6}, "end_plate": 15}


def check(name, case):
    return estimate(case)[f"estimate.checks.{name}"]


def test_the_weaker_side_of_a_splice_governs():
    stronger = [{"x1": 2000, "x2": 4000, "top_flange": {"width": 200, "thickness": 20}}]
    found = check("ec3_sections", beam(UDL, segments=stronger, restraints=SLAB))
    assert found["alpha_rk"] == approx(W_PL * FY / (10 * 2000 * 4000 / 2), rel=1e-5)
    assert found["working"]["x_mm"] == approx(2000, abs=0.01)


def test_a_segment_has_its_own_web_and_steel():
    web = [{"x1": 5000, "web": {"thickness": 5, "grade": "S355"}}]
    found = check("ec3_shear", beam(UDL | {"value": [0, 20]}, segments=web, restraints=SLAB))
    assert found["working"]["v_ed_kn"] == approx(40, rel=1e-4)
    assert found["working"]["v_rk_kn"] == approx(280 * 5 * 355 / 3**0.5 / 1e3)


def test_a_segment_like_the_rest_changes_no_resistance():
    same = [{"x1": 1500, "x2": 3300, "depth": 300}]
    loads = UDL, {"kind": "point", "x": 1500, "value": 20, "height": "top"}, {"kind": "axial", "value": 30}
    plain, spliced = (estimate(beam(*loads, segments=each))["estimate"] for each in ([], same))
    assert spliced["alpha_cr"] == approx(plain["alpha_cr"], rel=1e-6)
    for name in ("ec3_general", "ec3_sections", "ec3_shear", "ec3_patch", "ec3_supports"):
        assert spliced["checks"][name]["alpha_rk"] == approx(plain["checks"][name]["alpha_rk"], rel=2e-3), name


def test_a_cover_plate_counts_beyond_its_anchorage():
    def sections(x1):
        cover = {"flange": "both", "width": 120, "thickness": 10, "x1": x1, "x2": 6000 - x1}
        return check("ec3_sections", beam(UDL, cover_plates=[cover], restraints=SLAB))

    assert sections(500)["alpha_rk"] == approx((W_PL + 1200 * 310) * FY / 45e6, rel=1e-5)
    assert sections(2000)["alpha_rk"] == approx(W_PL * FY / (10 * 2180 * 3820 / 2), rel=1e-5)


def test_a_thin_cover_plate_in_compression_is_in_class_4():
    def classes(flange):
        return estimate(beam(UDL, cover_plates=[{"flange": flange, "width": 150, "thickness": 3}]))[
            "estimate.section_class"
        ]

    assert (classes("top"), classes("bottom")) == (4, 1)


def coped(flange="top", length=200, depth=50, **keys):
    return beam(UDL, copes=[{"end": "both", "flange": flange, "length": length, "depth": depth}], **keys)


def beside_a_cope(load):
    return beam(
        load | {"value": 50, "height": "top"}, copes=[{"length": 200, "end": "left", "depth": 50}], restraints=SLAB
    )


def test_a_coped_end_yields():
    area = 1500 + 240 * 7
    z = (1500 * 5 + 240 * 7 * 130) / area
    I = 150 * 10**3 / 12 + 1500 * (z - 5) ** 2 + 7 * 240**3 / 12 + 240 * 7 * (130 - z) ** 2
    found = check("cope", coped(length=400, restraints=SLAB))
    assert found["alpha_rk"] == approx(FY * I / (250 - z) / (10 * 400 * 5600 / 2), rel=1e-5)
    assert found["alpha_rd"] == approx(0.9 * found["alpha_rk"])


def test_a_coped_web_buckles():
    """AISC Manual eq. 9-7, in ksi, and eq. 9-12."""
    single = check("cope", coped(length=500, web={"thickness": 4}, restraints=SLAB))["working"]
    assert single["f_cr_mpa"] == approx(
        26210 * E / 29000 * (4 / 250) ** 2 * (1 + 500 / 300) * 2.2 * 250 / 500, rel=1e-3
    )
    double = check("cope", coped("both", 500, 45, restraints=SLAB))["working"]
    assert double["f_cr_mpa"] == approx(0.62 * math.pi * E * 7**2 / (500 * 210) * (3.5 - 7.5 * 45 / 300))


@pytest.mark.parametrize(
    ("case", "detail"),
    [
        (coped(length=700, restraints=SLAB), "The cope from x = 0 to 700"),
        (coped(span=3000), "Lateral-torsional buckling with an end that is coped"),
        (beam(UDL, span=4000, left={"web": 150}), "held by its web"),
        (beam(UDL | {"value": -30}, span=1000, left={"web": 150}, restraints=SLAB), "Uplift at an end"),
        (coped(span=3000, openings=[{"x": 350, "diameter": 150}], restraints=SLAB), "an opening lies beside it"),
        (beside_a_cope({"kind": "point", "x": 280, "bearing": 50}), "beside it"),
        (beside_a_cope({"kind": "udl", "x1": 250, "x2": 400}), "beside it"),
        (beam(UDL, segments=[{"x1": 3000, "depth": 400}], restraints=SLAB), "the splice at x = 3000"),
    ],
)
def test_a_detail_without_a_rule_gets_no_pass(case, detail):
    result = estimate(case)
    assert result["estimate.eurocode.alpha_rd"] > 1
    assert result["verdict.outcome"] == "open" and any(detail in words for words in result["verdict.not_checked"][:2])
    assert estimate(case.with_loads([load.times(50) for load in case.loads]))["verdict.outcome"] == "fail"


def test_a_coped_beam_under_a_slab_passes():
    assert estimate(coped(restraints=SLAB))["verdict.outcome"] == "pass"
    assert estimate(coped(restraints=SLAB, openings=[{"x": 450, "diameter": 150}]))["verdict.outcome"] == "pass"
    assert estimate(beside_a_cope({"kind": "point", "x": 320, "bearing": 50}))["verdict.outcome"] == "pass"


@pytest.mark.parametrize(
    ("loads", "keys", "words"),
    [
        ([{"kind": "axial", "value": -10}], {"right": {"web": 150}}, "axial force passes an end"),
        ([{"kind": "point", "x": 1100, "value": 10}], {}, "stiffen the web at the hinges"),
        ([], {"openings": [{"x": 1200, "diameter": 150}]}, "stiffen the web at the hinges"),
    ],
)
def test_what_both_models_take_for_granted_at_a_connection_is_listed(loads, keys, words):
    def is_listed(*loads, **keys):
        case = beam(UDL, *loads, left="fixed", hinges=[1000], **keys)
        return any(words in each for each in estimate_case(case).beyond_shells)

    assert is_listed(*loads, **keys) and not is_listed()


def test_the_held_depth_of_a_web_takes_the_reaction_alone():
    resistance = 0.9 * 100 * 7 * FY / math.sqrt(3)
    for case in (beam(UDL, left={"web": 200}, right={"web": 100}), coped("both", depth=30, left={"web": 100})):
        assert check("web_end", case)["alpha_rk"] == approx(resistance / 30e3)
    assert "web_end" not in estimate(beam(UDL))["estimate.checks"]


def test_reinforcement_adds_to_the_tees():
    def tees(**keys):
        opening = {"x": 1200, "width": 400, "height": 160} | keys
        return check("opening_tees", beam(UDL, openings=[opening], restraints=SLAB))

    plain, reinforced = tees(), tees(reinforcement={"width": 50, "thickness": 8})
    assert reinforced["working"]["a_r_mm2"] == 800 and reinforced["alpha_rk"] > 1.3 * plain["alpha_rk"]
    loose = tees(reinforcement={"width": 50, "thickness": 8, "anchorage": 0})
    assert loose["alpha_rk"] == approx(plain["alpha_rk"]) == tees(radius=30)["alpha_rk"]


def stiffened(**keys):
    load = {"kind": "point", "x": 3000, "value": 100, "height": "top"}
    return estimate(beam(load, stiffeners=[{"x": 3000, "thickness": 12} | keys], restraints=SLAB, **GIRDER))[
        "estimate.checks"
    ]


def test_a_narrow_stiffener_has_less_area():
    assert stiffened(width=60)["ec3_stiffeners"]["working"]["area_mm2"] == approx(2 * 60 * 12 + (180 + 12) * 6)


def test_a_stiffener_on_one_side_is_bent_by_its_eccentricity():
    flat, web = 120 * 12, 192 * 6
    e = flat * 63 / (flat + web)
    I = flat * (120**2 / 12 + (63 - e) ** 2) + web * (3 + e**2)
    first_yield = FY / (1 / (flat + web) + e * (e + 3) / I)
    found = stiffened(width=120, sides=1)["ec3_stiffeners"]["working"]["f_rk_kn"]
    assert 0.95 * first_yield / 1e3 < found < first_yield / 1e3


def test_a_short_stiffener_leaves_the_load_to_the_web():
    bare = estimate(beam({"kind": "point", "x": 3000, "value": 100, "height": "top"}, restraints=SLAB, **GIRDER))
    assert stiffened(depth=400)["ec3_patch"]["alpha_rk"] == approx(bare["estimate.checks.ec3_patch.alpha_rk"])


def test_a_longitudinal_stiffener_counts_only_in_the_panels_that_it_runs_through():
    def shear(**extent):
        flats = [{"below_top": 400, "width": 80, "thickness": 8} | extent] if extent else []
        ribs = [{"x": x, "thickness": 10} for x in (1500, 3000, 4500)]
        load = UDL | {"x2": 1500}
        return check("ec3_shear", beam(load, longitudinal_stiffeners=flats, stiffeners=ribs, **GIRDER))["alpha_rk"]

    assert shear(x2=1400) == approx(shear(), rel=1e-3)
    assert shear(x2=1500) == approx(shear(x1=0), rel=1e-3) and shear(x2=1500) > 1.1 * shear()


def test_each_length_of_a_tube_is_checked_with_its_own_force_and_section():
    loads = [{"kind": "axial", "value": 100}, {"kind": "axial", "x": 1000, "value": 500}]
    block = {"length": 2000, "section": "SHS 100x8", "segments": [{"x1": 1000, "section": "SHS 100x4"}]}
    case = parse_case({"material": {"grade": "S235"}, "column": block, "loads": loads})
    lower, upper = (piece.shape.section.area for piece in case.member.pieces)
    assert check("ec3_sections", case)["alpha_rk"] == approx(min(lower * FY / 600e3, upper * FY / 100e3))


def test_a_frame_has_a_step_and_a_crane():
    crane = {"kind": "axial", "member": "columns", "x": 2500, "value": 200, "eccentricity": {"z": -300}}
    bracket = {"kind": "point", "member": "columns", "x": 2500, "value": 200, "height": "shear_centre", "offset": -300}
    column = {"section": "IPE 300", "segments": [{"x2": 2700, "section": "HEB 300"}]}
    as_axial, as_point = (estimate(portal(load, column=column)) for load in (crane, bracket))
    assert as_axial["estimate.eurocode.alpha_rd"] == approx(as_point["estimate.eurocode.alpha_rd"], rel=1e-6)


def test_a_rolled_beam_is_weakest_beside_a_heavier_segment():
    case = rolled(UDL, segments=[{"x1": 1000, "x2": 5000, "section": "HEB 300"}], restraints=SLAB)
    assert check("ec3_sections", case)["alpha_rk"] == approx(628.4e3 * FY / 25e6, rel=0.005)


def test_a_splice_does_not_part_the_largest_moments_about_the_two_axes():
    """Eq. 6.62 takes each at its peak, wherever along the member that lies."""
    loads = UDL, {"kind": "point", "x": 1000, "value": 3, "direction": "y"}
    plain, spliced = (check("ec3_biaxial", beam(*loads, segments=each)) for each in ([], [{"x1": 2000, "depth": 300}]))
    assert 0.93 * plain["alpha_rk"] < spliced["alpha_rk"] <= plain["alpha_rk"] * 1.001


def test_an_axial_load_along_a_beam_is_no_patch_load():
    result = estimate(rolled(UDL, {"kind": "axial", "x": 3000, "value": 100, "eccentricity": {"z": 145}}))
    assert not result["estimate.checks.ec3_patch.applies"]


def test_compression_below_amplifies_the_moment_above():
    """The largest moment lies where there is no axial force, but the whole column bows."""
    loads = [{"kind": "axial", "x": 1500, "value": 60}, {"kind": "point", "x": 5000, "value": 10}]
    result = estimate(
        parse_case({"material": {"grade": "S355"}, "column": {"length": 6000, "section": "SHS 100x5"}, "loads": loads})
    )
    alone, alpha_cr = result["estimate.checks.ec3_sections.alpha_rk"], result["estimate.alpha_cr"]
    assert result["estimate.eurocode.alpha_rk"] <= 1 / (1 / alone + 1 / alpha_cr)
