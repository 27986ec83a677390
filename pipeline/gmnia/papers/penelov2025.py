"""Ch. Penelov 2025, DOI 10.71167/uaceg.2025.580411, and the truss tests of Patnaik & Srivatsan 2023."""

import math
from dataclasses import replace
from typing import Any

import meshio
import numpy as np
from scipy.optimize import brentq

from gmnia.assessment import estimate_case
from gmnia.beam.solution import BeamSolution
from gmnia.beam.tubes import TubeElements
from gmnia.case import Case, load_case
from gmnia.lower import lower
from gmnia.mesh import build_model
from gmnia.papers.rows import Row, compared, known, read_rows, where
from gmnia.papers.workbench import Workbench, value
from gmnia.report.style import series
from gmnia.result import Result
from gmnia.steel.other_codes import aisc_critical_stress

CHORD_FORCE = 3.4  # over P, as both papers take it
MODE_SCALE = 10  # mm: Penelov's mode moments are for this amplitude


def _line(
    name: str,
    method: str,
    quantity: str,
    unit: str,
    published: float,
    ours: str,
    found: float | None,
    tolerance: float = 0.05,
    **more: Any,
) -> Row:
    row = {
        "id": name,
        "method": method,
        "quantity": quantity,
        "unit": unit,
        "value": published,
        "status": more.pop("audit", None),
    }
    return compared(row, ours, found, tolerance, **more)


def _with_stiff_joints(bench: Workbench, case: Case, square: bool) -> float:
    """The shell's critical load when, at the joints, the chords' walls cannot bend; nor, if `square`, their sections shear."""
    model, ties = build_model(lower(case)), []
    for chord in model.compression_parts[:2]:
        nodes = np.unique(model.shells[chord.slices[chord.in_joint]])
        joint = set(nodes.tolist())
        ties += [tie for tie in model.rigid_sections if all(node in joint for node, _ in tie)]
        x, y, z = model.nodes[nodes].round(3).T
        for at in np.unique(x) if square else ():
            corners = ((y.min(), z.min()), (y.min(), z.max()), (y.max(), z.max()))
            foot, head, tip = (int(nodes[(x == at) & (y == across) & (z == up)][0]) for across, up in corners)
            lever = np.ptp(y) / np.ptp(z)
            ties.append({(tip, 2): 1.0, (head, 2): -1.0, (head, 1): lever, (foot, 1): -lever})
    return bench.buckle_directly(case, replace(model, rigid_sections=ties), hold_shape=True)


def _truss_lines(bench: Workbench, row: Row, case: Case, result: Result | None) -> list[Row]:
    frame = estimate_case(case)
    steps, checks = known(frame.imperfection), frame.checks
    moment, resistance = value(result, "imperfection.steps.mode_moment_knm"), value(result, "gmnia.alpha_ult")
    found = [
        ("p_cr_kn", "kN", frame.alpha_cr, value(result, "lba.alpha_cr")),
        ("n_cr_kn", "kN", steps.n_cr_kn, value(result, "imperfection.steps.n_cr_kn")),
        ("slenderness", "-", steps.slenderness, value(result, "imperfection.steps.slenderness")),
        ("mode_moment_kncm", "kNcm", 100 * MODE_SCALE * steps.mode_moment_knm, moment and 100 * MODE_SCALE * moment),
        ("amplitude_mm", "mm", steps.amplitude_mm, value(result, "imperfection.amplitude_mm")),
    ]
    pairs = [
        (key, unit, ours, number)
        for key, unit, *both in found
        for ours, number in zip(("frame", "shell"), both, strict=True)
    ]
    pairs += [
        ("l_cr_mm", "mm", "frame", steps.buckling_length_mm),
        ("p_ec3_lba_kn", "kN", "frame", checks["ec3_flexural"].alpha_rk),
        ("slenderness_09l", "-", "frame", checks["ec3_system_lengths"].number("slenderness")),
        ("p_ec3_09l_kn", "kN", "frame", checks["ec3_system_lengths"].alpha_rk),
        ("p_cr_kn", "kN", "shell_stiff_walls", _with_stiff_joints(bench, case, square=False) if result else None),
        ("p_cr_kn", "kN", "shell_stiff_joints", _with_stiff_joints(bench, case, square=True) if result else None),
        ("p_gmnia_kn", "kN", "shell", resistance),
    ]
    lines = [_line(row["case"], "penelov", key, unit, row[key], ours, number) for key, unit, ours, number in pairs]
    lowest = row["p_test_min_kn"]
    return [*lines, _line(row["case"], "lowest_test", "p_ult_kn", "kN", lowest, "shell", resistance, 0.06)]


