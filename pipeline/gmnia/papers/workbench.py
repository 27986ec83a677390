"""What a paper's module is given: a folder, and a way to solve shell cases as a study."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path

from gmnia.case import Case
from gmnia.result import Result
from gmnia.study import spec
from gmnia.study.store import Store
from gmnia.study.sweep import Progress, run_study


@dataclass
class Workbench:
    folder: Path
    quick: bool = False
    jobs: int | None = None
    cluster: spec.Cluster | None = None
    """Submit to Slurm with these settings."""
    progress: Callable[[str], AbstractContextManager[Progress | None]] = lambda _: nullcontext()
    pending: int = 0
    failures: list[str] = field(default_factory=list)

    def solve(self, name: str, cases: Sequence[Case], until: str, quick: Sequence[int] = ()) -> list[Result | None]:
        """A result for each case; None where it failed, is still queued, or is not among those for a quick run."""
        chosen = list(quick) if self.quick else list(range(len(cases)))
        results: list[Result | None] = [None] * len(cases)
        if not chosen:
            return results
        study = spec.Study(name, until, [spec.Row({"name": i + 1}, cases[i]) for i in chosen], cluster=self.cluster or spec.Cluster())
        folder = self.folder / "studies" / name
        with self.progress(name) as progress:
            summary = run_study(study, folder, self.jobs, "slurm" if self.cluster else None, progress, plot=False).summary
        store = Store.open(folder)
        for i, planned, row in zip(chosen, store.plan["rows"], summary.rows, strict=True):
            if row["status"] == "ok":
                results[i] = store.result(planned["key"])
            elif row["error"]:
                self.failures.append(f"{name}, case {i + 1}: {row['error']}")
            else:
                self.pending += 1
        return results


def value(result: Result | None, key: str) -> float | None:
    return None if result is None else result[key]
