"""A. O. Ilyushenkov 2025, DOI 10.22227/1997-0935.2025.12.1839-1852: web-tapered members under end moments.

The paper has no tables and does not give its beams, so "published" means its formulas on four beams of ours.
"""

import math
from itertools import product

import numpy as np
from scipy.optimize import brentq

from gmnia.assessment import estimate_case
from gmnia.beam import ilyushenkov as formulas
from gmnia.beam.member import SolvedMember
from gmnia.case import Case, parse_case
from gmnia.lower import lower
from gmnia.papers.rows import Row, compared
from gmnia.papers.workbench import Workbench, value
from gmnia.report.style import series

# Span, least distance between flange centres, flange width and thickness, web thickness.
BEAMS = ((6000, 300, 200, 12, 6), (6000, 290, 150, 10, 7), (3000, 300, 200, 12, 6), (9000, 400, 250, 16, 8))
BETA = 0.05
ANGLES = (0, 1, 2, round(math.degrees(BETA), 2), 5, 7.5, 10)
RATIOS = np.linspace(-1, 1, 9)
_ENDS = {True: "deep", False: "shallow"}
_K_LABEL = "End moment ratio k (-1: uniform)"


def _case(beam: int, beta: float, k: float, deep: bool = True, axial: float = 0.0) -> Case:
    span, h0, b, t_f, t_w = BEAMS[beam]
    block = {
        "span": span,
        "depth": [h0 + t_f, h0 + t_f + beta * span],
        "top_flange": {"width": b, "thickness": t_f},
        "web": {"thickness": t_w},
    }
    moments = {"left": -k, "right": 1} if deep else {"left": 1, "right": -k}
    loads = [{"kind": "end_moments", **moments}, {"kind": "axial", "value": axial}]
    return parse_case({"material": {"grade": "S235"}, "beam": block, "loads": loads, "analysis": {"modes": 1}})


def _theory(case: Case) -> float:
    return SolvedMember.alone(lower(case)).lateral.alpha


def _line(equation: str, method: str, ours: float | None, beam: int, angle: float, k: float, deep: bool) -> Row:
    case = _case(beam, math.radians(angle), k, deep)
    formula = estimate_case(case, f"ilyushenkov_{equation}").alpha_cr
    row = {
        "id": f"beam {beam + 1}, {angle:g} deg, k {k:g}, {_ENDS[deep]}",
        "method": f"eq_{equation}",
        "quantity": "m_cr",
        "unit": "kNm",
        "value": formula,
    }
    return compared(row, method, ours, 0.02, beam=beam + 1, angle_deg=angle, k=k, peak=_ENDS[deep])


def _gradient_figures(bench: Workbench, shells: dict[bool, np.ndarray]) -> None:
    k, beam = np.linspace(-1, 1, 41), _case(0, BETA, -1)
    assert beam.beam
    assert beam.ibeam
    member = formulas.TaperedMember.of(beam.ibeam, beam.steel)
    with bench.figure("figures_4_7", (9.5, 7)) as sheet:
        (a4, b4), (a7, b7) = sheet.subplots(2, 2)
        for i, deep in enumerate(_ENDS):
            points = {
                "linestyle": "",
                "fillstyle": "none",
                "markersize": 6,
                "label": f"Our shells, peak at the {_ENDS[deep]} end",
            }
            for axes in (a4, a7, *([b4] if deep else [])):
                axes.plot(RATIOS, shells[deep] / shells[deep][0], **series(i) | points)
            theory = np.array([_theory(_case(0, BETA, x, deep)) for x in k])
            a4.plot(k, theory / theory[0], **series(i, marker=""), label=f"Our theory, {_ENDS[deep]} end")
            a7.plot(
                k,
                [formulas.cb_70(x, BETA, deep) for x in k],
                **series(i, marker=""),
                label=f"Eq. 70, {_ENDS[deep]} end",
            )
        b4.plot(k, [member.moment_51(x) / member.moment_51(-1) for x in k], color="black", label="Eq. 51")
        for i, angle in enumerate((0, 2.5, 5, 10)):
            b7.plot(
                k,
                [formulas.cb_70(x, math.radians(angle)) for x in k],
                **series(i, marker=""),
                label=f"Eq. 70, β = {angle}°",
            )
        b7.plot(k, [formulas.cb_73(x) for x in k], color="black", linewidth=2, label="Eq. 73")
        for axes, name in ((a4, "4a"), (b4, "4b"), (a7, "7a"), (b7, "7b")):
            axes.set(title=f"Figure {name}", xlabel=_K_LABEL, ylabel="C_b (-)", ylim=(0.8, 3.6))
            axes.legend(fontsize=8, loc="upper left")
        sheet.suptitle("Ilyushenkov 2025: the moment gradient factor at β = 0.05 rad")


