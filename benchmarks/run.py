"""`make bench`: speed and memory. Name parts to run only those. Run it on an otherwise idle machine.

A part is a case to time beside release 0.5.3, CASE:opensees, CASE:plain, or one of the functions listed at the end.
CASE:builtin and CASE:auto time one solver alone, and so do office:builtin and office:auto.
"""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import product
from pathlib import Path
from typing import Any

import meshio
import numpy as np
import pandas as pd
import psutil
import tomli_w
from estimates import estimates as estimate_times
from threadpoolctl import threadpool_limits

import gmnia
from gmnia.case import shipped_cases
from gmnia.engine.builtin.cache import compile_kernels
from gmnia.lower import lower
from gmnia.mesh import build_model

sys.path += [str(Path(__file__).parents[1] / folder) for folder in ("tests", "validation")]
from evidence import with_rows
from office import KINDS, office_member

FOLDER = Path("results/bench")
GMNIA = (sys.executable, "-m", "gmnia")
FINE = {"mesh.refine": 2, "analysis.refine_steps": 2}
CONVERGED = {
    "truss_braced": FINE,
    "kus_tapered_web": FINE,
    # Twelve elements a wave are converged along the span, so only the section is refined.
    "yordanova_girder": FINE | {"mesh.elements_per_wave": 6, "analysis.refine_steps": 1.5},
}
# The meshes that a rival tries in turn until it is within 1 %; the plain deck's last is the default one.
# OpenSees has four elements for each of these.
MESHES = {
    "truss_braced": {
        "plain": [{"refine": size} for size in (0.5, 0.75, 1)],
        "opensees": [{"refine": size} for size in (0.4, 0.6, 1, 1.5)],
    },
    "kus_tapered_web": {
        "plain": [{"refine": size} for size in (0.4, 0.6, 1)],
        "opensees": [{"refine": size} for size in (1, 2, 3)],
    },
    "yordanova_girder": {
        "plain": [{"elements_per_wave": count} for count in (4, 6, 12)],
        "opensees": [{"elements_per_wave": count} for count in (4, 6)],
    },
}
# The commit of release 0.5.3, the last in which ccx did everything.
RELEASE = "2da3f71"
# Those that are timed beside it when no part is named.
COMPARED = "truss_braced", "yordanova_girder", "portal_frame"
OFFICE = tuple(f"office_{kind.__name__}" for kind in KINDS)
BAYS = {f"{kind}_of_{count}": (kind, count) for kind in ("beam", "truss") for count in (1, 10)}
STEPS = {"plain": 10, "opensees": 10}


def measured(*command: Any, env: dict[str, str] | None = None, patience: float = np.inf) -> tuple[str, float, float]:
    """Standard output, seconds, and the peak MB of the process and its children, with shared pages counted once.

    The command is stopped once it has taken `patience` seconds.
    """
    with tempfile.TemporaryFile("w+") as output:
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(list(map(str, command)), stdout=output, stderr=subprocess.DEVNULL, env=env)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(p.memory_full_info().pss for p in (process, *process.children(recursive=True))))
            if time.perf_counter() - start > patience:
                process.terminate()
                process.wait()
            with suppress(psutil.TimeoutExpired):
                process.wait(0.25)
        seconds = time.perf_counter() - start
        output.seek(0)
        return output.read(), seconds, peak / 1e6


def say(name: str, **figures: Any) -> None:
    """Print some figures, and keep the latest of each benchmark. Its name tells the solver."""
    shown = {key: f"{value:.4g}" if isinstance(value, float) else value for key, value in figures.items()}
    print(f"{name}:", ", ".join(f"{key} {value}" for key, value in shown.items()), flush=True)
    rows = [{"benchmark": name, "figure": key, "value": value} for key, value in shown.items()]
    with_rows(FOLDER / "timings.csv", pd.DataFrame(rows).assign(version=gmnia.__version__))


def converged(name: str) -> float:
    """Solved as a study, so that it is kept from one benchmark to the next."""
    study = {"base": name, "grid": {key: [value] for key, value in CONVERGED[name].items()}}
    return float(gmnia.sweep(study, FOLDER / f"{name}_converged", solver="builtin")["gmnia.alpha_ult"][0])


def _travels(result: gmnia.Result) -> dict[str, float]:
    """Rivals are told how far the peak is, which a user would have to find by trial."""
    at_peak = meshio.read(result.folder / "failure.vtu").point_data["displacement"]
    sway = result.curve["buckling_displacement_mm"][result["gmnia.increment"]]
    return {"plain": 1.2 * float(np.sum(build_model(lower(result.case)).load * at_peak)), "opensees": 1.2 * sway}


