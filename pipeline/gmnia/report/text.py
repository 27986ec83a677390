"""Results in words, for the terminal and for the report."""

import math
import textwrap
from pathlib import Path
from typing import Any

from gmnia.report.pattern import comparison_rows, lead_of
from gmnia.report.safety import about_gain, about_model_factor
from gmnia.report.wording import about, figure, usage, words
from gmnia.results.plain import REPORT_FILE, PlainResult

CRITERIA = {
    "peak": "peak load",
    "plateau": "first plateau",
    "bifurcation": "last stable load",
    "strain_limit": "plastic strain limit",
    "displacement_limit": "displacement limit",
    "deformation_limit": "deformation limit",
}
_WRAP = 104


def scaled_usage(judged: dict[str, Any]) -> str:
    """Of a verdict or a combination. Where loads are held, it says on which scale."""
    text, overall = usage(judged["utilisation"]), judged.get("overall_utilisation")
    if not judged.get("on_growing_loads"):
        return text + (f" ({usage(overall)} overall)" if overall and usage(overall) != text else "")
    return f"{text} of what the held loads leave" + (f" ({usage(overall)} overall)" if overall else "")


def verdict_source(result: PlainResult) -> str:
    """The GMNIA, or the clause that governs."""
    name = result["verdict.check"]
    return result["estimate.checks"][name]["clause"] if name else "GMNIA"


def verdict_line(result: PlainResult) -> str:
    verdict = result["verdict"]
    if lead := lead_of(result):
        return " ".join(lead)
    if verdict["outcome"] == "open":
        return f"Verdict: OPEN, as {verdict['reason']}."
    under = f", under {verdict['combination']}" if verdict.get("combination") else ""
    return (
        f"Verdict: {verdict['outcome'].upper()}, utilisation {scaled_usage(verdict)}. "
        f"Governs: {verdict['governs']}, {verdict['place']} ({verdict_source(result)}){under}."
    )


def _factor(alpha: float, moment: float | None) -> str:
    return figure(alpha) + (f" (M = {figure(moment * alpha)} kNm)" if moment else "")


def _imperfection_rows(used: dict[str, Any]) -> list[tuple[str, str, str]]:
    rows = []
    if used.get("mode"):
        rows.append(("Imperfection", f"{used['amplitude_mm']:.3g} mm", f"mode {used['mode']}; {used['rule']}"))
    elif scan := used.get("scan"):
        fit = f"as measured; fitted to {scan['rms_error_mm']:.2g} mm, covering {scan['coverage']:.0%} of the plates"
        rows.append(("Imperfection", f"up to {used['amplitude_mm']:.3g} mm", fit))
    elif "modes" in used:
        given = ", ".join(f"{mode['amplitude_mm']:.3g} mm of mode {mode['number']}" for mode in used["modes"])
        rows.append(("Imperfection", f"up to {used['amplitude_mm']:.3g} mm", given or used["rule"]))
    for key, label, part in (("bows", "Bows of bays", "member"), ("plates", "Buckles of plates", "plate")):
        if found := used.get(key):
            largest = max(each["amplitude_mm"] for each in found)
            names = list(dict.fromkeys(each[part] for each in found))
            more = f" and {len(names) - 3} more" if len(names) > 3 else ""
            rows.append((label, f"up to {largest:.3g} mm", ", ".join(names[:3]) + more))
    if seeds := used.get("seeds"):
        largest = max(seed["amplitude_mm"] for seed in seeds)
        rows.append(("Seeded modes", f"up to {largest:.3g} mm", "in which a first run lost its stability"))
    return rows


def _solver_rows(gmnia: dict[str, Any]) -> list[tuple[str, str, str]]:
    """Results of older versions name no solver."""
    stable = "; stable up to the limit" if gmnia.get("stable") else ""
    if both := gmnia.get("confirmation"):
        return [
            (
                "Solvers",
                f"{abs(both['builtin'] / both['ccx'] - 1):.2%} apart",
                f"ccx {figure(both['ccx'])}, built-in {figure(both['builtin'])}{stable}",
            )
        ]
    names = {"ccx": "ccx alone", "builtin": "built-in alone"}
    return [("Solver", names[gmnia["solver"]], stable[2:] or "stability not tested")] if gmnia.get("solver") else []


