"""A case as a table, for notebooks."""

from collections.abc import Iterator, Sequence
from html import escape
from typing import Any

from gmnia.files.units import unit_of

_LEFT = 'style="text-align: left"'
_LONGEST = 120


def shown(value: Any) -> str:
    """A key's value as a case file would have it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, list | tuple):
        return shown(value[0]) if len(value) == 1 else f"[{', '.join(map(shown, value))}]"
    if isinstance(value, dict):
        return " ".join(f"{key}={shown(item)}" for key, item in value.items())
    return str(value)


def html_table(caption: str, rows: Sequence[Sequence[str]], warnings: Sequence[str] = ()) -> str:
    """The first cell of each row heads it."""
    lines = [f"<table><caption {_LEFT}><b>{escape(caption)}</b></caption>"]
    for head, *cells in rows:
        others = "".join(f"<td {_LEFT}>{escape(cell)}</td>" for cell in cells)
        lines.append(f"<tr><th {_LEFT}>{escape(head)}</th>{others}</tr>")
    lines.append("</table>")
    lines += [f"<p><b>Warning:</b> {escape(warning)}</p>" for warning in warnings]
    return "\n".join(lines)


def key_rows(block: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str, str]]:
    """Dotted key, value and unit. The keys are those that `load_case` can change."""
    for name, value in block.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            value = dict(enumerate(value))
        if isinstance(value, dict):
            yield from key_rows(value, f"{prefix}{name}.")
        elif value not in ([], ""):
            text = shown(value)
            unit = "" if isinstance(value, str | bool) else unit_of(f"{prefix}{name}", block.get("kind"))
            yield f"{prefix}{name}", text if len(text) <= _LONGEST else f"{text[:_LONGEST]} ...", unit
