"""The findings of `gmnia verify`, set into a report that is already written."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from gmnia.base.resources import template
from gmnia.case import Case
from gmnia.report.wording import figure, usage
from gmnia.results.plain import PlainResult
from gmnia.version import __version__

VERIFY_FOLDER, VERIFY_FILE = "verify", "verify.json"


def is_about(record: dict[str, Any], case: Case) -> bool:
    """Whether a verification is of this very case, by this version."""
    return record.get("case") == case.fingerprint() and record.get("version") == __version__


def stored_verification(folder: Path, case: Case) -> dict[str, Any] | None:
    with suppress(OSError, ValueError, AttributeError):
        record = json.loads((folder / VERIFY_FOLDER / VERIFY_FILE).read_bytes())
        return record if is_about(record, case) else None
    return None


def with_verification(page: str, result: PlainResult, record: dict[str, Any]) -> str:
    """The page keeps two places for it, between comments. No text of a user can forge those, as it is escaped."""
    if not result["gmnia.alpha_ult"]:
        return page
    utilisation = 1 / record["governing"]["alpha_rd"]
    for place in ("remark", "section"):
        marker = f"<!--verify {place}-->"
        if page.count(marker) == 2:
            before, _, after = page.split(marker)
            part = template("report/verification.html.j2", figure=figure, usage=usage).render(
                place=place,
                record=record,
                utilisation=utilisation,
                verdict=result["verdict"],
                said=result.warnings,
                is_pattern="pattern" in result.data,
            )
            page = f"{before}{marker}{part}{marker}{after}"
    return page