def headline(result: PlainResult) -> list[tuple[str, str, str]]:
    """Label, value and remark of each main finding, the resistance first."""
    estimate, lba, gmnia, used = (result[key] for key in ("estimate", "lba", "gmnia", "imperfection"))
    moment, rows = estimate.get("peak_moment_knm"), []
    if gmnia["alpha_ult"]:
        criterion, is_elastic = CRITERIA[gmnia["criterion"]], result["material.model"] == "elastic"
        rows.append(
            (
                "Last load, alpha_ult" if is_elastic else "Resistance, alpha_ult",
                _factor(gmnia["alpha_ult"], moment),
                f"GNIA, {criterion}; without yielding" if is_elastic else f"GMNIA, {criterion}; characteristic",
            )
        )
        if (gamma := gmnia["alpha_ult"] / gmnia["alpha_rd"]) != 1:
            remark = f"GMNIA over gamma_FE gamma_M = {figure(gamma)}"
            remark = "GMNIA, with the partial factors on the held loads too" if "growing_factor" in used else remark
            rows.append(("Design resistance", _factor(gmnia["alpha_rd"], moment), remark))
        if gmnia.get("gamma_fe"):  # results of older versions have none
            rows.append(("Model factor, gamma_FE", figure(gmnia["gamma_fe"]), about_model_factor(result)))
        if failure := gmnia.get("failure"):
            rows.append(("Failure", failure.get("place") or f"x = {failure['x_mm']:.0f} mm", failure["mode"]))
        rows += _solver_rows(gmnia)
        if gmnia.get("alpha_first_yield"):
            rows.append(("First yield", about(gmnia["alpha_first_yield"]), "at any point"))
        if (state := gmnia.get("at_design_loads")) and "pattern" not in result.data:
            others = (
                f"plastic strain {100 * state['plastic_strain']:.2g} %; deflection {about(state['deflection_mm'])} mm"
            )
            rows.append(("At the design loads", f"{state['stress_mpa']:.0f} MPa", others))
    elif result["until"] == "gmnia":
        rows.append(("Resistance, alpha_ult", "none", f"status {result.status}"))
    if lba["alpha_cr"]:
        rows.append(
            ("Critical load, alpha_cr", _factor(lba["alpha_cr"], moment), f"shells; {words(lba['modes'][0]['kind'])}")
        )
        if lba["alpha_cr_global"] not in (None, lba["alpha_cr"]):
            rows.append(("First global mode", _factor(lba["alpha_cr_global"], moment), "shells"))
    if estimate["alpha_cr"]:
        method = "" if estimate["method"] == "converged" else f"{estimate['method']}; "
        rows.append(("Beam theory, alpha_cr", _factor(estimate["alpha_cr"], moment), method + words(estimate["mode"])))
    rows += _imperfection_rows(used)
    if code := estimate.get("eurocode"):
        first = estimate["checks"][code["check"]]
        rows.append(("Eurocode formulas", _factor(code["alpha_rk"], moment), f"{_governing(first)}; characteristic"))
        if not math.isclose(code["alpha_rd"], code["alpha_rk"], rel_tol=1e-6):
            design = estimate["checks"][code.get("design_check", code["check"])]
            rows.append(("Eurocode, design", _factor(code["alpha_rd"], moment), _governing(design)))
    return rows


def _governing(check: dict[str, Any]) -> str:
    """Results of older versions have no place."""
    return check["title"] + (f" ({check['place']})" if "place" in check else "")


def table_lines(rows: list[tuple[str, ...]]) -> list[str]:
    widths = [max(len(row[i]) for row in rows) for i in range(len(rows[0]))] if rows else []
    return [
        "  " + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows
    ]


def _opening(result: PlainResult) -> list[str]:
    title = "".join(sign if sign.isprintable() else " " for sign in result["title"])
    warnings = [f"Warning: {warning}" for warning in result.warnings if warning != result["error"]]
    # Results of older versions have no verdict.
    verdict = _wrapped(verdict_line(result), 0, hang=2) if "verdict" in result.data else []
    return [
        *verdict,
        *([title] if title else []),
        *table_lines(list(headline(result))),
        *_comparisons(result),
        *_combinations(result),
        *_wrapped(" ".join(about_gain(result)), 0, hang=2),
        *warnings,
    ]


def _comparisons(result: PlainResult) -> list[str]:
    rows = [(label, theirs, f"ours over it {ratio}") for label, theirs, _, ratio in comparison_rows(result)]
    return ["Compared with:", *table_lines(list(rows))] if rows else []


def _combinations(result: PlainResult) -> list[str]:
    is_pattern = "pattern" in result.data
    rows = [
        (
            row["name"] + " (shown above)" * row["governs"],
            "-" if not row["utilisation"] else figure(1 / row["utilisation"]) if is_pattern else scaled_usage(row),
            (row["failure"] or "") + (f"; no GMNIA, as {row['left_out']}" if row["left_out"] else ""),
        )
        for row in result.data.get("combinations", ())
    ]
    heading = "Design factor" if is_pattern else "Utilisation"
    return [f"{heading} by combination:", *table_lines(list(rows))] if rows else []


def _wrapped(text: str, indent: int, hang: int = 0) -> list[str]:
    """Lines that break neither within a word nor around an equals sign."""
    glued = text.replace(" = ", "\0")
    first, others = " " * indent, " " * (indent + hang)
    lines = textwrap.wrap(glued, _WRAP, initial_indent=first, subsequent_indent=others, break_on_hyphens=False)
    return [line.replace("\0", " = ") for line in lines]


def _not_checked(result: PlainResult) -> list[str]:
    return not_checked_lines(result.data.get("verdict", {}).get("not_checked", []))


