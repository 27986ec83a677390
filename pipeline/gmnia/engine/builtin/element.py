"""Solid elements at large displacements, in the total Lagrangian form: ccx's C3D20R and C3D4.

With the displacement gradient H, F = I + H and Green's strain E = (H + H' + H' H)/2, a node with shape function N has

    force       f = integral of F S grad N
    stiffness   K = integral of B' D B + (grad N . S grad N) I,    where dE = B du

An element's freedoms are numbered axis by axis, and node by node within each axis.
"""

from typing import NamedTuple

import numpy as np

from gmnia.base.errors import AnalysisError
from gmnia.engine.builtin.blas import address, sum_of_outer_products
from gmnia.engine.builtin.jit import kernel, kernel_part
from gmnia.engine.builtin.material import HISTORY, NO_MODULI, Materials, plastic_stress
from gmnia.engine.builtin.tensors import Matrix, Tensor, Vector, apply, blend, read, rows, square, times, write
from gmnia.engine.properties import COLUMNS, ROWS


class Solids(NamedTuple):
    """Elements of one kind. Arrays are by element, and then by integration point."""

    nodes: np.ndarray
    slopes: np.ndarray
    """The gradients of the shape functions, (element, point, axis, node)."""
    volumes: np.ndarray
    material: np.ndarray
    initial_strain: np.ndarray
    """It is taken off Green's strain before the material sees it."""


class Response(NamedTuple):
    """The state of some solids under a displacement. Arrays are by element, and then by integration point."""

    deformation: np.ndarray
    """F."""
    stress: np.ndarray
    """The second Piola-Kirchhoff stress."""
    moduli: np.ndarray
    von_mises: np.ndarray
    history: np.ndarray
    forces: np.ndarray
    """On the element's nodes, (element, axis, node)."""


def _brick_slopes() -> np.ndarray:
    """Return the derivatives of the twenty serendipity shape functions at 2 x 2 x 2 Gauss points, in ccx's order."""
    corners, sides = [(-1, -1), (1, -1), (1, 1), (-1, 1)], [(0, -1), (1, 0), (0, 1), (-1, 0)]
    rings = [(corners, -1), (corners, 1), (sides, -1), (sides, 1), (corners, 0)]
    nodes = np.array([(xi, eta, zeta) for ring, zeta in rings for xi, eta in ring])
    gauss = np.array([(xi, eta, zeta) for zeta in (-1, 1) for eta in (-1, 1) for xi in (-1, 1)]) / np.sqrt(3)

    def shape(x: np.ndarray) -> np.ndarray:
        x = x[..., None, :]
        product = np.where(nodes == 0, 1 - x**2, 1 + x * nodes).prod(axis=-1)
        return product * np.where(nodes.all(axis=1), ((x * nodes).sum(axis=-1) - 2) / 8, 1 / 4)

    # Central differences are exact, as the functions are quadratic along each axis.
    return (shape(gauss[:, None] + np.eye(3)) - shape(gauss[:, None] - np.eye(3))) / 2


# By the number of nodes: the derivatives at each integration point, and the weight of a point.
_RULES = {20: (_brick_slopes(), 1.0), 4: (np.array([[[-1.0, 1, 0, 0], [-1, 0, 1, 0], [-1, 0, 0, 1]]]), 1 / 6)}


def solids(
    points: np.ndarray, nodes: np.ndarray, material: np.ndarray, initial_strain: np.ndarray | None = None
) -> Solids:
    """Make bricks or tetrahedra, as the rows of `nodes` have twenty or four."""
    natural, weight = _RULES[nodes.shape[1]]
    jacobian = natural @ points[nodes][:, None]
    volumes = weight * np.linalg.det(jacobian)
    if not np.all(volumes > 0):
        x, y, z = points[nodes[np.argmin(volumes.min(axis=1))]].mean(axis=0)
        raise AnalysisError(
            f"The element at x = {x:.0f}, y = {y:.0f}, z = {z:.0f} mm is turned inside out. "
            "Check the size of the imperfection, or change mesh.refine."
        )
    return Solids(
        nodes=np.ascontiguousarray(nodes, np.int64),
        slopes=np.linalg.inv(jacobian) @ natural,
        volumes=volumes,
        material=np.ascontiguousarray(material, np.int64),
        initial_strain=np.zeros((*volumes.shape, 6))
        if initial_strain is None
        else np.ascontiguousarray(initial_strain),
    )


