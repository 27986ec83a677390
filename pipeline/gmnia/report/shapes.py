"""The shell model in its shapes: buckling modes, imperfections, and stress and strain at the limit."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize

from gmnia.analysis.state import Analysis
from gmnia.model import LOCAL, Model
from gmnia.report import text
from gmnia.report.pictures import OBLIQUE, draw_shells, magnified
from gmnia.report.style import drawing, embedded

MOST_MODES = 8


@dataclass(frozen=True)
class Shape:
    title: str
    nodes: np.ndarray
    values: np.ndarray
    """For each shell."""
    legend: str


def _moved(model: Model, title: str, shift: np.ndarray, scale: float, legend: str) -> Shape:
    return Shape(title, model.nodes + scale * shift, np.linalg.norm(shift, axis=1)[model.shells].max(axis=1), legend)


def mode_shapes(analysis: Analysis) -> list[Shape]:
    model, shapes = analysis.model, []
    for i, mode in enumerate(analysis.buckling.modes if analysis.buckling else [], start=1):
        title = f"Mode {i} at {text.figure(mode.alpha)}: {text.words(mode.kind)}"
        shapes.append(_moved(model, title, mode.shape, magnified(model, mode.shape, mode.kind == LOCAL), "Mode (-)"))
    return shapes


def imperfection_shapes(analysis: Analysis) -> list[Shape]:
    """The members' and the plates' apart, as they differ so much in size."""
    model, variant = analysis.model, analysis.variant
    if variant is None:
        return []
    plates, shapes = variant.plate_shift, []
    for name, shift, local in (
        ("Bows of the members", variant.shift - plates, False),
        ("Buckles of the plates", plates, True),
    ):
        if np.abs(shift).max() > 1e-6:
            scale = max(1, round(magnified(model, shift, local)))
            shapes.append(_moved(model, f"{name}, × {scale}", shift, scale, "Imperfection (mm)"))
    return shapes


def limit_shapes(analysis: Analysis) -> list[Shape]:
    """The largest values through each shell's thickness."""
    model, path = analysis.model, analysis.path
    if not path or not path.increments:
        return []
    state = path.failure_state
    moved = path.variant.shift + state.displacement
    scale = max(1, round(magnified(model, moved) / (2 if path.variant.buckles else 1)))
    name = "Failure shape" if path.limit else "Last converged shape"
    title, nodes = (
        f"{name} at a load factor of {text.figure(state.alpha)}, displacements × {scale}",
        model.nodes + scale * moved,
    )
    # A collar only brings a load in, and is kept elastic, so its stress would spoil the scale.
    stress = np.minimum(state.stress, state.stress[~model.mask(model.collar)].max())
    return [
        Shape(f"{title}: stress", nodes, stress, "Von Mises stress (MPa)"),
        Shape(f"{title}: plastic strain", nodes, 100 * state.plastic_strain, "Plastic strain (%)"),
    ]


def _height(shape: Shape, width: float) -> float:
    """Of a picture of this width, in inches."""
    across, up, _ = np.ptp(shape.nodes @ OBLIQUE.T, axis=0)
    return float(np.clip(width * up / across, 0.7, 2.4))


def draw_plain(model: Model, shapes: list[Shape], columns: int, *paths: Path) -> str:
    """Without a colour scale."""
    rows = -(-len(shapes) // columns)
    height = rows * (_height(shapes[0], 9 / columns) + 0.3)
    with drawing((9, height), *paths, dpi=110, layout=None) as sheet:
        for i, shape in enumerate(shapes, start=1):
            axes = sheet.add_subplot(rows, columns, i)
            draw_shells(axes, shape.nodes, model.shells, OBLIQUE, shape.values / max(shape.values.max(), 1e-12))
            axes.set_title(shape.title, pad=2)
            axes.set_axis_off()
        sheet.subplots_adjust(0.01, 0.01, 0.99, 1 - 0.22 / height, 0.03, 0.25 * rows / height)
        return "" if paths else embedded(sheet, "png")


def draw_with_scale(model: Model, shape: Shape, failure: dict[str, Any] | None) -> str:
    """The whole, and beside it a closer look at the place of failure."""
    middles, depth = model.nodes[model.shells].mean(axis=1), float(np.ptp(model.nodes[:, 2]))
    reach = 1.3 * depth if model.open_section else max(0.8 * depth, 3 * model.gauge_length)
    reach, counted = (8 * model.gauge_length, (1, 0, 1)) if model.sway else (reach, (1, 0, 0))
    close = failure is not None and model.length > 3 * reach
    height, largest = max(_height(shape, 5.6 if close else 9), 1.7 * close) + 0.8, float(shape.values.max()) or 1.0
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
            draw_shells(axes, shape.nodes, model.shells[shown], OBLIQUE, shape.values[shown] / largest)
            axes.set_axis_off()
        bar = sheet.add_axes((0.14 if close else 0.32, 0.42 / height, 0.36, 0.09 / height))
        scale = ScalarMappable(Normalize(0, largest), colormaps["YlOrRd"])
        label = f"{shape.legend}, up to {shape.values.max():.3g}"
        sheet.colorbar(scale, bar, orientation="horizontal").set_label(label, labelpad=1)
        sheet.text(0.01, 1 - 0.04 / height, shape.title, va="top", size=9.5)
        return embedded(sheet, "png")
