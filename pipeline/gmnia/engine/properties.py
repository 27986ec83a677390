"""The stiffnesses and initial strains of the bricks, which every solver must take alike."""

import numpy as np

from gmnia.engine.bricks import Bricks
from gmnia.shells import Shells, Spring
from gmnia.steel.materials import Steel

# Times E: four times as stiff as the steel in the corner. Rigid welds add 0.1 % to a truss, and double its iterations.
WELD_STIFFNESS = 10
# The order of the six terms of a symmetric tensor.
ROWS, COLUMNS = (0, 1, 2, 0, 0, 1), (0, 1, 2, 1, 2, 2)
# The term at each place of the whole tensor.
TERMS = np.array([[0, 3, 4], [3, 1, 5], [4, 5, 2]])


def weld_moduli(bricks: Bricks, E: float) -> tuple[np.ndarray, np.ndarray]:
    """Return 6 x 6 moduli that resist one strain alone, and each weld's place among them. Rounding lets welds share them."""
    strains = np.round(50 * bricks.weld_strains[:, ROWS, COLUMNS]) / 50 + 0.0
    kinds, kind = np.unique(strains, axis=0, return_inverse=True)
    return WELD_STIFFNESS * E * (kinds[:, :, None] * kinds[:, None, :]), kind.ravel()


def rigid_stiffness(model: Shells, steel: Steel) -> float:
    """A tie is a spring a thousand times as stiff as the thickest plate is in its plane. So ties may repeat."""
    return 1e3 * steel.E * model.thickness.max()


def support_stiffness(support: Spring, rigid: float) -> float:
    """Return the stiffness on the support's normalised sum, rounded so that like supports share it."""
    stiffness = support.stiffness * sum(map(abs, support.terms.values())) ** 2
    return min(float(f"{stiffness:.4g}"), rigid)


def initial_strains(model: Shells, steel: Steel) -> np.ndarray:
    """Return the strains that leave the residual stresses where they are prevented, as (shell, Gauss point, 6)."""
    strains = np.zeros((len(model.shells), 4, 6))
    if model.residual is None:
        return strains
    # A plate across the member has no stresses, and no direction along the member either.
    stressed = np.flatnonzero(model.residual.any(axis=1))
    along = model.points[stressed].along(np.array([1.0, 0, 0]))
    unit_strain = (1 + steel.nu) * along[..., :, None] * along[..., None, :] - steel.nu * np.eye(3)
    fy = model.of_steels(steel, lambda own: own.fy)
    sizes = (model.residual * fy[:, None] / steel.E)[stressed]
    strains[stressed] = -sizes[..., None] * unit_strain[..., ROWS, COLUMNS]
    return strains