def blank_response(of: Solids) -> Response:
    """Make room for the state of these solids."""
    at_points = (np.zeros((*of.volumes.shape, *each)) for each in ((3, 3), (6,), (6, 6), (), (HISTORY,)))
    deformation, stress, moduli, von_mises, history = at_points
    return Response(deformation, stress, moduli, von_mises, history, np.zeros((len(of.nodes), 3, of.nodes.shape[1])))


def gradient(of: Solids, displacement: np.ndarray) -> np.ndarray:
    """Return H at every integration point."""
    return (of.slopes @ displacement[of.nodes][:, None]).swapaxes(-1, -2)


def linear_stress(of: Solids, response: Response, displacement: np.ndarray) -> np.ndarray:
    """Return D B u: the stress that a small further displacement adds to this state."""
    stretch = response.deformation.swapaxes(-1, -2) @ gradient(of, displacement)
    strain = (stretch + stretch.swapaxes(-1, -2))[..., ROWS, COLUMNS] * (0.5, 0.5, 0.5, 1, 1, 1)
    return (response.moduli @ strain[..., None])[..., 0]


def stress_matrices(of: Solids, stress: np.ndarray) -> np.ndarray:
    """Return the geometric stiffness of each element, (element, node, node). It is the same along each axis."""
    tensors = (stress * of.volumes[..., None])[..., [[0, 3, 4], [3, 1, 5], [4, 5, 2]]]
    flat = (len(of.nodes), 3 * of.volumes.shape[1], of.nodes.shape[1])
    return of.slopes.reshape(flat).swapaxes(1, 2) @ (tensors @ of.slopes).reshape(flat)


@kernel_part
def _slope(values: np.ndarray, slopes: np.ndarray) -> Vector:
    x = y = z = 0.0
    for a in range(len(values)):
        x += values[a] * slopes[0, a]
        y += values[a] * slopes[1, a]
        z += values[a] * slopes[2, a]
    return x, y, z


@kernel_part
def _gradient(moved: np.ndarray, slopes: np.ndarray) -> Matrix:
    return _slope(moved[0], slopes), _slope(moved[1], slopes), _slope(moved[2], slopes)


@kernel_part
def _green_strain(H: Matrix) -> Tensor:
    linear = H[0][0], H[1][1], H[2][2], (H[0][1] + H[1][0]) / 2, (H[0][2] + H[2][0]) / 2, (H[1][2] + H[2][1]) / 2
    return blend(1.0, linear, 0.5, square(H))


@kernel
def respond(
    of: Solids,
    laws: Materials,
    before: np.ndarray,
    displacement: np.ndarray,
    lag: np.ndarray,
    wanted: int,
    out: Response,
    first: int,
    last: int,
) -> None:
    """Find the state of elements `first` to `last`, from their history `before`.

    A straight correction turns a plate only by also stretching it, which would make it yield. So the material is shown
    the strain without the square of the last correction, `lag`, and the forces get that part through the moduli,
    if those are `wanted`. This changes Newton's iterates, but not the solution. An empty `lag` is none.
    """
    count, has_lag = of.nodes.shape[1], len(lag) > 0
    moved, lagging = np.empty((3, count)), np.empty((3, count))
    for e in range(first, last):
        for a in range(count):
            for i in range(3):
                moved[i, a] = displacement[of.nodes[e, a], i]
                lagging[i, a] = lag[of.nodes[e, a], i] if has_lag else 0.0
                out.forces[e, i, a] = 0.0
        law = of.material[e]
        elastic = laws.elastic[law]
        for p in range(of.volumes.shape[1]):
            slopes, D = of.slopes[e, p], out.moduli[e, p]
            H = _gradient(moved, slopes)
            E = blend(1.0, _green_strain(H), -1.0, read(of.initial_strain[e, p]))
            hidden = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
            if has_lag:
                hidden = blend(0.5, square(_gradient(lagging, slopes)), 0.0, hidden)
                E = blend(1.0, E, -1.0, hidden)
            if laws.yields[law]:
                table, after = laws.hardening[law], out.history[e, p]
                S, out.von_mises[e, p] = plastic_stress(E, elastic, table, before[e, p], after, wanted, D)
            else:
                S = apply(elastic, E)
                out.von_mises[e, p] = _von_mises(S)
                for row in range(6):
                    write(read(elastic[row]), D[row])
            write(S, out.stress[e, p])
            if wanted != NO_MODULI:
                S = blend(1.0, S, 1.0, apply(D, hidden))
            for i in range(3):
                F = H[i][0] + (i == 0), H[i][1] + (i == 1), H[i][2] + (i == 2)
                out.deformation[e, p, i, 0], out.deformation[e, p, i, 1], out.deformation[e, p, i, 2] = F
                x, y, z = times(S, F)
                for a in range(count):
                    out.forces[e, i, a] += of.volumes[e, p] * (x * slopes[0, a] + y * slopes[1, a] + z * slopes[2, a])


