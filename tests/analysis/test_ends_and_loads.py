"""Guided ends, twist springs, web holds, hinges and loads along a member in the shells, against closed forms."""

import math

import numpy as np
import pytest
from members import E, G, beam, classical_moment, column, portal, rolled, small_truss
from pytest import approx
from scipy.linalg import eigh
from scipy.optimize import brentq

import gmnia
from gmnia.base.errors import InputError
from gmnia.lower import lower
from gmnia.mesh import build_model
from gmnia.steel.hollow import HollowSection

COARSE = {"mesh.refine": 0.5}
SLAB = [{"kind": "continuous", "height": "shear_centre", "lateral": True, "twist": True}]
TUBE = HollowSection.from_name("SHS 80x4", cold_formed=False)
# Of `beam`.
AREA, I_Y, I_Z = 4960, (150 * 300**3 - 143 * 280**3) / 12, (20 * 150**3 + 280 * 7**3) / 12
I_T, I_W, W_PL = (300 * 10**3 + 280 * 7**3) / 3, 10 * 150**3 / 24 * 290**2, 150 * 10 * 290 + 7 * 140**2


def euler(length, inertia=TUBE.I_z):
    return math.pi**2 * E * inertia / length**2 / 1e3


def forces(result, key):
    return [row["at_loads"][key] for row in result["reactions"] if row["at_loads"].get(key) is not None]


def critical(solve, case):
    return solve(case, until="lba")["lba.alpha_cr"]


@pytest.mark.parametrize("section", ["SHS 80x4", "CHS 88.9x4"])
@pytest.mark.parametrize("base, buckling_length", [("fixed", 4000), ("fork", 8000)])
def test_a_guided_column_sways(solve, section, base, buckling_length):
    case = column(4000, section, COARSE | {"column.left": base, "column.right": "guided"})
    assert critical(solve, case) == approx(euler(buckling_length, case.member.section.I_z), rel=0.03)


def test_a_guided_beam_is_half_of_one_with_a_fork_in_its_middle(solve):
    """Its middle can move sideways, which changes nothing: the ends' forks leave no force for it."""
    half = beam({"kind": "end_moments", "left": 1, "right": 0}, span=4000, right="guided")

    # Pinned at one end and clamped at the other against twist, the twist has EI_w t'''' - GI_t t'' = M^2/EI_z t.
    def determinant(M):
        root = math.hypot(G * I_T, 2 * M * math.sqrt(I_W / I_Z))
        a, b = (math.sqrt((root + sign * G * I_T) / (2 * E * I_W)) for sign in (1, -1))
        return a * math.sin(4000 * b) - b * math.tanh(4000 * a) * math.cos(4000 * b)

    on_forks = 1e6 * classical_moment(4000)
    assert critical(solve, half) == approx(brentq(determinant, on_forks, 2 * on_forks) / 1e6, rel=0.03)


def test_a_cantilever_loaded_part_of_the_way_up(solve):
    case = column(4000, changes=COARSE | {"column.left": "fixed", "column.right": "free", "loads.0.x": 2500})
    assert critical(solve, case) == approx(euler(5000), rel=0.03)


def test_a_pinned_column_loaded_at_half_its_height(solve):
    """With u = kL/2, tan u = 3u/(u^2 - 9), the limit of Timoshenko and Gere's section 2.11 without a load on the head."""
    u = brentq(lambda u: math.tan(u) - 3 * u / (u**2 - 9), 1.7, 2.9)
    case = column(4000, changes=COARSE | {"loads.0.x": 2000})
    assert critical(solve, case) == approx(euler(4000) * (2 * u / math.pi) ** 2, rel=0.03)


def test_a_cantilever_that_props_a_pinned_link(solve):
    """With a cantilever a and a link b, tan ka = k (a + b)."""
    k = brentq(lambda k: math.tan(2500 * k) - 4000 * k, 1e-5, 1.5 / 2500)
    case = column(4000, changes=COARSE | {"column.left": "fixed", "column.hinges": [2500]})
    result = solve(case, until="lba")
    assert result["lba.alpha_cr"] == approx(E * TUBE.I_y * k**2 / 1e3, rel=0.03)
    assert result["lba.modes.0.kind"] == "global_in_plane"


