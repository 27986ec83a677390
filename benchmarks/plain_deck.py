"""GMNIA as one would write it for ccx by hand: equal steps of the displacement conjugate to the loads, default controls."""

import re

import numpy as np

from gmnia.analysis.pipeline import Analysis
from gmnia.ccx.decks import buckling_deck, number
from gmnia.ccx.process import Solver
from gmnia.errors import AnalysisError


def resistance(analysis: Analysis, solver: Solver, work: float, steps: int) -> tuple[float, int]:
    """The peak load factor and the iterations, with the unit loads' work growing to `work`."""
    model, variant, steel = analysis.model, analysis.variant, analysis.case.steel
    assert model and variant
    head, material = buckling_deck(model.displaced(variant.shift), steel, 1, 1).split("*STEP")[0].split("*MATERIAL", 1)
    load, supported = np.where(model.held, 0, model.load), model.supported
    total, mean = np.abs(load).sum(), len(model.nodes) + len(model.ties) + 2
    places = sorted(np.argwhere(load).tolist(), key=lambda place: (supported[tuple(place)], -abs(load[tuple(place)])))
    terms = [*(f"{n + 1},{axis + 1},{number(load[n, axis] / total)}" for n, axis in places), f"{mean},1,-1"]
    lines = [
        f"{head}*NODE\n{mean},0,0,0\n{mean + 1},1,0,0\n*NSET,NSET=DRIVEN\n{mean + 1}",
        f"*ELEMENT,TYPE=SPRING2,ELSET=DRIVE\n{len(model.shells) + len(model.ties) + 1},{mean},{mean + 1}",
        f"*SPRING,ELSET=DRIVE\n1,1\n1.e9\n*BOUNDARY\n{mean},2,3\n{mean + 1},2,3\n*EQUATION\n{len(terms)}",
        *terms,
        f"*MATERIAL{material}*PLASTIC",
        *(f"{number(stress)},{number(strain)}" for stress, strain in steel.plastic_table()),
        f"*STEP,NLGEOM,INC=400\n*STATIC\n1,{steps},0.001,1\n*BOUNDARY\n{mean + 1},1,1,{number(work / total)}",
        "*NODE FILE,OUTPUT=2D\nU\n*EL PRINT,ELSET=EALL\nPEEQ\n*NODE PRINT,NSET=DRIVEN\nRF\n*END STEP\n",
    ]
    with solver.start("plain", "\n".join(lines), threaded_equations=True) as job:
        job.process.wait()
    alphas = [float(force) / total for force in re.findall(r"forces .*\n\n +\d+ +(\S+)", job.file(".dat").read_text())]
    if not alphas:
        raise AnalysisError(job.complaint())
    return max(alphas) if alphas[-1] < max(alphas) else float("nan"), solver.iterations("plain")
