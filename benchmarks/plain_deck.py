"""GMNIA as one would write it for ccx by hand: S8R shells, equal steps of displacement, default controls."""

import re
from collections.abc import Iterator

import numpy as np

from gmnia.analysis.state import Analysis
from gmnia.base.errors import AnalysisError
from gmnia.engine.ccx.decks import equation, number
from gmnia.engine.ccx.solver import Solver
from gmnia.model import Model
from gmnia.shells import normalised
from gmnia.steel.materials import Steel


def _shells(model: Model, steel: Steel) -> Iterator[str]:
    yield "*NODE"
    yield from (f"{i}," + ",".join(map(number, node)) for i, node in enumerate(model.nodes.tolist(), 1))
    materials = np.where(False if model.collar is None else model.collar, "COLLAR", "STEEL")
    kinds = list(zip(model.thickness.tolist(), np.broadcast_to(materials, len(model.shells)).tolist(), strict=True))
    for plate, (t, material) in enumerate(sorted(set(kinds))):
        yield f"*ELEMENT,TYPE=S8R,ELSET=P{plate}"
        yield from (
            ",".join(map(str, (i + 1, *model.shells[i] + 1))) for i, k in enumerate(kinds) if k == (t, material)
        )
        yield f"*SHELL SECTION,ELSET=P{plate},MATERIAL={material}\n{number(t)}\n*ELSET,ELSET=EALL\nP{plate}"
    yield from (
        f"*MATERIAL,NAME={name}\n*ELASTIC\n{number(steel.E)},{number(steel.nu)}" for name in ("COLLAR", "STEEL")
    )
    yield "*PLASTIC"
    yield from (f"{number(stress)},{number(strain)}" for stress, strain in steel.plastic_table())


def _supports(model: Model, steel: Steel) -> Iterator[str]:
    """The same as gmnia's: a stiff spring on each tie."""
    yield "*BOUNDARY"
    yield from (f"{node},{axis}" for node, axis in (np.argwhere(model.fixed) + 1).tolist())
    for i, tie in enumerate(model.constraints, 1):
        node = len(model.nodes) + i
        yield f"*NODE\n{node},0,0,0\n*ELEMENT,TYPE=SPRING1,ELSET=SUPPORTS\n{len(model.shells) + i},{node}"
        yield f"*BOUNDARY\n{node},2,3\n*EQUATION\n{equation({(node - 1, 0): -1.0} | normalised(tie))}"
    if model.constraints:
        yield f"*SPRING,ELSET=SUPPORTS\n1\n{1e3 * steel.E * model.thickness.max():.6e}"


def resistance(analysis: Analysis, solver: Solver, work: float, steps: int) -> tuple[float, int]:
    """The peak load factor and the iterations, with the unit loads' work growing to `work`."""
    model, variant, steel = analysis.model, analysis.variant, analysis.structure.steel
    assert model and variant
    load, supported = np.where(model.fixed, 0, model.load), model.supported
    total, mean = np.abs(load).sum(), len(model.nodes) + len(model.constraints) + 1
    places = sorted(map(tuple, np.argwhere(load).tolist()), key=lambda place: (supported[place], -abs(load[place])))
    lines = [
        *_shells(model.displaced(variant.shift), steel),
        *_supports(model, steel),
        f"*NODE\n{mean},0,0,0\n{mean + 1},1,0,0\n*NSET,NSET=DRIVEN\n{mean + 1}",
        f"*ELEMENT,TYPE=SPRING2,ELSET=DRIVE\n{len(model.shells) + len(model.constraints) + 1},{mean},{mean + 1}",
        f"*SPRING,ELSET=DRIVE\n1,1\n1.e9\n*BOUNDARY\n{mean},2,3\n{mean + 1},2,3\n*EQUATION",
        equation({place: load[place] / total for place in places} | {(mean - 1, 0): -1.0}),
        f"*STEP,NLGEOM,INC=400\n*STATIC\n1,{steps},0.001,1\n*BOUNDARY\n{mean + 1},1,1,{number(work / total)}",
        "*NODE FILE,OUTPUT=2D\nU\n*EL PRINT,ELSET=EALL\nPEEQ\n*NODE PRINT,NSET=DRIVEN\nRF\n*END STEP\n",
    ]
    with solver.start("plain", "\n".join(lines), threaded_equations=True) as job:
        job.process.wait()
    alphas = [float(force) / total for force in re.findall(r"forces .*\n\n +\d+ +(\S+)", job.file(".dat").read_text())]
    if not alphas:
        raise AnalysisError(job.complaint())
    return max(alphas) if alphas[-1] < max(alphas) else float("nan"), solver.iterations("plain", len(alphas))
