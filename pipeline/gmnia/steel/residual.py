"""Residual stresses of a welded I-section over fy, tension positive.

The pattern is that of prEN 1993-1-14, known to us second-hand. Each plate balances by itself.
"""

import numpy as np

# Distances from the weld at which the pattern has corners, over the flange's width or the web's depth.
CORNERS = (0.075, 0.125)


def welded_pattern(distance: np.ndarray) -> np.ndarray:
    """Stress over fy at a distance from the nearest weld, given over the plate's full width."""
    return np.interp(distance, CORNERS, (1.0, -0.25))
