"""Array scripts run with bash, and Slurm's time-out with submitit's own job runner."""

import json
import os
import signal
import subprocess
import sys

import pytest
import submitit
from members import solvers_under, wait_for

from gmnia import open_study
from gmnia.study.spec import load_study
from gmnia.study.store import Store
from gmnia.study.sweep import run_study
from gmnia.study.work import Worker


def study(until="estimate", **cluster):
    grid = {"column.length": [3000, 3500, 4000]}
    return load_study({"base": "column", "until": until, "grid": grid, "cluster": {"bundle": 1} | cluster})


def write(folder, scheduler, **cluster):
    return run_study(study(**cluster), folder, scheduler=scheduler, plot=False).scripts[0].read_text()


def run_element(script, **index):
    return subprocess.run(["bash", "-c", script], env=os.environ | index, capture_output=True, text=True)


def states(folder):
    return open_study(folder)["status"].tolist()


def test_pbs_has_a_throttle_only_where_it_binds(tmp_path):
    assert "#PBS -J 1-3\n" in write(tmp_path, "pbs") and "#PBS -J 1-3%2\n" in write(tmp_path, "pbs", throttle=2)


@pytest.mark.parametrize("scheduler", ["pbs", "torque"])
def test_torques_index_is_read_and_none_is_an_error(tmp_path, scheduler):
    script = write(tmp_path, scheduler)
    assert "as an array" in run_element(script).stderr
    run_element(script, PBS_ARRAYID="2")
    assert states(tmp_path) == ["waiting", "ok", "waiting"]


def test_sge_shares_the_memory_among_slots_and_lsf_sends_no_mail(tmp_path):
    assert "h_vmem=2048M\n" in write(tmp_path, "sge", cpus=4, memory=8)
    assert "\n#BSUB -o gmnia.%J.%I.log\n" in write(tmp_path, "lsf")


@pytest.mark.parametrize("stored_by_0_2_0", [False, True])
def test_a_queued_array_keeps_its_tasks_when_scripts_are_written_again(tmp_path, stored_by_0_2_0):
    queued = write(tmp_path, "sge")
    if stored_by_0_2_0:
        keys = [[key] for key in Store.open(tmp_path).tasks]
        (tmp_path / "cluster/tasks.json").write_text(json.dumps({"keys": keys, "cpus": 1, "scratch": None}))
    run_element(queued, SGE_TASK_ID="1")
    newer = write(tmp_path, "sge")
    run_element(queued, SGE_TASK_ID="3")
    assert states(tmp_path) == ["ok", "waiting", "ok"]
    run_element(newer, SGE_TASK_ID="1")
    assert states(tmp_path) == ["ok"] * 3


def test_slurms_time_out_stops_the_bundle_and_names_the_remedy(tmp_path):
    store = Store.planned(study("gmnia"), tmp_path / "out")
    store.folder.mkdir()
    store.save()
    paths = submitit.core.utils.JobPaths(tmp_path / "logs", "1")
    paths.folder.mkdir()
    job = submitit.core.utils.DelayedSubmission(Worker.of(store).on_node, store.unsolved())
    job.set_timeout(1, 0)
    job.dump(paths.submitted_pickle)
    runner = [sys.executable, "-m", "submitit.core._submit", paths.folder]
    environment = os.environ | {"SUBMITIT_EXECUTOR": "slurm", "SLURM_JOB_ID": "1"}
    process = subprocess.Popen(runner, env=environment, stderr=subprocess.PIPE, text=True)
    wait_for(lambda: solvers_under(tmp_path))
    process.send_signal(signal.SIGUSR2)
    assert "raise cluster.time" in process.communicate()[1] and process.returncode == 1
    assert states(store.folder) == ["failed", "waiting", "waiting"] and not solvers_under(tmp_path)
    assert "raise cluster.time" in open_study(store.folder)["error"][0]
