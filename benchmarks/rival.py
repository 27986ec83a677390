"""One run of a rival, in a process of its own: rival.py plain|opensees CASE MESH TRAVEL STEPS. MESH and the output are JSON."""

import json
import sys
import tempfile
import time
from pathlib import Path

import plain_deck

from gmnia import load_case
from gmnia.base.machine import usable_cores
from gmnia.engine.ccx.solver import Solver
from gmnia.mesh import truss
from gmnia.runner import analyse_case


def main(rival: str, name: str, mesh: dict[str, float], travel: float, steps: int) -> None:
    if rival == "plain":  # a uniform mesh
        truss.Grading.may_bow = lambda *_: True
    changes = {f"mesh.{key}": value for key, value in mesh.items()}
    case = load_case(name, changes | {"analysis.solver": "ccx" if rival == "plain" else "builtin"})
    start = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        analysis = analyse_case(case, "lba", Path(folder), usable_cores(), lambda _: None)
        elements = len(analysis.model.shells)
        if rival == "plain":
            alpha, iterations = plain_deck.resistance(analysis, Solver(Path(folder), usable_cores()), travel, steps)
        else:
            import opensees_shells

            start = time.perf_counter()  # OpenSees has no buckling step: it is given the mesh and the imperfection free
            alpha, iterations, elements = opensees_shells.resistance(analysis, travel, steps)
    print(
        json.dumps(
            {"alpha": alpha, "iterations": iterations, "elements": elements, "seconds": time.perf_counter() - start}
        )
    )


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], json.loads(sys.argv[3]), float(sys.argv[4]), int(sys.argv[5]))
