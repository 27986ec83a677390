"""`make bench`: speed and memory. Name parts to run only those. Run it on an otherwise idle machine."""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
import timeit
from contextlib import suppress
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import meshio
import numpy as np
import psutil
import tomli_w
from threadpoolctl import threadpool_limits

import gmnia
from gmnia.mesh import build_model

sys.path.append(str(Path(__file__).parents[1] / "tests"))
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
# The commit of release 0.2.0, which left all plates flat and bowed one bay.
FLAT_PLATES = "ed62cb8"
STEPS = {"plain": 10, "opensees": 10}


def measured(*command: Any, env: dict[str, str] | None = None) -> tuple[str, float, float]:
    """Standard output, seconds, and the peak MB of the process and its children together."""
    with tempfile.TemporaryFile("w+") as output:
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(list(map(str, command)), stdout=output, stderr=subprocess.DEVNULL, env=env)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children(recursive=True))))
            time.sleep(0.05)
        seconds = time.perf_counter() - start
        output.seek(0)
        return output.read(), seconds, peak / 1e6


def say(name: str, **figures: Any) -> None:
    line = f"{name}: " + ", ".join(
        f"{key} {value:.4g}" if isinstance(value, float) else f"{key} {value}" for key, value in figures.items()
    )
    print(line, flush=True)
    with (FOLDER / "figures.txt").open("a") as file:
        print(line, file=file)


def converged(name: str) -> float:
    """Solved as a study, so that it is kept from one benchmark to the next."""
    study = {"base": name, "grid": {key: [value] for key, value in CONVERGED[name].items()}}
    return float(gmnia.sweep(study, FOLDER / f"{name}_converged")["gmnia.alpha_ult"][0])


def _travels(result: gmnia.Result) -> dict[str, float]:
    """Rivals are told how far the peak is, which a user would have to find by trial."""
    at_peak = meshio.read(result.folder / "failure.vtu").point_data["displacement"]
    sway = result.curve["buckling_displacement_mm"][result["gmnia.increment"]]
    return {"plain": 1.2 * float(np.sum(build_model(result.case).load * at_peak)), "opensees": 1.2 * sway}


def _run(name: str, folder: Path, *options: str) -> dict[str, float]:
    _, seconds, memory = measured(*GMNIA, "run", name, *options, "--out", folder)
    result = gmnia.open_result(folder)
    return {"seconds": seconds, "MB": memory, **result["timings"], "in_ccx": result["solver_seconds"]}


def _rival(rival: str, name: str, mesh: dict[str, float], travel: float, reference: float) -> tuple[float, float]:
    """Seconds, and the error in percent."""
    arguments = rival, name, json.dumps(mesh), travel, STEPS[rival]
    output, _, memory = measured(sys.executable, Path(__file__).with_name("rival.py"), *arguments)
    found = json.loads(output)
    error = 100 * (found.pop("alpha") / reference - 1)
    say(f"{name}, {rival} with {mesh}", **found, MB=memory, error_percent=error)
    return found["seconds"], error


def _ours_on(mesh: dict[str, float], name: str, reference: float) -> None:
    folder = FOLDER / f"{name}_coarse"
    run = _run(name, folder, *(f"--set=mesh.{key}={value}" for key, value in mesh.items()))
    error = 100 * (gmnia.open_result(folder)["gmnia.alpha_ult"] / reference - 1)
    say(f"{name}, gmnia with {mesh}", seconds=run["seconds"], MB=run["MB"], error_percent=error)


def race(name: str) -> None:
    """Our runs are spread between the rivals', so that all meet the same load on a shared machine."""
    ours = partial(_run, name, FOLDER / name)
    reference, runs, times = converged(name), [ours(), ours()], {}
    result = gmnia.open_result(FOLDER / name)
    for rival, meshes in MESHES[name].items():
        travel = _travels(result)[rival]
        for mesh in meshes:
            times[rival], error = _rival(rival, name, mesh, travel, reference)
            if abs(error) <= 1:
                break
        # Only a converged run shows that a coarser mesh will do, so both are timed on both meshes.
        if rival == "plain" and mesh != meshes[-1]:
            times["plain_on_default_mesh"] = _rival(rival, name, meshes[-1], travel, reference)[0]
            _ours_on(mesh, name, reference)
        runs.append(ours())
    runs.append(ours())
    median = {key: float(np.median([run[key] for run in runs])) for key in runs[0]}
    say(
        f"{name}, median of {[round(run['seconds'], 1) for run in runs]}",
        **median,
        elements=result["mesh.elements"],
        iterations=result["gmnia.iterations"],
        error_percent=100 * (result["gmnia.alpha_ult"] / reference - 1),
        converged=reference,
        **{f"faster_than_{rival}": seconds / median["seconds"] for rival, seconds in times.items()},
    )


