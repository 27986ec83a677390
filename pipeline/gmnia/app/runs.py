"""The stored results in the app's folder, and whether each is still that of its case."""

import csv
import json
import re
import shutil
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from gmnia.app.folder import Folder, checked_case
from gmnia.app.summary import summary_of, verdict_of
from gmnia.base.errors import InputError, Problem
from gmnia.case import Case
from gmnia.case.display import shown
from gmnia.files.text import read_text
from gmnia.results.folder import LAST_GOOD
from gmnia.results.plain import CASE_FILE, CURVE_FILE, REPORT_FILE, RESULT_FILE, PlainResult, read_result

EARLIER, SIZING = "earlier", "size"
# What a folder that someone has edited, or a far older version wrote, may raise as it is read.
DAMAGED = (InputError, LookupError, TypeError, ValueError, OSError)
_SCENE = "\nconst scene = "


def _words(value: Any) -> str:
    if isinstance(value, dict):
        return str(value.get("name") or value.get("kind") or "given")
    return "" if value is None else shown(value)[:60]


def _differences(old: Any, new: Any, key: str) -> Iterator[dict[str, str]]:
    if isinstance(old, list) and isinstance(new, list) and all(isinstance(item, dict) for item in old + new):
        old, new = dict(enumerate(old)), dict(enumerate(new))
    if isinstance(old, dict) and isinstance(new, dict):
        for name in old | new:
            yield from _differences(old.get(name), new.get(name), f"{key}.{name}".lstrip("."))
    elif json.dumps(old) != json.dumps(new):  # to Python true is 1, but to a spring it is rigid
        yield {"key": key, "then": _words(old), "now": _words(new)}


def differences(then: Case, now: Case) -> list[dict[str, str]]:
    """Return the keys in which two cases differ. Which solver is asked for changes no member."""
    return [row for row in _differences(then.fingerprint(), now.fingerprint(), "") if row["key"] != "analysis.solver"]


def stored(folder: Folder, run: str | Path) -> PlainResult:
    return read_result(folder.inside(run, RESULT_FILE).parent)


def text_of(folder: Folder, run: str | Path) -> str:
    return read_text(folder.inside(run, CASE_FILE))


# Every run of a case is compared with it at each keystroke.
_remembered_case = lru_cache(maxsize=256)(checked_case)


def case_of(folder: Folder, run: str | Path) -> Case:
    return _remembered_case(text_of(folder, run), "case.resolved", folder.inside(run))


def _row(folder: Folder, path: Path) -> dict[str, Any]:
    result = stored(folder, path)
    return {
        "run": path.relative_to(folder.path).as_posix(),
        "title": result["title"],
        "created": result["created"],
        "version": result["versions.gmnia"],
        "verdict": verdict_of(result),
    }


def _rows(folder: Folder, paths: list[Path]) -> list[dict[str, Any]]:
    """The newest comes first. Of a result and its copy, the one that was named first stays."""
    rows: dict[str, dict[str, Any]] = {}
    for path in paths:
        with suppress(*DAMAGED):
            row = _row(folder, path)
            rows.setdefault(json.dumps([row["created"], row["title"], row["verdict"]]), row)
    return sorted(rows.values(), key=lambda row: str(row["created"]), reverse=True)


def _chosen_by_sizing(folder: Folder, results: Path) -> list[Path]:
    with suppress(*DAMAGED):
        record = json.loads(folder.inside(results, SIZING, "size.json").read_bytes())
        return [folder.inside(results, SIZING, record["lightest"]["folder"])]
    return []


def _changes(folder: Folder, run: str, case: Case | None) -> list[dict[str, str]] | None:
    with suppress(*DAMAGED):
        return differences(case_of(folder, run), case) if case else None
    return None


def runs_of(folder: Folder, name: str, case: Case | None) -> list[dict[str, Any]]:
    """A run is current if its `changes` are an empty list. They are None if either case cannot be read."""
    results = folder.results_of(name)
    earlier = sorted(folder.inside(results, EARLIER).glob("*"))
    rows = _rows(folder, [results, *earlier, results / LAST_GOOD, *_chosen_by_sizing(folder, results)])
    return [row | {"changes": _changes(folder, row["run"], case)} for row in rows]


def loose_runs(folder: Folder, names: list[str]) -> list[dict[str, Any]]:
    """Return the results that belong to none of these cases, such as those of `gmnia run --out`."""
    own = {folder.path / "results" / name for name in names}
    places = [*folder.path.glob("[!.]*"), *folder.inside("results").glob("*")]
    return _rows(folder, [path for path in sorted(places) if path not in own])


def _curve(folder: Folder, run: str) -> dict[str, list[float]] | None:
    path = folder.inside(run, CURVE_FILE)
    if not path.is_file():
        return None
    names, *rows = csv.reader(read_text(path).splitlines())
    return {name: [float(row[i]) for row in rows] for i, name in enumerate(names)}


def opened(folder: Folder, run: str) -> dict[str, Any]:
    result = stored(folder, run)
    try:
        found = {"summary": summary_of(result), "curve": _curve(folder, run), **_row(folder, folder.inside(run))}
    except DAMAGED:
        raise InputError(Problem("result", run, "its files are damaged: run the case again")) from None
    return found | {"has_report": folder.inside(run, REPORT_FILE).is_file()}


def report_of(folder: Folder, run: str) -> str:
    stored(folder, run)
    return folder.inside(run, REPORT_FILE).read_text(encoding="utf-8", errors="replace")


def scene_of(folder: Folder, run: str) -> Any:
    """Return the shapes of the report's 3D view, so that the two never differ. None if it has none."""
    _, found, rest = report_of(folder, run).rpartition(_SCENE)
    with suppress(ValueError):
        return json.JSONDecoder().raw_decode(rest)[0] if found else None
    return None


def set_aside(folder: Folder, results: Path) -> None:
    """Copy a result to earlier/, before another takes its place. The solver's own files are left out."""
    try:
        result = stored(folder, results)
    except InputError:
        return
    target = folder.inside(results, EARLIER, re.sub(r"\D", "-", str(result["created"])[:19]))
    names = [
        name
        for name in result["files"]
        if not name.startswith(("solver/", "paraview/")) and folder.inside(results, name).is_file()
    ]
    if not (target / RESULT_FILE).exists():
        for name in (name for name in names if name != RESULT_FILE):
            (copy := folder.inside(target, name)).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(results / name, copy)
        (target / RESULT_FILE).write_text(PlainResult(result.data | {"files": names}).to_json(), encoding="utf-8")
