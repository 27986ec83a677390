"""A study as job arrays: submitted to Slurm, or written as a script for another scheduler."""

import json
import math
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from gmnia.base.errors import InputError, InstallationError, Problem
from gmnia.base.resources import template
from gmnia.results.folder import write_atomically
from gmnia.study.spec import Cluster
from gmnia.study.store import Store, Task
from gmnia.study.work import Worker, bundles

SCHEDULERS = ("pbs", "torque", "sge", "lsf")
_JOBS_FILE, _TASKS_FILE = "jobs.json", "tasks.json"
_ONE_THREAD = "export OPENBLAS_NUM_THREADS=1"


def _bundled(tasks: list[Task], cluster: Cluster) -> tuple[list[list[Task]], int, float]:
    """Bundles, and the minutes and gigabytes to ask for each."""
    groups = bundles(tasks, 300.0, cluster.bundle)
    longest = max(sum(task.seconds for task in group) for group in groups)
    solvers = min(cluster.cpus, 3)  # spare cores solve a case's combinations and imperfections side by side
    memory = cluster.memory or math.ceil(1.5 * solvers * max(task.gigabytes for task in tasks))
    return groups, cluster.time or 15 + math.ceil(5 * longest / 60), memory


def _submitted(store: Store) -> dict[str, list[str]]:
    path = store.folder / "cluster" / _JOBS_FILE
    return json.loads(path.read_bytes()) if path.exists() else {}


def queued_keys(store: Store) -> set[str]:
    """Cases of the jobs that Slurm still holds. squeue works without accounting."""
    jobs = _submitted(store)
    if not jobs or not shutil.which("squeue"):
        return set()
    try:
        listed = subprocess.run(
            ["squeue", "--me", "-h", "-r", "-o", "%i"], capture_output=True, text=True, timeout=60, check=True
        )
    except (subprocess.SubprocessError, OSError) as error:
        raise InstallationError(
            f"squeue does not answer, so the jobs' state is unknown: {getattr(error, 'stderr', None) or error}"
        ) from None
    return {key for job in listed.stdout.split() for key in jobs.get(job, [])}


def submit_to_slurm(store: Store, tasks: list[Task], cluster: Cluster) -> list[str]:
    """Submit, and return the jobs' ids. Nothing has to stay logged in."""
    import submitit

    if not shutil.which("sbatch") or not shutil.which("srun"):
        raise InstallationError(
            "Slurm's sbatch was not found. Run this on the cluster's login node, or leave out --slurm."
        )
    logs = store.folder / "cluster"
    if any(sign in str(logs) for sign in "%\n"):
        remedy = "Slurm cannot write to a path with % or a line break: choose another"
        raise InputError(Problem("--out", str(store.folder), remedy))
    groups, minutes, memory = _bundled(tasks, cluster)
    executor = submitit.SlurmExecutor(logs, max_num_timeout=0)
    executor.update_parameters(
        job_name="gmnia",
        partition=cluster.partition,
        account=cluster.account,
        time=minutes,
        mem=f"{math.ceil(1024 * memory)}M",
        cpus_per_task=cluster.cpus,
        array_parallelism=cluster.throttle,
        setup=[*cluster.setup, _ONE_THREAD],
        signal_delay_s=5,
        wckey=None,
    )
    jobs, new, worker = _submitted(store), [], Worker.of(store, cluster.cpus, cluster.scratch)
    for start in range(0, len(groups), cluster.max_array):
        part = groups[start : start + cluster.max_array]
        try:
            array = executor.map_array(worker.on_node, part)
        except submitit.core.utils.FailedJobError as error:
            raise InstallationError(
                f"Slurm refused the job: {str(error).strip()}. Check partition, account, time, memory and cpus."
            ) from None
        new += [job.job_id for job in array]
        jobs |= {job.job_id: [task.key for task in group] for job, group in zip(array, part, strict=True)}
        write_atomically(logs / _JOBS_FILE, json.dumps(jobs))
    return new


def _numbered_tasks(store: Store) -> list[dict[str, Any]]:
    """The cases and settings of each task that a script was ever written for."""
    path = store.folder / "cluster" / _TASKS_FILE
    if not path.exists():
        return []
    listed = json.loads(path.read_bytes())
    if "tasks" in listed:
        return listed["tasks"]
    # Version 0.2.0 had one setting for all.
    return [{"keys": keys, "cpus": listed["cpus"], "scratch": listed["scratch"]} for keys in listed["keys"]]


def _number_tasks(store: Store, groups: list[list[Task]], cluster: Cluster) -> int:
    """List the tasks, and return how many stand before them.

    A queued array looks up its numbers only as it starts, so a number once given keeps its meaning.
    """
    old = _numbered_tasks(store)
    new = [{"keys": [task.key for task in group], "cpus": cluster.cpus, "scratch": cluster.scratch} for group in groups]
    if old[-len(new) :] == new:
        return len(old) - len(new)
    write_atomically(store.folder / "cluster" / _TASKS_FILE, json.dumps({"tasks": old + new}))
    return len(old)


def write_scripts(store: Store, tasks: list[Task], cluster: Cluster, scheduler: str) -> list[Path]:
    """Array scripts whose task N runs `gmnia task DIR N`."""
    folder = store.folder / "cluster"
    folder.mkdir(exist_ok=True)
    groups, minutes, memory = _bundled(tasks, cluster)
    before = _number_tasks(store, groups, cluster)
    for old in folder.glob(f"{scheduler}_[0-9]*.sh"):
        old.unlink()
    paths: list[Path] = []
    for start in range(0, len(groups), cluster.max_array):
        script = template(f"{scheduler}.sh.j2").render(
            cluster=cluster,
            count=min(cluster.max_array, len(groups) - start),
            start=before + start,
            clock=f"{minutes // 60:02d}:{minutes % 60:02d}",
            megabytes=math.ceil(1024 * memory),
            setup=[*cluster.setup, _ONE_THREAD],
            command=shlex.join([sys.executable, "-m", "gmnia", "task", str(store.folder)]),
        )
        paths.append(folder / f"{scheduler}_{len(paths) + 1}.sh")
        write_atomically(paths[-1], script)
    return paths


def run_task(store: Store, number: int) -> None:
    listed = _numbered_tasks(store)
    if not 1 <= number <= len(listed):
        remedy = f"the scripts of this study have {len(listed)} tasks: write them with --script"
        raise InputError(Problem("N", number, remedy))
    task = listed[number - 1]
    Worker.of(store, task["cpus"], task["scratch"])([store.tasks[key] for key in task["keys"] if key in store.tasks])