def _interaction_lines(name: str, case: Case, moment: float, usage: float) -> list[Row]:
    """His check of 6.3.3 at the lowest in-plane test load."""
    P, checks = 39.2, estimate_case(case).checks
    w = checks["ec3_interaction"].number
    n = P / known(checks["ec3_flexural"].alpha_rk)
    ours = n + w("c_my") * (1 + (w("slenderness_y") - 0.2) * n) * P * w("m_ed_knm") / w("m_rk_knm")
    return [
        _line(name, "penelov", "chord_moment_kncm", "kNcm", moment, "frame", 100 * P * w("m_ed_knm")),
        _line(name, "penelov", "usage_6_3_3", "-", usage, "frame", ours),
    ]


def _effective_length(case: Case, N_kn: float, fy: float, length: float) -> float:
    """The factor on the unbraced length at which AISC 360 E3 gives this force."""
    assert case.truss
    tube = case.truss.tube("top_chord")
    elastic = brentq(lambda F_e: aisc_critical_stress(fy, F_e) * tube.area - 1000 * N_kn, 1, 1e7)
    return float(math.pi * math.sqrt(case.steel.E * tube.I_z / tube.area / elastic) / length)


def _test_lines(bench: Workbench, trusses: list[Row], cases: list[Case], results: list[Result | None]) -> list[Row]:
    lines = []
    with bench.figure("tests", (10, 4.4)) as sheet:
        loads, lengths = sheet.subplots(1, 2)
        for i, (truss, case, result) in enumerate(zip(trusses, cases, results, strict=True)):
            P, length, frame = value(result, "gmnia.alpha_ult"), truss["unbraced_length_mm"], estimate_case(case)
            mu = P and _effective_length(case, CHORD_FORCE * P, case.steel.fy, length)
            for test in where(read_rows("patnaik2023"), bracing=truss["bracing"], plane=truss["plane"]):
                name, audit = f"{test['specimen']} {test['bracing']}", test["status"]
                recomputed = _effective_length(case, test["n_ult_kn"], test["fy_mpa"], length)
                lines += [
                    _line(name, "test", "p_ult_kn", "kN", test["p_ult_kn"], "shell", P, 0.10, audit=audit),
                    _line(
                        name,
                        "test",
                        "mu",
                        "-",
                        test["mu"],
                        "aisc_from_test",
                        recomputed,
                        0.004 / test["mu"],
                        audit=audit,
                    ),
                    _line(name, "test", "mu", "-", test["mu"], "aisc_from_shell", mu, 0.10, audit=audit),
                ]
                style: dict[str, Any] = (
                    {"marker": "o", "fillstyle": "none", "label": "Test"}
                    if audit == "sound"
                    else {"marker": "x", "label": "Test set aside"}
                )
                loads.plot(i - 0.25, test["p_ult_kn"], color="black", linestyle="", markersize=6, **style)
                lengths.plot(i - 0.25, test["mu"], color="black", linestyle="", markersize=6, **style)
            levels = {"Our GMNIA": P, "Penelov's GMNIA": truss["p_gmnia_kn"]}
            levels |= {
                "6.3.1, L_cr from LBA": frame.checks["ec3_flexural"].alpha_rk,
                "6.3.1, 0.9 L": frame.checks["ec3_system_lengths"].alpha_rk,
            }
            for j, (label, level) in enumerate(levels.items()):
                loads.plot(
                    i - 0.1 + 0.12 * j,
                    level or np.nan,
                    **series(j + 1) | {"linestyle": "", "markersize": 6},
                    label=label,
                )
            for j, factor in ((0, mu), (2, known(frame.imperfection).buckling_length_mm / length), (3, 0.9)):
                lengths.plot(i - 0.1 + 0.12 * j, factor or np.nan, **series(j + 1) | {"linestyle": "", "markersize": 6})
        for axes, name in ((loads, "Failure load P (kN)"), (lengths, "Effective length over unbraced length (-)")):
            axes.set_xticks(
                range(len(trusses)), [row["case"].removeprefix("truss_").replace("_", " ") for row in trusses]
            )
            axes.set(ylabel=name, ylim=(0, None))
        entries = dict(zip(*loads.get_legend_handles_labels()[::-1], strict=True))
        sheet.legend(entries.values(), list(entries), loc="outside lower center", ncols=6)
        sheet.suptitle("Patnaik's 14 tests against analysis and EN 1993-1-1")
    return lines


