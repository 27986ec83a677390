"""A result as a notebook shows it: a table, and plots made from the files of its folder."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import meshio
import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from gmnia.base.errors import InputError, Problem
from gmnia.case.display import html_table
from gmnia.report import text
from gmnia.report.curve_plot import draw_curve, load_label
from gmnia.report.pattern import lead_of
from gmnia.report.pictures import OBLIQUE, draw_shells
from gmnia.report.safety import about_gain
from gmnia.report.style import styled
from gmnia.report.wording import figure, words
from gmnia.results.plain import PlainResult


class Picture(Figure):
    """A figure that shows in a notebook, whether or not pyplot was imported."""

    def _repr_png_(self) -> bytes:
        data = io.BytesIO()
        with styled():
            self.savefig(data, format="png", dpi=110)
        return data.getvalue()


@contextmanager
def _canvas(axes: Axes | None, size: tuple[float, float]) -> Iterator[Axes]:
    with styled():
        yield axes or Picture(figsize=size, layout="constrained").subplots()


def _figure(axes: Axes) -> Figure:
    assert axes.figure
    return axes.figure.figure  # of a subfigure too


def result_html(result: PlainResult) -> str:
    verdict = result.data.get("verdict")  # results of older versions have none
    rows = text.headline(result)
    if lead := lead_of(result):
        rows.insert(0, ("Result", *lead))
    elif verdict and verdict["outcome"] == "open":
        rows.insert(0, ("Verdict", "open", verdict["reason"]))
    elif verdict:
        outcome = f"{verdict['outcome']}, utilisation {text.scaled_usage(verdict)}"
        rows.insert(
            0, ("Verdict", outcome, f"{verdict['governs']}, {verdict['place']} ({text.verdict_source(result)})")
        )
    if verdict:
        rows.append(("Mass", f"{figure(result['mass_kg'])} kg", ""))
        rows += [("" if i else "Not checked", "", item) for i, item in enumerate(verdict["not_checked"])]
    gain = " ".join(about_gain(result))
    return html_table(result["title"], rows, [gain] * bool(gain) + result.warnings)


def plot_curve(result: PlainResult, along: str, axes: Axes | None) -> Figure:
    if along not in ("buckling", "deflection"):
        raise InputError(Problem("along", along, 'choose from "buckling" and "deflection"'))
    case, table = result.case, result.curve
    with _canvas(axes, (7, 4.6)) as axes:
        entries = draw_curve(axes, case, result, {str(name): table[name].tolist() for name in table}, along)
        axes.set(ylabel=load_label(case, result), title=case.title)
        axes.legend([line for line, _ in entries], [label for _, label in entries], loc="lower right")
        return _figure(axes)


def _draw_shape(axes: Axes, mesh: Any, moved: np.ndarray, values: np.ndarray, legend: str) -> None:
    largest = float(values.max()) or 1.0
    draw_shells(axes, mesh.points + moved, mesh.cells_dict["quad8"], OBLIQUE, values / largest)
    axes.set_axis_off()
    scale = ScalarMappable(Normalize(0, largest), colormaps["YlOrRd"])
    _figure(axes).colorbar(scale, ax=axes, label=legend, location="bottom", shrink=0.4, aspect=30)


def _visible(result: PlainResult, mesh: Any, displacement: np.ndarray, local: bool) -> float:
    """A scale at which a shape can be seen."""
    length, width, height = np.ptp(mesh.points, axis=0)
    size = 0.2 * width if local else min(length / 30, 0.6 * height)
    size = size if result["estimate.method"] != "none" else max(length, width, height) / 30
    return float(size / max(np.linalg.norm(displacement, axis=1).max(), 1e-12))


def plot_mode(result: PlainResult, path: Path, number: int, axes: Axes | None) -> Figure:
    modes = result["lba.modes"]
    if number not in range(1, len(modes) + 1):
        raise InputError(Problem("number", number, f"give 1 to {len(modes)}, or raise analysis.modes and run again"))
    mesh, mode = meshio.read(path), modes[int(number) - 1]
    shape = mesh.point_data[f"mode_{int(number)}"]
    size = np.linalg.norm(shape, axis=1)[mesh.cells_dict["quad8"]].mean(axis=1)
    with _canvas(axes, (9, 3.6)) as axes:
        moved = _visible(result, mesh, shape, mode["kind"] == "local") * shape
        _draw_shape(axes, mesh, moved, size / size.max(), "Displacement over its largest")
        axes.set_title(f"Mode {number} at a load factor of {figure(mode['alpha'])}: {words(mode['kind'])}")
        return _figure(axes)


def plot_failure(result: PlainResult, path: Path, axes: Axes | None) -> Figure:
    mesh, gmnia = meshio.read(path), result["gmnia"]
    displacement = mesh.point_data["displacement"]
    scale = max(1, round(_visible(result, mesh, displacement, local=False)))
    if gmnia["alpha_ult"]:
        mode = (gmnia.get("failure") or {}).get("mode", "failure")
        title = f"{mode.capitalize()} at a load factor of {figure(gmnia['alpha_ult'])}"
    else:
        title = "Last converged shape, short of the limit"
    with _canvas(axes, (9, 3.6)) as axes:
        _draw_shape(axes, mesh, scale * displacement, 100 * mesh.cell_data["plastic_strain"][0], "Plastic strain (%)")
        axes.set_title(f"{title}; displacements x {scale}")
        return _figure(axes)
