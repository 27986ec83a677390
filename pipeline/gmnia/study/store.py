"""A study's folder: its plan, and a folder for each distinct case.

A case's folder is named by a hash of its resolved input and the versions that matter, so a
result is valid exactly when it is there, whatever happened to the rows around it.
"""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from gmnia.base.errors import InputError
from gmnia.case import Case
from gmnia.files.named import NamedFile
from gmnia.result import Result, open_result
from gmnia.results.folder import CASE_FILES, is_locked, refuse_foreign, write_atomically
from gmnia.results.plain import read_record
from gmnia.study.spec import FORMAT, Study
from gmnia.version import __version__

PLAN_FILE, TABLE_FILE, PLOT_FILE, PAGE_FILE = "study.json", "summary.csv", "summary.png", "summary.html"
MEASURED_FILES = ("summary_measured.json", "summary_measured.png", "summary_ratios.png")
_OURS = (PLAN_FILE, TABLE_FILE, PLOT_FILE, PAGE_FILE, *MEASURED_FILES)


@dataclass(frozen=True)
class Task:
    """A case to solve, with rough needs on one core."""

    key: str
    case: dict[str, Any]
    seconds: float
    gigabytes: float


def _is_settled(result: Result | None) -> bool:
    """A member that fails under its held loads alone has no resistance, but it has its verdict."""
    return result is not None and (result.status == "ok" or result.data.get("verdict", {}).get("outcome") == "fail")


def is_cut_short(result: Result | None) -> bool:
    return result is not None and result.data.get("confirmation_cut_short", False)


def _needs(case: Case, until: str) -> tuple[float, float]:
    """Only to order and size the work. Most cases need less, and the slowest office members five times as much."""
    if until == "estimate":
        return 0.05, 0.15
    # "auto" refines only where a plate can buckle. true refines everywhere, and needs the local mode as well.
    local = case.imperfection.local
    finer = 3 if local is True or case.with_residual_stresses else 2 if local == "auto" else 1
    slower = 4 if local is True else 2 if local == "auto" else 1
    elements = 300 * finer
    if case.truss:
        # With its joints meshed finely, as they are wherever a brace may be the first to fail.
        elements = 500 * len(case.truss.joints("bottom"))
    elif case.shells:
        elements = 2 * len(case.shells.mesh.shells)  # each has two bricks
    elif case.frame:
        elements = 2500
    elif case.ibeam and case.ibeam.wave:
        elements = round(7 * case.mesh.elements_per_wave * case.ibeam.span / case.ibeam.wave.length)
    elif case.ibeam:
        elements += 50 * len(case.ibeam.openings)
    size = elements * case.mesh.refine**2
    per_element = {"mesh": 0.0002, "lba": 0.004, "gmnia": 0.08 * slower}[until]
    runs = max(len(case.combinations), 1) * (2 if case.has_held_loads else 1) if until == "gmnia" else 1
    return 0.5 + runs * per_element * size, 0.4 + 2.2e-4 * size


def _versions(until: str, solver: str) -> list[str]:
    """With ccx's, if it will run. So a result that nothing confirmed is solved again once ccx is installed."""
    if until == "estimate":
        return [__version__]
    from gmnia.engine.ccx.process import ccx_version
    from gmnia.engine.choice import solvers_for
    from gmnia.mesh.session import load_gmsh

    runs_ccx = until != "mesh" and "ccx" in solvers_for(solver)
    return [__version__, load_gmsh().__version__, *([ccx_version()] if runs_ccx else [])]


def _key_of(case: Case, data: dict[str, Any], *settings: Any) -> str:
    """`data` is the case as a dict. More time does not change a result, so it must not discard one."""
    keyed = (case.fingerprint() if case.files else data) | {"analysis": data["analysis"] | {"time_limit": None}}
    return hashlib.sha256(json.dumps([keyed, *settings], sort_keys=True).encode()).hexdigest()[:20]


@dataclass(frozen=True)
class Store:
    folder: Path
    plan: dict[str, Any]
    """What study.json holds."""
    files: tuple[NamedFile, ...] = ()
    """Those that the cases of a new plan name, each with the path that it gets in the folder."""

    @classmethod
    def planned(cls, study: Study, folder: Path) -> "Store":
        solvers, rows, tasks = {row.case.analysis.solver for row in study.rows if row.case}, [], {}
        versions = {solver: _versions(study.until, solver) for solver in solvers}
        extras = [] if study.until == "estimate" else ["keep_solver_files", "reports"]
        extras = [name for name in extras if getattr(study, name)]
        files: set[NamedFile] = set()
        for row in study.rows:
            key = None
            if row.case:
                # The study has its own copies, as the user's may change before a cluster gets to them.
                kept = row.case.with_files_at(lambda _, file: folder.absolute() / CASE_FILES / file.digest / file.name)
                files.update(kept.files.values())
                data = kept.to_dict()
                key = _key_of(kept, data, study.until, versions[row.case.analysis.solver], extras)
                tasks[key] = asdict(Task(key, data, *_needs(row.case, study.until)))
            # With the row, not the task: the resolved case no longer shows what was merged, and rows may share it.
            said = list(row.case.warnings) if row.case else []
            rows.append({"varied": row.varied, "key": key, "error": row.error, "warnings": said})
        names = "title", "until", "keep_solver_files", "reports", "warnings", "v_rt"
        options = {name: getattr(study, name) for name in names}
        return cls(folder.absolute(), {"format": FORMAT, **options, "rows": rows, "tasks": tasks}, tuple(files))

    @classmethod
    def open(cls, folder: Path) -> "Store":
        return cls(folder.absolute(), read_record(folder / PLAN_FILE, "rows", FORMAT))

    def save(self) -> None:
        if (self.folder / PLAN_FILE).exists():
            Store.open(self.folder)
        else:
            refuse_foreign(self.folder, _OURS, set())
        for file in self.files:
            if not file.path.is_file() or file.path.read_bytes() != file.data:
                file.path.parent.mkdir(parents=True, exist_ok=True)
                file.path.write_bytes(file.data)
        write_atomically(self.folder / PLAN_FILE, json.dumps(self.plan, default=str))

    @cached_property
    def tasks(self) -> dict[str, Task]:
        return {key: Task(**task) for key, task in self.plan["tasks"].items()}

    def case_folder(self, key: str) -> Path:
        return case_folder(self.folder, key)

    def result(self, key: str) -> Result | None:
        with suppress(InputError):
            return open_result(self.case_folder(key))
        return None

    def unsolved(self) -> list[Task]:
        """What is missing, has failed or still lacks ccx's confirmation, longest first."""
        found = ((task, self.result(key)) for key, task in self.tasks.items())
        tasks = [task for task, result in found if not _is_settled(result) or is_cut_short(result)]
        return sorted(tasks, key=lambda task: -task.seconds)

    def states(self, queued: set[str]) -> Iterator[tuple[dict[str, Any], str, Result | None]]:
        """Each row with its state: done, failed, invalid, running, queued or waiting."""
        for row in self.plan["rows"]:
            result = self.result(row["key"]) if row["key"] else None
            if row["key"] is None or _is_settled(result):
                yield row, "done" if result else "invalid", result
            elif is_locked(self.case_folder(row["key"])):
                yield row, "running", None
            elif row["key"] in queued:
                yield row, "queued", None
            else:
                yield row, "failed" if result else "waiting", result


def case_folder(study_folder: Path, key: str) -> Path:
    return study_folder / "cases" / key
