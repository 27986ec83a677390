"""`make bench`: speed and memory. Name parts to run only those. Run it on an otherwise idle machine."""

import json
import subprocess
import sys
import tempfile
import time
import timeit
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import meshio
import numpy as np
import psutil

import gmnia
from gmnia.mesh import build_model

FOLDER = Path("results/bench")
GMNIA = (sys.executable, "-m", "gmnia")
FINE = {"mesh.refine": 2, "analysis.refine_steps": 2}
# Each case's converged settings, and the meshes that a rival tries in turn until it is within 1 %.
CASES = {
    "truss_braced": (FINE, {"plain": (0.5, 0.75, 1), "opensees": (0.6, 1, 1.5)}),
    "kus_tapered_web": (FINE, {"plain": (0.6, 1), "opensees": (1, 2)}),
    # Twelve elements a wave are converged along the span, so only the section is refined.
    "yordanova_girder": (FINE | {"mesh.elements_per_wave": 6, "analysis.refine_steps": 1.5}, {"plain": (1,)}),
}
STEPS = {"plain": 15, "opensees": 10}


def measured(*command: Any) -> tuple[str, float, float]:
    """Standard output, seconds, and the peak MB of the process and its children together."""
    with tempfile.TemporaryFile("w+") as output:
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(list(map(str, command)), stdout=output, stderr=subprocess.DEVNULL)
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
    study = {"base": name, "grid": {key: [value] for key, value in CASES[name][0].items()}}
    return float(gmnia.sweep(study, FOLDER / f"{name}_converged")["gmnia.alpha_ult"][0])


def _travels(result: gmnia.Result) -> dict[str, float]:
    """Rivals are told how far the peak is, which a user would have to find by trial."""
    at_peak = meshio.read(result.folder / "failure.vtu").point_data["displacement"]
    sway = result.curve["buckling_displacement_mm"][result["gmnia.increment"]]
    return {"plain": 1.2 * float(np.sum(build_model(result.case).load * at_peak)), "opensees": 1.2 * sway}


def race(name: str) -> None:
    reference, out = converged(name), FOLDER / name
    _, seconds, memory = measured(*GMNIA, "run", name, "--out", out)
    result = gmnia.open_result(out)
    stages = result["timings"]
    figures = {
        "seconds": seconds,
        "MB": memory,
        "elements": result["mesh.elements"],
        "iterations": result["gmnia.iterations"],
    }
    say(name, **figures, error_percent=100 * (result["gmnia.alpha_ult"] / reference - 1), converged=reference, **stages)
    say(f"{name}, outside ccx", percent=100 * (1 - result["solver_seconds"] / seconds))
    for rival, meshes in CASES[name][1].items():
        for refine in meshes:
            output, _, memory = measured(
                sys.executable,
                Path(__file__).with_name("rival.py"),
                rival,
                name,
                refine,
                _travels(result)[rival],
                STEPS[rival],
            )
            found = json.loads(output)
            error = 100 * (found.pop("alpha") / reference - 1)
            say(
                f"{name}, {rival} at refine {refine}",
                **found,
                MB=memory,
                error_percent=error,
                times_ours=found["seconds"] / seconds,
            )
            if abs(error) <= 1:
                break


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
        in_process = np.median(timeit.repeat(partial(gmnia.estimate, gmnia.load_case(name)), number=1, repeat=100))
        say(f"estimate of {name}", ms=1e3 * float(in_process), command_seconds=measured(*GMNIA, "estimate", name)[1])


def sweeps() -> None:
    for until, count, jobs in (("gmnia", 4, 1), ("gmnia", 4, 2), ("estimate", 1000, 2), ("estimate", 10_000, 2)):
        with tempfile.TemporaryDirectory() as folder:
            spans = np.linspace(6000, 6003 if until == "gmnia" else 12000, count).tolist()
            study = Path(folder) / "study.toml"
            study.write_text(f'base = "kus_tapered_web"\nuntil = "{until}"\n[grid]\n"beam.span" = {spans}\n')
            _, seconds, memory = measured(*GMNIA, "sweep", study, "--jobs", jobs, "--out", Path(folder) / "out")
        say(f"{count} cases to {until}, {jobs} at once", seconds=seconds, MB=memory)


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    parts = {name: partial(race, name) for name in CASES} | {
        part.__name__: part for part in (buckling, estimates, sweeps)
    }
    for part in sys.argv[1:] or parts:
        parts[part]()