def test_a_hinge_passes_all_that_lateral_buckling_needs(solve):
    """Over a support between two equal spans with opposite loads, there is no moment to release."""
    loads = [
        {"kind": "udl", "value": q, "x1": x, "x2": x + 3000, "height": "shear_centre"} for q, x in ((5, 0), (-5, 3000))
    ]
    prop = [{"kind": "vertical", "x": 3000, "height": "shear_centre"}]
    stiffener = [{"x": 3000, "thickness": 10}]
    whole, hinged = (
        critical(solve, beam(*loads, restraints=prop, stiffeners=stiffener, hinges=x)) for x in ([], [3000])
    )
    assert hinged == approx(whole, rel=0.02)


def _critical_line_load(spring):
    """Of `beam`, loaded at its shear centre, by Ritz's method on the twist with the lateral bending eliminated."""
    s, weights = np.polynomial.legendre.leggauss(20)
    shapes = [np.polynomial.Legendre.basis(n, domain=(-3000, 3000)) for n in range(0, 10, 2)]

    def energy(factor, order):
        values = np.array([shape.deriv(order)(3000 * s) for shape in shapes])
        return values * factor * 3000 * weights @ values.T

    stiffness = energy(E * I_W, 2) + energy(G * I_T, 1) + 2e6 * spring
    moments = 3000**2 * (1 - s**2) / 2
    return eigh(energy(moments**2 / (E * I_Z), 0), stiffness, eigvals_only=True)[-1] ** -0.5


@pytest.mark.parametrize("spring", [3, 30])
def test_the_critical_load_on_twist_springs(solve, spring):
    ends = {"left": {"twist": spring}, "right": {"twist": spring}}
    result = solve(beam({"kind": "udl", "value": 1, "height": "shear_centre"}, **ends), until="lba")
    assert _critical_line_load(spring) < 0.9 * _critical_line_load(1e6)
    assert result["lba.alpha_cr"] == approx(_critical_line_load(spring), rel=0.03)
    assert result["lba.alpha_cr"] == approx(result["estimate.alpha_cr"], rel=0.03)


def test_a_web_hold_costs_more_the_shorter_it_is(solve):
    """Over all its depth and behind a thick end plate, it is a fork."""

    def held(depth, **keys):
        ends = dict.fromkeys(("left", "right"), {"web": depth} if depth else "fork")
        return critical(solve, beam({"kind": "udl", "value": 1, "height": "top"}, **ends, **keys))

    assert held(280, end_plate=15) == approx(held(None, end_plate=15), rel=0.01)
    assert held(100) < 0.95 * held(200) < 0.95 * held(280) < 0.95 * held(None)


@pytest.mark.parametrize(
    ("restraint", "like"),
    [
        (SLAB[0] | {"height": "top", "twist": False, "offset": 10}, [SLAB[0] | {"height": "top", "twist": False}]),
        ({"kind": "lateral", "x": [0, 2000], "height": "top", "offset": 10}, []),
        ({"kind": "lateral", "x": [0, 2000]}, []),
    ],
)
def test_a_restraint_beside_a_fin_plate_does_not_hold_the_free_flange(solve, restraint, like):
    """A lever of 10 mm, or a brace on what is held already, can change next to nothing."""

    def under_uplift(restraints):
        ends = {name: {"web": 150} for name in ("left", "right")}
        uplift = {"kind": "udl", "value": -100, "height": "top"}
        return critical(solve, rolled(uplift, span=2000, restraints=restraints, changes=COARSE, **ends))

    assert under_uplift([restraint]) == approx(under_uplift(like), rel=0.02)


def test_a_slab_does_not_keep_a_coped_beam_on_fin_plates_straight(solve):
    """Its bottom flange may be out of straight by L/1000, so the default cannot carry more than such a beam."""
    keys = {"left": {"web": 130}, "right": {"web": 130}, "copes": [{"end": "both", "length": 140, "depth": 40}]}
    keys |= {
        "section": "IPE 240",
        "span": 2800,
        "restraints": [{"kind": "continuous", "height": "top", "lateral": True}],
    }

    def resistance(changes):
        case = rolled({"kind": "udl", "value": 40, "height": "top"}, changes=COARSE | changes, **keys)
        return solve(case)["gmnia.alpha_ult"]

    assert resistance({}) < 1.02 * resistance({"imperfection.mode": 1, "imperfection.amplitude": 2.8})


def test_a_tube_that_is_only_bent_gets_the_amplitude_that_is_given(solve):
    case = rolled(section="RHS 200x50x5", changes=COARSE | {"imperfection.amplitude": 20})
    assert solve(case, until="lba")["imperfection.amplitude_mm"] == 20


def test_a_tube_that_is_only_bent_gets_half_the_tabulated_bow(solve):
    """A hot-finished tube is on curve a, for which Table 5.1 has L/250."""
    changes = COARSE | {"imperfection.method": "tabulated", "material.model": "hot_rolled"}
    result = solve(rolled(section="RHS 200x50x5", changes=changes), until="lba")
    assert result["imperfection.amplitude_mm"] == approx(0.5 * 6000 / 250)


