"""The built-in solver's element and material, against what holds for any correct one."""

import numpy as np
import pytest
from members import beam
from plates import surface
from pytest import approx
from scipy.spatial.transform import Rotation

from gmnia import AnalysisError
from gmnia.engine.bricks import expand
from gmnia.engine.builtin.assembly import System
from gmnia.engine.builtin.body import Body
from gmnia.engine.builtin.material import NO_MODULI, OF_THE_RATE, OF_THE_STEP, PLASTIC_STRAIN
from gmnia.engine.builtin.team import team_of
from gmnia.lower import lower
from gmnia.mesh import build_model

STEEL = beam(changes={"material": {"model": "bilinear", "fy": 300, "hardening_modulus": 4000}}).steel
STRETCH = np.array([[1.0, 0.4, -0.2], [0.1, -0.6, 0.3], [0.5, 0.2, -0.3]])


@pytest.fixture
def team():
    with team_of() as team:
        yield team


def patch(team, plastic):
    """Nine flat shells, no two of them alike."""
    model, s, t = surface(lambda s, t: (90 * s + 25 * s * t, 60 * t - 20 * s * t + 10 * s, 0), 3, 3, 4)
    bricks = expand(model)
    return bricks, Body.of(bricks, STEEL, team, plastic), ((s % 1 > 0) & (t % 1 > 0))


def forces_of(body, bricks):
    total = np.zeros_like(bricks.nodes)
    np.add.at(total, bricks.elements, body.responses[0].forces.swapaxes(1, 2))
    return total


@pytest.mark.parametrize(("size", "plastic"), [(1e-7, False), (0.05, False), (0.05, True)])
def test_patch_of_distorted_bricks_takes_an_even_strain_without_inner_forces(team, size, plastic):
    bricks, body, inner = patch(team, plastic)
    body.respond(body.new_history(), bricks.nodes @ (size * STRETCH).T, NO_MODULI)
    stress, forces = body.responses[0].stress.reshape(-1, 6), forces_of(body, bricks)
    assert np.ptp(stress, axis=0).max() < 1e-6 * np.abs(stress).max()
    # The faces carry the stress across the plate, which cancels through the thickness.
    assert np.abs(bricks.forces(forces)[inner]).max() < 1e-6 * np.abs(forces).max()
    if not plastic:
        F = np.eye(3) + size * STRETCH
        E = (F.T @ F - np.eye(3)) / 2
        hooke = 2 * STEEL.G * (E + STEEL.nu / (1 - 2 * STEEL.nu) * np.trace(E) * np.eye(3))
        assert stress[0] == approx(hooke[(0, 1, 2, 0, 0, 1), (0, 1, 2, 1, 2, 2)], rel=1e-6)


@pytest.mark.parametrize("size", [0, 0.03])
def test_a_rigid_rotation_turns_the_forces_and_changes_nothing_else(team, size):
    bricks, body, _ = patch(team, plastic=True)
    strained = bricks.nodes + size * (bricks.nodes @ STRETCH.T + np.sin(bricks.nodes / 20))
    turn, found = Rotation.from_rotvec([1.1, -2.0, 0.7]).as_matrix(), []
    for nodes in (strained, strained @ turn.T + 500):
        body.respond(body.new_history(), nodes - bricks.nodes, NO_MODULI)
        found.append((forces_of(body, bricks), body.responses[0].history.copy()))
    (forces, history), (turned, same_history) = found
    assert turned == approx(forces @ turn.T, abs=1e-3)
    assert same_history == approx(history, abs=1e-10)
    assert (history[..., PLASTIC_STRAIN].max() > 0.01) == (np.abs(forces).max() > 1e-3) == bool(size)


@pytest.fixture
def bent_beam(team):
    """A whole model, with welds, ties and springs, and a smooth movement that bends and twists it."""
    case = beam(
        span=1500, changes={"mesh.refine": 0.4, "material": {"model": "bilinear", "fy": 300, "hardening_modulus": 4000}}
    )
    bricks = expand(build_model(lower(case)))

    def make(plastic):
        system = System(bricks, case.steel, Body.of(bricks, case.steel, team, plastic), bricks.model.supports)
        system.body.respond(system.body.new_history(), 0 * bricks.nodes, OF_THE_STEP)
        system.factorise()
        sideways = np.zeros_like(bricks.model.load)
        sideways[:, 1] = bricks.model.nodes[:, 2] > 0
        return system, [system.factor.solve(system.load(load)) for load in (bricks.model.load, sideways)]

    return make


def resistance(system, history, q, wanted=NO_MODULI):
    system.body.respond(history, system.displacement(q), wanted)
    return system.resistance(q)


# The plastic tangent leaves out an unsymmetric part, which is of the order of the stress over the shear modulus.
@pytest.mark.parametrize(("plastic", "tolerance"), [(False, 1e-6), (True, 3e-3)])
def test_the_tangent_is_the_derivative_of_the_forces(bent_beam, plastic, tolerance):
    system, (down, sideways) = bent_beam(plastic)
    first = 15 * down / np.abs(down).max()
    resistance(system, system.body.new_history(), first)
    history, q = system.body.responses[0].history.copy(), 1.5 * first + 5 * sideways / np.abs(sideways).max()
    assert history.any() == plastic
    for direction in (down, sideways, np.random.default_rng(1).normal(size=system.size)):
        # A long step would take points across the yield surface.
        step = (1e-6 if plastic else 1e-3) * direction / np.abs(direction).max()
        change = (resistance(system, history, q + step) - resistance(system, history, q - step)) / 2
        resistance(system, history, q, OF_THE_STEP)
        system.factorise()
        error = system.factor.multiply(step)[0] - change
        assert np.linalg.norm(error) < tolerance * np.linalg.norm(change)


def test_the_moduli_of_the_rate_are_those_of_a_further_small_strain(team):
    bricks, body, _ = patch(team, plastic=True)
    moved, response = bricks.nodes @ (0.02 * STRETCH).T, body.responses[0]
    body.respond(body.new_history(), moved, OF_THE_RATE)
    history, rate = response.history.copy(), response.moduli.copy()
    body.respond(history, (1 + 1e-6) * moved, OF_THE_STEP)
    assert rate == approx(response.moduli, abs=2e-3 * STEEL.G)


def test_an_element_that_is_inside_out_is_refused(team):
    model, *_ = surface(lambda s, t: (10 * np.cos(3 * s), 50 * t, 10 * np.sin(3 * s)), 9, 2, 60)
    with pytest.raises(AnalysisError, match="inside out"):
        Body.of(expand(model), STEEL, team, plastic=False)
