"""A study's results against the keys that it varies."""

from collections import defaultdict
from pathlib import Path
from typing import Any

from gmnia.report.style import BLUE, drawing, series

_RESULTS = {
    "gmnia.alpha_ult": "Resistance factor, GMNIA",
    "lba.alpha_cr_global": "Global critical factor, shells",
    "estimate.alpha_cr": "Critical factor, beam theory",
}
MOST_KEYS, MOST_LINES = 4, 8


def _position(value: Any) -> float | str:
    return float(value) if type(value) in (int, float) else str(value)[:30]


def plot_study(rows: list[dict[str, Any]], varied: list[str], title: str, path: Path) -> None:
    """A column for each key. Where the other keys take few values, each combination is a line."""
    rows = [row for row in rows if row["status"] == "ok"]
    results = [key for key in _RESULTS if any(row.get(key) for row in rows)][:2]
    keys = [key for key in varied if len({str(row.get(key)) for row in rows}) > 1]
    if not results:
        path.unlink(missing_ok=True)
        return
    shown = keys[:MOST_KEYS] or ["case"]
    with drawing((max(4.2 * len(shown), 6), 3.2 * len(results) + 0.4), path) as sheet:
        sheet.suptitle(title[:100])
        for result, panels in zip(
            results, sheet.subplots(len(results), len(shown), squeeze=False, sharey="row"), strict=True
        ):
            panels[0].set_ylabel(_RESULTS[result])
            for key, axes in zip(shown, panels, strict=True):
                others, lines = [other for other in keys if other != key], defaultdict(list)
                numeric = all(isinstance(_position(row[key]), float) for row in rows if key in row)
                for row in rows:
                    if row.get(result) and key in row:
                        x = _position(row[key]) if numeric else str(row[key])[:30]
                        lines[", ".join(str(row.get(other, "base"))[:30] for other in others)].append((x, row[result]))
                if len(lines) > MOST_LINES or all(len(points) == 1 for points in lines.values()):
                    axes.plot(
                        *zip(*(point for points in lines.values() for point in points), strict=True),
                        "o",
                        color=BLUE,
                        alpha=0.6,
                    )
                else:
                    drawn = [
                        axes.plot(*zip(*(sorted(p) if numeric else p), strict=True), **series(i))[0]
                        for i, p in enumerate(lines.values())
                    ]
                    if others and result == results[0]:
                        axes.legend(drawn, list(lines), title=", ".join(others), fontsize=8, title_fontsize=8)
                axes.set_xlabel(key)
                axes.tick_params(axis="x", labelrotation=0 if numeric else 20)
