"""A run's folder: one writer at a time, all of a result or none of it, and no file of the user's touched."""

import json
import os
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gmnia.base.errors import InputError, Problem
from gmnia.base.sharing import has_holder, holding_lock, refuse_open, remove_file, replace_file, wait_until_closed
from gmnia.case import Case
from gmnia.files.named import NamedFile
from gmnia.results.arrays import FIELDS_FILE
from gmnia.results.plain import CASE_FILE, CURVE_FILE, REPORT_FILE, RESULT_FILE, STAGES, PlainResult, read_result

LAST_GOOD, CASE_FILES = "last_good", "case_files"
_LOCK, _WORK, _LEDGER = ".gmnia-lock", ".gmnia-work", ".gmnia-files"
_USUAL = (
    RESULT_FILE,
    CASE_FILE,
    CURVE_FILE,
    FIELDS_FILE,
    "curve.png",
    "model.png",
    "shapes.png",
    REPORT_FILE,
    "modes.vtu",
    "failure.vtu",
    "solver/lba.inp",
)


class Busy(InputError):
    """Another process is working in the folder."""


def write_atomically(path: Path, text: str) -> None:
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_text(text, encoding="utf-8", newline="")
        replace_file(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def is_our_page(path: Path) -> bool:
    """Whether a page may be written here: there is no file yet, or one that gmnia wrote."""
    if not path.exists():
        return True
    with path.open("rb") as file:
        return b'<meta name="generator" content="gmnia">' in file.read(500)


@contextmanager
def locked(folder: Path, wait: bool = False) -> Iterator[None]:
    folder.mkdir(parents=True, exist_ok=True)
    for pause in (0.0, 0.05):  # the first refusal may come from one who only looks
        time.sleep(pause)
        with holding_lock(folder / _LOCK, wait) as got:
            if got:
                yield
                return
    raise Busy(Problem("--out", str(folder), "another gmnia is working there: wait for it, or choose another folder"))


def is_locked(folder: Path) -> bool:
    return has_holder(folder / _LOCK)


def _inside(folder: Path, names: list[str]) -> set[str]:
    return {name for name in names if (folder / name).resolve().is_relative_to(folder.resolve())}


def our_files(folder: Path) -> set[str]:
    """What gmnia wrote here. The ledger also covers a run that died while moving its files in."""
    names: list[str] = []
    with suppress(InputError):
        names += read_result(folder).data.get("files", [])
    with suppress(OSError, ValueError):
        names += json.loads((folder / _LEDGER).read_bytes())
    return _inside(folder, names)


def refuse_foreign(folder: Path, names: list[str] | tuple[str, ...], ours: set[str]) -> None:
    if foreign := [name for name in names if name not in ours and os.path.lexists(folder / name)]:
        remedy = f"gmnia did not write its {foreign[0]}, and would overwrite it: choose another folder"
        raise InputError(Problem("--out", str(folder), remedy))


def with_copied_files(case: Case, work: Path, folder: Path) -> Case:
    """Copy the files that a case names into `work`, and return the case as it reads once that has become `folder`."""
    names = [file.name.casefold() for file in case.files.values()]

    def copied(block: str, file: NamedFile) -> Path:
        path = Path(CASE_FILES, file.name if names.count(file.name.casefold()) == 1 else f"{block}_{file.name}")
        refuse_foreign(folder, [path.as_posix()], our_files(folder))
        (work / CASE_FILES).mkdir(exist_ok=True)
        (work / path).write_bytes(file.data)
        return path

    return case.with_files_at(copied)


def _move(names: list[str], source: Path, target: Path) -> None:
    """Replace our files in the target. result.json leaves first and arrives last, so it never describes other files."""
    old = our_files(target)
    refuse_foreign(target, names, old)
    wait_until_closed([*(target / name for name in old), *(source / name for name in names)])
    target.mkdir(exist_ok=True)
    write_atomically(target / _LEDGER, json.dumps(sorted(old | set(names))))
    for name in sorted(old, key=lambda name: name != RESULT_FILE):
        remove_file(target / name)
    for name in sorted(names, key=lambda name: name == RESULT_FILE):
        (target / name).parent.mkdir(exist_ok=True)
        if (source / name).exists():
            replace_file(source / name, target / name)
    remove_file(target / _LEDGER)


def _files_in(work: Path) -> list[str]:
    return [path.relative_to(work).as_posix() for path in sorted(work.rglob("*")) if path.is_file()]


def publish(result: PlainResult, work: Path, folder: Path) -> None:
    """Move a finished run into its folder. A result that it falls short of is kept in last_good/."""
    names = _files_in(work)
    result.data["files"] = [*names, RESULT_FILE]
    (work / RESULT_FILE).write_text(result.to_json(), encoding="utf-8", newline="")
    refuse_foreign(folder, names, our_files(folder))
    if (earlier := _good_result(folder)) and (result.status != "ok" or _stage(result) < _stage(earlier)):
        kept = _good_result(folder / LAST_GOOD)
        if kept is None or _stage(kept) <= _stage(earlier):
            _move(sorted(our_files(folder)), folder, folder / LAST_GOOD)
    _move(result.data["files"], work, folder)


def amend(result: PlainResult, work: Path, folder: Path) -> None:
    """Add the files in `work` to a published result, and put `result` in place of its record."""
    ours, names = our_files(folder), _files_in(work)
    refuse_foreign(folder, names, ours)
    write_atomically(folder / _LEDGER, json.dumps(sorted(ours | set(names))))
    for name in names:
        replace_file(work / name, folder / name)
    result.data["files"] = [*sorted({*ours, *names} - {RESULT_FILE}), RESULT_FILE]
    write_atomically(folder / RESULT_FILE, result.to_json())
    remove_file(folder / _LEDGER)


def _stage(result: PlainResult) -> int:
    return STAGES.index(result["until"])


def _good_result(folder: Path) -> PlainResult | None:
    with suppress(InputError):
        if (result := read_result(folder)).status == "ok":
            return result
    return None


@contextmanager
def workspace(folder: Path) -> Iterator[Path]:
    """Lock a run's folder, and give an empty one inside it to work in."""
    if folder.exists() and not folder.is_dir():
        raise InputError(Problem("--out", str(folder), "this is a file: give a folder"))
    with locked(folder):
        refuse_foreign(folder, _USUAL, ours := our_files(folder))
        refuse_open(folder / name for name in ours)
        work = folder / _WORK
        shutil.rmtree(work, ignore_errors=True)
        work.mkdir()
        try:
            yield work
        finally:
            shutil.rmtree(work, ignore_errors=True)
