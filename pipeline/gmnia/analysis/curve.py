"""The load-displacement curve of the governing run."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from gmnia.analysis.state import Analysis


@dataclass(frozen=True)
class Curve:
    columns: dict[str, list[float]]
    """As in curve.csv, from the origin on."""
    deflection: Literal["vertical", "shortening"]


def curve_of(analysis: Analysis) -> Curve | None:
    model, path = analysis.model, analysis.path
    if path is None or analysis.buckling is None:
        return None
    mode, amplitude = path.variant.parts[0]
    direction = mode.direction / np.linalg.norm(mode.direction) * (np.sign(amplitude) or 1)
    # Where the first-order deflection is largest; a column's shortening if there is next to none.
    moved = analysis.buckling.static * model.folds[:, None] * (0.1, 0, 1)
    node, axis = np.unravel_index(np.argmax(np.abs(moved)), moved.shape)
    x = model.nodes[:, 0]
    left, right = x < x.min() + 1e-6, x > x.max() - 1e-6

    def deflection(u: np.ndarray) -> float:
        return u[left, 0].mean() - u[right, 0].mean() if axis == 0 else np.sign(moved[node, axis]) * u[node, axis]

    states = path.increments
    measured = {
        "alpha": [state.alpha for state in states],
        "buckling_displacement_mm": [state.displacement[mode.node] @ direction for state in states],
        "deflection_mm": [deflection(state.displacement) for state in states],
        "plastic_strain": [state.plastic_strain.max() for state in states],
    }
    columns = {name: [0.0, *map(float, values)] for name, values in measured.items()}
    if analysis.moment(1):
        columns["moment_knm"] = [analysis.moment(alpha) or 0.0 for alpha in columns["alpha"]]
    return Curve(columns, "shortening" if axis == 0 else "vertical")
