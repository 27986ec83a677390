"""P. Yordanova 2025, DOI 10.71167/uaceg.2025.580409: tapered beams with sinusoidal webs."""

from dataclasses import replace
from functools import partial

import numpy as np

from gmnia.assessment import estimate_case
from gmnia.lower import lower
from gmnia.mesh import build_model
from gmnia.papers.rows import Row, beam_case, compared, known, read_rows, where
from gmnia.papers.workbench import Workbench, value
from gmnia.report.style import series

_FIGURES = {"1": (8, "end moments"), "2": (9, "uniform load"), "3": (10, "point load at mid-span")}


def _ritz(row: Row, terms: int) -> float:
    return known(estimate_case(beam_case(row), "yordanova_ritz", terms).m_cr_knm)


def _with_force_on_one_node(bench: Workbench, row: Row) -> float:
    """Her mid-web force as we suppose she applied it: on a single node of the 3 mm web."""
    case = beam_case(row, {"imperfection.local": True})  # for its finer mesh over the web's depth
    model = build_model(lower(case))
    load = np.zeros_like(model.load)
    load[np.argmin(np.linalg.norm(model.nodes - (row["span_mm"] / 2, 0, 0), axis=1)), 2] = model.load[:, 2].sum()
    return bench.buckle_directly(case, replace(model, load=load)) * known(estimate_case(case).peak_moment_knm)


def _draw(bench: Workbench, table: str, points: list[tuple[Row, float, float | None]]) -> None:
    number, name = _FIGURES[table]
    key = "psi" if table == "1" else "load_height"
    columns, spans = (list(dict.fromkeys(row[k] for row, *_ in points)) for k in (key, "span_mm"))
    with bench.figure(f"figure_{number}", (10, 5.8)) as sheet:
        panels = sheet.subplots(2, len(columns), sharex=True)
        for (top, bottom), column in zip(panels.T, columns, strict=True):
            for i, span in enumerate(spans):
                line = [point for point in points if point[0][key] == column and point[0]["span_mm"] == span]
                tapers = [row["taper_param"] for row, *_ in line]
                top.plot(
                    tapers, [ritz / row["value"] for row, ritz, _ in line], **series(i), label=f"L = {span / 1000:g} m"
                )
                bottom.plot(tapers, [(shell or np.nan) / row["value"] for row, _, shell in line], **series(i))
            top.set_title(f"ψ = {column:g}" if table == "1" else f"Load at the {column.replace('_', ' ')}")
            bottom.set_xlabel("Taper α (-)")
            for axes in (top, bottom):
                axes.axhspan(0.97, 1.03, color="#ededed", zorder=0)
                axes.axhline(1, color="black", linewidth=0.6)
        panels[0, 0].set_ylabel("Ritz, 5 terms / her shells (-)")
        panels[1, 0].set_ylabel("Our shells / her shells (-)")
        sheet.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
        sheet.suptitle(f"Yordanova 2025, figure {number}: critical moments under {name} (band: ±3 %)")


def reproduce(bench: Workbench) -> list[Row]:
    rows = read_rows("yordanova2025")
    lines = [
        compared(row, f"yordanova_ritz_{n}", _ritz(row, n), 0.1 / row["value"])
        for n in (1, 5)
        for row in where(rows, method=f"ritz_n{n}")
    ]
    shells = where(rows, method="rfem_shell")
    cases = [beam_case(row) for row in shells]
    ours = [
        value(result, "lba.m_cr_global_knm") for result in bench.solve("shells", cases, "lba", quick=(0, 14, 60, 120))
    ]
    lines += [
        compared(row, "theory", estimate_case(case).m_cr_knm, 0.03) for row, case in zip(shells, cases, strict=True)
    ]
    lines += [compared(row, "shell", moment, 0.03) for row, moment in zip(shells, ours, strict=True)]
    if not bench.quick and not bench.pending:
        # The web's own flexibility matters on the two shorter spans, where the force is largest.
        for row in where(shells, load="point_mid", load_height="shear_centre"):
            if row["span_mm"] < 10_000:
                moment = bench.remembered(row["id"], partial(_with_force_on_one_node, bench, row))
                lines.append(compared(row, "shell_force_on_one_node", moment, 0.03))
    points = list(
        zip(shells, (line["ours"] for line in where(lines, our_method="yordanova_ritz_5")), ours, strict=True)
    )
    for table in _FIGURES:
        _draw(bench, table, [point for point in points if point[0]["table"] == table])
    return lines
