"""The long checks, run by `make validate`. They write tables and figures to results/validate/.

Name parts to run only those. Without names, each part runs that this version has not yet passed.
One that was interrupted keeps the cases that it has solved. The part `publish` copies the results into the repository.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd
from against_codes import trapezoidal_webs, truss_joints
from beam_theory import beam_theory
from buckling_curves import buckling_curves
from defaults import SEARCHED_SEEDS, limits, office, office_cases, random_beams, searched, shipped
from details import detailed_members
from evidence import Evidence, publish, with_rows
from gallery import gallery
from laboratory import TABLES, laboratory
from laws import all_broken
from local_modes import local_modes
from office import MADE_SEEDS, WALLED_SEEDS
from open_questions import open_questions
from own_meshes import own_meshes
from snapshots import moved, take_all
from threadpoolctl import threadpool_limits
from two_solvers import SETS, confirm
from walled_sections import against_strips, searched_members

from gmnia import __version__
from gmnia.cli.common import progress_bar


def _long_tests(bench: Evidence) -> None:
    if subprocess.run([sys.executable, "-m", "pytest", "-n", "auto", "--maxprocesses", "8", "-m", "long"]).returncode:
        bench.failures.append("Some of the long tests fail.")


PARTS: dict[str, Callable[[Evidence], object]] = {
    "long_tests": _long_tests,
    "snapshots": lambda bench: bench.failures.extend(moved(take_all())),
    "laws": lambda bench: bench.failures.extend(all_broken()),
    "random_beams": lambda bench: limits(bench, "random_beams", random_beams()),
    "buckling_curves": buckling_curves,
    "shipped_cases": shipped,
    "gallery": gallery,
    "office_members": office,
    "made_members": lambda bench: limits(bench, "made_members", office_cases(MADE_SEEDS)),
    "walled_members": lambda bench: limits(bench, "walled_members", office_cases(WALLED_SEEDS)),
    "trapezoidal_webs": trapezoidal_webs,
    "truss_joints": truss_joints,
    "local_modes": local_modes,
    "beam_theory": beam_theory,
    "own_meshes": own_meshes,
    "finite_strips": against_strips,
    **{name: partial(laboratory, name=name) for name in TABLES},
    "open_questions": open_questions,
    "brute_force": lambda bench: searched(bench, "brute_force", office_cases(SEARCHED_SEEDS), "office_members"),
    "details": lambda bench: searched(bench, "details", detailed_members()),
    "searched_walls": lambda bench: searched(bench, "searched_walls", searched_members()),
    **{f"confirm_{name}": partial(confirm, name=name) for name in SETS},
}
GROUPS = {"laboratory": list(TABLES), "two_solvers": [f"confirm_{name}" for name in SETS]}


def _logged(bench: Evidence) -> dict[str, dict]:
    """Return the rows of parts.csv that are of this version, by their part."""
    path = bench.folder / "parts.csv"
    rows = pd.read_csv(path).to_dict("records") if path.exists() else []
    return {row["part"]: row for row in rows if row["version"] == __version__}


def _clocks() -> dict[str, float]:
    """The processor's time is that of all our processes together, so it holds on a busy machine too."""
    return {"minutes": time.perf_counter() / 60, "processor_minutes": sum(os.times()[:4]) / 60}


def _run(bench: Evidence, part: str) -> None:
    """Run a part, and add its time to that of its earlier runs, even if it is interrupted."""
    before, failures, start, outcome = _logged(bench).get(part, {}), len(bench.failures), _clocks(), "interrupted"
    try:
        PARTS[part](bench)
        outcome = "failed" if bench.failures[failures:] else "passed"
    finally:
        times = {key: round(before.get(key, 0) + now - start[key], 2) for key, now in _clocks().items()}
        row = {"part": part, "outcome": outcome, **times, "version": __version__}
        with_rows(bench.folder / "parts.csv", pd.DataFrame([row]))


def main(names: list[str]) -> bool:
    bench = Evidence(Path("results/validate"), progress=progress_bar)
    bench.folder.mkdir(parents=True, exist_ok=True)
    parts = [part for name in names for part in GROUPS.get(name, [name])]
    if unknown := set(parts) - {*PARTS, "publish"}:
        sys.exit(f"There is no part {', '.join(unknown)}. Choose from {', '.join([*PARTS, *GROUPS])} and publish.")
    passed = [part for part, row in _logged(bench).items() if row["outcome"] == "passed"]
    for part in parts or [part for part in PARTS if part not in passed]:
        if part == "publish":
            publish(bench)
        else:
            _run(bench, part)
    print(*bench.failures, sep="\n")
    return bool(bench.failures)


if __name__ == "__main__":
    with threadpool_limits(1):  # each core has a case of its own
        sys.exit(main(sys.argv[1:]))
