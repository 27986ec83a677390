"""Symmetric tensors as tuples of their terms 11, 22, 33, 12, 13 and 23, which a kernel keeps in registers."""

import numpy as np

from gmnia.engine.builtin.jit import kernel_part

Vector = tuple[float, float, float]
Tensor = tuple[float, float, float, float, float, float]
Matrix = tuple[Vector, Vector, Vector]

IDENTITY = (1.0, 1.0, 1.0, 0.0, 0.0, 0.0)


@kernel_part
def read(terms: np.ndarray) -> Tensor:
    return terms[0], terms[1], terms[2], terms[3], terms[4], terms[5]


@kernel_part
def write(A: Tensor, terms: np.ndarray) -> None:
    terms[0], terms[1], terms[2], terms[3], terms[4], terms[5] = A


@kernel_part
def blend(a: float, A: Tensor, b: float, B: Tensor) -> Tensor:
    """Return a A + b B."""
    return (
        a * A[0] + b * B[0],
        a * A[1] + b * B[1],
        a * A[2] + b * B[2],
        a * A[3] + b * B[3],
        a * A[4] + b * B[4],
        a * A[5] + b * B[5],
    )


@kernel_part
def contract(A: Tensor, B: Tensor) -> float:
    """Return A : B."""
    return A[0] * B[0] + A[1] * B[1] + A[2] * B[2] + 2 * (A[3] * B[3] + A[4] * B[4] + A[5] * B[5])


@kernel_part
def rows(A: Tensor) -> Matrix:
    return (A[0], A[3], A[4]), (A[3], A[1], A[5]), (A[4], A[5], A[2])


@kernel_part
def dot(u: Vector, v: Vector) -> float:
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]


@kernel_part
def times(A: Tensor, v: Vector) -> Vector:
    x, y, z = rows(A)
    return dot(x, v), dot(y, v), dot(z, v)


@kernel_part
def sandwich(A: Tensor, B: Tensor) -> Tensor:
    """Return A B A."""
    x, y, z = rows(A)
    Bx, By, Bz = times(B, x), times(B, y), times(B, z)
    return dot(x, Bx), dot(y, By), dot(z, Bz), dot(x, By), dot(x, Bz), dot(y, Bz)


@kernel_part
def outer(u: Vector, v: Vector) -> Tensor:
    """Return the symmetric part of u v'."""
    return (
        u[0] * v[0],
        u[1] * v[1],
        u[2] * v[2],
        (u[0] * v[1] + u[1] * v[0]) / 2,
        (u[0] * v[2] + u[2] * v[0]) / 2,
        (u[1] * v[2] + u[2] * v[1]) / 2,
    )


@kernel_part
def square(H: Matrix) -> Tensor:
    """Return H' H."""
    return blend(1.0, blend(1.0, outer(H[0], H[0]), 1.0, outer(H[1], H[1])), 1.0, outer(H[2], H[2]))


@kernel_part
def inverse(A: Tensor) -> tuple[Tensor, float]:
    """Return the inverse and the determinant."""
    cofactors = (
        A[1] * A[2] - A[5] * A[5],
        A[0] * A[2] - A[4] * A[4],
        A[0] * A[1] - A[3] * A[3],
        A[4] * A[5] - A[3] * A[2],
        A[3] * A[5] - A[4] * A[1],
        A[3] * A[4] - A[0] * A[5],
    )
    determinant = A[0] * cofactors[0] + A[3] * cofactors[3] + A[4] * cofactors[4]
    return blend(1 / determinant, cofactors, 0.0, IDENTITY), determinant


@kernel_part
def apply(D: np.ndarray, E: Tensor) -> Tensor:
    """Return the stress D : E. The 6 x 6 moduli D are those for engineering shear strains."""
    return (
        contract(read(D[0]), E),
        contract(read(D[1]), E),
        contract(read(D[2]), E),
        contract(read(D[3]), E),
        contract(read(D[4]), E),
        contract(read(D[5]), E),
    )
