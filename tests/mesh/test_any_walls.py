"""The shells of channels, angles, tees, boxes, C, Z and drawn sections, against beam theory and finite strips."""

import numpy as np
import pytest
from members import UNIFORM_MOMENT, E, G, beam, rolled
from pytest import approx
from walled import BOX, HAT, SIGMA, SLOPING_LIPS, TWO_CELLS, by_strips, cufsm, i_by_walls, profile, walls
from walled_sections import PUSH, by_shells

import gmnia
from gmnia.analysis.lba import buckle, unbuckled
from gmnia.beam.deflection import deflection
from gmnia.beam.member import SolvedMember
from gmnia.engine.builtin.solver import BuiltinSolver
from gmnia.lower import lower
from gmnia.mesh import build_model
from gmnia.survey import RefinementTarget

UDL = {"kind": "udl", "value": 1, "height": "top"}
POINT = {"kind": "point", "x": 2000, "value": 1, "height": "top"}
SHEETING = {"kind": "continuous", "height": "top", "lateral": True, "twist": 1}
STRONG = {"material.grade": "S355"}
# Its web stands on the top flange, and turns into the bottom one.
CRANKED = walls((8, [-60, 200], [60, 200]), (6, [0, 200], [0, 0], [70, 0]))
ROLLED = ["UPE 200", "UPN 140", "C12X20.7", "L 100x100x10", "L 150x90x10", {"tee": "HEB 200"}]


def elastic(case):
    """Return the beam model, the coarse shells, and their first-order displacements."""
    structure = lower(case)
    model = build_model(structure, target=RefinementTarget(1e-9))
    return SolvedMember.alone(structure), model, unbuckled(BuiltinSolver(), model, structure.steel, 1.0).static


def moved_at(solved, model, static, x):
    """Return v and w of the shear centre and the twist, by a fit to the nodes on the mesh line nearest to x."""
    lines = np.unique(model.nodes[model.shells[:, :4], 0].round(6))
    x = lines[np.argmin(np.abs(lines - x))]
    here = np.abs(model.nodes[:, 0] - x) < 1e-3
    y, z = (model.nodes[here, 1:] - solved.shape.section.points["shear_centre"]).T
    motions = np.array([[1 + 0 * y, 0 * y], [0 * y, 1 + 0 * y], [-z, y]]).T.reshape(-1, 3)
    return np.array([x]), np.linalg.lstsq(motions, static[here, 1:].ravel(), rcond=None)[0]


@pytest.mark.parametrize("section", [*ROLLED, CRANKED], ids=lambda section: str(section)[:24])
def test_the_shells_have_the_constants_of_the_section(section):
    """A tie with end moments stretches and bends by A and the three second moments, and a long bar twists by I_t."""
    c = profile(section).constants
    loads = PUSH | {"value": -1}, UNIFORM_MOMENT | {"left": 0.01, "right": 0.01}
    solved, model, static = elastic(rolled(*loads, section=section, span=4000))
    ends = [model.nodes[:, 0] == x for x in (0, 4000)]
    planes = [np.linalg.lstsq(model.nodes[end] * (0, 1, 1) + (1, -c.y_c, -c.z_c), static[end, 0])[0] for end in ends]
    stretch, *curvatures = (planes[1] - planes[0]) / 4000
    assert stretch == approx(1e3 / (E * c.area), rel=0.01)
    expected = np.linalg.solve([[c.I_z, c.I_yz], [c.I_yz, c.I_y]], [0, -1e4 / E])
    assert curvatures == approx(expected, abs=0.02 * np.abs(expected).max())
    solved, model, static = elastic(rolled({"kind": "torque", "x": 6000, "value": 0.01}, section=section, span=12000))
    (x1, near), (x2, far) = (moved_at(solved, model, static, x) for x in (0, 2000))
    # Thin-walled theory, which a drawn section has its I_t from, leaves out the free edges.
    assert (far[2] - near[2]) / (x2 - x1) == approx(5e3 / (G * c.I_t), rel=0.04 if section is CRANKED else 0.02)