@cache
def _release() -> dict[str, str]:
    """The environment in which `python -m gmnia` is the earlier release."""
    folder = (FOLDER / RELEASE).absolute()
    folder.mkdir(exist_ok=True)
    archive = subprocess.run(["git", "archive", RELEASE], capture_output=True, check=True).stdout
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    compileall.compile_dir(folder / "pipeline", quiet=1)
    return os.environ | {"PYTHONPATH": str(folder / "pipeline")}


def _case_file(name: str) -> str:
    """Shipped cases go by their names."""
    if name not in (*OFFICE, *BAYS):
        return name
    path = FOLDER / f"{name}.toml"
    path.write_text(tomli_w.dumps(office_member(OFFICE.index(name)) if name in OFFICE else _bays(*BAYS[name])))
    return str(path)


def _run(name: str, solver: str) -> dict[str, float]:
    """The whole command, report included. `solver` may also be "0.5.3"."""
    options, env = ((), _release()) if solver == "0.5.3" else (("--solver", solver), None)
    folder = FOLDER / f"{name}_{solver}"
    _, seconds, memory = measured(*GMNIA, "run", _case_file(name), *options, "--out", folder, env=env)
    result = gmnia.open_result(folder)
    found = {key.partition(".")[2]: result[key] for key in ("mesh.elements", "gmnia.iterations", "gmnia.alpha_ult")}
    run = {"seconds": seconds, "MB": memory, **found, **result["timings"]}
    say(f"{name}, {solver}", **run)
    return run


def _median_time(name: str, solver: str) -> float:
    """A short run is repeated."""
    times = [_run(name, solver)["seconds"]]
    times += [_run(name, solver)["seconds"] for _ in range(2 * (times[0] < 15))]
    say(f"{name}, {solver}, median", seconds=float(np.median(times)), runs=len(times))
    return float(np.median(times))


def _say_ratios(name: str, seconds: dict[str, float]) -> None:
    faster = {f"{solver}_times_faster": seconds["0.5.3"] / seconds[solver] for solver in ("builtin", "auto")}
    say(f"{name}, seconds", **seconds, **faster)


def beside_the_release(name: str) -> dict[str, float]:
    seconds = {solver: _median_time(name, solver) for solver in ("builtin", "0.5.3", "auto")}
    _say_ratios(name, seconds)
    return seconds


def office(solvers: Sequence[str] = ("builtin", "0.5.3", "auto")) -> None:
    """One member of each kind, in single runs."""
    totals = dict.fromkeys(solvers, 0.0)
    for name, solver in product(OFFICE, totals):
        totals[solver] += _run(name, solver)["seconds"]
    for solver, seconds in totals.items():
        say(f"office members together, {solver}", seconds=seconds)
    if "0.5.3" in totals:
        _say_ratios("office members together", totals)


def default_solver() -> None:
    """Each case that the earlier release shipped too, as users run it, in single runs."""
    _release()
    for name in sorted(path.stem for path in (FOLDER / RELEASE / "cases").glob("*.toml")):
        earlier, now = (_run(name, solver)["seconds"] for solver in ("0.5.3", "auto"))
        say(f"{name}, by default", seconds=now, earlier_seconds=earlier, times_faster=earlier / now)


def long_truss() -> None:
    """The earlier release takes about an hour, so it is stopped once it has taken ten times as long."""
    name, folder = "truss_of_10", FOLDER / "truss_of_10_0.5.3"
    patience = 10 * _run(name, "builtin")["seconds"]
    _, seconds, memory = measured(*GMNIA, "run", _case_file(name), "--out", folder, env=_release(), patience=patience)
    say(f"{name}, 0.5.3", seconds=seconds, MB=memory, was_stopped=seconds > patience)


def race(name: str, rival: str) -> None:
    """The rival takes the first of its meshes that is within 1 % of a converged run."""
    reference, ours = converged(name), _median_time(name, "builtin")
    result = gmnia.open_result(FOLDER / f"{name}_builtin")
    for mesh in MESHES[name][rival]:
        arguments = rival, name, json.dumps(mesh), _travels(result)[rival], STEPS[rival]
        output, _, memory = measured(sys.executable, Path(__file__).with_name("rival.py"), *arguments)
        found = json.loads(output)
        error = 100 * (found.pop("alpha") / reference - 1)
        say(f"{name}, {rival} with {mesh}", **found, MB=memory, error_percent=error)
        if abs(error) <= 1:
            break
    own_error = 100 * (result["gmnia.alpha_ult"] / reference - 1)
    say(f"{name}, builtin beside {rival}", seconds=ours, error_percent=own_error, times_faster=found["seconds"] / ours)


