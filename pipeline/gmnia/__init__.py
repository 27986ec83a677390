"""Steel stability by shell finite elements. The names exported here are the whole public API."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gmnia.base.errors import AnalysisError, GmniaError, InputError, InstallationError
from gmnia.version import __version__

if TYPE_CHECKING:
    from gmnia.api import estimate, open_study, run, size, sweep
    from gmnia.case import Case, load_case, parse_case
    from gmnia.result import Result, open_result

__all__ = [
    "AnalysisError", "Case", "GmniaError", "InputError", "InstallationError", "Result", "__version__",
    "estimate", "load_case", "open_result", "open_study", "parse_case", "run", "size", "sweep",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    """Import on first use, so that the command starts quickly and can limit numpy's threads first."""
    if name in __all__:
        for module in ("case", "api", "result"):
            if found := getattr(import_module(f"gmnia.{module}"), name, None):
                return found
    raise AttributeError(f"module 'gmnia' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
