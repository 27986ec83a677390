"""The built-in solver as an engine of the analysis. numba is imported only once there is a job."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from gmnia.base.errors import AnalysisError
from gmnia.engine.bricks import Bricks, expand, expand_elastic
from gmnia.engine.protocol import BucklingJob, Deadline, Eigensolution, PathJob, SolverName, Trail

if TYPE_CHECKING:
    from gmnia.engine.builtin.team import Team


@dataclass(frozen=True)
class BuiltinSolver:
    """How the built-in solver runs for one case."""

    threads: int = 1
    deadline: Deadline = field(default_factory=Deadline)
    on_start: Callable[[], object] = lambda: None
    """Called as each job starts."""
    waits: list[float] = field(default_factory=list)
    """Seconds that each job has taken."""

    @property
    def name(self) -> SolverName:
        return "builtin"

    @property
    def side_by_side(self) -> int:
        """One path takes all the threads. So the runs, and their order, are the same on any number of them."""
        return 1

    def shared(self, paths: int) -> "BuiltinSolver":
        return self

    @contextmanager
    def _working(self, bricks: Bricks) -> Iterator["Team"]:
        from gmnia.engine.builtin.assembly import LEAST_PER_BRICK, require_memory
        from gmnia.engine.builtin.team import team_of

        require_memory(LEAST_PER_BRICK * len(bricks.elements), bricks)
        start = time.perf_counter()
        self.on_start()
        try:
            with team_of(self.threads, self.deadline) as team:
                yield team
        except MemoryError:
            raise AnalysisError("The memory ran out. Lower mesh.refine, or run the case on a larger machine.") from None
        finally:
            self.waits.append(time.perf_counter() - start)

    def buckle(self, job: BucklingJob) -> Eigensolution:
        from gmnia.engine.builtin.buckling import buckle

        bricks = expand_elastic(job.model)
        with self._working(bricks) as team:
            return buckle(bricks, job, team)

    @contextmanager
    def follow(self, job: PathJob) -> Iterator[Trail]:
        from gmnia.engine.builtin.path import Path

        bricks = expand(job.model)
        with self._working(bricks) as team:
            yield Path(bricks, job, team)
