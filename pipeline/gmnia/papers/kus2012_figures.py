"""The figures of Kuś 2012, several to a sheet."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from gmnia.papers.rows import Row, where
from gmnia.papers.workbench import Workbench
from gmnia.report.style import series
from gmnia.result import Result

_TAPERS = {
    "web_linear": "Tapered web",
    "flange_linear": "Tapered flanges",
    "web_double": "Doubly tapered web",
    "flange_double": "Doubly tapered flanges",
}
_LOADS = {
    "udl": "uniform load",
    "end_moments": "end moments",
    "point_mid": "load at mid-span",
    "point_thirds": "loads at the thirds",
    "point_tip": "tip load",
}
_PRINTED = {
    "ritz_n1": "Kuś, Ritz",
    "ansys_beam": "Kuś, ANSYS beams",
    "ansys_shell": "Kuś, ANSYS shells",
    "andrade_1d": "Andrade, 1D",
    "andrade_shell": "Andrade, shells",
}
_OPEN: dict[str, Any] = {"linestyle": "", "fillstyle": "none", "markersize": 6}


def _distinct(lines: list[Row], key: str) -> list[Any]:
    return list(dict.fromkeys(line[key] for line in lines))


def _plot(axes: Axes, lines: list[Row], x: str, y: str, scale: float = 1, **style: Any) -> None:
    points = sorted((line[x] * scale, line[y]) for line in lines if line[y] is not None)
    if points:
        axes.plot(*zip(*points, strict=True), **style)


def _of_taper(lines: list[Row], taper: str) -> list[Row]:
    """The prismatic beam is printed once, and starts both kinds of taper."""
    return [line for line in lines if line["taper_type"] == taper or line["taper_param"] == 0]


def _height(name: str | None) -> str:
    return f", {name.replace('_', ' ')}" if name else ""


def chapter_5(bench: Workbench, lines: list[Row]) -> None:
    for table in (table for table in _distinct(lines, "table") if table < "5.6"):
        rows = where(lines, table=table, our_method="theory")
        heights = [height for height in ("shear_centre", "top", "bottom", None) if where(rows, load_height=height)]
        tapers = _distinct(rows, "taper_type")
        curves = list(dict.fromkeys((row["span_mm"], row["psi"]) for row in rows))
        with bench.figure(f"table_{table}", (9.5, 5.6 if len(heights) > 1 else 3.8)) as sheet:
            panels = sheet.subplots(*((2, len(heights)) if len(heights) > 1 else (1, 2))).flat
            for axes, (taper, height) in zip(panels, ((t, h) for t in tapers for h in heights), strict=True):
                for i, (span, psi) in enumerate(curves):
                    curve = where(_of_taper(rows, taper), load_height=height, span_mm=span, psi=psi)
                    _plot(axes, curve, "taper_param", "ours", **series(i, marker=""))
                    _plot(axes, curve, "taper_param", "published", **series(i) | _OPEN)
                axes.set(
                    title=_TAPERS[taper] + _height(height),
                    xlabel=f"Taper {'α' if 'web' in taper else 'β'} (-)",
                    ylabel="M_cr (kNm)",
                    ylim=(0, None),
                )
                axes.set_ylim(top=1.04 * axes.get_ylim()[1])
                if not axes.lines:
                    axes.set_axis_off()
                    axes.text(0.5, 0.5, "Not in the text available to us", ha="center", transform=axes.transAxes)
            names = [f"L = {span / 1000:g} m" + ("" if psi is None else f", ψ = {psi:g}") for span, psi in curves]
            sheet.legend(
                [Line2D([], [], **series(i), fillstyle="none") for i in range(len(curves))],
                names,
                loc="outside lower center",
                ncols=5,
            )
            sheet.suptitle(
                f"Kuś 2012, table {table}, {_LOADS[rows[0]['load']]}. Markers: printed. Lines: our converged theory"
            )


def _span_panel(axes: Axes, rows: list[Row]) -> None:
    # Andrade's beams are a flange deeper than Kuś reads them, so ours are drawn for the first method alone.
    first = where(rows, published_method=min(_distinct(rows, "published_method")))
    _plot(axes, where(first, our_method="theory"), "span_mm", "ours", 1e-3, color="black", label="Our theory")
    _plot(
        axes,
        where(first, our_method="shell"),
        "span_mm",
        "ours",
        1e-3,
        color="black",
        marker="x",
        linestyle=":",
        label="Our shells",
    )
    for i, (method, name) in enumerate(_PRINTED.items()):
        _plot(
            axes,
            where(rows, published_method=method, our_method="theory"),
            "span_mm",
            "published",
            1e-3,
            **series(i) | _OPEN,
            label=name,
        )
    axes.set(xlabel="Span (m)", ylabel="M_cr (kNm)", ylim=(0, 1.05 * axes.get_ylim()[1]))


def against_span(bench: Workbench, lines: list[Row]) -> None:
    sheets = {"5.6": ["5.6.1", "5.6.2"]}
    sheets |= {f"6.4.{a}-{b}": [f"6.4.{n}" for n in range(a, b + 1)] for a, b in ((1, 4), (5, 8), (9, 11), (12, 14))}
    for name, tables in sheets.items():
        keys = ("table", "taper_type", "taper_param", "load_height")
        groups = list(dict.fromkeys(tuple(line[key] for key in keys) for line in lines if line["table"] in tables))
        with bench.figure(f"tables_{name}", (max(1.45 * len(groups), 8), 6)) as sheet:
            entries: dict[str, Any] = {}
            for axes, group in zip(sheet.subplots(2, len(groups) // 2).T.flat, groups, strict=True):
                rows = where(lines, **dict(zip(keys, group, strict=True)))
                _span_panel(axes, rows)
                axes.set_title(
                    f"{group[0]}: {_TAPERS[group[1]].lower() if group[2] else 'prismatic'}\n{_LOADS[rows[0]['load']]}{_height(group[3])}"
                )
                entries |= dict(zip(*axes.get_legend_handles_labels()[::-1], strict=True))
            sheet.legend(entries.values(), list(entries), loc="outside lower center", ncols=5)
            sheet.suptitle(f"Kuś 2012, tables {name}")


def chapter_7(bench: Workbench, beams: list[Row], lines: list[Row], by_formula: Callable[[Row, float], float]) -> None:
    with bench.figure("chapter_7", (9.5, 4.4)) as sheet:
        for axes, taper in zip(sheet.subplots(1, 2), ("web_linear", "flange_linear"), strict=True):
            rows, ours = _of_taper(beams, taper), where(_of_taper(lines, taper), our_method="gmnia")
            x = np.array([row["taper_param"] for row in rows])
            for i, span in enumerate((6000, 9000, 12000)):
                label = f"His check and curves, exact W and M_cr, L = {span // 1000} m"
                axes.plot(x, [by_formula(row, span) for row in rows], **series(i, marker=""), label=label)
            _plot(axes, ours, "taper_param", "published", **series(0) | _OPEN, label="Printed, table 7.1, L = 6 m")
            _plot(
                axes, ours, "taper_param", "ours", color="black", marker="x", linestyle=":", label="Our GMNIA, L = 6 m"
            )
            axes.set(
                title=_TAPERS[taper],
                xlabel=f"Taper {'α' if 'web' in taper else 'β'} (-)",
                ylabel="Resistance, M_b (kNm)",
                ylim=(0, None),
            )
        sheet.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=2)
        sheet.suptitle("Kuś 2012, figures 7.1-7.3")


def buckled_shapes(bench: Workbench, rows: list[Row], results: Sequence[Result | None]) -> None:
    """The first global mode of each beam."""
    found = [(row, result) for row, result in zip(rows, results, strict=True) if result]
    if not found:
        return
    with bench.figure("buckled_shapes", (10, 2.3 * ((len(found) + 1) // 2))) as sheet:
        for i, (row, result) in enumerate(found, start=1):
            axes = sheet.add_subplot((len(found) + 1) // 2, 2, i)
            alphas = [mode["alpha"] for mode in result["lba.modes"]]
            result.plot_mode(alphas.index(result["lba.alpha_cr_global"]) + 1, ax=axes)
            sheet.axes[-1].remove()  # its colour scale
            moment = result["lba.m_cr_global_knm"]
            axes.set_title(f"{_TAPERS[row['taper_type']]}, {_LOADS[row['load']]}: M_cr = {moment:.1f} kNm")
        sheet.suptitle("Kuś 2012: the buckled shapes of the shortest beams of chapter 6, by our shells")
