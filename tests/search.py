"""A brute-force search for a member's lowest resistance, against which `make validate` holds the default.

Every shape is solved on the usual mesh. The worst is then solved again on a mesh twice as fine.
"""

import tempfile
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from gmnia import load_case
from gmnia.analysis.amplitude import local_mode_amplitude, mode_record
from gmnia.analysis.gmnia import Run, collapse
from gmnia.analysis.imperfection import imperfect_variants
from gmnia.analysis.lba import buckle
from gmnia.ccx.process import Solver
from gmnia.checks import estimate_case
from gmnia.mesh import build_model
from gmnia.model import LOCAL
from gmnia.risks import Focus, survey_case

# Bays and modes that matter only beyond this multiple of the default's resistance are left out.
FAR = 1.5
# Other models than the default's: the factors on its buckles' length, and on the load that it is made ready for.
MODELS = {"shorter buckles": (0.7, 1.0), "longer buckles": (1.4, 1.0), "more plates and bays imperfect": (1.0, 1.3)}


@dataclass
class Ground:
    """One mesh of a member, and the shapes to try on it."""

    case: object
    solver: Solver
    resistance: float
    wave: float = 1.0
    wider: float = 1.0

    @cached_property
    def reach(self):
        return self.wider * max(survey_case(self.case).first_focus().reach, self.resistance)

    @cached_property
    def model(self):
        survey = survey_case(self.case)
        risks = [replace(risk, half_wave=self.wave * risk.half_wave) for risk in survey.risks]
        return build_model(self.case, replace(survey, risks=risks), Focus(self.reach))

    @cached_property
    def buckling(self):
        estimate = estimate_case(self.case)
        return buckle(self.solver, self.model, self.case.steel, 6, min(estimate.alpha_cr, estimate.alpha_yield))

    def own_shapes(self):
        """As gmnia makes them, with the weakest direction first."""
        variants = imperfect_variants(self.case, self.model, self.buckling, self.reach)
        return sorted(variants, key=lambda variant: variant.expected)

    def bowed(self, upright, alternate):
        """Each bay's full bow, with no buckling mode."""
        shift = np.zeros_like(self.model.nodes)
        bays = [bay for bay in self.model.bays if bay.upright == upright]
        for number, bay in enumerate(sorted(bays, key=lambda bay: (bay.member, bay.x))):
            if bay.alpha < FAR * self.resistance:
                shift[bay.nodes] += (-1) ** (number * alternate) * max(bay.amplitude, bay.least) * bay.shape
        return shift

    def shapes(self):
        """Names, each with a variant."""
        first, *others = self.own_shapes()
        buckles = first.plate_shift
        bows = first.shift - buckles
        yield "default shape", first
        yield from ((variant.label, variant) for variant in others)
        if buckles.any():
            yield "buckles reversed", replace(first, shift=bows - buckles)
        for upright, direction in ((False, "sideways"), (True, "upright")):
            tried = []
            for alternate, pattern in ((1, "to alternate sides"), (0, "to one side")):
                shift = self.bowed(upright, alternate)
                for sign in (1, -1) if upright else (1,):
                    if shift.any() and not any(np.allclose(sign * shift, other) for other in tried):
                        tried.append(sign * shift)
                        name = f"{direction} bows {pattern}{', reversed' * (sign < 0)}"
                        yield (
                            name,
                            replace(first, parts=(), record=first.record.but(mode=None), shift=sign * shift + buckles),
                        )
        modes = self.buckling.modes
        for number, mode in enumerate([mode for mode in modes if mode.kind != LOCAL][1:3], start=2):
            if mode.alpha < 3 * self.buckling.first_global.alpha and first.mode:
                amplitude = mode_record(self.case, self.model, self.buckling, mode).amplitude_mm
                shift = amplitude * mode.shape + buckles
                yield f"global mode {number}", replace(first, parts=((mode, amplitude),), shift=shift)
        for number, mode in enumerate([mode for mode in modes if mode.kind == LOCAL][:3:2], start=1):
            amplitude = local_mode_amplitude(self.case, self.model, mode)
            for sign in (1, -1) if number == 1 else (1,):
                name = f"local mode {2 * number - 1}{', reversed' * (sign < 0)}"
                yield name, replace(first, shift=bows + sign * amplitude * mode.shape)

    def solve(self, variant):
        run = Run(self.solver, self.case, self.model, self.buckling, self.reach, lambda *_: None)
        limit = collapse(run, variant, "gmnia").limit
        return limit and limit.alpha


def _solved(case, solver, resistance, wanted=None):
    """The resistance with each shape, or with the `wanted` ones; None where a run found no limit."""
    usual = Ground(case, solver, resistance)
    found = {}
    if wanted is None or set(wanted) - set(MODELS):
        found = {name: usual.solve(shape) for name, shape in usual.shapes() if wanted is None or name in wanted}
    for name, (wave, wider) in MODELS.items():
        if name in wanted if wanted else usual.model.panels or wave == 1:
            ground = Ground(case, solver, resistance, wave, wider)
            found[name] = ground.solve(ground.own_shapes()[0])
    return found


def search(case, resistance):
    """The resistances by shape on the usual mesh, and on the fine one. `resistance` is the default's."""
    with tempfile.TemporaryDirectory(prefix="gmnia-") as folder:
        solver = Solver(Path(folder), 1)
        usual = _solved(case, solver, resistance)
        worst = sorted(filter(usual.get, usual), key=usual.get)[:1]
        return usual, _solved(load_case(case, {"mesh.refine": 2}), solver, resistance, worst)