def office() -> None:
    """One member of each kind, beside the release that had no safe defaults."""
    totals = {"now": 0.0, "0.2.0": 0.0}
    with tempfile.TemporaryDirectory() as old:
        archive = subprocess.run(["git", "archive", FLAT_PLATES], capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x", "-C", old], input=archive, check=True)
        compileall.compile_dir(Path(old) / "pipeline", quiet=1)
        for seed in range(len(KINDS)):
            data, case = office_member(seed), Path(old) / "member.toml"
            case.write_text(tomli_w.dumps(data))
            for version, env in (("now", None), ("0.2.0", os.environ | {"PYTHONPATH": f"{old}/pipeline"})):
                output, seconds, memory = measured(*GMNIA, "run", case, "--json", "--out", Path(old) / version, env=env)
                result, totals[version] = gmnia.Result(json.loads(output)), totals[version] + seconds
                found = {key: result["gmnia"].get(key) for key in ("alpha_ult", "iterations")}
                say(
                    f"{data['title']}, {result['versions.gmnia']}",
                    seconds=seconds,
                    MB=memory,
                    shells=result["mesh.elements"],
                    **found,
                    **result["timings"],
                )
    say("office members, seconds in all", **totals)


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
    """The whole GMNIA of one bay, and of ten."""
    for kind, count in product(("beam", "truss"), (1, 10)):
        with tempfile.TemporaryDirectory() as folder:
            case = Path(folder) / "case.toml"
            case.write_text(tomli_w.dumps(_bays(kind, count)))
            run, result = _run(str(case), Path(folder) / "out"), gmnia.open_result(Path(folder) / "out")
            found = {key: result[key] for key in ("mesh.elements", "gmnia.iterations", "gmnia.alpha_ult")}
        say(f"{kind} of {count} bays", **run, **found)


def buckling() -> None:
    for name, settings in (
        ("kus_tapered_web", ()),
        ("yordanova_girder", ()),
        ("yordanova_girder", ("--set", "beam.span=55800")),
    ):
        _, seconds, memory = measured(*GMNIA, "run", name, *settings, "--until", "lba", "--out", FOLDER / "lba")
        say(f"LBA of {name} {' '.join(settings)}", seconds=seconds, MB=memory)


def estimates() -> None:
    for name in ("girder", "truss_braced"):
        estimate = partial(gmnia.estimate, gmnia.load_case(name))
        estimate()  # loads the libraries, so that the limit reaches them
        with threadpool_limits(1):  # as in the command and in studies
            in_process = np.median(timeit.repeat(estimate, number=1, repeat=100))
        say(f"estimate of {name}", ms=1e3 * float(in_process), command_seconds=measured(*GMNIA, "estimate", name)[1])


def sweeps() -> None:
    for until, count, jobs in (("gmnia", 4, 1), ("gmnia", 4, 2), ("estimate", 1000, 2), ("estimate", 10_000, 2)):
        with tempfile.TemporaryDirectory() as folder:
            spans = np.linspace(6000, 6003 if until == "gmnia" else 12000, count).tolist()
            study = Path(folder) / "study.toml"
            study.write_text(f'base = "kus_tapered_web"\nuntil = "{until}"\n[grid]\n"beam.span" = {spans}\n')
            _, seconds, memory = measured(*GMNIA, "sweep", study, "--jobs", jobs, "--out", Path(folder) / "out")
        say(f"{count} cases to {until}, {jobs} at once", seconds=seconds, MB=memory)


def frame() -> None:
    printed, *_ = measured(sys.executable, Path(__file__).with_name("opensees_frame.py"))
    say("a frame in its plane", **json.loads(next(line for line in printed.splitlines() if line.startswith("{"))))


def roofs() -> None:
    """The largest shipped cases."""
    for name in ("roof_truss", "portal_frame", "tapered_frame"):
        with tempfile.TemporaryDirectory() as folder:
            say(name, **_run(name, Path(folder)))


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    compileall.compile_dir(Path(gmnia.__file__).parent, quiet=1)  # as pip does, and Python may have been told not to
    parts = {name: partial(race, name) for name in MESHES} | {
        part.__name__: part for part in (office, frame, roofs, scaling, buckling, estimates, sweeps)
    }
    for part in sys.argv[1:] or parts:
        before = psutil.cpu_times()
        parts[part]()
        spent = dict(zip(before._fields, np.subtract(psutil.cpu_times(), before), strict=True))
        say(f"{part}, time taken by the host", percent=100 * float(spent.get("steal", 0) / sum(spent.values())))
