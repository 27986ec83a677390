"""How a function becomes a kernel."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from gmnia.engine.builtin.cache import kernel_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# Sums may be reordered, so that they vectorise. A NaN must stay one: it is how a diverging step shows.
_FAST_MATH = {"reassoc", "contract", "arcp", "nsz"}
_OPTIONS: dict[str, Any] = {"fastmath": _FAST_MATH, "error_model": "numpy", "no_cfunc_wrapper": True}

# numba tests a signed index for being negative, which keeps a loop from being vectorised.
unsigned = numba.uint64


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It is kept on disk, and lets other threads run."""
    settings: Any = numba.config
    users_own, settings.CACHE_DIR = settings.CACHE_DIR, str(kernel_folder())
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    finally:
        settings.CACHE_DIR = users_own


def kernel_part(function: Function) -> Function:
    """Compile a function into the kernels that call it."""
    return cast(Function, numba.njit(forceinline=True, **_OPTIONS)(function))
