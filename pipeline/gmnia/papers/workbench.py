"""What a paper's module is given: a folder, and a way to solve shell cases as a study."""

import tempfile
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path

from matplotlib.figure import Figure

from gmnia.assessment import estimate_case
from gmnia.base.machine import usable_cores
from gmnia.case import Case
from gmnia.engine.builtin.cache import compile_kernels
from gmnia.engine.builtin.solver import BuiltinSolver
from gmnia.engine.ccx.solver import Solver
from gmnia.engine.choice import solvers_for
from gmnia.engine.protocol import REFERENCE_SHARE, BucklingJob, SolverName
from gmnia.model import Model
from gmnia.papers.rows import known
from gmnia.report.curve_plot import draw_curve, load_label
from gmnia.report.style import drawing
from gmnia.result import Result
from gmnia.results.folder import write_atomically
from gmnia.results.plain import REPORT_FILE
from gmnia.study import spec
from gmnia.study.store import Store
from gmnia.study.sweep import Progress, run_study
from gmnia.version import __version__


@dataclass
class Workbench:
    folder: Path
    quick: bool = False
    jobs: int | None = None
    cluster: spec.Cluster | None = None
    """Submit to Slurm with these settings."""
    progress: Callable[[str], AbstractContextManager[Progress | None]] = lambda _: nullcontext()
    solver: str | None = None
    """In place of the default."""
    pending: int = 0
    failures: list[str] = field(default_factory=list)

    @property
    def _engine(self) -> SolverName:
        """The one whose numbers a run would report."""
        return solvers_for(self.solver or "auto")[-1]

    @property
    def provenance(self) -> dict[str, str]:
        """The columns by which a table tells what gave it."""
        solvers = " and ".join(solvers_for(self.solver or "auto"))
        return {"version": __version__, "solver": solvers}

    def remembered(self, name: str, compute: Callable[[], float]) -> float:
        """A slow number that no study holds, kept so that a second run resumes."""
        path = self.folder / "studies" / f"{name}-{__version__}-{self._engine}.txt"
        if not path.exists():
            write_atomically(path, repr(compute()))
        return float(path.read_bytes())

    def figure(self, name: str, size: tuple[float, float]) -> AbstractContextManager[Figure]:
        return drawing(size, self.folder / f"{name}.png", self.folder / f"{name}.pdf", dpi=110)

    def draw_curves(self, name: str, results: Sequence[Result | None]) -> None:
        """Load against buckling displacement, a panel for each result."""
        if not (found := list(filter(None, results))):
            return
        rows, columns = (len(found) + 1) // 2, min(len(found), 2)
        with self.figure(name, (5.2 * columns, 5 * rows)) as sheet:
            for axes, result in zip(sheet.subplots(rows, columns, squeeze=False).flat, found, strict=False):
                curve = {str(key): list(column) for key, column in result.curve.items()}
                entries = draw_curve(axes, result.case, result, curve, "buckling", is_design=False)
                axes.legend(*zip(*entries, strict=True), loc="upper left", bbox_to_anchor=(0, -0.15), fontsize=7.5)
                axes.set(title=result["title"], ylabel=load_label(result.case, result))

    def solve(
        self, name: str, cases: Sequence[Case], until: str, quick: Sequence[int] = (), reports: bool = False
    ) -> list[Result | None]:
        """A result for each case; None where it failed, is still queued, or is not among those for a quick run."""
        chosen = list(quick) if self.quick else list(range(len(cases)))
        results: list[Result | None] = [None] * len(cases)
        if not chosen:
            return results
        study = spec.Study(
            name,
            until,
            [spec.Row({"name": i + 1}, cases[i]) for i in chosen],
            reports=reports,
            cluster=self.cluster or spec.Cluster(),
        ).solved_by(self.solver)
        folder = self.folder / "studies" / name
        with self.progress(name) as progress:
            scheduler = "slurm" if self.cluster else None
            summary = run_study(study, folder, self.jobs, scheduler, progress, plot=False).summary
        store = Store.open(folder)
        for i, planned, row in zip(chosen, store.plan["rows"], summary.rows, strict=True):
            if row["status"] == "ok":
                results[i] = result = store.result(planned["key"])
                if reports and result and REPORT_FILE not in result["files"]:
                    self.failures.append(f"{name}, case {i + 1}: {result.warnings[-1]}")
            elif row["error"]:
                self.failures.append(f"{name}, case {i + 1}: {row['error']}")
            else:
                self.pending += 1
        return results

    def buckle_directly(self, case: Case, model: Model, hold_shape: bool = False) -> float:
        """The critical factor of a model that was changed in a way that no case file can say."""
        estimate = estimate_case(case)
        reference = REFERENCE_SHARE * min(known(estimate.alpha_cr), known(estimate.alpha_yield))
        job = BucklingJob("lba", model, case.steel, reference, 1, hold_shape)
        if self._engine == "builtin":
            compile_kernels()
            return BuiltinSolver(usable_cores()).buckle(job).alphas[0]
        with tempfile.TemporaryDirectory(prefix="gmnia-") as folder:
            return Solver(Path(folder), usable_cores()).buckle(job).alphas[0]


def value(result: Result | None, key: str) -> float | None:
    return None if result is None else result[key]