def _shape_figures(bench: Workbench) -> None:
    s = np.linspace(0, 1, 101)
    skewed = np.where(s < 0.6, np.sin(np.pi * s / 1.2), np.sin(np.pi * (1 - s) / 0.8))
    with bench.figure("figures_5_6", (9.5, 3.9)) as sheet:
        trial, found = sheet.subplots(1, 2)
        for i, (name, shape) in enumerate(
            {"sin πs": np.sin(np.pi * s), "s sin πs": s * np.sin(np.pi * s), "Eq. 65, p = 1.2": skewed}.items()
        ):
            trial.plot(s, shape / shape.max(), **series(i, marker=""), label=name)
        for i, (k, beta) in enumerate(product((-1, 0), (0, BETA))):
            line = SolvedMember.alone(lower(_case(0, beta, k)))
            found.plot(
                line.samples / line.length,
                line.lateral.scaled(0, line.samples)[0],
                **series(i, marker=""),
                label=f"β = {beta} rad, k = {k}",
            )
        for axes, title in ((trial, "Figure 5: trial shapes"), (found, "Figure 6: lateral deflection by our theory")):
            axes.set(title=title, xlabel="s = x/L (deep end and peak moment at 1)", ylabel="Shape (-)")
            axes.legend(loc="lower center")


def _beam_column_figure(bench: Workbench) -> None:
    k, axial = np.linspace(-1, 1, 41), 1e4
    with bench.figure("figure_9", (6.4, 4.4)) as sheet:
        axes = sheet.subplots()
        curves = {"Eq. 53": map(formulas.cb_53, k), "Eq. 80": map(formulas.cb_80, k)}
        curves |= {f"Eq. 81, P/P_y = {share}": map(formulas.cb_81, k, [share] * len(k)) for share in (0, 1)}
        for i, (name, curve) in enumerate(curves.items()):
            axes.plot(k, list(curve), **series(i, marker=""), label=name)
        P_y = axial * _theory(_case(0, 0, -1, axial=axial))
        for marker, share in (("o", 0.0), ("x", 0.9)):
            # With P fixed, the critical moment is where the factor on both is 1.
            moments = [
                brentq(lambda M, x=x, P=share * P_y: M / _theory(_case(0, 0, x, axial=P / M)) - 1, 1, 1e4, rtol=1e-5)
                for x in RATIOS
            ]
            axes.plot(
                RATIOS,
                np.array(moments) / moments[0],
                marker,
                color="black",
                fillstyle="none",
                markersize=6,
                label=f"Our theory, P/P_y = {share:g}",
            )
        axes.set(
            title="Ilyushenkov 2025, figure 9: a prismatic beam-column",
            xlabel=_K_LABEL,
            ylabel="C_b (-)",
            ylim=(0.8, 5),
        )
        axes.legend()


def _map(bench: Workbench, lines: list[Row]) -> None:
    with bench.figure("equation_72_map", (10, 4.2)) as sheet:
        for axes, peak in zip(sheet.subplots(1, 2, sharey=True), _ENDS.values(), strict=True):
            errors = np.array([100 * (1 / line["ratio"] - 1) for line in lines if line["peak"] == peak])
            errors = errors.reshape(len(BEAMS), len(ANGLES), -1)
            worst = np.take_along_axis(errors, np.abs(errors).argmax(axis=0)[None], 0)[0]
            axes.imshow(np.abs(worst), cmap="Greys", vmin=0, vmax=70, origin="lower", aspect="auto")
            for (i, j), error in np.ndenumerate(worst):
                box = {"facecolor": "white", "edgecolor": "black", "pad": 2} if abs(error) <= 2 else None
                axes.text(j, i, f"{error:+.1f}", ha="center", va="center", fontsize=8, bbox=box)
            axes.set_xticks(range(len(RATIOS)), [f"{k:g}" for k in RATIOS])
            axes.set_yticks(range(len(ANGLES)), [f"{angle:g}" for angle in ANGLES])
            axes.set(title=f"Peak moment at the {peak} end", xlabel=_K_LABEL)
            axes.grid(False)
        sheet.supylabel("Taper angle β (degrees)", fontsize=9)
        sheet.suptitle(
            "Eq. 72 against converged theory: the worst error of four beams, % (boxed: within the claimed 2 %)"
        )


def reproduce(bench: Workbench) -> list[Row]:
    grid = list(product(range(len(BEAMS)), ANGLES, RATIOS.tolist(), _ENDS))
    theory = {point: _theory(_case(point[0], math.radians(point[1]), *point[2:])) for point in grid}
    lines = [_line("72", "theory", moment, *point) for point, moment in theory.items()]
    _map(bench, lines)
    lines += [
        _line(equation, "theory", moment, *point)
        for equation in ("51", "61")
        for point, moment in theory.items()
        if point[3]
    ]
    points = [(0, ANGLES[3], k, deep) for deep in _ENDS for k in RATIOS.tolist()]
    results = bench.solve(
        "shells", [_case(0, math.radians(p[1]), *p[2:]) for p in points], "lba", quick=range(len(points))
    )
    moments = [value(result, "lba.m_cr_global_knm") for result in results]
    lines += [_line("72", "shell", moment, *point) for point, moment in zip(points, moments, strict=True)]
    _gradient_figures(bench, dict(zip(_ENDS, np.array(moments, dtype=float).reshape(2, -1), strict=True)))
    _shape_figures(bench)
    _beam_column_figure(bench)
    return lines
