"""The cores and memory that this process may really use, under affinity masks, cgroups and Slurm."""

import ctypes
import math
import os
import signal
import sys
from collections.abc import Callable, Iterator
from pathlib import Path


def _cgroup_values(*names: str) -> Iterator[list[int]]:
    """The limits set on our control group or any above it, in cgroup v2 or v1."""
    root, own = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")
    for line in own.read_text().splitlines() if own.exists() else []:
        _, controllers, path = line.split(":", 2)
        for folder in (Path(path), *Path(path).parents):
            try:
                base = root / controllers / folder.relative_to("/")
                values = [int(word) for name in names for word in (base / name).read_text().split()]
            except (OSError, ValueError):  # absent, or "max"
                continue
            if values and values[0] > 0:
                yield values


def usable_cores() -> int:
    limits = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    quotas = [*_cgroup_values("cpu.max"), *_cgroup_values("cpu.cfs_quota_us", "cpu.cfs_period_us")]
    limits += [math.ceil(quota / period) for quota, period in quotas]
    if (granted := os.environ.get("SLURM_CPUS_PER_TASK", "")).isdecimal():
        limits.append(int(granted))
    return max(1, min(limits))


def usable_memory() -> int:
    """Bytes."""
    import psutil

    limits = [*_cgroup_values("memory.max"), *_cgroup_values("memory.limit_in_bytes")]
    return min([psutil.virtual_memory().available, *(values[0] for values in limits)])


def dies_with_parent() -> Callable[[], object]:
    """A call for a child process to make, so that on Linux it ends even when its parent is killed outright."""
    if sys.platform != "linux":
        return lambda: None
    prctl = ctypes.CDLL(None).prctl
    return lambda: prctl(1, signal.SIGKILL)  # PR_SET_PDEATHSIG
