"""S. A. Makeev, N. G. Silina, M. A. Stupin 2023, DOI 10.26518/2071-7296-2023-20-1-138-149: Zeman beams."""

import numpy as np

from gmnia.assessment import estimate_case
from gmnia.case import Case
from gmnia.papers.rows import Row, beam_case, compared, known, read_rows, where
from gmnia.papers.workbench import Workbench, value
from gmnia.report.style import series

THICKNESSES = (3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 11.5, 13.0)
# The worked example's quantities: key of the working, and the factor to the printed unit.
_EXAMPLE = {
    "alpha": ("alpha", 1),
    "psi_sp16": ("psi", 1),
    "i_x": ("i_x_mm4", 1e-4),
    "i_y": ("i_y_mm4", 1e-4),
    "phi_1": ("phi_b", 1),
    "w_x": ("w_mm3", 1),
}


def _by_code(row: Row) -> Row:
    case = beam_case(row, {"design.ry": row["ry_mpa"], "design.gamma_c": row["gamma_c"]})
    check = estimate_case(case).checks[row["method"]]
    if row["quantity"] == "q_design":
        return compared(row, row["method"], known(check.alpha_rd) / (row["kn_per_tf"] or 1), 0.01)
    key, factor = _EXAMPLE[row["quantity"]]
    return compared(row, row["method"], check.number(key) * factor, 0.01)


def _flat(row: Row, thickness: float) -> Case:
    return beam_case(row, {"beam.web": {"thickness": thickness}})


def _matching_thickness(loads: list[float | None], target: float | None) -> float | None:
    if target is None or None in loads:
        return None
    found = np.interp(np.log(target), np.log(np.array(loads, dtype=float)), THICKNESSES, left=np.nan, right=np.nan)
    return None if np.isnan(found) else round(float(found), 2)


def _draw(bench: Workbench, heights: list[float], lines: list[Row]) -> None:
    def column(key: str, **wanted: str) -> np.ndarray:
        return np.array([line[key] for line in where(lines, table="2", **wanted)], dtype=float)

    methods = {"sp16": "SP 16, design", "sp294": "SP 294, design", "shell": "Shells, critical"}
    with bench.figure("figures_4_5", (10, 4.2)) as sheet:
        loads, shares = sheet.subplots(1, 2)
        for i, (method, name) in enumerate(methods.items()):
            for key, style in (
                ("published", {"linestyle": "", "markersize": 7, "fillstyle": "none"}),
                ("ours", {"marker": "."}),
            ):
                q = column(key, our_method=method)
                loads.plot(heights, q, **series(i) | style, label=f"{name}: {key}")
                shares.plot(heights, 100 * q / column(key, our_method="sp16"), **series(i) | style)
        loads.set(xlabel="Web height (mm)", ylabel="Uniform load (tf/m)", title="Figure 4", ylim=(0, None))
        shares.set(xlabel="Web height (mm)", ylabel="Share of the SP 16 load (%)", title="Figure 5")
        sheet.legend(loc="outside lower center", ncols=3)
        sheet.suptitle("Makeev, Silina and Stupin 2023")
    with bench.figure("equivalent_web", (6, 4)) as sheet:
        axes = sheet.subplots()
        axes.plot(heights, column("published", our_method="shell_first_mode"), **series(0), label="Published")
        axes.plot(
            heights,
            column("ours", our_method="shell_first_mode"),
            **series(1),
            label="Ours: shells, whose web can distort",
        )
        axes.plot(
            heights,
            column("ours", our_method="theory_rigid_section"),
            **series(2),
            label="Ours: beam theory with rigid sections",
        )
        axes.set(
            xlabel="Web height (mm)",
            ylabel="Thickness (mm)",
            title="The flat web that buckles at the corrugated beam's load",
            ylim=(0, None),
        )
        axes.legend()


def reproduce(bench: Workbench) -> list[Row]:
    rows = read_rows("makeev2023")
    lines = [_by_code(row) for row in rows if row["method"] != "lira_shell"]
    beams, webs = where(rows, quantity="q_cr"), where(rows, quantity="tw_equivalent")
    corrugated = bench.solve("corrugated", [beam_case(row) for row in beams], "lba", quick=(0, 1))
    flat = bench.solve(
        "flat", [_flat(row, t) for row in beams for t in THICKNESSES], "lba", quick=range(len(THICKNESSES))
    )
    for i, (beam, web, result) in enumerate(zip(beams, webs, corrugated, strict=True)):
        q, theory = value(result, "lba.alpha_cr_global"), known(estimate_case(beam_case(beam)).alpha_cr)
        trials = flat[i * len(THICKNESSES) : (i + 1) * len(THICKNESSES)]
        t = _matching_thickness([value(trial, "lba.alpha_cr") for trial in trials], q)
        kind = t and value(trials[int(np.argmin(np.abs(np.array(THICKNESSES) - t)))], "lba.modes.0.kind")
        rigid = _matching_thickness([known(estimate_case(_flat(beam, t)).alpha_cr) for t in THICKNESSES], theory)
        lines += [
            compared(beam, "shell", q and q / beam["kn_per_tf"], 0.05),
            compared(beam, "theory", theory / beam["kn_per_tf"], 0.07),
            compared(web, "shell_first_mode", t, 0.10, note=kind and f"{kind} mode at the nearest thickness tried"),
            compared(web, "theory_rigid_section", rigid, 0.10),
        ]
    _draw(bench, [row["depth_left_mm"] - 2 * row["tf_mm"] for row in beams], lines)
    return lines
