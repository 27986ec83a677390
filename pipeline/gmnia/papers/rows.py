"""Published rows as cases, and as lines of a comparison."""

import csv
from pathlib import Path
from typing import Any, TypeVar

from gmnia.case import Case, parse_case

T = TypeVar("T")
Row = dict[str, Any]
_TEXT = ("id", "table")


def _value(key: str, text: str) -> Any:
    try:
        return text if key in _TEXT else float(text)
    except ValueError:
        return text or None


def read_rows(name: str) -> list[Row]:
    with (Path(__file__).parent / "data" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return [{key: _value(key, text) for key, text in row.items()} for row in csv.DictReader(file)]


def where(rows: list[Row], **wanted: Any) -> list[Row]:
    return [row for row in rows if all(row[key] == value for key, value in wanted.items())]


def _loads(row: Row) -> list[dict[str, Any]]:
    span, at = row["span_mm"], {"height": row["load_height"], "offset": row["load_offset_mm"] or 0}
    if row["load"] == "end_moments":
        return [{"kind": "end_moments", "left": row["psi"], "right": 1}]
    if row["load"] == "udl":
        return [{"kind": "udl", "value": 1, **at}]
    shares = {"point_mid": [1 / 2], "point_thirds": [1 / 3, 2 / 3], "point_tip": [1.0]}[row["load"]]
    return [{"kind": "point", "x": share * span, "value": 1, **at} for share in shares]


def beam_case(row: Row, changes: dict[str, Any] | None = None) -> Case:
    """The beam that a row describes, under a unit load. Its steel only sizes the mesh, unless `changes` says more."""

    def stations(name: str) -> list[float]:
        left, mid, right = (row[f"{name}_{at}_mm"] for at in ("left", "mid", "right"))
        return [left, right] if abs(left + right - 2 * mid) < 1.1 else [left, mid, right]

    web = {"thickness": row["tw_mm"]}
    if row["web"] == "sinusoidal":
        web |= {"wave_length": row["wave_length_mm"], "wave_depth": row["wave_depth_mm"]}
    beam = {
        "span": row["span_mm"],
        "depth": stations("depth"),
        "top_flange": {"width": stations("b_top"), "thickness": row["tf_mm"]},
        "bottom_flange": {"width": stations("b_bot"), "thickness": row["tf_mm"]},
        "web": web,
        "support": row["support"],
        "end_plate": row.get("end_plate_mm"),
    }
    material = {"grade": "S235", "E": row["e_mpa"], "nu": round(row["e_mpa"] / (2 * row["g_mpa"]) - 1, 5)}
    return parse_case({"material": material, "beam": beam, "loads": _loads(row), "analysis": {"modes": 1}}, changes)


def known(value: T | None) -> T:
    """A part of an estimate that may be missing in general, but that a paper's case always has."""
    assert value is not None
    return value


def compared(row: Row, our_method: str, ours: float | None, tolerance: float, **more: Any) -> Row:
    """One line of a comparison. `audit` is the published row's model-labelled status."""
    ratio = None if ours is None else ours / row["value"]
    return {
        "id": row["id"],
        "table": row.get("table"),
        "quantity": row["quantity"],
        "unit": row["unit"],
        "published_method": row["method"],
        "our_method": our_method,
        "published": row["value"],
        "ours": ours,
        "ratio": ratio,
        "tolerance": tolerance,
        "status": "not_run" if ratio is None else "agrees" if abs(ratio - 1) <= tolerance else "differs",
        "audit": row.get("status"),
    } | more
