"""What a report shows of an analysis, as plain arrays that can be sent to another process."""

from dataclasses import dataclass

import numpy as np

from gmnia.analysis.curve import Curve, curve_of
from gmnia.analysis.design_loads import State, design_state
from gmnia.analysis.gmnia import Path
from gmnia.analysis.state import Analysis
from gmnia.beam.deflection import largest_deflection
from gmnia.engine.protocol import Increment
from gmnia.model import LOCAL, Model
from gmnia.report.wording import figure, words
from gmnia.structure import Structure

MOST_MODES = 8


@dataclass(frozen=True)
class Shape:
    title: str
    nodes: np.ndarray
    values: np.ndarray
    """For each shell."""
    legend: str


def _magnified(model: Model, displacement: np.ndarray, local: bool = False) -> float:
    """A scale at which a shape can be seen."""
    size = min(model.length / 30, 0.6 * np.ptp(model.nodes[:, 2])) if not local else 0.2 * np.ptp(model.nodes[:, 1])
    size = size if model.members else model.length / 30
    return float(size / max(np.linalg.norm(displacement, axis=1).max(), 1e-12))


def _moved(model: Model, title: str, shift: np.ndarray, scale: float, legend: str) -> Shape:
    return Shape(title, model.nodes + scale * shift, np.linalg.norm(shift, axis=1)[model.shells].max(axis=1), legend)


def _mode_shapes(analysis: Analysis) -> list[Shape]:
    model, shapes = analysis.model, []
    for i, mode in enumerate(analysis.buckling.modes if analysis.buckling else [], start=1):
        title = f"Mode {i} at {figure(mode.alpha)}" + f": {words(mode.kind)}" * bool(model.members)
        shapes.append(_moved(model, title, mode.shape, _magnified(model, mode.shape, mode.kind == LOCAL), "Mode (-)"))
    return shapes


def _imperfection_shapes(analysis: Analysis) -> list[Shape]:
    """The members' and the plates' apart, as they differ so much in size."""
    model, variant = analysis.model, analysis.variant
    if variant is None:
        return []
    plates, shapes = variant.plate_shift, []
    for name, shift, local in (
        ("Imperfection" if variant.is_given else "Bows of the members", variant.shift - plates, False),
        ("Buckles of the plates", plates, True),
    ):
        if np.abs(shift).max() > 1e-6:
            scale = max(1, round(_magnified(model, shift, local)))
            shapes.append(_moved(model, f"{name}, × {scale}", shift, scale, "Imperfection (mm)"))
    if fit := variant.fit:
        shapes.append(
            Shape("Error of the fit to the scan", model.nodes, fit.errors, "Root mean square in each shell (mm)")
        )
        shapes.append(
            Shape("What the scan does not cover", model.nodes, 100 * (1 - fit.covered), "Share of each shell (%)")
        )
    return shapes


def _stress_and_strain(model: Model, path: Path, state: Increment | State, name: str) -> list[Shape]:
    """The largest values through each shell's thickness."""
    moved = path.variant.shift + state.displacement
    scale = max(1, round(_magnified(model, moved) / (2 if path.variant.buckles else 1)))
    title, nodes = f"{name}, displacements × {scale}", model.nodes + scale * moved
    # A collar only brings a load in, and is kept elastic, so its stress would spoil the scale.
    stress = np.minimum(state.stress, state.stress[~model.mask(model.collar)].max())
    return [
        Shape(f"{title}: stress", nodes, stress, "Von Mises stress (MPa)"),
        Shape(f"{title}: plastic strain", nodes, 100 * state.plastic_strain, "Plastic strain (%)"),
    ]


def _limit_shapes(analysis: Analysis) -> list[Shape]:
    if not (path := analysis.path) or not path.increments:
        return []
    state, name = path.failure_state, "Failure shape" if path.limit else "Last converged shape"
    return _stress_and_strain(analysis.model, path, state, f"{name} at a load factor of {figure(state.alpha)}")


def _design_shapes(analysis: Analysis) -> list[Shape]:
    """The stress, and the plastic strain if there is any."""
    model, path, design = analysis.model, analysis.path, analysis.structure.options.design
    found = path and design.check and not analysis.trouble and design_state(model, analysis.structure.steel, path)
    if not path or not found:
        return []
    shapes = _stress_and_strain(model, path, found[0], "At the design loads")
    return shapes if found[0].plastic_strain.any() else shapes[:1]


def _deflections(analysis: Analysis) -> tuple[float, float] | None:
    """The largest in first order, by the shells and by theory. None where there is next to none."""
    theory = largest_deflection(analysis.structure) if analysis.structure.members else 0.0
    if analysis.buckling is None or analysis.structure.has_held_loads or theory < 1e-6 * analysis.model.length:
        return None
    return float(abs(analysis.buckling.static[analysis.model.folds, 2]).max()), theory


@dataclass(frozen=True)
class Shown:
    """The buckling modes, the imperfections, and the stresses at the design loads and at the limit."""

    structure: Structure
    model: Model
    modes: list[Shape]
    imperfections: list[Shape]
    design: list[Shape]
    limit: list[Shape]
    curve: Curve | None
    deflections: tuple[float, float] | None

    @classmethod
    def of(cls, analysis: Analysis) -> "Shown":
        return cls(
            structure=analysis.structure,
            model=analysis.model,
            modes=_mode_shapes(analysis),
            imperfections=_imperfection_shapes(analysis),
            design=_design_shapes(analysis),
            limit=_limit_shapes(analysis),
            curve=curve_of(analysis),
            deflections=_deflections(analysis),
        )