AT_THE_CENTRE = {"height": "shear_centre"}
# The loads, and further keys.
ACTIONS = {
    "on the web": ([UDL], {}),
    "at the shear centre": ([UDL | AT_THE_CENTRE, {"kind": "self_weight"}], {}),
    "beside the web": ([POINT | {"eccentricity": 40, "offset": 30}], {"left": "fixed"}),
    "sideways": ([POINT | AT_THE_CENTRE | {"direction": "y"}], {"restraints": [{"kind": "lateral", "x": 5000}]}),
    "on a cantilever": ([UDL, {"kind": "torque", "x": 3000, "value": 0.01}], {"support": "cantilever"}),
    "on a prop": ([UDL], {"restraints": [{"kind": "vertical", "x": 4500, "stiffness": 0.5, "height": "bottom"}]}),
    "with a hinge": ([UDL], {"left": "fixed", "hinges": [1500]}),
    "with a guided end": ([UDL], {"right": "guided"}),
    "on a twist spring": ([UDL | {"eccentricity": 30}], {"left": {"twist": 2, "minor": 50}}),
    "over a support": ([UDL | {"value": [0, 2]}], {"restraints": [{"kind": "support", "x": 4500}]}),
    "bent along it": ([{"kind": "moment", "x": 1500, "value": 1, "axis": axis} for axis in "yz"], {}),
    "pulled along it": ([PUSH | {"value": -10, "x": 4000, "eccentricity": {"y": 10, "z": 20}}], {}),
    "under sheeting": ([UDL], {"restraints": [SHEETING | {"lateral": None, "shear": 500, "twist": 0.1}]}),
}
SECTIONS = ["UPE 200", "L 150x90x10", {"tee": "IPE 300"}, BOX, "C 140x60x15x3", SLOPING_LIPS, TWO_CELLS]
# As thin as they are made, these two distort too much for a beam model.
SECTIONS += [{"walls": [thin["walls"][0] | {"thickness": 6}]} for thin in (HAT, SIGMA)]


def pairs():
    """Each action and each section is in `make test`, and every pair of them in `make validate`."""
    for i, action in enumerate(ACTIONS):
        for j, section in enumerate(SECTIONS):
            marks = () if j == i % len(SECTIONS) else pytest.mark.long
            yield pytest.param(action, section, marks=marks, id=f"{action}-{j}")


@pytest.mark.parametrize(("action", "section"), list(pairs()))
def test_it_moves_as_the_beam_model_does(action, section):
    loads, keys = ACTIONS[action]
    solved, model, static = elastic(rolled(*loads, section=section, **keys))
    x, found = moved_at(solved, model, static, 3000)
    sideways = [solved.sideways.displacement(x)[0], solved.sideways.twist(x)[0]] if solved.moves_sideways else [0, 0]
    found[1] -= found[2] * solved.shape.beside("shear_centre")  # the deflection is the web's
    arm = (1, 1, solved.shape.section.h / 2)
    expected = np.array([sideways[0], -deflection(solved.solution, 0, x)[0], sideways[1]]) * arm
    # 6 %: walls distort, and a beam's do not. A hat under a sideways load does so most.
    assert found * arm == approx(expected, abs=0.06 * np.abs(expected).max())


def test_a_load_at_the_shear_centre_does_not_twist_a_channel():
    twists = [
        moved_at(*elastic(rolled(UDL | {"height": height}, section="UPN 200")), 3000)[1][2]
        for height in ("shear_centre", "top")
    ]
    assert abs(twists[0]) < 0.02 * abs(twists[1])


@pytest.mark.parametrize(
    ("kind", "span", "half_waves"), [("local", 438, 4), ("distortional", 622, 1), ("global", 6000, 1)]
)
def test_a_c_buckles_as_its_finite_strips_do(kind, span, half_waves):
    strips = cufsm(profile("C 200x75x20x2"), Mxx=1e6)
    expected = min(by_strips(strips, span / count) for count in range(1, half_waves + 1))
    assert by_shells("C 200x75x20x2", UNIFORM_MOMENT, kind, span) == approx(expected, rel=0.03)


def solve(case, folder):
    return gmnia.run(case, folder, solver="builtin", report=False, threads=1)


@pytest.mark.parametrize(("load", "span", "bottom"), [(UDL, 4000, 90), (PUSH, 3000, 150)], ids=["beam", "column"])
def test_an_i_by_its_walls_is_the_welded_i(load, span, bottom, tmp_path):
    welded = solve(beam(load, span=span, bottom_flange={"width": bottom, "thickness": 10}), tmp_path / "welded")
    drawn = solve(rolled(load, span=span, section=i_by_walls(bottom=bottom)), tmp_path / "drawn")
    for key in ("lba.alpha_cr", "imperfection.amplitude_mm", "gmnia.alpha_ult"):
        assert drawn[key] == approx(welded[key], rel=0.01)
    assert drawn["gmnia.failure.mode"] == welded["gmnia.failure.mode"]