def _draw_modes(bench: Workbench, trusses: list[Row], cases: list[Case], results: list[Result | None]) -> None:
    with bench.figure("figures_5_7_9_11", (10, 8.5)) as sheet:
        for (shape, moment), row, case, result in zip(
            sheet.subplots(4, 2, sharex=True), trusses, cases, results, strict=True
        ):
            frame = TubeElements(BeamSolution(lower(case)))
            kind, top = frame.solution.mode_kind, np.array(frame.names) == "top chord"
            for i, chord in enumerate(("top chord", "bottom chord")):
                part = np.array(frame.names) == chord
                shape.plot(
                    frame.x[part].ravel(),
                    MODE_SCALE * frame.mode(kind)[0][part].ravel(),
                    **series(i, marker=""),
                    label=f"Frame, {chord}",
                )
            moment.plot(
                frame.x[top].ravel(),
                MODE_SCALE * frame.mode(kind)[1][top].ravel() / 1e4,
                **series(0, marker=""),
            )
            moment.plot(2315, row["mode_moment_kncm"], "ks", fillstyle="none", markersize=7, label="Penelov")
            if result and result.folder:
                mesh = meshio.read(result.folder / "modes.vtu")
                edge = (mesh.points[:, 1:] > mesh.points[:, 1:].max(axis=0) - 0.01).all(axis=1)
                moved = mesh.point_data["mode_1"][edge, 2 if row["plane"] == "in" else 1]
                shape.plot(mesh.points[edge, 0], MODE_SCALE * moved, "k.", markersize=2.5, label="Shells, top chord")
                moment.plot(
                    result["imperfection.steps.section_mm.0"],
                    100 * MODE_SCALE * result["imperfection.steps.mode_moment_knm"],
                    "kx",
                    label="Shells, critical section",
                )
            shape.set(title=case.title, ylabel="Mode (mm)")
            moment.set(title="Size of the top chord's moment", ylabel="Moment (kNcm)")
        for axes in (shape, moment):
            axes.set_xlabel("x (mm)")
        entries = {
            name: line for axes in sheet.axes for line, name in zip(*axes.get_legend_handles_labels(), strict=True)
        }
        sheet.legend(entries.values(), list(entries), loc="outside lower center", ncols=5)


def reproduce(bench: Workbench) -> list[Row]:
    trusses = read_rows("penelov2025")
    cases = [load_case(row["case"]) for row in trusses]
    eccentric = load_case("truss_braced_in_plane", {"truss.eccentricity": 10})
    small_bow = load_case("truss_unbraced", {"imperfection": {"method": "amplitude", "amplitude": 4400 / 3000}})
    *results, bowed, shifted = bench.solve("trusses", [*cases, small_bow, eccentric], "gmnia", quick=[2], reports=True)
    lines = [line for truss in zip(trusses, cases, results, strict=True) for line in _truss_lines(bench, *truss)]
    lines += _interaction_lines("concentric", cases[3], 19.6, 1.05)
    lines += _interaction_lines("eccentricity 10", eccentric, 30, 1.10)
    plain, moved = value(results[3], "gmnia.alpha_ult"), value(shifted, "gmnia.alpha_ult")
    lines += [
        _line("unbraced with L/3000", "penelov", "p_gmnia_kn", "kN", 25, "shell", value(bowed, "gmnia.alpha_ult")),
        _line(
            "eccentricity 10", "penelov", "share_of_concentric", "-", 0.98, "shell", plain and moved and moved / plain
        ),
    ]
    _draw_modes(bench, trusses, cases, results)
    bench.draw_curves("figures_6_8_10_12", results)
    return lines + _test_lines(bench, trusses, cases, results)
