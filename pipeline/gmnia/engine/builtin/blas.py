"""scipy's BLAS, for use inside kernels.

A matrix is the address of its first term and its leading dimension, and is stored column by column.
"""

from typing import Any

import numpy as np
from llvmlite import binding
from numba import types
from numba.core import cgutils
from numba.extending import get_cython_function_address, intrinsic

from gmnia.engine.builtin.jit import kernel_part

_LOWER, _TRANSPOSED, _PLAIN = (np.uint8(ord(letter)) for letter in "LTN")


def _routine(name: str, arguments: int) -> Any:
    """Bind a routine by its symbol, because numba cannot cache a function that holds a ctypes pointer."""
    binding.add_symbol(f"gmnia_{name}", get_cython_function_address("scipy.linalg.cython_blas", name))
    return types.ExternalFunction(f"gmnia_{name}", types.void(*[types.uintp] * arguments))


_dsyrk = _routine("dsyrk", 10)
_dgemm = _routine("dgemm", 13)


def _reference(_: Any, value: Any) -> Any:
    """Give the address of a copy on the stack, as Fortran takes every argument by reference."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ptrtoint(cgutils.alloca_once_value(builder, arguments[0]), cgutils.intp_t)

    return types.uintp(value), generate


_ref: Any = intrinsic(_reference)


@kernel_part
def address(values: np.ndarray, offset: int) -> Any:
    """Return the address of a term in a contiguous array."""
    return np.uintp(values.ctypes.data) + np.uintp(offset * values.itemsize)


@kernel_part
def subtract_product(rows: int, columns: int, depth: int, A: Any, lead: int, kept: float, C: Any, C_lead: int) -> None:
    """Set C to `kept` times itself, less A B'. A has `depth` columns, and B is its first rows."""
    m, n, k, ld = _ref(np.int32(rows)), _ref(np.int32(columns)), _ref(np.int32(depth)), _ref(np.int32(lead))
    _dgemm(_ref(_PLAIN), _ref(_TRANSPOSED), m, n, k, _ref(-1.0), A, ld, A, ld, _ref(kept), C, _ref(np.int32(C_lead)))


@kernel_part
def negative_square(rows: int, columns: int, B: Any, lead: int, U: Any) -> None:
    """Set the lower triangle of U to -B B'."""
    n, k, ld = _ref(np.int32(rows)), _ref(np.int32(columns)), _ref(np.int32(lead))
    _dsyrk(_ref(_LOWER), _ref(_PLAIN), n, k, _ref(-1.0), B, ld, _ref(0.0), U, n)


@kernel_part
def sum_of_outer_products(count: int, size: int, A: Any, B: Any, C: Any) -> None:
    """Set C to the sum of a b' over `count` pairs of vectors, which follow each other in A and in B."""
    n, k = _ref(np.int32(size)), _ref(np.int32(count))
    _dgemm(_ref(_PLAIN), _ref(_TRANSPOSED), n, n, k, _ref(1.0), A, n, B, n, _ref(0.0), C, n)