def test_so_is_one_whose_slender_flanges_buckle_at_its_loaded_ends(tmp_path):
    flange = {"width": 240, "thickness": 6}
    welded = solve(beam(span=2000, top_flange=flange, web={"thickness": 5}, changes=STRONG), tmp_path / "welded")
    section = i_by_walls(top=240, bottom=240, t_f=6, t_w=5)
    drawn = solve(rolled(span=2000, section=section, changes=STRONG), tmp_path / "drawn")
    assert drawn["gmnia.alpha_ult"] == approx(welded["gmnia.alpha_ult"], rel=0.01)
    assert 300 < welded["gmnia.failure.x_mm"] < 1700


def test_a_channel_strut_is_bowed_both_ways_and_follows_its_buckling_curve(tmp_path):
    result = solve(rolled(PUSH, section="UPN 140", span=1500, changes=STRONG), tmp_path)
    c, runs = profile("UPN 140").constants, [run["alpha"] for run in result["gmnia.runs"]]
    slenderness = 1500 / np.sqrt(c.I_z / c.area) / (np.pi * np.sqrt(E / 355))
    phi = (1 + 0.49 * (slenderness - 0.2) + slenderness**2) / 2
    # 6 %: alpha L/150 is a little more than the bow of curve c.
    assert min(runs) == approx(c.area * 0.355 / (phi + np.sqrt(phi**2 - slenderness**2)), rel=0.06)
    assert max(runs) > 1.1 * min(runs), "its tips yield long before its web"
    assert result["gmnia.failure.mode"] == "flexural buckling about the weak axis"


def test_a_tee_strut_is_bowed_towards_its_stem_though_it_would_twist_first(tmp_path):
    result = solve(rolled(PUSH, section={"tee": "IPE 300"}, span=2000, changes=STRONG), tmp_path)
    runs = {run["label"]: run["alpha"] for run in result["gmnia.runs"]}
    assert result["lba.modes"][0]["kind"] == "lateral_torsional"
    assert min(runs, key=runs.get).startswith("bows in plane")


def test_a_channel_strut_that_is_held_sideways_twists_as_it_bows(tmp_path):
    held = [{"kind": "continuous", "lateral": True}]
    result = solve(rolled(PUSH, section="UPE 200", span=2500, restraints=held, changes=STRONG), tmp_path)
    assert result["gmnia.failure.mode"] == "flexural-torsional buckling"
    assert result["imperfection.mode"] == 1


@pytest.mark.long
def test_the_loaded_ends_of_a_slender_stub_do_not_fail_first(tmp_path):
    """Its strength is near that of the direct strength method. Under prescribed stresses its ends gave way at 70 % of that."""
    case = rolled(PUSH, section="C 200x75x20x1.5", span=600, changes=STRONG)
    result = solve(case, tmp_path)
    assert result["gmnia.alpha_ult"] == approx(result["estimate.checks.dsm_compression.alpha_rk"], rel=0.1)
    assert 100 < result["gmnia.failure.x_mm"] < 500


@pytest.mark.long
@pytest.mark.parametrize("section", ["PFC 300x100x46", {"box": {"depth": 300, "width": 200, "flange": 10, "web": 4}}])
def test_a_web_that_fails_under_a_load_has_the_model_factor_of_an_i_section(section, tmp_path):
    held = [{"kind": "continuous", "height": height, "lateral": True} for height in ("top", "bottom")]
    result = solve(rolled(POINT | {"x": 400, "bearing": 20}, section=section, span=800, restraints=held), tmp_path)
    assert result["gmnia.failure.mode"].endswith("under the load") and result["gmnia.gamma_fe"] > 1.05


@pytest.mark.parametrize(
    ("lines", "span"),
    [
        ([(10, [-75, 145], [75, 145]), (10, [-75, -145], [75, -145]), (7, [0, -145], [0, 145])], 6000),
        pytest.param([(8, [0, 150], [0, 0], [75, 0])], 3000, marks=pytest.mark.long),
        pytest.param([(10, [-50, 0], [50, 0]), (8, [0, 0], [0, -160])], 4000, marks=pytest.mark.long),
    ],
    ids=["I", "angle", "tee"],
)
def test_a_beam_that_is_laid_flat_and_loaded_sideways_is_no_stronger(solve, lines, span):
    """It is the same beam, seen in a mirror. Without a bow, the I carried a quarter more."""
    flat = [(thickness, *(point[::-1] for point in points)) for thickness, *points in lines]
    load = {"kind": "udl", "value": 5, "height": "shear_centre"}
    upright = solve(rolled(load, section=walls(*lines), span=span, changes=STRONG))["gmnia.alpha_ult"]
    result = solve(rolled(load | {"direction": "y", "value": -5}, section=walls(*flat), span=span, changes=STRONG))
    # Its least bow is measured on one of its upright walls, and is the larger where that is in tension.
    assert 0.9 < result["gmnia.alpha_ult"] / upright < 1.02
    assert result["gmnia.failure.mode"] == "lateral-torsional buckling"


