"""gmnia beside others: threads, a caller's own gmsh, and other builds of ccx."""

import json
import subprocess
import sys

import numpy as np
import pytest
from members import column

from gmnia import run
from gmnia.engine.ccx.process import find_ccx
from gmnia.lower import lower
from gmnia.mesh import build_model
from gmnia.mesh.session import load_gmsh

THREADS = """
import json, sys
from concurrent.futures import ThreadPoolExecutor
import gmnia

def solve(number):
    case = gmnia.load_case("column", {"mesh.refine": 0.4, "column.length": 3000 + 3000 * (number % 2)})
    for _ in range(5):
        gmnia.run(case, f"{sys.argv[1]}/{number}", until="mesh", report=False)
    result = gmnia.run(case, f"{sys.argv[1]}/{number}", until="lba", threads=1)
    return result["lba.alpha_cr"] / result["estimate.alpha_cr"]

with ThreadPoolExecutor(3) as pool:
    print(json.dumps(list(pool.map(solve, range(3)))))
"""


def test_runs_in_threads_each_find_eulers_load(tmp_path):
    # In a process of its own, since the fault would be a crash.
    done = subprocess.run([sys.executable, "-c", THREADS, tmp_path], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == pytest.approx([1] * 3, rel=0.02)
    assert (tmp_path / "0/model.png").read_bytes() == (tmp_path / "2/model.png").read_bytes()


def test_a_callers_gmsh_is_left_as_it_was_and_changes_nothing():
    alone, gmsh = build_model(lower(column())), load_gmsh()
    options = {"General.Terminal": 0, "Mesh.SubdivisionAlgorithm": 1, "Mesh.ElementOrder": 3}
    gmsh.initialize(interruptible=False)
    try:
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add("mine")
        gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1)
        gmsh.model.occ.synchronize()
        before = gmsh.model.list(), gmsh.model.getEntities()
        beside = build_model(lower(column()))
        assert (gmsh.model.list(), gmsh.model.getEntities()) == before and gmsh.model.getCurrent() == "mine"
        assert {name: gmsh.option.getNumber(name) for name in options} == options
    finally:
        gmsh.finalize()
    for model in (beside, build_model(lower(column()))):
        assert np.array_equal(model.nodes, alone.nodes) and np.array_equal(model.shells, alone.shells)


def test_pastix_is_held_to_double_precision(tmp_path, monkeypatch):
    wrapper = tmp_path / "ccx"
    wrapper.write_text(f'#!/bin/sh\necho "$PASTIX_MIXED_PRECISION" > "{tmp_path}/seen"\nexec "{find_ccx()}" "$@"\n')
    wrapper.chmod(0o755)
    monkeypatch.setenv("CCX", str(wrapper))
    monkeypatch.setenv("PASTIX_MIXED_PRECISION", "1")
    run(column(changes={"mesh.refine": 0.4}), tmp_path / "out", until="lba", threads=1, report=False)
    assert (tmp_path / "seen").read_text() == "0\n"


def test_meshing_keeps_the_callers_signal_handlers():
    script = """
import signal, sys, gmnia, gmnia.lower, gmnia.mesh
signal.signal(signal.SIGTERM, lambda *_: sys.exit(7))
gmnia.mesh.build_model(gmnia.lower.lower(gmnia.load_case("column")))
signal.raise_signal(signal.SIGTERM)
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 7