def not_checked_lines(items: list[str]) -> list[str]:
    return ["Not checked:", *(line for item in items for line in _wrapped(f"- {item}", 2, hang=2))] if items else []


def run_summary(result: PlainResult) -> str:
    assert result.folder
    shown = [result.folder / name for name in (REPORT_FILE, "curve.png", "model.png") if name in result["files"]][:2]
    mended = [f"The model was made again, as {reason}." for reason in result["gmnia"].get("mended", ())]
    places = " and ".join(map(str, shown or [result.folder]))
    closing = f"{result['mesh.elements']} shells, {sum(result['timings'].values()):.1f} s. See {places}"
    return "\n".join([*_opening(result), *mended, *_not_checked(result), closing, ""])


def working(values: dict[str, Any]) -> str:
    # A check at a kink or an end is made a hair beside it.
    shown = values | {"x_mm": round(values["x_mm"], 1)} if "x_mm" in values else values
    return ", ".join(f"{key} = {figure(value)}" for key, value in shown.items())


def _check_table(checks: list[dict[str, Any]], is_pattern: bool) -> list[str]:
    """One line for each."""
    rows: list[tuple[str, ...]] = []
    for check in checks:
        used = [] if is_pattern else [usage(1 / check["alpha_rd"])]
        rows.append((figure(check["alpha_rd"]), *used, f"{check['failure_mode']}, {check['place']}", check["clause"]))
    return table_lines([("Factor", *([] if is_pattern else ["Utilisation"]), "Failure mode", "Rule"), *rows])


def _all_checks(result: PlainResult) -> list[str]:
    """Those that count, the lowest first."""
    checks = sorted((c for c in result["estimate.checks"].values() if c["counts"]), key=lambda check: check["alpha_rd"])
    if not checks:
        return []
    heading = (
        f"Checks, as design factors (section class {result['estimate.section_class']}). --workings shows their values:"
    )
    return [heading, *_check_table(checks, "pattern" in result.data)]


def estimate_summary(result: PlainResult, workings: bool = False) -> str:
    estimate, lines = result["estimate"], _opening(result)
    if "validity" in estimate:
        lines.append(
            f"Range of this method: {estimate['validity']} The converged model gives {figure(estimate['alpha_cr_converged'])}."
        )
    return "\n".join([*lines, *(_workings(estimate) if workings else _all_checks(result)), *_not_checked(result), ""])


def _workings(estimate: dict[str, Any]) -> list[str]:
    lines = []
    if estimate.get("imperfection"):
        lines += _wrapped(f"5.3.2(11), with the mode scaled to 1 mm: {working(estimate['imperfection'])}", 0, hang=2)
    checks = estimate["checks"]
    counted = sorted((check for check in checks.values() if check["counts"]), key=lambda check: check["alpha_rd"])
    others = [check for check in checks.values() if check["applies"] and not check["counts"]]
    groups = {
        f"Eurocode checks as load factors, the lowest first (section class {estimate['section_class']}):": counted,
        "For comparison, not in the Eurocode result:": others,
    }
    for heading, group in groups.items():
        lines += ["", heading] if group else []
        for check in group:
            lines += _check_lines(check, checks)
    reasons: dict[str, list[str]] = {}
    for check in (check for check in checks.values() if not check["applies"]):
        reasons.setdefault(check["reason"], []).append(check["clause"])
    lines += ["", "Not applied:"] if reasons else []
    for reason, clauses in reasons.items():
        lines += _wrapped(f"{', '.join(dict.fromkeys(clauses))}: {reason}", 2, hang=4)
    return [*lines, ""]


def _check_lines(check: dict[str, Any], checks: dict[str, dict[str, Any]]) -> list[str]:
    values = f"characteristic {figure(check['alpha_rk'])}, " if check["alpha_rk"] else ""
    remarks = [working(check["working"]), check.get("note", "")]
    if taken := check.get("alternative_to"):
        remarks = [remarks[0], f"The route taken instead is {checks[taken]['title']}."]
    if check.get("at_limit"):
        remarks[0] = f"With the growing loads raised to its limit: {remarks[0]}"
    details = [line for remark in remarks for line in _wrapped(remark, 6)]
    return [f"  {check['title']}: {values}design {figure(check['alpha_rd'])}", *details]


def verification_summary(record: dict[str, Any], folder: Path) -> str:
    rows = [
        (
            run["name"],
            figure(run["alpha_ult"]),
            run["status"] if run["change"] is None else f"{run['change']:+.1%}",
            figure(run["alpha_rd"]),
        )
        for run in record["runs"]
    ]
    governing = record["governing"]
    return "\n".join(
        [
            *table_lines([("Run", "alpha_ult", "change", "design"), *rows]),
            f"Governing, scaled amplitudes aside: {governing['name']}, {figure(governing['alpha_ult'])}",
            *(f"Warning: {warning}" for warning in record["warnings"]),
            f"See {folder / 'report.html'} and {folder / 'verify.json'}",
        ]
    )