@kernel_part
def _von_mises(S: Tensor) -> float:
    direct = (S[0] - S[1]) ** 2 + (S[1] - S[2]) ** 2 + (S[2] - S[0]) ** 2
    return np.sqrt(direct / 2 + 3 * (S[3] ** 2 + S[4] ** 2 + S[5] ** 2))


class Workspace(NamedTuple):
    """Room for the stiffness of one element."""

    B: np.ndarray
    """(point, strain, freedom), and likewise DB."""
    DB: np.ndarray
    pulls: np.ndarray
    """S grad N, (point, axis, node)."""
    geometric: np.ndarray
    K: np.ndarray


@kernel_part
def workspace(of: Solids) -> Workspace:
    points, count = of.volumes.shape[1], of.nodes.shape[1]
    B, DB = np.empty((points, 6, 3 * count)), np.empty((points, 6, 3 * count))
    return Workspace(B, DB, np.empty((points, 3, count)), np.empty((count, count)), np.empty((3 * count, 3 * count)))


@kernel_part
def stiffness(of: Solids, response: Response, e: int, room: Workspace) -> None:
    """Put the tangent stiffness of one element into `room.K`."""
    points, count = of.volumes.shape[1], of.nodes.shape[1]
    for p in range(points):
        slopes, F, volume = of.slopes[e, p], response.deformation[e, p], of.volumes[e, p]
        B, DB = room.B[p], room.DB[p]
        for strain in range(6):
            j, k = ROWS[strain], COLUMNS[strain]
            for i in range(3):
                along_j, along_k = F[i, j], F[i, k] if j != k else 0.0
                row = B[strain, i * count :]
                for a in range(count):
                    row[a] = along_j * slopes[k, a] + along_k * slopes[j, a]
        for strain in range(6):
            d0, d1, d2, d3, d4, d5 = read(response.moduli[e, p, strain])
            for a in range(3 * count):
                direct = d0 * B[0, a] + d1 * B[1, a] + d2 * B[2, a]
                DB[strain, a] = volume * (direct + d3 * B[3, a] + d4 * B[4, a] + d5 * B[5, a])
        S = rows(read(response.stress[e, p]))
        for j in range(3):
            x, y, z = S[j]
            for a in range(count):
                room.pulls[p, j, a] = volume * (x * slopes[0, a] + y * slopes[1, a] + z * slopes[2, a])
    sum_of_outer_products(6 * points, 3 * count, address(room.B, 0), address(room.DB, 0), address(room.K, 0))
    own_slopes = address(of.slopes, e * points * 3 * count)
    sum_of_outer_products(3 * points, count, own_slopes, address(room.pulls, 0), address(room.geometric, 0))
    for i in range(3):
        for a in range(count):
            row = room.K[i * count + a, i * count :]
            for b in range(count):
                row[b] += room.geometric[a, b]
