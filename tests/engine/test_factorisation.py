"""The sparse factorisation, against SuperLU and dense eigenvalues."""

import numpy as np
import pytest
from pytest import approx
from scipy import sparse
from scipy.sparse.linalg import splu

from gmnia.engine.builtin import ordering
from gmnia.engine.builtin.factorisation import Factor, Layout, Singular, blank_elements
from gmnia.engine.builtin.ordering import plan_elimination, starts_of
from gmnia.engine.builtin.team import team_of


def factor_of(elements, team, often=False):
    """From pairs of unknowns and a dense matrix. Returns the factor and their sum, both in the factor's order."""
    starts = starts_of(np.array([len(unknowns) for unknowns, _ in elements]))
    columns = np.concatenate([unknowns for unknowns, _ in elements])
    tree = plan_elimination(sparse.csr_array((np.ones(len(columns)), columns, starts)), often)
    place = np.argsort(tree.order)
    K = blank_elements(starts, np.concatenate([np.sort(place[unknowns]) for unknowns, _ in elements]))
    whole = np.zeros((len(place), len(place)))
    for e, (unknowns, matrix) in enumerate(elements):
        order = np.argsort(place[unknowns])
        K.values[K.value_start[e] : K.value_start[e + 1]] = matrix[np.ix_(order, order)][np.triu_indices(len(order))]
        whole[np.ix_(place[unknowns], place[unknowns])] += matrix
    return Factor(Layout.of(tree, team.threads), K, team), whole


def grid(seed, shift):
    """Random elements on a grid with three unknowns at a node, a few long ties, and one part that touches no other."""
    random = np.random.default_rng(seed)
    nodes = np.arange(20 * 14).reshape(20, 14)
    cells = [nodes[i : i + 2, j : j + 2].ravel() for i in range(19) for j in range(13)]
    cells += [random.choice(nodes.size, 5, replace=False) for _ in range(4)] + [nodes.size + np.arange(3)]
    for cell in cells:
        root = random.normal(size=(3 * len(cell), 3 * len(cell)))
        yield (3 * cell[:, None] + np.arange(3)).ravel(), root @ root.T - shift * np.eye(len(root))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("shift", [0, 4, 12, 200], ids=["positive", "a few negative", "many negative", "negative"])
@pytest.mark.parametrize("threads", [1, 3])
def test_solution_and_count_of_negative_eigenvalues(seed, shift, threads):
    with team_of(threads) as team:
        factor, whole = factor_of(list(grid(seed, shift)), team)
        negative = factor.factorise()
        b = np.random.default_rng(seed).normal(size=len(whole))
        x = factor.refined(factor.solve(b), b)
    assert negative == np.sum(np.linalg.eigvalsh(whole) < 0) and bool(negative) == bool(shift)
    assert x == approx(splu(sparse.csc_matrix(whole)).solve(b), abs=1e-7 * np.abs(x).max())


def test_nested_dissection_gives_the_same_solution(monkeypatch):
    monkeypatch.setattr(ordering, "_minimum_degree", lambda graph: np.random.default_rng(0).permutation(graph.shape[0]))
    with team_of(2) as team:
        shuffled, _ = factor_of(list(grid(0, 4)), team)
        monkeypatch.setattr(ordering, "_WORTH_A_SECOND_ORDER", 0)
        factor, whole = factor_of(list(grid(0, 4)), team, True)
        assert factor.factorise() == shuffled.factorise() > 0 and len(factor._L) < len(shuffled._L) / 2
        assert factor.solve(whole[0]) == approx(np.eye(len(whole))[0], abs=1e-8)


def test_a_tiny_pivot_is_mended_by_refinement():
    with team_of() as team:
        factor, whole = factor_of([(np.arange(3), np.array([[1e-11, 1, 1], [1, 0.7, 0.3], [1, 0.3, 0.9]]))], team)
        assert factor.factorise() == 1
        b = np.array([1.0, 2, 3])
        assert factor.solve(b) != approx(np.linalg.solve(whole, b), rel=1e-9)
        assert factor.refined(factor.solve(b), b) == approx(np.linalg.solve(whole, b), rel=1e-9)


@pytest.mark.parametrize("matrix", [[[1, 1], [1, 1]], [[0, 1], [1, 0]], [[np.nan, 0], [0, 1]]])
def test_a_zero_pivot_gives_no_solution(matrix):
    with team_of() as team, pytest.raises(Singular):
        factor_of([(np.arange(2), np.array(matrix, float))], team)[0].factorise()