def test_a_triangular_load(solve):
    """Its reactions are a third and two thirds of it, and it deflects by 0.00652 q L^4/EI, with a little more from shear."""
    case = beam({"kind": "udl", "value": [0, 20]}, restraints=SLAB, changes=COARSE | {"material.model": "bilinear"})
    result = solve(case)
    assert forces(result, "vertical_kn") == approx([20, 40], rel=1e-3)
    peak, first = 6000**2 * 20 / (9 * math.sqrt(3)), result.curve.iloc[1]
    deflection = 0.00652 * 20 * 6000**4 / (E * I_Y) + peak / (G * 290 * 7)
    assert first["deflection_mm"] / first["alpha"] == approx(deflection, rel=0.03)
    assert result["gmnia.alpha_ult"] == approx(235 * W_PL / peak, rel=0.03)


def test_a_hinge_makes_a_propped_cantilever_determinate(solve):
    case = beam({"kind": "udl", "value": 10}, left="fixed", hinges=[2000], restraints=SLAB, changes=COARSE)
    result = solve(case)
    assert forces(result, "vertical_kn") == approx([40, 20], rel=2e-3)
    assert forces(result, "moment_knm") == approx([-60], rel=2e-3)


def test_a_hinge_at_mid_span_is_not_clamped_by_a_half_model(solve):
    ends = {"left": "fixed", "right": "fixed", "hinges": [3000]}
    result = solve(beam({"kind": "udl", "value": 10}, **ends, restraints=SLAB, changes=COARSE))
    assert forces(result, "moment_knm") == approx([-45, -45], rel=2e-3)


@pytest.mark.parametrize("changes", [{"loads.0.x": 250}, {"column.left": "fixed", "column.hinges": [200]}])
def test_a_stub_is_squashed_and_not_crushed_at_an_entry_or_a_hinge(solve, changes):
    case = column(400, "SHS 80x6.3", changes | {"material.model": "bilinear", "imperfection.scale": 0.05})
    assert solve(case)["gmnia.alpha_ult"] == approx(0.355 * case.member.section.area, rel=0.02)


def test_a_moment_along_a_cantilever_reaches_the_plastic_one(solve):
    keys = {"span": 3000, "support": "cantilever", "restraints": SLAB}
    result = solve(beam({"kind": "moment", "x": 2000, "value": 100}, **keys, changes={"material.model": "bilinear"}))
    assert result["gmnia.alpha_ult"] == approx(235 * W_PL / 100e6, rel=0.03)


def test_a_stocky_beam_under_a_couple_reaches_its_limit(solve):
    """It hardly bows, so the steps that follow the bow end too soon."""
    result = solve(rolled({"kind": "moment", "x": 1500, "value": 100}, section="HEB 160", span=3000))
    assert result["gmnia.alpha_ult"] > result["estimate.eurocode.alpha_rk"]


def _in_frame(member, kind, x, value, **keys):
    return {"member": member, "kind": kind, "x": x, "value": value, **keys}


ECCENTRIC = {"kind": "axial", "x": 1500, "value": 50, "eccentricity": {"y": 10, "z": 150}}
TIP = {"kind": "point", "x": 2000, "height": "top"}
ROOF = {"kind": "udl", "member": "rafters", "value": 8, "height": "top"}
MADE = {
    "entering": beam(
        ECCENTRIC,
        {"kind": "axial", "value": 10},
        {"kind": "moment", "x": 800, "value": 2, "axis": "z"},
        span=2000,
        left="fixed",
    ),
    "root on the right": beam(
        ECCENTRIC, {"kind": "moment", "x": 800, "value": 20}, span=2000, left="free", right="fixed"
    ),
    "guided": beam(TIP | {"value": 40}, TIP | {"value": 2, "direction": "y"}, span=2000, left="fixed", right="guided"),
    "web and spring": beam(
        {"kind": "udl", "value": [-10, 30], "height": "top"}, span=2000, left={"web": 150}, right={"twist": 30}
    ),
    "braced guide": beam(
        TIP | {"value": 40},
        TIP | {"x": 1000, "value": 6, "direction": "y", "height": "shear_centre"},
        {"kind": "axial", "value": 20},
        span=2000,
        left="fixed",
        right="guided",
        restraints=[{"kind": "lateral", "x": 2000, "height": "shear_centre"}],
    ),
    "coped cleats": rolled(
        {"kind": "udl", "value": 5, "height": "top"},
        span=3000,
        copes=[
            {"end": end, "flange": flange, "length": 120, "depth": 35}
            for end, flange in (("left", "both"), ("right", "top"))
        ],
        left={"twist": 20, "major": 50},
        right={"web": 150, "major": 50},
    ),
    "hinged tube": column(
        2000,
        "CHS 88.9x4",
        {
            "column.left": "fixed",
            "column.hinges": [800],
            "loads": [{"kind": "udl", "value": [5, 0]}, ECCENTRIC | {"value": 2}],
        },
    ),
    "three pins": portal(
        ROOF,
        _in_frame("right_rafter", "point", 4123, 20, height="top"),
        rise=1000,
        rafter={"section": "IPE 300", "hinges": [4123]},
    ),
    "crane frame": portal(
        _in_frame("columns", "axial", 2500, 60, eccentricity={"z": -400}),
        _in_frame("right_column", "moment", 4000, 15),
        _in_frame("left_rafter", "moment", 2000, 10),
        {"kind": "udl", "member": "left_column", "value": [0, 4], "direction": "x", "height": "top"},
        bases="fixed",
        rise=500,
        column={"section": "IPE 300", "hinges": [1000]},
    ),
    "truss": small_truss({"loads.0": {"kind": "udl", "value": [0, 6], "height": "top"}}),
}


