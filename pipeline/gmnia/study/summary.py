"""summary.csv: a row for each row of a study, in its order."""

import csv
import io
import json
import re
from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from gmnia.folder import write_atomically
from gmnia.result import Result, flattened
from gmnia.study.store import Store

if TYPE_CHECKING:
    import pandas as pd

# What differs between two runs of one case, and what is too fine for a table. Each case's result.json has it all.
_LEFT_OUT = re.compile(
    r"^(format|created|until|files|title|timings\.|solver_seconds|material\.|gmnia\.(deck|runs))|\.(working\.|title$|reason$|applies$)"
)
_FIRST = (
    "status",
    "estimate.alpha_cr",
    "lba.alpha_cr",
    "lba.alpha_cr_global",
    "imperfection.amplitude_mm",
    "gmnia.alpha_ult",
    "gmnia.criterion",
)


@dataclass(frozen=True)
class Summary:
    varied: list[str]
    rows: list[dict[str, Any]]
    counts: Counter[str]
    """Rows in each state."""
    warnings: tuple[str, ...] = ()
    """About the study as a whole."""

    @property
    def columns(self) -> list[str]:
        found = dict.fromkeys(key for row in self.rows for key, value in row.items() if value is not None)
        last = ("warnings", "error", "folder")
        return [*dict.fromkeys(["case", *self.varied, *_FIRST, *(key for key in found if key not in last)]), *last]

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        frame = pd.DataFrame(self.rows, columns=self.columns)
        frame.attrs["warnings"] = list(self.warnings)
        return frame


def _result_columns(result: Result) -> dict[str, Any]:
    flat = flattened(result.data).items()
    return {key: value for key, value in flat if not isinstance(value, list) and not _LEFT_OUT.search(key)}


def summarise(store: Store, queued: set[str]) -> Summary:
    rows, counts = [], Counter[str]()
    for number, (row, state, result) in enumerate(store.states(queued), start=1):
        counts[state] += 1
        found = (
            _result_columns(result) | {"folder": f"cases/{row['key']}"}
            if result
            else {"status": state, "error": row["error"]}
        )
        said = dict.fromkeys([*row.get("warnings", ()), *(result.warnings if result else ())])
        rows.append({"case": number} | found | {"warnings": " ".join(said) or None} | row["varied"])
    varied = list(dict.fromkeys(key for row in store.plan["rows"] for key in row["varied"]))
    return Summary(varied, rows, counts, tuple(store.plan.get("warnings", ())))


def csv_cell(value: Any) -> Any:
    """A spreadsheet would run text that starts like a formula; an apostrophe keeps it text."""
    if isinstance(value, list | dict):
        return json.dumps(value, default=str)
    if isinstance(value, str):
        text = " ".join(value.split())
        return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
    return value


def write_summary(store: Store, summary: Summary) -> None:
    text, columns = io.StringIO(), summary.columns
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows([csv_cell(row.get(key)) for key in columns] for row in summary.rows)
    write_atomically(store.folder / "summary.csv", text.getvalue())
