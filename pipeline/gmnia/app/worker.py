"""The process that solves for the app. It reads one order on its input, and tells of its progress on its output."""

import gc
import json
import os
import sys
import threading
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gmnia.app.jobs import MARK
from gmnia.base.errors import GmniaError, about_file_fault

if TYPE_CHECKING:
    from gmnia.case import Case

_TELLING = threading.Lock()


def tell(**news: Any) -> None:
    with _TELLING:
        print(MARK + json.dumps(news), flush=True)


def _run(case: "Case", out: Path, stop_sign: Path) -> None:
    from gmnia.analysis.curve import curve_along
    from gmnia.analysis.gmnia import Path as LoadPath
    from gmnia.analysis.setting import Onlooker
    from gmnia.analysis.state import Analysis
    from gmnia.analysis.summary import findings_of
    from gmnia.app.summary import summary_of
    from gmnia.assessment.findings import assemble
    from gmnia.engine.builtin.cache import compile_kernels
    from gmnia.report.scene import scene_of
    from gmnia.report.shown import Shown
    from gmnia.result import Result
    from gmnia.runner import RunOptions, run_case

    def on_path(path: LoadPath, labels: tuple[str, ...]) -> None:
        curve, name = curve_along(path), ", ".join(labels)
        about = {"key": f"{name} {path.job} {path.solver}", "name": name, "solver": path.solver}
        tell(curve=about | {"deflection": curve.deflection, "columns": curve.columns})

    def on_found(analysis: Analysis) -> None:
        result = Result(assemble(case, analysis.structure, **findings_of(analysis)).to_dict())
        tell(found=summary_of(result), scene=scene_of(analysis.model, Shown.of(analysis).limit[::-1]))

    if case.analysis.solver != "ccx":
        tell(message="Starting the solver. The first time, it is compiled, which takes about 20 s")
        compile_kernels()
    onlooker = Onlooker(on_path, on_found, stop_sign.exists)
    run_case(case, out, RunOptions(onlooker=onlooker), lambda line: tell(message=line))


def _size(case: "Case", vary: dict[str, list[Any]], out: Path) -> None:
    from gmnia.study.sizing import size_case

    def progress(done: int, total: int, _: float) -> None:
        solved = len(list(out.glob("cases/*/result.json")))
        tell(message=f"Solving the promising candidates by GMNIA: {solved} done, {total - done} under way")

    tell(message="Estimating every candidate")
    size_case(case, vary, out, progress=progress)


def main() -> None:
    gc.set_threshold(100_000)
    order = json.loads(sys.stdin.buffer.read())
    os.chdir(order["cwd"])
    from gmnia.app.folder import checked_case
    from gmnia.files.text import confined_to
    from gmnia.study.solvers import with_solver

    folder, out = Path(order["folder"]), Path(order["out"])
    try:
        case = with_solver(checked_case(order["text"], order["name"], folder), order["solver"])
        with confined_to(folder):
            if order["kind"] == "size":
                _size(case, order["vary"], out)
            else:
                _run(case, out, Path(order["stop_sign"]))
    except GmniaError as error:
        tell(finished=True, error=str(error))
    except OSError as error:
        tell(finished=True, error=about_file_fault(error))
    else:
        tell(finished=True)


if __name__ == "__main__":
    main()
