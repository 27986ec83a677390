"""The threads of one solution, and the clock that stops them."""

import functools
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

import numpy as np
import scipy.linalg  # noqa: F401  Its BLAS must be loaded before its threads can be limited.
from threadpoolctl import ThreadpoolController

from gmnia.base.machine import fork_safe_lock
from gmnia.engine.protocol import Deadline

# A call that lasts well under a second, since neither Ctrl-C nor the time limit can break into it.
Task = Callable[[], object]
# Elements to a task. Fewer than the least are not worth waking a thread for.
_LEAST_ELEMENTS, _MOST_ELEMENTS = 60, 4000


class _SingleThreadedBlas:
    """BLAS's own threads only slow our many small calls down. They are given back once no solution is under way."""

    def __init__(self) -> None:
        self._lock, self._users, self._limit = fork_safe_lock(), 0, ExitStack()

    @functools.cached_property
    def _controller(self) -> ThreadpoolController:
        return ThreadpoolController()

    def __enter__(self) -> None:
        with self._lock:
            if not self._users:
                self._limit.enter_context(self._controller.limit(limits=1, user_api="blas"))
            self._users += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                self._limit.close()


_single_threaded_blas = _SingleThreadedBlas()


@dataclass(frozen=True)
class Team:
    """No two tasks write to one place, so the number of threads changes the results only by round-off."""

    threads: int
    deadline: Deadline
    helpers: ThreadPoolExecutor

    def check_time(self) -> None:
        self.deadline.check()

    def run(self, lanes: Sequence[Sequence[Task]]) -> None:
        """Do the tasks of each lane in their order, and the lanes side by side."""
        stop = threading.Event()

        def work(lane: Sequence[Task]) -> None:
            for task in lane:
                self.check_time()
                if not stop.is_set():
                    task()

        others = [self.helpers.submit(work, lane) for lane in lanes[1:]]
        try:
            work(lanes[0] if lanes else ())
            for other in others:
                other.result()
        finally:
            stop.set()
            wait(others)

    def share(self, work: Sequence[tuple[Callable[[int, int], object], int]]) -> None:
        """Call each function on ranges of elements, which together cover its count."""
        threads = max(min(self.threads, max(count for _, count in work) // _LEAST_ELEMENTS), 1)
        lanes: list[list[Task]] = [[] for _ in range(threads)]
        for function, count in work:
            pieces = threads * (count // (threads * _MOST_ELEMENTS) + 1)
            ends = np.linspace(0, count, pieces + 1).astype(int).tolist()
            for i in range(pieces):
                lanes[i % threads].append(functools.partial(function, ends[i], ends[i + 1]))
        self.run(lanes)


@contextmanager
def team_of(threads: int = 1, deadline: Deadline | None = None) -> Iterator[Team]:
    """The calling thread is one of the team. The others end with the context, so that a later fork is safe."""
    with _single_threaded_blas, ThreadPoolExecutor(max(threads - 1, 1)) as helpers:
        yield Team(threads, deadline or Deadline(), helpers)