@pytest.mark.parametrize("name", MADE)
def test_the_shells_and_the_estimate_have_the_same_reactions(solve, name):
    """The loads are small and the member nearly straight, so that second-order effects stay within the tolerance."""
    case = gmnia.parse_case(MADE[name].model_dump(exclude_unset=True), COARSE | {"imperfection.scale": 0.1})
    for shells, theory in zip(solve(case)["reactions"], gmnia.estimate(case)["reactions"], strict=True):
        known = {key: value for key, value in theory["at_loads"].items() if isinstance(value, float)}
        assert shells["at_loads"]["basis"] == "gmnia"
        assert {key: shells["at_loads"][key] for key in known} == approx(known, rel=0.03, abs=0.15)


@pytest.mark.parametrize(
    "name",
    [
        "entering",
        "guided",
        "web and spring",
        *(pytest.param(name, marks=pytest.mark.long) for name in ("hinged tube", "three pins")),
    ],
)
def test_ccx_agrees(solve, name):
    case = gmnia.parse_case(MADE[name].model_dump(exclude_unset=True), COARSE)
    own, ccx = (solve(case, solver=solver) for solver in ("builtin", "ccx"))
    for key in ("lba.alpha_cr", "gmnia.alpha_ult"):
        assert own[key] == approx(ccx[key], rel=0.01)


def test_a_brace_at_a_guided_end_has_its_own_force():
    assert forces(gmnia.estimate(MADE["braced guide"]), "lateral_kn") == approx([-3, -3], rel=1e-3)


def test_the_imperfections_keep_a_hinge_closed():
    changes = {"column.left": "fixed", "column.hinges": [330], "loads.0.value": 200}
    model = build_model(lower(column(1000, "SHS 150x3", changes)))
    _, place, count = np.unique(model.nodes.round(3), axis=0, return_inverse=True, return_counts=True)
    twins = np.flatnonzero(count[place] > 1)
    twins = twins[np.argsort(place[twins], kind="stable")].reshape(-1, 2)
    assert len(twins) and model.panels and model.bows
    for each in (*model.panels, *model.bows):
        shape = np.zeros_like(model.nodes)
        shape[each.nodes] = each.shape
        assert shape[twins[:, 0]] == approx(shape[twins[:, 1]], abs=1e-6)


def _coped(flange, **eccentricity):
    copes = [{"end": "right", "flange": flange, "length": 150, "depth": 40}]
    return rolled({"kind": "axial", "value": 1, "eccentricity": eccentricity}, span=2000, copes=copes)


@pytest.mark.parametrize("flange, y", [("top", 10), ("bottom", 10), ("both", 0)])
def test_a_coped_end_takes_an_eccentric_force(flange, y):
    model = build_model(lower(_coped(flange, y=y, z=20)))
    end = model.nodes[:, 0] > 1999.9
    force = model.load[end, 0]
    assert force.sum() == approx(-1000) and force @ model.nodes[end, 1:] == approx([-1000 * y, -20_000], abs=20)
    assert np.abs(force).sum() < 4000


def test_a_bare_web_takes_no_moment_about_z():
    with pytest.raises(InputError, match="both flanges are coped"):
        _coped("both", y=10)