def _bays(kind: str, count: int) -> dict[str, Any]:
    """Equal bays in a row, each supported and braced."""
    bay = 6000
    inner = [bay * i for i in range(1, count)]
    held = [{"kind": "lateral", "x": [bay * (i + 0.5) for i in range(count)], "height": "top"}]
    held += [{"kind": "support", "x": inner}] if inner else []
    if kind == "truss":
        block = {"depth": 900, "panels": 3 * count, "top_chord": "SHS 60x4", "bottom_chord": "SHS 60x4"}
        block |= {"diagonals": "SHS 40x4", "posts": "SHS 40x4"}
    else:
        block = {"depth": 500, "top_flange": {"width": 160, "thickness": 12}, "web": {"thickness": 8}}
    loads = [{"kind": "udl", "value": 20, "height": "top"}]
    return {"material": {"grade": "S355"}, kind: block | {"span": bay * count}, "restraints": held, "loads": loads}


def scaling() -> None:
    """One bay and ten, by the built-in solver."""
    for name in BAYS:
        output, *_ = measured(sys.executable, Path(__file__).with_name("scaling.py"), _case_file(name))
        say(name, **json.loads(output))


def buckling() -> None:
    for name, settings in (
        ("kus_tapered_web", ()),
        ("yordanova_girder", ()),
        ("yordanova_girder", ("--set", "beam.span=55800")),
    ):
        _, seconds, memory = measured(
            *GMNIA, "run", name, *settings, "--until", "lba", "--solver", "builtin", "--out", FOLDER / "lba"
        )
        say(f"LBA of {name} {' '.join(settings)}", seconds=seconds, MB=memory)


def estimates() -> None:
    with threadpool_limits(1):  # as in the command and in studies
        for name, figures in estimate_times():
            say(name, **figures)
    for name in ("girder", "truss_braced"):
        say(f"estimate of {name}", command_seconds=measured(*GMNIA, "estimate", name)[1])


def sweeps() -> None:
    for until, count, jobs in (("gmnia", 4, 1), ("gmnia", 4, 2), ("estimate", 1000, 2), ("estimate", 10_000, 2)):
        with tempfile.TemporaryDirectory() as folder:
            spans = np.linspace(6000, 6003 if until == "gmnia" else 12000, count).tolist()
            study = Path(folder) / "study.toml"
            study.write_text(f'base = "kus_tapered_web"\nuntil = "{until}"\n[grid]\n"beam.span" = {spans}\n')
            _, seconds, memory = measured(
                *GMNIA, "sweep", study, "--jobs", jobs, "--solver", "builtin", "--out", Path(folder) / "out"
            )
        say(f"{count} cases to {until}, {jobs} at once", seconds=seconds, MB=memory)


def frame() -> None:
    printed, *_ = measured(sys.executable, Path(__file__).with_name("opensees_frame.py"))
    say("a frame in its plane", **json.loads(next(line for line in printed.splitlines() if line.startswith("{"))))


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    compileall.compile_dir(Path(gmnia.__file__).parent, quiet=1)  # as pip does, and Python may have been told not to
    compile_kernels()
    parts = {f"{name}:{rival}": partial(race, name, rival) for name in MESHES for rival in MESHES[name]}
    functions = office, default_solver, long_truss, scaling, frame, buckling, estimates, sweeps
    parts |= {part.__name__: part for part in functions}
    usual = [*COMPARED, *parts]
    parts |= {name: partial(beside_the_release, name) for name in (*shipped_cases(), *OFFICE, *BAYS)}
    for solver in ("builtin", "auto"):
        parts |= {f"{name}:{solver}": partial(_median_time, name, solver) for name in (*shipped_cases(), *BAYS)}
        parts[f"office:{solver}"] = partial(office, [solver])
    for part in sys.argv[1:] or usual:
        before = psutil.cpu_times()
        parts[part]()
        spent = dict(zip(before._fields, np.subtract(psutil.cpu_times(), before), strict=True))
        say(f"{part}, time taken by the host", percent=100 * float(spent.get("steal", 0) / sum(spent.values())))
