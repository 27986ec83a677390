"""The full stress history of a finished run, for ParaView."""

import shutil
from collections.abc import Callable, Iterator
from itertools import groupby
from pathlib import Path

import meshio
import numpy as np

from gmnia.base.errors import InputError, Problem
from gmnia.base.machine import usable_cores
from gmnia.base.sharing import scratch_folder
from gmnia.engine.ccx.edits import bricks_in, with_stress_output
from gmnia.engine.ccx.output import frd_blocks
from gmnia.engine.ccx.process import Launcher
from gmnia.results.folder import locked, our_files, refuse_foreign, write_atomically
from gmnia.results.plain import RESULT_FILE, read_result
from gmnia.shell import von_mises

# A stress has its terms in the order xx, yy, zz, xy, yz, zx, in ccx's files as in VTK's.
_TENSOR = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])
# What the terms of a displacement and a stress are multiplied by in a mirror that is square to x.
_MIRRORED = {"U": (-1, 1, 1), "S": (1, 1, 1, -1, 1, -1)}
# The image of a brick is inside out until its two faces change places.
_TURNED_OVER = np.r_[4:8, 0:4, 12:16, 8:12, 16:20]


def _arrays(blocks: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
    tensors = blocks["STRESS"][:, _TENSOR]
    principal = np.linalg.eigvalsh(tensors)
    worst = np.where(-principal[:, 0] > principal[:, 2], principal[:, 0], principal[:, 2])
    found = {"U": blocks["DISP"], "S": blocks["STRESS"], "PEEQ": blocks["PE"][:, 0]}
    return found | {"S_Mises": von_mises(tensors), "S_Principal": np.column_stack([principal, worst])}


def _states(deck: str, results: bytes, is_half: bool) -> Iterator[tuple[float, meshio.Mesh]]:
    """Yield each time with the whole structure then, without the springs and the welds."""
    nodes, bricks = bricks_in(deck)
    count = len(nodes)
    if is_half:
        image = nodes * _MIRRORED["U"] + (2 * nodes[:, 0].max(), 0, 0)
        nodes, bricks = np.vstack([nodes, image]), np.vstack([bricks, count + bricks[:, _TURNED_OVER]])
    for time, blocks in groupby((block for block, _ in frd_blocks(results, count)), lambda block: block.time):
        arrays = _arrays({block.name: block.values for block in blocks})
        if is_half:
            arrays = {name: np.concatenate([each, each * _MIRRORED.get(name, 1)]) for name, each in arrays.items()}
        yield time, meshio.Mesh(nodes, [("hexahedron20", bricks)], arrays)


def _write_series(states: Iterator[tuple[float, meshio.Mesh]], folder: Path) -> None:
    entries = []
    for number, (time, mesh) in enumerate(states, start=1):
        mesh.write(folder / (name := f"history.{number:03}.vtu"))
        entries.append(f'<DataSet timestep="{time}" file="{name}"/>')
    lines = ['<?xml version="1.0"?>', '<VTKFile type="Collection" version="0.1"><Collection>', *entries]
    write_atomically(folder / "history.pvd", "\n".join([*lines, "</Collection></VTKFile>", ""]))


def export_history(folder: Path, progress: Callable[[str], None]) -> Path:
    """Solve the governing deck again with 3D output, which ordinary runs leave out for speed, and convert it."""
    result = read_result(folder)
    deck = result["gmnia"].get("deck")
    if result.status != "ok" or deck not in our_files(folder):
        remedy = "holds no finished GMNIA with its deck: run the case with `gmnia run` first"
        raise InputError(Problem("DIR", str(folder), remedy))
    with locked(folder), scratch_folder(folder) as work:
        progress("Repeating the GMNIA with stress output")
        text = (folder / deck).read_text("utf-8")
        job = Launcher(work, usable_cores()).run("history", with_stress_output(text))
        progress("Converting")
        _write_series(_states(text, job.file(".frd").read_bytes(), result["gmnia"].get("half_model", False)), work)
        made = {f"paraview/{path.name}": path for path in sorted(work.iterdir()) if path.suffix in (".vtu", ".pvd")}
        refuse_foreign(folder, list(made), our_files(folder))
        # Listed with the result, so that a new run takes this history away with the rest.
        result.data["files"] = sorted({*result["files"], *made})
        write_atomically(folder / RESULT_FILE, result.to_json())
        (folder / "paraview").mkdir(exist_ok=True)
        for name, path in made.items():
            shutil.move(path, folder / name)
    return folder / min(made, key=lambda name: not name.endswith(".pvd"))
