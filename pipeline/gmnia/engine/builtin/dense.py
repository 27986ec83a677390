"""The dense work on one front: its panel of L, and the update that it passes on.

A panel has `width` columns of `height` rows, one after another. Its top square is the front's own.
LAPACK's routines take no negative pivot, and on panels this narrow they reach a third of the speed of a matrix product.
"""

import numpy as np

from gmnia.engine.builtin.blas import address, negative_square, subtract_product
from gmnia.engine.builtin.jit import kernel_part

# Columns are eliminated a few at a time, within blocks that stay in the cache.
_FEW, _BLOCK = 6, 48
# A small update is made in strips of this many columns. A panel with more terms than the second number is not small.
_STRIP, _SMALL = 24, 40_000


@kernel_part
def subtract(scale: float, column: np.ndarray, target: np.ndarray) -> None:
    for i in range(len(column)):
        target[i] -= scale * column[i]


@kernel_part
def _apply(panel: np.ndarray, height: int, signs: np.ndarray, first: int, start: int, end: int) -> None:
    """Take the finished columns from `first` to `start` off those from `start` to `end`."""
    if first == start:
        return
    done, target = address(panel, first * height + start), address(panel, start * height + start)
    subtract_product(height - start, end - start, start - first, done, height, 1.0, target, height)
    for k in range(first, start):
        if signs[k] < 0:  # this column's square was taken off, and should have been added
            for j in range(start, end):
                subtract(-2 * panel[k * height + j], panel[k * height + j : (k + 1) * height], panel[j * height + j :])


@kernel_part
def factorise_panel(panel: np.ndarray, width: int, height: int, signs: np.ndarray) -> None:
    """Replace a panel by its columns of L, and write the signs of their pivots."""
    for block in range(0, width, _BLOCK):
        block_end = min(block + _BLOCK, width)
        _apply(panel, height, signs, np.int64(0), block, block_end)  # type: ignore[arg-type]
        for start in range(block, block_end, _FEW):
            end = min(start + _FEW, block_end)
            _apply(panel, height, signs, block, start, end)
            for j in range(start, end):
                column = panel[j * height + j : (j + 1) * height]
                for k in range(start, j):
                    subtract(signs[k] * panel[k * height + j], panel[k * height + j : (k + 1) * height], column)
                signs[j] = 1.0 if column[0] > 0 else -1.0
                scale = signs[j] / np.sqrt(abs(column[0]))
                for i in range(len(column)):
                    column[i] *= scale


@kernel_part
def write_update(panel: np.ndarray, width: int, height: int, signs: np.ndarray, update: np.ndarray) -> None:
    """Set the lower triangle of `update` to -B S B', where B is the panel below its top square."""
    border = height - width
    if border * width > _SMALL:
        negative_square(border, width, address(panel, width), height, address(update, 0))
    else:
        for j in range(0, border, _STRIP):
            below, strip = address(panel, width + j), address(update, j * border + j)
            subtract_product(border - j, min(_STRIP, border - j), width, below, height, 0.0, strip, border)
    for k in range(width):
        if signs[k] < 0:
            column = panel[k * height + width : (k + 1) * height]
            for j in range(border):
                subtract(-2 * column[j], column[j:], update[j * border + j :])