def critical_factors(case):
    """Return those of the coarse shells and of beam theory."""
    solved, model, _ = elastic(case)
    return buckle(BuiltinSolver(), model, solved.steel, 1, 1.0).modes[0].alpha, solved.solution.alpha_cr


def on_fin_plates(depth):
    return {"left": {"web": depth}, "right": {"web": depth}}


def test_an_i_by_its_walls_on_fin_plates_is_the_welded_i():
    drawn = critical_factors(rolled(UDL, section=i_by_walls(), span=5000, **on_fin_plates(150)))
    assert drawn == approx(critical_factors(beam(UDL, span=5000, **on_fin_plates(150))), rel=0.01)


def test_a_mode_that_bends_the_web_at_a_fin_plate_is_capped_alike_in_both(tmp_path):
    """Short fin plates let the web bend, so that the mode hardly stresses the flanges."""
    keys = {"span": 1000, **on_fin_plates(40)}
    cases = {"welded": beam(UDL, **keys), "drawn": rolled(UDL, section=i_by_walls(), **keys)}
    welded, drawn = (gmnia.run(case, tmp_path / name, until="lba", report=False) for name, case in cases.items())
    assert "Table 5.1" in welded["imperfection.rule"]
    assert drawn["imperfection.amplitude_mm"] == approx(welded["imperfection.amplitude_mm"], rel=0.01)


@pytest.mark.parametrize(("section", "depth"), [("UPE 200", 80), ("C 200x75x20x2", 90)])
def test_fin_plates_lower_the_critical_load(section, depth):
    shells, theory = critical_factors(rolled(UDL, section=section, span=4500, **on_fin_plates(depth)))
    assert theory < 0.92 * SolvedMember.alone(lower(rolled(UDL, section=section, span=4500))).solution.alpha_cr
    # 8 %: the spring leaves out that each flange's own torque bends the web too.
    assert shells == approx(theory, rel=0.08)


def test_sheeting_does_not_hold_the_foot_of_a_web_that_a_cleat_leaves_free():
    """A bend hardly changes how far that foot swings out."""

    def swing(radius):
        keys = {"section": "C 140x60x15x2", "corner_radius": radius, "restraints": [SHEETING | {"twist": None}]}
        solved, model, static = elastic(
            rolled(UDL | {"eccentricity": 30}, span=2000, left={"web": 70 - radius}, **keys)
        )
        return static[np.argmin(np.linalg.norm(model.nodes - (0, *solved.shape.section.points["bottom"]), axis=1)), 1]

    assert swing(2) == approx(swing(0), rel=0.15)


@pytest.mark.parametrize(
    ("section", "height"), [("UPE 200", "top"), (HAT, "bottom"), (BOX, "top")], ids=["channel", "hat", "box"]
)
def test_a_stiff_plate_keeps_its_flange_level_and_in_place(section, height):
    twisting = {"kind": "torque", "x": 3000, "value": 0.01}
    solved, model, static = elastic(rolled(POINT | {"stiff": True, "height": height}, twisting, section=section))
    level = solved.shape.section.points[height][1]
    flange = (np.abs(model.nodes[:, 0] - 2000) < 1e-3) & (np.abs(model.nodes[:, 2] - level) < 1e-3)
    assert flange.sum() >= 3
    assert [np.ptp(static[flange, 2]), static[flange, 1].mean()] == approx([0, 0], abs=2e-3 * np.abs(static).max())


@pytest.mark.long
def test_a_tee_strut_follows_curve_c_with_the_bow_of_the_clause_alone(tmp_path):
    """By default it gives 0.7 of that: the least bow is 2.4 times as large, and the stem has buckles too."""
    changes = STRONG | {"imperfection.mode": 1, "imperfection.local": False}
    result = solve(rolled(PUSH, section={"tee": "HEA 200"}, span=1300, changes=changes), tmp_path)
    assert result["gmnia.alpha_ult"] == approx(result["estimate.checks.ec3_flexural.alpha_rk"], rel=0.05)
