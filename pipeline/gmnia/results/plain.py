"""A result as result.json holds it, and the reading of its folder."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gmnia.base.errors import InputError, Problem, refuse_newer_format
from gmnia.case import Case, load_case
from gmnia.results.findings import FORMAT

if TYPE_CHECKING:
    import pandas as pd

STAGES = ("estimate", "mesh", "lba", "gmnia")
RESULT_FILE, CASE_FILE, CURVE_FILE, REPORT_FILE = "result.json", "case.resolved.toml", "curve.csv", "report.html"


def flattened(record: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Nested keys as dotted ones. Lists stay whole."""
    flat: dict[str, Any] = {}
    for key, value in record.items():
        flat |= flattened(value, f"{prefix}{key}.") if isinstance(value, Mapping) else {prefix + key: value}
    return flat


@dataclass(frozen=True, repr=False)
class PlainResult:
    """The keys and the files of a result. It cannot draw itself, so the report can be built on it."""

    data: dict[str, Any]
    folder: Path | None = None

    def __getitem__(self, key: str) -> Any:
        value: Any = self.data
        steps = str(key).split(".")
        for depth, step in enumerate(steps):
            try:
                value = value[int(step) if isinstance(value, list) else step]
            except (KeyError, IndexError, TypeError, ValueError):
                raise KeyError(f"{key}: {self._instead(steps, depth, value)}") from None
        return value

    def _instead(self, steps: list[str], depth: int, holder: Any) -> str:
        """What to ask for, when `holder` has no step at that depth."""
        above, typed = ".".join(steps[:depth]), ".".join(steps).lower()
        if holder is None:
            return f"{above} is None in this result"
        if isinstance(holder, list):
            return f"{above} is a list of {len(holder)}: pick an item by its number from 0"
        if not isinstance(holder, dict):
            return f"{above} is a single value"
        keys = sorted(self._ipython_key_completions_(), key=lambda key: key.count("."))
        if same_name := [key for key in keys if f".{key.lower()}".endswith(f".{typed}")]:
            return f"did you mean {' or '.join(same_name[:3])}?"
        siblings = [f"{above}.{name}" if above else name for name in holder]
        names = {key.rpartition(".")[2]: key for key in [*reversed(keys), *siblings]}
        close = get_close_matches(typed, keys, 1, 0.85)
        close = close or [names[name] for name in get_close_matches(steps[-1], names, 1, 0.7)]
        return f"did you mean {close[0]}?" if close else f"this result has {', '.join(siblings)}"

    def __contains__(self, key: str) -> bool:
        try:
            self[key]
        except KeyError:
            return False
        return True

    def _ipython_key_completions_(self) -> list[str]:
        return list(flattened(self.data))

    def __repr__(self) -> str:
        wanted = (
            "verdict.outcome",
            "verdict.utilisation",
            "status",
            "estimate.alpha_cr",
            "lba.alpha_cr",
            "gmnia.alpha_ult",
        )
        keys = [key for key in wanted if key in self]
        return f"Result({', '.join(f'{key}={self[key]!r}' for key in keys)}, {len(self.warnings)} warnings)"

    @property
    def status(self) -> str:
        """ok, no_peak or failed."""
        return self.data["status"]

    @property
    def warnings(self) -> list[str]:
        return self.data["warnings"]

    def _is_older_than(self, *version: int) -> bool:
        return tuple(map(int, re.findall(r"\d+", self["versions.gmnia"]))) < version

    def _file(self, name: str) -> Path:
        if self.folder is None or name not in self.data.get("files", ()):
            reason = f"it went as far as {self['until']}, with status {self.status}"
            if name.endswith(".vtu") and self.folder and REPORT_FILE not in self.data.get("files", ()):
                reason = "run it with report=True, or a study with reports = true"
            if name.endswith(".npz") and self._is_older_than(0, 8):
                reason = (
                    f"it is from gmnia {self['versions.gmnia']}, which kept no fields and no model. Run the case again"
                )
            elif name.endswith(".npz") and self["gmnia.alpha_ult"]:
                reason = "a study keeps it only with keep_solver_files = true"
            raise InputError(Problem(name, None, f"this result has none: {reason}"))
        return self.folder / name

    @property
    def case(self) -> Case:
        return load_case(self._file(CASE_FILE))

    @property
    def curve(self) -> "pd.DataFrame":
        """The load-displacement curve, a row for each increment."""
        import pandas as pd

        return pd.read_csv(self._file(CURVE_FILE))

    def to_json(self) -> str:
        return json.dumps(self.data, indent=2, allow_nan=False) + "\n"


def read_record(path: Path, key: str, newest: int) -> dict[str, Any]:
    """A JSON file that gmnia wrote, which has `key` and a format that this version knows."""
    try:
        data = json.loads(path.read_bytes())
        found, _ = float(data["format"]), data[key]
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(
            Problem("folder", str(path.parent), f"holds no readable {path.name}: give a folder that gmnia wrote one in")
        ) from None
    refuse_newer_format(found, newest)
    return data


def read_result(folder: Path) -> PlainResult:
    return PlainResult(read_record(folder / RESULT_FILE, "status", FORMAT), folder)
