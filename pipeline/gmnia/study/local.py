"""A study on this machine's cores."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from multiprocessing import get_context

import psutil
import scipy.linalg  # noqa: F401  Its BLAS must be loaded before its threads can be limited.
from threadpoolctl import threadpool_limits

from gmnia.base.machine import become_worker, usable_cores, usable_memory
from gmnia.study.store import Store, Task
from gmnia.study.work import Worker, bundles


class _Lane:
    """One worker process. If the system kills it, only its own bundle is lost."""

    def __init__(self) -> None:
        # Forked, so that scripts need no __main__ guard; gmsh is only ever initialised inside the workers.
        self.pool = ProcessPoolExecutor(1, get_context("fork"), become_worker)
        self.pid = self.pool.submit(os.getpid).result()

    def kill(self) -> None:
        with suppress(psutil.Error):
            worker = psutil.Process(self.pid)
            for process in [*worker.children(recursive=True), worker]:
                process.kill()
        self.pool.shutdown(cancel_futures=True)


@contextmanager
def _lanes(count: int) -> Iterator[list[_Lane]]:
    lanes: list[_Lane] = []
    try:
        with threadpool_limits(1):
            lanes.extend(_Lane() for _ in range(count))
            yield lanes
    finally:
        for lane in lanes:
            lane.kill()


def run_locally(store: Store, tasks: list[Task], jobs: int | None, progress: Callable[[int, int, float], None]) -> None:
    """Solve tasks in their order, never starting more at once than the memory holds."""
    cores, memory = usable_cores(), 0.8 * usable_memory() / 1e9
    waiting = bundles(tasks, 0.25)[::-1]
    count = min(jobs or cores, len(waiting))
    worker = Worker.of(store, threads=1 if jobs else max(1, cores // max(count, 1)))
    running: dict[Future[None], tuple[_Lane, list[Task]]] = {}
    done, share, total = 0, 0.0, sum(task.seconds for task in tasks)
    progress(done, len(tasks), share)
    with _lanes(count) as lanes:
        idle = list(lanes)
        while waiting or running:
            while waiting and idle:
                need = sum(bundle[0].gigabytes for bundle in (waiting[-1], *(bundle for _, bundle in running.values())))
                if running and need > memory:
                    break
                lane, bundle = idle.pop(), waiting.pop()
                running[lane.pool.submit(worker, bundle)] = lane, bundle
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                lane, bundle = running.pop(future)
                try:
                    future.result()
                except BrokenProcessPool:
                    for task in bundle:
                        worker.record_failure(
                            task, "The process that solved this case was killed, perhaps for lack of memory."
                        )
                    lanes.remove(lane)
                    lanes.append(lane := _Lane())
                idle.append(lane)
                done, share = done + len(bundle), share + sum(task.seconds for task in bundle) / total
                progress(done, len(tasks), share)
