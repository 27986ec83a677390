"""Pictures of the shell model in its shapes."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize

from gmnia.model import Model
from gmnia.report.pictures import ALL_ROUND, OBLIQUE, draw_shells
from gmnia.report.shown import Shape
from gmnia.report.style import drawing, embedded


def _view(model: Model) -> np.ndarray:
    return OBLIQUE if model.members else ALL_ROUND


def _height(model: Model, shape: Shape, width: float) -> float:
    """Of a picture of this width, in inches."""
    across, up, _ = np.ptp(shape.nodes @ _view(model).T, axis=0)
    return float(np.clip(width * up / across, 0.7, 2.4 if model.members else 3.2))


def draw_plain(model: Model, shapes: list[Shape], columns: int, *paths: Path) -> str:
    """Without a colour scale."""
    rows = -(-len(shapes) // columns)
    height = rows * (_height(model, shapes[0], 9 / columns) + 0.3)
    with drawing((9, height), *paths, dpi=110, layout=None) as sheet:
        for i, shape in enumerate(shapes, start=1):
            axes = sheet.add_subplot(rows, columns, i)
            draw_shells(axes, shape.nodes, model.shells, _view(model), shape.values / max(shape.values.max(), 1e-12))
            axes.set_title(shape.title, pad=2)
            axes.set_axis_off()
        sheet.subplots_adjust(0.01, 0.01, 0.99, 1 - 0.22 / height, 0.03, 0.25 * rows / height)
        return "" if paths else embedded(sheet, "png")


def draw_with_scale(model: Model, shape: Shape, failure: dict[str, Any] | None) -> str:
    """The whole, and beside it a closer look at the place of failure."""
    middles, depth = model.nodes[model.shells].mean(axis=1), float(np.ptp(model.nodes[:, 2]))
    reach = 1.3 * depth if model.open_section else max(0.8 * depth, 3 * model.gauge_length)
    reach, counted = (8 * model.gauge_length, (1, 0, 1)) if model.sway else (reach, (1, 0, 0))
    close = failure is not None and bool(model.members) and model.length > 3 * reach
    height = max(_height(model, shape, 5.6 if close else 9), 1.7 * close) + 0.8
    largest = float(shape.values.max()) or 1.0
    with drawing((9, height), layout=None) as sheet:
        bottom, rise = 0.55 / height, 1 - 0.8 / height
        views = [((0.0, bottom, 0.63 if close else 1.0, rise), np.ones(len(middles), dtype=bool))]
        if failure and close:
            away = np.linalg.norm((middles - (failure["x_mm"], 0, failure["z_mm"])) * counted, axis=1)
            views.append(((0.65, bottom, 0.35, rise), away < reach))
            sheet.text(
                0.825, 0.4 / height, f"Around {'the ' * bool(model.sway)}{failure['place']}", ha="center", va="top"
            )
        for box, shown in views:
            axes = sheet.add_axes(box)
            draw_shells(axes, shape.nodes, model.shells[shown], _view(model), shape.values[shown] / largest)
            axes.set_axis_off()
        bar = sheet.add_axes((0.14 if close else 0.32, 0.42 / height, 0.36, 0.09 / height))
        scale = ScalarMappable(Normalize(0, largest), colormaps["YlOrRd"])
        label = f"{shape.legend}, up to {shape.values.max():.3g}"
        sheet.colorbar(scale, bar, orientation="horizontal").set_label(label, labelpad=1)
        sheet.text(0.01, 1 - 0.04 / height, shape.title, va="top", size=9.5)
        return embedded(sheet, "png")
