"""A study on a real one-node Slurm, which this test starts on loopback with files of its own."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest
from members import solvers_under, wait_for

from gmnia import open_study

_ABSENT = [name for name in ("slurmctld", "slurmd", "munged", "sbatch") if not shutil.which(name)]
pytestmark = pytest.mark.skipif(
    not os.environ.get("CI") and bool(_ABSENT or os.geteuid()),
    reason="needs root, and Slurm's daemons and munge installed",
)

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket={home}/munge.socket
StateSaveLocation={home}
SlurmdSpoolDir={home}
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
SlurmctldLogFile={home}/slurmctld.log
SlurmdLogFile={home}/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
SlurmdParameters=config_overrides
MpiDefault=none
MaxArraySize=4
KillWait=2
ReturnToService=2
NodeName={host} NodeAddr=127.0.0.1 CPUs=1 RealMemory=4000
PartitionName=short Nodes=ALL Default=YES State=UP
"""


def _free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def ask(*command):
    return subprocess.run(command, capture_output=True, text=True).stdout.split()


@pytest.fixture
def slurm(monkeypatch):
    with ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        home.chmod(0o755)

        def start(*command):
            daemon = stack.enter_context(
                subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            )
            stack.callback(daemon.terminate)

        (home / "key").write_bytes(os.urandom(128))
        (home / "key").chmod(0o600)
        host, ports = socket.gethostname().split(".")[0], [_free_port(), _free_port()]
        (home / "slurm.conf").write_text(CONFIGURATION.format(host=host, home=home, ports=ports))
        monkeypatch.setenv("SLURM_CONF", str(home / "slurm.conf"))
        files = {"socket": "munge.socket", "key-file": "key", "pid-file": "munge.pid", "seed-file": "seed"}
        start("munged", "--foreground", *(f"--{option}={home / name}" for option, name in files.items()))
        wait_for((home / "munge.socket").exists, 20)
        start("slurmctld", "-D")
        start("slurmd", "-D")
        wait_for(lambda: ask("sinfo", "-h", "-o", "%t") == ["idle"], 60)
        yield
        ask("scancel", "--me")


def test_cancelled_study_resumes_to_the_numbers_of_a_local_run(slurm, command, tmp_path):
    grid = '[grid]\n"mesh.refine" = [0.4]\n"column.length" = [3000, 3500, 4000, 4500]\n'
    cluster = (
        f'[cluster]\nmax_array = 3\nbundle = 1\nsetup = ["export SCRATCH={tmp_path}/node"]\nscratch = "$SCRATCH"\n'
    )
    (tmp_path / "study.toml").write_text(f'base = "column"\n{grid}{cluster}')
    (tmp_path / "node").mkdir()
    submit, out = ("sweep", "study.toml", "--out", "on cluster", "--slurm"), tmp_path / "on cluster"

    refused = command(*submit, "--partition", "absent")
    assert refused.returncode == 2 and "Slurm refused" in refused.stderr
    assert "Submitted 4 cases as 4 tasks" in command(*submit, "--partition", "short", "--time", "10").stdout
    assert "queued" in open_study(out)["status"].tolist()
    wait_for(lambda: len(list(out.glob("cases/*/result.json"))) >= 1 and solvers_under(tmp_path / "node"))
    ask("scancel", "--me")
    wait_for(lambda: not ask("squeue", "-h"))
    done = open_study(out)["status"].tolist().count("ok")
    assert 1 <= done < 4 and not solvers_under(tmp_path)

    assert f"Submitted {4 - done} cases" in command(*submit).stdout
    assert "Submitted" not in command(*submit).stdout
    wait_for(lambda: not ask("squeue", "-h"))
    assert "4 done, 0 running, 0 queued, 0 failed" in command("status", out).stdout
    command("sweep", "study.toml", "--out", "local", "--jobs", "2")
    assert (out / "summary.csv").read_text() == (tmp_path / "local/summary.csv").read_text()
