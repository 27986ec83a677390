"""The stages in their order, and the record of what they found."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path as Folder
from typing import Any

import numpy as np

from gmnia.analysis import cautions
from gmnia.analysis.gmnia import Path, collapse
from gmnia.analysis.imperfection import Variant, imperfect_variants
from gmnia.analysis.lba import Buckling, buckle
from gmnia.case import Case
from gmnia.ccx.process import Solver, ccx_version
from gmnia.ccx.solve import NoConvergence
from gmnia.checks import estimate_case
from gmnia.errors import AnalysisError
from gmnia.mesh import build_model
from gmnia.mesh.patches import load_gmsh
from gmnia.model import Model
from gmnia.result import blank_record

Progress = Callable[[str], None]


@dataclass
class Analysis:
    """One case on its way through the stages. `record` becomes result.json."""

    case: Case
    record: dict[str, Any]
    model: Model | None = None
    buckling: Buckling | None = None
    variant: Variant | None = None
    path: Path | None = None
    curve: dict[str, list[float]] = field(default_factory=dict)

    @contextmanager
    def timed(self, stage: str) -> Iterator[None]:
        start = time.perf_counter()
        try:
            yield
        finally:
            self.record["timings"][stage] = round(time.perf_counter() - start, 3)

    def moment(self, alpha: float | None) -> float | None:
        peak = self.record["estimate"]["peak_moment_knm"]
        return alpha * peak if alpha and peak else None

    def mesh(self) -> Model:
        self.model = model = build_model(self.case)
        self.record["versions"]["gmsh"] = load_gmsh().__version__
        self.record["mesh"] = {"elements": len(model.shells), "nodes": len(model.nodes), "notes": model.notes}
        return model

    def buckle(self, solver: Solver) -> None:
        assert self.model
        estimate, block = self.record["estimate"], self.case.imperfection
        if estimate["alpha_cr"] is None:
            raise AnalysisError(
                "The member cannot buckle under these loads: it is in tension, or they act on its supports. "
                "Check their signs: compression and downward are positive."
            )
        expected = min(estimate["alpha_cr"], estimate["alpha_yield"] or np.inf)
        count = max(self.case.analysis.modes, block.mode or 1)
        self.buckling = found = buckle(solver, self.model, self.case.steel, count, expected, block.local)
        if not found.modes:
            raise AnalysisError("The shell model has no positive buckling factor. Check the signs of the loads.")
        overall = found.first_global.alpha if found.first_global else None
        self.record["lba"] = {
            "alpha_cr": found.modes[0].alpha,
            "alpha_cr_global": overall,
            "m_cr_knm": self.moment(found.modes[0].alpha),
            "m_cr_global_knm": self.moment(overall),
            "modes": [
                {
                    "alpha": m.alpha,
                    "kind": m.kind,
                    "distortion": round(m.distortion, 3),
                    "sections_held": m.sections_held,
                }
                for m in found.modes
            ],
        }
        self.record["warnings"] += cautions.about_buckling(self.case, found, estimate)

    def collapse(self, solver: Solver, variants: list[Variant], progress: Progress) -> None:
        assert self.model and self.buckling

        def report(number: int, increment: int, alpha: float) -> None:
            which = f" {number} of {len(variants)}" if len(variants) > 1 else ""
            progress(f"GMNIA{which}: increment {increment}, load factor {alpha:.4g}")

        paths: list[Path] = []
        for number, variant in enumerate(variants, start=1):
            job = "gmnia" if number == 1 else f"gmnia_{number}"
            paths.append(collapse(solver, self.case, self.model, self.buckling, variant, job, partial(report, number)))
            if paths[-1].limit is None:  # it might have been the worst, so the others prove nothing
                break
        self.path = path = min(paths, key=lambda path: path.limit.alpha if path.limit else 0.0)
        self.variant, self.curve = path.variant, self._curve(path)
        self.record["gmnia"] |= {
            "increments": len(path.increments),
            "iterations": sum(each.iterations for each in paths),
            "imbalance": path.imbalance,
            "half_model": path.halved,
            "deck": f"solver/{path.job}.inp",
            "runs": [{"label": each.variant.label, "alpha": each.limit and each.limit.alpha} for each in paths],
        }
        if path.limit is None:
            assert path.trouble
            raise path.trouble
        self.record["gmnia"] |= {
            "alpha_ult": path.limit.alpha,
            "criterion": path.limit.criterion,
            "m_ult_knm": self.moment(path.limit.alpha),
            "alpha_rd": path.limit.alpha / self.case.design.gamma_m1,
            "increment": path.limit.index,
            "plastic_strain": self.curve["plastic_strain"][path.limit.index],
        }
        self.record["warnings"] += cautions.about_collapse(self.case, self.buckling, path, self.record["estimate"])

    def _curve(self, path: Path) -> dict[str, list[float]]:
        assert self.model and self.buckling
        mode, amplitude = path.variant.parts[0]
        direction = mode.direction / np.linalg.norm(mode.direction) * (np.sign(amplitude) or 1)
        # Where the first-order deflection is largest; a column's shortening if there is next to none.
        moved = self.buckling.static * self.model.folds[:, None] * (0.1, 0, 1)
        node, axis = np.unravel_index(np.argmax(np.abs(moved)), moved.shape)
        x = self.model.nodes[:, 0]
        left, right = x < x.min() + 1e-6, x > x.max() - 1e-6
        self.record["gmnia"]["deflection"] = "shortening" if axis == 0 else "vertical"

        def deflection(u: np.ndarray) -> float:
            return u[left, 0].mean() - u[right, 0].mean() if axis == 0 else np.sign(moved[node, axis]) * u[node, axis]

        rows = [
            {
                "alpha": i.alpha,
                "buckling_displacement_mm": i.displacement[mode.node] @ direction,
                "deflection_mm": deflection(i.displacement),
                "plastic_strain": i.plastic_strain.max(),
            }
            for i in path.increments
        ]
        names = ("alpha", "buckling_displacement_mm", "deflection_mm", "plastic_strain")
        curve = {name: [0.0, *(float(row[name]) for row in rows)] for name in names}
        return curve | ({"moment_knm": [self.moment(a) or 0.0 for a in curve["alpha"]]} if self.moment(1) else {})


def _solve(analysis: Analysis, solver: Solver, until: str, progress: Progress) -> None:
    progress(f"LBA of {analysis.record['mesh']['elements']} shells")
    with analysis.timed("lba"):
        analysis.buckle(solver)
    assert analysis.model and analysis.buckling
    try:
        with analysis.timed("imperfection"):
            variants = imperfect_variants(analysis.case, analysis.model, analysis.buckling)
    except AnalysisError as error:
        if until != "lba":
            raise
        analysis.record["warnings"].append(str(error))
        return
    analysis.variant = variants[0]
    if until == "gmnia":
        analysis.record["warnings"] += cautions.about_imperfection(
            analysis.case, variants[0], analysis.record["estimate"]
        )
        progress("GMNIA")
        with analysis.timed("gmnia"):
            analysis.collapse(solver, variants, progress)


def analyse(
    case: Case,
    until: str,
    folder: Folder,
    threads: int,
    progress: Progress,
    on_solving: Callable[[Model], object] = lambda _: None,
) -> Analysis:
    """Run the stages up to `until`. A fault of the analysis ends in the record's status, not in an exception."""
    analysis = Analysis(case, blank_record(case, until))
    record, limit = analysis.record, case.analysis.time_limit
    if until != "mesh":
        record["versions"]["ccx"] = ccx_version()
    with analysis.timed("estimate"):
        record["estimate"] = estimate_case(case).to_dict()
    progress("Meshing")
    with analysis.timed("mesh"):
        model = analysis.mesh()
    solver = Solver(folder, threads, limit and time.monotonic() + limit, partial(on_solving, model))
    try:
        if until != "mesh":
            _solve(analysis, solver, until, progress)
    except NoConvergence as error:
        remedy = "Try analysis.refine_steps = 3, or a larger imperfection."
        record |= {
            "status": "no_peak",
            "error": f"The analysis stopped before its limit, so there is no resistance. {error} {remedy}",
        }
    except AnalysisError as error:
        record |= {"status": "failed", "error": str(error)}
    except OSError as error:
        record |= {
            "status": "failed",
            "error": f"The solver's files cannot be written: {error.strerror}. Check the free disk space.",
        }
    record["solver_seconds"] = round(sum(solver.waits), 3)
    if record["error"]:
        record["warnings"].append(record["error"])
    if analysis.variant:
        record["imperfection"] = analysis.variant.record
    return analysis
