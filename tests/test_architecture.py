import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import gmnia

PACKAGE = Path(gmnia.__file__).parent


def source(place):
    return "\n".join(path.read_text(encoding="utf-8") for path in (PACKAGE / place).rglob("*.py"))


def test_the_analysis_knows_no_family_and_one_file_knows_gmsh():
    assert not re.search(r"case\.(beam|truss|column|ibeam|tube)", source("analysis"))
    assert [path.name for path in PACKAGE.rglob("*.py") if "import gmsh" in path.read_text(encoding="utf-8")] == [
        "session.py"
    ]


def test_estimate_needs_no_gmsh_no_solver_and_no_plotting():
    blocked = "import sys; sys.modules.update(dict.fromkeys(['gmsh', 'numba', 'matplotlib', 'pandas'])); from gmnia.cli import main; main()"
    done = subprocess.run(
        [sys.executable, "-c", blocked, "estimate", "truss_braced", "--json"], env={"PATH": ""}, capture_output=True
    )
    assert json.loads(done.stdout)["estimate"]["alpha_cr"] == pytest.approx(95.3, rel=0.02)


def test_every_public_name_exists():
    assert all(getattr(gmnia, name) for name in gmnia.__all__)
