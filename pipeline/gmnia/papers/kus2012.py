"""J. Kuś 2012, PhD thesis, Politechnika Opolska: beams with tapered webs or flanges."""

from typing import Any

from gmnia.assessment import estimate_case
from gmnia.case import Case, load_case, parse_case
from gmnia.papers import kus2012_as_published as published
from gmnia.papers import kus2012_figures as figures
from gmnia.papers.rows import Row, beam_case, compared, known, read_rows, where
from gmnia.papers.workbench import Workbench, value

_THEORY_TOLERANCE = {
    "ritz_n1": 0.05,
    "andrade_1d": 0.02,
    "ansys_beam": 0.05,
    "andrade_shell": 0.07,
    "ansys_shell": 0.07,
}
_SHOWN = ("taper_type", "taper_param", "span_mm", "load", "psi", "load_height")


def _line(row: Row, method: str, ours: float | None, tolerance: float, **more: Any) -> Row:
    return compared(row, method, ours, tolerance, **{key: row[key] for key in _SHOWN}, **more)


def _shell_case(row: Row) -> Case:
    """One model for all the rows of a beam, though the thesis rounds G in some of them."""
    return beam_case(row, {"material.nu": 0.3})


def _critical_moments(bench: Workbench) -> list[Row]:
    rows, lines = read_rows("kus2012"), []
    for row in rows:
        if moment := published.critical_moment(row):
            loose = row["table"].startswith("5.6") and row["taper_param"]
            lines.append(_line(row, "as_published", moment, 0.015 if loose else 0.0025))
        lines.append(_line(row, "theory", estimate_case(beam_case(row)).m_cr_knm, _THEORY_TOLERANCE[row["method"]]))
    meshed = [row for row in rows if row["table"].startswith(("5.6", "6.4"))]
    results = bench.solve("shells", [_shell_case(row) for row in meshed], "lba", quick=range(0, len(meshed), 12))
    for row, result in zip(meshed, results, strict=True):
        mode = result and next(m for m in result["lba.modes"] if m["alpha"] == result["lba.alpha_cr_global"])
        note = mode and f"{mode['kind']}, distortion {mode['distortion']:.2f}" + (
            ", sections held" if mode["sections_held"] else ""
        )
        lines.append(_line(row, "shell", value(result, "lba.m_cr_global_knm"), 0.07, note=note))
    return lines


def _resistances(bench: Workbench) -> list[Row]:
    rows = read_rows("kus2012_resistance")
    lines = [_line(row, "as_published", published.resistance(row)[row["quantity"]], 0.0025) for row in rows]
    beams = where(rows, quantity="m_b_rd")

    def case(row: Row, span: float = 6000) -> Case:
        return beam_case(row, {"material": {"fy": row["fy_mpa"], "fu": 360}, "beam.span": span, "analysis.modes": 4})

    def by_formula(row: Row, span: float = 6000) -> float:
        his_curve = {"imperfection.curve": "c" if row["alpha_lt"] == 0.49 else "d"}
        found = estimate_case(parse_case(case(row, span).to_dict(), his_curve))
        return known(found.checks["kus"].alpha_rk) * known(found.peak_moment_knm)

    results = bench.solve("resistances", [case(row) for row in beams], "gmnia")
    for row, result in zip(beams, results, strict=True):
        lines += [
            _line(row, "theory", by_formula(row), 0.05),
            _line(row, "gmnia", value(result, "gmnia.m_ult_knm"), 0.05),
        ]
    figures.chapter_7(bench, beams, lines, by_formula)

    cases = []
    for name, taper in (("kus_tapered_web", "web_linear"), ("kus_tapered_flange", "flange_linear")):
        level = {
            "label": "Kuś 2012, table 7.1",
            "kind": "code",
            "moment_knm": where(beams, taper_type=taper, taper_param=1)[0]["value"],
        }
        comparisons = [*load_case(name).to_dict()["comparisons"], level]
        cases.append(load_case(name, {"comparisons": comparisons, "analysis.drop": 0.03}))
    bench.draw_curves("gmnia_curves", bench.solve("curves", cases, "gmnia", quick=[0]))
    return lines


def _buckled_shapes(bench: Workbench) -> None:
    """One beam for each kind of taper, on forks and as a cantilever."""
    firsts: dict[tuple[str, str], Row] = {}
    for row in read_rows("kus2012"):
        if row["table"].startswith("6.4"):
            firsts.setdefault((row["support"], row["taper_type"]), row)
    rows = list(firsts.values())
    figures.buckled_shapes(bench, rows, bench.solve("shapes", list(map(_shell_case, rows)), "lba", [0], reports=True))


def reproduce(bench: Workbench) -> list[Row]:
    lines = _critical_moments(bench)
    figures.chapter_5(bench, lines)
    figures.against_span(bench, lines)
    _buckled_shapes(bench)
    return lines + _resistances(bench)
