"""A result, and its record as result.json holds it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gmnia.case import Case, load_case
from gmnia.errors import InputError, Problem, newer_format
from gmnia.findings import FORMAT

if TYPE_CHECKING:
    import pandas as pd

STAGES = ("estimate", "mesh", "lba", "gmnia")
RESULT_FILE, CASE_FILE, CURVE_FILE = "result.json", "case.resolved.toml", "curve.csv"


def flattened(record: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Nested keys as dotted ones. Lists stay whole."""
    flat: dict[str, Any] = {}
    for key, value in record.items():
        flat |= flattened(value, f"{prefix}{key}.") if isinstance(value, Mapping) else {prefix + key: value}
    return flat


@dataclass(frozen=True, repr=False)
class Result:
    """What a run or an estimate found. `result["gmnia.alpha_ult"]` reads any key of result.json."""

    data: dict[str, Any]
    folder: Path | None = None

    def __getitem__(self, key: str) -> Any:
        value: Any = self.data
        try:
            for step in key.split("."):
                value = value[int(step) if isinstance(value, list) else step]
        except (KeyError, IndexError, TypeError, ValueError):
            raise KeyError(key) from None
        return value

    def __repr__(self) -> str:
        keys = ("status", "estimate.alpha_cr", "lba.alpha_cr", "gmnia.alpha_ult")
        return f"Result({', '.join(f'{key}={self[key]!r}' for key in keys)}, {len(self.warnings)} warnings)"

    @property
    def status(self) -> str:
        """ok, no_peak or failed."""
        return self.data["status"]

    @property
    def warnings(self) -> list[str]:
        return self.data["warnings"]

    def _file(self, name: str) -> Path:
        if self.folder is None or name not in self.data.get("files", ()):
            raise InputError(
                Problem(
                    name, None, f"this result has none: it went as far as {self['until']}, with status {self.status}"
                )
            )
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
        newer, _ = data["format"] > newest, data[key]
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(
            Problem("folder", str(path.parent), f"holds no readable {path.name}: give a folder that gmnia wrote one in")
        ) from None
    if newer:
        raise InputError(newer_format(data["format"], newest))
    return data


def open_result(folder: str | Path) -> Result:
    """Reopen the folder of an earlier run."""
    return Result(read_record(Path(folder) / RESULT_FILE, "status", FORMAT), Path(folder))
