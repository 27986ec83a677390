"""Von Mises plasticity at large strains, with isotropic hardening: the law that ccx uses under NLGEOM.

It is that of Simo, Comput. Methods Appl. Mech. Eng. 66 (1988) 199-219 and 68 (1988) 1-31, as ccx's incplas.f has it,
in the reference configuration. With C = I + 2 E, G = C^-1, J^2 = det C and P the inverse of the plastic part of C:

    trial deviator    A = mu J^(-2/3) (P - (C : P)/3 G)       its norm   n^2 = tr(A C A C)
    yield condition   n - 2 m gamma = sqrt(2/3) J sigma_y     where      m = mu J^(-2/3) (C : P)/3
    stress            S = K (J^2 - 1)/2 G + theta A           where      theta = 1 - 2 m gamma/n

The equivalent plastic strain grows by sqrt(2/3) gamma, and sigma_y is the true stress at its new value.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gmnia.engine.builtin.jit import kernel_part
from gmnia.engine.builtin.tensors import (
    IDENTITY,
    Tensor,
    blend,
    contract,
    inverse,
    outer,
    read,
    rows,
    sandwich,
    write,
)

# What a point remembers: the six terms of P - I, then its equivalent plastic strain.
HISTORY, PLASTIC_STRAIN = 7, 6
# Which moduli are wanted: none, those of the whole step, or those for a further small strain.
NO_MODULI, OF_THE_STEP, OF_THE_RATE = 0, 1, 2
_ROOT_2_3 = math.sqrt(2 / 3)


class Materials(NamedTuple):
    """Arrays by material. One that never yields is linear between Green's strain and the second Piola-Kirchhoff stress."""

    elastic: np.ndarray
    """The 6 x 6 moduli."""
    yields: np.ndarray
    hardening: np.ndarray
    """Rows of true stress and true plastic strain. The last stress holds for ever."""


def isotropic(E: float, nu: float) -> np.ndarray:
    """Return Hooke's 6 x 6 moduli."""
    mu = E / (2 * (1 + nu))
    moduli = mu * np.diag([2.0, 2, 2, 1, 1, 1])
    moduli[:3, :3] += 2 * mu * nu / (1 - 2 * nu)
    return moduli


def materials(elastic: Sequence[np.ndarray], tables: Sequence[np.ndarray | None]) -> Materials:
    """Put materials together, each from its moduli and, if it yields, its table of hardening."""
    longest = max((len(table) for table in tables if table is not None), default=0)
    hardening = np.zeros((len(tables), longest + 1, 2))
    for own, table in zip(hardening, tables, strict=True):
        if table is not None:
            own[:] = table[-1, 0], 1e30
            own[: len(table)] = table
    return Materials(np.array(elastic), np.array([table is not None for table in tables]), hardening)


@kernel_part
def _flow(table: np.ndarray, strain: float, trial: float, stiffness: float) -> tuple[float, float]:
    """Solve trial - stiffness growth = sigma_y(strain + growth), exactly on the table's straight lines.

    Return the growth of the plastic strain, which is negative inside the yield surface, and the slope of the table.
    """
    if trial <= table[0, 0]:
        return -1.0, 0.0
    k = 0
    while k < len(table) - 2 and trial - stiffness * (table[k + 1, 1] - strain) > table[k + 1, 0]:
        k += 1
    slope = (table[k + 1, 0] - table[k, 0]) / (table[k + 1, 1] - table[k, 1])
    return (trial - table[k, 0] - slope * (strain - table[k, 1])) / (stiffness + slope), slope


@kernel_part
def _write_moduli(shear: float, bulk: float, G: Tensor, A: Tensor, V: Tensor, D: np.ndarray) -> None:
    """Set D_ijkl = shear (G_ik G_jl + G_il G_jk)/2 + bulk G_ij G_kl + (A_ij V_kl + V_ij A_kl)/2."""
    x, y, z = rows(G)
    pairs = outer(x, x), outer(y, y), outer(z, z), outer(x, y), outer(x, z), outer(y, z)
    for a in range(6):
        row = blend(1.0, blend(shear, pairs[a], bulk * G[a], G), 0.5, blend(A[a], V, V[a], A))
        write(row, D[a])


@kernel_part
def plastic_stress(
    E: Tensor, elastic: np.ndarray, table: np.ndarray, before: np.ndarray, after: np.ndarray, wanted: int, D: np.ndarray
) -> tuple[Tensor, float]:
    """Return the second Piola-Kirchhoff stress at Green's strain E, and the true von Mises stress.

    The history is read from `before` and written to `after`. D gets the symmetric part of dS/dE, if it is `wanted`.
    The other part is smaller by the ratio of the stress to mu, and does no work.
    """
    mu = elastic[3, 3]
    K = elastic[0, 1] + 2 * mu / 3
    C = blend(1.0, IDENTITY, 2.0, E)
    G, J2 = inverse(C)
    J, isochoric = np.sqrt(J2), 1 / np.cbrt(J2)
    P = blend(1.0, IDENTITY, 1.0, read(before))
    m = mu * isochoric * contract(C, P) / 3
    A = blend(mu * isochoric, P, -m, G)
    ACA = sandwich(A, C)
    n = np.sqrt(max(contract(ACA, C), 0.0))

    growth, slope = _flow(table, before[PLASTIC_STRAIN], n / (_ROOT_2_3 * J), 3 * m / J)
    gamma = max(growth, 0.0) / _ROOT_2_3
    theta = 1 - 2 * m * gamma / n if growth > 0 else 1.0
    write(blend(1.0, read(before), (theta - 1) / (mu * isochoric), A), after)
    after[PLASTIC_STRAIN] = before[PLASTIC_STRAIN] + max(growth, 0.0)
    S, von_mises = blend(K * (J2 - 1) / 2, G, theta, A), theta * n / (_ROOT_2_3 * J)
    if wanted == NO_MODULI:
        return S, von_mises

    if wanted == OF_THE_RATE:  # a step of no length, from the point that this one has reached
        A, ACA = blend(theta, A, 0.0, G), blend(theta**2, ACA, 0.0, G)
        n, gamma, theta = theta * n, 0.0, 1.0
    V = blend(-4 * theta / 3, G, 0.0, G)
    if growth > 0:
        h = J * slope / (3 * m + J * slope)
        along_flow = (2 * m * (h - theta) - 4 * h * gamma * n / 3) / n**2
        along_volume = (1 - h) * theta - 2 * (h - theta) / 3
        V = blend(1.0, blend(1.0, V, along_volume, G), 1.0, blend(along_flow, A, 2 * (h - theta) / n**2, ACA))
    _write_moduli(2 * m * theta - K * (J2 - 1), K * J2 - 2 * m * theta / 3, G, A, V, D)
    return S, von_mises
