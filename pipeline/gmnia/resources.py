"""Where the shipped cases and templates are, in a wheel or in a checkout."""

from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parents[1]

CASES = _ROOT / "cases"
TEMPLATES = _ROOT / "templates"


def render(template: str, filters: dict[str, Any] | None = None, /, **values: Any) -> str:
    """Fill in a template. Those named *.html.j2 escape what they are given."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=jinja2.select_autoescape(["html.j2"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(filters or {})
    return environment.get_template(template).render(values)
