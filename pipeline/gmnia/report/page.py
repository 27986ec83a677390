"""report.html: one file that needs no network."""

import base64
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from gmnia.analysis.curve import curve_of
from gmnia.analysis.state import Analysis
from gmnia.model import LOCAL, Model
from gmnia.report import text
from gmnia.report.curve_plot import plot_curve
from gmnia.report.pictures import magnified, plot_shapes
from gmnia.report.vtu import write_vtu
from gmnia.resources import template
from gmnia.result import Result
from gmnia.shell import TRIANGLES

# Compiled on import, which a run does while it waits for the solver.
_PAGE = template("report.html.j2", figure=text.figure, words=text.words, working=text.working)


@dataclass(frozen=True)
class Shape:
    title: str
    nodes: np.ndarray
    values: np.ndarray
    """For each shell."""
    legend: str


def _shapes(analysis: Analysis, model: Model) -> list[Shape]:
    shapes = []
    if analysis.path and analysis.path.increments:
        state = analysis.path.failure_state
        moved = analysis.path.variant.shift + state.displacement
        scale = max(1, round(magnified(model, moved)))
        name = "Failure shape" if analysis.path.limit else "Last converged shape"
        title = f"{name} at {text.figure(state.alpha)}, displacements x {scale}; plastic strain up to {state.plastic_strain.max():.2%}"
        shapes.append(Shape(title, model.nodes + scale * moved, 100 * state.plastic_strain, "plastic strain, %"))
    for i, mode in enumerate(analysis.buckling.modes[:8] if analysis.buckling else [], start=1):
        nodes = model.nodes + magnified(model, mode.shape, mode.kind == LOCAL) * mode.shape
        size = np.linalg.norm(mode.shape, axis=1)[model.shells].mean(axis=1)
        shapes.append(
            Shape(
                f"Mode {i} at {text.figure(mode.alpha)}: {text.words(mode.kind)}",
                nodes,
                size / size.max(),
                "displacement",
            )
        )
    return shapes or [Shape("Mesh", model.nodes, model.thickness, "thickness, mm")]


def _packed(values: np.ndarray, kind: str) -> str:
    return base64.b64encode(np.ascontiguousarray(values, dtype=kind).tobytes()).decode()


def _scene(model: Model, shapes: list[Shape]) -> dict[str, Any]:
    return {
        "triangles": [_packed(column, "<u4") for column in model.shells[:, TRIANGLES].reshape(-1, 3).T],
        "shapes": [
            {
                "title": s.title,
                "legend": s.legend,
                "xyz": [_packed(axis, "<f4") for axis in s.nodes.T],
                "values": _packed(s.values, "<f4"),
            }
            for s in shapes
        ],
    }


def _plotly_script() -> str:
    """Read from the package's files: importing plotly itself would take longer than the whole page."""
    package = find_spec("plotly")
    assert package and package.origin
    return (Path(package.origin).parent / "package_data" / "plotly.min.js").read_text(encoding="utf-8")


def write_report(analysis: Analysis, result: Result, folder: Path) -> None:
    """Everything but model.png, which must be in the folder already."""
    case, model = analysis.case, analysis.model
    shapes = _shapes(analysis, model)
    if curve := curve_of(analysis):
        plot_curve(case, result, curve.columns, folder / "curve.png")
    if analysis.buckling and analysis.buckling.modes:
        failure = int(bool(analysis.path and analysis.path.increments))
        used = min(failure + result["imperfection"].get("mode", 1), len(shapes)) - 1
        plot_shapes(
            model, [(s.title, s.nodes, s.values) for s in (shapes[used], *shapes[:failure])], folder / "shapes.png"
        )
    write_vtu(analysis, folder)
    page = _PAGE.render(
        r=result.data,
        case=case,
        case_text=case.to_toml()
        if sum(len(c.points or ()) for c in case.comparisons) < 50
        else case.model_copy(update={"comparisons": ()}).to_toml(),
        headline=text.headline(result),
        pictures={path.stem: base64.b64encode(path.read_bytes()).decode() for path in folder.glob("*.png")},
        steel=[(0.0, 0.0), *case.steel.points],
        scene=_scene(model, shapes),
        plotly=_plotly_script(),
    )
    (folder / "report.html").write_text(page, encoding="utf-8")
