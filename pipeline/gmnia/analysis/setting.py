"""What every analysis of a case shares: its folder, its cores, its clock and its solvers."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from gmnia.analysis.state import Analysis
from gmnia.engine.builtin.solver import BuiltinSolver
from gmnia.engine.ccx.solver import Solver
from gmnia.engine.protocol import Deadline, Engine, SolverName

Progress = Callable[[str], None]


@dataclass(frozen=True)
class Stopwatch:
    seconds: dict[str, float] = field(default_factory=dict)

    @contextmanager
    def timing(self, stage: str) -> Iterator[None]:
        start = time.perf_counter()
        try:
            yield
        finally:
            self.seconds[stage] = round(self.seconds.get(stage, 0) + time.perf_counter() - start, 3)


@dataclass(frozen=True)
class Setting:
    until: str
    folder: Path
    threads: int
    progress: Progress
    watch: Stopwatch
    deadline: Deadline
    solvers: tuple[SolverName, ...]
    """The first searches. A second confirms what it finds, or takes over if it fails."""
    decks: bool = True
    """Whether to write the decks that ccx is not asked to solve."""
    on_solving: Callable[[Analysis], object] = lambda _: None
    waits: list[float] = field(default_factory=list)
    """Seconds that each job of a solver has taken."""

    def within(self, name: str, label: str) -> "Setting":
        """For a further analysis, in a folder of its own and with its label on what it says."""
        (self.folder / name).mkdir(exist_ok=True)
        return replace(self, folder=self.folder / name, progress=lambda text: self.progress(f"{label}: {text}"))

    def ccx(self, on_start: Callable[[], object] = lambda: None) -> Solver:
        return Solver(self.folder, self.threads, self.deadline, on_start, self.waits)

    def engine(self, name: SolverName, on_start: Callable[[], object]) -> Engine:
        return self.ccx(on_start) if name == "ccx" else BuiltinSolver(self.threads, self.deadline, on_start, self.waits)

    @contextmanager
    def side_threads(self, count: int) -> Iterator[ThreadPoolExecutor]:
        """Ctrl-C reaches only the main thread, which must call off the solvers of the others before it waits for them."""
        with ThreadPoolExecutor(max(count, 1)) as pool:
            try:
                yield pool
            except BaseException:
                self.deadline.called_off.set()
                raise
